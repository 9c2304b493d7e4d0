/* Points go in one by one, with Lawson's flips, and edges are then forced in by Sloan's. The points
 * of a shape lie on a grid of 24 bits, so which side of a line they are on is exact in doubles. */
#include "sim/world/triangulation.h"

#include "base/random.h"

#define RIM_POINTS 4

static ThrMeshPoint start_of(const ThrTriangulation *mesh, int side)
{
    return mesh->points[mesh->sides[side].from];
}

static int end_of(const ThrTriangulation *mesh, int side)
{
    return mesh->sides[thr_side_next(side)].from;
}

static int apex_of(const ThrTriangulation *mesh, int side)
{
    return mesh->sides[thr_side_previous(side)].from;
}

/* Positive when `c` is to the left of the line from `a` to `b`. */
static double turn(ThrMeshPoint a, ThrMeshPoint b, ThrMeshPoint c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* The next side anticlockwise that starts at the same point. */
static int round_point(const ThrTriangulation *mesh, int side)
{
    int next = mesh->sides[thr_side_previous(side)].twin;
    if (next >= 0)
        return next;
    while (mesh->sides[side].twin >= 0)
        side = thr_side_next(mesh->sides[side].twin);
    return side;
}

static int find_side(const ThrTriangulation *mesh, int from, int to)
{
    int side = mesh->leaving[from];
    do {
        if (end_of(mesh, side) == to)
            return side;
        side = round_point(mesh, side);
    } while (side != mesh->leaving[from]);
    return -1;
}

static void put_side(ThrTriangulation *mesh, int place, ThrMeshSide side)
{
    mesh->sides[place] = side;
    mesh->leaving[side.from] = place;
    if (side.twin >= 0)
        mesh->sides[side.twin].twin = place;
}

/* Turns a side into the other diagonal of its two triangles, which both become like the twin's. */
static void flip(ThrTriangulation *mesh, int side)
{
    int twin = mesh->sides[side].twin;
    const int rim[4] = {thr_side_next(side), thr_side_previous(side), thr_side_next(twin),
                        thr_side_previous(twin)};
    gboolean inside = mesh->sides[twin].inside;
    ThrMeshSide old[4];
    for (int i = 0; i < 4; i++) {
        old[i] = mesh->sides[rim[i]];
        old[i].inside = inside;
    }
    for (int i = 0; i < 4; i++)
        put_side(mesh, rim[i], old[(i + 1) % 4]);
    put_side(mesh, side, (ThrMeshSide){.from = old[3].from, .twin = twin, .inside = inside});
    put_side(mesh, twin, (ThrMeshSide){.from = old[1].from, .twin = side, .inside = inside});
}

static gboolean can_flip(const ThrTriangulation *mesh, int side)
{
    int twin = mesh->sides[side].twin;
    if (twin < 0 || mesh->sides[side].wall)
        return FALSE;
    ThrMeshPoint near = mesh->points[apex_of(mesh, side)];
    ThrMeshPoint far = mesh->points[apex_of(mesh, twin)];
    return turn(near, start_of(mesh, side), far) > 0 && turn(far, start_of(mesh, twin), near) > 0;
}

/* Whether the point beyond a side is clearly in the circle through the side's own triangle. */
static gboolean fails_incircle(const ThrTriangulation *mesh, int side)
{
    ThrMeshPoint far = mesh->points[apex_of(mesh, mesh->sides[side].twin)];
    double sum = 0;
    double size = 0;
    for (int i = 0; i < 3; i++, side = thr_side_next(side)) {
        ThrMeshPoint a = start_of(mesh, side);
        ThrMeshPoint b = start_of(mesh, thr_side_next(side));
        ThrMeshPoint c = start_of(mesh, thr_side_previous(side));
        double lift = (a.x - far.x) * (a.x - far.x) + (a.y - far.y) * (a.y - far.y);
        sum += lift * turn(far, b, c);
        size += lift * (fabs((b.x - far.x) * (c.y - far.y)) + fabs((b.y - far.y) * (c.x - far.x)));
    }
    return sum > 1e-13 * size;
}

/* Flips until none of the `unchecked` sides, nor any that a flip touches, breaks a circle. */
static void settle(ThrTriangulation *mesh, GArray *unchecked)
{
    while (unchecked->len > 0) {
        int side = g_array_index(unchecked, int, --unchecked->len);
        if (!can_flip(mesh, side) || !fails_incircle(mesh, side))
            continue;
        int twin = mesh->sides[side].twin;
        flip(mesh, side);
        const int rim[] = {thr_side_next(side), thr_side_previous(side), thr_side_next(twin),
                           thr_side_previous(twin)};
        g_array_append_vals(unchecked, rim, G_N_ELEMENTS(rim));
    }
}

static int add_point(ThrTriangulation *mesh, ThrMeshPoint point)
{
    if (mesh->point_count == mesh->capacity) {
        mesh->capacity = MAX(64, 2 * mesh->capacity);
        mesh->points = g_renew(ThrMeshPoint, mesh->points, mesh->capacity);
        mesh->leaving = g_renew(int, mesh->leaving, mesh->capacity);
        mesh->sides = g_renew(ThrMeshSide, mesh->sides, 6 * (gsize)mesh->capacity);
    }
    mesh->points[mesh->point_count] = point;
    return mesh->point_count++;
}

/* Puts a point into the triangle of `side`, or onto that side itself. */
static int split(ThrTriangulation *mesh, int side, ThrMeshPoint at, gboolean on_side)
{
    int point = add_point(mesh, at);
    const int bases[3] = {side, mesh->side_count, mesh->side_count + 3};
    const ThrMeshSide old[3] = {mesh->sides[side], mesh->sides[thr_side_next(side)],
                                mesh->sides[thr_side_previous(side)]};
    mesh->side_count += 6;
    for (int i = 0; i < 3; i++) {
        int later = (i + 1) % 3;
        int earlier = (i + 2) % 3;
        gboolean wall = on_side && old[0].wall;
        put_side(mesh, bases[i], old[i]);
        put_side(mesh, thr_side_next(bases[i]),
                 (ThrMeshSide){.from = old[later].from,
                               .twin = thr_side_previous(bases[later]),
                               .wall = wall && later != 2,
                               .inside = old[0].inside});
        put_side(mesh, thr_side_previous(bases[i]),
                 (ThrMeshSide){.from = point,
                               .twin = thr_side_next(bases[earlier]),
                               .wall = wall && i != 2,
                               .inside = old[0].inside});
    }
    /* The triangle on `side` then has no area, and a flip shares it out. */
    if (on_side)
        flip(mesh, side);

    g_autoptr(GArray) unchecked = g_array_new(FALSE, FALSE, sizeof(int));
    int spoke = mesh->leaving[point];
    do {
        int opposite = thr_side_next(spoke);
        g_array_append_val(unchecked, opposite);
        spoke = round_point(mesh, spoke);
    } while (spoke != mesh->leaving[point]);
    settle(mesh, unchecked);
    return point;
}

/* The point at `at`, which is added if it is new. The search starts from the point `near`. */
static int insert(ThrTriangulation *mesh, ThrMeshPoint at, int near)
{
    int side = mesh->leaving[near];
    for (guint32 steps = 0;; steps++) {
        int beyond = -1;
        int touched = -1;
        side = side - side % 3 + (int)(thr_hash(0, steps) % 3);
        for (int i = 0; i < 3; i++, side = thr_side_next(side)) {
            ThrMeshPoint from = start_of(mesh, side);
            if (from.x == at.x && from.y == at.y)
                return mesh->sides[side].from;
            double leftward = turn(from, start_of(mesh, thr_side_next(side)), at);
            beyond = leftward < 0 ? side : beyond;
            touched = leftward == 0 ? side : touched;
        }
        if (beyond < 0)
            return split(mesh, touched >= 0 ? touched : side, at, touched >= 0);
        side = mesh->sides[beyond].twin;
    }
}

/* Lists, as pairs of points, the sides that cross the line from `from` towards `to`. Returns the
 * first point that the line meets. */
static int list_crossings(const ThrTriangulation *mesh, int from, int to, GArray *pairs)
{
    ThrMeshPoint a = mesh->points[from];
    ThrMeshPoint b = mesh->points[to];
    int side = mesh->leaving[from];
    while (turn(a, b, mesh->points[end_of(mesh, side)]) > 0 ||
           turn(a, b, mesh->points[apex_of(mesh, side)]) <= 0)
        side = round_point(mesh, side);
    if (turn(a, b, mesh->points[end_of(mesh, side)]) == 0)
        return end_of(mesh, side);
    for (side = thr_side_next(side);;) {
        const int pair[] = {mesh->sides[side].from, end_of(mesh, side)};
        g_array_append_vals(pairs, pair, 2);
        side = mesh->sides[side].twin;
        double leftward = turn(a, b, mesh->points[apex_of(mesh, side)]);
        if (leftward == 0)
            return apex_of(mesh, side);
        side = leftward > 0 ? thr_side_next(side) : thr_side_previous(side);
    }
}

static void force_wall(ThrTriangulation *mesh, int from, int to)
{
    ThrMeshPoint a = mesh->points[from];
    ThrMeshPoint b = mesh->points[to];
    g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(int));
    while (from != to) {
        g_array_set_size(pairs, 0);
        int reached = list_crossings(mesh, from, to, pairs);
        /* Some crossing can always be flipped. The count only guards against crossed walls. */
        for (guint i = 0, refused = 0; i < pairs->len && refused < pairs->len - i; i += 2) {
            int side =
                find_side(mesh, g_array_index(pairs, int, i), g_array_index(pairs, int, i + 1));
            refused = can_flip(mesh, side) ? 0 : refused + 1;
            if (refused == 0)
                flip(mesh, side);
            const int pair[] = {mesh->sides[side].from, end_of(mesh, side)};
            if (turn(a, b, mesh->points[pair[0]]) * turn(a, b, mesh->points[pair[1]]) < 0)
                g_array_append_vals(pairs, pair, 2);
        }
        int side = find_side(mesh, from, reached);
        if (side >= 0) {
            mesh->sides[side].wall = mesh->sides[mesh->sides[side].twin].wall = TRUE;
            mesh->sides[side].inside = TRUE;
        }
        from = reached;
    }
}

