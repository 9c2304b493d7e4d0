/* A child program, such as ffmpeg, that turns its standard input into one seekable file. That file
 * has no name, so nothing is left behind if either process is killed. */
#pragma once

#include <glib.h>

typedef struct ThrOsEncoder ThrOsEncoder;

/* `command` is split at spaces, and gets the output's path as its last argument. Errors name
 * `target`. */
ThrOsEncoder *thr_os_encoder_start(const char *command, const char *target, GError **error);
/* Kills the program if it is still running. */
void thr_os_encoder_free(ThrOsEncoder *encoder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrOsEncoder, thr_os_encoder_free)

/* FALSE if the program has stopped reading. */
gboolean thr_os_encoder_write(ThrOsEncoder *encoder, const guint8 *bytes, gsize size);
/* Closes its input and waits. True if it succeeded. */
gboolean thr_os_encoder_wait(ThrOsEncoder *encoder);
/* After waiting: its output, and the first line of its standard error. The caller frees both. */
GMappedFile *thr_os_encoder_output(const ThrOsEncoder *encoder, GError **error);
char *thr_os_encoder_message(const ThrOsEncoder *encoder);
