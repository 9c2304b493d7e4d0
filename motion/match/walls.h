/* What stands tall enough to be in the way of an arm: walls, buildings and the steep faces of a
 * modelled set. It never changes, so threads may share it. */
#pragma once

#include "motion/match/room.h"
#include "sim/ground/terrain.h"

typedef struct ThrWallIndex ThrWallIndex;

/* `terrain` may be NULL. Walls are found up to `reach` metres away. */
ThrWallIndex *thr_wall_index_new(const ThrScene *scene, const ThrTerrain *terrain, float reach);
void thr_wall_index_free(ThrWallIndex *index);

/* Adds the walls round a body of that half width, which is on the floor at a point of the scene.
 * Returns whether there were any. */
gboolean thr_wall_index_add_edges(const ThrWallIndex *index, vec3s point, float width,
                                  ThrRoomEdges *edges);
