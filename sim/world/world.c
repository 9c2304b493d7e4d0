#include "sim/world/world.h"

#include "base/error.h"

/* What the world holds for bodies of one radius. */
typedef struct {
    float radius;
    const ThrRoadmap *roadmap;
    ThrShape *standing_room;
} Size;

struct ThrWorld {
    const ThrScene *scene;
    ThrTerrain *terrain;
    ThrShape *ground, *free_ground;
    GArray *walls;
    ThrTriangulation *mesh;
    ThrSpline **paths;
    GArray *sizes;
    GPtrArray *roadmaps; /* sizes that pass the same gaps share one */
};

static ThrShape *walkable_ground(const ThrScene *scene, const ThrTerrain *terrain)
{
    if (!terrain)
        return thr_shape_from_ground(scene);
    g_autofree ThrRing *rings = g_new(ThrRing, terrain->rings.count);
    for (guint i = 0; i < terrain->rings.count; i++)
        rings[i] = (ThrRing){&terrain->rings.items[i].points, terrain->rings.items[i].is_hole};
    g_autoptr(ThrShape) walkable = thr_shape_from_rings(rings, terrain->rings.count);
    if (scene->ground.outline.count == 0)
        return g_steal_pointer(&walkable);
    g_autoptr(ThrShape) outline = thr_shape_from_outline(&scene->ground.outline);
    return thr_shape_intersect(walkable, outline);
}

ThrWorld *thr_world_new(const ThrScene *scene, GError **error)
{
    g_autoptr(ThrTerrain) terrain = NULL;
    if (!thr_terrain_open(scene, &terrain, NULL, error))
        return NULL;
    g_autoptr(ThrWorld) world = g_new0(ThrWorld, 1);
    world->scene = scene;
    world->paths = g_new0(ThrSpline *, scene->paths.count);
    world->sizes = g_array_new(FALSE, FALSE, sizeof(Size));
    world->roadmaps = g_ptr_array_new_with_free_func((GDestroyNotify)thr_roadmap_free);
    world->ground = walkable_ground(scene, terrain);
    world->terrain = g_steal_pointer(&terrain);
    world->free_ground = thr_shape_without_solids(world->ground, scene);
    world->walls = thr_shape_edges(world->free_ground);
    if (thr_shape_failure(world->free_ground)) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s: ground: its walls and buildings cannot be cut out of it (%s); simplify "
                   "the outlines near that place"),
                 scene->file, thr_shape_failure(world->free_ground));
        return NULL;
    }
    world->mesh = thr_triangulation_new(world->walls);
    thr_triangulation_span_gaps(world->mesh);
    return g_steal_pointer(&world);
}

void thr_world_free(ThrWorld *world)
{
    if (!world)
        return;
    for (guint i = 0; i < world->scene->paths.count; i++)
        thr_spline_free(world->paths[i]);
    for (guint i = 0; i < world->sizes->len; i++)
        thr_shape_free(g_array_index(world->sizes, Size, i).standing_room);
    g_free(world->paths);
    g_array_unref(world->sizes);
    g_ptr_array_unref(world->roadmaps);
    thr_triangulation_free(world->mesh);
    g_array_unref(world->walls);
    thr_shape_free(world->free_ground);
    thr_shape_free(world->ground);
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

const ThrShape *thr_world_ground(const ThrWorld *world)
{
    return world->ground;
}

const GArray *thr_world_walls(const ThrWorld *world)
{
    return world->walls;
}

const ThrSpline *thr_world_path(ThrWorld *world, guint path)
{
    if (!world->paths[path])
        world->paths[path] = thr_spline_new(&world->scene->paths.items[path]);
    return world->paths[path];
}

static Size *find_size(ThrWorld *world, float radius)
{
    guint i = 0;
    while (i < world->sizes->len && g_array_index(world->sizes, Size, i).radius != radius)
        i++;
    if (i == world->sizes->len)
        g_array_append_vals(world->sizes, &(Size){radius}, 1);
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
    g_ptr_array_add(world->roadmaps, thr_roadmap_new(world->mesh, radius));
    return size->roadmap = world->roadmaps->pdata[world->roadmaps->len - 1];
}

const ThrShape *thr_world_standing_room(ThrWorld *world, float radius)
{
    Size *size = find_size(world, radius);
    if (!size->standing_room)
        size->standing_room = thr_shape_shrink(world->free_ground, radius);
    return size->standing_room;
}

gboolean thr_world_fit(ThrWorld *world, float radius, vec2s *point)
{
    if (thr_roadmap_is_clear(thr_world_roadmap(world, 0), *point, radius))
        return TRUE;
    thr_world_standing_room(world, radius);
    return thr_shape_nearest(find_size(world, radius)->standing_room, *point, point);
}
