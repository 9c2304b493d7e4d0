#include "sim/streets/projection.h"

#include "base/error.h"
#include "sim/scene/scene-limits.h"

/* The WGS 84 ellipsoid. */
#define EQUATOR_RADIUS 6378137.0
#define ECCENTRICITY_SQUARED 0.00669437999

/* Metres, chosen by eye. */
#define MARGIN 15.0    /* of ground round the outlines of a map without bounds */
#define MIN_AREA 1.0   /* square; less is a sliver that the bounds cut off */
#define MIN_STEP 0.05f /* between the points of a line */

/* Projects on to the local tangent plane at the map's middle. */
vec2s thr_project_point(const ThrProjection *projection, ThrMapPoint point)
{
    ThrMapPoint middle = projection->middle;
    if (projection->in_metres)
        return (vec2s){
            {CLAMP(point.x - middle.x, -1e7, 1e7), CLAMP(point.y - middle.y, -1e7, 1e7)}};
    double radian = G_PI / 180, sine = sin(middle.y * radian);
    double flattening = 1 - ECCENTRICITY_SQUARED * sine * sine;
    double normal_radius = EQUATOR_RADIUS / sqrt(flattening);
    double meridian_radius = normal_radius * (1 - ECCENTRICITY_SQUARED) / flattening;
    double east = remainder(point.x - middle.x, 360) * radian;
    double x = normal_radius * cos(point.y * radian) * east;
    return (vec2s){{x, meridian_radius * (point.y - middle.y) * radian + x * east * sine / 2}};
}

static void widen_to(ThrStreetMap *bounds, const GArray *points)
{
    for (guint i = 0; i < points->len; i++)
        thr_map_widen(bounds, g_array_index(points, ThrMapPoint, i));
}

static void widen_to_features(ThrStreetMap *bounds,
                              gboolean (*wanted)(const ThrMapFeature *feature))
{
    for (guint i = 0; i < bounds->features->len; i++) {
        const ThrMapFeature *feature = thr_map_feature(bounds, i);
        if (wanted && !wanted(feature))
            continue;
        for (guint k = 0; k < feature->rings->len; k++)
            widen_to(bounds, g_array_index(feature->rings, ThrMapRing, k).points);
        for (guint k = 0; k < feature->lines->len && !wanted; k++)
            widen_to(bounds, feature->lines->pdata[k]);
    }
}

ThrProjection *thr_projection_new(const ThrStreetMap *map,
                                  gboolean (*gives_bounds)(const ThrMapFeature *feature),
                                  const char *file, GError **error)
{
    ThrStreetMap bounds = *map;
    if (!bounds.has_bounds)
        widen_to_features(&bounds, gives_bounds);
    if (!bounds.has_bounds)
        widen_to_features(&bounds, NULL);
    if (!bounds.has_bounds) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s: holds no bounds, outlines or lines; export an area with its ways and their "
                   "nodes"),
                 file);
        return NULL;
    }
    ThrMapPoint middle = {bounds.low.x / 2 + bounds.high.x / 2,
                          bounds.low.y / 2 + bounds.high.y / 2};
    ThrProjection projection = {.middle = middle, .in_metres = map->in_metres};
    vec2s half = {{thr_project_point(&projection, (ThrMapPoint){bounds.high.x, middle.y}).x,
                   thr_project_point(&projection, (ThrMapPoint){middle.x, bounds.high.y}).y}};
    vec2s far = projection.corner = glms_vec2_adds(half, map->has_bounds ? 0 : MARGIN);
    if (2 * MAX(far.x, far.y) > THR_MAX_EXTENT || MIN(far.x, far.y) < 1) {
        thr_fail(error, THR_ERROR_LIMIT,
                 _("%s: the map is %.0f by %.0f m; export an area between 2 m and %.0f km across"),
                 file, 2 * far.x, 2 * far.y, THR_MAX_EXTENT / 1000);
        return NULL;
    }
    vec2s corners[] = {{{-far.x, -far.y}}, {{far.x, -far.y}}, far, {{-far.x, far.y}}};
    projection.ground = thr_shape_from_outline(&(ThrPoints){corners, G_N_ELEMENTS(corners)});
    return g_memdup2(&projection, sizeof projection);
}

