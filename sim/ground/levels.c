/* The level at which a walker's root moves: each flight of stairs eased into a ramp. */
#include "sim/ground/heightfield.h"

#define EASING 0.2f /* metres over which treads are blurred, as a deviation */
#define MAX_PASSES 40
#define MIN_FLIGHT_SLOPE 0.25f /* rise for each metre; a ramp for wheels has under 0.1 */
#define MIN_FLIGHT_RISE 0.5f   /* metres, which leaves out kerbs */
#define UNLABELLED G_MAXUINT16

/* A span and its neighbours along one axis. */
typedef struct {
    guint own, before, after;
} Stencil;

static gboolean find_stencil(const ThrFloors *floors, ThrSpanPlace place, int axis, Stencil *stencil)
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
}
