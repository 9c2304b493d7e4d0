/* Shapes, their triangles, and splines. */
#include "base/random.h"
#include "sim/world/solids.h"
#include "sim/world/spline.h"
#include "sim/world/triangulation.h"
#include "tests/support/harness.h"

static double free_area(const char *set)
{
    g_autoptr(ThrScene) scene = test_scene("{'throng': 1, %s}", set);
    g_autoptr(ThrShape) ground = thr_shape_from_ground(scene);
    g_autoptr(ThrFloorPlan) floors = thr_floor_plan_new(scene, NULL);
    g_autoptr(GPtrArray) solids = thr_solids_lay(scene, floors, NULL, NULL);
    g_autoptr(ThrShape) shape = thr_shape_subtract(ground, solids->pdata[0]);
    CU_ASSERT_PTR_NULL(thr_shape_failure(shape));
    return thr_shape_area(shape);
}

#define SQUARE "'ground': {'outline': [[0, 0], [10, 0], [10, 10], [0, 10]]}"

static void outlines_may_wind_either_way_and_cross(void)
{
    CHECK_NEAR(free_area(SQUARE), 100, 1e-4);
    CHECK_NEAR(free_area("'ground': {'outline': [[0, 10], [10, 10], [10, 0], [0, 0]]}"), 100, 1e-4);
    CHECK_NEAR(free_area("'ground': {'outline': [[0, 0], [10, 10], [10, 0], [0, 10]]}"), 50, 1e-4);
}

static void solids_may_overlap_and_cross_the_edge(void)
{
    CHECK_NEAR(free_area(SQUARE ", 'buildings': [{'outline': [[-5, 0], [2, 0], [2, 2], [-5, 2]]},"
                                "{'outline': [[1, 1], [1, 3], [3, 3], [3, 1]]}]"),
               93, 1e-4);
}

static void walls_have_flat_ends_and_mitred_joins(void)
{
    const char *points = "'points': [[2, 2], [6, 2], [6, 6], [2, 6]], 'thickness': 1";
    g_autofree char *open = g_strdup_printf(SQUARE ", 'walls': [{%s}]", points);
    g_autofree char *closed = g_strdup_printf(SQUARE ", 'walls': [{%s, 'closed': true}]", points);
    CHECK_NEAR(free_area(open), 100 - 12, 1e-4);
    CHECK_NEAR(free_area(closed), 100 - 16, 1e-4);
}

static void open_ground_surrounds_the_scene(void)
{
    CHECK_NEAR(free_area("'buildings': [{'outline': [[0, 0], [2, 0], [2, 2], [0, 2]]}]"),
               22 * 22 - 4, 1e-4);
}

/* Scribbles on a coarse grid, so that many points are in line and many edges touch. */
static void triangles_tile_tangled_outlines(void)
{
    for (guint32 seed = 0; seed < 200; seed++) {
        vec2s points[24];
        for (guint32 i = 0; i < G_N_ELEMENTS(points); i++)
            points[i] =
                VEC2(thr_hash(seed, 2 * i) % 9 * 1.5f, thr_hash(seed, 2 * i + 1) % 9 * 0.7f);
        g_autoptr(ThrShape) shape = thr_shape_from_outline(&(ThrPoints){points, 4 + seed % 20});
        g_autoptr(GArray) triangles = thr_shape_triangles(shape);
        double area = 0;
        for (guint i = 0; i < triangles->len; i += 3) {
            const vec2s *at = &g_array_index(triangles, vec2s, i);
            double twice = plane_cross(plane_offset(at[0], at[1]), plane_offset(at[0], at[2]));
            CHECK_AT_LEAST(twice, -1e-5);
            area += twice / 2;
        }
        CHECK_NEAR(area, thr_shape_area(shape), 1e-3);
    }
}

static void a_spline_meets_its_points_in_even_steps(void)
{
    vec2s points[] = {VEC2(0, 0), VEC2(10, 0), VEC2(12, 3), VEC2(12, 20), VEC2(-4, 22)};
    g_autoptr(ThrSpline) spline = thr_spline_new(&(ThrPath){.points = {points, 5}});
    for (guint i = 1; i < spline->count; i++) {
        CHECK_NEAR(plane_distance(spline->points[i - 1], spline->points[i]), spline->spacing, 2e-3);
        CHECK_AT_LEAST(plane_dot(plane_direction(spline->points[i - 1], spline->points[i]),
                                 spline->tangents[i]),
                       0.99);
    }
    for (guint i = 0; i < G_N_ELEMENTS(points); i++) {
        float nearest = INFINITY;
        for (guint j = 1; j < spline->count; j++) {
            ThrSegment step = {spline->points[j - 1], spline->points[j]};
            nearest = MIN(nearest, plane_distance(points[i], plane_nearest(step, points[i], 0)));
        }
        CHECK_AT_MOST(nearest, 0.01);
    }
}

static void a_closed_spline_rounds_a_circle(void)
{
    vec2s points[12];
    for (int i = 0; i < 12; i++)
        points[i] = VEC2(5 * cosf(i * THR_TAU / 12), 5 * sinf(i * THR_TAU / 12));
    g_autoptr(ThrSpline) spline =
        thr_spline_new(&(ThrPath){.points = {points, 12}, .closed = TRUE});
    CHECK_NEAR(spline->length, 5 * THR_TAU, 0.05);
    CHECK_NEAR(plane_distance(spline->points[0], spline->points[spline->count - 1]), 0, 0);
    for (guint i = 0; i < spline->count; i++)
        CHECK_NEAR(glms_vec2_norm(spline->points[i]), 5, 0.02);
}

const TestCase test_cases[] = {
    TEST_CASE(outlines_may_wind_either_way_and_cross),
    TEST_CASE(solids_may_overlap_and_cross_the_edge),
    TEST_CASE(walls_have_flat_ends_and_mitred_joins),
    TEST_CASE(open_ground_surrounds_the_scene),
    TEST_CASE(triangles_tile_tangled_outlines),
    TEST_CASE(a_spline_meets_its_points_in_even_steps),
    TEST_CASE(a_closed_spline_rounds_a_circle),
    {NULL},
};
