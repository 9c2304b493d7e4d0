#include "motion/mannequin/body/contour.h"

/* The outline is a superellipse: 1 would be an ellipse, and 0 a rectangle. */
#define ROUNDNESS 0.86f

ThrContour thr_contour_mix(ThrContour from, ThrContour to, float share)
{
    return (ThrContour){
        glm_lerp(from.front_y, to.front_y, share), glm_lerp(from.side_y, to.side_y, share),
        glm_lerp(from.back_y, to.back_y, share),   glm_lerp(from.wide, to.wide, share),
        glm_lerp(from.front, to.front, share),     glm_lerp(from.back, to.back, share),
    };
}

ThrContour thr_contour_grown(ThrContour contour, float out, float up)
{
    return (ThrContour){contour.front_y + up, contour.side_y + up, contour.back_y + up,
                        contour.wide + out,   contour.front + out, contour.back - out};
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
