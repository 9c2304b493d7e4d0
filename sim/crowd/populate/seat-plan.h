/* A scene's seats with their ways in, and who starts on which. */
#pragma once

#include "sim/crowd/decide/gatherings.h"
#include "sim/seating/entries.h"

struct ThrSeatPlan {
    ThrSeats *seats; /* the world's */
    ThrSeatEntries ways;
    int *owners;  /* for each seat: the id of who starts on it, or NOBODY */
    int *seat_of; /* by id, or NO_SEAT */
};

/* NULL for a scene without seating. Reports seats that are missing, too few or cut off. */
ThrSeatPlan *thr_seat_plan_new(ThrWorld *world, float radius, ThrReport *report);
void thr_seat_plan_free(ThrSeatPlan *plan);

/* Gives seats to the count of a group that is `from` a seating: companions side by side, and the
 * empty seats in clumps. `spawns` are those of the count, the first of which has `first_id`. Their
 * points become their rows' entries. Returns how many had room, which are the first. */
guint thr_seat_plan_fill(ThrSeatPlan *plan, ThrWorld *world, const ThrGroup *group,
                         ThrSpawn *spawns, guint first_id);

/* The seat that an agent starts on, or NULL. `plan` may be NULL. */
static inline const Seat *thr_seat_plan_seat(const ThrSeatPlan *plan, guint id)
{
    return plan && plan->seat_of[id] != NO_SEAT ? thr_seat_at(plan->seats, (guint)plan->seat_of[id])
                                                : NULL;
}
