#include "motion/mannequin/mannequin.h"

#include "motion/mannequin/joints.h"

enum {
    SIDES = 8
};

static void add_tube(ThrMesh *mesh, int joint, vec3s from, vec3s to, float radius)
{
    vec3s along = glms_vec3_normalize(glms_vec3_sub(to, from));
    vec3s u = glms_vec3_normalize(glms_vec3_cross(along, (vec3s){{1, 0.01f, 0}}));
    vec3s v = glms_vec3_cross(along, u);
    guint base = mesh->vertex_count;
    for (int ring = 0; ring < 4; ring++) {
        for (int i = 0; i < SIDES; i++) {
            float angle = THR_TAU * i / SIDES;
            vec3s out =
                glms_vec3_add(glms_vec3_scale(u, cosf(angle)), glms_vec3_scale(v, sinf(angle)));
            vec3s at = glms_vec3_muladds(out, ring % 3 ? radius : 0.002f, ring < 2 ? from : to);
            mesh->vertices[mesh->vertex_count++] =
                (ThrVertex){at, out, .joints = {joint}, .weights = {1}};
            guint a = base + ring * SIDES + i, b = base + ring * SIDES + (i + 1) % SIDES;
            guint quad[] = {a, b, b + SIDES, a, b + SIDES, a + SIDES};
            for (int k = 0; k < 6 && ring < 3; k++)
                mesh->indices[mesh->index_count++] = quad[k];
        }
    }
}

ThrModel *thr_mannequin_model(void)
{
    ThrModel *model = g_new0(ThrModel, 1);
    model->skeleton = thr_mannequin_skeleton();
    model->height = THR_MANNEQUIN_HEIGHT;
    ThrMesh *mesh = model->meshes = g_new0(ThrMesh, model->mesh_count = 1);
    mesh->vertices = g_new0(ThrVertex, 1024);
    mesh->indices = g_new0(guint32, 4096);
    ThrTransform at[THR_MANNEQUIN_JOINTS];
    thr_skeleton_place_rest(&model->skeleton, at);
    for (int i = 1; i < THR_MANNEQUIN_JOINTS; i++) {
        int parent = model->skeleton.joints[i].parent;
        float radius = i <= THR_JOINT_NECK ? 0.13f : at[i].translation.y < 0.05f ? 0.022f : 0.05f;
        add_tube(mesh, parent, at[parent].translation, at[i].translation, radius);
    }
    add_tube(mesh, THR_JOINT_HEAD, (vec3s){{0, 1.55f, 0}}, (vec3s){{0, 1.75f, 0}}, 0.09f);
    mesh->parts = g_new0(ThrMeshPart, mesh->part_count = 1);
    mesh->parts[0].index_count = mesh->index_count;
    model->materials = g_new0(ThrMaterial, model->material_count = 1);
    model->materials[0] = (ThrMaterial){g_strdup("Top"), {{0.2f, 0.3f, 0.5f, 1}}, 0.8f};
    return model;
}
