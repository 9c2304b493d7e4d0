#include "sim/crowd/plan/surface-costs.h"

#include "sim/world/surface-shapes.h"

typedef struct {
    float *cells;
    float cost;
} Brush;

gboolean thr_surface_costs_exist(const ThrScene *scene)
{
    for (guint i = 0; i < scene->surfaces.count; i++) {
        if (thr_surface_cost(&scene->surfaces.items[i]) > 0)
            return TRUE;
    }
    return FALSE;
}

static void paint_cell(gsize cell, gpointer data)
{
    const Brush *brush = data;
    brush->cells[cell] = brush->cost;
}

static float *paint_surfaces(const ThrSurfaces *surfaces, Raster raster)
{
    ThrSegment box = {raster_centre(raster, 0, 0),
                      raster_centre(raster, raster.columns, raster.rows)};
    float *cells = g_new0(float, thr_raster_size(raster));
    for (guint i = 0; i < surfaces->count; i++) {
        const ThrSceneSurface *surface = &surfaces->items[i];
        if (!thr_boxes_meet(box, thr_surface_box(surface)))
            continue;
        g_autoptr(ThrShape) shape = thr_shape_from_surface(surface);
        thr_raster_fill(raster, shape, paint_cell, &(Brush){cells, thr_surface_cost(surface)});
    }
    return cells;
}

void thr_surface_costs_add(const ThrWorld *world, Raster raster, float *costs)
{
    if (!thr_surface_costs_exist(thr_world_scene(world)))
        return;
    const ThrFloorPlan *floors = thr_world_floors(world);
    g_autofree float *cells = paint_surfaces(&thr_world_scene(world)->surfaces, raster);
    for (int y = 0; y < raster.rows; y++) {
        for (int x = 0; x < raster.columns; x++) {
            float cost = cells[raster_cell(raster, x, y, 0)];
            if (cost == 0)
                continue;
            vec2s at = raster_centre(raster, x, y);
            vec3s centre = {{at.x, at.y, NAN}};
            centre.z = thr_floor_plan_height(floors, centre);
            int layer = thr_floor_plan_find(floors, centre).layer;
            for (int way = 0; way < DIRECTIONS && layer != NO_LAYER; way++)
                costs[DIRECTIONS * (gsize)raster_cell(raster, x, y, layer) + way] +=
                    cost * raster.cell;
        }
    }
}
