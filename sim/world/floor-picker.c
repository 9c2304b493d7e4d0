#include "sim/world/floor-picker.h"

#include "sim/world/scan.h"

/* Metres further from the height than the nearest floor is, within which another counts as well. */
#define SAME_HEIGHT 0.25f
/* A rank has a fair part of a shape if it has this share of it, or this many square metres. */
#define FAIR_SHARE 0.1f
#define FAIR_AREA 2.0f
#define RIVAL_SHARE 0.3f /* of the largest region in a shape, below which another is clutter */
#define ROOM_AREA 3.0f   /* square metres above which an enclosed floor is a room and no pillar */

typedef enum {
    UNMARKED,
    CANDIDATE,
    PICKED,
} Mark;

struct ThrFloorPicker {
    const ThrTerrain *terrain;
    FloorMap map;
    float headroom;
    guint8 *column_marks, *span_marks; /* all UNMARKED between calls */
    GArray *columns; /* guint: those inside the shape, and then those at its rim */
    guint inside_count;
    GArray *picked, *passed;
};

float thr_floor_hint_height(ThrFloorHint hint, vec2s point)
{
    if (!hint.points || !hint.points->heights)
        return hint.z;
    /* Shepard's interpolation. */
    double sum = 0;
    double weights = 0;
    for (guint i = 0; i < hint.points->count; i++) {
        float height = isnan(hint.points->heights[i]) ? hint.z : hint.points->heights[i];
        double weight = 1 / (glms_vec2_distance2(point, hint.points->items[i]) + 1e-4);
        sum += isnan(height) ? 0 : weight * height;
        weights += isnan(height) ? 0 : weight;
    }
    return (float)(sum / weights);
}

ThrFloorPicker *thr_floor_picker_new(const ThrTerrain *terrain, FloorMap map, float headroom)
{
    ThrFloorPicker *picker = g_new(ThrFloorPicker, 1);
    *picker = (ThrFloorPicker){
        .terrain = terrain,
        .map = map,
        .headroom = headroom,
        .column_marks = g_new0(guint8, thr_raster_size(map.raster)),
        .span_marks = g_new0(guint8, thr_floors_span_count(&terrain->floors)),
        .columns = g_array_new(FALSE, FALSE, sizeof(guint)),
        .picked = g_array_new(FALSE, FALSE, sizeof(ThrSpanPlace)),
        .passed = g_array_new(FALSE, FALSE, sizeof(ThrSpanPlace)),
    };
    return picker;
}

void thr_floor_picker_free(ThrFloorPicker *picker)
{
    if (!picker)
        return;
    g_free(picker->column_marks);
    g_free(picker->span_marks);
    g_array_unref(picker->columns);
    g_array_unref(picker->picked);
    g_array_unref(picker->passed);
    g_free(picker);
}

static void add_column(gsize column, gpointer data)
{
    ThrFloorPicker *picker = data;
    if (picker->column_marks[column] == UNMARKED)
        g_array_append_vals(picker->columns, &(guint){column}, 1);
    picker->column_marks[column] = CANDIDATE;
}

static void list_columns(ThrFloorPicker *picker, const ThrShape *shape)
{
    g_autoptr(GArray) edges = thr_shape_edges(shape);
    g_array_set_size(picker->columns, 0);
    thr_scan_inside(picker->map.raster, edges, add_column, picker);
    picker->inside_count = picker->columns->len;
    thr_scan_rim(picker->map.raster, edges, add_column, picker);
    /* A thin shape may hold next to no centres. */
    if (picker->inside_count < picker->columns->len / 8)
        picker->inside_count = picker->columns->len;
    for (guint i = 0; i < picker->columns->len; i++)
        picker->column_marks[g_array_index(picker->columns, guint, i)] = UNMARKED;
}

/* The lowest usable span of that rank in a column, or -1. */
static int span_of_rank(const ThrFloorPicker *picker, guint column, int rank)
{
    for (guint i = picker->map.firsts[column]; i < picker->map.firsts[column + 1]; i++) {
        if (picker->terrain->floors.spans[i].rank == rank && picker->map.cells[i].layer != NO_LAYER)
            return (int)i;
    }
    return -1;
}

static gboolean is_fair_part(const ThrFloorPicker *picker, guint count, guint whole)
{
    return count > 0 &&
           (count >= FAIR_SHARE * whole || count * glm_pow2(picker->map.raster.cell) >= FAIR_AREA);
}

static void pick(ThrFloorPicker *picker, ThrSpanPlace place)
{
    picker->span_marks[place.span] = PICKED;
    g_array_append_val(picker->picked, place);
}

static void pick_by_rank(ThrFloorPicker *picker)
{
    const guint *columns = (const guint *)picker->columns->data;
    guint floored = 0;
    for (guint i = 0; i < picker->inside_count; i++)
        floored += floor_in_column(picker->map, (int)columns[i], 0, INFINITY) >= 0;
    int rank = 0;
    for (; rank < THR_FLOOR_RANKS; rank++) {
        guint count = 0;
        for (guint i = 0; i < picker->inside_count; i++)
            count += span_of_rank(picker, columns[i], rank) >= 0;
        if (is_fair_part(picker, count, floored))
            break;
    }
    for (guint i = 0; i < picker->columns->len; i++) {
        int span = span_of_rank(picker, columns[i], rank % THR_FLOOR_RANKS);
        if (span >= 0)
            pick(picker, (ThrSpanPlace){span, columns[i]});
    }
}

