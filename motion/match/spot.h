/* Places on the ground with a facing, and the easing curves that matching and posing share. */
#pragma once

#include "motion/rig/transform.h"

#include <glib.h>

typedef struct {
    vec3s at;
    float yaw; /* about +y, not wrapped */
} ThrSpot;

/* Turns about +y by the angle of that sine and cosine. */
static inline vec3s thr_turn_by(vec3s vector, float sine, float cosine)
{
    return (vec3s){
        {vector.x * cosine + vector.z * sine, vector.y, vector.z * cosine - vector.x * sine}};
}

static inline vec3s thr_turn(vec3s vector, float yaw)
{
    return thr_turn_by(vector, sinf(yaw), cosf(yaw));
}

/* Transforms `local` out of `frame`. */
static inline ThrSpot thr_spot_world(ThrSpot frame, ThrSpot local)
{
    return (ThrSpot){glms_vec3_add(frame.at, thr_turn(local.at, frame.yaw)), frame.yaw + local.yaw};
}

/* Transforms `spot` into `frame`: x is to the left and z ahead. */
static inline ThrSpot thr_spot_local(ThrSpot frame, ThrSpot spot)
{
    return (ThrSpot){thr_turn(glms_vec3_sub(spot.at, frame.at), -frame.yaw), spot.yaw - frame.yaw};
}

static inline ThrSpot thr_spot_mix(ThrSpot a, ThrSpot b, float share)
{
    return (ThrSpot){glms_vec3_lerp(a.at, b.at, share), a.yaw + (b.yaw - a.yaw) * share};
}

static inline float thr_ground_length(vec3s vector)
{
    return sqrtf(vector.x * vector.x + vector.z * vector.z);
}

/* Binary search: `item` points to the first of `count` sorted by `member`, and is moved to the last
 * whose member is at most `value`. It stays if there is none. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define THR_SEEK(item, count, member, value) \
    for (guint left = (count); left > 1; left -= left / 2) \
    (item) += (item)[left / 2].member <= (value) ? left / 2 : 0
/* NOLINTEND(bugprone-macro-parentheses) */

/* Smoothstep, clamped to [0, 1]. */
static inline float thr_ease(float share)
{
    float held = glm_clamp_zo(share);
    return held * held * (3 - 2 * held);
}

/* A bell curve: 1 at 0.5, and 0 with zero slope at 0 and 1. */
static inline float thr_bump(float share)
{
    float arch = 4 * share * (1 - share);
    return arch * arch;
}
