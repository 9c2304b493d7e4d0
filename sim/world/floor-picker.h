/* Which floor of a set each part of a shape lies on. */
#pragma once

#include "sim/ground/escalator.h"
#include "sim/world/shape.h"

/* What a thing of the scene says about its floor. */
typedef struct {
    const ThrPoints *points; /* whose heights count before `z`; may be NULL */
    float z;                 /* NAN for the default floor */
    /* Or else: every floor on which a person would meet this escalator. */
    const Escalator *escalator;
} ThrFloorHint;

#define THR_FLOOR_HINT(thing, member) ((ThrFloorHint){&(thing)->member, (thing)->z})
#define THR_FLOOR_NEAR(height) ((ThrFloorHint){.z = (height)})

/* The height that it gives for a point, or NAN. */
float thr_floor_hint_height(ThrFloorHint hint, vec2s point);

typedef struct ThrFloorPicker ThrFloorPicker;

/* It picks among the cells of `map` that have a layer. The terrain and the map must outlive it. */
ThrFloorPicker *thr_floor_picker_new(const ThrTerrain *terrain, FloorMap map, float headroom);
void thr_floor_picker_free(ThrFloorPicker *picker);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrFloorPicker, thr_floor_picker_free)

typedef struct {
    const GArray *picked; /* ThrSpanPlace: under the shape or at its rim */
    const GArray *passed; /* the same, of the other floors there */
} ThrPickedFloors;

/* With a height, the floor nearest to it, and all that is joined to that and is the nearest over
 * its own spot. Without, the best ThrFloorRank that has a fair part of the shape. The result lasts
 * until the next call. */
ThrPickedFloors thr_floor_picker_pick(ThrFloorPicker *picker, const ThrShape *shape,
                                      ThrFloorHint hint);

/* Marks the regions that a place in that shape is meant to lie on, small ones included. */
void thr_floor_picker_mark_regions(ThrFloorPicker *picker, const ThrShape *shape, ThrFloorHint hint,
                                   gboolean *regions);
