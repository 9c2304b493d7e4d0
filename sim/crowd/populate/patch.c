#include "sim/crowd/populate/patch.h"

#include "base/random.h"

static vec2s centre_of(const ThrPatchTriangle *triangle)
{
    const vec2s *points = triangle->points;
    return glms_vec2_lerp(glms_vec2_lerp(points[0], points[1], 0.5f), points[2], 1 / 3.0f);
}

static ThrPatch *new_empty(guint capacity)
{
    ThrPatch *patch = g_new0(ThrPatch, 1);
    patch->triangles.items = g_new(ThrPatchTriangle, capacity);
    return patch;
}

static void add(ThrPatch *patch, ThrPatchTriangle triangle)
{
    float twice = plane_cross(plane_offset(triangle.points[0], triangle.points[1]),
                              plane_offset(triangle.points[0], triangle.points[2]));
    if (twice <= 0 || triangle.region == NO_REGION)
        return;
    triangle.area_so_far = patch->area += twice / 2;
    patch->triangles.items[patch->triangles.count++] = triangle;
}

ThrPatch *thr_patch_new(ThrWorld *world, const ThrShape *shape, ThrFloorHint hint, float radius)
{
    g_autoptr(ThrLayeredShape) laid = thr_floor_plan_lay(thr_world_floors(world), shape, hint);
    const ThrRoadmap *roadmap = thr_world_roadmap(world, radius);
    ThrPatch *patch = new_empty(0);
    for (guint layer = 0; layer < laid->count; layer++) {
        if (!laid->layers[layer])
            continue;
        g_autoptr(ThrShape) room =
            thr_shape_intersect(laid->layers[layer], thr_world_standing_room(world, radius, layer));
        g_autoptr(GArray) points = thr_shape_triangles(room);
        patch->triangles.items = g_renew(ThrPatchTriangle, patch->triangles.items,
                                         patch->triangles.count + points->len / 3);
        for (guint i = 0; i < points->len; i += 3) {
            ThrPatchTriangle triangle = {.layer = (int)layer};
            memcpy(triangle.points, &g_array_index(points, vec2s, i), sizeof triangle.points);
            triangle.region =
                thr_roadmap_region(roadmap, (ThrLayerPoint){centre_of(&triangle), triangle.layer});
            add(patch, triangle);
        }
    }
    return patch;
}

void thr_patch_free(ThrPatch *patch)
{
    if (!patch)
        return;
    g_free(patch->triangles.items);
    g_free(patch);
}

ThrPatch *thr_patch_filter(const ThrPatch *patch, ThrRegionFilter keep, gpointer data)
{
    ThrPatch *part = new_empty(patch->triangles.count);
    for (guint i = 0; i < patch->triangles.count; i++) {
        const ThrPatchTriangle *triangle = &patch->triangles.items[i];
        if (keep(triangle->region, (ThrLayerPoint){centre_of(triangle), triangle->layer}, data))
            add(part, *triangle);
    }
    return part;
}

/* Halves its longest side, again and again. */
static void divide(ThrPatchTriangle triangle, double area, double max_area, GArray *pieces)
{
    if (area <= max_area) {
        g_array_append_val(pieces, triangle);
        return;
    }
    int side = 0;
    for (int i = 1; i < 3; i++) {
        if (plane_distance(triangle.points[i], triangle.points[(i + 1) % 3]) >
            plane_distance(triangle.points[side], triangle.points[(side + 1) % 3]))
            side = i;
    }
    vec2s middle = glms_vec2_lerp(triangle.points[side], triangle.points[(side + 1) % 3], 0.5f);
    for (int half = 0; half < 2; half++) {
        ThrPatchTriangle piece = triangle;
        piece.points[(side + half) % 3] = middle;
        divide(piece, area / 2, max_area, pieces);
    }
}

ThrPatch *thr_patch_divide(const ThrPatch *patch, double max_area)
{
    g_autoptr(GArray) pieces = g_array_new(FALSE, FALSE, sizeof(ThrPatchTriangle));
    for (guint i = 0; i < patch->triangles.count; i++) {
        const ThrPatchTriangle *triangle = &patch->triangles.items[i];
        divide(*triangle, triangle->area_so_far - (i > 0 ? triangle[-1].area_so_far : 0), max_area,
               pieces);
    }
    ThrPatch *divided = new_empty(pieces->len);
    for (guint i = 0; i < pieces->len; i++)
        add(divided, g_array_index(pieces, ThrPatchTriangle, i));
    return divided;
}

guint thr_patch_choose(const ThrPatch *patch, guint32 key)
{
    double area = patch->area * thr_random_unit(key);
    guint low = 0;
    for (guint count = patch->triangles.count; count > 1; count -= count / 2)
        low += patch->triangles.items[low + count / 2 - 1].area_so_far <= area ? count / 2 : 0;
    return low;
}

ThrLayerPoint thr_patch_draw(const ThrPatch *patch, guint32 key)
{
    const ThrPatchTriangle *triangle = &patch->triangles.items[thr_patch_choose(patch, key)];
    const vec2s *points = triangle->points;
    float a = thr_random_unit(thr_hash(key, 1));
    float b = thr_random_unit(thr_hash(key, 2));
    gboolean folded = a + b > 1;
    vec2s offset = glms_vec2_scale(plane_offset(points[0], points[1]), folded ? 1 - a : a);
    offset = plane_mul_add(offset, plane_offset(points[0], points[2]), folded ? 1 - b : b);
    return (ThrLayerPoint){glms_vec2_add(points[0], offset), triangle->layer};
}

vec2s thr_patch_centre(const ThrPatch *patch)
{
    vec2s centre = VEC2(0, 0);
    double before = 0;
    for (guint i = 0; i < patch->triangles.count; i++) {
        const ThrPatchTriangle *triangle = &patch->triangles.items[i];
        centre = glms_vec2_lerp(centre, centre_of(triangle), 1 - before / triangle->area_so_far);
        before = triangle->area_so_far;
    }
    return centre;
}

gboolean thr_patch_triangle_holds(const ThrPatchTriangle *triangle, vec2s point)
{
    for (int i = 0; i < 3; i++) {
        if (plane_cross(plane_offset(point, triangle->points[i]),
                        plane_offset(point, triangle->points[(i + 1) % 3])) < 0)
            return FALSE;
    }
    return TRUE;
}

gboolean thr_patch_holds(const ThrPatch *patch, ThrLayerPoint point)
{
    for (guint i = 0; i < patch->triangles.count; i++) {
        if (patch->triangles.items[i].layer == point.layer &&
            thr_patch_triangle_holds(&patch->triangles.items[i], point.at))
            return TRUE;
    }
    return FALSE;
}

static gboolean is_region(int region, G_GNUC_UNUSED ThrLayerPoint point, gpointer wanted)
{
    return region == *(const int *)wanted;
}

ThrPatch *thr_patch_largest_part(const ThrPatch *patch)
{
    g_autoptr(GArray) areas = g_array_new(FALSE, TRUE, sizeof(double));
    int largest = 0;
    for (guint i = 0; i < patch->triangles.count; i++) {
        const ThrPatchTriangle *triangle = &patch->triangles.items[i];
        g_array_set_size(areas, MAX(areas->len, (guint)triangle->region + 1));
        double *area = &g_array_index(areas, double, triangle->region);
        *area += triangle->area_so_far - (i > 0 ? triangle[-1].area_so_far : 0);
        largest = *area > g_array_index(areas, double, largest) ? triangle->region : largest;
    }
    return thr_patch_filter(patch, is_region, &largest);
}
