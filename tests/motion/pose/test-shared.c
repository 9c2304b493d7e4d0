/* Holds shared clips against the whole poses for which they stand. */
#include "app/shot/shot.h"
#include "motion/pose/pose.h"
#include "motion/pose/shared.h"
#include "motion/pose/trim.h"
#include "tests/support/harness.h"

/* Four on a high bench, some with cups, who cheer from 1 s to 4 s, and two who walk by with
 * umbrellas. */
static ThrShot *perform(void)
{
    g_autoptr(ThrScene) scene = test_scene(
        "{'throng': 1, 'duration': 5,"
        " 'seating': [{'name': 'bench', 'front': [[0, 0], [6, 0]], 'height': 0.6, 'spacing': 1}],"
        " 'groups': [{'name': 'seated', 'count': 4, 'from': 'bench',"
        "             'props': [{'prop': 'cup', 'chance': 0.5}],"
        "             'script': [{'wait': 1}, {'play': 'cheer', 'for': 3}]},"
        "            {'name': 'walking', 'agents': [{'at': [0, -9]}, {'at': [0, -19]}],"
        "             'to': [20, -14], 'props': [{'prop': 'umbrella'}]}]}");
    g_autoptr(GError) error = NULL;
    ThrShot *shot = thr_shot_new(scene, NULL, NULL);
    thr_shot_perform(shot, NULL, &error);
    REQUIRE_NO_ERROR(error);
    return shot;
}

static ThrTransform *shared_joints(const ThrPerformance *performance, double seconds)
{
    ThrSharedPlay play = thr_shared_play(performance, seconds);
    const ThrSkeleton *skeleton = play.clip.database->skeleton;
    ThrTransform *joints = g_new(ThrTransform, skeleton->joint_count);
    thr_shared_pose(play, joints);
    thr_skeleton_to_global(skeleton, joints, joints);
    return joints;
}

static void shared_clips_sit_gesture_and_hold(void)
{
    g_autoptr(ThrShot) shot = perform();
    for (guint agent = 0; agent < shot->cast->actor_count; agent++) {
        const ThrSkeleton *skeleton = &thr_cast_model(shot->cast, agent)->skeleton;
        const ThrHumanoid *parts = &skeleton->humanoid;
        g_autofree ThrTransform *whole = g_new(ThrTransform, skeleton->joint_count);
        ThrTransform root;
        thr_pose(shot->performances[agent], 2.5, &root, whole);
        thr_skeleton_to_global(skeleton, whole, whole);
        g_autofree ThrTransform *shared = shared_joints(shot->performances[agent], 2.5);
        float size = shot->cast->actors[agent].size;
        CHECK_NEAR(size * shared[parts->hips].translation.y, whole[parts->hips].translation.y,
                   agent < 4 ? 0.02 : 0.05);
        /* From the head, as a gesture's base holds one pose. */
        for (int side = 0; side < 2; side++) {
            int hand = parts->arms[side].hand;
            CHECK_NEAR(size * (shared[hand].translation.y - shared[parts->head].translation.y),
                       whole[hand].translation.y - whole[parts->head].translation.y, 0.12);
        }
        ThrSharedClip clip = thr_shared_play(shot->performances[agent], 2.5).clip;
        CU_ASSERT((clip.gesture > 0) == (agent < 4) && (clip.seat > 0) == (agent < 4));
    }
}

static void a_trimmed_performance_plays_the_same_clips(void)
{
    g_autoptr(ThrShot) shot = perform();
    for (guint agent = 0; agent < shot->cast->actor_count; agent++) {
        ThrPerformance *performance = shot->performances[agent];
        ThrSharedPlay before = thr_shared_play(performance, 2.5);
        CU_ASSERT(!thr_performance_is_trimmed(performance));
        thr_performance_trim(performance);
        CU_ASSERT(thr_performance_is_trimmed(performance));
        ThrSharedPlay after = thr_shared_play(performance, 2.5);
        CU_ASSERT(thr_shared_clip_key(after.clip) == thr_shared_clip_key(before.clip));
        CHECK_NEAR(after.seconds, before.seconds, 0);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(shared_clips_sit_gesture_and_hold),
    TEST_CASE(a_trimmed_performance_plays_the_same_clips),
    {NULL},
};
