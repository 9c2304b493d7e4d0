#include "app/editor/live/take.h"

#include "app/editor/live/wardrobe.h"
#include "app/shot/kept-tracks.h"
#include "app/shot/shot.h"
#include "base/error.h"
#include "sim/crowd/insight.h"

/* Performances take memory in step with this. Agents past it stay markers in the viewport. */
#define MAX_PERFORMED_AGENT_SECONDS 1.2e6

#define MAX_CLUSTER_BYTES (32 << 20)

struct ThrTake {
    gboolean anew;
    GPtrArray *abandoned; /* tracks of a start on a device that then failed */
    char *device;
    char **characters;
    ThrTake *earlier; /* one with finished tracks; the worker drops it */
    GCancellable *cancellable;
    ThrReport *report;
    ThrShot *shot; /* while the worker is at it */

    GMutex lock; /* guards the result, of which only the worker writes */
    ThrResult result;
};

/* But for the pool, it is touched by its thread alone. */
static struct {
    GThreadPool *pool;
    ThrWardrobe *wardrobe;
    ThrDevice *device;
    char *device_choice;
} worker;

ThrTake *thr_take_ref(ThrTake *take)
{
    return g_atomic_rc_box_acquire(take);
}

static void take_clear(gpointer data)
{
    ThrTake *take = data;
    ThrResult *result = &take->result;
    for (guint i = 0; result->performances && i < result->cast->actor_count; i++)
        thr_performance_free(result->performances[i]);
    g_free(result->performances);
    g_free((char *)result->failure);
    g_bytes_unref(result->clusters);
    g_ptr_array_unref(take->abandoned);
    thr_tracks_unref(result->finished);
    thr_tracks_unref(result->tracks);
    thr_cast_unref(result->cast);
    thr_scene_unref(result->scene);
    thr_take_unref(take->earlier);
    thr_report_free(take->report);
    g_object_unref(take->cancellable);
    g_strfreev(take->characters);
    g_free(take->device);
    g_mutex_clear(&take->lock);
}

void thr_take_unref(ThrTake *take)
{
    if (take)
        g_atomic_rc_box_release_full(take, take_clear);
}

ThrResult thr_take_result(ThrTake *take)
{
    g_mutex_lock(&take->lock);
    ThrResult result = take->result;
    g_mutex_unlock(&take->lock);
    result.frames = result.tracks ? thr_tracks_frame_count(result.tracks) : 0;
    return result;
}

ThrReport *thr_take_report(ThrTake *take)
{
    return take->report;
}

void thr_take_stop(ThrTake *take)
{
    g_cancellable_cancel(take->cancellable);
}

static void publish(ThrTake *take, const ThrResult *result)
{
    g_mutex_lock(&take->lock);
    take->result = *result;
    g_mutex_unlock(&take->lock);
}

static void publish_tracks(ThrTake *take, ThrTracks *tracks)
{
    ThrResult result = take->result;
    result.phase = THR_TAKE_SIMULATING;
    if (result.tracks)
        g_ptr_array_add(take->abandoned, result.tracks);
    else
        result.cast = thr_cast_ref(take->shot->cast);
    result.tracks = thr_tracks_edit(tracks, result.scene, NULL);
    publish(take, &result);
}

static void publish_clusters(ThrTake *take, GBytes *clusters, guint step)
{
    ThrResult result = take->result;
    result.clusters = clusters;
    result.cluster_step = step;
    publish(take, &result);
}

