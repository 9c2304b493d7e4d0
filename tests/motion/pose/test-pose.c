#include "base/random.h"
#include "motion/match/blend.h"
#include "motion/match/feet.h"
#include "tests/motion/pose/footwork.h"
#include "tests/motion/pose/stage.h"

static const char *const walks[] = {"stand", "stroll", "walk",         "hurry",  "stop-and-go",
                                    "creep", "nudged", "turn-on-spot", "corners"};

static void check_walking(const TestPerformers *performers)
{
    TestFootwork work = test_footwork(performers, 24);
    CHECK_AT_LEAST(work.support, 0.97);
    CHECK_AT_MOST(work.slide, 2);
    CHECK_AT_MOST(work.skate_share, 0.01);
    CHECK_AT_MOST(work.pop, 70);
    CHECK_AT_MOST(work.stray, 0.15);
    CHECK_AT_MOST(work.knee, 25);
    CHECK_AT_LEAST(work.lowest, 0);
    CHECK_AT_LEAST(work.ankle_gap, 0.08);
}

static void feet_hold_through_all_that_a_walker_meets(void)
{
    for (guint i = 0; i < G_N_ELEMENTS(walks); i++) {
        g_autoptr(TestPerformers) performers = test_stage(test_script(walks[i]), 12, 24, NULL);
        check_walking(performers);
    }
}

static void feet_hold_at_a_run(void)
{
    g_autoptr(TestPerformers) running = test_stage(test_script("run"), 12, 24, NULL);
    TestFootwork work = test_footwork(running, 24);
    CHECK_BETWEEN(work.support, 0.35, 0.85);
    CHECK_AT_MOST(work.slide, 5);
    CHECK_AT_MOST(work.pop, 100);
    g_autoptr(TestPerformers) changing = test_stage(test_script("speed-up"), 12, 24, NULL);
    CHECK_AT_MOST(test_footwork(changing, 24).worst_pop, 100);
}

static void the_rate_of_the_tracks_does_not_matter(void)
{
    const double rates[] = {5, 16, 29.97, 120};
    for (guint i = 0; i < G_N_ELEMENTS(rates); i++) {
        g_autoptr(TestPerformers) performers =
            test_stage(test_script("stop-and-go"), 4, rates[i], NULL);
        check_walking(performers);
    }
}

static void hide_steps_and_scale_travel(ThrCharacter *character)
{
    for (guint i = 0; i < character->clips->len; i++) {
        ThrClip *clip = character->clips->pdata[i];
        for (guint frame = 0; frame < clip->frame_count; frame++) {
            clip->frames[frame].planted[THR_LEFT] = clip->frames[frame].planted[THR_RIGHT] = FALSE;
            clip->frames[frame].travel = glms_vec2_scale(clip->frames[frame].travel, 1.4f);
        }
    }
}

static void the_measure_sees_feet_that_skate(void)
{
    g_autoptr(TestPerformers) performers =
        test_stage(test_script("walk"), 4, 24, hide_steps_and_scale_travel);
    TestFootwork work = test_footwork(performers, 24);
    CHECK_AT_LEAST(work.slide, 25);
    CHECK_AT_LEAST(work.skate_share, 0.5);
}

/* How far the part of the sole that bears is from its place on the footprint. */
static float sole_error(const TestPerformers *performers, guint agent, int side, float time)
{
    const ThrPerformance *performance = performers->performances[agent];
    const ThrFootprint *print = thr_footprint_at(performance, side, time);
    ThrBlend blend;
    thr_blend_at(performance, time, &blend);
    if (time < print->land || blend.ik_weight < 1)
        return 0;
    const ThrLimbMetrics *limb = &performance->database->limbs[side];
    g_autofree ThrTransform *placed = test_performers_place(performers, agent, time);
    ThrTransform foot = placed[limb->joints.foot];
    foot.rotation = glms_quat_mul(foot.rotation, glms_quat_conjugate(limb->flat));
    float nearest = INFINITY;
    const vec2s bearings[] = {limb->heel, limb->pivot};
    for (int i = 0; i < 2; i++) {
        vec3s point =
            glms_vec3_scale((vec3s){{0, bearings[i].x, bearings[i].y}}, performance->size);
        vec3s wanted = thr_spot_world(print->spot, (ThrSpot){point}).at;
        point.y -= limb->ankle.x * performance->size;
        nearest = MIN(nearest, glms_vec3_distance(thr_transform_point(foot, point), wanted));
    }
    return nearest;
}

