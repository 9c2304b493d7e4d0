/* Lengths are in metres. In a seat's own space, x is ahead of its middle, y is to its left and z is
 * over its front edge. */
#include "sim/seating/probe.h"

#define BIN 0.5f
#define MAX_BINS 2000 /* along each axis */
#define SIGHT 0.9f    /* round a seat's middle, within which faces count */
#define LOWEST 0.3f   /* of any seat, unless the usual height says otherwise */
#define HIGHEST 0.62f
#define HEIGHT_SLACK 0.12f
#define DISH 0.07f      /* by which a seat may rise or sink from its edge */
#define SLAT_GAP 0.025f /* half the widest that is sat across */
#define HALF_WIDTH 0.1f
#define HALF_HIPS 0.13f
#define NEXT_TREAD 0.3f /* to the side; and the most that it is higher or lower */
#define EVEN_FLOOR 0.06f
#define BARRIER_HEIGHT 0.88f /* over the floor: above tables, and most chairs' backs */
#define BARRIER_DEPTH 0.5f
#define MAX_CORNERS 10 /* of a triangle that is cut to a box */

typedef struct {
    vec3s low, high;
} Box;

/* A table's top may lie over the thighs, and behind a stool. */
static const Box body[] = {
    {{{-0.02f, -HALF_WIDTH, 0.1f}}, {{0.06f, HALF_WIDTH, 0.8f}}},
    {{{0.06f, -HALF_WIDTH, 0.09f}}, {{0.3f, HALF_WIDTH, 0.16f}}},
    {{{0.06f, -HALF_WIDTH, 0.36f}}, {{0.26f, HALF_WIDTH, 0.8f}}},
    {{{0.3f, -HALF_WIDTH / 2, -0.12f}}, {{0.38f, HALF_WIDTH / 2, 0.09f}}},
};
static const Box backrests[] = {
    {{{-0.45f, -0.05f, 0.1f}}, {{-0.02f, 0.05f, 0.17f}}},
    {{{-0.45f, -0.05f, 0.35f}}, {{-0.02f, 0.05f, 0.6f}}},
};
static const Box table = {{{0.1f, -0.05f, 0.2f}}, {{0.75f, 0.05f, 0.35f}}};

typedef struct {
    vec3s corners[3];
} Triangle;

struct ThrSeatProbe {
    const ThrFace *faces;
    float lowest, highest;
    Raster bins;
    GArray **binned; /* the numbers of each bin's faces, or NULL */
    guint *seen;     /* for each face: the try that last took it */
    guint tries;
    GArray *near; /* Triangle, in the space of the seat that is being tried */
};

static Box bounds_of(const vec3s corners[3])
{
    return (Box){glms_vec3_minv(corners[0], glms_vec3_minv(corners[1], corners[2])),
                 glms_vec3_maxv(corners[0], glms_vec3_maxv(corners[1], corners[2]))};
}

/* Whether a point is further than that outside a side of the face, on the plan. */
static gboolean is_beside(const ThrFace *face, vec2s point, float distance)
{
    for (int i = 0; i < 3; i++) {
        vec2s start = glms_vec2(face->corners[i]);
        vec2s side = plane_direction(start, glms_vec2(face->corners[(i + 1) % 3]));
        if (plane_cross(side, plane_offset(start, point)) < -distance)
            return TRUE;
    }
    return FALSE;
}

static void bin_face(ThrSeatProbe *probe, guint number)
{
    Raster bins = probe->bins;
    Box box = bounds_of(probe->faces[number].corners);
    for (int y = thr_raster_cell(bins, 1, box.low.y); y <= thr_raster_cell(bins, 1, box.high.y);
         y++) {
        for (int x = thr_raster_cell(bins, 0, box.low.x); x <= thr_raster_cell(bins, 0, box.high.x);
             x++) {
            if (is_beside(&probe->faces[number], raster_centre(bins, x, y), bins.cell))
                continue;
            GArray **bin = &probe->binned[(gsize)y * bins.columns + x];
            *bin = *bin ? *bin : g_array_new(FALSE, FALSE, sizeof(guint));
            g_array_append_val(*bin, number);
        }
    }
}

