#include "motion/cast/loader.h"

typedef struct {
    ThrCharacter *character;
    ThrReport *report; /* from loading it, repeated at each use */
} Entry;

struct ThrCharacterStore {
    GHashTable *entries; /* by index and model */
    ThrWardrobeCache *wardrobes;
};

ThrCharacter *thr_character_loader_load_model(ThrCharacterLoader loader, const ThrScene *scene,
                                              int index, guint model, ThrReport *report,
                                              GError **error)
{
    return loader.load ? loader.load(scene, index, model, report, loader.data, error)
                       : thr_cast_load_character(scene, index, model, report, error);
}

ThrCharacter *thr_character_loader_load(ThrCharacterLoader loader, const ThrScene *scene, int index,
                                        ThrReport *report, GError **error)
{
    return thr_character_loader_load_model(loader, scene, index, 0, report, error);
}

static void free_entry(gpointer data)
{
    Entry *entry = data;
    thr_character_unref(entry->character);
    thr_report_free(entry->report);
    g_free(entry);
}

ThrCharacterStore *thr_character_store_new(void)
{
    ThrCharacterStore *store = g_new(ThrCharacterStore, 1);
    store->entries = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_entry);
    store->wardrobes = thr_wardrobe_cache_new();
    return store;
}

void thr_character_store_free(ThrCharacterStore *store)
{
    g_hash_table_unref(store->entries);
    thr_wardrobe_cache_free(store->wardrobes);
    g_free(store);
}

static ThrCharacter *load_once(const ThrScene *scene, int index, guint model, ThrReport *report,
                               gpointer data, GError **error)
{
    const ThrCharacterStore *store = data;
    g_autofree char *key = g_strdup_printf("%d %u", index, model);
    Entry *entry = g_hash_table_lookup(store->entries, key);
    if (!entry || !entry->character) {
        entry = g_new(Entry, 1);
        entry->report = thr_report_new();
        entry->character = thr_cast_load_character(scene, index, model, entry->report, error);
        g_hash_table_insert(store->entries, g_steal_pointer(&key), entry);
    }
    thr_report_add_all(report, entry->report);
    return entry->character ? thr_character_ref(entry->character) : NULL;
}

ThrCharacterLoader thr_character_store_loader(ThrCharacterStore *store)
{
    return (ThrCharacterLoader){.load = load_once, .data = store, .wardrobes = store->wardrobes};
}
