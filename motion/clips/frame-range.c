#include "motion/clips/frame-range.h"

#include "motion/rig/anatomy.h"

#include "motion/rig/rotation.h"

/* Tuned by trial. Speeds are in m/s for an adult; see ThrGaitFrame for heights and uprightness.
 * A HINTED value applies where the take's name suggests that move. */
#define LEVEL_TRUNK_BELOW 0.3f  /* uprightness that counts as low... */
#define LEVEL_TRUNK_HEIGHT 0.6f /* ...below this height */
#define MAX_CRAWL_UPRIGHT 0.5f
#define HINTED_SQUAT_HEIGHT 0.92f
#define HINTED_RUN_HEIGHT 0.55f
#define HOP_STRADDLE 0.2f      /* metres per m/s */
#define MAX_HOP_STRADDLE 0.25f /* metres */
/* Duty factors below which a gait is a run. */
#define HINTED_WALK_DUTY 0.2f
#define HINTED_RUN_DUTY 0.62f
#define SLOW_DUTY 0.38f /* below BRISK_SPEED */
#define BRISK_DUTY 0.52f
#define BRISK_SPEED 1.6f
#define MAX_WALK_SPEED 2.4f
/* The mismatch that a loop's seam can hide: a base, and so much more per m/s. */
#define SEAM_POSE 0.06f /* metres */
#define SEAM_POSE_PER_SPEED 0.015f
#define SEAM_SPEED 0.1f
#define SEAM_SPEED_PER_SPEED 0.2f

#define MAX_IDLE_SECONDS 8.0f /* of the loop */
#define LOOP_SEARCH_STEP 0.1f /* seconds between candidate ends */
#define LOOP_YAW_COST 0.2f    /* metres per radian between the ends */

#define MIN_STRIDE_SECONDS 0.3f
#define MAX_STRIDE_SECONDS 3
#define MIN_STRIDE_STEADINESS 0.5f /* lowest speed over mean speed */
#define MAX_STRIDE_TURN 60         /* degrees */
#define ALIKE_SPEED 0.15f          /* share of the speed within which strides are duplicates */
#define ALIKE_TURN 15              /* degrees, likewise */
#define STRAIGHT_DEGREES 9         /* a stride that turns less is straightened */
#define MAX_STRIDES 16             /* from one capture */
#define MAX_LOOSE_SECONDS 7
#define MAX_LOOSE_SEAM 3      /* times the mismatch that a seam can hide */
#define MIN_ASIDE_SPEED 0.25f /* of a stride sideways or backward; slower ones are fidgets */
#define MAX_ASIDE_TURN 30     /* degrees */
#define ALIKE_DRIFT 25        /* degrees */
#define MIN_JUMP_LIFT 0.15f   /* metres, of the lower foot */

/* The highest that the lower foot comes in the flight that ends at a frame; 0 if none does. */
static float flight_lift(const ThrGaitFrame *frames, guint landing)
{
    float lift = 0;
    if (!frames[landing].planted[0] && !frames[landing].planted[1])
        return 0;
    for (guint i = landing; i-- > 0 && !frames[i].planted[0] && !frames[i].planted[1];)
        lift = fmaxf(lift, fminf(frames[i].lift[0], frames[i].lift[1]));
    return lift;
}

/* A bounding run flies as high at every step. */
static gboolean has_jump(const ThrGait *gait, ThrFrameRange range, guint landings)
{
    float highest = 0;
    for (guint i = range.first + 1; i <= range.last; i++)
        highest = fmaxf(highest, flight_lift(gait->frames, i));
    guint alike = 0;
    for (guint i = range.first + 1; i <= range.last; i++)
        alike += flight_lift(gait->frames, i) > highest / 2;
    return highest > MIN_JUMP_LIFT && 2 * alike <= landings;
}

