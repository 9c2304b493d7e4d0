/* A set's file as one mesh in the space of models. */
#pragma once

#include "sim/asset/asset.h"
#include "sim/ground/terrain.h"

/* Sets the terrain's mesh and materials. */
void thr_scenery_gather(const ThrAsset *asset, const ThrScene *scene, ThrTerrain *terrain);
void thr_scenery_clear(ThrTerrain *terrain);
