#include "motion/rig/build.h"

#include "motion/rig/anatomy.h"
#include "motion/rig/creature.h"
#include "motion/rig/humanoid.h"
#include "motion/rig/names.h"

#include <string.h>

#define MIN_UPRIGHTNESS 0.7f /* the cosine of a trunk's lean; a bird's is less */

/* The asset's nodes as a skeleton that borrows their names. Its parents may be changed. */
typedef struct {
    ThrSkeleton tree;
    ThrTransform *global;
    gboolean *kept;
} Nodes;

static void reparent(Nodes *nodes, int joint, int parent)
{
    ThrSkeleton *tree = &nodes->tree;
    if (thr_skeleton_is_under(tree, joint, parent))
        return;
    /* As when a foot control carries the leg. */
    if (thr_skeleton_is_under(tree, parent, joint))
        tree->joints[parent].parent = tree->joints[joint].parent;
    tree->joints[joint].parent = parent;
}

static void reparent_parts(Nodes *nodes)
{
    ThrHumanoidPart parts[THR_HUMANOID_PARTS];
    thr_humanoid_list_parts(&nodes->tree.humanoid, parts);
    for (int i = 0; i < THR_HUMANOID_PARTS; i++) {
        if (*parts[i].joint < 0)
            continue;
        nodes->kept[*parts[i].joint] = TRUE;
        int above = parts[i].above;
        while (above >= 0 && *parts[above].joint < 0)
            above = parts[above].above;
        if (above >= 0)
            reparent(nodes, *parts[i].joint, *parts[above].joint);
    }
}

/* In a foot without a toe, the end of its bone is the only joint that shows where it bears. */
static void keep_foot_ends(Nodes *nodes)
{
    for (int side = 0; side < 2; side++) {
        const ThrLeg *leg = &nodes->tree.humanoid.legs[side];
        for (guint i = 0; leg->toe < 0 && i < nodes->tree.joint_count; i++) {
            const ThrJoint *joint = &nodes->tree.joints[i];
            nodes->kept[i] |= joint->parent == leg->foot &&
                              thr_joint_name_read(joint->name).part == THR_BODY_HELPER;
        }
    }
}

static float distance_to_link(vec3s point, vec3s start, vec3s end)
{
    vec3s link = glms_vec3_sub(end, start);
    float share =
        glms_vec3_dot(glms_vec3_sub(point, start), link) / (glms_vec3_norm2(link) + 1e-20f);
    return glms_vec3_distance(point, glms_vec3_lerp(start, end, glm_clamp_zo(share)));
}

/* Skinned joints that a rig drives by constraints, such as twist bones, can be anywhere in the
 * file's tree. They would be left behind, so they go to the part of the body that they lie on. */
static void reparent_strays(Nodes *nodes, const float *weights)
{
    ThrSkeleton *tree = &nodes->tree;
    int hips = tree->humanoid.hips;
    ThrHumanoidPart parts[THR_HUMANOID_PARTS];
    thr_humanoid_list_parts(&tree->humanoid, parts);
    for (int i = 0; i < (int)tree->joint_count; i++) {
        if (weights[i] == 0 || thr_skeleton_is_under(tree, i, hips) ||
            thr_skeleton_is_under(tree, hips, i))
            continue;
        vec3s point = nodes->global[i].translation;
        float nearest = INFINITY;
        for (int j = 1; j < THR_HUMANOID_PARTS; j++) {
            int end = *parts[j].joint;
            int start = *parts[parts[j].above].joint;
            if (end < 0)
                continue;
            vec3s at = nodes->global[end].translation;
            float to_link = start < 0
                                ? INFINITY
                                : distance_to_link(point, nodes->global[start].translation, at);
            float to_end = 0.99f * glms_vec3_distance(point, at);
            if (fminf(to_link, to_end) < nearest) {
                nearest = fminf(to_link, to_end);
                tree->joints[i].parent = to_end <= to_link ? end : start;
            }
        }
    }
}

static void add_joints(const Nodes *nodes, int above, int parent, ThrRig *rig, int *numbers)
{
    for (int i = 0; i < (int)nodes->tree.joint_count; i++) {
        if (nodes->tree.joints[i].parent != above)
            continue;
        numbers[i] = nodes->kept[i] ? (int)rig->skeleton.joint_count++ : -1;
        if (nodes->kept[i]) {
            rig->nodes[numbers[i]] = i;
            rig->skeleton.joints[numbers[i]].parent = parent;
        }
        add_joints(nodes, i, nodes->kept[i] ? numbers[i] : parent, rig, numbers);
    }
}

static void name_joint(ThrJoint *joint, const char *name, GHashTable *taken)
{
    joint->name = g_strdup(name);
    for (guint i = 2; g_hash_table_contains(taken, joint->name); i++) {
        g_free(joint->name);
        joint->name = g_strdup_printf("%s_%u", name, i);
    }
    g_hash_table_add(taken, joint->name);
}

