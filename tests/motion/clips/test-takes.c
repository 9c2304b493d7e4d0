#include "motion/clips/edit.h"
#include "motion/clips/hint.h"
#include "motion/clips/retarget.h"
#include "motion/mannequin/joints.h"
#include "motion/rig/anatomy.h"
#include "tests/motion/rig/disguise.h"
#include "tests/support/harness.h"

/* The mannequin, moving with one of its own loops that went through a BVH file. */
static ThrCharacter *through_bvh(const char *name, const TestDisguise *disguise,
                                 const ThrClip *loop)
{
    g_autofree char *path = test_write_bvh(name, disguise, loop);
    g_autoptr(GError) error = NULL;
    ThrCharacter *character = test_character(NULL, 0, &(ThrClipSource){path}, NULL, &error);
    REQUIRE_NO_ERROR(error);
    return character;
}

static float planted_share(const ThrClip *clip)
{
    float share = 0;
    for (guint i = 1; i < clip->frame_count; i++)
        share += (clip->frames[i].planted[0] + clip->frames[i].planted[1]) / 2.0f;
    return share / (clip->frame_count - 1);
}

static void check_comes_back(const TestDisguise *disguise, const char *state, float speed,
                             float tolerance)
{
    const ThrClip *truth = test_mannequin_loop(state, speed);
    g_autoptr(ThrCharacter) character = through_bvh("take.bvh", disguise, truth);
    const ThrClip *clip = test_find_clip(character, "take");
    const ThrClipFrame *last = &clip->frames[clip->frame_count - 1];
    CHECK_CONTAINS(clip->state, state);
    CU_ASSERT_FATAL(clip->loops);
    CHECK_NEAR(clip->frames[0].phase, 0, 0);
    CHECK_NEAR(last->phase, 1, 0);
    CHECK_NEAR(thr_clip_speed(clip) / thr_clip_speed(truth), 1, disguise->in_place ? 0.1 : 0.03);
    CHECK_NEAR(thr_clip_seconds(clip), thr_clip_seconds(truth), 0.03);
    CHECK_NEAR(last->yaw, truth->frames[truth->frame_count - 1].yaw, glm_rad(3));
    CHECK_NEAR(planted_share(clip), planted_share(truth), 0.09);
    CHECK_AT_MOST(test_loop_error(character, clip, truth), tolerance);
    CHECK_AT_MOST(thr_clip_max_acceleration(clip, &character->model->skeleton), 45 + 12 * speed);
}

static void a_long_take_gives_its_stride_back(void)
{
    TestDisguise disguise = {NAMES_MIXAMO, .units_a_metre = 100, .seconds = 3.7f};
    check_comes_back(&disguise, "walk_forward", 1.35f, 0.02f);
    check_comes_back(&disguise, "walk_forward", 0.6f, 0.02f);
    check_comes_back(&disguise, "run_forward", 2.8f, 0.04f);
    check_comes_back(&disguise, "walk_left", 1.35f, 0.03f);
    check_comes_back(&disguise, "run_right", 2.8f, 0.05f);
}

static void another_skeleton_gives_the_same_stride(void)
{
    for (TestNames names = NAMES_UNREAL; names <= NAMES_NUMBERS; names++) {
        TestDisguise disguise = {names,
                                 .units_a_metre = 39.37f,
                                 .z_up = names % 2,
                                 .faces_aside = TRUE,
                                 .odd_axes = names != NAMES_UNREAL,
                                 .seconds = 3.7f};
        check_comes_back(&disguise, "walk_forward", 1.35f, 0.06f);
    }
}

static void a_cycle_in_place_gets_its_speed_from_its_feet(void)
{
    TestDisguise disguise = {NAMES_UNREAL, .in_place = TRUE, .frame_rate = 24};
    check_comes_back(&disguise, "walk_forward", 1.1f, 0.06f);
    check_comes_back(&disguise, "run_forward", 3.4f, 0.08f);
}

static void bad_frames_and_noise_are_cleaned(void)
{
    /* No whole stride lies on either side of the glitch, so it has to be mended. */
    TestDisguise disguise = {.seconds = 1.8f,
                             .frame_rate = 120,
                             .noise = 0.01f,
                             .opens_with_rest_pose = TRUE,
                             .glitch_frame = 108};
    check_comes_back(&disguise, "walk_forward", 1.35f, 0.04f);
}

/* It ends in the pose in which it began, or one frame short of that, but far round a bend. */
static void a_capture_that_comes_round_by_chance_is_no_cycle(void)
{
    const ThrClip *turn = test_mannequin_loop("walk_left", 1.35f);
    for (int short_by = 0; short_by < 2; short_by++) {
        TestDisguise disguise = {.seconds = 3 * thr_clip_seconds(turn) - short_by / 30.0f,
                                 .frame_rate = 30};
        check_comes_back(&disguise, "walk_left", 1.35f, 0.04f);
    }
}

static void the_motion_outweighs_the_name(void)
{
    TestDisguise disguise = {.seconds = 3.1f};
    g_autoptr(ThrCharacter) walker =
        through_bvh("Idle.bvh", &disguise, test_mannequin_loop("walk_forward", 1.35f));
    CHECK_CONTAINS(test_find_clip(walker, "Idle")->state, "walk_forward");
    g_autoptr(ThrCharacter) stander =
        through_bvh("Run.bvh", &disguise, test_mannequin_loop("idle", 0));
    const ThrClip *idle = test_find_clip(stander, "Run");
    CHECK_CONTAINS(idle->state, "idle");
    CU_ASSERT(idle->loops);
    CHECK_NEAR(thr_clip_speed(idle), 0, 0);
    CHECK_NEAR(planted_share(idle), 1, 0);
}

