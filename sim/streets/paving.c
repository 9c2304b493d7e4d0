#include "sim/streets/paving.h"

#include "sim/streets/osm-tags.h"
#include "sim/streets/strips.h"

/* Metres, chosen by eye. */
#define SIDEWALK 2.4f       /* beside a road that has no separate one */
#define MIN_SIDEWALK 1.6f   /* between a road and a building */
#define SIDEWALK_REACH 1.0f /* from the centre line of a separate one to the kerb */
#define MIN_ROAD 2.8f       /* a narrower one is shared, as a lane */
#define ROAD_SAMPLE 3.0f    /* between the places at which a road's room is measured */
#define ROOM_STEP 0.2f
#define OVERLAP \
    1.0f /* by which a bridge or a passage reaches past the line that it was mapped as */

void thr_paving_add(ThrPaving *paving, ThrPaved surface)
{
    g_ptr_array_add(paving->surfaces, g_memdup2(&surface, sizeof surface));
}

static void free_surface(gpointer data)
{
    ThrPaved *surface = data;
    g_clear_pointer(&surface->polygon, g_ptr_array_unref);
    g_clear_pointer(&surface->line, g_array_unref);
    g_free(surface);
}

static void add_feature(ThrPaving *paving, const ThrProjection *projection,
                        const ThrMapFeature *feature)
{
    ThrPaved surface = {.osm_tags = feature->osm_tags};
    if (feature->rings->len > 0 || feature->is_partial)
        surface.layer = thr_osm_area_layer(
            feature->osm_tags,
            feature->lines->len > 0 && !thr_osm_is(feature->osm_tags, "type", "multipolygon"));
    paving->partial_areas +=
        feature->is_partial && surface.layer != THR_LAYER_NONE && surface.layer != THR_LAYER_WATER;
    gboolean is_area = surface.layer != THR_LAYER_NONE;
    if (!is_area && feature->lines->len > 0)
        surface.layer = thr_osm_line_layer(feature->osm_tags, &surface.width);
    if (surface.layer == THR_LAYER_NONE)
        return;
    /* A line runs on past the bounds, or people would get round its end. */
    g_autoptr(GPtrArray) pieces = is_area
                                      ? thr_project_polygons(projection, feature, TRUE)
                                      : thr_project_lines(projection, feature, surface.width / 2);
    paving->other_levels += surface.layer == THR_LAYER_OTHER_LEVEL && pieces->len > 0;
    for (guint i = 0; i < pieces->len && surface.layer != THR_LAYER_OTHER_LEVEL; i++) {
        surface.polygon = is_area ? g_ptr_array_ref(pieces->pdata[i]) : NULL;
        surface.line = is_area ? NULL : g_array_ref(pieces->pdata[i]);
        if (!is_area && surface.layer >= THR_LAYER_FOOTBRIDGE)
            thr_line_extend(surface.line, OVERLAP);
        thr_paving_add(paving, surface);
    }
}

