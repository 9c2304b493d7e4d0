#include "sim/world/world.h"

#include "base/error.h"
#include "sim/world/seams.h"
#include "sim/world/solids.h"

/* A point that does not fit moves the least, and a metre sideways counts as this many up or down.
 */
#define SIDEWAYS_COST 2.0f
#define ON_FLOOR 0.5f /* metres from a floor within which a height needs no search */

typedef struct {
    ThrShape *free_ground;
    GArray *walls;
} Layer;

/* What the world holds for bodies of one radius. */
typedef struct {
    float radius;
    const ThrRoadmap *roadmap;
    ThrShape **standing_room; /* for each layer */
} Size;

struct ThrWorld {
    const ThrScene *scene;
    ThrTerrain *terrain;
    ThrFloorPlan *floors;
    Escalator *escalators;
    ThrSeats *seats;
    ThrRoadmapRide *rides;
    ThrShape *ground;
    Layer *layers;
    GArray *seams; /* ThrSeam, the open ones */
    ThrSegment bounds;
    ThrTriangulation *mesh;
    ThrSpline **paths;
    float **path_levels;
    GArray *sizes;
    GPtrArray *roadmaps; /* sizes that pass the same gaps share one */
};

static ThrShape *walkable_ground(const ThrWorld *world, int layer)
{
    const ThrTerrain *terrain = world->terrain;
    if (!terrain)
        return thr_shape_from_ground(world->scene);
    g_autofree ThrRing *rings = g_new(ThrRing, terrain->rings.count);
    guint count = 0;
    for (guint i = 0; i < terrain->rings.count; i++) {
        const ThrTerrainRing *ring = &terrain->rings.items[i];
        if (world->floors->uses_region[ring->region] && world->floors->layers[ring->layer] == layer)
            rings[count++] = (ThrRing){&ring->points, ring->is_hole};
    }
    g_autoptr(ThrShape) walkable = thr_shape_from_rings(rings, count);
    if (world->scene->ground.outline.count == 0)
        return g_steal_pointer(&walkable);
    g_autoptr(ThrShape) outline = thr_shape_from_outline(&world->scene->ground.outline);
    return thr_shape_intersect(walkable, outline);
}

/* Cuts the solids out of each layer, and returns why that failed, or NULL. */
static const char *find_free_ground(ThrWorld *world)
{
    guint count = world->floors->layer_count;
    g_autoptr(GPtrArray) solids =
        thr_solids_lay(world->scene, world->floors, world->escalators, world->seats);
    g_autoptr(GPtrArray) grounds = g_ptr_array_new_with_free_func((GDestroyNotify)thr_shape_free);
    const char *failure = NULL;
    for (guint layer = 0; layer < count; layer++) {
        g_ptr_array_add(grounds, walkable_ground(world, (int)layer));
        ThrShape *free_ground = thr_shape_subtract(grounds->pdata[layer], solids->pdata[layer]);
        world->layers[layer] = (Layer){free_ground, thr_shape_edges(free_ground)};
        failure = failure ? failure : thr_shape_failure(free_ground);
    }
    world->ground = count == 1 ? thr_shape_copy(grounds->pdata[0]) : thr_shape_unite(grounds);
    return failure;
}

/* Also takes the seams out of the layers' walls. */
static void triangulate(ThrWorld *world)
{
    guint count = world->floors->layer_count;
    g_autofree GArray **edges = g_new(GArray *, count);
    g_autofree ThrTriangulation **meshes = g_new(ThrTriangulation *, count);
    for (guint layer = 0; layer < count; layer++)
        edges[layer] = world->layers[layer].walls;
    world->seams = thr_seams_open(world->floors, edges);
    world->bounds = THR_NO_BOX;
    for (guint layer = 0; layer < count; layer++) {
        meshes[layer] = thr_triangulation_new(edges[layer]);
        for (guint i = edges[layer]->len; i-- > 0;) {
            ThrSegment edge = g_array_index(edges[layer], ThrSegment, i);
            thr_box_widen(&world->bounds, edge.from);
            if (!thr_seams_include(world->seams, layer, edge))
                continue;
            thr_triangulation_mark_seam(meshes[layer], edge);
            g_array_remove_index_fast(edges[layer], i);
        }
        thr_triangulation_span_gaps(meshes[layer]);
    }
    world->bounds = isinf(world->bounds.from.x) ? (ThrSegment){0} : world->bounds;
    world->mesh = thr_triangulation_join(meshes, count, world->seams);
}

static void find_rides(ThrWorld *world)
{
    world->rides = g_new0(ThrRoadmapRide, world->scene->escalators.count);
    for (guint i = 0; i < 2 * world->scene->escalators.count; i++) {
        const Escalator *escalator = &world->escalators[i / 2];
        float x = i % 2 ? escalator->length + ESCALATOR_LANDING / 2 : -ESCALATOR_LANDING / 2;
        vec2s end = escalator_point(escalator, x, 0);
        float height = escalator_height(escalator, x);
        ThrLayerPoint point = thr_floor_plan_find(world->floors, (vec3s){{end.x, end.y, height}});
        if (!(fabsf(thr_floor_plan_level(world->floors, point) - height) < ON_FLOOR))
            point.layer = NO_LAYER;
        world->rides[i / 2].ends[i % 2] = point;
    }
}

