/* The decide and plan kernels, with nothing else to help or hinder an agent. */
#include "base/random.h"
#include "tests/sim/world/ghosts.h"

#define GROUND \
    "'throng': 1, 'duration': 90, 'ground': {'outline': [[0,0], [30,0], [30,20], [0,20]]}"
#define ONE(at, to) \
    "'groups': [{'name': 'g', 'speed': 1.2, 'agents': [{'at': " at ", 'to': " to "}]}]"
#define RUN(...) ghosts_run(test_scene(__VA_ARGS__), test_device(), NULL)
#define CUP "'walls': [{'points': [[8, 5], [15, 5], [15, 15], [8, 15]]}]"

static void check_all_arrive(const Ghosts *run, float least_clearance)
{
    CHECK_NEAR(run->arrived, run->count, 0);
    for (guint i = 0; i < run->count; i++)
        CHECK_AT_LEAST(run->ghosts[i].clearance, least_clearance);
}

/* The other coordinate at which a ghost first crosses the line on which `axis` is `value`. */
static float crossing(const Ghost *ghost, int axis, float value)
{
    const vec2s *track = (const vec2s *)ghost->track->data;
    for (guint i = 1; i < ghost->track->len; i++) {
        if ((track[i - 1].raw[axis] < value) != (track[i].raw[axis] < value))
            return track[i].raw[1 - axis];
    }
    return NAN;
}

static float nearest_pass(const Ghost *ghost, vec2s point, guint *round)
{
    float least = INFINITY;
    for (guint i = 0; i < ghost->track->len; i++) {
        float apart = plane_distance(point, g_array_index(ghost->track, vec2s, i));
        *round = apart < least ? i : *round;
        least = MIN(least, apart);
    }
    return least;
}

static void a_goal_in_sight_is_walked_at(void)
{
    g_autoptr(Ghosts) run = RUN("{" GROUND ", " CUP ", " ONE("[1, 1]", "[29, 4]") "}");
    check_all_arrive(run, 0.2f);
    CHECK_NEAR(run->ghosts->walked, hypot(28, 3) - 0.45, 0.06);
    CHECK_NEAR(crossing(run->ghosts, 0, 15), 2.5, 0.02);
}

static void a_dead_end_is_left(void)
{
    g_autoptr(Ghosts) run = RUN("{" GROUND ", " CUP ", " ONE("[14, 11]", "[16, 11]") "}");
    check_all_arrive(run, 0.2f);
    CHECK_BETWEEN(run->ghosts->walked, 18, 21.5);
    CHECK_AT_LEAST(crossing(run->ghosts, 1, 15), 7);
}

static void one_who_is_pushed_into_a_dead_end_recovers(void)
{
    g_autoptr(Ghosts) run =
        ghosts_run(test_scene("{" GROUND ", " CUP ", " ONE("[1, 1]", "[29, 4]") "}"), test_device(),
                   &(GhostShove){3, VEC2(14, 10)});
    check_all_arrive(run, 0.2f);
}

static void either_winding_gives_the_same_walk(void)
{
    const char *scene = "{'throng': 1, 'duration': 60, 'ground': {'outline': [%s]}, "
                        "'buildings': [{'outline': [%s]}], " ONE("[1, 9]", "[29, 9]") "}";
    g_autoptr(Ghosts) a = RUN(scene, "[0,0], [30,0], [30,20], [0,20]", "[9,5], [20,5], [14,16]");
    g_autoptr(Ghosts) b = RUN(scene, "[0,20], [30,20], [30,0], [0,0]", "[14,16], [20,5], [9,5]");
    check_all_arrive(a, 0.2f);
    check_all_arrive(b, 0.2f);
    CHECK_NEAR(a->ghosts->walked, b->ghosts->walked, 1e-3);
}

static void a_goal_moved_round_a_corner_changes_little(void)
{
    float walked[3];
    for (int i = 0; i < 3; i++) {
        g_autoptr(Ghosts) run = RUN("{" GROUND ", 'buildings': [{'outline': [[10,10], [20,10], "
                                    "[20,0], [10,0]]}], " ONE("[5, 5]", "[15, %.4f]") "}",
                                    15 + (i - 1) * 1e-4);
        check_all_arrive(run, 0.25f);
        walked[i] = run->ghosts->walked;
    }
    CHECK_NEAR(walked[0], walked[1], 0.11);
    CHECK_NEAR(walked[2], walked[1], 0.11);
}

