#include "app/shot/shot.h"

#include "app/check/check.h"
#include "base/error.h"
#include "kernels/host/tuning.h"
#include "motion/cast/own-speeds.h"
#include "motion/match/check.h"
#include "motion/set/movers.h"

enum {
    FRAMES_BETWEEN_STATS = 24
};

ThrShot *thr_shot_new(ThrScene *scene, const char *device_choice, ThrReport *report)
{
    ThrShot *shot = g_new0(ThrShot, 1);
    shot->scene = thr_scene_ref(scene);
    shot->device_choice = g_strdup(device_choice);
    shot->report = report;
    shot->store = thr_character_store_new();
    return shot;
}

void thr_shot_set_resources(ThrShot *shot, ThrShotResources resources)
{
    g_assert(!shot->device && !shot->cast);
    shot->resources = resources;
    shot->device = resources.device ? thr_device_ref(resources.device) : NULL;
}

static void drop_performances(ThrShot *shot)
{
    for (guint i = 0; shot->performances && i < shot->cast->actor_count; i++)
        g_clear_pointer(&shot->performances[i], thr_performance_free);
    g_clear_pointer(&shot->performances, g_free);
}

void thr_shot_free(ThrShot *shot)
{
    if (!shot)
        return;
    drop_performances(shot);
    g_clear_pointer(&shot->matcher, thr_matcher_free);
    g_clear_pointer(&shot->device, thr_device_unref);
    thr_cast_unref(shot->cast);
    thr_tracks_unref(shot->tracks);
    thr_character_store_free(shot->store);
    thr_scene_unref(shot->scene);
    g_free(shot->device_choice);
    g_free(shot);
}

static gboolean open_device(ThrShot *shot, GError **error)
{
    if (!shot->device)
        shot->device = thr_device_open_checked(shot->device_choice, shot->report, error);
    return shot->device != NULL;
}

gboolean thr_shot_fall_back(ThrShot *shot, GError **error)
{
    ThrDevice *other =
        error && shot->device ? thr_device_fall_back(shot->device, *error, shot->report) : NULL;
    if (!other)
        return FALSE;
    g_clear_error(error);
    g_clear_pointer(&shot->matcher, thr_matcher_free);
    thr_device_unref(shot->device);
    shot->device = other;
    return TRUE;
}

static ThrCharacterLoader loader_of(const ThrShot *shot)
{
    return shot->resources.characters.load ? shot->resources.characters
                                           : thr_character_store_loader(shot->store);
}

/* `report` is for characters that cannot be loaded: NULL where casting will say so. */
static void take_own_speeds(ThrShot *shot, ThrReport *report)
{
    if (shot->has_own_speeds)
        return;
    g_autoptr(ThrScene) as_read = shot->scene;
    shot->scene = thr_scene_take_own_speeds(as_read, loader_of(shot), report);
    shot->has_own_speeds = TRUE;
}

void thr_shot_take_own_speeds(ThrShot *shot)
{
    take_own_speeds(shot, NULL);
}

static gboolean load_cast(ThrShot *shot, GError **error)
{
    if (!shot->cast && thr_marks_check_states(shot->scene, shot->report, error) &&
        thr_set_check_movers(shot->scene, shot->report, error)) {
        g_autoptr(ThrTracks) roster =
            shot->tracks ? thr_tracks_ref(shot->tracks) : thr_tracks_new(shot->scene, NULL);
        shot->cast =
            thr_cast_new_with_loader(shot->scene, roster, loader_of(shot), shot->report, error);
        shot->cast_has_places = shot->tracks != NULL;
        if (shot->cast)
            thr_marks_check_cast(shot->scene, roster, shot->cast, shot->report);
    }
    return shot->cast != NULL;
}

/* A character that no group plays yet is checked too: tracks from elsewhere would use it. */
static gboolean check_characters(const ThrShot *shot, GError **error)
{
    const ThrScene *scene = shot->scene;
    for (guint i = 0; i < scene->characters.count; i++) {
        g_autoptr(ThrCharacter) character =
            thr_character_loader_load(loader_of(shot), scene, i, shot->report, error);
        if (!character)
            return FALSE;
    }
    return TRUE;
}

/* Casting also finds what is wrong with props, colours and the other models of a folder. */
static gboolean check_cast(const ThrShot *shot, const ThrTracks *roster, GError **error)
{
    const ThrScene *scene = shot->scene;
    if (!thr_marks_check_states(scene, shot->report, error))
        return FALSE;
    g_autoptr(ThrCast) cast =
        thr_cast_new_with_loader(scene, roster, loader_of(shot), shot->report, error);
    if (cast)
        thr_marks_check_cast(scene, roster, cast, shot->report);
    return cast != NULL;
}

