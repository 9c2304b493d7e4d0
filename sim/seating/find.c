/* Any edge of a level surface may be the front of a seat. A body is tried along each; stretches on
 * which it fits are filled with seats; and of seats that overlap, the likeliest is kept. So a chair
 * gets one seat, which faces away from its back, and a bench or a tier gets a row. */
#include "sim/seating/find.h"

#include "sim/seating/probe.h"
#include "sim/seating/seat-grid.h"
#include "sim/world/shape.h"

#define LEVEL_COSINE 0.9f
#define STRAIGHT_COSINE 0.8f /* between edges that are one front */
/* Metres. */
#define WELD 0.002f
#define FINE_STRIDE 0.04f /* between tries along an edge */
#define LONG_STRIDE 0.2f  /* as wide as the body, and used further than this from its ends: */
#define EDGE_END 0.2f
#define OVERHANG 0.16f /* by which a seat's room reaches past the last place that the body fits */
#define MIN_APART 0.38f
#define SAME_TIER 0.25f

typedef struct {
    gint32 x, y, z;
} Corner;

/* Of a level face, which is on its left. */
typedef struct {
    Corner ends[2];
    vec3s from, to;
    gboolean is_shared, follows, is_tried;
    int next; /* along the same front, or -1 */
} Edge;

typedef struct {
    Seat seat;
    int score;
    float along;  /* its front */
    float length; /* of its stretch, in whole seats */
    float inward; /* how nearly it faces the middle of the area */
} Candidate;

typedef struct {
    const ThrTerrain *terrain;
    const ThrSeating *seating;
    const ThrArea *area;
    GArray *outline; /* ThrSegment */
    ThrSegment box;
    ThrSeatProbe *probe;
    GArray *stretch, *candidates;
} Finder;

static Corner corner_of(vec3s point)
{
    return (Corner){(gint32)lroundf(point.x / WELD), (gint32)lroundf(point.y / WELD),
                    (gint32)lroundf(point.z / WELD)};
}

static int compare_corners(const Corner *a, const Corner *b)
{
    return a->x != b->x   ? (a->x > b->x) - (a->x < b->x)
           : a->y != b->y ? (a->y > b->y) - (a->y < b->y)
                          : (a->z > b->z) - (a->z < b->z);
}

static int compare_edges(gconstpointer first, gconstpointer second)
{
    const Edge *a = first;
    const Edge *b = second;
    int order = compare_corners(&a->ends[0], &b->ends[0]);
    return order ? order : compare_corners(&a->ends[1], &b->ends[1]);
}

