#include "motion/set/set.h"

#include "motion/set/surfaces.h"
#include "sim/world/triangulation.h"

/* Metres. */
#define OPEN_GROUND_MARGIN 12.0f
#define KERB_HEIGHT 0.12f
#define BAY_WIDTH 3.0f
#define FLOOR_HEIGHT 3.1f
#define CORNICE_HEIGHT 0.45f
#define CORNICE_WIDTH 0.44f
/* Anything lower or narrower is a block of stone, such as a plinth or a pillar. */
#define LEAST_HOUSE_HEIGHT 2.8f
#define LEAST_HOUSE_WIDTH 2.5f

/* Triangles by surface, three vertices each. */
typedef struct {
    GArray *vertices[THR_SURFACE_COUNT];
} Builder;

/* Where a side lies in its texture: u at its two ends, and v at its foot and its top. */
typedef struct {
    float from, to, foot, top;
} Mapping;

static vec3s raised(vec2s point, float height)
{
    return thr_from_scene(point.x, point.y, height);
}

static void add_triangle(Builder *builder, guint surface, const vec3s corners[3],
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
        ThrVertex vertex = {corners[i], glms_vec3_divs(normal, area), uvs[i], .weights = {1}};
        g_array_append_val(builder->vertices[surface], vertex);
    }
}

/* The corners run anticlockwise from the foot of its start. */
static void add_quad(Builder *builder, guint surface, const vec3s at[4], Mapping map)
{
    const vec2s uvs[] = {
        {{map.from, map.foot}}, {{map.to, map.foot}}, {{map.to, map.top}}, {{map.from, map.top}}};
    add_triangle(builder, surface, at, uvs);
    add_triangle(builder, surface, (vec3s[]){at[0], at[2], at[3]},
                 (vec2s[]){uvs[0], uvs[2], uvs[3]});
}

static void add_side(Builder *builder, guint surface, ThrSegment edge, float foot, float top,
                     Mapping map)
{
    const vec3s corners[] = {raised(edge.from, foot), raised(edge.to, foot), raised(edge.to, top),
                             raised(edge.from, top)};
    add_quad(builder, surface, corners, map);
}

static void add_sides(Builder *builder, guint surface, const ThrShape *shape, float foot, float top)
{
    g_autoptr(GArray) edges = thr_shape_edges(shape);
    Mapping map = {.foot = -foot / THR_MASONRY_METRES, .top = -top / THR_MASONRY_METRES};
    for (guint i = 0; i < edges->len; i++) {
        ThrSegment edge = g_array_index(edges, ThrSegment, i);
        map.from = map.to - floorf(map.to);
        map.to = map.from + glms_vec2_distance(edge.from, edge.to) / THR_MASONRY_METRES;
        add_side(builder, surface, edge, foot, top, map);
    }
}

static void add_level(Builder *builder, guint surface, const ThrShape *shape, float height,
                      gboolean faces_up)
{
    g_autoptr(GArray) points = thr_shape_triangles(shape);
    for (guint i = 0; i < points->len; i += 3) {
        vec3s corners[3];
        vec2s uvs[3];
        for (int k = 0; k < 3; k++) {
            vec2s point = g_array_index(points, vec2s, i + (faces_up ? k : 2 - k));
            corners[k] = raised(point, height);
            uvs[k] = (vec2s){{point.x / THR_PAVING_METRES, -point.y / THR_PAVING_METRES}};
        }
        add_triangle(builder, surface, corners, uvs);
    }
}

static void add_stonework(Builder *builder, const ThrShape *shape, float height)
{
    add_sides(builder, THR_SURFACE_MASONRY, shape, -KERB_HEIGHT, height);
    add_level(builder, THR_SURFACE_TRIM, shape, height, TRUE);
}

static void bound_points(const vec2s *points, guint count, vec2s *low, vec2s *high)
{
    for (guint i = 0; i < count; i++) {
        *low = glms_vec2_minv(*low, points[i]);
        *high = glms_vec2_maxv(*high, points[i]);
    }
}

static void add_ground(Builder *builder, const ThrScene *scene, const vec2s *visited, guint count)
{
    vec2s low = scene->low;
    vec2s high = scene->high;
    bound_points(visited, count, &low, &high);
    low = glms_vec2_subs(low, OPEN_GROUND_MARGIN);
    high = glms_vec2_adds(high, OPEN_GROUND_MARGIN);
    vec2s corners[] = {low, {{high.x, low.y}}, high, {{low.x, high.y}}};
    ThrPoints open = {corners, G_N_ELEMENTS(corners)};

    g_autoptr(ThrShape) shape =
        thr_shape_from_outline(scene->ground.outline.count > 0 ? &scene->ground.outline : &open);
    add_level(builder, THR_SURFACE_PAVING, shape, 0, TRUE);
    add_sides(builder, THR_SURFACE_KERB, shape, -KERB_HEIGHT, 0);
}

