#include "motion/cast/loader.h"

typedef struct {
    ThrCharacter *character;
    ThrReport *report; /* from loading it, repeated at each use */
} Entry;

struct ThrCharacterStore {
    GHashTable *entries; /* by index */
};

ThrCharacter *thr_character_loader_load(ThrCharacterLoader loader, const ThrScene *scene, int index,
                                        ThrReport *report, GError **error)
{
    return loader.load ? loader.load(scene, index, report, loader.data, error)
                       : thr_cast_load_character(scene, index, report, error);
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
    store->entries = g_hash_table_new_full(NULL, NULL, NULL, free_entry);
    return store;
}

void thr_character_store_free(ThrCharacterStore *store)
{
    g_hash_table_unref(store->entries);
    g_free(store);
}

static ThrCharacter *load_once(const ThrScene *scene, int index, ThrReport *report, gpointer data,
                               GError **error)
{
    const ThrCharacterStore *store = data;
    Entry *entry = g_hash_table_lookup(store->entries, GINT_TO_POINTER(index));
    if (!entry || !entry->character) {
        entry = g_new(Entry, 1);
        entry->report = thr_report_new();
        entry->character = thr_cast_load_character(scene, index, entry->report, error);
        g_hash_table_insert(store->entries, GINT_TO_POINTER(index), entry);
    }
    thr_report_add_all(report, entry->report);
    return entry->character ? thr_character_ref(entry->character) : NULL;
}

ThrCharacterLoader thr_character_store_loader(ThrCharacterStore *store)
{
    return (ThrCharacterLoader){load_once, store};
}
