/* The fields that direct a crowd, sampled for drawing. None needs a simulation. */
#pragma once

#include "kernels/host/device.h"
#include "kernels/world/field.h"
#include "sim/scene/scene.h"

/* Cells are in the order of raster_cell(); there are none where the scene has no such field. */
typedef struct {
    Raster raster;
    float *values;     /* NAN where there is nothing to show */
    vec2s *directions; /* unit vectors, or zero */
    float *levels;     /* of each cell's floor; NULL where all lie on the default one */
} ThrOverlay;

/* The cost in metres to the group's first goal, with its guides and the areas' costs but without
 * the crowd, and the way there. Where agents have goals of their own, it is the first agent's. */
ThrOverlay *thr_overlay_navigation(const ThrScene *scene, guint group, ThrDevice *device,
                                   GError **error);
/* The direction of travel that belongs at each spot of the areas with `keep`, and how firmly (0 to
 * 1). */
ThrOverlay *thr_overlay_keep(const ThrScene *scene, GError **error);
/* The pull of the places with that tag, or with any for NULL: their appeal at their outlines, and
 * less further off. It points at the strongest. */
ThrOverlay *thr_overlay_tag(const ThrScene *scene, const char *tag);

void thr_overlay_free(ThrOverlay *overlay);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrOverlay, thr_overlay_free)
