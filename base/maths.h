/* Vectors, quaternions and matrices are cglm's by-value structs: vec2s, vec3s, versors, mat4s. */
#pragma once

#include <cglm/struct.h>
#include <math.h>

#define THR_TAU 6.28318530717958647692f

/* The same angle between -pi and pi. */
static inline float thr_wrap_angle(float radians)
{
    return radians - THR_TAU * rintf(radians / THR_TAU);
}
