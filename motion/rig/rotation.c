#include "motion/rig/rotation.h"

static vec3s any_perpendicular(vec3s unit)
{
    return glms_vec3_normalize(thr_reject(fabsf(unit.y) < 0.9f ? THR_Y_AXIS : THR_Z_AXIS, unit));
}

versors thr_rotation_from_axes(vec3s x, vec3s y)
{
    x = glms_vec3_norm2(x) > 1e-30f ? glms_vec3_normalize(x) : THR_X_AXIS;
    y = thr_reject(glms_vec3_normalize(y), x);
    y = glms_vec3_norm2(y) > 1e-10f ? glms_vec3_normalize(y) : any_perpendicular(x);
    mat3s axes = {.col = {x, y, glms_vec3_cross(x, y)}};
    return glms_quat_normalize(glms_mat3_quat(axes));
}

ThrTransform thr_transform_from_matrix(mat4s matrix)
{
    return (ThrTransform){
        thr_rotation_from_axes(glms_vec3(matrix.col[0]), glms_vec3(matrix.col[1])),
        glms_vec3(matrix.col[3])};
}

versors thr_rotation_between(vec3s from, vec3s to)
{
    from = glms_vec3_normalize(from);
    to = glms_vec3_normalize(to);
    float w = 1 + glms_vec3_dot(from, to);
    vec3s axis = w > 1e-6f ? glms_vec3_cross(from, to) : any_perpendicular(from);
    return glms_quat_normalize((versors){{axis.x, axis.y, axis.z, w}});
}

vec3s thr_rotation_to_vector(versors rotation)
{
    vec3s axis = {{rotation.x, rotation.y, rotation.z}};
    float sine = glms_vec3_norm(axis);
    float factor = sine > 1e-6f ? 2 * atan2f(sine, fabsf(rotation.w)) / sine : 2;
    return glms_vec3_scale(axis, copysignf(factor, rotation.w));
}

versors thr_rotation_from_vector(vec3s vector)
{
    float angle = glms_vec3_norm(vector);
    vec3s axis = glms_vec3_scale(vector, angle > 1e-6f ? sinf(angle / 2) / angle : 0.5f);
    return (versors){{axis.x, axis.y, axis.z, cosf(angle / 2)}};
}

vec3s thr_nearest_axis(vec3s direction)
{
    int longest = 1;
    for (int i = 0; i < 3; i++) {
        if (fabsf(direction.raw[i]) > fabsf(direction.raw[longest]))
            longest = i;
    }
    vec3s axis = {0};
    axis.raw[longest] = direction.raw[longest] < 0 ? -1 : 1;
    return axis;
}

void thr_rotation_accumulate(versors *sum, versors rotation, float weight)
{
    if (glms_quat_dot(*sum, rotation) < 0)
        weight = -weight;
    for (int i = 0; i < 4; i++)
        sum->raw[i] += rotation.raw[i] * weight;
}
