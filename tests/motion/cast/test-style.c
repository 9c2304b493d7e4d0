/* A character keeps its style through whatever a track asks of it. */
#include "motion/cast/own-speeds.h"
#include "motion/clips/gait.h"
#include "motion/match/performance.h"
#include "motion/rig/anatomy.h"
#include "tests/motion/clips/acting.h"
#include "tests/motion/pose/footwork.h"
#include "tests/motion/pose/stage.h"
#include "tests/motion/rig/disguise.h"
#include "tests/support/harness.h"

/* It stands, sets off, turns, hurries, runs, stops and steps aside. */
static const TestScript errand = {
    "errand", {{1.5f}, {3, 0.5f}, {2, 0.5f, 0, 60}, {3, 1.4f}, {2, 2.8f}, {3}, {2, 0, 0.3f}}};
#define ERRAND_SECONDS 16

/* Writes the loop, and frees it. */
static void write_take(const char *name, ThrClip *loop)
{
    g_free(test_write_bvh(name, &(TestDisguise){0}, loop));
    thr_clip_free(loop);
}

static TestPerformers *perform(const char *files, const char *borrow, guint count,
                               const TestScript *script)
{
    g_autofree char *path = g_path_is_absolute(files) ? g_strdup(files) : test_scratch(files);
    g_autoptr(ThrScene) scene = test_scene(
        "{'throng': 1, 'areas': [{'name': 'a', 'outline': [[0, 0], [40, 0], [40, 40], [0, 40]]}],"
        " 'characters': [{'name': 'c', 'clips': ['%s'], 'borrow': '%s'}],"
        " 'groups': [{'name': 'g', 'count': %u, 'from': 'a', 'character': 'c'}]}",
        path, borrow, count);
    return test_stage_in(scene, script, NULL);
}

/* The share of the errand for which both of an agent's hands are near the height of its shoulders.
 */
static float reaching_share(const TestPerformers *performers, guint agent)
{
    const ThrArm *arms = thr_cast_model(performers->cast, agent)->skeleton.humanoid.arms;
    const guint samples = 8 * ERRAND_SECONDS;
    guint count = 0;
    for (guint i = 0; i < samples; i++) {
        g_autofree ThrTransform *placed = test_performers_place(performers, agent, i / 8.0);
        float drop = 0;
        for (int side = 0; side < 2; side++)
            drop = fmaxf(drop, placed[arms[side].upper].translation.y -
                                   placed[arms[side].hand].translation.y);
        count += drop < 0.25f;
    }
    return (float)count / samples;
}

static float borrowed_share(const TestPerformers *performers)
{
    const GPtrArray *clips = performers->cast->characters[0]->clips;
    guint count = 0;
    for (guint i = 0; i < clips->len; i++)
        count += ((const ThrClip *)clips->pdata[i])->borrowed;
    return (float)count / clips->len;
}

static void a_zombie_reaches_out_whatever_it_does(void)
{
    write_take("zombie.bvh", test_act_zombie(0.5f));
    for (int may_borrow = 0; may_borrow < 2; may_borrow++) {
        g_autoptr(TestPerformers) performers =
            perform("zombie.bvh", may_borrow ? "auto" : "never", 1, &errand);
        CHECK_NEAR(reaching_share(performers, 0), 1, 0);
        CHECK_NEAR(borrowed_share(performers) > 0, may_borrow, 0);
        CHECK_AT_MOST(test_footwork(performers, 24).slide, 2);
    }
}

static void each_agent_keeps_to_one_of_several_styles(void)
{
    write_take("mixed_a.bvh", test_act_zombie(0.5f));
    write_take("mixed_b.bvh", test_act_walk(thr_gait_walk(1.35f)));
    g_autoptr(TestPerformers) performers = perform("mixed_*", "auto", 10, &errand);
    guint zombies = 0;
    for (guint i = 0; i < performers->count; i++) {
        float share = reaching_share(performers, i);
        CU_ASSERT(share == 1 || share < 0.2f);
        zombies += share == 1;
    }
    CHECK_BETWEEN(zombies, 2, 8);
}

static void a_limp_keeps_its_rhythm(void)
{
    write_take("limp.bvh", test_act_limp());
    g_autoptr(TestPerformers) performers =
        perform("limp.bvh", "auto", 1, &(TestScript){"steady", {{12, 0.6f}}});
    const ThrPerformance *performance = performers->performances[0];
    const ThrFootprint *left = &performance->prints[THR_LEFT][4];
    const ThrFootprint *right = performance->prints[THR_RIGHT];
    while (right->land < left->land)
        right++;
    CHECK_BETWEEN((right->land - left->land) / (left[1].land - left->land), 0.3, 0.43);
    CHECK_AT_MOST(test_footwork(performers, 24).slide, 2);
}

