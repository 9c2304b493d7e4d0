#include "sim/crowd/plan/eikonal.h"

#include "kernels/crowd/flow.h"
#include "sim/crowd/plan/costs.h"

#define PROGRAM "world/eikonal.cl"
#define PASSES_PER_READING 16
#define NEVER_IMPROVED (-3)

struct ThrEikonal {
    Raster raster;
    const char *defines;
    guint packs, tiles; /* of all packs */
    guint passes;       /* that a renewal makes, as it cannot wait to hear when it is done */
    ThrRenewal renewal;
    guint renewal_rounds;
    guint32 crowded;   /* COUNTER_CROWDED at the last renewal */
    gboolean is_bare;  /* the potentials and costs are those without the crowd */
    gsize solved_size; /* bytes of potentials; if renewed in jams, the bare ones follow them */
    ThrKernel *relax, *splat, *smooth_density, *update_costs;
    ThrBuffer *fields, *potentials, *costs, *links, *has_floor, *stamps, *latest;
    /* These are kept only to follow a crowd. */
    ThrBuffer *seeds, *seed_stamps, *bare_costs, *sums, *flow;
};

static void relax(ThrEikonal *eikonal, guint pass)
{
    THR_RUN(eikonal->relax, eikonal->tiles, THR_BUFFER(eikonal->potentials),
            THR_BUFFER(eikonal->costs), THR_BUFFER(eikonal->fields), THR_BUFFER(eikonal->links),
            THR_BUFFER(eikonal->has_floor), THR_BUFFER(eikonal->stamps),
            THR_BUFFER(eikonal->latest), THR_VALUE(eikonal->raster), THR_UINT(eikonal->packs),
            THR_UINT(pass));
}

/* The tile of a cell, counted over all layers. */
static gsize tile_of(Raster raster, gsize cell)
{
    return cell / raster.columns / FIELD_TILE * (raster.columns / FIELD_TILE) +
           cell % raster.columns / FIELD_TILE;
}

static gint32 *stamp_seeds(const ThrEikonal *eikonal, const float *seeds)
{
    gsize plane = thr_raster_size(eikonal->raster);
    gsize volume = thr_raster_volume(eikonal->raster);
    gint32 *stamps = g_new(gint32, eikonal->tiles);
    for (guint i = 0; i < eikonal->tiles; i++)
        stamps[i] = NEVER_IMPROVED;
    for (gsize i = 0; i < FIELD_PACK * volume * eikonal->packs; i++) {
        gsize cell = i / FIELD_PACK;
        if (seeds[i] == 0)
            stamps[tile_of(eikonal->raster, cell / volume * plane + cell % plane)] = 0;
    }
    return stamps;
}

static ThrBuffer *find_floored_tiles(ThrDevice *device, const ThrEikonalProblem *problem)
{
    gsize volume = thr_raster_volume(problem->raster);
    gsize tiles = volume / (FIELD_TILE * FIELD_TILE);
    g_autofree guint8 *has_floor = g_new0(guint8, tiles + sizeof(guint32));
    for (gsize i = 0; i < DIRECTIONS * volume * problem->cost_sets; i++) {
        if (problem->costs[i] < UNREACHED)
            has_floor[tile_of(problem->raster, i / DIRECTIONS % volume)] = TRUE;
    }
    return thr_buffer_new(device, has_floor, (tiles / sizeof(guint32) + 1) * sizeof(guint32));
}

static ThrBuffer *duplicate(ThrDevice *device, const ThrBuffer *original, gsize size)
{
    ThrBuffer *copy = thr_buffer_new(device, NULL, size);
    thr_buffer_copy(copy, 0, original, 0, size);
    return copy;
}

