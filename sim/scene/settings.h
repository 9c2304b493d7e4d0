/* How a scene is simulated. */
#pragma once

#include <glib.h>

typedef enum {
    THR_STEERING_ANTICIPATE,
} ThrSteering;

typedef enum {
    THR_PLANNER_AUTO,
    THR_PLANNER_ROADMAP,
} ThrPlannerKind;

typedef enum {
    THR_CONTACT_PUSH,
    THR_CONTACT_OFF,
} ThrContact;

typedef struct {
    ThrSteering steering;
    ThrPlannerKind planner;
    ThrContact contact;
} ThrSimulationSettings;
