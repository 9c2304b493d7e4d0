#include "motion/cast/casting.h"

#include "base/error.h"
#include "base/text.h"
#include "motion/cast/parts.h"
#include "motion/rig/humanoid.h"
#include "motion/rig/names.h"

/* Props of one hand whose boxes share this much of their volume were not meant to show at once. */
#define SPARES_OVERLAP 0.12f

static ThrFoundMesh *find_mesh(const ThrInspection *found, const char *name)
{
    for (guint i = 0; i < found->meshes.count; i++) {
        if (g_str_equal(found->meshes.items[i].name, name))
            return &found->meshes.items[i];
    }
    return NULL;
}

/* The importer gives an object one mesh for each of its materials. */
static void list_meshes(const ThrAsset *asset, ThrInspection *found)
{
    found->meshes.items = g_new(ThrFoundMesh, asset->mesh_count);
    for (guint i = 0; i < asset->mesh_count; i++) {
        const ThrAssetMesh *mesh = &asset->meshes[i];
        if (!find_mesh(found, mesh->name))
            found->meshes.items[found->meshes.count++] =
                (ThrFoundMesh){.name = g_strdup(mesh->name), .is_prop = mesh->bone_count == 0};
        find_mesh(found, mesh->name)->triangle_count += mesh->index_count / 3;
    }
}

static void hide_listed(const ThrCasting *casting)
{
    const ThrInspection *found = casting->found;
    g_autofree const char **names = g_new(const char *, found->meshes.count);
    for (guint i = 0; i < casting->source->hide.count; i++) {
        const char *pattern = casting->source->hide.items[i];
        gboolean matches = FALSE;
        for (guint j = 0; j < found->meshes.count; j++) {
            names[j] = found->meshes.items[j].name;
            if (g_pattern_match_simple(pattern, names[j]))
                found->meshes.items[j].hidden = matches = TRUE;
        }
        g_autofree char *place = g_strdup_printf("%s.hide[%u]", casting->place, i);
        if (!matches) {
            thr_report_add(casting->report, THR_WARNING, place,
                           _("%s has no mesh called \"%s\"; the nearest is \"%s\""),
                           casting->source->model, pattern,
                           thr_text_nearest(pattern, names, found->meshes.count));
        }
    }
}

/* The node that a mesh is named after, which for a quantized one may be above its own. */
static guint object_of(const ThrAsset *asset, const ThrAssetMesh *mesh)
{
    const ThrAssetNode *node = &asset->nodes[mesh->node];
    gboolean is_wrapped = !*node->name && node->parent >= 0 &&
                          g_str_equal(asset->nodes[node->parent].name, mesh->name);
    return is_wrapped ? (guint)node->parent : mesh->node;
}

/* The node of the hand, or of a slot in it, that holds a prop; or -1. */
static int find_holder(const ThrAsset *asset, const ThrAssetMesh *mesh)
{
    int holder = asset->nodes[object_of(asset, mesh)].parent;
    for (int at = holder; mesh->bone_count == 0 && at >= 0; at = asset->nodes[at].parent) {
        if (thr_joint_name_read(asset->nodes[at].name).part == THR_BODY_HAND)
            return holder;
    }
    return -1;
}

/* In the space of its holder. */
static void measure_prop(const ThrAsset *asset, guint node, vec3s box[2])
{
    glms_aabb_invalidate(box);
    for (guint i = 0; i < asset->mesh_count; i++) {
        guint object = object_of(asset, &asset->meshes[i]);
        mat4s local = asset->nodes[node].local;
        if (object != node)
            local = glms_mat4_mul(asset->nodes[object].local, local);
        for (guint j = 0; asset->meshes[i].node == node && j < asset->meshes[i].vertex_count; j++) {
            vec3s point = glms_mat4_mulv3(local, asset->meshes[i].vertices[j].position, 1);
            box[0] = glms_vec3_minv(box[0], point);
            box[1] = glms_vec3_maxv(box[1], point);
        }
    }
}

static float volume(vec3s low, vec3s high)
{
    vec3s size = glms_vec3_maxv(glms_vec3_sub(high, low), glms_vec3_zero());
    return size.x * size.y * size.z;
}

static gboolean overlap(const ThrAsset *asset, guint first, guint second)
{
    vec3s a[2], b[2];
    measure_prop(asset, first, a);
    measure_prop(asset, second, b);
    return volume(glms_vec3_maxv(a[0], b[0]), glms_vec3_minv(a[1], b[1])) >
           SPARES_OVERLAP * fmaxf(volume(a[0], a[1]), volume(b[0], b[1]));
}

/* A game's character often holds every weapon at once, for the game to switch. Of props that lie
 * in each other in one hand the first is kept, and that hand holds nothing else. */