ThrWorld *thr_world_new(const ThrScene *scene, GError **error)
{
    g_autoptr(ThrTerrain) terrain = NULL;
    if (!thr_terrain_open(scene, &terrain, NULL, error))
        return NULL;
    g_autoptr(ThrWorld) world = g_new0(ThrWorld, 1);
    world->scene = scene;
    world->terrain = g_steal_pointer(&terrain);
    world->floors = thr_floor_plan_new(scene, world->terrain);
    world->escalators = thr_escalators_fit(scene, world->terrain);
    world->seats = thr_seats_new(scene, world->terrain);
    world->layers = g_new(Layer, world->floors->layer_count);
    world->paths = g_new0(ThrSpline *, scene->paths.count);
    world->path_levels = g_new0(float *, scene->paths.count);
    world->sizes = g_array_new(FALSE, FALSE, sizeof(Size));
    world->roadmaps = g_ptr_array_new_with_free_func((GDestroyNotify)thr_roadmap_free);
    const char *failure = find_free_ground(world);
    if (failure) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s: ground: its walls and buildings cannot be cut out of it (%s); simplify "
                   "the outlines near that place"),
                 scene->file, failure);
        return NULL;
    }
    triangulate(world);
    find_rides(world);
    return g_steal_pointer(&world);
}

void thr_world_free(ThrWorld *world)
{
    if (!world)
        return;
    for (guint i = 0; i < world->scene->paths.count; i++) {
        thr_spline_free(world->paths[i]);
        g_free(world->path_levels[i]);
    }
    for (guint layer = 0; layer < world->floors->layer_count; layer++) {
        for (guint i = 0; i < world->sizes->len; i++)
            thr_shape_free(g_array_index(world->sizes, Size, i).standing_room[layer]);
        thr_shape_free(world->layers[layer].free_ground);
        g_array_unref(world->layers[layer].walls);
    }
    for (guint i = 0; i < world->sizes->len; i++)
        g_free(g_array_index(world->sizes, Size, i).standing_room);
    g_free(world->paths);
    g_free(world->path_levels);
    g_free(world->layers);
    g_free(world->escalators);
    thr_seats_free(world->seats);
    g_free(world->rides);
    g_array_unref(world->sizes);
    g_ptr_array_unref(world->roadmaps);
    g_clear_pointer(&world->seams, g_array_unref);
    thr_triangulation_free(world->mesh);
    thr_shape_free(world->ground);
    thr_floor_plan_free(world->floors);
    g_clear_pointer(&world->terrain, thr_terrain_unref);
    g_free(world);
}

const ThrScene *thr_world_scene(const ThrWorld *world)
{
    return world->scene;
}

const ThrTerrain *thr_world_terrain(const ThrWorld *world)
{
    return world->terrain;
}

const ThrFloorPlan *thr_world_floors(const ThrWorld *world)
{
    return world->floors;
}

const Escalator *thr_world_escalators(const ThrWorld *world)
{
    return world->escalators;
}

ThrSeats *thr_world_seats(ThrWorld *world)
{
    return world->seats;
}

gboolean thr_world_is_stacked(const ThrWorld *world)
{
    return world->floors->layer_count > 1 || (world->terrain && world->scene->escalators.count > 0);
}

const ThrShape *thr_world_ground(const ThrWorld *world)
{
    return world->ground;
}

const GArray *thr_world_walls(const ThrWorld *world, guint layer)
{
    return world->layers[layer].walls;
}

ThrSegment thr_world_bounds(const ThrWorld *world)
{
    return world->bounds;
}

const ThrSpline *thr_world_path(ThrWorld *world, guint path)
{
    if (!world->paths[path])
        world->paths[path] = thr_spline_new(&world->scene->paths.items[path]);
    return world->paths[path];
}

const float *thr_world_path_levels(ThrWorld *world, guint path)
{
    const ThrSpline *spline = thr_world_path(world, path);
    if (!world->path_levels[path])
        world->path_levels[path] =
            thr_floor_plan_drape(world->floors, spline->points, spline->count,
                                 THR_FLOOR_HINT(&world->scene->paths.items[path], points));
    return world->path_levels[path];
}

ThrLayerPoint thr_world_path_point(ThrWorld *world, guint path, guint index)
{
    vec2s at = thr_world_path(world, path)->points[index];
    return thr_floor_plan_find(world->floors,
                               (vec3s){{at.x, at.y, thr_world_path_levels(world, path)[index]}});
}

static Size *find_size(ThrWorld *world, float radius)
{
    guint i = 0;
    while (i < world->sizes->len && g_array_index(world->sizes, Size, i).radius != radius)
        i++;
    if (i == world->sizes->len)
        g_array_append_vals(
            world->sizes, &(Size){radius, NULL, g_new0(ThrShape *, world->floors->layer_count)}, 1);
    return &g_array_index(world->sizes, Size, i);
}

