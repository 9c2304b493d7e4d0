#include "motion/pose/inspect.h"
#include "sim/scene/actions.h"
#include "tests/motion/pose/footwork.h"
#include "tests/motion/pose/soles.h"
#include "tests/motion/pose/stage.h"

#define AGENTS 8

static const ThrHumanoid *body_of(const TestPerformers *performers)
{
    return &thr_cast_model(performers->cast, 0)->skeleton.humanoid;
}

static void check_state(const TestPerformers *performers, double time, const char *state)
{
    for (guint agent = 0; agent < performers->count; agent++)
        CU_ASSERT_STRING_EQUAL(
            thr_performance_clip(performers->performances[agent], time).clip->state, state);
}

/* Of any joint of any agent over that time. */
static float highest_joint(const TestPerformers *performers, double from, double to)
{
    float highest = 0;
    for (guint agent = 0; agent < performers->count; agent++) {
        for (int frame = 0; from + frame / 24.0 <= to; frame++) {
            g_autofree ThrTransform *placed =
                test_performers_place(performers, agent, from + frame / 24.0);
            for (guint i = 0; i < thr_cast_model(performers->cast, agent)->skeleton.joint_count;
                 i++)
                highest = MAX(highest, placed[i].translation.y);
        }
    }
    return highest;
}

static void a_crawl_is_low_on_all_its_mark_with_a_way_down_and_up(void)
{
    g_autoptr(TestPerformers) performers = test_stage(test_script("crawl"), AGENTS, 24, NULL);
    const double times[] = {2.8, 3.9, 9.3, 10.5};
    const char *states[] = {"crawl_enter", "crawl", "crawl", "crawl_leave"};
    for (guint i = 0; i < G_N_ELEMENTS(times); i++)
        check_state(performers, times[i], states[i]);
    check_state(performers, 13.8, "walk_forward");
    CHECK_AT_MOST(highest_joint(performers, 3.5, 9.5), 0.85);
    TestFootwork work = test_footwork(performers, 24);
    CHECK_AT_MOST(work.pop, 70);
    CHECK_AT_LEAST(work.lowest, -0.01);
    CHECK_AT_MOST(work.skate_share, 0.02);
}

static void a_crawler_who_is_held_up_stays_down(void)
{
    const TestScript script = {"",
                               {{3, 0.5f},
                                {2, 0.5f, .action = "crawl"},
                                {3, .action = "crawl"},
                                {2, 0.5f, .action = "crawl"},
                                {1, 0.5f},
                                {2, 0.5f, .action = "crawl"},
                                {4, 0.5f}}};
    g_autoptr(TestPerformers) performers = test_stage(&script, AGENTS, 24, NULL);
    CHECK_AT_MOST(highest_joint(performers, 3, 13), 0.85);
    CHECK_AT_MOST(test_footwork(performers, 24).pop, 70);
}

static void a_squat_keeps_its_feet(void)
{
    g_autoptr(TestPerformers) performers = test_stage(test_script("squat"), AGENTS, 24, NULL);
    check_state(performers, 2.2, "walk_forward");
    check_state(performers, 3.1, "squat");
    check_state(performers, 6.4, "squat");
    CHECK_AT_MOST(highest_joint(performers, 3.3, 6.5), 1.25);
    CHECK_AT_MOST(test_footwork(performers, 24).slide, 2);
}

/* The lowest that a line from heel to toes, or from ankle to knee, crosses the plane at `x`. */
static float lowest_crossing(const TestPerformers *performers, guint agent, double time, float x)
{
    g_autofree ThrTransform *placed = test_performers_place(performers, agent, time);
    float lowest = INFINITY;
    for (int side = 0; side < 2; side++) {
        vec3s line[TEST_SOLE_POINTS + 1];
        line[0] = placed[body_of(performers)->legs[side].shin].translation;
        test_sole_place(performers, agent, side, placed, line + 1);
        for (int i = 0; i < TEST_SOLE_POINTS; i++) {
            float share = (x - line[i].x) / (line[i + 1].x - line[i].x);
            if (share >= 0 && share <= 1)
                lowest = MIN(lowest, glm_lerp(line[i].y, line[i + 1].y, share));
        }
    }
    return lowest;
}

