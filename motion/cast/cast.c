#include "motion/cast/cast.h"

#include "base/random.h"
#include "motion/cast/loader.h"
#include "motion/mannequin/mannequin.h"
#include "sim/scene/own-speeds.h"

/* The standard deviation of adults' heights, women and men together, over the mean. */
#define ADULT_SPREAD 0.04f
/* Heights are drawn in steps of this many deviations, so that sizes repeat. */
#define SIZE_STEP 0.6f
#define SIZE_STEPS 3

enum {
    MANNEQUIN = -1,
    NOT_LOADED = -1
};

typedef struct {
    const ThrScene *scene;
    ThrReport *report;
    GError **error;
    ThrCast *cast;
    int *loaded; /* for the mannequin and then each of the scene's characters, its cast index */
    GHashTable *recast; /* agent to the ThrEdit that gives it another character */
    ThrCharacterLoader loader;
} Casting;

ThrCharacter *thr_cast_load_character(const ThrScene *scene, int index, ThrReport *report,
                                      GError **error)
{
    g_autofree char *place = g_strdup_printf("characters[%d]", index);
    const ThrSceneCharacter *source = index == MANNEQUIN ? NULL : &scene->characters.items[index];
    ThrCharacter *character = thr_character_load(source, scene->folder, place, report, error);
    if (!character)
        g_prefix_error(error, "%s: ", scene->file);
    return character;
}

static int load_character(Casting *casting, int source)
{
    ThrCast *cast = casting->cast;
    int *index = &casting->loaded[source - MANNEQUIN];
    if (*index != NOT_LOADED)
        return *index;
    ThrCharacter *character = thr_character_loader_load(casting->loader, casting->scene, source,
                                                        casting->report, casting->error);
    if (!character)
        return NOT_LOADED;
    cast->characters[cast->character_count] = character;
    *index = (int)cast->character_count++;
    return *index;
}

/* Agents of no group in the scene, such as measured people, are cast from all its characters. */
static int choose_source(const ThrScene *scene, const ThrGroup *group, guint32 key)
{
    guint32 draw = thr_hash_text(key, "character");
    if (!group)
        return scene->characters.count ? (int)(draw % scene->characters.count) : MANNEQUIN;
    if (group->characters.count == 0)
        return MANNEQUIN;
    return group->characters.items[thr_group_cast_entry(group, key)].index;
}

/* The mesh accounts for some of the spread of heights, and chance for the rest. */
static float choose_size(const ThrSceneCharacter *source, const ThrModel *model, guint mesh,
                         guint32 key)
{
    gboolean built_in = !source || !source->model;
    float spread = built_in ? ADULT_SPREAD : 0;
    if (source && !isnan(source->height_spread))
        spread = MIN(source->height_spread / model->height, 0.4f);
    float stature = built_in ? thr_mannequin_stature(mesh) : 0;
    float chance = sqrtf(1 - stature * stature) * thr_random_normal(thr_hash_text(key, "height"));
    float steps = roundf((stature + chance) / SIZE_STEP);
    return 1 + spread * SIZE_STEP * CLAMP(steps, -SIZE_STEPS, SIZE_STEPS);
}

/* Draws without replacement: each run of `count` members gets a new permutation of 0..count-1. */
static guint shuffled_index(guint32 group_key, guint index, guint count)
{
    guint32 shuffle = thr_hash(thr_hash_text(group_key, "mesh"), index / count);
    guint32 own = thr_hash(shuffle, index % count);
    guint rank = 0;
    for (guint other = 0; other < count; other++)
        rank += thr_hash(shuffle, other) < own;
    return rank;
}

static void find_march_speeds(const ThrGroup *group, float speeds[2])
{
    if (!group || group->formation.files == 0 || !group->formation.in_step)
        return;
    for (guint i = 0; i < group->script.count; i++) {
        const ThrStep *step = &group->script.items[i];
        float speed = step->speed.mean > 0 ? step->speed.mean : group->speed.mean;
        if (step->verb != THR_VERB_GO && step->verb != THR_VERB_FOLLOW)
            continue;
        speeds[0] = speeds[0] > 0 ? MIN(speeds[0], speed) : speed;
        speeds[1] = MAX(speeds[1], speed);
    }
    if (speeds[0] == 0)
        speeds[0] = speeds[1] = group->speed.mean;
}

