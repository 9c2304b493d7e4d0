#include "sim/seating/seat-grid.h"

#include "base/random.h"

typedef struct {
    guint number;
    guint next; /* in its cell, counted from 1 */
} Link;

struct ThrSeatGrid {
    GHashTable *cells; /* each one's first link, likewise */
    GArray *links, *found;
};

ThrSeatGrid *thr_seat_grid_new(void)
{
    ThrSeatGrid *grid = g_new(ThrSeatGrid, 1);
    *grid = (ThrSeatGrid){g_hash_table_new(NULL, NULL), g_array_new(FALSE, FALSE, sizeof(Link)),
                          g_array_new(FALSE, FALSE, sizeof(guint))};
    return grid;
}

void thr_seat_grid_free(ThrSeatGrid *grid)
{
    if (!grid)
        return;
    g_hash_table_unref(grid->cells);
    g_array_unref(grid->links);
    g_array_unref(grid->found);
    g_free(grid);
}

static gpointer cell_key(vec2s at, int right, int up)
{
    return GUINT_TO_POINTER(thr_hash((guint32)((int)floorf(at.x / THR_SEAT_GRID_REACH) + right),
                                     (guint32)((int)floorf(at.y / THR_SEAT_GRID_REACH) + up)));
}

void thr_seat_grid_add(ThrSeatGrid *grid, vec2s at, guint number)
{
    gpointer key = cell_key(at, 0, 0);
    Link link = {number, GPOINTER_TO_UINT(g_hash_table_lookup(grid->cells, key))};
    g_hash_table_insert(grid->cells, key,
                        GUINT_TO_POINTER(g_array_append_val(grid->links, link)->len));
}

const GArray *thr_seat_grid_near(ThrSeatGrid *grid, vec2s at)
{
    g_array_set_size(grid->found, 0);
    for (int cell = 0; cell < 9; cell++) {
        guint next = GPOINTER_TO_UINT(
            g_hash_table_lookup(grid->cells, cell_key(at, cell % 3 - 1, cell / 3 - 1)));
        while (next > 0) {
            Link link = g_array_index(grid->links, Link, next - 1);
            g_array_append_val(grid->found, link.number);
            next = link.next;
        }
    }
    return grid->found;
}
