#include "motion/cast/cast.h"

#include "base/error.h"
#include "base/random.h"
#include "motion/cast/clip-files.h"
#include "motion/cast/inspection.h"
#include "motion/cast/loader.h"
#include "motion/cast/lookalikes.h"
#include "motion/mannequin/body/person.h"
#include "sim/scene/own-speeds.h"

enum {
    MANNEQUIN = -1,
    NOT_LOADED = -1
};

typedef struct {
    const ThrScene *scene;
    const ThrTracks *tracks;
    ThrReport *report;
    GError **error;
    ThrCast *cast;
    /* For the mannequin and then each of the scene's characters: NULL until it is needed, and then
     * a GArray with the cast index of each of its models. */
    GPtrArray *loaded;
    GArray *orders;     /* a ThrWardrobeOrder for each character of the cast */
    GPtrArray *bodies;  /* likewise a GPtrArray, of the ThrBodyChoice for each group of the order */
    guint *wearers;     /* for each actor, its group's place in its character's order */
    GHashTable *recast; /* agent to the ThrEdit that gives it another character */
    ThrCharacterLoader loader;
} Casting;

ThrCharacter *thr_cast_load_character(const ThrScene *scene, int index, guint model,
                                      ThrReport *report, GError **error)
{
    g_autofree char *place = g_strdup_printf("characters[%d]", index);
    const ThrSceneCharacter *source = index == MANNEQUIN ? NULL : &scene->characters.items[index];
    g_autoptr(ThrInspection) found =
        thr_character_inspect_model(source, model, scene->folder, place, report, error);
    if (!found)
        g_prefix_error(error, "%s: ", scene->file);
    return found ? thr_character_ref(found->character) : NULL;
}

static GArray *models_of(const Casting *casting, int source)
{
    GArray **models = (GArray **)&casting->loaded->pdata[source - MANNEQUIN];
    if (*models)
        return *models;
    const ThrScene *scene = casting->scene;
    g_autoptr(GPtrArray) files =
        source == MANNEQUIN ? NULL
                            : thr_character_models(&scene->characters.items[source], scene->folder);
    *models = g_array_new(FALSE, FALSE, sizeof(int));
    /* Loading the first of no models gives the error. */
    for (guint i = 0; i == 0 || (files && i < files->len); i++)
        g_array_append_vals(*models, &(int){NOT_LOADED}, 1);
    return *models;
}

static int load_character(Casting *casting, int source, guint model)
{
    int *index = &g_array_index(models_of(casting, source), int, model);
    if (*index != NOT_LOADED)
        return *index;
    const ThrScene *scene = casting->scene;
    ThrCharacter *character = thr_character_loader_load_model(casting->loader, scene, source, model,
                                                              casting->report, casting->error);
    if (!character)
        return NOT_LOADED;
    ThrWardrobeOrder order = {.scene = scene,
                              .tracks = casting->tracks,
                              .character = character,
                              .source =
                                  source == MANNEQUIN ? NULL : &scene->characters.items[source],
                              .groups = g_ptr_array_new()};
    *index = (int)casting->orders->len;
    g_array_append_val(casting->orders, order);
    g_ptr_array_add(casting->bodies,
                    g_ptr_array_new_with_free_func((GDestroyNotify)thr_body_choice_free));
    return *index;
}

