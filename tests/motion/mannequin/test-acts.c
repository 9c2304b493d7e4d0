/* The mannequin's acting, on itself and on other rigs. */
#include "motion/clips/retarget.h"
#include "motion/mannequin/joints.h"
#include "motion/rig/anatomy.h"
#include "sim/scene/actions.h"
#include "tests/motion/rig/disguise.h"
#include "tests/support/harness.h"

enum {
    MAX_JOINTS = 128
};

typedef struct {
    ThrTransform joints[MAX_JOINTS];
} Global;

static const ThrSkeleton *skeleton(void)
{
    return &test_mannequin()->model->skeleton;
}

static const ThrClip *named(const char *name)
{
    return test_find_clip(test_mannequin(), name);
}

static Global global_of(const ThrSkeleton *body, const ThrClip *clip, guint frame)
{
    Global global;
    CU_ASSERT_FATAL(body->joint_count <= MAX_JOINTS);
    thr_skeleton_to_global(body, thr_clip_pose(clip, frame), global.joints);
    return global;
}

static GPtrArray *clips_of(const char *state)
{
    GPtrArray *clips = g_ptr_array_new();
    for (guint i = 0; i < test_mannequin()->clips->len; i++) {
        ThrClip *clip = test_mannequin()->clips->pdata[i];
        if (g_str_equal(clip->state, state))
            g_ptr_array_add(clips, clip);
    }
    return clips;
}

/* The furthest that any joint is from itself, in metres. */
static float distance(const ThrClip *a, guint a_frame, const ThrClip *b, guint b_frame)
{
    Global first = global_of(skeleton(), a, a_frame), second = global_of(skeleton(), b, b_frame);
    /* Casting slides a fall so that it ends over its track. */
    if (g_str_equal(a->state, "fall") && g_str_equal(b->state, "lie")) {
        vec3s slid = glms_vec3_sub(second.joints[0].translation, first.joints[0].translation);
        thr_pose_shift(skeleton(), first.joints, THR_JOINT_HIPS, thr_reject(slid, THR_Y_AXIS));
    }
    float max = 0;
    for (int i = 0; i < THR_MANNEQUIN_JOINTS; i++)
        max = fmaxf(max,
                    glms_vec3_distance(first.joints[i].translation, second.joints[i].translation));
    return max;
}

static void each_action_has_three_versions_that_differ(void)
{
    static const char *const states[] = {"sit",   "sit_down",   "sit_up",       "talk",  "listen",
                                         "phone", "photograph", "clap",         "cheer", "wave",
                                         "point", "boo",        "stadium_wave", "dance", "march",
                                         "fall",  "lie"};
    for (guint i = 0; i < G_N_ELEMENTS(states); i++) {
        g_autoptr(GPtrArray) clips = clips_of(states[i]);
        CHECK_AT_LEAST(clips->len, 3);
        float seconds = thr_action_type(states[i])->seconds;
        for (guint j = 0; j < clips->len; j++) {
            const ThrClip *clip = clips->pdata[j];
            if (seconds > 0)
                CHECK_NEAR(thr_clip_seconds(clip), seconds, 1e-3);
            for (guint k = 0; k < j; k++) {
                const ThrClip *other = clips->pdata[k];
                float most = 0;
                for (guint part = 0; part < 8; part++)
                    most = fmaxf(most, distance(clip, part * clip->frame_count / 8, other,
                                                part * other->frame_count / 8));
                CHECK_AT_LEAST(most, 0.12);
            }
        }
    }
}

static void check_joins(const char *state, gboolean at_end, const char *name, float within)
{
    g_autoptr(GPtrArray) clips = clips_of(state);
    for (guint i = 0; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        g_autofree char *own = g_strconcat(name, clip->name + strlen(state), NULL);
        const ThrClip *other = named(g_str_equal(name, "lie") ? own : name);
        CHECK_AT_MOST(distance(clip, at_end ? clip->frame_count - 1 : 0, other, 0), within);
    }
}

