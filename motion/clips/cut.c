#include "motion/clips/cut.h"

#include "base/error.h"
#include "motion/clips/series.h"
#include "motion/clips/stretch.h"
#include "motion/rig/anatomy.h"

#define STILL_SPEED 0.2f  /* m/s; the sway of someone who stands is slower */
#define MAX_IDLE_NOD 16   /* degrees */
#define MAX_OF_A_STATE 4  /* clips that play once, from one take */
#define LONGEST_IDLE 8.0f /* seconds */

typedef struct {
    const ThrGait *gait;
    ThrMove hint;
    GPtrArray *clips;
    gboolean *marks; /* for each frame: whether it is of the kind now being sought */
} Cutter;

static ThrStretch whole_stretch(const ThrGait *gait)
{
    return (ThrStretch){gait->capture->first, gait->capture->last};
}

/* Finds the next run of marked frames that is `seconds` long. `run` starts as zeros. */
static gboolean next_run(const Cutter *cutter, float seconds, ThrStretch *run)
{
    const ThrCapture *capture = cutter->gait->capture;
    for (guint first = MAX(run->last + (run->last > 0), capture->first); first < capture->last;
         first++) {
        guint last = first;
        while (cutter->marks[first] && last < capture->last && cutter->marks[last + 1])
            last++;
        if (last - first >= thr_capture_frames(capture, seconds)) {
            *run = (ThrStretch){first, last};
            return TRUE;
        }
        first = last;
    }
    return FALSE;
}

static ThrStretch widen(const ThrGait *gait, ThrStretch stretch, float before, float after)
{
    const ThrCapture *capture = gait->capture;
    guint back = MIN(thr_capture_frames(capture, before), stretch.first - capture->first);
    return (ThrStretch){stretch.first - back,
                        MIN(stretch.last + thr_capture_frames(capture, after), capture->last)};
}

static void add_once(const Cutter *cutter, ThrStretch stretch, const char *state)
{
    guint count = 0;
    for (guint i = 0; i < cutter->clips->len; i++) {
        const ThrClip *clip = cutter->clips->pdata[i];
        count += !clip->loops && g_str_equal(clip->state, state);
    }
    if (count < MAX_OF_A_STATE)
        g_ptr_array_add(cutter->clips,
                        thr_gait_extract(cutter->gait, stretch, THR_ROOT_FREE, state));
}

/* Plain standing: upright on both feet, with the hands low and calm. */
static gboolean is_plain_idle(const ThrGait *gait, ThrStretch stretch, ThrMove hint)
{
    const ThrCapture *capture = gait->capture;
    const ThrHumanoid *body = &capture->skeleton->humanoid;
    float count = stretch.last - stretch.first;
    float raised = 0;
    float speed = 0;
    for (guint i = stretch.first; i < stretch.last; i++) {
        const ThrTransform *pose = thr_capture_pose(capture, i);
        float arms = 0;
        for (int side = 0; side < 2; side++) {
            const ThrArm *arm = &body->arms[side];
            arms = fmaxf(arms, 1 + thr_span(pose, arm->upper, arm->hand).y /
                                       thr_limb_length(thr_arm_limb(arm), pose));
        }
        raised += arms / count;
        speed += thr_capture_difference(capture, i, i + 1) / count * capture->rate;
    }
    ThrStretchFacts facts = thr_stretch_measure(gait, stretch);
    gboolean is_named = hint == THR_MOVE_IDLE;
    return facts.duty > 0.9f && facts.upright > 0.9f && facts.height > (is_named ? 0.86f : 0.94f) &&
           raised < (is_named ? 0.42f : 0.25f) && speed < (is_named ? 0.3f : 0.15f);
}

/* The part of a long stand whose ends are most alike. */
static ThrStretch best_loop(const ThrGait *gait, ThrStretch stand)
{
    const ThrCapture *capture = gait->capture;
    guint step = thr_capture_frames(capture, 0.1f);
    guint longest = MIN(thr_capture_frames(capture, LONGEST_IDLE), stand.last - stand.first);
    ThrStretch best = stand;
    float least = INFINITY;
    for (guint first = stand.first; first < stand.last; first += step) {
        for (guint last = first + 2 * longest / 3; last <= MIN(first + longest, stand.last);
             last += step) {
            float flaw = thr_capture_difference(capture, first, last) +
                         glms_vec3_distance(gait->frames[first].waist, gait->frames[last].waist) /
                             capture->size +
                         0.2f * fabsf(gait->frames[first].yaw - gait->frames[last].yaw);
            if (flaw < least) {
                least = flaw;
                best = (ThrStretch){first, last};
            }
        }
    }
    return best;
}

