/* Links between spans, and the regions that they make. */
#include "sim/ground/heightfield.h"

void thr_floors_clear(ThrFloors *floors)
{
    g_free(floors->firsts);
    g_free(floors->spans);
    g_free(floors->cells);
}

void thr_floors_flood(const ThrFloors *floors, GArray *queue,
                      gboolean (*claim)(ThrSpanPlace place, gpointer data), gpointer data)
{
    for (guint done = 0; done < queue->len; done++) {
        for (int direction = 0; direction < DIRECTIONS; direction++) {
            ThrSpanPlace next = g_array_index(queue, ThrSpanPlace, done);
            if (thr_floors_step(floors, direction, &next) && claim(next, data))
                g_array_append_val(queue, next);
        }
    }
}

/* The place in a column of the span that is nearest to `top` and within `rise`, or THR_NO_LINK. */
static guint nearest_span(const ThrFloors *floors, guint column, float top, float rise)
{
    guint best = THR_NO_LINK;
    for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
        if (fabsf(floors->spans[i].top - top) <= rise) {
            rise = fabsf(floors->spans[i].top - top);
            best = i - floors->firsts[column];
        }
    }
    return best;
}

void thr_spans_link(ThrFloors *floors, float rise)
{
    for (guint i = 0; i < thr_floors_span_count(floors); i++)
        memset(floors->spans[i].links, THR_NO_LINK, DIRECTIONS);
    for (guint column = 0; column < thr_raster_size(floors->raster); column++) {
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
            for (int direction = EAST; direction <= NORTH; direction++) {
                guint beside = column + thr_raster_step(floors->raster, direction);
                guint link = nearest_span(floors, beside, floors->spans[i].top, rise);
                if (link == THR_NO_LINK)
                    continue;
                ThrSpan *other = &floors->spans[floors->firsts[beside] + link];
                if (nearest_span(floors, column, other->top, rise) == i - floors->firsts[column]) {
                    floors->spans[i].links[direction] = link;
                    other->links[direction + 2] = i - floors->firsts[column];
                }
            }
        }
    }
}

static guint root_of(ThrSpan *spans, guint span)
{
    while (spans[span].region != span)
        span = spans[span].region = spans[spans[span].region].region;
    return span;
}

/* By union-find in the order of memory, which is several times quicker than a flood. */
GArray *thr_regions_label(ThrFloors *floors)
{
    ThrSpan *spans = floors->spans;
    for (guint column = 0; column < thr_raster_size(floors->raster); column++) {
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
            spans[i].region = i;
            for (int direction = WEST; direction <= SOUTH; direction++) {
                ThrSpanPlace before = {i, column};
                if (!thr_floors_step(floors, direction, &before))
                    continue;
                guint own = root_of(spans, i);
                guint other = root_of(spans, before.span);
                spans[MAX(own, other)].region = MIN(own, other);
            }
        }
    }
    /* A span's parent comes before it, so that has its final number by now. */
    GArray *sizes = g_array_new(FALSE, TRUE, sizeof(guint));
    for (guint i = 0; i < thr_floors_span_count(floors); i++) {
        gboolean is_root = spans[i].region == i;
        spans[i].region = is_root ? sizes->len : spans[spans[i].region].region;
        if (is_root)
            g_array_set_size(sizes, sizes->len + 1);
        g_array_index(sizes, guint, spans[i].region) += !(spans[i].flags & THR_SPAN_FLIPPED);
    }
    floors->region_count = sizes->len;
    return sizes;
}

static void remove_dropped(ThrFloors *floors, float rise)
{
    guint kept = 0;
    gsize columns = thr_raster_size(floors->raster);
    for (guint column = 0; column < columns; column++) {
        guint first = floors->firsts[column];
        floors->firsts[column] = kept;
        for (guint i = first; i < floors->firsts[column + 1]; i++) {
            if (!(floors->spans[i].flags & THR_SPAN_DROPPED))
                floors->spans[kept++] = floors->spans[i];
        }
    }
    floors->firsts[columns] = kept;
    thr_spans_link(floors, rise);
}

/* Two floors that meet at a drop need room for a wall between them, so the upper loses its rim. */
static void drop_cliff_rim(ThrFloors *floors, ThrSpanPlace place)
{
    ThrSpan *span = &floors->spans[place.span];
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        if (span->links[direction] != THR_NO_LINK)
            continue;
        guint beside = place.column + thr_raster_step(floors->raster, direction);
        for (guint i = floors->firsts[beside]; i < floors->firsts[beside + 1]; i++) {
            const ThrSpan *foot = &floors->spans[i];
            if (foot->top < span->top && foot->links[(direction + 2) % DIRECTIONS] == THR_NO_LINK)
                span->flags |= THR_SPAN_DROPPED;
        }
    }
}

/* Whether a span has floor neither in `direction` nor in the next one anticlockwise. */
static gboolean is_corner(const ThrFloors *floors, ThrSpanPlace place, int direction)
{
    for (int turn = 0; turn < 2; turn++) {
        ThrSpanPlace next = place;
        if (thr_floors_step(floors, (direction + turn) % DIRECTIONS, &next) &&
            !(floors->spans[next.span].flags & THR_SPAN_DROPPED))
            return FALSE;
    }
    return !(floors->spans[place.span].flags & THR_SPAN_DROPPED);
}

/* Of two spans that meet only at a corner, drops the higher. Returns whether it dropped one. */
static gboolean drop_pinch(ThrFloors *floors, ThrSpanPlace place)
{
    for (int direction = EAST; direction <= NORTH; direction++) {
        if (!is_corner(floors, place, direction))
            continue;
        guint column = place.column + thr_raster_step(floors->raster, direction) +
                       thr_raster_step(floors->raster, direction + 1);
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
            if (is_corner(floors, (ThrSpanPlace){i, column}, direction + 2)) {
                gboolean is_higher = floors->spans[i].top >= floors->spans[place.span].top;
                floors->spans[is_higher ? i : place.span].flags |= THR_SPAN_DROPPED;
                return TRUE;
            }
        }
    }
    return FALSE;
}

void thr_spans_trim(ThrFloors *floors, float rise)
{
    gsize columns = thr_raster_size(floors->raster);
    for (guint column = 0; column < columns; column++) {
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++)
            drop_cliff_rim(floors, (ThrSpanPlace){i, column});
    }
    for (gboolean changed = TRUE; changed;) {
        changed = FALSE;
        for (guint column = 0; column < columns; column++) {
            for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++)
                changed |= drop_pinch(floors, (ThrSpanPlace){i, column});
        }
    }
    remove_dropped(floors, rise);
}
