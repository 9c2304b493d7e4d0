#include "sim/asset/bvh.h"

#include "base/error.h"
#include "base/text.h"
#include "sim/asset/asset.h"

#include <string.h>

#define MAX_BYTES (THR_MAX_ASSET_BYTES / 4)

typedef struct {
    GString *tidy;
    guint joint_count;
    guint64 channel_count; /* numbers in a frame */
    guint64 frame_count;   /* as declared */
} Header;

/* What follows `word` at the start of `line`, or NULL. */
static char *after_word(char *line, const char *word)
{
    gsize length = strlen(word);
    return g_ascii_strncasecmp(line, word, length) == 0 ? g_strchug(line + length) : NULL;
}

/* Appends the words of a line, with each keyword in the letter case that Assimp knows. */
static void add_keywords(Header *header, char *line)
{
    static const char *const keywords[] = {"HIERARCHY", "MOTION",    "OFFSET",    "CHANNELS",
                                           "Xposition", "Yposition", "Zposition", "Xrotation",
                                           "Yrotation", "Zrotation", "End",       "Site"};
    const char *previous = "";
    for (const char *word; (word = strsep(&line, " \t"));) {
        if (!*word)
            continue;
        for (guint i = 0; i < G_N_ELEMENTS(keywords); i++) {
            if (g_ascii_strcasecmp(word, keywords[i]) == 0)
                word = keywords[i];
        }
        if (g_str_equal(previous, "CHANNELS"))
            header->channel_count += g_ascii_strtoull(word, NULL, 10);
        g_string_append_printf(header->tidy, "%s ", word);
        previous = word;
    }
    g_string_append_c(header->tidy, '\n');
}

static void add_header_line(Header *header, char *line)
{
    char *root = after_word(line, "ROOT");
    char *name = root ? root : after_word(line, "JOINT");
    char *rest;
    if (name) {
        char *brace = strchr(name, '{');
        g_autofree char *bare = brace ? g_strndup(name, brace - name) : g_strdup(name);
        g_strdelimit(g_strchomp(bare), " \t", THR_BVH_SPACE);
        g_string_append_printf(header->tidy, "%s %s ", root ? "ROOT" : "JOINT", bare);
        add_keywords(header, brace);
        header->joint_count++;
    } else if ((rest = after_word(line, "End Site"))) {
        g_string_append(header->tidy, "End Site ");
        add_keywords(header, rest);
    } else if ((rest = after_word(line, "Frames:"))) {
        header->frame_count = g_ascii_strtoull(rest, NULL, 10);
    } else {
        add_keywords(header, g_strdelimit(line, ",", '.'));
    }
}

static guint64 count_words(const char *text)
{
    guint64 count = 0;
    for (gboolean within = FALSE; *text; text++) {
        gboolean visible = (guchar)*text > ' ';
        count += visible && !within;
        within = visible;
    }
    return count;
}

GString *thr_bvh_read(const char *path, ThrReport *report, GError **error)
{
    g_autofree char *text = thr_text_read(path, MAX_BYTES, report, error);
    if (!text)
        return NULL;
    /* No-break spaces come from pasted text. */
    for (char *space = text; (space = strstr(space, "\xc2\xa0"));)
        space[0] = space[1] = ' ';
    g_autoptr(GString) tidy = g_string_new(NULL);
    Header header = {.tidy = tidy};
    char *rest = text;
    char *frame_time = NULL;
    while (rest && !frame_time) {
        char *line = g_strstrip(strsep(&rest, "\n"));
        frame_time = after_word(line, "Frame Time:");
        if (!frame_time)
            add_header_line(&header, line);
    }
    /* Some writers use their country's decimal comma. */
    if (frame_time && rest && strchr(frame_time, ',')) {
        g_strdelimit(frame_time, ",", '.');
        g_strdelimit(rest, ",", '.');
    }
    if (header.joint_count > THR_MAX_BONES) {
        thr_fail(error, THR_ERROR_LIMIT, _("%s has more than %d joints; export fewer"), path,
                 THR_MAX_BONES);
        return NULL;
    }
    guint64 frames = rest && header.channel_count ? count_words(rest) / header.channel_count : 0;
    if (frames == 0 || !(g_ascii_strtod(frame_time, NULL) > 0)) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s holds no frames of BVH motion, or no frame time; export it again"), path);
        return NULL;
    }
    /* Writers often miscount by one; more than that is a copy that was interrupted. */
    if (header.frame_count > frames + 1) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s is cut short after frame %u; copy or export it again"), path, (guint)frames);
        return NULL;
    }
    g_string_append_printf(tidy, "Frames: %u\nFrame Time: %s\n", (guint)frames, frame_time);
    g_string_append(tidy, rest);
    g_string_append_c(tidy, '\n');
    return g_steal_pointer(&tidy);
}
