#include "sim/asset/gltf.h"

#include "base/error.h"

#define SPECULAR_GLOSSINESS "KHR_materials_pbrSpecularGlossiness"
#define MAX_FACTOR 1e6f

/* glTF's numbers in a sampler. */
enum {
    NEAREST = 9728,
    CLAMP_TO_EDGE = 33071,
    MIRRORED_REPEAT = 33648,
};

static float read_number(const cJSON *number, float otherwise)
{
    double value = cJSON_GetNumberValue(number);
    return fabs(value) < MAX_FACTOR ? (float)value : otherwise;
}

static float read_factor(const cJSON *object, const char *key, float otherwise)
{
    return glm_clamp_zo(read_number(thr_gltf_get(object, key), otherwise));
}

static vec4s read_vector(const cJSON *object, const char *key, float otherwise)
{
    vec4s vector;
    for (int i = 0; i < 4; i++)
        vector.raw[i] = read_number(cJSON_GetArrayItem(thr_gltf_get(object, key), i), otherwise);
    return vector;
}

/* The material's reference to one of its textures, or NULL. */
static const cJSON *find_map(const cJSON *material, ThrMap map)
{
    const cJSON *older = thr_gltf_extension(material, SPECULAR_GLOSSINESS);
    const cJSON *surface = older ? older : thr_gltf_get(material, "pbrMetallicRoughness");
    const cJSON *maps[THR_MAP_COUNT] = {
        [THR_MAP_COLOUR] = thr_gltf_get(surface, older ? "diffuseTexture" : "baseColorTexture"),
        [THR_MAP_NORMAL] = thr_gltf_get(material, "normalTexture"),
        [THR_MAP_METAL_ROUGHNESS] = thr_gltf_get(surface, "metallicRoughnessTexture"),
        [THR_MAP_OCCLUSION] = thr_gltf_get(material, "occlusionTexture"),
        [THR_MAP_EMISSIVE] = thr_gltf_get(material, "emissiveTexture"),
    };
    return cJSON_IsObject(maps[map]) ? maps[map] : NULL;
}

static ThrUvMapping read_mapping(const cJSON *reference)
{
    const cJSON *transform = thr_gltf_extension(reference, "KHR_texture_transform");
    vec4s offset = read_vector(transform, "offset", 0);
    vec4s scale = read_vector(transform, "scale", 1);
    float angle = read_number(thr_gltf_get(transform, "rotation"), 0);
    float cosine = cosf(angle), sine = sinf(angle);
    return (ThrUvMapping){
        thr_gltf_count_of(thr_gltf_get(transform, "texCoord") ? transform : reference, "texCoord"),
        {{cosine * scale.x, sine * scale.y, offset.x},
         {-sine * scale.x, cosine * scale.y, offset.y}}};
}

/* The vertices get the UVs of the material's first texture, which sets its sampling too. */
static const cJSON *first_map(const cJSON *material)
{
    const cJSON *reference = NULL;
    for (int map = 0; !reference && map < THR_MAP_COUNT; map++)
        reference = find_map(material, map);
    return reference;
}

ThrUvMapping thr_gltf_material_mapping(const cJSON *material)
{
    return read_mapping(first_map(material));
}

static const cJSON *find_texture(const ThrGltfFile *file, const cJSON *reference)
{
    return thr_gltf_item(&file->textures, thr_gltf_get(reference, "index"));
}

static GBytes *load_texture(ThrGltfFile *file, const cJSON *texture, const char *material,
                            ThrTextures *textures)
{
    /* A plain source needs no converting, so it comes before a WebP of the same picture. */
    const cJSON *number = thr_gltf_get(texture, "source");
    if (!number)
        number = thr_gltf_get(thr_gltf_extension(texture, "EXT_texture_webp"), "source");
    const cJSON *image = thr_gltf_item(&file->images, number);
    const cJSON *extensions = thr_gltf_get(texture, "extensions");
    if (!number && cJSON_IsObject(extensions) && extensions->child) {
        thr_textures_warn(textures,
                          _("its textures in the glTF extension %s cannot be read, and are left "
                            "out; export them as PNG, JPEG or WebP"),
                          extensions->child->string);
        return NULL;
    }
    const char *uri = thr_gltf_text(image, "uri");
    g_autoptr(GBytes) inline_bytes = thr_gltf_embedded(uri);
    if (*uri && !inline_bytes)
        return thr_textures_load(textures, uri, NULL);
    GBytes *bytes =
        inline_bytes ? inline_bytes : thr_gltf_view(file, thr_gltf_get(image, "bufferView"), NULL);
    if (!bytes) {
        thr_textures_warn(textures,
                          _("a texture of the material \"%s\" has no image; export it again"),
                          material);
        return NULL;
    }
    g_autofree char *name = g_strdup_printf("images[%d]", number->valueint);
    return thr_textures_load(textures, name, bytes);
}

static void read_sampler(const ThrGltfFile *file, const cJSON *json, ThrMaterial *material)
{
    const cJSON *texture = find_texture(file, first_map(json));
    const cJSON *sampler = thr_gltf_item(&file->samplers, thr_gltf_get(texture, "sampler"));
    for (int i = 0; i < 2; i++) {
        guint64 wrap = thr_gltf_count_of(sampler, i == 0 ? "wrapS" : "wrapT");
        material->wrap[i] = wrap == CLAMP_TO_EDGE     ? THR_WRAP_CLAMP
                            : wrap == MIRRORED_REPEAT ? THR_WRAP_MIRROR
                                                      : THR_WRAP_REPEAT;
    }
    material->pixelated = thr_gltf_count_of(sampler, "magFilter") == NEAREST;
}

