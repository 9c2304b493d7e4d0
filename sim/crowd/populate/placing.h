/* Where and when each agent enters. */
#pragma once

#include "sim/crowd/decide/itineraries.h"

/* Sets `at` and `start` in the spawns, by id, of those for whom there is room, and takes their
 * spots. The rest are reported. `courses` are the ThrCourse of the groups that are in formation. */
void thr_place_everyone(ThrSpawn *spawns, ThrPlaces *places, ThrSpots *spots,
                        const GPtrArray *courses, ThrReport *report);
