#include "motion/export/usd/materials.h"

typedef struct {
    ThrUsdLayer *layer;
    ThrUsdBranch *branch;
    const ThrMaterial *material;
    char *path;
} Network;

static const char *const texture_names[THR_MAP_COUNT] = {
    [THR_MAP_COLOUR] = "Colour",
    [THR_MAP_NORMAL] = "Normal",
    [THR_MAP_METAL_ROUGHNESS] = "MetalRoughness",
    [THR_MAP_OCCLUSION] = "Occlusion",
    [THR_MAP_EMISSIVE] = "Emission",
};

static void begin_shader(const Network *network, const char *name, const char *id)
{
    thr_usd_begin(network->branch, (ThrUsdPrim){.name = name, .type = "Shader"});
    thr_usd_uniform_token(network->branch, "info:id", id);
}

static void add_token(const Network *network, const char *name, const char *token)
{
    thr_usd_value(network->branch, name, THR_USD_TOKEN, &token);
}

static void add_connection(const Network *network, const char *name, ThrUsdType type,
                           const char *shader, const char *output)
{
    g_autofree char *source = g_strdup_printf("%s/%s.outputs:%s", network->path, shader, output);
    thr_usd_attribute(network->branch,
                      (ThrUsdAttribute){.name = name, .type = type, .connection = source});
}

static void add_reader(const Network *network, const char *name, const char *primvar,
                       ThrUsdType type)
{
    begin_shader(network, name,
                 type == THR_USD_FLOAT2 ? "UsdPrimvarReader_float2" : "UsdPrimvarReader_float3");
    thr_usd_value(network->branch, "inputs:varname", THR_USD_STRING, &primvar);
    thr_usd_value(network->branch, "outputs:result", type, NULL);
    thr_usd_end(network->branch);
}

/* Its outputs are the texels times `scale`, plus `bias`. */
static void add_texture(const Network *network, ThrMap map, vec4s scale, vec4s bias)
{
    static const char *const wraps[] = {
        [THR_WRAP_REPEAT] = "repeat", [THR_WRAP_CLAMP] = "clamp", [THR_WRAP_MIRROR] = "mirror"};
    const ThrMaterial *material = network->material;
    if (!material->maps[map])
        return;
    const char *file = thr_usd_layer_add_picture(network->layer, material->maps[map]);
    begin_shader(network, texture_names[map], "UsdUVTexture");
    thr_usd_value(network->branch, "inputs:file", THR_USD_ASSET, &file);
    add_connection(network, "inputs:st", THR_USD_FLOAT2, "UVs", "result");
    add_token(network, "inputs:sourceColorSpace",
              map == THR_MAP_COLOUR || map == THR_MAP_EMISSIVE ? "sRGB" : "raw");
    add_token(network, "inputs:wrapS", wraps[material->wrap[0]]);
    add_token(network, "inputs:wrapT", wraps[material->wrap[1]]);
    if (!glms_vec4_eq(scale, 1))
        thr_usd_value(network->branch, "inputs:scale", THR_USD_FLOAT4, &scale);
    if (!glms_vec4_eq(bias, 0))
        thr_usd_value(network->branch, "inputs:bias", THR_USD_FLOAT4, &bias);
    thr_usd_value(network->branch, "outputs:rgb", THR_USD_FLOAT3, NULL);
    static const char *const channels[] = {"outputs:r", "outputs:g", "outputs:b", "outputs:a"};
    for (guint i = 0; i < G_N_ELEMENTS(channels); i++)
        thr_usd_value(network->branch, channels[i], THR_USD_FLOAT, NULL);
    thr_usd_end(network->branch);
}

/* From that texture's output if the material has it, and else the constant, if there is one. */
static void add_input(const Network *network, const char *name, ThrUsdType type, ThrMap map,
                      const char *output, const void *constant)
{
    if (network->material->maps[map])
        add_connection(network, name, type, texture_names[map], output);
    else if (constant)
        thr_usd_value(network->branch, name, type, constant);
}

