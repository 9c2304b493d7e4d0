#include "sim/crowd/plan/planner.h"

#include "sim/crowd/plan/atlas.h"

/* In the open, a crowd fans out round a corner by this times the root of its size, up to a limit.
 */
#define SPREAD_PER_ROOT 0.35f
#define WIDEST_SPREAD 5.0f

/* In the order of JOURNEY_PARAMETERS , ATLAS_PARAMETERS and MARK_PARAMETERS. */
enum {
    JOURNEYS,
    STOPS,
    EDGES,
    TRAIL,
    ROUTES,
    TRIANGLES,
    VERTICES,
    POSTS,
    STEPS,
    ENTRANCES,
    MARKS,
    TABLE_COUNT,
};

#define TABLE(name) THR_BUFFER(planner->tables[name])
#define JOURNEY_TABLES TABLE(JOURNEYS), TABLE(STOPS), TABLE(EDGES), TABLE(TRAIL)

struct ThrPlanner {
    ThrKernel *decide, *plan;
    ThrBuffer *tables[TABLE_COUNT];
    ThrBuffer *crossings;
    guint crossing_words;
    float spread;
    GPtrArray *actions;
};

ThrPlanner *thr_planner_new(const ThrPopulation *population, ThrDevice *device, GError **error)
{
    const ThrItineraries *itineraries = population->itineraries;
    g_autoptr(ThrAtlas) atlas =
        thr_atlas_new(itineraries, thr_device_info(device)->largest_buffer, error);
    if (!atlas)
        return NULL;
    g_autoptr(ThrPlanner) planner = g_new0(ThrPlanner, 1);
    planner->decide = thr_kernel_new(device, "world/plan.cl", "decide", NULL);
    planner->plan = thr_kernel_new(device, "world/plan.cl", "plan", NULL);
    planner->spread =
        MIN(SPREAD_PER_ROOT * sqrtf(MAX(itineraries->travellers, 1) - 1), WIDEST_SPREAD);

    planner->actions = g_ptr_array_ref(itineraries->actions);
    planner->crossing_words = 2 * itineraries->marks->crossing_count;
    planner->crossings =
        thr_buffer_new(device, NULL, 2 * sizeof(guint32) * planner->crossing_words);
    planner->tables[JOURNEYS] =
        thr_buffer_new(device, itineraries->journeys, population->count * sizeof(Journey));
    GArray *tables[TABLE_COUNT] = {
        [STOPS] = atlas->stops,         [EDGES] = itineraries->places->edges,
        [TRAIL] = atlas->trail,         [ROUTES] = atlas->routes,
        [TRIANGLES] = atlas->triangles, [VERTICES] = atlas->vertices,
        [POSTS] = atlas->posts,         [STEPS] = atlas->steps,
        [ENTRANCES] = atlas->entrances, [MARKS] = itineraries->marks->marks,
    };
    for (int i = STOPS; i < TABLE_COUNT; i++)
        planner->tables[i] = thr_buffer_new(
            device, tables[i]->data, (gsize)tables[i]->len * g_array_get_element_size(tables[i]));
    return thr_device_flush(device, error) ? g_steal_pointer(&planner) : NULL;
}

void thr_planner_free(ThrPlanner *planner)
{
    if (!planner)
        return;
    thr_kernel_free(planner->decide);
    thr_kernel_free(planner->plan);
    for (int i = 0; i < TABLE_COUNT; i++)
        thr_buffer_free(planner->tables[i]);
    thr_buffer_free(planner->crossings);
    g_ptr_array_unref(planner->actions);
    g_free(planner);
}

const char *const *thr_planner_actions(const ThrPlanner *planner)
{
    static const char *const none[] = {NULL};
    return planner->actions->len > 0 ? (const char *const *)planner->actions->pdata : none;
}

void thr_planner_decide(ThrPlanner *planner, const ThrCrowd *crowd)
{
    THR_RUN(planner->decide, thr_kernel_blocks(planner->decide, crowd->shape.slots),
            THR_CROWD(crowd), JOURNEY_TABLES, THR_BUFFER(crowd->tallies));
}

void thr_planner_plan(ThrPlanner *planner, const ThrCrowd *crowd)
{
    gsize words = planner->crossing_words * sizeof(guint32);
    if (words > 0)
        thr_buffer_fill(planner->crossings, crowd->shape.round % 2 * words, words, 0);
    THR_RUN(planner->plan, thr_kernel_blocks(planner->plan, crowd->shape.slots), THR_CROWD(crowd),
            JOURNEY_TABLES, TABLE(ROUTES), TABLE(TRIANGLES), TABLE(VERTICES), TABLE(POSTS),
            TABLE(STEPS), TABLE(ENTRANCES), THR_FLOAT(planner->spread), TABLE(MARKS),
            THR_BUFFER(planner->crossings), THR_UINT(planner->crossing_words));
}
