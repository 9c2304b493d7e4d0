/* Whole jobs, each of which takes a shot through the stages that the command line does. */
#include "app/library/setup.h"
#include "app/library/track-set.h"
#include "app/render/movie.h"
#include "app/render/playblast.h"
#include "app/shot/bake.h"
#include "app/shot/ranges.h"
#include "app/shot/shards.h"
#include "motion/export/formats.h"

#define TO_THE_END (-1)

typedef struct {
    ThrJobDef def;
    ThrReport *report;
    guint told; /* entries of the report that have been looked at */
    ThrProgress progress;
    ThrShot *shot;
} Job;

static void tell_warnings(Job *job)
{
    for (; job->def.warning && job->told < thr_report_count(job->report); job->told++) {
        g_autofree char *message = thr_library_warning(thr_report_get(job->report, job->told));
        if (message)
            job->def.warning(message, job->def.data);
    }
}

static void tell_progress(const char *task, double fraction, gpointer data)
{
    Job *job = data;
    tell_warnings(job);
    if (job->def.progress && !job->def.progress(task, fraction, job->def.data))
        g_cancellable_cancel(job->progress.cancellable);
}

static void end_job(Job *job)
{
    tell_warnings(job);
    thr_shot_free(job->shot);
    thr_report_free(job->report);
    g_clear_object(&job->progress.cancellable);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, end_job)

static gboolean take_tracks(ThrShot *shot, const ThrTrackSet *tracks, GError **error)
{
    thr_shot_take_own_speeds(shot);
    const ThrScene *scene = shot->scene;
    if (scene->origin[0] != tracks->origin[0] || scene->origin[1] != tracks->origin[1])
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: the tracks are of a scene that lies elsewhere; simulate this one"),
                        scene->file);
    if (thr_tracks_are_stale(tracks->tracks, scene))
        thr_report_add(shot->report, THR_WARNING, NULL,
                       _("the tracks are stale: %s has changed since it was simulated; simulate it "
                         "again"),
                       scene->file);
    thr_shot_set_tracks(shot, tracks->tracks);
    return TRUE;
}

/* `def` and `tracks` may be NULL. */
static gboolean begin_job(Job *job, const ThrSetup *setup, const ThrJobDef *def,
                          const ThrTrackSet *tracks, GError **error)
{
    if (def && !thr_library_check_def(&def->reserved, "thr_default_job_def", error))
        return FALSE;
    job->def = def ? *def : thr_default_job_def();
    job->report = thr_report_new();
    job->progress = (ThrProgress){tell_progress, job, g_cancellable_new()};
    g_autoptr(ThrScene) scene = thr_library_read_scene(setup, job->report, error);
    if (!scene)
        return FALSE;
    job->shot = thr_shot_new(scene, job->def.device, job->report);
    return !tracks || take_tracks(job->shot, tracks, error);
}

ThrJobDef thr_default_job_def(void)
{
    return (ThrJobDef){.reserved = THR_RESERVED};
}

static ThrTrackSet *tracks_of(const ThrShot *shot)
{
    ThrTrackSet *tracks = g_new(ThrTrackSet, 1);
    *tracks = (ThrTrackSet){thr_tracks_ref(shot->tracks),
                            {shot->scene->origin[0], shot->scene->origin[1]},
                            shot->simulated};
    return tracks;
}

ThrTrackSet *thr_setup_simulate(const ThrSetup *setup, const ThrJobDef *job, ThrProblem *problem)
{
    GError *error = NULL;
    g_auto(Job) run = {0};
    if (begin_job(&run, setup, job, NULL, &error) &&
        thr_shot_simulate(run.shot, &run.progress, &error))
        return tracks_of(run.shot);
    thr_library_finish(error, problem);
    return NULL;
}

ThrTrackSet *thr_setup_load_tracks(const ThrSetup *setup, const char *path, const ThrJobDef *job,
                                   ThrProblem *problem)
{
    GError *error = NULL;
    g_auto(Job) run = {0};
    if (thr_library_require(path != NULL, &error) && begin_job(&run, setup, job, NULL, &error) &&
        thr_shot_load_tracks(run.shot, path, NULL, &error))
        return tracks_of(run.shot);
    thr_library_finish(error, problem);
    return NULL;
}

/* An array of guint. As on the command line, an end past the shot is clamped. */
static GArray *choose_frames(const ThrShot *shot, int first, int last, GError **error)
{
    guint count = thr_shot_frame_count(shot);
    if (!thr_library_check_range("first_frame", first, 0, count - 1, error) ||
        (last != TO_THE_END &&
         !thr_library_check_range("last_frame", last, first, G_MAXINT, error)))
        return NULL;
    g_autoptr(GArray) ranges = g_array_new(FALSE, FALSE, sizeof(ThrRange));
    g_array_append_vals(ranges, &(ThrRange){first, last == TO_THE_END ? count - 1 : (guint)last, 1},
                        1);
    return thr_ranges_frames(ranges, count, shot->report, error);
}

ThrBakeDef thr_default_bake_def(void)
{
    return (ThrBakeDef){.last_frame = TO_THE_END,
                        .within = THR_DEFAULT_NEAR_METRES,
                        .shard_count = 1,
                        .key_error = 1000 * THR_DEFAULT_KEY_ERROR,
                        .reserved = THR_RESERVED};
}

