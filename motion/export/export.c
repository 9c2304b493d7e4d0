#include "motion/export/export.h"

#include "base/error.h"
#include "base/text.h"
#include "motion/export/crowd/crowd.h"
#include "motion/export/gltf/document.h"
#include "motion/export/skeletons.h"
#include "motion/export/split.h"

gboolean thr_export_is_table(const char *path)
{
    return thr_path_has_extension(path, ".crowd");
}

gboolean thr_export_check_path(const char *path, const ThrExportOptions *options, GError **error)
{
    if (!thr_export_is_table(path) && !thr_writer_format(path))
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: is not a kind of file that Throng exports; end the name in .glb, "
                          ".gltf, .fbx or .crowd"),
                        path);
    if (options->split && thr_export_is_table(path))
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: a .crowd cannot be split; end the name in .glb, .gltf or .fbx"),
                        path);
    g_autofree char *name = g_path_get_basename(path);
    if (options->split && strspn(name, ".") > (gsize)(strrchr(name, '.') - name))
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: names no folder for the files; put a name before the extension"),
                        path);
    return TRUE;
}

char *thr_export_last_file(const char *path, const ThrExportOptions *options)
{
    return g_strconcat(path, options->split ? ".json" : "", NULL);
}

/* By a bound that costs nothing: every channel of every node with a key at every frame. */
static gboolean may_outgrow_glb(const ThrExportJob *job)
{
    enum {
        KEY_BYTES = 36,
        TEXT_BYTES = 1000
    };
    double nodes = 0;
    for (guint i = 0; i < job->skeletons.count; i++)
        nodes += thr_node_count(thr_cast_model(job->cast, job->skeletons.items[i]));
    double frames = job->last_frame - job->first_frame + 1.0;
    return nodes * (frames * KEY_BYTES + TEXT_BYTES) > THR_GLB_MAX_BYTES;
}

static gboolean check_limit(const ThrExportJob *job, const char *path, GError **error)
{
    if (job->options.split || !thr_path_has_extension(path, ".glb") || !may_outgrow_glb(job))
        return TRUE;
    ThrExportEstimate estimate;
    if (!thr_export_estimate(job, path, &estimate, error))
        return FALSE;
    double gibibytes = (double)estimate.bytes / (1 << 30);
    return !estimate.too_big ||
           thr_fail(error, THR_ERROR_LIMIT,
                    _("%s: would be about %.1f GiB, and a .glb holds at most 4; bake it in parts "
                      "with --shard K/%.0f, or as .crowd, .gltf or .fbx"),
                    path, gibibytes, ceil(gibibytes / 3));
}

gboolean thr_export(const ThrExportJob *job, const char *path, const ThrProgress *progress,
                    ThrExportSummary *summary, GError **error)
{
    g_assert(job->first_frame <= job->last_frame);
    g_assert(job->instances.count == 0 || thr_export_is_table(path));
    if (!thr_export_check_path(path, &job->options, error) || !check_limit(job, path, error))
        return FALSE;
    ThrExportRun run = {job, progress};
    gboolean ok = thr_export_is_table(path) ? thr_export_crowd(&run, path, error)
                  : job->options.split
                      ? thr_export_split(&run, path, error)
                      : thr_export_skeletons(&run, path, job->options.with_set, error);
    if (ok && summary)
        *summary = run.summary;
    return ok;
}
