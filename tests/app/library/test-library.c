/* Through the public header and the shared library alone. */
#include "app/library/throng.h"
#include "tests/support/harness.h"

static ThrSim *yard(int room, unsigned flags)
{
    g_autofree char *text =
        g_strdup("{'duration': 1, 'ground': {'outline': [[500000, 0], [500020, 0], [500020, 10], "
                 "[500000, 10]]},"
                 " 'walls': [{'points': [[500016, 0], [500016, 10]]}], 'sed': 1,"
                 " 'areas': [{'name': 'gate', 'outline': [[500000, 8], [500003, 8], [500003, 10], "
                 "[500000, 10]]}],"
                 " 'groups': [{'agents': [{'at': [500001, 1], 'to': [500015, 1]}]}]}");
    g_autofree char *path = test_write("yard.throng", g_strdelimit(text, "'", '"'));
    ThrProblem problem = {""};
    ThrSetup *setup = thr_setup_load(path, &problem);
    ThrSim *sim = thr_sim_new(setup, NULL, room, flags, &problem);
    thr_setup_free(setup);
    CU_ASSERT_STRING_EQUAL_FATAL(problem.message, "");
    return sim;
}

static void run_until(ThrSim *sim, double seconds)
{
    while (thr_sim_seconds(sim) < seconds)
        CU_ASSERT_FATAL(thr_sim_step(sim, NULL));
}

static void agents_are_added_sent_halted_and_removed(void)
{
    ThrSim *sim = yard(1, 0);
    ThrAgentState state;
    CHECK_CONTAINS(thr_sim_warning(sim, 0), "seed");
    CU_ASSERT(!thr_sim_warning(sim, 1) && thr_sim_id_limit(sim) == 2);
    int added = thr_sim_add_agent(sim, 500010, 8, 1.5f, 0.2f, NULL);
    CU_ASSERT_FATAL(added == 1 && thr_sim_send_to_point(sim, added, 500010, 3, NULL));
    run_until(sim, 2);
    CU_ASSERT(thr_sim_send_to_place(sim, 0, "gate", NULL));
    run_until(sim, 15);
    CU_ASSERT_FATAL(thr_sim_agent(sim, added, &state));
    CHECK_AT_MOST(hypot(state.x - 500010, state.y - 3), 0.5);
    CU_ASSERT_FATAL(thr_sim_agent(sim, 0, &state));
    CU_ASSERT(state.x < 500003.1 && state.y > 7.9);

    CU_ASSERT(thr_sim_send_to_point(sim, added, 500001, 3, NULL));
    run_until(sim, 17);
    CU_ASSERT(thr_sim_halt(sim, added, NULL));
    run_until(sim, 25);
    CU_ASSERT_FATAL(thr_sim_agent(sim, added, &state));
    CHECK_BETWEEN(state.x, 500005, 500009);

    for (int life = 0; life < 3; life++) {
        CU_ASSERT(thr_sim_remove_agent(sim, added, NULL));
        run_until(sim, 25.5 + life);
        CU_ASSERT(!thr_sim_agent(sim, added, &state));
        CU_ASSERT_EQUAL(thr_sim_add_agent(sim, 500005 + life, 5, 1, 0.2f, NULL), added);
        run_until(sim, 26 + life);
        CU_ASSERT_FATAL(thr_sim_agent(sim, added, &state));
        CHECK_NEAR(state.x, 500005 + life, 0.05);
    }
    thr_sim_free(sim);
}

static void poses_follow_the_agent_and_swing_its_legs(void)
{
    ThrSim *sim = yard(0, THR_SIM_POSES);
    ThrJointPose joints[64];
    float low = 1, high = -1;
    for (int frame = 0; frame < 72; frame++) {
        CU_ASSERT_FATAL(thr_sim_step(sim, NULL));
        int count = thr_sim_pose(sim, 0, joints, G_N_ELEMENTS(joints));
        ThrAgentState state;
        CU_ASSERT_FATAL(count > 15 && thr_sim_agent(sim, 0, &state));
        CHECK_NEAR(joints[0].translation[0], state.x - 500000, 0.15);
        CHECK_NEAR(joints[0].translation[2], -state.y, 0.15);
        for (int i = 0; i < count; i++) {
            CU_ASSERT(joints[i].parent < i);
            if (g_str_equal(joints[i].name, "LeftUpLeg")) {
                low = MIN(low, joints[i].rotation[0]);
                high = MAX(high, joints[i].rotation[0]);
            }
        }
    }
    CHECK_BETWEEN(glm_deg(2 * (high - low)), 25, 70);
    thr_sim_free(sim);
}

static void two_sims_do_not_disturb_each_other(void)
{
    ThrSim *alone = yard(1, 0);
    run_until(alone, 3);
    ThrSim *one = yard(1, 0);
    ThrSim *other = yard(1, 0);
    CU_ASSERT(thr_sim_send_to_place(other, 0, "gate", NULL));
    for (int second = 1; second <= 3; second++) {
        run_until(one, second);
        run_until(other, second);
    }
    ThrAgentState a, b, c;
    CU_ASSERT_FATAL(thr_sim_agent(alone, 0, &a) && thr_sim_agent(one, 0, &b) &&
                    thr_sim_agent(other, 0, &c));
    CU_ASSERT(a.x == b.x && a.y == b.y && a.y != c.y);
    thr_sim_free(alone);
    thr_sim_free(one);
    thr_sim_free(other);
}

