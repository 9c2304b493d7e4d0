/* Each area has a route of its own, and so has each point while that is cheap. Beyond that, points
 * that are in one cell of a grid and in sight of each other share the route to one of them, their
 * hub: an agent follows it only until it sees its own point. */
#include "sim/crowd/plan/atlas.h"

#include "base/error.h"
#include "base/parallel.h"
#include "sim/crowd/plan/network.h"

/* The grid is as fine as this much work allows (see thr_network_cost()), within these counts. */
#define HUB_WORK 100000000
#define FEWEST_CELLS 256
#define MAX_CELLS 16384
#define FINEST_CELL 0.25f
#define CELL_GROWTH 1.4f
#define HUB_MARGIN 0.9f /* a point is seen from this many radii to either side of its hub */

/* A point that needs a route. */
typedef struct {
    vec2s point;
    float radius;
    int *route;
} Request;

/* A roadmap, with the routes that are requested on it. */
typedef struct {
    const ThrRoadmap *roadmap;
    ThrNetwork *network;
    Route offsets;
    GArray *requests;
    int any_route; /* counting from 1 */
} Sheet;

static void free_sheet(gpointer data)
{
    Sheet *sheet = data;
    thr_network_free(sheet->network);
    g_clear_pointer(&sheet->requests, g_array_unref);
    g_free(sheet);
}

static Sheet *find_sheet(ThrAtlas *atlas, const ThrRoadmap *roadmap)
{
    for (guint i = 0; i < atlas->sheets->len; i++) {
        if (((Sheet *)atlas->sheets->pdata[i])->roadmap == roadmap)
            return atlas->sheets->pdata[i];
    }
    Sheet *sheet = g_new(Sheet, 1);
    *sheet = (Sheet){.roadmap = roadmap,
                     .network = thr_network_new(roadmap),
                     .offsets = {.first_triangle = atlas->triangles->len,
                                 .first_vertex = atlas->vertices->len,
                                 .first_post = atlas->posts->len,
                                 .post_count = roadmap->posts.count},
                     .requests = g_array_new(FALSE, FALSE, sizeof(Request))};
    g_array_append_vals(atlas->triangles, roadmap->triangles.items, roadmap->triangles.count);
    g_array_append_vals(atlas->vertices, roadmap->vertices.items, roadmap->vertices.count);
    g_array_append_vals(atlas->posts, roadmap->posts.items, roadmap->posts.count);
    g_ptr_array_add(atlas->sheets, sheet);
    return sheet;
}

static int add_route(ThrAtlas *atlas, Sheet *sheet, const ThrSegment *entrances, guint count)
{
    Route route = sheet->offsets;
    route.first_step = (int)atlas->step_count;
    route.first_entrance = atlas->entrances->len;
    route.entrance_count = count;
    atlas->step_count += route.post_count;
    g_array_append_vals(atlas->entrances, entrances, count);
    g_array_append_val(atlas->routes, route);
    g_ptr_array_add(atlas->route_sheets, sheet);
    return atlas->routes->len - 1;
}

static int add_hub(ThrAtlas *atlas, Sheet *sheet, vec2s point)
{
    return add_route(atlas, sheet, &(ThrSegment){point, point}, 1);
}

static void request_route(ThrAtlas *atlas, Sheet *sheet, Request request)
{
    if (sheet->roadmap->posts.count > 0) {
        g_array_append_val(sheet->requests, request);
        return;
    }
    /* Without corners every point that can be reached is in sight, so any one route will do. */
    if (sheet->any_route == 0)
        sheet->any_route = 1 + add_hub(atlas, sheet, request.point);
    *request.route = sheet->any_route - 1;
}