static int compare_floats(gconstpointer a, gconstpointer b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

/* The width, up to its own, at which a road keeps off the strips at all but `share` of its length.
 */
static float room_for(const ThrPaved *road, ThrStrips *strips, float share)
{
    g_autoptr(GArray) rooms = g_array_new(FALSE, FALSE, sizeof(float));
    float length = thr_line_length(road->line);
    int samples = MAX((int)(length / ROAD_SAMPLE), 2);
    for (int i = 1; i < samples; i++) {
        vec2s direction;
        vec2s at = thr_line_at(road->line, length * (float)i / (float)samples, &direction);
        vec2s left = plane_left_perp(direction);
        float half = 0;
        while (half < road->width / 2 && !thr_strips_cover(strips, plane_mul_add(at, left, half)) &&
               !thr_strips_cover(strips, plane_mul_add(at, left, -half)))
            half += ROOM_STEP;
        g_array_append_vals(rooms, &(float){MIN(2 * half, road->width)}, 1);
    }
    g_array_sort(rooms, compare_floats);
    return g_array_index(rooms, float, (guint)(share * (float)rooms->len));
}

/* A map gives only a road's centre line, and it must leave room for those who walk beside it. */
static void fit_roads(ThrPaving *paving, const GArray *plots)
{
    g_autoptr(ThrStrips) walls = thr_strips_new();
    g_autoptr(ThrStrips) sidewalks = thr_strips_new();
    for (guint i = 0; i < plots->len; i++) {
        const ThrPlot *plot = &g_array_index(plots, ThrPlot, i);
        for (guint k = 0; k < plot->polygon->len && thr_plot_stands_on_ground(plot); k++)
            thr_strips_add(walls, thr_line_points(plot->polygon->pdata[k]), TRUE, MIN_SIDEWALK,
                           NULL);
    }
    for (guint i = 0; i < paving->surfaces->len; i++) {
        const ThrPaved *way = paving->surfaces->pdata[i];
        if (way->line && way->layer != THR_LAYER_ROAD &&
            thr_osm_is(way->osm_tags, "footway", "sidewalk"))
            thr_strips_add(sidewalks, thr_line_points(way->line), FALSE, SIDEWALK_REACH, NULL);
    }
    for (guint i = 0; i < paving->surfaces->len; i++) {
        ThrPaved *road = paving->surfaces->pdata[i];
        if (road->layer != THR_LAYER_ROAD)
            continue;
        paving->guessed_widths += thr_osm_number(road->osm_tags, "width") <= 0;
        float room = room_for(road, walls, 0);
        if (room < MIN_ROAD && !thr_osm_is_bridge(road->osm_tags))
            road->layer = THR_LAYER_LANE;
        road->width = fmaxf(fminf(room, room_for(road, sidewalks, 0.3f)), MIN_ROAD);
        road->is_unmarked = thr_osm_is(road->osm_tags, "highway", "residential unclassified");
    }
}

/* Under each road lies a wider strip, which carries its sidewalks over grass, rails and water. */
static void add_sidewalks(ThrPaving *paving)
{
    for (guint i = 0, count = paving->surfaces->len; i < count; i++) {
        const ThrPaved *road = paving->surfaces->pdata[i];
        if (road->layer != THR_LAYER_ROAD)
            continue;
        gboolean is_bridge = thr_osm_is_bridge(road->osm_tags);
        if (!is_bridge && !thr_osm_has_sidewalks(road->osm_tags))
            continue;
        ThrPaved strip = {.layer = is_bridge ? THR_LAYER_DECK : THR_LAYER_PAVEMENT,
                          .line = g_array_copy(road->line),
                          .width = road->width + 2 * SIDEWALK};
        if (is_bridge)
            thr_line_extend(strip.line, OVERLAP);
        thr_paving_add(paving, strip);
    }
}

static int compare_layers(gconstpointer a, gconstpointer b)
{
    return (int)(*(ThrPaved *const *)a)->layer - (int)(*(ThrPaved *const *)b)->layer;
}

ThrPaving *thr_paving_new(const ThrStreetMap *map, const ThrProjection *projection,
                          const GArray *plots)
{
    ThrPaving *paving = g_new0(ThrPaving, 1);
    paving->surfaces = g_ptr_array_new_with_free_func(free_surface);
    for (guint i = 0; i < map->features->len; i++)
        add_feature(paving, projection, thr_map_feature(map, i));
    thr_paving_add_open_water(paving, map, projection, plots);
    fit_roads(paving, plots);
    thr_paving_add_crossings(paving, map, projection);
    add_sidewalks(paving);
    g_ptr_array_sort(paving->surfaces, compare_layers);
    return paving;
}

void thr_paving_free(ThrPaving *paving)
{
    if (paving)
        g_ptr_array_unref(paving->surfaces);
    g_free(paving);
}
