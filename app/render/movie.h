/* Where drawn frames go: one PNG, numbered PNGs, or an MP4 through ffmpeg. The path says which.
 * Each file appears whole or not at all. */
#pragma once

#include "base/report.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

typedef struct ThrMovie ThrMovie;

/* Fails unless the path ends in .png, or in .mp4 with ffmpeg installed. */
gboolean thr_movie_check_path(const char *path, GError **error);
/* True if the path is an MP4's, or has #s for the frame number. */
gboolean thr_movie_is_sequence(const char *path);

ThrMovie *thr_movie_open(const char *path, int width, int height, double fps, ThrReport *report,
                         GError **error);
void thr_movie_free(ThrMovie *movie);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrMovie, thr_movie_free)

/* `picture` is of that size, without alpha. */
gboolean thr_movie_add(ThrMovie *movie, guint frame, GdkPixbuf *picture, GError **error);
/* Gives the size of all that was written. */
gboolean thr_movie_finish(ThrMovie *movie, guint64 *bytes, GError **error);
