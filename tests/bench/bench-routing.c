/* What finding the way costs: sets beside the open field, a continuum, and a very large crowd. */
#include "base/random.h"
#include "sim/crowd/simulation.h"

#include <stdio.h>
#include <stdlib.h>

#define AGENTS 10000
#define STEPS 240
#define REPEATS 3
#define MOST_RATIO 3.0
#define MOST_READY 2.0 /* seconds */
#define LEAST_CONTINUUM_RATE 24.0
#define MAZE_CELLS 30
#define MAZE_CELL 4

typedef struct {
    double ready;    /* seconds from a scene to its first frame */
    double stepping; /* seconds */
    guint steps;
    ThrSimulationStats stats;
} Timing;

static void exit_on_error(const GError *error)
{
    if (!error)
        return;
    fprintf(stderr, "%s\n", error->message);
    exit(EXIT_FAILURE);
}

static void append_box(GString *text, int left, int bottom, int right, int top)
{
    g_string_append_printf(text, "'outline': [[%d, %d], [%d, %d], [%d, %d], [%d, %d]]", left,
                           bottom, right, bottom, right, top, left, top);
}

/* The start of a scene in which everyone has a goal of their own, anywhere on a square ground. */
static GString *begin_square(int side, guint count)
{
    GString *text = g_string_new("{'throng': 1, 'ground': {");
    append_box(text, 0, 0, side, side);
    g_string_append(text, "}, 'areas': [{'name': 'all', ");
    append_box(text, 0, 0, side, side);
    g_string_append_printf(text,
                           "}], 'groups': [{'name': 'g', 'count': %u, 'from': 'all', 'to': 'all', "
                           "'aim': 'scatter', 'on_arrival': 'stay', 'radius': 0.25}]",
                           count);
    return text;
}

static GString *begin_town(void)
{
    GString *text = g_string_append(begin_square(460, AGENTS), ", 'buildings': [");
    for (int i = 0; i < 500; i++) {
        int left = i % 23 * 20 + 2 + (int)(thr_hash(i, 0) % 4);
        int bottom = i / 23 * 20 + 2 + (int)(thr_hash(i, 1) % 4);
        g_string_append(text, i > 0 ? ", {" : "{");
        append_box(text, left, bottom, left + 9 + (int)(thr_hash(i, 2) % 5),
                   bottom + 9 + (int)(thr_hash(i, 3) % 5));
        g_string_append_c(text, '}');
    }
    return g_string_append_c(text, ']');
}

/* Each cell is open to the east or to the north, so there is one way between any two. */
static GString *begin_maze(void)
{
    GString *text = g_string_append(begin_square(MAZE_CELLS * MAZE_CELL, AGENTS), ", 'walls': [");
    for (int i = 0; i < (MAZE_CELLS - 1) * (MAZE_CELLS - 1); i++) {
        int x = (1 + i % (MAZE_CELLS - 1)) * MAZE_CELL;
        int y = (1 + i / (MAZE_CELLS - 1)) * MAZE_CELL;
        int level = (int)(thr_hash(i, 0) % 2) * MAZE_CELL;
        g_string_append_printf(text, "%s{'points': [[%d, %d], [%d, %d]]}", i > 0 ? ", " : "", x, y,
                               x - level, y - MAZE_CELL + level);
    }
    return g_string_append_c(text, ']');
}

/* Four crowds cross diagonally between four blocks. */
static GString *begin_corners(guint count)
{
    GString *text =
        g_string_new("{'throng': 1, 'simulation': {'planner': 'continuum'}, 'ground': {");
    append_box(text, -40, -40, 40, 40);
    g_string_append(text, "}, 'areas': [");
    for (int i = 0; i < 4; i++) {
        g_string_append_printf(text, "%s{'name': '%d', ", i > 0 ? "}, " : "", i);
        append_box(text, i % 2 * 62 - 40, i / 2 * 62 - 40, i % 2 * 62 - 22, i / 2 * 62 - 22);
    }
    g_string_append(text, "}], 'buildings': [");
    for (int i = 0; i < 4; i++) {
        int x = i < 2 ? i * 28 - 14 : 0;
        int y = i < 2 ? 0 : i * 28 - 70;
        g_string_append(text, i > 0 ? "}, {" : "{");
        append_box(text, x - 4, y - 4, x + 4, y + 4);
    }
    g_string_append(text, "}], 'groups': [");
    for (int i = 0; i < 4; i++)
        g_string_append_printf(text, "%s{'name': '%d', 'count': %u, 'from': '%d', 'to': '%d'}",
                               i > 0 ? ", " : "", i, count / 4, i, 3 - i);
    return g_string_append_c(text, ']');
}

