/* Tracks as files: our own .tracks, CSV, and the tables of trackers and other simulators.
 * See docs/tracks.md. */
#pragma once

#include "sim/tracks/tracks.h"

/* Overrides for what a table says of itself. Zero leaves it to the file. */
typedef struct {
    double fps;
    double metres_per_unit;
    const char *columns; /* their names in the file's order, as in "frame,id,x,skip,y" */
} ThrTracksHints;

/* Fails unless `list`, as ThrTracksHints.columns, names all that tracks need. */
gboolean thr_tracks_check_columns(const char *list, GError **error);

/* Any format, detected from its content. `scene` gives a CSV file its groups, origin and
 * frame rate. Tracks of an earlier state of it are reported. `hints` may be NULL. */
ThrTracks *thr_tracks_load(const char *path, const ThrScene *scene, const ThrTracksHints *hints,
                           ThrReport *report, GError **error);

/* True if they were simulated from another scene, or from an earlier state of this one. */
gboolean thr_tracks_are_stale(const ThrTracks *tracks, const ThrScene *scene);

/* Checks every tile. Loading checks only the file's structure, and a tile when it is read. */
gboolean thr_tracks_verify(ThrTracks *tracks, GError **error);

/* Writes finished, unedited tracks of a scene as a .tracks file. */
gboolean thr_tracks_save(const ThrTracks *tracks, const char *path, GError **error);

/* Writes finished tracks of a scene, without their edits, as a writer of that path would have. */
gboolean thr_tracks_save_as(ThrTracks *tracks, const char *path, GError **error);

/* Writes frames as they come and keeps none, so memory does not grow with the shot. */
typedef struct ThrTracksWriter ThrTracksWriter;

/* Those of all formats, or of the writable ones: ".tracks, .csv". Free with g_free(). */
char *thr_tracks_extensions(gboolean writable);
/* Fails, listing the choices, unless the extension of `path` names a writable format. */
gboolean thr_tracks_check_path(const char *path, GError **error);
/* `scene` and `actions` are as for thr_tracks_new(). */
ThrTracksWriter *thr_tracks_writer_open(const char *path, const ThrScene *scene,
                                        const char *const *actions, GError **error);
gboolean thr_tracks_writer_append(ThrTracksWriter *writer, const ThrTrackSample *samples,
                                  GError **error);
gboolean thr_tracks_writer_commit(ThrTracksWriter *writer, guint64 *bytes, GError **error);
void thr_tracks_writer_free(ThrTracksWriter *writer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrTracksWriter, thr_tracks_writer_free)
