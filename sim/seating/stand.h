/* A built seating: blocks of rows along its front, with aisles between them. A bench is a stand of
 * one row. Metres, in the scene's space. */
#pragma once

#include "kernels/world/seat.h"
#include "sim/seating/front.h"

#define THR_BENCH_DEPTH (2 * SEAT_EDGE)

/* A line from the front to the back, `aside` metres along each row from a place on the front. */
typedef struct {
    double place;
    float aside;
} ThrStandCut;

typedef struct {
    ThrStandCut from, to;
    gboolean is_aisle;
} ThrStandBay;

typedef struct {
    const ThrSeating *written;
    float base; /* the height of the first row's floor */
    ThrFront front;
    GArray *bays; /* ThrStandBay, in order */
} ThrStand;

/* The seating must outlive it. */
ThrStand thr_stand_make(const ThrSeating *seating, float base);
void thr_stand_clear(ThrStand *stand);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrStand, thr_stand_clear)

/* A point under the first row, by which its floor is chosen. Its z is as written, or NAN. */
vec3s thr_stand_anchor(const ThrSeating *seating);

/* The place on the front at which a cut meets that depth. */
double thr_stand_cut_at(const ThrStand *stand, ThrStandCut cut, float depth);

/* Appends its Seats, row by row. They have no entries. */
void thr_stand_add_seats(const ThrStand *stand, GArray *seats);

typedef enum {
    THR_STAND_TIER,
    THR_STAND_STEP,
    THR_STAND_BENCH,
    THR_STAND_LEG,
} ThrStandPart;

/* The corners run anticlockwise, seen from outside. Two of them may be one point. */
typedef void (*ThrStandVisitor)(ThrStandPart part, const vec3s corners[4], gpointer data);

/* Gives all that is seen of it. */
void thr_stand_draw(const ThrStand *stand, ThrStandVisitor visit, gpointer data);
/* Gives its floors: the aisles' steps, and the tiers, on which nobody walks freely. The tiers take
 * in the first row's knees, and keep `margin` metres clear of the aisles. */
void thr_stand_plan(const ThrStand *stand, float margin, ThrStandVisitor visit, gpointer data);
