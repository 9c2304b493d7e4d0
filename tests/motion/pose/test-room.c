#include "motion/match/neighbours.h"
#include "motion/match/performance.h"
#include "motion/rig/anatomy.h"
#include "tests/motion/pose/footwork.h"
#include "tests/motion/pose/stage.h"

#define FPS 24
#define SECONDS 8

/* It goes along x at a steady speed, and faces that way. One on a seat faces -y. */
typedef struct {
    float x, y, z, speed;
    float seat_height;
} Walker;

static ThrScene *scene_for(guint count, const char *walls)
{
    return test_scene(
        "{'throng': 1, 'fps': %d, 'walls': [%s], 'characters': [{'name': 'c', 'height_spread': 0}],"
        " 'ground': {'outline': [[-50, -50], [50, -50], [50, 50], [-50, 50]]},"
        " 'areas': [{'name': 'a', 'outline': [[0, 9], [40, 9], [40, 40], [0, 40]]}],"
        " 'groups': [{'name': 'g', 'count': %u, 'from': 'a', 'character': 'c'}]}",
        FPS, walls, count);
}

static ThrTracks *walk(const ThrScene *scene, const Walker *walkers)
{
    ThrTracks *tracks = thr_tracks_new(scene, (const char *const[]){"sit", NULL});
    guint count = thr_tracks_agent_count(tracks);
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, count);
    for (int frame = 0; frame < SECONDS * FPS; frame++) {
        for (guint i = 0; i < count; i++)
            samples[i] = (ThrTrackSample){.x = walkers[i].x + walkers[i].speed * frame / FPS,
                                          .y = walkers[i].y,
                                          .z = walkers[i].z,
                                          .heading = walkers[i].speed < 0 ? G_PI : 0,
                                          .action = THR_ACTION_MOVE};
        for (guint i = 0; i < count; i++) {
            if (walkers[i].seat_height == 0)
                continue;
            samples[i].heading = -G_PI_2;
            samples[i].action = thr_action_pack(
                (ThrAction){.state = THR_ACTION_NAMED, .seat_height = walkers[i].seat_height});
        }
        thr_tracks_append(tracks, samples);
    }
    thr_tracks_finish(tracks);
    return tracks;
}

static TestPerformers *perform(const Walker *walkers, guint count, const char *walls)
{
    g_autoptr(ThrScene) scene = scene_for(count, walls);
    g_autoptr(GError) error = NULL;
    ThrTracks *tracks = walk(scene, walkers);
    ThrCast *cast = thr_cast_new(scene, tracks, NULL, &error);
    REQUIRE_NO_ERROR(error);
    TestPerformers *performers = test_performers_new(scene, tracks, cast, test_device(), &error);
    REQUIRE_NO_ERROR(error);
    TestFootwork work = test_footwork(performers, FPS);
    CHECK_AT_MOST(work.slide, 2);
    CHECK_AT_MOST(work.pop, 70);
    return performers;
}

/* The furthest that a joint of the first agent's left arm is towards +y, between two times. */
static float arm_reach(const TestPerformers *performers, double from, double to)
{
    const ThrArm *arm = &thr_cast_model(performers->cast, 0)->skeleton.humanoid.arms[THR_LEFT];
    float reach = 0;
    for (long frame = lround(from * FPS); frame <= lround(to * FPS); frame++) {
        g_autofree ThrTransform *placed = test_performers_place(performers, 0, (double)frame / FPS);
        const int joints[] = {arm->upper, arm->lower, arm->hand};
        for (gsize i = 0; i < G_N_ELEMENTS(joints); i++)
            reach = fmaxf(reach, -placed[joints[i]].translation.z);
    }
    return reach;
}

static float shoulder_turn(const TestPerformers *performers, double time)
{
    const ThrArm *arms = thr_cast_model(performers->cast, 0)->skeleton.humanoid.arms;
    g_autofree ThrTransform *placed = test_performers_place(performers, 0, time);
    vec3s across = thr_span(placed, arms[THR_LEFT].upper, arms[THR_RIGHT].upper);
    return glm_deg(fabsf(atan2f(across.x, across.z)));
}

static void shoulders_turn_to_slip_past(void)
{
    g_autoptr(TestPerformers) near = perform((Walker[]){{-4, 0, 0, 1}, {4, 0.36f, 0, -1}}, 2, "");
    CHECK_AT_LEAST(shoulder_turn(near, 4), 20);
    CHECK_AT_MOST(arm_reach(near, 3.9, 4.1), 0.18);
    CHECK_AT_MOST(shoulder_turn(near, 1.5), 10);
    CHECK_AT_LEAST(arm_reach(near, 0.5, 2), 0.2);
}

static void nobody_far_off_or_upstairs_counts(void)
{
    g_autoptr(TestPerformers) apart =
        perform((Walker[]){{-4, 0, 0, 1}, {4, 1.3f, 0, -1}, {4, 0.1f, 3, -1}}, 3, "");
    for (guint i = 0; i < apart->count; i++)
        CU_ASSERT_PTR_NULL(apart->performances[i]->room);
}

