/* Tracks as files: our own .tracks, CSV, and measured trajectories. See docs/tracks.md. */
#pragma once

#include "sim/tracks/tracks.h"

/* What a text file need not say itself. Zero leaves it to the file. */
typedef struct {
    double fps;
    double metres_per_unit;
} ThrTracksHints;

/* Any of the three kinds, told by its content. `scene` gives a CSV file its groups, origin and
 * frame rate. Tracks of an earlier state of it are reported. `hints` may be NULL. */
ThrTracks *thr_tracks_load(const char *path, const ThrScene *scene, const ThrTracksHints *hints,
                           ThrReport *report, GError **error);

/* Loading checks only a file's frame, and a tile is checked when it is read. This checks them all.
 */
gboolean thr_tracks_verify(ThrTracks *tracks, GError **error);

/* Writes finished, unedited tracks of a scene as a .tracks file. */
gboolean thr_tracks_save(const ThrTracks *tracks, const char *path, GError **error);

/* Writes frames as they come and keeps none, so memory does not grow with the shot. */
typedef struct ThrTracksWriter ThrTracksWriter;

/* `path` ends in .tracks or .csv; if not, the check fails and says so. */
gboolean thr_tracks_check_path(const char *path, GError **error);
/* `scene` and `actions` are as for thr_tracks_new(). */
ThrTracksWriter *thr_tracks_writer_open(const char *path, const ThrScene *scene,
                                        const char *const *actions, GError **error);
gboolean thr_tracks_writer_append(ThrTracksWriter *writer, const ThrTrackSample *samples,
                                  GError **error);
gboolean thr_tracks_writer_commit(ThrTracksWriter *writer, guint64 *bytes, GError **error);
void thr_tracks_writer_free(ThrTracksWriter *writer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrTracksWriter, thr_tracks_writer_free)
