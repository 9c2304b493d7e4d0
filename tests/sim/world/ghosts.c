#include "tests/sim/world/ghosts.h"

#include "base/random.h"
#include "sim/crowd/plan/planner.h"

float distance_to_walls(const GArray *walls, vec2s point)
{
    float least = INFINITY;
    for (guint i = 0; i < walls->len; i++) {
        vec2s nearest = plane_nearest(g_array_index(walls, ThrSegment, i), point, 0);
        least = MIN(least, plane_distance(point, nearest));
    }
    return least;
}

static void append_points(GString *text, guint32 key, guint count, float size)
{
    vec2s centre = VEC2(30 * thr_random_unit(key), 30 * thr_random_unit(key + 1));
    for (guint i = 0; i < count; i++) {
        vec2s offset = VEC2(thr_random_unit(thr_hash(key, 2 * i)) - 0.5f,
                            thr_random_unit(thr_hash(key, 2 * i + 1)) - 0.5f);
        vec2s point = plane_mul_add(centre, offset, size);
        g_string_append_printf(text, "%s[%f, %f]", i > 0 ? ", " : "", point.x, point.y);
    }
}

char *jumbled_set(guint32 seed, guint count)
{
    GString *text = g_string_new("'ground': {'outline': [[0, 0], [30, 0], [30, 30], [0, 30]]}");
    for (guint i = 0; i < count; i++) {
        gboolean is_wall = i < count / 2;
        if (i == 0 || i == count / 2)
            g_string_append_printf(text, "%s, '%s': [", i > 0 ? "]" : "",
                                   is_wall ? "walls" : "buildings");
        else
            g_string_append(text, ", ");
        g_string_append(text, is_wall ? "{'points': [" : "{'outline': [");
        append_points(text, thr_hash(seed, i), (is_wall ? 2 : 3) + i % 3, is_wall ? 9 : 7);
        g_string_append(text, "]}");
    }
    return g_string_free(g_string_append(text, "]"), FALSE);
}

char *report_text(ThrReport *report)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < thr_report_count(report); i++)
        g_string_append_printf(text, "%s: %s\n", thr_report_get(report, i)->place,
                               thr_report_get(report, i)->message);
    return g_string_free(text, FALSE);
}

#define WORD(column) words[(column)*crowd->shape.stride + id]

static void enter(ThrCrowd *crowd, const ThrPopulation *population, ThrWord *words)
{
    for (guint id = 0; id < population->count; id++) {
        for (guint column = 0; column < KEPT_COLUMNS; column++)
            WORD(column) = population->entrants[id].columns[column];
        WORD(COLUMN_STATUS).whole =
            isfinite(population->entrants[id].start) ? STATUS_PRESENT | STATUS_NEW : 0;
    }
}

/* Returns whether anyone moved. */
static gboolean glide(Ghosts *result, const ThrCrowd *crowd, ThrWorld *world, ThrWord *words)
{
    const ThrRoadmap *walls = thr_world_roadmap(world, 0);
    gboolean moved = FALSE;
    for (guint id = 0; id < result->count; id++) {
        Ghost *ghost = &result->ghosts[id];
        ghost->left = WORD(COLUMN_STATUS).whole == 0 && ghost->track->len > 0;
        ghost->arrived = ghost->left || WORD(COLUMN_STATUS).whole & STATUS_ARRIVED;
        if (WORD(COLUMN_STATUS).whole == 0)
            continue;
        vec2s at = VEC2(WORD(COLUMN_X).real, WORD(COLUMN_Y).real);
        g_array_append_val(ghost->track, at);
        if (!thr_roadmap_is_clear(walls, (ThrLayerPoint){at}, ghost->clearance))
            ghost->clearance =
                MIN(ghost->clearance, distance_to_walls(thr_world_walls(world, 0), at));
        vec2s next = plane_mul_add(
            at, VEC2(WORD(COLUMN_PREFERRED_X).real, WORD(COLUMN_PREFERRED_Y).real), GHOST_INTERVAL);
        ghost->walked += plane_distance(at, next);
        moved |= plane_distance(at, next) > 0 || crowd->shape.round < 2;
        WORD(COLUMN_VELOCITY_X) = WORD(COLUMN_PREFERRED_X);
        WORD(COLUMN_VELOCITY_Y) = WORD(COLUMN_PREFERRED_Y);
        WORD(COLUMN_X).real = next.x;
        WORD(COLUMN_Y).real = next.y;
        WORD(COLUMN_STATUS).whole &= ~STATUS_NEW;
    }
    return moved;
}

static Ghosts *ghosts_new(guint count)
{
    Ghosts *result = g_new(Ghosts, 1);
    *result = (Ghosts){g_new(Ghost, count), count, 0, thr_report_new()};
    for (guint id = 0; id < count; id++)
        result->ghosts[id] = (Ghost){g_array_new(FALSE, FALSE, sizeof(vec2s)), 0, 0.3f};
    return result;
}

Ghosts *ghosts_run(ThrScene *scene, ThrDevice *device, const GhostShove *shove)
{
    g_autoptr(ThrScene) owned = scene;
    g_autoptr(GError) error = NULL;
    Ghosts *result = ghosts_new(owned->agent_count);
    g_autoptr(ThrWorld) world = thr_world_new(scene, &error);
    REQUIRE_NO_ERROR(error);
    g_autoptr(ThrPopulation) population = thr_population_new(world, result->report, &error);
    REQUIRE_NO_ERROR(error);
    g_autoptr(ThrPlanner) planner = thr_planner_new(population, device, &error);
    REQUIRE_NO_ERROR(error);

    guint slots = (result->count / SLOT_ALIGNMENT + 1) * SLOT_ALIGNMENT;
    gsize size = sizeof(ThrWord) * slots * COLUMN_COUNT;
    g_autofree ThrWord *words = g_malloc0(size);
    g_autoptr(ThrBuffer) columns = thr_buffer_new(device, NULL, size);
    g_autoptr(ThrBuffer) counters = thr_buffer_new(device, NULL, COUNTER_COUNT * sizeof(guint32));
    ThrCrowd crowd = {
        columns, counters, {.stride = slots, .slots = slots, .interval = GHOST_INTERVAL}};
    enter(&crowd, population, words);
    for (gboolean moved = TRUE; moved && crowd.shape.time < scene->duration;) {
        if (shove && crowd.shape.round == (guint)(shove->seconds / GHOST_INTERVAL)) {
            words[COLUMN_X * slots].real = shove->to.x;
            words[COLUMN_Y * slots].real = shove->to.y;
            words[(COLUMN_ROUTE + ROUTE_DUE) * slots].whole = 0;
        }
        thr_buffer_write(columns, 0, size, words);
        if (crowd.shape.round > 0)
            thr_planner_decide(planner, &crowd);
        thr_planner_plan(planner, &crowd);
        thr_buffer_read(columns, 0, size, words, &error);
        REQUIRE_NO_ERROR(error);
        moved = glide(result, &crowd, world, words);
        crowd.shape.time = ++crowd.shape.round * GHOST_INTERVAL;
    }
    g_autofree guint32 *counts = test_read_buffer(counters);
    result->arrived = counts[COUNTER_ARRIVED];
    return result;
}

void ghosts_free(Ghosts *ghosts)
{
    for (guint id = 0; id < ghosts->count; id++)
        g_array_unref(ghosts->ghosts[id].track);
    g_free(ghosts->ghosts);
    thr_report_free(ghosts->report);
    g_free(ghosts);
}
