/* Overlays of the grid, the roadmap and the fields that steer agents. */
#include "app/check/check.h"
#include "app/editor/viewport/overlays.h"

#include "base/error.h"
#include "sim/crowd/plan/overlay.h"
#include "sim/world/world.h"

/* These constants are chosen by eye. */
#define GRID_LINES 60 /* to each side of the view's middle */
#define MAX_ARROWS 2500
#define MIN_ARROW_SPACING 1.2f /* metres */
#define NOTHING_COLOUR 0x77767bff
#define DEFAULT_RADIUS 0.2f /* metres, of an agent when there is no group */

/* In perspective it is a disc that fades towards its rim. */
void thr_draw_grid(const ThrOverlayFrame *frame)
{
    const ThrViewpoint *viewpoint = &frame->toolbox->viewpoint;
    float step = thr_viewpoint_grid(viewpoint);
    float extent =
        glms_vec2_max(viewpoint->size) * thr_viewpoint_scale(viewpoint, viewpoint->target);
    float radius = MIN(0.75f * extent, 2 * GRID_LINES * step);
    if (viewpoint->terrain && !viewpoint->plan)
        return;
    for (int axis = 0; axis < 2; axis++) {
        float middle = viewpoint->target.raw[axis];
        for (long line = lroundf((middle - radius) / step) + 1;
             (float)line * step < middle + radius; line++) {
            float offset = (float)line * step - middle;
            float half = sqrtf(MAX(radius * radius - offset * offset, 0));
            float strength =
                (line % 10 == 0 ? 0.34f : 0.13f) * (viewpoint->plan ? 1 : 0.8f * half / radius);
            vec3s ends[2] = {0};
            for (int end = 0; end < 2; end++) {
                ends[end].raw[axis] = (float)line * step;
                ends[end].raw[1 - axis] = viewpoint->target.raw[1 - axis] + (end ? half : -half);
            }
            thr_draw_list_line(frame->draw_list, ends[0], ends[1],
                               (ThrPen){thr_with_alpha(0x241f31ff, strength), 1});
        }
    }
}

void thr_compute_roadmap_overlay(const ThrOverlayInput *input, ThrDrawList *draw_list)
{
    const guint32 wide = 0x00838fff, narrow = 0xe66100ff;
    const ThrScene *scene = input->scene;
    g_autoptr(ThrWorld) world = thr_world_new(scene, NULL);
    if (!world)
        return;
    float radius = input->group < scene->groups.count ? scene->groups.items[input->group].radius
                                                      : DEFAULT_RADIUS;
    g_autoptr(GArray) edges = thr_roadmap_edges(thr_world_roadmap(world, radius));
    for (guint i = 0; i < edges->len; i++) {
        const ThrRoadmapEdge *edge = &g_array_index(edges, ThrRoadmapEdge, i);
        vec3s from = thr_world_point(world, (ThrLayerPoint){edge->line.from, edge->layer});
        vec3s to = thr_world_point(world, (ThrLayerPoint){edge->line.to, edge->layer});
        thr_draw_list_link(draw_list, from, to,
                           (ThrPen){edge->clearance < 3 * radius ? narrow : wide, 2});
    }
    thr_draw_list_legend(draw_list, wide, _("Way through"));
    thr_draw_list_legend(draw_list, narrow, _("Narrower than three abreast"));
}

static gboolean has_value(const ThrOverlay *field, int cell)
{
    return isfinite(field->values[cell]);
}

/* Returns how many it drew. */
static guint sketch_directions(const ThrOverlay *field, guint32 colour, ThrDrawList *draw_list)
{
    const Raster *raster = &field->raster;
    int columns = raster->columns;
    int layers = MAX(raster->layers, 1);
    int cells = columns * raster->rows * layers;
    int filled = 0;
    for (int i = 0; i < cells; i++)
        filled += has_value(field, i);
    if (filled == 0)
        return 0;
    int step = (int)ceilf(MAX(sqrtf((float)filled / MAX_ARROWS), MIN_ARROW_SPACING / raster->cell));
    float length = 0.65f * (float)step * raster->cell;
    guint count = 0;
    /* The layers' rows follow one another. */
    for (int line = 0; line < layers * raster->rows; line++) {
        int row = line % raster->rows;
        for (int column = step / 2; column < columns && row % step == step / 2; column += step) {
            int cell = line * columns + column;
            vec2s way = field->directions[cell];
            if (!has_value(field, cell) || glms_vec2_norm2(way) == 0)
                continue;
            draw_list->floor = field->levels ? field->levels[cell] : NAN;
            vec2s at = raster_centre(*raster, column, row);
            vec2s tip = glms_vec2_muladds(way, length / 2, at);
            ThrPen pen = {colour, 1.3f};
            thr_draw_list_line(draw_list, thr_at_height(glms_vec2_muladds(way, -length / 2, at), 0),
                               thr_at_height(tip, 0), pen);
            thr_draw_list_arrowhead(draw_list, tip, way, length / 3, pen);
            count++;
        }
    }
    return count;
}

