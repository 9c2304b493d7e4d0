/* The mannequin's clips, measured from their joints. */
#include "motion/mannequin/mannequin.h"
#include "motion/mannequin/moves/steps.h"
#include "tests/motion/pose/performers.h"
#include "tests/support/devices.h"
#include "tests/support/harness.h"

enum {
    HIP,
    KNEE,
    ANKLE,
    ANGLES,
    SAMPLES = 20
};

/* Measured in takes of the CMU motion capture database, as leg_angle() measures: degrees over a
 * stride, from when the ankle is furthest ahead of the hips. */
typedef struct {
    float speed, cadence;
    float angles[ANGLES][SAMPLES];
} Measured;

/* clang-format off */
static const Measured takes[] = {
    {1.1f, 102, { /* 16_15 */
        {29, 29, 27, 23, 17, 13, 10, 6, 1, -5, -11, -14, -13, -5, 5, 15, 24, 29, 32, 31},
        {16, 22, 24, 26, 23, 23, 24, 25, 22, 18, 15, 17, 27, 43, 59, 67, 67, 60, 44, 26},
        {81, 79, 73, 75, 76, 79, 83, 87, 89, 90, 90, 88, 82, 65, 63, 69, 77, 82, 79, 78}}},
    {1.31f, 108, { /* 16_47 */
        {29, 30, 30, 26, 21, 15, 11, 6, -1, -9, -14, -17, -14, -6, 5, 14, 23, 30, 33, 31},
        {13, 19, 27, 31, 30, 28, 29, 28, 23, 14, 14, 17, 29, 46, 61, 69, 69, 63, 47, 25},
        {80, 77, 72, 75, 79, 81, 85, 89, 89, 88, 88, 86, 77, 57, 54, 66, 74, 81, 80, 76}}},
    {1.72f, 124, { /* 16_21 */
        {33, 33, 32, 29, 23, 16, 11, 5, -3, -11, -17, -19, -14, -4, 7, 17, 26, 32, 35, 34},
        {16, 22, 29, 34, 34, 32, 32, 29, 24, 18, 15, 21, 34, 51, 65, 71, 70, 61, 45, 26},
        {82, 79, 74, 76, 80, 84, 88, 91, 92, 92, 90, 82, 63, 40, 50, 68, 78, 83, 80, 77}}},
    {2.68f, 150, { /* 16_36 */
        {25, 25, 25, 23, 16, 8, -1, -9, -17, -20, -17, -11, -3, 7, 19, 27, 31, 31, 29, 26},
        {20, 22, 34, 43, 45, 43, 38, 31, 23, 25, 37, 52, 67, 81, 89, 88, 77, 60, 42, 27},
        {70, 67, 77, 87, 94, 93, 85, 66, 47, 45, 51, 53, 55, 58, 64, 71, 76, 77, 76, 73}}},
    {2.82f, 150, { /* 16_35 */
        {25, 22, 22, 20, 14, 3, -6, -15, -23, -27, -25, -19, -10, 2, 16, 28, 35, 37, 35, 31},
        {21, 19, 31, 41, 41, 36, 30, 22, 16, 19, 31, 50, 71, 91, 104, 105, 96, 80, 58, 35},
        {66, 62, 74, 83, 89, 89, 80, 62, 46, 46, 52, 54, 59, 64, 67, 69, 72, 73, 73, 68}}},
    {4.03f, 171, { /* 16_45 */
        {35, 33, 30, 24, 14, 3, -8, -18, -25, -28, -26, -17, -6, 8, 25, 36, 42, 42, 39, 35},
        {29, 30, 39, 46, 46, 41, 34, 26, 23, 27, 40, 61, 81, 97, 105, 102, 88, 68, 45, 29},
        {67, 67, 79, 90, 95, 92, 80, 56, 48, 46, 45, 49, 53, 59, 63, 66, 70, 72, 67, 63}}},
};
/* clang-format on */

typedef struct {
    ThrTransform joints[THR_MANNEQUIN_JOINTS];
} Placed;

static const ThrSkeleton *skeleton(void)
{
    static ThrSkeleton made;
    if (!made.joints)
        made = thr_mannequin_skeleton();
    return &made;
}

