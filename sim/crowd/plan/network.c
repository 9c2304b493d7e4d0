#include "sim/crowd/plan/network.h"

#include "base/parallel.h"

#define POST_COST 60 /* links followed in the time that a post takes in the queue */
/* Posts stand a little off their corners, so a line counts as grazing one within these. */
#define GRAZE_SINE 0.01f
#define GRAZE_METRES 0.08f

typedef struct {
    int post;
    float length;
} Link;

struct ThrNetwork {
    const ThrRoadmap *roadmap;
    GArray **links; /* from each post */
    gsize link_count;
};

/* A shortest route meets a corner only along a line that has both its walls on one side. */
static gboolean grazes(const RoadVertex *corner, vec2s along, float length)
{
    float a = plane_cross(along, corner->faces[0]);
    float b = plane_cross(along, corner->faces[1]);
    return a * b >= 0 || MIN(fabsf(a), fabsf(b)) < GRAZE_SINE * length + GRAZE_METRES;
}

static void link_post(guint index, gpointer data)
{
    ThrNetwork *network = data;
    const RoadTriangle *triangles = network->roadmap->triangles.items;
    const RoadVertex *vertices = network->roadmap->vertices.items;
    const RoadPost *posts = network->roadmap->posts.items;
    GArray *links = network->links[index] = g_array_new(FALSE, FALSE, sizeof(Link));
    RoadView view;
    road_view_start(&view, triangles, posts[index].triangle, posts[index].at);
    do {
        const RoadTriangle *seen = &triangles[view.cone.entry >> 2];
        for (int post = seen->first_post; post < seen->first_post + seen->post_count; post++) {
            if (post == (int)index || !road_view_holds(&view, posts[post].at))
                continue;
            vec2s along = plane_offset(view.eye, posts[post].at);
            Link link = {post, glms_vec2_norm(along)};
            if (grazes(&vertices[posts[index].vertex], along, link.length) &&
                grazes(&vertices[posts[post].vertex], along, link.length))
                g_array_append_val(links, link);
        }
    } while (road_view_next(&view, triangles));
}

ThrNetwork *thr_network_new(const ThrRoadmap *roadmap)
{
    ThrNetwork *network = g_new0(ThrNetwork, 1);
    network->roadmap = roadmap;
    network->links = g_new(GArray *, roadmap->posts.count);
    thr_parallel_for(roadmap->posts.count, link_post, network);
    for (guint i = 0; i < roadmap->posts.count; i++)
        network->link_count += network->links[i]->len;
    return network;
}

void thr_network_free(ThrNetwork *network)
{
    if (!network)
        return;
    for (guint i = 0; i < network->roadmap->posts.count; i++)
        g_array_unref(network->links[i]);
    g_free(network->links);
    g_free(network);
}

gsize thr_network_cost(const ThrNetwork *network)
{
    return network->link_count + (gsize)POST_COST * network->roadmap->posts.count;
}

/* A binary heap of posts by their distance, from items[1] on. */
typedef struct {
    Link *items;
    int *places; /* of each post in it, or 0 */
    int count;
} Queue;

static void queue_put(Queue *queue, int place, Link item)
{
    queue->items[place] = item;
    queue->places[item.post] = place;
}

static void queue_lower(Queue *queue, Link item)
{
    int place = queue->places[item.post] > 0 ? queue->places[item.post] : ++queue->count;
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
    queue->places[first.post] = 0;
    return first;
}

static void seed_from_hub(const ThrRoadmap *roadmap, vec2s hub, RouteStep *steps)
{
    const RoadTriangle *triangles = roadmap->triangles.items;
    RoadView view;
    road_view_start(&view, triangles, thr_roadmap_locate(roadmap, hub), hub);
    do {
        const RoadTriangle *seen = &triangles[view.cone.entry >> 2];
        for (int post = seen->first_post; post < seen->first_post + seen->post_count; post++) {
            if (road_view_holds(&view, roadmap->posts.items[post].at))
                steps[post].distance = plane_distance(hub, roadmap->posts.items[post].at);
        }
    } while (road_view_next(&view, triangles));
}

static void seed_from_entrances(const ThrRoadmap *roadmap, const ThrSegment *entrances, guint count,
                                RouteStep *steps)
{
    for (guint index = 0; index < roadmap->posts.count; index++) {
        const RoadPost *post = &roadmap->posts.items[index];
        for (guint i = 0; i < count; i++) {
            vec2s point = plane_nearest(entrances[i], post->at, 0);
            vec2s along = plane_offset(post->at, point);
            float length = glms_vec2_norm(along);
            if (length < steps[index].distance &&
                grazes(&roadmap->vertices.items[post->vertex], along, length) &&
                road_sees(roadmap->triangles.items, post->triangle, post->at, point))
                steps[index] = (RouteStep){length, ~(int)i};
        }
    }
}

void thr_network_solve(const ThrNetwork *network, const ThrSegment *entrances, guint count,
                       RouteStep *steps)
{
    guint posts = network->roadmap->posts.count;
    for (guint i = 0; i < posts; i++)
        steps[i] = (RouteStep){INFINITY, ~0};
    if (count == 1 && plane_distance(entrances->from, entrances->to) == 0)
        seed_from_hub(network->roadmap, entrances->from, steps);
    else
        seed_from_entrances(network->roadmap, entrances, count, steps);

    g_autofree Link *items = g_new0(Link, posts + 2);
    g_autofree int *places = g_new0(int, posts);
    Queue queue = {items, places, 0};
    for (guint i = 0; i < posts; i++) {
        if (isfinite(steps[i].distance))
            queue_lower(&queue, (Link){i, steps[i].distance});
    }
    while (queue.count > 0) {
        Link reached = queue_take(&queue);
        const Link *link = (const Link *)network->links[reached.post]->data;
        for (guint left = network->links[reached.post]->len; left > 0; left--, link++) {
            float distance = reached.length + link->length;
            if (distance < steps[link->post].distance) {
                steps[link->post] = (RouteStep){distance, reached.post};
                queue_lower(&queue, (Link){link->post, distance});
            }
        }
    }
}