static void names_hint_at_states(void)
{
    CHECK_NEAR(thr_hint_read("Armature|Crouch_Walk_Fwd").move, THR_MOVE_SQUAT, 0);
    CHECK_NEAR(thr_hint_read("WalkStop02").move, THR_MOVE_END, 0);
    CHECK_NEAR(thr_hint_read("Drunk").move, THR_MOVE_UNKNOWN, 0);
    CHECK_NEAR(thr_hint_read("Idle_Loop").other_words, 0, 0);
    CHECK_NEAR(thr_hint_read("Pistol_Idle_Loop").other_words, 1, 0);
}

static void a_left_turn_in_a_mirror_is_a_right_turn(void)
{
    const ThrClip *left = test_mannequin_loop("walk_left", 1);
    const ThrClip *right = test_mannequin_loop("walk_right", 1);
    const ThrSkeleton *skeleton = &test_mannequin()->model->skeleton;
    for (int is_same = 0; is_same < 2; is_same++) {
        g_autoptr(ThrClip) mirrored = thr_retarget(
            left, skeleton, skeleton, THR_RETARGET_MIRROR | (is_same ? THR_RETARGET_SAME_RIG : 0));
        guint last = left->frame_count - 1;
        CHECK_CONTAINS(mirrored->state, "walk_right");
        CHECK_NEAR(mirrored->frames[last].yaw, -left->frames[last].yaw, 1e-6);
        CHECK_NEAR(mirrored->frames[last].travel.x, -left->frames[last].travel.x, 1e-6);
        CU_ASSERT(mirrored->frames[0].planted[THR_LEFT] &&
                  !mirrored->frames[last - 1].planted[THR_LEFT]);
        CHECK_AT_MOST(test_loop_error(test_mannequin(), mirrored, right), 0.04);
    }
}

/* Short shins, and arms in a T-pose. */
static ThrSkeleton another_build(void)
{
    ThrSkeleton skeleton = thr_skeleton_copy(&test_mannequin()->model->skeleton);
    ThrTransform rest[THR_MANNEQUIN_JOINTS];
    thr_skeleton_global_rest(&skeleton, rest);
    thr_pose_shift(&skeleton, rest, skeleton.humanoid.hips, (vec3s){{0, -0.2f, 0}});
    for (int side = 0; side < 2; side++) {
        const ThrArm *arm = &skeleton.humanoid.arms[side];
        thr_pose_shift(&skeleton, rest, skeleton.humanoid.legs[side].foot, (vec3s){{0, 0.2f, 0}});
        thr_pose_turn(&skeleton, rest, arm->upper,
                      thr_rotation_between(thr_span(rest, arm->upper, arm->lower),
                                           (vec3s){{thr_side_sign(side), 0, 0}}));
    }
    thr_skeleton_set_rest(&skeleton, rest);
    return skeleton;
}

static float leg_extension(const ThrLeg *leg, const ThrTransform *global)
{
    return glms_vec3_norm(thr_span(global, leg->thigh, leg->foot)) /
           thr_limb_length(thr_leg_limb(leg), global);
}

static void another_build_walks_upright_on_the_ground(void)
{
    const ThrSkeleton *from = &test_mannequin()->model->skeleton;
    const ThrClip *truth = test_mannequin_loop("walk_forward", 1.35f);
    g_auto(ThrSkeleton) to = another_build();
    g_autoptr(ThrClip) clip = thr_retarget(truth, from, &to, 0);
    ThrTransform rest[THR_MANNEQUIN_JOINTS], ours[THR_MANNEQUIN_JOINTS],
        theirs[THR_MANNEQUIN_JOINTS];
    thr_skeleton_global_rest(&to, rest);
    thr_skeleton_global_rest(from, theirs);
    float legs =
        thr_body_leg_length(&to.humanoid, rest) / thr_body_leg_length(&from->humanoid, theirs);
    CHECK_NEAR(thr_clip_speed(clip) / thr_clip_speed(truth), sqrtf(legs), 0.01);
    for (guint i = 0; i < clip->frame_count; i++) {
        thr_skeleton_to_global(&to, thr_clip_pose(clip, i), ours);
        thr_skeleton_to_global(from, thr_clip_pose(truth, i), theirs);
        for (int side = 0; side < 2; side++) {
            const ThrLeg *leg = &to.humanoid.legs[side];
            const ThrArm *arm = &to.humanoid.arms[side];
            gboolean planted = clip->frames[i].planted[side];
            CHECK_BETWEEN(thr_sole_lowest(leg, rest, ours), -0.005, planted ? 0.005 : 0.2);
            if (planted && !clip->frames[i].planted[!side])
                CHECK_NEAR(leg_extension(leg, ours), leg_extension(leg, theirs), 0.04);
            CHECK_AT_MOST(glms_vec3_angle(thr_span(ours, arm->lower, arm->hand),
                                          thr_span(theirs, arm->lower, arm->hand)),
                          0.01);
        }
    }
}

const TestCase test_cases[] = {
    TEST_CASE(a_long_take_gives_its_stride_back),
    TEST_CASE(another_skeleton_gives_the_same_stride),
    TEST_CASE(a_cycle_in_place_gets_its_speed_from_its_feet),
    TEST_CASE(bad_frames_and_noise_are_cleaned),
    TEST_CASE(a_capture_that_comes_round_by_chance_is_no_cycle),
    TEST_CASE(the_motion_outweighs_the_name),
    TEST_CASE(names_hint_at_states),
    TEST_CASE(a_left_turn_in_a_mirror_is_a_right_turn),
    TEST_CASE(another_build_walks_upright_on_the_ground),
    {NULL},
};
