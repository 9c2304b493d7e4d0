/* Where people sit: stands and benches that are built along a line, and seats that are found in the
 * modelled set or listed one by one. Lengths are in metres. For `z`, see set.h. */
#pragma once

#include "sim/scene/values.h"

typedef enum {
    THR_SEATING_BUILT,
    THR_SEATING_FOUND,
    THR_SEATING_LISTED,
} ThrSeatingKind;

typedef struct {
    vec3s at;     /* the middle of its surface; z is NAN when not given */
    float facing; /* degrees anticlockwise from +x */
} ThrListedSeat;

/* Only the members of its kind count. */
typedef struct {
    char *name;
    ThrSeatingKind kind; /* derived */
    float height;        /* of a seat over its floor */
    float spacing;       /* from one seat to the next */

    ThrPoints front; /* the front edge of the first row; people face its right */
    float z;
    gboolean closed;
    guint rows;
    float row_depth, rise;
    guint aisle_every; /* seats; 0 for aisles at the ends alone */
    float aisle_width;

    ThrReference area;

    THR_LIST(ThrListedSeat) seats;
} ThrSeating;

/* Whether it is built with steps, and so has floors of its own. */
static inline gboolean thr_seating_is_raked(const ThrSeating *seating)
{
    return seating->kind == THR_SEATING_BUILT && seating->rows > 1 && seating->rise > 0;
}
