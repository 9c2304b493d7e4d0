#include "app/editor/model/items.h"
#include "app/editor/model/offers.h"
#include "tests/support/harness.h"

#define PLACES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define CHECK_AT(project, place, expected) check_at(project, place, expected, __LINE__)

static const char town[] =
    "{'throng': 1, 'studio': {'shot': 12},"
    " 'ground': {'outline': [[-20, -10], [20, -10], [20, 10], [-20, 10]]},"
    " 'walls': [{'points': [[0, 0], [0, 4]]}],"
    " 'buildings': [{'name': 'Cafe', 'outline': [[2, 2], [6, 2], [6, 6]], 'door': [4, 2]}],"
    " 'areas': [{'name': 'west', 'outline': [[-19, -9], [-12, -9], [-12, 1], [-19, 1]]},"
    "           {'name': 'east', 'outline': [[18, -9], [20, -9], [20, 9], [18, 9]]}],"
    " 'paths': [{'name': 'lane', 'points': [[0, -5], [9, -5]],"
    "            'marks': [{'from': 1, 'to': 2, 'action': 'cheer'}]}],"
    " 'guides': [{'points': [[0, 0], [5, 0]], 'groups': 'folk'}],"
    " 'events': [{'name': 'fire', 'area': 'east'}], 'states': [{'name': 'cheer'}],"
    " 'characters': [{'name': 'Ann', 'clips': 'walk.bvh'}],"
    " 'groups': [{'name': 'folk', 'count': 8, 'from': 'west', 'to': ['Cafe', [1, 2], 'east'],"
    "             'speed': 2, 'face': 'east', 'agents': [{'at': [0, 8], 'to': 'east'}]}],"
    " 'edits': [{'group': 'folk', 'index': 2, 'character': 'Ann'}],"
    " 'editor': {'hidden': ['areas/east', 'paths/east']}}";

static cJSON *json(const char *text)
{
    g_autofree char *quoted = g_strdelimit(g_strdup(text), "'", '"');
    cJSON *value = cJSON_Parse(quoted);
    CU_ASSERT_PTR_NOT_NULL_FATAL(value);
    return value;
}

static ThrProject *open_town(void)
{
    ThrProject *project = thr_project_new(json(town), "/shots/a/town.throng");
    CU_ASSERT_FATAL(thr_project_is_valid(project));
    return project;
}

static void check_at(ThrProject *project, const char *place, const char *expected, int line)
{
    const cJSON *value = thr_project_get(project, place);
    g_autofree char *text = value ? thr_json_print_line(value) : g_strdup("nothing");
    g_autofree char *found = g_strdup_printf("<%s>", g_strdelimit(text, "\"", '\''));
    g_autofree char *wanted = g_strdup_printf("<%s>", expected);
    test_check_contains(found, wanted, __FILE__, line);
}

static void count_call(guint *calls)
{
    ++*calls;
}

static void edits_make_what_leads_to_them_and_leave_nothing_empty(void)
{
    g_autoptr(ThrProject) project = open_town();
    thr_project_set(project, "simulation.contact", json("'off'"));
    CU_ASSERT_EQUAL(thr_project_scene(project)->simulation.contact, THR_CONTACT_OFF);
    thr_project_set(project, "simulation.contact", NULL);
    CHECK_AT(project, "simulation", "nothing");
    CU_ASSERT_FALSE(thr_project_is_modified(project));
    CU_ASSERT_EQUAL(thr_project_insert(project, "walls[0].points", 1, json("[1, 2]")), 1);
    CHECK_AT(project, "walls[0].points", "[[0, 0], [1, 2], [0, 4]]");
    CHECK_AT(project, "studio", "{'shot': 12}");
}

static void short_forms_are_written_out_when_a_part_is_edited(void)
{
    g_autoptr(ThrProject) project = open_town();
    CHECK_AT(project, "characters[0].clips[0].file", "'walk.bvh'");
    thr_project_set(project, "characters[0].clips[0].state", json("'idle'"));
    CHECK_AT(project, "characters[0].clips", "[{'file': 'walk.bvh', 'state': 'idle'}]");
    thr_project_set(project, "groups[0].speed.spread", json("0.1"));
    CHECK_AT(project, "groups[0].speed", "{'mean': 2, 'spread': 0.1}");
}

