/* Spots are found by dart throwing, which looks natural and fills about half the ground. A crowd
 * too dense for that stands on a jittered hexagonal grid, which fills up to nine tenths. */
#include "sim/crowd/populate/spots.h"

#include "base/random.h"

#define PERSONAL_SPACE 0.4f  /* metres between bodies, where there is room */
#define SPACING_SHARE 0.6f   /* of the mean spacing that is kept when there is less */
#define STRANGERS_SHARE 0.2f /* of that kept from other groups, so that editing those moves few */
#define MIN_GAP 0.004f
#define SPACED_DRAWS 24 /* over which the wanted gap is given up */
#define MAX_DRAWS 400
#define LARGE_CROWD 20000
#define PIECE_COUNT 2000 /* agents to a piece of its ground, at most */
#define ROW_SPACING 0.8660254f
#define HEX_GRID_SHRINK 0.97f
#define MOVER_GAP 0.1f    /* metres */
#define MOVER_NOTICE 2.0f /* seconds that one who enters needs to get out of the way */

typedef struct {
    vec3s point;
    ThrOccupant occupant;
    guint earlier; /* in its bucket, counting from 1 */
} Spot;

struct ThrSpots {
    const ThrFloorPlan *floors; /* NULL where there is one layer */
    const ThrFloorPlan *plan;
    ThrMovers *movers; /* or NULL */
    GArray *taken;
    guint settled;  /* how many were taken before the current spread */
    guint *buckets; /* a square of cells that repeats over the ground */
    guint bits;     /* of its side */
    float largest_radius;
    float cells_per_metre;
};

ThrSpots *thr_spots_new(const ThrFloorPlan *floors, guint count, float largest_radius)
{
    ThrSpots *spots = g_new0(ThrSpots, 1);
    spots->floors = floors->layer_count > 1 ? floors : NULL;
    spots->plan = floors;
    spots->taken = g_array_sized_new(FALSE, FALSE, sizeof(Spot), count);
    spots->bits = MAX(4, (g_bit_storage(count) + 1) / 2);
    spots->buckets = g_new0(guint, (gsize)1 << 2 * spots->bits);
    spots->largest_radius = largest_radius;
    spots->cells_per_metre = 1 / (2 * largest_radius + PERSONAL_SPACE);
    return spots;
}

void thr_spots_free(ThrSpots *spots)
{
    if (!spots)
        return;
    g_array_unref(spots->taken);
    thr_movers_free(spots->movers);
    g_free(spots->buckets);
    g_free(spots);
}

static int cell_of(const ThrSpots *spots, float metres)
{
    float cells = metres * spots->cells_per_metre;
    return (int)cells - (cells < 0);
}

static guint *bucket_of(const ThrSpots *spots, int x, int y)
{
    guint mask = (1U << spots->bits) - 1;
    return &spots->buckets[((guint)y & mask) << spots->bits | ((guint)x & mask)];
}

static vec3s with_level(const ThrSpots *spots, ThrLayerPoint point)
{
    return (vec3s){
        {point.at.x, point.at.y, spots->floors ? thr_floor_plan_level(spots->floors, point) : 0}};
}

static void take(ThrSpots *spots, ThrOccupant occupant, vec3s point)
{
    guint *bucket = bucket_of(spots, cell_of(spots, point.x), cell_of(spots, point.y));
    g_array_set_size(spots->taken, spots->taken->len + 1);
    g_array_index(spots->taken, Spot, spots->taken->len - 1) = (Spot){point, occupant, *bucket};
    *bucket = spots->taken->len;
}

void thr_spots_take(ThrSpots *spots, ThrOccupant occupant, ThrLayerPoint point)
{
    take(spots, occupant, with_level(spots, point));
}

static void release_last(ThrSpots *spots, guint count)
{
    for (; count > 0; count--) {
        const Spot *spot = &g_array_index(spots->taken, Spot, --spots->taken->len);
        *bucket_of(spots, cell_of(spots, spot->point.x), cell_of(spots, spot->point.y)) =
            spot->earlier;
    }
}

