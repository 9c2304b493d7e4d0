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
