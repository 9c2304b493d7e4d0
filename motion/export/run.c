#include "motion/export/run.h"

#include "base/error.h"
#include "base/parallel.h"
#include "motion/pose/pose.h"

static void lighten_character(guint index, gpointer data)
{
    ThrExportRun *run = data;
    run->light[index] =
        thr_light_character_new(run->job->cast->characters[index], run->job->options.triangles);
}

ThrExportRun thr_export_run_begin(const ThrExportJob *job, const ThrProgress *progress)
{
    ThrExportRun run = {.job = job, .progress = progress};
    if (job->options.triangles > 0) {
        run.light = g_new(ThrLightCharacter *, job->cast->character_count);
        thr_parallel_for(job->cast->character_count, lighten_character, &run);
    }
    return run;
}

void thr_export_run_clear(ThrExportRun *run)
{
    for (guint i = 0; run->light && i < run->job->cast->character_count; i++)
        thr_light_character_free(run->light[i]);
    g_clear_pointer(&run->light, g_free);
}

const ThrCharacter *thr_export_character(const ThrExportRun *run, guint index)
{
    return run->light ? &run->light[index]->character : run->job->cast->characters[index];
}

static gboolean report_progress(const ThrExportRun *run, GError **error)
{
    guint total = run->job->skeletons.count + run->job->instances.count;
    return thr_progress_update(run->progress, _("Exporting"), (double)run->done / MAX(total, 1),
                               error);
}

/* Matches consecutive agents together, and hands them over a block at a time. */
static gboolean export_batch(ThrExportRun *run, guint first, guint count, ThrBlockFunc function,
                             gpointer data, GError **error)
{
    g_autofree ThrPerformance **performances = g_new(ThrPerformance *, count);
    gboolean ok =
        thr_matcher_run(run->job->matcher, run->job->tracks, first, count, performances, error);
    for (guint at = 0, block; ok && at < count; at += block) {
        block = MIN(count - at, THR_TRACKS_BLOCK - (first + at) % THR_TRACKS_BLOCK);
        run->done += block;
        ok = function(first + at, block, performances + at, data, error) &&
             report_progress(run, error);
    }
    for (guint i = 0; i < count; i++)
        thr_performance_free(performances[i]);
    return ok;
}

gboolean thr_export_each_block(ThrExportRun *run, ThrAgentList agents, ThrBlockFunc function,
                               gpointer data, GError **error)
{
    guint batch = thr_matcher_batch_size(run->job->tracks);
    gboolean ok = report_progress(run, error);
    for (guint at = 0, count; ok && at < agents.count; at += count) {
        guint first = agents.items[at];
        guint max_count = MIN(agents.count - at, batch - first % THR_TRACKS_BLOCK);
        count = 1;
        while (count < max_count && agents.items[at + count] == first + count)
            count++;
        ok = export_batch(run, first, count, function, data, error);
    }
    return ok;
}

gboolean thr_narrow_to_presence(const ThrPerformance *performance, double fps, guint *first,
                                guint *last)
{
    if (!performance)
        return FALSE;
    double enters;
    double leaves;
    thr_performance_span(performance, &enters, &leaves);
    *first = (guint)fmax(ceil((enters - THR_SAME_MOMENT) * fps), *first);
    *last = (guint)fmin(floor((leaves + THR_SAME_MOMENT) * fps), *last);
    return *first <= *last;
}

char *thr_export_agent_name(const ThrTracks *tracks, guint agent)
{
    const ThrTrackAgent *who = thr_tracks_agent(tracks, agent);
    return g_strdup_printf("%s_%u", thr_tracks_group_name(tracks, who->group), who->index);
}

char *thr_export_last_file(const char *path, const ThrExportOptions *options)
{
    return g_strconcat(path, options->split ? ".json" : "", NULL);
}

ThrExportTake thr_export_take(const ThrExportJob *job)
{
    const ThrScene *scene = job->scene;
    return (ThrExportTake){
        .name = scene->name && *scene->name ? scene->name : "Crowd",
        .fps = scene->fps,
        .first_frame = job->first_frame + job->options.start_frame,
        .last_frame = job->last_frame + job->options.start_frame,
        .origin = {scene->origin[0], scene->origin[1]},
        .credit = scene->credit && *scene->credit ? scene->credit : NULL,
        .fbx_metres = job->options.fbx_metres,
        .instanced = job->options.instanced,
    };
}

cJSON *thr_take_json(const ThrExportTake *take, const char *format)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, format, 1);
    cJSON_AddStringToObject(json, "name", take->name);
    if (take->credit)
        cJSON_AddStringToObject(json, "credit", take->credit);
    cJSON_AddNumberToObject(json, "fps", take->fps);
    cJSON_AddNumberToObject(json, "first_frame", take->first_frame);
    cJSON_AddNumberToObject(json, "last_frame", take->last_frame);
    cJSON_AddItemToObject(json, "origin", cJSON_CreateDoubleArray(take->origin, 2));
    return json;
}
