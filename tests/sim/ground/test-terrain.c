#include "base/error.h"
#include "sim/ground/guess.h"
#include "sim/ground/terrain.h"
#include "sim/scene/cache.h"
#include "tests/support/harness.h"

/* An OBJ file in the making, given in the scene's space. */
typedef struct {
    GString *text;
    float units_a_metre;
    gboolean z_up;
} Set;

static Set new_set(void)
{
    return (Set){g_string_new(NULL), 1, FALSE};
}

static void add_quad(const Set *set, const vec3s corners[4])
{
    for (int i = 0; i < 4; i++) {
        vec3s at = glms_vec3_scale(corners[i], set->units_a_metre);
        g_string_append_printf(set->text, "v %f %f %f\n", at.x, set->z_up ? at.y : at.z,
                               set->z_up ? at.z : -at.y);
    }
    g_string_append(set->text, "f -4 -3 -2 -1\n");
}

/* It rises along x from `low.z` to `high.z`. */
static void add_sheet(const Set *set, vec3s low, vec3s high)
{
    add_quad(set, (vec3s[]){low, {{high.x, low.y, high.z}}, high, {{low.x, high.y, low.z}}});
}

static void add_box(const Set *set, vec3s low, vec3s high)
{
    const vec2s plan[] = {
        {{low.x, low.y}}, {{high.x, low.y}}, {{high.x, high.y}}, {{low.x, high.y}}};
    add_sheet(set, (vec3s){{low.x, low.y, high.z}}, high);
    add_sheet(set, (vec3s){{low.x, high.y, low.z}}, (vec3s){{high.x, low.y, low.z}});
    for (int i = 0; i < 4; i++) {
        vec2s a = plan[i], b = plan[(i + 1) % 4];
        add_quad(set, (vec3s[]){{{a.x, a.y, low.z}},
                                {{b.x, b.y, low.z}},
                                {{b.x, b.y, high.z}},
                                {{a.x, a.y, high.z}}});
    }
}

static ThrTerrain *open_file(const char *path, const char *settings, ThrReport *report,
                             GError **error)
{
    g_autoptr(ThrScene) scene =
        test_scene("{'throng': 1, 'ground': {'mesh': '%s'%s}}", path, settings);
    ThrTerrain *terrain = NULL;
    thr_terrain_open(scene, &terrain, report, error);
    return terrain;
}

static ThrTerrain *open_set(const Set *set, const char *settings, ThrReport *report)
{
    g_autofree char *path = test_write("set.obj", set->text->str);
    g_string_free(set->text, TRUE);
    g_autoptr(GError) error = NULL;
    ThrTerrain *terrain = open_file(path, settings, report, &error);
    REQUIRE_NO_ERROR(error);
    return terrain;
}

/* How many edges of the default regions lie between two points. */
static guint edges_between(const ThrTerrain *terrain, vec2s from, vec2s to)
{
    vec2s way = glms_vec2_sub(to, from);
    guint count = 0;
    for (guint i = 0; i < terrain->rings.count; i++) {
        const ThrPoints *ring = &terrain->rings.items[i].points;
        for (guint j = 0;
             terrain->regions[terrain->rings.items[i].region].is_default && j < ring->count; j++) {
            vec2s a = glms_vec2_sub(ring->items[j], from);
            vec2s b = glms_vec2_sub(ring->items[(j + 1) % ring->count], from);
            if ((glms_vec2_cross(way, a) > 0) == (glms_vec2_cross(way, b) > 0))
                continue;
            float share = glms_vec2_cross(a, b) / glms_vec2_cross(way, glms_vec2_sub(b, a));
            count += share > 0 && share < 1;
        }
    }
    return count;
}

static gboolean is_walkable(const ThrTerrain *terrain, float x, float y)
{
    return edges_between(terrain, (vec2s){{x, y}}, (vec2s){{x + 500, y + 1}}) % 2;
}

static float height_at(const ThrTerrain *terrain, float x, float y)
{
    return thr_terrain_height(terrain, (vec2s){{x, y}}, NAN, NULL);
}

