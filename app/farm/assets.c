#include "app/farm/farm.h"

#include "motion/cast/clip-files.h"

#include <glib/gstdio.h>

/* `name` may be NULL, or be a folder or a wildcard of clips. */
static void list_named_files(GPtrArray *paths, const ThrScene *scene, const char *name)
{
    if (name)
        g_ptr_array_extend_and_steal(paths, thr_clip_files(scene->folder, name, NULL));
}

GPtrArray *thr_farm_list_assets(const ThrScene *scene)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    list_named_files(paths, scene, scene->ground.mesh);
    for (guint i = 0; i < scene->characters.count; i++) {
        const ThrSceneCharacter *character = &scene->characters.items[i];
        list_named_files(paths, scene, character->model);
        for (guint clip = 0; clip < character->clips.count; clip++)
            list_named_files(paths, scene, character->clips.items[clip].file);
    }
    for (guint i = 0; i < scene->groups.count; i++) {
        for (guint prop = 0; prop < scene->groups.items[i].props.count; prop++)
            list_named_files(paths, scene, scene->groups.items[i].props.items[prop].prop);
    }
    return paths;
}

guint64 thr_farm_asset_bytes(const ThrScene *scene)
{
    g_autoptr(GPtrArray) paths = thr_farm_list_assets(scene);
    guint64 bytes = 0;
    for (guint i = 0; i < paths->len; i++) {
        GStatBuf status;
        bytes += g_stat(paths->pdata[i], &status) == 0 ? status.st_size : 0;
    }
    return bytes;
}