static void a_pillar_dead_ahead_is_passed(void)
{
    g_autoptr(GString) outline = g_string_new(NULL);
    for (int i = 0; i < 32; i++)
        g_string_append_printf(outline, "%s[%f, %f]", i ? "," : "", 15 + cos(i * G_PI / 16),
                               10 + sin(i * G_PI / 16));
    g_autoptr(Ghosts) run =
        RUN("{" GROUND ", 'buildings': [{'outline': [%s]}], " ONE("[5, 10]", "[25, 10]") "}",
            outline->str);
    check_all_arrive(run, 0.25f);
    CHECK_AT_MOST(run->ghosts->walked, 20);
}

static void a_gap_is_used_if_it_is_wider_than_the_body(void)
{
    const char *scene = "{" GROUND ", 'walls': [{'points': [[15, 0], [15, 4]]}, "
                        "{'points': [[15, %f], [15, 18]]}], " ONE("[10, 2]", "[20, 2]") "}";
    g_autoptr(Ghosts) wide = RUN(scene, 4.41);
    g_autoptr(Ghosts) narrow = RUN(scene, 4.39);
    check_all_arrive(wide, 0.18f);
    check_all_arrive(narrow, 0.2f);
    CHECK_NEAR(crossing(wide->ghosts, 0, 15), 4.205, 0.03);
    CHECK_AT_LEAST(crossing(narrow->ghosts, 0, 15), 18);
}

static void a_crowd_keeps_its_lanes_round_a_corner(void)
{
    g_autoptr(Ghosts) run =
        RUN("{'throng': 1, 'duration': 90, "
            "'ground': {'outline': [[0,0], [24,0], [24,24], [20,24], [20,4], [0,4]]}, "
            "'areas': [{'name': 'a', 'outline': [[0,0], [10,0], [10,4], [0,4]]}, "
            "{'name': 'b', 'outline': [[20,22], [24,22], [24,24], [20,24]]}], "
            "'groups': [{'name': 'g', 'count': 40, 'from': 'a', 'to': 'b'}]}");
    check_all_arrive(run, 0.19f);
    float widest = 0;
    for (guint i = 0; i < run->count; i++) {
        float before = 4 - g_array_index(run->ghosts[i].track, vec2s, 0).y;
        float after = crossing(&run->ghosts[i], 1, 8) - 20;
        CHECK_NEAR(after, before, 0.75);
        widest = MAX(widest, after);
    }
    CHECK_AT_LEAST(widest, 3);
}

static void lanes_last_through_many_turns(void)
{
    g_autoptr(Ghosts) run = RUN(
        "{" GROUND ", 'walls': [{'points': [[8,0], [8,17.5]]}, {'points': [[12,2.5], [12,20]]}, "
        "{'points': [[16,0], [16,17.5]]}, {'points': [[20,2.5], [20,20]]}], "
        "'areas': [{'name': 'a', 'outline': [[0,0], [8,0], [8,8], [0,8]]}], "
        "'groups': [{'name': 'g', 'count': 40, 'from': 'a', 'to': [28, 9], 'speed': 1.4}]}");
    check_all_arrive(run, 0.19f);
    float least = INFINITY;
    float most = 0;
    for (guint i = 0; i < run->count; i++) {
        least = MIN(least, crossing(&run->ghosts[i], 0, 20));
        most = MAX(most, crossing(&run->ghosts[i], 0, 20));
    }
    CHECK_AT_LEAST(most - least, 1);
}

static void stops_are_visited_in_order(void)
{
    g_autoptr(Ghosts) run =
        RUN("{" GROUND ", 'buildings': [{'name': 'shop', 'outline': [[10,8], [14,8], [14,12], "
            "[10,12]]}], 'areas': [{'name': 'strip', 'outline': [[2,0], [2.01,0], [2.01,20], "
            "[2,20]]}], " ONE("[5, 10]", "[[25, 11], 'shop', 'strip']") "}");
    check_all_arrive(run, 0.2f);
    guint rounds[2] = {0};
    CHECK_AT_MOST(nearest_pass(run->ghosts, VEC2(25, 11), &rounds[0]), 0.5);
    CHECK_AT_MOST(nearest_pass(run->ghosts, VEC2(14.5f, 11), &rounds[1]), 0.3);
    CHECK_AT_LEAST(rounds[1], rounds[0]);
    CHECK_NEAR(ghost_end(run->ghosts).x, 2.05, 0.1);
}

