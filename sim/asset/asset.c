#include "sim/asset/asset.h"

static void clear_take(ThrAssetTake *take)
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
        g_free(asset->meshes[i].name);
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

/* Finds the keys on either side of `time`, and returns the blend factor between them. */
static float find_keys(const ThrAssetCurve *curve, float time, const float **before,
                       const float **after)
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

static vec3s sample_vector(const ThrAssetCurve *curve, float time)
{
    const float *a, *b;
    float blend = find_keys(curve, time, &a, &b);
    return glms_vec3_lerp((vec3s){{a[0], a[1], a[2]}}, (vec3s){{b[0], b[1], b[2]}}, blend);
}

static versors sample_rotation(const ThrAssetCurve *curve, float time)
{
    const float *a, *b;
    float blend = find_keys(curve, time, &a, &b);
    versors mixed;
    float weight_b = a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] < 0 ? -blend : blend;
    for (int i = 0; i < 4; i++)
        mixed.raw[i] = a[i] * (1 - blend) + b[i] * weight_b;
    return glms_quat_normalize(mixed);
}

void thr_asset_world_matrices(const ThrAsset *asset, const ThrAssetTake *take, float time,
                              mat4s *placed)
{
    for (guint i = 0; i < asset->node_count; i++)
        placed[i] = asset->nodes[i].local;
    for (guint i = 0; take && i < take->channel_count; i++) {
        const ThrAssetChannel *channel = &take->channels[i];
        mat4s rigid = glms_quat_mat4(sample_rotation(&channel->rotation, time));
        rigid.col[3] = glms_vec4(sample_vector(&channel->translation, time), 1);
        placed[channel->node] = glms_scale(rigid, sample_vector(&channel->scale, time));
    }
    for (guint i = 0; i < asset->node_count; i++) {
        if (asset->nodes[i].parent >= 0)
            placed[i] = glms_mat4_mul(placed[asset->nodes[i].parent], placed[i]);
    }
}
