/* The agents' bodies: contact, integration, and reading back their positions. */
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/crowd/grid.h"
#include "sim/tracks/tracks.h"
#include "sim/world/wall-grid.h"

typedef struct ThrBodies ThrBodies;

typedef struct {
    float step;          /* seconds */
    float top_speed;     /* metres a second */
    float response_gain; /* see ThrSteeringModel */
} ThrStepSettings;

/* For ids below `id_count`. */
ThrBodies *thr_bodies_new(ThrDevice *device, const ThrCrowd *crowd, ThrContact contact,
                          guint id_count);
void thr_bodies_free(ThrBodies *bodies);

/* These are queued. Those who have just entered take the velocity in `column` at once. */
void thr_bodies_launch(ThrBodies *bodies, const ThrCrowd *crowd, guint column);
void thr_bodies_touch(ThrBodies *bodies, const ThrCrowd *crowd, const ThrCrowdGrid *grid);
void thr_bodies_move(ThrBodies *bodies, const ThrCrowd *crowd, const ThrCrowdGrid *grid,
                     const ThrWallGrid *walls, const ThrStepSettings *stepping);

/* Starts to fill a sample for each id, with z at 0. Steps may be queued before that is finished. */
ThrReadback *thr_bodies_start_readback(ThrBodies *bodies, const ThrCrowd *crowd,
                                       ThrTrackSample *samples);
