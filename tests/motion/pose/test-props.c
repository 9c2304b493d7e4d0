#include "motion/props/grips.h"
#include "motion/rig/rotation.h"
#include "tests/motion/pose/performers.h"
#include "tests/support/devices.h"
#include "tests/support/harness.h"

#define FPS 24
#define SECONDS 4
#define SETTLED 36 /* the frame by which a gesture has faded in */

/* Two mannequins with those props, who go along at a speed and play a gesture, which may be NULL.
 */
static TestPerformers *perform(const char *props, float speed, float slope, const char *gesture)
{
    g_autoptr(ThrScene) scene =
        test_scene("{'fps': %d, 'groups': [{'name': 'g', 'props': [%s], 'script': [{'play': '%s'}],"
                   " 'agents': [{'at': [0, 0]}, {'at': [0, 20]}]}]}",
                   FPS, props, gesture ? gesture : "listen");
    ThrTracks *tracks = thr_tracks_new(scene, (const char *const[]){gesture, NULL});
    guint32 action = thr_action_pack(
        (ThrAction){.state = THR_ACTION_MOVE, .gesture = gesture ? THR_ACTION_NAMED : 0});
    for (int frame = 0; frame <= SECONDS * FPS; frame++) {
        float x = speed * (float)frame / FPS;
        thr_tracks_append(tracks,
                          (ThrTrackSample[]){{.x = x, .z = slope * x, .action = action},
                                             {.x = x, .y = 20, .z = slope * x, .action = action}});
    }
    thr_tracks_finish(tracks);
    g_autoptr(GError) error = NULL;
    ThrCast *cast = thr_cast_new(scene, tracks, NULL, &error);
    REQUIRE_NO_ERROR(error);
    TestPerformers *performers = test_performers_new(scene, tracks, cast, test_device(), &error);
    REQUIRE_NO_ERROR(error);
    return performers;
}

/* The first agent at a frame, with its first attachment. */
typedef struct {
    const ThrHumanoid *body;
    ThrTransform *joints;
    ThrTransform prop; /* its joint */
    vec3s box[2], lowest;
} Seen;

static void clear_seen(Seen *seen)
{
    g_free(seen->joints);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Seen, clear_seen)

static Seen see(const TestPerformers *performers, int frame)
{
    const ThrActor *actor = performers->cast->actors;
    const ThrModel *model = thr_cast_model(performers->cast, 0);
    CU_ASSERT_PTR_NOT_NULL_FATAL(actor->outfit);
    const ThrMesh *mesh = &model->meshes[thr_actor_mesh(actor, 1)];
    g_autofree ThrTransform *rest = g_new(ThrTransform, model->skeleton.joint_count);
    thr_skeleton_global_rest(&model->skeleton, rest);
    Seen seen = {.body = &model->skeleton.humanoid,
                 .joints = test_performers_place(performers, 0, (double)frame / FPS),
                 .lowest.y = INFINITY};
    seen.prop = seen.joints[mesh->vertices->joints[0]];
    ThrTransform from_rest = thr_transform_invert(rest[mesh->vertices->joints[0]]);
    glms_aabb_invalidate(seen.box);
    for (guint i = 0; i < mesh->vertex_count; i++) {
        vec3s local = glms_vec3_scale(thr_transform_point(from_rest, mesh->vertices[i].position),
                                      actor->size);
        vec3s at = thr_transform_point(seen.prop, local);
        seen.box[0] = glms_vec3_minv(seen.box[0], at);
        seen.box[1] = glms_vec3_maxv(seen.box[1], at);
        seen.lowest = at.y < seen.lowest.y ? at : seen.lowest;
    }
    return seen;
}

static vec3s wrist(const Seen *seen, int side)
{
    return seen->joints[seen->body->arms[side].hand].translation;
}

static float from_hand(const Seen *seen, int side)
{
    return glms_vec3_distance(seen->prop.translation, wrist(seen, side));
}

static void props_leave_the_legs_alone(void)
{
    g_autoptr(TestPerformers) bare = perform("", 1.3f, 0, NULL);
    g_autoptr(TestPerformers) laden =
        perform("'trolley case', 'umbrella', 'backpack'", 1.3f, 0, NULL);
    for (int frame = 0; frame < SECONDS * FPS; frame += 3) {
        g_autofree ThrTransform *free = test_performers_place(bare, 0, (double)frame / FPS);
        g_auto(Seen) seen = see(laden, frame);
        for (int side = 0; side < 2; side++) {
            int toe = seen.body->legs[side].toe;
            CHECK_AT_MOST(glms_vec3_distance(free[toe].translation, seen.joints[toe].translation),
                          1e-5);
        }
    }
}

static void a_cup_stays_upright_in_a_closed_hand(void)
{
    g_autoptr(TestPerformers) performers =
        perform("{'prop': 'cup', 'joint': 'left_hand'}", 1.4f, 0, "cheer");
    for (int frame = 0; frame < SECONDS * FPS; frame++) {
        g_auto(Seen) seen = see(performers, frame);
        CHECK_AT_LEAST(thr_rotate(seen.prop.rotation, THR_Y_AXIS).y, 0.999);
        CHECK_AT_MOST(from_hand(&seen, THR_LEFT), 0.14);
    }
    const ThrCharacter *character = performers->cast->characters[0];
    g_autofree ThrTransform *joints = g_new(ThrTransform, character->model->skeleton.joint_count);
    thr_pose(performers->performances[0], 2, &(ThrTransform){0}, joints);
    ThrCurl curl = thr_fingers_read(&character->grips->hands[THR_LEFT].fingers,
                                    &character->model->skeleton, joints);
    CHECK_NEAR(curl.others, thr_hold_style(THR_HOLD_CARRY)->curl, 0.02);
}

