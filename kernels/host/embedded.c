#include "kernels/host/embedded.h"

#include <gio/gio.h>

#define ROOT "/throng/kernels/"

GResource *thr_kernels_get_resource(void);

GBytes *thr_embedded_file(const char *name)
{
    g_autofree char *path = g_strconcat(ROOT, name, NULL);
    GBytes *bytes = g_resource_lookup_data(thr_kernels_get_resource(), path, 0, NULL);
    if (!bytes)
        g_error("%s is not among the kernel files", name);
    return bytes;
}

/* The resource lists a folder in an order that depends only on the names. */
static void digest_folder(GChecksum *checksum, const char *folder)
{
    g_autofree char *path = g_strconcat(ROOT, folder, NULL);
    g_auto(GStrv) names = g_resource_enumerate_children(thr_kernels_get_resource(), path, 0, NULL);
    for (char **name = names; *name; name++) {
        g_autofree char *child = g_strconcat(folder, *name, NULL);
        if (g_str_has_suffix(child, "/")) {
            digest_folder(checksum, child);
            continue;
        }
        g_autoptr(GBytes) bytes = thr_embedded_file(child);
        g_checksum_update(checksum, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
    }
}

static gpointer make_digest(G_GNUC_UNUSED gpointer unused)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_MD5);
    digest_folder(checksum, "");
    return g_strdup(g_checksum_get_string(checksum));
}

const char *thr_embedded_digest(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, make_digest, NULL);
}