ThrSeatProbe *thr_seat_probe_new(const ThrFace *faces, guint count, ThrSegment box, float height)
{
    vec2s low = glms_vec2_subs(box.from, SIGHT);
    vec2s high = glms_vec2_adds(box.to, SIGHT);
    Raster bins =
        thr_heightfield_raster(low, high, MAX(BIN, MAX(high.x - low.x, high.y - low.y) / MAX_BINS));
    ThrSeatProbe *probe = g_new(ThrSeatProbe, 1);
    *probe = (ThrSeatProbe){.faces = faces,
                            .lowest = MIN(LOWEST, height - HEIGHT_SLACK),
                            .highest = MAX(HIGHEST, height + HEIGHT_SLACK),
                            .bins = bins,
                            .binned = g_new0(GArray *, thr_raster_size(bins)),
                            .seen = g_new0(guint, count),
                            .near = g_array_new(FALSE, FALSE, sizeof(Triangle))};
    for (guint i = 0; i < count; i++) {
        Box own = bounds_of(faces[i].corners);
        if (own.high.x >= low.x && own.low.x <= high.x && own.high.y >= low.y &&
            own.low.y <= high.y)
            bin_face(probe, i);
    }
    return probe;
}

void thr_seat_probe_free(ThrSeatProbe *probe)
{
    if (!probe)
        return;
    for (gsize i = 0; i < thr_raster_size(probe->bins); i++)
        g_clear_pointer(&probe->binned[i], g_array_unref);
    g_free(probe->binned);
    g_free(probe->seen);
    g_array_unref(probe->near);
    g_free(probe);
}

static gboolean boxes_meet(Box a, Box b)
{
    return glms_vec3_min(glms_vec3_sub(a.high, b.low)) >= 0 &&
           glms_vec3_min(glms_vec3_sub(b.high, a.low)) >= 0;
}

/* Takes the faces round a seat into its own space. */
static void gather(ThrSeatProbe *probe, vec3s middle, vec2s facing)
{
    const Box reach = {{{-SIGHT, -NEXT_TREAD, -probe->highest - DISH}},
                       {{SIGHT, NEXT_TREAD, SIGHT}}};
    probe->tries++;
    g_array_set_size(probe->near, 0);
    const vec2s looks[] = {VEC2(-BIN, 0),        VEC2(-BIN / 2, 0),  VEC2(0, 0),
                           VEC2(BIN / 2, 0),     VEC2(BIN, 0),       VEC2(1.5f * BIN, 0),
                           VEC2(0, -NEXT_TREAD), VEC2(0, NEXT_TREAD)};
    for (const vec2s *look = looks; look < looks + G_N_ELEMENTS(looks); look++) {
        vec2s at = plane_mul_add(plane_mul_add(glms_vec2(middle), facing, look->x),
                                 plane_left_perp(facing), look->y);
        const GArray *bin = probe->binned[thr_raster_index(probe->bins, at)];
        for (guint i = 0; bin && i < bin->len; i++) {
            guint number = g_array_index(bin, guint, i);
            if (probe->seen[number] == probe->tries)
                continue;
            probe->seen[number] = probe->tries;
            Triangle own;
            for (int j = 0; j < 3; j++) {
                vec3s offset = glms_vec3_sub(probe->faces[number].corners[j], middle);
                own.corners[j] = (vec3s){{plane_dot(facing, glms_vec2(offset)),
                                          plane_cross(facing, glms_vec2(offset)), offset.z}};
            }
            if (boxes_meet(bounds_of(own.corners), reach))
                g_array_append_val(probe->near, own);
        }
    }
}

/* Keeps the part of a polygon on which `sign` times a coordinate is at least that of `limit`. */
static int clip(vec3s *corners, int count, int axis, float limit, float sign)
{
    vec3s kept[MAX_CORNERS + 1];
    int length = 0;
    for (int i = 0; i < count && length < MAX_CORNERS; i++) {
        vec3s a = corners[i];
        vec3s b = corners[(i + 1) % count];
        gboolean is_in = sign * (a.raw[axis] - limit) >= 0;
        if (is_in)
            kept[length++] = a;
        if (is_in != (sign * (b.raw[axis] - limit) >= 0))
            kept[length++] =
                glms_vec3_lerp(a, b, (limit - a.raw[axis]) / (b.raw[axis] - a.raw[axis]));
    }
    length = MIN(length, MAX_CORNERS);
    memcpy(corners, kept, length * sizeof *kept);
    return length;
}