/* Twelve steps of 17 by 30 cm lead from a yard onto a solid terrace that is larger than it. */
static void add_stairs(const Set *set)
{
    add_sheet(set, (vec3s){{-3, -3, 0}}, (vec3s){{12, 3, 0}});
    for (int i = 0; i < 12; i++)
        add_box(set, (vec3s){{0.3f * i, -1, 0}}, (vec3s){{0.3f * (i + 1), 1, 0.17f * (i + 1)}});
    add_box(set, (vec3s){{3.6f, -2.5f, 0}}, (vec3s){{11.5f, 2.5f, 2.21f}});
}

static void check_stairs(const ThrTerrain *terrain)
{
    CHECK_NEAR(edges_between(terrain, (vec2s){{-2, 0}}, (vec2s){{10, 0}}), 0, 0);
    CHECK_NEAR(edges_between(terrain, (vec2s){{2.5f, 0}}, (vec2s){{2.5f, 2}}), 2, 0);
    CHECK_NEAR(height_at(terrain, 8, 0), 2.21, 1e-4);
    for (int i = 0; i < 12; i++) {
        CHECK_NEAR(height_at(terrain, 0.3f * i + 0.002f, 0.4f), 0.17 * (i + 1), 1e-4);
        CHECK_NEAR(height_at(terrain, 0.3f * i + 0.298f, -0.4f), 0.17 * (i + 1), 1e-4);
    }
    for (int i = 10; i < 30; i++) {
        CHECK_NEAR(thr_terrain_level(terrain, (vec2s){{0.1f * i, 0}}, NAN),
                   (0.1 * i + 0.15) * 0.17 / 0.3, 0.025);
        CHECK_NEAR(thr_terrain_level(terrain, (vec2s){{0.1f * i + 0.05f, 0}}, NAN) -
                       thr_terrain_level(terrain, (vec2s){{0.1f * i, 0}}, NAN),
                   0.05 * 0.17 / 0.3, 0.005);
    }
    CHECK_NEAR(thr_terrain_level(terrain, (vec2s){{2.5f, 1.2f}}, NAN), 0, 1e-3);
}

static void stairs_have_exact_treads_and_an_even_level(void)
{
    Set set = new_set();
    add_stairs(&set);
    g_autoptr(ThrTerrain) terrain = open_set(&set, "", NULL);
    check_stairs(terrain);
    vec3s picked;
    CU_ASSERT_FATAL(
        thr_terrain_pick(terrain, (vec3s){{0, 0, 10.21f}}, (vec3s){{1, 0, -1}}, INFINITY, &picked));
    CHECK_NEAR(picked.x, 8, 0.05);
    CU_ASSERT_FALSE(
        thr_terrain_pick(terrain, (vec3s){{0, 0, 10}}, (vec3s){{1, 0, 1}}, INFINITY, &picked));
}

static void unit_and_axis_are_guessed_and_obeyed(void)
{
    Set set = {g_string_new(NULL), 1000, TRUE};
    add_stairs(&set);
    g_autoptr(ThrTerrain) terrain = open_set(&set, ", 'scale': 0.001, 'up': 'z'", NULL);
    check_stairs(terrain);
    g_autofree char *path = test_scratch("set.obj");
    float scale = 1;
    ThrUpAxis up = THR_UP_Y;
    CU_ASSERT(thr_ground_guess(path, &scale, &up, NULL) && up == THR_UP_Z && scale < 1);
}

