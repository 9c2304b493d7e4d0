#include "sim/crowd/populate/population.h"

#include "base/error.h"
#include "base/random.h"
#include "sim/crowd/plan/costs.h"
#include "sim/crowd/populate/rows.h"

#define MOST_STOPS 20000000U /* of all agents together */
#define SLOWEST_SHARE 0.3f   /* of the mean speed */
#define NOTICEABLE_MOVE 1.0f /* metres that a placed agent may be moved without a word */
#define TRIO_SHARE 0.25f     /* of those parties that are not of one */
#define PATH_GAP 0.6f        /* metres between those who start on a path together */
#define PATH_MOUTH 0.5f      /* metres of a path on which those who come one by one appear */

/* One group while it is placed. */
typedef struct {
    const ThrGroup *group;
    guint number;
    ThrDeparture *departures; /* its own */
    ThrPlaces *places;
    ThrSpots *spots;
    ThrReport *report;
} Placer;

static float start_of(const ThrGroup *group, guint index)
{
    if (index < group->agents.count && !isnan(group->agents.items[index].start))
        return group->agents.items[index].start;
    return group->start + (group->rate > 0 ? index / (double)group->rate : 0);
}

static ThrOccupant occupant_of(const ThrGroup *group, guint index)
{
    gboolean stands =
        !group->wander && group->path.index < 0 && thr_group_targets(group, index)->count == 0;
    return (ThrOccupant){group->radius, stands ? THR_ALWAYS : start_of(group, index)};
}

/* Whether its count comes one by one and walks off, so that their spots may overlap. */
static gboolean is_stream(const ThrGroup *group)
{
    return group->rate > 0 && occupant_of(group, G_MAXUINT).time != THR_ALWAYS;
}

static void place_by_hand(const Placer *placer)
{
    const ThrGroup *group = placer->group;
    for (guint i = 0; i < group->agents.count; i++) {
        ThrDeparture *departure = &placer->departures[i];
        departure->at = group->agents.items[i].at;
        gboolean fits = thr_world_fit(placer->places->world, group->radius, &departure->at);
        if (fits) {
            departure->start = start_of(group, i);
            thr_spots_take(placer->spots, occupant_of(group, i), departure->at);
        }
        float moved = plane_distance(departure->at, group->agents.items[i].at);
        if (fits && moved <= NOTICEABLE_MOVE + group->radius)
            continue;
        g_autofree char *path = g_strdup_printf("groups[%u].agents[%u].at", placer->number, i);
        thr_report_add(placer->report, THR_WARNING, path,
                       fits ? _("an agent of \"%s\" is not on free ground, so it starts at the "
                                "nearest free spot; move it there")
                            : _("no ground is wide enough for an agent of \"%s\"; lower the "
                                "group's radius, or clear some ground"),
                       group->name);
    }
}

/* The first free stretch of the group's path that is long enough for its count. */
static ThrShape *path_start(const Placer *placer)
{
    const ThrGroup *group = placer->group;
    ThrWorld *world = placer->places->world;
    const ThrSpline *spline = thr_world_path(world, group->path.index);
    float width = thr_world_scene(world)->paths.items[group->path.index].width;
    const ThrRoadmap *walls = thr_world_roadmap(world, 0);
    guint first = 0;
    while (first + 2 < spline->count &&
           !thr_roadmap_is_clear(walls, spline->points[first], group->radius / 2))
        first++;

    float each = 2 * group->radius + PATH_GAP;
    float length = is_stream(group) ? 0 : (group->count - 1) * each * each / MAX(width, each);
    /* Nobody starts so far along an open path as to have all but arrived. */
    length = MAX(MIN(length, spline->length * (spline->closed ? 1 : 0.5f)), PATH_MOUTH);
    guint count = MIN(spline->count - first, 2 + (guint)(length / spline->spacing));
    ThrWall strip = {.points = {spline->points + first, count},
                     .thickness = MAX(width - 2 * group->radius, 0.02f)};
    return thr_shape_from_wall(&strip);
}