void thr_spots_avoid_movers(ThrSpots *spots, ThrMovers *movers)
{
    spots->movers = movers;
}

gboolean thr_spots_is_run_over(const ThrSpots *spots, ThrOccupant occupant, ThrLayerPoint point)
{
    if (!spots->movers || occupant.time == THR_AT_THE_END)
        return FALSE;
    float time = occupant.time == THR_ALWAYS ? 0 : occupant.time;
    vec3s at = {{point.at.x, point.at.y, thr_floor_plan_level(spots->plan, point)}};
    return thr_movers_sweep(spots->movers, at, occupant.radius + MOVER_GAP, time,
                            time + MOVER_NOTICE);
}

static gboolean is_free(const ThrSpots *spots, ThrOccupant occupant, ThrLayerPoint place, float gap)
{
    if (thr_spots_is_run_over(spots, occupant, place))
        return FALSE;
    vec3s point = with_level(spots, place);
    float reach = occupant.radius + spots->largest_radius + gap;
    for (int y = cell_of(spots, point.y - reach); y <= cell_of(spots, point.y + reach); y++) {
        for (int x = cell_of(spots, point.x - reach); x <= cell_of(spots, point.x + reach); x++) {
            for (guint next = *bucket_of(spots, x, y); next > 0;) {
                const Spot *spot = &g_array_index(spots->taken, Spot, next - 1);
                float min_distance =
                    occupant.radius + spot->occupant.radius +
                    (next > spots->settled ? gap : MAX(STRANGERS_SHARE * gap, MIN(gap, MIN_GAP)));
                vec2s offset = plane_offset(place.at, glms_vec2(spot->point));
                if (plane_dot(offset, offset) < min_distance * min_distance &&
                    !(fabsf(spot->point.z - point.z) >= FLOOR_GAP) &&
                    (spot->occupant.time == occupant.time || spot->occupant.time == THR_ALWAYS ||
                     occupant.time == THR_ALWAYS))
                    return FALSE;
                next = spot->earlier;
            }
        }
    }
    return TRUE;
}

gboolean thr_spots_is_free(const ThrSpots *spots, ThrOccupant occupant, ThrLayerPoint point)
{
    return is_free(spots, occupant, point, MIN_GAP);
}

static gboolean draw_spot(const ThrSpots *spots, ThrOccupant occupant, const ThrPatch *patch,
                          guint32 key, float gap, ThrLayerPoint *point)
{
    for (int draw = 0; draw < MAX_DRAWS && patch->area > 0; draw++) {
        *point = thr_patch_draw(patch, thr_hash(key, draw));
        if (is_free(spots, occupant, *point, MAX(gap - gap * draw / SPACED_DRAWS, MIN_GAP)))
            return TRUE;
    }
    return FALSE;
}

gboolean thr_spots_find(const ThrSpots *spots, ThrOccupant occupant, const ThrPatch *patch,
                        guint32 key, ThrLayerPoint *point)
{
    return draw_spot(spots, occupant, patch, key, PERSONAL_SPACE, point);
}

/* One call of thr_spots_spread(). */
typedef struct {
    ThrSpots *spots;
    ThrOccupant occupant;
    const ThrPatch *patch;
    const guint32 *keys;
    guint count;
    ThrLayerPoint *points;
    guint placed;
} Spread;

typedef struct {
    guint index;
    guint32 key;
} Member;

static float wanted_gap(const Spread *spread)
{
    float spacing = sqrtf(spread->patch->area / spread->count);
    return CLAMP(SPACING_SHARE * spacing - 2 * spread->occupant.radius, 0, PERSONAL_SPACE);
}

/* A great crowd is drawn one piece of ground after another, which keeps that ground in the cache.
 * Returns whether all found room; the order of `points` is not that in which they were taken. */
