#include "app/editor/store/preferences.h"

#define GROUP "editor"
#define MAX_RECENT 8

static char *file_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "throng", "editor.ini", NULL);
}

static GKeyFile *load(void)
{
    g_autofree char *path = file_path();
    GKeyFile *keys = g_key_file_new();
    g_key_file_load_from_file(keys, path, G_KEY_FILE_KEEP_COMMENTS, NULL);
    return keys;
}

char *thr_preference_get(const char *key, const char *fallback)
{
    g_autoptr(GKeyFile) keys = load();
    char *value = g_key_file_get_string(keys, GROUP, key, NULL);
    return value ? value : g_strdup(fallback);
}

void thr_preference_set(const char *key, const char *value)
{
    g_autoptr(GKeyFile) keys = load();
    g_autofree char *path = file_path();
    g_autofree char *folder = g_path_get_dirname(path);
    g_key_file_set_string(keys, GROUP, key, value);
    g_autofree char *text = g_key_file_to_data(keys, NULL, NULL);
    g_mkdir_with_parents(folder, 0700);
    /* Without waiting for the disk, as this is called from the main thread. */
    g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL);
}

/* Stored as URIs, which have no spaces and are always valid UTF-8. */
GStrv thr_recent_files(void)
{
    g_autofree char *text = thr_preference_get("recent", "");
    g_auto(GStrv) addresses = g_strsplit(text, " ", -1);
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    for (char **address = addresses; *address; address++) {
        g_autofree char *path = g_filename_from_uri(*address, NULL, NULL);
        if (path)
            g_strv_builder_add(paths, path);
    }
    return g_strv_builder_end(paths);
}

void thr_recent_files_add(const char *path)
{
    g_auto(GStrv) paths = thr_recent_files();
    g_autofree char *first = g_filename_to_uri(path, NULL, NULL);
    g_autoptr(GString) text = g_string_new(first);
    for (guint i = 0, count = 1; paths[i] && count < MAX_RECENT; i++) {
        g_autofree char *address = g_filename_to_uri(paths[i], NULL, NULL);
        if (!g_str_equal(paths[i], path)) {
            g_string_append_printf(text, " %s", address);
            count++;
        }
    }
    thr_preference_set("recent", text->str);
}
