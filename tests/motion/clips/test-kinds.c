/* Takes that are easily mistaken for one another. */
#include "motion/cast/inspection.h"
#include "tests/motion/clips/acting.h"
#include "tests/motion/rig/disguise.h"
#include "tests/support/harness.h"

#define ONE_CYCLE 0 /* seconds, as TestDisguise takes them */

static const ThrHumanoid *body(void)
{
    return &test_mannequin()->model->skeleton.humanoid;
}

static ThrInspection *inspect_files(const char *pattern, ThrReport *report)
{
    ThrClipSource clips = {.file = (char *)pattern};
    ThrSceneCharacter source = {.name = "c", .clips = {&clips, 1}, .borrow = THR_BORROW_NEVER};
    g_autoptr(GError) error = NULL;
    ThrInspection *found = thr_character_inspect(&source, NULL, NULL, report, &error);
    REQUIRE_NO_ERROR(error);
    return found;
}

static ThrInspection *inspect(const char *name, const ThrClip *clip, float seconds)
{
    g_autofree char *path = test_write_bvh(name, &(TestDisguise){.seconds = seconds}, clip);
    return inspect_files(path, NULL);
}

static guint count_state(const ThrInspection *found, const char *state)
{
    const ThrFoundTake *take = found->takes.items;
    guint count = 0;
    for (guint i = take->first_clip; i < take->first_clip + take->clip_count; i++)
        count += g_str_equal(((const ThrClip *)found->character->clips->pdata[i])->state, state);
    return count;
}

static void check_loop(const char *name, const ThrClip *truth, float seconds, const char *state)
{
    g_autoptr(ThrInspection) found = inspect(name, truth, seconds);
    CU_ASSERT_FATAL(found->takes.items->clip_count > 0);
    const ThrClip *clip = found->character->clips->pdata[0];
    CHECK_CONTAINS(clip->state, state);
    CU_ASSERT(clip->loops);
    CHECK_NEAR(thr_clip_speed(clip) / thr_clip_speed(truth), 1, 0.08);
    CHECK_NEAR(thr_wrap_angle(thr_clip_direction(clip) - thr_clip_direction(truth)), 0, 0.1);
    CHECK_NEAR(count_state(found, "stride_over"), 0, 0);
}

static void a_turned_pelvis_still_walks_ahead(void)
{
    g_autoptr(ThrClip) clip = test_act_walk(thr_gait_walk(1.35f));
    test_act_turn(clip, body()->hips, (vec3s){{0, -42, 0}});
    const int ahead[] = {body()->legs[0].thigh, body()->legs[1].thigh, body()->head};
    for (guint i = 0; i < G_N_ELEMENTS(ahead); i++)
        test_act_turn(clip, ahead[i], (vec3s){{0, 42, 0}});
    check_loop("a.bvh", clip, ONE_CYCLE, "walk_forward");
    check_loop("a.bvh", clip, 3.7f, "walk_forward");
}

static void strafes_and_backward_walks_are_known(void)
{
    g_autoptr(ThrClip) strafe = test_act_strafe();
    check_loop("Walk_Strafe_Left.bvh", strafe, ONE_CYCLE, "walk_strafe_left");
    /* With no word and no glance to the contrary, it is a walk that was made along x. */
    g_autoptr(ThrInspection) plain = inspect("a.bvh", strafe, ONE_CYCLE);
    CHECK_NEAR(count_state(plain, "walk_forward"), 1, 0);
    test_act_turn(strafe, body()->head, (vec3s){{0, -70, 0}});
    check_loop("a.bvh", strafe, ONE_CYCLE, "walk_strafe_left");
    const ThrClip *back = test_find_clip(test_mannequin(), "walk_forward_35_back");
    check_loop("a.bvh", back, ONE_CYCLE, "walk_backward");
    check_loop("a.bvh", back, 4.1f, "walk_backward");
}

static void a_jump_is_no_run(void)
{
    g_autoptr(ThrClip) clip = thr_clip_copy(test_mannequin_loop("run_forward", 2.8f));
    for (guint i = 0; i < clip->frame_count; i++) {
        float share = glm_clamp_zo((clip->frames[i].phase - 0.25f) / 0.35f);
        thr_clip_pose(clip, i)[body()->hips].translation.y += 0.3f * sinf(share * (float)G_PI);
    }
    g_autoptr(ThrInspection) found = inspect("Run.bvh", clip, ONE_CYCLE);
    CU_ASSERT_FATAL(found->takes.items->clip_count == 0);
    CHECK_CONTAINS(found->takes.items->reason, "jump");
}

static void a_march_is_a_walk(void)
{
    g_autoptr(ThrClip) march = test_act_march();
    check_loop("a.bvh", march, ONE_CYCLE, "walk_forward");
    check_loop("a.bvh", march, 4.3f, "walk_forward");
}

