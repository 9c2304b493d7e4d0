/* The steps from a set's triangles to its terrain. They follow Recast's: triangles become solid
 * spans in the columns of a grid, and the tops of spans become floors, regions and contours.
 *
 * Recast itself does not serve. It bakes one radius into its mesh, whereas the roadmap needs the
 * walls themselves to give any body its exact clearance; it rounds heights to 13 bits; it takes a
 * face that looks down for a wall; it cannot say why a surface was refused; and it is C++ only. */
#pragma once

#include "sim/ground/terrain.h"

typedef struct {
    vec3s corners[3]; /* in the scene's space, anticlockwise from above */
    vec3s normal;
    gboolean looks_down; /* in the file; here it has been turned over */
    gboolean is_barred;  /* nobody walks on it freely, however level it is */
    float depth;         /* metres for which all under it is solid */
} ThrFace;

/* The height of a face over a point, or NAN beside it. */
float thr_face_height(const ThrFace *face, vec2s point);

static inline float thr_face_plan_area(const ThrFace *face)
{
    vec2s first = glms_vec2(face->corners[0]);
    return plane_cross(plane_offset(first, glms_vec2(face->corners[1])),
                       plane_offset(first, glms_vec2(face->corners[2]))) /
           2;
}

/* ThrSpan.flags */
enum {
    THR_SPAN_STEEP = 1 << 0,
    THR_SPAN_LOW = 1 << 1,     /* lacks headroom */
    THR_SPAN_FLIPPED = 1 << 2, /* only a face that looks down makes it a floor */
    THR_SPAN_INSIDE = 1 << 3,  /* what it has overhead is the back of a face */
    THR_SPAN_DROPPED = 1 << 4,
};

/* What the functions of terrain.h search. */
typedef struct {
    ThrTerrain terrain;
    ThrGround settings;    /* its numbers alone */
    float *default_levels; /* for each column; carried on past the default floor's edges */
    ThrFace *faces;        /* the mesh's come first */
    guint face_count;
    Raster bins;
    guint *bin_firsts; /* for each bin, and one more */
    guint *bin_faces;
    char *key; /* of the file and the settings that it was made from */
    ThrReport *notes;
    GMutex lock;
    GHashTable *breaks; /* those that have been found, by their two regions */
} ThrSurface;

/* The greatest difference in height between two spans that a step joins. */
static inline float thr_max_rise(const ThrGround *settings, float cell)
{
    return fmaxf(settings->step, cell * tanf(glm_rad(settings->slope))) + 1e-3f;
}

/* A mesh in the space of models, as faces in the scene's space. */
ThrFace *thr_faces_from_mesh(const ThrMesh *mesh, vec3s *low, vec3s *high);

/* A raster of such cells over a box, with an empty rim. */
Raster thr_heightfield_raster(vec2s low, vec2s high, float cell);

/* Finds the spans. With `ceilings` it keeps those that are too steep or too low as well, and gives
 * the height of what is over each, for g_free(). */
ThrFloors thr_spans_find(Raster raster, const ThrFace *faces, guint count,
                         const ThrGround *settings, float **ceilings);
void thr_floors_clear(ThrFloors *floors);

/* Sets the spans' links. */
void thr_spans_link(ThrFloors *floors, float rise);

/* Sets the regions of linked spans, and returns their number of spans, flipped ones apart. */
GArray *thr_regions_label(ThrFloors *floors);

/* Sets the ranks of linked spans. */
void thr_ranks_assign(ThrFloors *floors);

/* Drops the spans that would make contours touch, and links the rest again. */
void thr_spans_trim(ThrFloors *floors, float rise);

/* Makes the cells, and sets their layers. */
void thr_layers_assign(ThrTerrain *terrain);

/* Sets the terrain's rings and seams. */
void thr_contours_trace(ThrTerrain *terrain);

/* Fills the surface's bins and default floor, and the cells' levels and flights. */
void thr_surface_index(ThrSurface *surface);

/* Sets each cell's level from that of its centre, and numbers the flights. */
void thr_levels_ease(ThrFloors *floors);
