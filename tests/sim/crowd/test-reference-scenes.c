/* The default steering on the reference scenes, and against measured people. */
#include "tests/sim/crowd/reference-scenes.h"

static TestCrowd *run_default(const char *name)
{
    TestCrowd *crowd = run_reference(name, 0, "");
    if (crowd) {
        test_check_manners(crowd);
        CHECK_AT_LEAST(crowd->arrived, 1);
    }
    return crowd;
}

static void circle_is_crossed_in_good_time(void)
{
    g_autofree TestCrowd *crowd = run_default("circle");
    if (crowd)
        CHECK_AT_MOST(crowd->travel, 105);
}

static void random_goals_are_reached_at_a_good_pace(void)
{
    g_autofree TestCrowd *crowd = run_default("random");
    if (crowd)
        CHECK_AT_LEAST(crowd->effective_kmh, 3.6);
}

static void everyone_arrives_among_walls(void)
{
    const char *const names[] = {"square", "corridor", "door", "corners", "maze"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        g_free(run_default(names[i]));
}

static void measured_crowds_are_replayed_at_their_own_pace(void)
{
    for (const MeasuredCrowd *real = measured_crowds; real < measured_crowds + MEASURED_CROWDS;
         real++) {
        g_autofree TestCrowd *crowd = run_default(real->name);
        if (!crowd)
            return;
        CHECK_NEAR(crowd->flow, real->flow, 0.1 * real->flow);
        CHECK_NEAR(crowd->travel, real->travel, 0.15 * real->travel);
    }
}

static void speed_falls_steadily_with_density(void)
{
    double before = 1.4;
    for (int halves = 1; halves <= 8; halves++) {
        double speed = speed_at_density(halves / 2.0);
        CHECK_BETWEEN(speed, before - 0.3, before - 0.01);
        before = speed;
    }
    CHECK_BETWEEN(before, 0.1, 0.5);
}

const TestCase test_cases[] = {
    TEST_CASE(circle_is_crossed_in_good_time),
    TEST_CASE(random_goals_are_reached_at_a_good_pace),
    TEST_CASE(everyone_arrives_among_walls),
    TEST_CASE(measured_crowds_are_replayed_at_their_own_pace),
    TEST_CASE(speed_falls_steadily_with_density),
    {NULL},
};
