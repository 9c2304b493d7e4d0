/* A route is walks and rides in turn. A walk starts at `from` or at an escalator's exit, and ends
 * at `to` or at an escalator's entry. Both kinds of end are numbered by escalator, with `from` and
 * `to` last. */
#include "sim/crowd/plan/route-finder.h"

#include "sim/crowd/plan/visibility-graph.h"

struct ThrRouteFinder {
    ThrWorld *world;
    GHashTable *graphs; /* by roadmap */
};

/* The best that is known from one start. */
typedef struct {
    float distance; /* to the goal */
    guint end;      /* of the first walk */
} Choice;

typedef struct {
    ThrWorld *world;
    float radius;
    const ThrRoadmap *roadmap;
    const ThrVisibilityGraph *graph;
    ThrLayerPoint from, to;
    guint rides;
    RouteStep *steps; /* of the walks to each end in turn */
} Search;

ThrRouteFinder *thr_route_finder_new(ThrWorld *world)
{
    ThrRouteFinder *finder = g_new(ThrRouteFinder, 1);
    *finder = (ThrRouteFinder){
        world, g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)thr_visibility_graph_free)};
    return finder;
}

void thr_route_finder_free(ThrRouteFinder *finder)
{
    if (!finder)
        return;
    g_hash_table_unref(finder->graphs);
    g_free(finder);
}

static gboolean is_usable(const Search *search, guint number)
{
    return number == search->rides || search->roadmap->rides.items[number].regions[0] != NO_REGION;
}

static ThrLayerPoint start_of(const Search *search, guint number)
{
    return number == search->rides ? search->from : search->roadmap->rides.items[number].ends[1];
}

static ThrLayerPoint end_of(const Search *search, guint number)
{
    return number == search->rides ? search->to : search->roadmap->rides.items[number].ends[0];
}

static LayerSegment hub_of(ThrLayerPoint point)
{
    return (LayerSegment){{point.at, point.at}, point.layer};
}

static RouteStep *steps_to(const Search *search, guint end)
{
    return search->steps + (gsize)end * search->roadmap->nodes.count;
}

static RouteStep first_step(const Search *search, guint start, guint end)
{
    if (!is_usable(search, start) || !is_usable(search, end))
        return (RouteStep){INFINITY, ~0};
    LayerSegment hub = hub_of(end_of(search, end));
    return thr_visibility_graph_first_step(search->graph, &hub, 1, steps_to(search, end),
                                           start_of(search, start));
}

/* Bellman and Ford's method, as there are few escalators. */
static Choice *choose_rides(const Search *search)
{
    guint count = search->rides + 1;
    g_autofree float *walks = g_new0(float, (gsize)count *count);
    Choice *choices = g_new0(Choice, count);
    for (guint start = 0; start < count; start++) {
        for (guint end = 0; end < count; end++)
            walks[start * count + end] = first_step(search, start, end).distance;
        choices[start] = (Choice){walks[start * count + search->rides], search->rides};
    }
    for (gboolean changed = TRUE; changed;) {
        changed = FALSE;
        for (guint start = 0; start < count; start++) {
            for (guint ride = 0; ride < search->rides; ride++) {
                float distance =
                    walks[start * count + ride] +
                    escalator_cost(&thr_world_escalators(search->world)[ride], THR_USUAL_HASTE) +
                    choices[ride].distance;
                changed |= distance < choices[start].distance;
                if (distance < choices[start].distance)
                    choices[start] = (Choice){distance, ride};
            }
        }
    }
    return choices;
}

static void add_point(const Search *search, GArray *points, ThrLayerPoint point)
{
    vec3s at = thr_world_point(search->world, point);
    g_array_append_val(points, at);
}

/* Nodes stand right by the walls' corners, so each is moved to where the body fits. */
static void add_walk(const Search *search, guint start, guint end, GArray *points)
{
    const ThrRoadmap *roadmap = search->roadmap;
    add_point(search, points, start_of(search, start));
    for (int node = first_step(search, start, end).next; node >= 0;
         node = steps_to(search, end)[node].next) {
        const RoadNode *post = &roadmap->nodes.items[node];
        ThrLayerPoint corner = {post->at, roadmap->triangles.items[post->triangle].layer};
        thr_world_fit(search->world, search->radius, thr_world_point(search->world, corner),
                      &corner);
        add_point(search, points, corner);
    }
    add_point(search, points, end_of(search, end));
}

GArray *thr_route_finder_find(ThrRouteFinder *finder, float radius, ThrLayerPoint from,
                              ThrLayerPoint to)
{
    const ThrRoadmap *roadmap = thr_world_roadmap(finder->world, radius);
    if (!g_hash_table_contains(finder->graphs, roadmap))
        g_hash_table_insert(finder->graphs, (gpointer)roadmap, thr_visibility_graph_new(roadmap));
    guint rides = roadmap->rides.count;
    g_autofree RouteStep *steps = g_new(RouteStep, (gsize)(rides + 1) * roadmap->nodes.count + 1);
    Search search = {.world = finder->world,
                     .radius = radius,
                     .roadmap = roadmap,
                     .graph = g_hash_table_lookup(finder->graphs, roadmap),
                     .from = from,
                     .to = to,
                     .rides = rides,
                     .steps = steps};
    for (guint end = 0; end <= rides; end++) {
        LayerSegment hub = hub_of(end_of(&search, end));
        if (is_usable(&search, end))
            thr_visibility_graph_solve(search.graph, &hub, 1, steps_to(&search, end));
    }
    g_autofree Choice *choices = choose_rides(&search);
    if (isinf(choices[rides].distance))
        return NULL;
    GArray *points = g_array_new(FALSE, FALSE, sizeof(vec3s));
    guint start = rides;
    do {
        add_walk(&search, start, choices[start].end, points);
        start = choices[start].end;
    } while (start != rides);
    return points;
}
