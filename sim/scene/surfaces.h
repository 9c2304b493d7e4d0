/* What the ground is covered with. Each surface lies over those before it in the scene's list, so a
 * bridge opens the water under it and a crossing its road. Lengths are in metres. */
#pragma once

#include "sim/scene/fields.h"
#include "sim/scene/values.h"

/* A building that starts this high is walked under. */
#define THR_OVERHEAD 2.2f

#define THR_FACADES 5
/* The choices of a building's `facade`: "auto", the styles, and NULL. */
extern const char *const thr_facades[THR_FACADES + 2];

typedef enum {
    THR_GROUND_PAVEMENT,
    THR_GROUND_ROAD,
    THR_GROUND_LANE,
    THR_GROUND_CROSSING,
    THR_GROUND_STEPS,
    THR_GROUND_GREEN,
    THR_GROUND_WATER,
    THR_GROUND_RAIL,
    THR_GROUND_BRIDGE,
    THR_GROUND_PASSAGE,
    THR_GROUND_KINDS,
} ThrSurfaceKind;

typedef enum {
    THR_ACCESS_AUTO,
    THR_ACCESS_OPEN,
    THR_ACCESS_CLOSED,
} ThrAccess;

typedef struct {
    ThrPoints outline;
} ThrHole;

/* It has either an outline, or points and a width. */
typedef struct {
    char *name; /* may be NULL */
    ThrSurfaceKind kind;
    ThrPoints outline;
    THR_LIST(ThrHole) holes;
    ThrPoints points;
    float width;
    ThrAccess access;
    float cost; /* NAN when not given */
    gboolean marked;
} ThrSceneSurface;

typedef THR_LIST(ThrSceneSurface) ThrSurfaces;

/* By kind, and ended by NULL. */
extern const char *const thr_surface_kinds[];
extern const ThrRecord thr_surface_record;

/* These go by the kind where the surface does not say. */
gboolean thr_surface_blocks(const ThrSceneSurface *surface);
float thr_surface_cost(const ThrSceneSurface *surface);
