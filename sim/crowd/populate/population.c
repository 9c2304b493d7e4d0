#include "sim/crowd/populate/population.h"

#include "base/error.h"
#include "base/random.h"
#include "sim/crowd/decide/seat-tables.h"
#include "sim/crowd/formations/course.h"
#include "sim/crowd/plan/costs.h"
#include "sim/crowd/populate/placing.h"
#include "sim/crowd/populate/seat-plan.h"
#include "sim/scene/own-speeds.h"
#include "sim/scene/parties.h"
#include "sim/world/obstruction.h"

#define MAX_STOPS 20000000U /* of all agents together */
#define SLOWEST_SHARE 0.3f  /* of the mean speed */

float thr_draw_speed(const ThrGroup *group, guint index, guint32 key)
{
    gboolean own = index < group->agents.count && group->agents.items[index].speed.mean > 0;
    ThrSpeed speed = own ? group->agents.items[index].speed : thr_group_speed(group, key);
    float drawn = speed.mean + speed.spread * thr_random_normal(thr_hash_text(key, "speed"));
    return MAX(drawn, SLOWEST_SHARE * speed.mean);
}

/* Gives each of a group its key, its speed and its companions. */
static void init_spawns(const ThrGroup *group, guint32 seed, ThrSpawn *spawns)
{
    guint size = thr_group_size(group);
    for (guint i = 0; i < size; i++) {
        guint32 key = thr_agent_key(seed, group->name, i);
        if (i > 0 && spawns[i - 1].rank + 1 < spawns[i - 1].companions) {
            spawns[i] = spawns[i - 1];
            spawns[i].key = key;
            spawns[i].rank++;
            continue;
        }
        spawns[i] = (ThrSpawn){.start = INFINITY,
                               .speed = thr_draw_speed(group, i, key),
                               .key = key,
                               .companions = thr_group_party_size(group, i, key)};
    }
}

static float heading_of(const ThrItineraries *itineraries, const ThrGroup *group, guint id,
                        const ThrSpawn *spawn)
{
    const Journey *journey = &itineraries->journeys[id];
    gboolean stands = journey->stop == journey->end_stop;
    if (stands && group->face.count == 0)
        return group->layout == THR_LAYOUT_ROWS
                   ? THR_TAU / 4
                   : THR_TAU * (thr_random_unit(thr_hash_text(spawn->key, "heading")) - 0.5f);
    vec2s way = plane_offset(spawn->point.at,
                             stands ? journey->gaze
                                    : g_array_index(itineraries->stops, Stop, journey->stop).point);
    return atan2f(way.y, way.x);
}

ThrEntrant thr_entrant_of(const ThrWorld *world, guint id, ThrLayerPoint point, float radius,
                          float speed)
{
    vec3s at = thr_world_point(world, point);
    if (thr_world_terrain(world))
        at.z = thr_terrain_level(thr_world_terrain(world), point.at, at.z);
    return (ThrEntrant){.columns = {[COLUMN_ID].whole = (gint32)id,
                                    [COLUMN_X].real = at.x,
                                    [COLUMN_Y].real = at.y,
                                    [COLUMN_Z].real = isnan(at.z) ? 0 : at.z,
                                    [COLUMN_LAYER].whole = point.layer,
                                    [COLUMN_RADIUS].real = radius,
                                    [COLUMN_SPEED].real = speed,
                                    [COLUMN_ROUTE + ROUTE_FACING].real = NO_FACING}};
}

static void fill_entrants(ThrPopulation *population, const ThrScene *scene, const ThrSpawn *spawns)
{
    guint id = 0;
    for (guint number = 0; number < scene->groups.count; number++) {
        const ThrGroup *group = &scene->groups.items[number];
        const ThrCourse *course = thr_course_of(population->courses, number);
        if (course)
            population->top_speed = MAX(population->top_speed, thr_course_top_speed(course));
        for (guint i = 0; i < thr_group_size(group); i++, id++) {
            const ThrSpawn *spawn = &spawns[id];
            ThrEntrant *entrant = &population->entrants[id];
            *entrant = thr_entrant_of(population->itineraries->places->world, id, spawn->point,
                                      group->radius, spawn->speed);
            entrant->start = spawn->start;
            entrant->columns[COLUMN_PUSHING].real = group->space == THR_SPACE_PUSHING ? 1 : 0;
            entrant->columns[COLUMN_HEADING].real =
                course ? thr_course_heading(course, i)
                       : heading_of(population->itineraries, group, id, spawn);
            thr_entrant_seat(entrant, population->itineraries, id);
            population->top_speed = MAX(population->top_speed, spawn->speed);
            population->unplaced += isinf(spawn->start) != 0;
        }
    }
}

