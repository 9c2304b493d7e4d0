/* The timeline's rows of cues and gates, without GTK. Times are seconds. */
#pragma once

#include "app/editor/live/live.h"

typedef struct {
    float from, to;
    /* What a drag of it changes: a gate's span by its number, or with 0 a cue's time. Otherwise
     * -1: the simulation or a cue decides its time. */
    int part;
} ThrTimeBar;

typedef struct {
    gboolean is_gate;
    guint index;      /* in the scene's cues or gates */
    const char *name; /* the scene's */
    GArray *bars;     /* of ThrTimeBar: each firing with its steps, or each time that it is open */
} ThrTimeRow;

/* One for each cue, and then for each gate that is not always open. */
guint thr_time_row_count(const ThrScene *scene);
/* An array of ThrTimeRow. */
GArray *thr_time_rows_new(ThrLive *live, const ThrScene *scene);
char *thr_time_row_place(const ThrTimeRow *row);
