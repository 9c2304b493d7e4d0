#include "app/editor/live/wardrobe.h"

#include "motion/cast/clip-files.h"

#include <glib/gstdio.h>

#define MANNEQUIN_SETTINGS ""

typedef struct {
    ThrCharacter *character;
    ThrReport *report; /* what loading it said, to be said again at each use */
    char *stamp;
} Hanger;

struct ThrWardrobe {
    GHashTable *hangers; /* by settings */
    const char *const *settings;
};

static void hanger_free(gpointer data)
{
    Hanger *hanger = data;
    g_clear_pointer(&hanger->character, thr_character_unref);
    thr_report_free(hanger->report);
    g_free(hanger->stamp);
    g_free(hanger);
}

ThrWardrobe *thr_wardrobe_new(void)
{
    ThrWardrobe *wardrobe = g_new0(ThrWardrobe, 1);
    wardrobe->hangers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, hanger_free);
    return wardrobe;
}

void thr_wardrobe_free(ThrWardrobe *wardrobe)
{
    g_hash_table_unref(wardrobe->hangers);
    g_free(wardrobe);
}

static void stamp_file(GString *stamp, const char *folder, const char *name)
{
    g_autoptr(GPtrArray) paths = thr_clip_files(folder, name, NULL);
    for (guint i = 0; i < paths->len; i++) {
        const char *path = paths->pdata[i];
        GStatBuf status;
        if (g_stat(path, &status) == 0) {
            g_string_append_printf(stamp, "%s %ld.%ld %ld\n", path, (long)status.st_mtim.tv_sec,
                                   (long)status.st_mtim.tv_nsec, (long)status.st_size);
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

static ThrCharacter *load(const ThrScene *scene, int index, ThrReport *report, gpointer data,
                          GError **error)
{
    ThrWardrobe *wardrobe = data;
    const char *settings = index < 0 ? MANNEQUIN_SETTINGS : wardrobe->settings[index];
    g_autofree char *stamp = stamp_character(scene, index);
    Hanger *hanger = g_hash_table_lookup(wardrobe->hangers, settings);
    g_autoptr(GError) failure = NULL;
    if (!hanger || !hanger->character || !g_str_equal(hanger->stamp, stamp)) {
        hanger = g_new(Hanger, 1);
        *hanger = (Hanger){.report = thr_report_new(), .stamp = g_steal_pointer(&stamp)};
        hanger->character = thr_cast_load_character(scene, index, hanger->report, &failure);
        g_hash_table_insert(wardrobe->hangers, g_strdup(settings), hanger);
    }
    thr_report_add_all(report, hanger->report);
    if (hanger->character)
        return thr_character_ref(hanger->character);
    report_failure(report, scene, index, failure);
    g_propagate_error(error, g_steal_pointer(&failure));
    return NULL;
}

static gboolean is_unwanted(gpointer settings, G_GNUC_UNUSED gpointer hanger, gpointer wanted)
{
    return !g_str_equal(settings, MANNEQUIN_SETTINGS) && !g_strv_contains(wanted, settings);
}

ThrCharacterLoader thr_wardrobe_open(ThrWardrobe *wardrobe, const char *const *settings)
{
    wardrobe->settings = settings;
    g_hash_table_foreach_remove(wardrobe->hangers, is_unwanted, (gpointer)settings);
    return (ThrCharacterLoader){load, wardrobe};
}
