/* A scene's set in layers: geometry (shape.h), topology (roadmap.h) and paths (spline.h). The
 * fourth, perception.h, needs a device. What depends on the size of a body is made when it is first
 * asked for, and belongs to the world; so a world is for one thread at a time. */
#pragma once

#include "sim/ground/terrain.h"
#include "sim/world/roadmap.h"
#include "sim/world/spline.h"

typedef struct ThrWorld ThrWorld;

ThrWorld *thr_world_new(const ThrScene *scene, GError **error);
void thr_world_free(ThrWorld *world);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrWorld, thr_world_free)

/* The scene must outlive its world. */
const ThrScene *thr_world_scene(const ThrWorld *world);
/* NULL without `ground.mesh`. */
const ThrTerrain *thr_world_terrain(const ThrWorld *world);
/* Where anyone could walk, were there no walls or buildings. */
const ThrShape *thr_world_ground(const ThrWorld *world);
/* The edge of the free ground as ThrSegment, with that ground on their left. */
const GArray *thr_world_walls(const ThrWorld *world);
const ThrSpline *thr_world_path(ThrWorld *world, guint path);

const ThrRoadmap *thr_world_roadmap(ThrWorld *world, float radius);
/* Where the centre of such a body can be. */
const ThrShape *thr_world_standing_room(ThrWorld *world, float radius);
/* Moves a point at which the body does not fit to the nearest at which it does, if there is one. */
gboolean thr_world_fit(ThrWorld *world, float radius, vec2s *point);
