#include "sim/ground/heightfield.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

/* Cells. Enough to turn the staircase of a slanting wall back into a line. */
#define TOLERANCE 1.05

/* Adds the straight runs of the edge that go along one axis, in cells. */
static void add_runs(GEOSContextHandle_t geos, const ThrCellGrid *grid, const float *levels,
                     int axis, GPtrArray *lines)
{
    gsize along = axis ? grid->columns : 1;
    gsize across = axis ? 1 : grid->columns;
    int length = axis ? grid->rows : grid->columns;
    int width = axis ? grid->columns : grid->rows;
    for (int line = 1; line < width; line++) {
        for (int at = 0, start = -1; at < length; at++) {
            gsize cell = line * across + at * along;
            gboolean is_edge = !isnan(levels[cell]) != !isnan(levels[cell - across]);
            if (!is_edge && start >= 0) {
                GEOSCoordSequence *ends = GEOSCoordSeq_create_r(geos, 2, 2);
                GEOSCoordSeq_setXY_r(geos, ends, 0, axis ? line : start, axis ? start : line);
                GEOSCoordSeq_setXY_r(geos, ends, 1, axis ? line : at, axis ? at : line);
                g_ptr_array_add(lines, GEOSGeom_createLineString_r(geos, ends));
            }
            start = !is_edge ? -1 : start < 0 ? at : start;
        }
    }
}

static void add_ring(GEOSContextHandle_t geos, const ThrCellGrid *grid, const GEOSGeometry *ring,
                     gboolean is_hole, GArray *rings)
{
    const GEOSCoordSequence *corners = GEOSGeom_getCoordSeq_r(geos, ring);
    guint count = 0;
    GEOSCoordSeq_getSize_r(geos, corners, &count);
    if (count < 4)
        return;
    ThrTerrainRing made = {{g_new(vec2s, count - 1), count - 1}, is_hole};
    for (guint i = 0; i < made.points.count; i++) {
        double x, y;
        GEOSCoordSeq_getXY_r(geos, corners, i, &x, &y);
        made.points.items[i] =
            (vec2s){{grid->low.x + x * grid->cell, grid->low.y + y * grid->cell}};
    }
    g_array_append_val(rings, made);
}

gboolean thr_rings_trace(const ThrCellGrid *grid, const float *levels, ThrTerrain *terrain)
{
    GEOSContextHandle_t geos = GEOS_init_r();
    g_autoptr(GPtrArray) lines = g_ptr_array_new();
    add_runs(geos, grid, levels, 0, lines);
    add_runs(geos, grid, levels, 1, lines);
    GEOSGeometry *edge = GEOSGeom_createCollection_r(geos, GEOS_MULTILINESTRING,
                                                     (GEOSGeometry **)lines->pdata, lines->len);
    GEOSGeometry *exact = edge ? GEOSBuildArea_r(geos, edge) : NULL;
    GEOSGeometry *simple = exact ? GEOSTopologyPreserveSimplify_r(geos, exact, TOLERANCE) : NULL;
    /* Simplifying can leave a small hole outside its ring. */
    const GEOSGeometry *area = simple && GEOSisValid_r(geos, simple) == 1 ? simple : exact;
    GArray *rings = g_array_new(FALSE, FALSE, sizeof(ThrTerrainRing));
    for (int i = 0; area && i < GEOSGetNumGeometries_r(geos, area); i++) {
        const GEOSGeometry *part = GEOSGetGeometryN_r(geos, area, i);
        add_ring(geos, grid, GEOSGetExteriorRing_r(geos, part), FALSE, rings);
        for (int j = 0; j < GEOSGetNumInteriorRings_r(geos, part); j++)
            add_ring(geos, grid, GEOSGetInteriorRingN_r(geos, part, j), TRUE, rings);
    }
    GEOSGeom_destroy_r(geos, simple);
    GEOSGeom_destroy_r(geos, exact);
    GEOSGeom_destroy_r(geos, edge);
    GEOS_finish_r(geos);
    terrain->rings.count = rings->len;
    terrain->rings.items = (ThrTerrainRing *)g_array_free(rings, FALSE);
    return terrain->rings.count > 0;
}
