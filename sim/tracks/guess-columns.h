/* Tells the columns of a table without names from its numbers. Private to sim/tracks/. */
#pragma once

#include "sim/tracks/columns.h"
#include "sim/tracks/formats.h"

/* `rows` is the text from the first row on. Anything but id, frame, x, y is reported. Where the
 * numbers do not tell, the error asks. */
gboolean thr_guess_columns(const ThrTracksSource *source, const char *rows, char separator,
                           ThrColumns *columns, GError **error);
