/* Diagnostics of a simulation: the time of each phase, and its clusters. */
#pragma once

#include "sim/crowd/simulation.h"

typedef enum {
    THR_PHASE_DECIDE,
    THR_PHASE_SORT,
    THR_PHASE_PLAN,
    THR_PHASE_PERCEIVE,
    THR_PHASE_ADVISE, /* clusters, congestion, look-ahead and sidestep */
    THR_PHASE_STEER,
    THR_PHASE_TOUCH,
    THR_PHASE_MOVE,
    THR_PHASE_READ,
    THR_PHASE_COUNT,
} ThrPhase;

/* One lower-case word that is never translated, fit for a key in JSON. */
const char *thr_phase_name(ThrPhase phase);

/* From now on the simulation waits for the device after each phase, and times it. That makes the
 * whole somewhat slower and changes no result. */
void thr_simulation_start_profile(ThrSimulation *simulation);
double thr_simulation_phase_seconds(const ThrSimulation *simulation, ThrPhase phase);

/* Waits for the current frame, and fills in for each id the lowest id of its cluster. That is
 * G_MAXUINT32 for one who is alone or absent, and for all unless `simulation.clusters` is on.
 * Clusters are found anew once a second. */
gboolean thr_simulation_read_clusters(ThrSimulation *simulation, guint32 *leaders, GError **error);