/* Gives areas their routes, and lists the points that need one. */
static void collect_requests(ThrAtlas *atlas, const ThrItineraries *itineraries)
{
    const GPtrArray *zones = itineraries->places->zones;
    g_autofree int *zone_routes = g_new0(int, zones->len); /* counting from 1 */
    guint next_stop = 0;
    guint next_point = 0;
    for (guint i = 0; i < itineraries->groups->len; i++) {
        ThrItineraryGroup group = g_array_index(itineraries->groups, ThrItineraryGroup, i);
        if (next_stop == group.end_stop && next_point == group.end_trail_point)
            continue;
        Sheet *sheet = find_sheet(atlas, thr_world_roadmap(atlas->world, group.radius));
        for (; next_stop < group.end_stop; next_stop++) {
            Stop *stop = &g_array_index(atlas->stops, Stop, next_stop);
            if (stop->kind == STOP_POINT)
                request_route(atlas, sheet, (Request){stop->point, group.radius, &stop->route});
            if (stop->kind != STOP_AREA)
                continue;
            const GArray *entrances = ((const ThrZone *)zones->pdata[stop->route])->entrances;
            if (zone_routes[stop->route] == 0)
                zone_routes[stop->route] =
                    1 + add_route(atlas, sheet, (ThrSegment *)entrances->data, entrances->len);
            stop->route = zone_routes[stop->route] - 1;
        }
        for (; next_point < group.end_trail_point; next_point++) {
            TrailPoint *point = &g_array_index(atlas->trail, TrailPoint, next_point);
            request_route(atlas, sheet, (Request){point->at, group.radius, &point->route});
        }
    }
}

/* Cells that are 65,536 apart share a key, and that only makes a list of hubs longer. */
static gpointer cell_key(vec2s point, float cell)
{
    return GUINT_TO_POINTER((guint)(int)floorf(point.x / cell) << 16 ^
                            ((guint)(int)floorf(point.y / cell) & 0xffff));
}

static float choose_cell(const Sheet *sheet)
{
    guint most = CLAMP(HUB_WORK / thr_network_cost(sheet->network), FEWEST_CELLS, MAX_CELLS);
    g_autoptr(GHashTable) cells = g_hash_table_new(NULL, NULL);
    float cell = FINEST_CELL;
    for (guint i = 0; i < sheet->requests->len;) {
        g_hash_table_add(cells, cell_key(g_array_index(sheet->requests, Request, i++).point, cell));
        if (g_hash_table_size(cells) > most) {
            g_hash_table_remove_all(cells);
            cell *= CELL_GROWTH;
            i = 0;
        }
    }
    return cell;
}

static vec2s hub_of(const ThrAtlas *atlas, int route)
{
    int entrance = g_array_index(atlas->routes, Route, route).first_entrance;
    return g_array_index(atlas->entrances, ThrSegment, entrance).from;
}

static gboolean serves(const ThrRoadmap *roadmap, vec2s hub, const Request *request, int triangle)
{
    vec2s aside = plane_left_perp(plane_direction(request->point, hub));
    for (int side = -1; side <= 1; side++) {
        if (!road_sees(roadmap->triangles.items, triangle, request->point,
                       plane_mul_add(hub, aside, side * HUB_MARGIN * request->radius)))
            return FALSE;
    }
    return TRUE;
}

static void assign_hubs(ThrAtlas *atlas, Sheet *sheet)
{
    const Request *requests = (const Request *)sheet->requests->data;
    if (sheet->requests->len == 0)
        return;
    float cell = choose_cell(sheet);
    g_autoptr(GHashTable) cells =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    for (guint i = 0; i < sheet->requests->len; i++) {
        const Request *request = &requests[i];
        GArray *hubs = g_hash_table_lookup(cells, cell_key(request->point, cell));
        if (!hubs) {
            hubs = g_array_new(FALSE, FALSE, sizeof(int));
            g_hash_table_insert(cells, cell_key(request->point, cell), hubs);
        }
        int triangle = thr_roadmap_locate(sheet->roadmap, request->point);
        guint hub = 0;
        while (hub < hubs->len &&
               !serves(sheet->roadmap, hub_of(atlas, g_array_index(hubs, int, hub)), request,
                       triangle))
            hub++;
        if (hub == hubs->len)
            g_array_append_vals(hubs, &(int){add_hub(atlas, sheet, request->point)}, 1);
        *request->route = g_array_index(hubs, int, hub);
    }
}

