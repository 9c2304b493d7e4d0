#include "sim/tracks/table-header.h"

#include <math.h>
#include <string.h>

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

gboolean thr_cell_number(const char *cell, double *value)
{
    char text[64];
    if (g_strlcpy(text, cell, sizeof text) >= sizeof text)
        return FALSE;
    /* A comma within a cell can only be a decimal one. */
    char *comma = strchr(text, ',');
    if (comma && g_ascii_isdigit(comma[1]))
        *comma = '.';
    char *end = NULL;
    *value = g_ascii_strtod(text, &end);
    if (end != text && !*end)
        return TRUE;
    static const char *const lost[] = {"na", "n/a", "#n/a", "<na>", "null", "none", "?", "-"};
    *value = NAN;
    for (guint i = 0; i < G_N_ELEMENTS(lost); i++) {
        if (g_ascii_strcasecmp(text, lost[i]) == 0)
            return TRUE;
    }
    return FALSE;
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

static gboolean read_names(ThrTableHeader *header, const char *line, char separator)
{
    g_autofree char *copy = g_strdup(line + strspn(line, "#% "));
    char *cells[THR_MAX_COLUMNS];
    guint count = thr_table_split(copy, separator, cells);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < count; i++) {
        /* Between blanks, a unit in brackets is no column of its own. */
        gboolean is_unit = separator == ' ' && i > 0 && strchr("([", cells[i][0]);
        g_autofree char *name = is_unit ? g_ptr_array_steal_index(names, names->len - 1) : NULL;
        g_ptr_array_add(names, g_strconcat(name ? name : "", cells[i], NULL));
    }
    ThrColumns columns = thr_columns_from_names((const char *const *)names->pdata, names->len);
    /* A title or a comment that merely speaks of x and y, or of time, does not name the columns. */
    int found = thr_columns_have(&columns, THR_COLUMN_ID) +
                thr_columns_have(&columns, THR_COLUMN_FRAME) +
                thr_columns_have(&columns, THR_COLUMN_X) + thr_columns_have(&columns, THR_COLUMN_Y);
    found += separator != ' ' && thr_columns_have(&columns, THR_COLUMN_TIME);
    if (line[0] == '#' ? thr_columns_missing(&columns) != NULL : found < 2)
        return FALSE;
    header->columns = columns;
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
