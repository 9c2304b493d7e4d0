/* Lays crossings from kerb to kerb. Roads are closed, so besides those that the map has, there is
 * an unmarked one wherever people would otherwise have to go far round. */
#include "sim/streets/osm-tags.h"
#include "sim/streets/paving.h"
#include "sim/streets/strips.h"

/* Metres, chosen by eye. */
#define MARKED_WIDTH 4.0f
#define UNMARKED_WIDTH 3.0f
#define STEP 0.25f           /* of a search */
#define ON_LINE 0.3f         /* from a centre line to what is on it */
#define MIN_ISLAND 1.0f      /* between two carriageways, for a crossing to end there */
#define MAX_REACH 25.0f      /* from the centre line to a kerb */
#define MAX_SLACK 0.8f       /* past a road's own edge, for a crossing to be clear of a junction */
#define MAX_SHIFT 24         /* along a road, in search of such a place */
#define JUNCTION_RANGE 70.0f /* along an arm, in which a crossing serves the junction */
#define STRETCH_RANGE 110.0f /* along a road, in which one serves those beside it */
#define STRETCH_SAMPLE 40.0f
#define MIN_SINE 0.5f /* of the angle between a road and what crosses it */

typedef struct {
    ThrPaving *paving;
    vec2s corner;     /* of the ground */
    ThrStrips *roads; /* owned by their ThrPaved */
    ThrStrips *crossings;
} Layout;

/* A place on a road's centre line, and a direction along it. */
typedef struct {
    const ThrPaved *road;
    float distance;
    float sense; /* 1 or -1 */
} Cursor;

static vec2s cursor_point(Cursor cursor, vec2s *direction)
{
    vec2s at = thr_line_at(cursor.road->line, cursor.distance, direction);
    *direction = glms_vec2_scale(*direction, cursor.sense);
    return at;
}

/* The road through a point, other than `except`, whose direction is most like `direction`. */
static gboolean find_road(const Layout *layout, vec2s point, vec2s direction,
                          const ThrPaved *except, Cursor *found)
{
    guint count = 0;
    const ThrStrip *strips = thr_strips_at(layout->roads, point, &count);
    float best = -1;
    for (guint i = 0; i < count; i++) {
        vec2s nearest = plane_nearest(strips[i].line, point, 0);
        float dot = plane_dot(direction, plane_direction(strips[i].line.from, strips[i].line.to));
        if (strips[i].owner == except || plane_distance(nearest, point) > ON_LINE ||
            fabsf(dot) <= best)
            continue;
        best = fabsf(dot);
        *found = (Cursor){strips[i].owner,
                          strips[i].start + plane_distance(strips[i].line.from, nearest),
                          dot < 0 ? -1 : 1};
    }
    return best >= 0;
}

/* Moves on by a metre, into the next way of the same street if this one ends. */
static gboolean advance(const Layout *layout, Cursor *cursor)
{
    float length = thr_line_length(cursor->road->line);
    float wanted = cursor->distance + cursor->sense;
    float was = cursor->distance;
    cursor->distance = glm_clamp(wanted, 0, length);
    if (cursor->distance == wanted || fabsf(cursor->distance - was) > ON_LINE)
        return TRUE;
    vec2s direction, onward;
    vec2s end = cursor_point(*cursor, &direction);
    if (!find_road(layout, end, direction, cursor->road, cursor))
        return FALSE;
    cursor_point(*cursor, &onward);
    cursor->distance =
        glm_clamp(cursor->distance + cursor->sense, 0, thr_line_length(cursor->road->line));
    return plane_dot(direction, onward) > MIN_SINE;
}

/* The distance to a kerb with room to stand behind it, or infinity. */
static float reach_kerb(const Layout *layout, vec2s from, vec2s way, float limit)
{
    float kerb = 0;
    for (int step = 1; kerb <= limit; step++) {
        float distance = (float)step * STEP;
        if (thr_strips_cover(layout->roads, plane_mul_add(from, way, distance)))
            kerb = distance;
        else if (distance - kerb >= MIN_ISLAND)
            return kerb + 2 * STEP;
    }
    return INFINITY;
}

