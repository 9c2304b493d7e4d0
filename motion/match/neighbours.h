/* Finds the room that each agent has (see room.h) from everybody's tracks. The result for an agent
 * does not depend on which others are asked for, so shards equal the whole. */
#pragma once

#include "motion/cast/cast.h"
#include "motion/match/room.h"
#include "sim/ground/terrain.h"

typedef struct ThrNeighbours ThrNeighbours;

/* `terrain` may be NULL. */
ThrNeighbours *thr_neighbours_new(const ThrScene *scene, const ThrTerrain *terrain, ThrCast *cast);
void thr_neighbours_free(ThrNeighbours *neighbours);

/* Rooms are found for a run of agents at a time, of at most so many keys, which bounds the memory.
 * Each run reads all the tracks again. */
void thr_neighbours_set_max_keys(ThrNeighbours *neighbours, gsize keys);

/* Makes ready the rooms of `count` agents from `first` on, unless they are. */
gboolean thr_neighbours_find(ThrNeighbours *neighbours, ThrTracks *tracks, guint first, guint count,
                             GError **error);

/* Of one of those, until the next search. */
ThrRoomTrack thr_neighbours_room(const ThrNeighbours *neighbours, guint agent);

/* Half the width of an actor, across the shoulders. */
float thr_neighbours_width(const ThrNeighbours *neighbours, const ThrActor *actor);