static void what_plays_once_meets_the_loops_on_each_side(void)
{
    check_joins("sit_down", FALSE, "idle_calm", 0.06f);
    check_joins("sit_down", TRUE, "sit_plain", 0.005f);
    check_joins("sit_up", FALSE, "sit_plain", 0.005f);
    check_joins("sit_up", TRUE, "idle_calm", 0.06f);
    check_joins("stadium_wave", FALSE, "sit_plain", 0.005f);
    check_joins("stadium_wave", TRUE, "sit_plain", 0.005f);
    check_joins("fall", FALSE, "idle_calm", 0.06f);
    check_joins("fall", TRUE, "lie", 0.005f);
}

/* At 12 m/s, a wave of 6 to 12 m is hands over the head for 0.5 to 1 s. */
static void the_wave_keeps_the_hands_up_briefly(void)
{
    g_autoptr(GPtrArray) clips = clips_of("stadium_wave");
    for (guint i = 0; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        guint up = 0;
        for (guint frame = 0; frame < clip->frame_count; frame++) {
            Global at = global_of(skeleton(), clip, frame);
            up += thr_span(at.joints, THR_JOINT_HEAD, skeleton()->humanoid.arms[THR_RIGHT].hand).y >
                  0;
        }
        CHECK_BETWEEN(up / clip->rate, 0.5, 1);
    }
}

/* The trunk is taken for a column with the slimmest body's section. */
static void check_arm(const Global *at, int side)
{
    const ThrArm *arm = &skeleton()->humanoid.arms[side];
    ThrTransform from_chest = thr_transform_invert(at->joints[THR_JOINT_CHEST]);
    vec3s elbow = thr_transform_point(from_chest, at->joints[arm->lower].translation);
    vec3s wrist = thr_transform_point(from_chest, at->joints[arm->hand].translation);
    gboolean is_low = elbow.y < 0.1f;
    CHECK_AT_MOST(fabsf(elbow.x), is_low ? 0.275 : 0.32);
    for (int i = 0; i <= 4; i++) {
        vec3s point = glms_vec3_lerp(elbow, wrist, i / 4.0f);
        if (point.y < 0.12f && point.y > -0.3f)
            CHECK_AT_LEAST(hypotf(point.x / 0.165f, (point.z - 0.02f) / 0.13f), 1);
    }
    vec3s skull = thr_transform_point(at->joints[THR_JOINT_HEAD], (vec3s){{0, 0.06f, 0}});
    for (int joint = arm->lower; joint <= arm->hand; joint++)
        CHECK_AT_LEAST(glms_vec3_distance(at->joints[joint].translation, skull), 0.11);
}

static void arms_keep_out_of_the_body_and_within_a_seat(void)
{
    guint tried = 0;
    for (guint i = 0; i < test_mannequin()->clips->len; i++) {
        const ThrClip *clip = test_mannequin()->clips->pdata[i];
        if (!thr_action_type(clip->state)->gesture && !g_str_has_prefix(clip->state, "sit") &&
            !g_str_equal(clip->state, "stadium_wave"))
            continue;
        for (guint frame = 0; frame < clip->frame_count; frame += 2) {
            Global at = global_of(skeleton(), clip, frame);
            check_arm(&at, THR_LEFT);
            check_arm(&at, THR_RIGHT);
        }
        tried++;
    }
    CHECK_AT_LEAST(tried, 40);
}

/* Of the wrists: the least and the most. */
static vec2s hands_apart(const ThrSkeleton *body, const ThrClip *clip)
{
    vec2s range = {{INFINITY, 0}};
    for (guint frame = 0; frame < clip->frame_count; frame++) {
        Global at = global_of(body, clip, frame);
        float apart = glms_vec3_norm(
            thr_span(at.joints, body->humanoid.arms[0].hand, body->humanoid.arms[1].hand));
        range = (vec2s){{fminf(range.x, apart), fmaxf(range.y, apart)}};
    }
    return range;
}

