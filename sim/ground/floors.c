#include "sim/ground/heightfield.h"

#define MAX_CORNERS 8  /* of a triangle that is cut to a square */
#define TOUCHING 0.02f /* metres between spans that count as one */

/* Something solid in a column. */
typedef struct {
    float bottom, top;
    float tread; /* the highest that it has of a walkable slope, or -INFINITY */
    guint next;  /* the span above, counted from 1; 0 for none */
} Span;

typedef struct {
    const ThrCellGrid *grid;
    const ThrGround *settings;
    guint *lowest; /* span of each cell, likewise */
    GArray *spans;
} Columns;

typedef struct {
    vec3s corners[MAX_CORNERS];
    int count;
} Polygon;

static Span *span_at(const Columns *columns, guint number)
{
    return number ? &g_array_index(columns->spans, Span, number - 1) : NULL;
}

static void add_span(const Columns *columns, gsize cell, Span span)
{
    guint *link = &columns->lowest[cell];
    while (*link && span_at(columns, *link)->top + TOUCHING < span.bottom)
        link = &span_at(columns, *link)->next;
    guint reused = 0;
    span.next = *link;
    for (const Span *other;
         (other = span_at(columns, span.next)) && other->bottom <= span.top + TOUCHING;) {
        reused = span.next;
        span = (Span){fminf(span.bottom, other->bottom), fmaxf(span.top, other->top),
                      fmaxf(span.tread, other->tread), other->next};
    }
    *link = reused ? reused : columns->spans->len + 1;
    if (reused)
        *span_at(columns, reused) = span;
    else
        g_array_append_val(columns->spans, span);
}

/* Cuts off and returns the part that lies below `limit` along an axis. */
static Polygon split(Polygon *polygon, int axis, float limit)
{
    Polygon parts[2] = {0};
    for (int i = 0; i < polygon->count; i++) {
        vec3s a = polygon->corners[i];
        vec3s b = polygon->corners[(i + 1) % polygon->count];
        gboolean is_above = a.raw[axis] >= limit;
        if (parts[is_above].count < MAX_CORNERS)
            parts[is_above].corners[parts[is_above].count++] = a;
        if (is_above == (b.raw[axis] >= limit))
            continue;
        vec3s crossing = glms_vec3_lerp(a, b, (limit - a.raw[axis]) / (b.raw[axis] - a.raw[axis]));
        for (int side = 0; side < 2; side++) {
            if (parts[side].count < MAX_CORNERS)
                parts[side].corners[parts[side].count++] = crossing;
        }
    }
    *polygon = parts[1];
    return parts[0];
}

static vec2s extent(const Polygon *polygon, int axis)
{
    vec2s range = {{INFINITY, -INFINITY}};
    for (int i = 0; i < polygon->count; i++)
        range = (vec2s){{MIN(range.x, polygon->corners[i].raw[axis]),
                         MAX(range.y, polygon->corners[i].raw[axis])}};
    return range;
}

/* Drops what lies before the inner cells along an axis, and gives the cells that the rest spans. */
static void find_cells(const ThrCellGrid *grid, Polygon *polygon, int axis, int *first, int *last)
{
    split(polygon, axis, grid->low.raw[axis] + grid->cell);
    vec2s range = extent(polygon, axis);
    *first = MAX(thr_cell_grid_place(grid, axis, range.x), 1);
    *last = MIN(thr_cell_grid_place(grid, axis, range.y), (axis ? grid->rows : grid->columns) - 2);
}

static void add_face(const Columns *columns, const ThrFace *face)
{
    const ThrCellGrid *grid = columns->grid;
    gboolean is_tread = face->normal.z >= cosf(glm_rad(columns->settings->slope)) - 1e-4f;
    Polygon rest = {{face->corners[0], face->corners[1], face->corners[2]}, 3};
    int row, last_row;
    for (find_cells(grid, &rest, 1, &row, &last_row); row <= last_row; row++) {
        Polygon strip = split(&rest, 1, grid->low.y + (row + 1) * grid->cell);
        int column, last_column;
        for (find_cells(grid, &strip, 0, &column, &last_column); column <= last_column; column++) {
            Polygon piece = split(&strip, 0, grid->low.x + (column + 1) * grid->cell);
            vec2s levels = extent(&piece, 2);
            if (piece.count > 0)
                add_span(columns, (gsize)row * grid->columns + column,
                         (Span){levels.x, levels.y, is_tread ? levels.y : -INFINITY});
        }
    }
}

/* A riser, or anything low that lies on a floor, is stepped onto. */
static gboolean is_floor(const Columns *columns, const Span *span, float tread_below)
{
    return span->top - fmaxf(span->tread, tread_below) <= columns->settings->step + 1e-3f;
}

/* The level within a step of `level` that is a floor in a cell, or NAN. */
static float floor_near(const Columns *columns, gsize cell, float level)
{
    for (const Span *span = span_at(columns, columns->lowest[cell]); span;
         span = span_at(columns, span->next)) {
        if (is_floor(columns, span, -INFINITY) &&
            fabsf(span->top - level) <= columns->settings->step)
            return span->top;
    }
    return NAN;
}

/* The bevel of a kerb is too steep to stand on, but so narrow that nobody needs to. */
static gboolean is_bevel(const Columns *columns, gsize cell, const Span *span)
{
    const ThrCellGrid *grid = columns->grid;
    const gsize strides[] = {1, grid->columns};
    for (int axis = 0; axis < 2; axis++) {
        float sides[2] = {NAN, NAN};
        for (gsize reach = 1; reach <= 2 && cell >= reach * strides[axis] &&
                              cell + reach * strides[axis] < thr_cell_grid_size(grid);
             reach++) {
            sides[0] = isnan(sides[0])
                           ? floor_near(columns, cell - reach * strides[axis], span->top)
                           : sides[0];
            sides[1] = isnan(sides[1])
                           ? floor_near(columns, cell + reach * strides[axis], span->top)
                           : sides[1];
        }
        if (fabsf(sides[0] - sides[1]) <= columns->settings->step)
            return TRUE;
    }
    return FALSE;
}

ThrFloors thr_floors_find(const ThrCellGrid *grid, const ThrFace *faces, guint count,
                          const ThrGround *settings)
{
    gsize size = thr_cell_grid_size(grid);
    g_autofree guint *lowest = g_new0(guint, size);
    g_autoptr(GArray) spans = g_array_new(FALSE, FALSE, sizeof(Span));
    Columns columns = {.grid = grid, .settings = settings, .lowest = lowest, .spans = spans};
    for (guint i = 0; i < count; i++)
        add_face(&columns, &faces[i]);
    GArray *floors = g_array_new(FALSE, FALSE, sizeof(ThrFloor));
    guint *firsts = g_new(guint, size + 1);
    for (gsize cell = 0; cell < size; cell++) {
        firsts[cell] = floors->len;
        float tread_below = -INFINITY;
        for (const Span *span = span_at(&columns, lowest[cell]), *above; span; span = above) {
            above = span_at(&columns, span->next);
            ThrFloor floor = {span->top, above ? above->bottom : INFINITY};
            if (floor.ceiling - floor.level >= settings->headroom &&
                (is_floor(&columns, span, tread_below) || is_bevel(&columns, cell, span)))
                g_array_append_val(floors, floor);
            tread_below = fmaxf(tread_below, span->tread);
        }
    }
    firsts[size] = floors->len;
    return (ThrFloors){(ThrFloor *)g_array_free(floors, FALSE), firsts};
}
