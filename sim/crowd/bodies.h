/* The agents' bodies: how they set off, touch and move, and where they are. */
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/crowd/grid.h"
#include "sim/tracks/tracks.h"
#include "sim/world/perception.h"

typedef struct ThrBodies ThrBodies;

typedef struct {
    float step; /* seconds */
    float top_speed;
    float briskness; /* see ThrModel */
} ThrPace;

/* For ids below `id_count`. */
ThrBodies *thr_bodies_new(ThrDevice *device, ThrContact contact, guint id_count);
void thr_bodies_free(ThrBodies *bodies);

/* These are queued. Those who have just entered take the velocity in `column` at once. */
void thr_bodies_set_off(ThrBodies *bodies, const ThrCrowd *crowd, guint column);
void thr_bodies_touch(ThrBodies *bodies, const ThrCrowd *crowd, const ThrCrowdGrid *grid);
void thr_bodies_move(ThrBodies *bodies, const ThrCrowd *crowd, const ThrCrowdGrid *grid,
                     const ThrPerception *walls, const ThrPace *pace);

/* Starts to fill a sample for each id, with z at 0. Steps may be queued before that is finished. */
ThrReading *thr_bodies_start_reading(ThrBodies *bodies, const ThrCrowd *crowd,
                                     ThrTrackSample *samples);
