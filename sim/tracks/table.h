/* A text table of tracks, as simulators, trackers and spreadsheets save them: any separator, title
 * rows and comments, columns in any order. Private to sim/tracks/. */
#pragma once

#include "base/report.h"

typedef struct {
    guint32 id;
    gint32 frame;
    double x, y;
    float z;
    float heading;  /* degrees */
    guint32 action; /* as in ThrTrackSample */
    guint32 line;
} ThrTableRow;

typedef struct {
    GArray *rows;       /* ThrTableRow, by id and then by frame; never empty */
    GPtrArray *actions; /* the named ones, ended by NULL */
    gboolean has_heading;
    double fps;             /* 0 where the file does not say */
    double metres_per_unit; /* likewise */
} ThrTable;

gboolean thr_table_read(ThrTable *table, const char *path, ThrReport *report, GError **error);
void thr_table_clear(ThrTable *table);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrTable, thr_table_clear)