static void a_drag_is_one_step_and_can_be_cancelled(void)
{
    g_autoptr(ThrProject) project = open_town();
    guint changes = 0;
    g_signal_connect_swapped(project, "changed", G_CALLBACK(count_call), &changes);
    thr_project_begin(project, "Drag");
    for (int i = 0; i < 5; i++)
        thr_items_shift(project, "buildings[0]", 0.1, 0);
    CU_ASSERT_EQUAL(changes, 0);
    thr_project_notify(project);
    CU_ASSERT_EQUAL(changes, 1);
    thr_project_end(project);
    CHECK_AT(project, "buildings[0].door", "[4.5, 2]");
    CU_ASSERT_STRING_EQUAL(thr_project_undo_label(project), "Drag");
    thr_project_undo(project);
    CU_ASSERT_PTR_NULL(thr_project_undo_label(project));

    thr_project_begin(project, "Cancelled");
    thr_items_shift(project, "buildings[0]", 3, 3);
    thr_project_rewind(project);
    thr_project_end(project);
    CHECK_AT(project, "buildings[0].door", "[4, 2]");
    CU_ASSERT_STRING_EQUAL(thr_project_redo_label(project), "Drag");
}

static void a_held_key_is_one_step(void)
{
    g_autoptr(ThrProject) project = open_town();
    for (int seed = 2; seed < 6; seed++) {
        thr_project_begin(project, "Nudge");
        thr_project_merge(project, "seed");
        thr_project_set(project, "seed", cJSON_CreateNumber(seed));
        thr_project_end(project);
    }
    thr_project_undo(project);
    CU_ASSERT_FALSE(thr_project_is_modified(project));
    thr_project_redo(project);
    CHECK_AT(project, "seed", "5");
}

static void references_follow_a_rename(void)
{
    g_autoptr(ThrProject) project = open_town();
    const char *renames[][2] = {{"areas[1]", "<b>Ost</b> & Co."},
                                {"buildings[0]", "Bar"},
                                {"groups[0]", "all"},
                                {"states[0]", "wave"},
                                {"characters[0]", "Bo"}};
    for (guint i = 0; i < G_N_ELEMENTS(renames); i++)
        CU_ASSERT(thr_items_rename(project, renames[i][0], renames[i][1], NULL));
    CHECK_AT(project, "groups[0].to", "['Bar', [1, 2], '<b>Ost</b> & Co.']");
    CHECK_AT(project, "groups[0].agents[0].to", "'<b>Ost</b> & Co.'");
    CHECK_AT(project, "editor.hidden", "['areas/<b>Ost</b> & Co.', 'paths/east']");
    CHECK_AT(project, "edits[0]", "{'group': 'all', 'index': 2, 'character': 'Bo'}");
    CHECK_AT(project, "paths[0].marks[0].action", "'wave'");
    CU_ASSERT(thr_project_is_valid(project));

    CU_ASSERT_FALSE(thr_items_rename(project, "areas[0]", "Bar", NULL));
    CU_ASSERT_FALSE(thr_items_rename(project, "areas[0]", "", NULL));
    CU_ASSERT(thr_items_rename(project, "paths[0]", "Bar", NULL));
}

static void deleting_takes_the_references_along(void)
{
    g_autoptr(ThrProject) project = open_town();
    thr_project_select_all(project, PLACES("areas[1]", "walls[0]"), THR_SELECT_ONLY);
    thr_items_delete(project, thr_project_selection(project));
    CHECK_AT(project, "groups[0].to", "['Cafe', [1, 2]]");
    CHECK_AT(project, "groups[0].face", "nothing");
    CU_ASSERT_EQUAL(thr_project_scene(project)->events.count, 0);
    CU_ASSERT(thr_project_is_valid(project));
    CU_ASSERT_PTR_NULL(thr_project_selection(project)[0]);
    thr_project_undo(project);
    CU_ASSERT(g_strv_equal(thr_project_selection(project), PLACES("areas[1]", "walls[0]")));
}

