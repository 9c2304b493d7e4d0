/* A creature's take is one loop, unless it is a fall, and its footfalls tell its speed. Where no
 * legs are known, whatever comes lowest must bear on the ground, and that is enough. */
#include "motion/clips/cut.h"

#include "motion/clips/edit.h"
#include "motion/clips/footfalls.h"
#include "motion/clips/series.h"
#include "motion/rig/rotation.h"
#include "sim/scene/actions.h"

/* Tuned by trial. Lengths are shares of the creature's height, and speeds are Froude numbers:
 * shares of sqrt(g * leg length). */
#define LEG_LENGTH 0.6f
#define MAX_FOOT_HEIGHT 0.15f /* at its lowest */
#define MIN_FOOT_LIFT 0.02f
#define STANCE_SHARE 0.2f   /* of its lift, below which a foot is down */
#define IN_PLACE_BELOW 0.2f /* heights a second */
#define IDLE_BELOW 0.05f
#define WALK_BELOW 0.75f
#define DEFAULT_WALK 0.45f

typedef struct {
    float low, high;
} Range;

static Range height_range(const ThrCapture *capture, guint joint)
{
    Range range = {INFINITY, -INFINITY};
    for (guint i = 0; i < capture->frame_count; i++) {
        float y = thr_capture_pose(capture, i)[joint].translation.y;
        range = (Range){fminf(range.low, y), fmaxf(range.high, y)};
    }
    return range;
}

/* The velocity of the low joints while they are down. Those that never lift, as a root does not,
 * tell nothing. */
static vec3s find_treadmill_velocity(const ThrCapture *capture, float height)
{
    g_autoptr(GArray) xs = g_array_new(FALSE, FALSE, sizeof(float));
    g_autoptr(GArray) zs = g_array_new(FALSE, FALSE, sizeof(float));
    for (guint joint = 0; joint < capture->skeleton->joint_count; joint++) {
        Range range = height_range(capture, joint);
        if (range.low > MAX_FOOT_HEIGHT * height || range.high - range.low < MIN_FOOT_LIFT * height)
            continue;
        for (guint i = 1; i < capture->frame_count; i++) {
            vec3s now = thr_capture_pose(capture, i)[joint].translation;
            vec3s velocity = glms_vec3_scale(
                glms_vec3_sub(now, thr_capture_pose(capture, i - 1)[joint].translation),
                capture->rate);
            if (now.y < glm_lerp(range.low, range.high, STANCE_SHARE)) {
                g_array_append_val(xs, velocity.x);
                g_array_append_val(zs, velocity.z);
            }
        }
    }
    return (vec3s){{thr_series_quantile((float *)xs->data, xs->len, 0.5f), 0,
                    thr_series_quantile((float *)zs->data, zs->len, 0.5f)}};
}

/* The highest joint at rest, which is surely part of the body. */
static guint highest_joint(const ThrCapture *capture)
{
    guint highest = 0;
    for (guint i = 1; i < capture->skeleton->joint_count; i++)
        highest =
            capture->rest[i].translation.y > capture->rest[highest].translation.y ? i : highest;
    return highest;
}

/* Takes the body's own travel out of a capture, and returns its velocity. */
static vec3s hold_in_place(ThrCapture *capture, guint top, float height)
{
    vec3s start = thr_capture_pose(capture, 0)[top].translation;
    vec3s travel = glms_vec3_sub(thr_capture_pose(capture, capture->last)[top].translation, start);
    vec3s velocity = glms_vec3_scale(thr_reject(travel, THR_Y_AXIS), capture->rate / capture->last);
    /* One that travels may start anywhere. */
    vec3s shift = thr_reject(glms_vec3_sub(capture->rest[top].translation, start), THR_Y_AXIS);
    gboolean travels = glms_vec3_norm(velocity) >= IN_PLACE_BELOW * height;
    thr_capture_move(capture,
                     travels && glms_vec3_norm(shift) > height / 2 ? shift : glms_vec3_zero(),
                     glms_vec3_negate(velocity));
    return travels ? velocity : glms_vec3_zero();
}

