/* Adding, removing and redirecting agents while a crowd runs. */
#include "base/error.h"
#include "sim/crowd/control.h"
#include "tests/support/devices.h"

#define SPARE 3

static ThrSimulation *start(const char *groups)
{
    g_autoptr(ThrScene) scene =
        test_scene("{'throng': 1, 'duration': 1, 'ground': {'outline': [[-9,-9], [9,-9], [9,9],"
                   " [-9,9]]}, 'walls': [{'points': [[0,-4], [0,4]]}], 'groups': [%s]}",
                   groups);
    g_autoptr(GError) error = NULL;
    ThrSimulation *simulation =
        thr_simulation_new_with_room(scene, test_device(), SPARE, NULL, &error);
    REQUIRE_NO_ERROR(error);
    return simulation;
}

static ThrTrackSample sample_after(ThrSimulation *simulation, guint frames, guint id)
{
    ThrTrackSample samples[8];
    for (guint frame = 0; frame < frames; frame++)
        CU_ASSERT_FATAL(thr_simulation_advance(simulation, NULL));
    CU_ASSERT_FATAL(thr_simulation_read(simulation, samples, NULL));
    return samples[id];
}

static guint add(ThrSimulation *simulation, float x, float y, float radius)
{
    g_autoptr(GError) error = NULL;
    guint id = 0;
    thr_simulation_add_agent(simulation, (vec2s){{x, y}}, 2, radius, &id, &error);
    REQUIRE_NO_ERROR(error);
    return id;
}

static void send(ThrSimulation *simulation, guint id, float x, float y, ThrArrival arrival)
{
    g_autoptr(GError) error = NULL;
    thr_simulation_set_goal(simulation, id, &(ThrTarget){.point = {{x, y}}}, arrival, &error);
    REQUIRE_NO_ERROR(error);
}

static void an_added_agent_stands_and_then_goes_round_a_wall(void)
{
    g_autoptr(ThrSimulation) simulation = start("");
    guint id = add(simulation, -5, 0, 0.6f);
    CU_ASSERT_EQUAL(sample_after(simulation, 1, id).action, THR_ACTION_MOVE);
    CHECK_NEAR(sample_after(simulation, 24, id).x, -5, 0);
    send(simulation, id, 5, 0, THR_ARRIVAL_STAY);
    ThrTrackSample end = sample_after(simulation, 12 * 24, id);
    CHECK_AT_MOST(hypotf(end.x - 5, end.y), 0.5);
}

static void ids_are_reused_after_removal_and_after_leaving(void)
{
    g_autoptr(ThrSimulation) simulation = start("");
    for (int round = 0; round < 12; round++) {
        guint ids[SPARE];
        for (int i = 0; i < SPARE; i++)
            ids[i] = add(simulation, -5, 2 * i, 0.2f);
        g_autoptr(GError) error = NULL;
        guint extra = 0;
        thr_simulation_add_agent(simulation, (vec2s){{5, 5}}, 1, 0.2f, &extra, &error);
        CU_ASSERT(g_error_matches(error, THR_ERROR, THR_ERROR_LIMIT));

        CU_ASSERT(thr_simulation_remove_agent(simulation, ids[0], NULL));
        send(simulation, ids[1], -3, 2, THR_ARRIVAL_LEAVE);
        CU_ASSERT_EQUAL(sample_after(simulation, 1, ids[0]).action, THR_ACTION_ABSENT);
        CU_ASSERT_EQUAL(sample_after(simulation, 0, ids[2]).action, THR_ACTION_MOVE);
        CU_ASSERT(thr_simulation_remove_agent(simulation, ids[2], NULL));
        CU_ASSERT_EQUAL(sample_after(simulation, 0, ids[2]).action, THR_ACTION_ABSENT);
        CU_ASSERT_FALSE(thr_simulation_remove_agent(simulation, ids[2], NULL));
        sample_after(simulation, 48, 0);
    }
    ThrSimulationStats stats;
    CU_ASSERT_FATAL(thr_simulation_stats(simulation, &stats, NULL));
    CU_ASSERT(stats.entered == 24 && stats.arrived == 12 && stats.over);
}

static void the_scenes_own_agents_can_be_redirected_and_removed(void)
{
    g_autoptr(ThrSimulation) simulation =
        start("{'name': 'a', 'to': [-8,8], 'agents': [{'at': [-8,-8]}, {'at': [-6,-8], 'start': 2},"
              " {'at': [-4,-8], 'start': 3}]}");
    sample_after(simulation, 12, 0);
    send(simulation, 0, -2, -6, THR_ARRIVAL_STAY);
    CU_ASSERT(thr_simulation_remove_agent(simulation, 1, NULL));
    CHECK_NEAR(sample_after(simulation, 9 * 24, 0).x, -2, 0.5);
    CU_ASSERT_EQUAL(sample_after(simulation, 0, 1).action, THR_ACTION_ABSENT);
    CU_ASSERT_EQUAL(sample_after(simulation, 0, 2).action, THR_ACTION_MOVE);
}

static void numbers_out_of_range_are_refused(void)
{
    g_autoptr(ThrSimulation) simulation = start("");
    guint id = 0;
    CU_ASSERT_FALSE(thr_simulation_add_agent(simulation, (vec2s){{NAN, 0}}, 1, 0.2f, &id, NULL));
    CU_ASSERT_FALSE(thr_simulation_add_agent(simulation, (vec2s){{3, 0}}, NAN, 0.2f, &id, NULL));
    CU_ASSERT_FALSE(thr_simulation_add_agent(simulation, (vec2s){{3, 0}}, 1, -1, &id, NULL));
    CU_ASSERT_FALSE(thr_simulation_remove_agent(simulation, SPARE, NULL));
}

const TestCase test_cases[] = {
    TEST_CASE(an_added_agent_stands_and_then_goes_round_a_wall),
    TEST_CASE(ids_are_reused_after_removal_and_after_leaving),
    TEST_CASE(the_scenes_own_agents_can_be_redirected_and_removed),
    TEST_CASE(numbers_out_of_range_are_refused),
    {NULL},
};