void thr_projection_free(ThrProjection *projection)
{
    if (projection)
        thr_shape_free(projection->ground);
    g_free(projection);
}

static GArray *project_points(const ThrProjection *projection, const GArray *given)
{
    GArray *points = g_array_sized_new(FALSE, FALSE, sizeof(vec2s), given->len);
    for (guint i = 0; i < given->len; i++) {
        vec2s point = thr_project_point(projection, g_array_index(given, ThrMapPoint, i));
        g_array_append_val(points, point);
    }
    return points;
}

/* Liang and Barsky's clipping, to the box from -corner to corner. False if nothing is left. */
static gboolean clip_segment(ThrSegment *segment, vec2s corner)
{
    vec2s from = segment->from, way = plane_offset(from, segment->to);
    float enter = 0, leave = 1;
    for (int axis = 0; axis < 2; axis++) {
        if (way.raw[axis] == 0 && fabsf(from.raw[axis]) > corner.raw[axis])
            return FALSE;
        if (way.raw[axis] == 0)
            continue;
        float low = (-corner.raw[axis] - from.raw[axis]) / way.raw[axis];
        float high = (corner.raw[axis] - from.raw[axis]) / way.raw[axis];
        enter = fmaxf(enter, fminf(low, high));
        leave = fminf(leave, fmaxf(low, high));
    }
    segment->from = plane_mul_add(from, way, enter);
    segment->to = leave < 1 ? plane_mul_add(from, way, leave) : segment->to;
    return enter < leave;
}

GPtrArray *thr_project_lines(const ThrProjection *projection, const ThrMapFeature *feature,
                             float margin)
{
    GPtrArray *lines = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < feature->lines->len; i++) {
        g_autoptr(GArray) whole = project_points(projection, feature->lines->pdata[i]);
        GArray *line = NULL;
        for (guint k = 1; k < whole->len; k++) {
            ThrSegment step = {g_array_index(whole, vec2s, k - 1), g_array_index(whole, vec2s, k)};
            if (!clip_segment(&step, glms_vec2_adds(projection->corner, margin)) ||
                plane_distance(step.from, step.to) < MIN_STEP)
                continue;
            if (!line || plane_distance(g_array_index(line, vec2s, line->len - 1), step.from) >
                             4 * MIN_STEP) {
                line = g_array_new(FALSE, FALSE, sizeof(vec2s));
                g_array_append_val(line, step.from);
                g_ptr_array_add(lines, line);
            }
            g_array_append_val(line, step.to);
        }
    }
    return lines;
}

void thr_line_extend(GArray *line, float distance)
{
    vec2s *first = (vec2s *)line->data, *last = first + line->len - 1;
    *first = plane_mul_add(*first, plane_direction(first[1], *first), distance);
    *last = plane_mul_add(*last, plane_direction(last[-1], *last), distance);
}

float thr_line_length(const GArray *line)
{
    float length = 0;
    for (guint i = 1; i < line->len; i++)
        length += plane_distance(g_array_index(line, vec2s, i - 1), g_array_index(line, vec2s, i));
    return length;
}

vec2s thr_line_at(const GArray *line, float distance, vec2s *direction)
{
    const vec2s *point = (const vec2s *)line->data;
    for (guint i = 2; i < line->len && distance > plane_distance(point[0], point[1]); i++, point++)
        distance -= plane_distance(point[0], point[1]);
    *direction = plane_direction(point[0], point[1]);
    return plane_mul_add(*point, *direction, distance);
}

/* Positive for an anticlockwise ring. */
static double signed_area(const GArray *ring)
{
    const vec2s *points = (const vec2s *)ring->data;
    double twice = 0;
    for (guint i = 1; i + 1 < ring->len; i++)
        twice += glms_vec2_cross(glms_vec2_sub(points[i], points[0]),
                                 glms_vec2_sub(points[i + 1], points[0]));
    return twice / 2;
}

