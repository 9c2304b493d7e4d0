/* A body as a few capsules that ride on its joints, which is all that shows of it from afar. They
 * are fitted to the mesh, so any character has them. No OpenGL is needed. */
#pragma once

#include "app/render/lod.h"
#include "app/render/splats.h"
#include "app/render/view.h"

typedef struct {
    vec3s ends[2]; /* in the space of its joint */
    float radius;
    guint joint;
    guint material;
    vec4s shade; /* multiplies the material's colour: the mean of the texture and the vertices */
} ThrCapsule;

/* Of ThrCapsule: one for each large patch of one material that moves with one joint. With
 * `few`, a whole arm is one. */
GArray *thr_capsules_fit(const ThrModel *model, const ThrLodMesh *welded, gboolean few);

/* Sets `splats` to the figure's capsules, in its colours. `joints` are in its root's space, at size
 * 1, as the splats then are. */
void thr_capsules_pose(const ThrFigure *figure, gboolean few, const ThrTransform *joints,
                       GArray *splats);

/* Replaces splats by one of about their bulk, for a coarse shadow. */
void thr_capsules_merge(GArray *splats);