static void those_who_stay_rest_apart_at_their_goal(void)
{
    const char *goals[] = {"'b'", "[25, 10]", "'hut'"};
    for (guint goal = 0; goal < G_N_ELEMENTS(goals); goal++) {
        g_autoptr(Ghosts) run =
            RUN("{" GROUND ", 'areas': [{'name': 'a', 'outline': [[1,1], [8,1], [8,8], [1,8]]}, "
                "{'name': 'b', 'outline': [[23,8], [27,8], [27,12], [23,12]]}], 'buildings': "
                "[{'name': 'hut', 'outline': [[24,14], [25,14], [25,15], [24,15]]}], 'groups': "
                "[{'name': 'g', 'count': 30, 'from': 'a', 'to': %s, 'on_arrival': 'stay'}]}",
                goals[goal]);
        check_all_arrive(run, 0.19f);
        for (guint i = 0; i < run->count; i++) {
            CU_ASSERT_FALSE(run->ghosts[i].left);
            CHECK_AT_MOST(run->ghosts[i].track->len, 80 / GHOST_INTERVAL);
            vec2s centre = goal == 2 ? VEC2(24.5f, 14.5f) : VEC2(25, 10);
            CHECK_AT_MOST(plane_distance(ghost_end(&run->ghosts[i]), centre), 3);
            for (guint j = 0; j < i; j++)
                CHECK_AT_LEAST(
                    plane_distance(ghost_end(&run->ghosts[i]), ghost_end(&run->ghosts[j])),
                    0.4 - 2 * 0.12);
        }
    }
}

static void standers_and_the_cut_off_do_not_move(void)
{
    g_autoptr(Ghosts) run =
        RUN("{" GROUND ", 'walls': [{'points': [[15, 0], [15, 20]]}], 'groups': "
            "[{'name': 'g', 'agents': [{'at': [3, 3]}, {'at': [5, 5], "
            "'to': [20, 5]}]}]}");
    CHECK_NEAR(run->arrived, 0, 0);
    CHECK_NEAR(run->ghosts[0].walked + run->ghosts[1].walked, 0, 0);
}

#define PATH(points, more) \
    "{" GROUND ", 'paths': [{'name': 'p', 'width': 2, 'points': " points "}], " more \
    "'groups': [{'name': 'g', 'count': 12, 'path': 'p', 'speed': 1.3}]}"

static void a_path_is_followed_within_its_width(void)
{
    ThrScene *scene = test_scene(PATH("[[2,3], [12,3], [16,8], [8,13], [14,17], [27,12]]", ""));
    g_autoptr(ThrSpline) spline = thr_spline_new(scene->paths.items);
    g_autoptr(GArray) line = g_array_new(FALSE, FALSE, sizeof(ThrSegment));
    for (guint i = 1; i < spline->count; i++)
        g_array_append_vals(line, &spline->points[i - 1], 1);
    g_autoptr(Ghosts) run = ghosts_run(scene, test_device(), NULL);
    check_all_arrive(run, 0.2f);
    float widest = 0;
    for (guint i = 0; i < run->count; i++) {
        for (guint round = 0; round < run->ghosts[i].track->len; round++)
            widest = MAX(
                widest, distance_to_walls(line, g_array_index(run->ghosts[i].track, vec2s, round)));
        CHECK_AT_MOST(plane_distance(ghost_end(&run->ghosts[i]), VEC2(27, 12)), 1);
    }
    CHECK_BETWEEN(widest, 0.5, 1);
}

static void a_closed_path_is_walked_for_ever(void)
{
    g_autoptr(Ghosts) run = RUN(PATH("[[10,5], [20,5], [20,15], [10,15]], 'closed': true", ""));
    CHECK_NEAR(run->arrived, 0, 0);
    for (guint i = 0; i < run->count; i++) {
        const vec2s *track = (const vec2s *)run->ghosts[i].track->data;
        float angle = 0;
        for (guint j = 1; j < run->ghosts[i].track->len; j++)
            angle += thr_wrap_angle(atan2f(track[j].y - 10, track[j].x - 15) -
                                    atan2f(track[j - 1].y - 10, track[j - 1].x - 15));
        CHECK_BETWEEN(angle / THR_TAU, 2.3, 3.2);
    }
}

