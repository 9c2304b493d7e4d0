#include "app/editor/live/schedule.h"

/* Of one cue or span: more than a timeline has pixels for. */
#define MAX_REPEATS 4000

GArray *thr_schedule_cue(ThrLive *live, const ThrScene *scene, guint cue)
{
    const ThrCue *it = &scene->cues.items[cue];
    const ThrResult *result = thr_live_result(live);
    if (isnan(it->at) && isnan(it->every) && result->journal && cue < result->scene->cues.count &&
        g_str_equal(result->scene->cues.items[cue].name, it->name))
        return thr_journal_cue_times(result->journal, cue);
    GArray *times = g_array_new(FALSE, FALSE, sizeof(float));
    float first = isnan(it->at) ? it->every : it->at;
    for (float time = first; time <= scene->duration && times->len < MAX_REPEATS;) {
        g_array_append_val(times, time);
        time = first + (float)times->len * it->every;
    }
    return times;
}

gboolean thr_gate_is_timed(const ThrGate *gate)
{
    return gate->open.count > 0 || gate->opens.name || gate->closes.name;
}

/* A span may run on into the next period, so the lap before the first counts too. */
static GArray *repeat_spans(const ThrGate *gate, float duration)
{
    GArray *openings = g_array_new(FALSE, FALSE, sizeof(ThrOpening));
    int laps = gate->period > 0 ? (int)fminf(duration / gate->period, MAX_REPEATS) : 0;
    for (int lap = gate->period > 0 ? -1 : 0; lap <= laps; lap++) {
        for (guint i = 0; i < gate->open.count; i++) {
            ThrTimeSpan span = gate->open.items[i];
            float shift = (float)lap * gate->period;
            ThrOpening opening = {MAX(span.from + shift, 0), span.to + shift, (int)i};
            if (opening.to > opening.from && opening.from <= duration)
                g_array_append_val(openings, opening);
        }
    }
    return openings;
}

typedef struct {
    float time;
    int spans; /* 1 where one begins, and -1 where one ends */
    gboolean opens, closes;
} Change;

static int compare_changes(gconstpointer one, gconstpointer other)
{
    const Change *a = one;
    const Change *b = other;
    return a->time != b->time ? (a->time > b->time) - (a->time < b->time) : b->spans - a->spans;
}

static void add_firings(GArray *changes, GArray *times, Change change)
{
    for (guint i = 0; i < times->len; i++) {
        change.time = g_array_index(times, float, i);
        g_array_append_val(changes, change);
    }
    g_array_unref(times);
}

/* As in the simulation, the latest change decides, and a cue that both opens and closes toggles. */
static GArray *follow_changes(GArray *changes, gboolean open, float duration)
{
    GArray *openings = g_array_new(FALSE, FALSE, sizeof(ThrOpening));
    g_array_sort(changes, compare_changes);
    float since = 0;
    int spans = 0;
    for (guint i = 0; i < changes->len; i++) {
        const Change *change = &g_array_index(changes, Change, i);
        gboolean was_open = open;
        if (change->spans == 0)
            open = change->opens && change->closes ? !open : change->opens;
        else if (spans == 0 || spans + change->spans == 0)
            open = change->spans > 0;
        spans += change->spans;
        if (was_open && !open)
            g_array_append_vals(openings, &(ThrOpening){since, change->time, -1}, 1);
        since = was_open ? since : change->time;
    }
    if (open)
        g_array_append_vals(openings, &(ThrOpening){since, duration + 1, -1}, 1);
    return openings;
}

GArray *thr_schedule_gate(ThrLive *live, const ThrScene *scene, guint gate)
{
    const ThrGate *it = &scene->gates.items[gate];
    g_autoptr(GArray) spans = repeat_spans(it, scene->duration);
    if (it->open.count > 0 && !it->opens.name && !it->closes.name)
        return g_steal_pointer(&spans);
    g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(Change));
    for (guint i = 0; i < spans->len; i++) {
        ThrOpening span = g_array_index(spans, ThrOpening, i);
        Change ends[] = {{.time = span.from, .spans = 1}, {.time = span.to, .spans = -1}};
        g_array_append_vals(changes, ends, G_N_ELEMENTS(ends));
    }
    gboolean toggles = it->opens.index == it->closes.index;
    if (it->opens.name)
        add_firings(changes, thr_schedule_cue(live, scene, it->opens.index),
                    (Change){.opens = TRUE, .closes = toggles});
    if (it->closes.name && !toggles)
        add_firings(changes, thr_schedule_cue(live, scene, it->closes.index),
                    (Change){.closes = TRUE});
    return follow_changes(changes, it->open.count == 0 && !it->opens.name, scene->duration);
}

gboolean thr_schedule_gate_is_open(ThrLive *live, const ThrScene *scene, guint gate, float time)
{
    g_autoptr(GArray) openings = thr_schedule_gate(live, scene, gate);
    for (guint i = 0; i < openings->len; i++) {
        ThrOpening opening = g_array_index(openings, ThrOpening, i);
        if (opening.from <= time && time < opening.to)
            return TRUE;
    }
    return FALSE;
}
