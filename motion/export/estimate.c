/* An export's size is what its agents share, plus so much for each agent, plus so much for each
 * frame of each. Trials with a few agents find the three, and the tracks say how many there are. */
#include "motion/export/export.h"

#include "motion/export/formats.h"
#include "motion/export/staging.h"

enum {
    MAX_PROBES = 32, /* frames of the tracks that are looked at; at most one a second */
    TRIAL_AGENTS = 24,
    TRIAL_FRAMES = 144,
    SHORT_TRIAL_FRAMES = 12,
};

typedef struct {
    double agents;       /* present at some frame of the range */
    double agent_frames; /* present, summed over them */
    guint busiest_frame;
    guint trial[TRIAL_AGENTS]; /* some of those present then */
    guint trial_count;
} Presence;

static void choose_trial(Presence *presence, const GArray *present)
{
    presence->trial_count = MIN(present->len, TRIAL_AGENTS);
    for (gsize i = 0; i < presence->trial_count; i++)
        presence->trial[i] =
            g_array_index(present, guint, i * present->len / presence->trial_count);
}

static gboolean sample_presence(const ThrExportJob *job, ThrAgentList agents, Presence *presence,
                                GError **error)
{
    double frames = job->last_frame - job->first_frame + 1.0;
    guint probes = (guint)MIN(ceil(frames / job->scene->fps), MAX_PROBES);
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, thr_tracks_agent_count(job->tracks));
    g_autofree guint8 *seen = g_new0(guint8, agents.count);
    g_autoptr(GArray) present = g_array_new(FALSE, FALSE, sizeof(guint));
    guint max_present = 0;
    for (guint probe = 0; agents.count > 0 && probe < probes; probe++) {
        guint frame = job->first_frame + (guint)((probe + 0.5) * frames / probes);
        guint in_tracks = (guint)(frame / job->scene->fps * thr_tracks_fps(job->tracks));
        in_tracks = MIN(in_tracks, thr_tracks_frame_count(job->tracks) - 1);
        if (!thr_tracks_read_frame(job->tracks, in_tracks, samples, error))
            return FALSE;
        g_array_set_size(present, 0);
        for (guint i = 0; i < agents.count; i++) {
            if (samples[agents.items[i]].action == THR_ACTION_ABSENT)
                continue;
            g_array_append_val(present, agents.items[i]);
            presence->agents += !seen[i];
            seen[i] = TRUE;
        }
        presence->agent_frames += present->len * frames / probes;
        if (present->len > max_present) {
            max_present = present->len;
            presence->busiest_frame = frame;
            choose_trial(presence, present);
        }
    }
    return TRUE;
}

/* Exports `frames` frames around the busiest to a temporary folder. */
static gboolean try_export(ThrExportJob job, const char *path, guint busiest_frame, guint frames,
                           ThrExportSummary *summary, GError **error)
{
    frames = MIN(frames, job.last_frame - job.first_frame + 1);
    job.first_frame =
        CLAMP((gint64)busiest_frame - frames / 2, job.first_frame, job.last_frame + 1 - frames);
    job.last_frame = job.first_frame + frames - 1;
    g_autoptr(ThrStaging) staging = thr_staging_new(g_get_tmp_dir(), error);
    if (!staging)
        return FALSE;
    g_autofree char *name = g_strconcat("trial", strrchr(path, '.'), NULL);
    g_autofree char *trial = thr_staging_path(staging, name);
    return thr_export_write(&job, trial, NULL, summary, error);
}

/* Adds the size of the job's skeletons or instances. `shared` is raised to their shared bytes. */
static gboolean estimate_kind(const ThrExportJob *job, const char *path, gboolean instances,
                              ThrExportEstimate *estimate, guint64 *shared, GError **error)
{
    Presence presence = {0};
    if (!sample_presence(job, instances ? job->instances : job->skeletons, &presence, error))
        return FALSE;
    ThrExportJob trial = *job;
    trial.skeletons = (ThrAgentList){presence.trial, instances ? 0 : presence.trial_count};
    trial.instances = (ThrAgentList){presence.trial, instances ? presence.trial_count : 0};
    ThrExportSummary brief;
    ThrExportSummary longer;
    if (!try_export(trial, path, presence.busiest_frame, SHORT_TRIAL_FRAMES, &brief, error) ||
        !try_export(trial, path, presence.busiest_frame, TRIAL_FRAMES, &longer, error))
        return FALSE;

    double brief_bytes = (double)(brief.bytes - brief.shared_bytes);
    double longer_bytes = (double)(longer.bytes - longer.shared_bytes);
    double more_frames = (double)(longer.agent_frames - brief.agent_frames);
    double each_frame = more_frames > 0 ? fmax(longer_bytes - brief_bytes, 0) / more_frames : 0;
    double each_agent =
        fmax(longer_bytes - each_frame * (double)longer.agent_frames, 0) / MAX(longer.agents, 1);
    estimate->agents += (guint)presence.agents;
    estimate->bytes += (guint64)(each_agent * presence.agents + each_frame * presence.agent_frames);
    *shared = MAX(*shared, longer.shared_bytes);
    return TRUE;
}

gboolean thr_export_estimate(const ThrExportJob *job, const char *path, ThrExportEstimate *estimate,
                             GError **error)
{
    *estimate = (ThrExportEstimate){0};
    guint64 shared = 0;
    gboolean has_instances = job->instances.count > 0;
    if (!thr_export_check_path(path, &job->options, error) ||
        (has_instances && !estimate_kind(job, path, TRUE, estimate, &shared, error)) ||
        ((job->skeletons.count > 0 || !has_instances) &&
         !estimate_kind(job, path, FALSE, estimate, &shared, error)))
        return FALSE;
    estimate->bytes += shared;
    guint64 limit = thr_export_format(path)->max_bytes;
    estimate->too_big = !job->options.split && limit > 0 && estimate->bytes > limit;
    return TRUE;
}
