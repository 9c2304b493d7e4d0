#include "sim/crowd/formations/midline.h"

#include "kernels/world/mover.h"
#include "sim/crowd/plan/visibility-graph.h"

/* Chosen by eye. */
#define BEND_RADIUS 2.5f     /* half widths: the outer file then goes 1.4 times as far */
#define TIGHTEST_BEND 1.5f   /* metres */
#define WALL_MARGIN 0.12f    /* metres between a body and a wall */
#define WHEEL_COSINE (-0.3f) /* of a turn beyond which it wheels */
#define WHEEL_ROOM 1.2f      /* radii from the middle of a wheel to where it is going */
#define BERTH_TAPER 0.45f    /* metres that a berth grows for each metre from a narrow place */
#define SHIFT_TAPER 0.03f    /* metres less that each next point is taken along by a push */
#define RELAXATIONS 24
#define SWEEPS 12      /* of bending, in each of those */
#define MAX_PUSH 0.3f  /* metres from a wall, in each of those */
#define SETTLED 0.002f /* metres */

static float bend_radius(const ThrMidline *line)
{
    return MAX(BEND_RADIUS * line->half_width, TIGHTEST_BEND);
}

vec2s thr_midline_way(const ThrMidline *line, guint index)
{
    return plane_direction(thr_midline_at(line, MAX(index, 1) - 1)->point.at,
                           thr_midline_at(line, MIN(index + 1, line->points->len - 1))->point.at);
}

/* The walls within `reach` of a point, as ThrSegment with x along the line and y to its left. */
static GArray *walls_round(const ThrMidline *line, guint index, float reach)
{
    const RoadTriangle *triangles = line->roadmap->triangles.items;
    ThrLayerPoint point = thr_midline_at(line, index)->point;
    vec2s way = thr_midline_way(line, index);
    GArray *walls = g_array_new(FALSE, FALSE, sizeof(ThrSegment));
    RoadView view;
    road_view_start(&view, triangles, thr_roadmap_locate(line->roadmap, point), point.at);
    do {
        const RoadTriangle *here = &triangles[view.cone.entry >> 2];
        for (int side = 0; side < 3; side++) {
            ThrSegment wall = {box_place(point.at, way, here->points[side]),
                               box_place(point.at, way, here->points[road_next_side(side)])};
            if (here->neighbours[side] < 0)
                g_array_append_val(walls, wall);
        }
        for (; view.count > 0; view.count--) {
            int entry = view.waiting[view.count - 1].entry;
            const vec2s *corners = triangles[entry >> 2].points;
            ThrSegment portal = {corners[entry & 3], corners[road_next_side(entry & 3)]};
            if (plane_distance(point.at, plane_nearest(portal, point.at, 0)) < reach)
                break;
        }
    } while (road_view_next(&view, triangles));
    return walls;
}

/* Narrows `room` by the part of a wall that is within `strip` of the y axis. */
static void narrow_room(vec2s from, vec2s to, float strip, vec2s *room)
{
    if (MIN(from.x, to.x) > strip || MAX(from.x, to.x) < -strip)
        return;
    float slope = from.x == to.x ? 0 : (to.y - from.y) / (to.x - from.x);
    float first = from.y + slope * (CLAMP(from.x, -strip, strip) - from.x);
    float second = to.y + slope * (CLAMP(to.x, -strip, strip) - to.x);
    float nearest = first * second <= 0 ? 0 : MIN(fabsf(first), fabsf(second));
    float *side = first + second > 0 ? &room->x : &room->y;
    *side = MIN(*side, nearest);
}

vec2s thr_midline_room(const ThrMidline *line, guint index, float reach)
{
    float kept = line->radius + WALL_MARGIN;
    vec2s room = VEC2(reach + kept, reach + kept);
    g_autoptr(GArray) walls = walls_round(line, index, reach + 2 * kept);
    for (guint i = 0; i < walls->len; i++) {
        ThrSegment wall = g_array_index(walls, ThrSegment, i);
        narrow_room(wall.from, wall.to, MAX(kept, THR_MIDLINE_STEP / 2), &room);
    }
    return glms_vec2_subs(room, kept);
}

