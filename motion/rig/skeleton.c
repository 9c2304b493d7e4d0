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

void thr_skeleton_place(const ThrSkeleton *skeleton, const ThrTransform *local,
                        ThrTransform *placed)
{
    for (guint i = 0; i < skeleton->joint_count; i++) {
        int parent = skeleton->joints[i].parent;
        placed[i] = parent < 0 ? local[i] : thr_transform_mul(placed[parent], local[i]);
    }
}

void thr_skeleton_place_rest(const ThrSkeleton *skeleton, ThrTransform *placed)
{
    for (guint i = 0; i < skeleton->joint_count; i++)
        placed[i] = skeleton->joints[i].rest;
    thr_skeleton_place(skeleton, placed, placed);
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
}
