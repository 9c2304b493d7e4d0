/* The materials of a set. Their textures are painted here, and repeat. */
#pragma once

#include "motion/rig/model.h"
#include "sim/scene/surfaces.h"

#define THR_FACADE_STYLES THR_FACADES
#define THR_AWNING_COLOURS 4

enum {
    THR_SURFACE_PAVING,
    THR_SURFACE_KERB,
    THR_SURFACE_MASONRY,
    THR_SURFACE_TRIM,
    THR_SURFACE_ROOF,
    THR_SURFACE_DOOR,
    THR_SURFACE_WARNING,
    THR_SURFACE_ASPHALT,
    THR_SURFACE_PAINT,
    THR_SURFACE_SETTS,
    THR_SURFACE_STEPS,
    THR_SURFACE_DECK,
    THR_SURFACE_GRASS,
    THR_SURFACE_PLANTING,
    THR_SURFACE_WATER,
    THR_SURFACE_BALLAST,
    THR_SURFACE_STEEL,
    THR_SURFACE_CLEATS, /* one groove to each repeat along u */
    THR_SURFACE_STEP_EDGE,
    THR_SURFACE_RUBBER,
    THR_SURFACE_GLASS,
    THR_SURFACE_SEATS,
    THR_SURFACE_STREET_FLOOR, /* one for each style */
    THR_SURFACE_UPPER_FLOORS = THR_SURFACE_STREET_FLOOR + THR_FACADE_STYLES,
    THR_SURFACE_AWNING = THR_SURFACE_UPPER_FLOORS + THR_FACADE_STYLES,
    THR_SURFACE_COUNT = THR_SURFACE_AWNING + THR_AWNING_COLOURS,
};

/* What one repeat of a texture holds. The left edge of a facade's is blank wall. */
#define THR_PAVING_METRES 8.0f
#define THR_MASONRY_METRES 4.0f
#define THR_FACADE_BAYS 4
#define THR_FACADE_FLOORS 2

ThrMaterial thr_surface_material(guint surface);

/* The awning of a building with that tag. */
guint thr_surface_for_tag(const char *tag);
