/* It keeps only changes: each agent's are a list from its latest back. */
#include "sim/crowd/journal.h"

#include "sim/crowd/simulation-private.h"

#define MIN_FRAME_STEP 3           /* from one reading to the next */
#define AGENTS_PER_FRAME_STEP 5000 /* a large crowd is read less often */
#define MAX_CHANGES 8000000U       /* after which no more are kept */
#define NO_CHANGE G_MAXUINT

typedef struct {
    ThrActivity activity;
    guint frame;
    guint earlier; /* or NO_CHANGE */
} Change;

struct ThrJournal {
    GMutex lock;
    GStringChunk *places;
    GArray *changes;
    GArray *latest;       /* guint by id: in `changes` */
    GPtrArray *cue_times; /* GArray of float */
    GArray *cue_counts;   /* int: the firings that have been seen */
    guint full_at;        /* the frame from which nothing is known */
};

ThrJournal *thr_journal_new(void)
{
    ThrJournal *journal = g_atomic_rc_box_new0(ThrJournal);
    g_mutex_init(&journal->lock);
    journal->places = g_string_chunk_new(1024);
    journal->changes = g_array_new(FALSE, FALSE, sizeof(Change));
    journal->latest = g_array_new(FALSE, FALSE, sizeof(guint));
    journal->cue_times = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    journal->cue_counts = g_array_new(FALSE, TRUE, sizeof(int));
    journal->full_at = G_MAXUINT;
    return journal;
}

ThrJournal *thr_journal_ref(ThrJournal *journal)
{
    return g_atomic_rc_box_acquire(journal);
}

static void journal_clear(gpointer data)
{
    ThrJournal *journal = data;
    g_mutex_clear(&journal->lock);
    g_string_chunk_free(journal->places);
    g_array_unref(journal->changes);
    g_array_unref(journal->latest);
    g_ptr_array_unref(journal->cue_times);
    g_array_unref(journal->cue_counts);
}

void thr_journal_unref(ThrJournal *journal)
{
    if (journal)
        g_atomic_rc_box_release_full(journal, journal_clear);
}

/* One reading of the machine. */
typedef struct {
    ThrJournal *journal;
    const ThrScene *scene;
    const ThrDirector *director;
    const ThrDirectorState *state;
    const char **places; /* for each row */
    int round;           /* the next */
} Reading;

/* The shared rows are written nowhere, so the key that led to them stands in. */
static const char *place_of(const Reading *reading, const BehaviourState *own)
{
    int row = own->step.row;
    if (row >= SHARED_ROWS || row == ROW_STAND || row == ROW_RESUME)
        return reading->places[row];
    int event = thr_director_event_of(reading->director, own->site);
    char place[64];
    if (event >= 0)
        g_snprintf(place, sizeof place, "events[%d]", event);
    else
        g_snprintf(place, sizeof place, "groups[%d].%s", own->parameters,
                   reading->scene->groups.items[own->parameters].wander ? "wander" : "interests");
    return g_string_chunk_insert_const(reading->journal->places, place);
}

static ThrActivity activity_of(const Reading *reading, guint id)
{
    const BehaviourState *own = &reading->state->behaviours[id];
    const ThrRowLabel *label =
        &g_array_index(thr_director_labels(reading->director), ThrRowLabel, own->step.row);
    const Queuer *queuer = label->op == OP_QUEUE ? &reading->state->queuers[id] : NULL;
    gboolean stands =
        label->op == OP_PLAY || label->op == OP_FACE || (label->op == OP_SIT && own->posture);
    ThrActivity activity = {.place = place_of(reading, own),
                            .subject = -1,
                            .until = own->step.ends_at < FOR_EVER ? own->step.ends_at : INFINITY};
    if (own->gated[(reading->round + 1) % 2] == reading->round) {
        activity.waiting = THR_WAITING_AT_GATE;
        activity.subject = own->gate;
    } else if (queuer && queuer->queue >= 0 && queuer->state != QUEUER_COMING) {
        activity.waiting = queuer->along == 0 ? THR_WAITING_FOR_SERVICE : THR_WAITING_IN_QUEUE;
        activity.subject = queuer->queue;
    } else if (stands && label->cue >= 0) {
        activity.waiting = THR_WAITING_FOR_CUE;
        activity.subject = label->cue;
    } else if (stands && isfinite(activity.until)) {
        activity.waiting = THR_WAITING_FOR_TIME;
    } else if (stands || label->op == OP_STAND || label->op == OP_FALL) {
        activity.waiting = THR_WAITING_FOR_GOOD;
    }
    return activity;
}

