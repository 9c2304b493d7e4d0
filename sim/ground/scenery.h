/* A set's file as one mesh in the space of models. */
#pragma once

#include "sim/asset/asset.h"
#include "sim/ground/terrain.h"

/* All of a file's meshes as one, through the matrix `space`. Returns the materials of its parts,
 * one for each. */
ThrMaterial *thr_scenery_flatten(const ThrAsset *asset, mat4s space, ThrMesh *mesh);

/* Sets the terrain's mesh and materials. */
void thr_scenery_gather(const ThrAsset *asset, const ThrScene *scene, ThrTerrain *terrain);
void thr_scenery_clear(ThrTerrain *terrain);
