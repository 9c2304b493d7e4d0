/* Root motion: splits a frame range into a root trajectory and poses in that root's space. */
#include "motion/clips/gait.h"

#include "motion/clips/edit.h"
#include "motion/clips/series.h"
#include "motion/rig/rotation.h"

#include <string.h>

/* Tuned by trial. */
#define ROOT_SMOOTHING 0.18f /* seconds, sigma */
#define MAX_FACING_ERROR 35  /* degrees off the heading; more is a side-step */

/* The root at each frame of the frame range, in the capture's world. */
typedef struct {
    float *x, *z, *yaw;
    guint count;
} Trajectory;

/* The same moment of two strides has the same sway and twist, so the difference between a loop's
 * ends is all travel. */
static void fit_steady_path(const ThrGaitFrame *frames, const Trajectory *path, ThrRootKind root)
{
    guint last = path->count - 1;
    float turn = root == THR_ROOT_ARC ? frames[last].yaw - frames[0].yaw : 0;
    vec3s chord = root == THR_ROOT_STILL ? glms_vec3_zero()
                                         : glms_vec3_sub(frames[last].waist, frames[0].waist);
    float heading = atan2f(chord.x, chord.z) - turn / 2;
    float radius = hypotf(chord.x, chord.z) / (turn == 0 ? 1 : sinf(turn / 2));
    vec3s offset = {0};
    float facing = 0;
    for (guint i = 0; i <= last; i++) {
        float share = (float)i / last;
        float distance = radius * (turn == 0 ? share : sinf(share * turn / 2));
        path->x[i] = distance * sinf(heading + share * turn / 2);
        path->z[i] = distance * cosf(heading + share * turn / 2);
        path->yaw[i] = share * turn;
        offset = glms_vec3_add(
            offset, glms_vec3_sub(frames[i].waist, (vec3s){{path->x[i], 0, path->z[i]}}));
        facing += (frames[i].yaw - path->yaw[i]) / path->count;
    }
    /* The root faces where it goes, unless the body plainly does not, as in a side-step. */
    if (root != THR_ROOT_STILL &&
        fabsf(thr_wrap_angle(heading - facing)) < glm_rad(MAX_FACING_ERROR))
        facing = heading;
    for (guint i = 0; i <= last; i++) {
        path->x[i] += offset.x / path->count;
        path->z[i] += offset.z / path->count;
        path->yaw[i] += facing;
    }
}

static void fit_free_path(const ThrGaitFrame *frames, const Trajectory *path, float rate)
{
    for (guint i = 0; i < path->count; i++) {
        path->x[i] = frames[i].waist.x;
        path->z[i] = frames[i].waist.z;
        path->yaw[i] = frames[i].yaw;
    }
    thr_series_smooth(path->x, path->count, ROOT_SMOOTHING * rate, FALSE);
    thr_series_smooth(path->z, path->count, ROOT_SMOOTHING * rate, FALSE);
    thr_series_smooth(path->yaw, path->count, ROOT_SMOOTHING * rate, FALSE);
}

static void hold_path(const ThrGaitFrame *frames, const Trajectory *path)
{
    for (guint i = 0; i < path->count; i++) {
        path->x[i] = frames->waist.x;
        path->z[i] = frames->waist.z;
        path->yaw[i] = frames->yaw;
    }
}

static ThrTransform root_at(const Trajectory *path, guint frame)
{
    return (ThrTransform){thr_yaw_rotation(path->yaw[frame]),
                          {{path->x[frame], 0, path->z[frame]}}};
}

/* Whatever the take did with the joints outside the body, they now stay at rest. */
static void copy_pose(const ThrCapture *capture, guint frame, ThrTransform root, ThrTransform *pose)
{
    const ThrSkeleton *skeleton = capture->skeleton;
    ThrTransform into_root = thr_transform_invert(root);
    for (int i = 0; i < (int)skeleton->joint_count; i++) {
        pose[i] = thr_skeleton_is_under(skeleton, i, skeleton->humanoid.hips)
                      ? thr_transform_mul(into_root, thr_capture_pose(capture, frame)[i])
                      : capture->rest[i];
    }
    thr_skeleton_to_local(skeleton, pose, pose);
}

ThrClip *thr_gait_extract(const ThrGait *gait, ThrFrameRange range, ThrRootKind root,
                          const char *state)
{
    const ThrCapture *capture = gait->capture;
    const ThrGaitFrame *frames = gait->frames + range.first;
    guint count = range.last - range.first + 1;
    g_autofree float *numbers = g_new(float, (gsize)count * 3);
    Trajectory path = {
        .x = numbers, .z = numbers + count, .yaw = numbers + count + count, .count = count};
    if (root == THR_ROOT_FREE)
        fit_free_path(frames, &path, capture->rate);
    else if (root == THR_ROOT_HELD)
        hold_path(frames, &path);
    else
        fit_steady_path(frames, &path, root);

    ThrClip *clip = thr_clip_new("", state, capture->rate, count, capture->skeleton->joint_count);
    ThrTransform from_start = thr_transform_invert(root_at(&path, 0));
    for (guint i = 0; i < count; i++) {
        vec3s travel = thr_transform_point(from_start, root_at(&path, i).translation);
        clip->frames[i] =
            (ThrClipFrame){.travel = {{travel.x, travel.z}}, .yaw = path.yaw[i] - path.yaw[0]};
        memcpy(clip->frames[i].planted, frames[i].planted, sizeof frames->planted);
        copy_pose(capture, range.first + i, root_at(&path, i), thr_clip_pose(clip, i));
    }
    if (root != THR_ROOT_FREE && root != THR_ROOT_HELD)
        thr_clip_make_loop(clip);
    return clip;
}
