/* Which floor of a modelled set a thing is on.
 *
 * A `level` is a height in the scene's space. A `floor` is what a scene writes as a z: a height
 * near that floor, or NAN for the default one. A `spot` is a point with its level as z. Every
 * `terrain` may be NULL, which is level ground at 0. */
#pragma once

#include "sim/ground/terrain.h"

/* Metres within which two levels at one point are the same floor. */
#define THR_SAME_FLOOR 0.3f

float thr_floor_of_spot(const ThrTerrain *terrain, vec3s spot);
/* The floor nearest to the heights that an item gives. */
float thr_floor_of_item(const ThrTerrain *terrain, ThrPoints points, float z);
gboolean thr_floor_exists(const ThrTerrain *terrain, vec3s spot);
/* Whether another floor, no higher than `cut`, lies over a spot. */
gboolean thr_floor_is_covered(const ThrTerrain *terrain, vec3s spot, float cut);

/* These two give a level for each point, for g_free(), or NULL without a terrain. */
/* A point's own height counts before `floor`. */
float *thr_floor_levels(const ThrTerrain *terrain, ThrPoints points, float floor);
/* A path's curve follows the surface, as those who walk it do. */
float *thr_floor_drape(const ThrTerrain *terrain, ThrPoints curve, const ThrPath *path);
