#include "sim/streets/map.h"

static void clear_ring(gpointer ring)
{
    g_array_unref(((ThrMapRing *)ring)->points);
}

static void clear_feature(gpointer data)
{
    ThrMapFeature *feature = data;
    g_hash_table_unref(feature->osm_tags);
    g_array_unref(feature->rings);
    g_ptr_array_unref(feature->lines);
}

ThrStreetMap *thr_map_new(void)
{
    ThrStreetMap *map = g_new0(ThrStreetMap, 1);
    map->features = g_array_new(FALSE, FALSE, sizeof(ThrMapFeature));
    g_array_set_clear_func(map->features, clear_feature);
    return map;
}

void thr_map_free(ThrStreetMap *map)
{
    if (!map)
        return;
    g_array_unref(map->features);
    g_free(map->credit);
    g_free(map);
}

GHashTable *thr_map_tags_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

ThrMapFeature *thr_map_add_feature(ThrStreetMap *map, GHashTable *osm_tags)
{
    ThrMapFeature feature = {.osm_tags = g_hash_table_ref(osm_tags),
                             .rings = g_array_new(FALSE, FALSE, sizeof(ThrMapRing)),
                             .lines =
                                 g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
    g_array_set_clear_func(feature.rings, clear_ring);
    g_array_append_val(map->features, feature);
    return &g_array_index(map->features, ThrMapFeature, map->features->len - 1);
}

void thr_map_add_ring(ThrMapFeature *feature, const GArray *points, gboolean is_hole)
{
    const ThrMapPoint *first = (const ThrMapPoint *)points->data;
    guint count = points->len;
    if (count > 0 && first[count - 1].x == first->x && first[count - 1].y == first->y)
        count--;
    if (count < 3)
        return;
    ThrMapRing ring = {g_array_new(FALSE, FALSE, sizeof(ThrMapPoint)), is_hole};
    g_array_append_vals(ring.points, first, count);
    g_array_append_val(feature->rings, ring);
}

void thr_map_add_line(ThrMapFeature *feature, const GArray *points)
{
    if (points->len >= 2)
        g_ptr_array_add(feature->lines, g_array_copy((GArray *)points));
}

void thr_map_add_point(ThrStreetMap *map, GHashTable *osm_tags, ThrMapPoint at)
{
    ThrMapFeature *feature = thr_map_add_feature(map, osm_tags);
    feature->is_point = TRUE;
    feature->at = at;
}

void thr_map_widen(ThrStreetMap *map, ThrMapPoint point)
{
    if (!map->has_bounds)
        map->low = map->high = point;
    map->has_bounds = TRUE;
    map->low = (ThrMapPoint){MIN(map->low.x, point.x), MIN(map->low.y, point.y)};
    map->high = (ThrMapPoint){MAX(map->high.x, point.x), MAX(map->high.y, point.y)};
}
