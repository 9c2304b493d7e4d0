#include "motion/match/states.h"
#include "sim/scene/actions.h"
#include "tests/support/harness.h"

static gboolean allows(const ThrStates *states, const char *from, const char *to)
{
    CU_ASSERT_FATAL(thr_states_find(states, from) >= 0 && thr_states_find(states, to) >= 0);
    return thr_states_allow(states, thr_states_find(states, from), thr_states_find(states, to));
}

static void children_inherit_edges_at_both_ends(void)
{
    g_autoptr(ThrStates) states = thr_states_new(NULL, NULL);
    CU_ASSERT(allows(states, "walk_forward", "run_right"));
    CU_ASSERT(allows(states, "run_left", "walk_left"));
    CU_ASSERT(allows(states, "crawl", "run_left"));
    CU_ASSERT(allows(states, "run_right", "end"));
    CU_ASSERT(allows(states, "start", "walk_left"));
    CU_ASSERT(allows(states, "walk_right", "stride_over"));
}

static void some_changes_have_no_edge(void)
{
    g_autoptr(ThrStates) states = thr_states_new(NULL, NULL);
    CU_ASSERT_FALSE(allows(states, "walk_left", "run_right"));
    CU_ASSERT_FALSE(allows(states, "walk_forward", "start"));
    CU_ASSERT_FALSE(allows(states, "end", "walk_forward"));
    CU_ASSERT_FALSE(allows(states, "idle", "end"));
    CU_ASSERT_FALSE(allows(states, "end", "start"));
}

static void a_new_state_is_a_marked_action(void)
{
    g_autoptr(ThrStates) states = thr_states_new(NULL, NULL);
    CU_ASSERT_EQUAL(thr_states_find(states, "juggle"), -1);
    for (int i = 0; i < 100; i++) {
        g_autofree char *name = g_strdup_printf("dance_%d", i);
        thr_states_add(states, name);
    }
    guint juggle = thr_states_add(states, "juggle");
    CU_ASSERT_EQUAL(thr_states_add(states, "juggle"), juggle);
    CU_ASSERT(thr_states_traits(states, juggle).marked);
    CU_ASSERT_FALSE(thr_states_traits(states, thr_states_add(states, "idle")).marked);
    CU_ASSERT(allows(states, "idle", "juggle") && allows(states, "juggle", "walk_forward"));
    CU_ASSERT_FALSE(allows(states, "juggle", "end"));
}

static void every_built_in_action_is_a_state(void)
{
    g_autoptr(ThrStates) states = thr_states_new(NULL, NULL);
    for (const ThrActionType *type = thr_action_types; type->name; type++) {
        CU_ASSERT(allows(states, "idle", type->name));
        ThrStateTraits traits = thr_states_traits(states, thr_states_find(states, type->name));
        CU_ASSERT(traits.marked && traits.runs == type->runs && traits.hurdle == type->hurdle);
    }
    CU_ASSERT_PTR_EQUAL(thr_action_type_by_prefix("crawl_fast"), thr_action_type("crawl"));
    CU_ASSERT_PTR_NULL(thr_action_type("crawl_fast")->name);
}

static ThrStates *states_of(const char *list, GError **error)
{
    g_autoptr(ThrScene) scene = test_scene("{'throng': 1, 'states': %s}", list);
    return thr_states_new(scene, error);
}

static void a_scene_adds_states_and_edges(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrStates) states = states_of(
        "[{'name': 'hop', 'in': 'odd', 'to': ['start']}, {'name': 'odd', 'in': 'left'},"
        " {'name': 'sit'}, {'name': 'end', 'to': ['hop']}, {'name': 'smoke', 'in': 'idle'}]",
        &error);
    REQUIRE_NO_ERROR(error);
    CU_ASSERT(allows(states, "hop", "start") && allows(states, "hop", "walk_forward"));
    CU_ASSERT(allows(states, "end", "hop") && allows(states, "run_left", "hop"));
    CU_ASSERT_FALSE(allows(states, "odd", "start") || allows(states, "hop", "walk_right"));
    CU_ASSERT_FALSE(thr_states_traits(states, thr_states_find(states, "hop")).marked);
    CU_ASSERT(thr_states_traits(states, thr_states_find(states, "sit")).marked);
    CU_ASSERT(thr_states_traits(states, thr_states_find(states, "smoke")).idles);
}

static void a_wrong_state_is_named_with_its_cure(void)
{
    const char *cases[][2] = {
        {"[{'name': 'a', 'in': 'idel'}]",
         "states[0].in: there is no state \"idel\"; did you mean \"idle\""},
        {"[{'name': 'a'}, {'name': 'b', 'to': ['crawll']}]", "states[1].to"},
        {"[{'name': 'a', 'in': 'b'}, {'name': 'b', 'in': 'a'}]", "within itself"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        CU_ASSERT_PTR_NULL_FATAL(states_of(cases[i][0], &error));
        CHECK_CONTAINS(error->message, cases[i][1]);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(children_inherit_edges_at_both_ends),
    TEST_CASE(some_changes_have_no_edge),
    TEST_CASE(a_new_state_is_a_marked_action),
    TEST_CASE(a_scene_adds_states_and_edges),
    TEST_CASE(a_wrong_state_is_named_with_its_cure),
    TEST_CASE(every_built_in_action_is_a_state),
    {NULL},
};
