#include "app/editor/model/imports.h"
#include "app/editor/store/drafts.h"
#include "app/editor/store/scene-file.h"
#include "tests/support/harness.h"

static char *contents_of(const char *path)
{
    char *text = NULL;
    CU_ASSERT_FATAL(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static ThrSaving saving_of(const char *name, const char *text)
{
    ThrSaving saving = {.path = test_write(name, text),
                        .text = g_strdup("{\"mine\": 1, \"seed\": 2}")};
    g_autoptr(cJSON) document = thr_scene_file_open(saving.path, &saving.digest, NULL, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(document);
    return saving;
}

static void comments_are_kept_in_a_copy(void)
{
    const char *typed = "{\"seed\": 1} // for the director\n";
    g_auto(ThrSaving) saving = saving_of("typed.throng", typed);
    CU_ASSERT_FATAL(thr_scene_file_save(&saving, NULL) && saving.commented_copy);
    g_autofree char *copy = contents_of(saving.commented_copy);
    g_autofree char *saved = contents_of(saving.path);
    CU_ASSERT_STRING_EQUAL(copy, typed);
    CU_ASSERT_STRING_EQUAL(saved, "{\n  \"seed\": 2,\n  \"mine\": 1\n}\n");

    g_auto(ThrSaving) plain = saving_of("plain.throng", "{\"name\": \"a\\\"//b\"}");
    CU_ASSERT(thr_scene_file_save(&plain, NULL) && !plain.commented_copy);
    CU_ASSERT(thr_scene_file_save(&plain, NULL));
}

static void changes_by_another_program_are_not_replaced(void)
{
    g_auto(ThrSaving) saving = saving_of("shared.throng", "{}");
    g_free(test_write("shared.throng", "{\"seed\": 9}"));
    CU_ASSERT(!thr_scene_file_save(&saving, NULL) && saving.changed_outside);
    g_autofree char *kept = contents_of(saving.path);
    CU_ASSERT_STRING_EQUAL(kept, "{\"seed\": 9}");
    g_clear_pointer(&saving.digest, g_free);
    CU_ASSERT(thr_scene_file_save(&saving, NULL));
}

static void only_what_is_no_scene_is_refused(void)
{
    const char *texts[] = {"{\"fps\": -1}", "[1]", "{\"throng\": 99}", "{\"a\": "};
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autofree char *path = test_write("odd.throng", texts[i]);
        g_autofree char *digest = NULL;
        g_autoptr(GError) error = NULL;
        g_autoptr(cJSON) document = thr_scene_file_open(path, &digest, NULL, &error);
        CU_ASSERT_EQUAL(document != NULL, i == 0);
        CU_ASSERT_EQUAL(error != NULL, i > 0);
    }
}

static guint count_drafts(void)
{
    g_autoptr(GPtrArray) drafts = thr_drafts_find();
    return drafts->len;
}

static void a_draft_is_offered_once_its_editor_has_gone(void)
{
    g_autofree char *state = test_scratch("state");
    g_setenv("XDG_STATE_HOME", state, TRUE);
    CU_ASSERT_STRING_EQUAL_FATAL(g_get_user_state_dir(), state);
    char *digest = "abc";
    g_autoptr(ThrProject) project = thr_project_new(NULL, "/shots/caf\xe9.throng");
    thr_draft_keeper_free(thr_draft_keeper_new(project, NULL, &digest, NULL, NULL), FALSE);
    CU_ASSERT_EQUAL(count_drafts(), 0);

    thr_project_set(project, "seed", cJSON_CreateNumber(7));
    thr_draft_keeper_free(thr_draft_keeper_new(project, NULL, &digest, NULL, NULL), FALSE);
    g_autoptr(GPtrArray) drafts = thr_drafts_find();
    CU_ASSERT_EQUAL_FATAL(drafts->len, 1);
    const ThrDraft *draft = drafts->pdata[0];
    CU_ASSERT(cJSON_Compare(draft->document, thr_project_get(project, ""), TRUE));
    CU_ASSERT_STRING_EQUAL(draft->file, thr_project_file(project));
    CU_ASSERT_STRING_EQUAL(draft->digest, digest);

    ThrDraftKeeper *keeper = thr_draft_keeper_new(project, draft->path, &digest, NULL, NULL);
    CU_ASSERT_EQUAL(count_drafts(), 0);
    thr_draft_discard(draft->path);
    CU_ASSERT(g_file_test(draft->path, G_FILE_TEST_EXISTS));
    thr_draft_keeper_free(keeper, TRUE);
    CU_ASSERT_FALSE(g_file_test(draft->path, G_FILE_TEST_EXISTS));
}

static void dropped_files_go_where_they_belong(void)
{
    g_autofree char *scene = test_scratch("drop.throng");
    g_autofree char *plan = test_scratch("plan.PNG");
    g_autofree char *set =
        test_write("set.obj", "v 0 0 0\nv 9 0 0\nv 9 9 0\nv 0 9 0\nf 1 2 3\nf 1 3 4\n");
    g_autofree char *take = test_write(
        "take.bvh", "HIERARCHY\nROOT Hips\n{\nOFFSET 0 0 0\nCHANNELS 3 Xposition Yposition "
                    "Zposition\nEnd Site\n{\nOFFSET 0 1 0\n}\n}\nMOTION\nFrames: 2\n"
                    "Frame Time: 0.1\n0 0 0\n0 0 1\n");
    g_autofree char *model = test_scratch("Ann.glb");
    ThrImportFile files[] = {{.path = take},
                             {.path = plan},
                             {.path = set},
                             {.path = model, .kind = THR_IMPORT_CHARACTER}};
    g_autoptr(GError) error = NULL;
    for (guint i = 0; i < G_N_ELEMENTS(files) && !error; i++)
        thr_import_file_examine(&files[i], &error);
    REQUIRE_NO_ERROR(error);
    g_autoptr(ThrProject) project =
        thr_project_new(cJSON_Parse("{\"groups\": [{}, {\"character\": \"mannequin\"}]}"), scene);
    thr_import_files_add(project, files, G_N_ELEMENTS(files), NULL);
    const char *text = thr_project_text(project);
    CHECK_CONTAINS(text, "{\"mesh\": \"set.obj\", \"up\": \"z\"}");
    CHECK_CONTAINS(text, "\"file\": \"plan.PNG\"");
    CHECK_CONTAINS(
        text,
        "[{\"name\": \"Ann\", \"model\": \"Ann.glb\", \"clips\": [\"Ann.glb\", \"take.bvh\"]}]");
    CHECK_CONTAINS(text, "[{\"character\": \"Ann\"}, {\"character\": \"mannequin\"}]");
    thr_project_undo(project);
    CU_ASSERT_FALSE(thr_project_is_modified(project));
}

const TestCase test_cases[] = {
    TEST_CASE(comments_are_kept_in_a_copy),
    TEST_CASE(changes_by_another_program_are_not_replaced),
    TEST_CASE(only_what_is_no_scene_is_refused),
    TEST_CASE(a_draft_is_offered_once_its_editor_has_gone),
    TEST_CASE(dropped_files_go_where_they_belong),
    {NULL},
};
