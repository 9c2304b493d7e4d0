#include "motion/match/scorer.h"

#include "kernels/host/kernel.h"
#include "kernels/host/mapping.h"

struct ThrScorer {
    ThrDevice *device;
    ThrKernel *kernel;
    guint columns;
    const float *mapped; /* the last run's scores */
    gsize rows;          /* that the buffers hold */
    ThrBuffer *pieces, *kind_blocks, *scores;
};

static void upload_pieces(ThrScorer *scorer, const ThrRepertoire *repertoire)
{
    const guint *starts = repertoire->kind_starts;
    g_autofree guint32 *blocks = g_new0(guint32, repertoire->kind_count + 1);
    for (guint kind = 0; kind < repertoire->kind_count; kind++) {
        guint count = (starts[kind + 1] - starts[kind] + THR_SHAPE_BLOCK - 1) / THR_SHAPE_BLOCK;
        blocks[kind + 1] = blocks[kind] + count;
        scorer->columns = MAX(scorer->columns, count * THR_SHAPE_BLOCK);
    }
    gsize cells = (gsize)blocks[repertoire->kind_count] * THR_SHAPE_ROWS * THR_SHAPE_BLOCK;
    g_autofree float *table = g_new0(float, cells);
    for (guint i = 0; i < repertoire->piece_count; i++) {
        const ThrShape *shape = &repertoire->pieces[i].shape;
        guint column = i - starts[shape->kind];
        gsize block = blocks[shape->kind] + column / THR_SHAPE_BLOCK;
        float values[THR_SHAPE_ROWS];
        memcpy(values, shape, sizeof values);
        for (guint row = 0; row < THR_SHAPE_ROWS; row++)
            table[(block * THR_SHAPE_ROWS + row) * THR_SHAPE_BLOCK + column % THR_SHAPE_BLOCK] =
                values[row];
    }
    scorer->pieces = thr_buffer_new(scorer->device, table, sizeof(float) * cells);
    scorer->kind_blocks =
        thr_buffer_new(scorer->device, blocks, sizeof *blocks * (repertoire->kind_count + 1));
}

ThrScorer *thr_scorer_new(ThrDevice *device, const ThrRepertoire *repertoire)
{
    ThrScorer *scorer = g_new0(ThrScorer, 1);
    scorer->kernel = thr_kernel_new(device, "match/score.cl", "score_stretches", NULL);
    scorer->device = thr_device_ref(device);
    upload_pieces(scorer, repertoire);
    return scorer;
}

void thr_scorer_free(ThrScorer *scorer)
{
    if (!scorer)
        return;
    thr_buffer_unmap(scorer->scores, scorer->mapped);
    thr_kernel_free(scorer->kernel);
    thr_buffer_free(scorer->pieces);
    thr_buffer_free(scorer->kind_blocks);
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
    scorer->rows = rows + rows / 8;
    thr_buffer_free(scorer->scores);
    scorer->scores =
        thr_buffer_new(scorer->device, NULL, sizeof(float) * scorer->rows * scorer->columns);
}

const float *thr_scorer_run(ThrScorer *scorer, const ThrShape *stretches, gsize count,
                            GError **error)
{
    g_assert(count > 0 && count % THR_SHAPE_FILE == 0);
    thr_buffer_unmap(scorer->scores, g_steal_pointer(&scorer->mapped));
    make_room(scorer, count);
    g_autoptr(ThrBuffer) shapes =
        thr_buffer_borrow(scorer->device, stretches, sizeof(ThrShape) * count);
    THR_RUN(scorer->kernel,
            thr_kernel_blocks(scorer->kernel, count / THR_SHAPE_FILE * THR_SHAPE_BLOCK),
            THR_BUFFER(shapes), THR_UINT(count), THR_BUFFER(scorer->pieces),
            THR_BUFFER(scorer->kind_blocks), THR_UINT(scorer->columns), THR_BUFFER(scorer->scores));
    scorer->mapped = thr_buffer_map(scorer->scores, sizeof(float) * count * scorer->columns, error);
    /* After a failure, the buffers may not be there. */
    scorer->rows = scorer->mapped ? scorer->rows : 0;
    return scorer->mapped;
}