/* Moves the body while the feet cross the hurdle. */
static guint hurdles_with(vec3s shift)
{
    g_autoptr(ThrClip) clip = thr_clip_copy(test_find_clip(test_mannequin(), "stride_over"));
    for (guint i = 0; i < clip->frame_count; i++) {
        vec3s *hips = &thr_clip_pose(clip, i)[body()->hips].translation;
        *hips = glms_vec3_muladds(shift, glm_smoothstep(0.3f, 0.6f, (float)i / clip->frame_count),
                                  *hips);
    }
    g_autoptr(ThrInspection) found = inspect("a.bvh", clip, thr_clip_seconds(clip) - 0.15f);
    return count_state(found, "stride_over");
}

static void stairs_and_kicks_are_no_hurdles(void)
{
    CHECK_AT_LEAST(hurdles_with((vec3s){{0, 0, 0}}), 1);
    CHECK_NEAR(hurdles_with((vec3s){{0, 0.3f, 0}}), 0, 0);
    CHECK_NEAR(hurdles_with((vec3s){{0, 0, -1}}), 0, 0);
}

static ThrClip *shamble(void)
{
    ThrGaitSpec gait = thr_gait_walk(0.25f);
    gait.cycle = 3.6f;
    gait.posture.drop = 0.13f;
    return test_act_walk(gait);
}

static void a_slow_low_shamble_is_a_walk(void)
{
    g_autoptr(ThrClip) clip = shamble();
    check_loop("a.bvh", clip, ONE_CYCLE, "walk_forward");
    check_loop("a.bvh", clip, 13.3f, "walk_forward");
}

static void a_cycle_may_stop_several_keys_short(void)
{
    const ThrClip *walk = test_mannequin_loop("walk_forward", 1.6f);
    check_loop("a.bvh", walk, thr_clip_seconds(walk) - 0.07f, "walk_forward");
}

static guint count_messages(ThrReport *report, ThrSeverity severity, const char *part)
{
    guint count = 0;
    for (guint i = 0; i < thr_report_count(report); i++) {
        const ThrReportEntry *entry = thr_report_get(report, i);
        count += entry->severity == severity && strstr(entry->message, part);
    }
    return count;
}

static void a_foot_that_points_backward_is_mended(void)
{
    const ThrClip *truth = test_mannequin_loop("walk_forward", 1.1f);
    g_autoptr(ThrClip) clip = thr_clip_copy(truth);
    test_act_turn(clip, body()->legs[THR_RIGHT].foot, (vec3s){{0, 0, 170}});
    g_autofree char *path = test_write_bvh("a.bvh", &(TestDisguise){.seconds = 3.7f}, clip);
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(ThrInspection) found = inspect_files(path, report);
    CHECK_NEAR(count_messages(report, THR_NOTE, "a foot of a "), 1, 0);
    CU_ASSERT_FATAL(count_state(found, "walk_forward") > 0);
    CHECK_AT_MOST(test_loop_error(found->character, found->character->clips->pdata[0], truth), 0.1);
}

static void a_folder_outlives_a_bad_file_and_leaves_out_a_shamble(void)
{
    g_autoptr(ThrClip) low = shamble();
    g_free(
        test_write_bvh("in_a.bvh", &(TestDisguise){0}, test_mannequin_loop("walk_forward", 1.35f)));
    g_free(test_write("in_b.bvh", "HIERARCHY"));
    g_free(test_write_bvh("in_c.bvh", &(TestDisguise){0}, low));
    g_autofree char *pattern = test_scratch("in_*");
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(ThrInspection) found = inspect_files(pattern, report);
    CHECK_NEAR(count_messages(report, THR_WARNING, "in_b.bvh"), 1, 0);
    CU_ASSERT_FATAL(found->takes.count == 2);
    CHECK_NEAR(found->takes.items[0].clip_count, 1, 0);
    CHECK_NEAR(found->takes.items[1].clip_count, 0, 0);

    g_autofree char *only_bad = test_scratch("in_b*");
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FATAL(!test_character(NULL, 0, &(ThrClipSource){only_bad}, NULL, &error));
    CHECK_CONTAINS(error->message, "in_b.bvh");
}

static void acted_captures_are_no_hurdles(void)
{
    static const char *const names[] = {"138_01-march", "14_22-stairs-up-down", "94_05-dance"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *name = g_strdup_printf("assets/mocap-acting/%s.bvh", names[i]);
        g_autofree char *path = test_shared(name);
        if (!path)
            return;
        g_autoptr(ThrInspection) found = inspect_files(path, NULL);
        CHECK_NEAR(count_state(found, "stride_over"), 0, 0);
        CHECK_NEAR(count_state(found, "walk_forward") > 0, i == 0, 0);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(a_turned_pelvis_still_walks_ahead),
    TEST_CASE(strafes_and_backward_walks_are_known),
    TEST_CASE(a_jump_is_no_run),
    TEST_CASE(a_march_is_a_walk),
    TEST_CASE(stairs_and_kicks_are_no_hurdles),
    TEST_CASE(a_slow_low_shamble_is_a_walk),
    TEST_CASE(a_cycle_may_stop_several_keys_short),
    TEST_CASE(a_foot_that_points_backward_is_mended),
    TEST_CASE(a_folder_outlives_a_bad_file_and_leaves_out_a_shamble),
    TEST_CASE(acted_captures_are_no_hurdles),
    {NULL},
};