const ThrRoadmap *thr_world_roadmap(ThrWorld *world, float radius)
{
    Size *size = find_size(world, radius);
    if (size->roadmap)
        return size->roadmap;
    guint closed_gaps = thr_roadmap_count_closed_gaps(world->mesh, radius);
    for (guint i = 0; i < world->roadmaps->len; i++) {
        const ThrRoadmap *roadmap = world->roadmaps->pdata[i];
        if (roadmap->closed_gaps == closed_gaps)
            return size->roadmap = roadmap;
    }
    g_ptr_array_add(world->roadmaps, thr_roadmap_new(world->mesh, radius, world->rides,
                                                     world->scene->escalators.count));
    return size->roadmap = world->roadmaps->pdata[world->roadmaps->len - 1];
}

/* Appends the part of each wall that lies within `reach` of a seam's line, if it is near the seam.
 */
static void add_walls_near(const GArray *walls, ThrSegment seam, float reach, GArray *near)
{
    for (guint i = 0; i < walls->len; i++) {
        ThrSegment wall = g_array_index(walls, ThrSegment, i);
        float from = wall.from.y - seam.from.y;
        float to = wall.to.y - seam.from.y;
        if (MIN(from, to) > reach || MAX(from, to) < -reach ||
            MIN(wall.from.x, wall.to.x) > seam.to.x + reach ||
            MAX(wall.from.x, wall.to.x) < seam.from.x - reach)
            continue;
        if (from != to)
            wall = (ThrSegment){glms_vec2_lerp(wall.from, wall.to,
                                               (CLAMP(from, -reach, reach) - from) / (to - from)),
                                glms_vec2_lerp(wall.from, wall.to,
                                               (CLAMP(to, -reach, reach) - from) / (to - from))};
        g_array_append_val(near, wall);
    }
}

/* A body may stand on a seam, but not too near a wall on the other side of it. */
static ThrShape *find_standing_room(const ThrWorld *world, float radius, guint layer)
{
    g_autoptr(GArray) walls = NULL;
    for (guint i = 0; i < 2 * world->seams->len; i++) {
        const ThrSeam *seam = &g_array_index(world->seams, ThrSeam, i / 2);
        if (seam->layers[i % 2] != layer)
            continue;
        walls = walls ? walls : g_array_copy(world->layers[layer].walls);
        add_walls_near(world->layers[seam->layers[1 - i % 2]].walls, seam->line, radius, walls);
    }
    if (!walls)
        return thr_shape_shrink(world->layers[layer].free_ground, radius);
    g_autoptr(ThrShape) margin = thr_shape_around_lines(walls, radius);
    return thr_shape_subtract(world->layers[layer].free_ground, margin);
}

const ThrShape *thr_world_standing_room(ThrWorld *world, float radius, guint layer)
{
    ThrShape **room = &find_size(world, radius)->standing_room[layer];
    if (!*room)
        *room = find_standing_room(world, radius, layer);
    return *room;
}

gboolean thr_world_fit(ThrWorld *world, float radius, vec3s wanted, ThrLayerPoint *point)
{
    const ThrRoadmap *walls = thr_world_roadmap(world, 0);
    wanted.z = thr_floor_plan_height(world->floors, wanted);
    *point = thr_floor_plan_find(world->floors, wanted);
    if (thr_roadmap_is_clear(walls, *point, radius) &&
        fabsf(thr_floor_plan_level(world->floors, *point) - wanted.z) < ON_FLOOR)
        return TRUE;
    float cheapest = INFINITY;
    for (guint layer = 0; layer < world->floors->layer_count; layer++) {
        ThrLayerPoint nearest = {.layer = (int)layer};
        thr_world_standing_room(world, radius, layer);
        if (!thr_shape_nearest(find_size(world, radius)->standing_room[layer], glms_vec2(wanted),
                               &nearest.at))
            continue;
        float cost = SIDEWAYS_COST * plane_distance(nearest.at, glms_vec2(wanted)) +
                     fabsf(thr_floor_plan_level(world->floors, nearest) - wanted.z);
        /* The nearest point of a layer may be on a seam, where it belongs to neither for certain.
         */
        if (cost < cheapest &&
            (world->seams->len == 0 || thr_roadmap_region(walls, nearest) != NO_REGION)) {
            cheapest = cost;
            *point = nearest;
        }
    }
    return isfinite(cheapest);
}

gboolean thr_world_is_near(const ThrWorld *world, ThrLayerPoint point, vec3s wanted, float distance)
{
    return plane_distance(point.at, glms_vec2(wanted)) <= distance &&
           !(fabsf(thr_floor_plan_level(world->floors, point) - wanted.z) > FLOOR_GAP);
}

vec3s thr_world_point(const ThrWorld *world, ThrLayerPoint point)
{
    return (vec3s){{point.at.x, point.at.y, thr_floor_plan_level(world->floors, point)}};
}

ThrLayeredShape *thr_world_area(const ThrWorld *world, const ThrArea *area)
{
    g_autoptr(ThrShape) shape = thr_shape_from_outline(&area->outline);
    return thr_floor_plan_lay(world->floors, shape, THR_FLOOR_HINT(area, outline));
}