static void mistakes_are_refused_with_a_reason(void)
{
    ThrSim *sim = yard(1, 0);
    ThrProblem problem;
    CU_ASSERT(thr_sim_add_agent(sim, NAN, 0, 1, 0.2f, &problem) < 0);
    CHECK_CONTAINS(problem.message, "nowhere near");
    CU_ASSERT(thr_sim_add_agent(sim, 500005, 5, 1, -1, &problem) < 0);
    CHECK_CONTAINS(problem.message, "radius");
    CU_ASSERT(!thr_sim_remove_agent(sim, 2, &problem));
    CHECK_CONTAINS(problem.message, "no agent 2");
    CU_ASSERT(!thr_sim_send_to_place(sim, 0, "moon", &problem));
    CHECK_CONTAINS(problem.message, "moon");
    CU_ASSERT(!thr_sim_send_to_point(sim, 0, 500018, 5, NULL));
    CU_ASSERT(thr_sim_add_agent(sim, 500005, 5, 1, 0.2f, NULL) == 1);
    CU_ASSERT(thr_sim_add_agent(sim, 500006, 5, 1, 0.2f, NULL) < 0);
    CU_ASSERT(!thr_sim_step(NULL, NULL) && thr_sim_pose(sim, 0, NULL, 0) == 0);
    thr_sim_free(sim);

    ThrSetup *setup = thr_setup_new();
    CU_ASSERT(!thr_setup_set(setup, "fps", "{", NULL) && !thr_setup_add(setup, "fps", "{}", NULL));
    CU_ASSERT(thr_setup_set(setup, "fps", "0", NULL) && !thr_sim_new(setup, NULL, 1, 0, &problem));
    CHECK_CONTAINS(problem.message, "fps");
    thr_setup_free(setup);
}

static void a_guess_at_the_encoding_is_among_the_warnings(void)
{
    g_autofree char *path = test_write("old.throng", "{\"throng\": 1, \"name\": \"Caf\xe9\"}");
    ThrSetup *setup = thr_setup_load(path, NULL);
    ThrSim *sim = thr_sim_new(setup, NULL, 1, 0, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(thr_sim_warning(sim, 0));
    CHECK_CONTAINS(thr_sim_warning(sim, 0), "1252");
    thr_sim_free(sim);
    thr_setup_free(setup);
}

static void a_cue_is_fired_and_a_gate_opened(void)
{
    g_autofree char *text = g_strdup(
        "{'cues': [{'name': 'go'}], 'gates': [{'name': 'door', 'points': [[3, -9], [3, 9]], "
        "'open': []}], 'groups': [{'speed': 1.3, 'agents': [{'at': [0, 0]}], 'script': [{'wait': "
        "'go'}, {'go': [6, 0]}]}]}");
    g_autofree char *path = test_write("cued.throng", g_strdelimit(text, "'", '"'));
    ThrSetup *setup = thr_setup_load(path, NULL);
    ThrSim *sim = thr_sim_new(setup, NULL, 1, 0, NULL);
    thr_setup_free(setup);
    ThrProblem problem;
    ThrAgentState state;
    CU_ASSERT_FALSE(thr_sim_fire_cue(sim, "og", &problem));
    CHECK_CONTAINS(problem.message, "no cue \"og\"");
    CU_ASSERT_FALSE(thr_sim_set_gate(sim, NULL, true, NULL));
    int added = thr_sim_add_agent(sim, 0, 3, 1.3f, 0.2f, NULL);
    CU_ASSERT_FATAL(thr_sim_send_to_point(sim, added, 6, 3, NULL));
    run_until(sim, 2);
    CU_ASSERT_FATAL(thr_sim_agent(sim, 0, &state));
    CHECK_AT_MOST(state.x, 0.1);
    CU_ASSERT(thr_sim_fire_cue(sim, "go", NULL));
    for (int stage = 0; stage < 2; stage++) {
        run_until(sim, 8 + 6 * stage);
        for (int id = 0; id <= added; id++) {
            CU_ASSERT_FATAL(thr_sim_agent(sim, id, &state));
            CHECK_NEAR(state.x, stage ? 6 : 2.2, 0.6);
        }
        CU_ASSERT(thr_sim_set_gate(sim, "door", true, NULL));
    }
    thr_sim_free(sim);
}

const TestCase test_cases[] = {
    TEST_CASE(a_cue_is_fired_and_a_gate_opened),
    TEST_CASE(agents_are_added_sent_halted_and_removed),
    TEST_CASE(poses_follow_the_agent_and_swing_its_legs),
    TEST_CASE(two_sims_do_not_disturb_each_other),
    TEST_CASE(mistakes_are_refused_with_a_reason),
    TEST_CASE(a_guess_at_the_encoding_is_among_the_warnings),
    {NULL},
};
