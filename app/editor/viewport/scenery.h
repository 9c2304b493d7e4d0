/* The viewport's static geometry: the set without its hidden items, the terrain and the floor plan.
 * It is rebuilt in the background when the project changes. */
#pragma once

#include "app/editor/model/project.h"
#include "app/render/draw-list.h"
#include "motion/rig/model.h"
#include "sim/seating/seats.h"

typedef struct ThrScenery ThrScenery;

/* `changed` is called when any of them has been rebuilt. */
ThrScenery *thr_scenery_new(ThrProject *project, void (*changed)(gpointer data), gpointer data);
void thr_scenery_free(ThrScenery *scenery);

/* NULL until the first has been built. */
const ThrModel *thr_scenery_set(const ThrScenery *scenery);
const ThrTerrain *thr_scenery_terrain(const ThrScenery *scenery);
const ThrSeats *thr_scenery_seats(const ThrScenery *scenery);
void thr_scenery_sketch_backdrop(const ThrScenery *scenery, ThrDrawList *draw_list);
