/* The geometry layer: regions of the ground plan, in metres. A shape may have several parts and
 * holes, or be empty. No function returns NULL: a shape that could not be made is empty, passes its
 * failure on to all that is made from it, and is found out by thr_shape_failure(). A shape is for
 * one thread at a time. */
#pragma once

#include "kernels/world/plane.h"
#include "sim/scene/scene.h"

/* A box runs from its lowest corner to its highest. This one holds nothing yet. */
#define THR_NO_BOX ((ThrSegment){VEC2(INFINITY, INFINITY), VEC2(-INFINITY, -INFINITY)})

static inline void thr_box_widen(ThrSegment *box, vec2s point)
{
    *box = (ThrSegment){glms_vec2_minv(box->from, point), glms_vec2_maxv(box->to, point)};
}

static inline gboolean thr_boxes_meet(ThrSegment a, ThrSegment b)
{
    return a.from.x < b.to.x && b.from.x < a.to.x && a.from.y < b.to.y && b.from.y < a.to.y;
}

/* The box round an array of ThrSegment; that of the origin if it is empty. */
ThrSegment thr_box_around(const GArray *segments);

typedef struct {
    const ThrPoints *points;
    gboolean is_hole;
} ThrRing;

typedef struct ThrShape ThrShape;

/* All that the outline encloses, however it winds and crosses itself. */
ThrShape *thr_shape_from_outline(const ThrPoints *outline);
/* Its outline without its courtyards. */
ThrShape *thr_shape_from_building(const ThrBuilding *building);
/* The wall's footprint, with flat ends and mitred joins. */
ThrShape *thr_shape_from_wall(const ThrWall *wall);
/* A strip with few corners, since each is one more for routes to weigh. */
ThrShape *thr_shape_from_line(const ThrPoints *points, float width, gboolean has_round_ends);
/* The ground's outline; without one, a box that leaves room round all that the scene holds. */
ThrShape *thr_shape_from_ground(const ThrScene *scene);
/* All that an array of boxes covers. */
ThrShape *thr_shape_from_boxes(const GArray *boxes);
/* Each hole is in the nearest ring before it that is none. */
ThrShape *thr_shape_from_rings(const ThrRing *rings, guint count);
ThrShape *thr_shape_from_disc(vec2s centre, float radius);
ThrShape *thr_shape_copy(const ThrShape *shape);
void thr_shape_free(ThrShape *shape);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrShape, thr_shape_free)

/* All that an array of shapes covers. */
ThrShape *thr_shape_unite(const GPtrArray *shapes);
ThrShape *thr_shape_intersect(const ThrShape *a, const ThrShape *b);
ThrShape *thr_shape_subtract(const ThrShape *a, const ThrShape *b);
/* With corners that stay sharp, up to a right angle. */
ThrShape *thr_shape_grow(const ThrShape *shape, float distance);
/* All within `distance` of the shape, to 1.5% of that. */
ThrShape *thr_shape_surround(const ThrShape *shape, float distance);
/* Where the centre of a disc that is inside the shape can be, to 1.5% of its radius. */
ThrShape *thr_shape_shrink(const ThrShape *shape, float radius);

/* Why it could not be made, or NULL. */
const char *thr_shape_failure(const ThrShape *shape);
double thr_shape_area(const ThrShape *shape);
/* The shape's point that is nearest to `point`. FALSE if it is empty. */
gboolean thr_shape_nearest(ThrShape *shape, vec2s point, vec2s *nearest);

/* Its boundary as ThrSegment, ring by ring, with the inside on the left. Edges meet only at their
 * ends, even as floats. */
GArray *thr_shape_edges(const ThrShape *shape);
/* All within `distance` of an array of ThrSegment. */
ThrShape *thr_shape_around_lines(const GArray *lines, float distance);
/* The stretches of its boundary that lie in `within`, as ThrSegment. */
GArray *thr_shape_edges_within(const ThrShape *shape, const ThrShape *within);