static gboolean add_point(ThrMidline *line, vec2s to)
{
    ThrMidlinePoint next = {thr_roadmap_walk(line->roadmap, thr_midline_end(line), to), line->leg};
    if (next.point.layer != NO_LAYER)
        g_array_append_val(line->points, next);
    return next.point.layer != NO_LAYER;
}

gboolean thr_midline_extend(ThrMidline *line, vec2s to)
{
    vec2s from = thr_midline_end(line).at;
    guint steps = (guint)ceilf(plane_distance(from, to) / THR_MIDLINE_STEP - 0.1f);
    for (guint i = 1; i <= steps; i++) {
        if (!add_point(line, glms_vec2_lerp(from, to, (float)i / steps)))
            return FALSE;
    }
    return TRUE;
}

/* Turns on an arc, to the left if `radius` is positive, until it faces `target`. */
static gboolean wheel(ThrMidline *line, vec2s target, float radius)
{
    guint count = line->points->len;
    vec2s way = thr_midline_way(line, count - 1);
    float turn = THR_MIDLINE_STEP / radius;
    for (int i = 0; i * fabsf(turn) < THR_TAU; i++) {
        if (plane_dot(way, plane_direction(thr_midline_end(line).at, target)) > cosf(turn))
            return TRUE;
        way = glms_vec2_rotate(way, turn);
        if (!add_point(line, plane_mul_add(thr_midline_end(line).at, way, THR_MIDLINE_STEP)) ||
            !thr_roadmap_is_clear(line->roadmap, thr_midline_end(line), line->radius))
            break;
    }
    g_array_set_size(line->points, count);
    return FALSE;
}

static gboolean wheel_towards(ThrMidline *line, vec2s target)
{
    vec2s way = thr_midline_way(line, line->points->len - 1);
    vec2s wanted = plane_direction(thr_midline_end(line).at, target);
    float radius = copysignf(bend_radius(line), plane_cross(way, wanted));
    /* A corner at a point that is final could not be rounded later. */
    if (plane_dot(way, wanted) > WHEEL_COSINE) {
        vec2s centre = plane_mul_add(thr_midline_end(line).at, plane_left_perp(way), radius);
        return line->points->len == line->fixed &&
               plane_distance(centre, target) > WHEEL_ROOM * fabsf(radius) &&
               wheel(line, target, radius);
    }
    for (int i = 0; i < 6; i++) {
        if (wheel(line, target, (i % 2 ? -radius : radius) / (float)(1 << i / 2)))
            return TRUE;
    }
    return FALSE;
}

/* The node in sight by which the way is shortest, or -1. */
static int first_node(const ThrRoadmap *roadmap, const RouteStep *steps, ThrLayerPoint from)
{
    int best = -1;
    float shortest = INFINITY;
    RoadView view;
    road_view_start(&view, roadmap->triangles.items, thr_roadmap_locate(roadmap, from), from.at);
    do {
        const RoadTriangle *seen = &roadmap->triangles.items[view.cone.entry >> 2];
        for (int node = seen->first_node; node < seen->first_node + seen->node_count; node++) {
            vec2s at = roadmap->nodes.items[node].at;
            float length = plane_distance(from.at, at) + steps[node].distance;
            if (length < shortest && road_view_holds(&view, at)) {
                shortest = length;
                best = node;
            }
        }
    } while (road_view_next(&view, roadmap->triangles.items));
    return best;
}

/* The corners of the shortest way, and then `to`; NULL if there is none. */
static GArray *find_corners(const ThrRoadmap *roadmap, ThrLayerPoint from, ThrLayerPoint to)
{
    g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(vec2s));
    if (thr_roadmap_walk(roadmap, from, to.at).layer != to.layer) {
        g_autoptr(ThrVisibilityGraph) graph = thr_visibility_graph_new(roadmap);
        g_autofree RouteStep *steps = g_new(RouteStep, roadmap->nodes.count + 1);
        thr_visibility_graph_solve(graph, &(LayerSegment){{to.at, to.at}, to.layer}, 1, steps);
        int node = first_node(roadmap, steps, from);
        if (node < 0)
            return NULL;
        for (; node >= 0; node = steps[node].next)
            g_array_append_val(corners, roadmap->nodes.items[node].at);
    }
    g_array_append_val(corners, to.at);
    return g_steal_pointer(&corners);
}

