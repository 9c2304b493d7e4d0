#include "motion/cast/own-speeds.h"
#include "sim/scene/own-speeds.h"
#include "tests/motion/clips/acting.h"
#include "tests/motion/rig/disguise.h"
#include "tests/support/harness.h"

static void write_walk(const char *name, float speed)
{
    g_autoptr(ThrClip) loop = test_act_walk(thr_gait_walk(speed));
    g_free(test_write_bvh(name, &(TestDisguise){0}, loop));
}

/* `keys` are those of its one group. */
static ThrScene *scene_with(const char *files, const char *keys, ThrReport *report)
{
    g_autofree char *path = test_scratch(files);
    g_autoptr(ThrScene) scene = test_scene(
        "{'throng': 1, 'areas': [{'name': 'a', 'outline': [[0, 0], [40, 0], [40, 40], [0, 40]]}],"
        " 'characters': [{'name': 'c', 'clips': ['%s'], 'borrow': 'never'}],"
        " 'groups': [{'name': 'g', 'count': 20, 'from': 'a', %s}]}",
        path, keys);
    return thr_scene_take_own_speeds(scene, (ThrCharacterLoader){0}, report);
}

static float speed_with(const char *files, const char *keys)
{
    g_autoptr(ThrScene) scene = scene_with(files, keys, NULL);
    return thr_group_speed(scene->groups.items, 0).mean;
}

static void only_walks_far_from_the_default_set_the_speed(void)
{
    write_walk("walk_a.bvh", 0.5f);
    write_walk("walk_b.bvh", 1.2f);
    CHECK_NEAR(speed_with("walk_a.bvh", "'character': 'c'"), 0.5, 0.02);
    CHECK_NEAR(speed_with("walk_b.bvh", "'character': 'c'"), 1.34, 1e-6);
    CHECK_NEAR(speed_with("walk_?.bvh", "'character': 'c'"), 1.34, 1e-6);
    CHECK_NEAR(
        speed_with("walk_a.bvh", "'character': 'c', 'speed': {'mean': 1.34, 'spread': 0.26}"), 1.34,
        1e-6);
}

static void in_a_mixed_group_each_goes_as_its_character(void)
{
    write_walk("slow.bvh", 0.5f);
    g_autoptr(ThrScene) scene = scene_with("slow.bvh", "'character': ['c', 'mannequin']", NULL);
    g_autoptr(ThrTracks) roster = thr_tracks_new(scene, NULL);
    g_autoptr(ThrCast) cast = thr_cast_new(scene, roster, NULL, NULL);
    CU_ASSERT_FATAL(cast && cast->character_count == 2);
    for (guint i = 0; i < cast->actor_count; i++) {
        const ThrActor *actor = &cast->actors[i];
        gboolean is_slow = g_str_equal(cast->characters[actor->character]->name, "c");
        CHECK_NEAR(thr_group_speed(scene->groups.items, actor->key).mean, is_slow ? 0.5 : 1.34,
                   0.02);
    }
}

static void a_character_that_cannot_be_loaded_is_a_warning(void)
{
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(ThrScene) scene = scene_with("gone.bvh", "'character': 'c'", report);
    CU_ASSERT_FATAL(thr_report_count(report) == 1);
    CHECK_CONTAINS(thr_report_get(report, 0)->message, "default speed");
    CHECK_NEAR(thr_group_speed(scene->groups.items, 0).mean, 1.34, 1e-6);
}

static void another_take_makes_tracks_stale_only_by_its_speed(void)
{
    write_walk("a.bvh", 0.5f);
    write_walk("b.bvh", 0.5f);
    write_walk("c.bvh", 0.7f);
    g_auto(GStrv) prints = g_new0(char *, 4);
    const char *const files[] = {"a.bvh", "b.bvh", "c.bvh"};
    for (guint i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autoptr(ThrScene) scene = scene_with(files[i], "'character': 'c'", NULL);
        prints[i] = thr_scene_fingerprint(scene);
    }
    CU_ASSERT_STRING_EQUAL(prints[0], prints[1]);
    CU_ASSERT_STRING_NOT_EQUAL(prints[0], prints[2]);
}

const TestCase test_cases[] = {
    TEST_CASE(only_walks_far_from_the_default_set_the_speed),
    TEST_CASE(in_a_mixed_group_each_goes_as_its_character),
    TEST_CASE(a_character_that_cannot_be_loaded_is_a_warning),
    TEST_CASE(another_take_makes_tracks_stale_only_by_its_speed),
    {NULL},
};