static void add_surface(const Network *network, vec4s colour, gboolean is_painted)
{
    const ThrMaterial *material = network->material;
    ThrUsdBranch *branch = network->branch;
    const char *base = material->unlit ? "inputs:emissiveColor" : "inputs:diffuseColor";
    begin_shader(network, "Surface", "UsdPreviewSurface");
    if (is_painted)
        add_connection(network, base, THR_USD_COLOUR, "Paint", "result");
    else
        add_input(network, base, THR_USD_COLOUR, THR_MAP_COLOUR, "rgb", &colour);
    if (material->unlit)
        thr_usd_value(branch, "inputs:diffuseColor", THR_USD_COLOUR, &GLMS_VEC3_ZERO);
    else if (glms_vec3_max(material->emissive) > 0)
        add_input(network, "inputs:emissiveColor", THR_USD_COLOUR, THR_MAP_EMISSIVE, "rgb",
                  &material->emissive);
    add_input(network, "inputs:roughness", THR_USD_FLOAT, THR_MAP_METAL_ROUGHNESS, "g",
              &(float){glm_clamp_zo(material->roughness)});
    add_input(network, "inputs:metallic", THR_USD_FLOAT, THR_MAP_METAL_ROUGHNESS, "b",
              &(float){glm_clamp_zo(material->metallic)});
    add_input(network, "inputs:normal", THR_USD_NORMAL, THR_MAP_NORMAL, "rgb", NULL);
    add_input(network, "inputs:occlusion", THR_USD_FLOAT, THR_MAP_OCCLUSION, "r", NULL);
    if (material->cut_out || material->blended || colour.w < 1)
        add_input(network, "inputs:opacity", THR_USD_FLOAT, THR_MAP_COLOUR, "a", &colour.w);
    if (material->cut_out)
        thr_usd_value(branch, "inputs:opacityThreshold", THR_USD_FLOAT,
                      &(float){thr_material_cutoff(material)});
    thr_usd_value(branch, "outputs:surface", THR_USD_TOKEN, NULL);
    thr_usd_end(branch);
}

void thr_usd_add_material(ThrUsdLayer *layer, ThrUsdBranch *branch, const char *name, ThrLook look,
                          gboolean is_painted)
{
    ThrMaterial recoloured = *look.material;
    recoloured.texture = thr_look_texture(thr_usd_layer_images(layer), look, GLMS_VEC4_ONE);
    const ThrMaterial *material = &recoloured;
    thr_usd_begin(branch, (ThrUsdPrim){.name = name, .type = "Material"});
    g_autofree char *path = g_strdup(thr_usd_path(branch));
    Network network = {.layer = layer, .branch = branch, .material = material, .path = path};
    add_connection(&network, "outputs:surface", THR_USD_TOKEN, "Surface", "surface");
    add_surface(&network, look.colour, is_painted);
    if (is_painted)
        add_reader(&network, "Paint", "displayColor", THR_USD_FLOAT3);
    if (thr_material_has_maps(material))
        add_reader(&network, "UVs", "st", THR_USD_FLOAT2);
    float shade = material->occlusion_strength > 0 ? material->occlusion_strength : 1;
    add_texture(&network, THR_MAP_COLOUR, look.colour, GLMS_VEC4_ZERO);
    add_texture(&network, THR_MAP_NORMAL, (vec4s){{2, 2, 2, 1}}, (vec4s){{-1, -1, -1, 0}});
    add_texture(
        &network, THR_MAP_METAL_ROUGHNESS,
        (vec4s){{1, glm_clamp_zo(material->roughness), glm_clamp_zo(material->metallic), 1}},
        GLMS_VEC4_ZERO);
    add_texture(&network, THR_MAP_OCCLUSION, (vec4s){{shade, 1, 1, 1}}, (vec4s){{1 - shade}});
    add_texture(&network, THR_MAP_EMISSIVE, glms_vec4(material->emissive, 1), GLMS_VEC4_ZERO);
    thr_usd_end(branch);
}
