/* Builds a prop's mesh from lathed solids, tubes and sheets. */
#pragma once

#include "motion/rig/transform.h"
#include "sim/asset/mesh.h"

/* The materials of a built-in prop. */
typedef enum {
    THR_FINISH_MAIN, /* its colour varies */
    THR_FINISH_DARK,
    THR_FINISH_PALE,
    THR_FINISH_METAL,
    THR_FINISH_COUNT,
} ThrFinish;

typedef struct {
    GArray *vertices;
    GArray *indices[THR_FINISH_COUNT];
} ThrModeller;

/* A profile of radius and height, from the bottom up, turned round y. A point that is given twice
 * makes a crease. */
typedef struct {
    const vec2s *profile;
    guint count;
    guint sides;
    vec3s at;
    vec3s turn;  /* a rotation vector */
    vec3s scale; /* before it is turned */
    float boxy;  /* 0 is round in plan, and 1 square */
} ThrLathe;

#define THR_PROFILE(points) .profile = (points), .count = G_N_ELEMENTS(points)
#define THR_XYZ(x, y, z) ((vec3s){{(x), (y), (z)}})

ThrModeller thr_modeller_begin(void);
/* Each part of the mesh has a ThrFinish for its material. */
ThrMesh thr_modeller_finish(ThrModeller *modeller);

/* A smooth surface through rows of points. It faces those who see the columns run to the right and
 * the rows upwards. */
void thr_modeller_sheet(ThrModeller *modeller, ThrFinish finish, const vec3s *points, guint rows,
                        guint columns, gboolean wraps);
void thr_modeller_lathe(ThrModeller *modeller, ThrFinish finish, ThrLathe lathe);
/* With rounded edges; `half` is half its size. */
void thr_modeller_box(ThrModeller *modeller, ThrFinish finish, vec3s middle, vec3s half,
                      float boxy);
/* Along a path that is nowhere parallel to `across`. `radii` are along that, and square to it. */
void thr_modeller_tube(ThrModeller *modeller, ThrFinish finish, const vec3s *path, guint count,
                       vec3s across, vec2s radii);
void thr_modeller_rod(ThrModeller *modeller, ThrFinish finish, vec3s from, vec3s to, float radius);
