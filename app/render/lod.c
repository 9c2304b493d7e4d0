#include "app/render/lod.h"

#include "motion/export/simplify.h"
#include "sim/asset/image.h"

#include <meshoptimizer.h>

/* A fraction of the body's height; above it, limbs are lost. Chosen by eye. */
#define MAX_SIMPLIFY_ERROR 0.04f

static ThrLodMesh lod_new(void)
{
    return (ThrLodMesh){g_array_new(FALSE, TRUE, sizeof(ThrDrawVertex)),
                        g_array_new(FALSE, TRUE, sizeof(guint32)),
                        g_array_new(FALSE, TRUE, sizeof(ThrBatch))};
}

void thr_lod_clear(ThrLodMesh *lod)
{
    g_clear_pointer(&lod->vertices, g_array_unref);
    g_clear_pointer(&lod->indices, g_array_unref);
    g_clear_pointer(&lod->batches, g_array_unref);
}

static ThrDrawVertex *vertices_of(const ThrLodMesh *lod)
{
    return &g_array_index(lod->vertices, ThrDrawVertex, 0);
}

static guint32 *indices_of(const ThrLodMesh *lod)
{
    return &g_array_index(lod->indices, guint32, 0);
}

/* Orders triangles and vertices for the caches, and drops the vertices that nothing uses. */
static void optimise(ThrLodMesh *lod)
{
    for (guint i = 0; i < lod->batches->len; i++) {
        const ThrBatch *batch = &g_array_index(lod->batches, ThrBatch, i);
        guint32 *indices = indices_of(lod) + batch->first_index;
        meshopt_optimizeVertexCache(indices, indices, batch->index_count, lod->vertices->len);
    }
    gsize used =
        meshopt_optimizeVertexFetch(vertices_of(lod), indices_of(lod), lod->indices->len,
                                    vertices_of(lod), lod->vertices->len, sizeof(ThrDrawVertex));
    g_array_set_size(lod->vertices, used);
}

static ThrBatch batch_for(const ThrModel *model, guint material, GdkPixbuf *const *pictures)
{
    const ThrMaterial *own = &model->materials[material];
    gboolean blended =
        !own->cut_out && (own->blended || thr_model_colour(model, 0, material).w < 1);
    return (ThrBatch){
        .texture = pictures[material] ? (int)material : -1,
        .double_sided = own->double_sided,
        .cut_out = own->cut_out || blended,
        .blended = blended,
        .top = -INFINITY,
    };
}

/* Parts get vertices of their own, as a vertex carries its material. `copies` is scratch space. */
static void add_part(ThrLodMesh *lod, const ThrModel *model, const ThrMesh *mesh,
                     const ThrMeshPart *part, ThrBatch *batch, guint32 *copies)
{
    const ThrMaterial *material = &model->materials[part->material];
    memset(copies, 0xff, mesh->vertex_count * sizeof *copies);
    for (guint i = 0; i < part->index_count; i++) {
        guint32 index = mesh->indices[part->first_index + i];
        if (copies[index] == G_MAXUINT32) {
            ThrDrawVertex vertex = {mesh->vertices[index],
                                    thr_vertex_colour(&mesh->vertices[index]), part->material};
            vertex.shade.w *= thr_model_colour(model, 0, part->material).w *
                              (material->cut_out ? 0.5f / thr_material_cutoff(material) : 1);
            copies[index] = lod->vertices->len;
            g_array_append_val(lod->vertices, vertex);
            batch->top = MAX(batch->top, vertex.base.position.y);
        }
        g_array_append_val(lod->indices, copies[index]);
    }
    batch->index_count += part->index_count;
}

ThrLodMesh thr_lod_whole(const ThrModel *model, const ThrMesh *mesh, GdkPixbuf *const *pictures)
{
    ThrLodMesh lod = lod_new();
    g_autofree guint32 *copies = g_new(guint32, mesh->vertex_count);
    g_autofree gboolean *done = g_new0(gboolean, mesh->part_count);
    for (guint first = 0; first < mesh->part_count; first++) {
        if (done[first] || mesh->parts[first].index_count == 0)
            continue;
        ThrBatch batch = batch_for(model, mesh->parts[first].material, pictures);
        batch.first_index = lod.indices->len;
        for (guint i = first; i < mesh->part_count; i++) {
            ThrBatch its = batch_for(model, mesh->parts[i].material, pictures);
            if (its.texture == batch.texture && its.double_sided == batch.double_sided &&
                its.cut_out == batch.cut_out && its.blended == batch.blended) {
                add_part(&lod, model, mesh, &mesh->parts[i], &batch, copies);
                done[i] = TRUE;
            }
        }
        g_array_append_val(lod.batches, batch);
    }
    optimise(&lod);
    return lod;
}

static vec4s picture_colour(const GdkPixbuf *picture, vec2s uv)
{
    int width = gdk_pixbuf_get_width(picture);
    int height = gdk_pixbuf_get_height(picture);
    int x = (int)fmaxf(0, fminf((uv.x - floorf(uv.x)) * width, width - 1));
    int y = (int)fmaxf(0, fminf((uv.y - floorf(uv.y)) * height, height - 1));
    const guint8 *pixel =
        gdk_pixbuf_read_pixels(picture) + (gsize)y * gdk_pixbuf_get_rowstride(picture) + x * 4;
    vec4s colour = GLMS_VEC4_ONE;
    for (int i = 0; i < 3; i++)
        colour.raw[i] = thr_srgb_to_linear(pixel[i] / 255.0f);
    return colour;
}

