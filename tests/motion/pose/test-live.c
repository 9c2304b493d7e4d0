#include "motion/pose/live.h"
#include "tests/motion/pose/footwork.h"
#include "tests/motion/pose/stage.h"

static TestFootwork live_footwork(const char *script, double fps)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrScene) scene = test_stage_scene(4, fps);
    g_autoptr(TestPerformers) performers = test_stage_in(scene, test_script(script), NULL);
    test_performers_go_live(performers, scene, test_device(), &error);
    REQUIRE_NO_ERROR(error);
    return test_footwork(performers, fps);
}

static void feet_hold_without_a_future(void)
{
    const char *scripts[] = {"walk", "stop-and-go", "creep", "nudged", "turn-on-spot", "corners"};
    for (guint i = 0; i < G_N_ELEMENTS(scripts); i++) {
        TestFootwork work = live_footwork(scripts[i], i % 2 ? 24 : 30);
        CHECK_AT_LEAST(work.support, 0.97);
        CHECK_AT_MOST(work.slide, 2);
        CHECK_AT_MOST(work.stray, 0.15);
    }
}

static void an_actor_comes_back_as_someone_new(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrScene) scene = test_stage_scene(1, 24);
    g_autoptr(TestPerformers) performers = test_stage_in(scene, test_script("stand"), NULL);
    g_autoptr(ThrLiveCrowd) live =
        thr_live_crowd_new(scene, performers->cast, test_device(), NULL, &error);
    REQUIRE_NO_ERROR(error);
    const ThrSkeleton *skeleton = &thr_cast_model(performers->cast, 0)->skeleton;
    g_autofree ThrTransform *joints = g_new(ThrTransform, skeleton->joint_count);
    ThrTransform root;
    CU_ASSERT_FALSE(thr_live_crowd_pose(live, 0, &root, joints));
    for (int frame = 0; frame < 120; frame++) {
        /* Absent for a frame at 40, and thrown without warning at 80. */
        ThrTrackSample sample = {frame / 20.0f,
                                 frame < 40   ? 0
                                 : frame < 80 ? 0.8f
                                              : 30,
                                 .action = frame != 40};
        thr_live_crowd_append(live, &sample, &error);
        REQUIRE_NO_ERROR(error);
        CU_ASSERT_EQUAL(thr_live_crowd_pose(live, 0, &root, joints), frame != 40);
        if (frame == 40)
            continue;
        CHECK_AT_MOST(glms_vec3_distance(root.translation, thr_from_scene(sample.x, sample.y, 0)),
                      0.02);
        thr_skeleton_to_global(skeleton, joints, joints);
        CHECK_AT_MOST(fabsf(joints[skeleton->humanoid.legs[0].foot].translation.x), 0.25);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(feet_hold_without_a_future),
    TEST_CASE(an_actor_comes_back_as_someone_new),
    {NULL},
};
