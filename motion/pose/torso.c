#include "motion/pose/torso.h"

/* The angles are small, so they are applied as one rotation vector. */
static void turn_joint(const ThrPostureJoint *bone, vec3s angles, ThrTransform *joints)
{
    if (bone->joint < 0)
        return;
    vec3s axis = thr_rotate(bone->from_rest, glms_vec3_scale(angles, 0.5f));
    versors turn = glms_quat_normalize((versors){{axis.x, axis.y, axis.z, 1}});
    joints[bone->joint].rotation = glms_quat_mul(turn, joints[bone->joint].rotation);
}

void thr_torso_pose(const ThrMotionDatabase *database, vec3s posture, ThrTransform *joints)
{
    /* The shoulders follow the look a little, and the head stays nearly level. */
    turn_joint(&database->spine, glms_vec3_mul(posture, (vec3s){{1, 0.25f, 1}}), joints);
    turn_joint(&database->head, glms_vec3_mul(posture, (vec3s){{-0.5f, 0.75f, -0.6f}}), joints);
}
