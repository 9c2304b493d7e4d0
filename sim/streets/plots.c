#include "sim/streets/plots.h"

#include "base/error.h"
#include "sim/scene/scene-limits.h"
#include "sim/streets/osm-tags.h"
#include "sim/world/shape.h"

/* The WGS 84 ellipsoid. */
#define EQUATOR_RADIUS 6378137.0
#define ECCENTRICITY_SQUARED 0.00669437999

/* Metres, chosen by eye. */
#define MARGIN 15.0             /* of ground round the outlines of a map without bounds */
#define MIN_AREA 1.0            /* square; less is a sliver that the bounds cut off */
#define MAX_DOOR_DISTANCE 0.05f /* from an entrance to its wall */
#define MAX_SHOP_DISTANCE 1.5f  /* from a shop that was mapped just outside its building */

typedef struct {
    ThrMapPoint middle;
    gboolean in_metres;
} Projection;

/* Projects on to the local tangent plane at the map's middle. */
static vec2s project(const Projection *projection, ThrMapPoint point)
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

static const ThrMapFeature *feature_at(const ThrMap *map, guint index)
{
    return &g_array_index(map->features, ThrMapFeature, index);
}

static gboolean is_building(const ThrPlots *plots, const ThrMapFeature *feature)
{
    return feature->rings->len > 0 &&
           (plots->unlabelled ? thr_osm_scene_tags(feature->osm_tags) == 0 ||
                                    !g_hash_table_contains(feature->osm_tags, "leisure")
                              : thr_osm_is_solid_building(feature->osm_tags));
}

/* The file's own bounds, or else those of its buildings. */
static ThrMap find_bounds(const ThrMap *map, const ThrPlots *plots)
{
    ThrMap bounds = *map;
    for (guint i = 0; i < map->features->len && !map->has_bounds; i++) {
        const ThrMapFeature *feature = feature_at(map, i);
        for (guint ring = 0; ring < feature->rings->len && is_building(plots, feature); ring++) {
            const GArray *points = g_array_index(feature->rings, ThrMapRing, ring).points;
            for (guint k = 0; k < points->len; k++)
                thr_map_widen(&bounds, g_array_index(points, ThrMapPoint, k));
        }
    }
    return bounds;
}

static ThrPoints as_points(const GArray *ring)
{
    return (ThrPoints){(vec2s *)ring->data, ring->len};
}

static GArray *project_ring(const Projection *projection, const ThrMapRing *ring)
{
    GArray *points = g_array_new(FALSE, FALSE, sizeof(vec2s));
    for (guint i = 0; i < ring->points->len; i++) {
        vec2s point = project(projection, g_array_index(ring->points, ThrMapPoint, i));
        g_array_append_val(points, point);
    }
    return points;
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

static void start_plot(ThrPlots *plots, ThrPlot plot, const GArray *outline)
{
    plot.rings = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    plot.low = plot.high = g_array_index(outline, vec2s, 0);
    for (guint i = 0; i < outline->len; i++) {
        plot.low = glms_vec2_minv(plot.low, g_array_index(outline, vec2s, i));
        plot.high = glms_vec2_maxv(plot.high, g_array_index(outline, vec2s, i));
    }
    g_array_append_val(plots->plots, plot);
}

/* A plot for each part of the shape. Its edges come outline by outline, each before its holes. */
static void add_parts(ThrPlots *plots, ThrPlot plot, const ThrShape *shape)
{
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
            start_plot(plots, plot, ring);
        if (kept && fabs(area) >= MIN_AREA)
            g_ptr_array_add(g_array_index(plots->plots, ThrPlot, plots->plots->len - 1).rings,
                            g_steal_pointer(&ring));
    }
}

static void add_feature(ThrPlots *plots, const Projection *projection, const ThrMapFeature *feature,
                        const ThrShape *ground)
{
    ThrPlot plot = {.osm_tags = feature->osm_tags,
                    .is_building = is_building(plots, feature),
                    .tags = thr_osm_scene_tags(feature->osm_tags),
                    .door = {{NAN, NAN}}};
    /* Besides buildings, only parks and markets become areas; a school's grounds do not. */
    if (!plot.is_building &&
        (!plot.tags ||
         !(g_hash_table_contains(feature->osm_tags, "leisure") ||
           g_strcmp0(g_hash_table_lookup(feature->osm_tags, "amenity"), "marketplace") == 0)))
        return;
    g_autoptr(GPtrArray) rings = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    const ThrMapRing *given = (const ThrMapRing *)feature->rings->data;
    for (guint i = 0; i < feature->rings->len; i++)
        g_ptr_array_add(rings, project_ring(projection, &given[i]));
    g_autofree ThrCourtyard *holes = g_new(ThrCourtyard, rings->len);
    for (guint outer = 0; outer < rings->len; outer++) {
        if (given[outer].is_hole)
            continue;
        ThrBuilding building = {.outline = as_points(rings->pdata[outer]), .courtyards = {holes}};
        /* A larger hole is the courtyard in which this part stands. */
        for (guint i = 0; i < rings->len && plot.is_building; i++) {
            if (given[i].is_hole &&
                fabs(signed_area(rings->pdata[i])) < fabs(signed_area(rings->pdata[outer])))
                holes[building.courtyards.count++].outline = as_points(rings->pdata[i]);
        }
        g_autoptr(ThrShape) whole = thr_shape_from_building(&building);
        g_autoptr(ThrShape) cut = thr_shape_intersect(whole, ground);
        add_parts(plots, plot, cut);
    }
}

