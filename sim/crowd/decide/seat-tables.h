/* What the behaviour machine needs for seats: see kernels/world/seat.h. */
#pragma once

#include "kernels/world/seat.h"
#include "sim/crowd/crowd.h"
#include "sim/crowd/decide/behaviour-tables.h"

/* Completes tables that hold every agent's behaviour, and the rows and stops of `itineraries`. */
void thr_seat_tables_add(ThrBehaviourTables *tables, ThrItineraries *itineraries);

/* A Sitter for each of so many ids, for g_free(). */
Sitter *thr_sitters_new(const ThrItineraries *itineraries, guint count);

/* Puts an entrant on the seat that it starts on, if it has one. */
void thr_entrant_seat(ThrEntrant *entrant, const ThrItineraries *itineraries, guint id);
