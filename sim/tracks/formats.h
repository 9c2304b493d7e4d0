/* The parts of each file format, which files.c chooses between. Private to sim/tracks/. */
#pragma once

#include "base/output.h"
#include "sim/tracks/files.h"

/* binary.c */
gboolean thr_binary_is_tracks(GBytes *bytes);
ThrTracks *thr_binary_read(GBytes *bytes, const char *path, GError **error);
void thr_binary_write_head(ThrOutput *output, const ThrTracks *tracks);
void thr_binary_write_chunk(ThrOutput *output, GBytes *chunk);
/* Writes the frames that are encoded but in no chunk yet, as a chunk that is not kept. */
void thr_binary_write_pending(ThrOutput *output, ThrTracks *tracks);
void thr_binary_write_end(ThrOutput *output, guint frame_count);

/* csv.c */
void thr_csv_write_head(ThrOutput *output, const ThrTracks *tracks);
void thr_csv_write_frame(ThrOutput *output, const ThrTracks *tracks, guint frame,
                         const ThrTrackSample *samples);

/* import.c */
ThrTracks *thr_import_tracks(const char *path, const ThrScene *scene, ThrTracksHints hints,
                             ThrReport *report, GError **error);
