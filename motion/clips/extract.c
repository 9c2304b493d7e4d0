/* Parts a stretch of a capture into the travel of a root and poses in that root's space. */
#include "motion/clips/gait.h"

#include "motion/clips/edit.h"
#include "motion/clips/series.h"
#include "motion/rig/rotation.h"

#include <string.h>

/* The root at each frame of the stretch, in the capture's world. */
typedef struct {
    float *x, *z, *yaw;
    guint count;
} Way;

/* The same moment of two strides has the same sway and twist, so the difference between a loop's
 * ends is all travel. */
static void lay_steady_way(const ThrGaitFrame *frames, const Way *way, ThrRootKind root)
{
    guint last = way->count - 1;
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
        way->x[i] = distance * sinf(heading + share * turn / 2);
        way->z[i] = distance * cosf(heading + share * turn / 2);
        way->yaw[i] = share * turn;
        offset = glms_vec3_add(offset,
                               glms_vec3_sub(frames[i].waist, (vec3s){{way->x[i], 0, way->z[i]}}));
        facing += (frames[i].yaw - way->yaw[i]) / way->count;
    }
    /* The root faces where it goes, unless the body plainly does not, as in a side-step. */
    if (root != THR_ROOT_STILL && fabsf(thr_wrap_angle(heading - facing)) < glm_rad(35))
        facing = heading;
    for (guint i = 0; i <= last; i++) {
        way->x[i] += offset.x / way->count;
        way->z[i] += offset.z / way->count;
        way->yaw[i] += facing;
    }
}

static void lay_free_way(const ThrGaitFrame *frames, const Way *way, float rate)
{
    for (guint i = 0; i < way->count; i++) {
        way->x[i] = frames[i].waist.x;
        way->z[i] = frames[i].waist.z;
        way->yaw[i] = frames[i].yaw;
    }
    thr_series_smooth(way->x, way->count, 0.18f * rate, FALSE);
    thr_series_smooth(way->z, way->count, 0.18f * rate, FALSE);
    thr_series_smooth(way->yaw, way->count, 0.18f * rate, FALSE);
}

static ThrTransform way_root(const Way *way, guint frame)
{
    return (ThrTransform){thr_yaw_rotation(way->yaw[frame]), {{way->x[frame], 0, way->z[frame]}}};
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
    thr_skeleton_unplace(skeleton, pose, pose);
}

ThrClip *thr_gait_extract(const ThrGait *gait, ThrStretch stretch, ThrRootKind root,
                          const char *state)
{
    const ThrCapture *capture = gait->capture;
    const ThrGaitFrame *frames = gait->frames + stretch.first;
    guint count = stretch.last - stretch.first + 1;
    g_autofree float *numbers = g_new(float, (gsize)count * 3);
    Way way = {numbers, numbers + count, numbers + count + count, count};
    if (root == THR_ROOT_FREE)
        lay_free_way(frames, &way, capture->rate);
    else
        lay_steady_way(frames, &way, root);

    ThrClip *clip = thr_clip_new("", state, capture->rate, count, capture->skeleton->joint_count);
    ThrTransform from_start = thr_transform_invert(way_root(&way, 0));
    for (guint i = 0; i < count; i++) {
        vec3s travel = thr_transform_point(from_start, way_root(&way, i).translation);
        clip->frames[i] =
            (ThrClipFrame){.travel = {{travel.x, travel.z}}, .yaw = way.yaw[i] - way.yaw[0]};
        memcpy(clip->frames[i].planted, frames[i].planted, sizeof frames->planted);
        copy_pose(capture, stretch.first + i, way_root(&way, i), thr_clip_pose(clip, i));
    }
    if (root != THR_ROOT_FREE)
        thr_clip_close(clip);
    return clip;
}
