/* Gestures and gazes, from a script to the joints. */
#include "app/shot/shot.h"
#include "motion/pose/inspect.h"
#include "motion/rig/rotation.h"
#include "sim/scene/own-speeds.h"
#include "sim/tracks/files.h"
#include "tests/motion/pose/footwork.h"
#include "tests/support/devices.h"
#include "tests/support/harness.h"

#define FPS 24.0

typedef struct {
    ThrReport *report;
    ThrShot *shot;
    TestPerformers performers; /* borrows the shot's */
} Show;

static void show_clear(Show *show)
{
    g_clear_pointer(&show->performers.recording, g_ptr_array_unref);
    thr_shot_free(show->shot);
    thr_report_free(show->report);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Show, show_clear)

/* `tracks` is a file, or NULL to simulate. */
static Show show_from(ThrScene *scene, const char *tracks)
{
    Show show = {thr_report_new()};
    ThrShot *shot = show.shot = thr_shot_new(scene, NULL, show.report);
    thr_shot_set_resources(shot, (ThrShotResources){.device = test_device()});
    g_autoptr(GError) error = NULL;
    if (!tracks || thr_shot_load_tracks(shot, tracks, NULL, &error))
        thr_shot_perform(shot, NULL, &error);
    REQUIRE_NO_ERROR(error);
    show.performers = (TestPerformers){.tracks = shot->tracks,
                                       .cast = shot->cast,
                                       .performances = shot->performances,
                                       .count = shot->cast->actor_count};
    return show;
}

/* Takes the scene over. */
static Show show_of(ThrScene *scene)
{
    g_autoptr(ThrScene) owned = scene;
    return show_from(owned, NULL);
}

static void go_live(Show *show)
{
    g_autoptr(GError) error = NULL;
    test_performers_go_live(&show->performers, show->shot->scene, test_device(), &error);
    REQUIRE_NO_ERROR(error);
}

static const ThrSkeleton *skeleton_of(const Show *show, guint agent)
{
    return &thr_cast_model(show->shot->cast, agent)->skeleton;
}

static vec3s joint_at(const Show *show, guint agent, int joint, double time)
{
    g_autofree ThrTransform *placed = test_performers_place(&show->performers, agent, time);
    return placed[joint].translation;
}

/* Where the front of a joint points, in the world. */
static vec3s facing(const Show *show, guint agent, int joint, double time)
{
    const ThrSkeleton *skeleton = skeleton_of(show, agent);
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    g_autofree ThrTransform *placed = test_performers_place(&show->performers, agent, time);
    return thr_rotate(placed[joint].rotation, thr_unrotate(rest[joint].rotation, THR_Z_AXIS));
}

/* Degrees by which the face misses a point. */
static float miss(const Show *show, guint agent, double time, vec3s point)
{
    int head = skeleton_of(show, agent)->humanoid.head;
    return glm_deg(glms_vec3_angle(facing(show, agent, head, time),
                                   glms_vec3_sub(point, joint_at(show, agent, head, time))));
}

/* Degrees from the hips' facing to the face's. */
static float twist(const Show *show, guint agent, double time)
{
    const ThrHumanoid *body = &skeleton_of(show, agent)->humanoid;
    vec3s hips = facing(show, agent, body->hips, time);
    vec3s face = facing(show, agent, body->head, time);
    return glm_deg(thr_wrap_angle(atan2f(face.x, face.z) - atan2f(hips.x, hips.z)));
}

static const char *gesture_at(const Show *show, guint agent, double time)
{
    const ThrClip *clip = thr_performance_gesture(show->shot->performances[agent], time);
    return clip ? clip->state : "";
}

static const char *base_at(const Show *show, guint agent, double time)
{
    return thr_performance_clip(show->shot->performances[agent], time).clip->state;
}

/* Of the higher hand, over the hips. */
static float hand_height(const Show *show, guint agent, double time)
{
    const ThrHumanoid *body = &skeleton_of(show, agent)->humanoid;
    return fmaxf(joint_at(show, agent, body->arms[THR_LEFT].hand, time).y,
                 joint_at(show, agent, body->arms[THR_RIGHT].hand, time).y) -
           joint_at(show, agent, body->hips, time).y;
}

