#include "sim/crowd/populate/placing.h"

#include "base/error.h"
#include "base/random.h"
#include "sim/crowd/formations/course.h"
#include "sim/crowd/populate/rows.h"
#include "sim/crowd/populate/seat-plan.h"

#define NOTICEABLE_MOVE 1.0f /* metres that a placed agent may be moved without a warning */
#define PATH_GAP 0.6f        /* metres between those who start on a path together */
#define PATH_MOUTH 0.5f      /* metres of a path on which those who come one by one appear */

#define MOVER_WAIT 0.5f /* seconds by which an entry is put off while a mover passes */
#define MAX_MOVER_WAITS 120

/* One group while it is placed. */
typedef struct {
    const ThrGroup *group;
    guint number;
    ThrSpawn *spawns; /* its own */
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
    gboolean stands = !group->wander && !thr_script_moves(thr_group_script(group, index)) &&
                      (group->path.index < 0 || thr_group_script(group, index) != &group->script) &&
                      thr_group_targets(group, index)->count == 0;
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
        ThrSpawn *spawn = &placer->spawns[i];
        vec3s wanted = group->agents.items[i].at;
        gboolean fits = thr_world_fit(placer->places->world, group->radius, wanted, &spawn->point);
        if (fits) {
            spawn->start = start_of(group, i);
            thr_spots_take(placer->spots, occupant_of(group, i), spawn->point);
        }
        if (fits && thr_world_is_near(placer->places->world, spawn->point, wanted,
                                      NOTICEABLE_MOVE + group->radius))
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
static ThrPatch *path_start(const Placer *placer)
{
    const ThrGroup *group = placer->group;
    ThrWorld *world = placer->places->world;
    const ThrSpline *spline = thr_world_path(world, group->path.index);
    float width = thr_world_scene(world)->paths.items[group->path.index].width;
    const ThrRoadmap *walls = thr_world_roadmap(world, 0);
    guint first = 0;
    while (first + 2 < spline->count &&
           !thr_roadmap_is_clear(walls, thr_world_path_point(world, group->path.index, first),
                                 group->radius / 2))
        first++;

    float each = 2 * group->radius + PATH_GAP;
    float length = is_stream(group) ? 0 : (group->count - 1) * each * each / MAX(width, each);
    /* Nobody starts so far along an open path as to have all but arrived. */
    length = MAX(MIN(length, spline->length * (spline->closed ? 1 : 0.5f)), PATH_MOUTH);
    guint count = MIN(spline->count - first, 2 + (guint)(length / spline->spacing));
    ThrWall strip = {.points = {spline->points + first, count,
                                (float *)thr_world_path_levels(world, group->path.index) + first},
                     .thickness = MAX(width - 2 * group->radius, 0.02f)};
    g_autoptr(ThrShape) shape = thr_shape_from_wall(&strip);
    return thr_patch_new(world, shape, (ThrFloorHint){&strip.points, NAN}, group->radius);
}

static gboolean leads_to_goal(int region, ThrLayerPoint point, gpointer data)
{
    const Placer *placer = data;
    const ThrGroup *group = placer->group;
    return thr_places_find(placer->places, &group->to.items[group->to.count - 1], group->radius,
                           region, point)
        ->reachable;
}

static gboolean is_outside_courtyards(G_GNUC_UNUSED int region, ThrLayerPoint point, gpointer data)
{
    const GArray *edges = data;
    return !plane_encloses((const ThrSegment *)edges->data, edges->len, point.at);
}

/* Takes `patch`. */
static ThrPatch *without_courtyards(const ThrScene *scene, ThrPatch *patch)
{
    g_autoptr(ThrPatch) whole = patch;
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(ThrSegment));
    for (guint i = 0; i < scene->buildings.count; i++) {
        for (guint j = 0; j < scene->buildings.items[i].courtyards.count; j++) {
            const ThrPoints *ring = &scene->buildings.items[i].courtyards.items[j].outline;
            for (guint k = 0; k < ring->count; k++)
                g_array_append_vals(
                    edges, &(ThrSegment){ring->items[k], ring->items[(k + 1) % ring->count]}, 1);
        }
    }
    g_autoptr(ThrPatch) outside = thr_patch_filter(whole, is_outside_courtyards, edges);
    return outside->area > whole->area / 2 ? g_steal_pointer(&outside) : g_steal_pointer(&whole);
}

static ThrPatch *area_patch(ThrWorld *world, const ThrArea *area, float radius)
{
    g_autoptr(ThrShape) shape = thr_shape_from_outline(&area->outline);
    return thr_patch_new(world, shape, THR_FLOOR_HINT(area, outline), radius);
}

