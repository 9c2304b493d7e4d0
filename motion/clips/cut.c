#include "motion/clips/cut.h"

#include "base/error.h"
#include "motion/clips/frame-range.h"
#include "motion/clips/posture.h"
#include "motion/clips/series.h"
#include "motion/clips/sitting.h"
#include "motion/rig/anatomy.h"
#include "sim/scene/actions.h"

/* Tuned by trial. Speeds are in m/s for an adult; see ThrGaitFrame for heights and uprightness. */
#define STILL_SPEED 0.2f      /* the sway of someone who stands is slower */
#define MAX_CLIPS_PER_STATE 4 /* that play once, from one take */

#define MAX_SPOT_DRIFT 0.15f /* from the start of an action that keeps its spot to its end */
#define MAX_SPOT_SPEED 0.6f  /* along its way */

#define MAX_IDLE_NOD 16    /* degrees */
#define MIN_IDLE_DUTY 0.9f /* share of the time that a foot is planted */
#define MIN_IDLE_UPRIGHT 0.9f

/* The second row is for a take whose name says that it is an idle. */
typedef struct {
    float min_seconds, min_height;
    float max_rise;  /* of a hand, in arm lengths above hanging straight down */
    float max_speed; /* of the limbs */
} IdleLimits;
static const IdleLimits idle_limits[] = {
    {.min_seconds = 2.5f, .min_height = 0.94f, .max_rise = 0.25f, .max_speed = 0.15f},
    {.min_seconds = 1, .min_height = 0.86f, .max_rise = 0.42f, .max_speed = 0.3f},
};

#define MIN_TRANSITION_SPEED 0.35f /* mean over a start, an end or a turn */
#define MIN_MOVING_SECONDS 1.2f    /* to have a start or an end */
#define START_END_SECONDS 2        /* of movement in such a clip */
#define START_LEAD_IN 0.4f         /* seconds of standing before it */
#define END_LEAD_OUT 0.5f          /* and after it */

#define TURN_SMOOTHING 0.25f /* seconds, sigma */
#define MIN_TURN_RATE 25     /* degrees a second */
#define MIN_TURN_DEGREES 45  /* in all */
#define MIN_TURN_SECONDS 0.3f
#define MAX_TURN_SECONDS 4
#define TURN_MARGIN 0.6f /* seconds kept on each side */

#define MIN_LOW_SECONDS 1 /* of a squat or a crawl */
#define MAX_LOW_SECONDS 10
#define MAX_LOW_DRIFT 100 /* degrees */
#define MIN_LOW_UPRIGHT (-0.2f)
#define LOW_MARGIN 0.4f /* seconds kept on each side */

#define MIN_HIGH_STEP_SECONDS 0.08f /* that begins a stride over an obstacle */
#define OVER_LEAD_IN 0.8f           /* seconds kept before that step */
#define OVER_LEAD_OUT 1.2f          /* and after it */
#define MAX_OVER_SECONDS 3.5f
#define MIN_OVER_SPEED 0.4f
#define MAX_OVER_DRIFT 35 /* degrees */
#define MIN_OVER_UPRIGHT 0.7f
#define MIN_OVER_LIFT 0.25f /* metres, of both feet */
#define MIN_OVER_SWING 0.6f /* metres that each foot goes forward */
#define MAX_OVER_TURN 45    /* degrees */
#define MIN_LEAP_SPEED 2.4f /* a slower jump clears nothing */

/* A take that gives no steady stride is still a walk if it goes on so. */
#define MIN_SHAMBLE_LANDINGS 5
#define MIN_SHAMBLE_TRAVEL 1.0f /* metres */
#define MAX_SHAMBLE_SPEED 1.1f
#define MIN_SHAMBLE_DUTY 0.5f
#define MIN_SHAMBLE_UPRIGHT 0.5f

#define MIN_CYCLE_STEADINESS 0.3f /* lowest speed over mean speed */
#define MAX_CYCLE_TURN 20         /* degrees, in a cycle of several strides */
#define ON_THE_SPOT_SPEED 0.15f   /* only chooses the reason for a rejection */
#define MAX_LEVEL_HEIGHT 1.15f    /* likewise */

typedef struct {
    const ThrGait *gait;
    ThrMove hint;
    GPtrArray *clips;
    gboolean *marks; /* for each frame: whether it is of the kind now being sought */
} Cutter;

static ThrFrameRange whole_range(const ThrGait *gait)
{
    return (ThrFrameRange){gait->capture->first, gait->capture->last};
}

