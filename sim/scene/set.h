/* The set of a scene: what stands on the ground and what is drawn on it. Lengths are in metres. */
#pragma once

#include "sim/scene/values.h"

typedef struct {
    ThrPoints outline; /* empty when the scene has none: open ground round all that it holds */
} ThrGround;

typedef struct {
    char *name;       /* may be NULL */
    ThrPoints points; /* empty when the wall has no length */
    float thickness;
    float height;
    gboolean closed;
} ThrWall;

typedef struct {
    char *name; /* may be NULL */
    ThrPoints outline;
    float height;
    ThrNames tags;
} ThrBuilding;

typedef struct {
    char *name;
    ThrPoints outline;
    ThrNames tags;
} ThrArea;

typedef struct {
    char *name;
    ThrPoints points;
    float width;
    gboolean closed;
} ThrPath;

typedef struct {
    char *name;
    vec3s at; /* z is up */
    vec3s look_at;
    float lens; /* millimetres, on a film 36 mm wide */
} ThrSceneCamera;
