/* The cells of a text table, and its header: column names, frame rate and unit. Private to
 * sim/tracks/. */
#pragma once

#include "sim/tracks/columns.h"

typedef struct {
    guint names_line;       /* where the columns were named, or 0 */
    ThrColumns columns;     /* unset without such a line */
    double fps;             /* 0 when not said */
    double metres_per_unit; /* likewise */
} ThrTableHeader;

void thr_table_header_read_line(ThrTableHeader *header, const char *line, guint number);

/* Cuts `line` into at most THR_MAX_COLUMNS cells without their padding and quotes. A separator
 * of ' ' stands for any run of blanks. Returns how many there are. */
guint thr_table_split(char *line, char separator, char **cells);
/* True for a number, and for a word that marks a lost one, whose value is then not finite. */
gboolean thr_cell_number(const char *cell, double *value);
