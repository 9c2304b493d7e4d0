#include "sim/crowd/plan/visibility-graph.h"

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

/* A binary heap of nodes by their distance, from items[1] on. */
typedef struct {
    Link *items;
    int *places; /* of each node in it, or 0 */
    int count;
} Queue;

static void queue_put(Queue *queue, int place, Link item)
{
    queue->items[place] = item;
    queue->places[item.node] = place;
}

static void queue_lower(Queue *queue, Link item)
{
    int place = queue->places[item.node] > 0 ? queue->places[item.node] : ++queue->count;
    for (; place > 1 && queue->items[place / 2].length > item.length; place /= 2)
        queue_put(queue, place, queue->items[place / 2]);
    queue_put(queue, place, item);
}

static Link queue_take(Queue *queue)
{
    Link first = queue->items[1];
    Link last = queue->items[queue->count--];
    int place = 1;
    for (int child = 2; child <= queue->count; place = child, child *= 2) {
        child += queue->items[child + 1].length < queue->items[child].length;
        if (child > queue->count || queue->items[child].length >= last.length)
            break;
        queue_put(queue, place, queue->items[child]);
    }
    queue_put(queue, place, last);
    queue->places[first.node] = 0;
    return first;
}

static void seed_from_hub(const ThrRoadmap *roadmap, vec2s hub, RouteStep *steps)
{
    const RoadTriangle *triangles = roadmap->triangles.items;
    RoadView view;
    road_view_start(&view, triangles, thr_roadmap_locate(roadmap, hub), hub);
    do {
        const RoadTriangle *seen = &triangles[view.cone.entry >> 2];
        for (int node = seen->first_node; node < seen->first_node + seen->node_count; node++) {
            if (road_view_holds(&view, roadmap->nodes.items[node].at))
                steps[node].distance = plane_distance(hub, roadmap->nodes.items[node].at);
        }
    } while (road_view_next(&view, triangles));
}

static void seed_from_entrances(const ThrRoadmap *roadmap, const ThrSegment *entrances, guint count,
                                RouteStep *steps)
{
    for (guint index = 0; index < roadmap->nodes.count; index++) {
        const RoadNode *node = &roadmap->nodes.items[index];
        for (guint i = 0; i < count; i++) {
            vec2s point = plane_nearest(entrances[i], node->at, 0);
            vec2s along = plane_offset(node->at, point);
            float length = glms_vec2_norm(along);
            if (length < steps[index].distance &&
                grazes(&roadmap->vertices.items[node->vertex], along, length) &&
                road_sees(roadmap->triangles.items, node->triangle, node->at, point))
                steps[index] = (RouteStep){length, ~(int)i};
        }
    }
}

void thr_visibility_graph_solve(const ThrVisibilityGraph *graph, const ThrSegment *entrances,
                                guint count, RouteStep *steps)
{
    guint nodes = graph->roadmap->nodes.count;
    for (guint i = 0; i < nodes; i++)
        steps[i] = (RouteStep){INFINITY, ~0};
    if (count == 1 && plane_distance(entrances->from, entrances->to) == 0)
        seed_from_hub(graph->roadmap, entrances->from, steps);
    else
        seed_from_entrances(graph->roadmap, entrances, count, steps);

    g_autofree Link *items = g_new0(Link, nodes + 2);
    g_autofree int *places = g_new0(int, nodes);
    Queue queue = {items, places, 0};
    for (guint i = 0; i < nodes; i++) {
        if (isfinite(steps[i].distance))
            queue_lower(&queue, (Link){i, steps[i].distance});
    }
    while (queue.count > 0) {
        Link reached = queue_take(&queue);
        const Link *link = (const Link *)graph->links[reached.node]->data;
        for (guint left = graph->links[reached.node]->len; left > 0; left--, link++) {
            float distance = reached.length + link->length;
            if (distance < steps[link->node].distance) {
                steps[link->node] = (RouteStep){distance, reached.node};
                queue_lower(&queue, (Link){link->node, distance});
            }
        }
    }
}
