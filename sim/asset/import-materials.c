/* Materials as Assimp gives them. Those of glTF 2 are read by gltf-materials.c. */
#include "sim/asset/import.h"

#include <assimp/material.h>
#include <string.h>

/* Phong materials say little about roughness. Chosen by eye, for cloth. */
#define DEFAULT_ROUGHNESS 0.8f

/* Assimp's names for each slot, best first. It has others for Maya's and 3ds Max's own shaders. */
static const enum aiTextureType slot_types[THR_SLOT_COUNT][2] = {
    [THR_MAP_COLOUR] = {aiTextureType_DIFFUSE, aiTextureType_BASE_COLOR},
    [THR_MAP_NORMAL] = {aiTextureType_NORMALS, aiTextureType_NORMAL_CAMERA},
    [THR_MAP_OCCLUSION] = {aiTextureType_AMBIENT_OCCLUSION, aiTextureType_LIGHTMAP},
    [THR_MAP_EMISSIVE] = {aiTextureType_EMISSIVE, aiTextureType_EMISSION_COLOR},
    [THR_SLOT_OPACITY] = {aiTextureType_OPACITY},
    [THR_SLOT_ROUGHNESS] = {aiTextureType_DIFFUSE_ROUGHNESS},
    [THR_SLOT_GLOSS] = {aiTextureType_SHININESS},
    [THR_SLOT_METALNESS] = {aiTextureType_METALNESS},
};

static const enum aiTextureType lost_types[] = {
    [THR_LOSS_SPECULAR_MAP] = aiTextureType_SPECULAR,
    [THR_LOSS_BUMP_MAP] = aiTextureType_HEIGHT,
    [THR_LOSS_DISPLACEMENT_MAP] = aiTextureType_DISPLACEMENT,
    [THR_LOSS_REFLECTION_MAP] = aiTextureType_REFLECTION,
    [THR_LOSS_AMBIENT_MAP] = aiTextureType_AMBIENT,
};

/* An embedded picture is named "*3", or by the path that it once had. */
static ThrTextureSource import_picture(const struct aiScene *scene,
                                       const struct aiMaterial *material, enum aiTextureType type)
{
    struct aiString name = {0};
    if (type != aiTextureType_NONE)
        aiGetMaterialString(material, AI_MATKEY_TEXTURE(type, 0), &name);
    ThrTextureSource picture = {g_strdup(name.data)};
    for (guint i = 0; name.length && i < scene->mNumTextures; i++) {
        const struct aiTexture *texture = scene->mTextures[i];
        gboolean is_meant = name.data[0] == '*'
                                ? strtoul(name.data + 1, NULL, 10) == i
                                : strcmp(thr_last_path_part(texture->mFilename.data),
                                         thr_last_path_part(name.data)) == 0;
        if (is_meant && texture->mHeight == 0) {
            picture.bytes = (char *)texture->pcData;
            picture.size = texture->mWidth;
        }
    }
    return picture;
}

static ThrUvMapping import_mapping(const struct aiMaterial *material, enum aiTextureType type)
{
    int set = 0;
    aiGetMaterialIntegerArray(material, AI_MATKEY_UVWSRC(type, 0), &set, NULL);
    struct aiUVTransform move = {.mScaling = {1, 1}};
    aiGetMaterialUVTransform(material, AI_MATKEY_UVTRANSFORM(type, 0), &move);
    /* It scales and then moves UVs whose v runs up the picture. */
    return (ThrUvMapping){MAX(set, 0),
                          {{move.mScaling.x, 0, move.mTranslation.x},
                           {0, move.mScaling.y, 1 - move.mScaling.y - move.mTranslation.y}}};
}

/* A property between 0 and 1. */
static float material_factor(const struct aiMaterial *material, const char *key, guint type,
                             guint index, float otherwise)
{
    float value;
    if (aiGetMaterialFloatArray(material, key, type, index, &value, NULL) != aiReturn_SUCCESS)
        return otherwise;
    return value >= 0 && value <= 1 ? value : otherwise;
}

static vec3s material_colour(const struct aiMaterial *material, const char *key, guint type,
                             guint index, float otherwise)
{
    struct aiColor4D colour = {otherwise, otherwise, otherwise, 1};
    aiGetMaterialColor(material, key, type, index, &colour);
    vec3s result = {{colour.r, colour.g, colour.b}};
    for (int i = 0; i < 3; i++)
        result.raw[i] = fminf(fmaxf(result.raw[i], 0), 1);
    return result;
}

/* Blender and Throng keep roughness and metalness in Phong's shininess and reflection. */
static gboolean keeps_roughness_as_shininess(const struct aiMetadata *data)
{
    for (guint i = 0; data && i < data->mNumProperties; i++) {
        if (data->mValues[i].mType == AI_AISTRING &&
            g_str_equal(data->mKeys[i].data, "SourceAsset_Generator")) {
            const char *generator = ((const struct aiString *)data->mValues[i].mData)->data;
            return strstr(generator, "Blender") || strstr(generator, "Throng");
        }
    }
    return FALSE;
}

