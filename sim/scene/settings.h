/* How a scene is simulated. */
#pragma once

#include <glib.h>

typedef enum {
    THR_STEERING_ANTICIPATE,
    THR_STEERING_ORCA,
    THR_STEERING_PEDSIM,
    THR_STEERING_HELBING,
    THR_STEERING_PRIORITY,
    THR_STEERING_MARKERS,
} ThrSteering;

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
    ThrSteering steering;
    ThrPlannerKind planner;
    ThrContact contact;
    ThrClusters clusters;
    ThrCongestion congestion;
    gboolean lookahead;
    gboolean sidestep;
} ThrSimulationSettings;
