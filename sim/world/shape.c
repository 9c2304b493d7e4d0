#include "sim/world/shape.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#define OPEN_GROUND_MARGIN 10.0f
#define QUARTER_CIRCLE_EDGES 5
#define WALL_MITRE_LIMIT 5.0
#define STRIP_END_EDGES 2 /* to a quarter circle */
#define STRIP_MITRE_LIMIT 1.5

struct ThrShape {
    GEOSContextHandle_t geos;
    GEOSGeometry *geometry;
    const GEOSPreparedGeometry *index; /* made when first needed */
    char *failure;
};

ThrSegment thr_box_around(const GArray *segments)
{
    ThrSegment box = segments->len > 0 ? THR_NO_BOX : (ThrSegment){0};
    for (guint i = 0; i < segments->len; i++) {
        thr_box_widen(&box, g_array_index(segments, ThrSegment, i).from);
        thr_box_widen(&box, g_array_index(segments, ThrSegment, i).to);
    }
    return box;
}

static void remember_failure(const char *message, void *data)
{
    ThrShape *shape = data;
    if (!shape->failure)
        shape->failure = g_strdup(message);
}

/* A shape that is yet to be given its geometry, which is made from `a` and `b` if from any. */
static ThrShape *begin(const ThrShape *a, const ThrShape *b)
{
    ThrShape *shape = g_new0(ThrShape, 1);
    shape->geos = GEOS_init_r();
    GEOSContext_setErrorMessageHandler_r(shape->geos, remember_failure, shape);
    shape->failure = g_strdup(a && a->failure ? a->failure : b ? b->failure : NULL);
    return shape;
}

static void collect_parts(GEOSContextHandle_t geos, const GEOSGeometry *geometry, int type,
                          GPtrArray *parts)
{
    if (!geometry || GEOSisEmpty_r(geos, geometry))
        return;
    int found = GEOSGeomTypeId_r(geos, geometry);
    if (found == type)
        g_ptr_array_add(parts, (gpointer)geometry);
    for (int i = 0; found >= GEOS_MULTIPOINT && i < GEOSGetNumGeometries_r(geos, geometry); i++)
        collect_parts(geos, GEOSGetGeometryN_r(geos, geometry, i), type, parts);
}

/* Takes `geometry`, which is NULL after a failure, and keeps those of its parts that have area. */
static ThrShape *finish(ThrShape *shape, GEOSGeometry *geometry)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    collect_parts(shape->geos, geometry, GEOS_POLYGON, parts);
    for (guint i = 0; i < parts->len; i++)
        parts->pdata[i] = GEOSGeom_clone_r(shape->geos, parts->pdata[i]);
    shape->geometry = GEOSGeom_createCollection_r(shape->geos, GEOS_MULTIPOLYGON,
                                                  (GEOSGeometry **)parts->pdata, parts->len);
    GEOSGeom_destroy_r(shape->geos, geometry);
    return shape;
}

void thr_shape_free(ThrShape *shape)
{
    if (!shape)
        return;
    GEOSPreparedGeom_destroy_r(shape->geos, shape->index);
    GEOSGeom_destroy_r(shape->geos, shape->geometry);
    GEOS_finish_r(shape->geos);
    g_free(shape->failure);
    g_free(shape);
}

static GEOSCoordSequence *to_sequence(GEOSContextHandle_t geos, const ThrPoints *points,
                                      gboolean closed)
{
    guint count = points->count + (closed ? 1 : 0);
    GEOSCoordSequence *sequence = GEOSCoordSeq_create_r(geos, count, 2);
    for (guint i = 0; i < count; i++) {
        vec2s point = points->items[i % points->count];
        GEOSCoordSeq_setXY_r(geos, sequence, i, point.x, point.y);
    }
    return sequence;
}

ThrShape *thr_shape_from_outline(const ThrPoints *outline)
{
    return thr_shape_from_rings(&(ThrRing){outline}, outline->count >= 3);
}

