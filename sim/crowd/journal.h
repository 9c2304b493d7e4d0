/* A journal of a simulation: the step that each agent is on, why it waits, and when cues fired. It
 * is kept beside the tracks, in memory only. One thread may record while others read. */
#pragma once

#include "sim/crowd/simulation.h"

typedef enum {
    THR_WAITING_NOT,
    THR_WAITING_FOR_TIME,    /* `until` is when it goes on */
    THR_WAITING_FOR_CUE,     /* `subject` is the cue */
    THR_WAITING_IN_QUEUE,    /* the queue */
    THR_WAITING_FOR_SERVICE, /* the queue, at whose head it is */
    THR_WAITING_AT_GATE,     /* the gate */
    THR_WAITING_FOR_GOOD,    /* it has done its last step, or has fallen */
} ThrWaiting;

typedef struct {
    /* Where the step is written, such as "groups[0].script[2]", "cues[1].do[0]", "groups[0].to" or
     * "events[0]". Empty if there is none. It belongs to the journal. */
    const char *place;
    ThrWaiting waiting;
    int subject; /* an index in the scene's cues, queues or gates, or -1 */
    float until; /* seconds, or INFINITY */
} ThrActivity;

typedef struct ThrJournal ThrJournal;

ThrJournal *thr_journal_new(void);
ThrJournal *thr_journal_ref(ThrJournal *journal);
void thr_journal_unref(ThrJournal *journal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrJournal, thr_journal_unref)

/* Call it at every frame of one simulation, as from ThrShotResources.watch. It waits for the device
 * on some frames, and never in a scene without scripts, cues, gates, events or tagged places. */
gboolean thr_journal_record(ThrJournal *journal, ThrSimulation *simulation, guint frame,
                            GError **error);

/* FALSE if nothing is known of that agent by then. It does not tell whether it has left. */
gboolean thr_journal_activity(ThrJournal *journal, guint id, guint frame, ThrActivity *activity);

/* The seconds at which a cue has fired so far, as floats in order, for g_array_unref(). One that
 * fires for each agent has a time for each round in which it did so for anyone. */
GArray *thr_journal_cue_times(ThrJournal *journal, guint cue);
