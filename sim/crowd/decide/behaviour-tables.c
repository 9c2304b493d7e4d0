#include "sim/crowd/decide/behaviour-tables.h"

#include "sim/crowd/decide/seat-tables.h"
#include "sim/crowd/plan/costs.h"

#define SPOT_SLACK 1.5f /* see Stop.slack */
#define MAX_BEACONS 512 /* each has a route over all the nodes */

static Stop escape_stop(ThrItineraries *itineraries, guint event, float radius)
{
    const ThrScene *scene = thr_world_scene(itineraries->places->world);
    const ThrEvent *written = &scene->events.items[event];
    const ThrArea *area = &scene->areas.items[written->area.index];
    g_autoptr(ThrShape) shape = thr_shape_from_outline(&area->outline);
    const ThrZone *zone = thr_places_add_zone(
        itineraries->places, thr_shape_surround(shape, written->reach + SAFE_MARGIN),
        THR_FLOOR_HINT(area, outline), radius);
    /* With no outline, being inside it does not count as having reached it. */
    return (Stop){.kind = STOP_AREA, .route = zone->number, .district = NO_REGION};
}

/* Adds a stop for each spot, as that group finds it. */
static void add_stops(ThrItineraries *itineraries, const ThrSites *sites, guint group)
{
    ThrWorld *world = itineraries->places->world;
    float radius = thr_world_scene(world)->groups.items[group].radius;
    const ThrRoadmap *roadmap = thr_world_roadmap(world, radius);
    for (guint i = 0; i < sites->sites->len; i++) {
        const Site *site = &g_array_index(sites->sites, Site, i);
        for (int spot = site->first_spot; spot < site->first_spot + site->spot_count; spot++) {
            vec2s at = g_array_index(sites->spots, Spot, spot).at;
            int layer = g_array_index(sites->spots, Spot, spot).layer;
            Stop stop = {.point = at,
                         .kind = STOP_POINT,
                         .slack = SPOT_SLACK,
                         .layer = (short)layer,
                         .district = thr_roadmap_district(
                             roadmap, thr_roadmap_region(roadmap, (ThrLayerPoint){at, layer}))};
            if (site->kind == SITE_FLEE)
                stop = escape_stop(itineraries, i - sites->place_count, radius);
            stop.point = at;
            g_array_append_val(itineraries->stops, stop);
        }
    }
    ThrItineraryGroup range = {.group = group,
                               .radius = radius,
                               .end_stop = itineraries->stops->len,
                               .end_path_sample = itineraries->samples->len};
    g_array_append_val(itineraries->groups, range);
}

static void add_lender(ThrItineraries *itineraries, vec2s at, int layer)
{
    Stop stop = {.point = at, .kind = STOP_POINT, .layer = (short)layer};
    g_array_append_val(itineraries->stops, stop);
}

/* Adds the stops whose routes an agent borrows for a point of its own: along each queue, and at
 * corners for a chase. */
static void add_lenders(const ThrBehaviourTables *tables, ThrItineraries *itineraries, guint group,
                        GroupParameters *parameters)
{
    ThrWorld *world = itineraries->places->world;
    const ThrProgram *program = itineraries->program;
    float radius = thr_world_scene(world)->groups.items[group].radius;
    const ThrRoadmap *roadmap = thr_world_roadmap(world, radius);
    const GArray *points = tables->furniture.queue_points;
    parameters->first_queue_stop = (int)itineraries->stops->len;
    for (guint i = 0; i < points->len && thr_program_uses(program, OP_QUEUE); i++)
        add_lender(itineraries, g_array_index(points, QueuePoint, i).at,
                   g_array_index(points, QueuePoint, i).layer);
    parameters->first_beacon = (int)itineraries->stops->len;
    parameters->beacon_stride = 1 + (int)roadmap->nodes.count / MAX_BEACONS;
    for (guint i = 0; i < roadmap->nodes.count && thr_program_uses(program, OP_CHASE);
         i += parameters->beacon_stride) {
        const RoadNode *node = &roadmap->nodes.items[i];
        add_lender(itineraries, node->at, roadmap->triangles.items[node->triangle].layer);
    }
    if (parameters->first_beacon == (int)itineraries->stops->len &&
        (thr_program_uses(program, OP_CHASE) || thr_program_uses(program, OP_AVOID)))
        add_lender(itineraries, VEC2(0, 0), 0);
    ThrItineraryGroup range = {.group = group,
                               .radius = radius,
                               .end_stop = itineraries->stops->len,
                               .end_path_sample = itineraries->samples->len,
                               .lends_routes = TRUE};
    g_array_append_val(itineraries->groups, range);
}

