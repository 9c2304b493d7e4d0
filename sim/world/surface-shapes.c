#include "sim/world/surface-shapes.h"

static GPtrArray *new_shapes(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)thr_shape_free);
}

/* Round ends close the wedge where two stretches of a way meet at an angle. */
static gboolean has_round_ends(ThrSurfaceKind kind)
{
    return kind != THR_GROUND_CROSSING && kind != THR_GROUND_STEPS && kind != THR_GROUND_BRIDGE &&
           kind != THR_GROUND_PASSAGE;
}

ThrShape *thr_shape_from_surface(const ThrSceneSurface *surface)
{
    ThrShape *shape =
        surface->points.count > 0
            ? thr_shape_from_line(&surface->points, surface->width, has_round_ends(surface->kind))
            : thr_shape_from_outline(&surface->outline);
    for (guint i = 0; i < surface->holes.count; i++) {
        g_autoptr(ThrShape) whole = shape;
        g_autoptr(ThrShape) hole = thr_shape_from_outline(&surface->holes.items[i].outline);
        shape = thr_shape_subtract(whole, hole);
    }
    return shape;
}

ThrShape *thr_shape_from_surfaces(const ThrSurfaces *surfaces, guint first, guint end)
{
    g_autoptr(GPtrArray) shapes = new_shapes();
    for (guint i = first; i < end; i++)
        g_ptr_array_add(shapes, thr_shape_from_surface(&surfaces->items[i]));
    return thr_shape_unite(shapes);
}

ThrShape *thr_shape_from_kind(const ThrSurfaces *surfaces, ThrSurfaceKind kind)
{
    g_autoptr(GPtrArray) shapes = new_shapes();
    for (guint i = 0; i < surfaces->count; i++) {
        if (surfaces->items[i].kind == kind)
            g_ptr_array_add(shapes, thr_shape_from_surface(&surfaces->items[i]));
    }
    return thr_shape_unite(shapes);
}

/* Each surface is cut by the few later ones whose boxes it meets, so the time does not depend on
 * how the list is ordered, and pavements that open nothing cost nothing. */
ThrShape *thr_shape_from_closed_surfaces(const ThrSurfaces *surfaces)
{
    g_autoptr(GPtrArray) closed = new_shapes();
    g_autoptr(GPtrArray) shapes = new_shapes();
    g_autofree ThrSegment *boxes = g_new(ThrSegment, surfaces->count);
    g_ptr_array_set_size(shapes, (int)surfaces->count);
    for (guint i = surfaces->count; i-- > 0;) {
        boxes[i] = thr_surface_box(&surfaces->items[i]);
        if (!thr_surface_blocks(&surfaces->items[i]))
            continue;
        g_autoptr(GPtrArray) over = g_ptr_array_new();
        for (guint k = i + 1; k < surfaces->count; k++) {
            if (!thr_boxes_meet(boxes[i], boxes[k]) || thr_surface_blocks(&surfaces->items[k]))
                continue;
            if (!shapes->pdata[k])
                shapes->pdata[k] = thr_shape_from_surface(&surfaces->items[k]);
            g_ptr_array_add(over, shapes->pdata[k]);
        }
        g_autoptr(ThrShape) own = thr_shape_from_surface(&surfaces->items[i]);
        g_autoptr(ThrShape) opened = thr_shape_unite(over);
        g_ptr_array_add(closed, thr_shape_subtract(own, opened));
    }
    return thr_shape_unite(closed);
}

ThrSegment thr_surface_box(const ThrSceneSurface *surface)
{
    const ThrPoints *points = surface->points.count > 0 ? &surface->points : &surface->outline;
    ThrSegment box = THR_NO_BOX;
    for (guint i = 0; i < points->count; i++)
        thr_box_widen(&box, points->items[i]);
    /* A mitre reaches further than half the width. */
    float margin = surface->points.count > 0 ? surface->width : 0;
    return (ThrSegment){glms_vec2_subs(box.from, margin), glms_vec2_adds(box.to, margin)};
}

ThrShape *thr_shape_from_footprint(const ThrBuilding *building, const ThrShape *passages)
{
    if (building->min_height >= THR_OVERHEAD)
        return thr_shape_from_outline(&(ThrPoints){0});
    g_autoptr(ThrShape) whole = thr_shape_from_building(building);
    g_autoptr(ThrShape) open = thr_shape_intersect(whole, passages);
    return thr_shape_area(open) > 0 ? thr_shape_subtract(whole, passages) : g_steal_pointer(&whole);
}
