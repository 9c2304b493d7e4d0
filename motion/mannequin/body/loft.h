/* Models a skinned mesh by bridging rings of points. Faces of one material that share points are
 * shaded smoothly. Seen from above, a ring runs anticlockwise: front, left, back. */
#pragma once

#include "motion/mannequin/body/weights.h"

typedef struct {
    GArray *points, *faces;
    ThrRegion region; /* of the points to come */
    guint material;   /* of the faces to come */
} ThrLoft;

/* A line of points. A closed one ends with its first point again. */
typedef struct {
    int count;
    guint points[24];
} ThrLoftRing;

/* The points `centre + front * cos(a) + side * sin(a)`, from a = `start` degrees. */
typedef struct {
    vec3s centre, front, side;
    int sides;
    float start;
} ThrOval;

/* A cross-section of a tube. */
typedef struct {
    vec3s at;
    float radius;
} ThrTubeSection;

ThrLoft thr_loft_begin(void);
/* Frees what the loft holds. The mesh has a part for each material that was used. */
ThrMesh thr_loft_finish(ThrLoft *loft);

guint thr_loft_point(ThrLoft *loft, vec3s at);
vec3s thr_loft_at(const ThrLoft *loft, guint point);
/* The foremost point of the faces so far at that x and y, which must be on them. */
vec3s thr_loft_front(const ThrLoft *loft, float x, float y);

void thr_ring_add(ThrLoftRing *ring, guint point);
/* The points from `first` to `last`, which may run backwards. */
ThrLoftRing thr_ring_slice(const ThrLoftRing *ring, int first, int last);
ThrLoftRing thr_loft_oval(ThrLoft *loft, ThrOval oval);
/* A copy, moved by `offset`. Faces on the copy meet those on the original at a hard edge. */
ThrLoftRing thr_loft_copy(ThrLoft *loft, const ThrLoftRing *ring, vec3s offset);

/* Faces without area are left out, so rings may share points. */
void thr_loft_bridge(ThrLoft *loft, const ThrLoftRing *lower, const ThrLoftRing *upper);
/* Close a ring from above or from below, with a fan round a new point. */
void thr_loft_cap_top(ThrLoft *loft, const ThrLoftRing *ring, vec3s peak);
void thr_loft_cap_bottom(ThrLoft *loft, const ThrLoftRing *ring, vec3s peak);
/* Closes a ring with rungs between its two halves, so that it can bend along its length. */
void thr_loft_close(ThrLoft *loft, const ThrLoftRing *ring, gboolean from_above);
/* A tube that is open at its first section and comes to a point at its last. `across` is
 * perpendicular to its axis, and its length scales the width in that direction. */
void thr_loft_tube(ThrLoft *loft, const ThrTubeSection *sections, int count, int sides,
                   vec3s across);

/* Scales the points of the head and the hair about `centre`. */
void thr_loft_scale_head(ThrLoft *loft, vec3s centre, float factor);

/* Adds the mirror image of everything, joined to it where x is 0. */
void thr_loft_mirror(ThrLoft *loft);