static void check_touches(const ThrSkeleton *body, const ThrClip *clap, const ThrClip *call)
{
    vec2s apart = hands_apart(body, clap);
    CHECK_BETWEEN(apart.x, 0.03, 0.055);
    CHECK_AT_LEAST(apart.y, 0.15);
    Global at = global_of(body, call, 0);
    vec3s wrist = thr_span(at.joints, body->humanoid.head, body->humanoid.arms[THR_RIGHT].hand);
    CHECK_BETWEEN(glms_vec3_norm(wrist), 0.12, 0.22);
    CHECK_AT_MOST(wrist.x, -0.05);
}

static void hands_meet_and_reach_the_ear_on_any_shoulders(void)
{
    check_touches(skeleton(), named("clap_steady"), named("phone_call"));
    const float widenings[] = {-0.05f, 0.09f};
    for (guint i = 0; i < G_N_ELEMENTS(widenings); i++) {
        g_auto(ThrSkeleton) other = thr_skeleton_copy(skeleton());
        for (int side = 0; side < 2; side++)
            other.joints[other.humanoid.arms[side].upper].rest.translation.x +=
                thr_side_sign(side) * widenings[i];
        g_autoptr(ThrClip) clap = thr_retarget(named("clap_steady"), skeleton(), &other, 0);
        g_autoptr(ThrClip) call = thr_retarget(named("phone_call"), skeleton(), &other, 0);
        check_touches(&other, clap, call);
    }
}

/* How far a finger's last joint is from the wrist, over how far it is at rest. */
static float finger_reach(const ThrCharacter *character, const char *clip, const char *joint)
{
    const ThrSkeleton *body = &character->model->skeleton;
    int wrist = body->humanoid.arms[THR_RIGHT].hand, tip = thr_skeleton_find(body, joint);
    CU_ASSERT_FATAL(tip >= 0);
    Global at = global_of(body, test_find_clip(character, clip), 0), rest;
    thr_skeleton_global_rest(body, rest.joints);
    return glms_vec3_norm(thr_span(at.joints, wrist, tip)) /
           glms_vec3_norm(thr_span(rest.joints, wrist, tip));
}

static void fingers_open_close_and_point(void)
{
    CHECK_AT_LEAST(finger_reach(test_mannequin(), "point_ahead", "RightHandIndex2"), 1);
    CHECK_AT_MOST(finger_reach(test_mannequin(), "point_ahead", "RightHandMiddle2"), 0.85);
    CHECK_AT_LEAST(finger_reach(test_mannequin(), "wave_hello", "RightHandMiddle2"), 1);
    CHECK_AT_MOST(finger_reach(test_mannequin(), "cheer_arms_up", "RightHandIndex2"), 0.85);
}

/* A Biped's fingers have only numbers, and its wrists are bent at rest. */
static void so_do_those_of_a_real_rig(void)
{
    g_autofree char *path = test_shared("assets/characters/rocketbox/Female_Adult_01.fbx");
    if (!path)
        return;
    g_autoptr(ThrCharacter) biped = test_character(path, 0, NULL, NULL, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(biped);
    CHECK_AT_LEAST(finger_reach(biped, "point_ahead", "Bip01 R Finger12"), 0.97);
    CHECK_AT_MOST(finger_reach(biped, "point_ahead", "Bip01 R Finger22"), 0.7);
    CHECK_AT_MOST(finger_reach(biped, "point_ahead", "Bip01 R Finger42"), 0.7);
    CHECK_AT_LEAST(finger_reach(biped, "wave_hello", "Bip01 R Finger42"), 0.97);
    check_touches(&biped->model->skeleton, test_find_clip(biped, "clap_steady"),
                  test_find_clip(biped, "phone_call"));
}

const TestCase test_cases[] = {
    TEST_CASE(each_action_has_three_versions_that_differ),
    TEST_CASE(what_plays_once_meets_the_loops_on_each_side),
    TEST_CASE(the_wave_keeps_the_hands_up_briefly),
    TEST_CASE(arms_keep_out_of_the_body_and_within_a_seat),
    TEST_CASE(hands_meet_and_reach_the_ear_on_any_shoulders),
    TEST_CASE(fingers_open_close_and_point),
    TEST_CASE(so_do_those_of_a_real_rig),
    {NULL},
};
