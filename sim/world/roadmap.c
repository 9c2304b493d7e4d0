#include "sim/world/roadmap.h"

#define NODE_OFFSET \
    0.02f /* metres: well above a float's precision, too small to change a route \
           */
#define MIN_SPARE_WIDTH 1e-4 /* metres by which a gap must be wider than the body */
#define MIN_BEND 1e-7        /* the sine below which a wall counts as straight */

static gboolean is_narrow(const ThrTriangulation *mesh, int side, float radius)
{
    ThrMeshPoint from = mesh->points[mesh->sides[side].from];
    ThrMeshPoint to = mesh->points[mesh->sides[thr_side_next(side)].from];
    return mesh->sides[side].inside && !mesh->sides[side].wall && radius > 0 &&
           hypot(to.x - from.x, to.y - from.y) < 2 * radius + MIN_SPARE_WIDTH;
}

guint thr_roadmap_count_closed_gaps(const ThrTriangulation *mesh, float radius)
{
    guint sides = 0;
    for (int side = 0; side < mesh->side_count; side++)
        sides += is_narrow(mesh, side, radius);
    return sides / 2;
}

static ThrSegment side_of(const RoadTriangle *triangle, int side)
{
    return (ThrSegment){triangle->points[side], triangle->points[road_next_side(side)]};
}

static void copy_triangles(ThrRoadmap *roadmap, const ThrTriangulation *mesh, float radius)
{
    for (int side = 0; side < mesh->side_count; side++) {
        const ThrMeshSide *source = &mesh->sides[side];
        RoadTriangle *triangle = &roadmap->triangles.items[side / 3];
        int twin = source->twin >= 0 ? source->twin : side;
        int across = 4 * (twin / 3) + twin % 3;
        gboolean open = source->inside && !source->wall && !is_narrow(mesh, side, radius);
        triangle->points[side % 3] =
            VEC2(mesh->points[source->from].x, mesh->points[source->from].y);
        triangle->neighbours[side % 3] = open ? across : ~across;
        triangle->vertices[side % 3] = source->from;
        triangle->region = NO_REGION;
        triangle->layer = (short)mesh->layers[side / 3];
        triangle->beside = mesh->besides[side / 3];
    }
}

static void find_regions(ThrRoadmap *roadmap, const ThrTriangulation *mesh)
{
    RoadTriangle *triangles = roadmap->triangles.items;
    g_autofree int *open = g_new(int, roadmap->triangles.count);
    for (guint seed = 0; seed < roadmap->triangles.count; seed++) {
        if (!mesh->sides[3 * seed].inside || triangles[seed].region != NO_REGION)
            continue;
        triangles[seed].region = roadmap->region_count++;
        open[0] = seed;
        for (int count = 1; count > 0;) {
            const RoadTriangle *here = &triangles[open[--count]];
            for (int side = 0; side < 3; side++) {
                int next = here->neighbours[side] >> 2;
                if (next >= 0 && triangles[next].region == NO_REGION) {
                    triangles[next].region = here->region;
                    open[count++] = next;
                }
            }
        }
    }
}

static ThrMeshPoint direction(const ThrTriangulation *mesh, int from, int to)
{
    double x = mesh->points[to].x - mesh->points[from].x;
    double y = mesh->points[to].y - mesh->points[from].y;
    return (ThrMeshPoint){x / hypot(x, y), y / hypot(x, y)};
}

