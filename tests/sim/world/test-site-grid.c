#include "base/random.h"
#include "sim/crowd/decide/site-grid.h"
#include "tests/support/harness.h"

#define PLACES 300
#define POINTS 5000

static vec2s point_within(float side, guint32 key)
{
    return VEC2(side * thr_random_unit(thr_hash(key, 1)), side * thr_random_unit(thr_hash(key, 2)));
}

static void a_cell_lists_in_order_every_place_that_reaches_it_and_few_more(void)
{
    Site places[PLACES] = {0};
    for (guint i = 0; i < PLACES; i++) {
        vec2s corner = glms_vec2_adds(point_within(400, i), 20);
        places[i].box =
            (ThrSegment){corner, glms_vec2_add(corner, point_within(i == 7 ? 400 : 30, ~i))};
    }
    Raster raster;
    g_autoptr(GArray) table = thr_site_grid_new(places, PLACES, &raster);
    const gint32 *words = (const gint32 *)table->data;
    guint reaching = 0;
    guint missed = 0;
    guint listed = 0;
    for (guint i = 0; i < POINTS; i++) {
        vec2s at = i < PLACES ? places[i].box.to : point_within(500, thr_hash(i, 3));
        int cell = site_grid_cell(raster, at);
        int next = words[cell];
        for (int place = 0; place < PLACES; place++) {
            gboolean is_listed = next < words[cell + 1] && words[next] == place;
            next += is_listed;
            reaching += site_may_reach(&places[place], at);
            missed += site_may_reach(&places[place], at) && !is_listed;
        }
        listed += words[cell + 1] - words[cell];
    }
    CHECK_AT_LEAST(reaching, PLACES);
    CHECK_AT_MOST(missed, 0);
    CHECK_AT_MOST(listed, 4 * POINTS);
}

static void without_places_every_point_has_an_empty_list(void)
{
    Raster raster;
    g_autoptr(GArray) table = thr_site_grid_new(NULL, 0, &raster);
    int cell = site_grid_cell(raster, VEC2(-3, 1e6f));
    CU_ASSERT_EQUAL(g_array_index(table, gint32, cell), g_array_index(table, gint32, cell + 1));
}

const TestCase test_cases[] = {
    TEST_CASE(a_cell_lists_in_order_every_place_that_reaches_it_and_few_more),
    TEST_CASE(without_places_every_point_has_an_empty_list),
    {NULL},
};