/* On the ground, with the root's travel. */
static Placed place(const ThrClip *clip, guint frame)
{
    Placed global;
    ThrClipFrame at = clip->frames[frame];
    ThrTransform root = {thr_yaw_rotation(at.yaw), {{at.travel.x, 0, at.travel.y}}};
    thr_skeleton_to_global(skeleton(), thr_clip_pose(clip, frame), global.joints);
    for (int i = 0; i < THR_MANNEQUIN_JOINTS; i++)
        global.joints[i] = thr_transform_mul(root, global.joints[i]);
    return global;
}

static vec3s joint_at(const Placed *global, int joint, int side)
{
    return global->joints[thr_mannequin_sided(joint, side)].translation;
}

/* Where a joint has carried a point that was at `rest`. */
static vec3s carried(const Placed *global, int joint, int side, vec3s rest)
{
    return thr_transform_point(global->joints[thr_mannequin_sided(joint, side)],
                               glms_vec3_sub(rest, thr_mannequin_joint_at(joint, side)));
}

/* Degrees forward from straight down, of the bone that starts at that joint. */
static float slope(const Placed *global, int joint, int side)
{
    vec3s bone = glms_vec3_sub(joint_at(global, joint + 1, side), joint_at(global, joint, side));
    return glm_deg(atan2f(bone.z, -bone.y));
}

static float leg_angle(const Placed *global, int angle)
{
    float thigh = slope(global, THR_JOINT_THIGH, THR_LEFT);
    float shin = slope(global, THR_JOINT_SHIN, THR_LEFT);
    float foot = slope(global, THR_JOINT_FOOT, THR_LEFT);
    return angle == HIP ? thigh : angle == KNEE ? thigh - shin : foot - shin;
}

static ThrClip *straight_loop(float speed)
{
    ThrGaitStep step = {speed < 2 ? thr_gait_walk(speed) : thr_gait_run(speed), {{0, speed}}};
    return thr_steps_loop(skeleton(), "loop", "walk_forward", step);
}

#define FPS 120
#define SETTLED (2 * FPS)
#define FRAMES (6 * FPS)

static float ankle_ahead(const Placed *global)
{
    return joint_at(global, THR_JOINT_FOOT, THR_LEFT).z -
           joint_at(global, THR_JOINT_HIPS, THR_LEFT).z;
}

/* An agent's frames as a bake has them, turned so that it goes along +z. */
static Placed *follow(const TestPerformers *performers, guint agent)
{
    Placed *frames = g_new(Placed, FRAMES);
    for (int i = 0; i < FRAMES; i++) {
        g_autofree ThrTransform *joints = test_performers_place(performers, agent, (double)i / FPS);
        memcpy(frames[i].joints, joints, sizeof frames[i].joints);
    }
    vec3s way =
        glms_vec3_sub(frames[FRAMES - 1].joints[0].translation, frames[0].joints[0].translation);
    ThrTransform turn = {thr_yaw_rotation(-atan2f(way.x, way.z))};
    for (int i = 0; i < FRAMES; i++) {
        for (int joint = 0; joint < THR_MANNEQUIN_JOINTS; joint++)
            frames[i].joints[joint] = thr_transform_mul(turn, frames[i].joints[joint]);
    }
    return frames;
}

/* The next frame at which the left ankle is furthest ahead. */
static int next_stride(const Placed *frames, int after)
{
    for (int i = after + FPS / 4; i + 1 < FRAMES; i++) {
        float ahead = ankle_ahead(&frames[i]);
        if (ahead > 0.05f && ahead >= ankle_ahead(&frames[i - 1]) &&
            ahead > ankle_ahead(&frames[i + 1]))
            return i;
    }
    CU_FAIL_FATAL("too few strides");
    return 0;
}

static void check_against(const Measured *take, const Placed *frames, float *worst)
{
    int first = next_stride(frames, SETTLED), middle = next_stride(frames, first);
    int last = next_stride(frames, middle);
    float cadence = 4 * 60.0f * FPS / (last - first);
    worst[ANGLES] = fmaxf(worst[ANGLES], 100 * fabsf(cadence / take->cadence - 1));
    for (int angle = 0; angle < ANGLES; angle++) {
        float squares = 0;
        for (int i = 0; i < 2 * SAMPLES; i++) {
            float frame = glm_lerp(first, last, i / (2.0f * SAMPLES));
            const Placed *before = &frames[(int)frame];
            float own = glm_lerp(leg_angle(before, angle), leg_angle(before + 1, angle),
                                 frame - floorf(frame));
            squares += glm_pow2(own - take->angles[angle][i % SAMPLES]);
        }
        worst[angle] = fmaxf(worst[angle], sqrtf(squares / (2 * SAMPLES)));
    }
}

