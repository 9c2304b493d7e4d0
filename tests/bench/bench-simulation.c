/* Times whole steps of an open field with one agent to the square metre, beside DetourCrowd.
 * An argument sets the number of agents. */
#include "base/random.h"
#include "sim/crowd/simulation.h"
#include "tests/bench/detour-crowd.h"

#include <stdio.h>
#include <stdlib.h>

#define AGENTS 100000
#define DETOUR_AGENTS 10000 /* its proximity grid has 16-bit indexes */
#define RADIUS 0.25f
#define FPS 24
#define STEPS 48
#define REPEATS 5
#define LEAST_RATIO 20

static double seconds_since(gint64 start)
{
    return (g_get_monotonic_time() - start) / 1e6;
}

static void exit_on_error(const GError *error)
{
    if (!error)
        return;
    fprintf(stderr, "%s\n", error->message);
    exit(EXIT_FAILURE);
}

static ThrScene *new_field(guint count)
{
    int side = lround(sqrt(count));
    g_autofree char *text = g_strdup_printf(
        "{'throng': 1, 'fps': %1$d, 'ground': {'outline': [[-2, -2], [%3$d, -2], [%3$d, %3$d],"
        " [-2, %3$d]]}, 'areas': [{'name': 'all', 'outline': [[0, 0], [%2$d, 0], [%2$d, %2$d],"
        " [0, %2$d]]}], 'groups': [{'name': 'walkers', 'count': %4$u, 'from': 'all', 'to': 'all',"
        " 'aim': 'scatter', 'on_arrival': 'stay', 'radius': %5$g}]}",
        FPS, side, side + 2, count, RADIUS);
    g_autoptr(GError) error = NULL;
    ThrScene *scene = thr_scene_parse(g_strdelimit(text, "'", '"'), "field.throng", NULL, &error);
    exit_on_error(error);
    return scene;
}

static double time_throng(ThrScene *scene, ThrDevice *device)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrSimulation) simulation = thr_simulation_new(scene, device, NULL, &error);
    exit_on_error(error);
    ThrSimulationStats stats;
    gint64 start = g_get_monotonic_time();
    for (int step = 0; step < STEPS; step++) {
        thr_simulation_advance(simulation, &error);
        exit_on_error(error);
    }
    thr_simulation_stats(simulation, &stats, &error);
    exit_on_error(error);
    return stats.agent_steps / seconds_since(start);
}

static double time_detour(void)
{
    int side = lround(sqrt(DETOUR_AGENTS));
    g_autofree vec4s *trips = g_new(vec4s, DETOUR_AGENTS);
    for (int i = 0; i < DETOUR_AGENTS; i++) {
        int row = i / side;
        trips[i].x = i % side + 0.5f * thr_random_unit(thr_hash(i, 0));
        trips[i].y = row + 0.5f * thr_random_unit(thr_hash(i, 1));
        trips[i].z = side * thr_random_unit(thr_hash(i, 2));
        trips[i].w = side * thr_random_unit(thr_hash(i, 3));
    }
    DetourField *field = detour_field_new(trips->raw, DETOUR_AGENTS, side, RADIUS, 1.34f);
    if (!field)
        g_error("DetourCrowd refused the field");
    detour_field_step(field, 1.0f / FPS); /* plans the paths */
    gint64 start = g_get_monotonic_time();
    for (int step = 0; step < STEPS; step++)
        detour_field_step(field, 1.0f / FPS);
    double rate = DETOUR_AGENTS * STEPS / seconds_since(start);
    if (detour_field_mean_speed(field) < 0.3f)
        g_error("DetourCrowd's agents are not walking");
    detour_field_free(field);
    return rate;
}

static int compare_rates(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *rates)
{
    qsort(rates, REPEATS, sizeof *rates, compare_rates);
    return rates[REPEATS / 2];
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    guint64 count = AGENTS;
    if (argc > 1)
        g_ascii_string_to_unsigned(argv[1], 10, 1, G_MAXINT, &count, &error);
    exit_on_error(error);
    g_autoptr(ThrDevice) device = thr_device_open(NULL, NULL, &error);
    exit_on_error(error);
    g_autoptr(ThrScene) scene = new_field(count);

    /* They take turns, so that a busy machine slows both alike. */
    double ours[REPEATS];
    double theirs[REPEATS];
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        ours[repeat] = time_throng(scene, device);
        theirs[repeat] = time_detour();
    }
    double ratio = median(ours) / median(theirs);
    printf("Million agent-steps a second, median of %d runs of %d steps, on %s\n", REPEATS, STEPS,
           thr_device_info(device)->name);
    printf("  Throng, %u agents: %.2f\n", scene->agent_count, median(ours) / 1e6);
    printf("  DetourCrowd, %d agents: %.3f\n", DETOUR_AGENTS, median(theirs) / 1e6);
    printf("  Ratio: %.1f (at least %d)\n", ratio, LEAST_RATIO);
    return ratio >= LEAST_RATIO ? EXIT_SUCCESS : EXIT_FAILURE;
}