static gboolean draw_by_pieces(Spread *spread)
{
    g_autoptr(ThrPatch) pieces =
        thr_patch_divide(spread->patch, spread->patch->area * PIECE_COUNT / spread->count);
    g_autofree guint *ends = g_new0(guint, pieces->triangles.count + 1);
    g_autofree guint *homes = g_new(guint, spread->count);
    g_autofree Member *members = g_new(Member, spread->count);
    for (guint i = 0; i < spread->count; i++)
        ends[1 + (homes[i] = thr_patch_choose(pieces, spread->keys[i]))]++;
    for (guint piece = 0; piece < pieces->triangles.count; piece++)
        ends[piece + 1] += ends[piece];
    for (guint i = 0; i < spread->count; i++)
        members[ends[homes[i]]++] = (Member){i, spread->keys[i]};

    float gap = wanted_gap(spread);
    for (guint piece = 0; piece < pieces->triangles.count; piece++) {
        ThrPatch own = {{&pieces->triangles.items[piece], 1}, 1};
        for (; spread->placed < ends[piece]; spread->placed++) {
            Member member = members[spread->placed];
            ThrLayerPoint point;
            if (!draw_spot(spread->spots, spread->occupant, &own, member.key, gap, &point) &&
                !draw_spot(spread->spots, spread->occupant, pieces, member.key, gap, &point))
                return FALSE;
            thr_spots_take(spread->spots, spread->occupant, point);
            spread->points[member.index] = point;
        }
    }
    return TRUE;
}

static void draw_the_rest(Spread *spread)
{
    float gap = wanted_gap(spread);
    while (spread->placed < spread->count &&
           draw_spot(spread->spots, spread->occupant, spread->patch, spread->keys[spread->placed],
                     gap, &spread->points[spread->placed]))
        thr_spots_take(spread->spots, spread->occupant, spread->points[spread->placed++]);
}

static ThrSegment box_round(const ThrPatchTriangle *triangles, guint count)
{
    ThrSegment box = THR_NO_BOX;
    for (guint i = 0; i < 3 * count; i++)
        thr_box_widen(&box, triangles[i / 3].points[i % 3]);
    return box;
}

/* The free points of a hexagonal grid, each jittered as far as it can be without touching the next.
 */
static GArray *hex_grid(const Spread *spread, float spacing)
{
    const ThrPatch *patch = spread->patch;
    vec2s origin =
        glms_vec2_adds(box_round(patch->triangles.items, patch->triangles.count).from, MIN_GAP / 4);
    float play = MAX(spacing - 2 * spread->occupant.radius - 2 * MIN_GAP, 0) / 2;
    GArray *sites = g_array_new(FALSE, FALSE, sizeof(ThrLayerPoint));
    for (guint i = 0; i < patch->triangles.count; i++) {
        const ThrPatchTriangle *triangle = &patch->triangles.items[i];
        ThrSegment box = box_round(triangle, 1);
        vec2s low = glms_vec2_divs(plane_offset(origin, box.from), spacing);
        vec2s high = glms_vec2_divs(plane_offset(origin, box.to), spacing);
        for (int row = (int)(low.y / ROW_SPACING); row <= (int)(high.y / ROW_SPACING); row++) {
            for (int column = (int)low.x; column <= (int)high.x; column++) {
                vec2s site = plane_mul_add(origin, VEC2(column + row % 2 * 0.5f, row * ROW_SPACING),
                                           spacing);
                if (!thr_patch_triangle_holds(triangle, site))
                    continue;
                guint32 key = thr_hash(thr_hash(spread->keys[0], row), column);
                float angle = THR_TAU * thr_random_unit(key);
                vec2s jittered = plane_mul_add(site, VEC2(cosf(angle), sinf(angle)), play);
                ThrLayerPoint point = {thr_patch_triangle_holds(triangle, jittered) ? jittered
                                                                                    : site,
                                       triangle->layer};
                if (is_free(spread->spots, spread->occupant, point, MIN_GAP))
                    g_array_append_val(sites, point);
            }
        }
    }
    return sites;
}

