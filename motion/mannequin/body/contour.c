#include "motion/mannequin/body/contour.h"

/* The outline is a superellipse: 1 would be an ellipse, and 0 a rectangle. */
#define ROUNDNESS 0.86f

ThrContour thr_contour_mix(ThrContour from, ThrContour to, float share)
{
    return (ThrContour){
        .front_y = glm_lerp(from.front_y, to.front_y, share),
        .side_y = glm_lerp(from.side_y, to.side_y, share),
        .back_y = glm_lerp(from.back_y, to.back_y, share),
        .wide = glm_lerp(from.wide, to.wide, share),
        .front = glm_lerp(from.front, to.front, share),
        .back = glm_lerp(from.back, to.back, share),
    };
}

ThrContour thr_contour_grown(ThrContour contour, float out, float up)
{
    return (ThrContour){.front_y = contour.front_y + up,
                        .side_y = contour.side_y + up,
                        .back_y = contour.back_y + up,
                        .wide = contour.wide + out,
                        .front = contour.front + out,
                        .back = contour.back - out};
}

static float squared_off(float value)
{
    return copysignf(powf(fabsf(value), ROUNDNESS), value);
}

vec3s thr_contour_point(ThrContour contour, float degrees)
{
    float forward = cosf(glm_rad(degrees));
    return (vec3s){{
        contour.wide * squared_off(sinf(glm_rad(degrees))),
        glm_lerp(contour.side_y, forward > 0 ? contour.front_y : contour.back_y, forward * forward),
        glm_lerp(contour.back, contour.front, (1 + squared_off(forward)) / 2),
    }};
}

float thr_contour_angle(ThrContour contour, float x)
{
    return glm_deg(asinf(powf(fminf(x / contour.wide, 1), 1 / ROUNDNESS)));
}
