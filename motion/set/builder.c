#include "motion/set/builder.h"

#include "sim/world/triangulation.h"

/* The floor within `tolerance` of the height that the hint gives for a point, or NAN. */
static float hinted_floor(const ThrTerrain *terrain, ThrFloorHint hint, vec2s point,
                          float tolerance)
{
    float near = thr_floor_hint_height(hint, point);
    if (!terrain || isnan(near))
        return thr_terrain_height(terrain, point, NAN, NULL);
    FloorMap map = thr_floors_map(&terrain->floors);
    int cell = floor_under(map, point, near, tolerance);
    return cell < 0 ? NAN : thr_terrain_height(terrain, point, map.cells[cell].level, NULL);
}

/* The lowest and highest floors under the points, and under the middles of their sides too if they
 * have a height: the points themselves may lie past the edge of that floor. */
static vec2s survey_floors(const ThrTerrain *terrain, ThrFloorHint hint, float tolerance)
{
    const ThrPoints *points = hint.points;
    guint stride = points->heights || !isnan(hint.z) ? 1 : 2;
    vec2s range = {{NAN, NAN}};
    for (guint i = 0; i + 1 < 2 * points->count; i += stride) {
        vec2s point = glms_vec2_lerp(points->items[i / 2], points->items[(i + 1) / 2], 0.5f);
        float height = hinted_floor(terrain, hint, point, tolerance);
        range = (vec2s){{fminf(range.x, height), fmaxf(range.y, height)}};
    }
    return range;
}

float thr_set_stand_on(ThrSetBuilder *builder, ThrFloorHint hint)
{
    vec2s range = survey_floors(builder->terrain, hint, FLOOR_GAP);
    if (isnan(range.x))
        range = survey_floors(builder->terrain, hint, INFINITY);
    if (isnan(range.x) && hint.points->count > 0)
        range.x = thr_floor_hint_height(hint, hint.points->items[0]);
    builder->floor = isnan(range.x) ? 0 : range.x;
    return fmaxf(range.y - range.x, 0);
}

static vec3s put_on_slope(const ThrSetBuilder *builder, vec3s corner)
{
    vec2s point = {{corner.x, -corner.z}};
    float floor = hinted_floor(builder->terrain, *builder->slope, point, FLOOR_GAP);
    corner.y +=
        (isnan(floor) ? thr_floor_hint_height(*builder->slope, point) : floor) - builder->floor;
    return corner;
}

static void add_triangle(ThrSetBuilder *builder, guint surface, const vec3s given[3],
                         const vec2s uvs[3])
{
    vec3s corners[3];
    for (int i = 0; i < 3; i++)
        corners[i] = builder->slope ? put_on_slope(builder, given[i]) : given[i];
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

static void copy_materials(ThrSetBuilder *builder, const ThrMaterial *materials, guint count)
{
    for (guint i = 0; i < count; i++) {
        ThrMaterial copy = thr_material_copy(&materials[i]);
        g_array_append_val(builder->materials, copy);
    }
}

/* The terrain's materials come first, and the first mesh is kept for all that stands still. */
static void begin_model(ThrSetBuilder *builder)
{
    if (builder->meshes)
        return;
    builder->meshes = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(ThrMesh)), 1);
    builder->materials = g_array_new(FALSE, FALSE, sizeof(ThrMaterial));
    if (builder->terrain)
        copy_materials(builder, builder->terrain->materials.items,
                       builder->terrain->materials.count);
}

static guint surface_material(ThrSetBuilder *builder, guint surface)
{
    if (builder->surface_materials[surface] == 0) {
        ThrMaterial material = thr_surface_material(surface);
        builder->surface_materials[surface] = g_array_append_val(builder->materials, material)->len;
    }
    return builder->surface_materials[surface] - 1;
}

/* A copy of `start` with the faces of `faces`, which is emptied. */
static ThrMesh make_mesh(ThrSetBuilder *builder, const ThrMesh *start, ThrSetBuilder *faces)
{
    GArray *vertices = g_array_new(FALSE, FALSE, sizeof(ThrVertex));
    GArray *indices = g_array_new(FALSE, FALSE, sizeof(guint32));
    GArray *parts = g_array_new(FALSE, FALSE, sizeof(ThrMeshPart));
    g_array_append_vals(vertices, start->vertices, start->vertex_count);
    g_array_append_vals(indices, start->indices, start->index_count);
    g_array_append_vals(parts, start->parts, start->part_count);
    for (guint surface = 0; surface < THR_SURFACE_COUNT; surface++) {
        g_autoptr(GArray) own = g_steal_pointer(&faces->vertices[surface]);
        if (!own)
            continue;
        ThrMeshPart part = {indices->len, own->len, surface_material(builder, surface)};
        g_array_append_val(parts, part);
        for (guint32 index = vertices->len; index < vertices->len + own->len; index++)
            g_array_append_val(indices, index);
        g_array_append_vals(vertices, own->data, own->len);
    }
    ThrMesh mesh = {
        .vertex_count = vertices->len, .index_count = indices->len, .part_count = parts->len};
    mesh.vertices = (ThrVertex *)g_array_free(vertices, FALSE);
    mesh.indices = (guint32 *)g_array_free(indices, FALSE);
    mesh.parts = (ThrMeshPart *)g_array_free(parts, FALSE);
    return mesh;
}

guint thr_set_take_mesh(ThrSetBuilder *builder, ThrSetBuilder *faces)
{
    begin_model(builder);
    ThrMesh mesh = make_mesh(builder, &(ThrMesh){0}, faces);
    return g_array_append_val(builder->meshes, mesh)->len - 1;
}

guint thr_set_copy_mesh(ThrSetBuilder *builder, const ThrMesh *mesh, const ThrMaterial *materials,
                        guint material_count)
{
    begin_model(builder);
    ThrMesh copy = make_mesh(builder, mesh, &(ThrSetBuilder){0});
    for (guint i = 0; i < copy.part_count; i++)
        copy.parts[i].material += builder->materials->len;
    copy_materials(builder, materials, material_count);
    return g_array_append_val(builder->meshes, copy)->len - 1;
}

static void clear_moving_part(gpointer data)
{
    ThrMovingPart *part = data;
    g_free(part->name);
    if (part->free_data)
        part->free_data(part->data);
}

void thr_set_add_moving_part(ThrSetBuilder *builder, ThrMovingPart part)
{
    g_assert(part.mesh > 0 && part.mesh < builder->meshes->len);
    if (!builder->moving_parts) {
        builder->moving_parts = g_array_new(FALSE, FALSE, sizeof part);
        g_array_set_clear_func(builder->moving_parts, clear_moving_part);
    }
    g_array_append_val(builder->moving_parts, part);
}

ThrModel *thr_set_finish(ThrSetBuilder *builder)
{
    begin_model(builder);
    ThrMesh still =
        make_mesh(builder, builder->terrain ? &builder->terrain->mesh : &(ThrMesh){0}, builder);
    g_array_index(builder->meshes, ThrMesh, 0) = still;
    ThrModel *model = g_new0(ThrModel, 1);
    for (guint i = 0; i < still.vertex_count; i++)
        model->height = MAX(model->height, still.vertices[i].position.y);
    model->mesh_count = builder->meshes->len;
    model->meshes = (ThrMesh *)g_array_free(builder->meshes, FALSE);
    model->material_count = builder->materials->len;
    model->materials = (ThrMaterial *)g_array_free(builder->materials, FALSE);
    model->moving_parts = builder->moving_parts;
    *builder = (ThrSetBuilder){0};
    return model;
}
