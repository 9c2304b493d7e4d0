/* The spots that bodies have taken, and finding more that overlap none of them. */
#pragma once

#include "sim/crowd/populate/patch.h"
#include "sim/world/movers.h"

/* Bodies are in each other's way if they are there at the same time, or one is there always. */
typedef struct {
    float radius;
    float time; /* seconds, or one of these */
} ThrOccupant;

#define THR_ALWAYS (-1.0f)
#define THR_AT_THE_END INFINITY

typedef struct ThrSpots ThrSpots;

/* `count` is about how many will be taken. */
ThrSpots *thr_spots_new(const ThrFloorPlan *floors, guint count, float largest_radius);
void thr_spots_free(ThrSpots *spots);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrSpots, thr_spots_free)

/* From now on no spot is free that a mover is on, or about to be on. Takes `movers`. */
void thr_spots_avoid_movers(ThrSpots *spots, ThrMovers *movers);
/* Whether that is so of a spot. */
gboolean thr_spots_is_run_over(const ThrSpots *spots, ThrOccupant occupant, ThrLayerPoint point);

gboolean thr_spots_is_free(const ThrSpots *spots, ThrOccupant occupant, ThrLayerPoint point);
void thr_spots_take(ThrSpots *spots, ThrOccupant occupant, ThrLayerPoint point);

/* Takes a spot in the patch for each of `keys`, and returns how many fitted: those fill the start
 * of `points`. While there is room, a spot depends only on its key and on those taken near it. */
guint thr_spots_spread(ThrSpots *spots, ThrOccupant occupant, const ThrPatch *patch,
                       const guint32 *keys, guint count, ThrLayerPoint *points);

/* Finds one free spot without taking it. */
gboolean thr_spots_find(const ThrSpots *spots, ThrOccupant occupant, const ThrPatch *patch,
                        guint32 key, ThrLayerPoint *point);

/* Forgets all but those who are there always, which makes later searches quicker. */
void thr_spots_keep_standers(ThrSpots *spots);

/* Takes a spot in the patch next to that of a companion. `point` is kept if there is none. */
void thr_spots_take_beside(ThrSpots *spots, ThrOccupant occupant, const ThrPatch *patch,
                           ThrLayerPoint companion, guint32 key, ThrLayerPoint *point);
