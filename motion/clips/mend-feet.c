#include "motion/clips/mend-feet.h"

#include "motion/clips/series.h"
#include "motion/rig/anatomy.h"

#define MAX_ANKLE_DEGREES 110  /* from rest; a dancer's pointed foot turns about 90 */
#define MIN_LOST_SHARE 0.05f   /* of the frames */
#define STANDING_QUANTILE 0.2f /* of the ankle's heights */
/* Metres above that, between which the foot goes from lying flat to following its shin. */
#define FLAT_BELOW 0.02f
#define FOLLOWS_ABOVE 0.14f
#define MAX_PITCH 0.8f /* radians */

static gboolean is_lost(const ThrCapture *capture, const ThrLeg *leg)
{
    guint count = 0;
    for (guint i = 0; i < capture->frame_count; i++) {
        const ThrTransform *pose = thr_capture_pose(capture, i);
        versors shin =
            thr_rotation_delta(capture->rest[leg->shin].rotation, pose[leg->shin].rotation);
        versors foot =
            thr_rotation_delta(capture->rest[leg->foot].rotation, pose[leg->foot].rotation);
        count += fabsf(glms_quat_dot(shin, foot)) < cosf(glm_rad(MAX_ANKLE_DEGREES) / 2);
    }
    return count > MIN_LOST_SHARE * capture->frame_count;
}

static void mend(const ThrCapture *capture, const ThrLeg *leg)
{
    const ThrSkeleton *skeleton = capture->skeleton;
    g_autofree float *heights = g_new(float, capture->frame_count);
    for (guint i = 0; i < capture->frame_count; i++)
        heights[i] = thr_capture_pose(capture, i)[leg->foot].translation.y;
    float standing = thr_series_quantile(heights, capture->frame_count, STANDING_QUANTILE);
    for (guint i = 0; i < capture->frame_count; i++) {
        ThrTransform *pose = thr_capture_pose(capture, i);
        versors facing = thr_yaw_rotation(thr_body_yaw(&skeleton->humanoid, pose));
        vec3s shin = thr_unrotate(facing, thr_span(pose, leg->shin, leg->foot));
        float height = (pose[leg->foot].translation.y - standing) / capture->size;
        float pitch = MAX_PITCH * tanhf(atan2f(-shin.z, -shin.y) / MAX_PITCH) *
                      glm_smoothstep(FLAT_BELOW, FOLLOWS_ABOVE, height);
        versors turn = glms_quat_mul(facing, thr_rotation_from_vector((vec3s){{pitch, 0, 0}}));
        pose[leg->foot].rotation = glms_quat_mul(turn, capture->rest[leg->foot].rotation);
        for (int j = leg->foot + 1; j < (int)skeleton->joint_count; j++) {
            if (thr_skeleton_is_under(skeleton, j, leg->foot))
                pose[j] =
                    thr_transform_mul(pose[skeleton->joints[j].parent], skeleton->joints[j].rest);
        }
    }
}

gboolean thr_capture_mend_feet(const ThrCapture *capture)
{
    gboolean has_mended = FALSE;
    for (int side = 0; side < 2; side++) {
        const ThrLeg *leg = &capture->skeleton->humanoid.legs[side];
        if (is_lost(capture, leg)) {
            mend(capture, leg);
            has_mended = TRUE;
        }
    }
    return has_mended;
}