/* A bored actor rolls their head. Once is natural, but not a whole crowd every few seconds. */
static void calm_head(const ThrGait *gait, ThrStretch stretch, ThrClip *clip)
{
    const ThrSkeleton *skeleton = gait->capture->skeleton;
    const ThrHumanoid *body = &skeleton->humanoid;
    float allowed = glm_rad(MAX_IDLE_NOD);
    float most = allowed;
    for (guint i = stretch.first; i <= stretch.last; i++)
        most = fmaxf(most, gait->frames[i].head_tilt);
    for (int at = body->head; at >= 0 && at != body->chest; at = skeleton->joints[at].parent) {
        for (guint i = 0; i < clip->frame_count; i++) {
            versors *rotation = &thr_clip_pose(clip, i)[at].rotation;
            *rotation =
                thr_rotation_mix(skeleton->joints[at].rest.rotation, *rotation, allowed / most);
        }
    }
}

static void cut_idles(const Cutter *cutter)
{
    const ThrGait *gait = cutter->gait;
    for (guint i = 0; i < gait->capture->frame_count; i++)
        cutter->marks[i] = gait->frames[i].speed < 1.5f * STILL_SPEED &&
                           gait->frames[i].planted[0] && gait->frames[i].planted[1];
    for (ThrStretch stand = {0};
         next_run(cutter, cutter->hint == THR_MOVE_IDLE ? 1 : 2.5f, &stand);) {
        ThrStretch loop = best_loop(gait, stand);
        if (!is_plain_idle(gait, loop, cutter->hint))
            continue;
        ThrClip *clip = thr_gait_extract(gait, loop, THR_ROOT_STILL, "idle");
        calm_head(gait, loop, clip);
        g_ptr_array_add(cutter->clips, clip);
    }
}

static gboolean is_on_foot(const Cutter *cutter, ThrStretch stretch, ThrMove *move)
{
    ThrStretchFacts facts = thr_stretch_measure(cutter->gait, stretch);
    *move = thr_stretch_move(&facts, cutter->hint);
    return (*move == THR_MOVE_WALK || *move == THR_MOVE_RUN) && facts.speed > 0.35f &&
           !facts.steps_high;
}

static void cut_starts_and_ends(const Cutter *cutter)
{
    const ThrGait *gait = cutter->gait;
    const ThrCapture *capture = gait->capture;
    guint length = thr_capture_frames(capture, 2);
    for (guint i = 0; i < capture->frame_count; i++)
        cutter->marks[i] = gait->frames[i].speed > STILL_SPEED || !gait->frames[i].planted[0] ||
                           !gait->frames[i].planted[1];
    ThrMove move;
    for (ThrStretch run = {0}; next_run(cutter, 1.2f, &run);) {
        ThrStretch start = {run.first, MIN(run.first + length, run.last)};
        ThrStretch end = {run.last - MIN(length, run.last - run.first), run.last};
        if (run.first > capture->first && is_on_foot(cutter, start, &move))
            add_once(cutter, widen(gait, start, 0.4f, 0), "start");
        if (run.last < capture->last && is_on_foot(cutter, end, &move))
            add_once(cutter, widen(gait, end, 0, 0.5f), "end");
    }
}

/* A sharp turn is over within a stride or two, and so makes no loop. */
static void cut_turns(const Cutter *cutter)
{
    const ThrGait *gait = cutter->gait;
    const ThrCapture *capture = gait->capture;
    g_autofree float *yaws = g_new(float, capture->frame_count);
    for (guint i = 0; i < capture->frame_count; i++)
        yaws[i] = gait->frames[i].yaw;
    thr_series_smooth(yaws, capture->frame_count, 0.25f * capture->rate, FALSE);
    for (guint i = 0; i < capture->frame_count; i++) {
        guint at = MAX(i, 1);
        cutter->marks[i] = fabsf(yaws[at] - yaws[at - 1]) * capture->rate > glm_rad(25);
    }
    ThrMove move;
    for (ThrStretch run = {0}; next_run(cutter, 0.3f, &run);) {
        float turn = yaws[run.last] - yaws[run.first];
        ThrStretch stretch = widen(gait, run, 0.6f, 0.6f);
        if (fabsf(turn) > glm_rad(45) && run.last - run.first < thr_capture_frames(capture, 4) &&
            is_on_foot(cutter, stretch, &move))
            add_once(cutter, stretch, thr_move_state(move, turn));
    }
}

static void cut_low_stretches(const Cutter *cutter)
{
    const ThrGait *gait = cutter->gait;
    for (guint i = 0; i < gait->capture->frame_count; i++)
        cutter->marks[i] = gait->frames[i].height < THR_SQUATS_BELOW;
    for (ThrStretch run = {0}; next_run(cutter, 1, &run);) {
        ThrStretchFacts facts = thr_stretch_measure(gait, run);
        /* Many get under a bar sideways. */
        if (facts.drift < glm_rad(100))
            facts.drift = 0;
        ThrMove move = thr_stretch_move(&facts, cutter->hint);
        if (facts.seconds < 10 && facts.upright > -0.2f &&
            (move == THR_MOVE_SQUAT || move == THR_MOVE_CRAWL))
            add_once(cutter, widen(gait, run, 0.4f, 0.4f), thr_move_state(move, 0));
    }
}