static void hide_spares(const ThrCasting *casting)
{
    const ThrAsset *asset = casting->asset;
    g_autoptr(GString) hidden = g_string_new(NULL);
    for (guint i = 0; i < asset->mesh_count; i++) {
        const ThrAssetMesh *kept = &asset->meshes[i];
        int holder = thr_parts_include(casting->source, kept->name) ? -1 : find_holder(asset, kept);
        gboolean has_spares = FALSE;
        for (guint j = i + 1; holder >= 0 && j < asset->mesh_count; j++) {
            const ThrAssetMesh *other = &asset->meshes[j];
            has_spares |= other->node != kept->node && find_holder(asset, other) == holder &&
                          overlap(asset, kept->node, other->node);
        }
        for (guint j = 0;
             has_spares && !find_mesh(casting->found, kept->name)->hidden && j < asset->mesh_count;
             j++) {
            ThrFoundMesh *other = find_mesh(casting->found, asset->meshes[j].name);
            if (!other->hidden && !g_str_equal(other->name, kept->name) &&
                !thr_parts_include(casting->source, other->name) &&
                find_holder(asset, &asset->meshes[j]) == holder) {
                other->hidden = TRUE;
                g_string_append_printf(hidden, "%s%s", hidden->len ? ", " : "", other->name);
            }
        }
    }
    if (hidden->len > 0) {
        thr_report_add(casting->report, THR_NOTE, casting->place,
                       _("\"%s\" holds several props in one hand, so these are hidden: %s; set "
                         "hide to choose"),
                       casting->character->name, hidden->str);
    }
}

/* A hidden mesh keeps its bones, so that hiding never changes the skeleton. */
static void hide_meshes(const ThrCasting *casting)
{
    ThrAsset *asset = casting->asset;
    list_meshes(asset, casting->found);
    if (casting->source->hide.count > 0)
        hide_listed(casting);
    else
        hide_spares(casting);
    for (guint i = 0; i < asset->mesh_count; i++) {
        if (find_mesh(casting->found, asset->meshes[i].name)->hidden)
            asset->meshes[i].vertex_count = asset->meshes[i].index_count = 0;
    }
}

static gboolean check_bones(const ThrCasting *casting, GError **error)
{
    const ThrSkeleton *skeleton = &casting->character->model->skeleton;
    g_autofree const char **names = g_new(const char *, skeleton->joint_count);
    for (guint i = 0; i < skeleton->joint_count; i++)
        names[i] = skeleton->joints[i].name;
    gboolean has_any = FALSE;
    for (int i = 0; i < THR_HUMANOID_PARTS; i++) {
        const char *name = thr_bone_map_name(&casting->source->bones, i);
        has_any |= name != NULL;
        if (name && thr_skeleton_find(skeleton, name) < 0 &&
            thr_rig_find_node(casting->asset, name) < 0) {
            return thr_fail(error, THR_ERROR_INPUT,
                            _("%s.bones.%s: %s has no joint called \"%s\"; the nearest is \"%s\""),
                            casting->place, thr_humanoid_part_key(i), casting->source->model, name,
                            thr_text_nearest(name, names, skeleton->joint_count));
        }
    }
    if (casting->source->kind == THR_KIND_HUMANOID && !skeleton->is_humanoid) {
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s.kind: %s has no two arms and two legs that can be found; name its "
                          "joints under bones, or let it be a creature"),
                        casting->place, casting->source->model);
    }
    g_autofree char *place = g_strconcat(casting->place, ".bones", NULL);
    if (has_any && casting->source->kind == THR_KIND_CREATURE) {
        thr_report_add(casting->report, THR_WARNING, place,
                       _("these name the parts of a humanoid, so a creature does not use them"));
    } else if (has_any && !skeleton->is_humanoid) {
        thr_report_add(casting->report, THR_WARNING, place,
                       _("these joints make no humanoid; give each thigh, shin, foot, upper arm, "
                         "lower arm and hand a joint of its own"));
    }
    return TRUE;
}

/* A wrong guess would otherwise show only in the pictures. */
static void report_creature(const ThrCasting *casting)
{
    const ThrSkeleton *skeleton = &casting->character->model->skeleton;
    if (skeleton->is_humanoid)
        return;
    if (skeleton->creature.leg_count == 0)
        thr_report_add(casting->report, THR_NOTE, casting->place,
                       _("\"%s\" is a creature with no legs that stand on the ground in its bind "
                         "pose, so no feet are planted"),
                       casting->character->name);
    else if (casting->source->kind == THR_KIND_AUTO)
        thr_report_add(casting->report, THR_NOTE, casting->place,
                       _("\"%s\" is taken for a creature on %u legs; set kind to choose"),
                       casting->character->name, skeleton->creature.leg_count);
}

static gboolean read_model(ThrCasting *casting, const char *place, GError **error)
{
    g_autofree char *path = thr_path_resolve(casting->folder, casting->source->model);
    casting->asset = thr_asset_import(path, place, casting->report, error);
    if (!casting->asset || !thr_rig_check_size(casting->asset, error))
        return FALSE;
    if (casting->asset->mesh_count == 0)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s holds no body to show; if it is motion, list it under clips"), path);
    hide_meshes(casting);
    ThrModel *model = casting->character->model = thr_model_of_kind(
        casting->asset, &casting->source->bones, casting->source->kind, &casting->rig);
    return (model->meshes->index_count > 0 && isnormal(model->height)) ||
           thr_fail(error, THR_ERROR_INPUT,
                    _("nothing with any height is left of %s; hide less, or export it again"),
                    path);
}

gboolean thr_casting_load_model(ThrCasting *casting, GError **error)
{
    g_autofree char *place = g_strconcat(casting->place, ".model", NULL);
    if (!read_model(casting, place, error)) {
        g_prefix_error(error, "%s: ", place);
        return FALSE;
    }
    if (!check_bones(casting, error))
        return FALSE;
    report_creature(casting);
    return TRUE;
}
