/* Entering and leaving, the counts, and repeatability. */
#include "kernels/host/tuning.h"
#include "sim/crowd/diagnostics.h"
#include "tests/support/crowds.h"

static void agents_enter_on_their_frame_already_walking(void)
{
    g_autofree TestCrowd *crowd = test_crowd(
        test_scene("{'throng': 1, 'fps': 25, 'duration': 20, 'groups': [{'name': 'a', 'speed': 1.5,"
                   " 'agents': [{'at': [0,0], 'to': [0,9], 'start': 1}, {'at': [9,0], 'to': [9,9],"
                   " 'start': 1.04}, {'at': [20,0], 'to': [20,9], 'start': 12}]}]}"),
        NULL);
    const guint frames[] = {25, 26, 300};
    for (guint id = 0; id < crowd->count; id++) {
        const TestWalk *walk = &crowd->walks[id];
        CU_ASSERT_EQUAL(walk->first_frame, frames[id]);
        CHECK_NEAR(walk->first.y, 0, 0);
        CHECK_NEAR(walk->first.heading, G_PI / 2, 0.01);
        CHECK_NEAR((walk->second.y - walk->first.y) * 25, 1.5, 0.01);
    }
    guint frames_present = crowd->walks[0].frames + crowd->walks[1].frames + crowd->walks[2].frames;
    CU_ASSERT_EQUAL(crowd->stats.agent_steps, frames_present);
    CU_ASSERT_EQUAL(crowd->stats.entered, 3);
    CU_ASSERT_EQUAL(crowd->stats.arrived, 3);
    CU_ASSERT(crowd->stats.over);
}

static void many_on_one_spot_enter_in_turn(void)
{
    g_autoptr(GString) agents = g_string_new("{'at': [0,0]}");
    for (int i = 1; i < 60; i++)
        g_string_append(agents, ",{'at': [0,0]}");
    g_autofree TestCrowd *crowd =
        test_crowd(test_scene("{'throng': 1, 'duration': 90, 'groups': [{'name': 'a', 'to': [6,0],"
                              " 'agents': [%s]}]}",
                              agents->str),
                   NULL);
    test_check_manners(crowd);
    CHECK_AT_LEAST(crowd->arrived, 1);
    CU_ASSERT_EQUAL(crowd->walks[0].first_frame, 0);
    for (guint id = 1; id < crowd->count; id++)
        CU_ASSERT(crowd->walks[id].first_frame > crowd->walks[id - 1].first_frame);
}

static void one_who_waits_for_ever_holds_up_nobody_else(void)
{
    g_autofree TestCrowd *crowd =
        test_crowd(test_scene("{'throng': 1, 'duration': 1, 'groups': [{'name': 'a', 'agents':"
                              " [{'at': [0,0]}, {'at': [0.3,0]}, {'at': [0.6,0]}]}]}"),
                   NULL);
    CU_ASSERT(crowd->walks[0].frames > 0 && crowd->walks[2].frames > 0);
    CU_ASSERT_EQUAL(crowd->walks[1].frames, 0);
    CU_ASSERT_EQUAL(crowd->stats.entered, 2);
    CU_ASSERT_FALSE(crowd->stats.over);
}

static void a_scene_without_agents_is_over_at_once(void)
{
    g_autofree TestCrowd *crowd = test_crowd(test_scene("{'throng': 1}"), NULL);
    CU_ASSERT(crowd->stats.over);
}

static void bodies_of_any_size_and_speed_mix(void)
{
    g_autofree TestCrowd *crowd = test_crowd(
        test_scene("{'throng': 1, 'duration': 120, 'areas': [{'name': 'w', 'outline': [[-30,-8],"
                   " [-15,-8], [-15,8], [-30,8]]}, {'name': 'e', 'outline': [[15,-8], [30,-8],"
                   " [30,8], [15,8]]}], 'groups': ["
                   "{'name': 'giants', 'count': 3, 'radius': 2, 'from': 'w', 'to': 'e'},"
                   "{'name': 'mice', 'count': 30, 'radius': 0.04, 'from': 'e', 'to': 'w'},"
                   "{'name': 'runners', 'count': 30, 'speed': 5, 'from': 'e', 'to': 'w'},"
                   "{'name': 'people', 'count': 60, 'from': 'w', 'to': 'e'}]}"),
        NULL);
    test_check_manners(crowd);
    CHECK_AT_LEAST(crowd->arrived, 1);
}

