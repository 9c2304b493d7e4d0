/* The decide and plan phases of a crowd, with their tables on a device. */
#pragma once

#include "sim/crowd/decide/director.h"
#include "sim/crowd/movers/avoidance.h"
#include "sim/crowd/plan/floors.h"

#define THR_PLAYER_COUNT 8

typedef struct ThrPlanner ThrPlanner;

/* The population may then be freed, but its world must outlive the planner. */
ThrPlanner *thr_planner_new(const ThrPopulation *population, ThrDevice *device, GError **error);
void thr_planner_free(ThrPlanner *planner);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrPlanner, thr_planner_free)

/* The names of the actions in ROUTE_ACTION, ended by NULL. */
const char *const *thr_planner_actions(const ThrPlanner *planner);

/* These belong to the planner. */
ThrDirector *thr_planner_director(const ThrPlanner *planner);
ThrFloorFollower *thr_planner_floors(const ThrPlanner *planner);

/* The same. NULL for a scene with neither movers nor formations. */
ThrAvoidance *thr_planner_avoidance(const ThrPlanner *planner);

/* Both are queued, once a round and in this order. The first moves agents on to their next stops,
 * counts arrivals and empties the slots of those who leave. The second fills the preferred velocity
 * and the leg of everyone present. */
void thr_planner_decide(ThrPlanner *planner, const ThrCrowd *crowd);
void thr_planner_plan(ThrPlanner *planner, const ThrCrowd *crowd);

/* Formations and movers have the last word: on the preferred velocity, and then on what steering
 * makes of it. Both are queued. */
void thr_planner_amend_plans(ThrPlanner *planner, const ThrCrowd *crowd, const ThrWallGrid *walls);
void thr_planner_amend_steering(ThrPlanner *planner, const ThrCrowd *crowd,
                                const ThrCrowdGrid *grid);

/* The rest is for a population that was made with room, and ids below its capacity. */

/* As thr_avoidance_place_player(). A crowd pays for avoidance only from the first call on. */
void thr_planner_place_player(ThrPlanner *planner, guint player, float time,
                              const ThrPlayerMotion *motion);

/* Fills the entrant for a new agent, who starts at the free spot nearest to its `at`. */
gboolean thr_planner_admit(ThrPlanner *planner, guint id, const ThrNewcomer *newcomer,
                           ThrEntrant *entrant, GError **error);
/* From the next round, an agent who is at `at`, or waits to enter there, takes the shortest way to
 * `goal`, or stands if that is NULL. It gives up what the scene had it do. A goal that it cannot
 * reach is an error, and changes nothing. */
gboolean thr_planner_set_goal(ThrPlanner *planner, guint id, vec3s at, float radius,
                              const ThrTarget *goal, ThrArrival arrival, GError **error);
