#include "sim/tracks/files.h"
#include "tests/support/harness.h"

enum {
    AGENTS = 150,
    FRAMES = 200
};

static const char *const actions[] = {"crawl", "a, \"b\"", NULL};

static ThrScene *crowd_scene(void)
{
    return test_scene("{'fps': 23.976, 'paths': [{'name': 'p', 'points': [[0, 0], [1, 0]]}],"
                      " 'groups': [{'name': 'a', 'count': 100, 'path': 'p'},"
                      "            {'name': 'é', 'count': 50, 'path': 'p'}]}");
}

/* Agents walk on circles up a slope, entering and leaving at different times. Agent 7 never comes,
 * and the whole last block is absent from the first chunk. */
static ThrTrackSample truth(guint agent, guint frame)
{
    if (agent == 7 || frame < agent || frame > 100 + agent)
        return (ThrTrackSample){0};
    float angle = 0.02f * frame + agent;
    guint action = frame / 30 % 3 + THR_ACTION_MOVE;
    return (ThrTrackSample){3 * cosf(angle) - agent, 3 * sinf(angle), agent % 2 * 0.01f * frame,
                            angle, action};
}

static void fill_frame(ThrTrackSample *samples, guint frame)
{
    for (guint i = 0; i < AGENTS; i++)
        samples[i] = truth(i, frame);
}

static void check_sample(const ThrTracks *tracks, const ThrTrackSample *got, guint agent,
                         guint frame)
{
    ThrTrackSample want = truth(agent, frame);
    const char *const names[] = {"absent", "move", actions[0], actions[1]};
    CU_ASSERT_STRING_EQUAL(thr_tracks_action_name(tracks, got->action), names[want.action]);
    if (want.action == THR_ACTION_ABSENT)
        return;
    CHECK_AT_MOST(hypotf(hypotf(got->x - want.x, got->y - want.y), got->z - want.z), 2e-4);
    CHECK_AT_MOST(fabsf(thr_wrap_angle(got->heading - want.heading)), glm_rad(0.03f));
}

static void check_tracks(ThrTracks *tracks)
{
    CU_ASSERT_FATAL(thr_tracks_frame_count(tracks) == FRAMES);
    CU_ASSERT_FATAL(thr_tracks_agent_count(tracks) == AGENTS);
    CHECK_NEAR(thr_tracks_fps(tracks), 24000.0 / 1001, 1e-12);
    const ThrTrackAgent *agent = thr_tracks_agent(tracks, 120);
    CU_ASSERT(agent->id == 120 && agent->index == 20);
    CU_ASSERT_STRING_EQUAL(thr_tracks_group_name(tracks, agent->group), "é");

    ThrTrackSample samples[AGENTS];
    for (guint frame = FRAMES - 1; frame < FRAMES; frame -= 9) {
        CU_ASSERT_FATAL(thr_tracks_read_frame(tracks, frame, samples, NULL));
        for (guint i = 0; i < AGENTS; i++)
            check_sample(tracks, &samples[i], i, frame);
    }
    ThrTrack some[AGENTS - 5];
    CU_ASSERT_FATAL(thr_tracks_read_agents(tracks, 5, AGENTS - 5, some, NULL));
    for (guint i = 5; i < AGENTS; i++) {
        ThrTrack *track = &some[i - 5];
        CU_ASSERT_EQUAL(track->count, i == 7 ? 0 : MIN(101, FRAMES - i));
        for (guint at = 0; at < track->count; at++)
            check_sample(tracks, &track->samples[at], i, track->first_frame + at);
        thr_track_clear(track);
    }
}

static char *write_file(const ThrScene *scene, const char *name, guint64 *bytes)
{
    char *path = test_scratch(name);
    g_autoptr(ThrTracksWriter) writer = thr_tracks_writer_open(path, scene, actions, NULL);
    ThrTrackSample samples[AGENTS];
    for (guint frame = 0; frame < FRAMES; frame++) {
        fill_frame(samples, frame);
        CU_ASSERT_FATAL(thr_tracks_writer_append(writer, samples, NULL));
    }
    CU_ASSERT(!g_file_test(path, G_FILE_TEST_EXISTS));
    CU_ASSERT_FATAL(thr_tracks_writer_commit(writer, bytes, NULL));
    return path;
}

static void frames_can_be_read_while_more_are_added(void)
{
    g_autoptr(ThrScene) scene = crowd_scene();
    g_autoptr(ThrTracks) tracks = thr_tracks_new(scene, actions);
    ThrTrackSample samples[AGENTS];
    for (guint frame = 0; frame < FRAMES; frame++) {
        fill_frame(samples, frame);
        thr_tracks_append(tracks, samples);
        CHECK_BETWEEN(thr_tracks_frame_count(tracks), (double)frame - 63, frame + 1);
    }
    thr_tracks_finish(tracks);
    check_tracks(tracks);
}

static void both_kinds_of_file_come_back_whole(void)
{
    g_autoptr(ThrScene) scene = crowd_scene();
    const char *const names[] = {"a.CSV", "a.tracks"};
    guint64 bytes = 0;
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = write_file(scene, names[i], &bytes);
        g_autoptr(GError) error = NULL;
        g_autoptr(ThrTracks) tracks = thr_tracks_load(path, scene, NULL, NULL, &error);
        REQUIRE_NO_ERROR(error);
        check_tracks(tracks);
    }
    guint present = 0;
    for (guint i = 0; i < AGENTS * FRAMES; i++)
        present += truth(i % AGENTS, i / AGENTS).action != THR_ACTION_ABSENT;
    CHECK_AT_MOST((double)bytes / present, 4);
}

/* Whether the bytes are refused when loaded or read. If not, they must give the same tracks. */
static gboolean is_noticed(const ThrScene *scene, const char *bytes, gsize size)
{
    g_autofree char *path = test_scratch("harmed.tracks");
    remove(path);
    g_file_set_contents_full(path, bytes, size, G_FILE_SET_CONTENTS_NONE, 0600, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrTracks) tracks = thr_tracks_load(path, scene, NULL, NULL, &error);
    ThrTrack all[AGENTS];
    if (!tracks || !thr_tracks_read_agents(tracks, 0, AGENTS, all, &error)) {
        CHECK_CONTAINS(error->message, path);
        return TRUE;
    }
    for (guint i = 0; i < AGENTS; i++)
        thr_track_clear(&all[i]);
    check_tracks(tracks);
    return FALSE;
}

static void damage_is_noticed(void)
{
    g_autoptr(ThrScene) scene = crowd_scene();
    g_autofree char *path = write_file(scene, "whole.tracks", NULL);
    g_autofree char *bytes = NULL;
    gsize size = 0;
    CU_ASSERT_FATAL(g_file_get_contents(path, &bytes, &size, NULL));
    CU_ASSERT(!is_noticed(scene, bytes, size));
    for (gsize at = 0; at < size; at += at < 200 || size - at < 120 ? 1 : 97) {
        CU_ASSERT(is_noticed(scene, bytes, at));
        bytes[at] ^= 0x11;
        is_noticed(scene, bytes, size);
        bytes[at] ^= 0x11;
    }
}

const TestCase test_cases[] = {
    TEST_CASE(frames_can_be_read_while_more_are_added),
    TEST_CASE(both_kinds_of_file_come_back_whole),
    TEST_CASE(damage_is_noticed),
    {NULL},
};
