/* A scene's targets as bodies of one size, in one region of its roadmap, find them. */
#pragma once

#include "sim/crowd/populate/spots.h"
#include "sim/world/obstruction.h"

/* Where a body has arrived at an area, or at a building: within reach of its walls. */
typedef struct {
    ThrShape *shape;
    ThrFloorHint hint;
    guint first_edge, edge_count; /* its outline, in ThrPlaces.edges */
    GArray *entrances;            /* LayerSegment: the stretches of that on which a body fits */
    const ThrRoadmap *roadmap;
    guint number; /* in ThrPlaces.zones */
} ThrZone;

typedef struct {
    ThrTarget target; /* a point is as it was given */
    float radius;
    int region;

    gboolean reachable;
    const ThrZone *zone; /* NULL for a point */
    ThrLayerPoint point; /* moved to where the body fits; or where a zone is entered */
    int arrival_region;  /* another, if the way there is by escalator */
    ThrPatch *patch;     /* made by thr_places_scatter() */
} ThrPlace;

typedef struct ThrSeatPlan ThrSeatPlan;

typedef struct {
    ThrWorld *world;
    ThrSeatPlan *seat_plan; /* owned; NULL without seating */
    GPtrArray *zones;
    GArray *edges; /* LayerSegment */
    GHashTable *places, *zones_by_target;
} ThrPlaces;

ThrPlaces *thr_places_new(ThrWorld *world);
void thr_places_free(ThrPlaces *places);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrPlaces, thr_places_free)

/* The place for a body that is at `from`, in `region`. It lives as long as `places`. */
ThrPlace *thr_places_find(ThrPlaces *places, const ThrTarget *target, float radius, int region,
                          ThrLayerPoint from);

/* A zone that is no target. Takes `shape`. */
const ThrZone *thr_places_add_zone(ThrPlaces *places, ThrShape *shape, ThrFloorHint hint,
                                   float radius);

/* Why a place cannot be reached from a point. */
ThrBreak thr_places_find_break(ThrPlaces *places, const ThrPlace *place, ThrLayerPoint from);
/* A point by chance in a reachable area, or beside a building. */
ThrLayerPoint thr_places_scatter(ThrPlaces *places, ThrPlace *place, guint32 key);

/* The ground on which `count` can stay at a reachable place: an area itself, or as much as they
 * need round a point or a building, which then reaches `depth` metres from it. */
ThrPatch *thr_places_gathering(ThrPlaces *places, const ThrPlace *place, guint count, float *depth);

/* A point itself, a building's door, or else the middle of the outline's box. */
vec2s thr_target_centre(const ThrScene *scene, const ThrTarget *target);
