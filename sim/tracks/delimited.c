/* A text table of tracks, as simulators, trackers and spreadsheets save them: any separator, title
 * rows and comments, columns in any order. */
#include "base/error.h"
#include "sim/tracks/guess-columns.h"
#include "sim/tracks/table-header.h"
#include "sim/tracks/text-readers.h"

#include <string.h>

enum {
    MAX_HEADER_LINES = 1000,
    MAX_ACTIONS = 1000
};

typedef struct {
    ThrTable *table;
    const char *path;
    guint line;
    char separator; /* 0 until the first row of numbers */
    ThrTableHeader header;
    GHashTable *ids; /* from name to number, where the file's ids are names */
    GError **error;
} Parser;

static gboolean is_blank_or_comment(const char *line)
{
    char first = line[strspn(line, " \t,;\"")];
    return !first || first == '#';
}

/* The separator that makes `line` a row of numbers, or 0. Blanks are tried before commas, which
 * may be decimal ones. Where `columns` is given, x and y must be among the numbers. */
static char find_separator(const char *line, guint min_numbers, const ThrColumns *columns)
{
    for (const char *separator = ";\t ,"; *separator; separator++) {
        g_autofree char *copy = g_strdup(line);
        char *cells[THR_MAX_COLUMNS];
        int count = (int)thr_table_split(copy, *separator, cells);
        guint numbers = 0;
        for (int i = 0; i < count; i++) {
            double value;
            if (!columns || i == columns->index[THR_COLUMN_X] || i == columns->index[THR_COLUMN_Y])
                numbers += thr_cell_number(cells[i], &value) && !g_str_equal(cells[i], "-");
        }
        if (numbers >= min_numbers)
            return *separator;
    }
    return 0;
}

/* The separator if `line` is the first row, and 0 if it belongs to the header. */
static char first_row_separator(const Parser *parser, const char *line)
{
    if (is_blank_or_comment(line))
        return 0;
    char separator = find_separator(line, 4, NULL);
    /* After the column names, a malformed row is an error and not a title. */
    if (!separator && parser->header.names_line)
        separator = find_separator(line, 2, NULL);
    const char *list = parser->table->source->hints.columns;
    if (separator || !list)
        return separator;
    ThrColumns columns = thr_columns_from_list(list);
    return find_separator(line, 2, &columns);
}

/* Reads up to the first row, and returns the text from there on; NULL if there is no row. */
static char *read_header(Parser *parser, char *text)
{
    for (; text && parser->line < MAX_HEADER_LINES; parser->line++) {
        gsize length = strcspn(text, "\n");
        g_autofree char *line = g_strndup(text, length);
        parser->separator = first_row_separator(parser, line);
        if (parser->separator)
            return text;
        const char *first = line + strspn(line, " \t,;\"");
        if (*first)
            thr_table_header_read_line(&parser->header, *first == '#' ? first : line,
                                       parser->line + 1);
        text = text[length] ? text + length + 1 : NULL;
    }
    return NULL;
}

static gboolean parse_date(const char *cell, double *seconds)
{
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    g_autoptr(GDateTime) date = g_date_time_new_from_iso8601(cell, utc);
    if (date)
        *seconds = (double)g_date_time_to_unix(date) + g_date_time_get_microsecond(date) * 1e-6;
    return date != NULL;
}

/* Ids that are names, or too large to keep, are numbered as they appear. The first row decides. */
static gboolean parse_id(Parser *parser, const char *cell, double *value)
{
    if (!parser->ids) {
        gboolean is_number = thr_cell_number(cell, value);
        gboolean is_first = parser->table->rows->len == 0 && parser->table->lost_count == 0;
        if (!is_first || !*cell || (is_number && !(*value > G_MAXINT32)))
            return is_number;
        parser->ids = g_hash_table_new(g_str_hash, g_str_equal);
        thr_report_add(parser->table->source->report, THR_NOTE, NULL,
                       _("the ids of %s, such as \"%s\", are numbered from 1 as they appear"),
                       parser->path, cell);
    }
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(parser->ids, cell));
    if (number == 0) {
        number = g_hash_table_size(parser->ids) + 1;
        g_hash_table_insert(parser->ids, (char *)cell, GUINT_TO_POINTER(number));
    }
    *value = number;
    return TRUE;
}

static gboolean read_cell(Parser *parser, char **cells, guint count, ThrColumn column,
                          double *value)
{
    const int *index = parser->table->columns.index;
    if (index[column] < 0)
        return TRUE;
    const char *cell = (guint)index[column] < count ? cells[index[column]] : NULL;
    /* A lost sample may be empty cells, or a row that ends before its position. */
    gboolean is_empty = cell ? !*cell : (int)count <= MIN(index[THR_COLUMN_X], index[THR_COLUMN_Y]);
    *value = NAN;
    if (is_empty && column != THR_COLUMN_ID)
        return TRUE;
    if (!cell || !*cell)
        return thr_fail(parser->error, THR_ERROR_INPUT,
                        _("%s: line %u: has no %s; fill it in, or remove the row"), parser->path,
                        parser->line, thr_column_name(column));
    gboolean parsed =
        column == THR_COLUMN_ID ? parse_id(parser, cell, value) : thr_cell_number(cell, value);
    return parsed || (column == THR_COLUMN_TIME && parse_date(cell, value)) ||
           thr_fail(parser->error, THR_ERROR_INPUT,
                    _("%s: line %u: \"%s\" will not do for %s; write a number"), parser->path,
                    parser->line, cell, thr_column_name(column));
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

static gboolean read_row(Parser *parser, char *line)
{
    char *cells[THR_MAX_COLUMNS];
    guint count = thr_table_split(line, parser->separator, cells);
    double values[THR_COLUMN_ACTION] = {0};
    for (ThrColumn column = 0; column < THR_COLUMN_ACTION; column++) {
        if (!read_cell(parser, cells, count, column, &values[column]))
            return FALSE;
    }
    guint32 action = THR_ACTION_MOVE;
    int index = parser->table->columns.index[THR_COLUMN_ACTION];
    if (index >= 0 && (guint)index < count && !read_action(parser, cells[index], &action))
        return FALSE;
    return thr_table_add(parser->table, values, action, parser->line, parser->error);
}

static gboolean choose_columns(Parser *parser, const char *rows)
{
    ThrTable *table = parser->table;
    ThrTableHeader *header = &parser->header;
    table->fps = header->fps;
    table->metres_per_unit = header->metres_per_unit;
    if (!header->names_line && !table->source->hints.columns &&
        !thr_guess_columns(table->source, rows, parser->separator, &header->columns, parser->error))
        return FALSE;
    return thr_table_set_columns(table, &header->columns, header->names_line, parser->error);
}

gboolean thr_read_delimited(ThrTable *table, char *text, GError **error)
{
    Parser parser = {.table = table, .path = table->source->path, .error = error};
    char *rest = read_header(&parser, text);
    gboolean read = !rest || choose_columns(&parser, rest);
    while (read && rest) {
        char *line = strsep(&rest, "\n");
        parser.line++;
        read = is_blank_or_comment(line) || read_row(&parser, line);
    }
    g_clear_pointer(&parser.ids, g_hash_table_unref);
    return read;
}
