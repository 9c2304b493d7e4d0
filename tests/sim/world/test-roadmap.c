/* The roadmap and the wall bins, held against GEOS and against brute force. */
#include "base/random.h"
#include "sim/world/wall-grid.h"
#include "tests/sim/world/ghosts.h"

static vec2s any_point(guint32 key)
{
    return VEC2(32 * thr_random_unit(thr_hash(key, 0)) - 1,
                32 * thr_random_unit(thr_hash(key, 1)) - 1);
}

static ThrScene *jumble(guint32 seed)
{
    g_autofree char *set = jumbled_set(seed, 40);
    return test_scene("{'throng': 1, %s}", set);
}

/* A spike points at a long wall, and the whole set is turned to any angle. */
static void a_gap_is_measured_to_a_millimetre(void)
{
    for (int i = 0; i < 40; i++) {
        float gap = i % 2 ? 0.601f : 0.599f;
        vec2s points[] = {VEC2(-30, 0), VEC2(50, 0),  VEC2(50, 9), VEC2(2, 9), VEC2(0, gap),
                          VEC2(-1, 9),  VEC2(-30, 9), VEC2(-9, 4), VEC2(9, 4)};
        for (guint j = 0; j < G_N_ELEMENTS(points); j++)
            points[j] = glms_vec2_rotate(points[j], i * 0.37f);
        ThrScene scene = {.ground.outline = {points, 7}};
        g_autoptr(ThrWorld) world = thr_world_new(&scene, NULL);
        const ThrRoadmap *roadmap = thr_world_roadmap(world, 0.3f);
        CU_ASSERT_EQUAL(thr_roadmap_region(roadmap, (ThrLayerPoint){points[7]}) ==
                            thr_roadmap_region(roadmap, (ThrLayerPoint){points[8]}),
                        gap > 0.6f);
        g_autoptr(GArray) edges = thr_roadmap_edges(roadmap);
        float narrowest = INFINITY;
        for (guint j = 0; j < edges->len; j++)
            narrowest = MIN(narrowest, g_array_index(edges, ThrRoadmapEdge, j).clearance);
        CU_ASSERT_EQUAL(fabsf(narrowest - gap / 2) < 1e-4f, gap > 0.6f);
    }
}

/* Counts the pairs of points that one roadmap joins and the other parts. */
static guint count_parted(const ThrRoadmap *joining, const ThrRoadmap *parting,
                          const GArray *points)
{
    g_autoptr(GHashTable) regions = g_hash_table_new(NULL, NULL);
    guint parted = 0;
    for (guint i = 0; i < points->len; i++) {
        vec2s point = g_array_index(points, vec2s, i);
        gpointer key = GINT_TO_POINTER(thr_roadmap_region(joining, (ThrLayerPoint){point}));
        gpointer value = GINT_TO_POINTER(thr_roadmap_region(parting, (ThrLayerPoint){point}) + 2);
        gpointer earlier = g_hash_table_lookup(regions, key);
        parted += earlier && earlier != value;
        g_hash_table_insert(regions, key, value);
    }
    return parted;
}

/* A roadmap whose regions are the parts of the ground that GEOS leaves after shrinking it. */
static ThrRoadmap *shrunken_parts(ThrWorld *world, float radius)
{
    g_autoptr(GArray) edges = thr_shape_edges(thr_world_standing_room(world, radius, 0));
    g_autoptr(GArray) seams = g_array_new(FALSE, FALSE, sizeof(ThrSeam));
    ThrTriangulation *layer = thr_triangulation_new(edges);
    g_autoptr(ThrTriangulation) mesh = thr_triangulation_join(&layer, 1, seams);
    return thr_roadmap_new(mesh, 0, NULL, 0);
}

static void regions_are_the_parts_of_the_shrunken_ground(void)
{
    guint most_regions = 0;
    for (guint32 seed = 0; seed < 30; seed++) {
        g_autoptr(ThrScene) scene = jumble(seed);
        g_autoptr(ThrWorld) world = thr_world_new(scene, NULL);
        float radius = 0.2f + 0.03f * seed;
        g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(vec2s));
        for (guint32 i = 0; i < 1500; i++) {
            vec2s point = any_point(thr_hash(seed, i));
            if (thr_roadmap_is_clear(thr_world_roadmap(world, 0), (ThrLayerPoint){point},
                                     1.05f * radius))
                g_array_append_val(points, point);
        }
        g_autoptr(ThrRoadmap) smaller = shrunken_parts(world, 0.99f * radius);
        g_autoptr(ThrRoadmap) larger = shrunken_parts(world, 1.03f * radius);
        const ThrRoadmap *roadmap = thr_world_roadmap(world, radius);
        CHECK_AT_MOST(count_parted(roadmap, smaller, points), 0);
        CHECK_AT_MOST(count_parted(larger, roadmap, points), 0);
        most_regions = MAX(most_regions, larger->region_count);
    }
    CHECK_AT_LEAST(most_regions, 5);
}

