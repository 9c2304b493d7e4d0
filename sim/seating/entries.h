/* Where seats are reached from the free ground: from in front, or else along their row from one of
 * its ends. */
#pragma once

#include "sim/seating/seats.h"
#include "sim/world/world.h"

/* The seats of one seating that are entered from one district of the roadmap. */
typedef struct {
    guint seating;
    int district;
    guint entry; /* one of theirs */
    guint seat_count;
} ThrSeatAccess;

typedef struct {
    GArray *entries;  /* SeatEntry */
    GArray *accesses; /* ThrSeatAccess */
} ThrSeatEntries;

/* For bodies of that radius. Sets `entry` and `first` in the seats that have a way in. */
ThrSeatEntries thr_seat_entries_make(ThrSeats *seats, ThrWorld *world, float radius);
void thr_seat_entries_clear(ThrSeatEntries *entries);
