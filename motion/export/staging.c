#include "motion/export/staging.h"

#include "base/error.h"

#include <errno.h>
#include <glib/gstdio.h>

struct ThrStaging {
    char *folder;
    char *hidden;
};

static gboolean fail_to_write(const char *path, GError **error)
{
    return thr_fail(error, THR_ERROR_FILE, _("%s: cannot be written (%s); choose another place"),
                    path, g_strerror(errno));
}

ThrStaging *thr_staging_new(const char *folder, GError **error)
{
    /* Inside the folder where it can be, because that may be on a disk of its own. */
    g_autofree char *home =
        g_file_test(folder, G_FILE_TEST_EXISTS) ? g_strdup(folder) : g_path_get_dirname(folder);
    g_autofree char *hidden = g_build_filename(home, ".throng-XXXXXX", NULL);
    if (!g_mkdtemp(hidden)) {
        fail_to_write(folder, error);
        return NULL;
    }
    return g_memdup2(&(ThrStaging){g_strdup(folder), g_steal_pointer(&hidden)}, sizeof(ThrStaging));
}

static GStrv list_files(const char *folder)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));)
        g_strv_builder_add(names, name);
    return g_strv_builder_end(names);
}

static void remove_folder(const char *folder)
{
    g_auto(GStrv) names = list_files(folder);
    for (char **name = names; *name; name++) {
        g_autofree char *path = g_build_filename(folder, *name, NULL);
        if (g_unlink(path) != 0 && errno == EISDIR)
            remove_folder(path);
    }
    g_rmdir(folder);
}

void thr_staging_free(ThrStaging *staging)
{
    remove_folder(staging->hidden);
    g_free(staging->hidden);
    g_free(staging->folder);
    g_free(staging);
}

char *thr_staging_path(const ThrStaging *staging, const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    return g_build_filename(staging->hidden, name, NULL);
}

gboolean thr_staging_fail(const ThrStaging *staging, GError **error)
{
    if (error && *error) {
        GString *message = g_string_new((*error)->message);
        g_string_replace(message, staging->hidden, staging->folder, 0);
        g_free((*error)->message);
        (*error)->message = g_string_free(message, FALSE);
    }
    return FALSE;
}

static gboolean move(const ThrStaging *staging, const char *path, GError **error)
{
    g_autofree char *staged = thr_staging_path(staging, path);
    return g_rename(staged, path) == 0 || fail_to_write(path, error);
}

gboolean thr_staging_commit(ThrStaging *staging, const char *last, GError **error)
{
    g_autofree char *last_name = g_path_get_basename(last);
    g_auto(GStrv) paths = list_files(staging->hidden);
    for (char **path = paths; *path; path++) {
        g_autofree char *name = *path;
        *path = g_str_equal(name, last_name) ? g_strdup(last)
                                             : g_build_filename(staging->folder, name, NULL);
        if (g_file_test(*path, G_FILE_TEST_IS_DIR))
            return thr_fail(error, THR_ERROR_FILE,
                            _("%s: is not an ordinary file; choose another name"), *path);
    }
    if (g_mkdir(staging->folder, 0777) != 0 && errno != EEXIST)
        return fail_to_write(staging->folder, error);
    for (char **path = paths; *path; path++) {
        if (!g_str_equal(*path, last) && !move(staging, *path, error))
            return FALSE;
    }
    return move(staging, last, error);
}

char *thr_path_with_ending(const char *path, const char *ending)
{
    const char *dot = strrchr(path, '.');
    gboolean has_extension = dot && !strchr(dot, G_DIR_SEPARATOR);
    return g_strdup_printf("%.*s%s", (int)(has_extension ? dot - path : (gssize)strlen(path)), path,
                           ending);
}
