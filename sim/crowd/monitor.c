#include "sim/crowd/monitor.h"

#include "kernels/host/mapping.h"
#include "sim/crowd/simulation-private.h"

/* Longer than an agent takes to settle for a spot short of its goal, which is an arrival. */
#define STUCK_SECONDS 8.0f
#define STUCK_METRES 0.5f
#define FETCH_AHEAD 16 /* slots */
#define ROUNDS_PER_PROGRESS_CHECK 12

enum {
    KNOWN_PRESENT = 1,
    KNOWN_ARRIVED = 2,
};

/* Where and when an agent last stood, or was seen to have got on. */
typedef struct {
    vec2s at;
    float time; /* INFINITY once it has been reported as stuck */
} Anchor;

struct ThrMonitor {
    ThrSimulation *simulation;
    guint8 *known; /* by id */
    guint present;
    Anchor *anchors; /* by id */
    int *cue_counts;
    ThrWord *pairs[3]; /* each holds two adjacent columns */
    GArray *notices;
    GError *failure;
};

enum {
    IDS_AND_STATUSES,
    PLACES,
    GAINS, /* ROUTE_APPROACH_GAIN, which is 0 for one who has nowhere to go */
};

G_STATIC_ASSERT(COLUMN_STATUS == COLUMN_ID + 1);

static void add_notice(ThrMonitor *monitor, ThrNoticeKind kind, guint subject)
{
    g_array_append_vals(monitor->notices, &(ThrNotice){kind, subject}, 1);
}

static gboolean read_pair(ThrMonitor *monitor, const ThrCrowd *crowd, int pair, guint column)
{
    gsize stride = crowd->shape.stride;
    return thr_buffer_read(crowd->columns, column * stride * sizeof(ThrWord),
                           (stride + crowd->shape.slots) * sizeof(ThrWord), monitor->pairs[pair],
                           &monitor->failure);
}

/* Returns how many are present. */
static guint find_changes(ThrMonitor *monitor, CrowdShape shape)
{
    const ThrWord *ids = monitor->pairs[IDS_AND_STATUSES];
    const ThrWord *statuses = ids + shape.stride;
    guint8 *known = monitor->known;
    guint present = 0;
    for (guint slot = 0; slot < shape.slots; slot++) {
        if (statuses[slot].whole == 0)
            continue;
        present++;
        guint id = ids[slot].whole;
        guint state = KNOWN_PRESENT | (statuses[slot].whole & STATUS_ARRIVED ? KNOWN_ARRIVED : 0);
        guint news = state & ~known[id];
        if (news == 0)
            continue;
        known[id] |= news;
        if (news & KNOWN_PRESENT) {
            monitor->present++;
            monitor->anchors[id] = (Anchor){VEC2(NAN, NAN), shape.time};
            add_notice(monitor, THR_NOTICE_ENTERED, id);
        }
        if (news & KNOWN_ARRIVED)
            add_notice(monitor, THR_NOTICE_ARRIVED, id);
    }
    return present;
}

static void find_leavers(ThrMonitor *monitor, CrowdShape shape)
{
    const ThrWord *ids = monitor->pairs[IDS_AND_STATUSES];
    guint id_count = monitor->simulation->id_count;
    g_autofree guint8 *stays = g_new0(guint8, id_count);
    for (guint slot = 0; slot < shape.slots; slot++) {
        if (ids[shape.stride + slot].whole != 0)
            stays[ids[slot].whole] = TRUE;
    }
    for (guint id = 0; id < id_count; id++) {
        if (stays[id] || !monitor->known[id])
            continue;
        if (!(monitor->known[id] & KNOWN_ARRIVED))
            add_notice(monitor, THR_NOTICE_ARRIVED, id);
        add_notice(monitor, THR_NOTICE_LEFT, id);
        thr_monitor_note_removal(monitor, id);
    }
}

static void find_stuck(ThrMonitor *monitor, CrowdShape shape)
{
    const ThrWord *ids = monitor->pairs[IDS_AND_STATUSES];
    const ThrWord *places = monitor->pairs[PLACES];
    const ThrWord *gains = monitor->pairs[GAINS];
    for (guint slot = 0; slot < shape.slots; slot++) {
        guint second = shape.stride + slot;
        if (ids[second].whole == 0)
            continue;
        Anchor *anchor = &monitor->anchors[ids[slot].whole];
        vec2s at = VEC2(places[slot].real, places[second].real);
        gboolean stands = gains[slot].real == 0;
        if (stands || !(glms_vec2_distance2(at, anchor->at) < STUCK_METRES * STUCK_METRES)) {
            *anchor = (Anchor){at, shape.time};
        } else if (shape.time - anchor->time > STUCK_SECONDS) {
            anchor->time = INFINITY;
            add_notice(monitor, THR_NOTICE_STUCK, ids[slot].whole);
        }
    }
}

static void find_cues(ThrMonitor *monitor)
{
    guint count = monitor->simulation->scene->cues.count;
    g_autofree Signal *signals = g_new(Signal, count);
    if (count == 0 || !thr_director_read_signals(thr_planner_director(monitor->simulation->planner),
                                                 signals, &monitor->failure))
        return;
    for (guint cue = 0; cue < count; cue++) {
        for (; monitor->cue_counts[cue] < signals[cue].count; monitor->cue_counts[cue]++)
            add_notice(monitor, THR_NOTICE_CUE, cue);
    }
}

static int compare_notices(const void *left, const void *right)
{
    const ThrNotice *a = left;
    const ThrNotice *b = right;
    return a->kind != b->kind ? (int)a->kind - (int)b->kind : (int)a->subject - (int)b->subject;
}

