#include "motion/rig/rig.h"

#include "base/error.h"
#include "motion/rig/anatomy.h"
#include "motion/rig/build.h"
#include "motion/rig/humanoid.h"
#include "motion/rig/names.h"

#define SAMPLED_POSES 160

/* Shares of its bones' lengths by which a skeleton may differ from the one that takes were made
 * for. Beyond that a humanoid's are retargeted, and a creature's refused. */
#define MAX_HUMANOID_MISFIT 0.02f
#define MAX_CREATURE_MISFIT 0.5f

void thr_rig_free(ThrRig *rig)
{
    if (!rig)
        return;
    thr_skeleton_clear(&rig->skeleton);
    g_free(rig->nodes);
    g_free(rig->offsets);
    g_free(rig->mesh_starts);
    g_free(rig);
}

gboolean thr_rig_check_size(const ThrAsset *asset, GError **error)
{
    return asset->node_count <= THR_MAX_BONES ||
           thr_fail(error, THR_ERROR_LIMIT,
                    _("%s has more than %d joints and objects; export the character alone"),
                    asset->path, THR_MAX_BONES);
}

void thr_rig_scale(ThrRig *rig, float factor)
{
    thr_skeleton_scale(&rig->skeleton, factor);
    rig->scale *= factor;
}

void thr_rig_sample(const ThrRig *rig, const ThrAsset *asset, const ThrAssetTake *take, float time,
                    mat4s *scratch, ThrTransform *global)
{
    thr_asset_world_matrices(asset, take, time, scratch);
    for (guint i = 0; i < rig->skeleton.joint_count; i++) {
        const ThrJoint *joint = &rig->skeleton.joints[i];
        if (rig->nodes[i] < 0) {
            global[i] = joint->parent < 0 ? joint->rest
                                          : thr_transform_mul(global[joint->parent], joint->rest);
            continue;
        }
        global[i] = thr_transform_mul(rig->turn, thr_transform_from_matrix(scratch[rig->nodes[i]]));
        global[i].translation = glms_vec3_scale(global[i].translation, rig->scale);
    }
    if (!rig->offsets)
        return;
    thr_skeleton_to_local(&rig->skeleton, global, global);
    for (guint i = 0; i < rig->skeleton.joint_count; i++)
        global[i].translation = glms_vec3_add(global[i].translation, rig->offsets[i]);
    thr_skeleton_to_global(&rig->skeleton, global, global);
}

ThrPoseSamples thr_rig_sample_takes(const ThrRig *rig, const ThrAsset *asset)
{
    guint each = asset->take_count ? MAX(SAMPLED_POSES / asset->take_count, 2) : 1;
    ThrPoseSamples samples = {.count = each * MAX(asset->take_count, 1),
                              .joint_count = rig->skeleton.joint_count};
    samples.poses = g_new(ThrTransform, (gsize)samples.count * samples.joint_count);
    g_autofree mat4s *scratch = g_new(mat4s, asset->node_count);
    for (guint i = 0; i < samples.count; i++) {
        const ThrAssetTake *take = asset->take_count ? &asset->takes[i / each] : NULL;
        /* Captures often open with a T-pose and a few bad frames. */
        float time =
            take ? glm_lerp(take->start, take->end, 0.05f + 0.95f * (i % each + 0.5f) / each) : 0;
        thr_rig_sample(rig, asset, take, time, scratch, thr_sampled_pose(&samples, i));
    }
    return samples;
}

/* The variance of the lowest foot's or hand's height along `up`: small for the true up axis. */
static float floor_variance(const ThrHumanoid *body, const ThrPoseSamples *samples, vec3s up)
{
    double sum = 0;
    double squares = 0;
    for (guint i = 0; i < samples->count; i++) {
        const ThrTransform *pose = thr_sampled_pose(samples, i);
        float lowest = INFINITY;
        for (int side = 0; side < 2; side++) {
            lowest = fminf(lowest, glms_vec3_dot(pose[body->legs[side].foot].translation, up));
            lowest = fminf(lowest, glms_vec3_dot(pose[body->arms[side].hand].translation, up));
        }
        sum += lowest;
        squares += (double)lowest * lowest;
    }
    return squares / samples->count - sum * sum / samples->count / samples->count;
}

