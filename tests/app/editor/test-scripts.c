/* Scripts, cues, gates, queues and movers, as the editor edits them. */
#include "app/editor/live/activity.h"
#include "app/editor/live/schedule.h"
#include "app/editor/model/items.h"
#include "app/editor/model/recipes.h"
#include "app/editor/model/steps.h"
#include "app/editor/model/times.h"
#include "app/editor/timeline/lanes.h"
#include "tests/app/editor/fixture.h"

#define PLACES \
    "'areas': [{'name': 'yard', 'outline': [[-8, -8], [-4, -8], [-4, -4], [-8, -4]]}]," \
    "'queues': [{'name': 'till', 'points': [[0, 5], [6, 5]]}]," \
    "'cues': [{'name': 'bell', 'at': 2, 'every': 4}]," \
    "'movers': [{'name': 'cab', 'keys': [{'time': 0, 'at': [8, -6]}]}]"
#define SCRIPT(steps) PLACES ", 'groups': [{'name': 'folk', 'script': [" steps "]}]"

static void times_are_typed_in_frames_or_seconds(void)
{
    static const struct {
        const char *text;
        double fps, value;
    } good[] = {{"48f", 24, 2},     {"F 60", 24, 2.5},  {"50 frames", 24, 2.0833},
                {"1,5 s", 24, 1.5}, {"-12f", 24, -0.5}, {"6 ft", 0, 6}};
    double value = 0;
    for (guint i = 0; i < G_N_ELEMENTS(good); i++) {
        CU_ASSERT(thr_number_parse(good[i].text, good[i].fps, &value));
        CHECK_NEAR(value, good[i].value, 1e-9);
    }
    CU_ASSERT(!thr_number_parse("f", 24, &value) && !thr_number_parse("1s 12f", 24, &value));
    CU_ASSERT(!thr_number_parse("f48", 0, &value) && !thr_number_parse("inf", 24, &value));
}