static gboolean check_stops(const ThrScene *scene, GError **error)
{
    guint64 stops = 0;
    for (guint i = 0; i < scene->groups.count; i++) {
        stops += (guint64)thr_group_size(&scene->groups.items[i]) * scene->groups.items[i].to.count;
        if (stops > MAX_STOPS)
            return thr_fail(error, THR_ERROR_LIMIT,
                            _("%s: groups[%u].to: takes the scene past its limit of %u stops for "
                              "all agents together; list fewer, or lower the count"),
                            scene->file, i, MAX_STOPS);
    }
    return TRUE;
}

static void report_ignored_costs(const ThrScene *scene, ThrReport *report)
{
    for (guint i = 0; i < scene->groups.count; i++) {
        if (scene->simulation.planner == THR_PLANNER_ROADMAP && thr_costs_are_shaped(scene, i))
            thr_report_add(report, THR_WARNING, "simulation.planner",
                           _("the roadmap takes no notice of guides or costs; choose auto"));
    }
}

static void make_room(ThrPopulation *population, const ThrSpawn *spawns, guint spare)
{
    ThrItineraries *itineraries = population->itineraries;
    itineraries->id_count = population->capacity += spare;
    itineraries->journeys = g_renew(Journey, itineraries->journeys, population->capacity);
    for (guint id = population->count; id < population->capacity; id++)
        itineraries->journeys[id] = (Journey){0};
    population->archetypes = thr_archetypes_new(itineraries, spawns, spare);
}

static ThrPopulation *populate(ThrWorld *world, guint spare, ThrReport *report, GError **error)
{
    const ThrScene *scene = thr_world_scene(world);
    thr_scene_report_own_speeds(scene, report);
    if (!check_stops(scene, error))
        return NULL;
    ThrPopulation *population = g_new0(ThrPopulation, 1);
    population->count = population->capacity = scene->agent_count;
    g_autofree ThrSpawn *spawns = g_new0(ThrSpawn, scene->agent_count);
    for (guint number = 0, id = 0; number < scene->groups.count; number++) {
        const ThrGroup *group = &scene->groups.items[number];
        population->largest_radius = MAX(population->largest_radius, group->radius);
        init_spawns(group, scene->seed, spawns + id);
        id += thr_group_size(group);
    }

    g_autoptr(ThrSpots) spots =
        thr_spots_new(thr_world_floors(world), scene->agent_count, population->largest_radius);
    ThrPlaces *places = thr_places_new(world);
    places->seat_plan = thr_seat_plan_new(world, thr_usual_radius(scene), report);
    if (scene->movers.count > 0)
        thr_spots_avoid_movers(spots, thr_movers_new(scene, thr_world_terrain(world)));
    population->courses = thr_courses_new(places, report);
    thr_place_everyone(spawns, places, spots, population->courses, report);
    thr_spots_keep_standers(spots);
    population->itineraries = thr_itineraries_new(places, spawns, spots, report);
    population->unreachable = population->itineraries->unreachable;
    if (spare > 0)
        make_room(population, spawns, spare);
    population->behaviours =
        thr_behaviour_tables_new(population->itineraries, spawns, spots, report);
    population->top_speed =
        MAX(population->itineraries->marks->top_speed, population->behaviours->top_speed);
    report_ignored_costs(scene, report);
    thr_world_report(world, report);
    population->entrants = g_new0(ThrEntrant, scene->agent_count);
    fill_entrants(population, scene, spawns);
    return population;
}

ThrPopulation *thr_population_new(ThrWorld *world, ThrReport *report, GError **error)
{
    return populate(world, 0, report, error);
}

ThrPopulation *thr_population_new_with_room(ThrWorld *world, guint spare, ThrReport *report,
                                            GError **error)
{
    ThrPopulation *population = populate(world, spare, report, error);
    if (population)
        population->is_interactive = TRUE;
    return population;
}

void thr_population_drop_plans(ThrPopulation *population)
{
    g_clear_pointer(&population->courses, g_ptr_array_unref);
    g_clear_pointer(&population->archetypes, thr_archetypes_unref);
    g_clear_pointer(&population->behaviours, thr_behaviour_tables_free);
    g_clear_pointer(&population->itineraries, thr_itineraries_free);
}

void thr_population_free(ThrPopulation *population)
{
    if (!population)
        return;
    thr_population_drop_plans(population);
    g_free(population->entrants);
    g_free(population);
}