static void copies_get_free_names_and_refer_to_each_other(void)
{
    g_autoptr(ThrProject) project = open_town();
    thr_items_duplicate(project, PLACES("groups[0]", "areas[0]"));
    CHECK_AT(project, "groups[1].name", "'folk 2'");
    CHECK_AT(project, "groups[1].from", "'west 2'");
    CHECK_AT(project, "groups[0].from", "'west'");
    CHECK_AT(project, "areas[2].outline[0]", "[-18, -10]");
    CU_ASSERT(thr_project_is_selected(project, "areas[2]"));

    g_autofree char *text = thr_items_copy(project, PLACES("characters[0]", "buildings[0]"));
    g_autoptr(ThrProject) other = thr_project_new(NULL, "/shots/b/other.throng");
    CU_ASSERT(thr_items_paste(other, text));
    CHECK_AT(other, "characters[0].clips", "'../a/walk.bvh'");
    CHECK_AT(other, "buildings[0].door", "[4, 2]");
    const char *rubbish[] = {NULL, "hello", "[1]", "{\"areas\": 3}", "{\"areas\": [7]}"};
    for (guint i = 0; i < G_N_ELEMENTS(rubbish); i++)
        CU_ASSERT_FALSE(thr_items_paste(other, rubbish[i]));
}

static void a_wrong_document_is_kept_and_still_gives_a_scene(void)
{
    g_autoptr(ThrProject) project = open_town();
    thr_project_set(project, "areas[0].outline", json("[[0, 0], [1, 1], [2, 2]]"));
    thr_project_set(project, "groups[0].from", json("'nowhere'"));
    thr_project_set(project, "fps", json("'fast'"));
    const ThrScene *scene = thr_project_scene(project);
    CU_ASSERT_FALSE(thr_project_is_valid(project));
    CU_ASSERT_EQUAL_FATAL(scene->areas.count, 2);
    CU_ASSERT_STRING_EQUAL(scene->areas.items[1].name, "east");
    CU_ASSERT_EQUAL(scene->agent_count, 1);
    CHECK_AT(project, "groups[0].count", "8");
    g_autoptr(GString) places = g_string_new(NULL);
    ThrReport *problems = thr_project_problems(project);
    for (guint i = 0; i < thr_report_count(problems); i++) {
        if (thr_report_get(problems, i)->severity == THR_FAILURE)
            g_string_append_printf(places, "%s ", thr_report_get(problems, i)->place);
    }
    CU_ASSERT_STRING_EQUAL(places->str, "fps areas[0].outline groups[0].from ");
}

static void unnamed_items_can_be_hidden_and_agents_edited(void)
{
    g_autoptr(ThrProject) project = open_town();
    thr_items_set_flag(project, "walls[0]", THR_ITEM_LOCKED, TRUE);
    CU_ASSERT(thr_items_flag(project, "walls[0].points[1]", THR_ITEM_LOCKED));
    CU_ASSERT_FALSE(thr_items_flag(project, "walls[0]", THR_ITEM_HIDDEN));
    thr_items_set_flag(project, "walls[0]", THR_ITEM_LOCKED, FALSE);
    CHECK_AT(project, "editor.locked", "nothing");

    thr_items_delete(project, PLACES("groups[0]#5"));
    CHECK_AT(project, "edits[1]", "{'group': 'folk', 'index': 5, 'hide': true}");
    thr_items_edit_agent(project, "groups[0]#2", "character", NULL);
    CHECK_AT(project, "edits", "[{'group': 'folk', 'index': 5, 'hide': true}]");
    thr_project_select(project, "groups[0]#8", THR_SELECT_ONLY);
    thr_project_set(project, "groups[0].count", json("3"));
    CU_ASSERT_PTR_NULL(thr_project_selection(project)[0]);
}

static void what_is_offered_is_valid(void)
{
    g_autoptr(ThrProject) project = open_town();
    const char *const *lists =
        PLACES("walls", "buildings", "areas", "paths", "guides", "events", "states", "groups",
               "cameras", "paths[0].marks", "groups[0].agents", "buildings[0].courtyards");
    for (; *lists; lists++)
        g_free(thr_items_add(project, *lists, thr_offers_item(project, *lists)));
    g_free(thr_items_add_crowd(project, "areas[0]"));
    g_free(thr_items_add_crowd(project, "paths[0]"));
    CU_ASSERT(thr_project_is_valid(project));
    CHECK_AT(project, "groups[2]",
             "{'name': 'Crowd 1', 'from': 'west', 'count': 28, 'character': 'Ann'}");
    CHECK_AT(project, "groups[3].name", "'Crowd 2'");
}