static void prepare_to_follow(ThrEikonal *eikonal, ThrDevice *device)
{
    gsize size = 4 * sizeof(float) * thr_raster_volume(eikonal->raster);
    eikonal->splat = thr_kernel_new(device, PROGRAM, "splat", eikonal->defines);
    eikonal->smooth_density = thr_kernel_new(device, PROGRAM, "smooth_density", eikonal->defines);
    eikonal->update_costs = thr_kernel_new(device, PROGRAM, "update_costs", eikonal->defines);
    eikonal->seeds = duplicate(device, eikonal->potentials, eikonal->solved_size);
    eikonal->seed_stamps = duplicate(device, eikonal->stamps, thr_buffer_size(eikonal->stamps));
    eikonal->bare_costs = duplicate(device, eikonal->costs, thr_buffer_size(eikonal->costs));
    eikonal->sums = thr_buffer_new(device, NULL, size);
    eikonal->flow = thr_buffer_new(device, NULL, size);
}

static void keep_bare_potentials(ThrEikonal *eikonal, ThrDevice *device)
{
    g_autoptr(ThrBuffer) solved = eikonal->potentials;
    eikonal->potentials = thr_buffer_new(device, NULL, 2 * eikonal->solved_size);
    for (gsize half = 0; half < 2; half++)
        thr_buffer_copy(eikonal->potentials, half * eikonal->solved_size, solved, 0,
                        eikonal->solved_size);
    eikonal->is_bare = TRUE;
}

ThrEikonal *thr_eikonal_new(ThrDevice *device, const ThrEikonalProblem *problem, GError **error)
{
    g_autoptr(ThrEikonal) eikonal = g_new0(ThrEikonal, 1);
    gsize cells = thr_raster_volume(problem->raster);
    guint field_count = problem->fields->len;
    eikonal->raster = problem->raster;
    eikonal->defines = problem->links ? THR_STACKED_DEFINES : NULL;
    eikonal->packs = field_count / FIELD_PACK;
    eikonal->tiles = eikonal->packs * thr_raster_size(problem->raster) / (FIELD_TILE * FIELD_TILE);
    g_autofree gint32 *stamps = stamp_seeds(eikonal, problem->seeds);
    eikonal->fields = thr_buffer_new(device, problem->fields->data, field_count * sizeof(Field));
    eikonal->solved_size = field_count * cells * sizeof(float);
    eikonal->potentials = thr_buffer_new(device, problem->seeds, eikonal->solved_size);
    eikonal->costs = thr_buffer_new(device, problem->costs,
                                    problem->cost_sets * cells * DIRECTIONS * sizeof(float));
    eikonal->stamps = thr_buffer_new(device, stamps, eikonal->tiles * sizeof *stamps);
    eikonal->links = thr_buffer_new(device, problem->links,
                                    problem->links ? 2 * cells * sizeof *problem->links : 0);
    eikonal->has_floor = find_floored_tiles(device, problem);
    eikonal->latest = thr_buffer_new(device, NULL, sizeof(gint32));
    if (field_count == 0)
        return g_steal_pointer(&eikonal);

    eikonal->relax = thr_kernel_new(device, PROGRAM, "relax", eikonal->defines);
    eikonal->renewal = problem->renewal;
    eikonal->renewal_rounds = problem->renewal_rounds;
    if (problem->renewal != THR_RENEW_NEVER)
        prepare_to_follow(eikonal, device);
    guint32 latest = 0;
    for (guint pass = 1; pass <= latest + 2;) {
        for (int i = 0; i < PASSES_PER_READING; i++)
            relax(eikonal, pass++);
        if (!thr_buffer_read(eikonal->latest, 0, sizeof latest, &latest, error))
            return NULL;
    }
    /* Ways round a crowd are longer. Where the passes run out, the roadmap stands in. */
    eikonal->passes = latest + latest / 2 + 6;
    if (problem->renewal == THR_RENEW_IN_JAMS)
        keep_bare_potentials(eikonal, device);
    return g_steal_pointer(&eikonal);
}

