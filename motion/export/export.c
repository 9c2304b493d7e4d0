#include "motion/export/export.h"

#include "base/error.h"
#include "base/parallel.h"
#include "motion/export/writer.h"
#include "motion/pose/pose.h"

/* Of poses held at once. A long shot poses fewer agents at a time. */
#define POSE_BYTES (32 << 20)

/* One agent on its way to the file. */
typedef struct {
    guint agent;
    const ThrPerformance *performance;
    char *name;
    ThrTransform *transforms;
    ThrAgentMotion motion;
    gpointer encoded; /* NULL when the agent is never present in the take */
} Entry;

typedef struct {
    const ThrExportJob *job;
    const ThrProgress *progress;
    const ThrWriterFormat *format;
    ThrTake take;
    gpointer writer;
    Entry batch[THR_TRACKS_BLOCK];
    guint done;    /* of the job's agents */
    guint written; /* of those */
} Export;

gboolean thr_export_check_path(const char *path, GError **error)
{
    return thr_writer_format(path, error) != NULL;
}

/* Poses the frames of the take at which the agent is present, if there are any. */
static void pose_agent(const ThrTake *take, Entry *entry)
{
    double enters;
    double leaves;
    thr_performance_span(entry->performance, &enters, &leaves);
    double first = MAX(floor(enters * take->fps), take->first_frame);
    double last = MIN(ceil(leaves * take->fps), take->last_frame);
    if (first > last)
        return;

    ThrAgentMotion *motion = &entry->motion;
    gsize nodes = thr_node_count(motion->character->model);
    entry->transforms = g_new(ThrTransform, nodes * (gsize)(last - first + 1));
    motion->transforms = entry->transforms;
    /* The span was rounded outwards: the pose has the last word on the frames at its ends. */
    for (guint frame = (guint)first; frame <= (guint)last; frame++) {
        ThrTransform *pose = entry->transforms + nodes * motion->frame_count;
        gboolean present = thr_pose(entry->performance, frame / take->fps, pose, pose + 1);
        if (!present && motion->frame_count > 0)
            break;
        if (present && motion->frame_count++ == 0)
            motion->first_frame = frame;
    }
}

static void prepare_agent(guint index, gpointer data)
{
    Export *export = data;
    const ThrExportJob *job = export->job;
    Entry *entry = &export->batch[index];
    if (!entry->performance)
        return;
    const ThrTrackAgent *agent = thr_tracks_agent(job->tracks, entry->agent);
    ThrActor actor = job->cast->actors[entry->agent];
    const char *group = thr_tracks_group_name(job->tracks, agent->group);
    entry->name = g_strdup_printf("%s_%u", group, agent->index);
    entry->motion = (ThrAgentMotion){
        .name = entry->name,
        .number = entry->agent,
        .character = job->cast->characters[actor.character],
        .actor = actor,
    };
    pose_agent(&export->take, entry);
    if (entry->motion.frame_count > 0)
        entry->encoded = export->format->encode(&export->take, &entry->motion);
}

static gboolean report_progress(const Export *export, GError **error)
{
    double fraction = (double)export->done / MAX(export->job->agent_count, 1);
    return thr_progress_update(export->progress, _("Exporting"), fraction, error);
}

/* Writes the next `count` of the job's agents. */
static gboolean write_batch(Export *export, ThrPerformance **performances, guint count,
                            GError **error)
{
    const guint *agents = export->job->agents + export->done;
    for (guint i = 0; i < count; i++)
        export->batch[i] = (Entry){.agent = agents[i], .performance = performances[i]};
    thr_parallel_for(count, prepare_agent, export);

    gboolean ok = TRUE;
    for (guint i = 0; i < count; i++) {
        Entry *entry = &export->batch[i];
        if (entry->encoded) {
            ok = ok && export->format->add(export->writer, &entry->motion, entry->encoded, error);
            export->format->free_encoded(entry->encoded);
            export->written++;
        }
        g_free(entry->transforms);
        g_free(entry->name);
    }
    export->done += count;
    return ok && report_progress(export, error);
}

static guint batch_size(const ThrExportJob *job)
{
    guint nodes = 1;
    for (guint i = 0; i < job->cast->character_count; i++) {
        if (job->cast->characters[i])
            nodes = MAX(nodes, thr_node_count(job->cast->characters[i]->model));
    }
    gsize frames = (gsize)job->last_frame - job->first_frame + 1;
    gsize fitting = POSE_BYTES / (frames * nodes * sizeof(ThrTransform));
    return MAX(fitting, g_get_num_processors());
}

/* Matches and writes the next run of consecutive agents that lie in one block of the tracks. */
static gboolean write_block(Export *export, GError **error)
{
    const ThrExportJob *job = export->job;
    const guint *agents = job->agents + export->done;
    guint most =
        MIN(job->agent_count - export->done, THR_TRACKS_BLOCK - agents[0] % THR_TRACKS_BLOCK);
    guint count = 1;
    while (count < most && agents[count] == agents[0] + count)
        count++;

    ThrPerformance *performances[THR_TRACKS_BLOCK] = {0};
    if (!thr_matcher_run(job->matcher, job->tracks, agents[0], count, performances, error))
        return FALSE;
    gboolean ok = TRUE;
    guint step = batch_size(job);
    for (guint first = 0; ok && first < count; first += step)
        ok = write_batch(export, performances + first, MIN(step, count - first), error);
    for (guint i = 0; i < count; i++)
        g_clear_pointer(&performances[i], thr_performance_free);
    return ok;
}

gboolean thr_export(const ThrExportJob *job, const char *path, const ThrProgress *progress,
                    ThrExportSummary *summary, GError **error)
{
    g_assert(job->first_frame <= job->last_frame);
    const ThrScene *scene = job->scene;
    Export export = {.job = job, .progress = progress, .format = thr_writer_format(path, error)};
    if (!export.format)
        return FALSE;
    export.take = (ThrTake){
        .name = scene->name && *scene->name ? scene->name : "Crowd",
        .fps = scene->fps,
        .first_frame = job->first_frame,
        .last_frame = job->last_frame,
        .origin = {scene->origin[0], scene->origin[1]},
    };
    export.writer = export.format->open(path, &export.take, error);
    if (!export.writer)
        return FALSE;

    gboolean ok = report_progress(&export, error);
    while (ok && export.done < job->agent_count)
        ok = write_block(&export, error);
    guint64 bytes = 0;
    ok = ok && export.format->finish(export.writer, &bytes, error);
    export.format->free(export.writer);
    if (ok && summary)
        *summary = (ThrExportSummary){.agents = export.written, .bytes = bytes};
    return ok;
}
