/* Small meetings, and how a crowd behaves. */
#include "tests/support/crowds.h"

#define YARD "'throng': 1, 'ground': {'outline': [[-12,-12], [12,-12], [12,12], [-12,12]]}"
#define WALKER "{'name': 'walker', 'speed': 1.34, 'agents': [{'at': [-5,0], 'to': [5,0]}]}"
#define HALLS \
    "'areas': [{'name': 'west', 'outline': [[-11,-6], [-4,-6], [-4,6], [-11,6]]}," \
    " {'name': 'east', 'outline': [[4,-6], [11,-6], [11,6], [4,6]]}]"
#define PARTITION(half_gap, thickness) \
    "'walls': [{'points': [[0,-12], [0,-" half_gap "]], 'thickness': " thickness "}," \
    " {'points': [[0,12], [0," half_gap "]], 'thickness': " thickness "}]"

static TestCrowd *run_to_the_end(ThrScene *scene, const TestCrowdOptions *options)
{
    TestCrowd *crowd = test_crowd(scene, options);
    test_check_manners(crowd);
    CHECK_AT_LEAST(crowd->arrived, 1);
    return crowd;
}

static TestCrowd *swap_across_circle(int count, double fps)
{
    g_autoptr(GString) agents = g_string_new(NULL);
    for (int i = 0; i < count; i++) {
        double x = 6 * cos(2 * G_PI * i / count);
        double y = 6 * sin(2 * G_PI * i / count);
        g_string_append_printf(agents, "%s{'at': [%f,%f], 'to': [%f,%f]}", i ? "," : "", x, y, -x,
                               -y);
    }
    return run_to_the_end(test_scene("{" YARD ", 'duration': 40, 'fps': %g, 'groups': [{'name':"
                                     " 'ring', 'speed': 1.34, 'agents': [%s]}]}",
                                     fps, agents->str),
                          NULL);
}

static void two_on_one_exact_line_pass_without_touching(void)
{
    g_autofree TestCrowd *crowd = swap_across_circle(2, 24);
    CHECK_AT_MOST(crowd->overlap_max, 0);
    CHECK_AT_MOST(crowd->travel, 1.05 * 11.5 / 1.34);
    CHECK_AT_MOST(crowd->walks[0].turned, glm_rad(90));
}

static void three_and_eight_swap_across_a_circle(void)
{
    for (int count = 3; count <= 8; count += 5) {
        g_autofree TestCrowd *crowd = swap_across_circle(count, 24);
        CHECK_AT_MOST(crowd->overlap_max, 0.02);
        CHECK_AT_MOST(crowd->travel, 1.25 * 11.5 / 1.34);
        for (int id = 0; id < count; id++)
            CHECK_AT_MOST(crowd->walks[id].turned, glm_rad(180));
    }
}

static void a_round_pillar_on_the_line_is_passed(void)
{
    g_autoptr(GString) outline = g_string_new(NULL);
    for (int i = 0; i < 32; i++)
        g_string_append_printf(outline, "%s[%f,%f]", i ? "," : "", cos(G_PI * i / 16),
                               sin(G_PI * i / 16));
    g_autofree TestCrowd *crowd = run_to_the_end(
        test_scene("{" YARD ", 'buildings': [{'outline': [%s]}], 'groups': [" WALKER "]}",
                   outline->str),
        NULL);
    CHECK_AT_MOST(crowd->travel, 8.5);
}

/* Thirteen stand across the walker's way, on ground that reaches `half_width` to either side. */
static TestCrowd *meet_row(double spacing, double half_width)
{
    g_autoptr(GString) row = g_string_new(NULL);
    for (int i = -6; i <= 6; i++)
        g_string_append_printf(row, "%s{'at': [0,%f]}", i > -6 ? "," : "", i * spacing);
    TestCrowd *crowd = test_crowd(
        test_scene("{'throng': 1, 'duration': 30, 'ground': {'outline': [[-8,-%1$f], [8,-%1$f],"
                   " [8,%1$f], [-8,%1$f]]}, 'groups': [" WALKER ", {'name': 'row', 'agents':"
                   " [%2$s]}]}",
                   half_width, row->str),
        NULL);
    test_check_manners(crowd);
    CU_ASSERT(crowd->walks[0].arrived);
    return crowd;
}

