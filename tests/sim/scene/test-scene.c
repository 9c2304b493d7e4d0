#include "sim/scene/scene.h"
#include "tests/support/harness.h"

#define SQUARE "[[0, 0], [4, 0], [4, 4], [0, 4]]"
#define AREAS "'areas': [{'name': 'west', 'outline': " SQUARE "}]"

static ThrScene *parse(const char *text, ThrReport *report, GError **error)
{
    g_autofree char *json = g_strdelimit(g_strdup(text), "'", '"');
    return thr_scene_parse(json, "shots/a.throng", report, error);
}

static void defaults_are_filled_in(void)
{
    g_autoptr(ThrScene) scene =
        test_scene("{" AREAS ", 'walls': [{'points': [[0, 0], [1, 0]]}],"
                   " 'groups': [{'count': 3, 'from': 'west', 'agents': [{'at': [9, -1]}]}]}");
    const ThrGroup *group = &scene->groups.items[0];
    CU_ASSERT_STRING_EQUAL(scene->name, "test");
    CU_ASSERT_STRING_EQUAL(group->name, "groups_0");
    CU_ASSERT_EQUAL(scene->frame_count, 241);
    CU_ASSERT_EQUAL(scene->agent_count, 4);
    CHECK_NEAR(scene->walls.items[0].thickness, 0.2, 1e-6);
    CHECK_NEAR(group->speed.mean, 1.34, 1e-6);
    CU_ASSERT_EQUAL(group->path.index, -1);
    CU_ASSERT(isnan(group->agents.items[0].start));
    CU_ASSERT(scene->low.y == -1 && scene->high.x == 9);
}

static void goals_take_every_form(void)
{
    g_autoptr(ThrScene) scene = test_scene(
        "{'groups': [{'to': [1, 2]}, {'to': 'west'}, {'to': ['Cafe', [3, 4], 'west']}], " AREAS ","
        " 'buildings': [{'outline': " SQUARE "}, {'name': 'Cafe', 'outline': " SQUARE "}]}");
    const ThrGroup *groups = scene->groups.items;
    CU_ASSERT(groups[0].to.count == 1 && groups[0].to.items[0].point.y == 2);
    CU_ASSERT(groups[1].to.count == 1 && groups[1].to.items[0].kind == THR_TARGET_AREA);
    CU_ASSERT_FATAL(groups[2].to.count == 3);
    CU_ASSERT(groups[2].to.items[0].kind == THR_TARGET_BUILDING);
    CU_ASSERT_EQUAL(groups[2].to.items[0].index, 1);
    CU_ASSERT(groups[2].to.items[1].kind == THR_TARGET_POINT);
}

static void typing_and_drawing_are_mended(void)
{
    g_autoptr(ThrScene) scene = test_scene(
        "{'fps': '29.97', 'ground': {'outline': [[0, 0], [4, 0], [4, 0], ['4', 4], [0, 0]]},"
        " 'walls': [{'points': [[1, 1], [1, 1]]}], 'characters': [{'clips': 'a.bvh'}]}");
    CHECK_NEAR(scene->fps, 30000.0 / 1001, 1e-12);
    CU_ASSERT_EQUAL(scene->ground.outline.count, 3);
    CU_ASSERT_EQUAL(scene->walls.items[0].points.count, 0);
    CU_ASSERT_STRING_EQUAL(scene->characters.items[0].clips.items[0].file, "a.bvh");
    CU_ASSERT(thr_exact_fps(24) == 24 && thr_exact_fps(25) == 25 && thr_exact_fps(12.5) == 12.5);
}

static void survey_coordinates_keep_their_millimetres(void)
{
    g_autoptr(ThrScene) scene =
        test_scene("{'groups': [{'agents': [{'at': [691234.567, 5334012.345]}]}]}");
    vec3s at = scene->groups.items[0].agents.items[0].at;
    CHECK_NEAR(scene->origin[0] + at.x, 691234.567, 1e-4);
    CHECK_NEAR(scene->origin[1] + at.y, 5334012.345, 1e-4);
}

static void errors_name_the_file_the_place_and_the_cure(void)
{
    const char *const cases[][3] = {
        {"{" AREAS ", 'groups': [{}, {'from': 'wset'}]}", "groups[1].from: ", "such as \"west\""},
        {"{'groups': [{'count': 3}]}", "groups[0].from: ", "name an area"},
        {"{'groups': [{'count': 2.5}]}", "groups[0].count: ", "a whole number from 0"},
        {"{'groups': [{'radius': -1}]}", "groups[0].radius: ", "from 0.02 to 5 m"},
        {"{'groups': [{'speed': {'mean': 'NaN'}}]}", "groups[0].speed.mean: ", "a number"},
        {"{'groups': [{'name': 'a'}, {'name': 'a'}]}", "groups[1].name: ", "rename"},
        {"{'groups': [{'to': ['x']}]}", "groups[0].to[0]: ", "add it"},
        {"{'groups': {}}", "groups: ", "square brackets"},
        {"{'areas': [{'outlin': " SQUARE "}]}", "areas[0].outline: ", "\"outlin\""},
        {"{'areas': [{'outline': [[0, 0], [1, 1], [2, 2]]}]}", "areas[0].outline: ", "three"},
        {"{'walls': [{'points': [[0, 0], [1]]}]}", "walls[0].points[1]: ", "[x, y]"},
        {"{'walls': [{'points': [[0, 0], [1e6, 0]]}]}", "walls[0].points[1]: ", "metres"},
        {"{'duration': 1e999}", "duration: ", "too large"},
        {"{'simulation': {'contact': 'hug'}}", "simulation.contact: ", "push"},
        {"{'throng': 2}", "throng: ", "update Throng"},
        {"[]", "", "{\"throng\": 1"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *start = g_strconcat("shots/a.throng: ", cases[i][1], NULL);
        CU_ASSERT_FATAL(!parse(cases[i][0], NULL, &error));
        CHECK_CONTAINS(error->message, start);
        CHECK_CONTAINS(error->message, cases[i][2]);
        CU_ASSERT(!strchr(error->message, '\n'));
    }
}

static void an_unknown_key_gets_the_nearest_known_one(void)
{
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(ThrScene) scene =
        parse("{'groups': [{'agents': [{'at': [0, 0]}], 'raduis': 1}]}", report, NULL);
    CU_ASSERT_FATAL(scene && thr_report_count(report) == 1);
    CU_ASSERT_STRING_EQUAL(thr_report_get(report, 0)->place, "groups[0].raduis");
    CHECK_CONTAINS(thr_report_get(report, 0)->message, "\"radius\"");
}

const TestCase test_cases[] = {
    TEST_CASE(defaults_are_filled_in),
    TEST_CASE(goals_take_every_form),
    TEST_CASE(typing_and_drawing_are_mended),
    TEST_CASE(survey_coordinates_keep_their_millimetres),
    TEST_CASE(errors_name_the_file_the_place_and_the_cure),
    TEST_CASE(an_unknown_key_gets_the_nearest_known_one),
    {NULL},
};
