/* Errors and translated messages. Bad input is a GError in THR_ERROR whose message is one line
 * that names the file, the place and the cure. Functions that can fail return FALSE or NULL. */
#pragma once

#include <glib.h>
#include <glib/gi18n-lib.h>

#define THR_ERROR (thr_error_quark())

typedef enum {
    THR_ERROR_INPUT,  /* a file or a setting is wrong */
    THR_ERROR_FILE,   /* reading or writing failed */
    THR_ERROR_DEVICE, /* OpenCL or OpenGL is missing or failed */
    THR_ERROR_LIMIT,  /* more than Throng or a format can hold */
    THR_ERROR_CANCELLED,
} ThrErrorKind;

GQuark thr_error_quark(void);

/* Sets `error` and returns FALSE, so that a failure is one statement. */
gboolean thr_fail(GError **error, ThrErrorKind kind, const char *format, ...) G_GNUC_PRINTF(3, 4);
