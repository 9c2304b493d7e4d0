/* Tries a seated body against a set's triangles. */
#pragma once

#include "kernels/world/seat.h"
#include "sim/ground/heightfield.h"

typedef struct ThrSeatProbe ThrSeatProbe;

/* It looks at the faces within a box, which must outlive it. `height` is that of a usual seat. */
ThrSeatProbe *thr_seat_probe_new(const ThrFace *faces, guint count, ThrSegment box, float height);
void thr_seat_probe_free(ThrSeatProbe *probe);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrSeatProbe, thr_seat_probe_free)

/* Whether a wall or a railing stands across a straight way over a floor at that height. */
gboolean thr_seat_probe_is_barred(ThrSeatProbe *probe, ThrSegment way, float floor);

/* Whether one could sit with the knees over `edge`, facing that way: 0 if not, and otherwise the
 * more, the surer it is that the seat is meant to be used so. It then fills `seat`. */
int thr_seat_probe_try(ThrSeatProbe *probe, vec3s edge, vec2s facing, Seat *seat);