static void slope_step_and_headroom_make_obstacles(void)
{
    for (int is_lenient = 0; is_lenient < 2; is_lenient++) {
        Set set = new_set();
        add_sheet(&set, (vec3s){{0, 0, 0}}, (vec3s){{10, 10, 0}});
        add_sheet(&set, (vec3s){{10, 0, 0}}, (vec3s){{12, 4, 1}});
        add_sheet(&set, (vec3s){{10, 6, 0}}, (vec3s){{12, 10, 2}});
        add_box(&set, (vec3s){{1, 1, 0}}, (vec3s){{3, 3, 0.25f}});
        add_box(&set, (vec3s){{1, 6, 0}}, (vec3s){{3, 8, 0.45f}});
        add_box(&set, (vec3s){{5, 1, 1.6f}}, (vec3s){{7, 3, 1.7f}});
        add_box(&set, (vec3s){{5, 6, 2.1f}}, (vec3s){{7, 8, 2.2f}});
        add_quad(&set, (vec3s[]){{{8, 4, 0}}, {{9, 6, 0}}, {{9, 6, 1}}, {{8, 4, 1}}});
        g_autoptr(ThrTerrain) terrain =
            open_set(&set, is_lenient ? ", 'slope': 50, 'step': 0.5, 'headroom': 1.5" : "", NULL);
        CU_ASSERT(is_walkable(terrain, 11, 2) && is_walkable(terrain, 2, 2) &&
                  is_walkable(terrain, 6, 7));
        CHECK_NEAR(is_walkable(terrain, 11, 8), is_lenient, 0);
        CHECK_NEAR(is_walkable(terrain, 2, 7), is_lenient, 0);
        CHECK_NEAR(is_walkable(terrain, 6, 2), is_lenient, 0);
        CHECK_NEAR(edges_between(terrain, (vec2s){{8, 5}}, (vec2s){{9, 5}}), 2, 0);
        CHECK_NEAR(height_at(terrain, 6, 7), 0, 1e-5);
        vec3s normal;
        CHECK_NEAR(thr_terrain_height(terrain, (vec2s){{11.23f, 2}}, NAN, &normal), 0.615, 1e-4);
        CHECK_NEAR(normal.x / normal.z, -0.5, 1e-4);
        CHECK_NEAR(thr_terrain_level(terrain, (vec2s){{11.23f, 2}}, NAN), 0.615, 0.003);
    }
}

static void a_height_picks_a_floor_and_the_lowest_is_the_default(void)
{
    Set set = new_set();
    add_sheet(&set, (vec3s){{-2, -5, 0}}, (vec3s){{14, 5, 0}});
    add_sheet(&set, (vec3s){{0, -1, 0}}, (vec3s){{6, 1, 3}});
    add_sheet(&set, (vec3s){{6, -1, 3}}, (vec3s){{12, 1, 3}});
    add_box(&set, (vec3s){{-3, -6, 8}}, (vec3s){{15, 6, 8.2f}});
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(ThrTerrain) terrain = open_set(&set, "", report);
    CHECK_NEAR(height_at(terrain, 2, 0), 1, 1e-4);
    CHECK_NEAR(height_at(terrain, 9, 0), 0, 1e-4);
    CHECK_NEAR(thr_terrain_height(terrain, (vec2s){{9, 0}}, 2.5f, NULL), 3, 1e-4);
    CHECK_NEAR(thr_terrain_level(terrain, (vec2s){{5, 0}}, 2), 2.5, 0.01);
    CHECK_NEAR(thr_terrain_level(terrain, (vec2s){{9, 3}}, 3), 3, 0);
    const float ceilings[][2] = {{INFINITY, 8.2f}, {5, 3}, {2, 0}};
    for (guint i = 0; i < G_N_ELEMENTS(ceilings); i++) {
        vec3s picked;
        CU_ASSERT_FATAL(thr_terrain_pick(terrain, (vec3s){{9, 0, 20}}, (vec3s){{0, 0, -1}},
                                         ceilings[i][0], &picked));
        CHECK_NEAR(picked.z, ceilings[i][1], 1e-3);
    }
    CU_ASSERT_FATAL(thr_report_count(report) == 2);
    CHECK_CONTAINS(thr_report_get(report, 1)->message, "lie over other floors");
}

