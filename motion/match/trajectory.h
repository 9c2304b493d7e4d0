/* The root trajectory: a cubic B-spline that smooths an agent's track. Times are seconds from the
 * track's first frame. It is extrapolated past both ends, so that an agent that enters at speed is
 * already in its stride. */
#pragma once

#include "motion/match/floors.h"
#include "sim/tracks/tracks.h"

#define THR_TRAJECTORY_RATE 12.0f  /* keys a second */
#define THR_TRAJECTORY_MARGIN 2.5f /* seconds before and after the track */

typedef struct {
    vec4s *keys; /* x, y, z and yaw */
    guint count;
    float seconds; /* the length of the track */
} ThrTrajectory;

/* `track` has at least one sample. Its heights only choose among the floors, if there are any.
 * `strafe_speed` is that of the agent's own sideways walk, or 0. */
void thr_trajectory_init(ThrTrajectory *trajectory, const ThrTrack *track, double fps,
                         const ThrWalkable *walkable, float strafe_speed);
void thr_trajectory_clear(ThrTrajectory *trajectory);

static inline ThrSpot thr_trajectory_at(const ThrTrajectory *trajectory, float time)
{
    float place =
        glm_clamp((time + THR_TRAJECTORY_MARGIN) * THR_TRAJECTORY_RATE, 1, trajectory->count - 3);
    guint index = (guint)place;
    float t = place - index;
    float s = 1 - t;
    const vec4s *keys = trajectory->keys + index;
    /* Differences from one key keep their precision far from the origin. */
    vec4s sum = glms_vec4_scale(glms_vec4_sub(keys[-1], keys[0]), s * s * s / 6);
    sum = glms_vec4_muladds(glms_vec4_sub(keys[1], keys[0]), (4 + s * s * (3 * s - 6)) / 6, sum);
    sum = glms_vec4_muladds(glms_vec4_sub(keys[2], keys[0]), t * t * t / 6, sum);
    sum = glms_vec4_add(sum, keys[0]);
    return (ThrSpot){{{sum.x, sum.y, sum.z}}, sum.w};
}

/* The root's motion between two times, in its local frame half-way between them. */
ThrSpot thr_trajectory_move(const ThrTrajectory *trajectory, float from, float to);