static void check_plays(const char *state, TestOrder order)
{
    g_autoptr(TestPerformers) performers =
        perform("aside_*", "auto", 1, &(TestScript){"aside", {order}});
    const ThrPerformance *performance = performers->performances[0];
    for (guint i = 0; i < performance->instance_count; i++)
        CHECK_CONTAINS(performance->instances[i].segment->runtime->clip->state, state);
    TestFootwork footwork = test_footwork(performers, 24);
    CHECK_AT_MOST(footwork.slide, 2);
    CHECK_AT_MOST(footwork.pop, 70);
}

static void side_and_backward_walks_are_played_only_that_way(void)
{
    write_take("aside_strafe.bvh", test_act_strafe());
    write_take("aside_b.bvh",
               thr_clip_copy(test_find_clip(test_mannequin(), "walk_forward_35_back")));
    check_plays("walk_strafe_left", (TestOrder){6, .left = 1});
    check_plays("walk_backward", (TestOrder){6, .ahead = -0.4f});
    check_plays("walk_forward", (TestOrder){6, .ahead = 1.1f});
}

/* Adds each hand's place against the shoulders, in lengths of the arm. */
static void add_hands(const ThrHumanoid *body, const ThrTransform *pose, vec3s sums[2])
{
    vec3s left = thr_span(pose, body->arms[THR_RIGHT].upper, body->arms[THR_LEFT].upper);
    versors into_chest = thr_yaw_rotation(-atan2f(-left.z, left.x));
    for (int side = 0; side < 2; side++) {
        const ThrArm *arm = &body->arms[side];
        vec3s place = glms_vec3_sub(pose[arm->hand].translation, thr_body_shoulders(body, pose));
        sums[side] = glms_vec3_muladds(thr_rotate(into_chest, place),
                                       1 / thr_limb_length(thr_arm_limb(arm), pose), sums[side]);
    }
}

/* Their means over the frames in which the actor is under way. Returns the arm's length. */
static float hands_of_take(const char *path, vec3s means[2])
{
    g_autoptr(ThrAsset) asset = thr_asset_import(path, NULL, NULL, NULL);
    g_autoptr(ThrRig) rig = thr_rig_from_takes(asset, NULL);
    g_autoptr(GPtrArray) captures = thr_captures_from_take(rig, asset, asset->takes);
    g_auto(ThrGait) gait = thr_gait_analyse(captures->pdata[0], (ThrHint){0});
    const ThrHumanoid *body = &rig->skeleton.humanoid;
    guint count = 0;
    for (guint i = 0; i < gait.capture->frame_count; i++) {
        if (gait.frames[i].speed > 0.25f) {
            add_hands(body, thr_capture_pose(gait.capture, i), means);
            count++;
        }
    }
    for (int side = 0; side < 2; side++)
        means[side] = glms_vec3_divs(means[side], count);
    return thr_limb_length(thr_arm_limb(body->arms), gait.capture->rest) / gait.capture->size;
}

static void acted_walks_keep_their_hands(void)
{
    static const char *const names[] = {"104_41-zombie-walk", "120_22-zombie-shamble",
                                        "105_24-limp", "138_01-march"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *name = g_strdup_printf("assets/mocap-acting/%s.bvh", names[i]);
        g_autofree char *path = test_shared(name);
        if (!path)
            return;
        g_autoptr(ThrCharacter) actor = test_character(NULL, 0, &(ThrClipSource){path}, NULL, NULL);
        float speed = thr_character_own_speed(actor, 1.34f);
        CHECK_BETWEEN(speed, 0.4, 1.03);
        TestScript script = {"bend", {{6, speed}, {2, speed, 0, 45}, {6, speed}}};
        g_autoptr(TestPerformers) performers = perform(path, "auto", 1, &script);
        vec3s theirs[2] = {0}, ours[2] = {0};
        float arm = hands_of_take(path, theirs);
        const guint samples = 14 * 12;
        for (guint k = 0; k < samples; k++) {
            g_autofree ThrTransform *placed = test_performers_place(performers, 0, k / 12.0);
            add_hands(&actor->model->skeleton.humanoid, placed, ours);
        }
        for (int side = 0; side < 2; side++)
            CHECK_AT_MOST(
                arm * glms_vec3_distance(glms_vec3_divs(ours[side], samples), theirs[side]), 0.1);
        CHECK_AT_MOST(test_footwork(performers, 24).slide, 2);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(a_zombie_reaches_out_whatever_it_does),
    TEST_CASE(each_agent_keeps_to_one_of_several_styles),
    TEST_CASE(a_limp_keeps_its_rhythm),
    TEST_CASE(side_and_backward_walks_are_played_only_that_way),
    TEST_CASE(acted_walks_keep_their_hands),
    {NULL},
};