/* Spreads `inside` from the walls that have it to every side that no wall parts from them. */
static void flood_inside(ThrTriangulation *mesh)
{
    g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(int));
    for (int side = 0; side < mesh->side_count; side++) {
        mesh->sides[side].inside &= mesh->sides[side].wall;
        if (mesh->sides[side].inside)
            g_array_append_val(open, side);
    }
    while (open->len > 0) {
        int side = g_array_index(open, int, --open->len);
        const int touching[] = {thr_side_next(side),
                                mesh->sides[side].wall ? -1 : mesh->sides[side].twin};
        for (int i = 0; i < 2; i++) {
            if (touching[i] >= 0 && !mesh->sides[touching[i]].inside) {
                mesh->sides[touching[i]].inside = TRUE;
                g_array_append_val(open, touching[i]);
            }
        }
    }
}

static ThrTriangulation *new_box(const GArray *edges)
{
    vec2s low = thr_box_around(edges).from;
    vec2s high = thr_box_around(edges).to;
    ThrTriangulation *mesh = g_new0(ThrTriangulation, 1);
    for (int i = 0; i < RIM_POINTS; i++)
        add_point(mesh, (ThrMeshPoint){i == 1 || i == 2 ? ceilf(high.x) + 1 : floorf(low.x) - 1,
                                       i >= 2 ? ceilf(high.y) + 1 : floorf(low.y) - 1});
    const ThrMeshSide sides[] = {{0, -1}, {1, -1}, {2, 3}, {0, 2}, {2, -1}, {3, -1}};
    for (; mesh->side_count < 6; mesh->side_count++)
        put_side(mesh, mesh->side_count, sides[mesh->side_count]);
    return mesh;
}

