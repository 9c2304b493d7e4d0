/* Drawing an escalator from one floor to another: by a drag, or by a click on each. */
#include "app/editor/tools/tool.h"

#define MIN_LENGTH 1.0f /* metres on the plan, as a scene requires */
#define FAULT_COLOUR 0xc01c28ff

static vec3s pointer_spot(ThrToolbox *toolbox)
{
    vec3s spot = thr_at_height(thr_tool_snapped(toolbox), toolbox->gesture.level);
    return thr_floor_exists(toolbox->viewpoint.terrain, spot)
               ? spot
               : thr_at_height(thr_tool_ground(toolbox), spot.z);
}

static vec3s start_spot(const ThrToolbox *toolbox)
{
    return thr_at_height(g_array_index(toolbox->gesture.points, vec2s, 0),
                         g_array_index(toolbox->gesture.trail, vec3s, 0).z);
}

/* Why a scene would refuse it, translated, or NULL. */
static const char *fault_of(vec3s from, vec3s to)
{
    const float rounding = 0.02f; /* metres */
    float length = glms_vec2_distance(glms_vec2(from), glms_vec2(to));
    if (fabsf(to.z - from.z) + rounding > length && length > 0)
        return _("Too steep");
    return length < MIN_LENGTH ? _("Too short") : NULL;
}

static void press(ThrToolbox *toolbox)
{
    if (toolbox->gesture.points->len == 0)
        g_array_append_vals(toolbox->gesture.points, (vec2s[]){glms_vec2(pointer_spot(toolbox))},
                            1);
}

/* The start stays until it has an end that will do. */
static void release(ThrToolbox *toolbox)
{
    vec3s from = start_spot(toolbox);
    vec3s to = pointer_spot(toolbox);
    if (fault_of(from, to))
        return;
    cJSON *item = cJSON_CreateObject();
    cJSON_AddItemToObject(item, "from", thr_tool_spot_json(toolbox, glms_vec2(from), from.z));
    cJSON_AddItemToObject(item, "to", thr_tool_spot_json(toolbox, glms_vec2(to), to.z));
    g_array_set_size(toolbox->gesture.points, 0);
    g_free(thr_items_add(toolbox->project, "escalators", item));
}

static void draw_list(ThrToolbox *toolbox, ThrDrawList *into)
{
    if (!toolbox->gesture.hovering)
        return;
    vec3s to = pointer_spot(toolbox);
    vec3s end = thr_at_height(glms_vec2(to), 0);
    thr_draw_list_dot(into, end, (ThrPen){0xffffffff, 6, TRUE});
    if (toolbox->gesture.points->len == 0)
        return;
    vec3s from = start_spot(toolbox);
    const char *fault = fault_of(from, to);
    guint32 colour = fault ? FAULT_COLOUR : thr_proxy_styles[THR_PROXY_ESCALATOR].colour;
    thr_draw_list_link(into, from, to, (ThrPen){colour, 3, TRUE});
    float length = glms_vec2_distance(glms_vec2(from), glms_vec2(to));
    if (fault)
        thr_draw_list_label(into, end, FAULT_COLOUR, "%s", fault);
    else
        thr_draw_list_label(into, end, THR_READOUT_COLOUR, _("%.2f m at %.0f°"), length,
                            glm_deg(atan2f(to.z - from.z, length)));
}

const ThrTool thr_escalator_tool = {
    .name = "escalator",
    .label = N_("Draw Escalator"),
    .hint = N_("Click where people step on, then where they step off. On one floor it is a moving "
               "walkway"),
    .key = "j",
    .footing = THR_FOOTING_JUMPS,
    .press = press,
    .release = release,
    .draw_list = draw_list,
};
