/* Who is on the device and in which slot: the queue of entrants, the sort by cell, and the grid in
 * which agents find their neighbours. */
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/crowd/grid.h"

typedef struct ThrRoster ThrRoster;

/* What the grid must allow for, in metres. */
typedef struct {
    vec2s low, high; /* where most agents will be */
    float largest_radius;
    float sight; /* the widest gap between bodies across which one is seen */
    float drift; /* the farthest that anyone moves between two sorts */
} ThrRosterBounds;

/* An empty crowd, with `entrants` queued, which are by id, and room for `spare` more ids. */
ThrRoster *thr_roster_new(ThrDevice *device, const ThrEntrant *entrants, guint count, guint spare);
void thr_roster_free(ThrRoster *roster);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrRoster, thr_roster_free)

/* They hold from the next sort on, and must be set before the first. */
void thr_roster_set_bounds(ThrRoster *roster, const ThrRosterBounds *bounds);

/* Both live as long as the roster, and change with each sort. The crowd's clock is the caller's. */
ThrCrowd *thr_roster_crowd(ThrRoster *roster);
const ThrCrowdGrid *thr_roster_grid(const ThrRoster *roster);

/* Whether anyone's time to enter has come since the last sort. */
gboolean thr_roster_has_newcomers(const ThrRoster *roster, float time);

/* Queues a sort, in which those who have left are dropped and those whose time has come and whose
 * spot is free enter. Returns whether any may have entered. */
gboolean thr_roster_sort(ThrRoster *roster);

/* Makes the buffer that all sorts but the first need. Left until the first's tallies are read, when
 * the queue is often gone, it lowers the peak of memory. */
void thr_roster_complete(ThrRoster *roster);

/* Waits for the device, and fills TALLY_COUNT counters. */
gboolean thr_roster_read_tallies(ThrRoster *roster, guint32 *tallies, GError **error);
/* How many will have entered in the end. */
guint thr_roster_expected(const ThrRoster *roster);

/* The rest wait for the device. This lets an agent with a spare id enter from the next sort on. */
void thr_roster_add(ThrRoster *roster, const ThrEntrant *entrant);

typedef enum {
    THR_AGENT_GONE, /* or never there */
    THR_AGENT_WAITING,
    THR_AGENT_PRESENT,
} ThrWhereabouts;

/* Unless it is gone, fills its KEPT_COLUMNS. */
gboolean thr_roster_find(ThrRoster *roster, guint id, ThrWhereabouts *whereabouts, ThrWord *columns,
                         GError **error);
/* `whereabouts` is what was just found. */
void thr_roster_remove(ThrRoster *roster, guint id, ThrWhereabouts whereabouts);
