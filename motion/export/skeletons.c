#include "motion/export/skeletons.h"

#include "base/parallel.h"
#include "motion/export/reduce.h"
#include "motion/pose/inspect.h"
#include "motion/pose/pose.h"

/* The budget for poses held at once. A long shot poses fewer agents at a time. */
#define POSE_BYTES (32 << 20)

/* One agent of a batch. */
typedef struct {
    guint agent;
    const ThrPerformance *performance;
    char *name;
    ThrTransform *transforms;
    guint8 *keys;
    ThrAgentMotion motion;
    ThrSlideMeter meter;
    gpointer encoded; /* NULL when the agent is never present in the range */
} Entry;

typedef struct {
    ThrExportRun *run;
    const ThrMotionSink *sink;
    Entry entries[THR_TRACKS_BLOCK];
} Batch;

/* Makes the motion of the frames from `first` to `last`, at all of which the agent is present. */
static void animate(const ThrExportJob *job, Entry *entry, guint first, guint last)
{
    ThrAgentMotion *motion = &entry->motion;
    gboolean reduces = job->options.key_error > 0;
    guint from = first;
    guint to = last;
    if (reduces) {
        from -= from % THR_REDUCE_WINDOW;
        to += (THR_REDUCE_WINDOW - to % THR_REDUCE_WINDOW) % THR_REDUCE_WINDOW;
        thr_narrow_to_presence(entry->performance, job->scene->fps, &from, &to);
    }
    gsize nodes = thr_node_count(motion->character->model);
    motion->first_frame = from;
    motion->frame_count = to - from + 1;
    entry->transforms = g_new(ThrTransform, nodes * motion->frame_count);
    for (guint frame = from; frame <= to; frame++) {
        ThrTransform *pose = entry->transforms + nodes * (frame - from);
        if (thr_pose(entry->performance, frame / job->scene->fps, pose, pose + 1) &&
            frame >= first && frame <= last)
            thr_slide_meter_add(&entry->meter, entry->performance, job->scene->fps, frame, pose[0],
                                pose + 1);
    }
    if (reduces) {
        entry->keys = thr_reduce(motion, entry->transforms, job->options.key_error);
        motion->keys = entry->keys + nodes * (first - from);
    }
    motion->transforms = entry->transforms + nodes * (first - from);
    motion->first_frame = first + job->options.start_frame;
    motion->frame_count = last - first + 1;
}

static void prepare_agent(guint index, gpointer data)
{
    Batch *batch = data;
    const ThrExportJob *job = batch->run->job;
    Entry *entry = &batch->entries[index];
    guint first = job->first_frame;
    guint last = job->last_frame;
    if (!thr_narrow_to_presence(entry->performance, job->scene->fps, &first, &last))
        return;
    ThrActor actor = job->cast->actors[entry->agent];
    entry->name = thr_export_agent_name(job->tracks, entry->agent);
    const ThrTrackAgent *who = thr_tracks_agent(job->tracks, entry->agent);
    entry->motion = (ThrAgentMotion){
        .name = entry->name,
        .number = entry->agent,
        .group = thr_tracks_group_name(job->tracks, who->group),
        .id = who->id,
        .character = job->cast->characters[actor.character],
        .actor = actor,
    };
    animate(job, entry, first, last);
    if (batch->run->light) {
        thr_light_motion(batch->run->light[actor.character], &entry->motion, entry->transforms,
                         entry->keys);
    }
    entry->encoded = batch->sink->encode(&entry->motion, batch->sink->data);
}

static void record_slide(ThrExportSlide *all, guint agent, ThrFootSlide slide)
{
    if (slide.samples == 0)
        return;
    all->samples += slide.samples;
    all->speed += (slide.sum - all->speed * slide.samples) / (double)all->samples;
    guint place = all->worst_count;
    all->worst_count = MIN(all->worst_count + 1, THR_WORST_SLIDES);
    for (; place > 0 && all->worst[place - 1].speed < slide.worst; place--) {
        if (place < THR_WORST_SLIDES)
            all->worst[place] = all->worst[place - 1];
    }
    if (place < THR_WORST_SLIDES)
        all->worst[place] = (ThrAgentSlide){agent, slide.worst, slide.worst_frame};
}

