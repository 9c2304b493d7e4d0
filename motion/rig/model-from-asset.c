#include "motion/rig/build.h"

#include "motion/rig/anatomy.h"
#include "motion/rig/creature.h"
#include "motion/rig/names.h"

static gboolean has_children(const ThrAsset *asset, guint node)
{
    return node + 1 < asset->node_count && asset->nodes[node + 1].parent == (int)node;
}

static gboolean has_mesh(const ThrAsset *asset, guint node)
{
    for (guint i = 0; i < asset->mesh_count; i++) {
        if (asset->meshes[i].node == node)
            return TRUE;
    }
    return FALSE;
}

/* Rigid pieces may hang from bones that no skin lists. Unlike mere groups, those are animated.
 */
static void mark_rigid_bones(const ThrAsset *asset, gboolean *wanted, float *weights)
{
    g_autofree gboolean *moves = g_memdup2(wanted, asset->node_count * sizeof *wanted);
    for (guint i = 0; i < asset->take_count; i++) {
        for (guint j = 0; j < asset->takes[i].channel_count; j++)
            moves[asset->takes[i].channels[j].node] = TRUE;
    }
    for (guint i = 1; i < asset->node_count; i++) {
        moves[i] |= moves[asset->nodes[i].parent] ||
                    thr_joint_name_read(asset->nodes[i].name).part > THR_BODY_HELPER;
    }
    for (guint i = 0; i < asset->mesh_count; i++) {
        int parent = asset->nodes[asset->meshes[i].node].parent;
        if (asset->meshes[i].bone_count == 0 && parent >= 0 && moves[parent]) {
            wanted[parent] = TRUE;
            weights[parent] += 1;
        }
    }
}

/* The joints are the bones of the skins. In a figure of rigid pieces they are the nodes that
 * carry the pieces. */
static ThrRig *assemble(const ThrAsset *asset, const mat4s *bound, const ThrBoneMap *bones,
                        ThrCharacterKind kind)
{
    g_autofree gboolean *wanted = g_new0(gboolean, asset->node_count);
    g_autofree float *weights = g_new0(float, asset->node_count);
    gboolean is_skinned = FALSE;
    for (guint i = 0; i < asset->mesh_count; i++) {
        const ThrAssetMesh *mesh = &asset->meshes[i];
        is_skinned |= mesh->bone_count > 0;
        for (guint j = 0; j < mesh->bone_count; j++)
            wanted[mesh->bones[j].node] = TRUE;
        for (guint j = 0; j < mesh->vertex_count; j++) {
            const ThrVertex *vertex = &mesh->vertices[j];
            for (int k = 0; k < 4 && vertex->weights[k] > 0; k++)
                weights[mesh->bones[vertex->joints[k]].node] += vertex->weights[k];
        }
    }
    mark_rigid_bones(asset, wanted, weights);
    for (guint i = 0; !is_skinned && i < asset->mesh_count; i++) {
        /* A piece that does not hang from a bone is one itself. */
        guint node = asset->meshes[i].node;
        int parent = asset->nodes[node].parent;
        gboolean hangs =
            parent > 0 && wanted[parent] && !has_children(asset, node) && !has_mesh(asset, parent);
        weights[node] += !hangs;
        wanted[node] |= !hangs;
    }
    /* An FBX skin lists only bones that have weights, so it may lack the one that joins them. */
    guint tops = 0;
    int fork = -1;
    for (guint i = 0; i < asset->node_count; i++) {
        int parent = asset->nodes[i].parent;
        if (wanted[i] && parent >= 0 && !wanted[parent] && (tops == 0 || parent == fork)) {
            fork = parent;
            tops++;
        }
    }
    if (tops > 1)
        wanted[fork] = TRUE;
    g_autofree vec3s *lowest = g_new(vec3s, asset->node_count);
    thr_skin_find_lowest(asset, bound, wanted, lowest);
    return thr_rig_assemble(&(ThrRigSource){.asset = asset,
                                            .global = bound,
                                            .wanted = wanted,
                                            .weights = weights,
                                            .lowest = lowest,
                                            .bones = bones,
                                            .kind = kind});
}

static void move_model(ThrModel *model, ThrTransform move)
{
    ThrSkeleton *skeleton = &model->skeleton;
    for (guint i = 0; i < skeleton->joint_count; i++) {
        if (skeleton->joints[i].parent < 0)
            skeleton->joints[i].rest = thr_transform_mul(move, skeleton->joints[i].rest);
    }
    for (guint i = 0; i < model->meshes->vertex_count; i++) {
        ThrVertex *vertex = &model->meshes->vertices[i];
        vertex->position = thr_transform_point(move, vertex->position);
        vertex->normal = thr_rotate(move.rotation, vertex->normal);
    }
}

