#include "motion/cast/clip-files.h"

#include "base/text.h"

#include <string.h>

static gboolean may_hold_takes(const char *path)
{
    static const char *const extensions[] = {".bvh", ".fbx", ".glb", ".gltf", ".dae"};
    for (guint i = 0; i < G_N_ELEMENTS(extensions); i++) {
        if (thr_path_has_extension(path, extensions[i]))
            return g_file_test(path, G_FILE_TEST_IS_REGULAR);
    }
    return FALSE;
}

/* Follows the parts of a pattern from `folder`, in any letter case. */
static void find_matches(const char *folder, char **parts, GPtrArray *paths)
{
    if (!*parts) {
        if (may_hold_takes(folder))
            g_ptr_array_add(paths, g_strdup(folder));
        return;
    }
    if (!strpbrk(*parts, "*?")) {
        g_autofree char *next = **parts ? thr_path_resolve(folder, *parts) : g_strdup(folder);
        find_matches(next, parts + 1, paths);
        return;
    }
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *shown = g_filename_display_name(name);
        g_autofree char *next = g_build_filename(folder, name, NULL);
        if (name[0] != '.' && thr_name_matches(*parts, shown))
            find_matches(next, parts + 1, paths);
    }
}

static int compare_paths(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

GPtrArray *thr_clip_files(const char *folder, const char *file, gboolean *are_matches)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *path = thr_path_resolve(folder, file);
    gboolean is_folder = g_file_test(path, G_FILE_TEST_IS_DIR);
    gboolean matches = is_folder || (strpbrk(file, "*?") && !g_file_test(path, G_FILE_TEST_EXISTS));
    if (are_matches)
        *are_matches = matches;
    if (!matches) {
        g_ptr_array_add(paths, g_steal_pointer(&path));
        return paths;
    }
    g_autofree char *pattern = g_strconcat(file, is_folder ? "/*" : "", NULL);
    g_auto(GStrv) parts = g_strsplit_set(pattern, "/\\", -1);
    find_matches(g_path_is_absolute(file) ? "/" : folder, parts, paths);
    g_ptr_array_sort(paths, compare_paths);
    return paths;
}

static gboolean is_among_clips(const ThrSceneCharacter *source, const char *folder,
                               const char *path)
{
    for (guint i = 0; i < source->clips.count; i++) {
        g_autoptr(GPtrArray) paths = thr_clip_files(folder, source->clips.items[i].file, NULL);
        if (g_ptr_array_find_with_equal_func(paths, path, g_str_equal, NULL))
            return TRUE;
    }
    return FALSE;
}

GPtrArray *thr_character_models(const ThrSceneCharacter *source, const char *folder)
{
    GPtrArray *models = g_ptr_array_new_with_free_func(g_free);
    gboolean are_matches = FALSE;
    g_autoptr(GPtrArray) paths =
        source->model ? thr_clip_files(folder, source->model, &are_matches) : NULL;
    if (!are_matches) {
        g_ptr_array_add(models, g_strdup(source->model));
        return models;
    }
    g_autofree char *prefix = g_build_filename(folder, G_DIR_SEPARATOR_S, NULL);
    /* Where every file is named for its clips too, they are models with takes of their own. */
    for (int with_clips = 0; with_clips < 2 && models->len == 0; with_clips++) {
        for (guint i = 0; i < paths->len; i++) {
            const char *path = paths->pdata[i];
            gboolean is_inside =
                !g_path_is_absolute(source->model) && g_str_has_prefix(path, prefix);
            if (!thr_path_has_extension(path, ".bvh") &&
                (with_clips || !is_among_clips(source, folder, path)))
                g_ptr_array_add(models, g_strdup(path + (is_inside ? strlen(prefix) : 0)));
        }
    }
    return models;
}
