/* What planner.c and dispatch.c share. */
#pragma once

#include "sim/crowd/decide/director.h"
#include "sim/crowd/formations/drill.h"
#include "sim/crowd/plan/eikonal.h"
#include "sim/crowd/plan/planner.h"
#include "sim/crowd/plan/route-table.h"

/* In the order of JOURNEY_PARAMETERS, ROUTING_PARAMETERS and MARK_PARAMETERS. */
enum {
    JOURNEYS,
    STOPS,
    EDGES,
    SAMPLES,
    ROUTES,
    TRIANGLES,
    VERTICES,
    NODES,
    STEPS,
    ENTRANCES,
    MARKS,
    TABLE_COUNT,
};

typedef struct ThrDispatch ThrDispatch;

struct ThrPlanner {
    ThrDevice *device;
    ThrKernel *decide, *plan;

    ThrKernel *wake; /* NULL unless goals may be changed */
    ThrBuffer *tables[TABLE_COUNT];
    ThrBuffer *crossings, *keep;
    guint crossing_words;
    Raster raster, keep_raster;
    float spread;
    GPtrArray *actions;
    ThrDirector *director;
    ThrFloorFollower *floors;
    ThrDrill *drill;         /* NULL without formations */
    ThrAvoidance *avoidance; /* NULL with neither those nor movers */
    ThrEikonal *eikonal;
    ThrDispatch *dispatch;
    gboolean has_new_goals;
};

/* Takes `routes`, to whose stops it adds one for each agent. */
ThrDispatch *thr_dispatch_new(const ThrPopulation *population, ThrRouteTable *routes);
void thr_dispatch_free(ThrDispatch *dispatch);
