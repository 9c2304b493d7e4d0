#include "motion/match/query-batch.h"

#include "base/parallel.h"

/* A counting sort. */
typedef struct {
    ThrPlan *const *plans;
    const ThrMotionDatabase *database;
    guint *rows; /* by plan and then kind: how many it needs, and later the next that it takes */
    GArray *queries;
} QueryBatch;

static guint *rows_of(const QueryBatch *batch, gsize plan)
{
    return batch->rows + plan * batch->database->kind_count;
}

static void count_kinds(guint index, gpointer data)
{
    const QueryBatch *batch = data;
    const GArray *intervals = batch->plans[index]->intervals;
    guint *rows = rows_of(batch, index);
    for (guint i = 0; i < intervals->len; i++)
        rows[thr_interval_kind(batch->database, &g_array_index(intervals, ThrTrackInterval, i))]++;
}

static void assign_rows(QueryBatch *batch, guint count, guint kind)
{
    guint row = batch->queries->len;
    for (guint i = 0; i < count; i++) {
        guint needed = rows_of(batch, i)[kind];
        rows_of(batch, i)[kind] = row;
        row += needed;
    }
    g_array_set_size(batch->queries, row);
    while (batch->queries->len % THR_QUERY_GROUP != 0)
        g_array_append_vals(batch->queries, &(ThrMatchFeatures){.kind = kind}, 1);
}

static void fill_rows(guint index, gpointer data)
{
    const QueryBatch *batch = data;
    const ThrPlan *plan = batch->plans[index];
    guint *rows = rows_of(batch, index);
    for (guint i = 0; i < plan->intervals->len; i++) {
        ThrTrackInterval *interval = &g_array_index(plan->intervals, ThrTrackInterval, i);
        ThrMatchFeatures features = thr_interval_features(plan->performance, interval);
        interval->row = rows[features.kind]++;
        g_array_index(batch->queries, ThrMatchFeatures, interval->row) = features;
    }
}

GArray *thr_query_batch_new(ThrPlan *const *plans, guint count)
{
    const ThrMotionDatabase *database = plans[0]->performance->database;
    guint capacity = database->kind_count * THR_QUERY_GROUP;
    for (guint i = 0; i < count; i++)
        capacity += plans[i]->intervals->len;
    g_autofree guint *rows = g_new0(guint, (gsize)count * database->kind_count);
    QueryBatch batch = {.plans = plans,
                        .database = database,
                        .rows = rows,
                        .queries =
                            g_array_sized_new(FALSE, FALSE, sizeof(ThrMatchFeatures), capacity)};
    thr_parallel_for(count, count_kinds, &batch);
    for (guint kind = 0; kind < database->kind_count; kind++)
        assign_rows(&batch, count, kind);
    thr_parallel_for(count, fill_rows, &batch);
    return batch.queries;
}
