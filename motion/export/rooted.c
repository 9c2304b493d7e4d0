#include "motion/export/rooted.h"

/* A root is on the floor and under the body, to within these metres; chosen by eye. */
#define ON_THE_FLOOR 0.01f
#define UNDER_THE_BODY 0.25f
#define ALL_CHANNELS ((1 << THR_NODE_CHANNEL_COUNT) - 1)

/* It borrows from its source all but the list of joints, the new joint's name and the vertices. */
struct ThrRooted {
    ThrCharacter character;
    ThrModel model;
    gboolean has_new_joint;
};

static gboolean has_root_joint(const ThrSkeleton *skeleton)
{
    for (guint joint = 1; joint < skeleton->joint_count; joint++) {
        if (skeleton->joints[joint].parent < 0)
            return FALSE;
    }
    vec3s top = skeleton->joints[0].rest.translation;
    return fabsf(top.y) < ON_THE_FLOOR && hypotf(top.x, top.z) < UNDER_THE_BODY &&
           !(skeleton->is_humanoid && skeleton->humanoid.hips == 0);
}

static void add_root_joint(ThrSkeleton *skeleton)
{
    char *name = g_strdup("root");
    for (guint number = 2; thr_skeleton_find(skeleton, name) >= 0; number++) {
        g_free(name);
        name = g_strdup_printf("root_%u", number);
    }
    ThrJoint *joints = g_new(ThrJoint, skeleton->joint_count + 1);
    joints[0] = (ThrJoint){.name = name, .parent = -1, .rest = THR_TRANSFORM_IDENTITY};
    for (guint joint = 0; joint < skeleton->joint_count; joint++) {
        joints[joint + 1] = skeleton->joints[joint];
        joints[joint + 1].parent++;
    }
    *skeleton = (ThrSkeleton){.joints = joints, .joint_count = skeleton->joint_count + 1};
}

static void renumber_joints(ThrMesh *mesh)
{
    mesh->vertices = g_memdup2(mesh->vertices, mesh->vertex_count * sizeof *mesh->vertices);
    for (ThrVertex *at = mesh->vertices; at < mesh->vertices + mesh->vertex_count; at++) {
        for (int i = 0; i < 4; i++)
            at->joints[i] += at->weights[i] > 0;
    }
}

ThrRooted *thr_rooted_new(const ThrCharacter *character)
{
    ThrRooted *rooted = g_new(ThrRooted, 1);
    ThrModel *model = &rooted->model;
    *model = *character->model;
    rooted->character = (ThrCharacter){.name = character->name, .model = model};
    rooted->has_new_joint = !has_root_joint(&model->skeleton);
    if (rooted->has_new_joint) {
        add_root_joint(&model->skeleton);
        model->meshes = g_memdup2(model->meshes, model->mesh_count * sizeof *model->meshes);
        for (guint i = 0; i < model->mesh_count; i++)
            renumber_joints(&model->meshes[i]);
    }
    return rooted;
}

void thr_rooted_free(ThrRooted *rooted)
{
    ThrModel *model = &rooted->model;
    if (rooted->has_new_joint) {
        for (guint i = 0; i < model->mesh_count; i++)
            g_free(model->meshes[i].vertices);
        g_free(model->meshes);
        g_free(model->skeleton.joints[0].name);
        g_free(model->skeleton.joints);
    }
    g_free(rooted);
}

const char *thr_rooted_joint_name(const ThrRooted *rooted)
{
    return rooted->model.skeleton.joints[0].name;
}

ThrRootedMotion thr_rooted_motion(const ThrRooted *rooted, const ThrAgentMotion *motion)
{
    gsize from_nodes = thr_node_count(motion->character->model);
    gsize nodes = thr_node_count(&rooted->model);
    gsize shift = nodes - from_nodes;
    ThrRootedMotion result = {*motion, g_new(ThrTransform, nodes * motion->frame_count),
                              motion->keys ? g_new(guint8, nodes * motion->frame_count) : NULL};
    for (gsize frame = 0; frame < motion->frame_count; frame++) {
        ThrTransform *pose = result.transforms + frame * nodes;
        memcpy(pose + shift, motion->transforms + frame * from_nodes, from_nodes * sizeof *pose);
        if (!rooted->has_new_joint)
            pose[1] = thr_transform_mul(pose[THR_ROOT_NODE], pose[1]);
        pose[THR_ROOT_NODE] = THR_TRANSFORM_IDENTITY;
        if (!result.keys)
            continue;
        guint8 *keys = result.keys + frame * nodes;
        memcpy(keys + shift, motion->keys + frame * from_nodes, from_nodes);
        /* The product of two linear motions need not be linear. */
        if (!rooted->has_new_joint)
            keys[1] = ALL_CHANNELS;
        keys[THR_ROOT_NODE] = 0;
    }
    result.motion.character = &rooted->character;
    result.motion.transforms = result.transforms;
    result.motion.keys = result.keys;
    return result;
}

void thr_rooted_motion_clear(ThrRootedMotion *rooted)
{
    g_free(rooted->transforms);
    g_free(rooted->keys);
}
