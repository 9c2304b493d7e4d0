#include "sim/crowd/plan/planner-private.h"

#include "sim/crowd/plan/fields.h"
#include "sim/crowd/plan/keep.h"
#include "sim/crowd/plan/upload.h"

#define PROGRAM "world/plan.cl"
/* In the open, a crowd fans out round a corner by this times the root of its size, up to a limit.
 */
#define SPREAD_PER_ROOT 0.35f
#define WIDEST_SPREAD 5.0f

#define TABLE(name) THR_BUFFER(planner->tables[name])
#define JOURNEY_TABLES TABLE(JOURNEYS), TABLE(STOPS), TABLE(EDGES), TABLE(SAMPLES)

static void send_tables(ThrPlanner *planner, const ThrPopulation *population,
                        const ThrRouteTable *routes)
{
    const ThrItineraries *itineraries = population->itineraries;
    planner->tables[JOURNEYS] = thr_buffer_new(planner->device, itineraries->journeys,
                                               population->capacity * sizeof(Journey));
    GArray *tables[TABLE_COUNT] = {
        [STOPS] = routes->stops,         [EDGES] = itineraries->places->edges,
        [SAMPLES] = routes->samples,     [ROUTES] = routes->routes,
        [TRIANGLES] = routes->triangles, [VERTICES] = routes->vertices,
        [NODES] = routes->nodes,         [STEPS] = routes->steps,
        [ENTRANCES] = routes->entrances, [MARKS] = itineraries->marks->marks,
    };
    for (int i = STOPS; i < TABLE_COUNT; i++)
        planner->tables[i] = thr_buffer_from_array(planner->device, tables[i]);
    planner->crossing_words = itineraries->marks->words;
    planner->crossings =
        thr_buffer_new(planner->device, NULL, 2 * sizeof(guint32) * planner->crossing_words);
}

static void send_keep_field(ThrPlanner *planner, ThrWorld *world)
{
    g_autofree KeepCell *keep = thr_keep_field(world, &planner->keep_raster);
    planner->keep = thr_buffer_new(planner->device, keep,
                                   thr_raster_volume(planner->keep_raster) * sizeof *keep);
}

static void add_formations_and_movers(ThrPlanner *planner, const ThrPopulation *population,
                                      const ThrWorld *world)
{
    guint movers = thr_world_scene(world)->movers.count;
    guint players = population->is_interactive ? THR_PLAYER_COUNT : 0;
    if (population->courses->len > 0)
        planner->drill = thr_drill_new(planner->device, population->courses, population->capacity,
                                       movers + players);
    if (planner->drill || movers > 0)
        planner->avoidance =
            thr_avoidance_new(planner->device, world, population->capacity, players,
                              planner->drill ? thr_drill_box_count(planner->drill) : 0);
}

ThrPlanner *thr_planner_new(const ThrPopulation *population, ThrDevice *device, GError **error)
{
    const ThrItineraries *itineraries = population->itineraries;
    ThrWorld *world = itineraries->places->world;
    g_autoptr(ThrRouteTable) routes =
        thr_route_table_new(itineraries, thr_device_info(device)->largest_buffer, error);
    if (!routes)
        return NULL;
    g_autoptr(ThrPlanner) planner = g_new0(ThrPlanner, 1);
    planner->device = device;
    planner->actions = g_ptr_array_ref(itineraries->actions);
    planner->eikonal = thr_fields_solve(population, thr_world_scene(world)->simulation.planner,
                                        routes->stops, device, &planner->raster, error);
    if (!planner->eikonal)
        return NULL;
    planner->decide = thr_kernel_new(device, PROGRAM, "decide", NULL);
    planner->plan = thr_kernel_new(device, PROGRAM, "plan", NULL);
    planner->director = thr_director_new(population, device);
    planner->floors = thr_floor_follower_new(population, device);
    add_formations_and_movers(planner, population, world);
    guint travellers = itineraries->travellers + population->capacity - population->count;
    planner->spread = MIN(SPREAD_PER_ROOT * sqrtf(MAX(travellers, 1) - 1), WIDEST_SPREAD);

    const ThrRouteTable *tables = routes;
    if (population->is_interactive) {
        planner->dispatch = thr_dispatch_new(population, g_steal_pointer(&routes));
        planner->wake = thr_kernel_new(device, PROGRAM, "wake", NULL);
    }
    send_tables(planner, population, tables);
    send_keep_field(planner, world);
    return thr_device_flush(device, error) ? g_steal_pointer(&planner) : NULL;
}

