#include "motion/set/markings.h"

#include "sim/world/surface-shapes.h"

/* Metres; typical sizes, not measured. */
#define PAINT_RISE 0.01f
#define ZEBRA_PERIOD 1.0f
#define TREAD 0.35f
#define DASH_PERIOD 6.0f
#define DASH_WIDTH 0.14f
#define MIN_LINED_ROAD 5.5f
#define DASH_CLEARANCE 3.0f /* from the middle of a dash to a crossing */
#define GAUGE 1.435f
#define RAIL_WIDTH 0.09f
#define RAIL_PIECE 4.0f

typedef struct {
    ThrSetBuilder *builder;
    ThrShape *visible;
    ThrShape *crossings;
    const ThrSceneSurface *surface;
} Painter;

void thr_set_stripe(ThrSetBuilder *builder, guint material, ThrSegment line, float width,
                    float height)
{
    vec2s left = glms_vec2_scale(plane_left_perp(plane_direction(line.from, line.to)), width / 2);
    const vec3s corners[] = {thr_set_raised(glms_vec2_sub(line.from, left), height),
                             thr_set_raised(glms_vec2_sub(line.to, left), height),
                             thr_set_raised(glms_vec2_add(line.to, left), height),
                             thr_set_raised(glms_vec2_add(line.from, left), height)};
    thr_set_quad(builder, material, corners, (ThrMapping){0});
}

static gboolean is_near(ThrShape *shape, vec2s point, float distance)
{
    vec2s nearest;
    return thr_shape_nearest(shape, point, &nearest) && plane_distance(point, nearest) <= distance;
}

/* The middle `share` of a line. */
static ThrSegment middle_of(ThrSegment line, float share)
{
    return (ThrSegment){glms_vec2_lerp(line.from, line.to, 0.5f - share / 2),
                        glms_vec2_lerp(line.from, line.to, 0.5f + share / 2)};
}

/* Divides the centre line into pieces about `period` long, and paints those that show. */
static void repeat(const Painter *painter, float period,
                   void (*paint)(const Painter *painter, ThrSegment piece))
{
    const ThrPoints *points = &painter->surface->points;
    for (guint i = 1; i < points->count; i++) {
        vec2s from = points->items[i - 1], to = points->items[i];
        float count = fmaxf(roundf(plane_distance(from, to) / period), 1);
        for (int k = 0; k < (int)count; k++) {
            ThrSegment piece = {glms_vec2_lerp(from, to, (float)k / count),
                                glms_vec2_lerp(from, to, (float)(k + 1) / count)};
            if (is_near(painter->visible, glms_vec2_lerp(piece.from, piece.to, 0.5f), 0))
                paint(painter, piece);
        }
    }
}

static void paint_zebra(const Painter *painter, ThrSegment piece)
{
    thr_set_stripe(painter->builder, THR_SURFACE_PAINT, middle_of(piece, 0.5f),
                   0.85f * painter->surface->width, PAINT_RISE);
}

static void paint_tread(const Painter *painter, ThrSegment piece)
{
    thr_set_stripe(painter->builder, THR_SURFACE_ROOF, middle_of(piece, 0.25f),
                   painter->surface->width, PAINT_RISE);
}

static void paint_dash(const Painter *painter, ThrSegment piece)
{
    if (plane_distance(piece.from, piece.to) > DASH_PERIOD / 2 &&
        !is_near(painter->crossings, glms_vec2_lerp(piece.from, piece.to, 0.5f), DASH_CLEARANCE))
        thr_set_stripe(painter->builder, THR_SURFACE_PAINT, middle_of(piece, 0.45f), DASH_WIDTH,
                       PAINT_RISE);
}

static void lay_rails(const Painter *painter, ThrSegment piece)
{
    vec2s left = plane_left_perp(plane_direction(piece.from, piece.to));
    for (int side = -1; side <= 1; side += 2) {
        float offset = (float)side * GAUGE / 2;
        ThrSegment rail = {plane_mul_add(piece.from, left, offset),
                           plane_mul_add(piece.to, left, offset)};
        thr_set_stripe(painter->builder, THR_SURFACE_TRIM, rail, RAIL_WIDTH, PAINT_RISE);
    }
}

/* One with four corners is marked as if it ran along its longest side. */
static ThrSceneSurface as_line(ThrSceneSurface surface, vec2s ends[2])
{
    const ThrPoints *outline = &surface.outline;
    ThrSegment longest = {0};
    for (guint i = 0; i < outline->count; i++) {
        ThrSegment side = {outline->items[i], outline->items[(i + 1) % outline->count]};
        if (plane_distance(side.from, side.to) > plane_distance(longest.from, longest.to))
            longest = side;
    }
    vec2s left = plane_left_perp(plane_direction(longest.from, longest.to));
    float low = 0, high = 0;
    for (guint i = 0; i < outline->count; i++) {
        low = fminf(low, plane_dot(left, plane_offset(longest.from, outline->items[i])));
        high = fmaxf(high, plane_dot(left, plane_offset(longest.from, outline->items[i])));
    }
    ends[0] = plane_mul_add(longest.from, left, (low + high) / 2);
    ends[1] = plane_mul_add(longest.to, left, (low + high) / 2);
    surface.points = (ThrPoints){ends, 2};
    surface.width = high - low;
    return surface;
}

void thr_set_markings(ThrSetBuilder *builder, const ThrSurfaces *surfaces, guint material,
                      ThrShape *visible)
{
    gboolean is_asphalt = material == THR_SURFACE_ASPHALT;
    g_autoptr(ThrShape) crossings =
        is_asphalt ? thr_shape_from_kind(surfaces, THR_GROUND_CROSSING) : NULL;
    for (guint i = 0; i < surfaces->count; i++) {
        ThrSceneSurface surface = surfaces->items[i];
        vec2s ends[2];
        if (surface.points.count == 0 && surface.outline.count == 4)
            surface = as_line(surface, ends);
        Painter painter = {
            .builder = builder, .visible = visible, .crossings = crossings, .surface = &surface};
        if (is_asphalt && surface.marked && surface.kind == THR_GROUND_CROSSING)
            repeat(&painter, ZEBRA_PERIOD, paint_zebra);
        else if (is_asphalt && surface.marked && surface.kind == THR_GROUND_ROAD &&
                 surface.width >= MIN_LINED_ROAD)
            repeat(&painter, DASH_PERIOD, paint_dash);
        else if (material == THR_SURFACE_STEPS && surface.kind == THR_GROUND_STEPS)
            repeat(&painter, TREAD, paint_tread);
        else if (material == THR_SURFACE_BALLAST && surface.kind == THR_GROUND_RAIL)
            repeat(&painter, RAIL_PIECE, lay_rails);
    }
}
