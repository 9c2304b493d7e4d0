#include "motion/clips/edit.h"
#include "motion/rig/anatomy.h"
#include "tests/motion/rig/disguise.h"
#include "tests/support/harness.h"

#include <string.h>

static char *report_text(ThrReport *report)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < thr_report_count(report); i++)
        g_string_append_printf(text, "%s\n", thr_report_get(report, i)->message);
    return g_string_free(text, FALSE);
}

static void check_model(const ThrModel *model)
{
    const ThrSkeleton *skeleton = &model->skeleton;
    for (int i = 0; i < (int)skeleton->joint_count; i++) {
        CU_ASSERT(skeleton->joints[i].parent < i && *skeleton->joints[i].name);
        CHECK_NEAR(thr_skeleton_find(skeleton, skeleton->joints[i].name), i, 0);
    }
    for (guint i = 0; i < model->meshes->vertex_count; i++) {
        const ThrVertex *vertex = &model->meshes->vertices[i];
        const float *weights = vertex->weights;
        CHECK_NEAR(weights[0] + weights[1] + weights[2] + weights[3], 1, 1e-5);
        CHECK_NEAR(glms_vec3_norm(vertex->normal), 1, 1e-4);
        for (int j = 0; j < 4; j++)
            CU_ASSERT(vertex->joints[j] < skeleton->joint_count &&
                      (j == 0 || weights[j] <= weights[j - 1]));
    }
}

/* What clip.h promises, and soles that are on the ground whenever they are said to be. */
static void check_clip(const ThrClip *clip, const ThrSkeleton *skeleton)
{
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    g_autofree ThrTransform *global = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    guint last = clip->frame_count - 1;
    float speed = thr_clip_speed(clip);
    CHECK_NEAR(glms_vec2_norm(clip->frames[0].travel) + fabsf(clip->frames[0].yaw), 0, 1e-5);
    for (guint i = 0; clip->loops && i < skeleton->joint_count; i++)
        CHECK_NEAR(fabsf(glms_quat_dot(thr_clip_pose(clip, 0)[i].rotation,
                                       thr_clip_pose(clip, last)[i].rotation)),
                   1, 1e-4);
    if (clip->loops)
        CHECK_NEAR(clip->frames[0].phase + fmodf(clip->frames[last].phase, 1), 0, 1e-5);
    for (guint i = 0; skeleton->is_humanoid && i <= last; i++) {
        CU_ASSERT(clip->frames[i].planted[0] || clip->frames[i].planted[1] ||
                  !g_str_has_prefix(clip->state, "walk"));
        CHECK_AT_LEAST(clip->frames[i].phase, i > 0 ? clip->frames[i - 1].phase : 0);
        thr_skeleton_to_global(skeleton, thr_clip_pose(clip, i), global);
        for (int side = 0; side < 2; side++) {
            if (clip->frames[i].planted[side])
                CHECK_NEAR(thr_sole_lowest(&skeleton->humanoid.legs[side], rest, global), 0,
                           0.008 + 0.008 * speed);
        }
    }
}

static void check_character(const ThrCharacter *character)
{
    check_model(character->model);
    g_autoptr(GString) loops = g_string_new(NULL);
    for (guint i = 0; i < character->clips->len; i++) {
        const ThrClip *clip = character->clips->pdata[i];
        check_clip(clip, &character->model->skeleton);
        g_string_append(loops, clip->loops ? clip->state : "");
    }
    CHECK_CONTAINS(loops->str, "idle");
    CHECK_CONTAINS(loops->str, "walk_forward");
    CHECK_CONTAINS(loops->str, "run_forward");
}

static void a_height_scales_the_mannequin_and_its_strides(void)
{
    g_autoptr(ThrCharacter) child = test_character(NULL, 1.4f, NULL, NULL, NULL);
    const ThrClip *walk = test_mannequin_loop("walk_forward", 1.35f);
    CHECK_NEAR(child->model->height, 1.4, 1e-5);
    CHECK_NEAR(thr_clip_speed(test_find_clip(child, walk->name)) / thr_clip_speed(walk),
               1.4 / test_mannequin()->model->height, 1e-4);
}