static void steps_read_as_sentences(void)
{
    static const char *const cases[][2] = {
        {"{'go': ['yard', [1, 2]], 'speed': 3}", "Go to yard, then (1.0, 2.0) at 3 m/s"},
        {"{'wait': {'mean': 4, 'spread': 1}}", "Wait 4 ± 1 s"},
        {"{'wait': 'bell', 'for': 3}", "Wait for bell"},
        {"{'queue': ['a', '%s']}", "Queue at a or %s"},
        {"{'play': 'cheer', 'for': 6, 'standing': true}", "Play cheer for 6 s, standing"},
        {"{'leave': false}", "Do nothing"},
        {"7", "Does not say what to do"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdelimit(g_strdup(cases[i][0]), "'", '"');
        g_autoptr(cJSON) step = cJSON_Parse(text);
        g_autofree char *words = thr_step_words(step);
        CU_ASSERT_STRING_EQUAL(words, cases[i][1]);
    }
}

static void new_steps_and_recipes_are_valid(void)
{
    g_auto(Editor) editor = editor_open(SCRIPT("{'wait': 1}"));
    for (ThrVerb verb = 0; verb < THR_VERB_COUNT; verb++) {
        cJSON *step = thr_step_new(editor.project, "groups[0].script", verb);
        /* The scene has no path and no seating. */
        CU_ASSERT_EQUAL(!step, verb == THR_VERB_FOLLOW || verb == THR_VERB_SIT);
        if (step)
            thr_project_set(editor.project, "groups[0].script[0]", step);
        CU_ASSERT(thr_project_is_valid(editor.project));
    }
    for (const ThrRecipe *recipe = thr_recipes; recipe->name; recipe++) {
        g_autoptr(ThrProject) project = thr_project_new(NULL, NULL);
        thr_recipe_add(project, recipe->name, 2, 1, NAN);
        guint agents = thr_project_scene(project)->agent_count;
        thr_recipe_add(project, recipe->name, -2, 1, NAN);
        CU_ASSERT(agents > 0 && thr_project_scene(project)->agent_count == 2 * agents);
        CU_ASSERT_EQUAL(thr_report_count(thr_project_problems(project)), 0);
        thr_project_undo(project);
        CU_ASSERT_EQUAL(thr_project_scene(project)->agent_count, agents);
    }
}

static void steps_follow_renames_and_go_with_what_they_name(void)
{
    g_auto(Editor) editor = editor_open(SCRIPT("{'go': ['yard']}, {'wait': 'bell'}, {'chase': "
                                               "'cab', 'until': 'bell'}, {'queue': 'till'}"));
    thr_items_rename(editor.project, "cues[0]", "gong", NULL);
    thr_items_rename(editor.project, "movers[0]", "bus", NULL);
    CHECK_HOLDS(&editor, "groups[0].script[1]", "{'wait':'gong'}");
    thr_items_delete(editor.project, (const char *[]){"cues[0]", "areas[0]", NULL});
    CHECK_HOLDS(&editor, "groups[0].script", "[{'chase':'bus'},{'queue':'till'}]");
    thr_steps_move(editor.project, "groups[0].script", 0, 1);
    CHECK_HOLDS(&editor, "groups[0].script", "[{'queue':'till'},{'chase':'bus'}]");
}

static void a_wrong_step_leaves_the_rest_of_the_scene(void)
{
    g_auto(Editor) editor = editor_open(SCRIPT("{'go': 'nowhere'}, {}, {'queue': 'till'}"));
    const ThrScene *scene = thr_project_scene(editor.project);
    CU_ASSERT_FALSE(thr_project_is_valid(editor.project));
    CU_ASSERT_FATAL(scene->groups.count == 1 && scene->groups.items[0].script.count == 3);
    CU_ASSERT_EQUAL(scene->groups.items[0].script.items[2].verb, THR_VERB_QUEUE);
}

static void places_are_picked_in_the_viewport(void)
{
    g_auto(Editor) editor = editor_open(SCRIPT("{'go': [0, 0]}, {'face': 'yard'}"));
    thr_toolbox_pick_place(editor.toolbox, "groups[0].script[0].go");
    editor_click(&editor, -6, -6);
    thr_toolbox_pick_place(editor.toolbox, "groups[0].script[1].face");
    editor_click(&editor, 9, -6);
    CHECK_HOLDS(&editor, "groups[0].script", "[{'go':'yard'},{'face':'cab'}]");
    thr_toolbox_pick_place(editor.toolbox, "groups[0].script[1].face");
    thr_project_undo(editor.project);
    editor_click(&editor, 9, -6);
    CHECK_HOLDS(&editor, "groups[0].script[1]", "{'face':'yard'}");
    CHECK_SELECTED(&editor, "movers[0]");
}

static void furniture_is_drawn_moved_and_deleted(void)
{
    g_auto(Editor) editor =
        editor_open("'surfaces': [{'kind': 'road', 'points': [[0, -9], [0, 9]], 'width': 6}]");
    thr_toolbox_set_tool(editor.toolbox, "gate");
    editor_drag(&editor, -3, -2, -3, 2);
    CHECK_HOLDS(&editor, "gates[0].holds", "'left'");
    thr_toolbox_set_tool(editor.toolbox, "queue");
    editor_drag(&editor, 5, 5, 10, 5);
    thr_toolbox_set_tool(editor.toolbox, "mover");
    editor_drag(&editor, 0, -6, 0, 6);
    CHECK_HOLDS(&editor, "movers[0].keys", "[{'time':0,'at':[0,-6]},{'time':4,'at':[0,6]}]");
    thr_toolbox_set_tool(editor.toolbox, "points");
    editor_drag(&editor, 0, 6, 1, 7);
    thr_toolbox_set_tool(editor.toolbox, "move");
    editor_drag(&editor, 0.5f, -7.5f, 2.5f, -7.5f);
    CHECK_HOLDS(&editor, "movers[0].keys", "[{'time':0,'at':[2,-6]},{'time':4,'at':[3,7]}]");
    editor_drag(&editor, 7, 5, 7, 8);
    CHECK_HOLDS(&editor, "queues[0].points", "[[5,8],[10,8]]");
    editor_click(&editor, -3, 0);
    thr_items_delete(editor.project, thr_project_selection(editor.project));
    CHECK_HOLDS(&editor, "gates", NULL);
    thr_project_undo(editor.project);
    CHECK_HOLDS(&editor, "gates[0].points", "[[-3,-2],[-3,2]]");
}

static void a_stand_is_drawn_filled_renamed_and_sat_on(void)
{
    g_auto(Editor) editor = editor_open("'groups': [{'name': 'late', 'script': [{'wait': 1}]}]");
    thr_toolbox_set_tool(editor.toolbox, "seating");
    thr_toolbox_choose(editor.toolbox, "stand");
    editor_drag(&editor, -5, 0, 5, 0);
    CHECK_HOLDS(&editor, "seating[0].front", "[[-5,0],[5,0]]");
    thr_toolbox_accept_offer(editor.toolbox);
    /* Eight rows of 14 and 3 seats, of which four in five are taken. */
    CHECK_HOLDS(&editor, "groups[1].count", "109");
    thr_project_set(editor.project, "groups[0].script[0]",
                    thr_step_new(editor.project, "groups[0].script", THR_VERB_SIT));
    thr_items_rename(editor.project, "seating[0]", "north", NULL);
    CHECK_HOLDS(&editor, "groups[1].from", "'north'");
    CHECK_HOLDS(&editor, "groups[0].script[0]", "{'sit':'north'}");
    thr_items_reverse(editor.project, (const char *[]){"seating[0]", NULL});
    CHECK_HOLDS(&editor, "seating[0].front", "[[5,0],[-5,0]]");

    thr_toolbox_set_tool(editor.toolbox, "seating");
    thr_toolbox_choose(editor.toolbox, "find");
    editor_drag(&editor, -4, -6, -1, -3);
    CHECK_HOLDS(&editor, "seating[1].area", "'Area 1'");
    thr_project_undo(editor.project);
    CHECK_HOLDS(&editor, "areas", NULL);
}

static void drag_row(ThrLanes *lanes, guint row, float from, float to)
{
    thr_lanes_press(lanes, thr_lanes_x(lanes, 24 * from), thr_lanes_row(lanes, row, 0, 1).top + 2);
    thr_lanes_drag(lanes, thr_lanes_x(lanes, 24 * to));
    thr_lanes_release(lanes);
}

static void cues_and_gates_are_retimed_by_their_bars(void)
{
    g_auto(Editor) editor =
        editor_open(PLACES ", 'fps': 24, 'duration': 10, 'gates': ["
                           "{'points': [[0, 0], [1, 0]], 'interval': 2},"
                           "{'points': [[0, 1], [1, 1]], 'open': [[1, 3]], 'period': 5},"
                           "{'points': [[0, 2], [1, 2]], 'opens': 'bell', 'closes': 'bell'}]");
    ThrLanes lanes = {.project = editor.project,
                      .live = editor.live,
                      .playhead = thr_live_playhead(editor.live),
                      .width = 800};
    drag_row(&lanes, 0, 6, 7);
    CHECK_HOLDS(&editor, "cues[0].at", "3");
    drag_row(&lanes, 1, 7, 6.5f);
    drag_row(&lanes, 1, 2.5f, 4);
    drag_row(&lanes, 2, 5, 6);
    CHECK_HOLDS(&editor, "gates[1].open", "[[0.5,4]]");
    CHECK_SELECTED(&editor, "gates[2]");
    const char *const open[] = {"++++++++++", "++++-++++-", "---++++---"};
    for (guint gate = 0; gate < G_N_ELEMENTS(open); gate++) {
        for (int second = 0; open[gate][second]; second++)
            CU_ASSERT_EQUAL(thr_schedule_gate_is_open(editor.live,
                                                      thr_project_scene(editor.project), gate,
                                                      second + 0.6f),
                            open[gate][second] == '+');
    }
}

static void check_activity(const Editor *editor, guint frame, const char *step, const char *waits)
{
    g_autofree char *words = NULL;
    g_autofree char *waiting = NULL;
    thr_activity_describe(editor->project, editor_wait(editor), "groups[0]#0", frame, &words,
                          &waiting);
    CU_ASSERT_STRING_EQUAL(words ? words : "", step);
    CU_ASSERT_STRING_EQUAL(waiting ? waiting : "", waits);
}

static void an_agent_tells_its_step_and_why_it_waits(void)
{
    g_auto(Editor) editor = editor_open(
        "'fps': 24, 'duration': 10, 'cues': [{'name': 'bell', 'at': 2}, {'name': 'off'}],"
        "'gates': [{'name': 'door', 'points': [[3, -20], [3, 20]], 'open': []}],"
        "'groups': [{'name': 'folk', 'agents': [{'at': [0, 0]}], "
        "'script': [{'wait': 'bell'}, {'fire': 'off'}, {'go': [6, 0]}]}]");
    check_activity(&editor, 24, "1. Wait for bell", "For the cue bell");
    check_activity(&editor, 230, "3. Go to (6.0, 0.0)", "For door to let it by");
    g_autoptr(GArray) fired = thr_schedule_cue(editor.live, thr_project_scene(editor.project), 1);
    CU_ASSERT_FATAL(fired->len == 1);
    CHECK_NEAR(g_array_index(fired, float, 0), 2.2, 0.25);
    /* An edit keeps the tracks, and so must keep their journal. */
    thr_items_edit_agent(editor.project, "groups[0]#0", "delay", cJSON_CreateNumber(5));
    check_activity(&editor, 144, "1. Wait for bell", "For the cue bell");
}

const TestCase test_cases[] = {
    TEST_CASE(times_are_typed_in_frames_or_seconds),
    TEST_CASE(steps_read_as_sentences),
    TEST_CASE(new_steps_and_recipes_are_valid),
    TEST_CASE(steps_follow_renames_and_go_with_what_they_name),
    TEST_CASE(a_wrong_step_leaves_the_rest_of_the_scene),
    TEST_CASE(places_are_picked_in_the_viewport),
    TEST_CASE(furniture_is_drawn_moved_and_deleted),
    TEST_CASE(a_stand_is_drawn_filled_renamed_and_sat_on),
    TEST_CASE(cues_and_gates_are_retimed_by_their_bars),
    TEST_CASE(an_agent_tells_its_step_and_why_it_waits),
    {NULL},
};
