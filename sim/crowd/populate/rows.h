/* An audience in rows. */
#pragma once

#include "sim/crowd/populate/spots.h"

/* As thr_spots_spread(), but in straight rows that face `focus`, as far apart as the patch allows
 * up to a comfortable spacing, and filled from the front. */
guint thr_rows_spread(ThrSpots *spots, ThrOccupant occupant, const ThrPatch *patch, vec2s focus,
                      const guint32 *keys, guint count, ThrLayerPoint *points);