/* Through the matcher, on agents of the measured person's size with their own tempos and manners.
 */
static void legs_and_cadence_follow_real_people(void)
{
    g_autoptr(ThrScene) scene =
        test_scene("{'duration': 8, 'characters': [{'name': 'mean', 'height_spread': 0}],"
                   " 'paths': [{'name': 'p', 'points': [[0, 0], [9, 0]]}],"
                   " 'groups': [{'name': 'g', 'count': 8, 'path': 'p', 'character': 'mean'}]}");
    for (const Measured *take = takes; take < takes + G_N_ELEMENTS(takes); take++) {
        g_autoptr(GError) error = NULL;
        ThrTracks *tracks =
            test_script_tracks(scene, &(TestScript){"straight", {{8, take->speed}}});
        ThrCast *cast = thr_cast_new(scene, tracks, NULL, &error);
        REQUIRE_NO_ERROR(error);
        g_autoptr(TestPerformers) performers =
            test_performers_new(scene, tracks, cast, test_device(), &error);
        REQUIRE_NO_ERROR(error);
        float worst[ANGLES + 1] = {0};
        for (guint agent = 0; agent < performers->count; agent++) {
            g_autofree Placed *frames = follow(performers, agent);
            check_against(take, frames, worst);
        }
        printf("# %.2f m/s: hip %.1f, knee %.1f, ankle %.1f degrees; cadence %.1f%%\n", take->speed,
               worst[HIP], worst[KNEE], worst[ANKLE], worst[ANGLES]);
        for (int i = 0; i <= ANGLES; i++)
            CHECK_AT_MOST(worst[i], 10);
    }
}

/* The range of one coordinate of a joint over a clip. */
static float range_of(const ThrClip *clip, int joint, int axis)
{
    float min = INFINITY, max = -INFINITY;
    for (guint frame = 0; frame < clip->frame_count; frame++) {
        Placed global = place(clip, frame);
        min = fminf(min, global.joints[joint].translation.raw[axis]);
        max = fmaxf(max, global.joints[joint].translation.raw[axis]);
    }
    return max - min;
}

static void a_walk_bobs_sways_and_counter_rotates(void)
{
    g_autoptr(ThrClip) walk = straight_loop(1.31f);
    g_autoptr(ThrClip) run = straight_loop(2.75f);
    CHECK_BETWEEN(range_of(walk, THR_JOINT_HIPS, 1), 0.025, 0.04);
    CHECK_BETWEEN(range_of(run, THR_JOINT_HIPS, 1), 0.07, 0.1);
    CHECK_BETWEEN(range_of(walk, THR_JOINT_HIPS, 0), 0.03, 0.06);

    /* As the left heel lands, the left hip leads, and the left shoulder and hand trail. */
    Placed at = place(walk, 0);
    static const struct {
        int joint;
        float min, max;
    } leads[] = {{THR_JOINT_THIGH, 0.01f, 0.03f},
                 {THR_JOINT_ARM, -0.06f, -0.02f},
                 {THR_JOINT_HAND, -0.5f, -0.25f}};
    for (guint i = 0; i < G_N_ELEMENTS(leads); i++) {
        CHECK_BETWEEN(joint_at(&at, leads[i].joint, THR_LEFT).z -
                          joint_at(&at, leads[i].joint, THR_RIGHT).z,
                      leads[i].min, leads[i].max);
    }
    Placed mid_stance = place(walk, walk->frame_count * 3 / 10);
    CHECK_BETWEEN(leg_angle(&mid_stance, KNEE), 8, 20);
}

static void check_foot(const ThrClip *clip, guint frame, int side)
{

    const ThrLeg *leg = &skeleton()->humanoid.legs[side];
    Placed now = place(clip, frame), next = place(clip, frame + 1);
    vec3s heel = carried(&now, THR_JOINT_FOOT, side, leg->heel);
    vec3s tip = carried(&now, THR_JOINT_TOE, side, leg->tip);
    CHECK_AT_LEAST(fminf(heel.y, tip.y), -1e-4);
    if (!clip->frames[frame].planted[side] || !clip->frames[frame + 1].planted[side])
        return;
    CHECK_AT_MOST(fminf(heel.y, tip.y), 1e-4);
    float heel_slide = glms_vec3_distance(heel, carried(&next, THR_JOINT_FOOT, side, leg->heel));
    float tip_slide = glms_vec3_distance(tip, carried(&next, THR_JOINT_TOE, side, leg->tip));
    /* A runner's weight can pass from the heel to the ball between two frames. */
    CHECK_AT_MOST(fminf(heel_slide, tip_slide), strstr(clip->name, "run") ? 1e-3 : 2e-4);
}

