#include "motion/cast/swatches.h"

struct ThrSwatches {
    GHashTable *pictures; /* by file; NULL for one that cannot be decoded */
};

static void free_picture(gpointer picture)
{
    if (picture)
        g_object_unref(picture);
}

ThrSwatches *thr_swatches_new(void)
{
    ThrSwatches *swatches = g_new(ThrSwatches, 1);
    swatches->pictures = g_hash_table_new_full(NULL, NULL, NULL, free_picture);
    return swatches;
}

void thr_swatches_free(ThrSwatches *swatches)
{
    g_hash_table_unref(swatches->pictures);
    g_free(swatches);
}

static int texel_index(float coordinate, int size)
{
    return (int)glm_clamp((coordinate - floorf(coordinate)) * (float)size, 0, (float)size - 1);
}

ThrSwatch thr_swatch(ThrSwatches *swatches, const ThrMaterial *material, const ThrMesh *mesh,
                     guint index)
{
    const ThrVertex *a = &mesh->vertices[mesh->indices[index]];
    const ThrVertex *b = &mesh->vertices[mesh->indices[index + 1]];
    const ThrVertex *c = &mesh->vertices[mesh->indices[index + 2]];
    vec3s normal = glms_vec3_cross(glms_vec3_sub(b->position, a->position),
                                   glms_vec3_sub(c->position, a->position));
    ThrSwatch swatch = {GLMS_VEC3_ONE, glms_vec3_norm(normal) / 2};
    gpointer picture = NULL;
    if (material->texture &&
        !g_hash_table_lookup_extended(swatches->pictures, material->texture, NULL, &picture)) {
        picture = thr_image_decode(material->texture);
        g_hash_table_insert(swatches->pictures, material->texture, picture);
    }
    if (!picture)
        return swatch;
    vec2s uv = glms_vec2_divs(glms_vec2_add(glms_vec2_add(a->uv, b->uv), c->uv), 3);
    const guint8 *texel = gdk_pixbuf_read_pixels(picture) +
                          (gsize)texel_index(uv.y, gdk_pixbuf_get_height(picture)) *
                              gdk_pixbuf_get_rowstride(picture) +
                          (gsize)texel_index(uv.x, gdk_pixbuf_get_width(picture)) * 4;
    for (int i = 0; i < 3; i++)
        swatch.colour.raw[i] = thr_srgb_to_linear((float)texel[i] / 255);
    if ((material->cut_out || material->blended) && texel[3] < 128)
        swatch.area = 0;
    return swatch;
}
