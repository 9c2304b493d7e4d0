/* Changing a crowd while it runs, as a game does. Each call waits for the device. A simulation may
 * be advanced past its scene's duration for as long as wanted. */
#pragma once

#include "sim/crowd/simulation.h"

/* As thr_simulation_new(), with room for `spare` added agents at a time. Their ids follow the
 * scene's, so a read fills scene->agent_count + spare samples. The calls below need one of these.
 */
ThrSimulation *thr_simulation_new_with_room(ThrScene *scene, ThrDevice *device, guint spare,
                                            ThrReport *report, GError **error);

/* It enters at the next frame at which its spot is free, and stands until it is given a goal. The
 * id may be that of an added agent who has been removed or has left. */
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
