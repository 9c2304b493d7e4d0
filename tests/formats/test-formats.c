/* Files that a release stored must open, whole, in every later version. Never change or remake the
 * files beside this one; a new format gets new files and new cases. */
#include "sim/tracks/files.h"
#include "tests/support/harness.h"

static ThrScene *scene_of_format_1(ThrReport *report)
{
    g_autofree char *path = test_source("tests/formats/format-1.throng");
    g_autoptr(GError) error = NULL;
    ThrScene *scene = thr_scene_load(path, report, &error);
    REQUIRE_NO_ERROR(error);
    return scene;
}

static void a_scene_of_format_1_opens_with_every_key_known(void)
{
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(ThrScene) scene = scene_of_format_1(report);
    CU_ASSERT_EQUAL(thr_report_count(report), 0);
    CU_ASSERT(scene->agent_count == 12 && scene->frame_count == 73 && scene->seed == 7);
    CU_ASSERT_STRING_EQUAL(scene->buildings.items[0].name, "Café");
    CU_ASSERT_EQUAL(scene->buildings.items[0].courtyards.items[0].outline.count, 3);
    CU_ASSERT_EQUAL(scene->areas.items[0].keep, THR_KEEP_RIGHT);
    CU_ASSERT_STRING_EQUAL(scene->paths.items[0].marks.items[0].action, "squat");
    CU_ASSERT_EQUAL(scene->groups.items[0].to.count, 3);
    CHECK_NEAR(scene->groups.items[0].interests.items[0].weight, 0.3, 1e-6);
    CHECK_NEAR(scene->events.items[0].end, 2.5, 0);
    CHECK_NEAR(scene->edits.items[0].move.y, 1, 0);
    CHECK_NEAR(scene->cameras.items[0].lens, 28, 0);
}

static void tracks_of_format_1_open_with_every_sample(void)
{
    g_autoptr(ThrScene) scene = scene_of_format_1(NULL);
    g_autoptr(ThrReport) report = thr_report_new();
    g_autofree char *path = test_source("tests/formats/format-1.tracks");
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrTracks) tracks = thr_tracks_load(path, scene, NULL, report, &error);
    REQUIRE_NO_ERROR(error);
    CU_ASSERT_EQUAL(thr_report_count(report), 0);
    CU_ASSERT_FATAL(thr_tracks_agent_count(tracks) == 12 && thr_tracks_frame_count(tracks) == 73);
    CU_ASSERT_EQUAL(thr_tracks_find(tracks, "runners", 0), 5);

    ThrTrackSample samples[12];
    guint present = 0;
    double sum[2] = {0};
    for (guint frame = 0; frame < 73; frame++) {
        CU_ASSERT_FATAL(thr_tracks_read_frame(tracks, frame, samples, NULL));
        for (guint i = 0; i < 12; i++) {
            gboolean here = samples[i].action != THR_ACTION_ABSENT;
            present += here;
            sum[0] += here ? samples[i].x : 0;
            sum[1] += here ? samples[i].y : 0;
        }
    }
    CU_ASSERT_EQUAL(present, 786);
    CHECK_NEAR(sum[0], 9200.5526, 1e-4);
    CHECK_NEAR(sum[1], 4039.2052, 1e-4);
    CU_ASSERT_FATAL(thr_tracks_read_frame(tracks, 40, samples, NULL));
    CHECK_NEAR(glm_deg(samples[5].heading), 12.05, 1e-3);
    CU_ASSERT_STRING_EQUAL(thr_tracks_action_name(tracks, samples[5].action), "squat");
}

static void tracks_of_format_2_open_with_their_layers(void)
{
    g_autoptr(ThrScene) scene = test_scene("{}");
    g_autofree char *path = test_source("tests/formats/format-2.tracks");
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrTracks) tracks = thr_tracks_load(path, scene, NULL, NULL, &error);
    REQUIRE_NO_ERROR(error);
    ThrTrackSample samples[2];
    CU_ASSERT_FATAL(thr_tracks_agent_count(tracks) == 2 &&
                    thr_tracks_read_frame(tracks, 12, samples, NULL));
    const ThrActionTable *table = thr_tracks_actions(tracks);
    ThrAction seated = thr_action_unpack(samples[0].action);
    CU_ASSERT_STRING_EQUAL(table->names->pdata[seated.state], "sit");
    CU_ASSERT_STRING_EQUAL(table->names->pdata[seated.gesture], "clap");
    CHECK_NEAR(seated.seat_height, 0.52, 1e-6);
    const ThrSubject *gaze = &g_array_index(table->gazes, ThrSubject, seated.gaze - 1);
    CU_ASSERT(gaze->kind == THR_SUBJECT_MOVER && g_str_equal(gaze->name, "ball"));

    ThrAction walker = thr_action_unpack(samples[1].action);
    CU_ASSERT_EQUAL(walker.state, THR_ACTION_MOVE);
    CU_ASSERT_STRING_EQUAL(thr_tracks_action_name(tracks, samples[1].action), "phone");
    gaze = &g_array_index(table->gazes, ThrSubject, walker.gaze - 1);
    CU_ASSERT(gaze->kind == THR_SUBJECT_POINT && gaze->point.y == 9.5f && isnan(gaze->point.z));
}

static void tracks_from_a_newer_version_say_so(void)
{
    g_autoptr(ThrScene) scene = scene_of_format_1(NULL);
    g_autofree char *path = test_write("later.tracks", "THRTRACK\x01\x01\x01\x01");
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FATAL(!thr_tracks_load(path, scene, NULL, NULL, &error));
    CHECK_CONTAINS(error->message, "newer version");
}

const TestCase test_cases[] = {
    TEST_CASE(a_scene_of_format_1_opens_with_every_key_known),
    TEST_CASE(tracks_of_format_1_open_with_every_sample),
    TEST_CASE(tracks_of_format_2_open_with_their_layers),
    TEST_CASE(tracks_from_a_newer_version_say_so),
    {NULL},
};