static gboolean claim_candidate(ThrSpanPlace place, gpointer data)
{
    guint8 *mark = &((ThrFloorPicker *)data)->span_marks[place.span];
    if (*mark != CANDIDATE)
        return FALSE;
    *mark = PICKED;
    return TRUE;
}

static void pick_by_height(ThrFloorPicker *picker, ThrFloorHint hint)
{
    const guint *columns = (const guint *)picker->columns->data;
    g_autofree int *nearest = g_new(int, picker->columns->len);
    g_autofree float *misses = g_new(float, picker->columns->len);
    float best = INFINITY;
    guint candidates = 0;
    for (guint i = 0; i < picker->columns->len; i++) {
        float height =
            thr_floor_hint_height(hint, thr_raster_point(picker->map.raster, columns[i]));
        nearest[i] = floor_in_column(picker->map, (int)columns[i], height, INFINITY);
        if (nearest[i] < 0)
            continue;
        picker->span_marks[nearest[i]] = CANDIDATE;
        candidates++;
        misses[i] = fabsf(picker->map.cells[nearest[i]].level - height);
        best = i < picker->inside_count ? MIN(best, misses[i]) : best;
    }
    for (guint i = 0; i < picker->columns->len; i++) {
        if (nearest[i] >= 0 && misses[i] <= best + SAME_HEIGHT)
            pick(picker, (ThrSpanPlace){nearest[i], columns[i]});
    }
    if (picker->picked->len < candidates)
        thr_floors_flood(&picker->terrain->floors, picker->picked, claim_candidate, picker);
}

static void pick_in_the_way(ThrFloorPicker *picker, const Escalator *escalator)
{
    for (guint i = 0; i < picker->columns->len; i++) {
        guint column = g_array_index(picker->columns, guint, i);
        vec2s place = escalator_place(escalator, thr_raster_point(picker->map.raster, column));
        float steps = escalator_height(escalator, place.x);
        for (guint span = picker->map.firsts[column]; span < picker->map.firsts[column + 1];
             span++) {
            const FloorCell *cell = &picker->map.cells[span];
            if (cell->layer != NO_LAYER && cell->level < steps + picker->headroom &&
                cell->level + picker->headroom > steps - ESCALATOR_TRUSS)
                pick(picker, (ThrSpanPlace){span, column});
        }
    }
}

ThrPickedFloors thr_floor_picker_pick(ThrFloorPicker *picker, const ThrShape *shape,
                                      ThrFloorHint hint)
{
    list_columns(picker, shape);
    g_array_set_size(picker->picked, 0);
    g_array_set_size(picker->passed, 0);
    if (hint.escalator)
        pick_in_the_way(picker, hint.escalator);
    else if (isnan(thr_floor_hint_height(hint, VEC2(0, 0))))
        pick_by_rank(picker);
    else
        pick_by_height(picker, hint);
    for (guint i = 0; i < picker->columns->len; i++) {
        guint column = g_array_index(picker->columns, guint, i);
        for (guint span = picker->map.firsts[column]; span < picker->map.firsts[column + 1];
             span++) {
            if (picker->span_marks[span] != PICKED && picker->map.cells[span].layer != NO_LAYER)
                g_array_append_vals(picker->passed, &(ThrSpanPlace){span, column}, 1);
            picker->span_marks[span] = UNMARKED;
        }
    }
    return (ThrPickedFloors){picker->picked, picker->passed};
}

void thr_floor_picker_mark_regions(ThrFloorPicker *picker, const ThrShape *shape, ThrFloorHint hint,
                                   gboolean *regions)
{
    const ThrFloors *floors = &picker->terrain->floors;
    const GArray *picked = thr_floor_picker_pick(picker, shape, hint).picked;
    g_autofree guint *counts = g_new0(guint, floors->region_count);
    guint inside = 0;
    for (guint i = 0; i < picked->len; i++)
        inside +=
            floors->spans[g_array_index(picked, ThrSpanPlace, i).span].rank == THR_FLOOR_INSIDE;
    /* The inside of a solid counts only where a height was given and nothing else is there. */
    gboolean takes_inside = !isnan(thr_floor_hint_height(hint, VEC2(0, 0))) &&
                            !is_fair_part(picker, picked->len - inside, picked->len);
    guint largest = 0;
    for (guint i = 0; i < picked->len; i++) {
        const ThrSpan *span = &floors->spans[g_array_index(picked, ThrSpanPlace, i).span];
        counts[span->region] += takes_inside || span->rank != THR_FLOOR_INSIDE;
        largest = MAX(largest, counts[span->region]);
    }
    for (guint i = 0; i < floors->region_count; i++) {
        regions[i] |= counts[i] > 0 && (counts[i] >= RIVAL_SHARE * largest ||
                                        counts[i] * glm_pow2(floors->raster.cell) >= ROOM_AREA);
    }
}
