#include "motion/clips/sitting.h"

#include "motion/clips/frame-range.h"
#include "motion/rig/seated.h"

/* Tuned by trial. Lengths and speeds are for an adult; see ThrGaitFrame for heights. */
#define SETTLED_SPEED 0.12f      /* m/s, of the waist in any direction */
#define SETTLED_HEIGHT 0.07f     /* over the lowest of a spell */
#define MIN_SETTLED_SECONDS 0.6f /* unless the take begins or ends there */
#define MIN_LOOP_SECONDS 1.5f
#define MAX_HAND_RISE 0.55f  /* mean, in arm lengths above hanging straight down */
#define MAX_LIMB_SPEED 0.16f /* m/s, mean */

#define STANDS_ABOVE 0.93f
#define HIGHEST_SEAT 0.78f /* a stool is climbed onto, which suits no other seat */
#define MAX_CHANGE_SECONDS 2.5f
#define MAX_CHANGE_TURN 60   /* degrees */
#define MAX_CHANGE_STEP 0.4f /* metres, of either foot */
#define STANDING_MARGIN 0.3f /* seconds kept at each end of a change */
#define SEATED_MARGIN 0.5f

ThrSitPart thr_sit_part(const char *state)
{
    if (g_str_equal(state, "sit_down") || g_str_equal(state, "sit_enter"))
        return THR_SIT_DOWN;
    if (g_str_equal(state, "sit_up") || g_str_equal(state, "sit_leave"))
        return THR_SIT_UP;
    return g_str_equal(state, "sit") ? THR_SIT_LOOP : THR_SIT_NOT;
}

static gboolean sits(const ThrGait *gait, guint frame)
{
    const ThrCapture *capture = gait->capture;
    return thr_body_sits(&capture->skeleton->humanoid, thr_capture_pose(capture, frame));
}

static gboolean is_settled(const ThrGait *gait, guint frame, float lowest)
{
    const ThrCapture *capture = gait->capture;
    guint after = MIN(frame + 1, capture->frame_count - 1);
    float speed = glms_vec3_distance(gait->frames[after].waist, gait->frames[after - 1].waist) *
                  capture->rate / capture->size;
    return gait->frames[frame].height < lowest + SETTLED_HEIGHT && speed < SETTLED_SPEED;
}

/* Finds the next spell on a seat from frame `*from` on, without its way down and up. */
static gboolean next_spell(const ThrGait *gait, guint *from, ThrFrameRange *spell)
{
    const ThrCapture *capture = gait->capture;
    while (*from <= capture->last) {
        guint first = *from;
        float lowest = INFINITY;
        for (; *from <= capture->last && sits(gait, *from); ++*from)
            lowest = fminf(lowest, gait->frames[*from].height);
        guint end = (*from)++;
        gboolean is_at_an_end = first == capture->first || end > capture->last;
        while (first < end && !is_settled(gait, first, lowest))
            first++;
        while (first < end && !is_settled(gait, end - 1, lowest))
            end--;
        *spell = (ThrFrameRange){first, end - 1};
        if (end - first > (is_at_an_end ? 0 : thr_capture_frames(capture, MIN_SETTLED_SECONDS)))
            return TRUE;
    }
    return FALSE;
}

static void cut_loop(const ThrGait *gait, ThrFrameRange spell, gboolean must_rest, GPtrArray *clips)
{
    const ThrCapture *capture = gait->capture;
    gboolean is_whole = capture->is_cyclic && sits(gait, capture->first) &&
                        10 * (spell.last - spell.first) >= 9 * (capture->last - capture->first);
    if (!is_whole && spell.last - spell.first < thr_capture_frames(capture, MIN_LOOP_SECONDS))
        return;
    ThrFrameRange loop = is_whole ? (ThrFrameRange){capture->first, capture->last}
                                  : thr_range_best_loop(gait, spell);
    ThrRangeArms arms = thr_range_measure_arms(gait, loop);
    if (!must_rest || (arms.rise < MAX_HAND_RISE && arms.speed < MAX_LIMB_SPEED))
        g_ptr_array_add(clips, thr_gait_extract(gait, loop, THR_ROOT_STILL, "sit"));
}

/* Whether the body faces one way over feet that stay about where they are. */
static gboolean stays_put(const ThrGait *gait, guint seated, guint standing)
{
    const ThrCapture *capture = gait->capture;
    for (int side = 0; side < 2; side++) {
        int foot = capture->skeleton->humanoid.legs[side].foot;
        if (glms_vec3_distance(thr_capture_pose(capture, seated)[foot].translation,
                               thr_capture_pose(capture, standing)[foot].translation) >
            MAX_CHANGE_STEP * capture->size)
            return FALSE;
    }
    return fabsf(gait->frames[seated].yaw - gait->frames[standing].yaw) < glm_rad(MAX_CHANGE_TURN);
}

/* From the spell's edge to standing: later for rising, and earlier for sitting down. */
static void cut_change(const ThrGait *gait, ThrFrameRange spell, ThrSitPart part, GPtrArray *clips)
{
    const ThrCapture *capture = gait->capture;
    int way = part == THR_SIT_UP ? 1 : -1;
    int seated = (int)(way > 0 ? spell.last : spell.first);
    int room = way > 0 ? (int)capture->last - seated : seated - (int)capture->first;
    int longest = MIN(room, (int)thr_capture_frames(capture, MAX_CHANGE_SECONDS));
    int frames = 0;
    while (frames <= longest && gait->frames[seated + way * frames].height < STANDS_ABOVE)
        frames++;
    if (frames > longest || gait->frames[seated].height > HIGHEST_SEAT ||
        !stays_put(gait, seated, seated + way * frames))
        return;
    int upright =
        seated + way * MIN(frames + (int)thr_capture_frames(capture, STANDING_MARGIN), room);
    int rested = seated - way * (int)MIN(thr_capture_frames(capture, SEATED_MARGIN),
                                         spell.last - spell.first);
    ThrFrameRange range = {MIN(upright, rested), MAX(upright, rested)};
    g_ptr_array_add(clips,
                    thr_gait_extract(gait, range, THR_ROOT_FREE, way > 0 ? "sit_up" : "sit_down"));
}

void thr_cut_sitting(const ThrGait *gait, GPtrArray *clips)
{
    ThrFrameRange spell;
    for (guint from = gait->capture->first; next_spell(gait, &from, &spell);) {
        cut_change(gait, spell, THR_SIT_DOWN, clips);
        cut_loop(gait, spell, TRUE, clips);
        cut_change(gait, spell, THR_SIT_UP, clips);
    }
}

void thr_cut_sitting_part(const ThrGait *gait, ThrSitPart part, GPtrArray *clips)
{
    ThrFrameRange spell;
    for (guint from = gait->capture->first; next_spell(gait, &from, &spell);) {
        if (part == THR_SIT_LOOP)
            cut_loop(gait, spell, FALSE, clips);
        else
            cut_change(gait, spell, part, clips);
    }
}
