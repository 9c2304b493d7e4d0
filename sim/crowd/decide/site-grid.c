#include "sim/crowd/decide/site-grid.h"

#include "sim/world/shape.h"

#define CELLS_PER_PLACE 4
#define MAX_CELLS_ACROSS 1024

/* A cell is at least half as wide as the usual box, so the lists stay in proportion to the places
 * however far these reach. */
static Raster lay_out(const Site *places, guint count)
{
    ThrSegment all = THR_NO_BOX;
    double squares = 0;
    for (guint i = 0; i < count; i++) {
        thr_box_widen(&all, places[i].box.from);
        thr_box_widen(&all, places[i].box.to);
        squares += glm_pow2(glms_vec2_max(plane_offset(places[i].box.from, places[i].box.to)));
    }
    vec2s size = plane_offset(all.from, all.to);
    float cell = MAX(sqrt(squares / count) / 2, sqrtf(size.x * size.y / (CELLS_PER_PLACE * count)));
    cell = MAX(cell, MAX(glms_vec2_max(size) / MAX_CELLS_ACROSS, 1));
    return (Raster){.low_x = all.from.x,
                    .low_y = all.from.y,
                    .cell = cell,
                    .columns = (int)(size.x / cell) + 1,
                    .rows = (int)(size.y / cell) + 1};
}

/* Counts the place in each cell under its box, or with `lists` enters it before that cell's end. */
static void cover(Raster raster, const Site *places, int place, gint32 *ends, gint32 *lists)
{
    /* The device may round a point into the next cell. */
    float margin = raster.cell / 64;
    int first = site_grid_cell(raster, glms_vec2_subs(places[place].box.from, margin));
    int last = site_grid_cell(raster, glms_vec2_adds(places[place].box.to, margin));
    for (int y = first / raster.columns; y <= last / raster.columns; y++) {
        for (int x = first % raster.columns; x <= last % raster.columns; x++) {
            gint32 *end = &ends[y * raster.columns + x];
            if (lists)
                lists[--*end] = place;
            else
                ++*end;
        }
    }
}

GArray *thr_site_grid_new(const Site *places, guint count, Raster *raster)
{
    *raster = count > 0 ? lay_out(places, count) : (Raster){.cell = 1, .columns = 1, .rows = 1};
    int cells = raster->columns * raster->rows;
    GArray *table = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(gint32)), cells + 1);
    gint32 *words = (gint32 *)table->data;
    for (guint i = 0; i < count; i++)
        cover(*raster, places, (int)i, words, NULL);
    words[0] += cells + 1;
    for (int cell = 1; cell <= cells; cell++)
        words[cell] += words[cell - 1];
    words = (gint32 *)g_array_set_size(table, words[cells])->data;
    for (guint i = count; i-- > 0;)
        cover(*raster, places, (int)i, words, words);
    return table;
}