static void pack(Spread *spread)
{
    float tightest = 2 * spread->occupant.radius + 2 * MIN_GAP;
    float spacing = 1.1f * sqrtf(spread->patch->area / (ROW_SPACING * spread->count));
    g_autoptr(GArray) sites = hex_grid(spread, MAX(spacing, tightest));
    while (sites->len < spread->count && spacing > tightest) {
        spacing *= HEX_GRID_SHRINK;
        g_array_unref(sites);
        sites = hex_grid(spread, MAX(spacing, tightest));
    }
    while (sites->len > 0 && spread->placed < spread->count) {
        guint pick = thr_hash(spread->keys[spread->placed], sites->len) % sites->len;
        ThrLayerPoint site = g_array_index(sites, ThrLayerPoint, pick);
        g_array_remove_index_fast(sites, pick);
        if (is_free(spread->spots, spread->occupant, site, MIN_GAP / 2)) {
            spread->points[spread->placed++] = site;
            thr_spots_take(spread->spots, spread->occupant, site);
        }
    }
}

static void start_again(Spread *spread)
{
    release_last(spread->spots, spread->placed);
    spread->placed = 0;
}

guint thr_spots_spread(ThrSpots *spots, ThrOccupant occupant, const ThrPatch *patch,
                       const guint32 *keys, guint count, ThrLayerPoint *points)
{
    if (count == 0 || patch->area <= 0)
        return 0;
    spots->settled = spots->taken->len;
    Spread spread = {.spots = spots,
                     .occupant = occupant,
                     .patch = patch,
                     .keys = keys,
                     .count = count,
                     .points = points};
    if (count >= LARGE_CROWD && draw_by_pieces(&spread))
        return count;
    start_again(&spread);
    draw_the_rest(&spread);
    guint drawn = spread.placed;
    if (drawn == count)
        return count;
    start_again(&spread);
    pack(&spread);
    draw_the_rest(&spread);
    /* A grid does badly in a sliver of ground, or among others who were drawn by chance. */
    if (spread.placed < drawn) {
        start_again(&spread);
        draw_the_rest(&spread);
    }
    return spread.placed;
}

void thr_spots_keep_standers(ThrSpots *spots)
{
    guint count = spots->taken->len;
    spots->taken->len = 0;
    spots->settled = 0;
    memset(spots->buckets, 0, sizeof(guint) << 2 * spots->bits);
    /* In place: what is written is never ahead of what is read. */
    for (guint i = 0; i < count; i++) {
        Spot spot = g_array_index(spots->taken, Spot, i);
        if (spot.occupant.time == THR_ALWAYS)
            take(spots, spot.occupant, spot.point);
    }
}

void thr_spots_take_beside(ThrSpots *spots, ThrOccupant occupant, const ThrPatch *patch,
                           ThrLayerPoint companion, guint32 key, ThrLayerPoint *point)
{
    for (int draw = 0; draw < SPACED_DRAWS; draw++) {
        float angle = THR_TAU * thr_random_unit(thr_hash(key, draw));
        ThrLayerPoint beside = companion;
        beside.at = plane_mul_add(companion.at, VEC2(cosf(angle), sinf(angle)),
                                  2 * occupant.radius + PERSONAL_SPACE * (0.4f + 0.1f * draw));
        /* The middle is looked at too, in case a wall runs between them. */
        if (thr_spots_is_free(spots, occupant, beside) && thr_patch_holds(patch, beside) &&
            thr_patch_holds(patch, (ThrLayerPoint){glms_vec2_lerp(companion.at, beside.at, 0.5f),
                                                   beside.layer})) {
            thr_spots_take(spots, occupant, *point = beside);
            return;
        }
    }
}
