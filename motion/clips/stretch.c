#include "motion/clips/stretch.h"

#define STRAIGHT_DEGREES 9 /* a stride that turns less is straightened */
#define MAX_STRIDES 16     /* from one capture */

ThrStretchFacts thr_stretch_measure(const ThrGait *gait, ThrStretch stretch)
{
    const ThrGaitFrame *frames = gait->frames;
    float count = stretch.last - stretch.first;
    ThrStretchFacts facts = {
        .seconds = count / gait->capture->rate,
        .min_speed = INFINITY,
        .turn = frames[stretch.last].yaw - frames[stretch.first].yaw,
    };
    vec3s travel = {0};
    float lifts[2] = {0};
    for (guint i = stretch.first + 1; i <= stretch.last; i++) {
        vec3s step = glms_vec3_sub(frames[i].waist, frames[i - 1].waist);
        travel = glms_vec3_add(travel, thr_rotate(thr_yaw_rotation(-frames[i].yaw), step));
        facts.min_speed = fminf(facts.min_speed, frames[i].speed);
        facts.height += frames[i].height / count;
        facts.upright += frames[i].upright / count;
        facts.straddle = fmaxf(facts.straddle, fabsf(frames[i].ahead[0] - frames[i].ahead[1]));
        facts.steps_high |= thr_gait_steps_high(&frames[i]);
        for (int side = 0; side < 2; side++) {
            facts.duty += frames[i].planted[side] / count / 2;
            facts.landings[side] += thr_gait_lands(gait, i, side);
            lifts[side] = fmaxf(lifts[side], frames[i].lift[side]);
        }
    }
    facts.speed = hypotf(travel.x, travel.z) / facts.seconds / gait->capture->size;
    facts.drift = fabsf(atan2f(travel.x, travel.z));
    facts.lift = fminf(lifts[0], lifts[1]);
    return facts;
}

ThrMove thr_stretch_move(const ThrStretchFacts *facts, ThrMove hint)
{

    if (facts->speed < 0.1f || facts->drift > glm_rad(30))
        return THR_MOVE_UNKNOWN;
    if (facts->height < THR_CRAWLS_BELOW || (facts->upright < 0.3f && facts->height < 0.6f))
        return facts->upright < 0.5f || hint == THR_MOVE_CRAWL ? THR_MOVE_CRAWL : THR_MOVE_SQUAT;
    /* Feet that keep together are hopping. */
    if (facts->landings[0] == 0 || facts->landings[1] == 0 ||
        facts->straddle < fminf(0.2f * facts->speed, 0.25f))
        return THR_MOVE_UNKNOWN;
    /* A walker always has a foot on the ground. */
    float walks_above = hint == THR_MOVE_WALK  ? 0.2f
                        : hint == THR_MOVE_RUN ? 0.62f
                        : facts->speed < 1.6f  ? 0.38f
                                               : 0.52f;
    gboolean runs = facts->duty < walks_above || (facts->speed > 2.4f && hint != THR_MOVE_WALK);
    if (facts->height < (hint == THR_MOVE_SQUAT ? 0.92f
                         : hint == THR_MOVE_RUN ? 0.55f
                                                : THR_SQUATS_BELOW))
        return THR_MOVE_SQUAT;
    if (runs)
        return THR_MOVE_RUN;
    /* Between a walk and a squat lies sneaking, which would stand out in a crowd. */
    return facts->height > 0.9f || hint == THR_MOVE_WALK ? THR_MOVE_WALK : THR_MOVE_UNKNOWN;
}

void thr_stretch_add_loop(const ThrGait *gait, ThrStretch stretch, ThrMove move, GPtrArray *clips)
{
    float turn = gait->frames[stretch.last].yaw - gait->frames[stretch.first].yaw;
    if (fabsf(turn) < glm_rad(STRAIGHT_DEGREES))
        turn = 0;
    ThrClip *clip = thr_gait_extract(gait, stretch, turn == 0 ? THR_ROOT_STRAIGHT : THR_ROOT_ARC,
                                     thr_move_state(move, turn));
    g_ptr_array_add(clips, clip);
}

typedef struct {
    ThrStretch stretch;
    ThrStretchFacts facts;
    ThrMove move;
    float flaw; /* above 1, too much to be hidden in a loop */
} Stride;

