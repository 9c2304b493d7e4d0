#include "app/farm/farm.h"

#include "base/os/files.h"
#include "base/text.h"

static void add_text(GChecksum *digest, const char *text)
{
    g_checksum_update(digest, (const guchar *)text, (gssize)strlen(text) + 1);
}

static void add_file(GChecksum *digest, const char *path)
{
    GStatBuf status;
    if (g_stat(path, &status) != 0)
        return;
    gint64 facts[] = {status.st_size, status.st_mtime, thr_os_mtime_nanoseconds(&status)};
    g_checksum_update(digest, (const guchar *)facts, sizeof facts);
}

char *thr_farm_stamp(const ThrScene *scene, const char *tracks, const char *const *words)
{
    g_autoptr(GChecksum) digest = g_checksum_new(G_CHECKSUM_MD5);
    add_text(digest, THR_VERSION);
    for (; *words; words++)
        add_text(digest, *words);
    if (tracks)
        add_file(digest, tracks);
    /* By its text, so that saving a scene unchanged costs no work. */
    g_autofree char *text = thr_text_read(scene->file, G_MAXINT, NULL, NULL);
    add_text(digest, text ? text : "");
    g_autoptr(GPtrArray) paths = thr_farm_list_assets(scene);
    for (guint i = 0; i < paths->len; i++)
        add_file(digest, paths->pdata[i]);
    return g_strdup(g_checksum_get_string(digest));
}
