/* Each area has a route of its own, and so has each point while that is cheap. Beyond that, points
 * that are in one cell of a grid and in sight of each other share the route to one of them, their
 * hub: an agent follows it only until it sees its own point. */
#include "sim/crowd/plan/route-table.h"

#include "base/error.h"
#include "base/parallel.h"
#include "sim/crowd/plan/visibility-graph.h"
#include "sim/scene/scene-limits.h"

/* The grid is as fine as this much work allows (see thr_visibility_graph_cost()), within these
 * counts. */
#define HUB_WORK 100000000
#define MIN_CELLS 256
#define MAX_CELLS 16384
#define FINEST_CELL 0.25f
#define CELL_GROWTH 1.4f
#define HUB_MARGIN 0.9f /* a point is seen from this many radii to either side of its hub */

/* A point that needs a route. */
typedef struct {
    ThrLayerPoint point;
    float radius;
    int *route;
} Request;

/* A roadmap, with the routes that are requested on it. */
typedef struct {
    const ThrRoadmap *roadmap;
    ThrVisibilityGraph *graph;
    Route offsets;
    GArray *requests;
    int any_route; /* counting from 1 */
} RoadmapEntry;

static void free_entry(gpointer data)
{
    RoadmapEntry *entry = data;
    thr_visibility_graph_free(entry->graph);
    g_clear_pointer(&entry->requests, g_array_unref);
    g_free(entry);
}

static int add_route(ThrRouteTable *table, RoadmapEntry *entry, const LayerSegment *entrances,
                     guint count)
{
    Route route = entry->offsets;
    route.first_step = (int)table->step_count;
    route.first_entrance = table->entrances->len;
    route.entrance_count = count;
    table->step_count += route.node_count + entry->roadmap->rides.count;
    g_array_append_vals(table->entrances, entrances, count);
    g_array_append_val(table->routes, route);
    g_ptr_array_add(table->route_entries, entry);
    return table->routes->len - 1;
}

static int add_hub(ThrRouteTable *table, RoadmapEntry *entry, ThrLayerPoint point)
{
    return add_route(table, entry, &(LayerSegment){{point.at, point.at}, point.layer}, 1);
}

/* A route's steps at the escalators' exits start as the walk from there. Unless the route is itself
 * one to an entry, they then take in further rides. */
static void solve_route(guint index, gpointer data)
{
    const ThrRouteTable *table = data;
    const Route *route = &g_array_index(table->routes, Route, index);
    const RoadmapEntry *entry = table->route_entries->pdata[index];
    guint rides = entry->roadmap->rides.count;
    if (route->node_count + rides == 0)
        return;
    const LayerSegment *entrances =
        (const LayerSegment *)table->entrances->data + route->first_entrance;
    RouteStep *steps = &g_array_index(table->steps, RouteStep, route->first_step);
    thr_visibility_graph_solve(entry->graph, entrances, route->entrance_count, steps);
    RouteStep *exits = steps + route->node_count;
    for (guint i = 0; i < rides; i++) {
        const ThrRoadmapRide *ride = &entry->roadmap->rides.items[i];
        exits[i] = (RouteStep){ride->regions[1] == NO_REGION
                                   ? INFINITY
                                   : thr_visibility_graph_first_step(entry->graph, entrances,
                                                                     route->entrance_count, steps,
                                                                     ride->ends[1])
                                         .distance};
    }
    for (gboolean changed = index >= route->first_entry + rides; changed;) {
        changed = FALSE;
        for (guint i = 0; i < rides * rides; i++) {
            const Route *next =
                &g_array_index(table->routes, Route, route->first_entry + i % rides);
            float distance =
                g_array_index(table->steps, RouteStep,
                              next->first_step + next->node_count + i / rides)
                    .distance +
                escalator_cost(&thr_world_escalators(table->world)[i % rides], THR_USUAL_HASTE) +
                exits[i % rides].distance;
            changed |= distance < exits[i / rides].distance;
            exits[i / rides].distance = MIN(distance, exits[i / rides].distance);
        }
    }
}

/* The other routes of a roadmap are solved from these, so they are solved at once. */
static void add_entry_routes(ThrRouteTable *table, RoadmapEntry *entry)
{
    entry->offsets.first_entry = (int)table->routes->len;
    for (guint i = 0; i < entry->roadmap->rides.count; i++) {
        const ThrRoadmapRide *ride = &entry->roadmap->rides.items[i];
        int route = ride->regions[0] == NO_REGION ? add_route(table, entry, NULL, 0)
                                                  : add_hub(table, entry, ride->ends[0]);
        g_array_index(table->routes, Route, route).region = ride->regions[0];
        g_array_set_size(table->steps, table->step_count);
        solve_route(route, table);
    }
}

