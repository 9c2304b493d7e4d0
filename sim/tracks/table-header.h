/* A table's header: column names, frame rate and unit. Private to sim/tracks/. */
#pragma once

#include <glib.h>

typedef enum {
    THR_COLUMN_ID,
    THR_COLUMN_FRAME,
    THR_COLUMN_X,
    THR_COLUMN_Y,
    THR_COLUMN_Z, /* this and those below are optional */
    THR_COLUMN_HEADING,
    THR_COLUMN_ACTION,
    THR_COLUMN_KINDS,
} ThrColumn;

#define THR_MAX_COLUMNS 64

typedef struct {
    int columns[THR_COLUMN_KINDS]; /* the number of each, or -1 */
    guint names_line;              /* where they were named, or 0 */
    double fps;                    /* 0 when not said */
    double metres_per_unit;        /* likewise */
} ThrTableHeader;

/* Without a line of names, the columns are id, frame, x and y. */
void thr_table_header_init(ThrTableHeader *header);
void thr_table_header_read_line(ThrTableHeader *header, const char *line, guint number);
const char *thr_column_name(ThrColumn column);

/* Cuts `line` into at most THR_MAX_COLUMNS cells without their padding and quotes. A separator
 * of ' ' stands for any run of blanks. Returns how many there are. */
guint thr_table_split(char *line, char separator, char **cells);