/* One foot goes high in front, and the other follows it as high. */
static void cut_strides_over(const Cutter *cutter)
{
    const ThrGait *gait = cutter->gait;
    const ThrCapture *capture = gait->capture;
    for (guint i = 0; i < capture->frame_count; i++)
        cutter->marks[i] = thr_gait_steps_high(&gait->frames[i]);
    guint done = 0;
    for (ThrStretch run = {0}; next_run(cutter, 0.08f, &run);) {
        ThrStretch stretch = widen(gait, run, 0.8f, 1.2f);
        ThrStretchFacts facts = thr_stretch_measure(gait, stretch);
        if (run.first < done || facts.seconds > 3.5f || facts.speed < 0.4f ||
            facts.drift > glm_rad(35) || facts.upright < 0.7f || facts.lift < 0.25f)
            continue;
        add_once(cutter, stretch, "stride_over");
        done = stretch.last;
    }
}

/* A take that an animator made as a cycle is used whole, however many strides it has. */
static gboolean cut_cycle(const ThrGait *gait, ThrMove hint, GPtrArray *clips)
{
    ThrStretch whole = whole_stretch(gait);
    ThrStretchFacts facts = thr_stretch_measure(gait, whole);
    if (facts.speed < 0.1f) {
        if (is_plain_idle(gait, whole, hint))
            g_ptr_array_add(clips, thr_gait_extract(gait, whole, THR_ROOT_STILL, "idle"));
        return TRUE;
    }
    ThrMove move = thr_stretch_move(&facts, hint);
    /* Otherwise it only begins and ends in one pose, and may do anything in between. */
    if ((move != THR_MOVE_CRAWL && facts.min_speed < 0.3f * facts.speed) ||
        (facts.landings[0] > 1 && fabsf(facts.turn) > glm_rad(20)))
        return FALSE;
    if (move != THR_MOVE_UNKNOWN)
        thr_stretch_add_loop(gait, whole, move, clips);
    return TRUE;
}

void thr_cut_humanoid(const ThrGait *gait, ThrMove hint, GPtrArray *clips)
{
    if (gait->capture->is_cyclic && hint != THR_MOVE_STRIDE_OVER && cut_cycle(gait, hint, clips))
        return;
    g_autofree gboolean *marks = g_new(gboolean, gait->capture->frame_count);
    Cutter cutter = {gait, hint, clips, marks};
    thr_cut_strides(gait, hint, FALSE, clips);
    cut_idles(&cutter);
    cut_starts_and_ends(&cutter);
    cut_turns(&cutter);
    cut_low_stretches(&cutter);
    cut_strides_over(&cutter);
}

const char *thr_cut_excuse(const ThrGait *gait)
{
    ThrStretchFacts facts = thr_stretch_measure(gait, whole_stretch(gait));
    if (facts.speed < 0.15f)
        return N_("it stays on the spot, but is no plain standing");
    if (facts.drift > glm_rad(30))
        return N_("it goes sideways or backward");
    if (facts.height < 0.9f && facts.duty > 0.5f)
        return N_("it is too low for a walk, and no steady squat or crawl");
    return N_("it has no steady stride");
}

void thr_cut_humanoid_as(const ThrGait *gait, const char *state, GPtrArray *clips)
{
    ThrMove move = thr_move_of_state(state);
    ThrStretch whole = whole_stretch(gait);
    ThrStretchFacts facts = thr_stretch_measure(gait, whole);
    gboolean is_cyclic = gait->capture->is_cyclic;
    gboolean plays_once =
        move == THR_MOVE_START || move == THR_MOVE_END || move == THR_MOVE_STRIDE_OVER;
    guint before = clips->len;
    if (!plays_once && (move == THR_MOVE_IDLE || facts.speed < 0.1f))
        g_ptr_array_add(clips, thr_gait_extract(gait, is_cyclic ? whole : best_loop(gait, whole),
                                                THR_ROOT_STILL, state));
    else if (!plays_once && is_cyclic)
        thr_stretch_add_loop(gait, whole, THR_MOVE_WALK, clips);
    else if (!plays_once && move != THR_MOVE_UNKNOWN)
        thr_cut_strides(gait, move, TRUE, clips);
    if (clips->len == before)
        g_ptr_array_add(clips, thr_gait_extract(gait, whole, THR_ROOT_FREE, state));
    for (guint i = before; i < clips->len; i++) {
        ThrClip *clip = clips->pdata[i];
        g_free(clip->state);
        clip->state = g_strdup(state);
    }
}