/* The first of the sorted edges that starts at a corner, or after it. */
static guint first_from(const GArray *edges, const Corner *corner)
{
    guint low = 0;
    for (guint high = edges->len; low < high;) {
        guint middle = (low + high) / 2;
        if (compare_corners(&g_array_index(edges, Edge, middle).ends[0], corner) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static vec2s way_of(const Edge *edge)
{
    return plane_direction(glms_vec2(edge->from), glms_vec2(edge->to));
}

/* First marks the edges that two faces share; then, with `links`, joins the rest into fronts. */
static void follow_edges(GArray *edges, gboolean links)
{
    for (guint i = 0; i < edges->len; i++) {
        Edge *edge = &g_array_index(edges, Edge, i);
        for (guint j = first_from(edges, &edge->ends[1]); j < edges->len; j++) {
            Edge *other = &g_array_index(edges, Edge, j);
            if (compare_corners(&other->ends[0], &edge->ends[1]) != 0)
                break;
            edge->is_shared |= compare_corners(&other->ends[1], &edge->ends[0]) == 0;
            if (links && !edge->is_shared && !other->is_shared && !other->follows &&
                plane_dot(way_of(edge), way_of(other)) > STRAIGHT_COSINE) {
                edge->next = (int)j;
                other->follows = TRUE;
                break;
            }
        }
    }
}

static GArray *list_edges(const ThrFace *faces, guint count, ThrSegment box)
{
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(Edge));
    box = (ThrSegment){glms_vec2_subs(box.from, SEAT_EDGE), glms_vec2_adds(box.to, SEAT_EDGE)};
    for (guint i = 0; i < 3 * count; i++) {
        const ThrFace *face = &faces[i / 3];
        vec3s from = face->corners[i % 3];
        vec3s to = face->corners[(i + 1) % 3];
        ThrSegment own = {glms_vec2_minv(glms_vec2(from), glms_vec2(to)),
                          glms_vec2_maxv(glms_vec2(from), glms_vec2(to))};
        Edge edge = {.ends = {corner_of(from), corner_of(to)}, .from = from, .to = to, .next = -1};
        if (face->normal.z > LEVEL_COSINE && thr_boxes_meet(own, box) &&
            compare_corners(&edge.ends[0], &edge.ends[1]) != 0)
            g_array_append_val(edges, edge);
    }
    g_array_sort(edges, compare_edges);
    follow_edges(edges, FALSE);
    follow_edges(edges, TRUE);
    return edges;
}

/* Between two tries, by its `along`. */
static Candidate candidate_along(const GArray *stretch, float along, guint *cursor)
{
    const Candidate *tries = (const Candidate *)stretch->data;
    while (*cursor + 2 < stretch->len && tries[*cursor + 1].along < along)
        ++*cursor;
    Candidate before = tries[*cursor];
    Candidate after = tries[MIN(*cursor + 1, stretch->len - 1)];
    float share = glm_clamp_zo((along - before.along) / MAX(after.along - before.along, WELD));
    Candidate result = share < 0.5f ? before : after;
    result.seat.at = glms_vec2_lerp(before.seat.at, after.seat.at, share);
    return result;
}

/* Spaces seats about its middle, and empties it. */
static void fill_stretch(const Finder *finder)
{
    const GArray *stretch = finder->stretch;
    if (stretch->len == 0)
        return;
    float spacing = finder->seating->spacing;
    float first = g_array_index(stretch, Candidate, 0).along;
    float length = g_array_index(stretch, Candidate, stretch->len - 1).along - first;
    int count = MAX((int)((length + 2 * OVERHANG) / spacing), 1);
    vec2s middle = glms_vec2_lerp(finder->box.from, finder->box.to, 0.5f);
    guint cursor = 0;
    for (int i = 0; i < count; i++) {
        float along = first + length / 2 + ((float)i - (float)(count - 1) / 2) * spacing;
        Candidate candidate = candidate_along(stretch, along, &cursor);
        candidate.length = (float)count;
        candidate.inward =
            plane_dot(candidate.seat.facing, plane_offset(candidate.seat.at, middle));
        g_array_append_val(finder->candidates, candidate);
    }
    g_array_set_size(finder->stretch, 0);
}

/* Where floors lie over each other, an area with a height means the nearest. */
static gboolean is_on_its_floor(const Finder *finder, const Seat *seat)
{
    FloorMap map = thr_floors_map(&finder->terrain->floors);
    int cell = isnan(finder->area->z) ? -1 : floor_under(map, seat->at, finder->area->z, INFINITY);
    return cell < 0 || map.cells[cell].level < finder->area->z - FLOOR_GAP ||
           fabsf(map.cells[cell].level - seat->floor) < FLOOR_GAP;
}

/* `along` is the length of its front up to here. */
static void try_edge(const Finder *finder, const Edge *edge, float along)
{
    float length = plane_distance(glms_vec2(edge->from), glms_vec2(edge->to));
    vec2s facing = glms_vec2_negate(plane_left_perp(way_of(edge)));
    float done = MAX(fmodf(length, FINE_STRIDE), WELD) / 2;
    while (done < length) {
        float share = done / length;
        vec3s point = glms_vec3_lerp(edge->from, edge->to, share);
        Candidate tried = {.along = along + done};
        if (plane_encloses((const ThrSegment *)finder->outline->data, (int)finder->outline->len,
                           plane_mul_add(glms_vec2(point), facing, -SEAT_EDGE)))
            tried.score = thr_seat_probe_try(finder->probe, point, facing, &tried.seat);
        if (tried.score > 0 && is_on_its_floor(finder, &tried.seat))
            g_array_append_val(finder->stretch, tried);
        else
            fill_stretch(finder);
        done +=
            done > EDGE_END && done < length - EDGE_END - LONG_STRIDE ? LONG_STRIDE : FINE_STRIDE;
    }
}

static void try_fronts(const Finder *finder, GArray *edges)
{
    /* The second time round, only rings are left. */
    for (guint start = 0; start < 2 * edges->len; start++) {
        Edge *edge = &g_array_index(edges, Edge, start % edges->len);
        if (edge->is_shared || (edge->follows && start < edges->len))
            continue;
        for (float along = 0; edge && !edge->is_tried;
             edge = edge->next < 0 ? NULL : &g_array_index(edges, Edge, edge->next)) {
            try_edge(finder, edge, along);
            along += plane_distance(glms_vec2(edge->from), glms_vec2(edge->to));
            edge->is_tried = TRUE;
        }
        fill_stretch(finder);
    }
}

static int likeliest_first(gconstpointer first, gconstpointer second)
{
    const Candidate *a = first;
    const Candidate *b = second;
    if (a->length != b->length)
        return a->length > b->length ? -1 : 1;
    return a->score != b->score ? b->score - a->score
                                : (a->inward < b->inward) - (a->inward > b->inward);
}

static void keep_likeliest(GArray *candidates, float spacing, GArray *seats)
{
    g_array_sort(candidates, likeliest_first);
    g_autoptr(ThrSeatGrid) grid = thr_seat_grid_new();
    for (guint i = 0; i < candidates->len; i++) {
        const Seat *seat = &g_array_index(candidates, Candidate, i).seat;
        const GArray *near = thr_seat_grid_near(grid, seat->at);
        gboolean fits = TRUE;
        for (guint j = 0; j < near->len && fits; j++) {
            const Seat *other = &g_array_index(seats, Seat, g_array_index(near, guint, j));
            fits = fabsf(other->floor + other->height - seat->floor - seat->height) > SAME_TIER ||
                   plane_distance(other->at, seat->at) > MIN(MIN_APART, 0.9f * spacing);
        }
        if (!fits)
            continue;
        thr_seat_grid_add(grid, seat->at, seats->len);
        g_array_append_vals(seats, seat, 1);
    }
}

void thr_seating_find_seats(const ThrTerrain *terrain, const ThrSeating *seating,
                            const ThrArea *area, GArray *seats)
{
    const ThrFace *faces = ((const ThrSurface *)terrain)->faces;
    guint count = terrain->mesh.index_count / 3;
    g_autoptr(ThrShape) shape = thr_shape_from_outline(&area->outline);
    g_autoptr(GArray) outline = thr_shape_edges(shape);
    ThrSegment box = thr_box_around(outline);
    box = (ThrSegment){glms_vec2_maxv(box.from, glms_vec2(terrain->low)),
                       glms_vec2_minv(box.to, glms_vec2(terrain->high))};
    if (box.from.x > box.to.x || box.from.y > box.to.y)
        return;
    g_autoptr(ThrSeatProbe) probe = thr_seat_probe_new(faces, count, box, seating->height);
    g_autoptr(GArray) stretch = g_array_new(FALSE, FALSE, sizeof(Candidate));
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    g_autoptr(GArray) edges = list_edges(faces, count, box);
    Finder finder = {.terrain = terrain,
                     .seating = seating,
                     .area = area,
                     .outline = outline,
                     .box = box,
                     .probe = probe,
                     .stretch = stretch,
                     .candidates = candidates};
    try_fronts(&finder, edges);
    keep_likeliest(candidates, seating->spacing, seats);
}