/* Finds the next run of marked frames that is `seconds` long. `run` starts as zeros. */
static gboolean next_run(const Cutter *cutter, float seconds, ThrFrameRange *run)
{
    const ThrCapture *capture = cutter->gait->capture;
    for (guint first = MAX(run->last + (run->last > 0), capture->first); first < capture->last;
         first++) {
        guint last = first;
        while (cutter->marks[first] && last < capture->last && cutter->marks[last + 1])
            last++;
        if (last - first >= thr_capture_frames(capture, seconds)) {
            *run = (ThrFrameRange){first, last};
            return TRUE;
        }
        first = last;
    }
    return FALSE;
}

static ThrFrameRange widen(const ThrGait *gait, ThrFrameRange range, float before, float after)
{
    const ThrCapture *capture = gait->capture;
    guint back = MIN(thr_capture_frames(capture, before), range.first - capture->first);
    return (ThrFrameRange){range.first - back,
                           MIN(range.last + thr_capture_frames(capture, after), capture->last)};
}

static void add_one_shot(const Cutter *cutter, ThrFrameRange range, const char *state)
{
    guint count = 0;
    for (guint i = 0; i < cutter->clips->len; i++) {
        const ThrClip *clip = cutter->clips->pdata[i];
        count += !clip->loops && g_str_equal(clip->state, state);
    }
    if (count < MAX_CLIPS_PER_STATE)
        g_ptr_array_add(cutter->clips, thr_gait_extract(cutter->gait, range, THR_ROOT_FREE, state));
}

/* Plain standing: upright on both feet, with the hands low and calm. */
static gboolean is_plain_idle(const ThrGait *gait, ThrFrameRange range, ThrMove hint)
{
    ThrRangeArms arms = thr_range_measure_arms(gait, range);
    ThrRangeStats stats = thr_range_measure(gait, range);
    const IdleLimits *limits = &idle_limits[hint == THR_MOVE_IDLE];
    return stats.duty > MIN_IDLE_DUTY && stats.upright > MIN_IDLE_UPRIGHT &&
           stats.height > limits->min_height && arms.rise < limits->max_rise &&
           arms.speed < limits->max_speed;
}

/* Scales head tilt down to MAX_IDLE_NOD: a big head roll shows when a crowd repeats it. */
static void limit_head_tilt(const ThrGait *gait, ThrFrameRange range, ThrClip *clip)
{
    const ThrSkeleton *skeleton = gait->capture->skeleton;
    const ThrHumanoid *body = &skeleton->humanoid;
    float allowed = glm_rad(MAX_IDLE_NOD);
    float max_tilt = allowed;
    for (guint i = range.first; i <= range.last; i++)
        max_tilt = fmaxf(max_tilt, gait->frames[i].head_tilt);
    for (int at = body->head; at >= 0 && at != body->chest; at = skeleton->joints[at].parent) {
        for (guint i = 0; i < clip->frame_count; i++) {
            versors *rotation = &thr_clip_pose(clip, i)[at].rotation;
            *rotation =
                thr_rotation_mix(skeleton->joints[at].rest.rotation, *rotation, allowed / max_tilt);
        }
    }
}

static void cut_idles(const Cutter *cutter)
{
    const ThrGait *gait = cutter->gait;
    for (guint i = 0; i < gait->capture->frame_count; i++)
        cutter->marks[i] = gait->frames[i].speed < 1.5f * STILL_SPEED &&
                           gait->frames[i].planted[0] && gait->frames[i].planted[1];
    for (ThrFrameRange stand = {0};
         next_run(cutter, idle_limits[cutter->hint == THR_MOVE_IDLE].min_seconds, &stand);) {
        ThrFrameRange loop = thr_range_best_loop(gait, stand);
        if (!is_plain_idle(gait, loop, cutter->hint))
            continue;
        ThrClip *clip = thr_gait_extract(gait, loop, THR_ROOT_STILL, "idle");
        limit_head_tilt(gait, loop, clip);
        g_ptr_array_add(cutter->clips, clip);
    }
}

static gboolean is_on_foot(const Cutter *cutter, ThrFrameRange range, ThrMove *move)
{
    ThrRangeStats stats = thr_range_measure(cutter->gait, range);
    *move = thr_range_classify(&stats, cutter->hint);
    return (*move == THR_MOVE_WALK || *move == THR_MOVE_RUN) &&
           stats.speed > MIN_TRANSITION_SPEED && !stats.steps_high;
}

