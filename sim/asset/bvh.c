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

static void add_header_line(Header *header, char *line)
{
    char *root = after_word(line, "ROOT");
    char *name = root ? root : after_word(line, "JOINT");
    char *rest;
    if (name) {
        char *brace = strchr(name, '{');
        g_autofree char *bare = brace ? g_strndup(name, brace - name) : g_strdup(name);
        g_strdelimit(g_strchomp(bare), " \t", THR_BVH_SPACE);
        g_string_append_printf(header->tidy, "%s %s %s\n", root ? "ROOT" : "JOINT", bare,
                               brace ? brace : "");
        header->joint_count++;
    } else if ((rest = after_word(line, "End Site"))) {
        g_string_append_printf(header->tidy, "End Site %s\n", rest);
    } else if ((rest = after_word(line, "Frames:"))) {
        header->frame_count = g_ascii_strtoull(rest, NULL, 10);
    } else {
        g_string_append_printf(header->tidy, "%s\n", g_strdelimit(line, ",", '.'));
        const char *channels = strstr(line, "CHANNELS");
        if (channels)
            header->channel_count += g_ascii_strtoull(channels + strlen("CHANNELS"), NULL, 10);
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
