/* The eikonal solver, and what fields do to a crowd, each beside the same scene without them. */
#include "base/random.h"
#include "sim/crowd/plan/costs.h"
#include "sim/crowd/plan/eikonal.h"
#include "sim/crowd/plan/overlay.h"
#include "tests/sim/world/film.h"
#include "tests/sim/world/ghosts.h"

/* The cheaper way along one axis to a cell that is known. */
static void upwind(const float *costs, const double *known, int cell, int way, int step,
                   double *potential, double *cost)
{
    *potential = *cost = INFINITY;
    for (int turn = 0; turn < 2; turn++, way += 2, step = -step) {
        double own = costs[DIRECTIONS * cell + way];
        if (own < UNREACHED && known[cell + step] + own < *potential + *cost) {
            *potential = known[cell + step];
            *cost = own;
        }
    }
}

static double arrival(const float *costs, const double *known, int cell, int columns)
{
    double x, y, cost_x, cost_y;
    upwind(costs, known, cell, EAST, 1, &x, &cost_x);
    upwind(costs, known, cell, NORTH, columns, &y, &cost_y);
    if (isinf(x + y) || x - y >= cost_y || y - x >= cost_x)
        return MIN(x + cost_x, y + cost_y);
    double a = 1 / (cost_x * cost_x) + 1 / (cost_y * cost_y);
    double b = x / (cost_x * cost_x) + y / (cost_y * cost_y);
    double c = x * x / (cost_x * cost_x) + y * y / (cost_y * cost_y) - 1;
    return (b + sqrt(b * b - a * c)) / a;
}

/* The reference: Sethian's fast marching, with a plain list for its front. */
static double *march(const float *costs, Raster raster, int goal)
{
    gsize cells = thr_raster_size(raster);
    double *known = g_new(double, cells);
    g_autofree double *trial = g_new(double, cells);
    g_autoptr(GArray) front = g_array_new(FALSE, FALSE, sizeof(int));
    for (gsize i = 0; i < cells; i++)
        known[i] = trial[i] = INFINITY;
    trial[goal] = 0;
    g_array_append_val(front, goal);
    while (front->len > 0) {
        const int *items = (const int *)front->data;
        guint best = 0;
        for (guint i = 1; i < front->len; i++)
            best = trial[items[i]] < trial[items[best]] ? i : best;
        int cell = items[best];
        g_array_remove_index_fast(front, best);
        known[cell] = trial[cell];
        const int steps[DIRECTIONS] = {1, raster.columns, -1, -raster.columns};
        for (int way = 0; way < DIRECTIONS; way++) {
            int next = cell + steps[way];
            if (costs[DIRECTIONS * cell + way] >= UNREACHED || isfinite(known[next]))
                continue;
            if (isinf(trial[next]))
                g_array_append_val(front, next);
            trial[next] = MIN(trial[next], arrival(costs, known, next, raster.columns));
        }
    }
    return known;
}

static void the_solver_agrees_with_fast_marching(void)
{
    g_autofree char *set = jumbled_set(4, 24);
    g_autoptr(ThrScene) scene =
        film_scene("{'throng': 1, %s, 'areas': [{'name': 'mud', box(8,8,20,14), 'cost': 3}], "
                   "'guides': [{'points': [[2, 20], [15, 26], [27, 12]], 'strength': 0.6}], "
                   "'groups': [{'name': 'g', 'agents': [{'at': [1, 1]}]}]}",
                   set);
    g_autoptr(ThrWorld) world = thr_world_new(scene, NULL);
    Raster raster = thr_raster_over((ThrSegment){VEC2(0, 0), VEC2(30, 30)}, 1, 0.3f, 100000);
    gsize cells = thr_raster_size(raster);
    g_autofree float *costs = g_new(float, DIRECTIONS *cells);
    g_autofree float *seeds = g_new(float, FIELD_PACK *cells);
    thr_costs_fill(world, 0, raster, costs);
    for (gsize i = 0; i < FIELD_PACK * cells; i++)
        seeds[i] = UNREACHED;
    g_autoptr(GArray) fields = g_array_new(FALSE, FALSE, sizeof(Field));
    int goals[FIELD_PACK];
    for (int lane = 0; lane < FIELD_PACK; lane++) {
        guint32 draw = 0;
        do
            goals[lane] = thr_hash(lane, draw++) % cells;
        while (costs[DIRECTIONS * goals[lane]] >= UNREACHED);
        seeds[FIELD_PACK * goals[lane] + lane] = 0;
        g_array_append_vals(fields, &(Field){lane, 0}, 1);
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrEikonal) eikonal = thr_eikonal_new(
        test_device(), &(ThrEikonalProblem){raster, fields, seeds, costs, 1}, &error);
    REQUIRE_NO_ERROR(error);
    g_autofree float *solved = test_read_buffer(thr_eikonal_potentials(eikonal));
    guint wrong = 0;
    guint reached = 0;
    for (int lane = 0; lane < FIELD_PACK; lane++) {
        g_autofree double *reference = march(costs, raster, goals[lane]);
        for (gsize cell = 0; cell < cells; cell++) {
            double wanted = MIN(reference[cell], UNREACHED);
            wrong += !(fabs(solved[FIELD_PACK * cell + lane] - wanted) / (wanted + 1e-9) <= 0.02);
            reached += wanted < UNREACHED;
        }
    }
    CHECK_AT_MOST(wrong, 0);
    CHECK_AT_LEAST(reached, cells);
}

