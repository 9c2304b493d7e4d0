#include "motion/cast/cast.h"
#include "motion/mannequin/mannequin.h"
#include "tests/support/harness.h"

static ThrCast *cast_of(guint others)
{
    g_autoptr(ThrScene) scene =
        test_scene("{'paths': [{'name': 'p', 'points': [[0, 0], [9, 0]]}],"
                   " 'characters': [{'name': 'child', 'height': 1.2, 'height_spread': 0}],"
                   " 'groups': [{'name': 'family', 'count': 200, 'path': 'p', 'character': "
                   "['child', 'mannequin']},"
                   "            {'name': 'others', 'count': %u, 'path': 'p'},"
                   "            {'name': 'adults', 'count': 300, 'path': 'p',"
                   "             'people': {'children': 0, 'elderly': 0}}]}",
                   others);
    g_autoptr(ThrTracks) tracks = thr_tracks_new(scene, NULL);
    g_autoptr(GError) error = NULL;
    ThrCast *cast = thr_cast_new(scene, tracks, NULL, &error);
    REQUIRE_NO_ERROR(error);
    return cast;
}

static void a_list_of_characters_is_shared_out(void)
{
    g_autoptr(ThrCast) cast = cast_of(0);
    guint children = 0;
    for (guint i = 0; i < 200; i++)
        children += fabsf(thr_cast_model(cast, i)->height * cast->actors[i].size - 1.2f) < 1e-3f;
    CHECK_BETWEEN(children, 75, 125);
    CU_ASSERT_EQUAL(cast->character_count, 2);
}

static void mannequins_vary_as_adults_do(void)
{
    g_autoptr(ThrCast) cast = cast_of(0);
    g_autoptr(GHashTable) looks = g_hash_table_new(NULL, NULL);
    double squares = 0;
    for (guint i = 200; i < 500; i++) {
        const ThrActor *actor = &cast->actors[i];
        squares += pow((actor->size - 1) * thr_cast_model(cast, i)->height, 2);
        g_hash_table_add(looks, GUINT_TO_POINTER(actor->palette * 100 + actor->mesh));
    }
    CHECK_BETWEEN(sqrt(squares / 300), 0.05, 0.09);
    CHECK_AT_LEAST(g_hash_table_size(looks), 100);
}

static void women_are_shorter_than_men(void)
{
    g_autoptr(ThrCast) cast = cast_of(0);
    double heights[2] = {0};
    guint counts[2] = {0};
    for (guint i = 200; i < 500; i++) {
        const ThrModel *model = thr_cast_model(cast, i);
        gboolean woman = (thr_mannequin_body(cast->actors[i].mesh).traits & THR_TRAIT(FEMALE)) != 0;
        heights[woman] += model->height * cast->actors[i].size;
        counts[woman]++;
    }
    CHECK_NEAR(counts[0], counts[1], 10);
    CHECK_BETWEEN(heights[0] / counts[0] - heights[1] / counts[1], 0.06, 0.11);
}

static void a_small_group_holds_no_twins(void)
{
    g_autoptr(ThrCast) cast = cast_of(0);
    const ThrModel *model = thr_cast_model(cast, 200);
    const ThrActor *adults = &cast->actors[200];
    for (guint i = 0; i < model->palette_count; i++) {
        for (guint other = 0; other < i; other++) {
            CU_ASSERT(adults[i].palette != adults[other].palette);
            CU_ASSERT(i >= 24 || adults[i].mesh != adults[other].mesh);
        }
    }
}

static void editing_one_group_recasts_no_other(void)
{
    g_autoptr(ThrCast) before = cast_of(0);
    g_autoptr(ThrCast) after = cast_of(17);
    for (guint i = 200; i < 500; i++) {
        const ThrActor *was = &before->actors[i];
        const ThrActor *is = &after->actors[i + 17];
        CU_ASSERT(was->mesh == is->mesh && was->palette == is->palette && was->size == is->size);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(a_list_of_characters_is_shared_out), TEST_CASE(mannequins_vary_as_adults_do),
    TEST_CASE(women_are_shorter_than_men),         TEST_CASE(a_small_group_holds_no_twins),
    TEST_CASE(editing_one_group_recasts_no_other), {NULL},
};
