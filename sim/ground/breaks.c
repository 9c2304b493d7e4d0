/* Searches the tops of all solids, the unwalkable ones too, with a penalty for each fault. */
#include "sim/ground/breaks.h"

#include "base/heap.h"
#include "sim/ground/heightfield.h"

#define HIGHEST_STEP 1.6f   /* metres; more is a wall or a storey, and no mistake in a stair */
#define LOWEST_OPENING 0.6f /* metres; less is no passage */

/* Penalties in metres of walking, chosen so that a fault is worth a long way round. */
#define FAULT_PER_METRE 40.0f
#define STEP_FAULT \
    15.0f /* for each step that is too high, besides FAULT_PER_METRE of its height \
           */

typedef struct {
    const ThrSurface *surface;
    ThrFloors tops;
    float *ceilings;
    guint *columns; /* of each top */
    int *parents;
} Search;

/* The fault of a step between two tops, and its penalty. */
static ThrBreak judge_step(const Search *search, guint from, guint to, float *penalty)
{
    const ThrSpan *span = &search->tops.spans[to];
    float cell = search->tops.raster.cell;
    float rise = fabsf(span->top - search->tops.spans[from].top);
    vec2s centre = thr_raster_point(search->tops.raster, search->columns[to]);
    ThrBreak fault = {THR_BREAK_NONE, {{centre.x, centre.y, span->top}}};
    if (rise > thr_max_rise(&search->surface->settings, cell)) {
        *penalty = STEP_FAULT + FAULT_PER_METRE * rise;
        return (ThrBreak){THR_BREAK_STEP, fault.at, rise};
    }
    if (span->flags & THR_SPAN_LOW)
        fault = (ThrBreak){THR_BREAK_LOW, fault.at, search->ceilings[to] - span->top};
    else if (span->flags & THR_SPAN_STEEP)
        fault.kind = THR_BREAK_STEEP;
    else if (floor_in_column(thr_floors_map(&search->surface->terrain.floors),
                             (int)search->columns[to], span->top, FLOOR_GAP) < 0)
        fault = (ThrBreak){THR_BREAK_NARROW, fault.at, 2 * cell};
    *penalty = fault.kind == THR_BREAK_NONE ? 0 : FAULT_PER_METRE * cell;
    return fault;
}

static int top_under(const Search *search, const ThrSpan *floor, guint column)
{
    guint top = search->tops.firsts[column];
    while (search->tops.spans[top].top != floor->top)
        top++;
    return (int)top;
}

static vec3s point_of(const Search *search, int top)
{
    vec2s centre = thr_raster_point(search->tops.raster, search->columns[top]);
    return (vec3s){{centre.x, centre.y, search->tops.spans[top].top}};
}

/* Returns `goal` if it is reached, or else the nearest to it that takes no fault to reach. */
static int find_way(const Search *search, int start, int goal)
{
    const ThrFloors *tops = &search->tops;
    guint count = thr_floors_span_count(tops);
    g_auto(ThrHeap) heap = thr_heap_make(count);
    g_autofree float *costs = g_new(float, count);
    g_autofree guint8 *is_clean = g_new0(guint8, count);
    for (guint i = 0; i < count; i++)
        costs[i] = INFINITY;
    thr_heap_lower(&heap, start, costs[start] = 0);
    is_clean[start] = TRUE;
    int nearest = start;
    vec3s end = point_of(search, goal);
    while (heap.count > 0) {
        int from = thr_heap_take(&heap).number;
        if (from == goal)
            return goal;
        if (is_clean[from] && glms_vec3_distance2(point_of(search, from), end) <
                                  glms_vec3_distance2(point_of(search, nearest), end))
            nearest = from;
        for (int direction = 0; direction < DIRECTIONS; direction++) {
            guint column = search->columns[from] + thr_raster_step(tops->raster, direction);
            for (guint to = tops->firsts[column]; to < tops->firsts[column + 1]; to++) {
                float higher = MAX(tops->spans[from].top, tops->spans[to].top);
                float penalty;
                if (fabsf(tops->spans[from].top - tops->spans[to].top) > HIGHEST_STEP ||
                    MIN(search->ceilings[from], search->ceilings[to]) - higher < LOWEST_OPENING)
                    continue;
                judge_step(search, from, to, &penalty);
                float cost = costs[from] + tops->raster.cell + penalty;
                if (cost >= costs[to])
                    continue;
                thr_heap_lower(&heap, (int)to, costs[to] = cost);
                search->parents[to] = from;
                is_clean[to] = is_clean[from] && penalty == 0;
            }
        }
    }
    return nearest;
}