void thr_rig_find_up(ThrRig *rig, const ThrAsset *asset)
{
    vec3s up = asset->up;
    rig->turn = THR_TRANSFORM_IDENTITY;
    if (rig->skeleton.is_humanoid) {
        const ThrHumanoid *body = &rig->skeleton.humanoid;
        ThrPoseSamples samples = thr_rig_sample_takes(rig, asset);
        vec3s trunks = {0};
        for (guint i = 0; i < samples.count; i++) {
            versors trunk = thr_body_trunk(body, thr_sampled_pose(&samples, i));
            trunks = glms_vec3_add(trunks, thr_rotate(trunk, THR_Y_AXIS));
        }
        /* The trunk lies along another axis in a crawl too, but then the lowest point's height
         * varies. */
        vec3s shown = thr_nearest_axis(trunks);
        if (floor_variance(body, &samples, shown) <= floor_variance(body, &samples, up))
            up = shown;
        g_free(samples.poses);
    }
    rig->turn.rotation = thr_rotation_between(up, THR_Y_AXIS);
}

/* Limbs are sought in the pose of the nodes, and if that is no standing human, in a take. */
static ThrRig *assemble_without_mesh(const ThrAsset *asset, const ThrBoneMap *bones)
{
    g_autofree mat4s *global = g_new(mat4s, asset->node_count);
    g_autofree gboolean *wanted = g_new(gboolean, asset->node_count);
    for (guint i = 0; i < asset->node_count; i++)
        wanted[i] = TRUE;
    thr_asset_world_matrices(asset, NULL, 0, global);
    ThrRigSource source = {.asset = asset, .global = global, .wanted = wanted, .bones = bones};
    ThrRig *rig = thr_rig_assemble(&source);
    if (!rig->skeleton.is_humanoid && asset->take_count > 0) {
        thr_rig_free(rig);
        thr_asset_world_matrices(asset, asset->takes, asset->takes[0].start, global);
        rig = thr_rig_assemble(&source);
    }
    thr_rig_find_up(rig, asset);
    if (rig->skeleton.is_humanoid) {
        ThrPoseSamples samples = thr_rig_sample_takes(rig, asset);
        thr_rest_pose_derive(&rig->skeleton, &samples);
        g_free(samples.poses);
    }
    return rig;
}

ThrRig *thr_rig_from_takes(const ThrAsset *asset, const ThrBoneMap *bones)
{
    gboolean is_skinned = FALSE;
    for (guint i = 0; i < asset->mesh_count; i++)
        is_skinned |= asset->meshes[i].bone_count > 0;
    ThrRig *rig = NULL;
    if (is_skinned)
        thr_model_free(thr_model_from_asset(asset, bones, &rig));
    else
        rig = assemble_without_mesh(asset, bones);
    if (rig->skeleton.is_humanoid)
        thr_rig_scale(rig, THR_ADULT_LEG / thr_skeleton_leg_length(&rig->skeleton));
    return rig;
}

int thr_rig_find_node(const ThrAsset *asset, const char *name)
{
    int found = -1;
    for (int i = (int)asset->node_count - 1; i >= 0; i--) {
        if (g_str_equal(asset->nodes[i].name, name))
            return i;
        if (g_str_equal(thr_name_bare(asset->nodes[i].name), thr_name_bare(name)))
            found = i;
    }
    return found;
}

/* What hangs from the top joint may be anywhere: the hips, and the rig's controls. */
static gboolean is_fixed_to_parent(const ThrRig *rig, int joint)
{
    const ThrSkeleton *skeleton = &rig->skeleton;
    int parent = skeleton->joints[joint].parent;
    return parent >= 0 && rig->nodes[joint] >= 0 && rig->nodes[parent] >= 0 &&
           (skeleton->is_humanoid ? thr_skeleton_is_under(skeleton, parent, skeleton->humanoid.hips)
                                  : skeleton->joints[parent].parent >= 0);
}

/* Names alone prove little, as half of all rigs share them. The joints must also lie in the same
 * places as seen from their parents. Sets the rig's scale. */
