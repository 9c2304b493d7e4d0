/* The reference scenes of ../shared, with the default settings. */
#include "tests/support/crowds.h"

/* NULL, with the case skipped, where ../shared is absent. */
static TestCrowd *run_reference(const char *name, const TestCrowdOptions *options)
{
    g_autofree char *tool = test_shared("tools/make-scene");
    if (!tool)
        return NULL;
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;
    g_spawn_sync(NULL, (char *[]){tool, (char *)name, NULL}, NULL, 0, NULL, NULL, &text, NULL, NULL,
                 &error);
    REQUIRE_NO_ERROR(error);
    TestCrowd *crowd = test_crowd(test_scene("%s", text), options);
    test_check_manners(crowd);
    CHECK_AT_LEAST(crowd->arrived, 1);
    return crowd;
}

static void circle_is_crossed_in_good_time(void)
{
    g_autofree TestCrowd *crowd = run_reference("circle", NULL);
    if (crowd)
        CHECK_AT_MOST(crowd->travel, 105);
}

static void random_goals_are_reached_at_a_good_pace(void)
{
    g_autofree TestCrowd *crowd = run_reference("random", NULL);
    if (crowd)
        CHECK_AT_LEAST(crowd->effective_kmh, 3.6);
}

static void everyone_arrives_among_walls(void)
{
    const char *const names[] = {"square", "corridor", "door", "corners", "maze"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        g_free(run_reference(names[i], NULL));
}

static void measured_crowds_are_replayed_at_their_own_pace(void)
{
    const struct {
        const char *name;
        TestCrowdOptions options;
        double flow, travel;
    } crowds[] = {
        {"real-bottleneck", {.line = {{{-0.25f, 0}}, {{0.25f, 0}}}}, 1.15, 33.6},
        {"real-oneway", {.line = {{{0, 0}}, {{1.8f, 0}}}}, 2.92, 14.6},
        {"real-twoway", {.line = {{{0, 0}}, {{0, 4}}}}, 4.07, 10.0},
    };
    for (guint i = 0; i < G_N_ELEMENTS(crowds); i++) {
        g_autofree TestCrowd *crowd = run_reference(crowds[i].name, &crowds[i].options);
        if (!crowd)
            return;
        CHECK_NEAR(crowd->flow, crowds[i].flow, 0.15 * crowds[i].flow);
        CHECK_NEAR(crowd->travel, crowds[i].travel, 0.2 * crowds[i].travel);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(circle_is_crossed_in_good_time),
    TEST_CASE(random_goals_are_reached_at_a_good_pace),
    TEST_CASE(everyone_arrives_among_walls),
    TEST_CASE(measured_crowds_are_replayed_at_their_own_pace),
    {NULL},
};