/* The file's names come first. A joint without one is named for its part, as in HumanIK. */
static void name_joints(ThrRig *rig, const ThrAsset *asset)
{
    ThrSkeleton *skeleton = &rig->skeleton;
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < skeleton->joint_count; i++) {
        const char *name = asset->nodes[rig->nodes[i]].name;
        if (*name)
            name_joint(&skeleton->joints[i], name, taken);
    }
    ThrHumanoidPart parts[THR_HUMANOID_PARTS];
    thr_humanoid_list_parts(&skeleton->humanoid, parts);
    for (int i = 0; skeleton->is_humanoid && i < THR_HUMANOID_PARTS; i++) {
        if (*parts[i].joint >= 0 && !skeleton->joints[*parts[i].joint].name)
            name_joint(&skeleton->joints[*parts[i].joint], parts[i].name, taken);
    }
    for (guint i = 0; i < skeleton->joint_count; i++) {
        if (!skeleton->joints[i].name)
            name_joint(&skeleton->joints[i], "Joint", taken);
    }
}

/* A node between two that are wanted is kept, so that the tree stays as the file has it. */
static void keep_nodes_between(Nodes *nodes)
{
    const ThrJoint *joints = nodes->tree.joints;
    for (guint i = 0; i < nodes->tree.joint_count; i++) {
        int top = joints[i].parent;
        while (top >= 0 && !nodes->kept[top])
            top = joints[top].parent;
        for (int at = joints[i].parent; nodes->kept[i] && top >= 0 && at != top;
             at = joints[at].parent)
            nodes->kept[at] = TRUE;
    }
}

/* A rig for animators has chains of controls beside the bones that they drive, and those can pass
 * for the trunk. Then only the bones with skin are kept, if they make a humanoid by themselves. */
static void drop_controls(Nodes *nodes, ThrHumanoidQuery query)
{
    const float *weights = query.weights;
    const int *given = query.given;
    ThrSkeleton *tree = &nodes->tree;
    if (!weights || (tree->is_humanoid &&
                     (weights[tree->humanoid.spine] > 0 || weights[tree->humanoid.chest] > 0)))
        return;
    g_autofree ThrJoint *joints = g_memdup2(tree->joints, tree->joint_count * sizeof *joints);
    g_autofree gboolean *kept = g_new(gboolean, tree->joint_count);
    for (guint i = 0; i < tree->joint_count; i++) {
        kept[i] = weights[i] > 0;
        for (int j = 0; given && j < THR_HUMANOID_PARTS; j++)
            kept[i] |= given[j] == (int)i;
        int parent = joints[i].parent;
        joints[i].parent = parent < 0 || kept[parent] ? parent : joints[parent].parent;
    }
    ThrSkeleton skinned = {.joints = joints, .joint_count = tree->joint_count};
    query.skeleton = &skinned;
    query.eligible = kept;
    if (!thr_humanoid_find(&query, &skinned.humanoid))
        return;
    tree->is_humanoid = TRUE;
    tree->humanoid = skinned.humanoid;
    memcpy(tree->joints, joints, tree->joint_count * sizeof *joints);
    memcpy(nodes->kept, kept, tree->joint_count * sizeof *kept);
}

static gboolean is_in_leg(const ThrSkeleton *legged, int joint)
{
    for (guint i = 0; i < legged->creature.leg_count; i++) {
        if (thr_skeleton_is_under(legged, joint, legged->creature.legs[i].top))
            return TRUE;
    }
    return FALSE;
}

/* Whether the way in which the skin stands speaks against a humanoid that was found among the
 * joints. A skirt's bones may reach the ground as legs do, but its wearer has hands that do not. */
static gboolean stands_as_animal(const Nodes *nodes, const ThrSkeleton *legged,
                                 gboolean is_quadruped, vec3s up)
{
    const ThrHumanoid *body = &nodes->tree.humanoid;
    int hand = body->arms[THR_LEFT].hand;
    if (legged->creature.leg_count == 0 ||
        (thr_joint_name_read(legged->joints[hand].name).part == THR_BODY_HAND &&
         !is_in_leg(legged, hand) && is_in_leg(legged, body->legs[THR_LEFT].foot)))
        return FALSE;
    vec3s trunk = thr_rotate(thr_body_trunk(body, nodes->global), THR_Y_AXIS);
    return is_quadruped || glms_vec3_dot(trunk, up) < MIN_UPRIGHTNESS;
}