static void read_maps(ThrGltfFile *file, const cJSON *json, ThrMaterial *material,
                      ThrTextures *textures)
{
    ThrUvMapping shared = thr_gltf_material_mapping(json);
    for (int map = 0; map < THR_MAP_COUNT; map++) {
        const cJSON *reference = find_map(json, map);
        if (!reference || (map == THR_MAP_NORMAL && material->normal_scale == 0) ||
            (map == THR_MAP_OCCLUSION && material->occlusion_strength == 0))
            continue;
        ThrUvMapping own = read_mapping(reference);
        if (thr_uv_mappings_agree(&own, &shared)) {
            material->maps[map] =
                load_texture(file, find_texture(file, reference), material->name, textures);
        } else {
            thr_textures_warn(textures,
                              _("the %s of the material \"%s\" is left out, as it has other UVs or "
                                "another KHR_texture_transform than the colour"),
                              reference->string, material->name);
        }
    }
    if (thr_gltf_get(thr_gltf_extension(json, SPECULAR_GLOSSINESS), "specularGlossinessTexture")) {
        thr_textures_warn(textures, _("the specular and glossiness maps of %s are left out"),
                          SPECULAR_GLOSSINESS);
    }
    /* Factors are mostly 1 beside a map. Without it they would make a metal, or a lamp. */
    if (find_map(json, THR_MAP_METAL_ROUGHNESS) && !material->metal_roughness_texture)
        material->metallic = 0;
    if (find_map(json, THR_MAP_EMISSIVE) && !material->emissive_texture)
        material->emissive = GLMS_VEC3_ZERO;
    read_sampler(file, json, material);
}

static void read_surface(const cJSON *json, ThrMaterial *material)
{
    const cJSON *older = thr_gltf_extension(json, SPECULAR_GLOSSINESS);
    const cJSON *surface = thr_gltf_get(json, "pbrMetallicRoughness");
    if (older) {
        material->colour = read_vector(older, "diffuseFactor", 1);
        gboolean has_map = thr_gltf_get(older, "specularGlossinessTexture") != NULL;
        material->roughness = 1 - read_factor(older, "glossinessFactor", 1) / (has_map ? 2 : 1);
    } else {
        material->colour = read_vector(surface, "baseColorFactor", 1);
        material->roughness = read_factor(surface, "roughnessFactor", 1);
        material->metallic = read_factor(surface, "metallicFactor", 1);
    }
    material->colour = glms_vec4_clamp(material->colour, 0, 1);
}

/* `json` is NULL for the default material. */
static ThrMaterial read_material(const cJSON *json)
{
    const char *name = thr_gltf_text(json, "name");
    const char *mode = thr_gltf_text(json, "alphaMode");
    const cJSON *glow = thr_gltf_extension(json, "KHR_materials_emissive_strength");
    float strength = fmaxf(read_number(thr_gltf_get(glow, "emissiveStrength"), 1), 0);
    vec4s emissive = glms_vec4_clamp(read_vector(json, "emissiveFactor", 0), 0, 1);
    float cutoff = read_factor(json, "alphaCutoff", 0.5f);
    ThrMaterial material = {
        .name = g_strdup(*name ? name : "material"),
        .emissive = glms_vec3_scale(glms_vec3(emissive), strength),
        .double_sided = cJSON_IsTrue(thr_gltf_get(json, "doubleSided")),
        .unlit = thr_gltf_extension(json, "KHR_materials_unlit") != NULL,
        .cut_out = g_str_equal(mode, "MASK") && cutoff > 0,
        .alpha_cutoff = cutoff,
        .blended = g_str_equal(mode, "BLEND"),
        .normal_scale = read_number(thr_gltf_get(find_map(json, THR_MAP_NORMAL), "scale"), 1),
        .occlusion_strength = read_factor(find_map(json, THR_MAP_OCCLUSION), "strength", 1),
    };
    read_surface(json, &material);
    if (!material.cut_out && !material.blended)
        material.colour.w = 1;
    return material;
}

void thr_gltf_read_materials(const ThrGltfFile *file, ThrAsset *asset)
{
    asset->material_count = asset->mesh_count ? file->materials.count + 1 : 0;
    asset->materials = g_renew(ThrMaterial, asset->materials, asset->material_count);
    for (guint i = 0; i < asset->material_count; i++)
        asset->materials[i] =
            read_material(i < file->materials.count ? file->materials.items[i] : NULL);
}

void thr_gltf_read_maps(ThrGltfFile *file, ThrAsset *asset, ThrTextures *textures)
{
    g_autofree gboolean *done = g_new0(gboolean, asset->material_count);
    for (guint i = 0; i < asset->mesh_count; i++) {
        guint index = asset->meshes[i].material;
        if (!done[index] && index < file->materials.count)
            read_maps(file, file->materials.items[index], &asset->materials[index], textures);
        done[index] = TRUE;
    }
}
