/* A scene's escalators, fitted to the floors at their ends. */
#pragma once

#include "kernels/world/escalator.h"
#include "sim/ground/terrain.h"

/* One for each of the scene's, for g_free(). `terrain` may be NULL. */
Escalator *thr_escalators_fit(const ThrScene *scene, const ThrTerrain *terrain);
