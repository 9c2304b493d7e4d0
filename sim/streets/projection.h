/* Lays a map's features on the ground plan: in metres from its middle, and cut to its bounds. A
 * line or a ring is a GArray of vec2s, and a polygon is a GPtrArray of its outline and its holes.
 */
#pragma once

#include "sim/streets/map.h"
#include "sim/world/shape.h"

typedef struct {
    ThrMapPoint middle;
    gboolean in_metres;
    vec2s corner; /* the ground spans from -corner to corner */
    ThrShape *ground;
} ThrProjection;

/* `gives_bounds` picks the features that the ground covers if the map has no bounds; if it picks
 * none, all do. Fails on an empty map, or one too large for a scene. */
ThrProjection *thr_projection_new(const ThrStreetMap *map,
                                  gboolean (*gives_bounds)(const ThrMapFeature *feature),
                                  const char *file, GError **error);
void thr_projection_free(ThrProjection *projection);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrProjection, thr_projection_free)

vec2s thr_project_point(const ThrProjection *projection, ThrMapPoint point);
/* The stretches of a feature's lines that are within `margin` of the ground. */
GPtrArray *thr_project_lines(const ThrProjection *projection, const ThrMapFeature *feature,
                             float margin);
/* The polygons that its rings make on the ground. */
GPtrArray *thr_project_polygons(const ThrProjection *projection, const ThrMapFeature *feature,
                                gboolean with_holes);

static inline ThrPoints thr_line_points(const GArray *line)
{
    return (ThrPoints){(vec2s *)line->data, line->len};
}

/* Moves both ends outwards. */
void thr_line_extend(GArray *line, float distance);
float thr_line_length(const GArray *line);
/* The point that far along, and the line's direction there. */
vec2s thr_line_at(const GArray *line, float distance, vec2s *direction);

/* A polygon for each part of the shape, except slivers. */
GPtrArray *thr_polygons_of(const ThrShape *shape);
ThrShape *thr_polygon_shape(const GPtrArray *polygon);
ThrSegment thr_polygon_box(const GPtrArray *polygon);
gboolean thr_polygon_holds(const GPtrArray *polygon, vec2s point);