static gboolean check_bake(const ThrBakeDef *def, const char *path, GError **error)
{
    const ThrExportFormat *format = thr_export_format(path);
    if (def->instanced && format && !format->is_usd)
        return thr_fail(error, THR_ERROR_INPUT, _("instanced: is for USD, not for %s"),
                        format->extension);
    return thr_library_check_def(&def->reserved, "thr_default_bake_def", error) &&
           thr_library_check_range("within", def->within, 0, THR_MAX_NEAR_METRES, error) &&
           thr_library_check_range("shard_count", def->shard_count, 1, THR_MAX_SHARDS, error) &&
           thr_library_check_range("shard", def->shard, 0, def->shard_count - 1, error) &&
           thr_library_check_range("start_frame", def->start_frame, 0, THR_MAX_START_FRAME,
                                   error) &&
           thr_library_check_range("key_error", def->key_error, 0, THR_MAX_KEY_ERROR_MILLIMETRES,
                                   error) &&
           (def->triangles == 0 ||
            thr_library_check_range("triangles", def->triangles, THR_MIN_TRIANGLES,
                                    THR_MAX_TRIANGLES, error));
}

static gboolean bake_shot(Job *job, const ThrBakeDef *def, const char *path, GError **error)
{
    g_autoptr(GArray) frames = choose_frames(job->shot, def->first_frame, def->last_frame, error);
    g_autoptr(GArray) agents =
        frames && def->agents ? thr_ranges_parse(def->agents, "agents", error) : NULL;
    if (!frames || (def->agents && !agents))
        return FALSE;
    ThrBake bake = thr_bake_default(job->shot);
    bake.first_frame = g_array_index(frames, guint, 0);
    bake.last_frame = g_array_index(frames, guint, frames->len - 1);
    bake.agents = agents;
    bake.groups = def->groups;
    bake.near_camera = def->near_camera;
    bake.near_metres = def->within;
    bake.shard = def->shard;
    bake.shard_count = def->shard_count;
    bake.options.start_frame = def->start_frame;
    bake.options.key_error = (float)(def->key_error / 1000.0);
    bake.options.triangles = def->triangles;
    bake.options.fbx_metres = def->fbx_metres;
    bake.options.instanced = def->instanced;
    bake.options.with_set = def->with_set;
    bake.options.split = def->split;
    ThrExportSummary summary;
    return thr_shot_export(job->shot, &bake, path, &job->progress, &summary, error);
}

bool thr_setup_bake(const ThrSetup *setup, const ThrTrackSet *tracks, const char *path,
                    const ThrBakeDef *bake, const ThrJobDef *job, ThrProblem *problem)
{
    GError *error = NULL;
    ThrBakeDef chosen = bake ? *bake : thr_default_bake_def();
    g_auto(Job) run = {0};
    if (thr_library_require(path != NULL, &error) && check_bake(&chosen, path, &error) &&
        begin_job(&run, setup, job, tracks, &error))
        bake_shot(&run, &chosen, path, &error);
    return thr_library_finish(error, problem);
}

ThrRenderDef thr_default_render_def(void)
{
    return (ThrRenderDef){.first_frame = TO_THE_END,
                          .last_frame = TO_THE_END,
                          .width = 1920,
                          .height = 1080,
                          .cut = NAN,
                          .reserved = THR_RESERVED};
}

static gboolean check_render(const ThrRenderDef *def, const char *path, GError **error)
{
    return thr_library_check_def(&def->reserved, "thr_default_render_def", error) &&
           thr_library_check_range("width", def->width, THR_SHORTEST_SIDE, THR_LONGEST_SIDE,
                                   error) &&
           thr_library_check_range("height", def->height, THR_SHORTEST_SIDE, THR_LONGEST_SIDE,
                                   error) &&
           (isnan(def->cut) ||
            thr_library_check_range("cut", def->cut, -G_MAXFLOAT, G_MAXFLOAT, error)) &&
           thr_movie_check_path(path, error);
}

static gboolean render_shot(Job *job, const ThrRenderDef *def, const char *path, GError **error)
{
    const ThrSceneCamera *camera = NULL;
    if (!thr_playblast_find_camera(job->shot->scene, def->camera, &camera, error))
        return FALSE;
    gboolean is_sequence = thr_movie_is_sequence(path);
    gboolean is_open = def->first_frame == TO_THE_END && def->last_frame == TO_THE_END;
    g_autoptr(GArray) frames = NULL;
    if (is_sequence || !is_open) {
        frames = choose_frames(job->shot, is_open ? 0 : def->first_frame, def->last_frame, error);
        if (!frames)
            return FALSE;
        if (frames->len > 1 && !is_sequence)
            return thr_fail(error, THR_ERROR_INPUT,
                            _("several frames need several files: put #### in the name, "
                              "as in shot_####.png, or end it in .mp4"));
    }
    ThrPlayblast request = {
        .path = path, .frames = frames, .width = def->width, .height = def->height};
    if (camera)
        request.camera = thr_camera_from_scene(camera);
    request.camera.is_cut = !isnan(def->cut);
    request.camera.cut = isnan(def->cut) ? 0 : def->cut;
    ThrPlayblastSummary summary = {0};
    gboolean done = thr_playblast(job->shot, &request, &job->progress, &summary, error);
    g_free(summary.opengl);
    return done;
}

bool thr_setup_render(const ThrSetup *setup, const ThrTrackSet *tracks, const char *path,
                      const ThrRenderDef *render, const ThrJobDef *job, ThrProblem *problem)
{
    GError *error = NULL;
    ThrRenderDef chosen = render ? *render : thr_default_render_def();
    g_auto(Job) run = {0};
    if (thr_library_require(path != NULL, &error) && check_render(&chosen, path, &error) &&
        begin_job(&run, setup, job, tracks, &error))
        render_shot(&run, &chosen, path, &error);
    return thr_library_finish(error, problem);
}
