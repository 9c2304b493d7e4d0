/* Gathers the faces of a set, by surface. Points of the plan and heights are in metres. */
#pragma once

#include "motion/set/surfaces.h"
#include "sim/ground/terrain.h"
#include "sim/world/shape.h"

/* How far the ground's edge, and all that stands on the ground, reach below it. */
#define THR_KERB_HEIGHT 0.12f

typedef struct {
    GArray *vertices[THR_SURFACE_COUNT]; /* three for each triangle */
    const ThrTerrain *terrain;           /* may be NULL */
    float floor;                         /* added to every height */
} ThrSetBuilder;

/* Where a side lies in its texture: u at its two ends, and v at its foot and its top. */
typedef struct {
    float from, to, foot, top;
} ThrMapping;

static inline vec3s thr_set_raised(vec2s point, float height)
{
    return thr_from_scene(point.x, point.y, height);
}

/* Puts the floor at the lowest ground under the points. Returns how much higher the highest is. */
float thr_set_stand_on(ThrSetBuilder *builder, const ThrPoints *points);

/* The corners run anticlockwise from the foot of its start. */
void thr_set_quad(ThrSetBuilder *builder, guint surface, const vec3s at[4], ThrMapping map);
/* Upright, and facing the edge's right. */
void thr_set_side(ThrSetBuilder *builder, guint surface, ThrSegment edge, float foot, float top,
                  ThrMapping map);
void thr_set_sides(ThrSetBuilder *builder, guint surface, const ThrShape *shape, float foot,
                   float top);
void thr_set_level(ThrSetBuilder *builder, guint surface, const ThrShape *shape, float height,
                   gboolean faces_up);
void thr_set_stonework(ThrSetBuilder *builder, const ThrShape *shape, float height);
/* A box that lies along a line. */
void thr_set_beam(ThrSetBuilder *builder, guint surface, ThrSegment line, float thickness,
                  float foot, float top);

/* Empties the builder into a model that has only the materials in use, and the terrain's mesh. */
ThrModel *thr_set_finish(ThrSetBuilder *builder);