gboolean thr_midline_route(ThrMidline *line, ThrLayerPoint to)
{
    if (to.layer == NO_LAYER)
        return FALSE;
    g_autoptr(GArray) corners = find_corners(line->roadmap, thr_midline_end(line), to);
    if (corners && line->points->len > 1 && wheel_towards(line, g_array_index(corners, vec2s, 0))) {
        g_array_unref(corners);
        corners = find_corners(line->roadmap, thr_midline_end(line), to);
    }
    for (guint i = 0; corners && i < corners->len; i++) {
        if (!thr_midline_extend(line, g_array_index(corners, vec2s, i)))
            return FALSE;
    }
    return corners != NULL;
}

/* Returns how far it moved: not at all, if that would take the line through a wall. */
static float move_point(ThrMidline *line, guint index, vec2s by)
{
    ThrMidlinePoint *own = thr_midline_at(line, index);
    if (glms_vec2_norm(by) < SETTLED / 4)
        return 0;
    ThrLayerPoint moved =
        thr_roadmap_walk(line->roadmap, own[-1].point, glms_vec2_add(own->point.at, by));
    if (moved.layer == NO_LAYER ||
        thr_roadmap_walk(line->roadmap, moved, own[1].point.at).layer != own[1].point.layer)
        return 0;
    own->point = moved;
    return glms_vec2_norm(by);
}

/* Eases a bend that is too sharp: by cutting inside it, or by also swinging wide round it. One that
 * a wall holds can only swing. */
static float ease_bend(ThrMidline *line, guint first, guint index, gboolean swings,
                       gboolean is_held)
{
    const ThrMidlinePoint *own = thr_midline_at(line, index);
    vec2s inward =
        plane_offset(own->point.at, plane_nearest((ThrSegment){own[-1].point.at, own[1].point.at},
                                                  own->point.at, 0));
    float allowed = plane_distance(own[-1].point.at, own->point.at) *
                    plane_distance(own->point.at, own[1].point.at) / (2 * bend_radius(line));
    float depth = glms_vec2_norm(inward);
    if (depth <= allowed)
        return 0;
    vec2s excess = glms_vec2_scale(inward, 1 - allowed / depth);
    float moved = is_held ? 0 : move_point(line, index, glms_vec2_scale(excess, swings ? 0.6f : 1));
    if (swings && index > first)
        move_point(line, index - 1, glms_vec2_scale(excess, -0.3f));
    if (swings && index + 2 < line->points->len)
        move_point(line, index + 1, glms_vec2_scale(excess, -0.3f));
    return moved;
}

/* The nearest wall on each side of a point, left first, as the line sees it. */
typedef struct {
    vec2s nearest[2];
    float berth;
    float pushes[2]; /* away from each */
} Flanks;

static void find_flanks(const ThrMidline *line, guint index, float berth, Flanks *flanks)
{
    g_autoptr(GArray) walls = walls_round(line, index, 2 * berth);
    *flanks = (Flanks){.nearest = {VEC2(0, 2 * berth), VEC2(0, -2 * berth)}};
    for (guint i = 0; i < walls->len; i++) {
        vec2s point = plane_nearest(g_array_index(walls, ThrSegment, i), VEC2(0, 0), 0);
        vec2s *nearest = &flanks->nearest[point.y < 0];
        *nearest = glms_vec2_norm2(point) < glms_vec2_norm2(*nearest) ? point : *nearest;
    }
    flanks->berth =
        MIN((glms_vec2_norm(flanks->nearest[0]) + glms_vec2_norm(flanks->nearest[1])) / 2, berth);
}

/* How each point is to move off the walls. Near a narrow place or its end the line asks for a
 * smaller berth, or it would wander about in front of a door. */
