#include "sim/tracks/table-header.h"

#include <string.h>

/* Each column's usual name, and then what other programs call it: lower case, letters only. */
static const char *const column_names[THR_COLUMN_KINDS][10] = {
    [THR_COLUMN_ID] = {"id", "persid", "personid", "person", "agent", "agentid", "pedid",
                       "pedestrianid", "trackid"},
    [THR_COLUMN_FRAME] = {"frame", "fr", "frameid", "frameno", "framenumber", "timestep"},
    [THR_COLUMN_X] = {"x", "posx", "xpos"},
    [THR_COLUMN_Y] = {"y", "posy", "ypos"},
    [THR_COLUMN_Z] = {"z", "posz", "zpos"},
    [THR_COLUMN_HEADING] = {"heading"},
    [THR_COLUMN_ACTION] = {"action"},
};

const char *thr_column_name(ThrColumn column)
{
    return column_names[column][0];
}

void thr_table_header_init(ThrTableHeader *header)
{
    *header = (ThrTableHeader){.columns = {0, 1, 2, 3, -1, -1, -1}};
}

/* Unquotes the cell that opens at `at`, in place, and returns what follows its closing quote. */
static char *unquote(char *at)
{
    char *to = at;
    for (at++; *at && (at[0] != '"' || at[1] == '"'); at++) {
        at += at[0] == '"';
        *to++ = *at;
    }
    *to = '\0';
    return at + (*at == '"');
}

guint thr_table_split(char *line, char separator, char **cells)
{
    const char ends[] = {separator, separator == ' ' ? '\t' : '\0', '\0'};
    const char *padding = separator == '\t' ? " " : " \t";
    guint count = 0;
    for (char *at = line; at && count < THR_MAX_COLUMNS;) {
        at += strspn(at, padding);
        if (!*at && separator == ' ')
            break;
        char *cell = at;
        at = strpbrk(*at == '"' ? unquote(at) : at, ends);
        if (at)
            *at++ = '\0';
        cells[count++] = g_strchomp(cell);
    }
    return count;
}

/* The first group that `pattern` captures in `text`, or NULL. */
static char *capture(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, text, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

static void read_rate(ThrTableHeader *header, const char *line)
{
    g_autofree char *rate = capture("(?|(?:frame[ _-]?rate|\\bfps)[\\s:=;,\"]*(\\d+(?:[.,]\\d+)?)"
                                    "|(\\d+(?:[.,]\\d+)?)\\s*fps\\b)",
                                    line);
    if (rate)
        header->fps = g_ascii_strtod(g_strdelimit(rate, ",", '.'), NULL);
}

static void read_unit(ThrTableHeader *header, const char *line)
{
    g_autofree char *unit =
        capture("(?:\\bx\\s*[/_(\\[]\\s*|\\bunits?[\\s:=;,\"]*|(?:coordinates|\\()\\s*in\\s+)"
                "(mm|cm|m|(?:milli|centi)?met(?:er|re)s?)\\b(?!/)",
                line);
    if (!unit)
        return;
    if (g_ascii_tolower(unit[0]) == 'c')
        header->metres_per_unit = 0.01;
    else
        header->metres_per_unit = !unit[1] || g_ascii_tolower(unit[1]) == 'e' ? 1 : 0.001;
}

/* THR_COLUMN_KINDS when it is none of ours. A unit may follow the name, as in x/cm or x_m. */
static ThrColumn column_of(const char *cell)
{
    g_autoptr(GString) name = g_string_new(NULL);
    for (const char *at = cell; *at && !strchr("/([", *at); at++) {
        if (g_str_equal(at, "_m") || g_str_equal(at, "_cm") || g_str_equal(at, "_mm"))
            break;
        if (g_ascii_isalpha(*at))
            g_string_append_c(name, g_ascii_tolower(*at));
    }
    ThrColumn column = 0;
    while (column < THR_COLUMN_KINDS && !g_strv_contains(column_names[column], name->str))
        column++;
    return column;
}

static gboolean read_names(ThrTableHeader *header, const char *line, char separator)
{
    g_autofree char *copy = g_strdup(line + strspn(line, "#% "));
    char *cells[THR_MAX_COLUMNS];
    guint count = thr_table_split(copy, separator, cells);
    int columns[THR_COLUMN_KINDS + 1];
    memset(columns, -1, sizeof columns);
    for (guint i = 0, number = 0; i < count; i++) {
        ThrColumn column = column_of(cells[i]);
        if (columns[column] < 0)
            columns[column] = (int)number;
        /* Between blanks, a unit in brackets is no column of its own. */
        number += separator != ' ' || !strchr("([", cells[i][0]);
    }
    /* A comment that merely speaks of x and y does not name the columns. */
    gboolean keyed = columns[THR_COLUMN_ID] >= 0 && columns[THR_COLUMN_FRAME] >= 0;
    int found = 0;
    for (ThrColumn column = 0; column < THR_COLUMN_Z; column++)
        found += columns[column] >= 0;
    if (line[0] == '#' ? !keyed || found < 4 : found < 2)
        return FALSE;
    memcpy(header->columns, columns, sizeof header->columns);
    return TRUE;
}

void thr_table_header_read_line(ThrTableHeader *header, const char *line, guint number)
{
    read_rate(header, line);
    read_unit(header, line);
    for (const char *separator = ";\t, "; *separator; separator++) {
        if (read_names(header, line, *separator)) {
            header->names_line = number;
            return;
        }
    }
}
