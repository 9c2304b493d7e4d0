/* The overlay of a modelled set's floors: those that a group can get to, and those cut off. */
#include "app/editor/viewport/overlays.h"

#include "base/error.h"
#include "sim/world/floor-plan.h"

/* These constants are chosen by eye. */
#define WALKABLE_COLOUR 0x26a26970
#define CUT_OFF_COLOUR 0xe01b2480
#define MAX_COLUMNS 150000  /* a larger set is sampled */
#define MAX_STRIP_RISE 0.2f /* metres */

static int region_at(const ThrTerrain *terrain, vec2s point, float height)
{
    float level = isnan(height) ? thr_terrain_level(terrain, point, NAN) : height;
    int span = floor_under(thr_floors_map(&terrain->floors), point, level, INFINITY);
    return span < 0 ? -1 : (int)terrain->floors.spans[span].region;
}

static void mark_point(const ThrTerrain *terrain, vec2s point, float height, gboolean *regions)
{
    int region = region_at(terrain, point, height);
    if (region >= 0)
        regions[region] = TRUE;
}

static void mark_starts(const ThrScene *scene, const ThrGroup *group, const ThrTerrain *terrain,
                        gboolean *regions)
{
    if (group->from.index >= 0) {
        const ThrArea *area = &scene->areas.items[group->from.index];
        g_autoptr(ThrShape) shape = thr_shape_from_outline(&area->outline);
        g_autoptr(ThrFloorPicker) picker =
            thr_floor_picker_new(terrain, thr_floors_map(&terrain->floors), scene->ground.headroom);
        thr_floor_picker_mark_regions(picker, shape, THR_FLOOR_HINT(area, outline), regions);
    } else if (group->path.index >= 0) {
        const ThrPath *path = &scene->paths.items[group->path.index];
        vec2s first = path->points.items[0];
        mark_point(terrain, first, thr_floor_hint_height(THR_FLOOR_HINT(path, points), first),
                   regions);
    }
    for (guint i = 0; i < group->agents.count; i++)
        mark_point(terrain, glms_vec2(group->agents.items[i].at), group->agents.items[i].at.z,
                   regions);
}

static void mark_largest(const ThrTerrain *terrain, gboolean *regions)
{
    guint largest = 0;
    for (guint i = 0; i < terrain->floors.region_count; i++) {
        if (terrain->regions[i].is_default &&
            (!terrain->regions[largest].is_default ||
             terrain->regions[i].area > terrain->regions[largest].area))
            largest = i;
    }
    regions[largest] = TRUE;
}

static int landing_region(const ThrTerrain *terrain, const Escalator *escalator, float x)
{
    return region_at(terrain, escalator_point(escalator, x, 0), escalator_height(escalator, x));
}

static void ride_escalators(const ThrScene *scene, const ThrTerrain *terrain, gboolean *regions)
{
    g_autofree Escalator *escalators = thr_escalators_fit(scene, terrain);
    for (gboolean spread = TRUE; spread;) {
        spread = FALSE;
        for (guint i = 0; i < scene->escalators.count; i++) {
            int from = landing_region(terrain, &escalators[i], -ESCALATOR_LANDING);
            int to =
                landing_region(terrain, &escalators[i], escalators[i].length + ESCALATOR_LANDING);
            if (from >= 0 && to >= 0 && regions[from] && !regions[to])
                spread = regions[to] = TRUE;
        }
    }
}

/* Takes up to `count` steps east while the floor stays near `level`. Returns whether it took all.
 */
static gboolean step_east(const ThrFloors *floors, int count, float level, ThrSpanPlace *place)
{
    for (int i = 0; i < count; i++) {
        if (!thr_floors_step(floors, EAST, place))
            return FALSE;
    }
    return fabsf(floors->cells[place->span].level - level) < MAX_STRIP_RISE;
}

/* A strip along a row, from a span for as far as its floor runs level. */
static void sketch_strip(const ThrFloors *floors, ThrSpanPlace first, int stride, guint8 *drawn,
                         guint32 colour, ThrDrawList *draw_list)
{
    float level = floors->cells[first.span].level;
    ThrSpanPlace last = first;
    for (ThrSpanPlace next = first; step_east(floors, stride, level, &next); last = next)
        drawn[next.span] = TRUE;
    float width = floors->raster.cell * (float)stride;
    vec2s ends[] = {thr_raster_point(floors->raster, first.column),
                    thr_raster_point(floors->raster, last.column)};
    ends[0].x -= width / 2;
    ends[1].x += width / 2;
    float levels[] = {level, floors->cells[last.span].level};
    thr_draw_list_band(draw_list, (ThrPoints){ends, 2, levels}, width, colour);
}

static void sketch_floors(const ThrFloors *floors, const gboolean *reached, ThrDrawList *draw_list)
{
    int stride = (int)ceilf(sqrtf((float)thr_raster_size(floors->raster) / MAX_COLUMNS));
    g_autofree guint8 *drawn = g_new0(guint8, thr_floors_span_count(floors));
    for (int y = 0; y < floors->raster.rows; y += stride) {
        for (int x = 0; x < floors->raster.columns; x += stride) {
            guint column = y * floors->raster.columns + x;
            for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
                gboolean is_reached = reached[floors->spans[i].region];
                if (!drawn[i] && (is_reached || floors->spans[i].rank != THR_FLOOR_INSIDE))
                    sketch_strip(floors, (ThrSpanPlace){i, column}, stride, drawn,
                                 is_reached ? WALKABLE_COLOUR : CUT_OFF_COLOUR, draw_list);
            }
        }
    }
}

void thr_compute_walkable_overlay(const ThrOverlayInput *input, ThrDrawList *draw_list)
{
    const ThrScene *scene = input->scene;
    g_autoptr(ThrTerrain) terrain = NULL;
    if (!thr_terrain_open(scene, &terrain, NULL, NULL) || !terrain) {
        thr_draw_list_legend(draw_list, 0x77767bff, _("There is no modelled set"));
        return;
    }
    g_autofree gboolean *reached = g_new0(gboolean, terrain->floors.region_count);
    const ThrGroup *group =
        input->group < scene->groups.count ? &scene->groups.items[input->group] : NULL;
    if (group)
        mark_starts(scene, group, terrain, reached);
    else
        mark_largest(terrain, reached);
    ride_escalators(scene, terrain, reached);
    sketch_floors(&terrain->floors, reached, draw_list);
    g_autofree char *text =
        group ? g_strdup_printf(_("Walkable for “%s”"), group->name) : g_strdup(_("Walkable"));
    thr_draw_list_legend(draw_list, WALKABLE_COLOUR | 0xff, text);
    thr_draw_list_legend(draw_list, CUT_OFF_COLOUR | 0xff, _("Cut off"));
}
