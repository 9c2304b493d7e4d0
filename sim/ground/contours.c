/* Traces the edge of each layer, and simplifies it. The ends of seams stay where they are, so that
 * the layers on both sides still meet. */
#include "sim/ground/heightfield.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

/* Cells. Enough to turn the staircase of a slanting wall back into a line. */
#define TOLERANCE 1.05
#define IN_PIECE (1 << DIRECTIONS)

typedef struct {
    int x, y;   /* in cells, from the corner of the first */
    int beyond; /* the layer across the edge that starts here; NO_LAYER at a wall */
} Corner;

/* A ring, as lines that end where a seam does. */
typedef struct {
    ThrTerrainRing ring;
    guint first_line, line_count; /* among its layer's */
} Contour;

typedef struct {
    ThrFloors *floors;
    GEOSContextHandle_t geos;
    guint8 *marks; /* for each span: IN_PIECE, and a bit for each side that has been traced */
    int layer;     /* of the current piece */
    GArray *contours, *seams;
    GPtrArray **lines; /* for each layer */
} Tracer;

static int layer_beyond(const ThrFloors *floors, ThrSpanPlace place, int side)
{
    return thr_floors_step(floors, side, &place) ? floors->cells[place.span].layer : NO_LAYER;
}

static vec2s in_metres(Raster raster, double x, double y)
{
    return VEC2(raster.low_x + (x - 0.5) * raster.cell, raster.low_y + (y - 0.5) * raster.cell);
}

/* Follows an edge with the layer on its left, and lists where it turns or meets a seam. */
static GArray *follow_edge(const Tracer *tracer, ThrSpanPlace place, int side)
{
    const ThrFloors *floors = tracer->floors;
    GArray *corners = g_array_new(FALSE, FALSE, sizeof(Corner));
    int last_side = side;
    int last_beyond = layer_beyond(floors, place, side);
    do {
        tracer->marks[place.span] |= 1 << side;
        int onward = (side + 1) % DIRECTIONS;
        if (layer_beyond(floors, place, onward) != tracer->layer) {
            side = onward;
        } else if (thr_floors_step(floors, onward, &place) &&
                   layer_beyond(floors, place, side) == tracer->layer) {
            thr_floors_step(floors, side, &place);
            side = (side + 3) % DIRECTIONS;
        }
        Corner corner = {(int)place.column % floors->raster.columns + (side <= NORTH),
                         (int)place.column / floors->raster.columns +
                             (side == NORTH || side == WEST),
                         layer_beyond(floors, place, side)};
        if (side != last_side || corner.beyond != last_beyond)
            g_array_append_val(corners, corner);
        last_side = side;
        last_beyond = corner.beyond;
    } while (!(tracer->marks[place.span] & 1 << side));
    return corners;
}

static void add_line(const Tracer *tracer, const GArray *corners, guint first, guint edges)
{
    GEOSCoordSequence *points = GEOSCoordSeq_create_r(tracer->geos, edges + 1, 2);
    for (guint i = 0; i <= edges; i++) {
        Corner corner = g_array_index(corners, Corner, (first + i) % corners->len);
        GEOSCoordSeq_setXY_r(tracer->geos, points, i, corner.x, corner.y);
    }
    g_ptr_array_add(tracer->lines[tracer->layer],
                    GEOSGeom_createLineString_r(tracer->geos, points));
}

static void add_contour(const Tracer *tracer, ThrSpanPlace place, int side, gboolean is_hole)
{
    g_autoptr(GArray) corners = follow_edge(tracer, place, side);
    const Corner *items = (const Corner *)corners->data;
    guint count = corners->len;
    guint region = tracer->floors->spans[place.span].region;
    Contour contour = {.ring = {.is_hole = is_hole, .layer = tracer->layer, .region = region},
                       .first_line = tracer->lines[tracer->layer]->len};
    /* A line's ends are kept, so it starts at a seam, or else at the lowest corner. */
    guint start = 0;
    for (guint i = 0; i < count && items[start].beyond == NO_LAYER; i++) {
        if (items[i].beyond != NO_LAYER ||
            items[i].x + items[i].y < items[start].x + items[start].y)
            start = i;
    }
    for (guint done = 0, edges = 1; done < count; done += edges, edges = 1) {
        Corner from = items[(start + done) % count];
        while (from.beyond == NO_LAYER && done + edges < count &&
               items[(start + done + edges) % count].beyond == NO_LAYER)
            edges++;
        add_line(tracer, corners, start + done, edges);
        contour.line_count++;
        Corner to = items[(start + done + edges) % count];
        if (from.beyond != NO_LAYER && to.x < from.x) {
            Raster raster = tracer->floors->raster;
            ThrSeam seam = {
                .line = {in_metres(raster, to.x, to.y), in_metres(raster, from.x, from.y)},
                .layers = {tracer->layer, from.beyond},
                .region = region};
            g_array_append_val(tracer->seams, seam);
        }
    }
    g_array_append_val(tracer->contours, contour);
}