static gboolean lay(const Layout *layout, vec2s at, vec2s way, float limit, gboolean is_marked)
{
    float ahead = reach_kerb(layout, at, way, limit);
    float behind = reach_kerb(layout, at, glms_vec2_negate(way), limit);
    if (isinf(ahead + behind) || fabsf(at.x) > layout->corner.x || fabsf(at.y) > layout->corner.y)
        return FALSE;
    ThrPaved crossing = {.layer = THR_LAYER_CROSSING,
                         .line = g_array_new(FALSE, FALSE, sizeof(vec2s)),
                         .width = is_marked ? MARKED_WIDTH : UNMARKED_WIDTH,
                         .is_unmarked = !is_marked};
    vec2s ends[] = {plane_mul_add(at, way, -behind), plane_mul_add(at, way, ahead)};
    g_array_append_vals(crossing.line, ends, 2);
    thr_strips_add(layout->crossings, (ThrPoints){ends, 2}, FALSE, crossing.width / 2, NULL);
    thr_paving_add(layout->paving, crossing);
    return TRUE;
}

/* Lays one straight across, at the first place from the cursor on that is clear of other roads, or
 * else at the first from which both kerbs can be reached over them. */
static gboolean lay_ahead(const Layout *layout, Cursor start, gboolean is_marked)
{
    for (int is_wide = 0; is_wide < 2; is_wide++) {
        Cursor cursor = start;
        for (int shift = 0; shift <= MAX_SHIFT; shift++) {
            vec2s direction;
            vec2s at = cursor_point(cursor, &direction), left = plane_left_perp(direction);
            float limit = is_wide ? MAX_REACH / 2 : cursor.road->width / 2 + MAX_SLACK;
            /* Its near side must be clear as well as its middle. */
            vec2s side = plane_mul_add(at, direction, -UNMARKED_WIDTH / 2);
            if (isfinite(reach_kerb(layout, side, left, limit) +
                         reach_kerb(layout, side, glms_vec2_negate(left), limit)) &&
                lay(layout, at, left, limit, is_marked))
                return TRUE;
            if (!advance(layout, &cursor))
                break;
        }
    }
    return FALSE;
}

/* `way` is zero where the map gives no direction. */
static void lay_mapped(const Layout *layout, Cursor cursor, vec2s way, gboolean is_marked)
{
    vec2s direction;
    vec2s at = cursor_point(cursor, &direction);
    if (thr_strips_cover(layout->crossings, at) ||
        (fabsf(plane_cross(direction, way)) >= MIN_SINE &&
         lay(layout, at, way, MAX_REACH, is_marked)) ||
        lay(layout, at, plane_left_perp(direction), MAX_REACH / 2, is_marked) ||
        lay_ahead(layout, cursor, is_marked))
        return;
    cursor.sense = -cursor.sense;
    lay_ahead(layout, cursor, is_marked);
}

/* A way that merely ends on a centre line is how maps join paths to roads, and is no crossing. */
static void lay_along(const Layout *layout, const ThrPaved *way)
{
    gboolean is_crossing = thr_osm_is_crossing(way->osm_tags);
    float length = thr_line_length(way->line), margin = is_crossing ? 0 : MIN_ISLAND;
    int steps = (int)ceilf((length - 2 * margin) / STEP);
    for (int i = 0; i <= steps && steps > 0; i++) {
        vec2s direction, along;
        vec2s at = thr_line_at(
            way->line, glm_lerp(margin, length - margin, (float)i / (float)steps), &direction);
        Cursor cursor;
        if (!find_road(layout, at, plane_left_perp(direction), NULL, &cursor))
            continue;
        cursor_point(cursor, &along);
        /* An underpass stands in for a crossing only where none would be added. */
        gboolean is_under =
            thr_osm_has(way->osm_tags, "tunnel") && !thr_osm_is_motorway(cursor.road->osm_tags);
        if (!is_under && (is_crossing || fabsf(plane_cross(direction, along)) >= MIN_SINE))
            lay_mapped(layout, cursor, direction, thr_osm_is_marked_crossing(way->osm_tags));
    }
}

static void lay_along_ways(const Layout *layout, gboolean tagged)
{
    for (guint i = 0; i < layout->paving->surfaces->len; i++) {
        const ThrPaved *way = layout->paving->surfaces->pdata[i];
        if (way->layer == THR_LAYER_PAVEMENT && way->line &&
            thr_osm_is_crossing(way->osm_tags) == tagged)
            lay_along(layout, way);
    }
}