#define YARD "'areas': [{'name': 'yard', 'outline': [[0, 0], [6, 0], [6, 6], [0, 6]]}], "
#define BENCH "'seating': [{'name': 'bench', 'front': [[0, 0], [3, 0]]}], "

static Show walk_with(const char *steps)
{
    return show_of(test_scene("{'duration': 8, " YARD "'groups': [{'count': 8, 'from': 'yard', "
                              "'script': [%s{'go': [3, 60]}]}]}",
                              steps));
}

static void a_gesture_over_a_walk_leaves_the_legs_alone(void)
{
    g_auto(Show) plain = walk_with("");
    g_auto(Show) show = walk_with("{'play': 'cheer', 'walking': true, 'for': 4}, "
                                  "{'look': [40, 10], 'walking': true, 'for': 4}, ");
    const ThrHumanoid *body = &skeleton_of(&show, 0)->humanoid;
    for (guint agent = 0; agent < 8; agent++) {
        for (int time = 1; time < 8; time++)
            CHECK_AT_MOST(glms_vec3_distance(joint_at(&show, agent, body->legs[0].foot, time),
                                             joint_at(&plain, agent, body->legs[0].foot, time)),
                          1e-4);
        CHECK_AT_LEAST(hand_height(&show, agent, 2), 0.2);
        CHECK_AT_MOST(hand_height(&show, agent, 6), 0.1);
        CHECK_BETWEEN(twist(&show, agent, 2), -95, -15);
    }
    CHECK_AT_MOST(test_footwork(&show.performers, FPS).pop, 70);

    go_live(&show);
    for (guint agent = 0; agent < 8; agent++) {
        CHECK_AT_LEAST(hand_height(&show, agent, 3.5), 0.2);
        CHECK_AT_MOST(hand_height(&show, agent, 6), 0.1);
        CHECK_BETWEEN(twist(&show, agent, 2), -95, -15);
        /* A new plan goes on where the last was in the clip. */
        for (int frame = FPS; frame < 7 * FPS; frame++)
            CHECK_AT_MOST(fabsf(hand_height(&show, agent, (frame - 1) / FPS) +
                                hand_height(&show, agent, (frame + 1) / FPS) -
                                2 * hand_height(&show, agent, frame / FPS)) *
                              FPS * FPS,
                          50);
    }
}

enum {
    CLAPPERS = 12,
    CLAP_FRAMES = 120
};

static void neighbours_who_clap_are_not_in_time(void)
{
    g_auto(Show) show = show_of(
        test_scene("{'duration': 8, " YARD "'groups': [{'count': %d, 'from': 'yard'}], "
                   "'cues': [{'name': 'bravo', 'at': 1, 'do': [{'play': 'clap', 'for': 7}]}]}",
                   CLAPPERS));
    const ThrArm *arms = skeleton_of(&show, 0)->humanoid.arms;
    float opening[CLAPPERS][CLAP_FRAMES]; /* how fast the hands part, scaled to a length of 1 */
    g_autoptr(GHashTable) versions = g_hash_table_new(NULL, NULL);
    for (guint agent = 0; agent < CLAPPERS; agent++) {
        g_hash_table_add(versions,
                         (gpointer)thr_performance_gesture(show.shot->performances[agent], 4));
        float before = 0;
        float squares = 0;
        for (int i = -1; i < CLAP_FRAMES; i++) {
            double time = 2.5 + i / FPS;
            float gap = glms_vec3_distance(joint_at(&show, agent, arms[THR_LEFT].hand, time),
                                           joint_at(&show, agent, arms[THR_RIGHT].hand, time));
            if (i >= 0)
                squares += glm_pow2(opening[agent][i] = gap - before);
            before = gap;
        }
        CHECK_AT_LEAST(sqrtf(squares / CLAP_FRAMES) * FPS, 0.1);
        for (int i = 0; i < CLAP_FRAMES; i++)
            opening[agent][i] /= sqrtf(squares);
    }
    /* The mean correlation of all pairs, which is 1 for a crowd in time. */
    float sum = 0;
    for (guint pair = 0; pair < CLAPPERS * CLAPPERS; pair++) {
        for (int i = 0; i < CLAP_FRAMES && pair / CLAPPERS != pair % CLAPPERS; i++)
            sum += opening[pair / CLAPPERS][i] * opening[pair % CLAPPERS][i];
    }
    CHECK_NEAR(sum / (CLAPPERS * (CLAPPERS - 1)), 0, 0.1);
    CHECK_AT_LEAST(g_hash_table_size(versions), 2);
}

