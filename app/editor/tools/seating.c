#include "app/editor/tools/seating.h"

#include "app/editor/tools/tool.h"

/* These constants are chosen by eye. */
#define STAND_ROWS 8
#define STAND_RISE 0.4 /* metres */
#define STAND_AISLE_EVERY 14
#define ARROW_PIXELS 16.0f
#define MAX_MARKS 3000
#define MIN_MARK_PIXELS 3.0f

void thr_seating_describe(ThrToolbox *toolbox, cJSON *item, ThrPoints line)
{
    /* The line repeats the first point of a ring, which `closed` says better. */
    if (line.count > 3 && glms_vec2_eqv(line.items[0], line.items[line.count - 1]))
        cJSON_DeleteItemFromArray(cJSON_GetObjectItem(item, "front"), (int)line.count - 1);
    gboolean is_stand = g_str_equal(thr_toolbox_choice(toolbox), "stand");
    g_autofree char *name = g_strdup_printf("%s 1", is_stand ? _("Stand") : _("Bench"));
    cJSON_AddStringToObject(item, "name", name);
    if (!is_stand)
        return;
    cJSON_AddNumberToObject(item, "rows", STAND_ROWS);
    cJSON_AddNumberToObject(item, "rise", STAND_RISE);
    cJSON_AddNumberToObject(item, "aisle_every", STAND_AISLE_EVERY);
}

char *thr_seating_add_found(ThrToolbox *toolbox, const char *area)
{
    g_autofree char *name = thr_items_ensure_name(toolbox->project, area);
    cJSON *item = cJSON_CreateObject();
    cJSON_AddStringToObject(item, "area", name);
    return thr_items_add(toolbox->project, "seating", item);
}

void thr_seating_sketch_front(const ThrViewpoint *viewpoint, ThrPoints line, gboolean closed,
                              ThrPen pen, ThrDrawList *draw_list)
{
    float since = INFINITY;
    for (guint i = 0; i + !closed < line.count; i++) {
        vec2s from = line.items[i];
        vec2s to = line.items[(i + 1) % line.count];
        vec2s middle = glms_vec2_lerp(from, to, 0.5f);
        float size = ARROW_PIXELS * thr_viewpoint_scale(viewpoint, thr_at_height(middle, 0));
        since += glms_vec2_distance(from, to);
        if (since < 4 * size || glms_vec2_eqv(from, to))
            continue;
        since = 0;
        vec2s facing = glms_vec2_negate(plane_left_perp(plane_direction(from, to)));
        vec2s tip = plane_mul_add(middle, facing, size);
        thr_draw_list_line(draw_list, thr_at_height(middle, 0), thr_at_height(tip, 0), pen);
        thr_draw_list_arrowhead(draw_list, tip, facing, size / 2, pen);
    }
}

static gboolean is_in_view(const ThrViewpoint *viewpoint, const Seat *seat)
{
    vec3s at = thr_at_height(seat->at, 0);
    vec2s pixel = thr_viewpoint_to_pixel_on(viewpoint, at, seat->floor);
    return seat->floor < viewpoint->cut && pixel.x >= 0 && pixel.y >= 0 &&
           pixel.x <= viewpoint->size.x && pixel.y <= viewpoint->size.y &&
           2 * SEAT_EDGE > MIN_MARK_PIXELS * thr_viewpoint_scale(viewpoint, at);
}

/* A wedge on its surface that points the way it faces. The list lays lines on the floor that is
 * nearest to a height, which over a tier is that tier. */
static void sketch_seat(const ThrTerrain *terrain, const Seat *seat, ThrPen pen,
                        ThrDrawList *draw_list)
{
    float top = seat->floor + seat->height;
    vec2s back = plane_mul_add(seat->at, seat->facing, -SEAT_EDGE / 2);
    vec2s left = plane_left_perp(seat->facing);
    const vec2s points[] = {plane_mul_add(back, left, SEAT_EDGE),
                            plane_mul_add(seat->at, seat->facing, 0.7f * SEAT_EDGE),
                            plane_mul_add(back, left, -SEAT_EDGE)};
    vec3s corners[G_N_ELEMENTS(points)];
    draw_list->floor = top;
    for (guint i = 0; i < G_N_ELEMENTS(points); i++)
        corners[i] = thr_at_height(points[i], top - thr_terrain_level(terrain, points[i], top));
    thr_draw_list_line(draw_list, corners[0], corners[1], pen);
    thr_draw_list_line(draw_list, corners[1], corners[2], pen);
}

void thr_seating_sketch_seats(ThrToolbox *toolbox, gboolean all, ThrDrawList *draw_list)
{
    const ThrScene *scene = thr_project_scene(toolbox->project);
    const ThrViewpoint *viewpoint = &toolbox->viewpoint;
    const ThrSeats *seats = toolbox->seats;
    guint marks = 0;
    for (guint i = 0; seats && i < MIN(seats->seating_count, scene->seating.count); i++) {
        g_autofree char *place = thr_place_item("seating", i);
        gboolean selected = thr_project_is_selected(toolbox->project, place);
        if ((!selected && (!all || scene->seating.items[i].kind == THR_SEATING_BUILT)) ||
            thr_items_flag(toolbox->project, place, THR_ITEM_HIDDEN))
            continue;
        ThrPen pen = {selected ? THR_SELECTED_COLOUR : thr_proxy_styles[THR_PROXY_SEATING].colour,
                      1.5f, viewpoint->plan};
        for (guint j = seats->firsts[i]; j < seats->firsts[i + 1] && marks < MAX_MARKS; j++) {
            if (!is_in_view(viewpoint, thr_seat_at(seats, j)))
                continue;
            sketch_seat(viewpoint->terrain, thr_seat_at(seats, j), pen, draw_list);
            marks++;
        }
        guint count = thr_seats_count(seats, i);
        if (!selected || count == 0)
            continue;
        const Seat *first = thr_seat_at(seats, seats->firsts[i]);
        draw_list->floor = first->floor;
        thr_draw_list_label(draw_list, thr_at_height(first->at, first->height), THR_READOUT_COLOUR,
                            g_dngettext(GETTEXT_PACKAGE, "%u seat", "%u seats", count), count);
    }
}
