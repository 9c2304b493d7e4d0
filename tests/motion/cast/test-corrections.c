#include "motion/cast/inspection.h"
#include "tests/motion/rig/disguise.h"
#include "tests/support/harness.h"

/* `keys` are those of a character, with ' for ". Its files are in the scratch folder. */
static ThrInspection *inspect(const char *keys, ThrReport *report, GError **error)
{
    g_autoptr(ThrScene) scene =
        test_scene("{'throng': 1, 'characters': [{'name': 'extra', %s}]}", keys);
    g_autofree char *folder = test_scratch(".");
    return thr_character_inspect(scene->characters.items, folder, "characters[0]", report, error);
}

static ThrInspection *inspect_well(const char *keys, ThrReport *report)
{
    g_autoptr(GError) error = NULL;
    ThrInspection *found = inspect(keys, report, &error);
    REQUIRE_NO_ERROR(error);
    return found;
}

static void write_body(TestNames names)
{
    g_free(test_write("skin tone.png", "\x89PNG and so on"));
    g_free(test_write_gltf("body.gltf", &(TestDisguise){names},
                           test_mannequin_loop("walk_forward", 1.35f)));
}

static const char *joint_of(const ThrInspection *found, const char *key)
{
    for (guint i = 0; i < found->parts.count; i++) {
        if (g_str_equal(found->parts.items[i].key, key) && found->parts.items[i].joint >= 0)
            return found->character->model->skeleton.joints[found->parts.items[i].joint].name;
    }
    return "none";
}

static const ThrFoundTake *take_of(const ThrInspection *found, const char *name)
{
    const ThrFoundTake *take = NULL;
    for (guint i = 0; i < found->takes.count; i++) {
        if (g_str_equal(found->takes.items[i].name, name)) {
            CU_ASSERT_PTR_NULL(take);
            take = &found->takes.items[i];
        }
    }
    CU_ASSERT_PTR_NOT_NULL_FATAL(take);
    return take;
}

static void bones_override_the_guess(void)
{
    write_body(NAMES_UNREAL);
    g_autoptr(ThrInspection) guessed = inspect_well("'model': 'body.gltf'", NULL);
    CU_ASSERT_STRING_EQUAL(joint_of(guessed, "chest"), "spine_03");
    g_autoptr(ThrInspection) told =
        inspect_well("'model': 'body.gltf', 'bones': {'chest': 'spine_02', 'head': 'neck_01', "
                     "'neck': 'spine_03'}",
                     NULL);
    CU_ASSERT_STRING_EQUAL(joint_of(told, "chest"), "spine_02");
    CU_ASSERT_STRING_EQUAL(joint_of(told, "head"), "neck_01");
    CU_ASSERT_STRING_EQUAL(joint_of(told, "right_lower_arm"), "lowerarm_r");
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FATAL(
        !inspect("'model': 'body.gltf', 'bones': {'left_shin': 'kalf_l'}", NULL, &error));
    CHECK_CONTAINS(error->message, "characters[0].bones.left_shin: ");
    CHECK_CONTAINS(error->message, "the nearest is \"calf_l\"");
}

static void bones_that_make_no_body_are_warned_of(void)
{
    write_body(NAMES_UNREAL);
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(ThrInspection) found =
        inspect_well("'model': 'body.gltf', 'bones': {'left_shin': 'thigh_l'}", report);
    CU_ASSERT_STRING_EQUAL(joint_of(found, "hips"), "none");
    CU_ASSERT_FATAL(thr_report_count(report) > 0);
    CHECK_CONTAINS(thr_report_get(report, 0)->place, "characters[0].bones");
}