static float widest_straddle(const ThrGait *gait, ThrFrameRange range, float drift)
{
    vec2s course = {{sinf(drift), cosf(drift)}};
    float widest = 0;
    for (guint i = range.first + 1; i <= range.last; i++) {
        const vec2s *ankles = gait->frames[i].ankles;
        widest = fmaxf(widest, fabsf(glms_vec2_dot(glms_vec2_sub(ankles[0], ankles[1]), course)));
    }
    return widest;
}

ThrRangeStats thr_range_measure(const ThrGait *gait, ThrFrameRange range)
{
    const ThrGaitFrame *frames = gait->frames;
    float count = range.last - range.first;
    ThrRangeStats stats = {
        .seconds = count / gait->capture->rate,
        .min_speed = INFINITY,
        .turn = frames[range.last].yaw - frames[range.first].yaw,
    };
    vec3s travel = {0};
    float lifts[2] = {0};
    for (guint i = range.first + 1; i <= range.last; i++) {
        vec3s step = glms_vec3_sub(frames[i].waist, frames[i - 1].waist);
        travel = glms_vec3_add(travel, thr_rotate(thr_yaw_rotation(-frames[i].yaw), step));
        stats.min_speed = fminf(stats.min_speed, frames[i].speed);
        stats.height += frames[i].height / count;
        stats.upright += frames[i].upright / count;
        stats.steps_high |= frames[i].steps_high;
        for (int side = 0; side < 2; side++) {
            stats.duty += frames[i].planted[side] / count / 2;
            stats.landings[side] += thr_gait_lands(gait, i, side);
            lifts[side] = fmaxf(lifts[side], frames[i].lift[side]);
        }
    }
    stats.speed = hypotf(travel.x, travel.z) / stats.seconds / gait->capture->size;
    stats.drift = atan2f(travel.x, travel.z);
    stats.straddle = widest_straddle(gait, range, stats.drift);
    stats.jumps = has_jump(gait, range, stats.landings[0] + stats.landings[1]);
    stats.lift = fminf(lifts[0], lifts[1]);
    return stats;
}

static gboolean goes_aside(const ThrRangeStats *stats)
{
    return fabsf(stats->drift) > glm_rad(THR_MAX_DRIFT);
}

ThrMove thr_range_classify(const ThrRangeStats *stats, ThrMove hint)
{
    if (stats->speed < THR_MIN_TRAVEL_SPEED || goes_aside(stats))
        return THR_MOVE_UNKNOWN;
    if (stats->height < THR_CRAWLS_BELOW ||
        (stats->upright < LEVEL_TRUNK_BELOW && stats->height < LEVEL_TRUNK_HEIGHT))
        return stats->upright < MAX_CRAWL_UPRIGHT || hint == THR_MOVE_CRAWL ? THR_MOVE_CRAWL
                                                                            : THR_MOVE_SQUAT;
    /* Feet that keep together are hopping. */
    if (stats->jumps || stats->landings[0] == 0 || stats->landings[1] == 0 ||
        stats->straddle < fminf(HOP_STRADDLE * stats->speed, MAX_HOP_STRADDLE))
        return THR_MOVE_UNKNOWN;
    /* A walker always has a foot on the ground. */
    float walks_above = hint == THR_MOVE_WALK        ? HINTED_WALK_DUTY
                        : hint == THR_MOVE_RUN       ? HINTED_RUN_DUTY
                        : stats->speed < BRISK_SPEED ? SLOW_DUTY
                                                     : BRISK_DUTY;
    gboolean runs =
        stats->duty < walks_above || (stats->speed > MAX_WALK_SPEED && hint != THR_MOVE_WALK);
    if (stats->height < (hint == THR_MOVE_SQUAT ? HINTED_SQUAT_HEIGHT
                         : hint == THR_MOVE_RUN ? HINTED_RUN_HEIGHT
                                                : THR_SQUATS_BELOW))
        return THR_MOVE_SQUAT;
    if (runs)
        return THR_MOVE_RUN;
    /* Between a walk and a squat lies sneaking, which would stand out in a crowd. */
    return stats->height > THR_WALKS_ABOVE || hint == THR_MOVE_WALK ? THR_MOVE_WALK
                                                                    : THR_MOVE_UNKNOWN;
}