static void a_blocked_path_is_rejoined(void)
{
    g_autoptr(Ghosts) run = RUN(PATH(
        "[[1,10], [29,10]]", "'walls': [{'points': [[22,4], [22,14]]}], "
                             "'buildings': [{'outline': [[11,6], [15,6], [15,15], [11,15]]}],"));
    check_all_arrive(run, 0.19f);
}

static void a_path_that_turns_straight_back_is_finished(void)
{
    g_autoptr(Ghosts) run = RUN(PATH("[[2,10], [20,10], [2,10.01]]", ""));
    check_all_arrive(run, 0.2f);
    for (guint i = 0; i < run->count; i++)
        CHECK_AT_LEAST(run->ghosts[i].walked, 26);
}

static gboolean is_open(const GArray *walls, vec2s a, vec2s b)
{
    for (guint i = 0; i < walls->len; i++) {
        ThrSegment wall = g_array_index(walls, ThrSegment, i);
        vec2s line = plane_offset(a, b);
        vec2s along = plane_offset(wall.from, wall.to);
        if ((plane_cross(line, plane_offset(a, wall.from)) > 0) !=
                (plane_cross(line, plane_offset(a, wall.to)) > 0) &&
            (plane_cross(along, plane_offset(wall.from, a)) > 0) !=
                (plane_cross(along, plane_offset(wall.from, b)) > 0))
            return FALSE;
    }
    return TRUE;
}

/* The reference: the length of the shortest line between two points that crosses no wall. */
static float shortest_way(const GArray *walls, vec2s from, vec2s to)
{
    guint count = 2 + 2 * walls->len;
    g_autofree vec2s *points = g_new(vec2s, count);
    g_autofree float *lengths = g_new(float, count);
    g_autofree gboolean *done = g_new0(gboolean, count);
    points[0] = from;
    points[1] = to;
    for (guint i = 0; i < walls->len; i++) {
        ThrSegment wall = g_array_index(walls, ThrSegment, i);
        vec2s along = glms_vec2_scale(plane_direction(wall.from, wall.to), 0.005f);
        points[2 + 2 * i] =
            glms_vec2_add(plane_mul_add(wall.from, along, -1), plane_left_perp(along));
        points[3 + 2 * i] = glms_vec2_add(plane_mul_add(wall.to, along, 1), plane_left_perp(along));
    }
    for (guint i = 0; i < count; i++)
        lengths[i] = i == 0 ? 0 : INFINITY;
    for (guint next = 0; next != 1;) {
        guint here = next;
        done[here] = TRUE;
        next = 1;
        for (guint i = 1; i < count; i++) {
            float length = lengths[here] + plane_distance(points[here], points[i]);
            if (length < lengths[i] && is_open(walls, points[here], points[i]))
                lengths[i] = length;
            next = !done[i] && lengths[i] < lengths[next] ? i : next;
        }
    }
    return lengths[1];
}

#define WHOLE "'areas': [{'name': 'all', 'outline': [[0,0], [30,0], [30,30], [0,30]]}]"

static void a_lone_walker_takes_the_shortest_way(void)
{
    for (guint32 seed = 0; seed < 9; seed++) {
        g_autofree char *set = jumbled_set(seed, 20);
        g_autoptr(ThrScene) scene =
            test_scene("{'throng': 1, 'duration': 90, %s, 'groups': [{'name': 'g', 'radius': 0.02, "
                       "'agents': [{'at': [2, 2], 'to': [28, 28]}]}]}",
                       set);
        g_autoptr(ThrWorld) world = thr_world_new(scene, NULL);
        g_autoptr(Ghosts) run =
            ghosts_run(thr_scene_ref(scene), test_device_at(test_lane_widths[seed % 3]), NULL);
        if (run->ghosts->walked == 0) { /* it is walled in, or its goal is */
            CHECK_AT_LEAST(shortest_way(thr_world_walls(world, 0), VEC2(2, 2), VEC2(28, 28)),
                           INFINITY);
            continue;
        }
        check_all_arrive(run, 0);
        float shortest =
            shortest_way(thr_world_walls(world, 0), g_array_index(run->ghosts->track, vec2s, 0),
                         ghost_end(run->ghosts));
        CHECK_BETWEEN(run->ghosts->walked / shortest, 0.999, 1.06);
    }
}

