#include "app/shot/kept-tracks.h"
#include "sim/tracks/files.h"
#include "tests/support/harness.h"

enum {
    AGENTS = 5,
    FRAMES = 101
};

static ThrScene *scene_with(const char *more)
{
    return test_scene("{'fps': 10, 'paths': [{'name': 'p', 'points': [[0, 0], [1, 0]]}],"
                      " 'groups': [{'name': 'a', 'count': 2, 'path': 'p'},"
                      "            {'name': 'b', 'count': 3, 'path': 'p'}] %s}",
                      more);
}

/* Agent N walks east along y = N at a metre a second, but the last one stands. */
static ThrTracks *walkers(const ThrScene *scene)
{
    ThrTracks *tracks = thr_tracks_new(scene, NULL);
    for (guint frame = 0; frame < FRAMES; frame++) {
        ThrTrackSample samples[AGENTS];
        for (guint i = 0; i < AGENTS; i++)
            samples[i] = (ThrTrackSample){i < 4 ? 0.1f * frame : 0, i, .action = THR_ACTION_MOVE};
        thr_tracks_append(tracks, samples);
    }
    thr_tracks_finish(tracks);
    return tracks;
}

static void edits_hide_move_turn_and_delay(void)
{
    g_autoptr(ThrScene) scene = scene_with(
        ", 'edits': [{'group': 'a', 'index': 1, 'hide': true},"
        " {'group': 'b', 'index': 0, 'move': [1, 0], 'turn': 90}, {'group': 'b', 'index': 0, "
        "'move': [0, 1]},"
        " {'group': 'b', 'index': 1, 'delay': 2}, {'group': 'b', 'index': 2, 'delay': -3},"
        " {'group': 'b', 'index': 3, 'hide': true}]");
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(ThrTracks) plain = walkers(scene);
    g_autoptr(ThrTracks) edited = thr_tracks_edit(plain, scene, report);
    CU_ASSERT_FATAL(thr_report_count(report) == 1);
    CU_ASSERT_STRING_EQUAL(thr_report_get(report, 0)->place, "edits[5]");

    ThrTrackSample at[AGENTS];
    CU_ASSERT_FATAL(thr_tracks_read_frame(edited, 50, at, NULL));
    CHECK_NEAR(at[0].x, 5, 1e-3);
    CU_ASSERT_EQUAL(at[1].action, THR_ACTION_ABSENT);
    CHECK_NEAR(at[2].x, 1, 1e-3);
    CHECK_NEAR(at[2].y, 2 + 1 + 5, 1e-3);
    CHECK_NEAR(at[2].heading, G_PI / 2, 1e-3);
    CHECK_NEAR(at[3].x, 3, 1e-3);

    ThrTrack tracks[AGENTS];
    CU_ASSERT_FATAL(thr_tracks_read_agents(edited, 0, AGENTS, tracks, NULL));
    CU_ASSERT_EQUAL(tracks[1].count, 0);
    CHECK_NEAR(tracks[2].samples[50].y, at[2].y, 0);
    CU_ASSERT(tracks[3].first_frame == 20 && tracks[3].count == FRAMES - 20);
    CU_ASSERT(tracks[4].first_frame == 0 && tracks[4].count == FRAMES);
    for (guint i = 0; i < AGENTS; i++)
        thr_track_clear(&tracks[i]);

    CU_ASSERT_FATAL(thr_tracks_read_frame(plain, 50, at, NULL));
    CU_ASSERT(at[1].action == THR_ACTION_MOVE && at[2].y == 2);
}

static gboolean is_stale_after(const char *path, const char *change)
{
    g_autoptr(ThrScene) scene = scene_with(change);
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(ThrTracks) tracks = thr_tracks_load(path, scene, NULL, report, NULL);
    CU_ASSERT_FATAL(tracks != NULL);
    return thr_report_count(report) > 0 && strstr(thr_report_get(report, 0)->message, "stale");
}

static void only_what_is_simulated_makes_tracks_stale(void)
{
    g_autoptr(ThrScene) scene = scene_with("");
    g_autoptr(ThrTracks) tracks = walkers(scene);
    g_autofree char *path = test_scratch("a.tracks");
    CU_ASSERT_FATAL(thr_tracks_save(tracks, path, NULL));
    CU_ASSERT(!is_stale_after(path, ", 'seed': 1, 'name': 'other', 'characters': [{'height': 2}]"));
    CU_ASSERT(!is_stale_after(path, ", 'edits': [{'group': 'a', 'index': 0, 'hide': true}]"));
    CU_ASSERT(is_stale_after(path, ", 'seed': 2"));
    CU_ASSERT(is_stale_after(path, ", 'simulation': {'contact': 'off'}"));
    CU_ASSERT(is_stale_after(path, ", 'walls': [{'points': [[0, 1], [1, 1]]}]"));
}

static void a_changed_ground_mesh_changes_the_fingerprint(void)
{
    g_autoptr(ThrScene) scene = scene_with(", 'ground': {'mesh': 'set.obj'}");
    g_free(test_write("set.obj", "v 0 0 0"));
    g_autofree char *before = thr_scene_fingerprint(scene);
    g_free(test_write("set.obj", "v 0 1 0"));
    g_autofree char *after = thr_scene_fingerprint(scene);
    CU_ASSERT_STRING_NOT_EQUAL(before, after);
}

static void kept_tracks_are_found_until_the_scene_or_the_device_changes(void)
{
    g_autofree char *cache = test_scratch("cache");
    g_setenv("XDG_CACHE_HOME", cache, TRUE);
    ThrDeviceInfo device = {.name = "one", .driver = "1"};
    ThrDeviceInfo other = {.name = "two", .driver = "1"};
    g_autoptr(ThrScene) scene = scene_with("");
    g_autoptr(ThrScene) renamed = scene_with(", 'name': 'other'");
    g_autoptr(ThrScene) reseeded = scene_with(", 'seed': 2");
    g_autoptr(ThrTracks) tracks = walkers(scene);
    CU_ASSERT(!thr_kept_tracks_find(scene, &device));
    CU_ASSERT_FATAL(thr_kept_tracks_add(tracks, &device, NULL));
    g_autoptr(ThrTracks) found = thr_kept_tracks_find(renamed, &device);
    CU_ASSERT(found && thr_tracks_frame_count(found) == FRAMES);
    CU_ASSERT(!thr_kept_tracks_find(reseeded, &device) && !thr_kept_tracks_find(scene, &other));
}

const TestCase test_cases[] = {
    TEST_CASE(edits_hide_move_turn_and_delay),
    TEST_CASE(only_what_is_simulated_makes_tracks_stale),
    TEST_CASE(a_changed_ground_mesh_changes_the_fingerprint),
    TEST_CASE(kept_tracks_are_found_until_the_scene_or_the_device_changes),
    {NULL},
};
