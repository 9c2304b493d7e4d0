#include "base/text.h"

#include "base/error.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

GBytes *thr_file_read(const char *path, guint64 max_bytes, GError **error)
{
    GStatBuf status;
    if (g_stat(path, &status) != 0 || g_access(path, R_OK) != 0) {
        thr_fail(error, THR_ERROR_FILE, _("%s: cannot be read (%s); check the name and the folder"),
                 path, g_strerror(errno));
        return NULL;
    }
    if (S_ISDIR(status.st_mode)) {
        thr_fail(error, THR_ERROR_FILE, _("%s: is a folder; name a file"), path);
        return NULL;
    }
    if ((guint64)status.st_size > max_bytes) {
        g_autofree char *limit = g_format_size_full(max_bytes, G_FORMAT_SIZE_IEC_UNITS);
        thr_fail(error, THR_ERROR_LIMIT, _("%s: is larger than the limit of %s; split it"), path,
                 limit);
        return NULL;
    }
    char *bytes = NULL;
    gsize size = 0;
    g_autoptr(GError) cause = NULL;
    if (!g_file_get_contents(path, &bytes, &size, &cause)) {
        thr_fail(error, THR_ERROR_FILE, "%s: %s", path, cause->message);
        return NULL;
    }
    return g_bytes_new_take(bytes, size);
}

#define UTF8_BOM "\xef\xbb\xbf"
#define USUAL_CODE_PAGE "WINDOWS-1252"

/* Without a byte-order mark, UTF-16 is detected by a zero byte in its first character. */
static const char *find_utf16(const guchar *bytes, gsize size)
{
    if (size >= 2 && ((bytes[0] == 0xff && bytes[1] == 0xfe) || (bytes[0] && !bytes[1])))
        return "UTF-16LE";
    if (size >= 2 && ((bytes[0] == 0xfe && bytes[1] == 0xff) || (!bytes[0] && bytes[1])))
        return "UTF-16BE";
    return NULL;
}

static gboolean is_known_encoding(const char *name)
{
    GIConv converter = g_iconv_open("UTF-8", name);
    return GPOINTER_TO_SIZE(converter) != G_MAXSIZE && g_iconv_close(converter) == 0;
}