/* From the plot, or 0 inside it; or with `to_outline`, from its outer wall. */
static float distance_to(const ThrPlot *plot, vec2s point, gboolean to_outline)
{
    float nearest = INFINITY;
    gboolean inside = FALSE;
    for (guint ring = 0; ring < (to_outline ? 1 : plot->rings->len); ring++) {
        ThrPoints points = as_points(plot->rings->pdata[ring]);
        for (guint i = 0; i < points.count; i++) {
            vec2s from = glms_vec2_sub(points.items[i], point);
            vec2s to = glms_vec2_sub(points.items[(i + 1) % points.count], point);
            vec2s way = glms_vec2_sub(to, from);
            float share = glm_clamp_zo(-glms_vec2_dot(from, way) / (glms_vec2_norm2(way) + 1e-12f));
            nearest = fminf(nearest, glms_vec2_norm(glms_vec2_muladds(way, share, from)));
            inside ^= (from.y > 0) != (to.y > 0) && (glms_vec2_cross(from, to) > 0) == (to.y > 0);
        }
    }
    return inside && !to_outline ? 0 : nearest;
}

static ThrPlot *nearest_building(const ThrPlots *plots, vec2s point, gboolean to_outline,
                                 float reach)
{
    ThrPlot *nearest = NULL;
    for (guint i = 0; i < plots->plots->len; i++) {
        ThrPlot *plot = &g_array_index(plots->plots, ThrPlot, i);
        if (!plot->is_building || point.x < plot->low.x - reach || point.x > plot->high.x + reach ||
            point.y < plot->low.y - reach || point.y > plot->high.y + reach)
            continue;
        float distance = distance_to(plot, point, to_outline);
        if (distance < reach) {
            reach = distance;
            nearest = plot;
        }
    }
    return nearest;
}

/* Shops and entrances are mostly mapped as points. */
static void add_point(ThrPlots *plots, vec2s at, GHashTable *osm_tags)
{
    guint tags = thr_osm_scene_tags(osm_tags);
    ThrPlot *plot = tags ? nearest_building(plots, at, FALSE, MAX_SHOP_DISTANCE) : NULL;
    if (plot)
        plot->tags |= tags;
    const char *entrance = g_hash_table_lookup(osm_tags, "entrance");
    gboolean is_main = g_strcmp0(entrance, "main") == 0;
    plot = is_main || g_strcmp0(entrance, "yes") == 0
               ? nearest_building(plots, at, TRUE, MAX_DOOR_DISTANCE)
               : NULL;
    if (plot && (is_main || isnan(plot->door.x)))
        plot->door = at;
}

static gboolean measure_ground(ThrPlots *plots, const ThrMap *map, Projection *projection,
                               const char *file, GError **error)
{
    ThrMap bounds = find_bounds(map, plots);
    if (!bounds.has_bounds)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: holds no bounds and no building's outline; export an area with its "
                          "buildings as polygons"),
                        file);
    ThrMapPoint middle = {bounds.low.x / 2 + bounds.high.x / 2,
                          bounds.low.y / 2 + bounds.high.y / 2};
    *projection = (Projection){middle, map->in_metres};
    vec2s half = {{project(projection, (ThrMapPoint){bounds.high.x, middle.y}).x,
                   project(projection, (ThrMapPoint){middle.x, bounds.high.y}).y}};
    plots->corner = glms_vec2_adds(half, map->has_bounds ? 0 : MARGIN);
    if (2 * MAX(plots->corner.x, plots->corner.y) > THR_MAX_EXTENT ||
        MIN(plots->corner.x, plots->corner.y) < 1)
        return thr_fail(
            error, THR_ERROR_LIMIT,
            _("%s: the map is %.0f by %.0f m; export an area between 2 m and %.0f km across"), file,
            2 * plots->corner.x, 2 * plots->corner.y, THR_MAX_EXTENT / 1000);
    return TRUE;
}

static void clear_plot(gpointer plot)
{
    g_ptr_array_unref(((ThrPlot *)plot)->rings);
}

ThrPlots *thr_plots_new(const ThrMap *map, const char *file, GError **error)
{
    g_autoptr(ThrPlots) plots = g_new0(ThrPlots, 1);
    plots->plots = g_array_new(FALSE, FALSE, sizeof(ThrPlot));
    g_array_set_clear_func(plots->plots, clear_plot);
    plots->unlabelled = map->may_be_unlabelled;
    for (guint i = 0; i < map->features->len; i++)
        plots->unlabelled &= !g_hash_table_contains(feature_at(map, i)->osm_tags, "building");
    Projection projection;
    if (!measure_ground(plots, map, &projection, file, error))
        return NULL;

    vec2s far = plots->corner;
    vec2s corners[] = {{{-far.x, -far.y}}, {{far.x, -far.y}}, far, {{-far.x, far.y}}};
    g_autoptr(ThrShape) ground =
        thr_shape_from_outline(&(ThrPoints){corners, G_N_ELEMENTS(corners)});
    for (guint i = 0; i < map->features->len; i++)
        add_feature(plots, &projection, feature_at(map, i), ground);
    for (guint i = 0; i < map->features->len; i++) {
        const ThrMapFeature *feature = feature_at(map, i);
        if (feature->rings->len == 0)
            add_point(plots, project(&projection, feature->at), feature->osm_tags);
    }
    return g_steal_pointer(&plots);
}

void thr_plots_free(ThrPlots *plots)
{
    if (!plots)
        return;
    g_array_unref(plots->plots);
    g_free(plots);
}