static float worst_sole_error(const TestPerformers *performers)
{
    float worst = 0;
    for (guint agent = 0; agent < performers->count; agent++) {
        for (int frame = 0; frame < 60 * performers->performances[agent]->trajectory.seconds;
             frame++) {
            worst = MAX(worst, sole_error(performers, agent, THR_LEFT, frame / 60.0f));
            worst = MAX(worst, sole_error(performers, agent, THR_RIGHT, frame / 60.0f));
        }
    }
    return worst;
}

static void a_planted_sole_is_on_its_footprint(void)
{
    for (const TestScript *script = test_scripts; script->name; script++) {
        g_autoptr(TestPerformers) performers = test_stage(script, 4, 24, NULL);
        CHECK_AT_MOST(worst_sole_error(performers), 0.001);
    }
}

static versors random_rotation(guint32 key)
{
    versors rotation;
    for (int i = 0; i < 4; i++)
        rotation.raw[i] = thr_random_normal(thr_hash(key, i));
    return glms_quat_normalize(rotation);
}

static void turn_axes(const ThrSkeleton *skeleton, guint joint, ThrTransform *transform)
{
    int parent = skeleton->joints[joint].parent;
    if (parent >= 0)
        *transform = thr_transform_mul(
            thr_transform_invert((ThrTransform){random_rotation(parent)}), *transform);
    *transform = thr_transform_mul(*transform, (ThrTransform){random_rotation(joint)});
}

/* The same body and motion, with each joint's axes pointing anywhere. */
static void scramble_axes(ThrCharacter *character)
{
    ThrSkeleton *skeleton = &character->model->skeleton;
    for (guint joint = 0; joint < skeleton->joint_count; joint++)
        turn_axes(skeleton, joint, &skeleton->joints[joint].rest);
    for (guint i = 0; i < character->clips->len; i++) {
        ThrClip *clip = character->clips->pdata[i];
        for (guint k = 0; k < clip->frame_count * clip->joint_count; k++) {
            turn_axes(skeleton, k % clip->joint_count, &clip->poses[k]);
            if (thr_hash(i, k) & 1)
                glm_vec4_negate(clip->poses[k].rotation.raw);
        }
    }
}

static void the_axes_of_a_rig_do_not_matter(void)
{
    g_autoptr(TestPerformers) plain = test_stage(test_script("stop-and-go"), 1, 24, NULL);
    g_autoptr(TestPerformers) odd = test_stage(test_script("stop-and-go"), 1, 24, scramble_axes);
    float worst = 0;
    for (int frame = 0; frame < 100; frame++) {
        g_autofree ThrTransform *a = test_performers_place(plain, 0, frame / 8.0);
        g_autofree ThrTransform *b = test_performers_place(odd, 0, frame / 8.0);
        for (guint i = 0; i < thr_cast_model(plain->cast, 0)->skeleton.joint_count; i++)
            worst = MAX(worst, glms_vec3_distance(a[i].translation, b[i].translation));
    }
    CHECK_AT_MOST(worst, 0.001);
}

static void keep_one_of_each(ThrCharacter *character)
{
    gboolean has_idle = FALSE;
    gboolean has_walk = FALSE;
    for (guint i = character->clips->len; i-- > 0;) {
        const ThrClip *clip = character->clips->pdata[i];
        gboolean idle = !has_idle && g_str_equal(clip->state, "idle");
        gboolean walk = !has_walk && clip->loops && g_str_equal(clip->state, "walk_forward") &&
                        fabsf(thr_clip_speed(clip) - 1.1f) < 0.1f;
        has_idle |= idle;
        has_walk |= walk;
        if (!idle && !walk)
            g_ptr_array_remove_index(character->clips, i);
    }
}

