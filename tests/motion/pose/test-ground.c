#include "motion/pose/inspect.h"
#include "tests/motion/pose/footwork.h"
#include "tests/motion/pose/soles.h"
#include "tests/motion/pose/stage.h"

#define AGENTS 6

static void add_corner(GString *text, float x, float z)
{
    char along[G_ASCII_DTOSTR_BUF_SIZE];
    char up[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_dtostr(along, sizeof along, x);
    g_ascii_dtostr(up, sizeof up, z);
    g_string_append_printf(text, "v %1$s -2 %2$s\nv %1$s 8 %2$s\n", along, up);
    if (x > -3)
        g_string_append(text, "f -4 -2 -1 -3\n");
}

/* Along +x: level, up from 2 m on, a landing, and down again. With no `riser`, it is a ramp. */
static ThrScene *hill_scene(float tread, float rise, gboolean riser)
{
    g_autoptr(GString) text = g_string_new("");
    add_corner(text, -3, 0);
    for (int i = 0; i < 16; i++) {
        float x = 2 + i * tread + (i < 8 ? 0 : 1.5f);
        int level = i < 8 ? i : 16 - i;
        add_corner(text, x, level * rise);
        if (riser || i % 8 == 7)
            add_corner(text, x + (riser ? 0 : tread), (level + (i < 8 ? 1 : -1)) * rise);
    }
    add_corner(text, 20, 0);
    g_autofree char *name = g_strdup_printf("hill-%d-%d.obj", (int)(rise * 100), riser);
    g_autofree char *path = test_write(name, text->str);
    return test_scene("{'throng': 1, 'ground': {'mesh': '%s', 'up': 'z'},"
                      " 'areas': [{'name': 'a', 'outline': [[-2, 0], [1, 0], [1, 6], [-2, 6]]}],"
                      " 'groups': [{'name': 'g', 'count': %d, 'from': 'a'}]}",
                      path, AGENTS);
}

/* The tracks stay at height 0, as those of an agent that an edit has moved would. */
static TestSoles check_planting(float tread, float rise, gboolean riser, const TestScript *script,
                                float *pop)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrScene) scene = hill_scene(tread, rise, riser);
    g_autoptr(ThrTerrain) terrain = NULL;
    thr_terrain_open(scene, &terrain, NULL, &error);
    REQUIRE_NO_ERROR(error);
    CHECK_NEAR(thr_terrain_height(terrain, (vec2s){{2.5f + 8 * tread, 2}}, NAN, NULL), 8 * rise,
               0.001);
    g_autoptr(TestPerformers) performers = test_stage_in(scene, script, NULL);

    TestSoles soles = test_soles(performers, terrain);
    CHECK_AT_MOST(soles.worst_gap, 0.02);
    *pop = test_footwork(performers, 24).pop;
    for (guint agent = 0; agent < AGENTS; agent++)
        CHECK_AT_MOST(
            thr_performance_slide(performers->performances[agent], 24, 0, G_MAXUINT).worst, 0.02);
    return soles;
}

static void check_hill(float tread, float rise, gboolean riser, const TestScript *script)
{
    float pop;
    CHECK_AT_MOST(check_planting(tread, rise, riser, script, &pop).sunken_share, 0.005);
    CHECK_AT_MOST(pop, 70);
}

static void feet_lie_on_a_ramp(void)
{
    check_hill(0.4f, 0.14f, FALSE, &(TestScript){"", {{12, 1}}});
}

static void feet_lie_across_a_ramp(void)
{
    check_hill(0.4f, 0.1f, FALSE, &(TestScript){"", {{3, 1}, {1, 0.5f, 0, 90}, {2, 0.7f}, {3}}});
}

static void feet_find_the_treads_of_stairs(void)
{
    check_hill(0.3f, 0.17f, TRUE, &(TestScript){"", {{16, 0.6f}}});
}

/* At three treads a second, a swinging foot may brush an edge, and moves as a runner's does. */
static void feet_find_steep_stairs_in_a_hurry(void)
{
    float pop;
    CHECK_AT_MOST(
        check_planting(0.27f, 0.19f, TRUE, &(TestScript){"", {{12, 0.8f}}}, &pop).sunken_share,
        0.02);
    CHECK_AT_MOST(pop, 100);
}

static void one_may_wait_on_the_stairs(void)
{
    check_hill(0.3f, 0.17f, TRUE, &(TestScript){"", {{5, 0.6f}, {3}, {7, 0.6f}, {3}, {8, 0.3f}}});
}

const TestCase test_cases[] = {
    TEST_CASE(feet_lie_on_a_ramp),
    TEST_CASE(feet_lie_across_a_ramp),
    TEST_CASE(feet_find_the_treads_of_stairs),
    TEST_CASE(feet_find_steep_stairs_in_a_hurry),
    TEST_CASE(one_may_wait_on_the_stairs),
    {NULL},
};
