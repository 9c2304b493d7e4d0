/* Finds the seats of a modelled set: on its tiers, benches and chairs. */
#pragma once

#include "sim/ground/terrain.h"

/* Appends a Seat for each whose middle is in the area, with its place, facing, floor and height. */
void thr_seating_find_seats(const ThrTerrain *terrain, const ThrSeating *seating,
                            const ThrArea *area, GArray *seats);
