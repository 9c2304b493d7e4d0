#include "motion/cast/character.h"

#include "base/error.h"
#include "motion/mannequin/mannequin.h"

static void clear_character(gpointer data)
{
    ThrCharacter *character = data;
    g_free(character->name);
    thr_model_free(character->model);
    g_clear_pointer(&character->clips, g_ptr_array_unref);
}

ThrCharacter *thr_character_ref(ThrCharacter *character)
{
    return g_atomic_rc_box_acquire(character);
}

void thr_character_unref(ThrCharacter *character)
{
    if (character)
        g_atomic_rc_box_release_full(character, clear_character);
}

ThrCharacter *thr_character_load(const ThrSceneCharacter *source, const char *folder,
                                 const char *place, ThrReport *report, GError **error)
{
    (void)folder;
    (void)report;
    if (source && (source->model || source->clips.count > 0)) {
        thr_fail(error, THR_ERROR_INPUT, _("%s: only the mannequin can be loaded"), place);
        return NULL;
    }
    ThrCharacter *character = g_atomic_rc_box_new0(ThrCharacter);
    character->name = g_strdup(source && source->name ? source->name : "mannequin");
    character->model = thr_mannequin_model();
    character->clips = thr_mannequin_clips(&character->model->skeleton);
    if (source && source->height > 0) {
        float factor = source->height / character->model->height;
        thr_model_scale(character->model, factor);
        for (guint i = 0; i < character->clips->len; i++)
            thr_clip_scale(character->clips->pdata[i], factor);
    }
    return character;
}
