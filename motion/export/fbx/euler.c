#include "motion/export/fbx/euler.h"

/* The sine of the middle angle up to which an order is good enough: 50 degrees. */
#define SAFE_SINE 0.766f

/* The axes of each order, and 1 where they run cyclically or else -1. */
static const struct {
    int first, middle, last;
    float sign;
} orders[] = {
    [THR_EULER_XYZ] = {0, 1, 2, 1}, [THR_EULER_XZY] = {0, 2, 1, -1},
    [THR_EULER_YZX] = {1, 2, 0, 1}, [THR_EULER_YXZ] = {1, 0, 2, -1},
    [THR_EULER_ZXY] = {2, 0, 1, 1}, [THR_EULER_ZYX] = {2, 1, 0, -1},
};

ThrEulerOrder thr_euler_order(const ThrAgentMotion *motion, guint node)
{
    float sines[THR_EULER_ORDER_COUNT] = {0};
    for (guint frame = 0; frame < motion->frame_count; frame++) {
        mat3s matrix = glms_quat_mat3(thr_motion_at(motion, frame, node).rotation);
        for (int i = 0; i < THR_EULER_ORDER_COUNT; i++)
            sines[i] = MAX(sines[i], fabsf(matrix.raw[orders[i].first][orders[i].last]));
    }
    ThrEulerOrder best = THR_EULER_XYZ;
    for (ThrEulerOrder order = 0; order < THR_EULER_ORDER_COUNT; order++) {
        if (sines[best] > SAFE_SINE && sines[order] < sines[best])
            best = order;
    }
    return best;
}

static vec3s unwrap(vec3s angles, vec3s near)
{
    for (int axis = 0; axis < 3; axis++)
        angles.raw[axis] += 360 * rintf((near.raw[axis] - angles.raw[axis]) / 360);
    return angles;
}

vec3s thr_euler_angles(versors rotation, ThrEulerOrder order, vec3s near)
{
    int i = orders[order].first;
    int j = orders[order].middle;
    int k = orders[order].last;
    float sign = orders[order].sign;
    mat3s matrix = glms_quat_mat3(glms_quat_normalize(rotation));
    const vec3s *axes = matrix.col;

    /* The last angle comes from what is left once the first is undone. So whatever the first
     * turns out to be near gimbal lock, the three together are right. */
    float sine = sign * axes[j].raw[k];
    float cosine = axes[k].raw[k];
    if (sine == 0 && cosine == 0)
        cosine = 1;
    vec3s middle =
        glms_vec3_sub(glms_vec3_scale(axes[j], cosine), glms_vec3_scale(axes[k], sign * sine));
    float level = sqrtf(axes[i].raw[i] * axes[i].raw[i] + axes[i].raw[j] * axes[i].raw[j]);
    vec3s angles;
    angles.raw[i] = glm_deg(atan2f(sine, cosine));
    angles.raw[j] = glm_deg(atan2f(-sign * axes[i].raw[k], level));
    angles.raw[k] = glm_deg(atan2f(-sign * middle.raw[i], middle.raw[j]));

    vec3s other = glms_vec3_adds(angles, 180);
    other.raw[j] = 180 - angles.raw[j];
    angles = unwrap(angles, near);
    other = unwrap(other, near);
    return glms_vec3_distance2(other, near) < glms_vec3_distance2(angles, near) ? other : angles;
}
