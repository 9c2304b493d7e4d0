/* The floors that a scene uses: the default ones of its set, and any other that one of its places
 * lies on. A scene without a mesh has one layer, at height 0. For one thread at a time. */
#pragma once

#include "sim/world/floor-picker.h"

/* A point of the plan, on one of the floors over it. */
typedef struct {
    vec2s at;
    int layer;
} ThrLayerPoint;

/* A shape as it lies on the floors. It is not cut to their edges. */
typedef struct {
    ThrShape **layers; /* NULL where none of it is */
    guint count;
    float low, high; /* the levels of those floors; `low` is above `high` if there are none */
} ThrLayeredShape;

void thr_layered_shape_free(ThrLayeredShape *shape);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrLayeredShape, thr_layered_shape_free)

typedef struct {
    const ThrTerrain *terrain; /* NULL without a mesh */
    FloorMap map;              /* with the layers numbered as here */
    guint layer_count;
    gboolean *uses_region; /* for each of the terrain's */
    int *layers;           /* for each of the terrain's: its number here, or NO_LAYER */
    ThrFloorPicker *picker;
} ThrFloorPlan;

/* `terrain` may be NULL, and must outlive the plan. */
ThrFloorPlan *thr_floor_plan_new(const ThrScene *scene, const ThrTerrain *terrain);
void thr_floor_plan_free(ThrFloorPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrFloorPlan, thr_floor_plan_free)

ThrLayeredShape *thr_floor_plan_lay(const ThrFloorPlan *plan, const ThrShape *shape,
                                    ThrFloorHint hint);

/* The level of a point on its layer, or at the edge of it; NAN further off. */
float thr_floor_plan_level(const ThrFloorPlan *plan, ThrLayerPoint point);

/* A point's own height, or else the level of the floor that it is on without one. */
float thr_floor_plan_height(const ThrFloorPlan *plan, vec3s point);

/* The point on the floor that is within FLOOR_GAP of that height. Its layer may be NO_LAYER. */
ThrLayerPoint thr_floor_plan_find(const ThrFloorPlan *plan, vec3s point);

/* The levels of a curve that follows the floor from its first point, for g_free(). `points` are
 * close together, and pass through those of the hint in their order. */
float *thr_floor_plan_drape(const ThrFloorPlan *plan, const vec2s *points, guint count,
                            ThrFloorHint hint);

/* The head of a queue, with the height of its floor or NAN. */
vec3s thr_queue_head(const ThrQueue *queue);