static gboolean leads_to_goal(int region, vec2s point, gpointer data)
{
    const Placer *placer = data;
    const ThrGroup *group = placer->group;
    return thr_places_find(placer->places, &group->to.items[group->to.count - 1], group->radius,
                           region, point)
        ->reachable;
}

/* Where its count may start. Courtyards and other pockets are left empty if there is a choice. */
static ThrPatch *starting_patch(const Placer *placer)
{
    const ThrGroup *group = placer->group;
    ThrWorld *world = placer->places->world;
    g_autoptr(ThrShape) shape =
        group->from.index >= 0
            ? thr_shape_from_outline(
                  &thr_world_scene(world)->areas.items[group->from.index].outline)
            : path_start(placer);
    g_autoptr(ThrPatch) whole = thr_patch_new(world, shape, group->radius);
    if (group->to.count == 0)
        return group->wander ? thr_patch_largest_part(whole) : g_steal_pointer(&whole);
    g_autoptr(ThrPatch) part = thr_patch_filter(whole, leads_to_goal, (gpointer)placer);
    if (part->area == 0)
        return g_steal_pointer(&whole);
    if (part->area < 0.99 * whole->area) {
        g_autofree char *path = g_strdup_printf("groups[%u].from", placer->number);
        thr_report_add(placer->report, THR_NOTE, path,
                       _("part of \"%s\" is cut off from the goal of \"%s\", so nobody starts "
                         "there"),
                       group->from.name ? group->from.name : group->path.name, group->name);
    }
    return g_steal_pointer(&part);
}

static void report_shortfall(const Placer *placer, guint placed)
{
    const ThrGroup *group = placer->group;
    g_autofree char *path = g_strdup_printf("groups[%u].count", placer->number);
    guint missing = group->count - placed;
    thr_report_add(placer->report, THR_WARNING, path,
                   ngettext("\"%s\" has room for %u of the %u agents of \"%s\", so %u is left out; "
                            "enlarge it, lower the count or give the group a rate",
                            "\"%s\" has room for %u of the %u agents of \"%s\", so %u are left "
                            "out; enlarge it, lower the count or give the group a rate",
                            missing),
                   group->from.name ? group->from.name : group->path.name, placed, group->count,
                   group->name, missing);
}

/* What rows face: what the group does, or else its first goal, or else up the plan. */
static vec2s focus_of(const Placer *placer, const ThrPatch *patch)
{
    const ThrGroup *group = placer->group;
    const ThrTargets *targets = group->face.count > 0 ? &group->face : &group->to;
    return targets->count > 0
               ? thr_target_centre(thr_world_scene(placer->places->world), targets->items)
               : thr_patch_centre(patch);
}

static void place_count(const Placer *placer)
{
    const ThrGroup *group = placer->group;
    if (group->count == 0)
        return;
    ThrDeparture *departures = placer->departures + group->agents.count;
    g_autoptr(ThrPatch) patch = starting_patch(placer);
    g_autofree guint32 *keys = g_new(guint32, group->count);
    g_autofree vec2s *points = g_new(vec2s, group->count);
    for (guint i = 0; i < group->count; i++)
        keys[i] = thr_hash_text(departures[i].key, "spot");

    guint placed = 0;
    ThrOccupant occupant = occupant_of(group, group->agents.count);
    if (!is_stream(group) && group->layout == THR_LAYOUT_ROWS)
        placed = thr_rows_spread(placer->spots, occupant, patch, focus_of(placer, patch), keys,
                                 group->count, points);
    else if (!is_stream(group))
        placed = thr_spots_spread(placer->spots, occupant, patch, keys, group->count, points);
    /* These need only keep off those who never leave, and wait for their spots. A path's start has
     * no size that the artist chose, so it is never too small. */
    gboolean may_wait = is_stream(group) || group->from.index < 0;
    while (may_wait && placed < group->count &&
           thr_spots_find(placer->spots, (ThrOccupant){group->radius, THR_AT_THE_END}, patch,
                          keys[placed], &points[placed]))
        placed++;

    for (guint i = 0; i < placed; i++) {
        /* In a stream, each party has a time to itself. */
        departures[i].start = start_of(group, group->agents.count + i - departures[i].rank);
        occupant.time = is_stream(group) ? departures[i].start : occupant.time;
        if (is_stream(group) && departures[i].rank == 1)
            thr_spots_take(placer->spots, occupant, points[i - 1]);
        if (departures[i].rank > 0 && group->layout != THR_LAYOUT_ROWS)
            thr_spots_take_beside(placer->spots, occupant, patch, points[i - 1], keys[i],
                                  &points[i]);
        departures[i].at = points[i];
    }
    if (placed < group->count)
        report_shortfall(placer, placed);
}

