/* The meshes of the built-in props. Their sizes are those of everyday things, by eye. */
#pragma once

#include "motion/props/fit.h"
#include "motion/props/modeller.h"
#include "sim/scene/variety.h"

/* What a thing in the hand is made to, in metres for a wearer of 1.75 m. */
typedef struct {
    float above_floor; /* the grip, on a hanging arm */
    float below_crown; /* the grip, in the hold that suits the thing */
    float head_width;
} ThrHandRoom;

/* The grip is at the origin; y is up, z ahead and x to the left. */
ThrMesh thr_shape_held(ThrPropKind kind, ThrHandRoom reach);

/* These are in the character's space. */
ThrMesh thr_shape_hat(ThrPropKind kind, ThrSkull skull);
ThrMesh thr_shape_backpack(const ThrBack *back);