ThrMove thr_range_classify_loop(const ThrRangeStats *stats, ThrMove hint)
{
    if (!goes_aside(stats))
        return thr_range_classify(stats, hint);
    ThrRangeStats ahead = *stats;
    ahead.drift = 0;
    ThrMove move = thr_range_classify(&ahead, hint);
    gboolean is_plain = stats->speed > MIN_ASIDE_SPEED &&
                        (!stats->steps_high || move == THR_MOVE_RUN) &&
                        fabsf(stats->turn) < glm_rad(MAX_ASIDE_TURN);
    return is_plain && (move == THR_MOVE_WALK || move == THR_MOVE_RUN) ? move : THR_MOVE_UNKNOWN;
}

void thr_range_add_loop(const ThrGait *gait, ThrFrameRange range, ThrMove move, GPtrArray *clips)
{
    ThrRangeStats stats = thr_range_measure(gait, range);
    float turn = fabsf(stats.turn) < glm_rad(STRAIGHT_DEGREES) ? 0 : stats.turn;
    const char *aside = goes_aside(&stats) ? thr_move_state_aside(move, stats.drift) : NULL;
    g_ptr_array_add(clips,
                    thr_gait_extract(gait, range, turn == 0 ? THR_ROOT_STRAIGHT : THR_ROOT_ARC,
                                     aside ? aside : thr_move_state(move, turn)));
}

typedef struct {
    ThrFrameRange range;
    ThrRangeStats stats;
    ThrMove move;
    float cost; /* above 1, too much to be hidden in a loop */
} Stride;

static float seam_cost(const ThrGait *gait, ThrFrameRange range)
{
    float before = gait->frames[range.first].speed;
    float after = gait->frames[range.last].speed;
    float speed = (before + after) / 2;
    return hypotf(thr_capture_difference(gait->capture, range.first, range.last) /
                      (SEAM_POSE + SEAM_POSE_PER_SPEED * speed),
                  (after - before) / (SEAM_SPEED + SEAM_SPEED_PER_SPEED * speed));
}

/* Contacts are only known to a frame or two, so the end is the best match of the start. */
static Stride score_stride(const ThrGait *gait, ThrFrameRange rough, ThrMove hint,
                           ThrStrideChoice choice)
{
    Stride stride = {.cost = INFINITY};
    for (guint last = rough.last - 2; last <= MIN(rough.last + 2, gait->capture->frame_count - 1);
         last++) {
        ThrFrameRange range = {rough.first, last};
        float cost = seam_cost(gait, range);
        if (cost < stride.cost)
            stride = (Stride){.range = range, .cost = cost};
    }
    ThrRangeStats stats = stride.stats = thr_range_measure(gait, rough);
    if (choice == THR_STRIDES_LOOSE) {
        stride.move = thr_range_classify(&stats, THR_MOVE_WALK);
        gboolean walks = stride.move == THR_MOVE_WALK && stats.seconds < MAX_LOOSE_SECONDS &&
                         !stats.steps_high && fabsf(stats.turn) < glm_rad(MAX_STRIDE_TURN);
        stride.cost = walks ? stride.cost / MAX_LOOSE_SEAM : INFINITY;
        return stride;
    }
    gboolean is_certain = choice == THR_STRIDES_CERTAIN;
    stride.move = is_certain ? hint : thr_range_classify_loop(&stats, hint);
    gboolean is_steady = stats.min_speed > MIN_STRIDE_STEADINESS * stats.speed &&
                         fabsf(stats.turn) < glm_rad(MAX_STRIDE_TURN);
    gboolean is_leap = stats.steps_high && stride.move != THR_MOVE_CRAWL;
    if (stats.landings[0] != 1 || stats.landings[1] != 1 || stats.seconds > MAX_STRIDE_SECONDS ||
        !is_steady || (is_leap && !is_certain && hint != stride.move) ||
        stride.move == THR_MOVE_UNKNOWN)
        stride.cost = INFINITY;
    return stride;
}