gboolean thr_shot_check(ThrShot *shot, GError **error)
{
    thr_shot_take_own_speeds(shot);
    g_autoptr(ThrTracks) roster = thr_tracks_new(shot->scene, NULL);
    thr_tracks_unref(thr_tracks_edit(roster, shot->scene, shot->report));
    return thr_simulation_check(shot->scene, shot->report, error) &&
           thr_set_check_movers(shot->scene, shot->report, error) &&
           check_characters(shot, error) && check_cast(shot, roster, error);
}

static gboolean anyone_present(const ThrTrackSample *samples, guint count)
{
    for (guint i = 0; i < count; i++) {
        if (samples[i].action != THR_ACTION_ABSENT)
            return TRUE;
    }
    return FALSE;
}

/* Asking for the stats makes the host wait, so it is done only when the shot may be over. */
static gboolean read_frame(ThrShot *shot, ThrSimulation *simulation, gboolean last,
                           ThrTrackSample *samples, GError **error)
{
    if (last ? !thr_simulation_read(simulation, samples, error)
             : !thr_simulation_read_and_advance(simulation, samples, error))
        return FALSE;
    return (!last && anyone_present(samples, shot->scene->agent_count)) ||
           thr_simulation_stats(simulation, &shot->stats, error);
}

/* For a run that keeps no frames, and so need not fetch them. */
static gboolean skip_frame(ThrShot *shot, ThrSimulation *simulation, guint frame, GError **error)
{
    gboolean last = frame + 1 == shot->scene->frame_count;
    if (!last && !thr_simulation_advance(simulation, error))
        return FALSE;
    return (!last && (frame + 1) % FRAMES_BETWEEN_STATS != 0) ||
           thr_simulation_stats(simulation, &shot->stats, error);
}

/* Frames go to `tracks`, to `writer`, or nowhere. Each is stored while the device works on the
 * next, and once the last agent has left the rest are empty without asking the device. */
static gboolean run_frames(ThrShot *shot, ThrSimulation *simulation, ThrTracks *tracks,
                           ThrTracksWriter *writer, const ThrProgress *progress, GError **error)
{
    const ThrScene *scene = shot->scene;
    gboolean reads = tracks || writer || shot->profiling;
    g_autofree ThrTrackSample *samples = g_new0(ThrTrackSample, reads ? scene->agent_count : 0);
    gint64 start = g_get_monotonic_time();
    shot->stats = (ThrSimulationStats){0};
    if (shot->profiling)
        thr_simulation_start_profile(simulation);
    for (guint frame = 0; frame < scene->frame_count; frame++) {
        gboolean last = frame + 1 == scene->frame_count;
        if (!thr_progress_update(progress, _("Simulating"), (double)frame / scene->frame_count,
                                 error))
            return FALSE;
        if (!shot->stats.over && tracks && shot->resources.watch)
            shot->resources.watch(simulation, tracks, frame, shot->resources.watch_data);
        if (!shot->stats.over && !(reads ? read_frame(shot, simulation, last, samples, error)
                                         : skip_frame(shot, simulation, frame, error)))
            return FALSE;
        if (tracks)
            thr_tracks_append(tracks, samples);
        if (writer && !thr_tracks_writer_append(writer, samples, error))
            return FALSE;
    }
    shot->simulating_seconds = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
    for (ThrPhase phase = 0; shot->profiling && phase < THR_PHASE_COUNT; phase++)
        shot->phase_seconds[phase] = thr_simulation_phase_seconds(simulation, phase);
    shot->simulated = TRUE;
    return thr_simulation_report(simulation, shot->report, error);
}

static ThrSimulation *start_simulation(ThrShot *shot, GError **error)
{
    if (shot->scene->agent_count == 0) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s: groups: there is nobody to simulate; add a group with a count or with "
                   "agents"),
                 shot->scene->file);
        return NULL;
    }
    if (!open_device(shot, error))
        return NULL;
    take_own_speeds(shot, shot->report);
    return thr_simulation_new(shot->scene, shot->device, shot->report, error);
}

static gboolean stream_tracks(ThrShot *shot, const char *path, guint64 *bytes,
                              const ThrProgress *progress, GError **error)
{
    g_autoptr(ThrSimulation) simulation = start_simulation(shot, error);
    if (!simulation)
        return FALSE;
    if (!path)
        return run_frames(shot, simulation, NULL, NULL, progress, error);
    g_autoptr(ThrTracksWriter) writer =
        thr_tracks_writer_open(path, shot->scene, thr_simulation_actions(simulation), error);
    return writer && run_frames(shot, simulation, NULL, writer, progress, error) &&
           thr_tracks_writer_commit(writer, bytes, error);
}