ThrTriangulation *thr_triangulation_new(const GArray *edges)
{
    ThrTriangulation *mesh = new_box(edges);
    const ThrSegment *items = (const ThrSegment *)edges->data;
    g_autofree int *starts = g_new(int, edges->len);
    /* Coarse to fine: each point is near the last, yet no run along a wall flips all before it. */
    int last = 0;
    for (guint stride = 1U << g_bit_storage(edges->len); stride > 0; stride /= 2) {
        for (guint i = stride - 1; i < edges->len; i += 2 * stride)
            starts[i] = last = insert(mesh, (ThrMeshPoint){items[i].from.x, items[i].from.y}, last);
    }
    for (guint i = 0; i < edges->len; i++)
        force_wall(mesh, starts[i],
                   insert(mesh, (ThrMeshPoint){items[i].to.x, items[i].to.y}, starts[i]));
    flood_inside(mesh);

    g_autoptr(GArray) unchecked = g_array_new(FALSE, FALSE, sizeof(int));
    for (int side = 0; side < mesh->side_count; side++)
        g_array_append_val(unchecked, side);
    settle(mesh, unchecked);
    return mesh;
}

void thr_triangulation_free(ThrTriangulation *mesh)
{
    if (!mesh)
        return;
    g_free(mesh->points);
    g_free(mesh->leaving);
    g_free(mesh->sides);
    g_free(mesh->layers);
    g_free(mesh->besides);
    g_free(mesh);
}