/* The least distance between the two legs' middle lines, from the knees to the toes. */
static float gap_between_legs(const Placed *global)
{
    enum {
        POINTS = 10
    };
    vec3s points[2][POINTS];
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < POINTS; i++) {
            int joint = i < 6 ? THR_JOINT_SHIN : THR_JOINT_FOOT;
            points[side][i] =
                glms_vec3_lerp(joint_at(global, joint, side), joint_at(global, joint + 1, side),
                               i < 6 ? i / 6.0f : (i - 6) / 3.0f);
        }
    }
    float min = INFINITY;
    for (int i = 0; i < POINTS * POINTS; i++)
        min = fminf(min, glms_vec3_distance(points[0][i / POINTS], points[1][i % POINTS]));
    return min;
}

static void planted_feet_hold_and_legs_pass_each_other(void)
{
    g_autoptr(GPtrArray) clips = thr_mannequin_clips(skeleton());
    for (guint i = 0; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        if (g_str_equal(clip->state, "fall") || g_str_equal(clip->state, "lie"))
            continue;
        float gap = INFINITY;
        for (guint frame = 0; frame + 1 < clip->frame_count; frame++) {
            check_foot(clip, frame, THR_LEFT);
            check_foot(clip, frame, THR_RIGHT);
            Placed global = place(clip, frame);
            gap = fminf(gap, gap_between_legs(&global));
        }
        CHECK_AT_LEAST(gap, 0.085);
    }
}

/* A joint from the hips, at any time of a loop. */
static vec3s about_hips(const ThrClip *clip, float time, int joint)
{
    float frame = fmodf(time * clip->rate, clip->frame_count - 1);
    vec3s at[2];
    for (int i = 0; i < 2; i++) {
        ThrTransform global[THR_MANNEQUIN_JOINTS];
        thr_skeleton_to_global(skeleton(), thr_clip_pose(clip, (guint)frame + i), global);
        at[i] = glms_vec3_sub(global[joint].translation, global[THR_JOINT_HIPS].translation);
    }
    return glms_vec3_lerp(at[0], at[1], frame - floorf(frame));
}

/* The sharpest acceleration about the hips at 24 frames a second, over the seam too. */
static float sharpest(const ThrClip *clip)
{
    float max = 0;
    guint end = clip->frame_count - (clip->loops ? 0 : (guint)(clip->rate / 12) + 2);
    for (guint frame = 0; frame < end; frame++) {
        for (int joint = 0; joint < THR_JOINT_INDEX; joint++) {
            vec3s at[3];
            for (int i = 0; i < 3; i++)
                at[i] = about_hips(clip, frame / clip->rate + i / 24.0f, joint);
            max =
                fmaxf(max, 2 * 24 * 24 * glms_vec3_distance(at[1], glms_vec3_center(at[0], at[2])));
        }
    }
    return max;
}

/* The most that any joint differs by between two frames, as the way of a point 1 m along each axis.
 */
static float difference(const ThrClip *a, guint a_frame, const ThrClip *b, guint b_frame)
{
    float max = 0;
    for (int joint = 0; joint < THR_MANNEQUIN_JOINTS; joint++) {
        vec3s from = thr_transform_point(thr_clip_pose(a, a_frame)[joint], GLMS_VEC3_ONE);
        vec3s to = thr_transform_point(thr_clip_pose(b, b_frame)[joint], GLMS_VEC3_ONE);
        max = fmaxf(max, glms_vec3_distance(from, to));
    }
    return max;
}

