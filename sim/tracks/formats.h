/* The interface of a track file format. A new one is a ThrTracksFormat in a file of its own and a
 * row in files.c, which messages and the help follow. Private to sim/tracks/. */
#pragma once

#include "base/output.h"
#include "sim/tracks/files.h"

/* The arguments of thr_tracks_load(). */
typedef struct {
    const char *path;
    GBytes *bytes; /* the mapped file; may be NULL for the text format alone */
    const ThrScene *scene;
    ThrTracksHints hints;
    ThrReport *report;
} ThrTracksSource;

typedef struct {
    const char *extension; /* in lower case, with its dot */
    const char *signature; /* the bytes that such a file starts with, or NULL */
    ThrTracks *(*read)(const ThrTracksSource *source, GError **error);
    /* All NULL for a format that is only read. `tracks` has the agents and no frames. */
    void (*write_header)(ThrOutput *output, const ThrTracks *tracks);
    void (*write_frame)(ThrOutput *output, ThrTracks *tracks, guint frame,
                        const ThrTrackSample *samples);
    void (*write_end)(ThrOutput *output, ThrTracks *tracks, guint frame_count); /* optional */
} ThrTracksFormat;

extern const ThrTracksFormat thr_tracks_binary_format;
extern const ThrTracksFormat thr_tracks_text_format;
extern const ThrTracksFormat thr_tracks_sqlite_format;
extern const ThrTracksFormat thr_tracks_hdf5_format;