int thr_triangulation_find_edge(ThrTriangulation *mesh, ThrSegment edge)
{
    int from = insert(mesh, (ThrMeshPoint){edge.from.x, edge.from.y}, 0);
    return find_side(mesh, from, insert(mesh, (ThrMeshPoint){edge.to.x, edge.to.y}, from));
}

void thr_triangulation_mark_seam(ThrTriangulation *mesh, ThrSegment edge)
{
    int side = thr_triangulation_find_edge(mesh, edge);
    if (side >= 0)
        mesh->sides[side].seam = mesh->sides[mesh->sides[side].twin].seam = TRUE;
}

/* Looks through `side` for a wall onto which `corner` projects, and splits it there. An empty disc
 * with the corner and its projection as a diameter crosses only sides onto which it projects too.
 */
static gboolean span_gap(ThrTriangulation *mesh, ThrMeshPoint corner, int side)
{
    ThrMeshPoint a = start_of(mesh, side);
    ThrMeshPoint b = start_of(mesh, thr_side_next(side));
    double length = hypot(b.x - a.x, b.y - a.y);
    double away = turn(a, b, corner) / length;
    double along = ((corner.x - a.x) * (b.x - a.x) + (corner.y - a.y) * (b.y - a.y)) / length;
    /* An end as near as this to the projection measures the gap well enough. */
    double slack = MAX(0.01 * away, 0.002);
    if (mesh->sides[side].seam || away <= 1e-4 || along < slack || along > length - slack)
        return FALSE;
    if (mesh->sides[side].wall) {
        double share = along / length;
        split(mesh, side, (ThrMeshPoint){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)},
              TRUE);
        return TRUE;
    }
    int twin = mesh->sides[side].twin;
    return twin >= 0 && (span_gap(mesh, corner, thr_side_next(twin)) ||
                         span_gap(mesh, corner, thr_side_previous(twin)));
}

/* Whether the inside spans more than a half turn from the wall `side` to the next at its start.
 * At the end of a seam it may. */
static gboolean starts_at_corner(const ThrTriangulation *mesh, int side)
{
    int last = round_point(mesh, side);
    while (!mesh->sides[last].wall)
        last = round_point(mesh, last);
    return mesh->sides[side].seam || mesh->sides[last].seam ||
           turn(start_of(mesh, side), mesh->points[end_of(mesh, side)],
                mesh->points[end_of(mesh, last)]) < 0;
}

void thr_triangulation_span_gaps(ThrTriangulation *mesh)
{
    g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(int));
    for (int side = 0; side < mesh->side_count; side++) {
        if (mesh->sides[side].wall && mesh->sides[side].inside && starts_at_corner(mesh, side))
            g_array_append_val(corners, mesh->sides[side].from);
    }
    for (guint i = 0; i < corners->len; i++) {
        int corner = g_array_index(corners, int, i);
        int side = mesh->leaving[corner];
        for (gboolean more = TRUE; more;) {
            gboolean changed = mesh->sides[side].inside &&
                               span_gap(mesh, mesh->points[corner], thr_side_next(side));
            side = changed ? mesh->leaving[corner] : round_point(mesh, side);
            more = changed || side != mesh->leaving[corner];
        }
    }
}

GArray *thr_shape_triangles(const ThrShape *shape)
{
    g_autoptr(GArray) edges = thr_shape_edges(shape);
    g_autoptr(ThrTriangulation) mesh = thr_triangulation_new(edges);
    GArray *points = g_array_new(FALSE, FALSE, sizeof(vec2s));
    for (int side = 0; side < mesh->side_count; side++) {
        vec2s point = VEC2(start_of(mesh, side).x, start_of(mesh, side).y);
        if (mesh->sides[side].inside)
            g_array_append_val(points, point);
    }
    return points;
}
