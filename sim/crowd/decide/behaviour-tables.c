#include "sim/crowd/decide/behaviour-tables.h"

#include "sim/crowd/plan/costs.h"

#define SPOT_SLACK 1.5f /* see Stop.slack */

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

static void add_group_parameters(ThrBehaviourTables *tables, ThrItineraries *itineraries,
                                 guint number)
{
    ThrWorld *world = itineraries->places->world;
    const ThrGroup *group = &thr_world_scene(world)->groups.items[number];
    GroupParameters parameters = {.first_stop = -1,
                                  .first_weight = number * tables->sites->place_count,
                                  .wanders = group->wander,
                                  .linger = group->linger};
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
    g_array_append_val(tables->group_parameters, parameters);
}

static void add_behaviours(ThrBehaviourTables *tables, const ThrItineraries *itineraries,
                           guint group, const ThrSpawn *spawns)
{
    ThrWorld *world = itineraries->places->world;
    const ThrGroup *written = &thr_world_scene(world)->groups.items[group];
    const ThrRoadmap *roadmap = thr_world_roadmap(world, written->radius);
    for (guint i = 0; i < thr_group_size(written); i++) {
        guint id = tables->behaviours->len;
        const ThrSpawn *spawn = &spawns[id];
        BehaviourState behaviour = {
            .key = spawn[-spawn->rank].key,
            .own_key = spawn->key,
            .parameters = group,
            .district = thr_roadmap_district(
                roadmap, roadmap->triangles.items[itineraries->journeys[id].triangle].region),
            .leader = id - spawn->rank,
            .companions = spawn->companions,
            .speed = spawn->speed,
            .site = -1,
            .spot = -1,
            .freed_spot = -1,
            .bid = -1,
        };
        for (int age = 0; age < BEHAVIOUR_HISTORY; age++)
            behaviour.history[age] = -1;
        g_array_append_val(tables->behaviours, behaviour);
    }
}

ThrBehaviourTables *thr_behaviour_tables_new(ThrItineraries *itineraries, const ThrSpawn *spawns,
                                             ThrSpots *taken, ThrReport *report)
{
    const ThrScene *scene = thr_world_scene(itineraries->places->world);
    ThrBehaviourTables *tables = g_new0(ThrBehaviourTables, 1);
    ThrSites *sites = tables->sites = thr_sites_new(itineraries->places, taken, report);
    tables->group_parameters = g_array_new(FALSE, FALSE, sizeof(GroupParameters));
    tables->behaviours = g_array_new(FALSE, FALSE, sizeof(BehaviourState));
    tables->shape = (SiteIndex){sites->place_count, sites->sites->len};
    for (guint i = 0; i < scene->groups.count; i++)
        tables->has_companions |= scene->groups.items[i].companions > 0;
    if (sites->sites->len == 0 && !tables->has_companions)
        return tables;

    for (guint i = 0; i < scene->groups.count; i++) {
        add_group_parameters(tables, itineraries, i);
        add_behaviours(tables, itineraries, i, spawns);
    }
    if (sites->place_count > 0)
        tables->shape.browse = thr_action_number(itineraries->actions, "browse");
    for (guint i = 0; i < scene->events.count; i++) {
        tables->shape.watch = thr_action_number(itineraries->actions, "watch");
        if (scene->events.items[i].kind != THR_EVENT_FLEE || tables->shape.flee > 0)
            continue;
        tables->shape.flee = thr_action_number(itineraries->actions, "flee");
        tables->shape.first_own_stop = itineraries->stops->len;
        tables->top_speed = MAX_FLEE_SPEED;
        g_array_set_size(itineraries->stops, itineraries->stops->len + scene->agent_count);
    }
    return tables;
}

void thr_behaviour_tables_free(ThrBehaviourTables *tables)
{
    if (!tables)
        return;
    thr_sites_free(tables->sites);
    g_array_unref(tables->group_parameters);
    g_array_unref(tables->behaviours);
    g_free(tables);
}