static void cut_starts_and_ends(const Cutter *cutter)
{
    const ThrGait *gait = cutter->gait;
    const ThrCapture *capture = gait->capture;
    guint length = thr_capture_frames(capture, START_END_SECONDS);
    for (guint i = 0; i < capture->frame_count; i++)
        cutter->marks[i] = gait->frames[i].speed > STILL_SPEED || !gait->frames[i].planted[0] ||
                           !gait->frames[i].planted[1];
    ThrMove move;
    for (ThrFrameRange run = {0}; next_run(cutter, MIN_MOVING_SECONDS, &run);) {
        ThrFrameRange start = {run.first, MIN(run.first + length, run.last)};
        ThrFrameRange end = {run.last - MIN(length, run.last - run.first), run.last};
        if (run.first > capture->first && is_on_foot(cutter, start, &move))
            add_one_shot(cutter, widen(gait, start, START_LEAD_IN, 0), "start");
        if (run.last < capture->last && is_on_foot(cutter, end, &move))
            add_one_shot(cutter, widen(gait, end, 0, END_LEAD_OUT), "end");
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
    thr_series_smooth(yaws, capture->frame_count, TURN_SMOOTHING * capture->rate, FALSE);
    for (guint i = 0; i < capture->frame_count; i++) {
        guint at = MAX(i, 1);
        cutter->marks[i] = fabsf(yaws[at] - yaws[at - 1]) * capture->rate > glm_rad(MIN_TURN_RATE);
    }
    ThrMove move;
    for (ThrFrameRange run = {0}; next_run(cutter, MIN_TURN_SECONDS, &run);) {
        float turn = yaws[run.last] - yaws[run.first];
        ThrFrameRange range = widen(gait, run, TURN_MARGIN, TURN_MARGIN);
        if (fabsf(turn) > glm_rad(MIN_TURN_DEGREES) &&
            run.last - run.first < thr_capture_frames(capture, MAX_TURN_SECONDS) &&
            is_on_foot(cutter, range, &move))
            add_one_shot(cutter, range, thr_move_state(move, turn));
    }
}

static void cut_squats_and_crawls(const Cutter *cutter)
{
    const ThrGait *gait = cutter->gait;
    for (guint i = 0; i < gait->capture->frame_count; i++)
        cutter->marks[i] = gait->frames[i].height < THR_SQUATS_BELOW;
    for (ThrFrameRange run = {0}; next_run(cutter, MIN_LOW_SECONDS, &run);) {
        ThrRangeStats stats = thr_range_measure(gait, run);
        /* Actors often duck under a bar sideways, so that drift is ignored. */
        if (fabsf(stats.drift) < glm_rad(MAX_LOW_DRIFT))
            stats.drift = 0;
        ThrMove move = thr_range_classify(&stats, cutter->hint);
        if (stats.seconds < MAX_LOW_SECONDS && stats.upright > MIN_LOW_UPRIGHT &&
            (move == THR_MOVE_SQUAT || move == THR_MOVE_CRAWL))
            add_one_shot(cutter, widen(gait, run, LOW_MARGIN, LOW_MARGIN), thr_move_state(move, 0));
    }
}

/* Whether a foot goes high, comes down on the floor again, and does so further on. On a stair it
 * stays up, and after a kick it comes back. */
static gboolean crosses(const ThrGait *gait, ThrFrameRange range, int side)
{
    const ThrCapture *capture = gait->capture;
    int foot = capture->skeleton->humanoid.legs[side].foot;
    guint lifted = range.first;
    float highest = 0;
    for (guint i = range.first; i <= range.last; i++) {
        highest = fmaxf(highest, gait->frames[i].lift[side]);
        if (!gait->frames[i].planted[side])
            continue;
        vec3s swing = glms_vec3_sub(thr_capture_pose(capture, i)[foot].translation,
                                    thr_capture_pose(capture, lifted)[foot].translation);
        float forward = thr_rotate(thr_yaw_rotation(-gait->frames[lifted].yaw), swing).z;
        if (highest > MIN_OVER_LIFT && forward > MIN_OVER_SWING * capture->size)
            return TRUE;
        lifted = i;
        highest = 0;
    }
    return FALSE;
}

/* One foot goes high in front, and the other follows it as high. */
static void cut_strides_over(const Cutter *cutter)
{
    const ThrGait *gait = cutter->gait;
    const ThrCapture *capture = gait->capture;
    for (guint i = 0; i < capture->frame_count; i++)
        cutter->marks[i] = gait->frames[i].steps_high;
    guint done = 0;
    for (ThrFrameRange run = {0}; next_run(cutter, MIN_HIGH_STEP_SECONDS, &run);) {
        ThrFrameRange range = widen(gait, run, OVER_LEAD_IN, OVER_LEAD_OUT);
        ThrRangeStats stats = thr_range_measure(gait, range);
        if (run.first < done || stats.seconds > MAX_OVER_SECONDS || stats.speed < MIN_OVER_SPEED ||
            fabsf(stats.drift) > glm_rad(MAX_OVER_DRIFT) || stats.upright < MIN_OVER_UPRIGHT ||
            fabsf(stats.turn) > glm_rad(MAX_OVER_TURN) ||
            (stats.jumps && stats.speed < MIN_LEAP_SPEED && cutter->hint != THR_MOVE_STRIDE_OVER) ||
            !crosses(gait, range, THR_LEFT) || !crosses(gait, range, THR_RIGHT))
            continue;
        add_one_shot(cutter, range, "stride_over");
        done = range.last;
    }
}

/* A take that an animator made as a cycle is used whole, however many strides it has. */
static gboolean cut_cycle(const ThrGait *gait, ThrMove hint, GPtrArray *clips)
{
    ThrFrameRange whole = whole_range(gait);
    ThrRangeStats stats = thr_range_measure(gait, whole);
    if (stats.speed < THR_MIN_TRAVEL_SPEED) {
        gboolean is_plain = is_plain_idle(gait, whole, hint);
        if (is_plain || (hint == THR_MOVE_IDLE && stats.duty > MIN_IDLE_DUTY &&
                         stats.height > THR_SQUATS_BELOW && stats.upright > MIN_SHAMBLE_UPRIGHT)) {
            ThrClip *idle = thr_gait_extract(gait, whole, THR_ROOT_STILL, "idle");
            idle->makeshift = !is_plain;
            g_ptr_array_add(clips, idle);
        }
        return TRUE;
    }
    ThrMove move = thr_range_classify_loop(&stats, hint);
    /* Otherwise it only begins and ends in one pose, and may do anything in between. */
    if ((move != THR_MOVE_CRAWL && stats.min_speed < MIN_CYCLE_STEADINESS * stats.speed) ||
        (stats.landings[0] > 1 && fabsf(stats.turn) > glm_rad(MAX_CYCLE_TURN)))
        return FALSE;
    if (move != THR_MOVE_UNKNOWN)
        thr_range_add_loop(gait, whole, move, clips);
    return TRUE;
}

static void cut_plain(const ThrGait *gait, ThrMove hint, GPtrArray *clips)
{
    if (gait->capture->is_cyclic && hint != THR_MOVE_STRIDE_OVER && cut_cycle(gait, hint, clips))
        return;
    g_autofree gboolean *marks = g_new(gboolean, gait->capture->frame_count);
    Cutter cutter = {.gait = gait, .hint = hint, .clips = clips, .marks = marks};
    guint before = clips->len;
    thr_cut_strides(gait, hint, THR_STRIDES_STEADY, clips);
    for (guint i = before; i < clips->len; i++) {
        if (g_str_equal(((ThrClip *)clips->pdata[i])->state, "walk_forward"))
            thr_clip_centre_posture(clips->pdata[i], gait);
    }
    cut_idles(&cutter);
    cut_starts_and_ends(&cutter);
    cut_turns(&cutter);
    cut_squats_and_crawls(&cutter);
    cut_strides_over(&cutter);
}

/* A stooped, lurching or halting walk. A cycle is used whole, and of a capture its best stride. */
static void cut_shamble(const ThrGait *gait, GPtrArray *clips)
{
    ThrFrameRange whole = whole_range(gait);
    ThrRangeStats stats = thr_range_measure(gait, whole);
    if (thr_range_classify(&stats, THR_MOVE_WALK) != THR_MOVE_WALK ||
        stats.duty < MIN_SHAMBLE_DUTY || stats.upright < MIN_SHAMBLE_UPRIGHT)
        return;
    guint before = clips->len;
    if (gait->capture->is_cyclic && fabsf(stats.turn) < glm_rad(MAX_CYCLE_TURN))
        thr_range_add_loop(gait, whole, THR_MOVE_WALK, clips);
    else if (stats.landings[0] + stats.landings[1] >= MIN_SHAMBLE_LANDINGS &&
             stats.speed * stats.seconds > MIN_SHAMBLE_TRAVEL && stats.speed < MAX_SHAMBLE_SPEED)
        thr_cut_strides(gait, THR_MOVE_WALK, THR_STRIDES_LOOSE, clips);
    for (guint i = before; i < clips->len; i++)
        ((ThrClip *)clips->pdata[i])->makeshift = TRUE;
}

void thr_cut_humanoid(const ThrGait *gait, ThrMove hint, GPtrArray *clips)
{
    guint before = clips->len;
    cut_plain(gait, hint, clips);
    gboolean may_shamble = hint == THR_MOVE_UNKNOWN || hint == THR_MOVE_WALK;
    for (guint i = before; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        ThrMove move = thr_move_of_state(clip->state);
        may_shamble &= move == THR_MOVE_IDLE || move == THR_MOVE_START || move == THR_MOVE_END ||
                       (move == THR_MOVE_WALK && !clip->loops);
    }
    guint upright = clips->len;
    thr_cut_sitting(gait, clips);
    if (may_shamble && clips->len == upright)
        cut_shamble(gait, clips);
}

const char *thr_cut_failure_reason(const ThrGait *gait)
{
    ThrRangeStats stats = thr_range_measure(gait, whole_range(gait));
    if (stats.speed < ON_THE_SPOT_SPEED)
        return N_("it stays on the spot, but is no plain standing or sitting");
    if (stats.height > MAX_LEVEL_HEIGHT && stats.duty < MIN_SHAMBLE_DUTY && stats.speed < 1)
        return N_("it leaves the floor, as on stairs");
    if (stats.jumps)
        return N_("it is a jump");
    if (fabsf(stats.drift) > glm_rad(THR_MAX_DRIFT))
        return N_("it goes sideways or backward, but in no steady walk or run");
    if (stats.height < THR_WALKS_ABOVE && stats.duty > 0.5f)
        return N_("it is too low for a walk, and no steady squat or crawl");
    return N_("it has no steady stride");
}

gboolean thr_state_takes_layer(const char *state)
{
    return thr_move_of_state(state) == THR_MOVE_UNKNOWN && thr_sit_part(state) == THR_SIT_NOT;
}

/* Whether an action is done on one spot, however much it steps about there, as a dance is. */
static gboolean keeps_its_spot(const ThrGait *gait, const char *state, ThrClipLayer layer)
{
    if (thr_move_of_state(state) != THR_MOVE_UNKNOWN)
        return FALSE;
    if (layer == THR_LAYER_GESTURE || layer == THR_LAYER_SEATED || g_str_equal(state, "dance"))
        return TRUE;
    ThrFrameRange whole = whole_range(gait);
    vec3s way = glms_vec3_sub(gait->frames[whole.last].waist, gait->frames[whole.first].waist);
    float seconds = (float)(whole.last - whole.first) / gait->capture->rate;
    return !gait->capture->is_cyclic && hypotf(way.x, way.z) < MAX_SPOT_DRIFT * seconds &&
           thr_range_measure(gait, whole).speed < MAX_SPOT_SPEED;
}

void thr_cut_humanoid_as(const ThrGait *gait, const char *state, ThrClipLayer layer,
                         GPtrArray *clips)
{
    ThrMove move = thr_move_of_state(state);
    ThrFrameRange whole = whole_range(gait);
    ThrRangeStats stats = thr_range_measure(gait, whole);
    gboolean is_cyclic = gait->capture->is_cyclic;
    gboolean plays_once =
        move == THR_MOVE_START || move == THR_MOVE_END || move == THR_MOVE_STRIDE_OVER;
    layer = thr_state_takes_layer(state) ? layer : THR_LAYER_AUTO;
    guint before = clips->len;
    ThrSitPart sitting = thr_sit_part(state);
    if (sitting == THR_SIT_NOT && thr_action_type(state)->seconds > 0)
        g_ptr_array_add(clips, thr_gait_extract(gait, whole, THR_ROOT_HELD, state));
    else if (sitting != THR_SIT_NOT || layer == THR_LAYER_SEATED)
        thr_cut_sitting_part(gait, sitting != THR_SIT_NOT ? sitting : THR_SIT_LOOP, clips);
    plays_once |= clips->len > before || sitting == THR_SIT_DOWN || sitting == THR_SIT_UP;
    if (!plays_once && (move == THR_MOVE_IDLE || stats.speed < THR_MIN_TRAVEL_SPEED ||
                        keeps_its_spot(gait, state, layer)))
        g_ptr_array_add(clips,
                        thr_gait_extract(gait, is_cyclic ? whole : thr_range_best_loop(gait, whole),
                                         THR_ROOT_STILL, state));
    else if (!plays_once && is_cyclic)
        thr_range_add_loop(gait, whole, THR_MOVE_WALK, clips);
    else if (!plays_once && move != THR_MOVE_UNKNOWN)
        thr_cut_strides(gait, move, THR_STRIDES_CERTAIN, clips);
    if (clips->len == before)
        g_ptr_array_add(clips, thr_gait_extract(gait, whole, THR_ROOT_FREE, state));
    for (guint i = before; i < clips->len; i++) {
        ThrClip *clip = clips->pdata[i];
        g_free(clip->state);
        clip->state = g_strdup(state);
        clip->layer = layer;
    }
}
