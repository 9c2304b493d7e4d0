#include "motion/cast/wardrobe.h"

#include "base/os/files.h"
#include "base/random.h"
#include "base/text.h"
#include "motion/cast/colours.h"
#include "motion/cast/parts.h"
#include "motion/props/grips.h"

struct ThrWardrobe {
    ThrCharacter *character;
    guint own_palettes, block; /* `block` is 0 if the character is as it was loaded */
    GPtrArray *props;          /* of ThrGroupProps */
    ThrReport *report;         /* repeated at each use */
    gboolean is_used;
};

struct ThrWardrobeCache {
    GHashTable *wardrobes; /* by the description of their orders */
};

static void look_for_phone(ThrStep *step, G_GNUC_UNUSED const char *place, gpointer found)
{
    *(gboolean *)found |= step->verb == THR_VERB_PLAY && thr_state_shows_phone(step->play);
}

/* Tracks that were not simulated tell only by the states that they name. */
static gboolean may_phone(const ThrWardrobeOrder *order, const ThrGroup *group)
{
    const ThrScene *scene = order->scene;
    gboolean found = FALSE;
    const GPtrArray *states = thr_tracks_actions(order->tracks)->names;
    for (guint i = 0; !thr_tracks_fingerprint(order->tracks) && i < states->len; i++)
        found |= thr_state_shows_phone(states->pdata[i]);
    if (!group)
        return found;
    thr_script_walk(&group->script, "", look_for_phone, &found);
    for (guint i = 0; i < group->agents.count; i++)
        thr_script_walk(&group->agents.items[i].script, "", look_for_phone, &found);
    for (guint i = 0; i < scene->cues.count; i++) {
        if (thr_cue_reaches(&scene->cues.items[i], (guint)(group - scene->groups.items)))
            thr_script_walk(&scene->cues.items[i].steps, "", look_for_phone, &found);
    }
    for (guint i = 0; i < scene->paths.count; i++) {
        for (guint j = 0; j < scene->paths.items[i].marks.count; j++)
            found |= thr_state_shows_phone(scene->paths.items[i].marks.items[j].action);
    }
    return found;
}

static void describe_names(GString *text, const ThrNames *names)
{
    for (guint i = 0; i < names->count; i++)
        g_string_append_printf(text, "%s\t", names->items[i]);
    g_string_append_c(text, '\n');
}

static void describe_variation(GString *text, const ThrVariation *variation)
{
    const vec2s ranges[] = {variation->hue, variation->saturation, variation->brightness};
    describe_names(text, &variation->materials);
    describe_names(text, &variation->colours);
    g_string_append_len(text, (const char *)ranges, sizeof ranges);
}

static void describe_prop(GString *text, const ThrSceneProp *prop, const char *folder)
{
    const vec3s numbers[] = {
        {{prop->chance, prop->scale, (float)prop->hold}}, prop->offset, prop->turn};
    g_autofree char *path = thr_path_resolve(folder, prop->prop);
    g_string_append_printf(text, "%s\t%s\t", path, prop->joint ? prop->joint : "");
    describe_names(text, &prop->colours);
    g_string_append_len(text, (const char *)numbers, sizeof numbers);
    GStatBuf status;
    if (g_stat(path, &status) == 0)
        g_string_append_printf(text, "%ld.%ld", (long)status.st_mtime,
                               thr_os_mtime_nanoseconds(&status));
}

/* All that the wardrobe depends on. The character's address will do, as the wardrobe holds it. */
static char *describe(const ThrWardrobeOrder *order)
{
    const ThrScene *scene = order->scene;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%p %u", (void *)order->character, scene->seed);
    for (guint i = 0; order->source && i < order->source->vary.count; i++)
        describe_variation(text, &order->source->vary.items[i]);
    for (guint i = 0; i < order->groups->len; i++) {
        const ThrGroup *group = order->groups->pdata[i];
        g_string_append_printf(text, "\n%d %d", group ? (int)(group - scene->groups.items) : -1,
                               may_phone(order, group));
        for (guint j = 0; group && j < group->colours.count; j++)
            describe_variation(text, &group->colours.items[j]);
        for (guint j = 0; group && j < group->props.count; j++)
            describe_prop(text, &group->props.items[j], scene->folder);
    }
    return g_compute_checksum_for_data(G_CHECKSUM_MD5, (const guchar *)text->str, text->len);
}

static gboolean adds_anything(const ThrWardrobeOrder *order)
{
    gboolean adds = order->source && order->source->vary.count > 0;
    for (guint i = 0; i < order->groups->len; i++) {
        const ThrGroup *group = order->groups->pdata[i];
        adds |= (group && group->colours.count + group->props.count > 0) || may_phone(order, group);
    }
    return adds;
}

