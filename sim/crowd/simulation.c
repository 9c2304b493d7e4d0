/* Bodies move in steps: a frame, or an equal part of a long one. Agents decide and steer in rounds,
 * a few steps apart, as people take about that long to react. */
#include "sim/crowd/simulation-private.h"

#include "sim/crowd/jams.h"

#include <string.h>

static void begin_timing(ThrSimulation *simulation)
{
    if (simulation->profiles)
        simulation->phase_start = g_get_monotonic_time();
}

static void end_phase(ThrSimulation *simulation, ThrPhase phase)
{
    if (!simulation->profiles)
        return;
    thr_device_wait(simulation->device);
    simulation->phase_times[phase] += g_get_monotonic_time() - simulation->phase_start;
    begin_timing(simulation);
}

static void advise(ThrSimulation *simulation, const ThrCrowd *crowd, const ThrCrowdGrid *grid)
{
    if (simulation->clusterer)
        thr_clusterer_advise(simulation->clusterer, crowd, grid);
    if (simulation->limiter)
        thr_congestion_limiter_advise(simulation->limiter, crowd);
    thr_reflexes_advise(simulation->reflexes, crowd, grid);
}

void thr_simulation_run_round(ThrSimulation *simulation)
{
    ThrCrowd *crowd = thr_agent_pool_crowd(simulation->pool);
    const ThrCrowdGrid *grid = thr_agent_pool_grid(simulation->pool);
    crowd->shape.elapsed = simulation->steps_since_round * simulation->stepping.step;
    simulation->steps_since_round = 0;

    thr_planner_decide(simulation->planner, crowd);
    end_phase(simulation, THR_PHASE_DECIDE);
    gboolean some_enter = thr_agent_pool_sort(simulation->pool);
    end_phase(simulation, THR_PHASE_SORT);
    thr_planner_plan(simulation->planner, crowd);
    thr_floor_follower_climb(thr_planner_floors(simulation->planner), crowd, grid,
                             simulation->walls);
    thr_planner_amend_plans(simulation->planner, crowd, simulation->walls);
    thr_director_heed_gates(thr_planner_director(simulation->planner), crowd, grid);
    end_phase(simulation, THR_PHASE_PLAN);
    thr_steerer_perceive(simulation->steerer, crowd, simulation->walls);
    if (some_enter)
        thr_bodies_launch(simulation->bodies, crowd, COLUMN_PREFERRED_X);
    end_phase(simulation, THR_PHASE_PERCEIVE);
    advise(simulation, crowd, grid);
    end_phase(simulation, THR_PHASE_ADVISE);
    thr_steerer_steer(simulation->steerer, crowd, grid, simulation->walls);
    thr_planner_amend_steering(simulation->planner, crowd, grid);
    if (some_enter)
        thr_bodies_launch(simulation->bodies, crowd, COLUMN_TARGET_X);
    end_phase(simulation, THR_PHASE_STEER);
    crowd->shape.round++;
    if (simulation->after_round)
        simulation->after_round(simulation->after_round_data);
}

static void run_step(ThrSimulation *simulation)
{
    ThrCrowd *crowd = thr_agent_pool_crowd(simulation->pool);
    const ThrCrowdGrid *grid = thr_agent_pool_grid(simulation->pool);
    thr_bodies_touch(simulation->bodies, crowd, grid);
    end_phase(simulation, THR_PHASE_TOUCH);
    thr_bodies_move(simulation->bodies, crowd, grid, simulation->walls, &simulation->stepping);
    if (simulation->limiter)
        thr_congestion_limiter_enforce(simulation->limiter, crowd);
    thr_floor_follower_step(thr_planner_floors(simulation->planner), crowd, grid,
                            simulation->stepping.step);

    crowd->shape.time =
        ++simulation->steps / (simulation->scene->fps * simulation->steps_per_frame);
    ThrAvoidance *avoidance = thr_planner_avoidance(simulation->planner);
    if (avoidance)
        thr_avoidance_step(avoidance, crowd, simulation->walls, simulation->stepping.step);
    thr_director_hold(thr_planner_director(simulation->planner), crowd);
    end_phase(simulation, THR_PHASE_MOVE);

    if (++simulation->steps_since_round == simulation->steps_per_round ||
        thr_agent_pool_has_newcomers(simulation->pool, crowd->shape.time))
        thr_simulation_run_round(simulation);
}

