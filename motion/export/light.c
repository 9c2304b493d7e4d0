#include "motion/export/light.h"

#include "motion/export/simplify.h"
#include "motion/rig/humanoid.h"

/* Those that move a vertex, a humanoid's named parts, which other programs retarget by, a
 * creature's feet, and all that these hang from. */
static gboolean *find_used_joints(const ThrModel *model)
{
    ThrSkeleton skeleton = model->skeleton;
    gboolean *used = g_new0(gboolean, skeleton.joint_count);
    for (const ThrMesh *mesh = model->meshes; mesh < model->meshes + model->mesh_count; mesh++) {
        for (const ThrVertex *at = mesh->vertices; at < mesh->vertices + mesh->vertex_count; at++) {
            for (int i = 0; i < 4; i++)
                used[at->joints[i]] |= at->weights[i] > 0;
        }
    }
    ThrHumanoidPart parts[THR_HUMANOID_PARTS];
    thr_humanoid_list_parts(&skeleton.humanoid, parts);
    for (int i = 0; skeleton.is_humanoid && i < THR_HUMANOID_PARTS; i++) {
        if (*parts[i].joint >= 0)
            used[*parts[i].joint] = TRUE;
    }
    for (guint i = 0; i < skeleton.creature.leg_count; i++)
        used[skeleton.creature.legs[i].end] = TRUE;
    for (guint joint = skeleton.joint_count; joint-- > 0;) {
        if (used[joint] && skeleton.joints[joint].parent >= 0)
            used[skeleton.joints[joint].parent] = TRUE;
    }
    return used;
}

static void drop_unused_joints(ThrLightCharacter *light)
{
    ThrModel *model = &light->model;
    ThrSkeleton whole = model->skeleton;
    g_autofree gboolean *used = find_used_joints(model);
    g_autofree int *numbers = g_new(int, whole.joint_count);
    light->sources = g_new(guint, whole.joint_count);
    ThrSkeleton *skeleton = &model->skeleton;
    *skeleton = (ThrSkeleton){.joints = g_new(ThrJoint, whole.joint_count),
                              .is_humanoid = whole.is_humanoid,
                              .humanoid = whole.humanoid,
                              .creature = whole.creature};
    for (guint i = 0; i < whole.joint_count; i++) {
        if (!used[i])
            continue;
        ThrJoint joint = whole.joints[i];
        joint.parent = joint.parent < 0 ? -1 : numbers[joint.parent];
        numbers[i] = (int)skeleton->joint_count++;
        skeleton->joints[numbers[i]] = joint;
        light->sources[numbers[i]] = i;
    }
    ThrHumanoidPart parts[THR_HUMANOID_PARTS];
    thr_humanoid_list_parts(&skeleton->humanoid, parts);
    for (int i = 0; skeleton->is_humanoid && i < THR_HUMANOID_PARTS; i++)
        *parts[i].joint = *parts[i].joint < 0 ? -1 : numbers[*parts[i].joint];
    for (guint i = 0; i < skeleton->creature.leg_count; i++) {
        ThrCreatureLeg *leg = &skeleton->creature.legs[i];
        leg->top = numbers[leg->top];
        leg->end = numbers[leg->end];
    }
    for (ThrMesh *mesh = model->meshes; mesh < model->meshes + model->mesh_count; mesh++) {
        for (ThrVertex *at = mesh->vertices; at < mesh->vertices + mesh->vertex_count; at++) {
            for (int i = 0; i < 4; i++)
                at->joints[i] = at->weights[i] > 0 ? numbers[at->joints[i]] : 0;
        }
    }
}

ThrLightCharacter *thr_light_character_new(const ThrCharacter *whole, guint triangles)
{
    ThrLightCharacter *light = g_new(ThrLightCharacter, 1);
    light->character = (ThrCharacter){.name = whole->name, .model = &light->model};
    light->model = *whole->model;
    light->model.meshes = g_new(ThrMesh, light->model.mesh_count);
    for (guint i = 0; i < light->model.mesh_count; i++) {
        light->model.meshes[i] =
            thr_mesh_simplify(whole->model, &whole->model->meshes[i], triangles);
    }
    drop_unused_joints(light);
    return light;
}

void thr_light_character_free(ThrLightCharacter *light)
{
    for (guint i = 0; i < light->model.mesh_count; i++)
        thr_mesh_clear(&light->model.meshes[i]);
    g_free(light->model.meshes);
    g_free(light->model.skeleton.joints);
    g_free(light->sources);
    g_free(light);
}

/* No item moves towards the end of its array, so this can be done in place. */
void thr_light_motion(const ThrLightCharacter *light, ThrAgentMotion *motion,
                      ThrTransform *transforms, guint8 *keys)
{
    gsize whole_nodes = thr_node_count(motion->character->model);
    gsize nodes = thr_node_count(&light->model);
    for (gsize frame = 0; frame < motion->frame_count; frame++) {
        for (gsize node = 0; node < nodes; node++) {
            gsize from = frame * whole_nodes +
                         (node == THR_ROOT_NODE ? THR_ROOT_NODE
                                                : thr_joint_node((int)light->sources[node - 1]));
            transforms[frame * nodes + node] = motion->transforms[from];
            if (keys)
                keys[frame * nodes + node] = motion->keys[from];
        }
    }
    motion->character = &light->character;
    motion->transforms = transforms;
    motion->keys = keys;
}
