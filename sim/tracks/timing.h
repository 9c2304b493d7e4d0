/* Puts a table's frame numbers or times on one scale of frames. Private to sim/tracks/. */
#pragma once

#include "sim/tracks/table.h"

/* Times from here on, in 2001 if they are seconds, count from 1970. */
#define THR_MIN_UNIX_TIME 1e9

/* Sets the `fps` and `interval` of a finished table, and turns its times into frames, which need
 * not be whole. */
gboolean thr_table_resolve_timing(ThrTable *table, GError **error);

/* Sorts an array of doubles, and returns the one at `fraction` of it, below 1; 0 if it is empty. */
double thr_quantile(GArray *values, double fraction);
