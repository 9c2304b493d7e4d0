/* The table of a .crowd: blocks of agents, each cut into tiles of a few frames, so that a reader
 * gets any frame of the whole crowd without reading the rest. */
#pragma once

#include "base/output.h"
#include "motion/export/run.h"

#define THR_CROWD_TILE_FRAMES 12

/* Writes the job's instances at the end of `output`, and adds an entry for each block to the list
 * `blocks`. `plays` has an array for each character of the cast, with a count for each clip that
 * goes up by one for each frame at which an agent plays it. */
gboolean thr_crowd_write_table(ThrExportRun *run, ThrOutput *output, cJSON *blocks,
                               guint64 *const *plays, GError **error);
