/* Where and when agents enter, and what is reported of a scene before it runs. */
#include "tests/sim/world/ghosts.h"

typedef struct {
    ThrScene *scene;
    ThrWorld *world;
    ThrPopulation *population;
    char *report;
} Cast;

static void cast_clear(Cast *cast)
{
    g_free(cast->report);
    thr_population_free(cast->population);
    thr_world_free(cast->world);
    thr_scene_unref(cast->scene);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cast, cast_clear)

/* On a ground that does not hold the origin, with an area of 5 by 5 m called "yard". */
static Cast populate(const char *keys)
{
    Cast cast = {
        test_scene("{'throng': 1, 'ground': {'outline': [[5,5], [35,5], [35,25], [5,25]]}, "
                   "'areas': [{'name': 'yard', 'outline': [[10,10], [15,10], [15,15], "
                   "[10,15]]}, {'name': 'far', 'outline': [[30,10], [32,10], [32,12]]}], %s}",
                   keys)};
    g_autoptr(ThrReport) report = thr_report_new();
    cast.world = thr_world_new(cast.scene, NULL);
    cast.population = thr_population_new(cast.world, report, NULL);
    cast.report = report_text(report);
    return cast;
}

static float column(const Cast *cast, guint id, int which)
{
    return cast->population->entrants[id].columns[which].real;
}

static vec2s spot(const Cast *cast, guint id)
{
    return VEC2(column(cast, id, COLUMN_X), column(cast, id, COLUMN_Y));
}

/* Of those who enter: none overlaps another or a wall, and all are within the box. */
static void check_spots(const Cast *cast, vec2s low, vec2s high)
{
    float least_gap = INFINITY;
    for (guint i = 0; i < cast->population->count; i++) {
        if (isinf(cast->population->entrants[i].start))
            continue;
        float radius = column(cast, i, COLUMN_RADIUS);
        CHECK_BETWEEN(spot(cast, i).x, low.x, high.x);
        CHECK_BETWEEN(spot(cast, i).y, low.y, high.y);
        CHECK_AT_LEAST(distance_to_walls(thr_world_walls(cast->world, 0), spot(cast, i)),
                       0.985 * radius);
        for (guint j = 0; j < i; j++) {
            float gap = plane_distance(spot(cast, i), spot(cast, j)) - radius -
                        column(cast, j, COLUMN_RADIUS);
            least_gap =
                isinf(cast->population->entrants[j].start) ? least_gap : MIN(least_gap, gap);
        }
    }
    CHECK_AT_LEAST(least_gap, 0);
}

static void a_count_is_spread_at_any_density(void)
{
    for (int count = 25; count <= 175; count += 25) {
        g_autofree char *keys =
            g_strdup_printf("'groups': [{'name': 'g', 'count': %d, 'from': 'yard'}]", count);
        g_auto(Cast) cast = populate(keys);
        CHECK_NEAR(cast.population->unplaced, 0, 0);
        CU_ASSERT_STRING_EQUAL(cast.report, "");
        check_spots(&cast, VEC2(10, 10), VEC2(15, 15));
    }
}

static int compare_x(const void *a, const void *b)
{
    float apart = ((const vec2s *)a)->x - ((const vec2s *)b)->x;
    return (apart > 0) - (apart < 0);
}

static void a_great_crowd_is_spread_evenly(void)
{
    g_auto(Cast) cast = {test_scene(
        "{'throng': 1, 'areas': [{'name': 'a', 'outline': [[0,0], [150,0], [150,100], [0,100]]}], "
        "'groups': [{'name': 'g', 'count': 30000, 'from': 'a'}]}")};

    cast.world = thr_world_new(cast.scene, NULL);
    cast.population = thr_population_new(cast.world, NULL, NULL);
    g_autofree vec2s *points = g_new(vec2s, 30000);
    for (guint id = 0; id < 30000; id++)
        points[id] = spot(&cast, id);
    qsort(points, 30000, sizeof *points, compare_x);
    float nearest = INFINITY;
    for (guint i = 0; i < 30000; i++) {
        for (guint j = i + 1; j < 30000 && points[j].x - points[i].x < 0.5f; j++)
            nearest = MIN(nearest, plane_distance(points[i], points[j]));
    }
    CHECK_AT_LEAST(nearest, 0.4);
    for (int tenth = 1; tenth < 10; tenth++)
        CHECK_NEAR(points[3000 * tenth].x, 15 * tenth, 1.5);
}

