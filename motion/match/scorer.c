#include "motion/match/scorer.h"

#include "kernels/host/kernel.h"

#define WIDEST_LANES 16
#define SCORES_AT_ONCE (1 << 20)

struct ThrScorer {
    ThrKernel *kernel;
    guint columns;
    guint rows; /* that the buffers hold */
    ThrBuffer *pieces, *stretches, *scores;
};

static ThrBuffer *upload_pieces(ThrDevice *device, const ThrRepertoire *repertoire, guint columns)
{
    g_autofree float *table = g_new0(float, (gsize)THR_SHAPE_ROWS *columns);
    for (guint column = 0; column < columns; column++) {
        ThrShape shape = column < repertoire->piece_count ? repertoire->pieces[column].shape
                                                          : (ThrShape){.kind = -1};
        float values[THR_SHAPE_ROWS];
        memcpy(values, &shape, sizeof values);
        for (guint row = 0; row < THR_SHAPE_ROWS; row++)
            table[row * columns + column] = values[row];
    }
    return thr_buffer_new(device, table, sizeof(float) * THR_SHAPE_ROWS * columns);
}

ThrScorer *thr_scorer_new(ThrDevice *device, const ThrRepertoire *repertoire)
{
    ThrScorer *scorer = g_new0(ThrScorer, 1);
    scorer->kernel = thr_kernel_new(device, "match/score.cl", "score_stretches", NULL);
    scorer->columns = (repertoire->piece_count + WIDEST_LANES - 1) / WIDEST_LANES * WIDEST_LANES;
    scorer->rows = CLAMP(SCORES_AT_ONCE / scorer->columns, 1, 8192);
    scorer->pieces = upload_pieces(device, repertoire, scorer->columns);
    scorer->stretches = thr_buffer_new(device, NULL, sizeof(ThrShape) * scorer->rows);
    scorer->scores = thr_buffer_new(device, NULL, sizeof(float) * scorer->rows * scorer->columns);
    return scorer;
}

void thr_scorer_free(ThrScorer *scorer)
{
    if (!scorer)
        return;
    thr_kernel_free(scorer->kernel);
    thr_buffer_free(scorer->pieces);
    thr_buffer_free(scorer->stretches);
    thr_buffer_free(scorer->scores);
    g_free(scorer);
}

guint thr_scorer_columns(const ThrScorer *scorer)
{
    return scorer->columns;
}

gboolean thr_scorer_run(ThrScorer *scorer, const ThrShape *stretches, gsize count, float *scores,
                        GError **error)
{
    for (gsize first = 0; first < count; first += scorer->rows) {
        guint rows = MIN(count - first, scorer->rows);
        gsize cells = (gsize)rows * scorer->columns;
        thr_buffer_write(scorer->stretches, 0, sizeof(ThrShape) * rows, stretches + first);
        THR_RUN(scorer->kernel, thr_kernel_blocks(scorer->kernel, cells),
                THR_BUFFER(scorer->stretches), THR_UINT(rows), THR_BUFFER(scorer->pieces),
                THR_UINT(scorer->columns), THR_BUFFER(scorer->scores));
        if (!thr_buffer_read(scorer->scores, 0, sizeof(float) * cells,
                             scores + first * scorer->columns, error))
            return FALSE;
    }
    return TRUE;
}
