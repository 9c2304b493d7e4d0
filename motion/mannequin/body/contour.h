/* A cross-section of the trunk or the head: a rounded outline whose height may vary round it. */
#pragma once

#include "base/maths.h"

typedef struct {
    float front_y, side_y, back_y;
    float wide;        /* the greatest x */
    float front, back; /* the z of each */
} ThrContour;

ThrContour thr_contour_mix(ThrContour from, ThrContour to, float share);
/* Further out all round, and higher. */
ThrContour thr_contour_grown(ThrContour contour, float out, float up);

/* Its point `degrees` round from the front towards the left. */
vec3s thr_contour_point(ThrContour contour, float degrees);
/* The angle at which its front comes to that x. */
float thr_contour_angle(ThrContour contour, float x);