/* The first fault of the kind that weighs most. */
static ThrBreak worst_fault(const Search *search, int start, int goal)
{
    ThrBreak firsts[THR_BREAK_KINDS] = {0};
    float weights[THR_BREAK_KINDS] = {0};
    for (int top = goal; top != start; top = search->parents[top]) {
        float penalty;
        ThrBreak fault = judge_step(search, search->parents[top], top, &penalty);
        if (fault.kind == THR_BREAK_LOW && weights[fault.kind] > 0)
            fault.size = MIN(fault.size, firsts[fault.kind].size);
        firsts[fault.kind] = fault;
        weights[fault.kind] += penalty;
    }
    int worst = THR_BREAK_NONE;
    for (int kind = 0; kind < THR_BREAK_KINDS; kind++)
        worst = weights[kind] > weights[worst] ? kind : worst;
    return firsts[worst];
}

static ThrBreak search_break(const ThrSurface *surface, const ThrSpanPlace ends[2])
{
    const ThrFloors *floors = &surface->terrain.floors;
    Search search = {.surface = surface};
    search.tops = thr_spans_find(floors->raster, surface->faces, surface->face_count,
                                 &surface->settings, &search.ceilings);
    search.columns = g_new(guint, thr_floors_span_count(&search.tops));
    search.parents = g_new(int, thr_floors_span_count(&search.tops));
    for (guint column = 0; column < thr_raster_size(floors->raster); column++) {
        for (guint i = search.tops.firsts[column]; i < search.tops.firsts[column + 1]; i++)
            search.columns[i] = column;
    }
    int start = top_under(&search, &floors->spans[ends[0].span], ends[0].column);
    int goal = top_under(&search, &floors->spans[ends[1].span], ends[1].column);
    int reached = find_way(&search, start, goal);
    ThrBreak found = reached == goal ? worst_fault(&search, start, goal)
                                     : (ThrBreak){THR_BREAK_END, point_of(&search, reached)};
    g_free(search.parents);
    g_free(search.columns);
    g_free(search.ceilings);
    thr_floors_clear(&search.tops);
    return found;
}

ThrBreak thr_terrain_find_break(const ThrTerrain *terrain, vec3s from, vec3s to)
{
    ThrSurface *surface = (ThrSurface *)terrain;
    const ThrFloors *floors = &terrain->floors;
    const vec3s points[] = {from, to};
    ThrSpanPlace ends[2];
    for (int i = 0; i < 2; i++) {
        guint column = thr_raster_index(floors->raster, glms_vec2(points[i]));
        int span = floor_in_column(thr_floors_map(floors), (int)column, points[i].z, FLOOR_GAP);
        if (span < 0)
            return (ThrBreak){THR_BREAK_NONE};
        ends[i] = (ThrSpanPlace){span, column};
    }
    guint regions[] = {floors->spans[ends[0].span].region, floors->spans[ends[1].span].region};
    if (regions[0] == regions[1])
        return (ThrBreak){THR_BREAK_NONE};
    guint64 key = (guint64)regions[0] << 32 | regions[1];
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&surface->lock);
    if (!g_hash_table_contains(surface->breaks, &key)) {
        ThrBreak found = search_break(surface, ends);
        g_hash_table_insert(surface->breaks, g_memdup2(&key, sizeof key),
                            g_memdup2(&found, sizeof found));
    }
    return *(const ThrBreak *)g_hash_table_lookup(surface->breaks, &key);
}
