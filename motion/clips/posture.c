#include "motion/clips/posture.h"

#include "motion/clips/frame-range.h"
#include "motion/rig/rotation.h"

#define MIN_STRIDES 3
#define MAX_SPEED_RATIO 1.5f /* between the loop and a like stride */
#define MAX_TURN 20          /* degrees, of such a stride */
#define MAX_SHIFT 20         /* degrees; a joint that differs more does something else elsewhere */

static gboolean is_alike(const ThrGait *gait, ThrFrameRange stride, const ThrClip *loop)
{
    ThrRangeStats stats = thr_range_measure(gait, stride);
    float ratio = stats.speed * gait->capture->size / thr_clip_speed(loop);
    return thr_range_classify(&stats, THR_MOVE_WALK) == THR_MOVE_WALK && ratio < MAX_SPEED_RATIO &&
           ratio > 1 / MAX_SPEED_RATIO && fabsf(stats.turn) < glm_rad(MAX_TURN);
}

/* Sums each joint's rotation in its parent's space. Returns the number of strides. */
static guint sum_like_strides(const ThrGait *gait, const ThrClip *loop, versors *sums)
{
    const ThrCapture *capture = gait->capture;
    g_autofree ThrTransform *local = g_new(ThrTransform, loop->joint_count);
    guint count = 0;
    guint landed[2] = {0};
    for (guint end = capture->first; end <= capture->last; end++) {
        int side = thr_gait_lands(gait, end, THR_LEFT) ? THR_LEFT : THR_RIGHT;
        if (!thr_gait_lands(gait, end, side))
            continue;
        ThrFrameRange stride = {landed[side], end};
        landed[side] = end;
        if (stride.first == 0 || !is_alike(gait, stride, loop))
            continue;
        count++;
        for (guint frame = stride.first; frame < end; frame++) {
            thr_skeleton_to_local(capture->skeleton, thr_capture_pose(capture, frame), local);
            for (guint i = 0; i < loop->joint_count; i++)
                thr_rotation_accumulate(&sums[i], local[i].rotation, 1);
        }
    }
    return count;
}

void thr_clip_centre_posture(ThrClip *loop, const ThrGait *gait)
{
    const ThrSkeleton *skeleton = gait->capture->skeleton;
    g_autofree versors *usual = g_new0(versors, loop->joint_count);
    if (sum_like_strides(gait, loop, usual) < MIN_STRIDES)
        return;
    for (int i = 0; i < (int)loop->joint_count; i++) {
        if (!thr_skeleton_is_under(skeleton, i, skeleton->humanoid.spine))
            continue;
        versors own = {0};
        for (guint frame = 1; frame < loop->frame_count; frame++)
            thr_rotation_accumulate(&own, thr_clip_pose(loop, frame)[i].rotation, 1);
        versors shift = thr_rotation_delta(glms_quat_normalize(own), glms_quat_normalize(usual[i]));
        if (fabsf(shift.w) < cosf(glm_rad(MAX_SHIFT) / 2))
            continue;
        for (guint frame = 0; frame < loop->frame_count; frame++) {
            versors *rotation = &thr_clip_pose(loop, frame)[i].rotation;
            *rotation = glms_quat_mul(shift, *rotation);
        }
    }
}
