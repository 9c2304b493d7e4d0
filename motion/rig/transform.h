/* Rigid transforms, and the space of all that is animated. That space is glTF's: metres, y up.
 * A character at rest stands on y = 0 and faces +z, so its left is +x. */
#pragma once

#include "base/maths.h"

typedef struct {
    versors rotation;
    vec3s translation;
} ThrTransform;

#define THR_TRANSFORM_IDENTITY ((ThrTransform){.rotation = {{0, 0, 0, 1}}})

static inline vec3s thr_from_scene(float x, float y, float z)
{
    return (vec3s){{x, z, -y}};
}

/* The turn about +y that makes a character face along a track's heading. */
static inline float thr_yaw_from_heading(float heading)
{
    return heading + THR_TAU / 4;
}

static inline versors thr_yaw_rotation(float yaw)
{
    return (versors){{0, sinf(yaw / 2), 0, cosf(yaw / 2)}};
}

/* `rotation` is of unit length. */
static inline vec3s thr_rotate(versors rotation, vec3s vector)
{
    vec3s axis = {{rotation.x, rotation.y, rotation.z}};
    vec3s twice = glms_vec3_scale(glms_vec3_cross(axis, vector), 2);
    vec3s turn = glms_vec3_add(glms_vec3_scale(twice, rotation.w), glms_vec3_cross(axis, twice));
    return glms_vec3_add(vector, turn);
}

static inline vec3s thr_transform_point(ThrTransform transform, vec3s point)
{
    return glms_vec3_add(transform.translation, thr_rotate(transform.rotation, point));
}

static inline ThrTransform thr_transform_mul(ThrTransform parent, ThrTransform child)
{
    return (ThrTransform){glms_quat_mul(parent.rotation, child.rotation),
                          thr_transform_point(parent, child.translation)};
}

static inline ThrTransform thr_transform_invert(ThrTransform transform)
{
    versors back = glms_quat_conjugate(transform.rotation);
    return (ThrTransform){back, glms_vec3_negate(thr_rotate(back, transform.translation))};
}

/* From `a` at 0 to `b` at 1, the short way round. */
static inline versors thr_rotation_mix(versors a, versors b, float share)
{
    float of_b = glms_quat_dot(a, b) < 0 ? -share : share;
    versors mixed;
    for (int i = 0; i < 4; i++)
        mixed.raw[i] = a.raw[i] * (1 - share) + b.raw[i] * of_b;
    return glms_quat_normalize(mixed);
}

static inline ThrTransform thr_transform_mix(ThrTransform a, ThrTransform b, float share)
{
    return (ThrTransform){thr_rotation_mix(a.rotation, b.rotation, share),
                          glms_vec3_lerp(a.translation, b.translation, share)};
}

static inline mat4s thr_transform_matrix(ThrTransform transform)
{
    mat4s matrix = glms_quat_mat4(transform.rotation);
    matrix.col[3] = glms_vec4(transform.translation, 1);
    return matrix;
}
