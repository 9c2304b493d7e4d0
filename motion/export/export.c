#include "motion/export/export.h"

#include "base/error.h"
#include "motion/export/formats.h"

#define GIBIBYTE 1073741824.0
/* The advised shards fill this fraction of the limit, because agents differ in size. */
#define SHARD_FILL 0.75

/* A cheap upper bound, in which every channel of every node has a key at every frame. */
static double max_animation_bytes(const ThrExportJob *job)
{
    enum {
        KEY_BYTES = 36,   /* a translation, a rotation and their two times, as floats */
        TEXT_BYTES = 1000 /* generous for the description of a node and its channels */
    };
    double nodes = 0;
    for (guint i = 0; i < job->skeletons.count; i++)
        nodes += thr_node_count(thr_cast_model(job->cast, job->skeletons.items[i]));
    double frames = job->last_frame - job->first_frame + 1.0;
    return nodes * (frames * KEY_BYTES + TEXT_BYTES);
}

static gboolean check_limit(const ThrExportJob *job, const char *path, GError **error)
{
    const ThrExportFormat *format = thr_export_format(path);
    double limit = (double)format->max_bytes;
    if (job->options.split || limit == 0 || max_animation_bytes(job) <= limit)
        return TRUE;
    ThrExportEstimate estimate;
    if (!thr_export_estimate(job, path, &estimate, error))
        return FALSE;
    double bytes = (double)estimate.bytes;
    g_autofree char *unlimited = thr_export_extensions(THR_FORMATS_UNLIMITED);
    return !estimate.too_big ||
           thr_fail(error, THR_ERROR_LIMIT,
                    _("%s: would be about %.1f GiB, and a %s holds at most %.3g; bake it in parts "
                      "with --shard K/%.0f, or as one of %s"),
                    path, bytes / GIBIBYTE, format->extension, limit / GIBIBYTE,
                    ceil(bytes / (limit * SHARD_FILL)), unlimited);
}

gboolean thr_export(const ThrExportJob *job, const char *path, const ThrProgress *progress,
                    ThrExportSummary *summary, GError **error)
{
    return thr_export_check_path(path, &job->options, error) && check_limit(job, path, error) &&
           thr_export_write(job, path, progress, summary, error);
}
