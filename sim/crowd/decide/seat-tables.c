#include "sim/crowd/decide/seat-tables.h"

#include "sim/crowd/populate/seat-plan.h"

/* Adds a stop at each entry, as bodies of a group find it. */
static int add_entry_stops(ThrItineraries *itineraries, guint group)
{
    ThrWorld *world = itineraries->places->world;
    float radius = thr_world_scene(world)->groups.items[group].radius;
    const ThrRoadmap *roadmap = thr_world_roadmap(world, radius);
    const GArray *entries = itineraries->places->seat_plan->ways.entries;
    int first = (int)itineraries->stops->len;
    for (guint i = 0; i < entries->len; i++) {
        SeatEntry entry = g_array_index(entries, SeatEntry, i);
        Stop stop = {
            .point = entry.at,
            .kind = STOP_POINT,
            .layer = (short)entry.layer,
            .district = thr_roadmap_district(
                roadmap, thr_roadmap_region(roadmap, (ThrLayerPoint){entry.at, entry.layer}))};
        g_array_append_val(itineraries->stops, stop);
    }
    ThrItineraryGroup range = {.group = group,
                               .radius = radius,
                               .end_stop = itineraries->stops->len,
                               .end_path_sample = itineraries->samples->len,
                               .lends_routes = TRUE};
    g_array_append_val(itineraries->groups, range);
    return first;
}

static void add_stops(const ThrBehaviourTables *tables, ThrItineraries *itineraries)
{
    const ThrScene *scene = thr_world_scene(itineraries->places->world);
    const ThrProgram *program = itineraries->program;
    gboolean are_sought = thr_program_uses(program, OP_SIT) || program->cues_move ||
                          scene->events.count > 0 || tables->sites->place_count > 0;
    GroupParameters *parameters = (GroupParameters *)tables->group_parameters->data;
    for (guint i = 0; i < scene->groups.count; i++) {
        guint alike = 0;
        while (scene->groups.items[alike].radius != scene->groups.items[i].radius)
            alike++;
        parameters[i].first_seat_stop = !are_sought ? G_MININT / 2
                                        : alike < i ? parameters[alike].first_seat_stop
                                                    : add_entry_stops(itineraries, i);
    }
}

void thr_seat_tables_add(ThrBehaviourTables *tables, ThrItineraries *itineraries)
{
    const ThrSeatPlan *plan = itineraries->places->seat_plan;
    const ThrProgram *program = itineraries->program;
    tables->shape.seat_count = (int)plan->seats->seats->len;
    tables->shape.sit = thr_action_number(itineraries->actions, "sit");
    for (int i = 0; i < (int)program->rows->len; i++) {
        Row *row = thr_program_row(program, i);
        if (row->op != OP_SIT)
            continue;
        guint seating = (guint)thr_program_source(program, i)->step->sit.index;
        row->argument = (int)plan->seats->firsts[seating];
        row->count = (int)thr_seats_count(plan->seats, seating);
    }
    add_stops(tables, itineraries);
    for (guint id = 0; id < tables->behaviours->len; id++) {
        const Seat *seat = thr_seat_plan_seat(plan, id);
        if (!seat)
            continue;
        int posture = tables->shape.sit | (int)ACTION_SEAT(seat->height);
        g_array_index(tables->behaviours, BehaviourState, id).posture = posture;
        itineraries->journeys[id].action = posture;
    }
}

Sitter *thr_sitters_new(const ThrItineraries *itineraries, guint count)
{
    const ThrSeatPlan *plan = itineraries->places->seat_plan;
    guint own = thr_world_scene(itineraries->places->world)->agent_count;
    Sitter *sitters = g_new(Sitter, count);
    for (guint id = 0; id < count; id++) {
        const Seat *seat = id < own ? thr_seat_plan_seat(plan, id) : NULL;
        sitters[id] = (Sitter){.seat = seat ? plan->seat_of[id] : NO_SEAT,
                               .phase = seat ? SITTER_SEATED : SITTER_AWAY,
                               .flags = seat ? SITTER_BELONGS | SITTER_COMES : 0,
                               .waypoint = seat ? 1 + ABS(plan->seat_of[id] - seat->first) : 0,
                               .leaves_at = FOR_EVER,
                               .lapses_at = FOR_EVER};
    }
    return sitters;
}

void thr_entrant_seat(ThrEntrant *entrant, const ThrItineraries *itineraries, guint id)
{
    const Seat *seat = thr_seat_plan_seat(itineraries->places->seat_plan, id);
    if (!seat)
        return;
    ThrWord *columns = entrant->columns;
    columns[COLUMN_X].real = columns[COLUMN_ROUTE + ROUTE_AIM_X].real = seat->at.x;
    columns[COLUMN_Y].real = columns[COLUMN_ROUTE + ROUTE_AIM_Y].real = seat->at.y;
    columns[COLUMN_HEADING].real = columns[COLUMN_ROUTE + ROUTE_FACING].real =
        atan2f(seat->facing.y, seat->facing.x);
    columns[COLUMN_Z].real = seat->floor;
    columns[COLUMN_LEVEL_RUN].real = FOR_EVER;
    columns[COLUMN_ROUTE + ROUTE_DUE].whole = NEVER_DUE;
    columns[COLUMN_ROUTE + ROUTE_ACTION].whole = itineraries->journeys[id].action;
}
