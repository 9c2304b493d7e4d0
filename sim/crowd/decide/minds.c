#include "sim/crowd/decide/minds.h"

#include "sim/crowd/plan/costs.h"

#define SPOT_SLACK 1.5f /* see Stop.slack */

static Stop escape_stop(ThrItineraries *itineraries, guint event, float radius)
{
    const ThrScene *scene = thr_world_scene(itineraries->places->world);
    const ThrEvent *written = &scene->events.items[event];
    g_autoptr(ThrShape) area =
        thr_shape_from_outline(&scene->areas.items[written->area.index].outline);
    const ThrZone *zone = thr_places_add_zone(
        itineraries->places, thr_shape_surround(area, written->reach + SAFE_MARGIN), radius);
    /* With no outline, being inside it does not count as having reached it. */
    return (Stop){.kind = STOP_AREA, .route = zone->number, .region = NO_REGION};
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
            Stop stop = {.point = at,
                         .kind = STOP_POINT,
                         .slack = SPOT_SLACK,
                         .region = thr_roadmap_region(roadmap, at)};
            if (site->kind == SITE_FLEE)
                stop = escape_stop(itineraries, i - sites->place_count, radius);
            stop.point = at;
            g_array_append_val(itineraries->stops, stop);
        }
    }
    ThrItineraryGroup range = {.group = group,
                               .radius = radius,
                               .end_stop = itineraries->stops->len,
                               .end_trail_point = itineraries->trail->len};
    g_array_append_val(itineraries->groups, range);
}

static void add_temper(ThrMinds *minds, ThrItineraries *itineraries, guint number)
{
    ThrWorld *world = itineraries->places->world;
    const ThrGroup *group = &thr_world_scene(world)->groups.items[number];
    Temper temper = {.first_stop = -1,
                     .first_weight = number * minds->sites->place_count,
                     .wanders = group->wander,
                     .linger = group->linger};
    for (guint i = 0; i < minds->sites->place_count && !group->wander; i++)
        temper.browses |= g_array_index(minds->sites->weights, float, temper.first_weight + i) > 0;
    for (guint other = 0; other < number && temper.first_stop < 0; other++) {
        if (thr_costs_are_alike(world, number, other))
            temper.first_stop = g_array_index(minds->tempers, Temper, other).first_stop;
    }
    if (temper.first_stop < 0) {
        temper.first_stop = itineraries->stops->len;
        add_stops(itineraries, minds->sites, number);
    }
    g_array_append_val(minds->tempers, temper);
}

static void add_minds(ThrMinds *minds, const ThrItineraries *itineraries, guint group,
                      const ThrDeparture *departures)
{
    ThrWorld *world = itineraries->places->world;
    const ThrGroup *written = &thr_world_scene(world)->groups.items[group];
    const ThrRoadmap *roadmap = thr_world_roadmap(world, written->radius);
    for (guint i = 0; i < thr_group_size(written); i++) {
        guint id = minds->minds->len;
        const ThrDeparture *departure = &departures[id];
        Mind mind = {
            .key = departure[-departure->rank].key,
            .own_key = departure->key,
            .temper = group,
            .region = roadmap->triangles.items[itineraries->journeys[id].triangle].region,
            .leader = id - departure->rank,
            .companions = departure->companions,
            .speed = departure->speed,
            .site = -1,
            .spot = -1,
            .freed_spot = -1,
            .bid = -1,
        };
        for (int age = 0; age < MIND_HISTORY; age++)
            mind.history[age] = -1;
        g_array_append_val(minds->minds, mind);
    }
}

ThrMinds *thr_minds_new(ThrItineraries *itineraries, const ThrDeparture *departures,
                        ThrSpots *taken, ThrReport *report)
{
    const ThrScene *scene = thr_world_scene(itineraries->places->world);
    ThrMinds *minds = g_new0(ThrMinds, 1);
    ThrSites *sites = minds->sites = thr_sites_new(itineraries->places, taken, report);
    minds->tempers = g_array_new(FALSE, FALSE, sizeof(Temper));
    minds->minds = g_array_new(FALSE, FALSE, sizeof(Mind));
    minds->shape = (ErrandShape){sites->place_count, sites->sites->len};
    for (guint i = 0; i < scene->groups.count; i++)
        minds->has_companions |= scene->groups.items[i].companions > 0;
    if (sites->sites->len == 0 && !minds->has_companions)
        return minds;

    for (guint i = 0; i < scene->groups.count; i++) {
        add_temper(minds, itineraries, i);
        add_minds(minds, itineraries, i, departures);
    }
    if (sites->place_count > 0)
        minds->shape.browse = thr_action_number(itineraries->actions, "browse");
    for (guint i = 0; i < scene->events.count; i++) {
        minds->shape.watch = thr_action_number(itineraries->actions, "watch");
        if (scene->events.items[i].kind != THR_EVENT_FLEE || minds->shape.flee > 0)
            continue;
        minds->shape.flee = thr_action_number(itineraries->actions, "flee");
        minds->shape.first_own_stop = itineraries->stops->len;
        minds->top_speed = FASTEST_FLIGHT;
        g_array_set_size(itineraries->stops, itineraries->stops->len + scene->agent_count);
    }
    return minds;
}

void thr_minds_free(ThrMinds *minds)
{
    if (!minds)
        return;
    thr_sites_free(minds->sites);
    g_array_unref(minds->tempers);
    g_array_unref(minds->minds);
    g_free(minds);
}
