#include "base/random.h"
#include "motion/match/scorer.h"
#include "tests/motion/match/plain-score.h"
#include "tests/support/devices.h"

/* No multiple of what a work-group takes. */
#define INTERVALS (201 * THR_QUERY_GROUP)

static ThrMatchFeatures interval_near(const ThrClipSegment *segment, guint32 key)
{
    ThrMatchFeatures features = segment->features;
    for (int i = 0; i < THR_FEATURE_POINTS; i++) {
        features.x[i] += 0.05f * thr_random_normal(thr_hash(key, 3 * i));
        features.z[i] += 0.05f * thr_random_normal(thr_hash(key, 3 * i + 1));
        features.yaw[i] += 0.1f * thr_random_normal(thr_hash(key, 3 * i + 2));
    }
    features.running = thr_random_unit(thr_hash(key, 100));
    features.place_weight = 1 + thr_random_unit(thr_hash(key, 101));
    features.yaw_weight = thr_random_unit(thr_hash(key, 102));
    return features;
}

static float *run_at(guint lanes, const ThrMotionDatabase *database,
                     const ThrMatchFeatures *intervals, guint *columns)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrScorer) scorer = thr_scorer_new(test_device_at(lanes), database);
    *columns = thr_scorer_columns(scorer);
    /* A small run first, so that the buffers have to grow. */
    thr_scorer_run(scorer, intervals, THR_QUERY_GROUP, &error);
    REQUIRE_NO_ERROR(error);
    const float *scores = thr_scorer_run(scorer, intervals, INTERVALS, &error);
    REQUIRE_NO_ERROR(error);
    return g_memdup2(scores, sizeof(float) * INTERVALS * *columns);
}

static void every_lane_width_gives_the_plain_scores(void)
{
    g_autoptr(ThrCharacter) character = thr_character_load(NULL, ".", "", NULL, NULL);
    g_autoptr(ThrMotionDatabase) database = thr_database_new(character, thr_states_new(NULL, NULL));
    g_autofree ThrMatchFeatures *intervals = g_new(ThrMatchFeatures, INTERVALS);
    for (guint i = 0; i < INTERVALS; i++)
        intervals[i] =
            interval_near(&database->segments[i / THR_QUERY_GROUP % database->segment_count], i);

    g_autofree float *narrowest = NULL;
    for (int width = 0; width < TEST_LANE_WIDTHS; width++) {
        guint columns;
        g_autofree float *scores = run_at(test_lane_widths[width], database, intervals, &columns);
        guint wrong = 0;
        guint fit = 0;
        g_autofree float *row = g_new(float, columns);
        for (gsize i = 0; i < INTERVALS; i++) {
            test_plain_scores(&intervals[i], database, row);
            const guint *starts = database->kind_starts + intervals[i].kind;
            for (guint k = 0; k < starts[1] - starts[0]; k++, fit++) {
                gsize cell = i * columns + k;
                wrong += !(fabsf(scores[cell] - row[k]) <= 1e-5f * row[k]);
                wrong += narrowest && scores[cell] != narrowest[cell];
            }
        }
        CHECK_AT_MOST(wrong, 0);
        CHECK_AT_LEAST(fit, 16 * INTERVALS);
        if (!narrowest)
            narrowest = g_steal_pointer(&scores);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(every_lane_width_gives_the_plain_scores),
    {NULL},
};