/* A frame's bytes are written before the frame itself can be read. */
static void record_clusters(ThrTake *take, ThrSimulation *simulation, guint frame)
{
    const ThrScene *scene = take->result.scene;
    guint agents = scene->agent_count;
    if (!take->result.clusters) {
        guint step = MAX(4, (guint64)agents * scene->frame_count / MAX_CLUSTER_BYTES);
        gsize size = (gsize)agents * (scene->frame_count / step + 1);
        publish_clusters(take, g_bytes_new_take(g_malloc0(size), size), step);
    }
    if (frame % take->result.cluster_step != 0)
        return;
    g_autofree guint32 *leaders = g_new(guint32, agents);
    guint8 *row = (guint8 *)g_bytes_get_data(take->result.clusters, NULL) +
                  (gsize)agents * (frame / take->result.cluster_step);
    if (!thr_simulation_read_clusters(simulation, leaders, NULL))
        return;
    for (guint i = 0; i < agents; i++)
        row[i] = leaders[i] == G_MAXUINT32 ? 0 : 1 + leaders[i] % 255;
}

static void watch_frame(ThrSimulation *simulation, ThrTracks *tracks, guint frame, gpointer data)
{
    ThrTake *take = data;
    if (take->result.scene->simulation.clusters != THR_CLUSTERS_OFF)
        record_clusters(take, simulation, frame);
    if (frame == 0)
        publish_tracks(take, tracks);
}

static gboolean open_device(const ThrTake *take, GError **error)
{
    if (worker.device && g_strcmp0(worker.device_choice, take->device) == 0)
        return TRUE;
    g_clear_pointer(&worker.device, thr_device_unref);
    g_free(worker.device_choice);
    worker.device_choice = g_strdup(take->device);
    worker.device = thr_device_open(take->device, take->report, error);
    return worker.device != NULL;
}

static ThrTracks *find_tracks(ThrTake *take)
{
    const ThrScene *scene = take->result.scene;
    if (take->anew)
        return NULL;
    if (take->earlier && g_strcmp0(take->earlier->device, take->device) == 0) {
        const ThrResult *earlier = &take->earlier->result;
        g_autofree char *fingerprint = thr_scene_fingerprint(scene);
        if (g_strcmp0(thr_tracks_fingerprint(earlier->finished), fingerprint) == 0) {
            if (earlier->clusters)
                publish_clusters(take, g_bytes_ref(earlier->clusters), earlier->cluster_step);
            return thr_tracks_ref(earlier->finished);
        }
    }
    return thr_kept_tracks_find(scene, thr_device_info(worker.device));
}

static gboolean make_tracks(ThrTake *take, const ThrProgress *progress, GError **error)
{
    ThrShot *shot = take->shot;
    g_autoptr(ThrTracks) found = find_tracks(take);
    if (found)
        thr_shot_set_tracks(shot, found);
    if (!thr_shot_prepare(shot, progress, error))
        return FALSE;
    if (found)
        publish_tracks(take, found);
    ThrResult result = take->result;
    result.phase = THR_TAKE_MATCHING;
    result.simulated = !found;
    /* A scene without edits takes any off. */
    result.finished = thr_tracks_edit(shot->tracks, &(ThrScene){0}, NULL);
    result.performances = g_new0(ThrPerformance *, shot->cast->actor_count);
    publish(take, &result);
    return TRUE;
}

static gboolean perform(ThrTake *take, const ThrProgress *progress, GError **error)
{
    const ThrShot *shot = take->shot;
    ThrResult result = take->result;
    guint count =
        (guint)MIN(shot->cast->actor_count, MAX_PERFORMED_AGENT_SECONDS / shot->scene->duration);
    while (result.performed < count) {
        guint now = MIN(THR_TRACKS_BLOCK, count - result.performed);
        if (!thr_progress_update(progress, NULL, 0, error) ||
            !thr_matcher_run(shot->matcher, shot->tracks, result.performed, now,
                             result.performances + result.performed, error))
            return FALSE;
        result.performed += now;
        publish(take, &result);
    }
    if (count < shot->cast->actor_count) {
        thr_report_add(take->report, THR_NOTE, NULL,
                       _("to save memory the viewport animates only agents 0-%u, and shows the "
                         "rest as markers; an export has them all"),
                       count - 1);
    }
    return TRUE;
}

