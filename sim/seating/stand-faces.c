/* A stand's faces. All of it is made of slabs that follow its front. */
#include "sim/seating/stand.h"

/* Metres. */
#define HIGHEST_STEP 0.23f
#define KNEE_ROOM 0.25f /* before the first row */
#define FOOTING 0.12f   /* by which it reaches into the ground */
#define PLANK 0.05f
#define LEG_THICKNESS 0.06f
#define LEG_INSET 0.06f
#define LEG_SPAN 1.8f
#define PARAPET_HEIGHT 1.0f
#define PARAPET_THICKNESS 0.15f

enum {
    TOP = 1,
    FRONT = 2,
    BACK = 4,
    START = 8,
    END = 16,
    UNDERSIDE = 32,
};

typedef struct {
    const ThrStand *stand;
    ThrStandVisitor visit;
    gpointer data;
    ThrStandCut from, to; /* the current bay, or a part of it */
} Mason;

typedef struct {
    ThrStandPart part;
    float front, back; /* depths */
    float bottom, top; /* over the base */
    guint faces;
} Slab;

static vec3s raised(const Mason *mason, vec2s point, float height)
{
    return (vec3s){{point.x, point.y, mason->stand->base + height}};
}

/* It faces the edge's right. */
static void add_side(const Mason *mason, const Slab *slab, vec2s from, vec2s to)
{
    const vec3s corners[] = {raised(mason, from, slab->bottom), raised(mason, to, slab->bottom),
                             raised(mason, to, slab->top), raised(mason, from, slab->top)};
    mason->visit(slab->part, corners, mason->data);
}

static void add_level(const Mason *mason, const Slab *slab, const vec2s plan[4], gboolean is_top)
{
    vec3s corners[4];
    for (int i = 0; i < 4; i++)
        corners[i] = raised(mason, plan[is_top ? i : 3 - i], is_top ? slab->top : slab->bottom);
    mason->visit(slab->part, corners, mason->data);
}

static void add_slab(const Mason *mason, Slab slab)
{
    const ThrFront *front = &mason->stand->front;
    const float depths[] = {slab.front, slab.back};
    double from[2], to[2];
    if (slab.faces == 0)
        return;
    for (int i = 0; i < 2; i++) {
        from[i] = thr_stand_cut_at(mason->stand, mason->from, depths[i]);
        to[i] = fmax(thr_stand_cut_at(mason->stand, mason->to, depths[i]), from[i]);
    }
    int first = (int)floor(fmin(from[0], from[1]));
    int last = (int)ceil(fmax(to[0], to[1])) - 1;
    for (int piece = first; piece <= last; piece++) {
        vec2s plan[4];
        float length = 0;
        for (int i = 0; i < 2; i++) {
            double start = CLAMP(piece, from[i], to[i]);
            double end = CLAMP(piece + 1, from[i], to[i]);
            plan[i ? 3 : 0] = thr_front_point(front, start, depths[i]);
            plan[i ? 2 : 1] = thr_front_point(front, end, depths[i]);
            length += thr_front_length(front, start, end, depths[i]);
        }
        if (length == 0)
            continue;
        if (slab.faces & TOP)
            add_level(mason, &slab, plan, TRUE);
        if (slab.faces & UNDERSIDE)
            add_level(mason, &slab, plan, FALSE);
        if (slab.faces & FRONT)
            add_side(mason, &slab, plan[0], plan[1]);
        if (slab.faces & BACK)
            add_side(mason, &slab, plan[2], plan[3]);
        if ((slab.faces & START) && piece == first)
            add_side(mason, &slab, plan[3], plan[0]);
        if ((slab.faces & END) && piece == last)
            add_side(mason, &slab, plan[1], plan[2]);
    }
}

/* The floor of a row, which ends with its bench. */
static Slab tread_of(const ThrSeating *seating, guint row, ThrStandPart part)
{
    float back = (float)row * seating->row_depth + THR_BENCH_DEPTH;
    return (Slab){.part = part,
                  .front = back - seating->row_depth,
                  .back = back,
                  .bottom = ((float)row - 1) * seating->rise,
                  .top = (float)row * seating->rise,
                  .faces = TOP};
}

/* The first step of each row is level with its floor. Except at the stand's `ends`, benches hide
 * the sides of the last. */
static void add_steps(const Mason *mason, guint row, guint faces, guint ends)
{
    const ThrSeating *seating = mason->stand->written;
    Slab tread = tread_of(seating, row, THR_STAND_STEP);
    int count = (int)ceilf(seating->rise / HIGHEST_STEP);
    float rise = seating->rise / (float)count;
    count = row + 1 == seating->rows ? 1 : count;
    for (int i = row == 0; i < count; i++) {
        Slab step = tread;
        step.front += seating->row_depth * (float)i / (float)count;
        step.back = step.front + seating->row_depth / (float)count;
        step.top += rise * (float)i;
        step.bottom = step.top - rise;
        step.faces = faces & (TOP | FRONT);
        add_slab(mason, step);
        step.bottom = tread.top;
        gboolean is_hidden = step.front > tread.back - THR_BENCH_DEPTH - PLANK &&
                             step.top < tread.top + seating->height;
        step.faces = i == 0 ? 0 : is_hidden ? ends : faces & (START | END);
        add_slab(mason, step);
    }
}

