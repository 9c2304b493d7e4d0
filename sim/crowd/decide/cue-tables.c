#include "sim/crowd/decide/cue-tables.h"

#include "base/random.h"

#define MAX_CENSUS_SIDE 256 /* cells */

static Signal signal_of(const ThrCue *cue)
{
    float every = isnan(cue->every) ? FOR_EVER : cue->every;
    return (Signal){.at = isnan(cue->at) ? every : cue->at, .every = every};
}

static Outline outline_of(ThrPlaces *places, ThrReference reference)
{
    const ThrScene *scene = thr_world_scene(places->world);
    if (reference.index < 0 || scene->groups.count == 0)
        return (Outline){0};
    const ThrArea *area = &scene->areas.items[reference.index];
    const ThrZone *zone =
        thr_places_add_zone(places, thr_shape_from_outline(&area->outline),
                            THR_FLOOR_HINT(area, outline), scene->groups.items[0].radius);
    /* One that lies on no floor is left with an empty box, which holds nobody. */
    Outline outline = {THR_NO_BOX, (int)zone->first_edge, MAX((int)zone->edge_count, 1)};
    for (guint i = 0; i < zone->edge_count; i++)
        thr_box_widen(&outline.box,
                      g_array_index(places->edges, LayerSegment, zone->first_edge + i).line.from);
    return outline;
}

static Listener listener_of(ThrItineraries *itineraries, guint index)
{
    const ThrScene *scene = thr_world_scene(itineraries->places->world);
    ThrProgram *program = itineraries->program;
    const ThrCue *cue = &scene->cues.items[index];
    gboolean ripples = !isnan(cue->ripple.from.x);
    gboolean runs_round = ripples && !isnan(cue->ripple.around.x);
    Listener listener = {
        .area = outline_of(itineraries->places, cue->area),
        .enter = outline_of(itineraries->places, cue->enter),
        .near = thr_program_subject(program, scene, &cue->near),
        .ripple_from = ripples ? glms_vec2(cue->ripple.from) : VEC2(0, 0),
        .ripple_around = runs_round ? glms_vec2(cue->ripple.around) : VEC2(0, 0),
        .ripple_speed = ripples ? cue->ripple.speed : 0,
        .runs_round = runs_round,
        .within = cue->within,
        .chance = cue->chance,
        .delay = {cue->delay.mean, cue->delay.spread},
        .signal = (int)index,
        .key = thr_hash_text(0, cue->name),
        .row = program->cue_rows[index],
        .resumes = cue->resume,
        .first_group = (int)program->lists->len,
        .is_heard = !cue->near.name && (!cue->enter.name || program->awaited[index]),
        .latches = isnan(cue->every) && !cue->near.name,
    };
    for (guint group = 0; group < scene->groups.count; group++)
        g_array_append_vals(program->lists, &(int){thr_cue_reaches(cue, group)}, 1);
    return listener;
}

/* About one member to a cell, were they spread over the scene. */
static void add_censuses(ThrCueTables *tables, const ThrProgram *program, const ThrScene *scene)
{
    g_array_set_size(tables->censuses, program->census_count);
    float extent = MAX(MAX(scene->high.x - scene->low.x, scene->high.y - scene->low.y), 1);
    for (guint i = 0; i < scene->groups.count; i++) {
        if (program->censuses[i] < 0)
            continue;
        int side = (int)sqrt(thr_group_size(&scene->groups.items[i]));
        side = CLAMP(side, 1, MAX_CENSUS_SIDE);
        g_array_index(tables->censuses, Census, program->censuses[i]) =
            (Census){.low = scene->low,
                     .cell = extent / (float)side,
                     .side = side,
                     .first_cell = (int)tables->census_cells};
        tables->census_cells += side * side;
    }
}

ThrCueTables thr_cue_tables_make(ThrItineraries *itineraries)
{
    const ThrScene *scene = thr_world_scene(itineraries->places->world);
    const ThrProgram *program = itineraries->program;
    ThrCueTables tables = {.signals = g_array_new(FALSE, TRUE, sizeof(Signal)),
                           .listeners = g_array_new(FALSE, TRUE, sizeof(Listener)),
                           .censuses = g_array_new(FALSE, TRUE, sizeof(Census))};
    g_array_set_size(tables.listeners, program->listener_count);
    for (guint i = 0; i < scene->cues.count; i++) {
        const ThrCue *cue = &scene->cues.items[i];
        Signal signal = signal_of(cue);
        g_array_append_val(tables.signals, signal);
        if (program->listeners[i] >= 0)
            g_array_index(tables.listeners, Listener, program->listeners[i]) =
                listener_of(itineraries, i);
        tables.trigger_count += cue->enter.name || cue->near.name;
    }
    add_censuses(&tables, program, scene);
    return tables;
}

void thr_cue_tables_clear(ThrCueTables *tables)
{
    g_clear_pointer(&tables->signals, g_array_unref);
    g_clear_pointer(&tables->listeners, g_array_unref);
    g_clear_pointer(&tables->censuses, g_array_unref);
}