static gboolean shoot(ThrTake *take, GError **error)
{
    ThrScene *scene = take->result.scene;
    ThrProgress progress = {.cancellable = take->cancellable};
    if (!thr_progress_update(&progress, NULL, 0, error))
        return FALSE;
    ThrCharacterLoader characters =
        thr_wardrobe_open(worker.wardrobe, (const char *const *)take->characters);
    if (scene->agent_count > 0) {
        if (!open_device(take, error))
            return FALSE;
        thr_shot_borrow(take->shot, (ThrShotLoan){worker.device, characters, watch_frame, take});
        if (!make_tracks(take, &progress, error) || !perform(take, &progress, error))
            return FALSE;
    }
    /* What has not been simulated or cast may still have problems to tell of. */
    if (!take->result.simulated && !thr_simulation_check(scene, take->report, error))
        return FALSE;
    for (int i = 0; i < (int)scene->characters.count; i++) {
        G_GNUC_UNUSED g_autoptr(ThrCharacter) character =
            characters.load(scene, i, take->report, characters.data, NULL);
    }
    return TRUE;
}

static gboolean tells_of(ThrReport *report, const GError *error)
{
    for (guint i = 0; i < thr_report_count(report); i++) {
        const ThrReportEntry *entry = thr_report_get(report, i);
        if (entry->severity == THR_FAILURE && strstr(error->message, entry->message))
            return TRUE;
    }
    return FALSE;
}

static void run_take(gpointer data, G_GNUC_UNUSED gpointer unused)
{
    ThrTake *take = data;
    g_autoptr(GError) error = NULL;
    take->shot = thr_shot_new(take->result.scene, take->device, take->report);
    gboolean done = shoot(take, &error);
    gboolean fell_back = take->shot->device != worker.device;
    g_clear_pointer(&take->shot, thr_shot_free);
    g_clear_pointer(&take->earlier, thr_take_unref);

    ThrResult result = take->result;
    result.phase = done ? THR_TAKE_DONE : THR_TAKE_STOPPED;
    if (!done && !g_error_matches(error, THR_ERROR, THR_ERROR_CANCELLED)) {
        result.phase = THR_TAKE_FAILED;
        result.failure = g_strdup(error->message);
        if (!tells_of(take->report, error))
            thr_report_add(take->report, THR_FAILURE, NULL, "%s", error->message);
    }
    publish(take, &result);
    /* A cache that cannot be written costs only time. */
    if (done && result.simulated && !fell_back)
        thr_kept_tracks_add(result.finished, thr_device_info(worker.device), NULL);
    thr_take_unref(take);
}

ThrTake *thr_take_start(const ThrTakeOrder *order, ThrTake *earlier)
{
    ThrTake *take = g_atomic_rc_box_new0(ThrTake);
    take->anew = order->anew;
    take->abandoned = g_ptr_array_new_with_free_func((GDestroyNotify)thr_tracks_unref);
    take->device = g_strdup(order->device);
    take->characters = g_strdupv((char **)order->characters);
    take->earlier = earlier && thr_take_result(earlier).finished ? thr_take_ref(earlier) : NULL;
    take->cancellable = g_cancellable_new();
    take->report = thr_report_new();
    take->result.scene = thr_scene_ref(order->scene);
    g_mutex_init(&take->lock);
    if (!worker.pool) {
        worker.wardrobe = thr_wardrobe_new();
        worker.pool = g_thread_pool_new(run_take, NULL, 1, TRUE, NULL);
    }
    g_thread_pool_push(worker.pool, thr_take_ref(take), NULL);
    return take;
}

void thr_takes_finish(void)
{
    if (!worker.pool)
        return;
    g_thread_pool_free(g_steal_pointer(&worker.pool), FALSE, TRUE);
    g_clear_pointer(&worker.wardrobe, thr_wardrobe_free);
    g_clear_pointer(&worker.device, thr_device_unref);
    g_clear_pointer(&worker.device_choice, g_free);
}
