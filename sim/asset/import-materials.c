#include "sim/asset/import.h"

#include <assimp/material.h>
#include <string.h>

/* glTF names an embedded picture "*3"; FBX names it by the path that it once had. */
static ThrTextureSource import_picture(const struct aiScene *scene,
                                       const struct aiMaterial *material, enum aiTextureType type)
{
    struct aiString name = {0};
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

/* A property between 0 and 1. */
static float material_factor(const struct aiMaterial *material, const char *key, guint type,
                             guint index, float otherwise)
{
    float value;
    if (aiGetMaterialFloatArray(material, key, type, index, &value, NULL) != aiReturn_SUCCESS)
        return otherwise;
    return value >= 0 && value <= 1 ? value : otherwise;
}

static ThrMaterial import_material(const ThrImport *import, const struct aiMaterial *from,
                                   ThrTextureSource pictures[2])
{
    struct aiString name = {0}, alpha_mode = {0};
    struct aiColor4D colour = {0.8f, 0.8f, 0.8f, 1};
    int two_sided = 0;
    aiGetMaterialString(from, AI_MATKEY_NAME, &name);
    aiGetMaterialString(from, "$mat.gltf.alphaMode", 0, 0, &alpha_mode);
    aiGetMaterialColor(from, AI_MATKEY_COLOR_DIFFUSE, &colour);
    aiGetMaterialIntegerArray(from, AI_MATKEY_TWOSIDED, &two_sided, NULL);
    ThrMaterial material = {
        .name = g_strdup(name.length ? name.data : "material"),
        .colour = {{colour.r, colour.g, colour.b, 1}},
        .roughness = 0.8f,
        .double_sided = two_sided != 0,
    };
    pictures[0] = import_picture(import->scene, from, aiTextureType_DIFFUSE);
    if (!*pictures[0].name)
        pictures[0] = import_picture(import->scene, from, aiTextureType_BASE_COLOR);
    pictures[1] = import_picture(import->scene, from, aiTextureType_NORMALS);
    for (int i = 0; i < 3; i++)
        material.colour.raw[i] = fminf(fmaxf(material.colour.raw[i], 0), 1);
    if (!import->is_gltf) {
        /* In FBX a texture stands in for the colour, which is then often left grey or black. */
        if (*pictures[0].name)
            material.colour = glms_vec4_one();
        material.cut_out = aiGetMaterialTextureCount(from, aiTextureType_OPACITY) > 0;
        return material;
    }
    material.cut_out = alpha_mode.length && strcmp(alpha_mode.data, "OPAQUE") != 0;
    /* With a map, which is not carried over, the factors are mostly 1 and would make a metal. */
    if (aiGetMaterialTextureCount(from, aiTextureType_UNKNOWN) == 0) {
        material.roughness = material_factor(from, AI_MATKEY_ROUGHNESS_FACTOR, material.roughness);
        material.metallic = material_factor(from, AI_MATKEY_METALLIC_FACTOR, 0);
    }
    return material;
}

void thr_import_materials(ThrImport *import)
{
    ThrAsset *asset = import->asset;
    asset->material_count = asset->mesh_count ? import->scene->mNumMaterials : 0;
    asset->materials = g_new0(ThrMaterial, asset->material_count);
    ThrParsed *parsed = import->parsed;
    parsed->picture_count = 2 * asset->material_count;
    parsed->pictures = g_new(ThrTextureSource, parsed->picture_count);
    for (gsize i = 0; i < asset->material_count; i++)
        asset->materials[i] =
            import_material(import, import->scene->mMaterials[i], &parsed->pictures[2 * i]);
}
