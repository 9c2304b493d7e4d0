#include "motion/export/exposure.h"

#define VIEW_SIZE 384 /* pixels along a side */

/* What a pixel shows from both ends of an axis. */
typedef struct {
    float depth[2];
    guint triangle[2]; /* plus 1, or 0 for none */
} Pixel;

/* Corners are in pixels, with the depth in z. */
static void draw_triangle(Pixel *pixels, const vec3s corners[3], guint triangle)
{
    vec3s low = glms_vec3_minv(corners[0], glms_vec3_minv(corners[1], corners[2]));
    vec3s high = glms_vec3_maxv(corners[0], glms_vec3_maxv(corners[1], corners[2]));
    vec3s a = glms_vec3_sub(corners[1], corners[0]), b = glms_vec3_sub(corners[2], corners[0]);
    float area = a.x * b.y - a.y * b.x;
    if (!isnormal(area))
        return;
    for (int y = MAX((int)ceilf(low.y), 0); y <= MIN((int)high.y, VIEW_SIZE - 1); y++) {
        for (int x = MAX((int)ceilf(low.x), 0); x <= MIN((int)high.x, VIEW_SIZE - 1); x++) {
            float dx = (float)x - corners[0].x, dy = (float)y - corners[0].y;
            float u = (dx * b.y - dy * b.x) / area, v = (a.x * dy - a.y * dx) / area;
            Pixel *pixel = &pixels[y * VIEW_SIZE + x];
            for (int end = 0; end < 2 && u >= 0 && v >= 0 && u + v <= 1; end++) {
                float depth = (corners[0].z + u * a.z + v * b.z) * (end ? -1.0f : 1.0f);
                if (!pixel->triangle[end] || depth < pixel->depth[end]) {
                    pixel->depth[end] = depth;
                    pixel->triangle[end] = triangle + 1;
                }
            }
        }
    }
}

/* The vertices as seen along an axis, stretched to fill the view. */
static vec3s *project(const ThrMesh *mesh, vec3s axis)
{
    vec3s right = glms_vec3_ortho(axis), up = glms_vec3_cross(axis, right);
    vec3s low = glms_vec3_broadcast(INFINITY), high = glms_vec3_broadcast(-INFINITY);
    vec3s *points = g_new(vec3s, mesh->vertex_count);
    for (guint i = 0; i < mesh->vertex_count; i++) {
        vec3s at = mesh->vertices[i].position;
        points[i] =
            (vec3s){{glms_vec3_dot(at, right), glms_vec3_dot(at, up), glms_vec3_dot(at, axis)}};
        low = glms_vec3_minv(low, points[i]);
        high = glms_vec3_maxv(high, points[i]);
    }
    vec3s pixel = glms_vec3_divs(glms_vec3_adds(glms_vec3_sub(high, low), FLT_EPSILON), VIEW_SIZE);
    for (guint i = 0; i < mesh->vertex_count; i++)
        points[i] = glms_vec3_div(glms_vec3_sub(points[i], low), pixel);
    return points;
}

gboolean *thr_mesh_exposed_triangles(const ThrModel *model, const ThrMesh *mesh)
{
    static const vec3s axes[] = {{{1, 0, 0}},  {{0, 1, 0}},  {{0, 0, 1}},  {{1, 1, 1}},
                                 {{-1, 1, 1}}, {{1, -1, 1}}, {{-1, -1, 1}}};
    gboolean *exposed = g_new0(gboolean, mesh->index_count / 3);
    for (guint view = 0; view < G_N_ELEMENTS(axes); view++) {
        g_autofree vec3s *points = project(mesh, axes[view]);
        g_autofree Pixel *pixels = g_new0(Pixel, (gsize)VIEW_SIZE * VIEW_SIZE);
        for (const ThrMeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
            const ThrMaterial *material = &model->materials[part->material];
            gboolean hides = !material->cut_out && !material->blended &&
                             thr_model_colour(model, 0, part->material).w >= 1;
            for (guint i = part->first_index; i < part->first_index + part->index_count; i += 3) {
                const guint32 *at = mesh->indices + i;
                if (hides)
                    draw_triangle(pixels, (vec3s[]){points[at[0]], points[at[1]], points[at[2]]},
                                  i / 3);
                else
                    exposed[i / 3] = TRUE;
            }
        }
        for (guint i = 0; i < 2 * VIEW_SIZE * VIEW_SIZE; i++) {
            if (pixels[i / 2].triangle[i % 2])
                exposed[pixels[i / 2].triangle[i % 2] - 1] = TRUE;
        }
    }
    return exposed;
}
