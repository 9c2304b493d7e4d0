#include "base/random.h"
#include "motion/match/scorer.h"
#include "tests/motion/match/plain-score.h"
#include "tests/support/devices.h"

/* No multiple of what a work-group takes. */
#define STRETCHES (201 * THR_SHAPE_FILE)

static ThrShape stretch_near(const ThrPiece *piece, guint32 key)
{
    ThrShape shape = piece->shape;
    for (int i = 0; i < THR_SHAPE_POINTS; i++) {
        shape.x[i] += 0.05f * thr_random_normal(thr_hash(key, 3 * i));
        shape.z[i] += 0.05f * thr_random_normal(thr_hash(key, 3 * i + 1));
        shape.yaw[i] += 0.1f * thr_random_normal(thr_hash(key, 3 * i + 2));
    }
    shape.running = thr_random_unit(thr_hash(key, 100));
    shape.place_weight = 1 + thr_random_unit(thr_hash(key, 101));
    shape.yaw_weight = thr_random_unit(thr_hash(key, 102));
    return shape;
}

static float *run_at(guint lanes, const ThrRepertoire *repertoire, const ThrShape *stretches,
                     guint *columns)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrScorer) scorer = thr_scorer_new(test_device_at(lanes), repertoire);
    *columns = thr_scorer_columns(scorer);
    /* A small run first, so that the buffers have to grow. */
    thr_scorer_run(scorer, stretches, THR_SHAPE_FILE, &error);
    REQUIRE_NO_ERROR(error);
    const float *scores = thr_scorer_run(scorer, stretches, STRETCHES, &error);
    REQUIRE_NO_ERROR(error);
    return g_memdup2(scores, sizeof(float) * STRETCHES * *columns);
}

static void every_lane_width_gives_the_plain_scores(void)
{
    g_autoptr(ThrCharacter) character = thr_character_load(NULL, ".", "", NULL, NULL);
    g_autoptr(ThrRepertoire) repertoire = thr_repertoire_new(character, thr_states_new(NULL, NULL));
    g_autofree ThrShape *stretches = g_new(ThrShape, STRETCHES);
    for (guint i = 0; i < STRETCHES; i++)
        stretches[i] =
            stretch_near(&repertoire->pieces[i / THR_SHAPE_FILE % repertoire->piece_count], i);

    g_autofree float *narrowest = NULL;
    for (int width = 0; width < TEST_LANE_WIDTHS; width++) {
        guint columns;
        g_autofree float *scores = run_at(test_lane_widths[width], repertoire, stretches, &columns);
        guint wrong = 0;
        guint fit = 0;
        g_autofree float *row = g_new(float, columns);
        for (gsize i = 0; i < STRETCHES; i++) {
            test_plain_scores(&stretches[i], repertoire, row);
            const guint *starts = repertoire->kind_starts + stretches[i].kind;
            for (guint k = 0; k < starts[1] - starts[0]; k++, fit++) {
                gsize cell = i * columns + k;
                wrong += !(fabsf(scores[cell] - row[k]) <= 1e-5f * row[k]);
                wrong += narrowest && scores[cell] != narrowest[cell];
            }
        }
        CHECK_AT_MOST(wrong, 0);
        CHECK_AT_LEAST(fit, 16 * STRETCHES);
        if (!narrowest)
            narrowest = g_steal_pointer(&scores);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(every_lane_width_gives_the_plain_scores),
    {NULL},
};