ThrShape *thr_shape_from_rings(const ThrRing *rings, guint count)
{
    ThrShape *shape = begin(NULL, NULL);
    GEOSContextHandle_t geos = shape->geos;
    g_autofree GEOSGeometry **lines = g_new(GEOSGeometry *, count);
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    for (guint i = 0, shell = 0; i < count; i++) {
        lines[i] = GEOSGeom_createLinearRing_r(geos, to_sequence(geos, rings[i].points, TRUE));
        if (i + 1 < count && rings[i + 1].is_hole)
            continue;
        g_ptr_array_add(parts,
                        GEOSGeom_createPolygon_r(geos, lines[shell], lines + shell + 1, i - shell));
        shell = i + 1;
    }
    GEOSGeometry *drawn = GEOSGeom_createCollection_r(geos, GEOS_MULTIPOLYGON,
                                                      (GEOSGeometry **)parts->pdata, parts->len);
    GEOSMakeValidParams *how = GEOSMakeValidParams_create_r(geos);
    GEOSMakeValidParams_setMethod_r(geos, how, GEOS_MAKE_VALID_STRUCTURE);
    finish(shape, GEOSMakeValidWithParams_r(geos, drawn, how));
    GEOSMakeValidParams_destroy_r(geos, how);
    GEOSGeom_destroy_r(geos, drawn);
    return shape;
}

ThrShape *thr_shape_from_building(const ThrBuilding *building)
{
    ThrShape *shape = thr_shape_from_outline(&building->outline);
    for (guint i = 0; i < building->courtyards.count; i++) {
        g_autoptr(ThrShape) whole = shape;
        g_autoptr(ThrShape) yard = thr_shape_from_outline(&building->courtyards.items[i].outline);
        shape = thr_shape_subtract(whole, yard);
    }
    return shape;
}

ThrShape *thr_shape_from_wall(const ThrWall *wall)
{
    ThrShape *shape = begin(NULL, NULL);
    GEOSContextHandle_t geos = shape->geos;
    if (wall->points.count < 2)
        return finish(shape, NULL);
    GEOSGeometry *line =
        GEOSGeom_createLineString_r(geos, to_sequence(geos, &wall->points, wall->closed));
    finish(shape, GEOSBufferWithStyle_r(geos, line, wall->thickness / 2.0, QUARTER_CIRCLE_EDGES,
                                        GEOSBUF_CAP_FLAT, GEOSBUF_JOIN_MITRE, WALL_MITRE_LIMIT));
    GEOSGeom_destroy_r(geos, line);
    return shape;
}

ThrShape *thr_shape_from_line(const ThrPoints *points, float width, gboolean has_round_ends)
{
    ThrShape *shape = begin(NULL, NULL);
    GEOSContextHandle_t geos = shape->geos;
    GEOSGeometry *line = GEOSGeom_createLineString_r(geos, to_sequence(geos, points, FALSE));
    finish(shape, GEOSBufferWithStyle_r(geos, line, width / 2.0, STRIP_END_EDGES,
                                        has_round_ends ? GEOSBUF_CAP_ROUND : GEOSBUF_CAP_FLAT,
                                        GEOSBUF_JOIN_MITRE, STRIP_MITRE_LIMIT));
    GEOSGeom_destroy_r(geos, line);
    return shape;
}

ThrShape *thr_shape_from_ground(const ThrScene *scene)
{
    if (scene->ground.outline.count > 0)
        return thr_shape_from_outline(&scene->ground.outline);
    float margin = OPEN_GROUND_MARGIN;
    for (guint i = 0; i < scene->paths.count; i++)
        margin = MAX(margin, scene->paths.items[i].width);
    /* A spline swings out beyond its points, and the more so the further they are apart. */
    margin += scene->paths.count > 0 ? plane_distance(scene->low, scene->high) / 5 : 0;
    ThrShape *shape = begin(NULL, NULL);
    return finish(shape, GEOSGeom_createRectangle_r(shape->geos, floorf(scene->low.x - margin),
                                                    floorf(scene->low.y - margin),
                                                    ceilf(scene->high.x + margin),
                                                    ceilf(scene->high.y + margin)));
}

/* Takes the geometries of `parts`. */
static ThrShape *finish_union(ThrShape *shape, GEOSGeometry **parts, guint count)
{
    GEOSGeometry *all =
        GEOSGeom_createCollection_r(shape->geos, GEOS_GEOMETRYCOLLECTION, parts, count);
    finish(shape, GEOSUnaryUnion_r(shape->geos, all));
    GEOSGeom_destroy_r(shape->geos, all);
    return shape;
}

