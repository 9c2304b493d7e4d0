/* The behaviour machine on a device, with the gates, queues, seats and companions that go with it:
 * see kernels/world/behaviour.cl. A scene runs only the kernels that it needs. */
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/crowd/grid.h"
#include "sim/crowd/populate/population.h"

typedef struct ThrDirector ThrDirector;

/* The planner's tables that the behaviour kernel reads and changes. */
typedef struct {
    const ThrBuffer *journeys, *stops, *edges, *routes, *triangles, *nodes;
} ThrDirectedTables;

/* Agents past the scene's own have no script until they are enrolled. */
ThrDirector *thr_director_new(const ThrPopulation *population, ThrDevice *device);
void thr_director_free(ThrDirector *director);

/* These are queued once a round: after the decide phase, after the plan phase, and when nothing
 * else will change the preferred velocities. */
void thr_director_update(ThrDirector *director, const ThrCrowd *crowd, ThrDirectedTables tables);
void thr_director_accompany(ThrDirector *director, const ThrCrowd *crowd);
void thr_director_heed_gates(ThrDirector *director, const ThrCrowd *crowd,
                             const ThrCrowdGrid *grid);
/* Queued after each step, when nothing else will move the bodies. It ends at the crowd's time. */
void thr_director_hold(ThrDirector *director, const ThrCrowd *crowd);

/* From now on the agent has no script and no companions, and no cue or site reaches it.
 * It gives up its seat. */
void thr_director_release(ThrDirector *director, guint id);
/* For one in a row of seats, moves `at` to the free ground by which it would leave. It waits for
 * the device. */
gboolean thr_director_find_way_out(ThrDirector *director, guint id, vec3s *at, GError **error);

/* Gives a new agent of a spare id its script. */
void thr_director_enrol(ThrDirector *director, guint id, const BehaviourState *state);
/* Frees the seat of an agent who is gone. It waits for the device. */
gboolean thr_director_unseat(ThrDirector *director, guint id, GError **error);

/* These take effect in the next round. The index is in the scene's list. */
void thr_director_fire(ThrDirector *director, guint cue);
void thr_director_set_gate(ThrDirector *director, guint gate, gboolean open);

/* What the machine holds, as read back for a journal. */
typedef struct {
    BehaviourState *behaviours; /* by id; NULL where it keeps none */
    Queuer *queuers;            /* likewise */
    Signal *signals;            /* for each cue */
} ThrDirectorState;

/* Waits for the device, unless there is nothing to read. */
gboolean thr_director_read(ThrDirector *director, ThrDirectorState *state, GError **error);
/* Only a signal for each cue, of which there must be some. */
gboolean thr_director_read_signals(ThrDirector *director, Signal *signals, GError **error);
void thr_director_state_clear(ThrDirectorState *state);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrDirectorState, thr_director_state_clear)

/* What a journal needs to know of a row. */
typedef struct {
    int op;
    int cue;     /* that ends it, or -1 */
    char *place; /* or NULL */
} ThrRowLabel;

/* ThrRowLabel for each row. It belongs to the director, and may be given another reference. */
GArray *thr_director_labels(const ThrDirector *director);
/* The index in the scene's events of a site, or -1 for a place. */
int thr_director_event_of(const ThrDirector *director, int site);