static void note_activity(ThrJournal *journal, guint id, guint frame, ThrActivity activity)
{
    guint *latest = &g_array_index(journal->latest, guint, id);
    if (*latest != NO_CHANGE) {
        const ThrActivity *before = &g_array_index(journal->changes, Change, *latest).activity;
        if (before->place == activity.place && before->waiting == activity.waiting &&
            before->subject == activity.subject && before->until == activity.until)
            return;
    }
    g_array_append_vals(journal->changes, &(Change){activity, frame, *latest}, 1);
    *latest = journal->changes->len - 1;
}

static void note_agents(Reading reading, guint frame)
{
    ThrJournal *journal = reading.journal;
    const GArray *labels = thr_director_labels(reading.director);
    g_autofree const char **places = g_new(const char *, labels->len);
    for (guint i = 0; i < labels->len; i++) {
        const char *place = g_array_index(labels, ThrRowLabel, i).place;
        places[i] = g_string_chunk_insert_const(journal->places, place ? place : "");
    }
    reading.places = places;
    while (journal->latest->len < reading.scene->agent_count)
        g_array_append_vals(journal->latest, &(guint){NO_CHANGE}, 1);
    for (guint id = 0; id < reading.scene->agent_count; id++) {
        if (reading.state->behaviours[id].parameters >= 0)
            note_activity(journal, id, frame, activity_of(&reading, id));
    }
}

static void note_cues(ThrJournal *journal, const Signal *signals, guint count)
{
    g_array_set_size(journal->cue_counts, count);
    while (journal->cue_times->len < count)
        g_ptr_array_add(journal->cue_times, g_array_new(FALSE, FALSE, sizeof(float)));
    for (guint i = 0; i < count; i++) {
        int *seen = &g_array_index(journal->cue_counts, int, i);
        for (*seen = MAX(*seen, signals[i].count - CUE_HISTORY); *seen < signals[i].count; ++*seen)
            g_array_append_vals(journal->cue_times->pdata[i],
                                &signals[i].times[*seen % CUE_HISTORY], 1);
    }
}

gboolean thr_journal_record(ThrJournal *journal, ThrSimulation *simulation, guint frame,
                            GError **error)
{
    const ThrScene *scene = simulation->scene;
    guint step = MIN_FRAME_STEP + scene->agent_count / AGENTS_PER_FRAME_STEP;
    if (frame % step != 0 && frame + 1 != scene->frame_count)
        return TRUE;
    ThrDirector *director = thr_planner_director(simulation->planner);
    g_auto(ThrDirectorState) state = {0};
    if (!thr_director_read(director, &state, error))
        return FALSE;
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&journal->lock);
    if (state.signals)
        note_cues(journal, state.signals, scene->cues.count);
    if (journal->changes->len > MAX_CHANGES)
        journal->full_at = MIN(journal->full_at, frame);
    else if (state.behaviours)
        note_agents((Reading){.journal = journal,
                              .scene = scene,
                              .director = director,
                              .state = &state,
                              .round = (int)thr_agent_pool_crowd(simulation->pool)->shape.round},
                    frame);
    return TRUE;
}

gboolean thr_journal_activity(ThrJournal *journal, guint id, guint frame, ThrActivity *activity)
{
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&journal->lock);
    if (id >= journal->latest->len || frame >= journal->full_at)
        return FALSE;
    for (guint i = g_array_index(journal->latest, guint, id); i != NO_CHANGE;) {
        const Change *change = &g_array_index(journal->changes, Change, i);
        *activity = change->activity;
        if (change->frame <= frame)
            return TRUE;
        i = change->earlier;
    }
    return FALSE;
}

GArray *thr_journal_cue_times(ThrJournal *journal, guint cue)
{
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&journal->lock);
    return cue < journal->cue_times->len ? g_array_copy(journal->cue_times->pdata[cue])
                                         : g_array_new(FALSE, FALSE, sizeof(float));
}
