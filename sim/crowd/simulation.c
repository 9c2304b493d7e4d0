/* Bodies move in steps: a frame, or an equal part of one that is no longer than LONGEST_STEP. Minds
 * work in rounds, a few steps apart, as people take about that long to react. */
#include "sim/crowd/simulation.h"

#include "sim/crowd/plan/planner.h"
#include "sim/crowd/steering.h"

#define BODIES "crowd/move.cl"
#define LONGEST_STEP (1 / 23.9)   /* seconds */
#define ROUND_INTERVAL (1 / 12.0) /* seconds, to the nearest step */
#define LEAST_TOP_SPEED 1.5f      /* so that a crowd of dawdlers can still make way */

/* The kernel `sample` writes these. */
G_STATIC_ASSERT(sizeof(ThrTrackSample) == 5 * sizeof(ThrWord) && THR_ACTION_ABSENT == 0);

struct ThrSimulation {
    ThrScene *scene;
    ThrDevice *device;
    ThrWorld *world;
    ThrPerception *walls;
    ThrPlanner *planner;
    ThrRoster *roster;
    ThrSteerer *steerer;
    ThrKernel *set_off, *touch, *move, *sample;
    ThrBuffer *samples;
    guint unplaced, unreachable;

    float top_speed;
    double step; /* seconds */
    guint steps_per_frame, steps_per_round;
    guint64 steps;
    guint steps_since_round;
};

static void set_off(ThrSimulation *simulation, guint velocity_column)
{
    THR_RUN_ON_CROWD(simulation->set_off, thr_roster_crowd(simulation->roster),
                     THR_UINT(velocity_column));
}

static void run_round(ThrSimulation *simulation)
{
    ThrCrowd *crowd = thr_roster_crowd(simulation->roster);
    crowd->shape.elapsed = simulation->steps_since_round * simulation->step;
    simulation->steps_since_round = 0;

    thr_planner_decide(simulation->planner, crowd);
    gboolean some_enter = thr_roster_sort(simulation->roster);
    thr_planner_plan(simulation->planner, crowd);
    thr_steerer_perceive(simulation->steerer, crowd);
    if (some_enter)
        set_off(simulation, COLUMN_PREFERRED_X);
    thr_steerer_steer(simulation->steerer, crowd, thr_roster_grid(simulation->roster));
    if (some_enter)
        set_off(simulation, COLUMN_TARGET_X);
    crowd->shape.round++;
}

static void run_step(ThrSimulation *simulation)
{
    ThrCrowd *crowd = thr_roster_crowd(simulation->roster);
    if (simulation->scene->simulation.contact == THR_CONTACT_PUSH)
        THR_RUN_ON_CROWD(simulation->touch, crowd, THR_GRID(thr_roster_grid(simulation->roster)));
    THR_RUN_ON_CROWD(simulation->move, crowd, THR_WALLS(simulation->walls),
                     THR_FLOAT(simulation->step), THR_FLOAT(simulation->top_speed),
                     THR_BUFFER(crowd->tallies));

    crowd->shape.time = ++simulation->steps * simulation->step;
    if (++simulation->steps_since_round == simulation->steps_per_round ||
        thr_roster_has_newcomers(simulation->roster, crowd->shape.time))
        run_round(simulation);
}

gboolean thr_simulation_advance(ThrSimulation *simulation, GError **error)
{
    for (guint i = 0; i < simulation->steps_per_frame; i++)
        run_step(simulation);
    return thr_device_flush(simulation->device, error);
}

gboolean thr_simulation_check(const ThrScene *scene, ThrReport *report, GError **error)
{
    g_autoptr(ThrWorld) world = thr_world_new((ThrScene *)scene, error);
    g_autoptr(ThrPopulation) population = world ? thr_population_new(world, report, error) : NULL;
    return population != NULL;
}

static void set_pace(ThrSimulation *simulation, const ThrPopulation *population)
{
    double frame = 1 / simulation->scene->fps;
    simulation->steps_per_frame = ceil(frame / LONGEST_STEP);
    simulation->step = frame / simulation->steps_per_frame;
    simulation->steps_per_round = lround(ROUND_INTERVAL / simulation->step);

    simulation->top_speed = LEAST_TOP_SPEED;
    for (guint i = 0; i < population->count; i++) {
        float speed = population->entrants[i].columns[COLUMN_SPEED].real;
        simulation->top_speed = MAX(simulation->top_speed, SPEED_ALLOWANCE * speed);
    }
}