/* Agents placed by hand choose first, and streams last. */
static void place_everyone(Placer placer, const ThrScene *scene)
{
    ThrDeparture *all = placer.departures;
    for (int turn = 0; turn < 3; turn++) {
        placer.departures = all;
        for (placer.number = 0; placer.number < scene->groups.count; placer.number++) {
            placer.group = &scene->groups.items[placer.number];
            if (turn == 0)
                place_by_hand(&placer);
            else if (is_stream(placer.group) == (turn == 2))
                place_count(&placer);
            placer.departures += thr_group_size(placer.group);
        }
    }
}

static float speed_of(const ThrGroup *group, guint index, guint32 key)
{
    gboolean own = index < group->agents.count && group->agents.items[index].speed.mean > 0;
    ThrSpeed speed = own ? group->agents.items[index].speed : group->speed;
    float drawn = speed.mean + speed.spread * thr_random_normal(thr_hash_text(key, "speed"));
    return MAX(drawn, SLOWEST_SHARE * speed.mean);
}

/* Gives each of a group its key, its speed and its companions. */
static void introduce(const ThrGroup *group, guint32 seed, ThrDeparture *departures)
{
    float mean_party = 2 + TRIO_SHARE;
    float party_chance = group->companions / (mean_party - (mean_party - 1) * group->companions);
    guint size = thr_group_size(group);
    for (guint i = 0; i < size; i++) {
        guint32 key = thr_agent_key(seed, group->name, i);
        if (i > 0 && departures[i - 1].rank + 1 < departures[i - 1].companions) {
            departures[i] = departures[i - 1];
            departures[i].key = key;
            departures[i].rank++;
            continue;
        }
        departures[i] = (ThrDeparture){
            .start = INFINITY, .speed = speed_of(group, i, key), .key = key, .companions = 1};
        if (party_chance == 0 || i < group->agents.count)
            continue;
        float draw = thr_random_unit(thr_hash_text(key, "companions")) / party_chance;
        departures[i].companions = MIN(draw < TRIO_SHARE ? 3 : draw < 1 ? 2 : 1, size - i);
    }
}

static float heading_of(const ThrItineraries *itineraries, const ThrGroup *group, guint id,
                        const ThrDeparture *departure)
{
    const Journey *journey = &itineraries->journeys[id];
    gboolean stands = journey->stop == journey->end_stop;
    if (stands && group->face.count == 0)
        return group->layout == THR_LAYOUT_ROWS
                   ? THR_TAU / 4
                   : THR_TAU * (thr_random_unit(thr_hash_text(departure->key, "heading")) - 0.5f);
    vec2s way = plane_between(
        departure->at,
        stands ? journey->gaze : g_array_index(itineraries->stops, Stop, journey->stop).point);
    return atan2f(way.y, way.x);
}

ThrEntrant thr_entrant_of(guint id, vec2s at, float radius, float speed)
{
    return (ThrEntrant){.columns = {[COLUMN_ID].whole = (gint32)id,
                                    [COLUMN_X].real = at.x,
                                    [COLUMN_Y].real = at.y,
                                    [COLUMN_RADIUS].real = radius,
                                    [COLUMN_SPEED].real = speed,
                                    [COLUMN_ROUTE + ROUTE_FACING].real = NO_FACING}};
}

