/* What a scene may hold at most. Ranges of single values are in the table of fields. */
#pragma once

#define THR_SCENE_FORMAT 1

#define THR_MAX_SCENE_BYTES (256U << 20)
#define THR_MAX_AGENTS 5000000U
#define THR_MAX_SEATS 1000000U /* of one built seating */
#define THR_MAX_FRAMES 2000000U
#define THR_MAX_POINTS 2000000U /* in all outlines and lines together */
#define THR_MAX_COORDINATE 1e8  /* metres from zero: more than any map projection gives */
#define THR_MAX_EXTENT 20000.0  /* metres across: beyond it a float is coarser than 1 mm */
#define THR_MAX_SECONDS 86400.0

/* Points further than this from zero, in metres, are moved to an origin of their own. */
#define THR_FAR_FROM_ZERO 10000.0
