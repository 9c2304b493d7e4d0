#include "app/editor/live/run.h"

#include "app/check/check.h"
#include "app/editor/live/character-cache.h"
#include "app/shot/kept-tracks.h"
#include "app/shot/shot.h"
#include "base/error.h"
#include "motion/pose/trim.h"
#include "sim/crowd/diagnostics.h"

/* Whole performances grow with agents times seconds. Beyond this, further ones are trimmed. */
#define MAX_WHOLE_BYTES (600 << 20)

#define MAX_CLUSTER_BYTES (32 << 20)
#define MIN_CLUSTER_STEP 4 /* frames between samples for the overlay */

struct ThrSimRun {
    gboolean force;
    GPtrArray *abandoned; /* tracks from a device that failed part-way; a reader may hold them */
    GPtrArray *journals;  /* the result's, and likewise any that it had before */
    ThrCast *first_cast;  /* that was shown during the simulation, likewise */
    char *device;
    char **characters;
    ThrSimRun *earlier; /* one with finished tracks; the worker drops it */
    GCancellable *cancellable;
    ThrReport *report;
    ThrShot *shot; /* only while the worker runs it */

    GMutex lock; /* guards the result, of which only the worker writes */
    ThrResult result;
};

/* Except for `pool`, only the worker thread touches this. */
static struct {
    GThreadPool *pool;
    ThrCharacterCache *cache;
    ThrDevice *device;
    char *device_choice;
} worker;

ThrSimRun *thr_sim_run_ref(ThrSimRun *run)
{
    return g_atomic_rc_box_acquire(run);
}

static void run_clear(gpointer data)
{
    ThrSimRun *run = data;
    ThrResult *result = &run->result;
    for (guint i = 0; result->performances && i < result->cast->actor_count; i++)
        thr_performance_free(result->performances[i]);
    g_free(result->performances);
    g_free((char *)result->failure);
    g_bytes_unref(result->clusters);
    g_ptr_array_unref(run->abandoned);
    g_ptr_array_unref(run->journals);
    thr_tracks_unref(result->finished);
    thr_tracks_unref(result->tracks);
    thr_cast_unref(result->cast);
    thr_cast_unref(run->first_cast);
    thr_scene_unref(result->scene);
    thr_sim_run_unref(run->earlier);
    thr_report_free(run->report);
    g_object_unref(run->cancellable);
    g_strfreev(run->characters);
    g_free(run->device);
    g_mutex_clear(&run->lock);
}

void thr_sim_run_unref(ThrSimRun *run)
{
    if (run)
        g_atomic_rc_box_release_full(run, run_clear);
}

ThrResult thr_sim_run_result(ThrSimRun *run)
{
    g_mutex_lock(&run->lock);
    ThrResult result = run->result;
    g_mutex_unlock(&run->lock);
    result.frames = result.tracks ? thr_tracks_frame_count(result.tracks) : 0;
    return result;
}

ThrReport *thr_sim_run_report(ThrSimRun *run)
{
    return run->report;
}

void thr_sim_run_stop(ThrSimRun *run)
{
    g_cancellable_cancel(run->cancellable);
}

static void publish(ThrSimRun *run, const ThrResult *result)
{
    g_mutex_lock(&run->lock);
    run->result = *result;
    g_mutex_unlock(&run->lock);
}

static void publish_tracks(ThrSimRun *run, ThrTracks *tracks)
{
    ThrResult result = run->result;
    result.phase = THR_SIM_RUN_SIMULATING;
    result.device_name = g_intern_string(thr_device_info(run->shot->device)->name);
    result.device_kind = thr_device_info(run->shot->device)->kind;
    if (result.tracks)
        g_ptr_array_add(run->abandoned, result.tracks);
    else
        result.cast = thr_cast_ref(run->shot->cast);
    result.tracks = thr_tracks_edit(tracks, result.scene, NULL);
    publish(run, &result);
}

static void publish_clusters(ThrSimRun *run, GBytes *clusters, guint step)
{
    ThrResult result = run->result;
    result.clusters = clusters;
    result.cluster_step = step;
    publish(run, &result);
}

/* Takes `journal`. */
static void publish_journal(ThrSimRun *run, ThrJournal *journal)
{
    ThrResult result = run->result;
    result.journal = journal;
    g_ptr_array_add(run->journals, journal);
    publish(run, &result);
}