static void loops_close_and_nothing_pops(void)
{
    g_autoptr(GPtrArray) clips = thr_mannequin_clips(skeleton());
    for (guint i = 0; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        guint last = clip->frame_count - 1;
        gboolean idle = g_str_equal(clip->state, "idle");
        gboolean kicks = strstr(clip->name, "run") || g_str_equal(clip->state, "march");
        CHECK_AT_MOST(sharpest(clip), idle ? 6 : kicks ? 90 : 60);
        if (!clip->loops)
            continue;
        CHECK_NEAR(clip->frames[0].phase, 0, 1e-6);
        CHECK_NEAR(clip->frames[last].phase, clip->frames[1].phase > 0 ? 1 : 0, 0);
        CHECK_AT_MOST(difference(clip, 0, clip, last), 2e-3);
    }
}

static const ThrClip *named(const GPtrArray *clips, const char *name)
{
    for (guint i = 0; i < clips->len; i++) {
        if (g_str_equal(((const ThrClip *)clips->pdata[i])->name, name))
            return clips->pdata[i];
    }
    CU_FAIL_FATAL("no such clip");
    return NULL;
}

static void transitions_meet_the_clips_on_each_side(void)
{
    static const char *const pairs[][2] = {
        {"crawl_enter", "crawl"},
        {"crawl", "crawl_leave"},
        {"walk_forward_85", "crawl_enter"},
        {"crawl_leave", "walk_forward_85"},
        {"walk_forward_85", "stride_over_left"},
        {"stride_over_left", "walk_forward_85"},
        {"idle_calm", "start_walk_1"},
        {"end_walk_1", "idle_calm"},
        {"end_run_2", "idle_calm"},
    };
    g_autoptr(GPtrArray) clips = thr_mannequin_clips(skeleton());
    for (guint i = 0; i < G_N_ELEMENTS(pairs); i++) {
        const ThrClip *from = named(clips, pairs[i][0]);
        CHECK_AT_MOST(difference(from, from->frame_count - 1, named(clips, pairs[i][1]), 0), 0.2);
    }
}

static void a_crawler_keeps_a_hand_still_on_the_ground(void)
{
    g_autoptr(GPtrArray) clips = thr_mannequin_clips(skeleton());
    const ThrClip *crawl = named(clips, "crawl");
    for (guint frame = 0; frame + 1 < crawl->frame_count; frame++) {
        Placed now = place(crawl, frame), next = place(crawl, frame + 1);
        float slide = INFINITY, knee = INFINITY;
        for (int side = 0; side < 2; side++) {
            slide = fminf(slide, glms_vec3_distance(joint_at(&now, THR_JOINT_HAND, side),
                                                    joint_at(&next, THR_JOINT_HAND, side)));
            knee = fminf(knee, joint_at(&now, THR_JOINT_SHIN, side).y);
        }
        CHECK_AT_MOST(slide, 5e-4);
        CHECK_BETWEEN(knee, 0.04, 0.08);
    }
}

static void clips_go_the_way_that_their_states_say(void)
{
    g_autoptr(GPtrArray) clips = thr_mannequin_clips(skeleton());
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) states = g_hash_table_new(g_str_hash, g_str_equal);
    float slowest = INFINITY, fastest = 0;
    for (guint i = 0; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        CU_ASSERT(g_hash_table_add(names, clip->name));
        g_hash_table_add(states, clip->state);
        ThrClipFrame end = clip->frames[clip->frame_count - 1];
        int way = g_str_has_suffix(clip->state, "_left") - g_str_has_suffix(clip->state, "_right");
        CHECK_NEAR(glm_signf(end.yaw + end.travel.x), way, 0);
        if (g_str_has_suffix(clip->state, "_forward")) {
            slowest = fminf(slowest, thr_clip_speed(clip));
            fastest = fmaxf(fastest, thr_clip_speed(clip));
        }
    }
    CHECK_AT_LEAST(g_hash_table_size(states), 12);
    CHECK_AT_LEAST(clips->len, 36);
    CHECK_NEAR(slowest, 0.2, 1e-3);
    CHECK_NEAR(fastest, 5, 1e-3);
}

const TestCase test_cases[] = {
    TEST_CASE(legs_and_cadence_follow_real_people),
    TEST_CASE(a_walk_bobs_sways_and_counter_rotates),
    TEST_CASE(planted_feet_hold_and_legs_pass_each_other),
    TEST_CASE(loops_close_and_nothing_pops),
    TEST_CASE(transitions_meet_the_clips_on_each_side),
    TEST_CASE(a_crawler_keeps_a_hand_still_on_the_ground),
    TEST_CASE(clips_go_the_way_that_their_states_say),
    {NULL},
};