static void moving_keeps_files_found_in_every_version(void)
{
    g_autoptr(ThrProject) project = open_town();
    thr_project_set(project, "ground.mesh", json("'sets/old.obj'"));
    thr_project_set(project, "ground.mesh", json("'/library/set.obj'"));
    thr_project_set(project, "ground.mesh", json("'../new.obj'"));
    thr_project_undo(project);
    thr_project_move(project, "/shots/town.throng");
    CHECK_AT(project, "ground.mesh", "'/library/set.obj'");
    CHECK_AT(project, "characters[0].clips", "'a/walk.bvh'");
    thr_project_redo(project);
    CHECK_AT(project, "ground.mesh", "'new.obj'");
    thr_project_undo(project);
    thr_project_undo(project);
    CHECK_AT(project, "ground.mesh", "'a/sets/old.obj'");
}

static void edit_randomly(ThrProject *project, GRand *random)
{
    const char *const *lists = PLACES("walls", "buildings", "areas", "paths", "groups", "events");
    const char *const *values = PLACES("3", "-1", "'west'", "[[0, 0]]", "{}", "true", "0.1", "[]");
    const char *list = lists[g_rand_int_range(random, 0, 6)];
    int count = cJSON_GetArraySize(thr_project_get(project, list));
    g_autofree char *place = thr_place_item(list, g_rand_int_range(random, 0, MAX(count, 1)));
    const ThrRecord *record = thr_place_record(place);
    g_autofree char *member =
        thr_place_member(place, record->fields[g_rand_int(random) % record->field_count].key);
    g_autofree char *name = g_strdup_printf("n\"é%d", g_rand_int_range(random, 0, 9));
    switch (count > 0 ? g_rand_int_range(random, 0, 7) : 0) {
    case 0:
        g_free(thr_items_add(project, list, thr_offers_item(project, list)));
        break;
    case 1:
        thr_items_delete(project, PLACES(place));
        break;
    case 2:
        thr_items_duplicate(project, PLACES(place));
        break;
    case 3:
        thr_items_rename(project, place, name, NULL);
        break;
    case 4:
        thr_items_shift(project, place, g_rand_double(random), g_rand_double(random));
        break;
    case 5:
        thr_items_set_flag(project, place, THR_ITEM_HIDDEN, g_rand_boolean(random));
        break;
    default:
        thr_project_set(project, member, json(values[g_rand_int_range(random, 0, 8)]));
    }
}

/* Held against a plain list of every version. */
static void any_edits_are_undone_and_redone_exactly(void)
{
    for (guint seed = 1; seed <= 12; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(ThrProject) project = open_town();
        g_autoptr(GPtrArray) versions = g_ptr_array_new_with_free_func(g_free);
        g_ptr_array_add(versions, g_strdup(thr_project_text(project)));
        guint at = 0;
        for (int turn = 0; turn < 200; turn++) {
            int choice = g_rand_int_range(random, 0, 10);
            if (choice < 3) {
                thr_project_undo(project);
                at -= at > 0;
            } else if (choice < 5) {
                thr_project_redo(project);
                at += at + 1 < versions->len;
            } else {
                edit_randomly(project, random);
            }
            g_autofree char *text = thr_json_print_line(thr_project_get(project, ""));
            if (choice >= 5 && !g_str_equal(text, versions->pdata[at])) {
                g_ptr_array_set_size(versions, (int)++at);
                g_ptr_array_add(versions, g_strdup(text));
            }
            CU_ASSERT_STRING_EQUAL_FATAL(text, versions->pdata[at]);
            CU_ASSERT_EQUAL_FATAL(thr_project_scene(project)->areas.count,
                                  (guint)cJSON_GetArraySize(thr_project_get(project, "areas")));
        }
        CHECK_AT_LEAST(at, 10);
        while (thr_project_undo_label(project))
            thr_project_undo(project);
        CU_ASSERT_FALSE(thr_project_is_modified(project));
    }
}

const TestCase test_cases[] = {
    TEST_CASE(edits_make_what_leads_to_them_and_leave_nothing_empty),
    TEST_CASE(short_forms_are_written_out_when_a_part_is_edited),
    TEST_CASE(a_drag_is_one_step_and_can_be_cancelled),
    TEST_CASE(a_held_key_is_one_step),
    TEST_CASE(references_follow_a_rename),
    TEST_CASE(deleting_takes_the_references_along),
    TEST_CASE(copies_get_free_names_and_refer_to_each_other),
    TEST_CASE(a_wrong_document_is_kept_and_still_gives_a_scene),
    TEST_CASE(unnamed_items_can_be_hidden_and_agents_edited),
    TEST_CASE(what_is_offered_is_valid),
    TEST_CASE(moving_keeps_files_found_in_every_version),
    TEST_CASE(any_edits_are_undone_and_redone_exactly),
    {NULL},
};
