#include "motion/match/scorer.h"

#include "kernels/host/kernel.h"
#include "kernels/host/mapping.h"

struct ThrScorer {
    ThrDevice *device;
    ThrKernel *kernel;
    guint columns;
    const float *mapped; /* the last run's scores */
    gsize rows;          /* that the buffers hold */
    ThrBuffer *segments, *kind_blocks, *scores;
};

static void upload_segments(ThrScorer *scorer, const ThrMotionDatabase *database)
{
    const guint *starts = database->kind_starts;
    g_autofree guint32 *blocks = g_new0(guint32, database->kind_count + 1);
    for (guint kind = 0; kind < database->kind_count; kind++) {
        guint count = (starts[kind + 1] - starts[kind] + THR_FEATURE_BLOCK - 1) / THR_FEATURE_BLOCK;
        blocks[kind + 1] = blocks[kind] + count;
        scorer->columns = MAX(scorer->columns, count * THR_FEATURE_BLOCK);
    }
    gsize cells = (gsize)blocks[database->kind_count] * THR_FEATURE_ROWS * THR_FEATURE_BLOCK;
    g_autofree float *table = g_new0(float, cells);
    for (guint i = 0; i < database->segment_count; i++) {
        const ThrMatchFeatures *features = &database->segments[i].features;
        guint column = i - starts[features->kind];
        gsize block = blocks[features->kind] + column / THR_FEATURE_BLOCK;
        float values[THR_FEATURE_ROWS];
        memcpy(values, features, sizeof values);
        for (guint row = 0; row < THR_FEATURE_ROWS; row++)
            table[(block * THR_FEATURE_ROWS + row) * THR_FEATURE_BLOCK +
                  column % THR_FEATURE_BLOCK] = values[row];
    }
    scorer->segments = thr_buffer_new(scorer->device, table, sizeof(float) * cells);
    scorer->kind_blocks =
        thr_buffer_new(scorer->device, blocks, sizeof *blocks * (database->kind_count + 1));
}

ThrScorer *thr_scorer_new(ThrDevice *device, const ThrMotionDatabase *database)
{
    ThrScorer *scorer = g_new0(ThrScorer, 1);
    scorer->kernel = thr_kernel_new(device, "match/score.cl", "score_intervals", NULL);
    scorer->device = thr_device_ref(device);
    upload_segments(scorer, database);
    return scorer;
}

void thr_scorer_free(ThrScorer *scorer)
{
    if (!scorer)
        return;
    thr_buffer_unmap(scorer->scores, scorer->mapped);
    thr_kernel_free(scorer->kernel);
    thr_buffer_free(scorer->segments);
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

const float *thr_scorer_run(ThrScorer *scorer, const ThrMatchFeatures *intervals, gsize count,
                            GError **error)
{
    g_assert(count > 0 && count % THR_QUERY_GROUP == 0);
    thr_buffer_unmap(scorer->scores, g_steal_pointer(&scorer->mapped));
    make_room(scorer, count);
    g_autoptr(ThrBuffer) queries =
        thr_buffer_borrow(scorer->device, intervals, sizeof(ThrMatchFeatures) * count);
    THR_RUN(scorer->kernel,
            thr_kernel_blocks(scorer->kernel, count / THR_QUERY_GROUP * THR_FEATURE_BLOCK),
            THR_BUFFER(queries), THR_UINT(count), THR_BUFFER(scorer->segments),
            THR_BUFFER(scorer->kind_blocks), THR_UINT(scorer->columns), THR_BUFFER(scorer->scores));
    scorer->mapped = thr_buffer_map(scorer->scores, sizeof(float) * count * scorer->columns, error);
    /* After a failure, the buffers may not be there. */
    scorer->rows = scorer->mapped ? scorer->rows : 0;
    return scorer->mapped;
}
