/* Building and comparing rotations. Degenerate input gives some rotation, never a NaN. */
#pragma once

#include "motion/rig/transform.h"

#define THR_X_AXIS ((vec3s){{1, 0, 0}})
#define THR_Y_AXIS ((vec3s){{0, 1, 0}})
#define THR_Z_AXIS ((vec3s){{0, 0, 1}})

/* Turns +x onto `x`, and +y as near to `y` as that allows. Neither need be of unit length. */
versors thr_rotation_from_axes(vec3s x, vec3s y);

/* A matrix without its scale, shear or mirroring. */
ThrTransform thr_transform_from_matrix(mat4s matrix);

/* The shortest turn from one direction to another. */
versors thr_rotation_between(vec3s from, vec3s to);

/* The axis times the angle, and back. */
vec3s thr_rotation_to_vector(versors rotation);
versors thr_rotation_from_vector(vec3s vector);

/* The nearest of the six directions along an axis. */
vec3s thr_nearest_axis(vec3s direction);

/* Adds a rotation to a sum that starts as zero, and is their mean once normalised. */
void thr_rotation_accumulate(versors *sum, versors rotation, float weight);

/* The turn that takes `from` to `to`, in the space that both are given in. */
static inline versors thr_rotation_delta(versors from, versors to)
{
    return glms_quat_mul(to, glms_quat_conjugate(from));
}

static inline vec3s thr_unrotate(versors rotation, vec3s vector)
{
    return thr_rotate(glms_quat_conjugate(rotation), vector);
}

/* `vector` without its part along the unit vector `axis`. */
static inline vec3s thr_reject(vec3s vector, vec3s axis)
{
    return glms_vec3_sub(vector, glms_vec3_scale(axis, glms_vec3_dot(vector, axis)));
}

/* From joint `from` to joint `to` of a global pose. */
static inline vec3s thr_span(const ThrTransform *global, int from, int to)
{
    return glms_vec3_sub(global[to].translation, global[from].translation);
}
