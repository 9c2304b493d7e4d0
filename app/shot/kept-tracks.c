#include "app/shot/kept-tracks.h"

#include "base/os/files.h"
#include "base/os/process.h"
#include "sim/tracks/files.h"

#define MAX_BYTES (2LL << 30)

enum {
    MAX_FILES = 40
};

typedef struct {
    char *path;
    GStatBuf status;
} KeptFile;

static char *kept_folder(void)
{
    return g_build_filename(g_get_user_cache_dir(), "throng", "tracks", NULL);
}

/* The version alone would not tell apart two builds between releases; the program's file does. */
static char *kept_path(const char *fingerprint, const ThrDeviceInfo *device)
{
    g_autofree char *key =
        g_strdup_printf("%s\n%s\n%s\n%s\n%lld", fingerprint, device->name, device->driver,
                        THR_VERSION, (long long)thr_os_program_mtime());
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_MD5, key, -1);
    g_autofree char *folder = kept_folder();
    return g_strdup_printf("%s/%s.tracks", folder, digest);
}

ThrTracks *thr_kept_tracks_find(const ThrScene *scene, const ThrDeviceInfo *device)
{
    g_autofree char *fingerprint = thr_scene_fingerprint(scene);
    g_autofree char *path = kept_path(fingerprint, device);
    g_autoptr(ThrTracks) tracks = thr_tracks_load(path, scene, NULL, NULL, NULL);
    if (!tracks || !thr_tracks_verify(tracks, NULL))
        return NULL;
    thr_os_touch(path);
    return g_steal_pointer(&tracks);
}

static void kept_file_clear(gpointer data)
{
    g_free(((KeptFile *)data)->path);
}

static int newest_first(gconstpointer a, gconstpointer b)
{
    const GStatBuf *one = &((const KeptFile *)a)->status;
    const GStatBuf *other = &((const KeptFile *)b)->status;
    if (one->st_mtime != other->st_mtime)
        return one->st_mtime > other->st_mtime ? -1 : 1;
    return (int)(thr_os_mtime_nanoseconds(other) - thr_os_mtime_nanoseconds(one));
}

static void drop_oldest(const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_autoptr(GArray) files = g_array_new(FALSE, FALSE, sizeof(KeptFile));
    g_array_set_clear_func(files, kept_file_clear);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        KeptFile file = {g_build_filename(folder, name, NULL)};
        if (g_str_has_suffix(name, ".tracks") && g_stat(file.path, &file.status) == 0)
            g_array_append_val(files, file);
        else
            g_free(file.path);
    }
    g_array_sort(files, newest_first);
    gint64 bytes = 0;
    for (guint i = 0; i < files->len; i++) {
        const KeptFile *file = &g_array_index(files, KeptFile, i);
        bytes += file->status.st_size;
        if (i >= MAX_FILES || (i > 0 && bytes > MAX_BYTES))
            g_unlink(file->path);
    }
}

gboolean thr_kept_tracks_add(const ThrTracks *tracks, const ThrDeviceInfo *device, GError **error)
{
    g_autofree char *folder = kept_folder();
    g_autofree char *path = kept_path(thr_tracks_fingerprint(tracks), device);
    g_mkdir_with_parents(folder, 0700);
    if (!thr_tracks_save(tracks, path, error))
        return FALSE;
    drop_oldest(folder);
    return TRUE;
}
