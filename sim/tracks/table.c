#include "sim/tracks/table.h"

#include "base/error.h"

#define MAX_TIME 1e19 /* nanoseconds since 1970 stay below it */

ThrTable thr_table_new(const ThrTracksSource *source)
{
    return (ThrTable){
        .source = source,
        .rows = g_array_new(FALSE, FALSE, sizeof(ThrTableRow)),
        .actions = g_ptr_array_new_null_terminated(1, g_free, TRUE),
    };
}

void thr_table_clear(ThrTable *table)
{
    g_clear_pointer(&table->rows, g_array_unref);
    g_clear_pointer(&table->actions, g_ptr_array_unref);
}

char *thr_table_place(const ThrTable *table, guint line)
{
    return g_strdup_printf(table->is_binary ? _("row %u") : _("line %u"), line);
}

gboolean thr_table_set_columns(ThrTable *table, const ThrColumns *named, guint line, GError **error)
{
    const ThrTracksHints *hints = &table->source->hints;
    ThrColumns *columns = &table->columns;
    *columns = hints->columns ? thr_columns_from_list(hints->columns) : *named;
    const char *missing = thr_columns_missing(columns);
    if (missing) {
        g_autofree char *place = thr_table_place(table, line);
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s%s%s: has no column \"%s\"; tracks need id, frame or time, x and y, "
                          "which --tracks-columns can name"),
                        table->source->path, line ? ": " : "", line ? place : "", missing);
    }
    /* Frame numbers are exact, so they win over times wherever their rate is known. */
    gboolean counts_frames =
        thr_columns_have(columns, THR_COLUMN_FRAME) && (hints->fps > 0 || table->fps > 0);
    table->has_times = thr_columns_have(columns, THR_COLUMN_TIME) && !counts_frames;
    columns->index[table->has_times ? THR_COLUMN_FRAME : THR_COLUMN_TIME] = -1;

    gboolean has_footsteps = table->has_times;
    for (ThrColumn column = THR_COLUMN_END_TIME; column <= THR_COLUMN_END_Y; column++)
        has_footsteps &= thr_columns_have(columns, column);
    for (ThrColumn column = THR_COLUMN_END_TIME; !has_footsteps && column <= THR_COLUMN_END_Y;)
        columns->index[column++] = -1;
    table->allows_repeats |= has_footsteps;

    /* In measured tracks z is the height of a head, and of no use. */
    table->has_heading = thr_columns_have(columns, THR_COLUMN_HEADING);
    if (!table->has_heading)
        columns->index[THR_COLUMN_Z] = -1;
    if (columns->metres_per_unit > 0)
        table->metres_per_unit = columns->metres_per_unit;
    return TRUE;
}

static gboolean check_value(const ThrTable *table, ThrColumn column, double value, guint line,
                            GError **error)
{
    gboolean is_time = column == THR_COLUMN_TIME || column == THR_COLUMN_END_TIME;
    gboolean in_range = fabs(value) <= (is_time ? MAX_TIME : G_MAXINT32);
    if (in_range && (column > THR_COLUMN_FRAME ||
                     (value == floor(value) && (column != THR_COLUMN_ID || value >= 0))))
        return TRUE;
    g_autofree char *place = thr_table_place(table, line);
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    return thr_fail(error, THR_ERROR_INPUT,
                    in_range ? _("%s: %s: \"%s\" will not do for %s; write a whole number, or "
                                 "name the columns with --tracks-columns")
                             : _("%s: %s: \"%s\" will not do for %s; mend the row, or name the "
                                 "columns with --tracks-columns"),
                    table->source->path, place, g_ascii_formatd(text, sizeof text, "%.15g", value),
                    thr_column_name(column));
}