static void a_ground_that_faces_down_is_turned_over(void)
{
    Set set = new_set();
    add_sheet(&set, (vec3s){{0, 5, 1}}, (vec3s){{5, 0, 1}});
    g_autoptr(ThrTerrain) terrain = open_set(&set, "", NULL);
    CHECK_NEAR(terrain->walkable_area, 25, 0.5);
    CHECK_NEAR(terrain->rings.items[0].points.count, 4, 1);
    CHECK_NEAR(height_at(terrain, 100, -100), 1, 1e-5);
}

static void a_set_that_cannot_be_used_names_the_cure(void)
{
    static const char *const cases[][3] = {
        {"v 0 0 0\nv 9 0 0\nv 0 9 0\nf 1 2 3\n", "", "check ground.up"},
        {"v 0 0 0\nv 0 0 9e4\nv 9e4 0 0\nf 1 2 3\n", "", "set ground.scale"},
        {"v 0 0 0\nv 0 0 9\nv 9 0 0\nf 1 2 3\n", ", 'outline': [[50, 0], [60, 0], [60, 9]]",
         "outside ground.outline"},
        {"v 0 0 0\nv 0 0 9\nv 9 0 0\nv 9 9 9\nl 1 2\n", "", "holds no faces"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = test_write("bad.obj", cases[i][0]);
        g_autoptr(GError) error = NULL;
        g_autoptr(ThrTerrain) terrain = open_file(path, cases[i][1], NULL, &error);
        CU_ASSERT_FATAL(!terrain && error);
        CHECK_CONTAINS(error->message, "bad.obj");
        CHECK_CONTAINS(error->message, cases[i][2]);
    }
}

static void scenes_that_share_a_cache_share_a_terrain_while_it_fits(void)
{
    g_autofree char *path = test_write("yard.obj", "v 0 0 0\nv 0 0 9\nv 9 0 0\nf 1 2 3\n");
    const float scales[] = {1, 1, 2};
    ThrTerrain *terrains[G_N_ELEMENTS(scales)];
    ThrSceneCache *cache = thr_scene_cache_new();
    for (guint i = 0; i < G_N_ELEMENTS(scales); i++) {
        g_autoptr(ThrScene) scene =
            test_scene("{'seed': %u, 'ground': {'mesh': '%s', 'scale': %g}}", i, path, scales[i]);
        thr_scene_use_cache(scene, cache);
        CU_ASSERT_FATAL(thr_terrain_open(scene, &terrains[i], NULL, NULL));
    }
    thr_scene_cache_unref(cache);
    CU_ASSERT_PTR_EQUAL(terrains[0], terrains[1]);
    CHECK_NEAR(terrains[2]->walkable_area / terrains[0]->walkable_area, 4, 0.2);
    for (guint i = 0; i < G_N_ELEMENTS(scales); i++)
        thr_terrain_unref(terrains[i]);
}

static void a_real_set_is_walkable(void)
{
    g_autofree char *path = test_shared("assets/sets/dungeon.obj");
    if (!path)
        return;
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrTerrain) terrain = open_file(path, "", NULL, &error);
    REQUIRE_NO_ERROR(error);

    CHECK_NEAR(edges_between(terrain, (vec2s){{20, 45}}, (vec2s){{20, 70}}), 0, 0);
    CHECK_NEAR(height_at(terrain, 20, 70) - height_at(terrain, 20, 45), 5, 0.5);
    CU_ASSERT_FALSE(is_walkable(terrain, 30, 30));
}

const TestCase test_cases[] = {
    TEST_CASE(stairs_have_exact_treads_and_an_even_level),
    TEST_CASE(unit_and_axis_are_guessed_and_obeyed),
    TEST_CASE(slope_step_and_headroom_make_obstacles),
    TEST_CASE(a_height_picks_a_floor_and_the_lowest_is_the_default),
    TEST_CASE(a_ground_that_faces_down_is_turned_over),
    TEST_CASE(a_set_that_cannot_be_used_names_the_cure),
    TEST_CASE(scenes_that_share_a_cache_share_a_terrain_while_it_fits),
    TEST_CASE(a_real_set_is_walkable),
    {NULL},
};
