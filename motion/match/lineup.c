#include "motion/match/lineup.h"

#include "base/parallel.h"

/* A counting sort. */
typedef struct {
    ThrPlan *const *plans;
    const ThrRepertoire *repertoire;
    guint *rows; /* by plan and then kind: how many it needs, and later the next that it takes */
    GArray *shapes;
} Lineup;

static guint *rows_of(const Lineup *lineup, gsize plan)
{
    return lineup->rows + plan * lineup->repertoire->kind_count;
}

static void count_kinds(guint index, gpointer data)
{
    const Lineup *lineup = data;
    const GArray *stretches = lineup->plans[index]->stretches;
    guint *rows = rows_of(lineup, index);
    for (guint i = 0; i < stretches->len; i++)
        rows[thr_stretch_kind(lineup->repertoire, &g_array_index(stretches, ThrStretch, i))]++;
}

static void deal_rows(Lineup *lineup, guint count, guint kind)
{
    guint row = lineup->shapes->len;
    for (guint i = 0; i < count; i++) {
        guint needed = rows_of(lineup, i)[kind];
        rows_of(lineup, i)[kind] = row;
        row += needed;
    }
    g_array_set_size(lineup->shapes, row);
    while (lineup->shapes->len % THR_SHAPE_FILE != 0)
        g_array_append_vals(lineup->shapes, &(ThrShape){.kind = kind}, 1);
}

static void fill_rows(guint index, gpointer data)
{
    const Lineup *lineup = data;
    const ThrPlan *plan = lineup->plans[index];
    guint *rows = rows_of(lineup, index);
    for (guint i = 0; i < plan->stretches->len; i++) {
        ThrStretch *stretch = &g_array_index(plan->stretches, ThrStretch, i);
        ThrShape shape = thr_stretch_shape(plan->performance, stretch);
        stretch->row = rows[shape.kind]++;
        g_array_index(lineup->shapes, ThrShape, stretch->row) = shape;
    }
}

GArray *thr_lineup_new(ThrPlan *const *plans, guint count)
{
    const ThrRepertoire *repertoire = plans[0]->performance->repertoire;
    guint most = repertoire->kind_count * THR_SHAPE_FILE;
    for (guint i = 0; i < count; i++)
        most += plans[i]->stretches->len;
    g_autofree guint *rows = g_new0(guint, (gsize)count * repertoire->kind_count);
    Lineup lineup = {plans, repertoire, rows,
                     g_array_sized_new(FALSE, FALSE, sizeof(ThrShape), most)};
    thr_parallel_for(count, count_kinds, &lineup);
    for (guint kind = 0; kind < repertoire->kind_count; kind++)
        deal_rows(&lineup, count, kind);
    thr_parallel_for(count, fill_rows, &lineup);
    return lineup.shapes;
}