static void fill_entrants(ThrPopulation *population, const ThrScene *scene,
                          const ThrDeparture *departures)
{
    guint id = 0;
    for (guint number = 0; number < scene->groups.count; number++) {
        const ThrGroup *group = &scene->groups.items[number];
        for (guint i = 0; i < thr_group_size(group); i++, id++) {
            const ThrDeparture *departure = &departures[id];
            ThrEntrant *entrant = &population->entrants[id];
            *entrant = thr_entrant_of(id, departure->at, group->radius, departure->speed);
            entrant->start = departure->start;
            entrant->columns[COLUMN_HEADING].real =
                heading_of(population->itineraries, group, id, departure);
            population->top_speed = MAX(population->top_speed, departure->speed);
            population->unplaced += isinf(departure->start) != 0;
        }
    }
}

static gboolean check_stops(const ThrScene *scene, GError **error)
{
    guint64 stops = 0;
    for (guint i = 0; i < scene->groups.count; i++) {
        stops += (guint64)thr_group_size(&scene->groups.items[i]) * scene->groups.items[i].to.count;
        if (stops > MOST_STOPS)
            return thr_fail(error, THR_ERROR_LIMIT,
                            _("%s: groups[%u].to: takes the scene past its limit of %u stops for "
                              "all agents together; list fewer, or lower the count"),
                            scene->file, i, MOST_STOPS);
    }
    return TRUE;
}

static void report_unheeded(const ThrScene *scene, ThrReport *report)
{
    for (guint i = 0; i < scene->groups.count; i++) {
        if (scene->simulation.planner == THR_PLANNER_ROADMAP && thr_costs_are_shaped(scene, i))
            thr_report_add(report, THR_WARNING, "simulation.planner",
                           _("the roadmap takes no notice of guides or costs; choose auto"));
    }
}

ThrPopulation *thr_population_new(ThrWorld *world, ThrReport *report, GError **error)
{
    const ThrScene *scene = thr_world_scene(world);
    if (!check_stops(scene, error))
        return NULL;
    ThrPopulation *population = g_new0(ThrPopulation, 1);
    population->count = population->capacity = scene->agent_count;
    g_autofree ThrDeparture *departures = g_new0(ThrDeparture, scene->agent_count);
    for (guint number = 0, id = 0; number < scene->groups.count; number++) {
        const ThrGroup *group = &scene->groups.items[number];
        population->largest_radius = MAX(population->largest_radius, group->radius);
        introduce(group, scene->seed, departures + id);
        id += thr_group_size(group);
    }

    g_autoptr(ThrSpots) spots = thr_spots_new(scene->agent_count, population->largest_radius);
    ThrPlaces *places = thr_places_new(world);
    place_everyone(
        (Placer){.departures = departures, .places = places, .spots = spots, .report = report},
        scene);
    thr_spots_keep_standers(spots);
    population->itineraries = thr_itineraries_new(places, departures, spots, report);
    population->unreachable = population->itineraries->unreachable;
    population->minds = thr_minds_new(population->itineraries, departures, spots, report);
    population->top_speed =
        MAX(population->itineraries->marks->top_speed, population->minds->top_speed);
    report_unheeded(scene, report);
    population->entrants = g_new0(ThrEntrant, scene->agent_count);
    fill_entrants(population, scene, departures);
    return population;
}

ThrPopulation *thr_population_new_with_room(ThrWorld *world, guint spare, ThrReport *report,
                                            GError **error)
{
    ThrPopulation *population = thr_population_new(world, report, error);
    if (!population)
        return NULL;
    population->takes_orders = TRUE;
    population->capacity += spare;
    Journey **journeys = &population->itineraries->journeys;
    *journeys = g_renew(Journey, *journeys, population->capacity);
    for (guint id = population->count; id < population->capacity; id++)
        (*journeys)[id] = (Journey){0};
    return population;
}

void thr_population_free(ThrPopulation *population)
{
    if (!population)
        return;
    thr_minds_free(population->minds);
    thr_itineraries_free(population->itineraries);
    g_free(population->entrants);
    g_free(population);
}