/* The joints of props stay at rest in every clip. */
static void widen_clips(ThrCharacter *character)
{
    const ThrSkeleton *skeleton = &character->model->skeleton;
    if (skeleton->joint_count == character->bare->model->skeleton.joint_count)
        return;
    g_autoptr(GPtrArray) narrow = character->clips;
    character->clips = thr_clips_new();
    for (guint i = 0; i < narrow->len; i++) {
        const ThrClip *from = narrow->pdata[i];
        ThrClip *clip = thr_clip_copy(from);
        clip->joint_count = skeleton->joint_count;
        clip->poses =
            g_renew(ThrTransform, clip->poses, (gsize)clip->frame_count * clip->joint_count);
        for (guint frame = 0; frame < clip->frame_count; frame++) {
            ThrTransform *pose = thr_clip_pose(clip, frame);
            memcpy(pose, thr_clip_pose(from, frame), from->joint_count * sizeof *pose);
            for (guint joint = from->joint_count; joint < clip->joint_count; joint++)
                pose[joint] = skeleton->joints[joint].rest;
        }
        g_ptr_array_add(character->clips, clip);
    }
}

static gboolean dress(ThrWardrobe *wardrobe, const ThrWardrobeOrder *order, GError **error)
{
    ThrCharacter *character = wardrobe->character;
    g_autoptr(ThrColouring) colouring =
        thr_colouring_new(order->scene, order->source, order->groups, character, wardrobe->report);
    g_auto(ThrFitting) fitting = thr_fitting_begin(order->scene, character, wardrobe->report);
    g_autoptr(GPtrArray) colours = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < order->groups->len; i++) {
        const ThrGroup *group = order->groups->pdata[i];
        g_ptr_array_add(colours, g_array_new(FALSE, FALSE, sizeof(ThrPropColours)));
        ThrGroupProps *props =
            thr_fitting_add(&fitting, group, may_phone(order, group), colours->pdata[i], error);
        if (!props)
            return FALSE;
        g_ptr_array_add(wardrobe->props, props);
    }
    wardrobe->block = thr_colouring_apply(colouring, colours);
    widen_clips(character);
    return TRUE;
}

static void free_wardrobe(gpointer data)
{
    ThrWardrobe *wardrobe = data;
    thr_character_unref(wardrobe->character);
    g_ptr_array_unref(wardrobe->props);
    thr_report_free(wardrobe->report);
    g_free(wardrobe);
}

static ThrWardrobe *make_wardrobe(const ThrWardrobeOrder *order, GError **error)
{
    gboolean adds = adds_anything(order);
    ThrWardrobe *wardrobe = g_new(ThrWardrobe, 1);
    *wardrobe = (ThrWardrobe){
        .character =
            adds ? thr_character_derive(order->character) : thr_character_ref(order->character),
        .own_palettes = MAX(order->character->model->palette_count, 1),
        .props = g_ptr_array_new_with_free_func((GDestroyNotify)thr_group_props_free),
        .report = thr_report_new(),
    };
    if (adds && !dress(wardrobe, order, error))
        g_clear_pointer(&wardrobe, free_wardrobe);
    return wardrobe;
}

ThrWardrobeCache *thr_wardrobe_cache_new(void)
{
    ThrWardrobeCache *cache = g_new(ThrWardrobeCache, 1);
    cache->wardrobes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_wardrobe);
    return cache;
}

void thr_wardrobe_cache_free(ThrWardrobeCache *cache)
{
    g_hash_table_unref(cache->wardrobes);
    g_free(cache);
}

static gboolean is_unused(G_GNUC_UNUSED gpointer key, gpointer value, G_GNUC_UNUSED gpointer data)
{
    ThrWardrobe *wardrobe = value;
    gboolean was_used = wardrobe->is_used;
    wardrobe->is_used = FALSE;
    return !was_used;
}

void thr_wardrobe_cache_sweep(ThrWardrobeCache *cache)
{
    g_hash_table_foreach_remove(cache->wardrobes, is_unused, NULL);
}

const ThrWardrobe *thr_wardrobe_get(ThrWardrobeCache *cache, const ThrWardrobeOrder *order,
                                    ThrReport *report, GError **error)
{
    g_autofree char *key = describe(order);
    ThrWardrobe *wardrobe = g_hash_table_lookup(cache->wardrobes, key);
    if (!wardrobe) {
        wardrobe = make_wardrobe(order, error);
        if (!wardrobe)
            return NULL;
        g_hash_table_insert(cache->wardrobes, g_steal_pointer(&key), wardrobe);
    }
    wardrobe->is_used = TRUE;
    thr_report_add_all(report, wardrobe->report);
    return wardrobe;
}

ThrCharacter *thr_wardrobe_character(const ThrWardrobe *wardrobe)
{
    return wardrobe->character;
}

guint thr_wardrobe_palette(const ThrWardrobe *wardrobe, guint group, const ThrActor *actor)
{
    if (wardrobe->block == 0)
        return actor->palette;
    guint copy = thr_hash_text(actor->key, "colours") % (wardrobe->block / wardrobe->own_palettes);
    return group * wardrobe->block + copy * wardrobe->own_palettes + actor->palette;
}

guint thr_wardrobe_outfit(const ThrWardrobe *wardrobe, guint group, const ThrActor *actor,
                          ThrOutfit *outfit)
{
    thr_parts_choose(wardrobe->character->parts, actor->key, outfit);
    return wardrobe->block ? thr_group_props_choose(wardrobe->props->pdata[group], actor, outfit)
                           : 0;
}
