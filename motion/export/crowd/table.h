/* The table of a .crowd: blocks of agents, each cut into tiles of a few frames, so that a reader
 * gets any frame of the whole crowd without reading the rest. */
#pragma once

#include "base/output.h"
#include "motion/export/crowd/clips.h"
#include "motion/export/run.h"

#define THR_CROWD_TILE_FRAMES 12

/* Writes the job's instances at the end of `output`, and adds an entry for each block to the list
 * `blocks`. `clips` has an entry for each character of the cast, in which it counts what is
 * played. `outfits` has the number in the roster of each outfit of the cast. */
gboolean thr_crowd_write_table(ThrExportRun *run, ThrOutput *output, cJSON *blocks,
                               ThrCrowdClips *const *clips, const guint *outfits, GError **error);