static void look(gpointer data)
{
    ThrMonitor *monitor = data;
    const ThrCrowd *crowd = thr_agent_pool_crowd(monitor->simulation->pool);
    guint first = monitor->notices->len;
    if (monitor->failure || !read_pair(monitor, crowd, IDS_AND_STATUSES, COLUMN_ID))
        return;
    guint present = find_changes(monitor, crowd->shape);
    if (present < monitor->present)
        find_leavers(monitor, crowd->shape);
    if (crowd->shape.round % ROUNDS_PER_PROGRESS_CHECK == 0) {
        if (!read_pair(monitor, crowd, PLACES, COLUMN_X) ||
            !read_pair(monitor, crowd, GAINS, COLUMN_ROUTE + ROUTE_APPROACH_GAIN))
            return;
        find_stuck(monitor, crowd->shape);
    }
    find_cues(monitor);
    /* Slots come in no fixed order. */
    if (monitor->notices->len > first)
        qsort(&g_array_index(monitor->notices, ThrNotice, first), monitor->notices->len - first,
              sizeof(ThrNotice), compare_notices);
}

ThrMonitor *thr_monitor_new(ThrSimulation *simulation)
{
    ThrMonitor *monitor = g_new(ThrMonitor, 1);
    *monitor = (ThrMonitor){.simulation = simulation,
                            .known = g_new0(guint8, simulation->id_count),
                            .anchors = g_new(Anchor, simulation->id_count),
                            .cue_counts = g_new0(int, simulation->scene->cues.count),
                            .notices = g_array_new(FALSE, FALSE, sizeof(ThrNotice))};
    gsize stride = thr_agent_pool_crowd(simulation->pool)->shape.stride;
    for (guint i = 0; i < G_N_ELEMENTS(monitor->pairs); i++)
        monitor->pairs[i] = g_new(ThrWord, 2 * stride);
    simulation->after_round = look;
    simulation->after_round_data = monitor;
    look(monitor);
    return monitor;
}

void thr_monitor_free(ThrMonitor *monitor)
{
    if (!monitor)
        return;
    monitor->simulation->after_round = NULL;
    for (guint i = 0; i < G_N_ELEMENTS(monitor->pairs); i++)
        g_free(monitor->pairs[i]);
    g_free(monitor->known);
    g_free(monitor->anchors);
    g_free(monitor->cue_counts);
    g_array_unref(monitor->notices);
    g_clear_error(&monitor->failure);
    g_free(monitor);
}

/* The device forgets the last arrival at the start of the next round, before it is looked at. */
void thr_monitor_note_goal(ThrMonitor *monitor, guint id)
{
    monitor->known[id] &= ~KNOWN_ARRIVED;
}

void thr_monitor_note_removal(ThrMonitor *monitor, guint id)
{
    monitor->present -= monitor->known[id] != 0;
    monitor->known[id] = 0;
    /* Only the notices of frame 0 can still be here. */
    for (guint i = monitor->simulation->steps == 0 ? monitor->notices->len : 0; i-- > 0;) {
        ThrNotice notice = g_array_index(monitor->notices, ThrNotice, i);
        if (notice.kind != THR_NOTICE_CUE && notice.subject == id)
            g_array_remove_index(monitor->notices, i);
    }
}

/* A CPU's threads would fight over the cache lines of the samples, as the kernel `sample` writes
 * them in no order. One thread that fetches ahead takes a fraction of their time. */
gboolean thr_monitor_read(ThrMonitor *monitor, ThrTrackSample *samples, GError **error)
{
    ThrSimulation *simulation = monitor->simulation;
    if (thr_device_info(simulation->device)->is_gpu)
        return thr_simulation_read(simulation, samples, error);
    const ThrCrowd *crowd = thr_agent_pool_crowd(simulation->pool);
    const ThrWord *columns = thr_buffer_map(crowd->columns, thr_buffer_size(crowd->columns), error);
    if (!columns)
        return FALSE;
    gsize stride = crowd->shape.stride;
    gsize slots = crowd->shape.slots;
    memset(samples, 0, simulation->id_count * sizeof *samples);
    for (gsize slot = 0; slot < slots; slot++) {
        const ThrWord *own = columns + slot;
        if (slot + FETCH_AHEAD < slots && own[COLUMN_STATUS * stride + FETCH_AHEAD].whole != 0)
            __builtin_prefetch(&samples[own[COLUMN_ID * stride + FETCH_AHEAD].whole], 1);
        if (own[COLUMN_STATUS * stride].whole == 0)
            continue;
        samples[own[COLUMN_ID * stride].whole] = (ThrTrackSample){
            .x = own[COLUMN_X * stride].real,
            .y = own[COLUMN_Y * stride].real,
            .z = own[COLUMN_Z * stride].real,
            .heading = own[COLUMN_HEADING * stride].real,
            .action = THR_ACTION_MOVE + (guint32)own[(COLUMN_ROUTE + ROUTE_ACTION) * stride].whole};
    }
    thr_buffer_unmap(crowd->columns, columns);
    return TRUE;
}

gboolean thr_monitor_take(ThrMonitor *monitor, GArray *notices, GError **error)
{
    if (monitor->failure) {
        g_propagate_error(error, g_steal_pointer(&monitor->failure));
        return FALSE;
    }
    g_array_append_vals(notices, monitor->notices->data, monitor->notices->len);
    g_array_set_size(monitor->notices, 0);
    return TRUE;
}
