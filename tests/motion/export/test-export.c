#include "base/error.h"
#include "base/json.h"
#include "base/text.h"
#include "motion/export/export.h"
#include "tests/support/devices.h"

enum {
    AGENTS = THR_TRACKS_BLOCK + 6,
    FRAMES = 49,
    NEVER_THERE = 3,
    LEAVES_EARLY = 5, /* after frame 12 */
};

static ThrTracks *walk_in_rows(const ThrScene *scene)
{
    ThrTracks *tracks = thr_tracks_new(scene, NULL);
    for (guint frame = 0; frame < FRAMES; frame++) {
        ThrTrackSample samples[AGENTS];
        for (guint i = 0; i < AGENTS; i++) {
            gboolean absent = i == NEVER_THERE || (i == LEAVES_EARLY && frame > 12);
            samples[i] = (ThrTrackSample){.x = 0.05f * frame, .y = i};
            samples[i].action = absent ? THR_ACTION_ABSENT : THR_ACTION_MOVE;
        }
        thr_tracks_append(tracks, samples);
    }
    thr_tracks_finish(tracks);
    return tracks;
}

/* All the agents over all the frames. The cases share its parts, which take time to make. */
static ThrExportJob whole_job(void)
{
    static ThrExportJob job;
    static guint agents[AGENTS];
    if (job.matcher)
        return job;
    g_autoptr(GError) error = NULL;
    job.scene = test_scene("{'throng': 1, 'duration': 2, 'areas': [{'name': 'yard', 'outline': "
                           "[[0, 0], [20, 0], [20, 80], [0, 80]]}], 'groups': [{'name': 'rank', "
                           "'count': %d, 'from': 'yard'}]}",
                           AGENTS);
    job.tracks = walk_in_rows(job.scene);
    job.cast = thr_cast_new(job.scene, job.tracks, NULL, &error);
    REQUIRE_NO_ERROR(error);
    job.matcher = thr_matcher_new(job.scene, job.cast, test_device(), &error);
    REQUIRE_NO_ERROR(error);
    for (guint i = 0; i < AGENTS; i++)
        agents[i] = i;
    job.skeletons = (ThrAgentList){agents, AGENTS};
    job.options.key_error = THR_DEFAULT_KEY_ERROR;
    job.last_frame = FRAMES - 1;
    return job;
}

static GBytes *export_bytes(const ThrExportJob *job, const char *name, ThrExportSummary *summary)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = test_scratch(name);
    thr_export(job, path, NULL, summary, &error);
    REQUIRE_NO_ERROR(error);
    return thr_file_read(path, G_MAXINT, NULL);
}

/* The names of the skins, with a space after each. */
static char *exported_agents(const ThrExportJob *job)
{
    g_autoptr(GBytes) text = export_bytes(job, "crowd.gltf", NULL);
    g_autoptr(cJSON) document =
        cJSON_ParseWithLength(g_bytes_get_data(text, NULL), g_bytes_get_size(text));
    GString *names = g_string_new(NULL);
    const cJSON *skins = cJSON_GetObjectItem(document, "skins");
    const cJSON *skin;
    cJSON_ArrayForEach (skin, skins)
        g_string_append_printf(names, "%s ", cJSON_GetObjectItem(skin, "name")->valuestring);
    return g_string_free(names, FALSE);
}

static void bytes_repeat_and_the_summary_counts_them(void)
{
    ThrExportJob job = whole_job();
    const char *const names[] = {"crowd.glb", "crowd.fbx"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        ThrExportSummary summary;
        g_autoptr(GBytes) first = export_bytes(&job, names[i], &summary);
        g_autoptr(GBytes) second = export_bytes(&job, names[i], NULL);
        CU_ASSERT(g_bytes_equal(first, second));
        CHECK_NEAR(summary.agents, AGENTS - 1, 0);
        CHECK_NEAR(summary.bytes, g_bytes_get_size(first), 0);
    }
}

static void only_chosen_agents_who_are_there_are_written(void)
{
    ThrExportJob job = whole_job();
    const guint chosen[] = {2, NEVER_THERE, LEAVES_EARLY, 63, 64, 69};
    job.skeletons = (ThrAgentList){chosen, G_N_ELEMENTS(chosen)};
    job.first_frame = 12;
    g_autofree char *in_time = exported_agents(&job);
    CU_ASSERT_STRING_EQUAL(in_time, "rank_2 rank_5 rank_63 rank_64 rank_69 ");
    job.first_frame = 13;
    g_autofree char *too_late = exported_agents(&job);
    CU_ASSERT_STRING_EQUAL(too_late, "rank_2 rank_63 rank_64 rank_69 ");
}

static void cancel_when_under_way(G_GNUC_UNUSED const char *task, double fraction, gpointer data)
{
    if (fraction > 0)
        g_cancellable_cancel(data);
}

static void cancelling_leaves_no_file(void)
{
    ThrExportJob job = whole_job();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    ThrProgress progress = {cancel_when_under_way, cancellable, cancellable};
    g_autofree char *path = test_scratch("cancelled.glb");
    g_autoptr(GError) error = NULL;
    CU_ASSERT(!thr_export(&job, path, &progress, NULL, &error));
    CU_ASSERT(g_error_matches(error, THR_ERROR, THR_ERROR_CANCELLED));
    CU_ASSERT(!g_file_test(path, G_FILE_TEST_EXISTS));
}

const TestCase test_cases[] = {
    TEST_CASE(bytes_repeat_and_the_summary_counts_them),
    TEST_CASE(only_chosen_agents_who_are_there_are_written),
    TEST_CASE(cancelling_leaves_no_file),
    {NULL},
};