void thr_eikonal_free(ThrEikonal *eikonal)
{
    if (!eikonal)
        return;
    ThrKernel *kernels[] = {eikonal->relax, eikonal->splat, eikonal->smooth_density,
                            eikonal->update_costs};
    ThrBuffer *buffers[] = {eikonal->fields, eikonal->potentials,  eikonal->costs,
                            eikonal->stamps, eikonal->latest,      eikonal->seeds,
                            eikonal->sums,   eikonal->seed_stamps, eikonal->bare_costs,
                            eikonal->flow,   eikonal->links,       eikonal->has_floor};
    for (guint i = 0; i < G_N_ELEMENTS(kernels); i++)
        thr_kernel_free(kernels[i]);
    for (guint i = 0; i < G_N_ELEMENTS(buffers); i++)
        thr_buffer_free(buffers[i]);
    g_free(eikonal);
}

/* Waits for the device, as a stale count would make the result depend on timing. */
static gboolean is_jammed(ThrEikonal *eikonal, const ThrCrowd *crowd)
{
    guint32 before = eikonal->crowded;
    thr_readback_finish(thr_readback_start(crowd->counters, COUNTER_CROWDED * sizeof before,
                                           sizeof before, &eikonal->crowded));
    float surveys = eikonal->renewal_rounds * crowd->shape.interval / SURVEY_INTERVAL;
    return eikonal->crowded - before >= THR_MIN_JAM * ceilf(surveys);
}

static void forget_crowd(ThrEikonal *eikonal)
{
    if (eikonal->is_bare)
        return;
    thr_buffer_copy(eikonal->potentials, 0, eikonal->potentials, eikonal->solved_size,
                    eikonal->solved_size);
    thr_buffer_copy(eikonal->costs, 0, eikonal->bare_costs, 0, thr_buffer_size(eikonal->costs));
    thr_buffer_fill(eikonal->flow, 0, thr_buffer_size(eikonal->flow), 0);
    eikonal->is_bare = TRUE;
}

void thr_eikonal_renew(ThrEikonal *eikonal, const ThrCrowd *crowd)
{
    if (eikonal->renewal == THR_RENEW_NEVER || crowd->shape.round % eikonal->renewal_rounds != 0)
        return;
    if (eikonal->renewal == THR_RENEW_IN_JAMS && !is_jammed(eikonal, crowd)) {
        forget_crowd(eikonal);
        return;
    }
    eikonal->is_bare = FALSE;
    guint costs = thr_buffer_size(eikonal->costs) / (DIRECTIONS * sizeof(float));
    thr_buffer_fill(eikonal->sums, 0, thr_buffer_size(eikonal->sums), 0);
    THR_RUN(eikonal->splat, crowd->shape.slots, THR_CROWD(crowd), THR_BUFFER(eikonal->sums),
            THR_VALUE(eikonal->raster));
    THR_RUN(eikonal->smooth_density, thr_raster_volume(eikonal->raster), THR_BUFFER(eikonal->sums),
            THR_BUFFER(eikonal->bare_costs), THR_BUFFER(eikonal->flow), THR_VALUE(eikonal->raster));
    THR_RUN(eikonal->update_costs, costs, THR_BUFFER(eikonal->flow),
            THR_BUFFER(eikonal->bare_costs), THR_BUFFER(eikonal->costs), THR_BUFFER(eikonal->links),
            THR_VALUE(eikonal->raster), THR_UINT(costs));
    thr_buffer_copy(eikonal->potentials, 0, eikonal->seeds, 0, thr_buffer_size(eikonal->seeds));
    thr_buffer_copy(eikonal->stamps, 0, eikonal->seed_stamps, 0, thr_buffer_size(eikonal->stamps));
    for (guint pass = 1; pass <= eikonal->passes; pass++)
        relax(eikonal, pass);
}

const ThrBuffer *thr_eikonal_fields(const ThrEikonal *eikonal)
{
    return eikonal->fields;
}

const ThrBuffer *thr_eikonal_potentials(const ThrEikonal *eikonal)
{
    return eikonal->potentials;
}

const ThrBuffer *thr_eikonal_costs(const ThrEikonal *eikonal)
{
    return eikonal->costs;
}

const ThrBuffer *thr_eikonal_links(const ThrEikonal *eikonal)
{
    return eikonal->links;
}