/* Sweeps the portals at the start of a closed side, and adds a node if they make a corner. */
static void classify_vertex(ThrRoadmap *roadmap, const ThrTriangulation *mesh, int triangle,
                            int side, GArray *nodes)
{
    const RoadTriangle *triangles = roadmap->triangles.items;
    int index = triangles[triangle].vertices[side];
    vec2s at = triangles[triangle].points[side];
    ThrMeshPoint first = direction(mesh, index, triangles[triangle].vertices[road_next_side(side)]);
    float room = INFINITY;
    int here = triangle;
    int next_layer = triangle;
    for (side = (side + 2) % 3; triangles[here].neighbours[side] >= 0;) {
        room = MIN(room, plane_distance(at, triangles[here].points[side]));
        int across = triangles[here].neighbours[side];
        here = across >> 2;
        side = ((across & 3) + 2) % 3;
        next_layer = triangles[next_layer].layer == triangles[triangle].layer ? here : next_layer;
    }
    ThrMeshPoint last = direction(mesh, index, triangles[here].vertices[side]);
    RoadVertex *vertex = &roadmap->vertices.items[index];
    vertex->room = MIN(vertex->room, room);
    if (first.x * last.y - first.y * last.x > -MIN_BEND)
        return;

    vertex->faces[0] = VEC2(first.x, first.y);
    vertex->faces[1] = VEC2(last.x, last.y);
    vec2s outward = plane_left_perp(plane_direction(vertex->faces[1], vertex->faces[0]));
    RoadNode node = {plane_mul_add(at, outward, MIN(NODE_OFFSET, room / 4)), .vertex = index};
    /* Round the end of a seam, the corner's two walls are in different layers. */
    const int starts[] = {triangle, here, next_layer};
    for (int i = 0; i < 3; i++) {
        node.triangle = road_locate(triangles, starts[i], node.at);
        if (triangles[node.triangle].region == triangles[triangle].region) {
            g_array_append_val(nodes, node);
            return;
        }
    }
}

static int compare_nodes(gconstpointer a, gconstpointer b)
{
    return ((const RoadNode *)a)->triangle - ((const RoadNode *)b)->triangle;
}

static void find_corners(ThrRoadmap *roadmap, const ThrTriangulation *mesh)
{
    RoadTriangle *triangles = roadmap->triangles.items;
    GArray *nodes = g_array_new(FALSE, FALSE, sizeof(RoadNode));
    for (guint i = 0; i < roadmap->vertices.count; i++)
        roadmap->vertices.items[i].room = G_MAXFLOAT;
    for (guint i = 0; i < roadmap->triangles.count; i++) {
        for (int side = 0; side < 3 && triangles[i].region != NO_REGION; side++) {
            if (triangles[i].neighbours[side] < 0)
                classify_vertex(roadmap, mesh, i, side, nodes);
        }
    }
    g_array_sort(nodes, compare_nodes);
    roadmap->nodes.count = nodes->len;
    roadmap->nodes.items = (RoadNode *)g_array_free(nodes, FALSE);
    for (guint i = 0; i < roadmap->nodes.count; i++) {
        RoadTriangle *triangle = &triangles[roadmap->nodes.items[i].triangle];
        if (triangle->node_count++ == 0)
            triangle->first_node = i;
    }
}

static int find_root(int *parents, int vertex)
{
    while (parents[vertex] != vertex)
        vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
}

/* An obstacle is all that walls and closed gaps join. */
static void measure_obstacles(ThrRoadmap *roadmap, const ThrTriangulation *mesh)
{
    g_autofree int *parents = g_new(int, mesh->point_count);
    g_autofree ThrSegment *boxes = g_new(ThrSegment, mesh->point_count);
    for (int i = 0; i < mesh->point_count; i++) {
        parents[i] = i;
        boxes[i].from = boxes[i].to = VEC2(mesh->points[i].x, mesh->points[i].y);
    }
    for (int side = 0; side < mesh->side_count; side++) {
        if (!mesh->sides[side].inside ||
            roadmap->triangles.items[side / 3].neighbours[side % 3] >= 0)
            continue;
        int kept = find_root(parents, mesh->sides[side].from);
        int joined = find_root(parents, mesh->sides[thr_side_next(side)].from);
        parents[joined] = kept;
        boxes[kept].from = glms_vec2_minv(boxes[kept].from, boxes[joined].from);
        boxes[kept].to = glms_vec2_maxv(boxes[kept].to, boxes[joined].to);
    }
    for (guint i = 0; i < roadmap->nodes.count; i++) {
        int corner = roadmap->nodes.items[i].vertex;
        ThrSegment box = boxes[find_root(parents, corner)];
        roadmap->vertices.items[corner].obstacle_size = plane_distance(box.from, box.to);
    }
}