/* One over each bay, high enough to walk under. */
static void add_awnings(Builder *builder, guint surface, ThrSegment edge, int bays, float floor_top)
{
    const float inset = 0.1f, reach = 0.95f, drop = 0.4f, fringe = 0.16f;
    float top = MAX(0.86f * floor_top, 2.2f + drop + fringe);
    vec2s along = glms_vec2_normalize(glms_vec2_sub(edge.to, edge.from));
    vec2s out = {{along.y * reach, -along.x * reach}};
    for (int bay = 0; bay < bays && top < floor_top; bay++) {
        vec2s from = glms_vec2_lerp(edge.from, edge.to, ((float)bay + inset) / (float)bays);
        vec2s to = glms_vec2_lerp(edge.from, edge.to, ((float)bay + 1 - inset) / (float)bays);
        ThrSegment front = {glms_vec2_add(from, out), glms_vec2_add(to, out)};
        const vec3s slope[] = {raised(front.from, top - drop), raised(front.to, top - drop),
                               raised(to, top), raised(from, top)};
        add_quad(builder, surface, slope, (Mapping){0});
        add_side(builder, surface, front, top - drop - fringe, top - drop, (Mapping){0});
    }
}

/* A whole number of bays and floors is stretched to fit, so that no window is cut. */
static void add_facade(Builder *builder, const ThrBuilding *building, ThrSegment edge, guint style)
{
    float height = building->height - CORNICE_HEIGHT;
    int floors = MAX((int)lroundf(height / FLOOR_HEIGHT), 1);
    float street_top = floors == 1 ? height : MAX(height / (float)floors, FLOOR_HEIGHT);
    int bays = (int)(glms_vec2_distance(edge.from, edge.to) / BAY_WIDTH + 0.3f);
    /* Half a pixel in from the texture's edges, which would otherwise wrap round. */
    const float inset = 0.004f;
    Mapping map = {inset, inset + (float)bays / THR_FACADE_BAYS, 1 - inset, inset};
    add_side(builder, THR_SURFACE_STREET_FLOOR + style, edge, -KERB_HEIGHT, street_top, map);
    if (floors > 1) {
        map.foot = (float)(floors - 1) / THR_FACADE_FLOORS;
        add_side(builder, THR_SURFACE_UPPER_FLOORS + style, edge, street_top, height, map);
    }
    if (building->tags.count > 0)
        add_awnings(builder, thr_surface_for_tag(building->tags.items[0]), edge, bays, street_top);
}

static gboolean is_house(const ThrBuilding *building)
{
    vec2s low = {{INFINITY, INFINITY}};
    vec2s high = {{-INFINITY, -INFINITY}};
    bound_points(building->outline.items, building->outline.count, &low, &high);
    return building->height >= LEAST_HOUSE_HEIGHT &&
           MIN(high.x - low.x, high.y - low.y) >= LEAST_HOUSE_WIDTH;
}

static void add_building(Builder *builder, const ThrBuilding *building, guint index)
{
    g_autoptr(ThrShape) shape = thr_shape_from_outline(&building->outline);
    if (!is_house(building)) {
        add_stonework(builder, shape, building->height);
        return;
    }
    g_autoptr(GArray) edges = thr_shape_edges(shape);
    for (guint i = 0; i < edges->len; i++)
        add_facade(builder, building, g_array_index(edges, ThrSegment, i),
                   index % THR_FACADE_STYLES);

    float eaves = building->height - CORNICE_HEIGHT;
    add_level(builder, THR_SURFACE_ROOF, shape, eaves + CORNICE_HEIGHT / 3, TRUE);
    ThrWall rim = {.points = building->outline, .thickness = CORNICE_WIDTH, .closed = TRUE};
    g_autoptr(ThrShape) cornice = thr_shape_from_wall(&rim);
    add_level(builder, THR_SURFACE_TRIM, cornice, eaves, FALSE);
    add_sides(builder, THR_SURFACE_TRIM, cornice, eaves, building->height);
    add_level(builder, THR_SURFACE_TRIM, cornice, building->height, TRUE);
}

/* Empties the builder into a model that has only the materials in use. */
static ThrModel *finish(Builder *builder)
{
    ThrModel *model = g_new0(ThrModel, 1);
    model->materials = g_new(ThrMaterial, THR_SURFACE_COUNT);
    model->mesh_count = 1;
    ThrMesh *mesh = model->meshes = g_new0(ThrMesh, 1);
    mesh->parts = g_new(ThrMeshPart, THR_SURFACE_COUNT);
    GArray *all = g_array_new(FALSE, FALSE, sizeof(ThrVertex));
    for (guint surface = 0; surface < THR_SURFACE_COUNT; surface++) {
        g_autoptr(GArray) vertices = g_steal_pointer(&builder->vertices[surface]);
        if (!vertices)
            continue;
        mesh->parts[mesh->part_count++] =
            (ThrMeshPart){all->len, vertices->len, model->material_count};
        model->materials[model->material_count++] = thr_surface_material(surface);
        g_array_append_vals(all, vertices->data, vertices->len);
    }
    mesh->vertex_count = mesh->index_count = all->len;
    mesh->vertices = (ThrVertex *)g_array_free(all, FALSE);
    mesh->indices = g_new(guint32, mesh->index_count);
    for (guint i = 0; i < mesh->index_count; i++) {
        mesh->indices[i] = i;
        model->height = MAX(model->height, mesh->vertices[i].position.y);
    }
    return model;
}

ThrModel *thr_set_model(const ThrScene *scene, const vec2s *visited, guint count)
{
    Builder builder = {0};
    add_ground(&builder, scene, visited, count);
    for (guint i = 0; i < scene->walls.count; i++) {
        g_autoptr(ThrShape) shape = thr_shape_from_wall(&scene->walls.items[i]);
        add_stonework(&builder, shape, scene->walls.items[i].height);
    }
    for (guint i = 0; i < scene->buildings.count; i++)
        add_building(&builder, &scene->buildings.items[i], i);
    return finish(&builder);
}