static void a_standing_row_is_passed_and_stays_put(void)
{
    const double spacings[] = {0.41, 0.5, 0.7, 0.9};
    for (guint i = 0; i < G_N_ELEMENTS(spacings); i++) {
        g_autofree TestCrowd *crowd = meet_row(spacings[i], 10);
        CHECK_AT_MOST(crowd->walks[0].frames / 24.0, 18);
        for (guint id = 1; id < crowd->count; id++) {
            CHECK_AT_MOST(crowd->walks[id].strayed, 0.01);
            CHECK_AT_MOST(crowd->walks[id].turned, 0);
        }
    }
}

static void a_row_from_wall_to_wall_makes_way_and_closes_again(void)
{
    g_autofree TestCrowd *crowd = meet_row(0.5, 3.3);
    for (guint id = 1; id < crowd->count; id++) {
        const TestWalk *walk = &crowd->walks[id];
        CHECK_AT_MOST(hypotf(walk->last.x - walk->first.x, walk->last.y - walk->first.y), 0.25);
    }
}

static void a_jam_does_not_go_through_a_thin_wall(void)
{
    const double speeds[] = {1.34, 3};
    for (guint i = 0; i < G_N_ELEMENTS(speeds); i++) {
        g_autofree TestCrowd *crowd = run_to_the_end(
            test_scene("{" YARD ", 'duration': 200, " HALLS ", " PARTITION(
                           "0.4", "0.05") ", 'groups': [{'name': 'jam', 'count': 150,"
                                          " 'from': 'west', 'to': 'east', 'speed': %g}]}",
                       speeds[i]),
            &(TestCrowdOptions){.line = {{{0, -0.4f}}, {{0, 0.4f}}}});
        for (guint id = 0; id < crowd->count; id++)
            CU_ASSERT(crowd->walks[id].crossing > 0);
    }
}

static void sprinters_stay_out_of_a_thin_wall(void)
{
    g_autofree TestCrowd *crowd =
        test_crowd(test_scene("{" YARD ", 'duration': 20, " HALLS ", " PARTITION(
                       "0.4", "0.05") ", 'groups': [{'name': 'jam', 'count': 60, 'from': 'west', "
                                      "'to': 'east', 'speed': 10}]}"),
                   NULL);
    CHECK_AT_MOST(crowd->wall_max, 0.02);
    CHECK_AT_LEAST(crowd->arrived, 0.3);
}

static void a_door_passes_people_at_the_measured_rate(void)
{
    g_autofree TestCrowd *crowd = run_to_the_end(
        test_scene("{" YARD ", 'duration': 120, " HALLS
                   ", " PARTITION("0.6", "0.2") ", 'groups': [{'name': 'out', 'count': 120,"
                                                " 'from': 'west', 'to': 'east'}]}"),
        &(TestCrowdOptions){.line = {{{0, -0.6f}}, {{0, 0.6f}}}});
    CHECK_BETWEEN(crowd->flow, 1.6, 2.6);
}

static void two_crowds_get_through_one_door(void)
{
    g_autofree TestCrowd *crowd = run_to_the_end(
        test_scene("{" YARD ", 'duration': 150, " HALLS ", " PARTITION(
            "0.5", "0.2") ", 'groups': [{'name': 'a', 'count': 40, 'from': 'west', 'to': 'east'},"
                          " {'name': 'b', 'count': 40, 'from': 'east', 'to': 'west'}]}"),
        NULL);
    CHECK_AT_MOST(crowd->travel, 70);
}

static void the_later_side_gives_way_at_a_passage_for_one(void)
{
    g_autofree TestCrowd *crowd = run_to_the_end(
        test_scene("{" YARD ", 'duration': 60, " PARTITION(
            "0.35", "3") ", 'groups': [{'name': 'all', 'speed': 1.34, 'agents': ["
                         "{'at': [-6,0], 'to': [9,0]}, {'at': [-7,0], 'to': [9,0]},"
                         " {'at': [6,0], 'to': [-9,0]}, {'at': [7,0], 'to': [-9,0]}]}]}"),
        NULL);
    CHECK_AT_MOST(crowd->travel, 35);
}

