/* A scene's gates and queues, laid on its floors: see kernels/world/furniture.h. */
#pragma once

#include "kernels/world/furniture.h"
#include "sim/world/world.h"

typedef struct {
    GArray *gates, *bars, *spans; /* the last of vec2s: from and to */
    GArray *queues, *queue_points;
} ThrFurnitureTables;

/* Queues are laid for bodies of that radius. */
ThrFurnitureTables thr_furniture_tables_make(ThrWorld *world, float radius, ThrReport *report);
void thr_furniture_tables_clear(ThrFurnitureTables *tables);
