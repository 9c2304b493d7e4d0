/* Rasterises triangles into the solid spans of each column, and finds their tops. */
#include "sim/ground/heightfield.h"

#define MAX_CORNERS 8      /* of a triangle that is cut to a square */
#define TOUCHING 0.02f     /* metres between spans that count as one */
#define WIDEST_CRACK 0.13f /* metres between planks or open treads that a foot bridges */
#define BEVEL_CELLS 2

/* Something solid in a column. */
typedef struct {
    float bottom, top;
    float tread;    /* the highest that it has of a walkable slope, or -INFINITY */
    float top_face; /* the same, of the faces that look up */
    float low_face; /* the lowest of those, or INFINITY */
    gboolean is_barred;
    guint next; /* the span above, counted from 1; 0 for none */
} Solid;

typedef struct {
    Raster raster;
    const ThrGround *settings;
    guint *lowest; /* solid of each column, likewise */
    GArray *solids;
} Columns;

typedef struct {
    vec3s corners[MAX_CORNERS];
    int count;
} Polygon;

static Solid *solid_at(const Columns *columns, guint number)
{
    return number ? &g_array_index(columns->solids, Solid, number - 1) : NULL;
}

static void add_solid(const Columns *columns, gsize column, Solid solid)
{
    guint *link = &columns->lowest[column];
    while (*link && solid_at(columns, *link)->top + TOUCHING < solid.bottom)
        link = &solid_at(columns, *link)->next;
    guint reused = 0;
    solid.next = *link;
    for (const Solid *other;
         (other = solid_at(columns, solid.next)) && other->bottom <= solid.top + TOUCHING;) {
        reused = solid.next;
        solid = (Solid){.bottom = MIN(solid.bottom, other->bottom),
                        .top = MAX(solid.top, other->top),
                        .tread = MAX(solid.tread, other->tread),
                        .top_face = MAX(solid.top_face, other->top_face),
                        .low_face = MIN(solid.low_face, other->low_face),
                        .is_barred = solid.is_barred || other->is_barred,
                        .next = other->next};
    }
    *link = reused ? reused : columns->solids->len + 1;
    if (reused)
        *solid_at(columns, reused) = solid;
    else
        g_array_append_val(columns->solids, solid);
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

/* Where a cell begins along an axis. */
static float cell_start(Raster raster, int axis, int cell)
{
    return (axis ? raster.low_y : raster.low_x) + (cell - 0.5f) * raster.cell;
}

/* Drops what lies before the inner cells along an axis, and gives the cells that the rest spans. */
static void find_cells(Raster raster, Polygon *polygon, int axis, int *first, int *last)
{
    split(polygon, axis, cell_start(raster, axis, 1));
    vec2s range = extent(polygon, axis);
    *first = MAX(thr_raster_cell(raster, axis, range.x), 1);
    *last = MIN(thr_raster_cell(raster, axis, range.y), (axis ? raster.rows : raster.columns) - 2);
}

static void add_face(const Columns *columns, const ThrFace *face)
{
    Raster raster = columns->raster;
    gboolean is_tread = face->normal.z >= cosf(glm_rad(columns->settings->slope)) - 1e-4f;
    gboolean looks_up = is_tread && !face->looks_down;
    Polygon rest = {{face->corners[0], face->corners[1], face->corners[2]}, 3};
    int y, last_y;
    for (find_cells(raster, &rest, 1, &y, &last_y); y <= last_y; y++) {
        Polygon strip = split(&rest, 1, cell_start(raster, 1, y + 1));
        int x, last_x;
        for (find_cells(raster, &strip, 0, &x, &last_x); x <= last_x; x++) {
            Polygon piece = split(&strip, 0, cell_start(raster, 0, x + 1));
            vec2s levels = extent(&piece, 2);
            if (piece.count > 0)
                add_solid(columns, (gsize)y * raster.columns + x,
                          (Solid){.bottom = levels.x - face->depth,
                                  .is_barred = face->is_barred,
                                  .top = levels.y,
                                  .tread = is_tread ? levels.y : -INFINITY,
                                  .top_face = looks_up ? levels.y : -INFINITY,
                                  .low_face = looks_up ? levels.x : INFINITY});
        }
    }
}

/* A riser, or anything low that lies on a tread, is stepped onto. */
static gboolean is_within_step(const Columns *columns, const Solid *solid, float tread)
{
    return solid->top - tread <= columns->settings->step + 1e-3f;
}

/* The solid in a column whose top is a floor within a step of `level`, or NULL. */
static const Solid *floor_near(const Columns *columns, gsize column, float level)
{
    for (const Solid *solid = solid_at(columns, columns->lowest[column]); solid;
         solid = solid_at(columns, solid->next)) {
        if (is_within_step(columns, solid, solid->tread) &&
            fabsf(solid->top - level) <= columns->settings->step)
            return solid;
    }
    return NULL;
}

/* The first such floor within `cells` strides of a column, and how many strides that took. */
static const Solid *floor_along(const Columns *columns, gsize column, gssize stride, int *cells,
                                float level)
{
    for (int taken = 1; taken <= *cells; taken++) {
        gsize other = column + taken * stride;
        const Solid *found =
            other < thr_raster_size(columns->raster) ? floor_near(columns, other, level) : NULL;
        if (found) {
            *cells = taken;
            return found;
        }
    }
    return NULL;
}

/* The bevel of a kerb is too steep to stand on, but so narrow that nobody needs to. */
static gboolean is_bevel(const Columns *columns, gsize column, const Solid *solid)
{
    for (int axis = 0; axis < 2; axis++) {
        int stride = thr_raster_step(columns->raster, axis);
        const Solid *before =
            floor_along(columns, column, -stride, &(int){BEVEL_CELLS}, solid->top);
        const Solid *after = floor_along(columns, column, stride, &(int){BEVEL_CELLS}, solid->top);
        if (before && after && fabsf(before->top - after->top) <= columns->settings->step)
            return TRUE;
    }
    return FALSE;
}

static void bridge_cracks(const Columns *columns, gsize column, int axis)
{
    Raster raster = columns->raster;
    int stride = thr_raster_step(raster, axis);
    int left = axis ? raster.rows - (int)(column / raster.columns)
                    : raster.columns - (int)(column % raster.columns);
    for (guint number = columns->lowest[column]; number; number = solid_at(columns, number)->next) {
        Solid own = *solid_at(columns, number);
        int cells = MIN((int)(WIDEST_CRACK / raster.cell), left - 1);
        const Solid *far = is_within_step(columns, &own, own.tread)
                               ? floor_along(columns, column, stride, &cells, own.top)
                               : NULL;
        float level = far ? MIN(own.top, far->top) : 0;
        for (int i = 1; far && i < cells; i++)
            add_solid(columns, column + (gsize)i * stride,
                      (Solid){.bottom = level,
                              .top = level,
                              .tread = level,
                              .top_face = own.top_face > -INFINITY ? level : -INFINITY,
                              .low_face = INFINITY});
    }
}

/* Appends the tops of a column's solids, and their ceilings unless `ceilings` is NULL. */
static void list_tops(const Columns *columns, gsize column, GArray *spans, GArray *ceilings)
{
    float tread = -INFINITY;
    float top_face = -INFINITY;
    guint end = spans->len + THR_NO_LINK;
    for (const Solid *solid = solid_at(columns, columns->lowest[column]), *above;
         solid && spans->len < end; solid = above) {
        above = solid_at(columns, solid->next);
        tread = MAX(tread, solid->tread);
        top_face = MAX(top_face, solid->top_face);
        float ceiling = above ? above->bottom : INFINITY;
        ThrSpan span = {.top = solid->top};
        if (ceiling - solid->top < columns->settings->headroom)
            span.flags |= THR_SPAN_LOW;
        else if (solid->is_barred ||
                 (!is_within_step(columns, solid, tread) && !is_bevel(columns, column, solid)))
            span.flags |= THR_SPAN_STEEP;
        if (span.flags && !ceilings)
            continue;
        if (is_within_step(columns, solid, tread) && !is_within_step(columns, solid, top_face))
            span.flags |= THR_SPAN_FLIPPED;
        if (above && above->low_face <= above->bottom + TOUCHING)
            span.flags |= THR_SPAN_INSIDE;
        g_array_append_val(spans, span);
        if (ceilings)
            g_array_append_val(ceilings, ceiling);
    }
}

Raster thr_heightfield_raster(vec2s low, vec2s high, float cell)
{
    /* Sets are modelled on round numbers, which should not fall on the lines between cells. */
    return (Raster){.low_x = low.x - 0.87f * cell,
                    .low_y = low.y - 0.87f * cell,
                    .cell = cell,
                    .columns = (int)((high.x - low.x) / cell) + 4,
                    .rows = (int)((high.y - low.y) / cell) + 4};
}

ThrFloors thr_spans_find(Raster raster, const ThrFace *faces, guint count,
                         const ThrGround *settings, float **ceilings)
{
    gsize size = thr_raster_size(raster);
    g_autofree guint *lowest = g_new0(guint, size);
    g_autoptr(GArray) solids = g_array_new(FALSE, FALSE, sizeof(Solid));
    Columns columns = {.raster = raster, .settings = settings, .lowest = lowest, .solids = solids};
    for (guint i = 0; i < count; i++)
        add_face(&columns, &faces[i]);
    for (gsize i = 0; i < 2 * size && 2 * raster.cell <= WIDEST_CRACK; i++)
        bridge_cracks(&columns, i / 2, (int)(i % 2));
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(ThrSpan));
    GArray *heights = ceilings ? g_array_new(FALSE, FALSE, sizeof(float)) : NULL;
    guint *firsts = g_new(guint, size + 1);
    for (gsize column = 0; column < size; column++) {
        firsts[column] = spans->len;
        list_tops(&columns, column, spans, heights);
    }
    firsts[size] = spans->len;
    if (ceilings)
        *ceilings = (float *)g_array_free(heights, FALSE);
    return (ThrFloors){
        .raster = raster, .firsts = firsts, .spans = (ThrSpan *)g_array_free(spans, FALSE)};
}
