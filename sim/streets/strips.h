/* Lines with a width, in a sparse grid, to ask what lies at a point of a town. */
#pragma once

#include "sim/world/shape.h"

typedef struct {
    ThrSegment line; /* at most a cell long */
    float radius;
    float start; /* metres along the whole line */
    gconstpointer owner;
} ThrStrip;

typedef GHashTable ThrStrips;

ThrStrips *thr_strips_new(void);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrStrips, g_hash_table_unref)

void thr_strips_add(ThrStrips *strips, ThrPoints points, gboolean closed, float radius,
                    gconstpointer owner);
/* The strips that may reach a point. They are valid until more are added. */
const ThrStrip *thr_strips_at(ThrStrips *strips, vec2s point, guint *count);
gboolean thr_strips_cover(ThrStrips *strips, vec2s point);