/* Merges vertices that share a position, and with `by_material` also a material. */
static void weld(ThrLodMesh *lod, gboolean by_material)
{
    const ThrDrawVertex *vertices = vertices_of(lod);
    const struct meshopt_Stream keys[] = {
        {&vertices->base.position, sizeof(vec3s), sizeof *vertices},
        {&vertices->material, sizeof(guint32), sizeof *vertices},
    };
    g_autofree guint32 *remap = g_new(guint32, lod->vertices->len);
    gsize count = meshopt_generateVertexRemapMulti(remap, indices_of(lod), lod->indices->len,
                                                   lod->vertices->len, keys, by_material ? 2 : 1);
    GArray *merged = g_array_new(FALSE, TRUE, sizeof *vertices);
    g_array_set_size(merged, count);
    g_autofree guint *merged_counts = g_new0(guint, count);
    for (guint i = 0; i < lod->vertices->len; i++) {
        if (remap[i] == G_MAXUINT32)
            continue;
        ThrDrawVertex *into = &g_array_index(merged, ThrDrawVertex, remap[i]);
        if (merged_counts[remap[i]] == 0)
            *into = vertices[i];
        if (into->material != vertices[i].material)
            continue;
        float share = 1.0f / (float)++merged_counts[remap[i]];
        into->shade = glms_vec4_lerp(into->shade, vertices[i].shade, share);
        /* Never quite half, so that the two sides of a sheet do not cancel. */
        into->base.normal =
            glms_vec3_lerp(into->base.normal, vertices[i].base.normal, 0.98f * share);
    }
    meshopt_remapIndexBuffer(indices_of(lod), indices_of(lod), lod->indices->len, remap);
    g_array_unref(lod->vertices);
    lod->vertices = merged;
}

static void make_one_batch(ThrLodMesh *lod, gboolean double_sided)
{
    ThrBatch batch = {.index_count = lod->indices->len,
                      .texture = -1,
                      .double_sided = double_sided,
                      .top = INFINITY};
    g_array_set_size(lod->batches, 0);
    g_array_append_val(lod->batches, batch);
}

ThrLodMesh thr_lod_welded(const ThrModel *model, const ThrMesh *mesh, GdkPixbuf *const *pictures)
{
    ThrLodMesh lod = thr_lod_whole(model, mesh, pictures);
    gboolean double_sided = FALSE;
    for (guint i = 0; i < lod.vertices->len; i++) {
        ThrDrawVertex *vertex = &vertices_of(&lod)[i];
        double_sided |= model->materials[vertex->material].double_sided;
        if (pictures[vertex->material])
            vertex->shade = glms_vec4_mul(
                vertex->shade, picture_colour(pictures[vertex->material], vertex->base.uv));
    }
    if (lod.vertices->len > 0)
        weld(&lod, TRUE);
    make_one_batch(&lod, double_sided);
    return lod;
}

/* Returns whether it came near enough to `triangles`. */
static gboolean simplify(ThrLodMesh *lod, const ThrSkeleton *skeleton, guint triangles,
                         gboolean sloppy)
{
    g_autofree vec3s *positions = thr_kinked_positions(
        &vertices_of(lod)->base, sizeof(ThrDrawVertex), lod->vertices->len, skeleton);
    guint count = lod->indices->len;
    g_autofree guint32 *kept = g_new(guint32, count);
    gsize wanted = MIN(triangles * 3, count);
    if (sloppy) {
        count = meshopt_simplifySloppy(kept, indices_of(lod), count, positions->raw,
                                       lod->vertices->len, sizeof *positions, wanted, 1, NULL);
    } else {
        count = meshopt_simplify(kept, indices_of(lod), count, positions->raw, lod->vertices->len,
                                 sizeof *positions, wanted, MAX_SIMPLIFY_ERROR, 0, NULL);
    }
    if (count > 0) {
        g_array_set_size(lod->indices, 0);
        g_array_append_vals(lod->indices, kept, count);
    }
    return count <= wanted * 3 / 2;
}

/* The edges between materials are kept while they can be, and then the mesh's own topology. */
ThrLodMesh thr_lod_reduce(const ThrLodMesh *welded, const ThrSkeleton *skeleton, guint triangles)
{
    ThrLodMesh lod = {g_array_copy(welded->vertices), g_array_copy(welded->indices),
                      g_array_copy(welded->batches)};
    if (lod.indices->len > 0 && !simplify(&lod, skeleton, triangles, FALSE)) {
        weld(&lod, FALSE);
        if (!simplify(&lod, skeleton, triangles, FALSE))
            simplify(&lod, skeleton, triangles, TRUE);
    }
    make_one_batch(&lod, g_array_index(welded->batches, ThrBatch, 0).double_sided);
    optimise(&lod);
    return lod;
}