static void a_model_uses_its_own_take_and_built_in_clips_for_the_rest(void)
{
    const ThrClip *walk = test_mannequin_loop("walk_forward", 1.35f);
    TestDisguise disguise = {NAMES_UNREAL,     .units_a_metre = 100, .z_up = TRUE,
                             .odd_axes = TRUE, .in_place = TRUE,     .loose_feet = TRUE};
    g_free(test_write_gltf("Hero.gltf", &disguise, walk));
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrCharacter) hero = test_character("Hero.gltf", 0, NULL, report, &error);
    REQUIRE_NO_ERROR(error);
    check_character(hero);
    CHECK_AT_MOST(test_loop_error(hero, test_find_clip(hero, "Hero"), walk), 0.03);
    const ThrClip *run = test_mannequin_loop("run_forward", 2.8f);
    CHECK_AT_MOST(test_loop_error(hero, test_find_clip(hero, run->name), run), 0.05);
    g_autofree char *notes = report_text(report);
    CU_ASSERT(test_find_clip(hero, run->name)->borrowed && !test_find_clip(hero, "Hero")->borrowed);
    CHECK_CONTAINS(notes, "built-in clips");
    CHECK_CONTAINS(notes, "run_forward");
    CU_ASSERT_PTR_NULL(strstr(notes, "walk_forward"));
}

static void wildcards_and_states_choose_the_clips(void)
{
    TestDisguise disguise = {NAMES_BIPED, .seconds = 3.1f};
    g_free(test_write_bvh("Take 1.BVH", &disguise, test_mannequin_loop("walk_left", 1.35f)));
    g_free(test_write_bvh("take 2.bvh", &disguise, test_mannequin_loop("idle", 0)));
    g_free(test_write("take notes.txt", "not motion"));
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrCharacter) all = test_character(NULL, 0, &(ThrClipSource){"take*"}, NULL, &error);
    REQUIRE_NO_ERROR(error);
    check_character(all);
    CHECK_CONTAINS(test_find_clip(all, "Take 1")->state, "walk_left");
    CHECK_CONTAINS(test_find_clip(all, "Take 1 mirrored")->state, "walk_right");
    CHECK_CONTAINS(test_find_clip(all, "take 2")->state, "idle");
    g_autoptr(ThrCharacter) told =
        test_character(NULL, 0, &(ThrClipSource){"take 2.bvh", "Motion", "browse"}, NULL, &error);
    REQUIRE_NO_ERROR(error);
    CHECK_CONTAINS(test_find_clip(told, "take 2")->state, "browse");
}

static void mistakes_name_their_place_and_cure(void)
{
    g_free(
        test_write_bvh("stroll.bvh", &(TestDisguise){0}, test_mannequin_loop("walk_forward", 1)));
    g_free(test_write(
        "stick.bvh",
        "HIERARCHY\nROOT a\n{\nOFFSET 0 0 0\nCHANNELS 3 Xrotation Yrotation Zrotation\n"
        "End Site\n{\nOFFSET 0 1 0\n}\n}\nMOTION\nFrames: 2\nFrame Time: 1\n0 0 0\n9 0 0\n"));
    static const struct {
        const char *model;
        ThrClipSource clips;
        const char *place, *cure;
    } cases[] = {
        {"absent.fbx", {0}, "characters[0].model: ", "absent.fbx; check its name"},
        {"stroll.bvh", {0}, "characters[0].model: ", "list it under clips"},
        {NULL, {"absent/*.bvh"}, "characters[0].clips[0]: ", "no BVH, FBX or glTF file matches"},
        {NULL, {"stroll.bvh", "strol"}, "characters[0].clips[0]: ", "did you mean \"stroll\""},
        {NULL, {"stick.bvh"}, "characters[0].clips[0]: ", "name its joints"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(ThrCharacter) character = test_character(
            cases[i].model, 0, cases[i].clips.file ? &cases[i].clips : NULL, NULL, &error);
        CU_ASSERT_FATAL(!character && error);
        CHECK_CONTAINS(error->message, cases[i].place);
        CHECK_CONTAINS(error->message, cases[i].cure);
    }
}

static void a_model_without_bones_glides_with_a_warning(void)
{
    g_free(test_write("card.obj", "v 0 5 0\nv 50 5 0\nv 0 185 0\nf 1 2 3\n"));
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrCharacter) card = test_character("card.obj", 0, NULL, report, &error);
    REQUIRE_NO_ERROR(error);
    check_model(card->model);
    CHECK_NEAR(card->model->meshes->vertices[0].position.y, 0, 1e-6);
    CHECK_NEAR(card->clips->len, 2, 0);
    g_autofree char *notes = report_text(report);
    CHECK_CONTAINS(notes, "is 180 m tall");
    CHECK_CONTAINS(notes, "no walk_forward clip");
}

