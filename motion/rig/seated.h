/* Measures of a seated humanoid: whether a pose sits, and where a hand rests on its thigh. */
#pragma once

#include "motion/rig/anatomy.h"

/* Whether a global pose is on a seat: lower than standing, off the floor, and with feet that cannot
 * be what bears it, as they do in a squat: far ahead, or on a rung. The floor is at y = 0. */
gboolean thr_body_sits(const ThrHumanoid *body, const ThrTransform *global);

/* A thigh of a body whose left is +x. */
typedef struct {
    vec3s hip, knee;
    float scale; /* of its girth, against an adult's */
} ThrThigh;

/* A rig's girth is guessed from the length of its legs and the width of its hips. */
float thr_thigh_scale(float leg_length, float hip_width);

ThrThigh thr_body_thigh(const ThrHumanoid *body, const ThrTransform *global, int side);

/* A wrist's place on a thigh, which carries over to another pose or rig. */
typedef struct {
    float share;  /* of the way from hip to knee */
    vec3s offset; /* from there, for an adult: to the left, over the thigh, and along it */
    float weight; /* 1 for a hand that rests on it; 0 if it is elsewhere, or the leg hangs */
} ThrLapHold;

ThrLapHold thr_lap_read(ThrThigh thigh, vec3s wrist);

/* Where the wrist goes, which is never inside the thigh. */
vec3s thr_lap_point(ThrThigh thigh, ThrLapHold hold);