static void an_umbrella_is_over_the_head(void)
{
    g_autoptr(TestPerformers) performers = perform("'umbrella'", 1.3f, 0, NULL);
    for (int frame = 0; frame < SECONDS * FPS; frame += 2) {
        g_auto(Seen) seen = see(performers, frame);
        vec3s head = seen.joints[seen.body->head].translation;
        vec3s middle = glms_aabb_center(seen.box);
        CHECK_AT_MOST(hypotf(middle.x - head.x, middle.z - head.z), 0.25);
        CHECK_BETWEEN(seen.box[1].y - head.y, 0.4, 0.8);
    }
}

static void a_trolley_rolls_behind_on_the_ground(void)
{
    static const float slopes[] = {0, 0.12f, -0.12f};
    for (guint i = 0; i < G_N_ELEMENTS(slopes); i++) {
        g_autoptr(TestPerformers) performers = perform("'trolley_case'", 1.3f, slopes[i], NULL);
        for (int frame = FPS; frame < SECONDS * FPS; frame++) {
            g_auto(Seen) seen = see(performers, frame);
            CHECK_NEAR(seen.lowest.y, slopes[i] * seen.lowest.x, 0.01);
            CHECK_AT_MOST(seen.lowest.x - seen.joints[seen.body->hips].translation.x, -0.4);
        }
    }
}

/* How far its middle strays from side to side, and how high it is at least. */
static vec2s flag_motion(const char *gesture)
{
    g_autoptr(TestPerformers) performers = perform("'flag'", 0, 0, gesture);
    vec3s reach[2];
    glms_aabb_invalidate(reach);
    for (int frame = SETTLED; frame < SECONDS * FPS - 12; frame++) {
        g_auto(Seen) seen = see(performers, frame);
        reach[0] = glms_vec3_minv(reach[0], glms_aabb_center(seen.box));
        reach[1] = glms_vec3_maxv(reach[1], glms_aabb_center(seen.box));
    }
    return (vec2s){{reach[1].z - reach[0].z, reach[0].y}};
}

static void a_flag_is_waved_in_a_cheer(void)
{
    vec2s still = flag_motion(NULL);
    vec2s waved = flag_motion("cheer");
    CHECK_AT_MOST(still.x, 0.25);
    CHECK_AT_LEAST(waved.x, 0.45);
    CHECK_AT_LEAST(waved.y - still.y, 0.25);
}

static void a_gesture_takes_the_free_hand(void)
{
    for (int side = 0; side < 2; side++) {
        g_autofree char *bag =
            g_strdup_printf("{'prop': 'bag', 'joint': '%s_hand'}", side ? "right" : "left");
        g_autoptr(TestPerformers) performers = perform(bag, 0, 0, "point");
        float most = 0;
        for (int frame = SETTLED; frame < SECONDS * FPS; frame += 2) {
            g_auto(Seen) seen = see(performers, frame);
            CHECK_AT_MOST(wrist(&seen, side).y, seen.joints[seen.body->hips].translation.y + 0.05);
            most = fmaxf(most, wrist(&seen, !side).y - wrist(&seen, side).y);
        }
        CHECK_AT_LEAST(most, 0.3);
    }
}

static void one_who_claps_with_a_flag_claps_against_that_hand(void)
{
    g_autoptr(TestPerformers) performers = perform("'flag'", 0, 0, "clap");
    float nearest = INFINITY;
    for (int frame = SETTLED; frame < SECONDS * FPS; frame++) {
        g_auto(Seen) seen = see(performers, frame);
        nearest =
            fminf(nearest, glms_vec3_distance(wrist(&seen, THR_LEFT), wrist(&seen, THR_RIGHT)));
    }
    CHECK_AT_MOST(nearest, 0.15);
}

static void phoning_and_photographing_show_a_phone(void)
{
    static const char *const gestures[] = {"phone", "photograph"};
    for (guint i = 0; i < G_N_ELEMENTS(gestures); i++) {
        g_autoptr(TestPerformers) performers = perform("", 0, 0, gestures[i]);
        g_auto(Seen) seen = see(performers, 2 * SETTLED);
        CHECK_AT_MOST(fminf(from_hand(&seen, THR_LEFT), from_hand(&seen, THR_RIGHT)), 0.13);
    }
    g_autoptr(TestPerformers) others = perform("", 0, 0, "wave");
    CU_ASSERT_PTR_NULL(others->cast->actors->outfit);
}

const TestCase test_cases[] = {
    TEST_CASE(props_leave_the_legs_alone),
    TEST_CASE(a_cup_stays_upright_in_a_closed_hand),
    TEST_CASE(an_umbrella_is_over_the_head),
    TEST_CASE(a_trolley_rolls_behind_on_the_ground),
    TEST_CASE(a_flag_is_waved_in_a_cheer),
    TEST_CASE(a_gesture_takes_the_free_hand),
    TEST_CASE(one_who_claps_with_a_flag_claps_against_that_hand),
    TEST_CASE(phoning_and_photographing_show_a_phone),
    {NULL},
};