static gboolean has_same_proportions(ThrRig *rig, const ThrAsset *asset)
{
    const ThrSkeleton *skeleton = &rig->skeleton;
    g_autofree mat4s *scratch = g_new(mat4s, asset->node_count);
    g_autofree ThrTransform *local = g_new(ThrTransform, skeleton->joint_count);
    g_autofree gboolean *compared = g_new0(gboolean, skeleton->joint_count);
    thr_rig_sample(rig, asset, NULL, 0, scratch, local);
    thr_skeleton_to_local(skeleton, local, local);
    float ours = 0;
    float theirs = 0;
    for (int i = 0; i < (int)skeleton->joint_count; i++) {
        compared[i] = is_fixed_to_parent(rig, i);
        ours += compared[i] ? glms_vec3_norm(skeleton->joints[i].rest.translation) : 0;
        theirs += compared[i] ? glms_vec3_norm(local[i].translation) : 0;
    }
    if (!(ours > 0 && theirs > 0))
        return FALSE;
    rig->scale = ours / theirs;
    float difference = 0;
    for (guint i = 0; i < skeleton->joint_count; i++) {
        if (compared[i])
            difference += glms_vec3_distance(skeleton->joints[i].rest.translation,
                                             glms_vec3_scale(local[i].translation, rig->scale));
    }
    return difference < (skeleton->is_humanoid ? MAX_HUMANOID_MISFIT : MAX_CREATURE_MISFIT) * ours;
}

/* Animals of several builds often share one rig and its takes. Each keeps the lengths of its own
 * bones, and the takes are scaled to its legs. */
static void fit_creature(ThrRig *rig, const ThrAsset *asset)
{
    const ThrSkeleton *skeleton = &rig->skeleton;
    const ThrCreature *creature = &skeleton->creature;
    g_autofree mat4s *scratch = g_new(mat4s, asset->node_count);
    g_autofree ThrTransform *local = g_new(ThrTransform, skeleton->joint_count);
    thr_rig_sample(rig, asset, NULL, 0, scratch, local);
    thr_skeleton_to_local(skeleton, local, local);
    float ours = 0;
    float theirs = 0;
    for (const ThrCreatureLeg *leg = creature->legs; leg < creature->legs + creature->leg_count;
         leg++) {
        for (int at = leg->end; at != leg->top; at = skeleton->joints[at].parent) {
            ours += glms_vec3_norm(skeleton->joints[at].rest.translation);
            theirs += glms_vec3_norm(local[at].translation);
        }
    }
    float factor = ours > 0 && theirs > 0 ? ours / theirs : 1;
    rig->scale *= factor;
    rig->offsets = g_new0(vec3s, skeleton->joint_count);
    for (int i = 0; i < (int)skeleton->joint_count; i++) {
        if (is_fixed_to_parent(rig, i))
            rig->offsets[i] = glms_vec3_muladds(local[i].translation, -factor,
                                                skeleton->joints[i].rest.translation);
    }
    ThrTransform placement = creature->placement;
    placement.translation = glms_vec3_divs(placement.translation, rig->scale);
    rig->turn = thr_transform_mul(placement, rig->turn);
}

ThrRig *thr_rig_for_skeleton(const ThrAsset *asset, const ThrSkeleton *skeleton)
{
    g_autoptr(ThrRig) rig = g_new(ThrRig, 1);
    *rig = (ThrRig){.skeleton = thr_skeleton_copy(skeleton),
                    .nodes = g_new(int, skeleton->joint_count),
                    .turn = THR_TRANSFORM_IDENTITY,
                    .scale = 1};
    guint found = 0;
    for (guint i = 0; i < skeleton->joint_count; i++) {
        rig->nodes[i] = thr_rig_find_node(asset, skeleton->joints[i].name);
        found += rig->nodes[i] >= 0;
    }
    ThrHumanoidPart parts[THR_HUMANOID_PARTS];
    thr_humanoid_list_parts(&rig->skeleton.humanoid, parts);
    for (int i = 0; skeleton->is_humanoid && i < THR_HUMANOID_PARTS; i++) {
        if (*parts[i].joint >= 0 && rig->nodes[*parts[i].joint] < 0)
            return NULL;
    }
    if ((!skeleton->is_humanoid && 2 * found < skeleton->joint_count) ||
        !has_same_proportions(rig, asset))
        return NULL;
    thr_rig_find_up(rig, asset);
    if (!skeleton->is_humanoid)
        fit_creature(rig, asset);
    return g_steal_pointer(&rig);
}
