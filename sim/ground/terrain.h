/* A modelled set (`ground.mesh`) and the scene's raked stands, as a crowd needs them: all their
 * floors, with their edges and heights. Points are in the scene's space: metres from its origin, z
 * up. A terrain never changes, so threads may share it. */
#pragma once

#include "sim/asset/mesh.h"
#include "sim/ground/floors.h"
#include "sim/scene/scene.h"

/* An edge of a layer: walls, and the seams at which it goes on in another. The rings of one layer
 * do not cross or touch. */
typedef struct {
    ThrPoints points;
    gboolean is_hole; /* in the nearest ring before it that is none */
    guint layer, region;
} ThrTerrainRing;

typedef struct {
    ThrSegment line; /* from west to east */
    guint layers[2]; /* to the south, and to the north */
    guint region;
} ThrSeam;

typedef struct {
    float area;          /* square metres */
    gboolean is_default; /* some of it has the rank THR_FLOOR_DEFAULT */
} ThrTerrainRegion;

typedef struct {
    ThrFloors floors;
    ThrTerrainRegion *regions;
    THR_LIST(ThrTerrainRing) rings; /* not yet cut to `ground.outline`, walls or buildings */
    THR_LIST(ThrSeam) seams;
    vec3s low, high;     /* the bounds of the whole set */
    float walkable_area; /* of the default regions */

    float *stand_bases; /* for each seating that is raked: the height of its first row's floor */

    /* The modelled set, to be shown. These alone are in the space of models: (x, z, -y). */
    ThrMesh mesh;
    THR_LIST(ThrMaterial) materials;
} ThrTerrain;

/* Sets `terrain` to a new reference, or to NULL for a scene with neither. The scene's cache keeps
 * it, so asking again for the same file and settings costs nothing, and repeats its notes. */
gboolean thr_terrain_open(const ThrScene *scene, ThrTerrain **terrain, ThrReport *report,
                          GError **error);
ThrTerrain *thr_terrain_ref(ThrTerrain *terrain);
void thr_terrain_unref(ThrTerrain *terrain);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrTerrain, thr_terrain_unref)

/* In the three below, a NULL terrain is level ground at 0. A height `near` picks the floor within
 * FLOOR_GAP of it, and is itself the result where there is none. NAN picks the default floor, which
 * is carried on past its edges. */

/* The exact height of the surface that a foot would meet, tread by tread. `normal` may be NULL. */
float thr_terrain_height(const ThrTerrain *terrain, vec2s point, float near, vec3s *normal);

/* The level of a walker's root: the surface, with each flight of stairs eased into a ramp. */
float thr_terrain_level(const ThrTerrain *terrain, vec2s point, float near);

/* Where a ray first meets a floor that is no higher than `ceiling`, as for a click in a view. It
 * passes through walls, and through floors as small as a table. */
gboolean thr_terrain_pick(const ThrTerrain *terrain, vec3s from, vec3s direction, float ceiling,
                          vec3s *point);