ThrShape *thr_shape_unite(const GPtrArray *shapes)
{
    ThrShape *shape = begin(NULL, NULL);
    g_autofree GEOSGeometry **parts = g_new(GEOSGeometry *, shapes->len);
    for (guint i = 0; i < shapes->len; i++) {
        const ThrShape *part = shapes->pdata[i];
        if (part->failure)
            remember_failure(part->failure, shape);
        parts[i] = GEOSGeom_clone_r(shape->geos, part->geometry);
    }
    return finish_union(shape, parts, shapes->len);
}

ThrShape *thr_shape_from_boxes(const GArray *boxes)
{
    ThrShape *shape = begin(NULL, NULL);
    g_autofree GEOSGeometry **parts = g_new(GEOSGeometry *, boxes->len);
    for (guint i = 0; i < boxes->len; i++) {
        ThrSegment box = g_array_index(boxes, ThrSegment, i);
        parts[i] =
            GEOSGeom_createRectangle_r(shape->geos, box.from.x, box.from.y, box.to.x, box.to.y);
    }
    return finish_union(shape, parts, boxes->len);
}

ThrShape *thr_shape_around_lines(const GArray *lines, float distance)
{
    ThrShape *shape = begin(NULL, NULL);
    g_autofree GEOSGeometry **parts = g_new(GEOSGeometry *, lines->len);
    for (guint i = 0; i < lines->len; i++) {
        vec2s ends[] = {g_array_index(lines, ThrSegment, i).from,
                        g_array_index(lines, ThrSegment, i).to};
        GEOSGeometry *line = GEOSGeom_createLineString_r(
            shape->geos, to_sequence(shape->geos, &(ThrPoints){ends, 2}, FALSE));
        parts[i] = GEOSBuffer_r(shape->geos, line, distance, QUARTER_CIRCLE_EDGES);
        GEOSGeom_destroy_r(shape->geos, line);
    }
    return finish_union(shape, parts, lines->len);
}

ThrShape *thr_shape_copy(const ThrShape *shape)
{
    ThrShape *copy = begin(shape, NULL);
    copy->geometry = GEOSGeom_clone_r(copy->geos, shape->geometry);
    return copy;
}

ThrShape *thr_shape_from_disc(vec2s centre, float radius)
{
    ThrShape *shape = begin(NULL, NULL);
    GEOSGeometry *point = GEOSGeom_createPointFromXY_r(shape->geos, centre.x, centre.y);
    finish(shape, GEOSBuffer_r(shape->geos, point, radius, QUARTER_CIRCLE_EDGES));
    GEOSGeom_destroy_r(shape->geos, point);
    return shape;
}

ThrShape *thr_shape_intersect(const ThrShape *a, const ThrShape *b)
{
    ThrShape *shape = begin(a, b);
    return finish(shape, GEOSIntersection_r(shape->geos, a->geometry, b->geometry));
}

ThrShape *thr_shape_subtract(const ThrShape *a, const ThrShape *b)
{
    ThrShape *shape = begin(a, b);
    return finish(shape, GEOSDifference_r(shape->geos, a->geometry, b->geometry));
}

ThrShape *thr_shape_grow(const ThrShape *shape, float distance)
{
    ThrShape *grown = begin(shape, NULL);
    return finish(grown, GEOSBufferWithStyle_r(grown->geos, shape->geometry, distance,
                                               QUARTER_CIRCLE_EDGES, GEOSBUF_CAP_FLAT,
                                               GEOSBUF_JOIN_MITRE, 1.42));
}

ThrShape *thr_shape_surround(const ThrShape *shape, float distance)
{
    ThrShape *grown = begin(shape, NULL);
    return finish(grown,
                  GEOSBuffer_r(grown->geos, shape->geometry, distance, QUARTER_CIRCLE_EDGES));
}

ThrShape *thr_shape_shrink(const ThrShape *shape, float radius)
{
    return thr_shape_surround(shape, -radius);
}

const char *thr_shape_failure(const ThrShape *shape)
{
    return shape->failure;
}

double thr_shape_area(const ThrShape *shape)
{
    double area = 0;
    GEOSArea_r(shape->geos, shape->geometry, &area);
    return area;
}

