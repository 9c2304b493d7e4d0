/* Where and why the way between two floors of a set breaks. */
#pragma once

#include "sim/ground/terrain.h"

typedef enum {
    THR_BREAK_NONE,
    THR_BREAK_STEEP,
    THR_BREAK_STEP,
    THR_BREAK_LOW,
    THR_BREAK_NARROW,
    THR_BREAK_END, /* a wall or a void: the floor comes no nearer */
    THR_BREAK_KINDS,
} ThrBreakKind;

typedef struct {
    ThrBreakKind kind;
    vec3s at;
    float size; /* metres: the step's height, the headroom or the width */
} ThrBreak;

/* The worst fault on the way that would be easiest to mend. The points are on floors; if those are
 * joined, the kind is THR_BREAK_NONE. */
ThrBreak thr_terrain_find_break(const ThrTerrain *terrain, vec3s from, vec3s to);
