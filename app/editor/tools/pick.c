/* Picking the place of a script's step in the viewport. The gesture's subject is the key to set. */
#include "app/editor/model/references.h"
#include "app/editor/tools/furniture.h"
#include "app/editor/tools/tool.h"

static gboolean accepts_point(const ThrField *field)
{
    return field->type == THR_FIELD_TARGETS || (field->flags & THR_FIELD_MAY_BE_POINT);
}

/* The place of the seating with a seat under the pointer, or NULL. */
static char *pick_seat(ThrToolbox *toolbox)
{
    const ThrSeats *seats = toolbox->seats;
    guint count =
        seats ? MIN(seats->seating_count, thr_project_scene(toolbox->project)->seating.count) : 0;
    for (guint seating = 0; seating < count; seating++) {
        for (guint i = seats->firsts[seating]; i < seats->firsts[seating + 1]; i++) {
            const Seat *seat = thr_seat_at(seats, i);
            vec2s at = thr_viewpoint_hit_plane(&toolbox->viewpoint, toolbox->gesture.now.pixel,
                                               seat->floor + seat->height);
            if (glms_vec2_distance(at, seat->at) < SEAT_STANCE)
                return thr_place_item("seating", seating);
        }
    }
    return NULL;
}

/* The place of the item under the pointer that the field could name, or NULL. */
static char *find_item(ThrToolbox *toolbox, const ThrField *field)
{
    static const char *const lists[THR_PROXY_KINDS] = {
        [THR_PROXY_AREA] = "areas",      [THR_PROXY_BUILDING] = "buildings",
        [THR_PROXY_PATH] = "paths",      [THR_PROXY_QUEUE] = "queues",
        [THR_PROXY_MOVER] = "movers",    [THR_PROXY_CAMERA] = "cameras",
        [THR_PROXY_SEATING] = "seating", [THR_PROXY_SEAT] = "seating",
    };
    if (toolbox->gesture.now.control && accepts_point(field))
        return NULL;
    g_autofree char *agent =
        thr_field_refers_to(field, "groups") ? thr_tool_pick_agent(toolbox) : NULL;
    if (agent)
        return thr_place_top(agent);
    char *seating = thr_field_refers_to(field, "seating") ? pick_seat(toolbox) : NULL;
    if (seating)
        return seating;
    char *mover = thr_field_refers_to(field, "movers") ? thr_furniture_pick_mover(toolbox) : NULL;
    guint kinds = 0;
    for (guint kind = 0; kind < THR_PROXY_KINDS; kind++)
        kinds |= (guint)(lists[kind] && thr_field_refers_to(field, lists[kind])) << kind;
    const ThrProxy *proxy = thr_tool_pick(toolbox, kinds);
    return mover || !proxy ? mover : thr_place_top(proxy->place);
}

static cJSON *picked_value(ThrToolbox *toolbox, const char *item)
{
    if (!item)
        return thr_tool_spot_json(toolbox, thr_tool_ground(toolbox), toolbox->gesture.floor);
    g_autofree char *name = thr_items_ensure_name(toolbox->project, item);
    return cJSON_CreateString(name);
}

static void release(ThrToolbox *toolbox)
{
    g_autofree char *place = g_strdup(toolbox->gesture.subject);
    const ThrField *field = thr_place_field(place);
    g_autofree char *item = find_item(toolbox, field);
    if (!item && !accepts_point(field))
        return;
    thr_project_begin(toolbox->project, _("Pick Place"));
    thr_project_set(toolbox->project, place, picked_value(toolbox, item));
    thr_project_end(toolbox->project);
    thr_toolbox_set_tool(toolbox, thr_select_tool.name);
}

static void draw_list(ThrToolbox *toolbox, ThrDrawList *into)
{
    if (!toolbox->gesture.hovering)
        return;
    const ThrField *field = thr_place_field(toolbox->gesture.subject);
    g_autofree char *item = find_item(toolbox, field);
    g_autofree char *title = item ? thr_items_title(toolbox->project, item) : NULL;
    const ThrProxy *proxy = thr_proxies_find(thr_toolbox_proxies(toolbox), item);
    if (proxy)
        thr_draw_list_polyline(into, thr_proxy_line(proxy), proxy->closed, 0,
                               (ThrPen){0xffffffff, 3, TRUE});
    const char *unnamed = accepts_point(field) ? _("this spot") : "…";
    thr_draw_list_label(into, thr_at_height(thr_tool_ground(toolbox), 0), THR_READOUT_COLOUR,
                        "%s %s", _(field->label), title ? title : unnamed);
}

const ThrTool thr_pick_tool = {
    .name = "pick",
    .label = N_("Pick Place"),
    .hint = N_("Click what the step is about. Ctrl picks the very spot; Escape leaves it as it is"),
    .release = release,
    .draw_list = draw_list,
};
