/* What a scene puts in people's way: its walls, buildings, closed surfaces, escalators and rows of
 * seats. */
#pragma once

#include "sim/seating/seats.h"
#include "sim/world/floor-plan.h"

/* A ThrShape for each layer. */
GPtrArray *thr_solids_lay(const ThrScene *scene, const ThrFloorPlan *plan,
                          const Escalator *escalators, const ThrSeats *seats);
