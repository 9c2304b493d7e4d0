/* A scene's set: its floors (floor-plan.h), geometry (shape.h), topology (roadmap.h) and paths
 * (spline.h). What depends on the size of a body is made when it is first
 * asked for, and belongs to the world; so a world is for one thread at a time. */
#pragma once

#include "sim/seating/seats.h"
#include "sim/world/roadmap.h"
#include "sim/world/spline.h"

typedef struct ThrWorld ThrWorld;

ThrWorld *thr_world_new(const ThrScene *scene, GError **error);
void thr_world_free(ThrWorld *world);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrWorld, thr_world_free)

/* The scene must outlive its world. */
const ThrScene *thr_world_scene(const ThrWorld *world);
/* NULL without `ground.mesh` or a raked stand. */
const ThrTerrain *thr_world_terrain(const ThrWorld *world);
const ThrFloorPlan *thr_world_floors(const ThrWorld *world);
/* One for each of the scene's. */
const Escalator *thr_world_escalators(const ThrWorld *world);
/* Their entries are for thr_seat_entries_make() to set. */
ThrSeats *thr_world_seats(ThrWorld *world);
/* Whether one person can be above another. */
gboolean thr_world_is_stacked(const ThrWorld *world);

/* The plan of all that anyone could walk on, were there no walls or buildings. */
const ThrShape *thr_world_ground(const ThrWorld *world);
/* The edge of a layer's free ground as ThrSegment, with that ground on their left. */
const GArray *thr_world_walls(const ThrWorld *world, guint layer);
/* The box round all of them. */
ThrSegment thr_world_bounds(const ThrWorld *world);

const ThrSpline *thr_world_path(ThrWorld *world, guint path);
/* The level of each of its points. */
const float *thr_world_path_levels(ThrWorld *world, guint path);
/* One of its points on its floor; its layer is NO_LAYER where there is none. */
ThrLayerPoint thr_world_path_point(ThrWorld *world, guint path, guint index);
const ThrRoadmap *thr_world_roadmap(ThrWorld *world, float radius);
/* Where on a layer the centre of such a body can be. */
const ThrShape *thr_world_standing_room(ThrWorld *world, float radius, guint layer);

/* The nearest point to `wanted`, whose z may be NAN, at which the body fits, if there is one. */
gboolean thr_world_fit(ThrWorld *world, float radius, vec3s wanted, ThrLayerPoint *point);
/* Whether a point is within `distance` of `wanted`, and on the floor at its z if it has one. */
gboolean thr_world_is_near(const ThrWorld *world, ThrLayerPoint point, vec3s wanted,
                           float distance);
/* A point with its level as z. */
vec3s thr_world_point(const ThrWorld *world, ThrLayerPoint point);

/* An area of the scene on its floors. */
ThrLayeredShape *thr_world_area(const ThrWorld *world, const ThrArea *area);
