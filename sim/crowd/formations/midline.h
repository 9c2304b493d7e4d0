/* The middle line of a formation's course, and what makes it fit to march along. */
#pragma once

#include "sim/world/world.h"

#define THR_MIDLINE_STEP 0.5f /* metres between points, about */

typedef struct {
    ThrLayerPoint point;
    guint leg; /* that leads to it */
} ThrMidlinePoint;

typedef struct {
    ThrWorld *world;
    const ThrRoadmap *roadmap; /* of its members */
    float radius;              /* of a member */
    float half_width;          /* from the middle to an outer file */
    GArray *points;            /* ThrMidlinePoint */
    guint leg;                 /* given to the points that are added */
    guint fixed;               /* how many points are final */
} ThrMidline;

static inline ThrMidlinePoint *thr_midline_at(const ThrMidline *line, guint index)
{
    return &g_array_index(line->points, ThrMidlinePoint, index);
}

static inline ThrLayerPoint thr_midline_end(const ThrMidline *line)
{
    return thr_midline_at(line, line->points->len - 1)->point;
}

/* The unit vector along it at a point. */
vec2s thr_midline_way(const ThrMidline *line, guint index);
/* How far a member's centre can be to the left (x) and to the right (y) of a point, up to `reach`.
 * One is negative if the point is too near a wall. */
vec2s thr_midline_room(const ThrMidline *line, guint index, float reach);

/* Goes on straight as far as the ground lets it, and returns whether that was all the way. */
gboolean thr_midline_extend(ThrMidline *line, vec2s to);
/* Goes on by the shortest way on foot, if there is one. It wheels round first if that turns back.
 */
gboolean thr_midline_route(ThrMidline *line, ThrLayerPoint to);

/* Makes the rest final: rounds its bends, and takes it `berth` metres from walls where there is
 * room. Straights in the open, and its end, stay where they are. */
void thr_midline_relax(ThrMidline *line, float berth);