static ThrMaterial import_material(const ThrImport *import, const struct aiMaterial *from)
{
    struct aiString name = {0};
    int two_sided = 0;
    aiGetMaterialString(from, AI_MATKEY_NAME, &name);
    aiGetMaterialIntegerArray(from, AI_MATKEY_TWOSIDED, &two_sided, NULL);
    /* Some writers give every material an opacity of 0. */
    float opacity = material_factor(from, AI_MATKEY_OPACITY, 1);
    ThrMaterial material = {
        .name = g_strdup(name.length ? name.data : "material"),
        .colour = glms_vec4(material_colour(from, AI_MATKEY_COLOR_DIFFUSE, 0.8f),
                            opacity > 0 ? opacity : 1),
        .roughness = DEFAULT_ROUGHNESS,
        .metallic = material_factor(from, AI_MATKEY_METALLIC_FACTOR, 0),
        .emissive = material_colour(from, AI_MATKEY_COLOR_EMISSIVE, 0),
        .double_sided = two_sided != 0,
    };
    if (keeps_roughness_as_shininess(import->scene->mMetaData)) {
        material.roughness = material_factor(from, AI_MATKEY_ROUGHNESS_FACTOR, material.roughness);
        material.metallic = material_factor(from, AI_MATKEY_REFLECTIVITY, 0);
    }
    return material;
}

static void swap_sources(ThrTextureSource *a, ThrTextureSource *b)
{
    ThrTextureSource kept = *a;
    *a = *b;
    *b = kept;
}

/* Returns the mapping of the first texture, which the vertices get. */
static ThrUvMapping import_slots(ThrImport *import, const struct aiMaterial *from,
                                 ThrTextureSource *slots)
{
    guint *losses = &import->parsed->losses;
    ThrUvMapping first = THR_UV_IDENTITY;
    gboolean has_first = FALSE;
    for (int slot = 0; slot < THR_SLOT_COUNT; slot++) {
        enum aiTextureType type =
            slot_types[slot][aiGetMaterialTextureCount(from, slot_types[slot][0]) == 0];
        slots[slot] = import_picture(import->scene, from, type);
        if (!*slots[slot].name)
            continue;
        *losses |= (aiGetMaterialTextureCount(from, type) > 1) << THR_LOSS_TEXTURE_LAYERS;
        ThrUvMapping mapping = import_mapping(from, type);
        if (!has_first) {
            first = mapping;
            has_first = TRUE;
        } else if (!thr_uv_mappings_agree(&first, &mapping)) {
            *slots[slot].name = '\0';
            *losses |= 1 << THR_LOSS_OTHER_UVS;
        }
    }
    if (!*slots[THR_SLOT_ROUGHNESS].name &&
        (keeps_roughness_as_shininess(import->scene->mMetaData) ||
         strcasestr(thr_last_path_part(slots[THR_SLOT_GLOSS].name), "rough")))
        swap_sources(&slots[THR_SLOT_ROUGHNESS], &slots[THR_SLOT_GLOSS]);

    for (guint loss = 0; loss < G_N_ELEMENTS(lost_types); loss++) {
        ThrTextureSource lost = import_picture(import->scene, from, lost_types[loss]);
        /* 3ds Max and OBJ have only the bump slot for a normal map. */
        if (loss == THR_LOSS_BUMP_MAP && !*slots[THR_MAP_NORMAL].name &&
            strcasestr(thr_last_path_part(lost.name), "norm"))
            swap_sources(&slots[THR_MAP_NORMAL], &lost);
        if (*lost.name && !g_str_equal(lost.name, slots[THR_MAP_COLOUR].name) &&
            !g_str_equal(lost.name, slots[THR_MAP_NORMAL].name))
            *losses |= 1 << loss;
        g_free(lost.name);
    }
    return first;
}

guint thr_import_material_index(const ThrImport *import, guint index)
{
    if (!import->source->gltf)
        return index;
    struct aiString name = {0};
    aiGetMaterialString(import->scene->mMaterials[index], AI_MATKEY_NAME, &name);
    guint fallback = import->source->gltf->materials.count;
    return g_ascii_isdigit(*name.data) ? MIN(strtoul(name.data, NULL, 10), fallback) : fallback;
}

void thr_import_materials(ThrImport *import)
{
    if (import->source->gltf) {
        import->mappings = import->source->gltf->mappings;
        return;
    }
    ThrAsset *asset = import->asset;
    asset->material_count = import->scene->mNumMaterials;
    asset->materials = g_new0(ThrMaterial, asset->material_count);
    import->mappings = g_new(ThrUvMapping, asset->material_count);
    ThrParsed *parsed = import->parsed;
    parsed->picture_count = THR_SLOT_COUNT * asset->material_count;
    parsed->pictures = g_new(ThrTextureSource, parsed->picture_count);
    for (gsize i = 0; i < asset->material_count; i++) {
        const struct aiMaterial *from = import->scene->mMaterials[i];
        asset->materials[i] = import_material(import, from);
        import->mappings[i] = import_slots(import, from, &parsed->pictures[THR_SLOT_COUNT * i]);
    }
}