static void one_walk_and_one_idle_are_enough(void)
{
    for (guint i = 0; i < G_N_ELEMENTS(walks); i++) {
        g_autoptr(TestPerformers) performers =
            test_stage(test_script(walks[i]), 4, 24, keep_one_of_each);
        CHECK_AT_MOST(worst_sole_error(performers), 0.001);
        CHECK_AT_MOST(test_footwork(performers, 24).pop, 70);
    }
}

static void a_pose_does_not_depend_on_those_asked_for_before(void)
{
    g_autoptr(TestPerformers) performers = test_stage(test_script("speed-up"), 1, 24, NULL);
    guint joint_count = thr_cast_model(performers->cast, 0)->skeleton.joint_count;
    g_autoptr(GPtrArray) in_order = g_ptr_array_new_with_free_func(g_free);
    for (int frame = 0; frame < 300; frame++)
        g_ptr_array_add(in_order, test_performers_place(performers, 0, frame / 24.0));
    guint different = 0;
    for (guint i = 0; i < 300; i++) {
        guint frame = thr_hash(7, i) % 300;
        g_autofree ThrTransform *alone = test_performers_place(performers, 0, frame / 24.0);
        const ThrTransform *known = in_order->pdata[frame];
        for (guint joint = 0; joint < joint_count; joint++) {
            different +=
                !glm_vec4_eqv(alone[joint].rotation.raw, (float *)known[joint].rotation.raw) ||
                !glms_vec3_eqv(alone[joint].translation, known[joint].translation);
        }
    }
    CHECK_AT_MOST(different, 0);
}

/* Never there; there for one frame; there from 1 s to 2 s, and thrown 30 m half-way. */
static ThrTracks *odd_tracks(const ThrScene *scene)
{
    ThrTracks *tracks = thr_tracks_new(scene, NULL);
    for (guint frame = 0; frame < 72; frame++) {
        ThrTrackSample samples[3] = {
            {0},
            {3, 4, 0, 1, frame == 12},
            {frame < 36 ? 0 : 30, 0, 0, 2.9f * frame, frame >= 24 && frame <= 48},
        };
        thr_tracks_append(tracks, samples);
    }
    thr_tracks_finish(tracks);
    return tracks;
}

static void odd_tracks_give_sound_poses(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrScene) scene = test_stage_scene(3, 24);
    ThrTracks *tracks = odd_tracks(scene);
    g_autoptr(TestPerformers) performers = test_performers_new(
        scene, tracks, thr_cast_new(scene, tracks, NULL, NULL), test_device(), &error);
    REQUIRE_NO_ERROR(error);
    CU_ASSERT_PTR_NULL(performers->performances[0]);

    guint joint_count = thr_cast_model(performers->cast, 0)->skeleton.joint_count;
    g_autofree ThrTransform *joints = g_new(ThrTransform, joint_count);
    ThrTransform root;
    CU_ASSERT(thr_pose(performers->performances[1], 0.5, &root, joints));
    CHECK_AT_MOST(glms_vec3_distance(root.translation, thr_from_scene(3, 4, 0)), 0.001);
    for (int frame = 0; frame < 72; frame++) {
        gboolean present = thr_pose(performers->performances[2], frame / 24.0, &root, joints);
        CU_ASSERT_EQUAL(present, frame >= 24 && frame <= 48);
        for (guint i = 0; i < joint_count; i++) {
            CHECK_NEAR(glms_quat_norm(joints[i].rotation), 1, 1e-4);
            CHECK_AT_MOST(glms_vec3_norm(joints[i].translation), 1.3);
        }
    }
}

const TestCase test_cases[] = {
    TEST_CASE(feet_hold_through_all_that_a_walker_meets),
    TEST_CASE(feet_hold_at_a_run),
    TEST_CASE(the_rate_of_the_tracks_does_not_matter),
    TEST_CASE(the_measure_sees_feet_that_skate),
    TEST_CASE(a_planted_sole_is_on_its_footprint),
    TEST_CASE(the_axes_of_a_rig_do_not_matter),
    TEST_CASE(one_walk_and_one_idle_are_enough),
    TEST_CASE(a_pose_does_not_depend_on_those_asked_for_before),
    TEST_CASE(odd_tracks_give_sound_poses),
    {NULL},
};
