/* Completes the materials that came through Assimp: FBX and OBJ keep opacity, roughness and
 * metalness in textures of their own, which are packed here as glTF has them. */
#include "sim/asset/import.h"

#include "base/error.h"
#include "sim/asset/image.h"

/* An opacity map is a cut-out if under this share of what shows of it is translucent. Hair cards
 * have up to about a half, at the edges of their strands; glass and veils have nearly all. */
#define MAX_CUT_OUT_PARTIAL 0.6f

static gboolean has_transparency(GBytes *file)
{
    g_autoptr(GdkPixbuf) pixels = thr_image_decode(file);
    ThrAlphaShares alpha = pixels ? thr_image_alpha(pixels) : (ThrAlphaShares){0};
    return alpha.clear + alpha.partial > 0;
}

static void replace_map(GBytes **map, GdkPixbuf *pixels)
{
    GBytes *file = thr_image_encode(pixels);
    if (file) {
        g_bytes_unref(*map);
        *map = file;
    }
}

/* The opacity is the map's alpha if it has any, and else its grey. */
static void merge_opacity(ThrMaterial *material, GBytes *opacity)
{
    GBytes *colour = material->texture;
    gboolean is_same = colour && g_bytes_equal(colour, opacity);
    ThrImageChannel channels[4] = {{colour, 0, 1}, {colour, 1, 1}, {colour, 2, 1}, {opacity, 3, 1}};
    if (!is_same && !has_transparency(opacity))
        channels[3].channel = 1;
    g_autoptr(GdkPixbuf) pixels = thr_image_compose(channels);
    ThrAlphaShares alpha = pixels ? thr_image_alpha(pixels) : (ThrAlphaShares){0};
    if (alpha.clear + alpha.partial == 0)
        return;
    if (!is_same)
        replace_map(&material->texture, pixels);
    material->colour.w = 1;
    material->blended = alpha.partial > MAX_CUT_OUT_PARTIAL * (1 - alpha.clear);
    material->cut_out = !material->blended;
}

static void merge_metal_roughness(ThrMaterial *material, GBytes *const *slots)
{
    GBytes *roughness =
        slots[THR_SLOT_ROUGHNESS] ? slots[THR_SLOT_ROUGHNESS] : slots[THR_SLOT_GLOSS];
    GBytes *metalness = slots[THR_SLOT_METALNESS];
    g_autoptr(GdkPixbuf) pixels = thr_image_compose((ThrImageChannel[]){
        {.factor = 1},
        {.file = roughness, .channel = 1, .factor = 1, .inverted = !slots[THR_SLOT_ROUGHNESS]},
        {.file = metalness, .channel = 0, .factor = 1},
        {.factor = 1},
    });
    if (!pixels)
        return;
    replace_map(&material->metal_roughness_texture, pixels);
    material->roughness = roughness ? 1 : material->roughness;
    material->metallic = metalness ? 1 : material->metallic;
}

static GBytes *load_source(ThrTextures *textures, ThrTextureSource *source)
{
    if (!*source->name)
        return NULL;
    g_autoptr(GBytes) embedded =
        source->size ? g_bytes_new_take(g_steal_pointer(&source->bytes), source->size) : NULL;
    return thr_textures_load(textures, source->name, embedded);
}

void thr_parsed_finish_materials(ThrParsed *parsed, ThrTextures *textures)
{
    for (gsize i = 0; i < parsed->asset->material_count; i++) {
        ThrMaterial *material = &parsed->asset->materials[i];
        GBytes *slots[THR_SLOT_COUNT];
        for (int slot = 0; slot < THR_SLOT_COUNT; slot++)
            slots[slot] = load_source(textures, &parsed->pictures[i * THR_SLOT_COUNT + slot]);
        for (int map = 0; map < THR_MAP_COUNT; map++)
            material->maps[map] = slots[map];
        /* A texture stands in for its colour, which is then often left grey or black. */
        if (*parsed->pictures[i * THR_SLOT_COUNT + THR_MAP_COLOUR].name)
            material->colour = glms_vec4(GLMS_VEC3_ONE, material->colour.w);
        if (*parsed->pictures[i * THR_SLOT_COUNT + THR_MAP_EMISSIVE].name)
            material->emissive = glms_vec3_broadcast(material->emissive_texture ? 1 : 0);
        if (slots[THR_SLOT_OPACITY])
            merge_opacity(material, slots[THR_SLOT_OPACITY]);
        merge_metal_roughness(material, slots);
        for (int slot = THR_MAP_COUNT; slot < THR_SLOT_COUNT; slot++)
            g_bytes_unref(slots[slot]);
    }
}

void thr_parsed_report_losses(const ThrParsed *parsed, const char *place, ThrReport *report)
{
    static const char *const names[THR_LOSS_COUNT] = {
        [THR_LOSS_SPECULAR_MAP] = N_("specular maps"),
        [THR_LOSS_BUMP_MAP] = N_("bump maps"),
        [THR_LOSS_DISPLACEMENT_MAP] = N_("displacement maps"),
        [THR_LOSS_REFLECTION_MAP] = N_("reflection maps"),
        [THR_LOSS_AMBIENT_MAP] = N_("ambient maps"),
        [THR_LOSS_TEXTURE_LAYERS] = N_("all but the first of layered textures"),
        [THR_LOSS_OTHER_UVS] = N_("maps with other UVs than the colour's"),
        [THR_LOSS_VERTEX_COLOURS] = N_("the vertex colours of textured meshes"),
        [THR_LOSS_BLEND_SHAPE_KEYS] = N_("the animation of blend shapes"),
    };
    g_autoptr(GString) list = g_string_new(NULL);
    for (int loss = 0; loss < THR_LOSS_COUNT; loss++) {
        if (parsed->losses & 1 << loss)
            g_string_append_printf(list, "%s%s", list->len ? ", " : "", _(names[loss]));
    }
    if (list->len > 0) {
        thr_report_add(report, THR_WARNING, place, _("%s: these are left out: %s"),
                       parsed->asset->path, list->str);
    }
}