static void leave_hints(ThrRoadmap *roadmap, guint layer_count)
{
    const RoadTriangle *triangles = roadmap->triangles.items;
    g_autofree ThrSegment *boxes = g_new(ThrSegment, layer_count);
    for (guint layer = 0; layer < layer_count; layer++)
        boxes[layer] = THR_NO_BOX;
    for (guint i = 0; i < 3 * roadmap->triangles.count; i++)
        thr_box_widen(&boxes[triangles[i / 3].layer], triangles[i / 3].points[i % 3]);
    roadmap->hints = g_new(ThrRoadmapHints, layer_count);
    for (guint layer = 0; layer < layer_count; layer++) {
        ThrRoadmapHints *hints = &roadmap->hints[layer];
        vec2s size = plane_offset(boxes[layer].from, boxes[layer].to);
        hints->low = boxes[layer].from;
        hints->per_metre = VEC2(THR_ROADMAP_HINTS / size.x, THR_ROADMAP_HINTS / size.y);
        int triangle = (int)layer;
        for (int y = 0; y < THR_ROADMAP_HINTS; y++) {
            for (int x = 0; x < THR_ROADMAP_HINTS; x++) {
                vec2s offset = glms_vec2_div(VEC2(x + 0.5f, y + 0.5f), hints->per_metre);
                hints->triangles[y][x] = triangle =
                    road_locate(triangles, triangle, glms_vec2_add(hints->low, offset));
            }
        }
    }
}

static void add_rides(ThrRoadmap *roadmap, const ThrRoadmapRide *rides, guint count)
{
    roadmap->rides.items = g_new(ThrRoadmapRide, count);
    roadmap->rides.count = count;
    for (guint i = 0; i < count; i++) {
        int from = thr_roadmap_region(roadmap, rides[i].ends[0]);
        int to = thr_roadmap_region(roadmap, rides[i].ends[1]);
        roadmap->rides.items[i] = rides[i];
        roadmap->rides.items[i].regions[0] = to == NO_REGION ? to : from;
        roadmap->rides.items[i].regions[1] = from == NO_REGION ? from : to;
    }
}

ThrRoadmap *thr_roadmap_new(const ThrTriangulation *mesh, float radius, const ThrRoadmapRide *rides,
                            guint ride_count)
{
    ThrRoadmap *roadmap = g_new0(ThrRoadmap, 1);
    roadmap->triangles.count = mesh->side_count / 3;
    roadmap->triangles.items = g_new0(RoadTriangle, roadmap->triangles.count);
    roadmap->vertices.count = mesh->point_count;
    roadmap->vertices.items = g_new0(RoadVertex, roadmap->vertices.count);
    roadmap->closed_gaps = thr_roadmap_count_closed_gaps(mesh, radius);
    copy_triangles(roadmap, mesh, radius);
    find_regions(roadmap, mesh);
    find_corners(roadmap, mesh);
    measure_obstacles(roadmap, mesh);
    leave_hints(roadmap, mesh->layer_count);
    add_rides(roadmap, rides, ride_count);
    return roadmap;
}

void thr_roadmap_free(ThrRoadmap *roadmap)
{
    if (!roadmap)
        return;
    g_free(roadmap->triangles.items);
    g_free(roadmap->vertices.items);
    g_free(roadmap->nodes.items);
    g_free(roadmap->hints);
    g_free(roadmap->rides.items);
    g_free(roadmap);
}

int thr_roadmap_locate(const ThrRoadmap *roadmap, ThrLayerPoint point)
{
    const ThrRoadmapHints *hints = &roadmap->hints[point.layer];
    vec2s cell = glms_vec2_mul(plane_offset(hints->low, point.at), hints->per_metre);
    int x = (int)CLAMP(cell.x, 0, THR_ROADMAP_HINTS - 1);
    int y = (int)CLAMP(cell.y, 0, THR_ROADMAP_HINTS - 1);
    return road_locate(roadmap->triangles.items, hints->triangles[y][x], point.at);
}

