#include "motion/set/buildings.h"

#include "sim/world/surface-shapes.h"

/* Metres, chosen by eye. */
#define BAY_WIDTH 3.0f
#define FLOOR_HEIGHT 3.1f
#define CORNICE_HEIGHT 0.45f
#define CORNICE_WIDTH 0.44f
#define ROOF_RECESS (CORNICE_HEIGHT * 2 / 3)
#define ON_WALL 0.05f
/* Anything lower or narrower is a block of stone, such as a plinth or a pillar. */
#define MIN_HOUSE_HEIGHT 2.8f
#define MIN_HOUSE_WIDTH 2.5f

/* One over each bay, high enough to walk under. */
static void add_awnings(ThrSetBuilder *builder, guint surface, ThrSegment edge, int bays,
                        float floor_top)
{
    const float inset = 0.1f, reach = 0.95f, drop = 0.4f, fringe = 0.16f;
    float top = MAX(0.86f * floor_top, 2.2f + drop + fringe);
    vec2s tangent = glms_vec2_normalize(glms_vec2_sub(edge.to, edge.from));
    vec2s out = {{tangent.y * reach, -tangent.x * reach}};
    for (int bay = 0; bay < bays && top < floor_top; bay++) {
        vec2s from = glms_vec2_lerp(edge.from, edge.to, ((float)bay + inset) / (float)bays);
        vec2s to = glms_vec2_lerp(edge.from, edge.to, ((float)bay + 1 - inset) / (float)bays);
        ThrSegment front = {glms_vec2_add(from, out), glms_vec2_add(to, out)};
        const vec3s slope[] = {thr_set_raised(front.from, top - drop),
                               thr_set_raised(front.to, top - drop), thr_set_raised(to, top),
                               thr_set_raised(from, top)};
        thr_set_quad(builder, surface, slope, (ThrMapping){0});
        thr_set_side(builder, surface, front, top - drop - fringe, top - drop, (ThrMapping){0});
    }
}

/* A whole number of bays and floors is stretched to fit, so that no window is cut. */
typedef struct {
    float street_top; /* one that is raised has no street floor, and this is its underside */
    float top;
    int upper_floors;
} Storeys;

static Storeys storeys_of(const ThrBuilding *building)
{
    float base = building->min_height, top = building->height - CORNICE_HEIGHT;
    int floors = MAX((int)lroundf((top - base) / FLOOR_HEIGHT), 1);
    if (base > 0)
        return (Storeys){base, top, floors};
    return (Storeys){floors == 1 ? top : MAX(top / (float)floors, FLOOR_HEIGHT), top, floors - 1};
}

static int bays_of(ThrSegment edge)
{
    return (int)(glms_vec2_distance(edge.from, edge.to) / BAY_WIDTH + 0.3f);
}

/* Half a pixel in from the texture's edges, which would otherwise wrap round. */
static ThrMapping facade_mapping(ThrSegment edge)
{
    const float inset = 0.004f;
    return (ThrMapping){inset, inset + (float)bays_of(edge) / THR_FACADE_BAYS, 1 - inset, inset};
}

static void add_street_floor(ThrSetBuilder *builder, const ThrBuilding *building,
                             const GArray *edges, guint style, ThrShape *passages)
{
    float top = storeys_of(building).street_top;
    for (guint i = 0; i < edges->len; i++) {
        ThrSegment edge = g_array_index(edges, ThrSegment, i);
        thr_set_side(builder, THR_SURFACE_STREET_FLOOR + style, edge, -THR_KERB_HEIGHT, top,
                     facade_mapping(edge));
        vec2s middle = glms_vec2_lerp(edge.from, edge.to, 0.5f), nearest;
        if (building->tags.count > 0 && !(thr_shape_nearest(passages, middle, &nearest) &&
                                          glms_vec2_distance(middle, nearest) < ON_WALL))
            add_awnings(builder, thr_surface_for_tag(building->tags.items[0]), edge, bays_of(edge),
                        top);
    }
}

static void add_upper_floors(ThrSetBuilder *builder, Storeys storeys, const ThrShape *shape,
                             guint style)
{
    g_autoptr(GArray) edges = thr_shape_edges(shape);
    for (guint i = 0; i < edges->len && storeys.upper_floors > 0; i++) {
        ThrSegment edge = g_array_index(edges, ThrSegment, i);
        ThrMapping map = facade_mapping(edge);
        map.foot = (float)storeys.upper_floors / THR_FACADE_FLOORS;
        thr_set_side(builder, THR_SURFACE_UPPER_FLOORS + style, edge, storeys.street_top,
                     storeys.top, map);
    }
}