static float seam_flaw(const ThrGait *gait, ThrStretch stretch)
{
    float before = gait->frames[stretch.first].speed;
    float after = gait->frames[stretch.last].speed;
    float speed = (before + after) / 2;
    return hypotf(thr_capture_difference(gait->capture, stretch.first, stretch.last) /
                      (0.06f + 0.015f * speed),
                  (after - before) / (0.1f + 0.2f * speed));
}

/* Contacts are only known to a frame or two, so the end is where the pose comes round best. */
static Stride judge_stride(const ThrGait *gait, ThrStretch rough, ThrMove hint, gboolean is_certain)
{
    Stride stride = {.flaw = INFINITY};
    for (guint last = rough.last - 2; last <= MIN(rough.last + 2, gait->capture->frame_count - 1);
         last++) {
        ThrStretch stretch = {rough.first, last};
        float flaw = seam_flaw(gait, stretch);
        if (flaw < stride.flaw)
            stride = (Stride){.stretch = stretch, .flaw = flaw};
    }
    ThrStretchFacts facts = stride.facts = thr_stretch_measure(gait, rough);
    stride.move = is_certain ? hint : thr_stretch_move(&facts, hint);
    gboolean is_steady = facts.min_speed > 0.5f * facts.speed && fabsf(facts.turn) < glm_rad(60);
    gboolean is_leap = facts.steps_high && stride.move != THR_MOVE_CRAWL;
    if (facts.landings[0] != 1 || facts.landings[1] != 1 || facts.seconds > 3 || !is_steady ||
        (is_leap && !is_certain && hint != stride.move) || stride.move == THR_MOVE_UNKNOWN)
        stride.flaw = INFINITY;
    return stride;
}

/* A short take may hold no stride from landing to landing, so lift-offs count as well. */
static GArray *find_strides(const ThrGait *gait, ThrMove hint, gboolean is_certain)
{
    GArray *strides = g_array_new(FALSE, FALSE, sizeof(Stride));
    guint shortest = thr_capture_frames(gait->capture, 0.3f);
    guint previous[2][2] = {0};
    for (guint i = gait->capture->first + 1; i <= gait->capture->last; i++) {
        for (int side = 0; side < 2; side++) {
            gboolean planted = gait->frames[i].planted[side];
            if (planted == gait->frames[i - 1].planted[side])
                continue;
            guint first = previous[side][planted];
            previous[side][planted] = i;
            if (first == 0 || i - first < shortest)
                continue;
            Stride stride = judge_stride(gait, (ThrStretch){first, i}, hint, is_certain);
            if (stride.flaw < 1)
                g_array_append_val(strides, stride);
        }
    }
    return strides;
}

static int compare_flaws(gconstpointer a, gconstpointer b)
{
    float difference = ((const Stride *)a)->flaw - ((const Stride *)b)->flaw;
    return (difference > 0) - (difference < 0);
}

static gboolean are_alike(const Stride *a, const Stride *b)
{
    guint first = MAX(a->stretch.first, b->stretch.first);
    guint last = MIN(a->stretch.last, b->stretch.last);
    if (last > first && 2 * (last - first) > a->stretch.last - a->stretch.first)
        return TRUE;
    return a->move == b->move && fabsf(a->facts.speed - b->facts.speed) < 0.15f * a->facts.speed &&
           fabsf(a->facts.turn - b->facts.turn) < glm_rad(15);
}

void thr_cut_strides(const ThrGait *gait, ThrMove hint, gboolean is_certain, GPtrArray *clips)
{
    g_autoptr(GArray) strides = find_strides(gait, hint, is_certain);
    g_array_sort(strides, compare_flaws);
    const Stride *chosen[MAX_STRIDES];
    guint count = 0;
    for (guint i = 0; i < strides->len && count < MAX_STRIDES; i++) {
        const Stride *stride = &g_array_index(strides, Stride, i);
        gboolean is_new = TRUE;
        for (guint j = 0; j < count; j++)
            is_new &= !are_alike(chosen[j], stride);
        if (is_new) {
            chosen[count++] = stride;
            thr_stretch_add_loop(gait, stride->stretch, stride->move, clips);
        }
    }
}