/* Finds the humanoid or the creature, and parents the joints as that requires. */
static void find_body(Nodes *nodes, const ThrRigSource *source, const int *given)
{
    ThrSkeleton *tree = &nodes->tree;
    g_autofree ThrJoint *joints = g_memdup2(tree->joints, tree->joint_count * sizeof *joints);
    g_autofree gboolean *kept = g_memdup2(nodes->kept, tree->joint_count * sizeof *kept);
    ThrSkeleton legged = {.joints = joints, .joint_count = tree->joint_count};
    gboolean is_quadruped =
        source->lowest && thr_creature_find_legs(&(ThrCreatureQuery){.tree = &legged,
                                                                     .global = nodes->global,
                                                                     .up = source->asset->up,
                                                                     .eligible = kept,
                                                                     .lowest = source->lowest});
    ThrHumanoidQuery query = {.skeleton = tree,
                              .global = nodes->global,
                              .eligible = nodes->kept,
                              .weights = source->weights,
                              .given = given,
                              .is_declared = source->kind == THR_KIND_HUMANOID};
    if (source->kind != THR_KIND_CREATURE) {
        tree->is_humanoid = thr_humanoid_find(&query, &tree->humanoid);
        drop_controls(nodes, query);
    }
    if (tree->is_humanoid && !query.is_declared && !given)
        tree->is_humanoid = !stands_as_animal(nodes, &legged, is_quadruped, source->asset->up);
    if (!tree->is_humanoid) {
        tree->creature = legged.creature;
        memcpy(tree->joints, joints, tree->joint_count * sizeof *joints);
        memcpy(nodes->kept, kept, tree->joint_count * sizeof *kept);
        return;
    }
    reparent_parts(nodes);
    keep_foot_ends(nodes);
    if (source->weights)
        reparent_strays(nodes, source->weights);
}

static ThrRig *assemble(const ThrRigSource *source, const int *given)
{
    const ThrAsset *asset = source->asset;
    guint count = asset->node_count;
    g_autofree ThrJoint *joints = g_new0(ThrJoint, count);
    g_autofree ThrTransform *rigid = g_new(ThrTransform, count);
    g_autofree gboolean *kept = g_memdup2(source->wanted, count * sizeof *kept);
    for (guint i = 0; i < count; i++) {
        joints[i] = (ThrJoint){asset->nodes[i].name, asset->nodes[i].parent};
        rigid[i] = thr_transform_from_matrix(source->global[i]);
    }
    Nodes nodes = {{.joints = joints, .joint_count = count}, rigid, kept};
    for (int i = 0; given && i < THR_HUMANOID_PARTS; i++) {
        if (given[i] >= 0)
            kept[given[i]] = TRUE;
    }
    keep_nodes_between(&nodes);
    find_body(&nodes, source, given);

    ThrRig *rig = g_new(ThrRig, 1);
    *rig = (ThrRig){.skeleton = nodes.tree,
                    .nodes = g_new(int, count),
                    .turn = THR_TRANSFORM_IDENTITY,
                    .scale = 1};
    rig->skeleton.joints = g_new0(ThrJoint, count);
    rig->skeleton.joint_count = 0;
    g_autofree int *numbers = g_new(int, count);
    add_joints(&nodes, -1, -1, rig, numbers);
    ThrHumanoidPart parts[THR_HUMANOID_PARTS];
    thr_humanoid_list_parts(&rig->skeleton.humanoid, parts);
    for (int i = 0; i < THR_HUMANOID_PARTS; i++)
        *parts[i].joint =
            nodes.tree.is_humanoid && *parts[i].joint >= 0 ? numbers[*parts[i].joint] : -1;
    for (guint i = 0; i < rig->skeleton.creature.leg_count; i++) {
        ThrCreatureLeg *leg = &rig->skeleton.creature.legs[i];
        *leg = (ThrCreatureLeg){.top = numbers[leg->top], .end = numbers[leg->end]};
    }
    name_joints(rig, asset);

    g_autofree ThrTransform *rest = g_new(ThrTransform, count);
    for (guint i = 0; i < rig->skeleton.joint_count; i++)
        rest[i] = rigid[rig->nodes[i]];
    thr_skeleton_set_rest(&rig->skeleton, rest);
    return rig;
}

/* The names that the artist sees are those of the rig that was guessed, and some of them are not
 * the file's. So the map is read against that rig, whose names then stay. */
ThrRig *thr_rig_assemble(const ThrRigSource *source)
{
    const ThrAsset *asset = source->asset;
    g_autoptr(ThrRig) guess = assemble(source, NULL);
    int given[THR_HUMANOID_PARTS];
    gboolean has_any = FALSE;
    for (int i = 0; i < THR_HUMANOID_PARTS; i++) {
        const char *name = thr_bone_map_name(source->bones, i);
        int joint = name ? thr_skeleton_find(&guess->skeleton, name) : -1;
        given[i] = joint >= 0 ? guess->nodes[joint] : name ? thr_rig_find_node(asset, name) : -1;
        has_any |= given[i] >= 0;
    }
    if (!has_any)
        return g_steal_pointer(&guess);
    ThrRig *rig = assemble(source, given);
    for (guint i = 0; i < rig->skeleton.joint_count; i++) {
        for (guint j = 0; j < guess->skeleton.joint_count; j++) {
            if (guess->nodes[j] == rig->nodes[i]) {
                g_free(rig->skeleton.joints[i].name);
                rig->skeleton.joints[i].name = g_strdup(guess->skeleton.joints[j].name);
            }
        }
    }
    return rig;
}