static RoadmapEntry *find_entry(ThrRouteTable *table, const ThrRoadmap *roadmap)
{
    for (guint i = 0; i < table->entries->len; i++) {
        if (((RoadmapEntry *)table->entries->pdata[i])->roadmap == roadmap)
            return table->entries->pdata[i];
    }
    RoadmapEntry *entry = g_new(RoadmapEntry, 1);
    *entry = (RoadmapEntry){.roadmap = roadmap,
                            .graph = thr_visibility_graph_new(roadmap),
                            .offsets = {.first_triangle = table->triangles->len,
                                        .first_vertex = table->vertices->len,
                                        .first_node = table->nodes->len,
                                        .node_count = roadmap->nodes.count},
                            .requests = g_array_new(FALSE, FALSE, sizeof(Request))};
    g_array_append_vals(table->triangles, roadmap->triangles.items, roadmap->triangles.count);
    g_array_append_vals(table->vertices, roadmap->vertices.items, roadmap->vertices.count);
    g_array_append_vals(table->nodes, roadmap->nodes.items, roadmap->nodes.count);
    g_ptr_array_add(table->entries, entry);
    add_entry_routes(table, entry);
    return entry;
}

static void request_route(ThrRouteTable *table, RoadmapEntry *entry, Request request)
{
    if (entry->roadmap->nodes.count + entry->roadmap->rides.count > 0) {
        g_array_append_val(entry->requests, request);
        return;
    }
    /* Without corners every point that can be reached is in sight, so any one route will do. */
    if (entry->any_route == 0)
        entry->any_route = 1 + add_hub(table, entry, request.point);
    *request.route = entry->any_route - 1;
}

/* Gives areas their routes, and lists the points that need one. */
static void collect_requests(ThrRouteTable *table, const ThrItineraries *itineraries)
{
    const GPtrArray *zones = itineraries->places->zones;
    g_autofree int *zone_routes = g_new0(int, zones->len); /* counting from 1 */
    guint next_stop = 0;
    guint next_point = 0;
    for (guint i = 0; i < itineraries->groups->len; i++) {
        ThrItineraryGroup group = g_array_index(itineraries->groups, ThrItineraryGroup, i);
        if (next_stop == group.end_stop && next_point == group.end_path_sample)
            continue;
        RoadmapEntry *entry = find_entry(table, thr_world_roadmap(table->world, group.radius));
        for (; next_stop < group.end_stop; next_stop++) {
            Stop *stop = &g_array_index(table->stops, Stop, next_stop);
            if (stop->kind == STOP_POINT)
                request_route(table, entry,
                              (Request){{stop->point, stop->layer}, group.radius, &stop->route});
            if (stop->kind != STOP_AREA)
                continue;
            const GArray *entrances = ((const ThrZone *)zones->pdata[stop->route])->entrances;
            if (zone_routes[stop->route] == 0)
                zone_routes[stop->route] =
                    1 + add_route(table, entry, (LayerSegment *)entrances->data, entrances->len);
            stop->route = zone_routes[stop->route] - 1;
        }
        for (; next_point < group.end_path_sample; next_point++) {
            PathSample *point = &g_array_index(table->samples, PathSample, next_point);
            request_route(table, entry,
                          (Request){{point->at, point->layer}, group.radius, &point->route});
        }
    }
}

/* Cells that are 65,536 apart share a key, and that only makes a list of hubs longer. */
static gpointer cell_key(ThrLayerPoint point, float cell)
{
    return GUINT_TO_POINTER(((guint)(int)floorf(point.at.x / cell) << 16 ^
                             ((guint)(int)floorf(point.at.y / cell) & 0xffff)) +
                            point.layer * 0x9e3779b1U);
}

static float choose_cell(const RoadmapEntry *entry)
{
    guint max_count =
        CLAMP(HUB_WORK / thr_visibility_graph_cost(entry->graph), MIN_CELLS, MAX_CELLS);
    g_autoptr(GHashTable) cells = g_hash_table_new(NULL, NULL);
    float cell = FINEST_CELL;
    for (guint i = 0; i < entry->requests->len;) {
        g_hash_table_add(cells, cell_key(g_array_index(entry->requests, Request, i++).point, cell));
        if (g_hash_table_size(cells) > max_count && cell < THR_MAX_EXTENT) {
            g_hash_table_remove_all(cells);
            cell *= CELL_GROWTH;
            i = 0;
        }
    }
    return cell;
}

static ThrLayerPoint hub_of(const ThrRouteTable *table, int route)
{
    int entrance = g_array_index(table->routes, Route, route).first_entrance;
    LayerSegment hub = g_array_index(table->entrances, LayerSegment, entrance);
    return (ThrLayerPoint){hub.line.from, hub.layer};
}

