#include "motion/rig/model.h"

void thr_model_free(ThrModel *model)
{
    if (!model)
        return;
    thr_skeleton_clear(&model->skeleton);
    for (guint i = 0; i < model->mesh_count; i++)
        thr_mesh_clear(&model->meshes[i]);
    for (guint i = 0; i < model->material_count; i++)
        thr_material_clear(&model->materials[i]);
    g_free(model->meshes);
    g_free(model->materials);
    g_free(model->palettes);
    g_clear_pointer(&model->moving_parts, g_array_unref);
    g_free(model);
}

vec4s thr_model_colour(const ThrModel *model, guint palette, guint material)
{
    if (model->palette_count == 0)
        return model->materials[material].colour;
    return model->palettes[palette * model->material_count + material];
}

void thr_model_scale(ThrModel *model, float factor)
{
    thr_skeleton_scale(&model->skeleton, factor);
    model->height *= factor;
    for (guint i = 0; i < model->mesh_count; i++) {
        ThrVertex *vertices = model->meshes[i].vertices;
        for (guint j = 0; j < model->meshes[i].vertex_count; j++)
            vertices[j].position = glms_vec3_scale(vertices[j].position, factor);
    }
}
