/* What built stands add to a terrain's faces. */
#pragma once

#include "sim/ground/heightfield.h"

gboolean thr_scene_has_stands(const ThrScene *scene);

/* Appends all of a scene that its stands' faces depend on. */
void thr_stands_describe(const ThrScene *scene, GString *text);

/* Chooses the stands' bases, and widens the terrain's bounds. Without a mesh it lays level ground
 * for them to stand on. */
void thr_stands_place(ThrSurface *surface, const ThrScene *scene);

/* Adds their floors, once the raster is laid. */
void thr_stands_add_floors(ThrSurface *surface, const ThrScene *scene);
