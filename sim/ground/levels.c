/* The level at which a walker's root moves: each flight of stairs eased into a ramp. */
#include "sim/ground/heightfield.h"

#define EASING 0.2f /* metres over which treads are blurred, as a deviation */
#define MAX_PASSES 40
#define MIN_FLIGHT_SLOPE 0.25f /* rise for each metre; a ramp for wheels has under 0.1 */
#define MIN_FLIGHT_RISE 0.5f   /* metres, which leaves out kerbs */
#define UNLABELLED G_MAXINT16
#define LONGEST_RUN 10.0f /* metres */
#define LEVEL 1e-4f       /* metres between neighbours that count as none */

/* A span and its neighbours along one axis. */
typedef struct {
    guint own, before, after;
} Stencil;

static gboolean find_stencil(const ThrFloors *floors, ThrSpanPlace place, int axis,
                             Stencil *stencil)
{
    ThrSpanPlace before = place;
    ThrSpanPlace after = place;
    gboolean has_before = thr_floors_step(floors, axis + 2, &before);
    gboolean has_after = thr_floors_step(floors, axis, &after);
    *stencil = (Stencil){place.span, before.span, after.span};
    return has_before && has_after;
}

/* A cell is blurred only between two neighbours, so a slope keeps its level up to a wall and
 * nothing leaks over a drop. */
static void blur(ThrFloors *floors, int axis, float *old)
{
    for (guint i = 0; i < thr_floors_span_count(floors); i++)
        old[i] = floors->cells[i].level;
    for (guint column = 0; column < thr_raster_size(floors->raster); column++) {
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
            Stencil at;
            if (find_stencil(floors, (ThrSpanPlace){i, column}, axis, &at))
                floors->cells[i].level += (old[at.before] + old[at.after] - 2 * old[i]) / 3;
        }
    }
}

static float slope_at(const ThrFloors *floors, ThrSpanPlace place)
{
    vec2s rise;
    for (int axis = 0; axis < 2; axis++) {
        Stencil at;
        float cells = find_stencil(floors, place, axis, &at) ? 2 : 1;
        rise.raw[axis] = (floors->cells[at.after].level - floors->cells[at.before].level) / cells;
    }
    return glms_vec2_norm(rise) / floors->raster.cell;
}

static gboolean claim_for_flight(ThrSpanPlace place, gpointer data)
{
    FloorCell *cell = &((ThrFloors *)data)->cells[place.span];
    if (cell->flight != UNLABELLED)
        return FALSE;
    cell->flight = 0;
    return TRUE;
}

static void label_flight(ThrFloors *floors, ThrSpanPlace seed, GArray *queue)
{
    g_array_append_val(g_array_set_size(queue, 0), seed);
    thr_floors_flood(floors, queue, claim_for_flight, floors);
    const ThrSpanPlace *places = (const ThrSpanPlace *)queue->data;
    float low = INFINITY;
    float high = -INFINITY;
    for (guint i = 0; i < queue->len; i++) {
        low = fminf(low, floors->cells[places[i].span].level);
        high = fmaxf(high, floors->cells[places[i].span].level);
    }
    if (high - low < MIN_FLIGHT_RISE || floors->flight_count + 1 == UNLABELLED)
        return;
    floors->flight_count++;
    for (guint i = 0; i < queue->len; i++)
        floors->cells[places[i].span].flight = floors->flight_count;
}

static gboolean is_plain(const ThrFloors *floors, ThrSpanPlace place)
{
    FloorCell own = floors->cells[place.span];
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        ThrSpanPlace next = place;
        if (thr_floors_step(floors, direction, &next) &&
            (floors->cells[next.span].layer != own.layer ||
             fabsf(floors->cells[next.span].level - own.level) > LEVEL))
            return FALSE;
    }
    return own.flight <= 0;
}

/* Most of a building is level, and there an agent need not look its floor up at each step. */
static void measure_level_runs(ThrFloors *floors, GArray *queue)
{
    g_array_set_size(queue, 0);
    for (guint column = 0; column < thr_raster_size(floors->raster); column++) {
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
            if (is_plain(floors, (ThrSpanPlace){i, column}))
                floors->cells[i].flight = (short)(-100 * LONGEST_RUN);
            else
                g_array_append_vals(queue, &(ThrSpanPlace){i, column}, 1);
        }
    }
    /* Steps along the axes overstate a distance by up to the root of 2. */
    float stride = floors->raster.cell / (float)G_SQRT2;
    for (guint steps = 0, done = 0; steps * stride < LONGEST_RUN - stride && done < queue->len;
         steps++) {
        short run = (short)(-100 * stride * MAX((int)steps - 2, 0));
        for (guint end = queue->len; done < end; done++) {
            for (int direction = 0; direction < DIRECTIONS; direction++) {
                ThrSpanPlace next = g_array_index(queue, ThrSpanPlace, done);
                if (thr_floors_step(floors, direction, &next) &&
                    floors->cells[next.span].flight == (short)(-100 * LONGEST_RUN)) {
                    floors->cells[next.span].flight = run;
                    g_array_append_val(queue, next);
                }
            }
        }
    }
}

void thr_levels_ease(ThrFloors *floors)
{
    gsize columns = thr_raster_size(floors->raster);
    g_autofree float *old = g_new(float, thr_floors_span_count(floors));
    int passes = MIN((int)lroundf(1.5f * glm_pow2(EASING / floors->raster.cell)), MAX_PASSES);
    for (int pass = 0; pass < 2 * passes; pass++)
        blur(floors, pass % 2, old);
    for (guint column = 0; column < columns; column++) {
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
            if (slope_at(floors, (ThrSpanPlace){i, column}) > MIN_FLIGHT_SLOPE)
                floors->cells[i].flight = UNLABELLED;
        }
    }
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(ThrSpanPlace));
    for (guint column = 0; column < columns; column++) {
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
            if (claim_for_flight((ThrSpanPlace){i, column}, floors))
                label_flight(floors, (ThrSpanPlace){i, column}, queue);
        }
    }
    measure_level_runs(floors, queue);
}
