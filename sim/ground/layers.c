/* Cuts the floors into layers. A run is a row of linked spans from one wall to the next, and is
 * never split, so every seam is straight and ends on walls. Row by row, each run stays in the layer
 * of the run before it, unless it would then touch another floor of that layer. */
#include "sim/ground/heightfield.h"

typedef struct {
    ThrSpanPlace first;
    guint length;
    int parent_layer; /* of the longest stretch that it joins in the row before, or NO_LAYER */
} Run;

typedef struct {
    ThrFloors *floors;
    GArray *barred; /* guint, for each layer: the stamp of the last run that may not be in it */
    guint stamp;
} Layering;

static Run measure_run(const ThrFloors *floors, ThrSpanPlace first)
{
    Run run = {.first = first, .parent_layer = NO_LAYER};
    guint longest = 0;
    guint stretch = 0;
    ThrSpanPlace place = first;
    do {
        ThrSpanPlace before = place;
        stretch = thr_floors_step(floors, SOUTH, &before) ? stretch + 1 : 0;
        if (stretch > longest) {
            longest = stretch;
            run.parent_layer = floors->cells[before.span].layer;
        }
        run.length++;
    } while (thr_floors_step(floors, EAST, &place));
    return run;
}

/* Those that continue a layer choose first, and of these the longest. */
static int compare_runs(gconstpointer first, gconstpointer second)
{
    const Run *a = first;
    const Run *b = second;
    if ((a->parent_layer == NO_LAYER) != (b->parent_layer == NO_LAYER))
        return a->parent_layer == NO_LAYER ? 1 : -1;
    return (a->length < b->length) - (a->length > b->length);
}

/* Bars the layers of the spans that lie `sideways` (a direction, or -1) and `upwards` (likewise)
 * from a place, but for the one that steps lead to. */
static void bar_column(const Layering *layering, ThrSpanPlace place, int upwards, int sideways)
{
    const ThrFloors *floors = layering->floors;
    const int directions[] = {upwards, sideways};
    guint column = place.column;
    gboolean is_joined = TRUE;
    for (int i = 0; i < 2; i++) {
        if (directions[i] < 0)
            continue;
        column += thr_raster_step(floors->raster, directions[i]);
        is_joined = is_joined && thr_floors_step(floors, directions[i], &place);
    }
    for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
        if (floors->cells[i].layer != NO_LAYER && !(is_joined && i == place.span))
            g_array_index(layering->barred, guint, floors->cells[i].layer) = layering->stamp;
    }
}

static void place_run(Layering *layering, const Run *run)
{
    ThrFloors *floors = layering->floors;
    const int rows[] = {SOUTH, -1, NORTH};
    layering->stamp++;
    ThrSpanPlace place = run->first;
    for (guint i = 0; i < run->length; i++, thr_floors_step(floors, EAST, &place)) {
        for (int row = 0; row < 3; row++) {
            bar_column(layering, place, rows[row], -1);
            if (i == 0)
                bar_column(layering, place, rows[row], WEST);
            if (i + 1 == run->length)
                bar_column(layering, place, rows[row], EAST);
        }
    }
    const guint *barred = (const guint *)layering->barred->data;
    guint layer = 0;
    while (layer < layering->barred->len && barred[layer] == layering->stamp)
        layer++;
    if (run->parent_layer != NO_LAYER && barred[run->parent_layer] != layering->stamp)
        layer = run->parent_layer;
    if (layer == layering->barred->len)
        g_array_set_size(layering->barred, layer + 1);
    place = run->first;
    for (guint i = 0; i < run->length; i++, thr_floors_step(floors, EAST, &place))
        floors->cells[place.span].layer = (short)layer;
}

static void place_row(Layering *layering, const ThrTerrain *terrain, int row, gboolean is_default)
{
    const ThrFloors *floors = layering->floors;
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(Run));
    guint first = row * floors->raster.columns;
    for (guint column = first; column < first + floors->raster.columns; column++) {
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
            if (floors->spans[i].links[WEST] != THR_NO_LINK ||
                terrain->regions[floors->spans[i].region].is_default != is_default)
                continue;
            Run run = measure_run(floors, (ThrSpanPlace){i, column});
            g_array_append_val(runs, run);
        }
    }
    g_array_sort(runs, compare_runs);
    for (guint i = 0; i < runs->len; i++)
        place_run(layering, &g_array_index(runs, Run, i));
}

void thr_layers_assign(ThrTerrain *terrain)
{
    ThrFloors *floors = &terrain->floors;
    floors->cells = g_new(FloorCell, thr_floors_span_count(floors));
    for (guint i = 0; i < thr_floors_span_count(floors); i++)
        floors->cells[i] = (FloorCell){.level = floors->spans[i].top, .layer = NO_LAYER};
    g_autoptr(GArray) barred = g_array_new(FALSE, TRUE, sizeof(guint));
    Layering layering = {floors, barred};
    /* The default regions go first, so that no table or roof puts a seam into them. */
    for (int is_default = 1; is_default >= 0; is_default--) {
        for (int row = 0; row < floors->raster.rows; row++)
            place_row(&layering, terrain, row, is_default);
    }
    floors->layer_count = barred->len;
}
