/* Keeps people clear of movers and formations: see kernels/crowd/movers/avoid.cl. */
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/crowd/grid.h"
#include "sim/world/wall-grid.h"

typedef struct ThrAvoidance ThrAvoidance;

/* For ids below `id_count`. It has a forecast for each mover, then for each of `players`, and then
 * `more` for others to fill. */
ThrAvoidance *thr_avoidance_new(ThrDevice *device, const ThrWorld *world, guint id_count,
                                guint players, guint more);
void thr_avoidance_free(ThrAvoidance *avoidance);

ThrBuffer *thr_avoidance_forecasts(const ThrAvoidance *avoidance);

/* A mover that the host drives. */
typedef struct {
    vec3s at;
    vec2s velocity;
    float radius;
} ThrPlayerMotion;

/* It is so at `time`, and goes on in a straight line. With a NULL `motion` it is not there. */
void thr_avoidance_place_player(ThrAvoidance *avoidance, guint player, float time,
                                const ThrPlayerMotion *motion);

/* These are queued: after the plan phase, after steering, and when a step has moved the clock. */
void thr_avoidance_foresee(ThrAvoidance *avoidance, const ThrCrowd *crowd,
                           const ThrWallGrid *walls);
void thr_avoidance_make_room(ThrAvoidance *avoidance, const ThrCrowd *crowd,
                             const ThrCrowdGrid *grid);
void thr_avoidance_step(ThrAvoidance *avoidance, const ThrCrowd *crowd, const ThrWallGrid *walls,
                        float step);

/* How many agents a mover has touched so far. These two wait for the device. */
gboolean thr_avoidance_count_touched(const ThrAvoidance *avoidance, guint *count, GError **error);
/* Warns of each mover that has touched anyone, with the first time and place. */
gboolean thr_avoidance_report(const ThrAvoidance *avoidance, ThrReport *report, GError **error);
