/* The decide and plan phases of a crowd, with their tables on a device. */
#pragma once

#include "sim/crowd/populate/population.h"

typedef struct ThrPlanner ThrPlanner;

/* It keeps no pointer to the population or its world. */
ThrPlanner *thr_planner_new(const ThrPopulation *population, ThrDevice *device, GError **error);
void thr_planner_free(ThrPlanner *planner);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrPlanner, thr_planner_free)

/* Both are queued, once a round and in this order. The first moves agents on to their next stops,
 * counts arrivals and empties the slots of those who leave. The second fills the preferred velocity
 * and the leg of everyone present. */
void thr_planner_decide(ThrPlanner *planner, const ThrCrowd *crowd);
void thr_planner_plan(ThrPlanner *planner, const ThrCrowd *crowd);