static void hide_leaves_meshes_out(void)
{
    write_body(NAMES_MIXAMO);
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(ThrInspection) all = inspect_well("'model': 'body.gltf'", NULL);
    g_autoptr(ThrInspection) less =
        inspect_well("'model': 'body.gltf', 'hide': ['F*', 'Bodi']", report);
    CHECK_NEAR(all->character->model->meshes->index_count -
                   less->character->model->meshes->index_count,
               3, 0);
    CU_ASSERT_FATAL(less->meshes.count == 2 && thr_report_count(report) > 0);
    for (guint i = 0; i < 2; i++)
        CHECK_NEAR(less->meshes.items[i].hidden, less->meshes.items[i].is_prop, 0);
    CHECK_CONTAINS(thr_report_get(report, 0)->message, "the nearest is \"Body\"");
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FATAL(!inspect("'model': 'body.gltf', 'hide': ['*']", NULL, &error));
    CHECK_CONTAINS(error->message, "hide less");
}

static void a_precise_entry_overrides_a_wildcard(void)
{
    TestDisguise disguise = {.seconds = 4.4f};
    const char *const names[] = {"a.bvh", "b.bvh", "c.bvh", "d.bvh"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        g_free(test_write_bvh(names[i], &disguise, test_mannequin_loop("walk_forward", 1.35f)));
    g_free(test_write("broken.bvh", "HIERARCHY"));
    g_autoptr(ThrInspection) found = inspect_well(
        "'clips': ['*.bvh', {'file': 'b.bvh', 'skip': true}, {'file': 'broken.bvh', 'skip': true},"
        "{'file': './c.bvh', 'state': 'start', 'from': 1, 'to': 2.5}, {'file': 'd.bvh', 'from': "
        "3.8}]",
        NULL);
    const GPtrArray *clips = found->character->clips;
    CU_ASSERT_STRING_EQUAL(take_of(found, "a")->file, "a.bvh");
    CHECK_CONTAINS(((ThrClip *)clips->pdata[take_of(found, "a")->first_clip])->state,
                   "walk_forward");
    CHECK_CONTAINS(take_of(found, "b")->reason, "skips");
    const ThrClip *trimmed = clips->pdata[take_of(found, "c")->first_clip];
    CHECK_CONTAINS(trimmed->state, "start");
    CHECK_NEAR(thr_clip_seconds(trimmed), 1.5, 0.02);
    CHECK_CONTAINS(take_of(found, "d")->reason, "no steady stride");
}

static void a_skip_alone_applies_to_the_takes_of_the_model(void)
{
    write_body(NAMES_MIXAMO);
    g_autoptr(ThrInspection) other =
        inspect_well("'model': 'body.gltf', 'clips': [{'file': 'gone.bvh', 'skip': true}]", NULL);
    CHECK_NEAR(take_of(other, "body")->clip_count, 1, 0);
    g_autoptr(ThrInspection) own = inspect_well(
        "'model': 'body.gltf', 'clips': [{'file': 'body.gltf', 'name': 'Take 001', 'skip': true}]",
        NULL);
    CHECK_NEAR(take_of(own, "body")->clip_count, 0, 0);
}

static void speeds_far_from_a_characters_own_are_borrowed(void)
{
    write_body(NAMES_MIXAMO);
    g_autoptr(ThrInspection) found = inspect_well("'model': 'body.gltf'", NULL);
    float fastest = 0;
    for (guint i = 0; i < found->character->clips->len; i++) {
        const ThrClip *clip = found->character->clips->pdata[i];
        if (clip->borrowed && g_str_equal(clip->state, "walk_forward"))
            fastest = fmaxf(fastest, thr_clip_speed(clip));
    }
    CHECK_BETWEEN(fastest, 0.3, 1.35 / 1.6);
}

const TestCase test_cases[] = {
    TEST_CASE(bones_override_the_guess),
    TEST_CASE(bones_that_make_no_body_are_warned_of),
    TEST_CASE(hide_leaves_meshes_out),
    TEST_CASE(a_precise_entry_overrides_a_wildcard),
    TEST_CASE(a_skip_alone_applies_to_the_takes_of_the_model),
    TEST_CASE(speeds_far_from_a_characters_own_are_borrowed),
    {NULL},
};