static void find_lenders(const ThrBehaviourTables *tables, ThrItineraries *itineraries, guint group,
                         GroupParameters *parameters)
{
    const ThrGroup *groups = thr_world_scene(itineraries->places->world)->groups.items;
    for (guint other = 0; other < group; other++) {
        if (groups[other].radius != groups[group].radius)
            continue;
        const GroupParameters *alike =
            &g_array_index(tables->group_parameters, GroupParameters, other);
        parameters->first_queue_stop = alike->first_queue_stop;
        parameters->first_beacon = alike->first_beacon;
        parameters->beacon_stride = alike->beacon_stride;
        return;
    }
    add_lenders(tables, itineraries, group, parameters);
}

static void add_group_parameters(ThrBehaviourTables *tables, ThrItineraries *itineraries,
                                 guint number)
{
    ThrWorld *world = itineraries->places->world;
    const ThrGroup *group = &thr_world_scene(world)->groups.items[number];
    GroupParameters parameters = {.first_stop = -1,
                                  .first_weight = number * tables->sites->place_count,
                                  .wanders = group->wander,
                                  .linger = group->linger,
                                  .has_gaze = group->face.count > 0,
                                  .last_row = group->wander ? ROW_WANDER : ROW_STAND,
                                  .census = itineraries->program->censuses[number]};
    if (parameters.has_gaze)
        parameters.gaze = thr_target_centre(thr_world_scene(world), group->face.items);
    for (guint i = 0; i < tables->sites->place_count && !group->wander; i++)
        parameters.browses |=
            g_array_index(tables->sites->weights, float, parameters.first_weight + i) > 0;
    for (guint other = 0; other < number && parameters.first_stop < 0; other++) {
        if (thr_costs_are_alike(world, number, other))
            parameters.first_stop =
                g_array_index(tables->group_parameters, GroupParameters, other).first_stop;
    }
    if (parameters.first_stop < 0) {
        parameters.first_stop = itineraries->stops->len;
        add_stops(itineraries, tables->sites, number);
    }
    find_lenders(tables, itineraries, number, &parameters);
    g_array_append_val(tables->group_parameters, parameters);
}

BehaviourState thr_behaviour_begin(const ThrItineraries *itineraries, guint group, guint index,
                                   const ThrSpawn *spawn, const Journey *journey)
{
    ThrWorld *world = itineraries->places->world;
    const ThrScene *scene = thr_world_scene(world);
    const ThrRoadmap *roadmap = thr_world_roadmap(world, scene->groups.items[group].radius);
    int first_row = thr_program_entry(itineraries->program, scene, group, index).row;
    const Row *row = thr_program_row(itineraries->program, first_row);
    /* Its first journey is under way, and needs nothing more unless it is timed or paced. */
    gboolean has_begun = row->op == OP_GO && row->time.mean == FOR_EVER && row->speed.mean == 0;
    BehaviourState behaviour = {
        .own_key = spawn->key,
        .parameters = group,
        .district =
            thr_roadmap_district(roadmap, roadmap->triangles.items[journey->triangle].region),
        .companions = spawn->companions,
        .speed = spawn->speed,
        .step = {first_row, has_begun, FOR_EVER},
        .suspended.row = NO_ROW,
        .overlays = {{NO_ROW}, {NO_ROW}},
        .listener = -1,
        .watched = NO_ROW,
        .entered_at = FOR_EVER,
        .site = -1,
        .spot = -1,
        .freed_spot = -1,
        .bid = -1,
    };
    for (int age = 0; age < VISIT_HISTORY; age++)
        behaviour.history[age] = -1;
    return behaviour;
}

