/* Creates and frees a simulation. */
#include "kernels/host/tuning.h"
#include "sim/crowd/simulation-private.h"

#define LONGEST_STEP (1 / 23.9)   /* seconds */
#define ROUND_INTERVAL (1 / 12.0) /* seconds, to the nearest step */
#define MIN_SPEED 1.25f           /* m/s allowed for, so that slow agents can still make way */
#define WORTH_TUNING 20000        /* agents: for fewer, it would take longer than it could save */

gboolean thr_simulation_check(const ThrScene *scene, ThrReport *report, GError **error)
{
    g_autoptr(ThrWorld) world = thr_world_new(scene, error);
    g_autoptr(ThrPopulation) population = world ? thr_population_new(world, report, error) : NULL;
    return population != NULL;
}

void thr_simulation_allow_for(ThrSimulation *simulation, float radius, float speed)
{
    float top_speed = SPEED_ALLOWANCE * MAX(speed, MIN_SPEED);
    if (radius <= simulation->largest_radius && top_speed <= simulation->stepping.top_speed)
        return;
    simulation->largest_radius = MAX(simulation->largest_radius, radius);
    simulation->stepping.top_speed = MAX(simulation->stepping.top_speed, top_speed);

    const ThrScene *scene = simulation->scene;
    ThrAgentPoolBounds bounds = {
        .low = scene->low,
        .high = scene->high,
        .largest_radius = simulation->largest_radius,
        .sight = thr_steering_models[scene->simulation.steering].sight,
        .drift =
            simulation->stepping.top_speed * thr_agent_pool_crowd(simulation->pool)->shape.interval,
    };
    thr_agent_pool_set_bounds(simulation->pool, &bounds);
    g_clear_pointer(&simulation->walls, thr_wall_grid_free);
    simulation->walls = thr_wall_grid_new(simulation->world, simulation->device,
                                          bounds.largest_radius + MAX(WALL_SIGHT, bounds.drift));
}

static void set_clock(ThrSimulation *simulation)
{
    double frame = 1 / simulation->scene->fps;
    simulation->steps_per_frame = ceil(frame / LONGEST_STEP);
    double step = frame / simulation->steps_per_frame;
    simulation->steps_per_round = lround(ROUND_INTERVAL / step);
    simulation->stepping.step = step;
    thr_agent_pool_crowd(simulation->pool)->shape.interval = simulation->steps_per_round * step;
}

static void add_parts(ThrSimulation *simulation, const ThrPopulation *population, guint spare)
{
    ThrDevice *device = simulation->device;
    const ThrScene *scene = simulation->scene;
    guint ids = simulation->id_count = scene->agent_count + spare;
    simulation->free_ids = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint id = ids; id-- > scene->agent_count;)
        g_array_append_val(simulation->free_ids, id);
    simulation->unplaced = population->unplaced;
    simulation->unreachable = population->unreachable;
    simulation->pool = thr_agent_pool_new(device, population->entrants, scene->agent_count, spare,
                                          thr_bands_choose(simulation->world));
    set_clock(simulation);
    simulation->stepping.response_gain =
        thr_steering_models[scene->simulation.steering].response_gain;
    thr_simulation_allow_for(simulation, population->largest_radius, population->top_speed);

    const ThrCrowd *crowd = thr_agent_pool_crowd(simulation->pool);
    simulation->steerer = thr_steerer_new(device, scene, crowd);
    simulation->bodies = thr_bodies_new(device, crowd, scene->simulation.contact, ids);
    simulation->reflexes = thr_reflexes_new(device, scene, crowd, ids);
    if (scene->simulation.clusters != THR_CLUSTERS_OFF)
        simulation->clusterer = thr_clusterer_new(device, scene, crowd, ids);
    if (scene->simulation.congestion != THR_CONGESTION_OFF)
        simulation->limiter = thr_congestion_limiter_new(device, scene, crowd);
}

ThrSimulation *thr_simulation_assemble(ThrScene *scene, ThrDevice *device, gboolean is_interactive,
                                       guint spare, ThrReport *report, GError **error)
{
    g_autoptr(ThrSimulation) simulation = g_new0(ThrSimulation, 1);
    simulation->scene = thr_scene_ref(scene);
    simulation->device = thr_device_ref(device);
    simulation->world = thr_world_new(scene, error);
    if (!simulation->world)
        return NULL;
    g_autoptr(ThrPopulation) population =
        is_interactive ? thr_population_new_with_room(simulation->world, spare, report, error)
                       : thr_population_new(simulation->world, report, error);
    if (!population)
        return NULL;
    if (scene->agent_count >= WORTH_TUNING)
        thr_device_tune(device);
    simulation->planner = thr_planner_new(population, device, error);
    if (!simulation->planner)
        return NULL;
    thr_population_drop_plans(population);
    add_parts(simulation, population, spare);
    g_clear_pointer(&population, thr_population_free);

    thr_simulation_run_round(simulation);
    ThrSimulationStats stats;
    if (!thr_simulation_stats(simulation, &stats, error))
        return NULL;
    thr_agent_pool_complete(simulation->pool);
    return thr_device_finish(device, error) ? g_steal_pointer(&simulation) : NULL;
}

ThrSimulation *thr_simulation_new(ThrScene *scene, ThrDevice *device, ThrReport *report,
                                  GError **error)
{
    return thr_simulation_assemble(scene, device, FALSE, 0, report, error);
}

void thr_simulation_free(ThrSimulation *simulation)
{
    if (!simulation)
        return;
    g_clear_pointer(&simulation->free_ids, g_array_unref);
    thr_bodies_free(simulation->bodies);
    thr_congestion_limiter_free(simulation->limiter);
    thr_clusterer_free(simulation->clusterer);
    thr_reflexes_free(simulation->reflexes);
    thr_steerer_free(simulation->steerer);
    thr_agent_pool_free(simulation->pool);
    g_clear_pointer(&simulation->planner, thr_planner_free);
    g_clear_pointer(&simulation->walls, thr_wall_grid_free);

    g_clear_pointer(&simulation->world, thr_world_free);
    /* A failure that nobody asked about must not fall on the device's next user. */
    thr_device_finish(simulation->device, NULL);
    thr_device_unref(simulation->device);
    thr_scene_unref(simulation->scene);
    g_free(simulation);
}
