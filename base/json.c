#include "base/json.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

enum {
    COLUMNS = 100,
    INDENT = 2
};

static char *after_string(char *at)
{
    for (at++; *at && *at != '"' && *at != '\n'; at++)
        at += at[0] == '\\' && at[1];
    return at + (*at == '"');
}

/* Overwrites a comment with spaces, so that line numbers in messages stay right. */
static char *blank_comment(char *at)
{
    char *close = at[1] == '*' ? strstr(at + 2, "*/") : NULL;
    char *end = at[1] == '/' ? at + strcspn(at, "\n") : close ? close + 2 : NULL;
    if (!end)
        return at + 1;
    for (; at < end; at++)
        *at = *at == '\n' ? '\n' : ' ';
    return end;
}

/* Removes comments and trailing commas in place. Returns where it nests too deep, or NULL. */
static const char *make_strict(char *text)
{
    char *comma = NULL;
    int depth = 0;
    for (char *at = text; *at;) {
        if (at[0] == '/' && (at[1] == '/' || at[1] == '*')) {
            at = blank_comment(at);
        } else if (g_ascii_isspace(*at)) {
            at++;
        } else {
            gboolean closes = *at == ']' || *at == '}';
            if (closes && comma)
                *comma = ' ';
            comma = *at == ',' ? at : NULL;
            depth += (*at == '[' || *at == '{') - closes;
            if (depth > THR_MAX_NESTING)
                return at;
            at = *at == '"' ? after_string(at) : at + 1;
        }
    }
    return NULL;
}

static guint line_of(const char *text, const char *at)
{
    guint line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    return line;
}

static gboolean is_blank(const char *text)
{
    return text[strspn(text, " \t\n\r")] == '\0';
}

static void fail_at(const char *text, const char *at, const char *file, GError **error)
{
    if (is_blank(text)) {
        thr_fail(error, THR_ERROR_INPUT, _("%s: line 1: the file is empty; restore it from a copy"),
                 file);
    } else if (is_blank(at)) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s: line %u: the text ends too soon; close every bracket, brace and quote"),
                 file, line_of(text, at));
    } else {
        const char *from = at;
        while (from > text && at - from < 12 && from[-1] != '\n')
            from--;
        g_autofree char *near = g_utf8_make_valid(from, MIN(strcspn(from, "\n"), 30));
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s: line %u: not valid JSON near '%s'; look for a missing comma, bracket or "
                   "double quote"),
                 file, line_of(text, at), g_strstrip(near));
    }
}

cJSON *thr_json_parse(const char *text, const char *file, GError **error)
{
    g_autofree char *strict = g_strdup(text);
    const char *end = make_strict(strict);
    if (end) {
        thr_fail(error, THR_ERROR_LIMIT,
                 _("%s: line %u: brackets nest more than %d deep; remove the extra levels"), file,
                 line_of(strict, end), THR_MAX_NESTING);
        return NULL;
    }
    cJSON *json = cJSON_ParseWithOpts(strict, &end, TRUE);
    if (!json)
        fail_at(strict, end ? end : strict, file, error);
    return json;
}

static void print_string(GString *out, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_string_append_c(out, '"');
    for (const guchar *at = (const guchar *)valid; *at; at++) {
        if (*at == '"' || *at == '\\')
            g_string_append_printf(out, "\\%c", *at);
        else if (*at < ' ')
            g_string_append_printf(out, "\\u%04x", *at);
        else
            g_string_append_c(out, (char)*at);
    }
    g_string_append_c(out, '"');
}

static void print_number(GString *out, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(text, sizeof text, "%.15g", value + 0.0);
    if (g_ascii_strtod(text, NULL) != value)
        g_ascii_formatd(text, sizeof text, "%.17g", value);
    g_string_append(out, isfinite(value) ? text : "null");
}

static void print_key(GString *out, const cJSON *parent, const cJSON *item)
{
    if (cJSON_IsObject(parent)) {
        print_string(out, item->string);
        g_string_append(out, ": ");
    }
}

/* Gives up once `out` is longer than `max_length`. */
static gboolean print_flat(GString *out, const cJSON *json, gsize max_length)
{
    if (cJSON_IsString(json)) {
        print_string(out, json->valuestring);
    } else if (cJSON_IsNumber(json)) {
        print_number(out, json->valuedouble);
    } else if (cJSON_IsBool(json)) {
        g_string_append(out, cJSON_IsTrue(json) ? "true" : "false");
    } else if (cJSON_IsArray(json) || cJSON_IsObject(json)) {
        g_string_append_c(out, cJSON_IsArray(json) ? '[' : '{');
        for (const cJSON *item = json->child; item; item = item->next) {
            print_key(out, json, item);
            if (!print_flat(out, item, max_length))
                return FALSE;
            g_string_append(out, item->next ? ", " : "");
        }
        g_string_append_c(out, cJSON_IsArray(json) ? ']' : '}');
    } else {
        g_string_append(out, "null");
    }
    return out->len <= max_length;
}

static void print_indented(GString *out, const cJSON *json, int depth, gsize line_start)
{
    gsize start = out->len;
    /* Each item of a top-level list has a line of its own, so that adding one is one line. */
    gboolean spread =
        depth == 0 || (depth == 1 && cJSON_IsArray(json) && cJSON_IsObject(json->child));
    if (!json->child || !spread) {
        if (print_flat(out, json, line_start + COLUMNS - 1) || !json->child)
            return;
        g_string_truncate(out, start);
    }
    g_string_append(out, cJSON_IsArray(json) ? "[\n" : "{\n");
    for (const cJSON *item = json->child; item; item = item->next) {
        gsize item_start = out->len;
        g_string_append_printf(out, "%*s", (depth + 1) * INDENT, "");
        print_key(out, json, item);
        print_indented(out, item, depth + 1, item_start);
        g_string_append(out, item->next ? ",\n" : "\n");
    }
    g_string_append_printf(out, "%*s%c", depth * INDENT, "", cJSON_IsArray(json) ? ']' : '}');
}

char *thr_json_print(const cJSON *json)
{
    GString *out = g_string_new(NULL);
    print_indented(out, json, 0, 0);
    return g_string_free(g_string_append_c(out, '\n'), FALSE);
}

char *thr_json_print_line(const cJSON *json)
{
    GString *out = g_string_new(NULL);
    print_flat(out, json, G_MAXSIZE);
    return g_string_free(out, FALSE);
}

gboolean thr_json_number(const cJSON *json, double *value)
{
    if (cJSON_IsNumber(json)) {
        *value = json->valuedouble;
        return isfinite(*value);
    }
    if (!cJSON_IsString(json))
        return FALSE;
    char *end = NULL;
    *value = g_ascii_strtod(json->valuestring, &end);
    return end != json->valuestring && is_blank(end) && isfinite(*value);
}