static void add_behaviours(ThrBehaviourTables *tables, const ThrItineraries *itineraries,
                           guint group, const ThrSpawn *spawns, int *next_leg)
{
    const ThrScene *scene = thr_world_scene(itineraries->places->world);
    const ThrGroup *written = &scene->groups.items[group];
    for (guint i = 0; i < thr_group_size(written); i++) {
        guint id = tables->behaviours->len;
        const ThrSpawn *spawn = &spawns[id];
        BehaviourState behaviour =
            thr_behaviour_begin(itineraries, group, i, spawn, &itineraries->journeys[id]);
        behaviour.key = spawns[id - (written->formation.files > 0 ? i : spawn->rank)].key;
        behaviour.leader = id - spawn->rank;
        behaviour.first_leg = *next_leg;
        *next_leg += (int)thr_program_entry(itineraries->program, scene, group, i).leg_count;
        g_array_append_val(tables->behaviours, behaviour);
    }
}

static gboolean has_scripts(const ThrProgram *program)
{
    for (guint row = SHARED_ROWS; row < program->rows->len; row++) {
        if (thr_program_source(program, (int)row)->step)
            return TRUE;
    }
    return FALSE;
}

static void add_actions(ThrBehaviourTables *tables, GPtrArray *actions, const ThrScene *scene)
{
    if (tables->sites->place_count > 0)
        tables->shape.browse = thr_action_number(actions, "browse");
    for (guint i = 0; i < scene->events.count; i++) {
        tables->shape.watch = thr_action_number(actions, "watch");
        if (scene->events.items[i].kind != THR_EVENT_FLEE)
            continue;
        tables->shape.flee = thr_action_number(actions, "flee");
        tables->top_speed = MAX(tables->top_speed, MAX_FLEE_SPEED);
    }
}

ThrBehaviourTables *thr_behaviour_tables_new(ThrItineraries *itineraries, const ThrSpawn *spawns,
                                             ThrSpots *taken, ThrReport *report)
{
    ThrWorld *world = itineraries->places->world;
    const ThrScene *scene = thr_world_scene(world);
    const ThrProgram *program = itineraries->program;
    ThrBehaviourTables *tables = g_new0(ThrBehaviourTables, 1);
    ThrSites *sites = tables->sites = thr_sites_new(itineraries->places, taken, report);
    tables->cues = thr_cue_tables_make(itineraries);
    tables->furniture = thr_furniture_tables_make(world, thr_usual_radius(scene), report);
    tables->group_parameters = g_array_new(FALSE, FALSE, sizeof(GroupParameters));
    tables->behaviours = g_array_new(FALSE, FALSE, sizeof(BehaviourState));
    tables->shape = (BehaviourShape){.place_count = (int)sites->place_count,
                                     .site_count = (int)sites->sites->len,
                                     .signal_count = (int)scene->cues.count,
                                     .listener_count = (int)program->listener_count,
                                     .trigger_count = (int)tables->cues.trigger_count,
                                     .gate_count = (int)scene->gates.count,
                                     .queue_count = (int)scene->queues.count,
                                     .first_own_stop = G_MININT / 2};
    tables->top_speed = program->top_speed;
    tables->interprets = sites->sites->len > 0 || program->listener_count > 0 ||
                         has_scripts(program) || itineraries->places->seat_plan;
    for (guint i = 0; i < scene->groups.count; i++)
        tables->has_companions |= scene->groups.items[i].companions > 0;
    if (!tables->interprets && !tables->has_companions && scene->gates.count == 0)
        return tables;

    int next_leg = 0;
    for (guint i = 0; i < scene->groups.count; i++) {
        add_group_parameters(tables, itineraries, i);
        add_behaviours(tables, itineraries, i, spawns, &next_leg);
    }
    add_actions(tables, itineraries->actions, scene);
    if (itineraries->places->seat_plan)
        thr_seat_tables_add(tables, itineraries);
    if (tables->shape.flee > 0 || thr_program_uses(program, OP_QUEUE) ||
        thr_program_uses(program, OP_CHASE) || thr_program_uses(program, OP_AVOID)) {
        tables->shape.first_own_stop = (int)itineraries->stops->len;
        g_array_set_size(itineraries->stops, itineraries->stops->len + itineraries->id_count);
    }
    return tables;
}

void thr_behaviour_tables_free(ThrBehaviourTables *tables)
{
    if (!tables)
        return;
    thr_sites_free(tables->sites);
    thr_cue_tables_clear(&tables->cues);
    thr_furniture_tables_clear(&tables->furniture);
    g_array_unref(tables->group_parameters);
    g_array_unref(tables->behaviours);
    g_free(tables);
}
