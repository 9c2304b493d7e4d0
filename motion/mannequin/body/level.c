#include "motion/mannequin/body/level.h"

/* The outline is a superellipse: 1 would be an ellipse, and 0 a rectangle. */
#define ROUNDNESS 0.86f

ThrLevel thr_level_mix(ThrLevel from, ThrLevel to, float share)
{
    return (ThrLevel){
        glm_lerp(from.front_y, to.front_y, share), glm_lerp(from.side_y, to.side_y, share),
        glm_lerp(from.back_y, to.back_y, share),   glm_lerp(from.wide, to.wide, share),
        glm_lerp(from.front, to.front, share),     glm_lerp(from.back, to.back, share),
    };
}

ThrLevel thr_level_grown(ThrLevel level, float out, float up)
{
    return (ThrLevel){level.front_y + up, level.side_y + up, level.back_y + up,
                      level.wide + out,   level.front + out, level.back - out};
}

static float squared_off(float value)
{
    return copysignf(powf(fabsf(value), ROUNDNESS), value);
}

vec3s thr_level_point(ThrLevel level, float degrees)
{
    float forward = cosf(glm_rad(degrees));
    return (vec3s){{
        level.wide * squared_off(sinf(glm_rad(degrees))),
        glm_lerp(level.side_y, forward > 0 ? level.front_y : level.back_y, forward * forward),
        glm_lerp(level.back, level.front, (1 + squared_off(forward)) / 2),
    }};
}

float thr_level_angle(ThrLevel level, float x)
{
    return glm_deg(asinf(powf(fminf(x / level.wide, 1), 1 / ROUNDNESS)));
}
