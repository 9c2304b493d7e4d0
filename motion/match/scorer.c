#include "motion/match/scorer.h"

#include "kernels/host/kernel.h"
#include "kernels/match/mapping.h"

#define WIDEST_LANES 16

struct ThrScorer {
    ThrDevice *device;
    ThrKernel *kernel;
    guint columns;
    const float *mapped; /* the last run's scores */
    gsize rows;          /* that the buffers hold */
    ThrBuffer *pieces, *stretches, *scores;
};

static ThrBuffer *upload_pieces(ThrDevice *device, const ThrRepertoire *repertoire, guint columns)
{
    g_autofree float *table = g_new0(float, (gsize)THR_SHAPE_ROWS *columns);
    for (guint column = 0; column < columns; column++) {
        ThrShape shape = column < repertoire->piece_count ? repertoire->pieces[column].shape
                                                          : (ThrShape){.kind = THR_UNFIT};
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
    scorer->device = thr_device_ref(device);
    scorer->pieces = upload_pieces(device, repertoire, scorer->columns);
    return scorer;
}

void thr_scorer_free(ThrScorer *scorer)
{
    if (!scorer)
        return;
    thr_buffer_unmap(scorer->scores, scorer->mapped);
    thr_kernel_free(scorer->kernel);
    thr_buffer_free(scorer->pieces);
    thr_buffer_free(scorer->stretches);
    thr_buffer_free(scorer->scores);
    thr_device_unref(scorer->device);
    g_free(scorer);
}

guint thr_scorer_columns(const ThrScorer *scorer)
{
    return scorer->columns;
}

static void make_room(ThrScorer *scorer, gsize rows)
{
    if (rows <= scorer->rows)
        return;
    scorer->rows = rows + rows / 4;
    thr_buffer_free(scorer->stretches);
    thr_buffer_free(scorer->scores);
    scorer->stretches = thr_buffer_new(scorer->device, NULL, sizeof(ThrShape) * scorer->rows);
    scorer->scores =
        thr_buffer_new(scorer->device, NULL, sizeof(float) * scorer->rows * scorer->columns);
}

const float *thr_scorer_run(ThrScorer *scorer, const ThrShape *stretches, gsize count,
                            GError **error)
{
    thr_buffer_unmap(scorer->scores, g_steal_pointer(&scorer->mapped));
    make_room(scorer, count);
    thr_buffer_write(scorer->stretches, 0, sizeof(ThrShape) * count, stretches);
    gsize runs = (count + THR_SHAPE_RUN - 1) / THR_SHAPE_RUN;
    THR_RUN(scorer->kernel, thr_kernel_blocks(scorer->kernel, runs * scorer->columns),
            THR_BUFFER(scorer->stretches), THR_UINT(count), THR_BUFFER(scorer->pieces),
            THR_UINT(scorer->columns), THR_UINT(thr_kernel_blocks(scorer->kernel, scorer->columns)),
            THR_BUFFER(scorer->scores));
    scorer->mapped = thr_buffer_map(scorer->scores, sizeof(float) * count * scorer->columns, error);
    /* After a failure, the buffers may not be there. */
    scorer->rows = scorer->mapped ? scorer->rows : 0;
    return scorer->mapped;
}
