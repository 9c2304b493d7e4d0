/* Changing a crowd while it runs, as a game does. Each call waits for the device. A simulation may
 * be advanced past its scene's duration for as long as wanted. */
#pragma once

#include "sim/crowd/plan/planner.h"
#include "sim/crowd/simulation.h"

/* Refusals that a caller may want to tell from bad input. */
#define THR_CONTROL_ERROR (thr_control_error_quark())

typedef enum {
    THR_CONTROL_GONE, /* the agent is neither present nor still to enter */
    THR_CONTROL_UNREACHABLE,
} ThrControlRefusal;

GQuark thr_control_error_quark(void);
gboolean thr_control_fail(GError **error, ThrControlRefusal refusal, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* As thr_simulation_new(), with room for `spare` added agents at a time. Their ids follow the
 * scene's, so a read fills scene->agent_count + spare samples. The calls below need one of these.
 */
ThrSimulation *thr_simulation_new_with_room(ThrScene *scene, ThrDevice *device, guint spare,
                                            ThrReport *report, GError **error);

/* For queries. It belongs to the simulation. */
ThrWorld *thr_simulation_world(const ThrSimulation *simulation);

/* FALSE for one of the scene's agents for whom there was no room. */
gboolean thr_simulation_has_placed(const ThrSimulation *simulation, guint id);

/* It enters at the next frame at which its spot is free, and stands until it is given a goal. The
 * id may be that of an added agent who has been removed or has left. */
gboolean thr_simulation_admit(ThrSimulation *simulation, const ThrNewcomer *newcomer, guint *id,
                              GError **error);
/* The same for one of no group, on the lowest floor. */
gboolean thr_simulation_add_agent(ThrSimulation *simulation, vec2s at, float speed, float radius,
                                  guint *id, GError **error);

/* These take any agent who is present or still to enter, the scene's own too. */
gboolean thr_simulation_remove_agent(ThrSimulation *simulation, guint id, GError **error);
/* With a NULL `goal` it stands. One that it cannot reach is an error, and changes nothing. */
gboolean thr_simulation_set_goal(ThrSimulation *simulation, guint id, const ThrTarget *goal,
                                 ThrArrival arrival, GError **error);

/* These take effect in the next round, within 0.1 s. The index is in the scene's list. A gate stays
 * so until its own times or cues change it. */
void thr_simulation_fire_cue(ThrSimulation *simulation, guint cue);
void thr_simulation_set_gate(ThrSimulation *simulation, guint gate, gboolean open);

/* From now on the crowd keeps clear of that player, below THR_PLAYER_COUNT, as it does of a mover.
 * A NULL `motion` takes it away. */
void thr_simulation_place_player(ThrSimulation *simulation, guint player,
                                 const ThrPlayerMotion *motion);