/* A declared Unicode encoding is ignored: editors keep it even when saving in a code page. */
static char *declared_code_page(const char *bytes)
{
    g_autofree char *head = g_strndup(bytes, 200);
    g_autoptr(GRegex) pattern =
        g_regex_new("^\\s*<\\?xml[^>]*\\sencoding\\s*=\\s*[\"'](?!utf|ucs)([\\w.-]+)",
                    G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *name =
        g_regex_match(pattern, head, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
    return name && is_known_encoding(name) ? g_steal_pointer(&name) : NULL;
}

/* `first_invalid` gets the offset in the result of the first invalid byte, if any. */
static GString *to_utf8(char *bytes, gsize size, const char *encoding, gssize *first_invalid)
{
    GString *text = g_string_sized_new(size);
    GIConv converter = g_iconv_open("UTF-8", encoding);
    while (size > 0) {
        char block[4096];
        char *end = block;
        gsize room = sizeof block;
        gboolean stuck =
            g_iconv(converter, &bytes, &size, &end, &room) == G_MAXSIZE && errno != E2BIG;
        g_string_append_len(text, block, end - block);
        if (!stuck)
            continue;
        if (*first_invalid < 0)
            *first_invalid = (gssize)text->len;
        g_string_append(text, "\ufffd");
        gsize unit = MIN(g_str_has_prefix(encoding, "UTF-16") ? 2 : 1, size);
        bytes += unit;
        size -= unit;
    }
    g_iconv_close(converter);
    return text;
}

static guint line_at(const char *text, gsize offset)
{
    guint line = 1;
    for (gsize i = 0; i < offset; i++)
        line += text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n');
    return line;
}

/* For bytes that are not plain UTF-8. NULL if they are no text at all. */
static char *decode(const char *path, char *bytes, gsize size, ThrReport *report)
{
    const char *utf16 = find_utf16((const guchar *)bytes, size);
    if (!utf16 && strlen(bytes) != size)
        return NULL;
    g_autofree char *declared = utf16 ? NULL : declared_code_page(bytes);
    const char *known = utf16 ? utf16 : g_str_has_prefix(bytes, UTF8_BOM) ? "UTF-8" : declared;
    gssize first_invalid = -1;
    g_autoptr(GString) text = to_utf8(bytes, size, known ? known : USUAL_CODE_PAGE, &first_invalid);
    if (strlen(text->str) != text->len)
        return NULL;
    if (!known) {
        const char *first = NULL;
        g_utf8_validate_len(bytes, size, &first);
        thr_report_add(report, THR_WARNING, NULL,
                       _("%s: line %u: is not Unicode, and was read as Western European "
                         "(Windows-1252); if names look wrong, save the file as UTF-8"),
                       path, line_at(bytes, first - bytes));
    } else if (first_invalid >= 0) {
        thr_report_add(report, THR_WARNING, NULL,
                       _("%s: line %u: has bytes that mean nothing in %s; mend them, and save the "
                         "file as UTF-8"),
                       path, line_at(text->str, first_invalid), known);
    }
    return g_string_free(g_steal_pointer(&text), FALSE);
}

static void normalise_line_ends(char *text)
{
    const char *from = g_str_has_prefix(text, UTF8_BOM) ? text + 3 : text;
    for (; *from; from++) {
        if (from[0] != '\r')
            *text++ = from[0];
        else if (from[1] != '\n')
            *text++ = '\n';
    }
    *text = '\0';
}

char *thr_text_read(const char *path, guint64 max_bytes, ThrReport *report, GError **error)
{
    /* g_file_get_contents() has put a zero after the last byte. */
    GBytes *bytes = thr_file_read(path, max_bytes, error);
    return bytes ? thr_text_decode(bytes, path, report, error) : NULL;
}

char *thr_text_decode(GBytes *bytes, const char *path, ThrReport *report, GError **error)
{
    gsize size = 0;
    g_autofree char *text = g_bytes_unref_to_data(bytes, &size);
    if (find_utf16((const guchar *)text, size) || !g_utf8_validate_len(text, size, NULL)) {
        g_autofree char *raw = g_steal_pointer(&text);
        text = decode(path, raw, size, report);
    }
    if (!text) {
        thr_fail(error, THR_ERROR_INPUT, _("%s: is not a text file; save it as UTF-8 text"), path);
        return NULL;
    }
    normalise_line_ends(text);
    return g_steal_pointer(&text);
}

gboolean thr_path_has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && g_ascii_strcasecmp(dot, extension) == 0;
}

static char *folded_name(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_autofree char *folded = g_utf8_casefold(valid, -1);
    return g_utf8_normalize(folded, -1, G_NORMALIZE_DEFAULT);
}

/* Of several that differ only in case, the first in byte order, so that the choice repeats. */
static char *child_in_any_case(const char *folder, const char *name)
{
    g_autofree char *exact = g_build_filename(folder, name, NULL);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    if (!listing || g_file_test(exact, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&exact);

    g_autofree char *wanted = folded_name(name);
    g_autofree char *found = NULL;
    for (const char *entry; (entry = g_dir_read_name(listing));) {
        g_autofree char *folded = folded_name(entry);
        if (g_str_equal(folded, wanted) && (!found || strcmp(entry, found) < 0)) {
            g_free(found);
            found = g_strdup(entry);
        }
    }
    return g_build_filename(folder, found ? found : name, NULL);
}

char *thr_path_resolve(const char *folder, const char *name)
{
    gboolean absolute = g_path_is_absolute(name);
    g_autofree char *exact = absolute ? g_strdup(name) : g_build_filename(folder, name, NULL);
    if (g_file_test(exact, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&exact);

    g_auto(GStrv) parts = g_strsplit_set(name, "/\\", -1);
    char *path = g_strdup(absolute ? "/" : folder);
    for (char **part = parts; *part; part++) {
        g_autofree char *parent = path;
        path = child_in_any_case(parent, *part);
    }
    return path;
}

enum {
    MAX_WORD_LENGTH = 48
};

/* Edit distance that ignores case and counts two swapped letters as one edit. */
static guint edit_distance(const char *a, const char *b)
{
    gsize rows = MIN(strlen(a), MAX_WORD_LENGTH);
    gsize columns = MIN(strlen(b), MAX_WORD_LENGTH);
    guint cost[MAX_WORD_LENGTH + 1][MAX_WORD_LENGTH + 1];
    for (gsize i = 0; i <= rows; i++) {
        for (gsize j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            guint differs = g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]);
            cost[i][j] = MIN(cost[i - 1][j - 1] + differs, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[rows][columns];
}

const char *thr_text_nearest(const char *word, const char *const *candidates, guint count)
{
    const char *nearest = NULL;
    guint fewest = G_MAXUINT;
    for (guint i = 0; i < count; i++) {
        guint distance = edit_distance(word, candidates[i]);
        if (distance < fewest) {
            fewest = distance;
            nearest = candidates[i];
        }
    }
    return nearest;
}

gboolean thr_name_matches(const char *pattern, const char *name)
{
    g_autofree char *folded_pattern = g_utf8_casefold(pattern, -1);
    g_autofree char *folded_name = g_utf8_casefold(name, -1);
    return g_pattern_match_simple(folded_pattern, folded_name);
}