static void add_legs(const Mason *mason, Slab leg)
{
    const ThrStand *stand = mason->stand;
    double place = thr_stand_cut_at(stand, mason->from, leg.front);
    float length = thr_front_length(&stand->front, place,
                                    thr_stand_cut_at(stand, mason->to, leg.front), leg.front) -
                   4 * LEG_INSET;
    int spans = (int)ceilf(length / LEG_SPAN);
    Mason own = *mason;
    for (int i = 0; i <= spans && length > 0; i++) {
        place = thr_front_advance(&stand->front, place,
                                  i == 0 ? 2 * LEG_INSET : length / (float)spans, leg.front);
        own.from = (ThrStandCut){place, -LEG_THICKNESS / 2};
        own.to = (ThrStandCut){place, LEG_THICKNESS / 2};
        add_slab(&own, leg);
    }
}

/* On tiers it is one block, which takes far fewer faces than a plank on legs. */
static void add_bench(const Mason *mason, guint row)
{
    const ThrSeating *seating = mason->stand->written;
    Slab tread = tread_of(seating, row, THR_STAND_BENCH);
    Slab bench = {.part = THR_STAND_BENCH,
                  .front = tread.back - THR_BENCH_DEPTH,
                  .back = tread.back,
                  .bottom = tread.top,
                  .top = tread.top + seating->height,
                  .faces = TOP | FRONT | BACK | START | END};
    if (thr_seating_is_raked(seating)) {
        if (seating->rise >= seating->height)
            bench.faces ^= BACK;
        add_slab(mason, bench);
        return;
    }
    bench.bottom = bench.top - PLANK;
    add_legs(mason, (Slab){.part = THR_STAND_LEG,
                           .front = bench.front + LEG_INSET,
                           .back = bench.back - LEG_INSET,
                           .bottom = -FOOTING,
                           .top = bench.bottom,
                           .faces = FRONT | BACK | START | END});
    bench.faces |= UNDERSIDE;
    add_slab(mason, bench);
}

/* `ends` are those of the bay that are the stand's. */
static void add_tier(const Mason *mason, guint row, gboolean is_aisle, guint ends)
{
    const ThrSeating *seating = mason->stand->written;
    Slab tread = tread_of(seating, row, THR_STAND_TIER);
    if (is_aisle)
        add_steps(mason, row, TOP | FRONT | START | END, ends);
    if (row == 0)
        return;
    /* The bench in front hides a low riser. */
    tread.faces = is_aisle ? 0 : seating->rise > seating->height ? TOP | FRONT : TOP;
    add_slab(mason, tread);
    tread.bottom = -FOOTING;
    tread.faces = ends;
    add_slab(mason, tread);
}

static void add_back_wall(const Mason *mason, guint ends)
{
    const ThrSeating *seating = mason->stand->written;
    Slab wall = tread_of(seating, seating->rows - 1, THR_STAND_TIER);
    wall.front = wall.back;
    wall.back += PARAPET_THICKNESS;
    wall.bottom = -FOOTING;
    wall.top += PARAPET_HEIGHT;
    wall.faces = TOP | FRONT | BACK | ends;
    add_slab(mason, wall);
}

void thr_stand_draw(const ThrStand *stand, ThrStandVisitor visit, gpointer data)
{
    const ThrSeating *seating = stand->written;
    for (guint i = 0; i < stand->bays->len; i++) {
        const ThrStandBay *bay = &g_array_index(stand->bays, ThrStandBay, i);
        Mason mason = {
            .stand = stand, .visit = visit, .data = data, .from = bay->from, .to = bay->to};
        guint ends =
            seating->closed ? 0 : (i == 0 ? START : 0) | (i + 1 == stand->bays->len ? END : 0);
        for (guint row = 0; row < seating->rows; row++) {
            if (!bay->is_aisle)
                add_bench(&mason, row);
            if (thr_seating_is_raked(seating))
                add_tier(&mason, row, bay->is_aisle, ends);
        }
        if (thr_seating_is_raked(seating))
            add_back_wall(&mason, ends);
    }
}

void thr_stand_plan(const ThrStand *stand, float margin, ThrStandVisitor visit, gpointer data)
{
    const ThrSeating *seating = stand->written;
    gboolean is_raked = thr_seating_is_raked(seating);
    for (guint i = 0; i < stand->bays->len; i++) {
        const ThrStandBay *bay = &g_array_index(stand->bays, ThrStandBay, i);
        Mason mason = {
            .stand = stand, .visit = visit, .data = data, .from = bay->from, .to = bay->to};
        Slab wall = tread_of(seating, seating->rows - 1, THR_STAND_TIER);
        wall.front = is_raked ? wall.back : -KNEE_ROOM;
        wall.back += is_raked ? PARAPET_THICKNESS : 0;
        if (is_raked || !bay->is_aisle)
            add_slab(&mason, wall);
        if (!bay->is_aisle && stand->bays->len > 1) {
            mason.from.aside += margin;
            mason.to.aside -= margin;
        }
        for (guint row = 0; row < seating->rows && is_raked; row++) {
            Slab tread = tread_of(seating, row, THR_STAND_TIER);
            tread.front = row == 0 ? -KNEE_ROOM : tread.front;
            if (bay->is_aisle)
                add_steps(&mason, row, TOP, 0);
            else
                add_slab(&mason, tread);
        }
    }
}
