/* A modelled set (`ground.mesh`) as a crowd needs it: where it can be walked on, and how high it is
 * there. It has one level over each spot of the plan. Points are in the scene's space: metres from
 * its origin, z up. A terrain never changes, so threads may share it. */
#pragma once

#include "sim/asset/mesh.h"
#include "sim/scene/scene.h"

/* An edge of the walkable ground. Rings do not cross or touch. */
typedef struct {
    ThrPoints points;
    gboolean is_hole; /* in the nearest ring before it that is none */
} ThrTerrainRing;

/* The level of a walker's root: the surface, with each flight of stairs eased into a ramp. It goes
 * on past the walkable ground, so every cell holds a number. */
typedef struct {
    vec2s corner; /* the centre of the first cell */
    float cell;   /* metres */
    guint columns, rows;
    float *levels; /* row by row, to be read bilinearly */
} ThrTerrainGrid;

typedef struct {
    THR_LIST(ThrTerrainRing) rings; /* not yet cut to `ground.outline`, walls or buildings */
    ThrTerrainGrid grid;
    vec3s low, high; /* the bounds of the whole set */
    float walkable_area;
    /* The whole set, to be shown. These alone are in the space of models: (x, z, -y). */
    ThrMesh mesh;
    THR_LIST(ThrMaterial) materials;
} ThrTerrain;

/* Sets `terrain` to a new reference, or to NULL for a scene without a mesh. The scene's cache keeps
 * it, so asking again for the same file and settings costs nothing, and repeats its notes. */
gboolean thr_terrain_open(const ThrScene *scene, ThrTerrain **terrain, ThrReport *report,
                          GError **error);
ThrTerrain *thr_terrain_ref(ThrTerrain *terrain);
void thr_terrain_unref(ThrTerrain *terrain);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrTerrain, thr_terrain_unref)

/* In the three below, a NULL terrain is level ground at 0. */

/* The exact height of the surface that a foot would meet, tread by tread. `normal` may be NULL. */
float thr_terrain_height(const ThrTerrain *terrain, vec2s point, vec3s *normal);

/* The grid's level. `gradient`, which may be NULL, gets its rise for each metre along x and y. */
float thr_terrain_level(const ThrTerrain *terrain, vec2s point, vec2s *gradient);

/* Where a ray first meets the walkable ground, as for a click in a view. */
gboolean thr_terrain_pick(const ThrTerrain *terrain, vec3s from, vec3s direction, vec2s *point);
