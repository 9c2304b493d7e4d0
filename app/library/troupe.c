#include "app/library/troupe.h"

#include "base/parallel.h"
#include "base/random.h"
#include "motion/export/looks.h"
#include "motion/export/take.h"
#include "sim/tracks/roster.h"

#define RESERVE_LOOKS 32 /* for each group and each character */
#define IDS_PER_TASK 64
#define MATRIX_FLOATS 16

/* Casts the scene with more groups after its own, so that the reserve shares its characters. */
static ThrCast *cast_with_reserve(const ThrTroupe *troupe, const ThrScene *scene, guint room,
                                  ThrCharacterLoader loader, ThrReport *report, GError **error)
{
    g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(ThrGroup));
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autofree ThrReference *roles = g_new(ThrReference, troupe->character_count);
    g_array_append_vals(groups, scene->groups.items, scene->groups.count);
    for (guint i = 0; i < troupe->group_count; i++) {
        ThrGroup alike = scene->groups.items[i];
        alike.agents.count = 0;
        alike.count = RESERVE_LOOKS;
        g_array_append_val(groups, alike);
    }
    for (guint i = 0; i < troupe->character_count; i++) {
        roles[i] = (ThrReference){.name = scene->characters.items[i].name, .index = (int)i};
        /* Groups are told apart by name, so it takes one that no artist would type. */
        g_ptr_array_add(names, g_strdup_printf("\n%u", i));
        ThrGroup players = {.name = names->pdata[i],
                            .count = RESERVE_LOOKS,
                            .characters = {.items = &roles[i], .count = 1}};
        g_array_append_val(groups, players);
    }
    ThrScene wider = *scene;
    wider.groups.items = (ThrGroup *)groups->data;
    wider.groups.count = groups->len;
    wider.agent_count += (groups->len - scene->groups.count) * RESERVE_LOOKS;
    g_autoptr(ThrTracks) roster = thr_tracks_new_with_spares(&wider, NULL, room);
    return thr_cast_new_with_loader(&wider, roster, loader, report, error);
}

static void invert_binds(ThrTroupe *troupe)
{
    const ThrCast *cast = troupe->cast;
    troupe->inverse_binds = g_new0(ThrTransform *, cast->character_count);
    for (guint i = 0; i < cast->character_count; i++) {
        const ThrSkeleton *skeleton = &cast->characters[i]->model->skeleton;
        ThrTransform *binds = troupe->inverse_binds[i] = thr_bind_pose(skeleton, 1);
        for (guint joint = 0; joint < skeleton->joint_count; joint++)
            binds[joint] = thr_transform_invert(binds[joint]);
        troupe->joint_limit = MAX(troupe->joint_limit, skeleton->joint_count);
    }
}

ThrTroupe *thr_troupe_new(const ThrScene *scene, guint room, ThrCharacterLoader loader,
                          ThrReport *report, GError **error)
{
    ThrTroupe troupe = {.group_count = room > 0 ? scene->groups.count : 0,
                        .character_count = room > 0 ? scene->characters.count : 0,
                        .first_spare = scene->agent_count};
    ThrCast *cast = troupe.cast = cast_with_reserve(&troupe, scene, room, loader, report, error);
    if (!cast)
        return NULL;
    ThrActor *added = cast->actors + troupe.first_spare;
    troupe.reserve = g_memdup2(added, (cast->actor_count - troupe.first_spare) * sizeof *added);
    cast->actor_count = troupe.first_spare + room;
    invert_binds(&troupe);
    return g_memdup2(&troupe, sizeof troupe);
}

gboolean thr_troupe_start(ThrTroupe *troupe, ThrScene *scene, ThrDevice *device,
                          const char *const *actions, GError **error)
{
    troupe->live = thr_live_crowd_new(scene, troupe->cast, device, actions, error);
    return troupe->live != NULL;
}

void thr_troupe_free(ThrTroupe *troupe)
{
    if (!troupe)
        return;
    thr_live_crowd_free(troupe->live);
    for (guint i = 0; i < troupe->cast->character_count; i++)
        g_free(troupe->inverse_binds[i]);
    g_free(troupe->inverse_binds);
    g_free(troupe->reserve);
    thr_cast_unref(troupe->cast);
    g_free(troupe);
}

void thr_troupe_recast(ThrTroupe *troupe, guint id, int group, int character, guint32 key)
{
    guint plain = (troupe->group_count + troupe->character_count) * RESERVE_LOOKS;
    int kind = character >= 0 ? (int)troupe->group_count + character : group;
    ThrActor *actor = &troupe->cast->actors[id];
    thr_live_crowd_forget(troupe->live, id);
    if (kind < 0) {
        *actor = troupe->reserve[plain + id - troupe->first_spare];
        return;
    }
    *actor = troupe->reserve[kind * RESERVE_LOOKS + thr_hash_text(key, "look") % RESERVE_LOOKS];
    actor->key = key;
    actor->march_speeds[0] = actor->march_speeds[1] = 0;
}

typedef struct {
    const ThrTroupe *troupe;
    const ThrTrackSample *samples;
    float *matrices;
} Skinning;

/* `local` and `global` have room for any skeleton. */
static void skin_actor(const ThrTroupe *troupe, guint id, ThrTransform *local, ThrTransform *global,
                       float *matrices)
{
    const ThrActor *actor = &troupe->cast->actors[id];
    const ThrSkeleton *skeleton = &thr_cast_model(troupe->cast, id)->skeleton;
    ThrTransform root;
    if (!thr_live_crowd_pose(troupe->live, id, &root, local))
        return;
    thr_skeleton_to_global(skeleton, local, global);
    for (gsize joint = 0; joint < skeleton->joint_count; joint++) {
        ThrTransform unbind =
            thr_transform_resize(troupe->inverse_binds[actor->character][joint], actor->size);
        mat4s matrix =
            thr_transform_matrix(thr_transform_mul(thr_transform_mul(root, global[joint]), unbind));
        for (int column = 0; column < 3; column++)
            matrix.col[column] = glms_vec4_scale(matrix.col[column], actor->size);
        memcpy(matrices + joint * MATRIX_FLOATS, matrix.raw, sizeof matrix.raw);
    }
}

static void skin_some(guint task, gpointer data)
{
    const Skinning *skinning = data;
    const ThrTroupe *troupe = skinning->troupe;
    gsize row = (gsize)troupe->joint_limit * MATRIX_FLOATS;
    g_autofree ThrTransform *local = g_new(ThrTransform, troupe->joint_limit);
    g_autofree ThrTransform *global = g_new(ThrTransform, troupe->joint_limit);
    guint end = MIN((task + 1) * IDS_PER_TASK, troupe->cast->actor_count);
    for (guint id = task * IDS_PER_TASK; id < end; id++) {
        memset(skinning->matrices + id * row, 0, row * sizeof(float));
        if (skinning->samples[id].action != THR_ACTION_ABSENT)
            skin_actor(troupe, id, local, global, skinning->matrices + id * row);
    }
}

void thr_troupe_skin(const ThrTroupe *troupe, const ThrTrackSample *samples, float *matrices)
{
    thr_parallel_for((troupe->cast->actor_count + IDS_PER_TASK - 1) / IDS_PER_TASK, skin_some,
                     &(Skinning){troupe, samples, matrices});
}
