#include "motion/rig/import.h"

#include "base/error.h"
#include "base/text.h"

#include <assimp/material.h>
#include <string.h>

#define MOST_TEXTURE_BYTES (256 << 20)

static const char *last_part(const char *path)
{
    const char *part = path + strlen(path);
    while (part > path && part[-1] != '/' && part[-1] != '\\')
        part--;
    return part;
}

/* glTF names an embedded picture "*3"; FBX names it by the path that it once had. */
static GBytes *embedded_texture(const struct aiScene *scene, const char *name)
{
    for (guint i = 0; i < scene->mNumTextures; i++) {
        const struct aiTexture *texture = scene->mTextures[i];
        gboolean is_meant = name[0] == '*'
                                ? g_ascii_strtoull(name + 1, NULL, 10) == i
                                : g_str_equal(last_part(texture->mFilename.data), last_part(name));
        if (is_meant && texture->mHeight == 0)
            return g_bytes_new(texture->pcData, texture->mWidth);
    }
    return NULL;
}

/* The path in a file is often that of its author's machine, so look in the usual places too. */
static GBytes *external_texture(const char *model, const char *name)
{
    g_autofree char *folder = g_path_get_dirname(model);
    g_autofree char *unescaped = g_uri_unescape_string(name, NULL);
    g_autofree char *below = g_build_filename("textures", last_part(name), NULL);
    g_autofree char *beside = g_build_filename("..", below, NULL);
    const char *names[] = {name, unescaped ? unescaped : name, last_part(name), below, beside};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = thr_path_resolve(folder, names[i]);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return thr_file_read(path, MOST_TEXTURE_BYTES, NULL);
    }
    return NULL;
}

static gboolean is_png_or_jpeg(GBytes *picture)
{
    gsize size;
    const char *bytes = g_bytes_get_data(picture, &size);
    return size > 8 && (memcmp(bytes, "\x89PNG", 4) == 0 || memcmp(bytes, "\xff\xd8\xff", 3) == 0);
}

static GBytes *import_texture(const ThrImport *import, const struct aiMaterial *material,
                              enum aiTextureType type)
{
    struct aiString name;
    if (aiGetMaterialString(material, AI_MATKEY_TEXTURE(type, 0), &name) != aiReturn_SUCCESS)
        return NULL;
    const char *model = import->asset->path;
    g_autoptr(GBytes) picture = embedded_texture(import->scene, name.data);
    if (!picture)
        picture = external_texture(model, name.data);
    if (picture && is_png_or_jpeg(picture))
        return g_steal_pointer(&picture);
    g_autofree char *shown = thr_import_name(&name);
    thr_report_add(import->report, THR_WARNING, import->place,
                   picture ? _("%s: the texture %s is left out; save it as PNG or JPEG")
                           : _("%s: the texture %s is missing; put it beside the model"),
                   model, last_part(shown));
    return NULL;
}

/* A property between 0 and 1. */
static float material_share(const struct aiMaterial *material, const char *key, guint type,
                            guint index, float otherwise)
{
    float value;
    if (aiGetMaterialFloatArray(material, key, type, index, &value, NULL) != aiReturn_SUCCESS)
        return otherwise;
    return value >= 0 && value <= 1 ? value : otherwise;
}

static ThrMaterial import_material(const ThrImport *import, const struct aiMaterial *from)
{
    struct aiString name = {0}, alpha_mode = {0};
    struct aiColor4D colour = {0.8f, 0.8f, 0.8f, 1};
    int two_sided = 0;
    aiGetMaterialString(from, AI_MATKEY_NAME, &name);
    aiGetMaterialString(from, "$mat.gltf.alphaMode", 0, 0, &alpha_mode);
    aiGetMaterialColor(from, AI_MATKEY_COLOR_DIFFUSE, &colour);
    aiGetMaterialIntegerArray(from, AI_MATKEY_TWOSIDED, &two_sided, NULL);
    ThrMaterial material = {
        .name = name.length ? thr_import_name(&name) : g_strdup("material"),
        .colour = {{colour.r, colour.g, colour.b, 1}},
        .roughness = 0.8f,
        .double_sided = two_sided != 0,
        .texture = import_texture(import, from, aiTextureType_DIFFUSE),
        .normal_texture = import_texture(import, from, aiTextureType_NORMALS),
    };
    if (!material.texture)
        material.texture = import_texture(import, from, aiTextureType_BASE_COLOR);
    for (int i = 0; i < 3; i++)
        material.colour.raw[i] = fminf(fmaxf(material.colour.raw[i], 0), 1);
    if (!import->is_gltf) {
        /* In FBX a texture stands in for the colour, which is then often left grey or black. */
        if (material.texture)
            material.colour = glms_vec4_one();
        material.cut_out =
            material.texture && aiGetMaterialTextureCount(from, aiTextureType_OPACITY);
        return material;
    }
    material.cut_out =
        material.texture && alpha_mode.length && strcmp(alpha_mode.data, "OPAQUE") != 0;
    /* With a map, which is not carried over, the factors are mostly 1 and would make a metal. */
    if (aiGetMaterialTextureCount(from, aiTextureType_UNKNOWN) == 0) {
        material.roughness = material_share(from, AI_MATKEY_ROUGHNESS_FACTOR, material.roughness);
        material.metallic = material_share(from, AI_MATKEY_METALLIC_FACTOR, 0);
    }
    return material;
}

void thr_import_materials(ThrImport *import)
{
    ThrAsset *asset = import->asset;
    asset->material_count = asset->mesh_count ? import->scene->mNumMaterials : 0;
    asset->materials = g_new0(ThrMaterial, asset->material_count);
    for (guint i = 0; i < asset->material_count; i++)
        asset->materials[i] = import_material(import, import->scene->mMaterials[i]);
}
