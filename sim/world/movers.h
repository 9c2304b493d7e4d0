/* The motion of a scene's movers, as the tables of kernels/world/mover.h. It never changes, so
 * threads may share it. */
#pragma once

#include "kernels/world/mover.h"
#include "sim/ground/terrain.h"

typedef struct {
    Mover *items; /* one for each of the scene's */
    guint count;
    GArray *knots; /* MoverPose */
} ThrMovers;

/* `terrain` may be NULL. Neither it nor the scene need outlive the result. */
ThrMovers *thr_movers_new(const ThrScene *scene, const ThrTerrain *terrain);
void thr_movers_free(ThrMovers *movers);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrMovers, thr_movers_free)

/* FALSE for a mover that has neither keys nor a path. */
gboolean thr_movers_pose(const ThrMovers *movers, guint index, float time, MoverPose *pose);

/* Whether a body at `point` would be touched by some mover between two times. */
gboolean thr_movers_sweep(const ThrMovers *movers, vec3s point, float radius, float from, float to);
