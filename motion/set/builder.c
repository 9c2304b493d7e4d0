#include "motion/set/builder.h"

#include "sim/world/triangulation.h"

float thr_set_stand_on(ThrSetBuilder *builder, const ThrPoints *points)
{
    float lowest = INFINITY, highest = -INFINITY;
    for (guint i = 0; i < points->count; i++) {
        float height = thr_terrain_height(builder->terrain, points->items[i], NAN, NULL);
        lowest = fminf(lowest, height);
        highest = fmaxf(highest, height);
    }
    builder->floor = points->count > 0 ? lowest : 0;
    return fmaxf(highest - lowest, 0);
}

static void add_triangle(ThrSetBuilder *builder, guint surface, const vec3s corners[3],
                         const vec2s uvs[3])
{
    vec3s normal = glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                   glms_vec3_sub(corners[2], corners[0]));
    float area = glms_vec3_norm(normal);
    if (area < 1e-9f)
        return;
    if (!builder->vertices[surface])
        builder->vertices[surface] = g_array_new(FALSE, FALSE, sizeof(ThrVertex));
    for (int i = 0; i < 3; i++) {
        ThrVertex vertex = {.position = corners[i],
                            .normal = glms_vec3_divs(normal, area),
                            .uv = uvs[i],
                            .weights = {1}};
        vertex.position.y += builder->floor;
        g_array_append_val(builder->vertices[surface], vertex);
    }
}

void thr_set_quad(ThrSetBuilder *builder, guint surface, const vec3s at[4], ThrMapping map)
{
    const vec2s uvs[] = {
        {{map.from, map.foot}}, {{map.to, map.foot}}, {{map.to, map.top}}, {{map.from, map.top}}};
    add_triangle(builder, surface, at, uvs);
    add_triangle(builder, surface, (vec3s[]){at[0], at[2], at[3]},
                 (vec2s[]){uvs[0], uvs[2], uvs[3]});
}

void thr_set_side(ThrSetBuilder *builder, guint surface, ThrSegment edge, float foot, float top,
                  ThrMapping map)
{
    const vec3s corners[] = {thr_set_raised(edge.from, foot), thr_set_raised(edge.to, foot),
                             thr_set_raised(edge.to, top), thr_set_raised(edge.from, top)};
    thr_set_quad(builder, surface, corners, map);
}

void thr_set_sides(ThrSetBuilder *builder, guint surface, const ThrShape *shape, float foot,
                   float top)
{
    g_autoptr(GArray) edges = thr_shape_edges(shape);
    ThrMapping map = {.foot = -foot / THR_MASONRY_METRES, .top = -top / THR_MASONRY_METRES};
    for (guint i = 0; i < edges->len; i++) {
        ThrSegment edge = g_array_index(edges, ThrSegment, i);
        map.from = map.to - floorf(map.to);
        map.to = map.from + glms_vec2_distance(edge.from, edge.to) / THR_MASONRY_METRES;
        thr_set_side(builder, surface, edge, foot, top, map);
    }
}

void thr_set_level(ThrSetBuilder *builder, guint surface, const ThrShape *shape, float height,
                   gboolean faces_up)
{
    g_autoptr(GArray) points = thr_shape_triangles(shape);
    for (guint i = 0; i < points->len; i += 3) {
        vec3s corners[3];
        vec2s uvs[3];
        for (int k = 0; k < 3; k++) {
            vec2s point = g_array_index(points, vec2s, i + (faces_up ? k : 2 - k));
            corners[k] = thr_set_raised(point, height);
            uvs[k] = (vec2s){{point.x / THR_PAVING_METRES, -point.y / THR_PAVING_METRES}};
        }
        add_triangle(builder, surface, corners, uvs);
    }
}

void thr_set_stonework(ThrSetBuilder *builder, const ThrShape *shape, float height)
{
    thr_set_sides(builder, THR_SURFACE_MASONRY, shape, -THR_KERB_HEIGHT, height);
    thr_set_level(builder, THR_SURFACE_TRIM, shape, height, TRUE);
}

void thr_set_beam(ThrSetBuilder *builder, guint surface, ThrSegment line, float thickness,
                  float foot, float top)
{
    vec2s tangent = glms_vec2_scale_as(glms_vec2_sub(line.to, line.from), thickness / 2);
    vec2s right = {{tangent.y, -tangent.x}};
    vec2s corners[] = {glms_vec2_add(line.from, right), glms_vec2_add(line.to, right),
                       glms_vec2_sub(line.to, right), glms_vec2_sub(line.from, right)};
    vec3s lid[4], base[4];
    for (int i = 0; i < 4; i++) {
        thr_set_side(builder, surface, (ThrSegment){corners[i], corners[(i + 1) % 4]}, foot, top,
                     (ThrMapping){0});
        lid[i] = thr_set_raised(corners[i], top);
        base[3 - i] = thr_set_raised(corners[i], foot);
    }
    thr_set_quad(builder, surface, lid, (ThrMapping){0});
    thr_set_quad(builder, surface, base, (ThrMapping){0});
}

ThrModel *thr_set_finish(ThrSetBuilder *builder)
{
    static const ThrTerrain level_ground;
    const ThrTerrain *terrain = builder->terrain ? builder->terrain : &level_ground;
    ThrModel *model = g_new0(ThrModel, 1);
    model->materials = g_new(ThrMaterial, terrain->materials.count + THR_SURFACE_COUNT);
    for (guint i = 0; i < terrain->materials.count; i++)
        model->materials[model->material_count++] = thr_material_copy(&terrain->materials.items[i]);

    GArray *vertices = g_array_new(FALSE, FALSE, sizeof(ThrVertex));
    GArray *indices = g_array_new(FALSE, FALSE, sizeof(guint32));
    GArray *parts = g_array_new(FALSE, FALSE, sizeof(ThrMeshPart));
    g_array_append_vals(vertices, terrain->mesh.vertices, terrain->mesh.vertex_count);
    g_array_append_vals(indices, terrain->mesh.indices, terrain->mesh.index_count);
    g_array_append_vals(parts, terrain->mesh.parts, terrain->mesh.part_count);
    for (guint surface = 0; surface < THR_SURFACE_COUNT; surface++) {
        g_autoptr(GArray) own = g_steal_pointer(&builder->vertices[surface]);
        if (!own)
            continue;
        ThrMeshPart part = {indices->len, own->len, model->material_count};
        g_array_append_val(parts, part);
        model->materials[model->material_count++] = thr_surface_material(surface);
        for (guint32 index = vertices->len; index < vertices->len + own->len; index++)
            g_array_append_val(indices, index);
        g_array_append_vals(vertices, own->data, own->len);
    }

    ThrMesh mesh = {
        .vertex_count = vertices->len, .index_count = indices->len, .part_count = parts->len};
    mesh.vertices = (ThrVertex *)g_array_free(vertices, FALSE);
    mesh.indices = (guint32 *)g_array_free(indices, FALSE);
    mesh.parts = (ThrMeshPart *)g_array_free(parts, FALSE);
    for (guint i = 0; i < mesh.vertex_count; i++)
        model->height = MAX(model->height, mesh.vertices[i].position.y);
    model->meshes = g_memdup2(&mesh, sizeof mesh);
    model->mesh_count = 1;
    return model;
}
