/* Rows of id, time and position, which the reader of any foreign format fills and import.c turns
 * into tracks. Private to sim/tracks/. */
#pragma once

#include "sim/tracks/columns.h"
#include "sim/tracks/formats.h"

typedef struct {
    double time; /* as in the file, and in frames once the timing is resolved */
    double x, y;
    float z;
    float heading;  /* degrees */
    guint32 action; /* as in ThrTrackSample */
    guint32 id;
    guint32 line;
} ThrTableRow;

typedef struct {
    const ThrTracksSource *source;
    GArray *rows;       /* ThrTableRow; once finished, by id and then by time, and never empty */
    GPtrArray *actions; /* the named ones, ended by NULL */

    /* Set by the reader. A number is 0 where the file does not say. */
    double fps;
    double rows_per_second; /* of one person, for a file that gives this in place of fps */
    double metres_per_unit;
    gboolean is_binary;      /* messages speak of rows, not lines */
    gboolean allows_repeats; /* the format may put one person in two places at one time */

    /* Set by thr_table_set_columns(). */
    ThrColumns columns; /* only those that are read */
    gboolean has_heading;
    gboolean has_times; /* in place of frame numbers */

    guint lost_count, first_lost_line;
    double interval; /* the median between two rows of one person, in the unit of their time */
} ThrTable;

ThrTable thr_table_new(const ThrTracksSource *source);
void thr_table_clear(ThrTable *table);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrTable, thr_table_clear)

/* Chooses the columns to read: those of the hints, else `named`, which the file names at `line`, or
 * at no line if that is 0. Set `fps` first. */
gboolean thr_table_set_columns(ThrTable *table, const ThrColumns *named, guint line,
                               GError **error);
/* `values` is indexed by ThrColumn. A time or a position that is not finite is a lost sample. */
gboolean thr_table_add(ThrTable *table, const double *values, guint32 action, guint line,
                       GError **error);
/* The same from a row of numbers in the file's order. */
gboolean thr_table_add_cells(ThrTable *table, const double *cells, guint count, guint line,
                             GError **error);
/* Sorts the rows, drops repeated ones and reports the lost. */
gboolean thr_table_finish(ThrTable *table, GError **error);
/* "line 3" or "row 3". Free with g_free(). */
char *thr_table_place(const ThrTable *table, guint line);

/* Finishes the table and makes tracks of it. See import.c. */
ThrTracks *thr_tracks_from_table(ThrTable *table, GError **error);
