/* Who is on the device and in which slot: the queue of entrants, the sort by cell, and the grid in
 * which agents find their neighbours. */
#pragma once

#include "kernels/crowd/grid.h"
#include "sim/crowd/crowd.h"
#include "sim/scene/scene.h"

typedef struct ThrRoster ThrRoster;

typedef struct {
    ThrBuffer *cell_starts;
    CrowdGrid shape;
} ThrCrowdGrid;

/* The arguments that match a kernel's GRID_PARAMETERS. */
#define THR_GRID(grid) THR_BUFFER((grid)->cell_starts), THR_VALUE((grid)->shape)

/* What the grid must allow for, in metres. */
typedef struct {
    vec2s low, high; /* where most agents will be */
    float largest_radius;
    float drift; /* the farthest that anyone moves between two sorts */
} ThrRosterBounds;

/* An empty crowd, with `entrants` queued. */
ThrRoster *thr_roster_new(ThrDevice *device, const ThrEntrant *entrants, guint count,
                          const ThrRosterBounds *bounds);
void thr_roster_free(ThrRoster *roster);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrRoster, thr_roster_free)

/* Both live as long as the roster, and change with each sort. The crowd's clock is the caller's. */
ThrCrowd *thr_roster_crowd(ThrRoster *roster);
const ThrCrowdGrid *thr_roster_grid(const ThrRoster *roster);

/* Whether anyone's time to enter has come since the last sort. */
gboolean thr_roster_has_newcomers(const ThrRoster *roster, float time);

/* Queues a sort, in which those who have left are dropped and those whose time has come and whose
 * spot is free enter. Returns whether any may have entered. */
gboolean thr_roster_sort(ThrRoster *roster);

/* Waits for the device, and fills TALLY_COUNT counters. */
gboolean thr_roster_read_tallies(ThrRoster *roster, guint32 *tallies, GError **error);
/* How many will have entered in the end. */
guint thr_roster_size(const ThrRoster *roster);
