/* Times a crowd that the continuum planner leads across a square, until all have arrived. */
#include "sim/crowd/simulation.h"
#include "tests/bench/measure.h"

#define AGENTS 4000
#define FPS 24
#define LONGEST 600 /* seconds */
#define STEPS_BETWEEN_STATS 240

static void append_box(GString *text, int left, int bottom, int right, int top)
{
    g_string_append_printf(text, "'outline': [[%d, %d], [%d, %d], [%d, %d], [%d, %d]]", left,
                           bottom, right, bottom, right, top, left, top);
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

int main(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrDevice) device = thr_device_open(NULL, NULL, &error);
    exit_on_error(error);
    g_autoptr(ThrScene) scene = finish(begin_corners(AGENTS));
    g_autoptr(ThrSimulation) simulation = thr_simulation_new(scene, device, NULL, &error);
    exit_on_error(error);

    gint64 start = g_get_monotonic_time();
    ThrSimulationStats stats = {0};
    guint steps = 0;
    while (steps < LONGEST * FPS && !stats.over) {
        if (thr_simulation_advance(simulation, &error) && ++steps % STEPS_BETWEEN_STATS == 0)
            thr_simulation_stats(simulation, &stats, &error);
        exit_on_error(error);
    }
    double rate = steps / seconds_since(start);
    printf("%d agents as a continuum: %.0f steps a second (at least %d); %u arrived within %u s\n",
           AGENTS, rate, FPS, stats.arrived, steps / FPS);
    return rate >= FPS && stats.arrived == AGENTS ? EXIT_SUCCESS : EXIT_FAILURE;
}