static gboolean serves(const ThrRoadmap *roadmap, ThrLayerPoint hub, const Request *request,
                       int triangle)
{
    vec2s aside = plane_left_perp(plane_direction(request->point.at, hub.at));
    for (int side = -1; side <= 1; side++) {
        int layer = road_reach(roadmap->triangles.items, triangle, request->point.at,
                               plane_mul_add(hub.at, aside, side * HUB_MARGIN * request->radius));
        if (side == 0 ? layer != hub.layer : layer == NO_LAYER)
            return FALSE;
    }
    return TRUE;
}

static void assign_hubs(ThrRouteTable *table, RoadmapEntry *entry)
{
    const Request *requests = (const Request *)entry->requests->data;
    if (entry->requests->len == 0)
        return;
    float cell = choose_cell(entry);
    g_autoptr(GHashTable) cells =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    for (guint i = 0; i < entry->requests->len; i++) {
        const Request *request = &requests[i];
        GArray *hubs = g_hash_table_lookup(cells, cell_key(request->point, cell));
        if (!hubs) {
            hubs = g_array_new(FALSE, FALSE, sizeof(int));
            g_hash_table_insert(cells, cell_key(request->point, cell), hubs);
        }
        int triangle = thr_roadmap_locate(entry->roadmap, request->point);
        guint hub = 0;
        while (hub < hubs->len &&
               !serves(entry->roadmap, hub_of(table, g_array_index(hubs, int, hub)), request,
                       triangle))
            hub++;
        if (hub == hubs->len)
            g_array_append_vals(hubs, &(int){add_hub(table, entry, request->point)}, 1);
        *request->route = g_array_index(hubs, int, hub);
    }
}

static void solve_goal_route(guint index, gpointer data)
{
    const ThrRouteTable *table = data;
    const RoadmapEntry *entry = table->route_entries->pdata[index];
    if (index >= entry->offsets.first_entry + entry->roadmap->rides.count)
        solve_route(index, data);
}

ThrRouteTable *thr_route_table_new(const ThrItineraries *itineraries, guint64 max_bytes,
                                   GError **error)
{
    g_autoptr(ThrRouteTable) table = g_new(ThrRouteTable, 1);
    *table = (ThrRouteTable){
        .routes = g_array_new(FALSE, FALSE, sizeof(Route)),
        .triangles = g_array_new(FALSE, FALSE, sizeof(RoadTriangle)),
        .vertices = g_array_new(FALSE, FALSE, sizeof(RoadVertex)),
        .nodes = g_array_new(FALSE, FALSE, sizeof(RoadNode)),
        .steps = g_array_new(FALSE, FALSE, sizeof(RouteStep)),
        .entrances = g_array_new(FALSE, FALSE, sizeof(LayerSegment)),
        .stops = g_array_copy(itineraries->stops),
        .samples = g_array_copy(itineraries->samples),
        .world = itineraries->places->world,
        .entries = g_ptr_array_new_with_free_func(free_entry),
        .route_entries = g_ptr_array_new(),
    };
    collect_requests(table, itineraries);
    for (guint i = 0; i < table->entries->len; i++) {
        RoadmapEntry *entry = table->entries->pdata[i];
        assign_hubs(table, entry);
        g_clear_pointer(&entry->requests, g_array_unref);
    }
    if (table->step_count * sizeof(RouteStep) > MIN(max_bytes, G_MAXINT)) {
        thr_fail(error, THR_ERROR_LIMIT,
                 _("%s: groups: routes to %u places among so many corners do not fit the device; "
                   "use fewer different goals, or simpler outlines"),
                 thr_world_scene(table->world)->file, table->routes->len);
        return NULL;
    }
    g_array_set_size(table->steps, table->step_count);
    thr_parallel_for(table->routes->len, solve_goal_route, table);
    return g_steal_pointer(&table);
}

void thr_route_table_free(ThrRouteTable *table)
{
    if (!table)
        return;
    GArray *tables[] = {table->routes, table->triangles, table->vertices, table->nodes,
                        table->steps,  table->entrances, table->stops,    table->samples};
    for (guint i = 0; i < G_N_ELEMENTS(tables); i++)
        g_array_unref(tables[i]);
    g_ptr_array_unref(table->entries);
    g_ptr_array_unref(table->route_entries);
    g_free(table);
}

int thr_route_table_add(ThrRouteTable *table, const ThrRoadmap *roadmap,
                        const LayerSegment *entrances, guint count)
{
    int route = add_route(table, find_entry(table, roadmap), entrances, count);
    g_array_set_size(table->steps, table->step_count);
    solve_route(route, table);
    return route;
}

void thr_route_table_move_hub(ThrRouteTable *table, int route, ThrLayerPoint point)
{
    int entrance = g_array_index(table->routes, Route, route).first_entrance;
    g_array_index(table->entrances, LayerSegment, entrance) =
        (LayerSegment){{point.at, point.at}, point.layer};
    solve_route(route, table);
}
