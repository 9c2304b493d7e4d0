/* Surfaces lie in one plane, so each is cut by those over it, or they would flicker. */
#include "motion/set/streets.h"

#include "motion/set/markings.h"
#include "sim/world/surface-shapes.h"

/* Metres, chosen by eye. */
#define WATER_DEPTH 0.1f /* below the ground, and within its kerb */
#define KERB_WIDTH 0.25f
#define KERB_RISE 0.015f /* so little that a foot on it does not sink in */
#define PARAPET_HEIGHT 0.95f
#define PARAPET_WIDTH 0.25f

/* What shows of each material, as arrays of ThrShape; NULL for one that is not used. */
typedef struct {
    GPtrArray *parts[THR_SURFACE_COUNT];
} Cover;

static guint material_of(const ThrSceneSurface *surface)
{
    static const guint materials[THR_GROUND_KINDS] = {
        [THR_GROUND_PAVEMENT] = THR_SURFACE_PAVING, [THR_GROUND_ROAD] = THR_SURFACE_ASPHALT,
        [THR_GROUND_LANE] = THR_SURFACE_SETTS,      [THR_GROUND_CROSSING] = THR_SURFACE_ASPHALT,
        [THR_GROUND_STEPS] = THR_SURFACE_STEPS,     [THR_GROUND_GREEN] = THR_SURFACE_GRASS,
        [THR_GROUND_WATER] = THR_SURFACE_WATER,     [THR_GROUND_RAIL] = THR_SURFACE_BALLAST,
        [THR_GROUND_BRIDGE] = THR_SURFACE_DECK,     [THR_GROUND_PASSAGE] = THR_SURFACE_PAVING,
    };
    return surface->kind == THR_GROUND_GREEN && thr_surface_blocks(surface)
               ? THR_SURFACE_PLANTING
               : materials[surface->kind];
}

/* Takes `shape`. */
static void add_part(Cover *cover, guint material, ThrShape *shape)
{
    if (!cover->parts[material])
        cover->parts[material] = g_ptr_array_new_with_free_func((GDestroyNotify)thr_shape_free);
    g_ptr_array_add(cover->parts[material], shape);
}

/* From the top down, a run of surfaces of one material at a time. */
static void divide_ground(Cover *cover, const ThrSurfaces *surfaces, const ThrShape *ground)
{
    ThrShape *bare = thr_shape_copy(ground);
    for (guint end = surfaces->count, first = end; end > 0; end = first) {
        guint material = material_of(&surfaces->items[end - 1]);
        while (first > 0 && material_of(&surfaces->items[first - 1]) == material)
            first--;
        g_autoptr(ThrShape) run = thr_shape_from_surfaces(surfaces, first, end);
        g_autoptr(ThrShape) before = bare;
        add_part(cover, material, thr_shape_intersect(before, run));
        bare = thr_shape_subtract(before, run);
    }
    add_part(cover, THR_SURFACE_PAVING, bare);
}

/* A strip of stone along a shape's edge. */
static void add_kerbs(ThrSetBuilder *builder, const ThrShape *shape)
{
    g_autoptr(GArray) edges = thr_shape_edges(shape);
    for (guint i = 0; i < edges->len; i++) {
        ThrSegment edge = g_array_index(edges, ThrSegment, i);
        thr_set_stripe(builder, THR_SURFACE_TRIM, edge, KERB_WIDTH, KERB_RISE);
    }
}

/* Water lies between quays, and a parapet stands in it beside each bridge. */
static void add_water(ThrSetBuilder *builder, const ThrSurfaces *surfaces, const ThrShape *water)
{
    thr_set_level(builder, THR_SURFACE_WATER, water, -WATER_DEPTH, TRUE);
    g_autoptr(GArray) shores = thr_shape_edges(water);
    for (guint i = 0; i < shores->len; i++) {
        ThrSegment shore = g_array_index(shores, ThrSegment, i);
        thr_set_side(builder, THR_SURFACE_KERB, (ThrSegment){shore.to, shore.from}, -WATER_DEPTH, 0,
                     (ThrMapping){0});
    }
    g_autoptr(ThrShape) bridges = thr_shape_from_kind(surfaces, THR_GROUND_BRIDGE);
    g_autoptr(ThrShape) wide = thr_shape_grow(bridges, PARAPET_WIDTH);
    g_autoptr(ThrShape) parapets = thr_shape_intersect(wide, water);
    thr_set_stonework(builder, parapets, PARAPET_HEIGHT);
}

void thr_set_streets(ThrSetBuilder *builder, const ThrSurfaces *surfaces, const ThrShape *ground)
{
    Cover cover = {0};
    divide_ground(&cover, surfaces, ground);
    for (guint material = 0; material < THR_SURFACE_COUNT; material++) {
        g_autoptr(GPtrArray) parts = cover.parts[material];
        if (!parts)
            continue;
        /* Paving has no edge of its own, so its many parts need not be joined. */
        for (guint i = 0; i < parts->len && material == THR_SURFACE_PAVING; i++)
            thr_set_level(builder, material, parts->pdata[i], 0, TRUE);
        if (material == THR_SURFACE_PAVING)
            continue;
        g_autoptr(ThrShape) shape = thr_shape_unite(parts);
        if (material == THR_SURFACE_WATER)
            add_water(builder, surfaces, shape);
        else
            thr_set_level(builder, material, shape, 0, TRUE);
        if (material == THR_SURFACE_ASPHALT || material == THR_SURFACE_WATER)
            add_kerbs(builder, shape);
        thr_set_markings(builder, surfaces, material, shape);
    }
}
