#include "motion/clips/retarget.h"
#include "motion/rig/anatomy.h"
#include "tests/motion/pose/footwork.h"
#include "tests/motion/pose/stage.h"

/* Halves the legs, and leaves the character's height as it is. */
static void shorten_legs(ThrCharacter *character)
{
    ThrSkeleton *skeleton = &character->model->skeleton;
    g_auto(ThrSkeleton) before = thr_skeleton_copy(skeleton);
    skeleton->joints[skeleton->humanoid.hips].rest.translation.y -=
        thr_skeleton_leg_length(&before) / 2;
    for (int side = 0; side < 2; side++) {
        skeleton->joints[skeleton->humanoid.legs[side].shin].rest.translation.y /= 2;
        skeleton->joints[skeleton->humanoid.legs[side].foot].rest.translation.y /= 2;
    }
    for (guint i = 0; i < character->clips->len; i++) {
        g_autoptr(ThrClip) clip = character->clips->pdata[i];
        character->clips->pdata[i] = thr_retarget(clip, &before, skeleton, 0);
    }
}

/* How many times its own length the left leg ever is. */
static float max_stretch(const TestPerformers *performers)
{
    const ThrSkeleton *skeleton = &thr_cast_model(performers->cast, 0)->skeleton;
    float length = thr_skeleton_leg_length(skeleton) * performers->cast->actors[0].size;
    float longest = 0;
    for (int frame = 24; frame < 96; frame++) {
        g_autofree ThrTransform *placed = test_performers_place(performers, 0, frame / 24.0);
        longest =
            fmaxf(longest, thr_limb_length(thr_leg_limb(skeleton->humanoid.legs), placed) / length);
    }
    return longest;
}

static void short_legs_stretch_to_keep_a_persons_pace(void)
{
    g_autoptr(TestPerformers) performers = test_stage(test_script("walk"), 3, 24, shorten_legs);
    TestFootwork work = test_footwork(performers, 24);
    CHECK_AT_LEAST(work.support, 0.97);
    CHECK_AT_MOST(work.slide, 2);
    CHECK_AT_MOST(work.pop, 70);
    CHECK_BETWEEN(max_stretch(performers), 1.02, 1.5);
}

static void legs_do_not_stretch_without_need(void)
{
    g_autoptr(TestPerformers) person = test_stage(test_script("hurry"), 1, 24, NULL);
    CHECK_NEAR(max_stretch(person), 1, 1e-3);
    g_autoptr(TestPerformers) stander = test_stage(test_script("stand"), 1, 24, shorten_legs);
    CHECK_NEAR(max_stretch(stander), 1, 0.03);
}

const TestCase test_cases[] = {
    TEST_CASE(short_legs_stretch_to_keep_a_persons_pace),
    TEST_CASE(legs_do_not_stretch_without_need),
    {NULL},
};
