/* All the seats of a scene, whether built, found or listed. */
#pragma once

#include "kernels/world/seat.h"
#include "sim/ground/terrain.h"

typedef struct {
    GArray *seats; /* Seat, without entries; those of one seating follow each other */
    guint *firsts; /* for each seating, and one more */
    guint seating_count;
    ThrReport *notes; /* how many seats each seating has, or why it has none */
} ThrSeats;

/* `terrain` is the scene's, or NULL. */
ThrSeats *thr_seats_new(const ThrScene *scene, const ThrTerrain *terrain);
void thr_seats_free(ThrSeats *seats);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrSeats, thr_seats_free)

static inline Seat *thr_seat_at(const ThrSeats *seats, guint index)
{
    return &g_array_index(seats->seats, Seat, index);
}

static inline guint thr_seats_count(const ThrSeats *seats, guint seating)
{
    return seats->firsts[seating + 1] - seats->firsts[seating];
}

guint thr_seating_count_seats(const ThrScene *scene, guint seating, const ThrTerrain *terrain);

/* The height of the floor that a built seating stands on. */
float thr_seating_base(const ThrScene *scene, guint seating, const ThrTerrain *terrain);

/* A listed seat, on its floor. */
Seat thr_seat_from_listed(const ThrSeating *seating, guint index, const ThrTerrain *terrain);