static ThrScene *finish(GString *text)
{
    g_autofree char *json = g_string_free(g_string_append_c(text, '}'), FALSE);
    g_autoptr(GError) error = NULL;
    ThrScene *scene = thr_scene_parse(g_strdelimit(json, "'", '"'), "bench.throng", NULL, &error);
    exit_on_error(error);
    return scene;
}

/* Stops early if everyone has left. */
static Timing time_scene(ThrScene *scene, ThrDevice *device, guint steps)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GTimer) timer = g_timer_new();
    g_autoptr(ThrSimulation) simulation = thr_simulation_new(scene, device, NULL, &error);
    exit_on_error(error);
    Timing timing = {g_timer_elapsed(timer, NULL)};
    while (timing.steps < steps && !timing.stats.over) {
        if (thr_simulation_advance(simulation, &error) && ++timing.steps % STEPS == 0)
            thr_simulation_stats(simulation, &timing.stats, &error);
        exit_on_error(error);
    }
    timing.stepping = g_timer_elapsed(timer, NULL) - timing.ready;
    return timing;
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double values[REPEATS])
{
    qsort(values, REPEATS, sizeof *values, compare_doubles);
    return values[REPEATS / 2];
}

static gboolean compare_sets(ThrDevice *device)
{
    const char *names[] = {"open field", "500 buildings", "5 km ground", "maze"};
    ThrScene *scenes[] = {finish(begin_square(100, AGENTS)), finish(begin_town()),
                          finish(begin_square(5000, AGENTS)), finish(begin_maze())};
    double costs[G_N_ELEMENTS(scenes)][REPEATS];
    double readies[G_N_ELEMENTS(scenes)][REPEATS];
    time_scene(scenes[0], device, 0); /* builds the kernels */
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        for (guint i = 0; i < G_N_ELEMENTS(scenes); i++) {
            Timing timing = time_scene(scenes[i], device, STEPS);
            costs[i][repeat] = 1e9 * timing.stepping / timing.stats.agent_steps;
            readies[i][repeat] = timing.ready;
        }
    }
    gboolean met = TRUE;
    for (guint i = 0; i < G_N_ELEMENTS(scenes); i++) {
        double ratio = median(costs[i]) / median(costs[0]);
        printf("%d agents, %-14s %4.0f ns an agent-step, %.1f times the open field (at most %.0f); "
               "ready in %.2f s (at most %.0f)\n",
               AGENTS, names[i], median(costs[i]), ratio, MOST_RATIO, median(readies[i]),
               MOST_READY);
        met &= ratio <= MOST_RATIO && median(readies[i]) <= MOST_READY;
        thr_scene_unref(scenes[i]);
    }
    return met;
}

static gboolean cross_as_continuum(ThrDevice *device, guint count)
{
    g_autoptr(ThrScene) scene = finish(begin_corners(count));
    Timing timing = time_scene(scene, device, 60 * STEPS);
    double rate = timing.steps / timing.stepping;
    printf(
        "%u agents as a continuum: %.0f steps a second (at least %.0f); %u arrived within %u s\n",
        count, rate, LEAST_CONTINUUM_RATE, timing.stats.arrived, timing.steps / 24);
    return rate >= LEAST_CONTINUUM_RATE && timing.stats.arrived == count;
}

int main(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrDevice) device = thr_device_open(NULL, NULL, &error);
    exit_on_error(error);
    gboolean met = compare_sets(device);
    met &= cross_as_continuum(device, 4000);
    g_autoptr(ThrScene) million = finish(begin_square(1000, 1000000));
    printf("1000000 agents: ready in %.1f s\n", time_scene(million, device, 0).ready);
    return met ? EXIT_SUCCESS : EXIT_FAILURE;
}