/* A shape's edges come outline by outline, each before its holes. */
GPtrArray *thr_polygons_of(const ThrShape *shape)
{
    GPtrArray *polygons = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GArray) edges = thr_shape_edges(shape);
    gboolean kept = FALSE;
    for (guint i = 0; i < edges->len;) {
        g_autoptr(GArray) ring = g_array_new(FALSE, FALSE, sizeof(vec2s));
        ThrSegment edge;
        do {
            edge = g_array_index(edges, ThrSegment, i++);
            g_array_append_val(ring, edge.from);
        } while (i < edges->len && !glms_vec2_eqv(edge.to, g_array_index(ring, vec2s, 0)));
        double area = signed_area(ring);
        if (area >= 0)
            kept = area >= MIN_AREA;
        if (area >= MIN_AREA)
            g_ptr_array_add(polygons,
                            g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref));
        if (kept && fabs(area) >= MIN_AREA)
            g_ptr_array_add(polygons->pdata[polygons->len - 1], g_steal_pointer(&ring));
    }
    return polygons;
}

ThrShape *thr_polygon_shape(const GPtrArray *polygon)
{
    g_autofree ThrCourtyard *holes = g_new(ThrCourtyard, polygon->len);
    ThrBuilding building = {.outline = thr_line_points(polygon->pdata[0]), .courtyards = {holes}};
    for (guint i = 1; i < polygon->len; i++)
        holes[building.courtyards.count++].outline = thr_line_points(polygon->pdata[i]);
    return thr_shape_from_building(&building);
}

ThrSegment thr_polygon_box(const GPtrArray *polygon)
{
    ThrPoints outline = thr_line_points(polygon->pdata[0]);
    ThrSegment box = THR_NO_BOX;
    for (guint i = 0; i < outline.count; i++)
        thr_box_widen(&box, outline.items[i]);
    return box;
}

gboolean thr_polygon_holds(const GPtrArray *polygon, vec2s point)
{
    gboolean inside = FALSE;
    for (guint ring = 0; ring < polygon->len; ring++) {
        ThrPoints points = thr_line_points(polygon->pdata[ring]);
        for (guint i = 0, before = points.count - 1; i < points.count; before = i++) {
            vec2s from = plane_offset(point, points.items[before]),
                  to = plane_offset(point, points.items[i]);
            inside ^= (from.y > 0) != (to.y > 0) && (plane_cross(from, to) > 0) == (to.y > 0);
        }
    }
    return inside;
}

GPtrArray *thr_project_polygons(const ThrProjection *projection, const ThrMapFeature *feature,
                                gboolean with_holes)
{
    GPtrArray *polygons = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GPtrArray) rings = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    const ThrMapRing *given = (const ThrMapRing *)feature->rings->data;
    for (guint i = 0; i < feature->rings->len; i++)
        g_ptr_array_add(rings, project_points(projection, given[i].points));
    for (guint outer = 0; outer < rings->len; outer++) {
        if (given[outer].is_hole)
            continue;
        g_autoptr(GPtrArray) polygon = g_ptr_array_new();
        g_ptr_array_add(polygon, rings->pdata[outer]);
        /* A larger hole is the courtyard in which this part stands. */
        for (guint i = 0; i < rings->len && with_holes; i++) {
            if (given[i].is_hole &&
                fabs(signed_area(rings->pdata[i])) < fabs(signed_area(rings->pdata[outer])))
                g_ptr_array_add(polygon, rings->pdata[i]);
        }
        g_autoptr(ThrShape) whole = thr_polygon_shape(polygon);
        g_autoptr(ThrShape) cut = thr_shape_intersect(whole, projection->ground);
        g_ptr_array_extend_and_steal(polygons, thr_polygons_of(cut));
    }
    return polygons;
}
