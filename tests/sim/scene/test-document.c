#include "sim/scene/document.h"
#include "tests/support/harness.h"

static cJSON *document_of(const char *text)
{
    g_autofree char *json = g_strdelimit(g_strdup(text), "'", '"');
    return thr_json_parse(json, "test", NULL);
}

static void saving_orders_known_keys_and_keeps_the_rest(void)
{
    g_autoptr(cJSON) document = document_of(
        "{'studio': {'z': 1, 'a': 2}, 'groups': [{'radius': 0.3, 'mood': 'x', 'name': 'a'}],"
        " 'throng': 1}");
    g_autofree char *path = test_scratch("saved.throng");
    CU_ASSERT_FATAL(thr_document_save(document, path, NULL));
    g_autoptr(cJSON) loaded = thr_document_load(path, NULL, NULL);
    CU_ASSERT(cJSON_Compare(document, loaded, TRUE));
    g_autofree char *text = g_strdelimit(thr_document_print(loaded), "\"", '\'');
    CU_ASSERT_STRING_EQUAL(text, "{\n"
                                 "  'throng': 1,\n"
                                 "  'groups': [\n"
                                 "    {'name': 'a', 'radius': 0.3, 'mood': 'x'}\n"
                                 "  ],\n"
                                 "  'studio': {'z': 1, 'a': 2}\n"
                                 "}\n");
}

static void settings_reach_any_value(void)
{
    g_autoptr(cJSON) document =
        document_of("{'seed': 5, 'groups': [{'name': 'v1'}, {'name': 'v1.5', 'speed': 2}]}");
    const char *const settings[] = {
        "simulation.contact=off",
        "groups.v1.5.speed.spread=0.5",
        "groups.v1.speed.mean=1",
        "groups[0].to=[3, 4]",
        "groups.1.radius=0.3",
        "seed=null",
        "name=a=b",
    };
    g_autoptr(GError) error = NULL;
    for (guint i = 0; i < G_N_ELEMENTS(settings); i++)
        CU_ASSERT(thr_document_set(document, settings[i], NULL));
    g_autoptr(ThrScene) scene = thr_scene_new(document, "test", NULL, &error);
    REQUIRE_NO_ERROR(error);
    const ThrGroup *groups = scene->groups.items;
    CU_ASSERT_EQUAL(scene->simulation.contact, THR_CONTACT_OFF);
    CU_ASSERT(groups[0].speed.mean == 1 && groups[0].speed.spread > 0);
    CU_ASSERT(groups[1].speed.mean == 2 && groups[1].speed.spread == 0.5f);
    CU_ASSERT(groups[0].to.items[0].point.y == 4 && groups[1].radius == 0.3f);
    CU_ASSERT_EQUAL(scene->seed, 1);
    CU_ASSERT_STRING_EQUAL(scene->name, "a=b");
}

static void a_setting_for_nobody_is_refused(void)
{
    g_autoptr(cJSON) document = document_of("{'groups': [{'name': 'walkers'}]}");
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FATAL(!thr_document_set(document, "groups.walker.count=5", &error));
    CHECK_CONTAINS(error->message, "\"walkers\"");
    CU_ASSERT(!thr_document_set(document, "groups[1].count=5", NULL));
    CU_ASSERT(!thr_document_set(document, "a..b=5", NULL));
}

const TestCase test_cases[] = {
    TEST_CASE(saving_orders_known_keys_and_keeps_the_rest),
    TEST_CASE(settings_reach_any_value),
    TEST_CASE(a_setting_for_nobody_is_refused),
    {NULL},
};
