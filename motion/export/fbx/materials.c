#include "motion/export/fbx/materials.h"

/* What the cache holds. */
enum {
    MATERIAL,
    TEXTURE,
};

/* Readers unpack embedded pictures by name and reuse what they find, so the name follows from the
 * bytes: two crowds in one project never get each other's pictures. */
static char *picture_name(GBytes *picture)
{
    g_autofree char *digest = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, picture);
    return g_strdup_printf("texture_%.12s%s", digest, thr_image_extension(picture));
}

static gint64 put_texture(ThrFbxMaterials *materials, ThrFbxBuffer *out, GBytes *picture,
                          const ThrWrap wrap[2])
{
    g_autofree char *name = picture_name(picture);
    gint64 video = materials->next_id++;
    thr_fbx_begin_object(out, THR_FBX_VIDEO, video, name, "Clip");
    thr_fbx_leaf(out, "Type", "S", "Clip");
    thr_fbx_begin(out, "Properties70", "");
    thr_fbx_property(out, "Path", THR_FBX_PATH, name);
    thr_fbx_property(out, "RelPath", THR_FBX_PATH, name);
    thr_fbx_end(out);
    thr_fbx_leaf(out, "UseMipMap", "I", 0);
    thr_fbx_leaf(out, "Filename", "S", name);
    thr_fbx_leaf(out, "RelativeFilename", "S", name);
    thr_fbx_leaf(out, "Content", "R", g_bytes_get_data(picture, NULL), g_bytes_get_size(picture));
    thr_fbx_end(out);

    gint64 texture = materials->next_id++;
    thr_fbx_begin_object(out, THR_FBX_TEXTURE, texture, name, "");
    thr_fbx_leaf(out, "Type", "S", "TextureVideoClip");
    thr_fbx_leaf(out, "Version", "I", 202);
    thr_fbx_leaf(out, "TextureName", "N", name, "Texture");
    thr_fbx_begin(out, "Properties70", "");
    thr_fbx_property(out, "UseMaterial", THR_FBX_BOOL, 1);
    for (int i = 0; i < 2; i++) {
        if (wrap[i] == THR_WRAP_CLAMP)
            thr_fbx_property(out, i == 0 ? "WrapModeU" : "WrapModeV", THR_FBX_ENUM, 1);
    }
    thr_fbx_end(out);
    thr_fbx_leaf(out, "Media", "N", name, "Video");
    thr_fbx_leaf(out, "FileName", "S", name);
    thr_fbx_leaf(out, "RelativeFilename", "S", name);
    thr_fbx_end(out);
    thr_fbx_link(out, video, texture, NULL);
    return texture;
}

static gint64 texture_of(ThrFbxMaterials *materials, ThrFbxBuffer *out, GBytes *file,
                         const ThrWrap wrap[2])
{
    GBytes *picture = thr_id_cache_intern(materials->cache, file);
    guint clamps = 2 * (wrap[0] == THR_WRAP_CLAMP) + (wrap[1] == THR_WRAP_CLAMP);
    gint64 *texture = thr_id_cache_slot(materials->cache, TEXTURE, picture, clamps);
    if (*texture < 0)
        *texture = put_texture(materials, out, picture, wrap);
    return *texture;
}

/* In FBX a texture replaces its factor, so the factor is multiplied into it. Readers take any alpha
 * of a colour texture for opacity, so it is removed unless `keeps_alpha`. */
static GBytes *tinted(ThrImageCache *images, GBytes *file, vec4s factor, gboolean keeps_alpha)
{
    if (!file ||
        (glms_vec4_eqv(factor, GLMS_VEC4_ONE) && (keeps_alpha || !thr_image_has_alpha(file))))
        return file;
    ThrImageChannel channels[4];
    for (int i = 0; i < 4; i++) {
        channels[i] = (ThrImageChannel){.file = i < 3 || keeps_alpha ? file : NULL,
                                        .channel = i,
                                        .factor = factor.raw[i],
                                        .is_srgb = i < 3};
    }
    GBytes *made = thr_image_cache_compose(images, channels);
    return made ? made : file;
}

/* One channel of a packed texture, as grey. */
static GBytes *unpacked(ThrImageCache *images, GBytes *file, int channel, float factor)
{
    if (!file || factor == 0)
        return NULL;
    ThrImageChannel grey = {.file = file, .channel = channel, .factor = factor};
    return thr_image_cache_compose(images, (ThrImageChannel[]){grey, grey, grey, {.factor = 1}});
}

/* The colour of a material's emission, which its strength multiplies. */
static vec4s emissive_colour(const ThrMaterial *material, double *strength)
{
    float most = fmaxf(glms_vec3_max(material->emissive), 1);
    if (strength)
        *strength = most;
    return glms_vec4(glms_vec3_divs(material->emissive, most), 1);
}