/* Finds the ground and the crown. A humanoid stands on its legs, and neither a sword that hangs
 * lower nor a spear that rises higher counts. */
static void measure_levels(const ThrModel *model, float *ground, float *crown)
{
    const ThrSkeleton *skeleton = &model->skeleton;
    const ThrHumanoid *body = &skeleton->humanoid;
    float lowest = INFINITY;
    float highest = -INFINITY;
    *ground = INFINITY;
    *crown = -INFINITY;
    for (guint i = 0; i < model->meshes->vertex_count; i++) {
        const ThrVertex *vertex = &model->meshes->vertices[i];
        float y = vertex->position.y;
        lowest = fminf(lowest, y);
        highest = fmaxf(highest, y);
        if (!skeleton->is_humanoid)
            continue;
        int joint = vertex->joints[0];
        if (thr_skeleton_is_under(skeleton, joint, body->legs[0].shin) ||
            thr_skeleton_is_under(skeleton, joint, body->legs[1].shin))
            *ground = fminf(*ground, y);
        else if (!thr_skeleton_is_under(skeleton, joint, body->arms[0].upper) &&
                 !thr_skeleton_is_under(skeleton, joint, body->arms[1].upper))
            *crown = fmaxf(*crown, y);
    }
    *ground = isfinite(*ground) ? *ground : lowest;
    *crown = isfinite(*crown) && *crown > *ground ? *crown : highest;
}

/* Returns the move that stood it on the origin, facing +z. */
static ThrTransform stand_model(ThrModel *model, vec3s declared_up)
{
    const ThrSkeleton *skeleton = &model->skeleton;
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    ThrTransform turn = {thr_rotation_between(declared_up, THR_Y_AXIS)};
    if (skeleton->is_humanoid) {
        turn.rotation = thr_upright_rotation(&skeleton->humanoid, rest);
        turn.translation =
            thr_rotate(turn.rotation, glms_vec3_negate(thr_body_waist(&skeleton->humanoid, rest)));
    }
    move_model(model, turn);
    float ground, crown;
    measure_levels(model, &ground, &crown);
    ThrTransform lift = {glms_quat_identity(), {{0, -ground, 0}}};
    move_model(model, lift);
    model->height = crown - ground;
    return thr_transform_mul(lift, turn);
}

/* Centres a standing creature and faces it ahead. Its takes are moved likewise. */
static void place_creature(ThrModel *model, ThrRig *rig, const ThrAsset *asset, ThrTransform stood)
{
    rig->turn = stood;
    ThrTransform placement = thr_creature_placement(&model->skeleton, rig, asset);
    move_model(model, placement);
    thr_creature_measure_legs(model);
    rig->turn = thr_transform_mul(placement, stood);
    rig->turn.translation.y -= thr_creature_take_floor(&model->skeleton, rig, asset);
    model->skeleton.creature.placement = (ThrTransform){placement.rotation, rig->turn.translation};
}

/* Only those that the mesh uses. */
static void copy_materials(ThrModel *model, const ThrAsset *asset)
{
    model->material_count = model->meshes->part_count;
    model->materials = g_new(ThrMaterial, model->material_count);
    for (guint i = 0; i < model->material_count; i++) {
        model->materials[i] =
            thr_material_copy(&asset->materials[model->meshes->parts[i].material]);
        model->meshes->parts[i].material = i;
    }
}

ThrModel *thr_model_from_asset(const ThrAsset *asset, const ThrBoneMap *bones, ThrRig **rig)
{
    return thr_model_of_kind(asset, bones, THR_KIND_AUTO, rig);
}

ThrModel *thr_model_of_kind(const ThrAsset *asset, const ThrBoneMap *bones, ThrCharacterKind kind,
                            ThrRig **rig)
{
    g_assert(asset->mesh_count > 0);
    g_autofree mat4s *bound = g_new(mat4s, asset->node_count);
    thr_asset_bind_pose(asset, bound);
    ThrRig *made = assemble(asset, bound, bones, kind);
    ThrModel *model = g_new0(ThrModel, 1);
    model->mesh_count = 1;
    model->meshes = g_new(ThrMesh, 1);
    model->meshes[0] = thr_skin_meshes(asset, made, bound);
    model->skeleton = made->skeleton;
    copy_materials(model, asset);
    ThrTransform move = stand_model(model, asset->up);
    if (model->skeleton.is_humanoid) {
        thr_soles_find(&model->skeleton, model->meshes);
        thr_spread_find(&model->skeleton, model->meshes);
    } else {
        place_creature(model, made, asset, move);
    }
    thr_model_scale(model, asset->unit);

    made->skeleton = thr_skeleton_copy(&model->skeleton);
    made->scale = asset->unit;
    if (model->skeleton.is_humanoid)
        thr_rig_find_up(made, asset);
    *rig = made;
    return model;
}
