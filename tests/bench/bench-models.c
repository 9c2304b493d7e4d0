/* Prints the tables of docs/models.md, and holds each figure to its target. */
#include "tests/sim/crowd/reference-scenes.h"

#include <stdio.h>

static TestCrowd *run(const char *name, guint count, const char *settings)
{
    TestCrowd *crowd = run_reference(name, count, settings);
    if (!crowd)
        return NULL;
    printf("# %-15s %4u %-48s arrived %.3f, %5.1f s, %.2f km/h, flow %.2f/s, overlap %.2f m, "
           "shake %.1f, turn %.0f\n",
           name, crowd->count, settings, crowd->arrived, crowd->travel, crowd->effective_kmh,
           crowd->flow, crowd->overlap_max, crowd->shake, crowd->turn);
    fflush(stdout);
    CHECK_AT_LEAST(crowd->arrived, 0.99);
    CHECK_AT_MOST(crowd->wall_max, 0.02);
    return crowd;
}

static void models(void)
{
    for (guint i = 0; thr_steering_names[i]; i++) {
        g_autofree char *setting = g_strdup_printf("'steering': '%s'", thr_steering_names[i]);
        g_free(run("circle", 200, setting));
        g_free(run("door", 0, setting));
        g_free(run("maze", 0, setting));
    }
}

static void clusters(void)
{
    const char *const scenes[] = {"circle", "square"};
    const char *const methods[] = {"orca", "reynolds", "social"};
    /* Seconds of travel in Haciomeroglu, Barut, Ozcan and Sever (2013). Their gain on the square is
     * 45 to 58%; ours is smaller, as plain `orca` is already fast there (walking alone takes 74 s).
     */
    const double published[][3] = {{152.9, 156.6, 138.4}, {176.2, 174.5, 136.8}};
    for (guint s = 0; s < G_N_ELEMENTS(scenes); s++) {
        g_autofree TestCrowd *plain = run(scenes[s], 1000, "'steering': 'orca'");
        if (!plain)
            return;
        if (s == 0)
            CHECK_NEAR(plain->travel, 127, 12.7); /* RVO2's */
        for (guint m = 0; m < G_N_ELEMENTS(methods); m++) {
            g_autofree char *settings =
                g_strdup_printf("'steering': 'orca', 'clusters': '%s'", methods[m]);
            g_autofree TestCrowd *crowd = run(scenes[s], 1000, settings);
            CHECK_AT_MOST(crowd->travel, MIN(published[s][m], 0.95 * plain->travel));
        }
    }
}

static void congestion(void)
{
    const guint counts[] = {3000, 5000};
    /* km/h in Wockenfuss and Luerig. */
    const double published[][2] = {{1.14, 1.24}, {0.62, 0.85}};
    for (guint i = 0; i < G_N_ELEMENTS(counts); i++) {
        g_autofree TestCrowd *off = run("random", counts[i], "'steering': 'helbing'");
        if (!off)
            return;
        g_autofree TestCrowd *avoid =
            run("random", counts[i], "'steering': 'helbing', 'congestion': 'avoid'");
        g_autofree TestCrowd *disperse =
            run("random", counts[i], "'steering': 'helbing', 'congestion': 'disperse'");
        CHECK_AT_LEAST(avoid->effective_kmh, published[i][0]);
        CHECK_AT_LEAST(disperse->effective_kmh, MAX(published[i][1], off->effective_kmh));
    }
}

/* The tests hold these to their targets. */
static void default_steering(void)
{
    g_free(run("circle", 1000, ""));
    g_free(run("random", 3000, ""));
    for (guint i = 0; i < MEASURED_CROWDS; i++)
        g_free(run(measured_crowds[i].name, 0, ""));
    for (int halves = 1; halves <= 8; halves++)
        printf("# density %.1f %.2f m/s\n", halves / 2.0, speed_at_density(halves / 2.0));
}

const TestCase test_cases[] = {
    TEST_CASE(models),
    TEST_CASE(clusters),
    TEST_CASE(congestion),
    TEST_CASE(default_steering),
    {NULL},
};