static ThrCharacter *load_shared(const char *model, const char *clips)
{
    g_autofree char *assets = test_shared("assets");
    if (!assets)
        return NULL;
    g_autofree char *model_path = g_build_filename(assets, "characters", model, NULL);
    g_autofree char *clips_path = g_build_filename(assets, clips, NULL);
    g_autoptr(GError) error = NULL;
    ThrCharacter *character = test_character(
        model_path, 1.75f, clips ? &(ThrClipSource){clips_path} : NULL, NULL, &error);
    REQUIRE_NO_ERROR(error);
    check_character(character);
    return character;
}

static void real_characters_move_with_their_own_clips(void)
{
    static const char *const cases[][5] = {
        {"kaykit-knight/Knight.glb", NULL, "foot.l", "Walking_A", "walk_forward"},
        {"quaternius-ual/AnimationLibrary_Godot_Standard.gltf", NULL, "DEF-foot.L",
         "Crouch_Fwd_Loop", "squat"},
        {"quaternius-male-casual/Male_Casual.fbx", NULL, "Foot.L", "Man_Run", "run_forward"},
        {"proanimationbank/arnaud.fbx", "characters/proanimationbank", "LeftFoot", "jog",
         "run_forward"},
        {"cesium-man/cesium_man.gltf", NULL, "LeftFoot", "cesium_man", "walk_forward"},
        {"mesh2motion-crawl/human-addon-animations.glb", NULL, "foot_l", "Crawl RM", "crawl"},
        {"fox/Fox.glb", NULL, NULL, "Survey", "idle"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(ThrCharacter) character = load_shared(cases[i][0], cases[i][1]);
        if (!character)
            return;
        const ThrSkeleton *skeleton = &character->model->skeleton;
        CU_ASSERT_FATAL(skeleton->is_humanoid == (cases[i][2] != NULL));
        if (skeleton->is_humanoid)
            CU_ASSERT_STRING_EQUAL(skeleton->joints[skeleton->humanoid.legs[THR_LEFT].foot].name,
                                   cases[i][2]);
        CHECK_CONTAINS(test_find_clip(character, cases[i][3])->state, cases[i][4]);
    }
}

static void real_captures_are_told_by_their_motion(void)
{
    static const char *const cases[][2] = {
        {"16_15", "walk_forward"}, {"16_27", "walk_left"}, {"16_29", "walk_right"},
        {"16_35", "run_forward"},  {"16_41", "run_left"},  {"16_43", "run_right"},
        {"127_04", "start"},       {"16_33", "end"},       {"16_57", "end"},
        {"127_25", "stride_over"}, {"113_21", "idle"},     {"127_31", "squat"},
    };
    g_autoptr(ThrCharacter) character =
        load_shared("quaternius-ual/AnimationLibrary_Godot_Standard.gltf", "mocap-cmu/*.bvh");
    for (guint i = 0; character && i < G_N_ELEMENTS(cases); i++)
        CHECK_CONTAINS(test_find_clip(character, cases[i][0])->state, cases[i][1]);
    for (guint i = 0; character && i < character->clips->len; i++) {
        const ThrClip *clip = character->clips->pdata[i];
        /* The one stands with bent knees, and the other sneaks. */
        CU_ASSERT(!g_str_has_prefix(clip->name, "140_07") &&
                  !g_str_has_prefix(clip->name, "17_03"));
        if (g_str_has_prefix(clip->state, "walk"))
            CHECK_AT_MOST(thr_clip_max_acceleration(clip, &character->model->skeleton), 70);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(a_height_scales_the_mannequin_and_its_strides),
    TEST_CASE(a_model_uses_its_own_take_and_built_in_clips_for_the_rest),
    TEST_CASE(wildcards_and_states_choose_the_clips),
    TEST_CASE(mistakes_name_their_place_and_cure),
    TEST_CASE(a_model_without_bones_glides_with_a_warning),
    TEST_CASE(real_characters_move_with_their_own_clips),
    TEST_CASE(real_captures_are_told_by_their_motion),
    {NULL},
};