static void forget_hurdling(ThrCharacter *character)
{
    for (guint i = character->clips->len; i-- > 0;) {
        if (g_str_equal(((ThrClip *)character->clips->pdata[i])->state, "stride_over"))
            g_ptr_array_remove_index(character->clips, i);
    }
}

static void legs_clear_a_hurdle_with_or_without_a_clip(void)
{
    for (int taught = 0; taught < 2; taught++) {
        g_autoptr(TestPerformers) performers =
            test_stage(test_script("hurdle"), AGENTS, 24, taught ? NULL : forget_hurdling);
        ThrTrackSample middle[AGENTS];
        CU_ASSERT_FATAL(thr_tracks_read_frame(performers->tracks, 102, middle, NULL));
        for (guint agent = 0; agent < AGENTS; agent++) {
            float lowest = INFINITY;
            for (int frame = 2 * 96; frame < 7 * 96; frame++)
                lowest = MIN(lowest, lowest_crossing(performers, agent, frame / 96.0, middle[0].x));
            float hurdle = thr_action_type("stride_over")->hurdle;
            CHECK_BETWEEN(lowest, hurdle, hurdle + 0.2);
        }
        check_state(performers, 4.25, taught ? "stride_over" : "walk_forward");
        CHECK_AT_MOST(test_footwork(performers, 24).pop, 70);
    }
}

static void a_gesture_goes_on_over_a_walk_and_keeps_its_feet(void)
{
    const TestScript script = {"",
                               {{4, 0.03f, .action = "cheer"},
                                {3, 0, 0.15f, .action = "cheer"},
                                {3, 1.2f, .action = "cheer"},
                                {4, 3, .action = "flee"},
                                {4, .action = "flee"}}};
    g_autoptr(TestPerformers) performers = test_stage(&script, AGENTS, 24, NULL);
    check_state(performers, 9, "walk_forward");
    check_state(performers, 13, "run_forward");
    check_state(performers, 17.5, "idle");
    for (int time = 2; time < 18; time += 5) {
        const ThrClip *gesture = thr_performance_gesture(performers->performances[0], time);
        CU_ASSERT_STRING_EQUAL(gesture ? gesture->state : "", time < 10 ? "cheer" : "");
    }
    ThrFootSlide slide = thr_performance_slide(performers->performances[0], 24, 0, 7 * 24);
    CHECK_AT_LEAST(slide.samples, 7 * 24);
    CHECK_AT_MOST(slide.worst, 0.005);
}

static void a_mark_may_name_any_state(void)
{
    const TestScript script = {"", {{3, 1.7f}, {4, 1.7f, .action = "run_forward"}, {3, 1.7f}}};
    g_autoptr(TestPerformers) performers = test_stage(&script, AGENTS, 24, NULL);
    check_state(performers, 2, "walk_forward");
    check_state(performers, 5, "run_forward");
    check_state(performers, 9, "walk_forward");
}

static void keep_straight_clips(ThrCharacter *character)
{
    for (guint i = character->clips->len; i-- > 0;) {
        const ThrClip *clip = character->clips->pdata[i];
        if (fabsf(clip->frames[clip->frame_count - 1].yaw) > 0.05f)
            g_ptr_array_remove_index(character->clips, i);
    }
}

