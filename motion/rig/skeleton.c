#include "motion/rig/skeleton.h"

void thr_skeleton_clear(ThrSkeleton *skeleton)
{
    for (guint i = 0; i < skeleton->joint_count; i++)
        g_free(skeleton->joints[i].name);
    g_free(skeleton->joints);
    *skeleton = (ThrSkeleton){0};
}

int thr_skeleton_find(const ThrSkeleton *skeleton, const char *name)
{
    for (guint i = 0; i < skeleton->joint_count; i++) {
        if (g_str_equal(skeleton->joints[i].name, name))
            return (int)i;
    }
    return -1;
}

void thr_skeleton_to_global(const ThrSkeleton *skeleton, const ThrTransform *local,
                            ThrTransform *global)
{
    for (guint i = 0; i < skeleton->joint_count; i++) {
        int parent = skeleton->joints[i].parent;
        global[i] = parent < 0 ? local[i] : thr_transform_mul(global[parent], local[i]);
    }
}

void thr_skeleton_global_rest(const ThrSkeleton *skeleton, ThrTransform *global)
{
    for (guint i = 0; i < skeleton->joint_count; i++)
        global[i] = skeleton->joints[i].rest;
    thr_skeleton_to_global(skeleton, global, global);
}

void thr_skeleton_scale(ThrSkeleton *skeleton, float factor)
{
    for (guint i = 0; i < skeleton->joint_count; i++) {
        ThrTransform *rest = &skeleton->joints[i].rest;
        rest->translation = glms_vec3_scale(rest->translation, factor);
    }
    for (int side = 0; side < 2; side++) {
        ThrLeg *leg = &skeleton->humanoid.legs[side];
        leg->heel = glms_vec3_scale(leg->heel, factor);
        leg->ball = glms_vec3_scale(leg->ball, factor);
        leg->tip = glms_vec3_scale(leg->tip, factor);
    }
    ThrCreature *creature = &skeleton->creature;
    for (guint i = 0; i < creature->leg_count; i++)
        creature->legs[i].sole = glms_vec3_scale(creature->legs[i].sole, factor);
    creature->placement.translation = glms_vec3_scale(creature->placement.translation, factor);
}

ThrSkeleton thr_skeleton_copy(const ThrSkeleton *skeleton)
{
    ThrSkeleton copy = *skeleton;
    copy.joints = g_memdup2(skeleton->joints, skeleton->joint_count * sizeof(ThrJoint));
    for (guint i = 0; i < copy.joint_count; i++)
        copy.joints[i].name = g_strdup(copy.joints[i].name);
    return copy;
}

gboolean thr_skeleton_is_under(const ThrSkeleton *skeleton, int joint, int ancestor)
{
    while (joint >= 0 && joint != ancestor)
        joint = skeleton->joints[joint].parent;
    return joint >= 0;
}

void thr_skeleton_to_local(const ThrSkeleton *skeleton, const ThrTransform *global,
                           ThrTransform *local)
{
    for (guint i = skeleton->joint_count; i-- > 0;) {
        int parent = skeleton->joints[i].parent;
        local[i] = parent < 0 ? global[i]
                              : thr_transform_mul(thr_transform_invert(global[parent]), global[i]);
        local[i].rotation = glms_quat_normalize(local[i].rotation);
    }
}

void thr_skeleton_set_rest(ThrSkeleton *skeleton, const ThrTransform *global)
{
    g_autofree ThrTransform *local = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_to_local(skeleton, global, local);
    for (guint i = 0; i < skeleton->joint_count; i++)
        skeleton->joints[i].rest = local[i];
}