static ThrClip *copy_frames(const ThrCapture *capture)
{
    ThrClip *clip =
        thr_clip_new("", "", capture->rate, capture->frame_count, capture->skeleton->joint_count);
    for (guint i = 0; i < clip->frame_count; i++)
        thr_skeleton_to_local(capture->skeleton, thr_capture_pose(capture, i),
                              thr_clip_pose(clip, i));
    return clip;
}

/* Of a cycle that was made in place. */
static vec3s find_velocity(const ThrCapture *capture, const ThrClip *clip, float height)
{
    vec3s velocity = glms_vec3_negate(find_treadmill_velocity(capture, height));
    ThrFootfalls footfalls = thr_footfalls_find(clip, capture->skeleton);
    /* Footfalls are the better measure, but know only of going ahead. */
    if (footfalls.strides > 0 && velocity.z >= fabsf(velocity.x))
        return (vec3s){{0, 0, footfalls.stride * footfalls.strides / thr_clip_seconds(clip)}};
    return velocity;
}

/* Turns a clip by right angles so that it goes ahead, at that speed. */
static void set_going(ThrClip *clip, const ThrSkeleton *skeleton, float yaw, float speed)
{
    ThrTransform ahead = {thr_yaw_rotation(-THR_TAU / 4 * roundf(yaw * 4 / THR_TAU))};
    for (guint i = 0; i < clip->frame_count; i++) {
        ThrTransform *pose = thr_clip_pose(clip, i);
        for (guint j = 0; j < clip->joint_count; j++)
            pose[j] = skeleton->joints[j].parent < 0 ? thr_transform_mul(ahead, pose[j]) : pose[j];
        clip->frames[i].travel.y = speed * i / clip->rate;
    }
}

ThrClip *thr_cut_creature(ThrCapture *capture, ThrMove hint, const char *state)
{
    if (state && thr_action_type(state)->seconds > 0) {
        ThrClip *once = copy_frames(capture);
        g_free(once->state);
        once->state = g_strdup(state);
        return once;
    }
    guint top = highest_joint(capture);
    float height = fmaxf(capture->rest[top].translation.y, 0.01f);
    vec3s velocity = hold_in_place(capture, top, height);
    ThrClip *clip = copy_frames(capture);
    thr_clip_make_loop(clip);
    if (glms_vec3_norm2(velocity) == 0)
        velocity = find_velocity(capture, clip, height);

    /* Animals of every size change their gait at about the same Froude number. */
    float speed = glms_vec3_norm(velocity);
    float froude_speed = sqrtf(9.81f * LEG_LENGTH * height);
    ThrMove move = speed < IDLE_BELOW * froude_speed   ? THR_MOVE_IDLE
                   : speed < WALK_BELOW * froude_speed ? THR_MOVE_WALK
                                                       : THR_MOVE_RUN;
    hint = state ? thr_move_of_state(state) : hint;
    float yaw = move == THR_MOVE_IDLE ? 0 : atan2f(velocity.x, velocity.z);
    if (hint == THR_MOVE_WALK || hint == THR_MOVE_RUN) {
        /* What has no feet to tell its speed, such as a bird, is given a likely one. */
        speed = move != THR_MOVE_IDLE   ? speed
                : hint == THR_MOVE_WALK ? DEFAULT_WALK * froude_speed
                                        : froude_speed;
        move = hint;
    } else if (hint == THR_MOVE_IDLE || move == THR_MOVE_IDLE) {
        speed = yaw = 0;
        move = THR_MOVE_IDLE;
    }
    g_free(clip->state);
    clip->state = g_strdup(state ? state : thr_move_state(move, 0));
    set_going(clip, capture->skeleton, yaw, speed);
    return clip;
}