/* Two streams and some who stand, at a door. */
static ThrScene *new_busy_scene(int extent)
{
    return test_scene(
        "{'throng': 1, 'duration': 12, 'ground': {'outline': [[-%1$d,-8], [%1$d,-8], [%1$d,8],"
        " [-%1$d,8]]}, 'walls': [{'points': [[0,-8], [0,-1]]}, {'points': [[0,8], [0,1]]}],"
        " 'areas': [{'name': 'w', 'outline': [[-9,-7], [-2,-7], [-2,7], [-9,7]]},"
        " {'name': 'e', 'outline': [[2,-7], [9,-7], [9,7], [2,7]]}], 'groups': ["
        "{'name': 'a', 'count': 90, 'from': 'w', 'to': 'e'},"
        "{'name': 'b', 'count': 60, 'rate': 9, 'from': 'e', 'to': 'w'},"
        "{'name': 'c', 'count': 9, 'from': 'e'}]}",
        extent);
}

static guint32 hash_of(ThrScene *scene, guint lane_width, guint group_size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrDevice) device = thr_device_open(NULL, NULL, &error);
    REQUIRE_NO_ERROR(error);
    thr_device_set_work_size(device, lane_width, group_size);
    thr_device_set_saving(device, lane_width == 0);
    g_autofree TestCrowd *crowd = test_crowd_run(scene, device, NULL, &error);
    REQUIRE_NO_ERROR(error);
    CHECK_AT_LEAST(crowd->stats.arrived, 1);
    return crowd->hash;
}

static void lane_width_and_group_size_change_no_byte(void)
{
    g_autoptr(ThrScene) scene = new_busy_scene(10);
    guint32 usual = hash_of(scene, 0, 0);
    CU_ASSERT_EQUAL(hash_of(scene, 1, 0), usual);
    CU_ASSERT_EQUAL(hash_of(scene, 8, 3), usual);
    CU_ASSERT_EQUAL(hash_of(scene, 16, 0), usual);
}

static void frames_do_not_depend_on_being_read(void)
{
    g_autoptr(ThrScene) scene = new_busy_scene(2500);
    g_autoptr(GError) error = NULL;
    g_autofree TestCrowd *watched = test_crowd(thr_scene_ref(scene), NULL);
    g_autoptr(ThrSimulation) simulation = thr_simulation_new(scene, test_device(), NULL, &error);
    for (guint frame = 1; frame < scene->frame_count && !error; frame++)
        thr_simulation_advance(simulation, &error);
    REQUIRE_NO_ERROR(error);
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, scene->agent_count);
    CU_ASSERT_FATAL(thr_simulation_read(simulation, samples, NULL));
    for (guint id = 0; id < scene->agent_count; id++) {
        const TestWalk *walk = &watched->walks[id];
        gboolean present = walk->first_frame + walk->frames == scene->frame_count;
        CU_ASSERT_EQUAL(samples[id].action, present ? THR_ACTION_MOVE : THR_ACTION_ABSENT);
        CU_ASSERT(!present || (samples[id].x == walk->last.x && samples[id].y == walk->last.y));
    }
}

static void reading_while_advancing_gives_the_same_frames(void)
{
    g_autoptr(ThrScene) scene = new_busy_scene(10);
    g_autoptr(ThrSimulation) plain = thr_simulation_new(scene, test_device(), NULL, NULL);
    g_autoptr(ThrSimulation) eager = thr_simulation_new(scene, test_device(), NULL, NULL);
    gsize size = scene->agent_count * sizeof(ThrTrackSample);
    g_autofree ThrTrackSample *expected = g_malloc(size);
    g_autofree ThrTrackSample *found = g_malloc(size);
    thr_simulation_start_profile(plain);
    for (int frame = 0; frame < 24; frame++) {
        CU_ASSERT(thr_simulation_read(plain, expected, NULL) &&
                  thr_simulation_advance(plain, NULL));
        CU_ASSERT(thr_simulation_read_and_advance(eager, found, NULL));
        CU_ASSERT(memcmp(found, expected, size) == 0);
    }
    CU_ASSERT(thr_simulation_phase_seconds(plain, THR_PHASE_STEER) > 0);
}

const TestCase test_cases[] = {
    TEST_CASE(reading_while_advancing_gives_the_same_frames),
    TEST_CASE(agents_enter_on_their_frame_already_walking),
    TEST_CASE(many_on_one_spot_enter_in_turn),
    TEST_CASE(one_who_waits_for_ever_holds_up_nobody_else),
    TEST_CASE(a_scene_without_agents_is_over_at_once),
    TEST_CASE(bodies_of_any_size_and_speed_mix),
    TEST_CASE(lane_width_and_group_size_change_no_byte),
    TEST_CASE(frames_do_not_depend_on_being_read),
    {NULL},
};
