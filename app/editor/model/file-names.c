#include "app/editor/model/file-names.h"

#include "app/editor/model/places.h"
#include "base/os/files.h"
#include "base/text.h"

#include <stdlib.h>

/* Resolves symbolic links, since ".." is relative to a link's target. */
static char *real_folder_of(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *real = thr_os_real_path(folder);
    return g_canonicalize_filename(real ? real : folder, NULL);
}

char *thr_file_name_for(const char *scene_file, const char *path)
{
    g_autofree char *folder = real_folder_of(path);
    g_autofree char *base = g_path_get_basename(path);
    g_autofree char *whole = g_build_filename(folder, base, NULL);
    if (!scene_file)
        return g_steal_pointer(&whole);
    g_autofree char *scene_folder = real_folder_of(scene_file);
    g_auto(GStrv) from = g_strsplit(scene_folder + 1, "/", -1);
    g_auto(GStrv) to = g_strsplit(whole + 1, "/", -1);
    guint shared = 0;
    while (from[shared] && to[shared + 1] && g_str_equal(from[shared], to[shared]))
        shared++;
    if (shared == 0)
        return g_steal_pointer(&whole);
    GString *name = g_string_new(NULL);
    for (guint i = shared; from[i]; i++)
        g_string_append(name, "../");
    g_autofree char *rest = g_strjoinv("/", to + shared);
    return g_string_free(g_string_append(name, rest), FALSE);
}

char *thr_file_name_resolve(const char *scene_file, const char *name)
{
    g_autofree char *folder = scene_file ? real_folder_of(scene_file) : g_strdup(g_get_home_dir());
    return thr_path_resolve(folder, name);
}

static void move_name(const ThrField *field, G_GNUC_UNUSED cJSON *parent, cJSON *value,
                      gpointer data)
{
    const char **files = data;
    if (field->type != THR_FIELD_FILE || !cJSON_IsString(value) || !*value->valuestring)
        return;
    if (field->suggestions && !strchr(value->valuestring, '.')) /* a built-in, and no file */
        return;
    /* In a saved scene, an absolute name was written on purpose. */
    if (files[0] && g_path_is_absolute(value->valuestring))
        return;
    g_autofree char *path = thr_file_name_resolve(files[0], value->valuestring);
    g_autofree char *name = thr_file_name_for(files[1], path);
    cJSON_SetValuestring(value, name);
}

void thr_file_names_move(cJSON *document, const char *from_file, const char *to_file)
{
    g_autofree char *from = from_file ? real_folder_of(from_file) : NULL;
    g_autofree char *to = to_file ? real_folder_of(to_file) : NULL;
    const char *files[] = {from_file, to_file};
    if (g_strcmp0(from, to) != 0)
        thr_place_walk(document, &thr_scene_record, move_name, files);
}
