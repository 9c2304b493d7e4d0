#include "sim/tracks/table.h"

#include "base/error.h"
#include "base/text.h"
#include "sim/tracks/table-header.h"
#include "sim/tracks/tracks.h"

#include <string.h>

#define MAX_BYTES (2ULL << 30)

enum {
    MAX_HEADER_LINES = 1000,
    MAX_ACTIONS = 1000
};

typedef struct {
    const char *path;
    guint line;
    char separator; /* 0 until the first row of numbers */
    ThrTableHeader header;
    ThrTable *table;
    GError **error;
} Parser;

/* A comma within a cell can only be a decimal one. */
static gboolean parse_number(const char *cell, double *value)
{
    char text[64];
    if (g_strlcpy(text, cell, sizeof text) >= sizeof text)
        return FALSE;
    char *comma = strchr(text, ',');
    if (comma && g_ascii_isdigit(comma[1]))
        *comma = '.';
    char *end = NULL;
    *value = g_ascii_strtod(text, &end);
    return end != text && !*end && isfinite(*value);
}

/* The separator that makes `line` a row of numbers, or 0. Blanks are tried before commas, which
 * may be decimal ones. */
static char find_separator(const char *line, guint min_numbers)
{
    for (const char *separator = ";\t ,"; *separator; separator++) {
        g_autofree char *copy = g_strdup(line);
        char *cells[THR_MAX_COLUMNS];
        guint count = thr_table_split(copy, *separator, cells);
        guint numbers = 0;
        double value;
        for (guint i = 0; i < count; i++)
            numbers += parse_number(cells[i], &value);
        if (numbers >= min_numbers)
            return *separator;
    }
    return 0;
}

static gboolean read_cell(const Parser *parser, char **cells, guint count, ThrColumn column,
                          double *value)
{
    int number = parser->header.columns[column];
    const char *name = thr_column_name(column);
    if (number < 0)
        return TRUE;
    if ((guint)number >= count || !*cells[number])
        return thr_fail(parser->error, THR_ERROR_INPUT,
                        _("%s: line %u: has no %s; fill it in, or remove the row"), parser->path,
                        parser->line, name);
    if (!parse_number(cells[number], value) || fabs(*value) > G_MAXINT32)
        return thr_fail(parser->error, THR_ERROR_INPUT,
                        _("%s: line %u: \"%s\" will not do for %s; write a number"), parser->path,
                        parser->line, cells[number], name);
    if (column <= THR_COLUMN_FRAME &&
        (*value != floor(*value) || (column == THR_COLUMN_ID && *value < 0)))
        return thr_fail(parser->error, THR_ERROR_INPUT,
                        _("%s: line %u: \"%s\" will not do for %s; write a whole number, or name "
                          "the columns in a row above"),
                        parser->path, parser->line, cells[number], name);
    return TRUE;
}

static gboolean read_action(const Parser *parser, const char *name, guint32 *action)
{
    GPtrArray *actions = parser->table->actions;
    if (!*name || g_ascii_strcasecmp(name, "move") == 0)
        return TRUE;
    guint index = actions->len;
    if (!g_ptr_array_find_with_equal_func(actions, name, g_str_equal, &index))
        g_ptr_array_add(actions, g_strdup(name));
    *action = THR_ACTION_NAMED + index;
    return actions->len <= MAX_ACTIONS ||
           thr_fail(parser->error, THR_ERROR_LIMIT,
                    _("%s: line %u: more than %d different actions; rename that column"),
                    parser->path, parser->line, MAX_ACTIONS);
}

static gboolean read_row(const Parser *parser, char *line)
{
    char *cells[THR_MAX_COLUMNS];
    guint count = thr_table_split(line, parser->separator, cells);
    double values[THR_COLUMN_ACTION] = {0};
    for (ThrColumn column = 0; column < THR_COLUMN_ACTION; column++) {
        if (!read_cell(parser, cells, count, column, &values[column]))
            return FALSE;
    }
    ThrTableRow row = {
        .id = (guint32)values[THR_COLUMN_ID],
        .frame = (gint32)values[THR_COLUMN_FRAME],
        .x = values[THR_COLUMN_X],
        .y = values[THR_COLUMN_Y],
        .z = (float)values[THR_COLUMN_Z],
        .heading = (float)remainder(values[THR_COLUMN_HEADING], 360),
        .action = THR_ACTION_MOVE,
        .line = parser->line,
    };
    int action = parser->header.columns[THR_COLUMN_ACTION];
    if (action >= 0 && (guint)action < count && !read_action(parser, cells[action], &row.action))
        return FALSE;
    g_array_append_val(parser->table->rows, row);
    return TRUE;
}