static gboolean claim_for_piece(ThrSpanPlace place, gpointer data)
{
    const Tracer *tracer = data;
    if (tracer->marks[place.span] || tracer->floors->cells[place.span].layer != tracer->layer)
        return FALSE;
    tracer->marks[place.span] = IN_PIECE;
    return TRUE;
}

/* `seed` is the first span of a piece of a layer, so its south side is on the outer ring. */
static void trace_piece(Tracer *tracer, ThrSpanPlace seed, GArray *queue)
{
    tracer->layer = tracer->floors->cells[seed.span].layer;
    claim_for_piece(seed, tracer);
    g_array_append_val(g_array_set_size(queue, 0), seed);
    thr_floors_flood(tracer->floors, queue, claim_for_piece, tracer);
    for (guint i = 0; i < queue->len; i++) {
        ThrSpanPlace place = g_array_index(queue, ThrSpanPlace, i);
        if (!(tracer->marks[place.span] & 1 << SOUTH) &&
            layer_beyond(tracer->floors, place, SOUTH) != tracer->layer)
            add_contour(tracer, place, SOUTH, i > 0);
    }
}

/* Takes a layer's lines. They are simplified together, so that none comes to cross another. */
static GEOSGeometry *simplify(GEOSContextHandle_t geos, GPtrArray *lines)
{
    GEOSGeometry *exact = GEOSGeom_createCollection_r(geos, GEOS_MULTILINESTRING,
                                                      (GEOSGeometry **)lines->pdata, lines->len);
    GEOSGeometry *simple = GEOSTopologyPreserveSimplify_r(geos, exact, TOLERANCE);
    gboolean is_whole = simple && GEOSGetNumGeometries_r(geos, simple) == (int)lines->len;
    GEOSGeom_destroy_r(geos, is_whole ? exact : simple);
    g_ptr_array_unref(lines);
    return is_whole ? simple : exact;
}

static ThrPoints join_lines(const Tracer *tracer, const GEOSGeometry *lines, const Contour *contour)
{
    GEOSContextHandle_t geos = tracer->geos;
    GArray *points = g_array_new(FALSE, FALSE, sizeof(vec2s));
    for (guint i = contour->first_line; i < contour->first_line + contour->line_count; i++) {
        const GEOSCoordSequence *line =
            GEOSGeom_getCoordSeq_r(geos, GEOSGetGeometryN_r(geos, lines, (int)i));
        guint count = 0;
        GEOSCoordSeq_getSize_r(geos, line, &count);
        for (guint j = 0; j + 1 < count; j++) {
            double x, y;
            GEOSCoordSeq_getXY_r(geos, line, j, &x, &y);
            vec2s point = in_metres(tracer->floors->raster, x, y);
            g_array_append_val(points, point);
        }
    }
    guint count = points->len;
    return (ThrPoints){(vec2s *)g_array_free(points, FALSE), count};
}

void thr_contours_trace(ThrTerrain *terrain)
{
    ThrFloors *floors = &terrain->floors;
    g_autofree guint8 *marks = g_new0(guint8, thr_floors_span_count(floors));
    g_autofree GPtrArray **lines = g_new(GPtrArray *, floors->layer_count);
    g_autoptr(GArray) contours = g_array_new(FALSE, FALSE, sizeof(Contour));
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(ThrSpanPlace));
    Tracer tracer = {.floors = floors,
                     .geos = GEOS_init_r(),
                     .marks = marks,
                     .contours = contours,
                     .seams = g_array_new(FALSE, FALSE, sizeof(ThrSeam)),
                     .lines = lines};
    for (guint layer = 0; layer < floors->layer_count; layer++)
        lines[layer] = g_ptr_array_new();
    for (guint column = 0; column < thr_raster_size(floors->raster); column++) {
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
            if (!marks[i])
                trace_piece(&tracer, (ThrSpanPlace){i, column}, queue);
        }
    }
    terrain->rings.items = g_new(ThrTerrainRing, contours->len);
    for (guint layer = 0; layer < floors->layer_count; layer++) {
        GEOSGeometry *simple = simplify(tracer.geos, lines[layer]);
        for (guint i = 0; i < contours->len; i++) {
            Contour *contour = &g_array_index(contours, Contour, i);
            if (contour->ring.layer != layer)
                continue;
            contour->ring.points = join_lines(&tracer, simple, contour);
            if (contour->ring.points.count >= 3)
                terrain->rings.items[terrain->rings.count++] = contour->ring;
            else
                g_free(contour->ring.points.items);
        }
        GEOSGeom_destroy_r(tracer.geos, simple);
    }
    GEOS_finish_r(tracer.geos);
    terrain->seams.count = tracer.seams->len;
    terrain->seams.items = (ThrSeam *)g_array_free(tracer.seams, FALSE);
}
