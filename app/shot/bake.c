#include "app/shot/bake.h"

#include "app/shot/choice.h"
#include "base/error.h"
#include "base/output.h"
#include "motion/export/formats.h"

/* A job, and the lists that it points into. */
typedef struct {
    ThrExportJob job;
    GArray *skeletons, *instances;
} Plan;

static void clear_plan(Plan *plan)
{
    g_clear_pointer(&plan->skeletons, g_array_unref);
    g_clear_pointer(&plan->instances, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Plan, clear_plan)

ThrBake thr_bake_default(const ThrShot *shot)
{
    return (ThrBake){
        .last_frame = thr_shot_frame_count(shot) - 1,
        .near_metres = THR_DEFAULT_NEAR_METRES,
        .shard_count = 1,
        .options.key_error = THR_DEFAULT_KEY_ERROR,
    };
}

gboolean thr_bake_check(const ThrShot *shot, const ThrBake *bake, const char *path, GError **error)
{
    if (!thr_export_check_path(path, &bake->options, error) ||
        !thr_bake_check_names(shot, bake, error))
        return FALSE;
    g_autofree char *last_file = thr_export_last_file(path, &bake->options);
    g_autoptr(ThrOutput) trial = thr_output_open(last_file, error);
    return trial != NULL;
}

static gboolean make_plan(ThrShot *shot, const ThrBake *bake, const char *path,
                          const ThrProgress *progress, Plan *plan, GError **error)
{
    plan->skeletons = g_array_new(FALSE, FALSE, sizeof(guint));
    plan->instances = g_array_new(FALSE, FALSE, sizeof(guint));
    if (!thr_shot_prepare(shot, progress, error) ||
        !thr_bake_choose(shot, bake, plan->skeletons,
                         thr_export_format(path)->write_instanced ? plan->instances : NULL, error))
        return FALSE;
    plan->job = (ThrExportJob){
        .scene = shot->scene,
        .tracks = shot->tracks,
        .cast = shot->cast,
        .matcher = shot->matcher,
        .first_frame = bake->first_frame,
        .last_frame = bake->last_frame,
        .skeletons = {(const guint *)plan->skeletons->data, plan->skeletons->len},
        .instances = {(const guint *)plan->instances->data, plan->instances->len},
        .options = bake->options,
    };
    /* Together the shards are the whole, which has one set. */
    plan->job.options.with_set = bake->options.with_set && bake->shard == 0;
    return TRUE;
}

gboolean thr_shot_export(ThrShot *shot, const ThrBake *bake, const char *path,
                         const ThrProgress *progress, ThrExportSummary *summary, GError **error)
{
    g_auto(Plan) plan = {0};
    if (!thr_bake_check(shot, bake, path, error) ||
        !make_plan(shot, bake, path, progress, &plan, error))
        return FALSE;
    const double *origin = shot->scene->origin;
    if (origin[0] != 0 || origin[1] != 0)
        thr_report_add(shot->report, THR_NOTE, NULL,
                       _("the scene is too far from zero for the format's precision, so its point "
                         "(%.0f, %.0f) is the export's origin"),
                       origin[0], origin[1]);
    thr_export_advise(&plan.job, path, shot->report);
    if (thr_export(&plan.job, path, progress, summary, error)) {
        if (summary->agents == 0)
            thr_report_add(shot->report, bake->shard_count > 1 ? THR_NOTE : THR_WARNING, NULL,
                           _("nobody is present in frames %u-%u, so the file is empty"),
                           bake->first_frame, bake->last_frame);
        return TRUE;
    }
    return error && g_error_matches(*error, THR_ERROR, THR_ERROR_DEVICE) &&
           thr_shot_fall_back(shot, error) &&
           thr_shot_export(shot, bake, path, progress, summary, error);
}

gboolean thr_shot_estimate(ThrShot *shot, const ThrBake *bake, const char *path,
                           const ThrProgress *progress, ThrExportEstimate *estimate, GError **error)
{
    g_auto(Plan) plan = {0};
    return thr_export_check_path(path, &bake->options, error) &&
           thr_bake_check_names(shot, bake, error) &&
           make_plan(shot, bake, path, progress, &plan, error) &&
           thr_export_estimate(&plan.job, path, estimate, error);
}
