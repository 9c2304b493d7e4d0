#include "app/editor/timeline/bars.h"

#include "app/editor/live/schedule.h"

/* Of what is known beforehand: its delay, and the steps that give a time. */
static float length_of(const ThrCue *cue)
{
    float length = cue->delay.mean;
    for (guint i = 0; i < cue->steps.count; i++) {
        const ThrStep *step = &cue->steps.items[i];
        length +=
            fmaxf(step->verb == THR_VERB_WAIT ? step->wait.time.mean : step->duration.mean, 0);
    }
    return length;
}

static GArray *cue_bars(ThrLive *live, const ThrScene *scene, guint index)
{
    const ThrCue *cue = &scene->cues.items[index];
    g_autoptr(GArray) times = thr_schedule_cue(live, scene, index);
    GArray *bars = g_array_new(FALSE, FALSE, sizeof(ThrTimeBar));
    for (guint i = 0; i < times->len; i++) {
        float time = g_array_index(times, float, i);
        ThrTimeBar bar = {time, time + length_of(cue),
                          isnan(cue->at) && isnan(cue->every) ? -1 : 0};
        g_array_append_val(bars, bar);
    }
    return bars;
}

static GArray *gate_bars(ThrLive *live, const ThrScene *scene, guint index)
{
    g_autoptr(GArray) openings = thr_schedule_gate(live, scene, index);
    GArray *bars = g_array_new(FALSE, FALSE, sizeof(ThrTimeBar));
    for (guint i = 0; i < openings->len; i++) {
        ThrOpening opening = g_array_index(openings, ThrOpening, i);
        g_array_append_vals(bars, &(ThrTimeBar){opening.from, opening.to, opening.span}, 1);
    }
    return bars;
}

guint thr_time_row_count(const ThrScene *scene)
{
    guint count = scene->cues.count;
    for (guint i = 0; i < scene->gates.count; i++)
        count += thr_gate_is_timed(&scene->gates.items[i]);
    return count;
}

static void row_clear(gpointer row)
{
    g_array_unref(((ThrTimeRow *)row)->bars);
}

GArray *thr_time_rows_new(ThrLive *live, const ThrScene *scene)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(ThrTimeRow));
    g_array_set_clear_func(rows, row_clear);
    for (guint i = 0; i < scene->cues.count; i++) {
        ThrTimeRow row = {
            .index = i, .name = scene->cues.items[i].name, .bars = cue_bars(live, scene, i)};
        g_array_append_val(rows, row);
    }
    for (guint i = 0; i < scene->gates.count; i++) {
        if (!thr_gate_is_timed(&scene->gates.items[i]))
            continue;
        ThrTimeRow row = {.is_gate = TRUE,
                          .index = i,
                          .name = scene->gates.items[i].name,
                          .bars = gate_bars(live, scene, i)};
        g_array_append_val(rows, row);
    }
    return rows;
}

char *thr_time_row_place(const ThrTimeRow *row)
{
    return thr_place_item(row->is_gate ? "gates" : "cues", row->index);
}