static gboolean write_batch(Batch *batch, guint count, GError **error)
{
    thr_parallel_for(count, prepare_agent, batch);
    const ThrMotionSink *sink = batch->sink;
    ThrExportSummary *summary = &batch->run->summary;
    gboolean ok = TRUE;
    for (Entry *entry = batch->entries; entry < batch->entries + count; entry++) {
        if (!entry->encoded)
            continue;
        ok = ok && sink->add(&entry->motion, entry->encoded, sink->data, error);
        summary->agents++;
        summary->agent_frames += entry->motion.frame_count;
        record_slide(&summary->slide, entry->agent, entry->meter.slide);
        sink->free_encoded(entry->encoded);
        g_free(entry->transforms);
        g_free(entry->keys);
        g_free(entry->name);
    }
    return ok;
}

static guint batch_size(const ThrExportJob *job)
{
    guint nodes = 1;
    for (guint i = 0; i < job->cast->character_count; i++)
        nodes = MAX(nodes, thr_node_count(job->cast->characters[i]->model));
    gsize frames = (gsize)job->last_frame - job->first_frame + 1;
    gsize fitting = POSE_BYTES / (frames * nodes * sizeof(ThrTransform));
    return MAX(fitting, g_get_num_processors());
}

static gboolean write_block(guint first, guint count, ThrPerformance *const *performances,
                            gpointer data, GError **error)
{
    Batch *batch = data;
    guint max_count = batch_size(batch->run->job);
    for (guint start = 0; start < count; start += max_count) {
        guint size = MIN(max_count, count - start);
        for (guint i = 0; i < size; i++)
            batch->entries[i] =
                (Entry){.agent = first + start + i, .performance = performances[start + i]};
        if (!write_batch(batch, size, error))
            return FALSE;
    }
    return TRUE;
}

gboolean thr_export_motions(ThrExportRun *run, const ThrMotionSink *sink, GError **error)
{
    Batch batch = {run, sink};
    return thr_export_each_block(run, run->job->skeletons, write_block, &batch, error);
}

typedef struct {
    const ThrWriterClass *format;
    ThrExportTake take;
    gpointer writer;
} File;

static gpointer encode_for_file(const ThrAgentMotion *motion, gpointer data)
{
    File *file = data;
    return file->format->encode(&file->take, motion);
}

static gboolean add_to_file(const ThrAgentMotion *motion, gconstpointer encoded, gpointer data,
                            GError **error)
{
    File *file = data;
    return file->format->add(file->writer, motion, encoded, error);
}

static gboolean write_file(ThrExportRun *run, const ThrWriterClass *format, const char *path,
                           gboolean with_set, gboolean with_agents, GError **error)
{
    File file = {format, thr_export_take(run->job)};
    g_autoptr(ThrExportSet) set = with_set ? thr_export_set_new(run->job, error) : NULL;
    if (with_set && !set)
        return FALSE;
    file.writer = file.format->open(path, &file.take, error);
    if (!file.writer)
        return FALSE;
    ThrMotionSink sink = {.encode = encode_for_file,
                          .add = add_to_file,
                          .free_encoded = format->free_encoded,
                          .data = &file};
    ThrWritten written = {0};
    gboolean ok = (!set || file.format->add_set(file.writer, set, error)) &&
                  (!with_agents || thr_export_motions(run, &sink, error)) &&
                  file.format->finish(file.writer, &written, error);
    file.format->free(file.writer);
    run->summary.bytes += written.bytes;
    run->summary.shared_bytes += written.shared_bytes;
    return ok;
}

gboolean thr_export_skeletons(ThrExportRun *run, const ThrWriterClass *format, const char *path,
                              gboolean with_set, GError **error)
{
    return write_file(run, format, path, with_set, TRUE, error);
}

gboolean thr_export_set_alone(ThrExportRun *run, const ThrWriterClass *format, const char *path,
                              GError **error)
{
    return write_file(run, format, path, TRUE, FALSE, error);
}