static void heads_follow_a_mover_each_in_its_own_way(void)
{
    g_auto(Show) show = show_of(test_scene(
        "{'duration': 20, " BENCH "'movers': [{'name': 'ball', 'size': [0.3, 0.3, 0.3], 'keys': ["
        "{'time': 0, 'at': [-9, -8]}, {'time': 20, 'at': [11, -8]}]}], "
        "'groups': [{'count': 6, 'from': 'bench', 'script': [{'look': 'ball'}]}]}"));
    guint lapses = 0;
    for (guint agent = 0; agent < 6; agent++) {
        guint seen = 0;
        for (int i = 0; i < 80; i++)
            seen += miss(&show, agent, i / 4.0, thr_from_scene(-9 + i / 4.0f, -8, 0.15f)) < 15;
        CHECK_AT_LEAST(seen, 52);
        CU_ASSERT_STRING_EQUAL(base_at(&show, agent, 10), "sit");
        lapses += 80 - seen;
    }
    CHECK_BETWEEN(lapses, 8, 100);
}

static void heads_find_each_kind_of_subject_within_their_limits(void)
{
    g_auto(Show) show = show_of(test_scene(
        "{'duration': 11, 'areas': [{'name': 'shop', 'outline': [[4, 3], [6, 3], [6, 5], [4, "
        "5]]}], "
        "'cameras': [{'name': 'crane', 'at': [6, -3, 5], 'look_at': [0, 0, 0]}], 'groups': ["
        "{'agents': [{'at': [0, 0]}], 'face': [99, 0], 'script': [{'look': 'shop', 'for': 2}, "
        "{'look': 'crane', 'for': 2}, {'look': 'others', 'for': 2}, {'look': [-2, -9], 'for': 2}, "
        "{'look': [-9, 0.5]}]}, "
        "{'name': 'others', 'agents': [{'at': [9, -9]}, {'at': [2, 3]}]}]}"));
    CHECK_AT_MOST(miss(&show, 0, 1.75, thr_from_scene(5, 4, 1.5f)), 12);
    CHECK_AT_MOST(miss(&show, 0, 3.75, thr_from_scene(6, -3, 5)), 12);
    CHECK_AT_MOST(miss(&show, 0, 5.75, thr_from_scene(2, 3, 1.5f)), 12);
    CHECK_BETWEEN(twist(&show, 0, 7.9), -112, -85);
    /* What is straight behind is given up. */
    const ThrHumanoid *body = &skeleton_of(&show, 0)->humanoid;
    CHECK_AT_LEAST(facing(&show, 0, body->chest, 10.5).x, 0.9);
    CHECK_AT_MOST(test_footwork(&show.performers, FPS).pop, 30);
}

static Show two_streams(const char *keys)
{
    return show_of(test_scene(
        "{'duration': 12, 'areas': [{'name': 'a', 'outline': [[0, 0], [8, 0], [8, 7], [0, 7]]}, "
        "{'name': 'b', 'outline': [[14, 0], [22, 0], [22, 7], [14, 7]]}], 'groups': ["
        "{'count': 40, 'from': 'a', 'to': [90, 3], %s}, {'count': 40, 'from': 'b', 'to': [-70, "
        "3]}]}",
        keys));
}