/* Meshes and palettes cycle: independent draws would often give a small group look-alikes. */
static gboolean cast_actor(Casting *casting, const ThrGroup *group, const ThrTracks *tracks,
                           guint agent)
{
    const ThrScene *scene = casting->scene;
    const char *group_name = thr_tracks_group_name(tracks, thr_tracks_agent(tracks, agent)->group);
    guint index = thr_tracks_agent(tracks, agent)->index;
    const ThrEdit *edit = g_hash_table_lookup(casting->recast, GUINT_TO_POINTER(agent));
    guint32 key = thr_agent_key(scene->seed, group_name, index);
    guint32 group_key = thr_agent_key(scene->seed, group_name, 0);
    int source = edit ? edit->character.index : choose_source(scene, group, key);
    int character = load_character(casting, source);
    if (character == NOT_LOADED)
        return FALSE;
    const ThrModel *model = casting->cast->characters[character]->model;
    guint mesh = shuffled_index(group_key, index, model->mesh_count);
    guint palettes = MAX(model->palette_count, 1);
    casting->cast->actors[agent] = (ThrActor){
        .character = character,
        .mesh = mesh,
        .palette = (thr_hash_text(group_key, "palette") % palettes + index) % palettes,
        .size = choose_size(source == MANNEQUIN ? NULL : &scene->characters.items[source], model,
                            mesh, key),
        .key = key,
    };
    find_march_speeds(group, casting->cast->actors[agent].march_speeds);
    return TRUE;
}

static const ThrGroup *find_group(const ThrScene *scene, const char *name)
{
    for (guint i = 0; i < scene->groups.count; i++) {
        if (g_str_equal(scene->groups.items[i].name, name))
            return &scene->groups.items[i];
    }
    return NULL;
}

static GHashTable *find_recast(const ThrScene *scene, const ThrTracks *tracks)
{
    GHashTable *recast = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < scene->edits.count; i++) {
        ThrEdit *edit = &scene->edits.items[i];
        int agent = thr_tracks_find(tracks, edit->group, edit->index);
        if (agent >= 0 && edit->character.name)
            g_hash_table_insert(recast, GINT_TO_POINTER(agent), edit);
    }
    return recast;
}

ThrCast *thr_cast_new(const ThrScene *scene, const ThrTracks *tracks, ThrReport *report,
                      GError **error)
{
    return thr_cast_new_with_loader(scene, tracks, (ThrCharacterLoader){0}, report, error);
}

ThrCast *thr_cast_new_with_loader(const ThrScene *scene, const ThrTracks *tracks,
                                  ThrCharacterLoader loader, ThrReport *report, GError **error)
{
    guint sources = scene->characters.count + 1;
    g_autofree int *loaded = g_new(int, sources);
    for (guint i = 0; i < sources; i++)
        loaded[i] = NOT_LOADED;
    g_autoptr(ThrCast) cast = g_atomic_rc_box_new0(ThrCast);
    cast->characters = g_new0(ThrCharacter *, sources);
    cast->actor_count = thr_tracks_agent_count(tracks);
    cast->actors = g_new0(ThrActor, cast->actor_count);

    g_autoptr(GHashTable) recast = find_recast(scene, tracks);
    Casting casting = {.scene = scene,
                       .report = report,
                       .error = error,
                       .cast = cast,
                       .loaded = loaded,
                       .recast = recast,
                       .loader = loader};
    const ThrGroup *group = NULL;
    for (guint i = 0; i < cast->actor_count; i++) {
        const ThrTrackAgent *agent = thr_tracks_agent(tracks, i);
        const char *name = thr_tracks_group_name(tracks, agent->group);
        if (i == 0 || agent->group != thr_tracks_agent(tracks, i - 1)->group)
            group = find_group(scene, name);
        if (!cast_actor(&casting, group, tracks, i))
            return NULL;
    }
    return g_steal_pointer(&cast);
}

ThrCast *thr_cast_ref(ThrCast *cast)
{
    return g_atomic_rc_box_acquire(cast);
}

static void cast_clear(gpointer data)
{
    ThrCast *cast = data;
    for (guint i = 0; i < cast->character_count; i++)
        thr_character_unref(cast->characters[i]);
    g_free(cast->characters);
    g_free(cast->actors);
}

void thr_cast_unref(ThrCast *cast)
{
    if (cast)
        g_atomic_rc_box_release_full(cast, cast_clear);
}
