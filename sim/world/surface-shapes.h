/* The geometry of a scene's surfaces, and of the buildings that their passages lead through. */
#pragma once

#include "sim/scene/surfaces.h"
#include "sim/world/shape.h"

/* A box that holds it. */
ThrSegment thr_surface_box(const ThrSceneSurface *surface);

ThrShape *thr_shape_from_surface(const ThrSceneSurface *surface);
/* All that the surfaces from `first` to before `end` cover. */
ThrShape *thr_shape_from_surfaces(const ThrSurfaces *surfaces, guint first, guint end);
/* All that those of one kind cover, whatever lies over them. */
ThrShape *thr_shape_from_kind(const ThrSurfaces *surfaces, ThrSurfaceKind kind);
/* Where the topmost surface blocks. */
ThrShape *thr_shape_from_closed_surfaces(const ThrSurfaces *surfaces);

/* What of a building is in a walker's way: none of one that starts overhead, nor its `passages`. */
ThrShape *thr_shape_from_footprint(const ThrBuilding *building, const ThrShape *passages);
