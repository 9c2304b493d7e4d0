#include "sim/seating/entries.h"

#include "sim/seating/probe.h"
#include "sim/seating/seat-grid.h"

/* Metres. */
#define ELBOW_ROOM 0.04f /* from a body at an entry to any wall */
#define SAME_FLOOR 0.35f
#define SEAT_ROOM 0.55f /* from an entry to the middle of any seat at its level */
#define IN_FRONT 0.75f  /* of a seat: the nearest that an entry may be */
#define BESIDE 0.65f    /* the last seat of a row */
#define STRIDE 0.15f
#define FRONT_TRIES 4
#define SIDE_TRIES 7
#define BACK_TRIES 3      /* beside a chair that is close to a table */
#define ENTRY_RANGE 2.5f  /* from a seat, beyond which no entry lies */
#define POCKET_SHARE 0.1f /* of the area that a row's other ways in lead to */

typedef struct {
    ThrSegment line;
    ThrFloorHint hint;
} Fence;

typedef struct {
    ThrSeats *seats;
    ThrWorld *world;
    const ThrRoadmap *walls, *roadmap;
    float radius;
    float *areas; /* of the roadmap's regions */
    ThrSeatGrid *grid;
    ThrSeatProbe *probe; /* NULL without a modelled set */
    GArray *fences;      /* Fence: the scene's walls near the seats */
    ThrSeatEntries result;
} Builder;

/* A way into a row. */
typedef struct {
    SeatEntry entry;
    int region; /* NO_REGION for none */
    guint seat; /* that is next to it */
    int number; /* once it is used */
} Way;

static float *measure_regions(const ThrRoadmap *roadmap)
{
    float *areas = g_new0(float, roadmap->region_count + 1);
    for (guint i = 0; i < roadmap->triangles.count; i++) {
        const RoadTriangle *triangle = &roadmap->triangles.items[i];
        if (triangle->region != NO_REGION)
            areas[triangle->region] +=
                plane_cross(plane_offset(triangle->points[0], triangle->points[1]),
                            plane_offset(triangle->points[0], triangle->points[2])) /
                2;
    }
    return areas;
}

static GArray *list_fences(const ThrScene *scene, ThrSegment box)
{
    GArray *fences = g_array_new(FALSE, FALSE, sizeof(Fence));
    for (guint i = 0; i < scene->walls.count; i++) {
        const ThrWall *wall = &scene->walls.items[i];
        const ThrPoints *points = &wall->points;
        for (guint j = 0; j + !wall->closed < points->count; j++) {
            Fence fence = {{points->items[j], points->items[(j + 1) % points->count]},
                           THR_FLOOR_HINT(wall, points)};
            if (thr_boxes_meet(box, (ThrSegment){glms_vec2_minv(fence.line.from, fence.line.to),
                                                 glms_vec2_maxv(fence.line.from, fence.line.to)}))
                g_array_append_val(fences, fence);
        }
    }
    return fences;
}

static gboolean straddles(ThrSegment line, ThrSegment other)
{
    vec2s along = plane_offset(line.from, line.to);
    return (plane_cross(along, plane_offset(line.from, other.from)) > 0) !=
           (plane_cross(along, plane_offset(line.from, other.to)) > 0);
}

/* Rows are not on the roadmap, so this looks at the walls themselves. One that gives no height
 * counts on every floor. */
static gboolean is_barred(const Builder *builder, const Seat *seat, vec2s to)
{
    ThrSegment way = {plane_mul_add(seat->at, seat->facing, SEAT_STANCE), to};
    for (guint i = 0; i < builder->fences->len; i++) {
        const Fence *fence = &g_array_index(builder->fences, Fence, i);
        if (straddles(way, fence->line) && straddles(fence->line, way) &&
            !(fabsf(thr_floor_hint_height(fence->hint, to) - seat->floor) > FLOOR_GAP))
            return TRUE;
    }
    return builder->probe && thr_seat_probe_is_barred(builder->probe, way, seat->floor);
}