/* Roughness and metalness go where Blender has them. */
static void link_textures(ThrFbxMaterials *materials, ThrFbxBuffer *out, ThrLook look, gint64 id)
{
    const ThrMaterial *material = look.material;
    ThrImageCache *images = materials->images;
    gboolean has_alpha = material->cut_out || material->blended;
    GBytes *colour = thr_recolour_is_none(look.recolour)
                         ? tinted(images, material->texture, look.colour, has_alpha)
                         : thr_look_texture(images, look, look.colour);
    GBytes *packed = material->metal_roughness_texture;
    GBytes *emission = glms_vec3_max(material->emissive) > 0 ? material->emissive_texture : NULL;
    const struct {
        const char *property;
        GBytes *picture;
    } links[] = {
        {"DiffuseColor", colour},
        {"TransparentColor", has_alpha && colour && thr_image_is_png(colour) ? colour : NULL},
        {"NormalMap", material->normal_texture},
        {"ShininessExponent", unpacked(images, packed, 1, material->roughness)},
        {"ReflectionFactor", unpacked(images, packed, 2, material->metallic)},
        {"EmissiveColor", tinted(images, emission, emissive_colour(material, NULL), TRUE)},
    };
    for (guint i = 0; i < G_N_ELEMENTS(links); i++) {
        if (links[i].picture) {
            thr_fbx_link(out, texture_of(materials, out, links[i].picture, material->wrap), id,
                         links[i].property);
        }
    }
}

/* FBX knows only Phong's model. Shininess and reflection are set so that Blender gets the same
 * roughness and metalness back. */
static void put_surface(ThrFbxBuffer *out, ThrLook look)
{
    double opacity = look.colour.w;
    double gloss = 10.0 * (1 - glm_clamp_zo(look.material->roughness));
    thr_fbx_begin(out, "Properties70", "");
    thr_fbx_property(out, "DiffuseColor", THR_FBX_COLOUR, (double)look.colour.x,
                     (double)look.colour.y, (double)look.colour.z);
    thr_fbx_property(out, "DiffuseFactor", THR_FBX_NUMBER, 1.0);
    thr_fbx_property(out, "AmbientColor", THR_FBX_COLOUR, 0.0, 0.0, 0.0);
    thr_fbx_property(out, "SpecularFactor", THR_FBX_NUMBER, 0.25);
    thr_fbx_property(out, "Shininess", THR_FBX_NUMBER, gloss * gloss);
    thr_fbx_property(out, "ShininessExponent", THR_FBX_NUMBER, gloss * gloss);
    thr_fbx_property(out, "ReflectionFactor", THR_FBX_NUMBER,
                     (double)glm_clamp_zo(look.material->metallic));
    if (glms_vec3_max(look.material->emissive) > 0) {
        double strength;
        vec4s glow = emissive_colour(look.material, &strength);
        thr_fbx_property(out, "EmissiveColor", THR_FBX_COLOUR, (double)glow.x, (double)glow.y,
                         (double)glow.z);
        thr_fbx_property(out, "EmissiveFactor", THR_FBX_NUMBER, strength);
    }
    if (look.material->normal_texture && look.material->normal_scale != 0)
        thr_fbx_property(out, "BumpFactor", THR_FBX_NUMBER, (double)look.material->normal_scale);
    if (opacity < 1) {
        thr_fbx_property(out, "TransparentColor", THR_FBX_COLOUR, 1.0, 1.0, 1.0);
        thr_fbx_property(out, "TransparencyFactor", THR_FBX_NUMBER, 1 - opacity);
    }
    thr_fbx_property(out, "Opacity", THR_FBX_NUMBER, opacity);
    thr_fbx_end(out);
}

gint64 thr_fbx_material(ThrFbxMaterials *materials, ThrFbxBuffer *out, ThrLook look)
{
    const ThrMaterial *material = look.material;
    gint64 *id = thr_id_cache_slot(materials->cache, MATERIAL, material, look.palette);
    if (*id >= 0)
        return *id;
    *id = materials->next_id++;
    gsize before = out->bytes->len;
    g_autofree char *name = thr_look_name(look);
    thr_fbx_begin_object(out, THR_FBX_MATERIAL, *id, name, "");
    thr_fbx_leaf(out, "Version", "I", 102);
    thr_fbx_leaf(out, "ShadingModel", "S", "phong");
    thr_fbx_leaf(out, "MultiLayer", "I", 0);
    put_surface(out, look);
    thr_fbx_end(out);
    link_textures(materials, out, look, *id);
    materials->bytes += out->bytes->len - before;
    return *id;
}