/* The highest point of the set within a box, or -INFINITY. */
static float top_within(const ThrSeatProbe *probe, Box box)
{
    float top = -INFINITY;
    for (guint i = 0; i < probe->near->len; i++) {
        vec3s corners[MAX_CORNERS];
        memcpy(corners, g_array_index(probe->near, Triangle, i).corners, sizeof(Triangle));
        int count = boxes_meet(bounds_of(corners), box) ? 3 : 0;
        for (int axis = 0; axis < 3 && count > 0; axis++) {
            count = clip(corners, count, axis, box.low.raw[axis], 1);
            count = clip(corners, count, axis, box.high.raw[axis], -1);
        }
        for (int j = 0; j < count; j++)
            top = MAX(top, corners[j].z);
    }
    return top;
}

/* The boxes stand on the height `base`. */
static gboolean is_occupied(const ThrSeatProbe *probe, const Box *boxes, guint count, float base)
{
    for (guint i = 0; i < count; i++) {
        Box box = boxes[i];
        box.low.z += base;
        box.high.z += base;
        if (isfinite(top_within(probe, box)))
            return TRUE;
    }
    return FALSE;
}

static float top_at(const ThrSeatProbe *probe, vec2s at, float lowest, float highest)
{
    return top_within(probe, (Box){{{at.x - SLAT_GAP, at.y - SLAT_GAP, lowest}},
                                   {{at.x + SLAT_GAP, at.y + SLAT_GAP, highest}}});
}

/* Whether it is the side of a flight: there is a step up on one hand, and a step down on the other.
 */
static gboolean is_on_stairs(const ThrSeatProbe *probe, float surface)
{
    float left =
        top_at(probe, VEC2(0, NEXT_TREAD), surface - NEXT_TREAD, surface + NEXT_TREAD) - surface;
    float right =
        top_at(probe, VEC2(0, -NEXT_TREAD), surface - NEXT_TREAD, surface + NEXT_TREAD) - surface;
    return isfinite(left + right) && MAX(left, right) > DISH && MIN(left, right) < -DISH;
}

gboolean thr_seat_probe_is_barred(ThrSeatProbe *probe, ThrSegment way, float floor)
{
    float length = plane_distance(way.from, way.to);
    int pieces = (int)ceilf(length / BIN);
    Box piece = {{{0, -SLAT_GAP, 0}}, {{length / (float)MAX(pieces, 1), SLAT_GAP, BARRIER_DEPTH}}};
    for (int i = 0; i < pieces; i++) {
        vec2s from = glms_vec2_lerp(way.from, way.to, (float)i / (float)pieces);
        gather(probe, (vec3s){{from.x, from.y, floor + BARRIER_HEIGHT}},
               plane_direction(way.from, way.to));
        if (is_occupied(probe, &piece, 1, 0))
            return TRUE;
    }
    return FALSE;
}

int thr_seat_probe_try(ThrSeatProbe *probe, vec3s edge, vec2s facing, Seat *seat)
{
    vec2s middle = plane_mul_add(glms_vec2(edge), facing, -SEAT_EDGE);
    gather(probe, (vec3s){{middle.x, middle.y, edge.z}}, facing);
    /* The floor is even from the heels to the toes, as it is not on stairs. */
    float deepest = -probe->highest - DISH;
    float heels = top_at(probe, VEC2(SEAT_EDGE + 0.1f, 0), deepest, DISH);
    float toes = top_at(probe, VEC2(SEAT_EDGE + 0.24f, 0), deepest, DISH);
    if (!(fabsf(heels - toes) < EVEN_FLOOR))
        return 0;
    float surface = top_at(probe, VEC2(0, 0), -DISH, DISH);
    float floor = MAX(heels, toes);
    if (!(surface - floor >= probe->lowest && surface - floor <= probe->highest))
        return 0;
    const vec2s supports[] = {VEC2(0, HALF_HIPS), VEC2(0, -HALF_HIPS), VEC2(-0.07f, 0),
                              VEC2(0.1f, 0)};
    for (guint i = 0; i < G_N_ELEMENTS(supports); i++) {
        if (isinf(top_at(probe, supports[i], -DISH, DISH)))
            return 0;
    }
    if (is_occupied(probe, body, G_N_ELEMENTS(body), surface) || is_on_stairs(probe, surface))
        return 0;
    *seat =
        (Seat){.at = middle, .facing = facing, .floor = edge.z + floor, .height = surface - floor};
    return 1 + 2 * is_occupied(probe, backrests, G_N_ELEMENTS(backrests), surface) +
           is_occupied(probe, &table, 1, surface);
}
