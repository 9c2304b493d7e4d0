/* Which fields a scene needs, by its `planner`, and which of them leads to each stop. */
#pragma once

#include "sim/crowd/plan/eikonal.h"
#include "sim/crowd/populate/population.h"

/* Solves them, and sets `field` in `stops`, a copy of the itineraries'. There may be none. */
ThrEikonal *thr_fields_solve(const ThrPopulation *population, ThrPlannerKind planner, GArray *stops,
                             ThrDevice *device, Raster *raster, GError **error);