static Ghosts *cross_jumble(guint32 seed, ThrDevice *device)
{
    g_autofree char *set = jumbled_set(seed, 16 + 4 * (seed % 8));
    return ghosts_run(test_scene("{'throng': 1, 'duration': 150, %s, " WHOLE
                                 ", 'groups': [{'name': "
                                 "'g', 'count': 60, 'from': 'all', 'to': 'all', 'aim': 'scatter', "
                                 "'speed': 1.3, 'radius': 0.25}]}",
                                 set),
                      device, NULL);
}

static void each_finds_its_own_goal_in_a_jumble(void)
{
    for (guint32 seed = 0; seed < 8; seed++) {
        g_autoptr(Ghosts) run = cross_jumble(seed, test_device());
        check_all_arrive(run, 0.15f);
    }
}

/* So many corners and goals that the goals share hubs, on a ground where floats are coarse. */
static void goals_that_share_hubs_are_all_reached(void)
{
    g_autoptr(GString) blocks = g_string_new(NULL);
    for (int i = 0; i < 400; i++) {
        int x = 4001 + i % 20 * 3;
        int y = 4001 + i / 20 * 3;
        g_string_append_printf(blocks, "%s{'outline': [[%d,%d], [%d,%d], [%d,%d], [%d,%d]]}",
                               i ? "," : "", x, y, x + 2, y, x + 2, y + 2, x, y + 2);
    }
    g_autoptr(Ghosts) run =
        RUN("{'throng': 1, 'duration': 60, 'ground': {'outline': [[0,0], [5000,0], [5000,5000], "
            "[0,5000]]}, 'buildings': [%s], 'areas': [{'name': 'a', 'outline': [[4000,4000], "
            "[4030,4000], [4030,4030], [4000,4030]]}], 'groups': [{'name': 'g', 'count': 1200, "
            "'from': 'a', 'to': 'a', 'aim': 'scatter', 'speed': 1.4}]}",
            blocks->str);
    check_all_arrive(run, 0.15f);
}

static void every_lane_width_walks_alike(void)
{
    g_autoptr(Ghosts) first = cross_jumble(3, test_device_at(test_lane_widths[0]));
    for (int width = 1; width < TEST_LANE_WIDTHS; width++) {
        g_autoptr(Ghosts) run = cross_jumble(3, test_device_at(test_lane_widths[width]));
        for (guint i = 0; i < run->count; i++)
            CHECK_NEAR(run->ghosts[i].walked, first->ghosts[i].walked, 0);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(a_goal_in_sight_is_walked_at),
    TEST_CASE(a_dead_end_is_left),
    TEST_CASE(one_who_is_pushed_into_a_dead_end_recovers),
    TEST_CASE(either_winding_gives_the_same_walk),
    TEST_CASE(a_goal_moved_round_a_corner_changes_little),
    TEST_CASE(a_pillar_dead_ahead_is_passed),
    TEST_CASE(a_gap_is_used_if_it_is_wider_than_the_body),
    TEST_CASE(a_crowd_keeps_its_lanes_round_a_corner),
    TEST_CASE(lanes_last_through_many_turns),
    TEST_CASE(stops_are_visited_in_order),
    TEST_CASE(those_who_stay_rest_apart_at_their_goal),
    TEST_CASE(standers_and_the_cut_off_do_not_move),
    TEST_CASE(a_path_is_followed_within_its_width),
    TEST_CASE(a_closed_path_is_walked_for_ever),
    TEST_CASE(a_blocked_path_is_rejoined),
    TEST_CASE(a_path_that_turns_straight_back_is_finished),
    TEST_CASE(a_lone_walker_takes_the_shortest_way),
    TEST_CASE(each_finds_its_own_goal_in_a_jumble),
    TEST_CASE(goals_that_share_hubs_are_all_reached),
    TEST_CASE(every_lane_width_walks_alike),
    {NULL},
};