static gboolean set_up_device(ThrSimulation *simulation, ThrPopulation *population, GError **error)
{
    ThrDevice *device = simulation->device;
    const ThrScene *scene = simulation->scene;
    simulation->planner = thr_planner_new(population, device, error);
    if (!simulation->planner)
        return FALSE;

    float interval = simulation->steps_per_round * simulation->step;
    ThrRosterBounds bounds = {scene->low, scene->high, population->largest_radius,
                              .drift = simulation->top_speed * interval};
    simulation->roster = thr_roster_new(device, population->entrants, population->count, &bounds);
    thr_roster_crowd(simulation->roster)->shape.interval = interval;
    simulation->walls = thr_perception_new(
        simulation->world, device, population->largest_radius + MAX(WALL_SIGHT, bounds.drift));
    simulation->steerer = thr_steerer_new(device, scene, simulation->walls);
    simulation->set_off = thr_kernel_new(device, BODIES, "set_off", NULL);
    simulation->touch = thr_kernel_new(device, BODIES, "touch", NULL);
    simulation->move = thr_kernel_new(device, BODIES, "move", NULL);
    simulation->sample = thr_kernel_new(device, BODIES, "sample", NULL);
    simulation->samples = thr_buffer_new(device, NULL, scene->agent_count * sizeof(ThrTrackSample));
    return TRUE;
}

ThrSimulation *thr_simulation_new(ThrScene *scene, ThrDevice *device, ThrReport *report,
                                  GError **error)
{
    g_autoptr(ThrSimulation) simulation = g_new0(ThrSimulation, 1);
    simulation->scene = thr_scene_ref(scene);
    simulation->device = thr_device_ref(device);
    simulation->world = thr_world_new(scene, error);
    if (!simulation->world)
        return NULL;
    g_autoptr(ThrPopulation) population = thr_population_new(simulation->world, report, error);
    if (!population)
        return NULL;
    simulation->unplaced = population->unplaced;
    simulation->unreachable = population->unreachable;
    set_pace(simulation, population);
    if (!set_up_device(simulation, population, error))
        return NULL;

    run_round(simulation);
    ThrSimulationStats stats;
    return thr_simulation_stats(simulation, &stats, error) ? g_steal_pointer(&simulation) : NULL;
}

void thr_simulation_free(ThrSimulation *simulation)
{
    if (!simulation)
        return;
    thr_buffer_free(simulation->samples);
    thr_kernel_free(simulation->set_off);
    thr_kernel_free(simulation->touch);
    thr_kernel_free(simulation->move);
    thr_kernel_free(simulation->sample);
    thr_steerer_free(simulation->steerer);
    thr_roster_free(simulation->roster);
    g_clear_pointer(&simulation->planner, thr_planner_free);
    g_clear_pointer(&simulation->walls, thr_perception_free);
    g_clear_pointer(&simulation->world, thr_world_free);
    /* A failure that nobody asked about must not fall on the device's next user. */
    thr_device_finish(simulation->device, NULL);
    thr_device_unref(simulation->device);
    thr_scene_unref(simulation->scene);
    g_free(simulation);
}

gboolean thr_simulation_read(ThrSimulation *simulation, ThrTrackSample *samples, GError **error)
{
    const ThrCrowd *crowd = thr_roster_crowd(simulation->roster);
    gsize size = thr_buffer_size(simulation->samples);
    thr_buffer_fill(simulation->samples, 0, size, 0);
    THR_RUN(simulation->sample, crowd->shape.slots, THR_CROWD(crowd),
            THR_BUFFER(simulation->samples), THR_UINT(THR_ACTION_MOVE));
    return thr_buffer_read(simulation->samples, 0, size, samples, error);
}

gboolean thr_simulation_stats(ThrSimulation *simulation, ThrSimulationStats *stats, GError **error)
{
    guint32 tallies[TALLY_COUNT];
    if (!thr_roster_read_tallies(simulation->roster, tallies, error))
        return FALSE;
    *stats = (ThrSimulationStats){
        .entered = tallies[TALLY_ENTERED],
        .arrived = tallies[TALLY_ARRIVED],
        .unplaced = simulation->unplaced,
        .unreachable = simulation->unreachable,
        .agent_steps = (guint64)tallies[TALLY_STEPS_HIGH] << 32 | tallies[TALLY_STEPS_LOW],
        .over = tallies[TALLY_PRESENT] == 0 &&
                tallies[TALLY_ENTERED] == thr_roster_size(simulation->roster),
    };
    return TRUE;
}

const char *const *thr_simulation_actions(const ThrSimulation *simulation G_GNUC_UNUSED)
{
    static const char *const none[] = {NULL};
    return none;
}