static gboolean is_among_seats(const Builder *builder, SeatEntry entry)
{
    const GArray *near = thr_seat_grid_near(builder->grid, entry.at);
    for (guint i = 0; i < near->len; i++) {
        const Seat *seat = thr_seat_at(builder->seats, g_array_index(near, guint, i));
        if (plane_distance(seat->at, entry.at) < SEAT_ROOM && fabsf(seat->floor - entry.z) < 1)
            return TRUE;
    }
    return FALSE;
}

/* The first free point of so many, a stride apart. */
static Way find_way(const Builder *builder, guint index, vec2s from, vec2s way, int tries)
{
    const Seat *seat = thr_seat_at(builder->seats, index);
    for (int i = 0; i < tries; i++) {
        vec2s at = plane_mul_add(from, way, STRIDE * (float)i);
        ThrLayerPoint point = thr_floor_plan_find(thr_world_floors(builder->world),
                                                  (vec3s){{at.x, at.y, seat->floor}});
        if (point.layer == NO_LAYER)
            continue;
        SeatEntry entry = {
            at, thr_terrain_level(thr_world_terrain(builder->world), at, seat->floor), point.layer};
        if (fabsf(entry.z - seat->floor) < SAME_FLOOR &&
            thr_roadmap_is_clear(builder->walls, point, builder->radius + ELBOW_ROOM) &&
            !is_among_seats(builder, entry) && !is_barred(builder, seat, at))
            return (Way){.entry = entry,
                         .region = thr_roadmap_region(builder->roadmap, point),
                         .seat = index,
                         .number = NO_ENTRY};
    }
    return (Way){.region = NO_REGION};
}

/* The nearest point must be free ground, or the way would lead over a table. */
static Way way_from_front(const Builder *builder, guint index)
{
    const Seat *seat = thr_seat_at(builder->seats, index);
    vec2s front = plane_mul_add(seat->at, seat->facing, IN_FRONT);
    ThrLayerPoint point = thr_floor_plan_find(thr_world_floors(builder->world),
                                              (vec3s){{front.x, front.y, seat->floor}});
    gboolean is_free =
        point.layer != NO_LAYER && thr_roadmap_region(builder->walls, point) != NO_REGION;
    return find_way(builder, index, front, seat->facing, is_free ? FRONT_TRIES : 0);
}

static Way way_from_side(const Builder *builder, guint index, vec2s side)
{
    const Seat *seat = thr_seat_at(builder->seats, index);
    Way way = {.region = NO_REGION};
    for (int i = 0; i <= BACK_TRIES && way.region == NO_REGION; i++) {
        vec2s abreast = plane_mul_add(seat->at, seat->facing, seat->lane - STRIDE * (float)i);
        way = find_way(builder, index, plane_mul_add(abreast, side, BESIDE), side,
                       i == 0 ? SIDE_TRIES : 2);
    }
    return way;
}

static void count_access(Builder *builder, guint seating, const Way *way)
{
    GArray *accesses = builder->result.accesses;
    int district = thr_roadmap_district(builder->roadmap, way->region);
    for (guint i = accesses->len; i-- > 0;) {
        ThrSeatAccess *access = &g_array_index(accesses, ThrSeatAccess, i);
        if (access->seating == seating && access->district == district) {
            access->seat_count++;
            return;
        }
    }
    ThrSeatAccess access = {
        .seating = seating, .district = district, .entry = (guint)way->number, .seat_count = 1};
    g_array_append_val(accesses, access);
}

/* In the order of their seats, without those that lead only into pockets. */
static GArray *list_ways(const Builder *builder, guint first, guint end)
{
    GArray *ways = g_array_new(FALSE, FALSE, sizeof(Way));
    const Seat *seat = thr_seat_at(builder->seats, first);
    float onward =
        end - first > 1 && plane_cross(seat->facing, plane_offset(seat->at, seat[1].at)) < 0 ? -1
                                                                                             : 1;
    float largest = 0;
    for (guint i = first; i < end; i++) {
        vec2s along = glms_vec2_scale(plane_left_perp(seat[i - first].facing), onward);
        Way own[] = {way_from_front(builder, i), {.region = NO_REGION}, {.region = NO_REGION}};
        if (i == first)
            own[1] = way_from_side(builder, i, glms_vec2_negate(along));
        if (i + 1 == end)
            own[2] = way_from_side(builder, i, along);
        for (guint j = 0; j < G_N_ELEMENTS(own); j++) {
            if (own[j].region == NO_REGION)
                continue;
            largest = MAX(largest, builder->areas[own[j].region]);
            g_array_append_val(ways, own[j]);
        }
    }
    for (guint i = ways->len; i-- > 0;) {
        if (builder->areas[g_array_index(ways, Way, i).region] < POCKET_SHARE * largest)
            g_array_remove_index(ways, i);
    }
    return ways;
}

