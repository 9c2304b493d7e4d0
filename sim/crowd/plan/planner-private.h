/* What planner.c and dispatch.c share. */
#pragma once

#include "sim/crowd/decide/director.h"
#include "sim/crowd/plan/atlas.h"
#include "sim/crowd/plan/eikonal.h"
#include "sim/crowd/plan/planner.h"

/* In the order of JOURNEY_PARAMETERS, ATLAS_PARAMETERS and MARK_PARAMETERS. */
enum {
    JOURNEYS,
    STOPS,
    EDGES,
    TRAIL,
    ROUTES,
    TRIANGLES,
    VERTICES,
    POSTS,
    STEPS,
    ENTRANCES,
    MARKS,
    TABLE_COUNT,
};

typedef struct ThrDispatch ThrDispatch;

struct ThrPlanner {
    ThrDevice *device;
    ThrKernel *decide, *plan;
    ThrKernel *climb; /* NULL on level ground */
    ThrKernel *wake;  /* NULL unless goals may be changed */
    ThrBuffer *tables[TABLE_COUNT];
    ThrBuffer *crossings, *keep, *levels;
    guint crossing_words;
    Raster raster, keep_raster, level_raster;
    float spread;
    GPtrArray *actions;
    ThrDirector *director;
    ThrEikonal *eikonal;
    ThrDispatch *dispatch;
    gboolean has_new_goals;
};

/* Takes `atlas`, to whose stops it adds one for each agent. */
ThrDispatch *thr_dispatch_new(const ThrPopulation *population, ThrAtlas *atlas);
void thr_dispatch_free(ThrDispatch *dispatch);
