#include "tests/sim/crowd/reference-scenes.h"

#define SETTLED_FRAME (8 * 24)
#define LAST_FRAME (12 * 24)

const MeasuredCrowd measured_crowds[MEASURED_CROWDS] = {
    {"real-bottleneck", {.line = {{{-0.25f, 0}}, {{0.25f, 0}}}}, 1.15, 33.6},
    {"real-oneway", {.line = {{{0, 0}}, {{1.8f, 0}}}}, 2.92, 14.6},
    {"real-twoway", {.line = {{{0, 0}}, {{0, 4}}}}, 4.07, 10.0},
};

static const TestCrowdOptions *options_for(const char *name)
{
    static const TestCrowdOptions door = {.line = {{{0, -0.6f}}, {{0, 0.6f}}}};
    for (guint i = 0; i < MEASURED_CROWDS; i++) {
        if (g_str_equal(name, measured_crowds[i].name))
            return &measured_crowds[i].options;
    }
    return g_str_equal(name, "door") ? &door : NULL;
}

TestCrowd *run_reference(const char *name, guint count, const char *settings)
{
    g_autofree char *tool = test_shared("tools/make-scene");
    if (!tool)
        return NULL;
    g_autoptr(GError) error = NULL;
    g_autofree char *number = count ? g_strdup_printf("%u", count) : NULL;
    g_autofree char *text = NULL;
    g_spawn_sync(NULL, (char *[]){tool, (char *)name, number, NULL}, NULL, 0, NULL, NULL, &text,
                 NULL, NULL, &error);
    REQUIRE_NO_ERROR(error);
    return test_crowd(test_scene("{'simulation': {%s}, %s", settings, text + 1), options_for(name));
}

static void keep_settled_frame(guint frame, const ThrTrackSample *samples, guint count,
                               gpointer kept)
{
    if (frame == SETTLED_FRAME)
        *(ThrTrackSample **)kept = g_memdup2(samples, count * sizeof *samples);
}

double speed_at_density(double density)
{
    g_autofree ThrTrackSample *settled = NULL;
    g_autofree TestCrowd *crowd = test_crowd(
        test_scene("{'throng': 1, 'duration': %d, 'ground': {'outline': [[0,0], [150,0], [150,3],"
                   " [0,3]]}, 'areas': [{'name': 'a', 'outline': [[0,0], [80,0], [80,3], [0,3]]},"
                   " {'name': 'b', 'outline': [[148,0], [150,0], [150,3], [148,3]]}],"
                   " 'groups': [{'name': 'g', 'count': %ld, 'from': 'a', 'to': 'b'}]}",
                   LAST_FRAME / 24, lround(density * 80 * 3)),
        &(TestCrowdOptions){.watch = keep_settled_frame, .data = &settled});
    CU_ASSERT_EQUAL(crowd->stats.unplaced, 0);
    double progress = 0;
    guint count = 0;
    for (guint id = 0; id < crowd->count; id++) {
        if (settled[id].x > 15 && settled[id].x < 55) {
            progress += crowd->walks[id].last.x - settled[id].x;
            count++;
        }
    }
    return progress / count * 24 / (LAST_FRAME - SETTLED_FRAME);
}
