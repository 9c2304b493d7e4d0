#include "motion/rig/asset.h"

#include "motion/rig/rotation.h"

static void clear_take(ThrTake *take)
{
    for (guint i = 0; i < take->channel_count; i++) {
        g_free(take->channels[i].translation.keys);
        g_free(take->channels[i].rotation.keys);
        g_free(take->channels[i].scale.keys);
    }
    g_free(take->channels);
    g_free(take->name);
}

void thr_asset_free(ThrAsset *asset)
{
    if (!asset)
        return;
    for (guint i = 0; i < asset->node_count; i++)
        g_free(asset->nodes[i].name);
    for (guint i = 0; i < asset->mesh_count; i++) {
        g_free(asset->meshes[i].vertices);
        g_free(asset->meshes[i].indices);
        g_free(asset->meshes[i].bones);
    }
    for (guint i = 0; i < asset->material_count; i++)
        thr_material_clear(&asset->materials[i]);
    for (guint i = 0; i < asset->take_count; i++)
        clear_take(&asset->takes[i]);
    g_free(asset->nodes);
    g_free(asset->meshes);
    g_free(asset->materials);
    g_free(asset->takes);
    g_free(asset->path);
    g_free(asset);
}

/* Finds the keys on either side of `time`, and returns how far it is from one to the other. */
static float find_keys(const ThrCurve *curve, float time, const float **before, const float **after)
{
    guint low = 0;
    guint high = curve->count - 1;
    while (high - low > 1) {
        guint middle = (low + high) / 2;
        if (curve->keys[middle].time <= time)
            low = middle;
        else
            high = middle;
    }
    *before = curve->keys[low].value;
    *after = curve->keys[high].value;
    float span = curve->keys[high].time - curve->keys[low].time;
    return span > 0 ? glm_clamp_zo((time - curve->keys[low].time) / span) : 0;
}

static vec3s sample_vector(const ThrCurve *curve, float time)
{
    const float *a, *b;
    float share = find_keys(curve, time, &a, &b);
    return glms_vec3_lerp((vec3s){{a[0], a[1], a[2]}}, (vec3s){{b[0], b[1], b[2]}}, share);
}

static versors sample_rotation(const ThrCurve *curve, float time)
{
    const float *a, *b;
    float share = find_keys(curve, time, &a, &b);
    return thr_rotation_mix((versors){{a[0], a[1], a[2], a[3]}},
                            (versors){{b[0], b[1], b[2], b[3]}}, share);
}

void thr_asset_place(const ThrAsset *asset, const ThrTake *take, float time, mat4s *placed)
{
    for (guint i = 0; i < asset->node_count; i++)
        placed[i] = asset->nodes[i].local;
    for (guint i = 0; take && i < take->channel_count; i++) {
        const ThrChannel *channel = &take->channels[i];
        ThrTransform rigid = {sample_rotation(&channel->rotation, time),
                              sample_vector(&channel->translation, time)};
        placed[channel->node] =
            glms_scale(thr_transform_matrix(rigid), sample_vector(&channel->scale, time));
    }
    for (guint i = 0; i < asset->node_count; i++) {
        if (asset->nodes[i].parent >= 0)
            placed[i] = glms_mat4_mul(placed[asset->nodes[i].parent], placed[i]);
    }
}

ThrTransform thr_transform_from_matrix(mat4s matrix)
{
    return (ThrTransform){
        thr_rotation_from_axes(glms_vec3(matrix.col[0]), glms_vec3(matrix.col[1])),
        glms_vec3(matrix.col[3])};
}
