/* The pool of agents on the device: the queue of entrants, the slots, the sort by cell, and the
 * grid in which agents find their neighbours. */
#pragma once

#include "sim/crowd/bands.h"
#include "sim/crowd/crowd.h"
#include "sim/crowd/grid.h"

typedef struct ThrAgentPool ThrAgentPool;

/* What the grid must allow for, in metres. */
typedef struct {
    vec2s low, high; /* where most agents will be */
    float largest_radius;
    float sight; /* the widest gap between bodies across which one is seen */
    float drift; /* the farthest that anyone moves between two sorts */
} ThrAgentPoolBounds;

/* An empty crowd, with `entrants` queued, which are by id, and room for `spare` more ids. */
ThrAgentPool *thr_agent_pool_new(ThrDevice *device, const ThrEntrant *entrants, guint count,
                                 guint spare, ThrBands bands);
void thr_agent_pool_free(ThrAgentPool *pool);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrAgentPool, thr_agent_pool_free)

/* They hold from the next sort on, and must be set before the first. */
void thr_agent_pool_set_bounds(ThrAgentPool *pool, const ThrAgentPoolBounds *bounds);

/* Both live as long as the pool, and change with each sort. The crowd's clock is the caller's. */
ThrCrowd *thr_agent_pool_crowd(ThrAgentPool *pool);
const ThrCrowdGrid *thr_agent_pool_grid(const ThrAgentPool *pool);

/* Whether anyone's time to enter has come since the last sort. */
gboolean thr_agent_pool_has_newcomers(const ThrAgentPool *pool, float time);

/* Queues a sort, in which those who have left are dropped and those whose time has come and whose
 * spot is free enter. Returns whether any may have entered. */
gboolean thr_agent_pool_sort(ThrAgentPool *pool);

/* Allocates the second column buffer, which all sorts but the first need. Call it after reading the
 * first sort's counters: the queue is often freed by then, which lowers peak memory. */
void thr_agent_pool_complete(ThrAgentPool *pool);

/* Waits for the device, and fills COUNTER_COUNT counters. */
gboolean thr_agent_pool_read_counters(ThrAgentPool *pool, guint32 *counters, GError **error);
/* How many will have entered in the end. */
guint thr_agent_pool_expected(const ThrAgentPool *pool);
/* FALSE for one of the scene's agents who never enters. */
gboolean thr_agent_pool_was_queued(const ThrAgentPool *pool, guint id);

/* The rest wait for the device. This lets an agent with a spare id enter from the next sort on. */
void thr_agent_pool_add(ThrAgentPool *pool, const ThrEntrant *entrant);

typedef enum {
    THR_AGENT_GONE, /* or never there */
    THR_AGENT_WAITING,
    THR_AGENT_PRESENT,
} ThrPresence;

/* Unless it is gone, fills its KEPT_COLUMNS. */
gboolean thr_agent_pool_find(ThrAgentPool *pool, guint id, ThrPresence *presence, ThrWord *columns,
                             GError **error);
/* `presence` is what was just found. */
void thr_agent_pool_remove(ThrAgentPool *pool, guint id, ThrPresence presence);