static void arms_keep_out_of_a_wall_and_pass_over_a_kerb(void)
{
    const Walker walker = {-4, 0, 0, 1};
    g_autoptr(TestPerformers) walled = perform(&walker, 1, "{'points': [[-9, 0.32], [9, 0.32]]}");
    CHECK_AT_MOST(arm_reach(walled, 0, 7), 0.2);
    g_autoptr(TestPerformers) kerbed =
        perform(&walker, 1, "{'points': [[-9, 0.32], [9, 0.32]], 'height': 0.3}");
    CHECK_AT_LEAST(arm_reach(kerbed, 0, 7), 0.21);
}

/* The least distance along the file from the second agent's toes to the first one's ankles. */
static float foot_gap(const TestPerformers *performers)
{
    const ThrLeg *legs = thr_cast_model(performers->cast, 0)->skeleton.humanoid.legs;
    float gap = INFINITY;
    for (int frame = 0; frame < SECONDS * FPS; frame++) {
        g_autofree ThrTransform *ahead = test_performers_place(performers, 0, (double)frame / FPS);
        g_autofree ThrTransform *behind = test_performers_place(performers, 1, (double)frame / FPS);
        for (int side = 0; side < 2; side++)
            gap = fminf(gap, ahead[legs[side].foot].translation.x -
                                 behind[legs[side].toe].translation.x);
    }
    return gap;
}

static void steps_shorten_in_a_close_file(void)
{
    g_autoptr(TestPerformers) close =
        perform((Walker[]){{0.55f, 0, 0, 0.6f}, {0, 0, 0, 0.6f}, {-0.55f, 0, 0, 0.6f}}, 3, "");
    g_autoptr(TestPerformers) loose =
        perform((Walker[]){{3.55f, 0, 0, 0.6f}, {0, 0, 0, 0.6f}, {-3, 0, 0, 0.6f}}, 3, "");
    CHECK_AT_LEAST(close->performances[1]->print_count[0],
                   1.15 * loose->performances[1]->print_count[0]);
    CHECK_AT_LEAST(foot_gap(close), 0.06);
}

static float knee_reach(const TestPerformers *performers, double time)
{
    const ThrLeg *legs = thr_cast_model(performers->cast, 0)->skeleton.humanoid.legs;
    g_autofree ThrTransform *placed = test_performers_place(performers, 0, time);
    return fmaxf(placed[legs[THR_LEFT].shin].translation.z,
                 placed[legs[THR_RIGHT].shin].translation.z);
}

static void the_seated_draw_their_knees_in_for_a_passer(void)
{
    g_autoptr(TestPerformers) row =
        perform((Walker[]){{.seat_height = 0.45f}, {-2, -0.5f, 0, 0.5f}}, 2, "");
    CHECK_AT_LEAST(knee_reach(row, 0.5) - knee_reach(row, 4), 0.05);
    CHECK_NEAR(knee_reach(row, 7.5), knee_reach(row, 0.5), 0.02);
}

static void rooms_are_the_same_however_the_crowd_is_split(void)
{
    enum {
        COUNT = 3 * THR_TRACKS_BLOCK + 8
    };
    Walker walkers[COUNT];
    for (int i = 0; i < COUNT; i++)
        walkers[i] = (Walker){i * 37 % COUNT * 0.1f - 10, i % 7 * 0.45f, 0, i % 2 ? 1 : -0.7f};
    g_autoptr(ThrScene) scene = scene_for(COUNT, "{'points': [[-9, -0.4], [9, -0.4]]}");
    walkers[COUNT - 1] = walkers[0];
    g_autoptr(ThrTracks) tracks = walk(scene, walkers);
    g_autoptr(ThrCast) cast = thr_cast_new(scene, tracks, NULL, NULL);
    ThrNeighbours *whole = thr_neighbours_new(scene, NULL, cast);
    ThrNeighbours *split = thr_neighbours_new(scene, NULL, cast);
    thr_neighbours_set_max_keys(split, 1);
    CU_ASSERT_TRUE(thr_neighbours_find(whole, tracks, 0, COUNT, NULL));
    guint unlike = 0;
    guint crowded = 0;
    for (guint agent = COUNT; agent-- > 0;) {
        CU_ASSERT_TRUE_FATAL(thr_neighbours_find(split, tracks, agent, 1, NULL));
        ThrRoomTrack a = thr_neighbours_room(whole, agent);
        ThrRoomTrack b = thr_neighbours_room(split, agent);
        unlike += a.count != b.count || memcmp(a.cells, b.cells, a.count * sizeof *a.cells) != 0;
        g_autofree ThrRoom *room = thr_room_new(a, 0, 0.2f);
        crowded += room != NULL;
    }
    CHECK_AT_MOST(unlike, 0);
    CHECK_AT_LEAST(crowded, COUNT);
    thr_neighbours_free(whole);
    thr_neighbours_free(split);
}

const TestCase test_cases[] = {
    TEST_CASE(shoulders_turn_to_slip_past),
    TEST_CASE(nobody_far_off_or_upstairs_counts),
    TEST_CASE(arms_keep_out_of_a_wall_and_pass_over_a_kerb),
    TEST_CASE(steps_shorten_in_a_close_file),
    TEST_CASE(the_seated_draw_their_knees_in_for_a_passer),
    TEST_CASE(rooms_are_the_same_however_the_crowd_is_split),
    {NULL},
};
