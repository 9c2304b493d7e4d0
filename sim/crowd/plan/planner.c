#include "sim/crowd/plan/planner.h"

#include "sim/crowd/decide/director.h"
#include "sim/crowd/plan/atlas.h"
#include "sim/crowd/plan/fields.h"
#include "sim/crowd/plan/keep.h"
#include "sim/crowd/plan/upload.h"

/* In the open, a crowd fans out round a corner by this times the root of its size, up to a limit.
 */
#define SPREAD_PER_ROOT 0.35f
#define WIDEST_SPREAD 5.0f
#define RENEWAL_ROUNDS 8 /* from one solution of a continuum's fields to the next */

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
    ThrDirector *director;
    ThrEikonal *eikonal;
    ThrBuffer *keep;
    Raster raster, keep_raster;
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
    ThrWorld *world = itineraries->places->world;
    planner->eikonal = thr_fields_solve(population, thr_world_scene(world)->simulation.planner,
                                        atlas->stops, device, &planner->raster, error);
    if (!planner->eikonal)
        return NULL;
    g_autofree KeepCell *keep = thr_keep_field(world, &planner->keep_raster);
    planner->keep =
        thr_buffer_new(device, keep, thr_raster_size(planner->keep_raster) * sizeof *keep);
    planner->director = thr_director_new(population->minds, population->count, device);
    GArray *tables[TABLE_COUNT] = {
        [STOPS] = atlas->stops,         [EDGES] = itineraries->places->edges,
        [TRAIL] = atlas->trail,         [ROUTES] = atlas->routes,
        [TRIANGLES] = atlas->triangles, [VERTICES] = atlas->vertices,
        [POSTS] = atlas->posts,         [STEPS] = atlas->steps,
        [ENTRANCES] = atlas->entrances, [MARKS] = itineraries->marks->marks,
    };
    for (int i = STOPS; i < TABLE_COUNT; i++)
        planner->tables[i] = thr_buffer_from_array(device, tables[i]);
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
    thr_buffer_free(planner->keep);
    thr_eikonal_free(planner->eikonal);
    thr_director_free(planner->director);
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
    ThrBuffer *const *tables = planner->tables;
    thr_director_think(planner->director, crowd,
                       (ThrDirectedTables){tables[JOURNEYS], tables[STOPS], tables[EDGES],
                                           tables[ROUTES], tables[TRIANGLES]});
    THR_RUN(planner->decide, thr_kernel_blocks(planner->decide, crowd->shape.slots),
            THR_CROWD(crowd), JOURNEY_TABLES, THR_BUFFER(crowd->tallies));
}

void thr_planner_plan(ThrPlanner *planner, const ThrCrowd *crowd)
{
    gsize words = planner->crossing_words * sizeof(guint32);
    if (words > 0)
        thr_buffer_fill(planner->crossings, crowd->shape.round % 2 * words, words, 0);
    if (crowd->shape.round % RENEWAL_ROUNDS == 0)
        thr_eikonal_renew(planner->eikonal, crowd);
    THR_RUN(planner->plan, thr_kernel_blocks(planner->plan, crowd->shape.slots), THR_CROWD(crowd),
            JOURNEY_TABLES, TABLE(ROUTES), TABLE(TRIANGLES), TABLE(VERTICES), TABLE(POSTS),
            TABLE(STEPS), TABLE(ENTRANCES), THR_FLOAT(planner->spread), TABLE(MARKS),
            THR_BUFFER(planner->crossings), THR_UINT(planner->crossing_words),
            THR_BUFFER(thr_eikonal_fields(planner->eikonal)),
            THR_BUFFER(thr_eikonal_potentials(planner->eikonal)),
            THR_BUFFER(thr_eikonal_costs(planner->eikonal)), THR_VALUE(planner->raster),
            THR_BUFFER(planner->keep), THR_VALUE(planner->keep_raster));
    thr_director_accompany(planner->director, crowd);
}