static void a_field_measures_distance(void)
{
    g_autoptr(ThrScene) scene =
        film_scene("{'throng': 1, 'ground': {box(0,0,40,40)}, 'groups': [{'name': 'g', 'agents': "
                   "[{'at': [39, 39], 'to': [5, 5]}]}]}");
    g_autoptr(ThrOverlay) overlay = thr_overlay_navigation(scene, 0, test_device(), NULL);
    for (int i = 0; i < 10; i++) {
        int x = 150 - 3 * i;
        int y = 20 + 13 * i;
        vec2s at = raster_centre(overlay->raster, x, y);
        int cell = y * overlay->raster.columns + x;
        CHECK_NEAR(overlay->values[cell] / plane_distance(at, VEC2(5, 5)), 1, 0.02);
        CHECK_AT_LEAST(plane_dot(overlay->directions[cell], plane_direction(at, VEC2(5, 5))), 0.99);
    }
}

/* The share of the agents from `first` up to `end` who cross the line x = `x` above `y`. */
static double share_above(const Film *film, guint first, guint end, float x, float y)
{
    guint above = 0;
    for (guint id = first; id < end; id++) {
        guint frame = 0;
        while (film_shows(film, frame + 1, id) && film_place(film, frame, id).x < x)
            frame++;
        above += film_place(film, frame, id).y > y;
    }
    return (double)above / (end - first);
}

static void a_continuum_uses_the_far_door(void)
{
    const char *room =
        "{'throng': 1, 'duration': 200, 'ground': {box(0,0,26,24)}, 'walls': [{'points': [[20,0], "
        "[20,3]]}, {'points': [[20,4], [20,19]]}, {'points': [[20,22], [20,24]]}], 'areas': "
        "[{'name': 'room', box(8,1,19,10)}, {'name': 'out', box(23,0,26,24)}], 'groups': [{'name': "
        "'g', 'count': 150, 'from': 'room', 'to': 'out'}], 'simulation': {'planner': '%s'}}";
    g_autoptr(Film) shortest = FILM(room, "roadmap");
    g_autoptr(Film) continuum = FILM(room, "continuum");
    CHECK_AT_MOST(share_above(shortest, 0, 150, 20, 12), 0);
    CHECK_BETWEEN(share_above(continuum, 0, 150, 20, 12), 0.2, 0.85);
    CHECK_AT_MOST(continuum->frames, 0.85 * shortest->frames);
    CHECK_NEAR(continuum->crowd->arrived, 1, 0);
    test_check_manners(continuum->crowd);
}

static void four_crowds_cross_as_a_continuum(void)
{
    g_autoptr(Film) film = FILM(
        "{'throng': 1, 'duration': 240, 'ground': {box(-30,-30,30,30)}, 'buildings': "
        "[{box(-4,10,4,18)}, {box(-4,-18,4,-10)}, {box(10,-4,18,4)}, {box(-18,-4,-10,4)}], "
        "'areas': [{'name': 'a', box(-30,-30,-18,-18)}, {'name': 'b', box(18,18,30,30)}, {'name': "
        "'c', box(-30,18,-18,30)}, {'name': 'd', box(18,-30,30,-18)}], 'groups': [{'name': 'a', "
        "'count': 75, 'from': 'a', 'to': 'b'}, {'name': 'b', 'count': 75, 'from': 'b', 'to': 'a'}, "
        "{'name': 'c', 'count': 75, 'from': 'c', 'to': 'd'}, {'name': 'd', 'count': 75, 'from': "
        "'d', 'to': 'c'}], 'simulation': {'planner': 'continuum'}}");
    CHECK_NEAR(film->crowd->arrived, 1, 0);
    test_check_manners(film->crowd);
}

#define BLOCK(more, to) \
    "{'throng': 1, 'duration': 150, 'ground': {box(0,0,50,40)}, 'buildings': " \
    "[{box(18,8,32,32)}], 'groups': [{'name': 'g', 'count': 40, 'from': 'a', " to \
    "}, {'name': 'h', 'count': 20, 'from': 'a', " to \
    "}], 'areas': [{'name': 'a', box(1,3,9,12)}, {'name': 'b', box(44,3,50,12)}" more "}"