int thr_roadmap_region(const ThrRoadmap *roadmap, ThrLayerPoint point)
{
    return point.layer == NO_LAYER
               ? NO_REGION
               : roadmap->triangles.items[thr_roadmap_locate(roadmap, point)].region;
}

gboolean thr_roadmap_leads_to(const ThrRoadmap *roadmap, int from, int to)
{
    if (from == to || roadmap->rides.count == 0 || from == NO_REGION || to == NO_REGION)
        return from == to;
    g_autofree int *reached = g_new(int, roadmap->rides.count + 1);
    g_autofree gboolean *taken = g_new0(gboolean, roadmap->rides.count);
    reached[0] = from;
    for (guint done = 0, count = 1; done < count; done++) {
        for (guint i = 0; i < roadmap->rides.count; i++) {
            const int *regions = roadmap->rides.items[i].regions;
            if (taken[i] || regions[0] != reached[done])
                continue;
            if (regions[1] == to)
                return TRUE;
            taken[i] = TRUE;
            reached[count++] = regions[1];
        }
    }
    return FALSE;
}

int thr_roadmap_district(const ThrRoadmap *roadmap, int region)
{
    int lowest = region;
    for (guint i = 0; i < roadmap->rides.count; i++) {
        int other = roadmap->rides.items[i].regions[0];
        if (other < lowest && thr_roadmap_leads_to(roadmap, region, other) &&
            thr_roadmap_leads_to(roadmap, other, region))
            lowest = other;
    }
    return lowest;
}

ThrLayerPoint thr_roadmap_walk(const ThrRoadmap *roadmap, ThrLayerPoint from, vec2s to)
{
    return (ThrLayerPoint){
        to, road_reach(roadmap->triangles.items, thr_roadmap_locate(roadmap, from), from.at, to)};
}

gboolean thr_roadmap_is_clear(const ThrRoadmap *roadmap, ThrLayerPoint place, float distance)
{
    const RoadTriangle *triangles = roadmap->triangles.items;
    vec2s point = place.at;
    int start = place.layer == NO_LAYER ? -1 : thr_roadmap_locate(roadmap, place);
    if (start < 0 || triangles[start].region == NO_REGION)
        return FALSE;
    RoadView view;
    road_view_start(&view, triangles, start, point);
    do {
        const RoadTriangle *here = &triangles[view.cone.entry >> 2];
        for (int side = 0; side < 3; side++) {
            if (here->neighbours[side] < 0 &&
                plane_distance(point, plane_nearest(side_of(here, side), point, 0)) < distance)
                return FALSE;
        }
        /* Nothing behind a portal that is far enough can be too near. */
        for (; view.count > 0; view.count--) {
            int entry = view.waiting[view.count - 1].entry;
            ThrSegment portal = side_of(&triangles[entry >> 2], entry & 3);
            if (plane_distance(point, plane_nearest(portal, point, 0)) < distance)
                break;
        }
    } while (road_view_next(&view, triangles));
    return TRUE;
}

GArray *thr_roadmap_edges(const ThrRoadmap *roadmap)
{
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(ThrRoadmapEdge));
    for (guint i = 0; i < roadmap->triangles.count; i++) {
        const RoadTriangle *triangle = &roadmap->triangles.items[i];
        ThrRoadmapEdge found[3];
        vec2s sum = VEC2(0, 0);
        int count = 0;
        for (int side = 0; side < 3; side++) {
            if (triangle->neighbours[side] < 0)
                continue;
            ThrSegment portal = side_of(triangle, side);
            found[count].line.from = glms_vec2_lerp(portal.from, portal.to, 0.5f);
            found[count].layer = triangle->layer;
            found[count].clearance = plane_distance(portal.from, portal.to) / 2;
            sum = glms_vec2_add(sum, found[count++].line.from);
        }
        for (int j = 0; j < count && count > 1; j++) {
            found[j].line.to = glms_vec2_divs(sum, count);
            g_array_append_val(edges, found[j]);
        }
    }
    return edges;
}
