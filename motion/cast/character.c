#include "motion/cast/character.h"

#include "base/error.h"
#include "motion/cast/casting.h"
#include "motion/cast/clip-files.h"
#include "motion/cast/parts.h"
#include "motion/clips/edit.h"
#include "motion/mannequin/mannequin.h"
#include "motion/props/grips.h"
#include "motion/rig/humanoid.h"

/* Metres. A model outside these was saved in another unit than the one it declares. */
#define SHORTEST_HUMAN 0.5f
#define TALLEST_HUMAN 3.0f
#define SHORTEST_CREATURE 0.02f
#define TALLEST_CREATURE 12.0f
#define USUAL_HUMAN 1.75f
#define USUAL_CREATURE 1.0f

static void clear_character(gpointer data)
{
    ThrCharacter *character = data;
    thr_model_free(character->model);
    g_clear_pointer(&character->clips, g_ptr_array_unref);
    thr_grips_free(character->grips);
    if (character->bare) {
        thr_character_unref(character->bare);
        return;
    }
    g_free(character->name);
    thr_part_choices_free(character->parts);
}

ThrCharacter *thr_character_derive(ThrCharacter *bare)
{
    ThrCharacter *character = g_atomic_rc_box_dup(sizeof *bare, bare);
    character->model = thr_model_copy(bare->model);
    character->clips = g_ptr_array_ref(bare->clips);
    character->bare = thr_character_ref(bare);
    return character;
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

static float choose_height(const ThrCasting *casting)
{
    const ThrSceneCharacter *source = casting->source;
    const ThrModel *model = casting->character->model;
    gboolean is_human = model->skeleton.is_humanoid;
    if (source->height > 0)
        return source->height;
    if (model->height >= (is_human ? SHORTEST_HUMAN : SHORTEST_CREATURE) &&
        model->height <= (is_human ? TALLEST_HUMAN : TALLEST_CREATURE))
        return model->height;
    float height = is_human ? USUAL_HUMAN : USUAL_CREATURE;
    thr_report_add(
        casting->report, THR_WARNING, casting->place,
        _("%s is %.3g m tall by its own unit, so it was made %.3g m; set height to choose"),
        source->model, model->height, height);
    return height;
}

/* A take may give several clips, and two files may have takes of one name. */
static void make_names_unique(const GPtrArray *clips)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < clips->len; i++) {
        ThrClip *clip = clips->pdata[i];
        g_autofree char *stem = g_strdup(clip->name);
        for (guint number = 2; g_hash_table_contains(taken, clip->name); number++) {
            g_free(clip->name);
            clip->name = g_strdup_printf("%s #%u", stem, number);
        }
        g_hash_table_add(taken, clip->name);
    }
}

static void list_parts(ThrInspection *found)
{
    ThrSkeleton *skeleton = &found->character->model->skeleton;
    ThrHumanoidPart parts[THR_HUMANOID_PARTS];
    thr_humanoid_list_parts(&skeleton->humanoid, parts);
    found->parts.count = THR_HUMANOID_PARTS;
    found->parts.items = g_new(ThrFoundPart, THR_HUMANOID_PARTS);
    for (int i = 0; i < THR_HUMANOID_PARTS; i++)
        found->parts.items[i] =
            (ThrFoundPart){thr_humanoid_part_key(i), skeleton->is_humanoid ? *parts[i].joint : -1};
}

/* The crowd goes round the place where one fell, so that is where the body must lie. */
static void centre_falls(const ThrCharacter *character)
{
    for (guint i = 0; i < character->clips->len && character->model->skeleton.is_humanoid; i++) {
        ThrClip *clip = character->clips->pdata[i];
        if (g_str_equal(clip->state, "fall"))
            thr_clip_end_centred(clip, &character->model->skeleton);
    }
}

static gboolean load(ThrCasting *casting, GError **error)
{
    const ThrSceneCharacter *source = casting->source;
    ThrCharacter *character = casting->character;
    character->name = g_strdup(source->name ? source->name : "mannequin");
    if (!source->model)
        character->model = thr_mannequin_model();
    else if (!thr_casting_load_model(casting, error))
        return FALSE;
    list_parts(casting->found);
    casting->found->file_height = character->model->height;
    gboolean is_built_in = !source->model && source->clips.count == 0;
    character->clips =
        is_built_in ? thr_mannequin_clips(&character->model->skeleton) : thr_clips_new();

    float factor = choose_height(casting) / character->model->height;
    thr_model_scale(character->model, factor);
    for (guint i = 0; i < character->clips->len; i++)
        thr_clip_scale(character->clips->pdata[i], factor);
    if (is_built_in)
        return TRUE;
    if (casting->rig)
        thr_rig_scale(casting->rig, factor);
    if (!thr_casting_add_clips(casting, error))
        return FALSE;
    thr_casting_borrow_clips(casting);
    make_names_unique(character->clips);
    return TRUE;
}

static char *name_after_file(const char *name, const char *file)
{
    g_autofree char *stem = g_filename_display_basename(file);
    *strrchr(stem, '.') = '\0';
    return g_strdup_printf("%s_%s", name ? name : "character", stem);
}

ThrInspection *thr_character_inspect_model(const ThrSceneCharacter *source, guint model,
                                           const char *folder, const char *place, ThrReport *report,
                                           GError **error)
{
    ThrSceneCharacter one = source ? *source : (ThrSceneCharacter){0};
    folder = folder ? folder : ".";
    place = place ? place : "characters";
    g_autoptr(GPtrArray) models = thr_character_models(&one, folder);
    if (model >= models->len) {
        thr_fail(error, THR_ERROR_FILE,
                 _("%s.model: there is no glTF, FBX or COLLADA model in %s; check the name"), place,
                 one.model);
        return NULL;
    }
    one.model = models->pdata[model];
    g_autofree char *name = models->len > 1 ? name_after_file(one.name, one.model) : NULL;
    one.name = name ? name : one.name;
    g_autoptr(ThrInspection) found = g_new0(ThrInspection, 1);
    found->character = g_atomic_rc_box_new0(ThrCharacter);
    ThrCasting casting = {.source = &one,
                          .folder = folder,
                          .place = place,
                          .report = report,
                          .found = found,
                          .character = found->character};
    gboolean done = load(&casting, error) && thr_casting_split_parts(&casting, error);
    if (done)
        centre_falls(found->character);
    thr_asset_free(casting.asset);
    thr_rig_free(casting.rig);
    return done ? g_steal_pointer(&found) : NULL;
}

ThrInspection *thr_character_inspect(const ThrSceneCharacter *source, const char *folder,
                                     const char *place, ThrReport *report, GError **error)
{
    return thr_character_inspect_model(source, 0, folder, place, report, error);
}

void thr_inspection_free(ThrInspection *inspection)
{
    if (!inspection)
        return;
    for (guint i = 0; i < inspection->meshes.count; i++)
        g_free(inspection->meshes.items[i].name);
    for (guint i = 0; i < inspection->takes.count; i++) {
        g_free(inspection->takes.items[i].file);
        g_free(inspection->takes.items[i].name);
        g_free(inspection->takes.items[i].reason);
    }
    g_free(inspection->meshes.items);
    g_free(inspection->parts.items);
    g_free(inspection->takes.items);
    thr_character_unref(inspection->character);
    g_free(inspection);
}

ThrCharacter *thr_character_load(const ThrSceneCharacter *source, const char *folder,
                                 const char *place, ThrReport *report, GError **error)
{
    g_autoptr(ThrInspection) found = thr_character_inspect(source, folder, place, report, error);
    return found ? thr_character_ref(found->character) : NULL;
}