static void walkers_glance_at_those_who_pass(void)
{
    g_auto(Show) show = two_streams("'glances': true");
    g_auto(Show) aloof = two_streams("'glances': false");
    int head = skeleton_of(&show, 0)->humanoid.head;
    guint glances = 0;
    guint aimed = 0;
    for (guint i = 0; i < 40 * 24; i++) {
        guint agent = i % 40;
        double time = (i - agent) / 80.0;
        if (fabsf(twist(&show, agent, time) - twist(&aloof, agent, time)) < 20)
            continue;
        float best = 180;
        for (guint other = 0; other < 80; other++) {
            vec3s there = joint_at(&show, other, head, time);
            if (other != agent && glms_vec3_distance(there, joint_at(&show, agent, head, time)) < 5)
                best = fminf(best, miss(&show, agent, time, there));
        }
        glances++;
        aimed += best < 25;
    }
    CHECK_BETWEEN(glances, 10, 200);
    CHECK_AT_LEAST(aimed, 0.7 * glances);

    /* One who is matched alone, as in a shard, glances just the same. */
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrMatcher) matcher =
        thr_matcher_new(show.shot->scene, show.shot->cast, test_device(), &error);
    guint joints = skeleton_of(&show, 0)->joint_count;
    g_autofree ThrTransform *poses = g_new(ThrTransform, 2 * (gsize)joints);
    for (guint agent = 0; agent < 80; agent += 7) {
        g_autoptr(ThrPerformance) alone = NULL;
        thr_matcher_run(matcher, show.shot->tracks, agent, 1, &alone, &error);
        REQUIRE_NO_ERROR(error);
        for (int time = 0; time < 12; time++) {
            ThrTransform root;
            thr_pose(alone, time, &root, poses);
            thr_pose(show.shot->performances[agent], time, &root, poses + joints);
            for (int i = 0; i < 4; i++)
                CU_ASSERT_EQUAL(poses[head].rotation.raw[i], poses[joints + head].rotation.raw[i]);
        }
    }
}

static void companions_take_turns_to_talk(void)
{
    g_auto(Show) show = show_of(test_scene(
        "{'duration': 40, " BENCH "'groups': [{'count': 2, 'from': 'bench', 'companions': 1}, "
        "{'name': 'strangers', 'agents': [{'at': [0, 5]}, {'at': [0.7, 5]}]}]}"));
    int head = skeleton_of(&show, 0)->humanoid.head;
    guint talks[2] = {0}, listens = 0, both = 0, meets = 0;
    for (int time = 0; time < 40; time++) {
        gboolean speaks[2];
        for (guint agent = 0; agent < 2; agent++) {
            talks[agent] += speaks[agent] = g_str_equal(gesture_at(&show, agent, time), "talk");
            listens += g_str_equal(gesture_at(&show, agent, time), "listen");
            meets += miss(&show, agent, time, joint_at(&show, !agent, head, time)) < 45;
            CU_ASSERT_STRING_EQUAL(gesture_at(&show, 2 + agent, time), "");
        }
        both += speaks[0] && speaks[1];
    }
    CHECK_AT_LEAST(MIN(talks[0], talks[1]), 2);
    CHECK_AT_LEAST(listens, 6);
    CHECK_AT_MOST(both, 3);
    CHECK_BETWEEN(meets, 12, 64);
}

static void the_layers_come_back_from_files(void)
{
    g_autoptr(ThrScene) scene =
        test_scene("{'duration': 6, " BENCH "'groups': [{'count': 1, 'from': 'bench', 'script': ["
                   "{'look': [9, -4, 1]}, {'wait': 1}, {'play': 'wave', 'for': 3}]}]}");
    const char *names[] = {"a.tracks", "a.csv"};
    for (int i = 0; i < 2; i++) {
        g_autofree char *path = test_scratch(names[i]);
        g_autoptr(ThrShot) shot = thr_shot_new(scene, NULL, NULL);
        thr_shot_set_resources(shot, (ThrShotResources){.device = test_device()});
        g_autoptr(GError) error = NULL;
        thr_shot_simulate_to(shot, path, NULL, NULL, &error);
        REQUIRE_NO_ERROR(error);
        g_auto(Show) show = show_from(scene, path);
        CU_ASSERT_STRING_EQUAL(base_at(&show, 0, 3), "sit");
        CU_ASSERT_STRING_EQUAL(gesture_at(&show, 0, 3), "wave");
        CU_ASSERT_STRING_EQUAL(gesture_at(&show, 0, 5.5), "");
        /* A table has no column for the gaze. */
        CU_ASSERT_EQUAL(miss(&show, 0, 0.5, thr_from_scene(9, -4, 1)) < 15, i == 0);
    }
}