static void groups_keep_off_each_other_and_off_walls(void)
{
    g_auto(Cast) cast = populate(
        "'walls': [{'points': [[9, 9], [14, 13]]}], 'groups': [{'name': 'a', 'count': 30, 'from': "
        "'yard'}, {'name': 'b', 'count': 10, 'from': 'yard', 'radius': 0.35, 'to': 'far', "
        "'agents': [{'at': [11, 14]}]}]");
    CHECK_NEAR(cast.population->unplaced, 0, 0);
    check_spots(&cast, VEC2(10, 10), VEC2(15, 15));
}

static void a_shortfall_is_reported_by_name(void)
{
    g_auto(Cast) cast = populate("'groups': [{'name': 'fans', 'count': 1000, 'from': 'yard'}]");
    CHECK_BETWEEN(cast.population->unplaced, 800, 825);
    CHECK_CONTAINS(cast.report, "groups[0].count: \"yard\" has room for");
    CHECK_CONTAINS(cast.report, "of the 1000 agents of \"fans\"");
    check_spots(&cast, VEC2(10, 10), VEC2(15, 15));
}

static void an_area_with_no_free_ground_takes_nobody(void)
{
    g_auto(Cast) cast = populate("'buildings': [{'outline': [[9,9], [16,9], [16,16], [9,16]]}], "
                                 "'groups': [{'name': 'g', 'count': 5, 'from': 'yard', 'rate': 1, "
                                 "'to': 'far'}]");
    CHECK_NEAR(cast.population->unplaced, 5, 0);
    CHECK_CONTAINS(cast.report, "room for 0 of the 5");
}

static void a_stream_needs_no_room(void)
{
    g_auto(Cast) cast = populate("'groups': [{'name': 'g', 'count': 1000, 'from': 'yard', 'to': "
                                 "'far', 'start': 3, 'rate': 4, 'agents': [{'at': [7, 7], "
                                 "'start': 0.5, 'speed': 2}]}]");
    CHECK_NEAR(cast.population->unplaced, 0, 0);
    CHECK_NEAR(cast.population->entrants[0].start, 0.5, 0);
    CHECK_NEAR(column(&cast, 0, COLUMN_SPEED), 2, 0);
    double sum = 0;
    double squares = 0;
    for (guint id = 1; id <= 1000; id++) {
        CHECK_NEAR(cast.population->entrants[id].start, 3 + id / 4.0, 1e-4);
        sum += column(&cast, id, COLUMN_SPEED);
        squares += glm_pow2(column(&cast, id, COLUMN_SPEED) - 1.34f);
    }
    CHECK_NEAR(sum / 1000, 1.34, 0.03);
    CHECK_NEAR(sqrt(squares / 1000), 0.26, 0.03);
}

static void a_later_wave_may_use_the_same_ground(void)
{
    g_auto(Cast) cast = populate("'groups': [{'name': 'a', 'count': 150, 'from': 'yard', 'to': "
                                 "'far'}, {'name': 'b', 'count': 150, 'from': 'yard', 'to': 'far', "
                                 "'start': 20}]");
    CHECK_NEAR(cast.population->unplaced, 0, 0);
}

static void editing_a_group_leaves_others_in_place(void)
{
    const char *format = "'groups': [{'name': 'a', 'count': %d, 'from': 'yard'}, "
                         "{'name': 'b', 'count': 12, 'from': 'yard'}]";
    g_autofree char *fewer = g_strdup_printf(format, 4);
    g_autofree char *more = g_strdup_printf(format, 5);
    g_auto(Cast) before = populate(fewer);
    g_auto(Cast) after = populate(more);
    guint moved = 0;
    for (guint id = 0; id < 16; id++) {
        guint later = id < 4 ? id : id + 1;
        moved += plane_distance(spot(&before, id), spot(&after, later)) > 0;
        CHECK_NEAR(column(&before, id, COLUMN_SPEED), column(&after, later, COLUMN_SPEED), 0);
    }
    CHECK_AT_MOST(moved, 3);
}