/* Over two seconds, the mean sideways share of the trunk (x) and of the face's direction (y). */
static vec2s lean_and_look(float turn)
{
    g_autoptr(TestPerformers) performers =
        test_stage(&(TestScript){"", {{8, 1.5f, 0, turn}}}, 1, 24, keep_straight_clips);
    const ThrSkeleton *skeleton = &thr_cast_model(performers->cast, 0)->skeleton;
    g_autofree ThrTransform *joints = g_new(ThrTransform, skeleton->joint_count);
    const ThrHumanoid *body = body_of(performers);
    vec2s mean = GLMS_VEC2_ZERO;
    for (int frame = 0; frame < 48; frame++) {
        ThrTransform root;
        thr_pose(performers->performances[0], 3 + frame / 24.0, &root, joints);
        thr_skeleton_to_global(skeleton, joints, joints);
        vec3s trunk = glms_vec3_sub(joints[body->head].translation, joints[body->hips].translation);
        mean.x += glms_vec3_normalize(trunk).x / 48;
        mean.y += thr_rotate(joints[body->head].rotation, GLMS_ZUP).x / 48;
    }
    return mean;
}

static void a_body_leans_and_looks_into_a_turn(void)
{
    vec2s left = lean_and_look(60);
    vec2s right = lean_and_look(-60);
    CHECK_BETWEEN(left.x, 0.05, 0.2);
    CHECK_BETWEEN(right.x, -0.2, -0.05);
    CHECK_BETWEEN(left.y, 0.2, 0.7);
    CHECK_BETWEEN(right.y, -0.7, -0.2);
    CHECK_AT_MOST(glms_vec2_norm(lean_and_look(0)), 0.03);
}

static void the_clips_played_cover_the_shot(void)
{
    g_autoptr(TestPerformers) performers = test_stage(test_script("stop-and-go"), 1, 24, NULL);
    const ThrPerformance *performance = performers->performances[0];
    double time, last;
    thr_performance_span(performance, &time, &last);
    const ThrClip *before = NULL;
    int spans = 0;
    for (; time < last && spans < 100; spans++) {
        ThrClipPlay play = thr_performance_clip(performance, time);
        CU_ASSERT_PTR_NOT_EQUAL(play.clip, before);
        CU_ASSERT_PTR_EQUAL(play.clip, performers->cast->characters[0]->clips->pdata[play.index]);
        CHECK_BETWEEN(play.seconds, 0, thr_clip_seconds(play.clip));
        before = play.clip;
        time = play.until;
    }
    CHECK_BETWEEN(spans, 7, 30);
}

static void the_slide_of_a_thrown_agent_is_found_at_its_frame(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrScene) scene = test_stage_scene(1, 24);
    ThrTracks *tracks = thr_tracks_new(scene, NULL);
    for (int frame = 0; frame < 200; frame++)
        thr_tracks_append(tracks, &(ThrTrackSample){frame / 20.0f, frame < 100 ? 0 : 5,
                                                    .action = THR_ACTION_MOVE});
    thr_tracks_finish(tracks);
    g_autoptr(TestPerformers) performers = test_performers_new(
        scene, tracks, thr_cast_new(scene, tracks, NULL, NULL), test_device(), &error);
    REQUIRE_NO_ERROR(error);
    ThrFootSlide slide = thr_performance_slide(performers->performances[0], 24, 0, 199);
    CHECK_AT_LEAST(slide.worst, 1);
    CHECK_NEAR(slide.worst_frame, 100, 12);
    CHECK_AT_MOST(thr_performance_slide(performers->performances[0], 24, 0, 50).worst, 0.005);
}

const TestCase test_cases[] = {
    TEST_CASE(a_crawl_is_low_on_all_its_mark_with_a_way_down_and_up),
    TEST_CASE(a_crawler_who_is_held_up_stays_down),
    TEST_CASE(a_squat_keeps_its_feet),
    TEST_CASE(legs_clear_a_hurdle_with_or_without_a_clip),
    TEST_CASE(a_gesture_goes_on_over_a_walk_and_keeps_its_feet),
    TEST_CASE(a_mark_may_name_any_state),
    TEST_CASE(a_body_leans_and_looks_into_a_turn),
    TEST_CASE(the_clips_played_cover_the_shot),
    TEST_CASE(the_slide_of_a_thrown_agent_is_found_at_its_frame),
    {NULL},
};
