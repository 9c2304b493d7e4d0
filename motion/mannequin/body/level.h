/* A level of the trunk or the head: a rounded outline whose height may vary round it. */
#pragma once

#include "base/maths.h"

typedef struct {
    float front_y, side_y, back_y;
    float wide;        /* the greatest x */
    float front, back; /* the z of each */
} ThrLevel;

ThrLevel thr_level_mix(ThrLevel from, ThrLevel to, float share);
/* Further out all round, and higher. */
ThrLevel thr_level_grown(ThrLevel level, float out, float up);

/* Its point `degrees` round from the front towards the left. */
vec3s thr_level_point(ThrLevel level, float degrees);
/* The angle at which its front comes to that x. */
float thr_level_angle(ThrLevel level, float x);