static void a_count_enters_at_the_start_of_its_path(void)
{
    g_auto(Cast) cast = populate("'paths': [{'name': 'p', 'points': [[8, 20], [33, 20]], 'width': "
                                 "3}], 'groups': [{'name': 'g', 'count': 20, 'path': 'p'}]");
    CHECK_NEAR(cast.population->unplaced, 0, 0);
    check_spots(&cast, VEC2(8, 18.7f), VEC2(15, 21.3f));
}

static void a_spot_or_goal_in_a_wall_is_moved(void)
{
    g_auto(Cast) cast = populate("'buildings': [{'outline': [[20,8], [28,8], [28,20], [20,20]]}], "
                                 "'groups': [{'name': 'g', 'agents': [{'at': [5.1, 9], 'to': "
                                 "[19.95, 9]}, {'at': [26, 14], 'to': [22, 14]}]}]");
    const Stop *stops = (const Stop *)cast.population->itineraries->stops->data;
    CHECK_AT_MOST(plane_distance(spot(&cast, 0), VEC2(5.2f, 9)), 1e-3);
    CHECK_AT_MOST(plane_distance(stops[0].point, VEC2(19.8f, 9)), 1e-3);
    CHECK_AT_MOST(plane_distance(spot(&cast, 1), VEC2(28.2f, 14)), 1e-3);
    CHECK_CONTAINS(cast.report, "groups[0].agents[1].at");
    CHECK_CONTAINS(cast.report, "groups[0].agents[1].to: the goal [22.00, 14.00]");
    CU_ASSERT_PTR_NULL(strstr(cast.report, "agents[0]"));
}

static void an_unreachable_goal_is_reported_by_name(void)
{
    g_auto(Cast) cast = populate(
        "'walls': [{'points': [[20, 5.5], [20, 25]]}], 'paths': [{'name': 'p', 'points': [[8, 20], "
        "[33, 20]]}], 'groups': [{'name': 'thin', 'count': 3, 'from': 'yard', 'to': 'far'}, "
        "{'name': 'wide', 'count': 4, 'from': 'yard', 'to': 'far', 'radius': 0.3}, "
        "{'name': 'led', 'count': 2, 'path': 'p', 'radius': 0.3}]");
    CHECK_NEAR(cast.population->unreachable, 6, 0);
    CHECK_CONTAINS(cast.report, "groups[1].to: 4 agents of \"wide\" cannot reach \"far\"");
    CHECK_CONTAINS(cast.report, "groups[2].path: 2 agents of \"led\" cannot reach \"p\"");
    CU_ASSERT_PTR_NULL(strstr(cast.report, "thin"));
}

static void nobody_starts_in_a_sealed_part_of_an_area(void)
{
    g_auto(Cast) cast = populate("'walls': [{'points': [[9,9], [12,9], [12,16], [9,16]], 'closed': "
                                 "true}], 'groups': [{'name': 'g', 'count': 20, 'from': 'yard', "
                                 "'to': 'far'}]");
    CHECK_NEAR(cast.population->unreachable, 0, 0);
    CHECK_CONTAINS(cast.report, "part of \"yard\" is cut off");
    check_spots(&cast, VEC2(12, 10), VEC2(15, 15));
}

const TestCase test_cases[] = {
    TEST_CASE(a_count_is_spread_at_any_density),
    TEST_CASE(a_great_crowd_is_spread_evenly),
    TEST_CASE(groups_keep_off_each_other_and_off_walls),
    TEST_CASE(a_shortfall_is_reported_by_name),
    TEST_CASE(an_area_with_no_free_ground_takes_nobody),
    TEST_CASE(a_stream_needs_no_room),
    TEST_CASE(a_later_wave_may_use_the_same_ground),
    TEST_CASE(editing_a_group_leaves_others_in_place),
    TEST_CASE(a_count_enters_at_the_start_of_its_path),
    TEST_CASE(a_spot_or_goal_in_a_wall_is_moved),
    TEST_CASE(an_unreachable_goal_is_reported_by_name),
    TEST_CASE(nobody_starts_in_a_sealed_part_of_an_area),
    {NULL},
};
