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

static gint64 put_texture(ThrFbxMaterials *materials, ThrFbxBuffer *out, GBytes *picture)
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
    thr_fbx_end(out);
    thr_fbx_leaf(out, "Media", "N", name, "Video");
    thr_fbx_leaf(out, "FileName", "S", name);
    thr_fbx_leaf(out, "RelativeFilename", "S", name);
    thr_fbx_end(out);
    thr_fbx_link(out, video, texture, NULL);
    return texture;
}

static void link_texture(ThrFbxMaterials *materials, ThrFbxBuffer *out, GBytes *picture,
                         gint64 material, const char *property)
{
    if (!picture)
        return;
    gint64 *texture = thr_id_cache_slot(materials->cache, TEXTURE, picture, 0);
    if (*texture < 0)
        *texture = put_texture(materials, out, picture);
    thr_fbx_link(out, *texture, material, property);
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
    link_texture(materials, out, material->texture, *id, "DiffuseColor");
    if (material->cut_out)
        link_texture(materials, out, material->texture, *id, "TransparentColor");
    link_texture(materials, out, material->normal_texture, *id, "NormalMap");
    materials->bytes += out->bytes->len - before;
    return *id;
}