void thr_planner_free(ThrPlanner *planner)
{
    if (!planner)
        return;
    ThrKernel *kernels[] = {planner->decide, planner->plan, planner->wake};
    for (guint i = 0; i < G_N_ELEMENTS(kernels); i++)
        thr_kernel_free(kernels[i]);
    for (int i = 0; i < TABLE_COUNT; i++)
        thr_buffer_free(planner->tables[i]);
    thr_buffer_free(planner->crossings);
    thr_buffer_free(planner->keep);
    thr_floor_follower_free(planner->floors);
    thr_drill_free(planner->drill);
    thr_avoidance_free(planner->avoidance);
    thr_dispatch_free(planner->dispatch);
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
    if (planner->has_new_goals)
        THR_RUN(planner->wake, crowd->shape.slots, THR_CROWD(crowd), TABLE(JOURNEYS));
    planner->has_new_goals = FALSE;
    THR_RUN(planner->decide, thr_kernel_blocks(planner->decide, crowd->shape.slots),
            THR_CROWD(crowd), JOURNEY_TABLES, THR_BUFFER(crowd->counters));
    thr_director_update(planner->director, crowd,
                        (ThrDirectedTables){.journeys = tables[JOURNEYS],
                                            .stops = tables[STOPS],
                                            .edges = tables[EDGES],
                                            .routes = tables[ROUTES],
                                            .triangles = tables[TRIANGLES],
                                            .nodes = tables[NODES]});
}

void thr_planner_plan(ThrPlanner *planner, const ThrCrowd *crowd)
{
    gsize words = planner->crossing_words * sizeof(guint32);
    if (words > 0)
        thr_buffer_fill(planner->crossings, crowd->shape.round % 2 * words, words, 0);
    thr_eikonal_renew(planner->eikonal, crowd);
    THR_RUN(planner->plan, thr_kernel_blocks(planner->plan, crowd->shape.slots), THR_CROWD(crowd),
            JOURNEY_TABLES, TABLE(ROUTES), TABLE(TRIANGLES), TABLE(VERTICES), TABLE(NODES),
            TABLE(STEPS), TABLE(ENTRANCES), THR_FLOAT(planner->spread), TABLE(MARKS),
            THR_BUFFER(planner->crossings), THR_UINT(planner->crossing_words),
            THR_BUFFER(thr_eikonal_fields(planner->eikonal)),
            THR_BUFFER(thr_eikonal_potentials(planner->eikonal)),
            THR_BUFFER(thr_eikonal_costs(planner->eikonal)),
            THR_BUFFER(thr_eikonal_links(planner->eikonal)), THR_VALUE(planner->raster),
            THR_BUFFER(planner->keep), THR_VALUE(planner->keep_raster), THR_RIDES(planner->floors));
    thr_director_accompany(planner->director, crowd);
}

void thr_planner_amend_plans(ThrPlanner *planner, const ThrCrowd *crowd, const ThrWallGrid *walls)
{
    if (planner->drill)
        thr_drill_march(planner->drill, crowd, planner->tables[JOURNEYS],
                        thr_avoidance_forecasts(planner->avoidance));
    if (planner->avoidance)
        thr_avoidance_foresee(planner->avoidance, crowd, walls);
}

void thr_planner_amend_steering(ThrPlanner *planner, const ThrCrowd *crowd,
                                const ThrCrowdGrid *grid)
{
    if (planner->drill)
        thr_drill_dress(planner->drill, crowd);
    if (planner->avoidance)
        thr_avoidance_make_room(planner->avoidance, crowd, grid);
}

ThrAvoidance *thr_planner_avoidance(const ThrPlanner *planner)
{
    return planner->avoidance;
}

ThrDirector *thr_planner_director(const ThrPlanner *planner)
{
    return planner->director;
}

ThrFloorFollower *thr_planner_floors(const ThrPlanner *planner)
{
    return planner->floors;
}