static void clear_order(gpointer data)
{
    ThrWardrobeOrder *order = data;
    thr_character_unref(order->character);
    g_ptr_array_unref(order->groups);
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
    guint file =
        shuffled_index(thr_hash_text(group_key, "model"), index, models_of(casting, source)->len);
    int character = load_character(casting, source, file);
    if (character == NOT_LOADED)
        return FALSE;
    const ThrWardrobeOrder *order = &g_array_index(casting->orders, ThrWardrobeOrder, character);
    GPtrArray *offers = casting->bodies->pdata[character];
    if (!g_ptr_array_find(order->groups, group, &casting->wearers[agent])) {
        ThrBodyChoice *bodies = thr_body_choice_new(
            scene, group, order->source, order->character->model, casting->report, casting->error);
        if (!bodies)
            return FALSE;
        casting->wearers[agent] = order->groups->len;
        g_ptr_array_add(order->groups, (gpointer)group);
        g_ptr_array_add(offers, bodies);
    }
    ThrActor *actor = &casting->cast->actors[agent];
    *actor = (ThrActor){.character = character, .key = key};
    thr_body_choice_pick(offers->pdata[casting->wearers[agent]], index, actor);
    find_march_speeds(group, actor->march_speeds);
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

static guint hash_outfit(gconstpointer data)
{
    const ThrOutfit *outfit = data;
    guint hash = outfit->character;
    for (guint i = 0; i < outfit->mesh_count; i++)
        hash = thr_hash(hash, outfit->meshes[i]);
    return hash;
}

/* In all but their numbers. */
static gboolean outfits_are_equal(gconstpointer a, gconstpointer b)
{
    const gsize from = offsetof(ThrOutfit, character);
    return memcmp((const char *)a + from, (const char *)b + from, sizeof(ThrOutfit) - from) == 0;
}

static void choose_outfits(const Casting *casting, const ThrWardrobe *const *wardrobes)
{
    ThrCast *cast = casting->cast;
    g_autoptr(GHashTable) known = g_hash_table_new(hash_outfit, outfits_are_equal);
    for (guint i = 0; i < cast->actor_count; i++) {
        ThrActor *actor = &cast->actors[i];
        ThrOutfit outfit = {.number = cast->outfits->len, .character = actor->character};
        if (thr_wardrobe_outfit(wardrobes[actor->character], casting->wearers[i], actor, &outfit) >
            0) {
            const GPtrArray *groups =
                g_array_index(casting->orders, ThrWardrobeOrder, actor->character).groups;
            const ThrGroup *group = groups->pdata[casting->wearers[i]];
            g_autofree char *place =
                g_strdup_printf("groups[%u].props", (guint)(group - casting->scene->groups.items));
            thr_report_add(
                casting->report, THR_NOTE, place,
                _("some of \"%s\" have their hands full, and go without the later props"),
                group->name);
        }
        if (outfit.mesh_count == 0)
            continue;
        actor->outfit = g_hash_table_lookup(known, &outfit);
        if (!actor->outfit) {
            actor->outfit = g_memdup2(&outfit, sizeof outfit);
            g_ptr_array_add(cast->outfits, (gpointer)actor->outfit);
            g_hash_table_add(known, (gpointer)actor->outfit);
        }
    }
}

/* By where the simulation put them, so that an edit of one agent changes no other. */
static gboolean part_lookalikes(const Casting *casting)
{
    ThrCast *cast = casting->cast;
    g_autoptr(ThrTracks) tracks =
        thr_tracks_edit((ThrTracks *)casting->tracks, &(ThrScene){0}, NULL);
    g_autofree ThrLookalike *looks = g_new0(ThrLookalike, cast->actor_count);
    for (guint i = 0; i < cast->actor_count; i++) {
        const ThrActor *actor = &cast->actors[i];
        const GPtrArray *offers = casting->bodies->pdata[actor->character];
        const ThrBodyChoice *bodies = offers->pdata[casting->wearers[i]];
        if (bodies->is_mannequin)
            looks[i] = (ThrLookalike){
                bodies, thr_model_colour(thr_cast_model(cast, i), actor->palette, THR_PAINT_TOP)};
    }
    return thr_lookalikes_part(tracks, looks, cast->actors, casting->error);
}

/* Outfits come last, as hats are fitted to bodies. */
static gboolean dress(const Casting *casting, ThrWardrobeCache *cache)
{
    ThrCast *cast = casting->cast;
    g_autofree const ThrWardrobe **wardrobes = g_new(const ThrWardrobe *, casting->orders->len);
    cast->characters = g_new(ThrCharacter *, casting->orders->len);
    for (guint i = 0; i < casting->orders->len; i++) {
        wardrobes[i] = thr_wardrobe_get(cache, &g_array_index(casting->orders, ThrWardrobeOrder, i),
                                        casting->report, casting->error);
        if (!wardrobes[i]) {
            g_prefix_error(casting->error, "%s: ", casting->scene->file);
            return FALSE;
        }
        cast->characters[cast->character_count++] =
            thr_character_ref(thr_wardrobe_character(wardrobes[i]));
    }
    for (guint i = 0; i < cast->actor_count; i++) {
        ThrActor *actor = &cast->actors[i];
        actor->palette =
            thr_wardrobe_palette(wardrobes[actor->character], casting->wearers[i], actor);
    }
    if (!part_lookalikes(casting))
        return FALSE;
    choose_outfits(casting, wardrobes);
    thr_wardrobe_cache_sweep(cache);
    return TRUE;
}

static void free_models(gpointer models)
{
    if (models)
        g_array_unref(models);
}

ThrCast *thr_cast_new_with_loader(const ThrScene *scene, const ThrTracks *tracks,
                                  ThrCharacterLoader loader, ThrReport *report, GError **error)
{
    g_autoptr(ThrCast) cast = g_atomic_rc_box_new0(ThrCast);
    cast->actor_count = thr_tracks_agent_count(tracks);
    cast->actors = g_new0(ThrActor, cast->actor_count);
    cast->outfits = g_ptr_array_new_with_free_func(g_free);

    g_autoptr(GPtrArray) loaded = g_ptr_array_new_with_free_func(free_models);
    g_ptr_array_set_size(loaded, (int)scene->characters.count + 1);
    g_autoptr(GArray) orders = g_array_new(FALSE, FALSE, sizeof(ThrWardrobeOrder));
    g_array_set_clear_func(orders, clear_order);
    g_autoptr(GPtrArray) bodies = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autofree guint *wearers = g_new(guint, cast->actor_count);
    g_autoptr(GHashTable) recast = find_recast(scene, tracks);
    Casting casting = {.scene = scene,
                       .tracks = tracks,
                       .report = report,
                       .error = error,
                       .cast = cast,
                       .loaded = loaded,
                       .orders = orders,
                       .bodies = bodies,
                       .wearers = wearers,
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
    g_autoptr(ThrWardrobeCache) own = loader.wardrobes ? NULL : thr_wardrobe_cache_new();
    return dress(&casting, own ? own : loader.wardrobes) ? g_steal_pointer(&cast) : NULL;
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
    g_clear_pointer(&cast->outfits, g_ptr_array_unref);
}

void thr_cast_unref(ThrCast *cast)
{
    if (cast)
        g_atomic_rc_box_release_full(cast, cast_clear);
}