static gboolean has_crossing_ahead(const Layout *layout, Cursor cursor, float range)
{
    vec2s direction;
    for (int metres = 0; (float)metres < range; metres++) {
        if (thr_strips_cover(layout->crossings, cursor_point(cursor, &direction)))
            return TRUE;
        if (!advance(layout, &cursor))
            break;
    }
    return FALSE;
}

/* Whether a side road meets the centre line here. */
static gboolean is_junction(const Layout *layout, Cursor cursor)
{
    vec2s direction, other;
    vec2s at = cursor_point(cursor, &direction);
    Cursor side;
    if (!find_road(layout, at, plane_left_perp(direction), cursor.road, &side))
        return FALSE;
    cursor_point(side, &other);
    return fabsf(plane_cross(direction, other)) >= MIN_SINE / 2;
}

static void serve_junctions(const Layout *layout, const ThrPaved *road)
{
    float length = thr_line_length(road->line);
    int steps = (int)ceilf(length / STEP);
    for (int i = 0; i <= steps; i++) {
        Cursor cursor = {road, length * (float)i / (float)steps, 1};
        for (int sense = -1; sense <= 1 && is_junction(layout, cursor); sense += 2) {
            cursor.sense = (float)sense;
            if (!has_crossing_ahead(layout, cursor, JUNCTION_RANGE))
                layout->paving->guessed_crossings += lay_ahead(layout, cursor, FALSE);
        }
    }
}

static void serve_stretches(const Layout *layout, const ThrPaved *road)
{
    float length = thr_line_length(road->line);
    int half = (int)(length / STRETCH_SAMPLE / 2);
    /* From the middle outwards. */
    for (int i = 0; i <= 2 * half; i++) {
        int place = i % 2 ? (i + 1) / 2 : -i / 2;
        Cursor forwards = {road, length / 2 + (float)place * STRETCH_SAMPLE, 1};
        Cursor backwards = {road, forwards.distance, -1};
        if (!has_crossing_ahead(layout, forwards, STRETCH_RANGE) &&
            !has_crossing_ahead(layout, backwards, STRETCH_RANGE))
            layout->paving->guessed_crossings += lay_ahead(layout, forwards, FALSE);
    }
}

static void serve_roads(const Layout *layout,
                        void (*serve)(const Layout *layout, const ThrPaved *road))
{
    for (guint i = 0; i < layout->paving->surfaces->len; i++) {
        const ThrPaved *road = layout->paving->surfaces->pdata[i];
        if (road->layer == THR_LAYER_ROAD && !thr_osm_is_motorway(road->osm_tags))
            serve(layout, road);
    }
}

void thr_paving_add_crossings(ThrPaving *paving, const ThrStreetMap *map,
                              const ThrProjection *projection)
{
    g_autoptr(ThrStrips) roads = thr_strips_new();
    g_autoptr(ThrStrips) crossings = thr_strips_new();
    Layout layout = {
        .paving = paving, .corner = projection->corner, .roads = roads, .crossings = crossings};
    for (guint i = 0; i < paving->surfaces->len; i++) {
        const ThrPaved *way = paving->surfaces->pdata[i];
        if (way->line && (way->layer == THR_LAYER_ROAD || way->layer == THR_LAYER_FOOTBRIDGE))
            thr_strips_add(way->layer == THR_LAYER_ROAD ? roads : crossings,
                           thr_line_points(way->line), FALSE, way->width / 2, way);
    }
    lay_along_ways(&layout, TRUE);
    for (guint i = 0; i < map->features->len; i++) {
        const ThrMapFeature *node = thr_map_feature(map, i);
        Cursor cursor;
        if (node->is_point && thr_osm_is_crossing(node->osm_tags) &&
            find_road(&layout, thr_project_point(projection, node->at), VEC2(0, 0), NULL, &cursor))
            lay_mapped(&layout, cursor, VEC2(0, 0), thr_osm_is_marked_crossing(node->osm_tags));
    }
    lay_along_ways(&layout, FALSE);
    serve_roads(&layout, serve_junctions);
    serve_roads(&layout, serve_stretches);
}
