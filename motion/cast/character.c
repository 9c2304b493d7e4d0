#include "motion/cast/character.h"

#include "base/error.h"
#include "base/text.h"
#include "motion/cast/character-clips.h"
#include "motion/clips/hint.h"
#include "motion/clips/retarget.h"
#include "motion/mannequin/mannequin.h"

#include <string.h>

/* Metres. A model outside these was saved in another unit than the one it declares. */
#define SHORTEST_HUMAN 0.5f
#define TALLEST_HUMAN 3.0f
#define SHORTEST_CREATURE 0.02f
#define TALLEST_CREATURE 12.0f
#define USUAL_HUMAN 1.75f
#define USUAL_CREATURE 1.0f

#define GLIDING_SPEED 1.3f /* m/s */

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

static float choose_height(const ThrCasting *casting, const ThrSceneCharacter *source)
{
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

static gboolean load_model(const ThrCasting *casting, const char *file, ThrAsset **asset,
                           ThrRig **rig, GError **error)
{
    g_autofree char *path = thr_path_resolve(casting->folder ? casting->folder : ".", file);
    g_autofree char *place = g_strconcat(casting->place, ".model", NULL);
    *asset = thr_asset_import(path, place, casting->report, error);
    if (*asset && (*asset)->mesh_count > 0)
        casting->character->model = thr_model_from_asset(*asset, rig);
    if (casting->character->model && isnormal(casting->character->model->height))
        return TRUE;
    if (*asset)
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s holds no body to show; if it is motion, list it under clips"), path);
    g_prefix_error(error, "%s: ", place);
    return FALSE;
}

/* A state that lasts needs a loop. Starts, ends and turns are over by themselves. */
static gboolean has_state(const GPtrArray *clips, guint count, const char *state)
{
    ThrMove move = thr_move_of_state(state);
    gboolean lasts = move != THR_MOVE_START && move != THR_MOVE_END &&
                     move != THR_MOVE_STRIDE_OVER && g_strcmp0(state, thr_move_state(move, 0)) == 0;
    for (guint i = 0; i < count; i++) {
        const ThrClip *clip = clips->pdata[i];
        if (g_str_equal(clip->state, state) && (clip->loops || !lasts))
            return TRUE;
    }
    return FALSE;
}

static void add_built_in_clips(const ThrCasting *casting)
{
    ThrCharacter *character = casting->character;
    guint own = character->clips->len;
    g_autoptr(ThrModel) mannequin = thr_mannequin_model();
    g_autoptr(GPtrArray) built_in = thr_mannequin_clips(&mannequin->skeleton);
    g_autoptr(GPtrArray) states = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    for (guint i = 0; i < built_in->len; i++) {
        const ThrClip *clip = built_in->pdata[i];
        if (has_state(character->clips, own, clip->state))
            continue;
        ThrClip *copy = thr_retarget(clip, &mannequin->skeleton, &character->model->skeleton, 0);
        copy->borrowed = TRUE;
        g_ptr_array_add(character->clips, copy);
        if (!g_ptr_array_find_with_equal_func(states, clip->state, g_str_equal, NULL))
            g_ptr_array_add(states, clip->state);
    }
    if (states->len == 0)
        return;
    g_autofree char *list = g_strjoinv(", ", (char **)states->pdata);
    thr_report_add(casting->report, THR_NOTE, casting->place,
                   own ? _("\"%s\" uses built-in clips for the states that its own lack: %s")
                       : _("\"%s\" has no clips of its own, and uses the built-in ones: %s"),
                   character->name, list);
}

/* No built-in clip fits a creature, so in a state that it lacks it keeps its rest pose. */
static void add_held_pose(const ThrCasting *casting, const char *state, float speed)
{
    ThrCharacter *character = casting->character;
    const ThrSkeleton *skeleton = &character->model->skeleton;
    ThrClip *clip = thr_clip_new("rest pose", state, 1, 2, skeleton->joint_count);
    clip->loops = TRUE;
    clip->frames[1].travel.y = speed;
    for (guint i = 0; i < 2 * skeleton->joint_count; i++)
        clip->poses[i] = skeleton->joints[i % skeleton->joint_count].rest;
    g_ptr_array_add(character->clips, clip);
    thr_report_add(casting->report, speed > 0 ? THR_WARNING : THR_NOTE, casting->place,
                   _("\"%s\" is no humanoid and has no %s clip, so it holds its rest pose; list "
                     "one under clips"),
                   character->name, state);
}

static void add_missing_states(const ThrCasting *casting)
{
    const GPtrArray *clips = casting->character->clips;
    if (casting->character->model->skeleton.is_humanoid) {
        add_built_in_clips(casting);
        return;
    }
    if (!has_state(clips, clips->len, "idle"))
        add_held_pose(casting, "idle", 0);
    if (!has_state(clips, clips->len, "walk_forward") &&
        !has_state(clips, clips->len, "run_forward"))
        add_held_pose(casting, "walk_forward", GLIDING_SPEED);
}

/* A take may give several clips, and two files may have takes of one name. */
static void number_twins(const GPtrArray *clips)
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

ThrCharacter *thr_character_load(const ThrSceneCharacter *source, const char *folder,
                                 const char *place, ThrReport *report, GError **error)
{
    const ThrSceneCharacter nothing = {0};
    source = source ? source : &nothing;
    g_autoptr(ThrCharacter) character = g_atomic_rc_box_new0(ThrCharacter);
    g_autoptr(ThrAsset) asset = NULL;
    g_autoptr(ThrRig) rig = NULL;
    ThrCasting casting = {character, .folder = folder, .place = place ? place : "characters",
                          .report = report};
    character->name = g_strdup(source->name ? source->name : "mannequin");
    if (!source->model)
        character->model = thr_mannequin_model();
    else if (!load_model(&casting, source->model, &asset, &rig, error))
        return NULL;
    gboolean is_built_in = !source->model && source->clips.count == 0;
    character->clips =
        is_built_in ? thr_mannequin_clips(&character->model->skeleton) : thr_clips_new();

    float factor = choose_height(&casting, source) / character->model->height;
    thr_model_scale(character->model, factor);
    for (guint i = 0; i < character->clips->len; i++)
        thr_clip_scale(character->clips->pdata[i], factor);
    if (is_built_in)
        return g_steal_pointer(&character);
    if (rig)
        thr_rig_scale(rig, factor);
    casting.asset = asset;
    casting.rig = rig;
    if (!thr_casting_add_clips(&casting, source, error))
        return NULL;
    add_missing_states(&casting);
    number_twins(character->clips);
    return g_steal_pointer(&character);
}
