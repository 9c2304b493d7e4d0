/* Finds the seats that are near a point. */
#pragma once

#include "kernels/world/seat.h"

#include <glib.h>

#define THR_SEAT_GRID_REACH 1.0f /* metres */

typedef struct ThrSeatGrid ThrSeatGrid;

ThrSeatGrid *thr_seat_grid_new(void);
void thr_seat_grid_free(ThrSeatGrid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrSeatGrid, thr_seat_grid_free)

void thr_seat_grid_add(ThrSeatGrid *grid, vec2s at, guint number);
/* The numbers, as guint, of all within THR_SEAT_GRID_REACH and some more. They last until the next
 * call. */
const GArray *thr_seat_grid_near(ThrSeatGrid *grid, vec2s at);
