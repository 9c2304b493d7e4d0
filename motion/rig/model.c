#include "motion/rig/model.h"

ThrModel *thr_model_copy(const ThrModel *model)
{
    ThrModel *copy = g_memdup2(model, sizeof *model);
    gsize colours = (gsize)model->palette_count * model->material_count;
    copy->skeleton = thr_skeleton_copy(&model->skeleton);
    copy->meshes = g_new(ThrMesh, model->mesh_count);
    for (guint i = 0; i < model->mesh_count; i++)
        copy->meshes[i] = thr_mesh_copy(&model->meshes[i]);
    copy->attachment_names = g_strdupv(model->attachment_names);
    copy->materials = g_new(ThrMaterial, model->material_count);
    for (guint i = 0; i < model->material_count; i++)
        copy->materials[i] = thr_material_copy(&model->materials[i]);
    copy->palettes = g_memdup2(model->palettes, colours * sizeof *model->palettes);
    copy->recolours = g_memdup2(model->recolours, colours * sizeof *model->recolours);
    copy->moving_parts = NULL;
    return copy;
}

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
    g_free(model->recolours);
    g_strfreev(model->attachment_names);
    g_clear_pointer(&model->moving_parts, g_array_unref);
    g_free(model);
}

vec4s thr_model_colour(const ThrModel *model, guint palette, guint material)
{
    if (model->palette_count == 0)
        return model->materials[material].colour;
    return model->palettes[palette * model->material_count + material];
}

ThrRecolour thr_model_recolour(const ThrModel *model, guint palette, guint material)
{
    return model->recolours ? model->recolours[palette * model->material_count + material]
                            : (ThrRecolour){0};
}

/* app/render/shaders/common.glsl does the same. */
vec3s thr_recolour(ThrRecolour change, vec3s linear)
{
    float high = glms_vec3_max(linear);
    float chroma = high - glms_vec3_min(linear);
    float sixths = 0;
    if (chroma > 0) {
        sixths = high == linear.r   ? (linear.g - linear.b) / chroma
                 : high == linear.g ? (linear.b - linear.r) / chroma + 2
                                    : (linear.r - linear.g) / chroma + 4;
    }
    float saturation = chroma > 0 ? fminf(chroma / high * (1 + change.saturation), 1) : 0;
    float value = fminf(high * (1 + change.brightness), 1);
    vec3s changed;
    for (int i = 0; i < 3; i++) {
        float away = sixths + 6 * change.hue - 2 * (float)i;
        away = fabsf(away - 6 * rintf(away / 6));
        changed.raw[i] = value * (1 - saturation * glm_clamp_zo(away - 1));
    }
    return changed;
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
