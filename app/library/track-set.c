#include "app/library/track-set.h"

#include "sim/tracks/files.h"

void thr_track_set_free(ThrTrackSet *tracks)
{
    if (tracks)
        thr_tracks_unref(tracks->tracks);
    g_free(tracks);
}

bool thr_track_set_save(const ThrTrackSet *tracks, const char *path, ThrProblem *problem)
{
    GError *error = NULL;
    if (!thr_library_require(tracks && path, &error))
        return thr_library_finish(error, problem);
    if (tracks->is_simulated)
        thr_tracks_save_as(tracks->tracks, path, &error);
    else
        thr_fail(&error, THR_ERROR_INPUT,
                 _("%s: only simulated tracks are saved; copy the file that these came from"),
                 path);
    return thr_library_finish(error, problem);
}

int thr_track_set_frame_count(const ThrTrackSet *tracks)
{
    return tracks ? (int)thr_tracks_frame_count(tracks->tracks) : 0;
}

int thr_track_set_agent_count(const ThrTrackSet *tracks)
{
    return tracks ? (int)thr_tracks_agent_count(tracks->tracks) : 0;
}

double thr_track_set_fps(const ThrTrackSet *tracks)
{
    return tracks ? thr_tracks_fps(tracks->tracks) : 0;
}

const char *thr_track_set_group(const ThrTrackSet *tracks, int agent)
{
    if (!tracks || agent < 0 || agent >= thr_track_set_agent_count(tracks))
        return NULL;
    return thr_tracks_group_name(tracks->tracks, thr_tracks_agent(tracks->tracks, agent)->group);
}

bool thr_track_set_read(const ThrTrackSet *tracks, int frame, int rows, double *positions,
                        float *headings, ThrProblem *problem)
{
    GError *error = NULL;
    guint count = thr_track_set_agent_count(tracks);
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, count);
    if (thr_library_require(tracks != NULL, &error) &&
        thr_library_check_range("frame", frame, 0, thr_track_set_frame_count(tracks) - 1, &error) &&
        thr_library_check_rows(rows, count, &error) &&
        thr_tracks_read_frame(tracks->tracks, frame, samples, &error))
        thr_library_fill_rows((ThrFrameRows){.samples = samples,
                                             .count = count,
                                             .origin = tracks->origin,
                                             .positions = positions,
                                             .headings = headings});
    return thr_library_finish(error, problem);
}