static void enter_row(Builder *builder, guint seating, guint first, guint end)
{
    g_autoptr(GArray) ways = list_ways(builder, first, end);
    if (ways->len == 0)
        return;
    Way *way = (Way *)ways->data;
    const Way *last = way + ways->len - 1;
    for (guint i = first; i < end; i++) {
        for (Way *next = way + 1; next <= last && way->seat < i; next++) {
            if (next->seat > way->seat && ABS((int)next->seat - (int)i) >= (int)(i - way->seat))
                break;
            way = next->seat > way->seat ? next : way;
        }
        if (way->number == NO_ENTRY)
            way->number = (int)g_array_append_val(builder->result.entries, way->entry)->len - 1;
        thr_seat_at(builder->seats, i)->entry = way->number;
        thr_seat_at(builder->seats, i)->first = (int)way->seat;
        count_access(builder, seating, way);
    }
}

/* Ends the row that starts at a seat at the first barrier across it, and returns its end. */
static guint cut_row(const Builder *builder, guint first)
{
    Seat *seats = thr_seat_at(builder->seats, 0);
    guint end = first + 1;
    while ((int)end < seats[first].row_end &&
           !is_barred(builder, &seats[end - 1],
                      plane_mul_add(seats[end].at, seats[end].facing, SEAT_STANCE)))
        end++;
    for (guint i = first; i < end; i++)
        seats[i].row_end = (int)end;
    return end;
}

ThrSeatEntries thr_seat_entries_make(ThrSeats *seats, ThrWorld *world, float radius)
{
    g_autoptr(ThrSeatGrid) grid = thr_seat_grid_new();
    ThrSegment box = THR_NO_BOX;
    for (guint i = 0; i < seats->seats->len; i++) {
        Seat *seat = thr_seat_at(seats, i);
        seat->first = (int)i;
        thr_seat_grid_add(grid, seat->at, i);
        thr_box_widen(&box, glms_vec2_subs(seat->at, ENTRY_RANGE));
        thr_box_widen(&box, glms_vec2_adds(seat->at, ENTRY_RANGE));
    }
    const ThrTerrain *terrain = thr_world_terrain(world);
    guint faces = terrain && seats->seats->len > 0 ? terrain->mesh.index_count / 3 : 0;
    g_autoptr(ThrSeatProbe) probe =
        faces > 0 ? thr_seat_probe_new(((const ThrSurface *)terrain)->faces, faces, box, 0) : NULL;
    g_autoptr(GArray) fences = list_fences(thr_world_scene(world), box);
    g_autofree float *areas = measure_regions(thr_world_roadmap(world, radius));
    Builder builder = {.seats = seats,
                       .world = world,
                       .walls = thr_world_roadmap(world, 0),
                       .roadmap = thr_world_roadmap(world, radius),
                       .radius = radius,
                       .areas = areas,
                       .grid = grid,
                       .probe = probe,
                       .fences = fences,
                       .result = {g_array_new(FALSE, FALSE, sizeof(SeatEntry)),
                                  g_array_new(FALSE, FALSE, sizeof(ThrSeatAccess))}};
    for (guint seating = 0; seating < thr_world_scene(world)->seating.count; seating++) {
        for (guint i = seats->firsts[seating]; i < seats->firsts[seating + 1];
             i = (guint)thr_seat_at(seats, i)->row_end)
            enter_row(&builder, seating, i, cut_row(&builder, i));
    }
    return builder.result;
}

void thr_seat_entries_clear(ThrSeatEntries *entries)
{
    g_clear_pointer(&entries->entries, g_array_unref);
    g_clear_pointer(&entries->accesses, g_array_unref);
}
