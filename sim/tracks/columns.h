/* What the columns of a table mean, from their names. Private to sim/tracks/. */
#pragma once

#include <glib.h>

typedef enum {
    THR_COLUMN_ID,
    THR_COLUMN_FRAME, /* a table needs this or the next */
    THR_COLUMN_TIME,
    THR_COLUMN_X,
    THR_COLUMN_Y,
    THR_COLUMN_END_TIME, /* with these three, a row is a footstep */
    THR_COLUMN_END_X,
    THR_COLUMN_END_Y,
    THR_COLUMN_Z,
    THR_COLUMN_HEADING,
    THR_COLUMN_ACTION, /* the only one that is not a number */
    THR_COLUMN_KINDS,
} ThrColumn;

#define THR_MAX_COLUMNS 64

typedef struct {
    int index[THR_COLUMN_KINDS]; /* of each in a row, or -1 */
    double seconds_per_unit;     /* 0 where the names do not say */
    double metres_per_unit;      /* likewise */
} ThrColumns;

/* Case and punctuation do not matter, a unit may follow a name, and unknown names are skipped. */
ThrColumns thr_columns_from_names(const char *const *names, guint count);
/* The same from names with commas between them. */
ThrColumns thr_columns_from_list(const char *list);
/* The name of a column that tracks need and `columns` lacks, or NULL. */
const char *thr_columns_missing(const ThrColumns *columns);
const char *thr_column_name(ThrColumn column);

static inline gboolean thr_columns_have(const ThrColumns *columns, ThrColumn column)
{
    return columns->index[column] >= 0;
}