void thr_compute_flow_overlay(const ThrOverlayInput *input, ThrDrawList *draw_list)
{
    const guint32 colour = 0x613583e0;
    const ThrScene *scene = input->scene;
    if (input->group >= scene->groups.count)
        return;
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrDevice) device = thr_device_open_checked(input->device, NULL, &error);
    g_autoptr(ThrOverlay) field =
        device ? thr_overlay_navigation(scene, input->group, device, &error) : NULL;
    const char *name = scene->groups.items[input->group].name;
    gboolean shown = field && sketch_directions(field, colour, draw_list) > 0;
    g_autofree char *text = g_strdup_printf(
        shown ? _("The way of “%s” to its goal") : _("“%s” has no goal to flow to"), name);
    thr_draw_list_legend(draw_list, shown ? colour : NOTHING_COLOUR, error ? error->message : text);
}

void thr_compute_keep_overlay(const ThrOverlayInput *input, ThrDrawList *draw_list)
{
    const guint32 colour = 0x1a5fb4e0;
    g_autoptr(ThrOverlay) field = thr_overlay_keep(input->scene, NULL);
    if (field && sketch_directions(field, colour, draw_list) > 0)
        thr_draw_list_legend(draw_list, colour, _("The way to walk on this side"));
    else
        thr_draw_list_legend(draw_list, NOTHING_COLOUR, _("No area has a side to keep to"));
}

static void sketch_tag(const ThrScene *scene, const char *tag, ThrDrawList *draw_list)
{
    guint32 colour = thr_name_colour(tag);
    g_autoptr(ThrOverlay) field = thr_overlay_tag(scene, tag);
    const Raster *raster = &field->raster;
    int columns = raster->columns;
    int rows = raster->rows;
    if (columns * rows == 0)
        return;
    g_autoptr(GdkPixbuf) picture = gdk_pixbuf_new(GDK_COLORSPACE_RGB, TRUE, 8, columns, rows);
    for (int i = 0; i < columns * rows; i++) {
        float pull = has_value(field, i) ? field->values[i] : 0;
        guint32 pixel = GUINT32_TO_BE(thr_with_alpha(colour, 0.9f * pull / (pull + 0.5f)));
        memcpy(gdk_pixbuf_get_pixels(picture) + 4 * i, &pixel, sizeof pixel);
    }
    /* The picture's first row is the field's lowest. */
    ThrDecal decal = {picture, .opacity = 1};
    for (int i = 0; i < 4; i++) {
        decal.corners[i] = (vec2s){{raster->low_x + raster->cell * ((i & 1 ? columns : 0) - 0.5f),
                                    raster->low_y + raster->cell * ((i & 2 ? rows : 0) - 0.5f)}};
    }
    thr_draw_list_decal(draw_list, decal);
    thr_draw_list_legend(draw_list, colour, tag);
}

void thr_compute_tags_overlay(const ThrOverlayInput *input, ThrDrawList *draw_list)
{
    const guint max_tags = 12;
    const ThrScene *scene = input->scene;
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < scene->buildings.count + scene->areas.count; i++) {
        const ThrNames *tags = i < scene->buildings.count
                                   ? &scene->buildings.items[i].tags
                                   : &scene->areas.items[i - scene->buildings.count].tags;
        for (guint k = 0; k < tags->count; k++) {
            if (g_hash_table_size(seen) < max_tags && g_hash_table_add(seen, tags->items[k]))
                sketch_tag(scene, tags->items[k], draw_list);
        }
    }
    if (g_hash_table_size(seen) == 0)
        thr_draw_list_legend(draw_list, NOTHING_COLOUR, _("Nothing is tagged"));
}
