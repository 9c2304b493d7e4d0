/* A file of the cache is the SHA-256 of its bytes, in hexadecimal, and then the bytes. */
#include "base/output.h"
#include "kernels/host/opencl.h"

#include <string.h>

enum {
    DIGEST_LENGTH = 64
};

char *thr_cache_path(const ThrDeviceInfo *info, const char *folder, const char *subject)
{
    g_autofree char *identity =
        g_strjoin("\n", info->platform, info->name, info->driver, subject, NULL);
    g_autofree char *key = g_compute_checksum_for_string(G_CHECKSUM_SHA256, identity, -1);
    return g_build_filename(g_get_user_cache_dir(), "throng", folder, key, NULL);
}

GBytes *thr_cache_load(const char *path)
{
    g_autofree char *contents = NULL;
    gsize length = 0;
    if (!g_file_get_contents(path, &contents, &length, NULL) || length <= DIGEST_LENGTH)
        return NULL;
    g_autoptr(GBytes) bytes = g_bytes_new(contents + DIGEST_LENGTH, length - DIGEST_LENGTH);
    g_autofree char *digest = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);
    return memcmp(digest, contents, DIGEST_LENGTH) == 0 ? g_steal_pointer(&bytes) : NULL;
}

void thr_cache_save(const char *path, const void *bytes, gsize size)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0700);
    g_autoptr(ThrOutput) output = thr_output_open(path, NULL);
    if (!output)
        return;
    g_autofree char *digest = g_compute_checksum_for_data(G_CHECKSUM_SHA256, bytes, size);
    thr_output_write(output, digest, DIGEST_LENGTH);
    thr_output_write(output, bytes, size);
    thr_output_commit(output, NULL);
}