#define GUIDE \
    "], 'guides': [{'points': [[10,12], [14,35], [36,35], [44,16]], 'groups': 'g', 'strength': " \
    "%f}]"

static void a_guide_takes_its_group_the_long_way(void)
{
    const char *scenes[] = {BLOCK(GUIDE, "'to': 'b'"), BLOCK(GUIDE, "'to': 'b', 'aim': 'scatter'")};
    for (guint i = 0; i < G_N_ELEMENTS(scenes); i++) {
        g_autoptr(Film) film = FILM(scenes[i], 1.0);
        CHECK_AT_LEAST(share_above(film, 0, 40, 25, 20), 0.9);
        CHECK_AT_MOST(share_above(film, 40, 60, 25, 20), 0);
        CHECK_NEAR(film->crowd->arrived, 1, 0);
        test_check_manners(film->crowd);
    }
    g_autoptr(Film) unguided = FILM(scenes[0], 0.0);
    CHECK_AT_MOST(share_above(unguided, 0, 60, 25, 20), 0);
}

static void a_costly_area_is_avoided(void)
{
    g_autoptr(Film) film =
        FILM(BLOCK(", {'name': 'mud', box(18,0,32,8), 'cost': 8}]", "'to': [47, 7]"));
    CHECK_AT_LEAST(share_above(film, 0, 60, 25, 20), 1);
    CHECK_NEAR(film->crowd->arrived, 1, 0);
}

static void a_gap_finer_than_the_field_is_still_passed(void)
{
    g_autoptr(Film) film = FILM(
        "{'throng': 1, 'duration': 30, 'ground': {box(0,0,20,10)}, 'walls': [{'points': [[10,0], "
        "[10,4.96]]}, {'points': [[10,5.04], [10,10]]}], 'groups': [{'name': 'g', 'radius': 0.03, "
        "'agents': [{'at': [2, 2], 'to': [18, 2]}]}], 'simulation': {'planner': 'continuum'}}");
    CHECK_NEAR(film->crowd->arrived, 1, 0);
}

/* Of the agent-frames in the tunnel. The first half of the crowd goes east. */
static double share_on_the_right(const char *keep, guint each)
{
    g_autoptr(Film) film =
        FILM("{'throng': 1, 'fps': 12, 'duration': %d, 'ground': {box(-40,-14,40,14)}, "
             "'buildings': [{box(-12,3,12,14)}, {box(-12,-14,12,-3)}], 'areas': [{'name': 'w', "
             "box(-37,-13,-16,13)}, {'name': 'e', box(16,-13,37,13)}, {'name': 'west', "
             "box(-40,-14,-38,14)}, {'name': 'east', box(38,-14,40,14)}, {'name': 'tunnel', "
             "box(-12,-3,12,3), 'keep': '%s'}], 'groups': [{'name': 'a', 'count': %u, 'from': 'w', "
             "'to': 'east'}, {'name': 'b', 'count': %u, 'from': 'e', 'to': 'west'}]}",
             360, keep, each, each);
    double inside = 0;
    double right = 0;
    for (guint frame = 0; frame < film->frames; frame++) {
        for (guint id = 0; id < film->count; id++) {
            vec2s at = film_place(film, frame, id);
            gboolean counts = film_shows(film, frame, id) && fabsf(at.x) < 12;
            inside += counts;
            right += counts && (at.y < 0) == (id < each);
        }
    }
    CHECK_NEAR(film->crowd->arrived, 1, 0);
    test_check_manners(film->crowd);
    return right / inside;
}

static void a_tunnel_keeps_right_or_left(void)
{
    CHECK_AT_LEAST(share_on_the_right("right", 500), 0.9);
    CHECK_AT_LEAST(share_on_the_right("right", 12), 0.9);
    CHECK_AT_MOST(share_on_the_right("left", 100), 0.1);
    CHECK_BETWEEN(share_on_the_right("off", 12), 0.2, 0.85);
}

const TestCase test_cases[] = {
    TEST_CASE(the_solver_agrees_with_fast_marching),
    TEST_CASE(a_field_measures_distance),
    TEST_CASE(a_continuum_uses_the_far_door),
    TEST_CASE(four_crowds_cross_as_a_continuum),
    TEST_CASE(a_guide_takes_its_group_the_long_way),
    TEST_CASE(a_costly_area_is_avoided),
    TEST_CASE(a_gap_finer_than_the_field_is_still_passed),
    TEST_CASE(a_tunnel_keeps_right_or_left),
    {NULL},
};