/* A short take may hold no stride from landing to landing, so lift-offs count as well. */
static GArray *find_strides(const ThrGait *gait, ThrMove hint, ThrStrideChoice choice)
{
    GArray *strides = g_array_new(FALSE, FALSE, sizeof(Stride));
    guint shortest = thr_capture_frames(gait->capture, MIN_STRIDE_SECONDS);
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
            Stride stride = score_stride(gait, (ThrFrameRange){first, i}, hint, choice);
            if (stride.cost < 1)
                g_array_append_val(strides, stride);
        }
    }
    return strides;
}

static int compare_costs(gconstpointer a, gconstpointer b)
{
    float difference = ((const Stride *)a)->cost - ((const Stride *)b)->cost;
    return (difference > 0) - (difference < 0);
}

static gboolean are_alike(const Stride *a, const Stride *b)
{
    guint first = MAX(a->range.first, b->range.first);
    guint last = MIN(a->range.last, b->range.last);
    if (last > first && 2 * (last - first) > a->range.last - a->range.first)
        return TRUE;
    return a->move == b->move &&
           fabsf(thr_wrap_angle(a->stats.drift - b->stats.drift)) < glm_rad(ALIKE_DRIFT) &&
           fabsf(a->stats.speed - b->stats.speed) < ALIKE_SPEED * a->stats.speed &&
           fabsf(a->stats.turn - b->stats.turn) < glm_rad(ALIKE_TURN);
}

void thr_cut_strides(const ThrGait *gait, ThrMove hint, ThrStrideChoice choice, GPtrArray *clips)
{
    g_autoptr(GArray) strides = find_strides(gait, hint, choice);
    g_array_sort(strides, compare_costs);
    const Stride *chosen[MAX_STRIDES];
    guint count = 0;
    guint wanted = choice == THR_STRIDES_LOOSE ? 1 : MAX_STRIDES;
    for (guint i = 0; i < strides->len && count < wanted; i++) {
        const Stride *stride = &g_array_index(strides, Stride, i);
        gboolean is_new = TRUE;
        for (guint j = 0; j < count; j++)
            is_new &= !are_alike(chosen[j], stride);
        if (is_new) {
            chosen[count++] = stride;
            thr_range_add_loop(gait, stride->range, stride->move, clips);
        }
    }
}

ThrRangeArms thr_range_measure_arms(const ThrGait *gait, ThrFrameRange range)
{
    const ThrCapture *capture = gait->capture;
    const ThrHumanoid *body = &capture->skeleton->humanoid;
    float count = range.last - range.first;
    float raised = 0;
    float speed = 0;
    for (guint i = range.first; i < range.last; i++) {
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
    return (ThrRangeArms){raised, speed};
}

ThrFrameRange thr_range_best_loop(const ThrGait *gait, ThrFrameRange stand)
{
    const ThrCapture *capture = gait->capture;
    guint step = thr_capture_frames(capture, LOOP_SEARCH_STEP);
    guint longest = MIN(thr_capture_frames(capture, MAX_IDLE_SECONDS), stand.last - stand.first);
    ThrFrameRange best = stand;
    float min_cost = INFINITY;
    for (guint first = stand.first; first < stand.last; first += step) {
        for (guint last = first + 2 * longest / 3; last <= MIN(first + longest, stand.last);
             last += step) {
            float cost = thr_capture_difference(capture, first, last) +
                         glms_vec3_distance(gait->frames[first].waist, gait->frames[last].waist) /
                             capture->size +
                         LOOP_YAW_COST * fabsf(gait->frames[first].yaw - gait->frames[last].yaw);
            if (cost < min_cost) {
                min_cost = cost;
                best = (ThrFrameRange){first, last};
            }
        }
    }
    return best;
}
