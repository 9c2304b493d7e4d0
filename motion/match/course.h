/* A course: the smooth way of an agent's root, as a cubic B-spline close to its track. Its times
 * are seconds from the track's first frame. It carries straight on past both ends of the track,
 * so that an agent that enters at speed is already in its stride. */
#pragma once

#include "motion/match/spot.h"
#include "sim/ground/terrain.h"
#include "sim/tracks/tracks.h"

#define THR_COURSE_RATE 12.0f  /* keys a second */
#define THR_COURSE_MARGIN 2.5f /* seconds before and after the track */

typedef struct {
    vec4s *keys; /* x, y, z and yaw */
    guint count;
    float seconds; /* the length of the track */
} ThrCourse;

/* `track` has at least one sample. Its heights count only if `terrain` is NULL. */
void thr_course_init(ThrCourse *course, const ThrTrack *track, double fps,
                     const ThrTerrain *terrain);
void thr_course_clear(ThrCourse *course);

static inline ThrSpot thr_course_at(const ThrCourse *course, float time)
{
    float place = glm_clamp((time + THR_COURSE_MARGIN) * THR_COURSE_RATE, 1, course->count - 3);
    guint index = (guint)place;
    float t = place - index;
    float s = 1 - t;
    const vec4s *keys = course->keys + index;
    /* Differences from one key keep their precision far from the origin. */
    vec4s sum = glms_vec4_scale(glms_vec4_sub(keys[-1], keys[0]), s * s * s / 6);
    sum = glms_vec4_muladds(glms_vec4_sub(keys[1], keys[0]), (4 + s * s * (3 * s - 6)) / 6, sum);
    sum = glms_vec4_muladds(glms_vec4_sub(keys[2], keys[0]), t * t * t / 6, sum);
    sum = glms_vec4_add(sum, keys[0]);
    return (ThrSpot){{{sum.x, sum.y, sum.z}}, sum.w};
}

/* The move from one time to another, as seen from half-way. */
ThrSpot thr_course_move(const ThrCourse *course, float from, float to);
