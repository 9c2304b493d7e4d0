#include "sim/crowd/plan/overlay.h"

#include "sim/crowd/plan/fields.h"
#include "sim/crowd/plan/keep.h"

#define TAG_CELL 0.4f
#define MAX_TAG_CELLS 250000

static ThrOverlay *overlay_new(Raster raster)
{
    gsize size = thr_raster_volume(raster);
    ThrOverlay *overlay = g_new(ThrOverlay, 1);
    *overlay = (ThrOverlay){raster, g_new(float, size), g_new0(vec2s, size)};
    for (gsize i = 0; i < size; i++)
        overlay->values[i] = NAN;
    return overlay;
}

void thr_overlay_free(ThrOverlay *overlay)
{
    if (!overlay)
        return;
    g_free(overlay->values);
    g_free(overlay->levels);
    g_free(overlay->directions);
    g_free(overlay);
}

/* Returns `overlay`. A cell that is off its layer has nothing to show. */
static ThrOverlay *with_levels(const ThrWorld *world, ThrOverlay *overlay)
{
    if (!overlay || thr_world_floors(world)->layer_count == 1)
        return overlay;
    gsize plane = thr_raster_size(overlay->raster);
    overlay->levels = g_new(float, thr_raster_volume(overlay->raster));
    for (gsize i = 0; i < thr_raster_volume(overlay->raster); i++) {
        ThrLayerPoint point = {thr_raster_point(overlay->raster, i % plane), (int)(i / plane)};
        overlay->levels[i] = isnan(overlay->values[i]) ? NAN : thr_world_point(world, point).z;
        overlay->values[i] = isnan(overlay->levels[i]) ? NAN : overlay->values[i];
    }
    return overlay;
}

static void *read_all(const ThrBuffer *buffer, GError **error)
{
    g_autofree void *bytes = g_malloc(thr_buffer_size(buffer));
    gboolean read = thr_buffer_read(buffer, 0, thr_buffer_size(buffer), bytes, error);
    return read ? g_steal_pointer(&bytes) : NULL;
}

static ThrOverlay *read_field(const ThrEikonal *eikonal, Raster raster, int index, GError **error)
{
    g_autofree Field *fields = read_all(thr_eikonal_fields(eikonal), error);
    g_autofree float *potentials = fields ? read_all(thr_eikonal_potentials(eikonal), error) : NULL;
    g_autofree float *costs = potentials ? read_all(thr_eikonal_costs(eikonal), error) : NULL;
    g_autofree gint16 *links =
        costs && raster.layers > 1 ? read_all(thr_eikonal_links(eikonal), error) : NULL;
    if (!costs || (raster.layers > 1 && !links))
        return NULL;
    ThrOverlay *overlay = overlay_new(raster);
    for (int cell = 0; cell < (int)thr_raster_volume(raster); cell++) {
        float potential = potentials[fields[index].first_potential + FIELD_PACK * cell];
        if (potential >= UNREACHED)
            continue;
        overlay->values[cell] = potential;
        overlay->directions[cell] = plane_direction(
            VEC2(0, 0), field_direction(potentials, costs, links, fields[index], raster, cell));
    }
    return overlay;
}

ThrOverlay *thr_overlay_navigation(const ThrScene *scene, guint group, ThrDevice *device,
                                   GError **error)
{
    g_autoptr(ThrWorld) world = thr_world_new(scene, error);
    g_autoptr(ThrPopulation) population = world ? thr_population_new(world, NULL, error) : NULL;
    if (!population)
        return NULL;
    const GArray *ranges = population->itineraries->groups;
    g_autoptr(GArray) stops = g_array_copy(population->itineraries->stops);
    Raster raster;
    g_autoptr(ThrEikonal) eikonal =
        thr_fields_solve(population, THR_PLANNER_FIELD, stops, device, &raster, error);
    if (!eikonal)
        return NULL;
    for (guint i = group > 0 ? g_array_index(ranges, ThrItineraryGroup, group - 1).end_stop : 0;
         i < g_array_index(ranges, ThrItineraryGroup, group).end_stop; i++) {
        if (g_array_index(stops, Stop, i).field > 0)
            return with_levels(
                world, read_field(eikonal, raster, g_array_index(stops, Stop, i).field - 1, error));
    }
    return overlay_new((Raster){.cell = 1});
}

ThrOverlay *thr_overlay_keep(const ThrScene *scene, GError **error)
{
    g_autoptr(ThrWorld) world = thr_world_new(scene, error);
    if (!world)
        return NULL;
    Raster raster;
    g_autofree KeepCell *cells = thr_keep_field(world, &raster);
    ThrOverlay *overlay = overlay_new(raster);
    for (gsize i = 0; i < thr_raster_volume(raster); i++) {
        if (cells[i].side == 0)
            continue;
        overlay->values[i] = cells[i].certainty;
        overlay->directions[i] = glms_vec2_scale(plane_left_perp(cells[i].wallward), cells[i].side);
    }
    return with_levels(world, overlay);
}

static void add_pull(ThrOverlay *overlay, const Site *site, const LayerSegment *edges, float appeal)
{
    ThrCellRange range = thr_raster_range(overlay->raster, site->box, 0);
    for (int y = range.bottom; y <= range.top; y++) {
        for (int x = range.left; x <= range.right; x++) {
            vec2s at = raster_centre(overlay->raster, x, y);
            gsize cell = (gsize)y * overlay->raster.columns + x;
            float pull = appeal * site_pull(site, edges, at);
            if (pull == 0 || pull < overlay->values[cell])
                continue;
            overlay->values[cell] = pull;
            overlay->directions[cell] = plane_direction(at, site_nearest(site, edges, at));
        }
    }
}

ThrOverlay *thr_overlay_tag(const ThrScene *scene, const char *tag)
{
    g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(Site));
    g_autoptr(GArray) appeals = g_array_new(FALSE, FALSE, sizeof(float));
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(LayerSegment));
    ThrSegment box = THR_NO_BOX;
    for (guint i = 0; i < scene->buildings.count + scene->areas.count; i++) {
        ThrTagged place = thr_tagged_place(scene, i);
        if (tag ? !thr_tags_include(place.tags, tag) : place.tags->count == 0)
            continue;
        g_autoptr(ThrShape) shape = thr_shape_from_outline(place.outline);
        Site site = thr_site_outline(shape, place.reach, PULL_RANGE * place.reach, edges);
        thr_box_widen(&box, site.box.from);
        thr_box_widen(&box, site.box.to);
        g_array_append_val(sites, site);
        g_array_append_val(appeals, place.appeal);
    }
    ThrOverlay *overlay = overlay_new(
        sites->len > 0 ? thr_raster_over(box, 1, TAG_CELL, MAX_TAG_CELLS) : (Raster){.cell = 1});
    for (guint i = 0; i < sites->len; i++)
        add_pull(overlay, &g_array_index(sites, Site, i), (const LayerSegment *)edges->data,
                 g_array_index(appeals, float, i));
    return overlay;
}
