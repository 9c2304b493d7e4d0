#include "sim/crowd/plan/visibility-graph.h"

#include "base/heap.h"
#include "base/parallel.h"

#define NODE_COST 60 /* links followed in the time that a node takes in the queue */
/* Posts stand a little off their corners, so a line counts as grazing one within these. */
#define GRAZE_SINE 0.01f
#define GRAZE_METRES 0.08f

typedef struct {
    int node;
    float length;
} Link;

struct ThrVisibilityGraph {
    const ThrRoadmap *roadmap;
    GArray **links; /* from each node */
    gsize link_count;
};

/* A shortest route meets a corner only along a line that has both its walls on one side. */
static gboolean grazes(const RoadVertex *corner, vec2s along, float length)
{
    float a = plane_cross(along, corner->faces[0]);
    float b = plane_cross(along, corner->faces[1]);
    return a * b >= 0 || MIN(fabsf(a), fabsf(b)) < GRAZE_SINE * length + GRAZE_METRES;
}

static void link_node(guint index, gpointer data)
{
    ThrVisibilityGraph *graph = data;
    const RoadTriangle *triangles = graph->roadmap->triangles.items;
    const RoadVertex *vertices = graph->roadmap->vertices.items;
    const RoadNode *nodes = graph->roadmap->nodes.items;
    GArray *links = graph->links[index] = g_array_new(FALSE, FALSE, sizeof(Link));
    RoadView view;
    road_view_start(&view, triangles, nodes[index].triangle, nodes[index].at);
    do {
        const RoadTriangle *seen = &triangles[view.cone.entry >> 2];
        for (int node = seen->first_node; node < seen->first_node + seen->node_count; node++) {
            if (node == (int)index || !road_view_holds(&view, nodes[node].at))
                continue;
            vec2s along = plane_offset(view.eye, nodes[node].at);
            Link link = {node, glms_vec2_norm(along)};
            if (grazes(&vertices[nodes[index].vertex], along, link.length) &&
                grazes(&vertices[nodes[node].vertex], along, link.length))
                g_array_append_val(links, link);
        }
    } while (road_view_next(&view, triangles));
}

ThrVisibilityGraph *thr_visibility_graph_new(const ThrRoadmap *roadmap)
{
    ThrVisibilityGraph *graph = g_new0(ThrVisibilityGraph, 1);
    graph->roadmap = roadmap;
    graph->links = g_new(GArray *, roadmap->nodes.count);
    thr_parallel_for(roadmap->nodes.count, link_node, graph);
    for (guint i = 0; i < roadmap->nodes.count; i++)
        graph->link_count += graph->links[i]->len;
    return graph;
}

void thr_visibility_graph_free(ThrVisibilityGraph *graph)
{
    if (!graph)
        return;
    for (guint i = 0; i < graph->roadmap->nodes.count; i++)
        g_array_unref(graph->links[i]);
    g_free(graph->links);
    g_free(graph);
}

gsize thr_visibility_graph_cost(const ThrVisibilityGraph *graph)
{
    return graph->link_count + (gsize)NODE_COST * graph->roadmap->nodes.count;
}

static void seed_from_hub(const ThrRoadmap *roadmap, ThrLayerPoint point, RouteStep *steps)
{
    vec2s hub = point.at;
    const RoadTriangle *triangles = roadmap->triangles.items;
    RoadView view;
    road_view_start(&view, triangles, thr_roadmap_locate(roadmap, point), hub);
    do {
        const RoadTriangle *seen = &triangles[view.cone.entry >> 2];
        for (int node = seen->first_node; node < seen->first_node + seen->node_count; node++) {
            if (road_view_holds(&view, roadmap->nodes.items[node].at))
                steps[node].distance = plane_distance(hub, roadmap->nodes.items[node].at);
        }
    } while (road_view_next(&view, triangles));
}

static void seed_from_entrances(const ThrRoadmap *roadmap, const LayerSegment *entrances,
                                guint count, RouteStep *steps)
{
    for (guint index = 0; index < roadmap->nodes.count; index++) {
        const RoadNode *node = &roadmap->nodes.items[index];
        for (guint i = 0; i < count; i++) {
            vec2s point = plane_nearest(entrances[i].line, node->at, 0);
            vec2s along = plane_offset(node->at, point);
            float length = glms_vec2_norm(along);
            if (length < steps[index].distance &&
                grazes(&roadmap->vertices.items[node->vertex], along, length) &&
                road_reach(roadmap->triangles.items, node->triangle, node->at, point) ==
                    entrances[i].layer)
                steps[index] = (RouteStep){length, ~(int)i};
        }
    }
}

void thr_visibility_graph_solve(const ThrVisibilityGraph *graph, const LayerSegment *entrances,
                                guint count, RouteStep *steps)
{
    guint nodes = graph->roadmap->nodes.count;
    for (guint i = 0; i < nodes; i++)
        steps[i] = (RouteStep){INFINITY, ~0};
    if (count == 1 && plane_distance(entrances->line.from, entrances->line.to) == 0)
        seed_from_hub(graph->roadmap, (ThrLayerPoint){entrances->line.from, entrances->layer},
                      steps);
    else
        seed_from_entrances(graph->roadmap, entrances, count, steps);

    g_auto(ThrHeap) heap = thr_heap_make(nodes);
    for (guint i = 0; i < nodes; i++) {
        if (isfinite(steps[i].distance))
            thr_heap_lower(&heap, (int)i, steps[i].distance);
    }
    while (heap.count > 0) {
        ThrHeapItem reached = thr_heap_take(&heap);
        const Link *link = (const Link *)graph->links[reached.number]->data;
        for (guint left = graph->links[reached.number]->len; left > 0; left--, link++) {
            float distance = reached.key + link->length;
            if (distance < steps[link->node].distance) {
                steps[link->node] = (RouteStep){distance, reached.number};
                thr_heap_lower(&heap, link->node, distance);
            }
        }
    }
}

static RouteStep shorter_step(RouteStep a, RouteStep b)
{
    return b.distance < a.distance ? b : a;
}

RouteStep thr_visibility_graph_first_step(const ThrVisibilityGraph *graph,
                                          const LayerSegment *entrances, guint count,
                                          const RouteStep *steps, ThrLayerPoint from)
{
    const ThrRoadmap *roadmap = graph->roadmap;
    const RoadTriangle *triangles = roadmap->triangles.items;
    int start = thr_roadmap_locate(roadmap, from);
    RouteStep shortest = {INFINITY, ~0};
    for (guint i = 0; i < count; i++) {
        vec2s point = plane_nearest(entrances[i].line, from.at, 0);
        if (road_reach(triangles, start, from.at, point) == entrances[i].layer)
            shortest = shorter_step(shortest, (RouteStep){plane_distance(from.at, point), ~(int)i});
    }
    RoadView view;
    road_view_start(&view, triangles, start, from.at);
    do {
        const RoadTriangle *seen = &triangles[view.cone.entry >> 2];
        for (int node = seen->first_node; node < seen->first_node + seen->node_count; node++) {
            vec2s at = roadmap->nodes.items[node].at;
            if (road_view_holds(&view, at))
                shortest = shorter_step(
                    shortest,
                    (RouteStep){plane_distance(from.at, at) + steps[node].distance, node});
        }
    } while (road_view_next(&view, triangles));
    return shortest;
}