/* Scribbles on a coarse grid far from the origin: many points are in line, and many edges touch. */
static void tangled_ground_keeps_its_area(void)
{
    for (guint32 seed = 0; seed < 200; seed++) {
        vec2s points[24];
        for (guint32 i = 0; i < G_N_ELEMENTS(points); i++)
            points[i] = VEC2(seed % 2 * 9000 + thr_hash(seed, 2 * i) % 9 * 1.5f,
                             thr_hash(seed, 2 * i + 1) % 9 * 0.7f);
        ThrScene scene = {.ground.outline = {points, 4 + seed % 20}};
        g_autoptr(ThrShape) ground = thr_shape_from_ground(&scene);
        g_autoptr(ThrWorld) world = thr_world_new(&scene, NULL);
        const ThrRoadmap *roadmap = thr_world_roadmap(world, 0.2f);
        double area = 0;
        for (guint i = 0; i < roadmap->triangles.count; i++) {
            const vec2s *at = roadmap->triangles.items[i].points;
            if (roadmap->triangles.items[i].region != NO_REGION)
                area +=
                    fabsf(plane_cross(plane_offset(at[0], at[1]), plane_offset(at[0], at[2]))) / 2;
        }
        CHECK_NEAR(area, thr_shape_area(ground), 0.03);
    }
}

static void points_are_fitted_to_the_nearest_free_spot(void)
{
    g_autoptr(ThrScene) scene = jumble(1);
    g_autoptr(ThrWorld) world = thr_world_new(scene, NULL);
    const GArray *walls = thr_world_walls(world, 0);
    for (guint32 i = 0; i < 2000; i++) {
        vec2s point = any_point(i);
        gboolean clear = plane_encloses((const ThrSegment *)walls->data, walls->len, point) &&
                         distance_to_walls(walls, point) >= 0.4f;
        CU_ASSERT_EQUAL(
            thr_roadmap_is_clear(thr_world_roadmap(world, 0), (ThrLayerPoint){point}, 0.4f), clear);
        ThrLayerPoint found;
        CU_ASSERT_TRUE(thr_world_fit(world, 0.4f, (vec3s){{point.x, point.y, NAN}}, &found));
        vec2s fitted = found.at;
        if (clear)
            CHECK_AT_MOST(plane_distance(point, fitted), 0);
        else
            CHECK_NEAR(distance_to_walls(walls, fitted), 0.4, 0.01);
        CU_ASSERT_NOT_EQUAL(
            thr_roadmap_region(thr_world_roadmap(world, 0.4f), (ThrLayerPoint){fitted}), NO_REGION);
    }
}

static void bins_list_every_wall_in_reach(void)
{
    g_autoptr(ThrScene) scene = jumble(2);
    g_autoptr(ThrWorld) world = thr_world_new(scene, NULL);
    g_autoptr(ThrWallGrid) bins = thr_wall_grid_new(world, test_device(), 1.1f);
    g_autofree guint32 *index = test_read_buffer(bins->index);
    g_autofree ThrSegment *listed = test_read_buffer(bins->walls);
    const GArray *walls = thr_world_walls(world, 0);
    for (guint32 i = 0; i < 3000; i++) {
        vec2s point = any_point(i);
        guint x = (point.x - bins->grid.low_x) * bins->grid.cells_per_metre;
        guint y = (point.y - bins->grid.low_y) * bins->grid.cells_per_metre;
        guint cell = index[y / WALL_TILE_SIDE * bins->grid.tiles_x + x / WALL_TILE_SIDE] +
                     y % WALL_TILE_SIDE * WALL_TILE_SIDE + x % WALL_TILE_SIDE;
        int missing = 0;
        for (guint j = 0; j < walls->len; j++) {
            ThrSegment wall = g_array_index(walls, ThrSegment, j);
            missing += plane_distance(point, plane_nearest(wall, point, 0)) <= 1.1f;
        }
        for (guint j = index[cell]; j < index[cell + 1]; j++)
            missing -= plane_distance(point, plane_nearest(listed[j], point, 0)) <= 1.1f;
        CHECK_NEAR(missing, 0, 0);
    }
}

static void bins_stay_small_on_a_wide_ground(void)
{
    g_autoptr(ThrScene) scene = test_scene(
        "{'throng': 1, 'ground': {'outline': [[0, 0], [5000, 9], [5000, 5000], [70, 5000]]}}");
    g_autoptr(ThrWorld) world = thr_world_new(scene, NULL);
    g_autoptr(ThrWallGrid) bins = thr_wall_grid_new(world, test_device(), 1);
    CHECK_AT_MOST(thr_buffer_size(bins->index) + thr_buffer_size(bins->walls), 4e6);
}

const TestCase test_cases[] = {
    TEST_CASE(a_gap_is_measured_to_a_millimetre),
    TEST_CASE(regions_are_the_parts_of_the_shrunken_ground),
    TEST_CASE(tangled_ground_keeps_its_area),
    TEST_CASE(points_are_fitted_to_the_nearest_free_spot),
    TEST_CASE(bins_list_every_wall_in_reach),
    TEST_CASE(bins_stay_small_on_a_wide_ground),
    {NULL},
};