gboolean thr_table_add(ThrTable *table, const double *values, guint32 action, guint line,
                       GError **error)
{
    const ThrColumns *columns = &table->columns;
    for (ThrColumn column = THR_COLUMN_FRAME; column <= THR_COLUMN_END_Y; column++) {
        if (!thr_columns_have(columns, column) || isfinite(values[column]))
            continue;
        if (table->lost_count++ == 0)
            table->first_lost_line = line;
        return TRUE;
    }
    for (ThrColumn column = 0; column < THR_COLUMN_ACTION; column++) {
        if (thr_columns_have(columns, column) &&
            !check_value(table, column, values[column], line, error))
            return FALSE;
    }
    ThrTableRow row = {
        .id = (guint32)values[THR_COLUMN_ID],
        .time = values[table->has_times ? THR_COLUMN_TIME : THR_COLUMN_FRAME],
        .x = values[THR_COLUMN_X],
        .y = values[THR_COLUMN_Y],
        .z = (float)values[THR_COLUMN_Z],
        .heading = (float)remainder(values[THR_COLUMN_HEADING], 360),
        .action = action,
        .line = line,
    };
    g_array_append_val(table->rows, row);
    if (thr_columns_have(columns, THR_COLUMN_END_TIME)) {
        row.time = values[THR_COLUMN_END_TIME];
        row.x = values[THR_COLUMN_END_X];
        row.y = values[THR_COLUMN_END_Y];
        g_array_append_val(table->rows, row);
    }
    return TRUE;
}

gboolean thr_table_add_cells(ThrTable *table, const double *cells, guint count, guint line,
                             GError **error)
{
    double values[THR_COLUMN_ACTION] = {0};
    for (ThrColumn column = 0; column < THR_COLUMN_ACTION; column++) {
        int index = table->columns.index[column];
        if (index >= (int)count)
            return thr_fail(error, THR_ERROR_INPUT,
                            _("%s: has only %u columns; correct --tracks-columns"),
                            table->source->path, count);
        if (index >= 0)
            values[column] = cells[index];
    }
    return thr_table_add(table, values, THR_ACTION_MOVE, line, error);
}

static int compare_rows(gconstpointer a, gconstpointer b)
{
    const ThrTableRow *one = a;
    const ThrTableRow *other = b;
    if (one->id != other->id)
        return one->id < other->id ? -1 : 1;
    return (one->time > other->time) - (one->time < other->time);
}

static gboolean fail_on_repeat(const ThrTable *table, const ThrTableRow *first,
                               const ThrTableRow *second, GError **error)
{
    g_autofree char *place = thr_table_place(table, second->line);
    g_autofree char *other = thr_table_place(table, first->line);
    return thr_fail(error, THR_ERROR_INPUT,
                    _("%s: %s: id %u is elsewhere at the same time on %s; remove one of the rows, "
                      "or name the columns with --tracks-columns"),
                    table->source->path, place, second->id, other);
}

static gboolean drop_repeats(ThrTable *table, GError **error)
{
    ThrTableRow *row = (ThrTableRow *)table->rows->data;
    guint kept = 1;
    guint conflicts = 0;
    for (guint i = 1; i < table->rows->len; i++) {
        const ThrTableRow *before = &row[kept - 1];
        if (compare_rows(before, &row[i]) != 0) {
            row[kept++] = row[i];
        } else if (before->x != row[i].x || before->y != row[i].y) {
            if (!table->allows_repeats)
                return fail_on_repeat(table, before, &row[i], error);
            conflicts++;
        }
    }
    g_array_set_size(table->rows, kept);
    if (conflicts > 0)
        thr_report_add(table->source->report, THR_WARNING, NULL,
                       _("%s: second positions of one person at one time are left out, %u in all"),
                       table->source->path, conflicts);
    return TRUE;
}

gboolean thr_table_finish(ThrTable *table, GError **error)
{
    const ThrTracksSource *source = table->source;
    if (table->rows->len == 0)
        return thr_fail(error, THR_ERROR_INPUT,
                        table->lost_count > 0
                            ? _("%s: holds no tracks, as every row lacks its time or its position; "
                                "name the right columns with --tracks-columns")
                            : _("%s: holds no tracks; give a .tracks file, or rows of id, frame, "
                                "x and y"),
                        source->path);
    if (table->lost_count > 0) {
        g_autofree char *place = thr_table_place(table, table->first_lost_line);
        thr_report_add(source->report, THR_WARNING, NULL,
                       _("%s: %s: a lost sample leaves a gap, which is filled where its track goes "
                         "on; %u in all"),
                       source->path, place, table->lost_count);
    }
    g_array_sort(table->rows, compare_rows);
    return drop_repeats(table, error);
}