gboolean thr_simulation_advance(ThrSimulation *simulation, GError **error)
{
    begin_timing(simulation);
    for (guint i = 0; i < simulation->steps_per_frame; i++)
        run_step(simulation);
    return thr_device_flush(simulation->device, error);
}

static gboolean read_frame(ThrSimulation *simulation, ThrTrackSample *samples, gboolean advances,
                           GError **error)
{
    begin_timing(simulation);
    ThrReadback *readback = thr_bodies_start_readback(
        simulation->bodies, thr_agent_pool_crowd(simulation->pool), samples);
    end_phase(simulation, THR_PHASE_READ);
    gboolean advanced = !advances || thr_simulation_advance(simulation, error);
    thr_readback_finish(readback);
    if (!advanced || !thr_device_flush(simulation->device, error))
        return FALSE;

    end_phase(simulation, THR_PHASE_READ);
    return TRUE;
}

gboolean thr_simulation_read(ThrSimulation *simulation, ThrTrackSample *samples, GError **error)
{
    return read_frame(simulation, samples, FALSE, error);
}

gboolean thr_simulation_read_and_advance(ThrSimulation *simulation, ThrTrackSample *samples,
                                         GError **error)
{
    return read_frame(simulation, samples, TRUE, error);
}

gboolean thr_simulation_stats(ThrSimulation *simulation, ThrSimulationStats *stats, GError **error)
{
    guint32 counters[COUNTER_COUNT];
    if (!thr_agent_pool_read_counters(simulation->pool, counters, error))
        return FALSE;
    *stats = (ThrSimulationStats){
        .entered = counters[COUNTER_ENTERED],
        .arrived = counters[COUNTER_ARRIVED],
        .unplaced = simulation->unplaced,
        .unreachable = simulation->unreachable,
        .agent_steps = (guint64)counters[COUNTER_STEPS_HIGH] << 32 | counters[COUNTER_STEPS_LOW],
        .over = counters[COUNTER_PRESENT] == 0 &&
                counters[COUNTER_ENTERED] == thr_agent_pool_expected(simulation->pool),
    };
    const ThrAvoidance *avoidance = thr_planner_avoidance(simulation->planner);
    return !avoidance || thr_avoidance_count_touched(avoidance, &stats->touched, error);
}

gboolean thr_simulation_report(ThrSimulation *simulation, ThrReport *report, GError **error)
{
    const ThrAvoidance *avoidance = thr_planner_avoidance(simulation->planner);
    return (!avoidance || thr_avoidance_report(avoidance, report, error)) &&
           thr_jams_report(simulation->scene, thr_agent_pool_crowd(simulation->pool), report,
                           error);
}

const char *const *thr_simulation_actions(const ThrSimulation *simulation)
{
    return thr_planner_actions(simulation->planner);
}

gboolean thr_simulation_read_clusters(ThrSimulation *simulation, guint32 *leaders, GError **error)
{
    if (simulation->clusterer)
        return thr_clusterer_read(simulation->clusterer, leaders, error);
    memset(leaders, 0xff, simulation->id_count * sizeof *leaders);
    return TRUE;
}

const char *thr_phase_name(ThrPhase phase)
{
    static const char *const names[THR_PHASE_COUNT] = {
        "decide", "sort", "plan", "perceive", "advise", "steer", "touch", "move", "read",
    };
    return names[phase];
}

void thr_simulation_start_profile(ThrSimulation *simulation)
{
    thr_device_wait(simulation->device);
    simulation->profiles = TRUE;
}

double thr_simulation_phase_seconds(const ThrSimulation *simulation, ThrPhase phase)
{
    return simulation->phase_times[phase] / 1e6;
}
