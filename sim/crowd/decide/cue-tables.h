/* A scene's cues, and the censuses of the groups that others watch: see kernels/world/script.h. */
#pragma once

#include "sim/crowd/decide/itineraries.h"

typedef struct {
    GArray *signals, *listeners, *censuses;
    guint trigger_count; /* listeners with `enter` or `near` */
    guint census_cells;  /* of all together */
} ThrCueTables;

/* Adds the cues' areas to the itineraries' edges, and their groups to the program's lists. */
ThrCueTables thr_cue_tables_make(ThrItineraries *itineraries);
void thr_cue_tables_clear(ThrCueTables *tables);
