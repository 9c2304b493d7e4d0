#include "app/shot/shot.h"
#include "tests/support/harness.h"

static ThrReport *check(const char *action, const char *states, GError **error)
{
    g_autoptr(ThrScene) scene =
        test_scene("{'throng': 1, 'states': %s, 'groups': [{'name': 'g', 'count': 2, 'path': 'p'}],"
                   " 'paths': [{'name': 'p', 'points': [[0, 0], [20, 0]],"
                   " 'marks': [{'from': 5, 'to': 9, 'action': '%s'}]}]}",
                   states, action);
    ThrReport *report = thr_report_new();
    g_autoptr(ThrShot) shot = thr_shot_new(scene, NULL, report);
    thr_shot_check(shot, error);
    return report;
}

static void check_warning(const char *action, const char *states, const char *part)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrReport) report = check(action, states, &error);
    REQUIRE_NO_ERROR(error);
    CU_ASSERT_EQUAL_FATAL(thr_report_count(report), part != NULL);
    if (!part)
        return;
    CU_ASSERT_STRING_EQUAL(thr_report_get(report, 0)->place, "paths[0].marks[0].action");
    CHECK_CONTAINS(thr_report_get(report, 0)->message, part);
}

static void a_mark_that_cannot_be_played_is_warned_of(void)
{
    check_warning("crall", "[]", "did you mean \"crawl\"");
    check_warning("juggle", "[{'name': 'juggle'}]", "has no clip for \"juggle\"");
}

static void one_that_can_is_not(void)
{
    const char *actions[] = {"crawl", "run", "flee", "idle"};
    for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
        check_warning(actions[i], "[]", NULL);
}

static void one_who_cannot_sit_is_warned_of(void)
{
    const char *const characters[] = {"", ", 'kind': 'creature'"};
    g_autofree char *model = test_shared("assets/characters/cesium-man/cesium_man.gltf");
    for (guint i = 0; model && i < G_N_ELEMENTS(characters); i++) {
        g_autoptr(ThrScene) scene =
            test_scene("{'throng': 1, 'characters': [{'name': 'c', 'model': '%s'%s}],"
                       " 'seating': [{'name': 's', 'front': [[0, 0], [4, 0]]}],"
                       " 'groups': [{'name': 'g', 'count': 2, 'from': 's', 'character': 'c'}]}",
                       model, characters[i]);
        g_autoptr(ThrReport) report = thr_report_new();
        g_autoptr(ThrShot) shot = thr_shot_new(scene, NULL, report);
        CU_ASSERT_TRUE(thr_shot_check(shot, NULL));
        guint warnings = 0;
        for (guint k = 0; k < thr_report_count(report); k++)
            warnings +=
                strstr(thr_report_get(report, k)->message, "stands in front of its seat") != NULL;
        CU_ASSERT_EQUAL(warnings, i);
    }
}

static void wrong_states_fail_the_check(void)
{
    g_autoptr(GError) error = NULL;
    thr_report_free(check("crawl", "[{'name': 'a', 'in': 'idel'}]", &error));
    CU_ASSERT_PTR_NOT_NULL_FATAL(error);
    CHECK_CONTAINS(error->message, "states[0].in");
}

const TestCase test_cases[] = {
    TEST_CASE(a_mark_that_cannot_be_played_is_warned_of),
    TEST_CASE(one_that_can_is_not),
    TEST_CASE(one_who_cannot_sit_is_warned_of),
    TEST_CASE(wrong_states_fail_the_check),
    {NULL},
};
