/* Gathers the faces of a set, by surface. Points of the plan and heights are in metres. */
#pragma once

#include "motion/set/surfaces.h"
#include "sim/world/floor-picker.h"

/* How far the ground's edge, and all that stands on the ground, reach below it. */
#define THR_KERB_HEIGHT 0.12f

typedef struct {
    GArray *vertices[THR_SURFACE_COUNT]; /* three for each triangle */
    const ThrTerrain *terrain;           /* may be NULL */
    float floor;                         /* added to every height */
    const ThrFloorHint
        *slope; /* or NULL; the floor that it gives at each corner is added instead */
                /* Made on first use. */
    GArray *meshes, *materials, *moving_parts;
    guint surface_materials[THR_SURFACE_COUNT]; /* each one's index plus 1, or 0 */
} ThrSetBuilder;

/* Where a side lies in its texture: u at its two ends, and v at its foot and its top. */
typedef struct {
    float from, to, foot, top;
} ThrMapping;

static inline vec3s thr_set_raised(vec2s point, float height)
{
    return thr_from_scene(point.x, point.y, height);
}

/* Puts the floor at the lowest of the hint's points, each on the floor that the hint gives for it.
 * Returns how much higher the highest is. */
float thr_set_stand_on(ThrSetBuilder *builder, ThrFloorHint hint);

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

/* These two add a mesh for moving parts, and return its number. The first empties another builder,
 * which has gathered faces alone. The second copies `mesh`, whose parts index `materials`. */
guint thr_set_take_mesh(ThrSetBuilder *builder, ThrSetBuilder *faces);
guint thr_set_copy_mesh(ThrSetBuilder *builder, const ThrMesh *mesh, const ThrMaterial *materials,
                        guint material_count);
/* Takes the part's name and data. */
void thr_set_add_moving_part(ThrSetBuilder *builder, ThrMovingPart part);

/* Empties the builder into a model that has only the materials in use, and the terrain's mesh. */
ThrModel *thr_set_finish(ThrSetBuilder *builder);