/* A porch, on the wall that is nearest to the building's `door`. */
static void add_door(ThrSetBuilder *builder, vec2s door, const GArray *edges)
{
    const float half_width = 0.7f, height = 2.15f, frame = 0.16f;
    float min_distance = INFINITY;
    vec2s middle = door, tangent = {0};
    for (guint i = 0; i < edges->len; i++) {
        ThrSegment edge = g_array_index(edges, ThrSegment, i);
        float length = glms_vec2_distance(edge.from, edge.to), margin = half_width + frame;
        if (length < 2 * margin)
            continue;
        vec2s direction = glms_vec2_divs(glms_vec2_sub(edge.to, edge.from), length);
        float place = glms_vec2_dot(glms_vec2_sub(door, edge.from), direction);
        vec2s nearest =
            glms_vec2_muladds(direction, glm_clamp(place, margin, length - margin), edge.from);
        if (glms_vec2_distance(nearest, door) < min_distance) {
            min_distance = glms_vec2_distance(nearest, door);
            middle = nearest;
            tangent = direction;
        }
    }
    ThrSegment leaves = {glms_vec2_muladds(tangent, -half_width, middle),
                         glms_vec2_muladds(tangent, half_width, middle)};
    ThrSegment surround = {glms_vec2_muladds(tangent, -frame, leaves.from),
                           glms_vec2_muladds(tangent, frame, leaves.to)};
    thr_set_beam(builder, THR_SURFACE_TRIM, surround, 0.08f, -THR_KERB_HEIGHT, height + frame);
    thr_set_beam(builder, THR_SURFACE_DOOR, leaves, 0.1f, -THR_KERB_HEIGHT, height);
}

static ThrSegment box_of(const ThrBuilding *building)
{
    ThrSegment box = THR_NO_BOX;
    for (guint i = 0; i < building->outline.count; i++)
        thr_box_widen(&box, building->outline.items[i]);
    return box;
}

static gboolean is_house(const ThrBuilding *building)
{
    ThrSegment box = box_of(building);
    return building->height - building->min_height >= MIN_HOUSE_HEIGHT &&
           MIN(box.to.x - box.from.x, box.to.y - box.from.y) >= MIN_HOUSE_WIDTH;
}

static void add_cornice(ThrSetBuilder *builder, ThrPoints ring, float top)
{
    ThrWall rim = {.points = ring, .thickness = CORNICE_WIDTH, .closed = TRUE};
    g_autoptr(ThrShape) cornice = thr_shape_from_wall(&rim);
    thr_set_level(builder, THR_SURFACE_TRIM, cornice, top - CORNICE_HEIGHT, FALSE);
    thr_set_sides(builder, THR_SURFACE_TRIM, cornice, top - CORNICE_HEIGHT, top);
    thr_set_level(builder, THR_SURFACE_TRIM, cornice, top, TRUE);
}

static void add_building(ThrSetBuilder *builder, const ThrBuilding *building, guint index,
                         ThrShape *passages)
{
    thr_set_stand_on(builder, THR_FLOOR_HINT(building, outline));
    g_autoptr(ThrShape) shape = thr_shape_from_building(building);
    g_autoptr(ThrShape) footprint = thr_shape_from_footprint(building, passages);
    gboolean is_raised = building->min_height > 0;
    if (is_raised)
        thr_set_level(builder, THR_SURFACE_TRIM, shape, building->min_height, FALSE);
    if (!is_house(building) && is_raised) {
        thr_set_sides(builder, THR_SURFACE_MASONRY, shape, building->min_height, building->height);
        thr_set_level(builder, THR_SURFACE_TRIM, shape, building->height, TRUE);
        return;
    }
    if (!is_house(building)) {
        thr_set_stonework(builder, footprint, building->height);
        return;
    }
    guint style = building->facade > 0 ? building->facade - 1 : index % THR_FACADE_STYLES;
    if (!is_raised) {
        g_autoptr(GArray) edges = thr_shape_edges(footprint);
        add_street_floor(builder, building, edges, style, passages);
        if (!isnan(building->door.x))
            add_door(builder, glms_vec2(building->door), edges);
        g_autoptr(ThrShape) ceiling = thr_shape_intersect(shape, passages);
        thr_set_level(builder, THR_SURFACE_TRIM, ceiling, storeys_of(building).street_top, FALSE);
    }
    add_upper_floors(builder, storeys_of(building), shape, style);
    thr_set_level(builder, THR_SURFACE_ROOF, shape, building->height - ROOF_RECESS, TRUE);
    add_cornice(builder, building->outline, building->height);
    for (guint i = 0; i < building->courtyards.count; i++)
        add_cornice(builder, building->courtyards.items[i].outline, building->height);
}

/* A roof lies below its cornice, so what stands on one reaches down to it. */
static float underside_of(const ThrScene *scene, const ThrBuilding *building)
{
    for (guint i = 0; i < scene->buildings.count && building->min_height > 0; i++) {
        const ThrBuilding *lower = &scene->buildings.items[i];
        if (fabsf(lower->height - building->min_height) < ON_WALL && is_house(lower) &&
            thr_boxes_meet(box_of(lower), box_of(building)))
            return building->min_height - ROOF_RECESS;
    }
    return building->min_height;
}

void thr_set_buildings(ThrSetBuilder *builder, const ThrScene *scene)
{
    g_autoptr(ThrShape) passages = thr_shape_from_kind(&scene->surfaces, THR_GROUND_PASSAGE);
    for (guint i = 0; i < scene->buildings.count; i++) {
        ThrBuilding building = scene->buildings.items[i];
        building.min_height = underside_of(scene, &building);
        add_building(builder, &building, i, passages);
    }
}
