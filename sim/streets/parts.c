#include "sim/streets/parts.h"

/* Chosen by eye. */
#define MIN_SHARE_INSIDE 0.5    /* of a part's area, for it to belong to a building */
#define MIN_SHARE_CARRIED 0.95  /* of a part's area, for it to stand on a lower one */
#define MIN_SHARE_UNCOVERED 0.1 /* of an outline's area, for it to be built besides its parts */
#define SLIVER 0.25f            /* metres: half the width of what is not worth building */
#define MIN_THICKNESS 0.3f      /* metres from a part's underside to its top */
#define GUESSED_THICKNESS 3.5f  /* of one that is raised and has no height */

/* The share of `plot` that lies in `other`. */
static double share_inside(const ThrPlot *plot, const ThrPlot *other)
{
    if (!thr_boxes_meet(plot->box, other->box))
        return 0;
    g_autoptr(ThrShape) own = thr_polygon_shape(plot->polygon);
    g_autoptr(ThrShape) outer = thr_polygon_shape(other->polygon);
    g_autoptr(ThrShape) both = thr_shape_intersect(own, outer);
    return thr_shape_area(both) / thr_shape_area(own);
}

static void keep(GArray *plots, ThrPlot plot)
{
    plot.kind = plot.kind == THR_PLOT_PART ? THR_PLOT_BUILDING : plot.kind;
    plot.height =
        MAX(plot.height, plot.min_height + (plot.is_guessed ? GUESSED_THICKNESS : MIN_THICKNESS));
    g_ptr_array_ref(plot.polygon);
    g_array_append_val(plots, plot);
}

static void cut_out(ThrShape **shape, const ThrPlot *plot)
{
    g_autoptr(ThrShape) whole = *shape;
    g_autoptr(ThrShape) part = thr_polygon_shape(plot->polygon);
    *shape = thr_shape_subtract(whole, part);
}

/* Where parts cover only some of an outline, the rest is built too. */
static void add_remainder(GArray *plots, ThrPlot building, const GPtrArray *parts)
{
    g_autoptr(ThrShape) uncovered = thr_polygon_shape(building.polygon);
    g_autoptr(ThrShape) rest = thr_polygon_shape(building.polygon);
    double area = thr_shape_area(rest);
    float tallest = 0, lowest = INFINITY;
    gboolean any_stands = FALSE;
    for (guint i = 0; i < parts->len; i++) {
        const ThrPlot *part = parts->pdata[i];
        gboolean stands = part->min_height <= building.min_height;
        cut_out(&uncovered, part);
        if (stands)
            cut_out(&rest, part);
        any_stands |= stands;
        tallest = MAX(tallest, part->height);
        lowest = MIN(lowest, stands ? part->height : part->min_height);
    }
    if (any_stands && thr_shape_area(uncovered) < MIN_SHARE_UNCOVERED * area)
        return;
    /* An outline's height is that of its tallest part, and then says nothing of the rest. */
    if (!building.is_guessed && building.height >= tallest && !any_stands)
        building.height = MAX(lowest, building.min_height + MIN_THICKNESS);
    g_autoptr(ThrShape) core = thr_shape_grow(rest, -SLIVER);
    g_autoptr(ThrShape) opened = thr_shape_grow(core, SLIVER);
    g_autoptr(ThrShape) inside = thr_shape_intersect(opened, rest);
    thr_plots_add(plots, building, thr_polygons_of(inside));
}

/* Walls that coincide would flicker, so a tower starts on the roof of its podium. */
static ThrPlot raised_on_others(ThrPlot part, const GPtrArray *parts)
{
    float base = part.min_height;
    for (guint i = 0; i < parts->len; i++) {
        const ThrPlot *lower = parts->pdata[i];
        if (lower->min_height <= base && lower->height > part.min_height &&
            lower->height < part.height - MIN_THICKNESS &&
            share_inside(&part, lower) >= MIN_SHARE_CARRIED)
            part.min_height = lower->height;
    }
    return part;
}

static int compare_parts(gconstpointer a, gconstpointer b)
{
    const ThrPlot *plots[] = {*(ThrPlot *const *)a, *(ThrPlot *const *)b};
    float keys[2];
    for (int i = 0; i < 2; i++)
        keys[i] = plots[i]->min_height > 0 ? plots[i]->min_height
                                           : -plane_distance(plots[i]->box.from, plots[i]->box.to);
    return (keys[0] > keys[1]) - (keys[0] < keys[1]);
}

static void add_whole(GArray *plots, const ThrPlot *building, GPtrArray *parts)
{
    for (guint i = 0; i < parts->len; i++) {
        ThrPlot *part = parts->pdata[i];
        if (part->is_guessed && building->height > part->min_height) {
            part->height = building->height;
            part->is_guessed = building->is_guessed;
        }
    }
    /* The first gets the building's name, so it is the widest on the ground. */
    g_ptr_array_sort(parts, compare_parts);
    add_remainder(plots, *building, parts);
    for (guint i = 0; i < parts->len; i++) {
        ThrPlot part = raised_on_others(*(ThrPlot *)parts->pdata[i], parts);
        part.osm_tags = building->osm_tags;
        part.tags |= building->tags;
        keep(plots, part);
    }
}

void thr_parts_resolve(GArray *mapped, GArray *plots)
{
    ThrPlot *all = (ThrPlot *)mapped->data;
    g_autoptr(GPtrArray) loose = g_ptr_array_new();
    for (guint i = 0; i < mapped->len; i++) {
        if (all[i].kind == THR_PLOT_PART)
            g_ptr_array_add(loose, &all[i]);
    }
    for (guint i = 0; i < mapped->len; i++) {
        g_autoptr(GPtrArray) parts = g_ptr_array_new();
        for (guint k = 0; k < loose->len && all[i].kind == THR_PLOT_BUILDING; k++) {
            ThrPlot *part = loose->pdata[k];
            if (part->whole == 0 && share_inside(part, &all[i]) > MIN_SHARE_INSIDE) {
                part->whole = all[i].whole = i + 1;
                g_ptr_array_add(parts, part);
            }
        }
        if (parts->len > 0)
            add_whole(plots, &all[i], parts);
        else if (all[i].kind != THR_PLOT_PART)
            keep(plots, all[i]);
    }
    for (guint i = 0; i < loose->len; i++) {
        if (((ThrPlot *)loose->pdata[i])->whole == 0)
            keep(plots, *(ThrPlot *)loose->pdata[i]);
    }
}