static vec2s point_of(GEOSContextHandle_t geos, const GEOSCoordSequence *sequence, guint index)
{
    double x = 0;
    double y = 0;
    GEOSCoordSeq_getXY_r(geos, sequence, index, &x, &y);
    return VEC2(x, y);
}

gboolean thr_shape_nearest(ThrShape *shape, vec2s point, vec2s *nearest)
{
    GEOSContextHandle_t geos = shape->geos;
    if (GEOSisEmpty_r(geos, shape->geometry))
        return FALSE;
    if (!shape->index)
        shape->index = GEOSPrepare_r(geos, shape->geometry);
    GEOSGeometry *probe = GEOSGeom_createPointFromXY_r(geos, point.x, point.y);
    GEOSCoordSequence *pair = GEOSPreparedNearestPoints_r(geos, shape->index, probe);
    GEOSGeom_destroy_r(geos, probe);
    if (!pair)
        return FALSE;
    *nearest = point_of(geos, pair, 0);
    GEOSCoordSeq_destroy_r(geos, pair);
    return TRUE;
}

static void add_line(GEOSContextHandle_t geos, const GEOSGeometry *line, gboolean backwards,
                     GArray *edges)
{
    const GEOSCoordSequence *points = GEOSGeom_getCoordSeq_r(geos, line);
    guint count = 0;
    GEOSCoordSeq_getSize_r(geos, points, &count);
    for (guint i = 1; i < count; i++) {
        ThrSegment edge = {point_of(geos, points, backwards ? count - i : i - 1),
                           point_of(geos, points, backwards ? count - i - 1 : i)};
        if (edge.from.x != edge.to.x || edge.from.y != edge.to.y)
            g_array_append_val(edges, edge);
    }
}

static void add_ring(GEOSContextHandle_t geos, const GEOSGeometry *ring, gboolean is_hole,
                     GArray *edges)
{
    char anticlockwise = 0;
    GEOSCoordSeq_isCCW_r(geos, GEOSGeom_getCoordSeq_r(geos, ring), &anticlockwise);
    add_line(geos, ring, (anticlockwise != 0) == is_hole, edges);
}

GArray *thr_shape_edges(const ThrShape *shape)
{
    GEOSContextHandle_t geos = shape->geos;
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(ThrSegment));
    double box[4];
    if (GEOSisEmpty_r(geos, shape->geometry) ||
        !GEOSGeom_getExtent_r(geos, shape->geometry, &box[0], &box[1], &box[2], &box[3]))
        return edges;

    /* Plain rounding could push a vertex over an edge, so snap to a grid that floats hold. */
    double farthest = 16;
    for (int i = 0; i < 4; i++)
        farthest = MAX(farthest, fabs(box[i]));
    double grid = ldexp(1, ilogb(farthest) - 23);
    GEOSGeometry *snapped = GEOSGeom_setPrecision_r(geos, shape->geometry, grid, 0);

    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    collect_parts(geos, snapped, GEOS_POLYGON, parts);
    for (guint i = 0; i < parts->len; i++) {
        add_ring(geos, GEOSGetExteriorRing_r(geos, parts->pdata[i]), FALSE, edges);
        for (int hole = 0; hole < GEOSGetNumInteriorRings_r(geos, parts->pdata[i]); hole++)
            add_ring(geos, GEOSGetInteriorRingN_r(geos, parts->pdata[i], hole), TRUE, edges);
    }
    GEOSGeom_destroy_r(geos, snapped);
    return edges;
}

GArray *thr_shape_edges_within(const ThrShape *shape, const ThrShape *within)
{
    GEOSContextHandle_t geos = shape->geos;
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(ThrSegment));
    GEOSGeometry *boundary = GEOSBoundary_r(geos, shape->geometry);
    GEOSGeometry *kept = boundary ? GEOSIntersection_r(geos, boundary, within->geometry) : NULL;
    g_autoptr(GPtrArray) lines = g_ptr_array_new();
    collect_parts(geos, kept, GEOS_LINESTRING, lines);
    for (guint i = 0; i < lines->len; i++)
        add_line(geos, lines->pdata[i], FALSE, edges);
    GEOSGeom_destroy_r(geos, kept);
    GEOSGeom_destroy_r(geos, boundary);
    return edges;
}
