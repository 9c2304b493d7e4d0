/* What the numbers of a coordinate reference system stand for. */
#pragma once

#include <glib.h>

typedef enum {
    THR_CRS_UNKNOWN,
    THR_CRS_DEGREES,
    THR_CRS_WEB_MERCATOR,
    THR_CRS_PROJECTED,
} ThrCrsKind;

typedef struct {
    ThrCrsKind kind;
    double unit; /* metres, of a projected one */
} ThrCrs;

/* `name` is such as "EPSG:2263", or its URN or URL. All but the commonest are unknown without PROJ.
 */
ThrCrs thr_crs_find(const char *name);
