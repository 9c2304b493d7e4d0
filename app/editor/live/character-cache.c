#include "app/editor/live/character-cache.h"

#include "base/os/files.h"
#include "motion/cast/clip-files.h"

#include <glib/gstdio.h>

#define MANNEQUIN_SETTINGS ""

typedef struct {
    ThrCharacter *character;
    ThrReport *report; /* messages from loading, repeated at each use */
    char *stamp;
} CacheEntry;

struct ThrCharacterCache {
    GHashTable *entries; /* by settings, each a GPtrArray of a CacheEntry or NULL for each model */
    ThrWardrobeCache *wardrobes;
    const char *const *settings;
};

static void entry_free(gpointer data)
{
    CacheEntry *entry = data;
    if (!entry)
        return;
    g_clear_pointer(&entry->character, thr_character_unref);
    thr_report_free(entry->report);
    g_free(entry->stamp);
    g_free(entry);
}

ThrCharacterCache *thr_character_cache_new(void)
{
    ThrCharacterCache *cache = g_new0(ThrCharacterCache, 1);
    cache->entries =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
    cache->wardrobes = thr_wardrobe_cache_new();
    return cache;
}

void thr_character_cache_free(ThrCharacterCache *cache)
{
    g_hash_table_unref(cache->entries);
    thr_wardrobe_cache_free(cache->wardrobes);
    g_free(cache);
}

static void stamp_file(GString *stamp, const char *folder, const char *name)
{
    g_autoptr(GPtrArray) paths = thr_clip_files(folder, name, NULL);
    for (guint i = 0; i < paths->len; i++) {
        const char *path = paths->pdata[i];
        GStatBuf status;
        if (g_stat(path, &status) == 0) {
            g_string_append_printf(stamp, "%s %ld.%ld %ld\n", path, (long)status.st_mtime,
                                   thr_os_mtime_nanoseconds(&status), (long)status.st_size);
        }
    }
}

static char *stamp_character(const ThrScene *scene, int index)
{
    GString *stamp = g_string_new(NULL);
    g_string_printf(stamp, "%d\n", index);
    const ThrSceneCharacter *source = index < 0 ? NULL : &scene->characters.items[index];
    if (source && source->model)
        stamp_file(stamp, scene->folder, source->model);
    for (guint i = 0; source && i < source->clips.count; i++)
        stamp_file(stamp, scene->folder, source->clips.items[i].file);
    return g_string_free(stamp, FALSE);
}

static void report_failure(ThrReport *report, const ThrScene *scene, int index, const GError *error)
{
    g_autofree char *place = g_strdup_printf("characters[%d]", index);
    g_autofree char *file = g_strconcat(scene->file, ": ", NULL);
    const char *message =
        error->message + (g_str_has_prefix(error->message, file) ? strlen(file) : 0);
    const char *colon = strstr(message, ": ");
    if (colon && g_str_has_prefix(message, place)) {
        g_free(place);
        place = g_strndup(message, colon - message);
        message = colon + 2;
    }
    thr_report_add(report, THR_FAILURE, place, "%s", message);
}

static ThrCharacter *load(const ThrScene *scene, int index, guint model, ThrReport *report,
                          gpointer data, GError **error)
{
    ThrCharacterCache *cache = data;
    const char *settings = index < 0 ? MANNEQUIN_SETTINGS : cache->settings[index];
    g_autofree char *stamp = stamp_character(scene, index);
    GPtrArray *models = g_hash_table_lookup(cache->entries, settings);
    if (!models) {
        models = g_ptr_array_new_with_free_func(entry_free);
        g_hash_table_insert(cache->entries, g_strdup(settings), models);
    }
    g_ptr_array_set_size(models, (int)MAX(models->len, model + 1));
    CacheEntry *entry = models->pdata[model];
    g_autoptr(GError) failure = NULL;
    if (!entry || !entry->character || !g_str_equal(entry->stamp, stamp)) {
        entry_free(entry);
        entry = models->pdata[model] = g_new(CacheEntry, 1);
        *entry = (CacheEntry){.report = thr_report_new(), .stamp = g_steal_pointer(&stamp)};
        entry->character = thr_cast_load_character(scene, index, model, entry->report, &failure);
    }
    thr_report_add_all(report, entry->report);
    if (entry->character)
        return thr_character_ref(entry->character);
    report_failure(report, scene, index, failure);
    g_propagate_error(error, g_steal_pointer(&failure));
    return NULL;
}

static gboolean is_unwanted(gpointer settings, G_GNUC_UNUSED gpointer entry, gpointer wanted)
{
    return !g_str_equal(settings, MANNEQUIN_SETTINGS) && !g_strv_contains(wanted, settings);
}

ThrCharacterLoader thr_character_cache_open(ThrCharacterCache *cache, const char *const *settings)
{
    cache->settings = settings;
    g_hash_table_foreach_remove(cache->entries, is_unwanted, (gpointer)settings);
    return (ThrCharacterLoader){.load = load, .data = cache, .wardrobes = cache->wardrobes};
}