/* A frame's bytes are written before the frame itself can be read. */
static void record_clusters(ThrSimRun *run, ThrSimulation *simulation, guint frame)
{
    const ThrScene *scene = run->result.scene;
    guint agents = scene->agent_count;
    if (!run->result.clusters) {
        guint step =
            MAX(MIN_CLUSTER_STEP, (guint64)agents * scene->frame_count / MAX_CLUSTER_BYTES);
        gsize size = (gsize)agents * (scene->frame_count / step + 1);
        publish_clusters(run, g_bytes_new_take(g_malloc0(size), size), step);
    }
    if (frame % run->result.cluster_step != 0)
        return;
    g_autofree guint32 *leaders = g_new(guint32, agents);
    guint8 *row = (guint8 *)g_bytes_get_data(run->result.clusters, NULL) +
                  (gsize)agents * (frame / run->result.cluster_step);
    if (!thr_simulation_read_clusters(simulation, leaders, NULL))
        return;
    for (guint i = 0; i < agents; i++)
        row[i] = leaders[i] == G_MAXUINT32 ? 0 : 1 + leaders[i] % 255;
}

static void watch_frame(ThrSimulation *simulation, ThrTracks *tracks, guint frame, gpointer data)
{
    ThrSimRun *run = data;
    if (run->result.scene->simulation.clusters != THR_CLUSTERS_OFF)
        record_clusters(run, simulation, frame);
    if (frame == 0)
        publish_journal(run, thr_journal_new());
    /* A device that fails here fails the simulation's next step too, which reports it. */
    thr_journal_record(run->result.journal, simulation, frame, NULL);
    if (frame == 0)
        publish_tracks(run, tracks);
}

static gboolean open_device(const ThrSimRun *run, GError **error)
{
    if (worker.device && !thr_device_info(worker.device)->fault &&
        g_strcmp0(worker.device_choice, run->device) == 0)
        return TRUE;
    g_clear_pointer(&worker.device, thr_device_unref);
    g_free(worker.device_choice);
    worker.device_choice = g_strdup(run->device);
    worker.device = thr_device_open_checked(run->device, run->report, error);
    return worker.device != NULL;
}

/* Whether people wait for things, which only a journal can explain. */
static gboolean needs_journal(const ThrScene *scene)
{
    gboolean needs = scene->cues.count + scene->gates.count > 0;
    for (guint i = 0; i < scene->groups.count; i++) {
        const ThrGroup *group = &scene->groups.items[i];
        needs |= group->script.count > 0;
        for (guint k = 0; k < group->agents.count; k++)
            needs |= group->agents.items[k].script.count > 0;
    }
    return needs;
}

static ThrTracks *find_tracks(ThrSimRun *run)
{
    thr_shot_take_own_speeds(run->shot);
    const ThrScene *scene = run->shot->scene;
    if (run->force)
        return NULL;
    if (run->earlier && g_strcmp0(run->earlier->device, run->device) == 0) {
        const ThrResult *earlier = &run->earlier->result;
        g_autofree char *fingerprint = thr_scene_fingerprint(scene);
        if (g_strcmp0(thr_tracks_fingerprint(earlier->finished), fingerprint) == 0) {
            if (earlier->clusters)
                publish_clusters(run, g_bytes_ref(earlier->clusters), earlier->cluster_step);
            if (earlier->journal)
                publish_journal(run, thr_journal_ref(earlier->journal));
            return thr_tracks_ref(earlier->finished);
        }
    }
    return needs_journal(scene) ? NULL
                                : thr_kept_tracks_find(scene, thr_device_info(worker.device));
}

static gboolean make_tracks(ThrSimRun *run, const ThrProgress *progress, GError **error)
{
    ThrShot *shot = run->shot;
    g_autoptr(ThrTracks) found = find_tracks(run);
    if (found)
        thr_shot_set_tracks(shot, found);
    if (!thr_shot_prepare(shot, progress, error))
        return FALSE;
    if (found)
        publish_tracks(run, found);
    ThrResult result = run->result;
    result.phase = THR_SIM_RUN_MATCHING;
    result.simulated = !found;
    run->first_cast = result.cast;
    result.cast = thr_cast_ref(shot->cast);
    /* Applying an empty scene removes all edits. */
    result.finished = thr_tracks_edit(shot->tracks, &(ThrScene){0}, NULL);
    result.performances = g_new0(ThrPerformance *, shot->cast->actor_count);
    publish(run, &result);
    return TRUE;
}

static gboolean perform(ThrSimRun *run, const ThrProgress *progress, GError **error)
{
    const ThrShot *shot = run->shot;
    ThrResult result = run->result;
    guint count = shot->cast->actor_count;
    guint whole = count;
    gsize bytes = 0;
    while (result.performed < count) {
        guint now = MIN(THR_TRACKS_BLOCK, count - result.performed);
        if (!thr_progress_update(progress, NULL, 0, error) ||
            !thr_matcher_run(shot->matcher, shot->tracks, result.performed, now,
                             result.performances + result.performed, error))
            return FALSE;
        for (guint end = result.performed + now; result.performed < end; result.performed++) {
            ThrPerformance *performance = result.performances[result.performed];
            bytes += performance ? thr_performance_trim_bytes(performance) : 0;
            if (performance && bytes > MAX_WHOLE_BYTES) {
                thr_performance_trim(performance);
                whole = MIN(whole, result.performed);
            }
        }
        publish(run, &result);
    }
    if (whole < count) {
        thr_report_add(run->report, THR_NOTE, NULL,
                       _("to save memory the viewport shows agents from %u on without blends, foot "
                         "IK or gaze; an export has those"),
                       whole);
    }
    return TRUE;
}

