/* How a scene is simulated. */
#pragma once

#include "sim/scene/steering-models.h"

typedef enum {
    THR_PLANNER_AUTO,
    THR_PLANNER_ROADMAP,
    THR_PLANNER_FIELD,
    THR_PLANNER_CONTINUUM,
} ThrPlannerKind;

typedef enum {
    THR_CONTACT_PUSH,
    THR_CONTACT_VORONOI,
    THR_CONTACT_OFF,
} ThrContact;

typedef enum {
    THR_CLUSTERS_OFF,
    THR_CLUSTERS_ORCA,
    THR_CLUSTERS_REYNOLDS,
    THR_CLUSTERS_SOCIAL,
} ThrClusters;

typedef enum {
    THR_CONGESTION_OFF,
    THR_CONGESTION_AVOID,
    THR_CONGESTION_DISPERSE,
} ThrCongestion;

typedef struct {
    guint steering; /* an index in thr_steering_models */
    ThrPlannerKind planner;
    ThrContact contact;
    ThrClusters clusters;
    ThrCongestion congestion;
    gboolean lookahead;
    gboolean sidestep;
} ThrSimulationSettings;