typedef struct {
    guint followed, opposed;
} Lanes;

/* Where the streams mix, counts whether the nearest ahead on each one's line goes the same way. */
static void count_followers(guint frame, const ThrTrackSample *samples, guint count, gpointer data)
{
    Lanes *lanes = data;
    for (guint i = 0; i < count / 2 && frame > 20 * 24 && frame % 12 == 0; i++) {
        if (samples[i].action == THR_ACTION_ABSENT || fabsf(samples[i].x) > 5)
            continue;
        float nearest = 4;
        int leader = -1;
        for (guint j = 0; j < count; j++) {
            float ahead = samples[j].x - samples[i].x;
            if (samples[j].action != THR_ACTION_ABSENT && ahead > 0 && ahead < nearest &&
                fabsf(samples[j].y - samples[i].y) < 0.3f) {
                nearest = ahead;
                leader = j;
            }
        }
        lanes->followed += leader >= 0 && leader < (int)count / 2;
        lanes->opposed += leader >= (int)count / 2;
    }
}

static void walk_against_each_other(int seed, Lanes *lanes)
{
    g_autofree TestCrowd *crowd = run_to_the_end(
        test_scene("{'throng': 1, 'seed': %d, 'duration': 120,"
                   " 'ground': {'outline': [[-15,0], [15,0], [15,5],"
                   " [-15,5]]}, 'areas': [{'name': 'w', 'outline': [[-15,0], [-13,0], [-13,5],"
                   " [-15,5]]}, {'name': 'e', 'outline': [[13,0], [15,0], [15,5], [13,5]]}],"
                   " 'groups': [{'name': 'a', 'count': 120, 'rate': 2, 'from': 'w', 'to': 'e'},"
                   " {'name': 'b', 'count': 120, 'rate': 2, 'from': 'e', 'to': 'w'}]}",
                   seed),
        &(TestCrowdOptions){.watch = count_followers, .data = lanes});
    CHECK_AT_LEAST(crowd->effective_kmh, 3.6);
}

static void counter_flow_forms_lanes(void)
{
    /* The share varies by a few percent from one crowd to the next, so several are pooled. */
    Lanes lanes = {0};
    for (int seed = 1; seed <= 5; seed++)
        walk_against_each_other(seed, &lanes);
    /* Without lanes it would be a half. */
    CHECK_AT_LEAST((double)lanes.followed / (lanes.followed + lanes.opposed), 0.85);
}

static void a_shot_looks_alike_at_any_frame_rate(void)
{
    const double rates[] = {12, 23.976, 25, 30, 60, 240};
    g_autofree TestCrowd *usual = swap_across_circle(8, 24);
    for (guint i = 0; i < G_N_ELEMENTS(rates); i++) {
        g_autofree TestCrowd *crowd = swap_across_circle(8, rates[i]);
        CHECK_NEAR(crowd->travel, usual->travel, 0.3);
        CHECK_NEAR(crowd->walks[0].walked, usual->walks[0].walked, 0.25);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(two_on_one_exact_line_pass_without_touching),
    TEST_CASE(three_and_eight_swap_across_a_circle),
    TEST_CASE(a_round_pillar_on_the_line_is_passed),
    TEST_CASE(a_standing_row_is_passed_and_stays_put),
    TEST_CASE(a_row_from_wall_to_wall_makes_way_and_closes_again),
    TEST_CASE(a_jam_does_not_go_through_a_thin_wall),
    TEST_CASE(sprinters_stay_out_of_a_thin_wall),
    TEST_CASE(a_door_passes_people_at_the_measured_rate),
    TEST_CASE(two_crowds_get_through_one_door),
    TEST_CASE(the_later_side_gives_way_at_a_passage_for_one),
    TEST_CASE(counter_flow_forms_lanes),
    TEST_CASE(a_shot_looks_alike_at_any_frame_rate),
    {NULL},
};