static void solve_route(guint index, gpointer data)
{
    const ThrAtlas *atlas = data;
    const Route *route = &g_array_index(atlas->routes, Route, index);
    const Sheet *sheet = atlas->route_sheets->pdata[index];
    if (route->post_count > 0)
        thr_network_solve(
            sheet->network, (ThrSegment *)atlas->entrances->data + route->first_entrance,
            route->entrance_count, &g_array_index(atlas->steps, RouteStep, route->first_step));
}

ThrAtlas *thr_atlas_new(const ThrItineraries *itineraries, guint64 max_bytes, GError **error)
{
    g_autoptr(ThrAtlas) atlas = g_new(ThrAtlas, 1);
    *atlas = (ThrAtlas){
        .routes = g_array_new(FALSE, FALSE, sizeof(Route)),
        .triangles = g_array_new(FALSE, FALSE, sizeof(RoadTriangle)),
        .vertices = g_array_new(FALSE, FALSE, sizeof(RoadVertex)),
        .posts = g_array_new(FALSE, FALSE, sizeof(RoadPost)),
        .steps = g_array_new(FALSE, FALSE, sizeof(RouteStep)),
        .entrances = g_array_new(FALSE, FALSE, sizeof(ThrSegment)),
        .stops = g_array_copy(itineraries->stops),
        .trail = g_array_copy(itineraries->trail),
        .world = itineraries->places->world,
        .sheets = g_ptr_array_new_with_free_func(free_sheet),
        .route_sheets = g_ptr_array_new(),
    };
    collect_requests(atlas, itineraries);
    for (guint i = 0; i < atlas->sheets->len; i++) {
        Sheet *sheet = atlas->sheets->pdata[i];
        assign_hubs(atlas, sheet);
        g_clear_pointer(&sheet->requests, g_array_unref);
    }
    if (atlas->step_count * sizeof(RouteStep) > MIN(max_bytes, G_MAXINT)) {
        thr_fail(error, THR_ERROR_LIMIT,
                 _("%s: groups: routes to %u places among so many corners do not fit the device; "
                   "use fewer different goals, or simpler outlines"),
                 thr_world_scene(atlas->world)->file, atlas->routes->len);
        return NULL;
    }
    g_array_set_size(atlas->steps, atlas->step_count);
    thr_parallel_for(atlas->routes->len, solve_route, atlas);
    return g_steal_pointer(&atlas);
}

void thr_atlas_free(ThrAtlas *atlas)
{
    if (!atlas)
        return;
    GArray *tables[] = {atlas->routes, atlas->triangles, atlas->vertices, atlas->posts,
                        atlas->steps,  atlas->entrances, atlas->stops,    atlas->trail};
    for (guint i = 0; i < G_N_ELEMENTS(tables); i++)
        g_array_unref(tables[i]);
    g_ptr_array_unref(atlas->sheets);
    g_ptr_array_unref(atlas->route_sheets);
    g_free(atlas);
}

int thr_atlas_add(ThrAtlas *atlas, const ThrRoadmap *roadmap, const ThrSegment *entrances,
                  guint count)
{
    int route = add_route(atlas, find_sheet(atlas, roadmap), entrances, count);
    g_array_set_size(atlas->steps, atlas->step_count);
    solve_route(route, atlas);
    return route;
}

void thr_atlas_move_hub(ThrAtlas *atlas, int route, vec2s point)
{
    int entrance = g_array_index(atlas->routes, Route, route).first_entrance;
    g_array_index(atlas->entrances, ThrSegment, entrance) = (ThrSegment){point, point};
    solve_route(route, atlas);
}