/* Where its count may start. Courtyards and other pockets are left empty if there is a choice. */
static ThrPatch *starting_patch(const Placer *placer)
{
    const ThrGroup *group = placer->group;
    ThrWorld *world = placer->places->world;
    const ThrScene *scene = thr_world_scene(world);
    g_autoptr(ThrPatch) whole = without_courtyards(
        scene, group->from.index >= 0
                   ? area_patch(world, &scene->areas.items[group->from.index], group->radius)
                   : path_start(placer));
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
    thr_report_add(
        placer->report, THR_WARNING, path,
        g_dngettext(GETTEXT_PACKAGE,
                    "\"%s\" has room for %u of the %u agents of \"%s\", so %u is left out; "
                    "enlarge it, lower the count or give the group a rate",
                    "\"%s\" has room for %u of the %u agents of \"%s\", so %u are left "
                    "out; enlarge it, lower the count or give the group a rate",
                    missing),
        group->from.name ? group->from.name : group->path.name, placed, group->count, group->name,
        missing);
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
    ThrSpawn *spawns = placer->spawns + group->agents.count;
    g_autoptr(ThrPatch) patch = starting_patch(placer);
    g_autofree guint32 *keys = g_new(guint32, group->count);
    g_autofree ThrLayerPoint *points = g_new(ThrLayerPoint, group->count);
    for (guint i = 0; i < group->count; i++)
        keys[i] = thr_hash_text(spawns[i].key, "spot");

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
        spawns[i].start = start_of(group, group->agents.count + i - spawns[i].rank);
        occupant.time = is_stream(group) ? spawns[i].start : occupant.time;
        if (is_stream(group) && spawns[i].rank == 1)
            thr_spots_take(placer->spots, occupant, points[i - 1]);
        if (spawns[i].rank > 0 && group->layout != THR_LAYOUT_ROWS)
            thr_spots_take_beside(placer->spots, occupant, patch, points[i - 1], keys[i],
                                  &points[i]);
        spawns[i].point = points[i];
        for (int waits = 0;
             may_wait && waits < MAX_MOVER_WAITS &&
             thr_spots_is_run_over(placer->spots, (ThrOccupant){group->radius, spawns[i].start},
                                   points[i]);
             waits++)
            spawns[i].start += MOVER_WAIT;
    }
    if (placed < group->count)
        report_shortfall(placer, placed);
}

static void place_in_ranks(const Placer *placer, const ThrCourse *course)
{
    const ThrGroup *group = placer->group;
    ThrOccupant occupant = {group->radius, course->legs->len > 0 ? group->start : THR_ALWAYS};
    guint missing = 0;
    for (guint i = group->agents.count; i < thr_group_size(group); i++) {
        ThrSpawn *spawn = &placer->spawns[i];
        if (!thr_course_start(course, placer->places->world, i, &spawn->point) ||
            !thr_spots_is_free(placer->spots, occupant, spawn->point)) {
            spawn->point = (ThrLayerPoint){0};
            missing++;
            continue;
        }
        spawn->start = group->start;
        thr_spots_take(placer->spots, occupant, spawn->point);
    }
    g_autofree char *path = g_strdup_printf("groups[%u].count", placer->number);
    if (missing > 0)
        thr_report_add(placer->report, THR_WARNING, path,
                       _("the ranks of \"%s\" have no room where they form up, so %u of %u are "
                         "left out; clear the ground there, or lower the count"),
                       group->name, missing, group->count);
}

static void place_on_seats(const Placer *placer, guint group_id)
{
    const ThrGroup *group = placer->group;
    ThrSeatPlan *plan = placer->places->seat_plan;
    ThrWorld *world = placer->places->world;
    ThrSpawn *spawns = placer->spawns + group->agents.count;
    guint first_id = group_id + group->agents.count;
    guint placed = thr_seat_plan_fill(plan, world, group, spawns, first_id);
    /* Nobody can stand on a built seat anyway. */
    gboolean takes_ground =
        thr_world_scene(world)->seating.items[group->seating].kind != THR_SEATING_BUILT;
    for (guint i = 0; i < placed; i++) {
        spawns[i].start = start_of(group, group->agents.count + i - spawns[i].rank);
        if (takes_ground)
            thr_spots_take(
                placer->spots, (ThrOccupant){group->radius, THR_ALWAYS},
                (ThrLayerPoint){thr_seat_plan_seat(plan, first_id + i)->at, spawns[i].point.layer});
    }
    g_autofree char *path = g_strdup_printf("groups[%u].count", placer->number);
    if (placed < group->count)
        thr_report_add(placer->report, THR_WARNING, path,
                       _("\"%s\" has free seats for %u of the %u agents of \"%s\", so the other %u "
                         "are left out; add seats, or lower the count"),
                       group->from.name, placed, group->count, group->name, group->count - placed);
}

/* Agents placed by hand choose first, then the seated and formations, and streams last. */
void thr_place_everyone(ThrSpawn *spawns, ThrPlaces *places, ThrSpots *spots,
                        const GPtrArray *courses, ThrReport *report)
{
    const ThrScene *scene = thr_world_scene(places->world);
    Placer placer = {.places = places, .spots = spots, .report = report};
    for (int turn = 0; turn < 4; turn++) {
        placer.spawns = spawns;
        for (placer.number = 0; placer.number < scene->groups.count; placer.number++) {
            placer.group = &scene->groups.items[placer.number];
            const ThrCourse *course = thr_course_of(courses, placer.number);
            if (turn == 0)
                place_by_hand(&placer);
            else if (turn == 1 && course)
                place_in_ranks(&placer, course);
            else if (turn == 1 && placer.group->seating >= 0)
                place_on_seats(&placer, (guint)(placer.spawns - spawns));
            else if (!course && placer.group->seating < 0 &&
                     turn == (is_stream(placer.group) ? 3 : 2))
                place_count(&placer);
            placer.spawns += thr_group_size(placer.group);
        }
    }
}