static void one_who_falls_stays_down(void)
{
    g_auto(Show) show = show_of(
        test_scene("{'duration': 45, " YARD "'groups': [{'count': 6, 'from': 'yard', 'script': ["
                   "{'look': [3, 3]}, {'play': 'wave', 'walking': true, 'for': 99}, {'wait': 1}, "
                   "{'fall': true}]}]}"));
    const ThrHumanoid *body = &skeleton_of(&show, 0)->humanoid;
    for (guint agent = 0; agent < 6; agent++) {
        CHECK_AT_LEAST(joint_at(&show, agent, body->head, 0.5).y, 1);
        for (int time = 4; time < 45; time++)
            CHECK_AT_MOST(joint_at(&show, agent, body->head, time).y, 0.45);
        ThrTransform root;
        thr_pose(show.shot->performances[agent], 40, &root, NULL);
        CHECK_AT_MOST(glms_vec3_distance(joint_at(&show, agent, body->head, 40), root.translation),
                      0.9);
    }
}

static void a_take_plays_in_any_layer_for_its_length(void)
{
    g_autofree char *folder = test_shared("assets/mocap-acting");
    if (!folder) {
        test_skip("the shared takes are absent");
        return;
    }
    g_auto(Show) show = show_of(test_scene(
        "{'duration': 5, " BENCH "'characters': [{'name': 'a', 'clips': ["
        "{'file': '%s/141_16-wave.bvh', 'state': 'hello', 'layer': 'gesture'}, "
        "{'file': '%s/94_05-dance.bvh', 'state': 'spin'}, "
        "{'file': '%s/14_30-sit-legs-crossed.bvh', 'state': 'lounge', 'layer': 'seated'}]}], "
        "'groups': [{'character': 'a', 'agents': ["
        "{'at': [0, 5], 'script': [{'wait': 0.5}, {'play': 'hello'}]}, "
        "{'at': [3, 5], 'script': [{'play': 'spin', 'for': 5}]}, "
        "{'at': [6, 5], 'script': [{'play': 'spin', 'for': 5, 'walking': true}, {'go': [30, 5]}]}, "
        "{'at': [0, 9], 'script': [{'play': 'lounge', 'for': 5}]}]}, "
        "{'name': 'b', 'character': 'a', 'count': 1, 'from': 'bench', "
        "'script': [{'play': 'lounge', 'for': 5}]}]}",
        folder, folder, folder));
    const char *bases[] = {"idle", "spin", "walk_forward", "idle", "lounge"};
    const char *gestures[] = {"hello", "", "spin", "lounge", ""};
    for (guint agent = 0; agent < 5; agent++) {
        CU_ASSERT_STRING_EQUAL(base_at(&show, agent, 2.5), bases[agent]);
        CU_ASSERT_STRING_EQUAL(gesture_at(&show, agent, 2.5), gestures[agent]);
    }
    /* The wave lasts 2.4 s. */
    CU_ASSERT_STRING_EQUAL(gesture_at(&show, 0, 3.4), "");
    /* So tracks go stale when the take changes. */
    g_autoptr(ThrScene) shorter =
        thr_scene_with_own_speeds(show.shot->scene, &(float){0}, &(float){0},
                                  (ThrWeights){.items = &(ThrWeight){"hello", 2}, .count = 1});
    g_autofree char *fingerprint = thr_scene_fingerprint(shorter);
    CU_ASSERT_STRING_NOT_EQUAL(fingerprint, thr_tracks_fingerprint(show.shot->tracks));
}

const TestCase test_cases[] = {
    TEST_CASE(a_gesture_over_a_walk_leaves_the_legs_alone),
    TEST_CASE(neighbours_who_clap_are_not_in_time),
    TEST_CASE(heads_follow_a_mover_each_in_its_own_way),
    TEST_CASE(heads_find_each_kind_of_subject_within_their_limits),
    TEST_CASE(walkers_glance_at_those_who_pass),
    TEST_CASE(companions_take_turns_to_talk),
    TEST_CASE(the_layers_come_back_from_files),
    TEST_CASE(one_who_falls_stays_down),
    TEST_CASE(a_take_plays_in_any_layer_for_its_length),
    {NULL},
};
