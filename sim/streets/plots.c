#include "sim/streets/plots.h"

#include "sim/streets/osm-tags.h"
#include "sim/streets/parts.h"
#include "sim/streets/surface-tags.h"

/* Metres, chosen by eye. */
#define MAX_DOOR_DISTANCE 0.05f /* from an entrance to its wall */
#define MAX_SHOP_DISTANCE 1.5f  /* from a shop that was mapped just outside its building */

gboolean thr_plots_are_unlabelled(const ThrStreetMap *map)
{
    gboolean unlabelled = map->may_be_unlabelled;
    for (guint i = 0; i < map->features->len && unlabelled; i++) {
        GHashTable *osm_tags = thr_map_feature(map, i)->osm_tags;
        unlabelled =
            !thr_osm_is(osm_tags, "building", NULL) && !thr_osm_is(osm_tags, "building:part", NULL);
    }
    return unlabelled;
}

gboolean thr_plots_is_built(const ThrMapFeature *feature)
{
    return thr_osm_is_building(feature->osm_tags) || thr_osm_is_building_part(feature->osm_tags);
}

gboolean thr_plot_stands_on_ground(const ThrPlot *plot)
{
    return plot->kind != THR_PLOT_PARK && plot->min_height < THR_OVERHEAD;
}

void thr_plots_add(GArray *plots, ThrPlot plot, GPtrArray *polygons)
{
    for (guint i = 0; i < polygons->len; i++) {
        plot.polygon = g_ptr_array_ref(polygons->pdata[i]);
        plot.box = thr_polygon_box(plot.polygon);
        g_array_append_val(plots, plot);
    }
    g_ptr_array_unref(polygons);
}

static void add_feature(GArray *plots, const ThrProjection *projection,
                        const ThrMapFeature *feature, gboolean unlabelled)
{
    GHashTable *osm_tags = feature->osm_tags;
    ThrPlot plot = {
        .osm_tags = osm_tags, .tags = thr_osm_scene_tags(osm_tags), .door = {{NAN, NAN}}};
    ThrStreetLayer layer = thr_osm_area_layer(osm_tags, feature->lines->len > 0);
    gboolean is_leisure = plot.tags && thr_osm_is(osm_tags, "leisure", NULL);
    if (thr_osm_is_building(osm_tags) ||
        (unlabelled && !is_leisure && layer == THR_LAYER_NONE && !thr_osm_has(osm_tags, "landuse")))
        plot.kind = THR_PLOT_BUILDING;
    else if (thr_osm_is_building_part(osm_tags))
        plot.kind = THR_PLOT_PART;
    /* Besides buildings, only parks and markets become areas; a school's grounds do not. */
    else if (layer == THR_LAYER_WATER ||
             !(is_leisure || thr_osm_is(osm_tags, "amenity", "marketplace")))
        return;
    plot.height = thr_osm_height(osm_tags, &plot.is_guessed);
    plot.min_height = thr_osm_min_height(osm_tags);
    thr_plots_add(plots, plot,
                  thr_project_polygons(projection, feature, plot.kind != THR_PLOT_PARK));
}

/* From the plot, or 0 inside it; or with `to_outline`, from its outer wall. */
static float distance_to(const ThrPlot *plot, vec2s point, gboolean to_outline)
{
    if (!to_outline && thr_polygon_holds(plot->polygon, point))
        return 0;
    float nearest = INFINITY;
    for (guint ring = 0; ring < (to_outline ? 1 : plot->polygon->len); ring++) {
        ThrPoints points = thr_line_points(plot->polygon->pdata[ring]);
        for (guint i = 0; i < points.count; i++) {
            ThrSegment wall = {points.items[i], points.items[(i + 1) % points.count]};
            nearest = fminf(nearest, plane_distance(point, plane_nearest(wall, point, 0)));
        }
    }
    return nearest;
}

static ThrPlot *nearest_building(const GArray *plots, vec2s point, gboolean to_outline, float reach)
{
    ThrPlot *nearest = NULL;
    for (guint i = 0; i < plots->len; i++) {
        ThrPlot *plot = &g_array_index(plots, ThrPlot, i);
        if (point.x < plot->box.from.x - reach || point.x > plot->box.to.x + reach ||
            point.y < plot->box.from.y - reach || point.y > plot->box.to.y + reach ||
            !thr_plot_stands_on_ground(plot))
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
static void add_point(GArray *plots, vec2s at, GHashTable *osm_tags)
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

static void clear_plot(gpointer plot)
{
    g_ptr_array_unref(((ThrPlot *)plot)->polygon);
}

GArray *thr_plots_new(const ThrStreetMap *map, const ThrProjection *projection)
{
    g_autoptr(GArray) mapped = g_array_new(FALSE, FALSE, sizeof(ThrPlot));
    GArray *plots = g_array_new(FALSE, FALSE, sizeof(ThrPlot));
    g_array_set_clear_func(mapped, clear_plot);
    g_array_set_clear_func(plots, clear_plot);
    gboolean unlabelled = thr_plots_are_unlabelled(map);
    for (guint i = 0; i < map->features->len; i++) {
        if (thr_map_feature(map, i)->rings->len > 0)
            add_feature(mapped, projection, thr_map_feature(map, i), unlabelled);
    }
    thr_parts_resolve(mapped, plots);
    for (guint i = 0; i < map->features->len; i++) {
        const ThrMapFeature *feature = thr_map_feature(map, i);
        if (feature->is_point)
            add_point(plots, thr_project_point(projection, feature->at), feature->osm_tags);
    }
    return plots;
}