static gboolean simulate_and_match(ThrSimRun *run, GError **error)
{
    ThrScene *scene = run->result.scene;
    ThrProgress progress = {.cancellable = run->cancellable};
    if (!thr_progress_update(&progress, NULL, 0, error))
        return FALSE;
    ThrCharacterLoader characters =
        thr_character_cache_open(worker.cache, (const char *const *)run->characters);
    if (scene->agent_count > 0) {
        if (!open_device(run, error))
            return FALSE;
        thr_shot_set_resources(run->shot, (ThrShotResources){.device = worker.device,
                                                             .characters = characters,
                                                             .watch = watch_frame,
                                                             .watch_data = run});
        if (!make_tracks(run, &progress, error) || !perform(run, &progress, error))
            return FALSE;
    }
    /* Report the problems of reused tracks and of uncast characters too. */
    if (!run->result.simulated && !thr_simulation_check(run->shot->scene, run->report, error))
        return FALSE;
    for (int i = 0; i < (int)scene->characters.count; i++) {
        G_GNUC_UNUSED g_autoptr(ThrCharacter) character =
            thr_character_loader_load(characters, scene, i, run->report, NULL);
    }
    return TRUE;
}

static gboolean is_reported(ThrReport *report, const GError *error)
{
    for (guint i = 0; i < thr_report_count(report); i++) {
        const ThrReportEntry *entry = thr_report_get(report, i);
        if (entry->severity == THR_FAILURE && strstr(error->message, entry->message))
            return TRUE;
    }
    return FALSE;
}

static void execute_run(gpointer data, G_GNUC_UNUSED gpointer unused)
{
    ThrSimRun *run = data;
    g_autoptr(GError) error = NULL;
    run->shot = thr_shot_new(run->result.scene, run->device, run->report);
    gboolean done = simulate_and_match(run, &error);
    gboolean fell_back = run->shot->device != worker.device;
    g_clear_pointer(&run->shot, thr_shot_free);
    g_clear_pointer(&run->earlier, thr_sim_run_unref);

    ThrResult result = run->result;
    result.phase = done ? THR_SIM_RUN_DONE : THR_SIM_RUN_STOPPED;
    if (!done && !g_error_matches(error, THR_ERROR, THR_ERROR_CANCELLED)) {
        result.phase = THR_SIM_RUN_FAILED;
        result.failure = g_strdup(error->message);
        if (!is_reported(run->report, error))
            thr_report_add(run->report, THR_FAILURE, NULL, "%s", error->message);
    }
    publish(run, &result);
    /* A cache that cannot be written costs only time. */
    if (done && result.simulated && !fell_back)
        thr_kept_tracks_add(result.finished, thr_device_info(worker.device), NULL);
    thr_sim_run_unref(run);
}

ThrSimRun *thr_sim_run_start(const ThrSimRunRequest *request, ThrSimRun *earlier)
{
    ThrSimRun *run = g_atomic_rc_box_new0(ThrSimRun);
    run->force = request->force;
    run->abandoned = g_ptr_array_new_with_free_func((GDestroyNotify)thr_tracks_unref);
    run->journals = g_ptr_array_new_with_free_func((GDestroyNotify)thr_journal_unref);
    run->device = g_strdup(request->device);
    run->characters = g_strdupv((char **)request->characters);
    run->earlier =
        earlier && thr_sim_run_result(earlier).finished ? thr_sim_run_ref(earlier) : NULL;
    run->cancellable = g_cancellable_new();
    run->report = thr_report_new();
    run->result.scene = thr_scene_ref(request->scene);
    g_mutex_init(&run->lock);
    if (!worker.pool) {
        worker.cache = thr_character_cache_new();
        worker.pool = g_thread_pool_new(execute_run, NULL, 1, TRUE, NULL);
    }
    g_thread_pool_push(worker.pool, thr_sim_run_ref(run), NULL);
    return run;
}

void thr_sim_runs_finish(void)
{
    if (!worker.pool)
        return;
    g_thread_pool_free(g_steal_pointer(&worker.pool), FALSE, TRUE);
    g_clear_pointer(&worker.cache, thr_character_cache_free);
    g_clear_pointer(&worker.device, thr_device_unref);
    g_clear_pointer(&worker.device_choice, g_free);
}