static vec2s *find_shifts(const ThrMidline *line, guint first, float berth)
{
    guint count = line->points->len - first;
    g_autofree Flanks *flanks = g_new(Flanks, count);
    for (guint i = 0; i < count; i++)
        find_flanks(line, first + i, berth, &flanks[i]);
    flanks[count - 1].berth =
        MIN(flanks[count - 1].berth, glms_vec2_norm(flanks[count - 1].nearest[0]));
    flanks[count - 1].berth =
        MIN(flanks[count - 1].berth, glms_vec2_norm(flanks[count - 1].nearest[1]));
    for (guint i = 1; i < 2 * count - 1; i++) {
        Flanks *to = &flanks[i < count ? i : 2 * count - 2 - i];
        to->berth = MIN(to->berth, to[i < count ? -1 : 1].berth + BERTH_TAPER * THR_MIDLINE_STEP);
    }
    for (guint i = 0; i < 2 * count; i++) {
        vec2s nearest = flanks[i / 2].nearest[i % 2];
        float distance = glms_vec2_norm(nearest) + 1e-6f;
        flanks[i / 2].pushes[i % 2] =
            CLAMP((flanks[i / 2].berth - distance) * fabsf(nearest.y) / distance, 0, MAX_PUSH);
    }
    for (guint i = 1; i < 2 * count - 1; i++) {
        Flanks *to = &flanks[i < count ? i : 2 * count - 2 - i];
        for (int side = 0; side < 2; side++)
            to->pushes[side] =
                MAX(to->pushes[side], to[i < count ? -1 : 1].pushes[side] - SHIFT_TAPER);
    }
    vec2s *shifts = g_new0(vec2s, line->points->len);
    for (guint i = 0; i < count; i++) {
        float widest = SHIFT_TAPER * MIN(i, count - 1 - i);
        shifts[first + i] =
            glms_vec2_scale(plane_left_perp(thr_midline_way(line, first + i)),
                            CLAMP(flanks[i].pushes[1] - flanks[i].pushes[0], -widest, widest));
    }
    return shifts;
}

/* Keeps the points from `first` on evenly spaced, as they slide along the line. */
static void respace(ThrMidline *line, guint first)
{
    guint count = line->points->len - first + 1;
    g_autofree ThrMidlinePoint *old =
        g_memdup2(thr_midline_at(line, first - 1), count * sizeof *old);
    float length = 0;
    for (guint i = 1; i < count; i++)
        length += plane_distance(old[i - 1].point.at, old[i].point.at);
    guint steps = MAX((guint)lroundf(length / THR_MIDLINE_STEP), 1);
    g_array_set_size(line->points, first);
    float passed = 0;
    for (guint i = 1, step = 1; i < count; i++) {
        float span = plane_distance(old[i - 1].point.at, old[i].point.at);
        for (; step < steps && step * length / steps < passed + span; step++) {
            line->leg = old[i].leg;
            vec2s at = glms_vec2_lerp(old[i - 1].point.at, old[i].point.at,
                                      (step * length / steps - passed) / span);
            /* A chord may cut a corner that the line rounds. */
            if (!add_point(line, at))
                g_array_append_val(line->points, old[i - 1]);
        }
        passed += span;
    }
    g_array_append_val(line->points, old[count - 1]);
}

void thr_midline_relax(ThrMidline *line, float berth)
{
    guint first = MAX(line->fixed, 1);
    guint leg = line->leg;
    float moved = INFINITY;
    for (int pass = 0; pass < RELAXATIONS && moved > SETTLED && first < line->points->len; pass++) {
        respace(line, first);
        moved = 0;
        guint end = line->points->len - 1;
        g_autofree vec2s *shifts = find_shifts(line, first, berth + line->radius + WALL_MARGIN);
        for (guint i = first; i < end; i++)
            moved = fmaxf(moved, move_point(line, i, shifts[i]));
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (guint i = first; i < end; i++) {
                const ThrMidlinePoint *own = thr_midline_at(line, i);
                vec2s middle = glms_vec2_lerp(own[-1].point.at, own[1].point.at, 0.5f);
                gboolean is_held = plane_dot(shifts[i], plane_offset(own->point.at, middle)) < 0;
                moved = fmaxf(moved, ease_bend(line, first, i, pass >= 2 * RELAXATIONS / 3,
                                               is_held && pass < RELAXATIONS - 3));
            }
        }
    }
    line->leg = leg;
    line->fixed = line->points->len;
}
