#include "app/program/program.h"

#include "base/error.h"
#include "base/os/process.h"

#include <locale.h>

/* The first path that exists: of `near`, relative to the program's folder, or else `shared` in
 * a system data folder. */
static char *find_data(const char *const *near, const char *shared)
{
    g_autofree char *program = thr_os_program_path();
    g_autofree char *folder = g_path_get_dirname(program ? program : ".");
    for (; program && *near; near++) {
        g_autofree char *path = g_canonicalize_filename(*near, folder);
        if (g_file_test(path, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&path);
    }
    for (const char *const *system = g_get_system_data_dirs(); *system; system++) {
        g_autofree char *path = g_build_filename(*system, shared, NULL);
        if (g_file_test(path, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&path);
    }
    return NULL;
}

void thr_program_start(void)
{
    setlocale(LC_ALL, "");
    setlocale(LC_NUMERIC, "C");
    g_autofree char *messages =
        find_data((const char *[]){"po", "../share/locale", NULL}, "locale");
    if (messages)
        bindtextdomain(GETTEXT_PACKAGE, messages);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}

char *thr_program_data(const char *name)
{
    g_autofree char *shared = g_build_filename("throng", name, NULL);
    g_autofree char *installed = g_build_filename("../share", shared, NULL);
    g_autofree char *source = g_build_filename("../data", name, NULL);
    return find_data((const char *[]){installed, source, NULL}, shared);
}