gboolean thr_shot_simulate_to(ThrShot *shot, const char *path, guint64 *bytes,
                              const ThrProgress *progress, GError **error)
{
    if (path && !thr_tracks_check_path(path, error))
        return FALSE;
    while (!stream_tracks(shot, path, bytes, progress, error)) {
        if (!thr_shot_fall_back(shot, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean make_tracks(ThrShot *shot, const ThrProgress *progress, GError **error)
{
    if (shot->tracks)
        return TRUE;
    g_autoptr(ThrSimulation) simulation = start_simulation(shot, error);
    if (!simulation)
        return FALSE;
    g_autoptr(ThrTracks) tracks = thr_tracks_new(shot->scene, thr_simulation_actions(simulation));
    if (!run_frames(shot, simulation, tracks, NULL, progress, error))
        return FALSE;
    thr_tracks_finish(tracks);
    thr_shot_set_tracks(shot, tracks);
    return TRUE;
}

gboolean thr_shot_simulate(ThrShot *shot, const ThrProgress *progress, GError **error)
{
    while (!make_tracks(shot, progress, error)) {
        if (!thr_shot_fall_back(shot, error))
            return FALSE;
    }
    return TRUE;
}

gboolean thr_shot_load_tracks(ThrShot *shot, const char *path, const ThrTracksHints *hints,
                              GError **error)
{
    thr_shot_take_own_speeds(shot);
    g_autoptr(ThrTracks) tracks = thr_tracks_load(path, shot->scene, hints, shot->report, error);
    if (tracks)
        thr_shot_set_tracks(shot, tracks);
    return tracks != NULL;
}

void thr_shot_set_tracks(ThrShot *shot, ThrTracks *tracks)
{
    g_assert(!shot->tracks);
    g_assert(!shot->cast || shot->cast->actor_count == thr_tracks_agent_count(tracks));
    shot->tracks = thr_tracks_edit(tracks, shot->scene, shot->report);
}

guint thr_shot_frame_count(const ThrShot *shot)
{
    if (!shot->tracks)
        return shot->scene->frame_count;
    double seconds = (thr_tracks_frame_count(shot->tracks) - 1) / thr_tracks_fps(shot->tracks);
    return (guint)(seconds * shot->scene->fps + 1e-6) + 1;
}

/* A cast that was made before the tracks could not keep look-alikes apart. It has been reported on.
 */
static gboolean cast_by_place(ThrShot *shot, GError **error)
{
    if (shot->cast_has_places)
        return TRUE;
    ThrCast *cast =
        thr_cast_new_with_loader(shot->scene, shot->tracks, loader_of(shot), NULL, error);
    if (!cast)
        return FALSE;
    thr_cast_unref(shot->cast);
    shot->cast = cast;
    shot->cast_has_places = TRUE;
    return TRUE;
}

/* The cast comes first, so that a missing model is reported before a long simulation. */
static gboolean make_matcher(ThrShot *shot, const ThrProgress *progress, GError **error)
{
    if (!load_cast(shot, error) || !make_tracks(shot, progress, error) ||
        !cast_by_place(shot, error) || !open_device(shot, error))
        return FALSE;
    if (!shot->matcher)
        shot->matcher = thr_matcher_new(shot->scene, shot->cast, shot->device, error);
    return shot->matcher != NULL;
}

gboolean thr_shot_prepare(ThrShot *shot, const ThrProgress *progress, GError **error)
{
    while (!make_matcher(shot, progress, error)) {
        if (!thr_shot_fall_back(shot, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean make_performances(ThrShot *shot, const ThrProgress *progress, GError **error)
{
    if (shot->performances)
        return TRUE;
    if (!thr_shot_prepare(shot, progress, error))
        return FALSE;
    guint count = shot->cast->actor_count;
    shot->performances = g_new0(ThrPerformance *, count);
    guint batch = thr_matcher_batch_size(shot->tracks);
    for (guint first = 0; first < count; first += batch) {
        if (!thr_progress_update(progress, _("Matching"), (double)first / count, error) ||
            !thr_matcher_run(shot->matcher, shot->tracks, first, MIN(batch, count - first),
                             shot->performances + first, error)) {
            drop_performances(shot);
            return FALSE;
        }
    }
    return TRUE;
}

gboolean thr_shot_perform(ThrShot *shot, const ThrProgress *progress, GError **error)
{
    while (!make_performances(shot, progress, error)) {
        if (!thr_shot_fall_back(shot, error))
            return FALSE;
    }
    return TRUE;
}
