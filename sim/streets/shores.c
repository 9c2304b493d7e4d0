/* Water that has no whole outline in an extract: the sea, and rivers and lakes of which the file
 * holds only the near banks. The shores divide the ground, and each part is water if more of the
 * map says so than says otherwise. */
#include "sim/streets/osm-tags.h"
#include "sim/streets/paving.h"

/* Metres. */
#define SHORE_WIDTH 0.04f
#define VOTE_SPACING 10.0f
#define COAST_OFFSET 0.5f
#define MAX_SHORTFALL 60.0f /* from the last node of a shore to the bounds */

typedef struct {
    vec2s at;
    int wetness; /* 1 or -1 */
} Vote;

static void vote_along(GArray *votes, const GArray *line, float to_the_left, int wetness)
{
    float length = thr_line_length(line);
    int count = 1 + (int)(length / VOTE_SPACING);
    for (int i = 0; i < count; i++) {
        vec2s direction;
        vec2s at = thr_line_at(line, length * ((float)i + 0.5f) / (float)count, &direction);
        g_array_append_vals(
            votes, &(Vote){plane_mul_add(at, plane_left_perp(direction), to_the_left), wetness}, 1);
    }
}

/* An extract that has no nodes outside its bounds stops short of them. */
static vec2s past_bounds(vec2s end, vec2s corner)
{
    vec2s gap = glms_vec2_sub(corner, VEC2(fabsf(end.x), fabsf(end.y)));
    int axis = gap.y < gap.x;
    if (gap.raw[axis] > 0 && gap.raw[axis] < MAX_SHORTFALL)
        end.raw[axis] = copysignf(corner.raw[axis] + 1, end.raw[axis]);
    return end;
}

/* Cuts a feature's shores out of `land`. Returns whether it has any on the ground. */
static gboolean cut_shores(ThrShape **land, const ThrProjection *projection,
                           const ThrMapFeature *feature, GArray *votes)
{
    gboolean is_coast = thr_osm_is(feature->osm_tags, "natural", "coastline");
    if (!is_coast &&
        !(feature->is_partial && thr_osm_area_layer(feature->osm_tags, FALSE) == THR_LAYER_WATER))
        return FALSE;
    g_autoptr(GPtrArray) lines = thr_project_lines(projection, feature, 1);
    for (guint i = 0; i < lines->len; i++) {
        GArray *line = lines->pdata[i];
        /* A coastline has the sea on its right. */
        for (int side = -1; side <= 1 && is_coast; side += 2)
            vote_along(votes, line, (float)side * COAST_OFFSET, -side);
        thr_line_extend(line, SHORE_WIDTH);
        if (feature->is_partial) {
            vec2s first = past_bounds(g_array_index(line, vec2s, 0), projection->corner);
            vec2s last = past_bounds(g_array_index(line, vec2s, line->len - 1), projection->corner);
            g_array_prepend_val(line, first);
            g_array_append_val(line, last);
        }
        g_autoptr(ThrShape) shore = thr_shape_from_wall(
            &(ThrWall){.points = thr_line_points(line), .thickness = SHORE_WIDTH});
        g_autoptr(ThrShape) whole = *land;
        *land = thr_shape_subtract(whole, shore);
    }
    return lines->len > 0;
}

static void vote_by_contents(GArray *votes, const ThrPaving *paving, const GArray *plots)
{
    for (guint i = 0; i < plots->len; i++) {
        const ThrPlot *plot = &g_array_index(plots, ThrPlot, i);
        g_array_append_vals(votes, &(Vote){glms_vec2_lerp(plot->box.from, plot->box.to, 0.5f), -1},
                            1);
    }
    for (guint i = 0; i < paving->surfaces->len; i++) {
        const ThrPaved *way = paving->surfaces->pdata[i];
        if (way->line && way->layer == THR_LAYER_STREAM &&
            thr_osm_is(way->osm_tags, "waterway", "river canal"))
            vote_along(votes, way->line, 0, 1);
        else if (way->line && thr_osm_has(way->osm_tags, "highway") &&
                 !thr_osm_is_bridge(way->osm_tags))
            vote_along(votes, way->line, 0, -1);
    }
}

/* A part without any sign either way is a lake, if the land is known to be elsewhere. */
static gboolean is_wet(const GPtrArray *polygon, const GArray *votes, gboolean is_only_bare_part)
{
    int wetness = 0;
    for (guint i = 0; i < votes->len; i++) {
        Vote vote = g_array_index(votes, Vote, i);
        wetness += thr_polygon_holds(polygon, vote.at) ? vote.wetness : 0;
    }
    return wetness > 0 || (wetness == 0 && is_only_bare_part);
}

void thr_paving_add_open_water(ThrPaving *paving, const ThrStreetMap *map,
                               const ThrProjection *projection, const GArray *plots)
{
    g_autoptr(ThrShape) land = thr_shape_grow(projection->ground, 0);
    g_autoptr(GArray) votes = g_array_new(FALSE, FALSE, sizeof(Vote));
    gboolean has_shores = FALSE;
    for (guint i = 0; i < map->features->len; i++)
        has_shores |= cut_shores(&land, projection, thr_map_feature(map, i), votes);
    if (!has_shores)
        return;
    vote_by_contents(votes, paving, plots);
    g_autoptr(GPtrArray) parts = thr_polygons_of(land);
    guint sure = 0, dry = 0;
    for (guint i = 0; i < parts->len; i++) {
        sure += is_wet(parts->pdata[i], votes, FALSE);
        dry += !is_wet(parts->pdata[i], votes, TRUE);
    }
    for (guint i = 0; i < parts->len; i++) {
        if (!is_wet(parts->pdata[i], votes, sure == 0 && dry > 0 && dry + 1 == parts->len))
            continue;
        thr_paving_add(paving, (ThrPaved){.layer = THR_LAYER_WATER,
                                          .polygon = g_ptr_array_ref(parts->pdata[i])});
        paving->guessed_waters++;
    }
    paving->has_lost_water = paving->guessed_waters == 0;
}