static gboolean resolve_columns(Parser *parser)
{
    int *columns = parser->header.columns;
    for (ThrColumn column = 0; column < THR_COLUMN_Z; column++) {
        if (columns[column] < 0)
            return thr_fail(parser->error, THR_ERROR_INPUT,
                            _("%s: line %u: has no column \"%s\"; tracks need id, frame, x and y"),
                            parser->path, parser->header.names_line, thr_column_name(column));
    }
    /* In measured tracks z is the height of a head, and of no use. */
    if (columns[THR_COLUMN_HEADING] < 0)
        columns[THR_COLUMN_Z] = -1;
    return TRUE;
}

static gboolean read_line(Parser *parser, char *line)
{
    const char *first = line + strspn(line, " \t,;\"");
    if (!*first)
        return TRUE;
    if (!parser->separator) {
        /* After the column names, a malformed row is an error and not a title. */
        if (*first != '#')
            parser->separator = find_separator(line, 4);
        if (*first != '#' && !parser->separator && parser->header.names_line)
            parser->separator = find_separator(line, 2);
        if (!parser->separator) {
            thr_table_header_read_line(&parser->header, *first == '#' ? first : line, parser->line);
            return TRUE;
        }
        if (!resolve_columns(parser))
            return FALSE;
    }
    return *first == '#' || read_row(parser, line);
}

static int compare_rows(gconstpointer a, gconstpointer b)
{
    const ThrTableRow *one = a;
    const ThrTableRow *other = b;
    if (one->id != other->id)
        return one->id < other->id ? -1 : 1;
    return (one->frame > other->frame) - (one->frame < other->frame);
}

/* Drops duplicate rows, and fails on two positions for one id and frame. */
static gboolean sort_rows(GArray *rows, const char *path, GError **error)
{
    g_array_sort(rows, compare_rows);
    ThrTableRow *row = (ThrTableRow *)rows->data;
    guint kept = 1;
    for (guint i = 1; i < rows->len; i++) {
        const ThrTableRow *before = &row[kept - 1];
        if (compare_rows(before, &row[i]) != 0)
            row[kept++] = row[i];
        else if (before->x != row[i].x || before->y != row[i].y)
            return thr_fail(error, THR_ERROR_INPUT,
                            _("%s: line %u: id %u is elsewhere at frame %d on line %u; remove one "
                              "of the rows"),
                            path, row[i].line, row[i].id, row[i].frame, before->line);
    }
    g_array_set_size(rows, kept);
    return TRUE;
}

gboolean thr_table_read(ThrTable *table, const char *path, ThrReport *report, GError **error)
{
    g_autofree char *text = thr_text_read(path, MAX_BYTES, report, error);
    if (!text)
        return FALSE;
    table->rows = g_array_new(FALSE, FALSE, sizeof(ThrTableRow));
    table->actions = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    Parser parser = {.path = path, .table = table, .error = error};
    thr_table_header_init(&parser.header);
    for (char *rest = text; rest && (parser.separator || parser.line < MAX_HEADER_LINES);) {
        parser.line++;
        if (!read_line(&parser, strsep(&rest, "\n")))
            return FALSE;
    }
    if (table->rows->len == 0)
        return thr_fail(
            error, THR_ERROR_INPUT,
            _("%s: holds no tracks; give a .tracks file, or rows of id, frame, x and y"), path);
    table->has_heading = parser.header.columns[THR_COLUMN_HEADING] >= 0;
    table->fps = parser.header.fps;
    table->metres_per_unit = parser.header.metres_per_unit;
    return sort_rows(table->rows, path, error);
}

void thr_table_clear(ThrTable *table)
{
    g_clear_pointer(&table->rows, g_array_unref);
    g_clear_pointer(&table->actions, g_ptr_array_unref);
}
