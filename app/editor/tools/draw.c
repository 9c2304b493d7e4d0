/* Drawing lines and outlines, click by click or in one stroke. */
#include "app/editor/tools/furniture.h"
#include "app/editor/tools/seating.h"
#include "app/editor/tools/tool.h"
#include "sim/world/spline.h"

/* These constants are chosen by eye. */
#define ANGLE_STEP glm_rad(15)
/* A stroke within this fraction of its length from a straight line counts as straight. */
#define STRAIGHT_TOLERANCE 0.13f
#define FREEHAND_PIXELS 3.5f /* how far the result may stray from the stroke */
#define BRUSH_PIXELS 30.0f
#define EVENT_SECONDS 20
#define ROAD_WIDTH 7 /* metres */

typedef struct {
    ThrProxyKind kind;
    const char *list;
    gboolean offers_crowd;
    void (*describe)(ThrToolbox *toolbox, cJSON *item, ThrPoints line); /* may be NULL */
} Drawing;

static const Drawing *drawing_of(const ThrToolbox *toolbox)
{
    static const Drawing patch = {THR_PROXY_SURFACE, "surfaces"};
    static const char *const patches[] = {"pavement", "green", "water", NULL};
    gboolean is_patch =
        toolbox->tool == &thr_surface_tool && g_strv_contains(patches, thr_toolbox_choice(toolbox));
    static const Drawing area = {THR_PROXY_AREA, "areas"};
    if (toolbox->tool == &thr_seating_tool && g_str_equal(thr_toolbox_choice(toolbox), "find"))
        return &area;
    return is_patch ? &patch : toolbox->tool->variant;
}

static gboolean encloses(const ThrToolbox *toolbox)
{
    return thr_proxy_styles[drawing_of(toolbox)->kind].encloses;
}

/* Gives a new surface the chosen kind. A strip cannot be `closed`, so it repeats its first point.
 */
static void describe_surface(const ThrToolbox *toolbox, cJSON *item, gboolean closed)
{
    cJSON_AddStringToObject(item, "kind", thr_toolbox_choice(toolbox));
    if (g_str_equal(thr_toolbox_choice(toolbox), "road"))
        cJSON_AddNumberToObject(item, "width", ROAD_WIDTH);
    cJSON *points = cJSON_GetObjectItem(item, "points");
    if (points && closed)
        cJSON_AddItemToArray(points, cJSON_Duplicate(points->child, TRUE));
}

/* Adds and selects the item, and returns its place. */
static char *add_item(ThrToolbox *toolbox, ThrPoints points, gboolean closed)
{
    const Drawing *drawing = drawing_of(toolbox);
    cJSON *item = cJSON_CreateObject();
    const ThrRecord *record = thr_place_field(drawing->list)->record;
    const char *key = thr_proxy_styles[drawing->kind].points_key;
    /* A gate or a mover cannot be `closed`, so it repeats its first point. */
    g_autoptr(GArray) line = g_array_new(FALSE, FALSE, sizeof(vec2s));
    g_array_append_vals(line, points.items, points.count);
    g_array_append_vals(line, points.items, closed && drawing->describe);
    thr_tool_put_points(toolbox, item, key ? key : "points", thr_points_of(line));
    if (drawing->describe)
        drawing->describe(toolbox, item, thr_points_of(line));
    if (!thr_record_field(record, "z"))
        cJSON_DeleteItemFromObject(item, "z");
    if (toolbox->tool == &thr_surface_tool)
        describe_surface(toolbox, item, closed);
    else if (closed && thr_record_field(record, "closed"))
        cJSON_AddTrueToObject(item, "closed");
    if (toolbox->tool == &thr_paint_tool)
        thr_place_insert(item, "tags", -1, cJSON_CreateString(thr_toolbox_choice(toolbox)));
    return thr_items_add(toolbox->project, drawing->list, item);
}

/* Adds an area, and an event in it that starts at the playhead. */
static void add_event(ThrToolbox *toolbox, ThrPoints outline)
{
    const ThrPlayState *play = thr_playhead_state(thr_live_playhead(toolbox->live));
    double start = round(100 * play->frame / play->fps) / 100;
    thr_project_begin(toolbox->project, _("Add Event"));
    g_autofree char *area = add_item(toolbox, outline, TRUE);
    g_autofree char *name = thr_items_title(toolbox->project, area);
    cJSON *event = cJSON_CreateObject();
    cJSON_AddStringToObject(event, "area", name);
    cJSON_AddStringToObject(event, "kind", thr_toolbox_choice(toolbox));
    cJSON_AddNumberToObject(event, "start", start);
    cJSON_AddNumberToObject(event, "end", start + EVENT_SECONDS);
    g_free(thr_items_add(toolbox->project, "events", event));
    thr_project_end(toolbox->project);
}

static void find_seats(ThrToolbox *toolbox, ThrPoints outline)
{
    thr_project_begin(toolbox->project, _("Find Seats"));
    g_autofree char *area = add_item(toolbox, outline, TRUE);
    char *place = thr_seating_add_found(toolbox, area);
    thr_project_end(toolbox->project);
    toolbox->offer = place;
}

/* Keeps the gesture's points if they have no length or area yet. */
static void make(ThrToolbox *toolbox, ThrPoints points, gboolean closed)
{
    if (encloses(toolbox) ? fabsf(thr_stroke_area(points)) < 1e-3f
                          : thr_stroke_length(points) < 1e-2f)
        return;
    if (toolbox->tool == &thr_event_tool) {
        add_event(toolbox, points);
    } else if (toolbox->tool == &thr_seating_tool && encloses(toolbox)) {
        find_seats(toolbox, points);
    } else if (toolbox->tool == &thr_ground_tool) {
        thr_project_begin(toolbox->project, _("Draw Ground"));
        thr_project_set(toolbox->project, "ground.outline", thr_tool_points_json(toolbox, points));
        thr_project_select(toolbox->project, "ground", THR_SELECT_ONLY);
        thr_project_end(toolbox->project);
    } else {
        g_autofree char *place = add_item(toolbox, points, closed);
        if (drawing_of(toolbox)->offers_crowd)
            toolbox->offer = g_steal_pointer(&place);
    }
    g_array_set_size(toolbox->gesture.points, 0);
}

static gboolean finish(ThrToolbox *toolbox)
{
    ThrPoints points = thr_points_of(toolbox->gesture.points);
    if (points.count > 0)
        make(toolbox, points, FALSE);
    return points.count > 0;
}

static gboolean erase(ThrToolbox *toolbox)
{
    GArray *points = toolbox->gesture.points;
    return points->len > 0 && g_array_set_size(points, points->len - 1);
}

static gboolean would_close(const ThrToolbox *toolbox)
{
    ThrPoints points = thr_points_of(toolbox->gesture.points);
    return points.count >= 3 && thr_tool_pixels_to(toolbox, points.items[0]) < THR_HANDLE_PIXELS;
}

/* Where a click would put a point. Shift keeps the line to steps of angle. */
static vec2s next_point(ThrToolbox *toolbox)
{
    ThrPoints points = thr_points_of(toolbox->gesture.points);
    if (would_close(toolbox))
        return points.items[0];
    if (points.count == 0 || !toolbox->gesture.now.shift)
        return thr_tool_snapped(toolbox);
    vec2s last = points.items[points.count - 1];
    vec2s step = glms_vec2_sub(thr_tool_ground(toolbox), last);
    vec2s straight = thr_tool_snap_to_grid(toolbox, (vec2s){{glms_vec2_norm(step), 0}});
    return glms_vec2_add(
        last, glms_vec2_rotate(straight, ANGLE_STEP * roundf(atan2f(step.y, step.x) / ANGLE_STEP)));
}

/* A drag is a stroke only when nothing has been clicked yet; the gesture's index then is 0. */
static gboolean is_stroke(const ThrToolbox *toolbox)
{
    return toolbox->gesture.dragged && toolbox->gesture.index == 0;
}

static void press(ThrToolbox *toolbox)
{
    toolbox->gesture.index = (int)toolbox->gesture.points->len;
    toolbox->gesture.anchor = thr_tool_snapped(toolbox);
}

static void drag(ThrToolbox *toolbox)
{
    ThrGesture *gesture = &toolbox->gesture;
    if (!is_stroke(toolbox))
        return;
    if (gesture->points->len == 0)
        g_array_append_val(gesture->points, gesture->from);
    vec2s point = thr_tool_ground(toolbox);
    g_array_append_val(gesture->points, point);
}

/* The simplified stroke. A straight one becomes a line, or a rectangle with that diagonal. */
static GArray *read_stroke(ThrToolbox *toolbox)
{
    ThrPoints stroke = thr_points_of(toolbox->gesture.points);
    float span = glms_vec2_distance(stroke.items[0], stroke.items[stroke.count - 1]);
    float tolerance = FREEHAND_PIXELS * thr_tool_scale(toolbox);
    GArray *points = thr_stroke_simplify(
        stroke, encloses(toolbox) ? MAX(STRAIGHT_TOLERANCE * span, tolerance) : 2 * tolerance);
    if (points->len > 2) {
        g_array_unref(points);
        return thr_stroke_simplify(stroke, tolerance);
    }
    vec2s a = toolbox->gesture.anchor;
    vec2s b = thr_tool_snapped(toolbox);
    g_array_set_size(points, 0);
    if (encloses(toolbox))
        return g_array_append_vals(points, (vec2s[]){a, {{b.x, a.y}}, b, {{a.x, b.y}}}, 4);
    return g_array_append_vals(points, (vec2s[]){a, b}, 2);
}

static void release(ThrToolbox *toolbox)
{
    GArray *points = toolbox->gesture.points;
    if (is_stroke(toolbox)) {
        g_autoptr(GArray) meant = read_stroke(toolbox);
        gboolean closed = meant->len > 3 && would_close(toolbox);
        make(toolbox, (ThrPoints){(vec2s *)meant->data, meant->len - closed}, closed);
        g_array_set_size(points, 0);
    } else if (would_close(toolbox)) {
        make(toolbox, thr_points_of(points), TRUE);
    } else {
        /* A second click on the last point ends the line, however slow the double click is. */
        vec2s point = next_point(toolbox);
        vec2s last =
            points->len ? g_array_index(points, vec2s, points->len - 1) : (vec2s){{NAN, NAN}};
        if (glms_vec2_distance(point, last) < 1e-3f ||
            (points->len && thr_tool_pixels_to(toolbox, last) < THR_HANDLE_PIXELS / 2))
            finish(toolbox);
        else
            g_array_append_val(points, point);
    }
}

static void label_side(ThrDrawList *draw_list, vec2s from, vec2s to)
{
    thr_draw_list_label(draw_list, thr_at_height(glms_vec2_lerp(from, to, 0.5f), 0),
                        THR_READOUT_COLOUR, _("%.2f m"), glms_vec2_distance(from, to));
}

static void sketch_line(const ThrToolbox *toolbox, ThrPoints points, ThrDrawList *draw_list)
{
    ThrPen pen = {thr_proxy_styles[drawing_of(toolbox)->kind].colour, 2.5f, TRUE};
    g_autofree float *levels = points.heights = thr_tool_levels(toolbox, points);
    if (toolbox->tool == &thr_path_tool && points.count > 2 &&
        glms_vec2_distance(points.items[points.count - 1], points.items[points.count - 2]) >
            1e-3f) {
        g_autoptr(ThrSpline) curve = thr_spline_new(&(ThrPath){.points = points});
        ThrPoints line = {curve->points, curve->count};
        g_autofree float *draped = line.heights = thr_floor_drape(
            toolbox->viewpoint.terrain, line, &(ThrPath){.points = points, .z = NAN});
        thr_draw_list_polyline(draw_list, line, FALSE, 0, pen);
    } else {
        thr_draw_list_polyline(draw_list, points, encloses(toolbox), 0, pen);
    }
    if (drawing_of(toolbox)->kind == THR_PROXY_SEATING)
        thr_seating_sketch_front(&toolbox->viewpoint, points, FALSE, pen, draw_list);
    for (guint i = 0; i < points.count; i++) {
        draw_list->floor = levels[i];
        thr_draw_list_dot(draw_list, thr_at_height(points.items[i], 0),
                          (ThrPen){0xffffffff, 6, TRUE});
    }
}

static void draw_list(ThrToolbox *toolbox, ThrDrawList *into)
{
    const ThrGesture *gesture = &toolbox->gesture;
    g_autoptr(GArray) array =
        is_stroke(toolbox) ? read_stroke(toolbox) : g_array_copy(gesture->points);
    if (!is_stroke(toolbox) && gesture->hovering)
        g_array_append_vals(array, (vec2s[]){next_point(toolbox)}, 1);
    ThrPoints points = thr_points_of(array);
    sketch_line(toolbox, points, into);
    if (is_stroke(toolbox) && encloses(toolbox) && points.count == 4) {
        label_side(into, points.items[0], points.items[1]);
        label_side(into, points.items[1], points.items[2]);
    } else if (is_stroke(toolbox)) {
        thr_draw_list_label(into, thr_at_height(thr_tool_ground(toolbox), 0), THR_READOUT_COLOUR,
                            _("%.2f m"), thr_stroke_length(points));
    } else if (points.count > 1) {
        label_side(into, points.items[points.count - 2], points.items[points.count - 1]);
    }
}

static void release_brush(ThrToolbox *toolbox)
{
    ThrGesture *gesture = &toolbox->gesture;
    float width = BRUSH_PIXELS * thr_tool_scale(toolbox);
    g_autoptr(GArray) line = thr_stroke_simplify(thr_points_of(gesture->points), width / 8);
    if (line->len < 2) {
        vec2s dab[] = {{{gesture->from.x - width / 2, gesture->from.y}},
                       {{gesture->from.x + width / 2, gesture->from.y}}};
        g_array_append_vals(g_array_set_size(line, 0), dab, 2);
    }
    g_autoptr(GPtrArray) outlines = thr_stroke_outlines(thr_points_of(line), width);
    thr_project_begin(toolbox->project, _("Paint Tag"));
    for (guint i = 0; i < outlines->len; i++)
        g_free(add_item(toolbox, thr_points_of(outlines->pdata[i]), TRUE));
    thr_project_end(toolbox->project);
    g_array_set_size(gesture->points, 0);
}

static void sketch_brush(ThrToolbox *toolbox, ThrDrawList *into)
{
    float width = BRUSH_PIXELS * thr_tool_scale(toolbox);
    guint32 colour = thr_proxy_styles[THR_PROXY_AREA].colour;
    g_autoptr(GArray) line =
        thr_stroke_simplify(thr_points_of(toolbox->gesture.points), width / 30);
    thr_draw_list_band(into, thr_points_of(line), width, thr_with_alpha(colour, 0.4f));
    if (toolbox->gesture.hovering)
        thr_draw_list_circle(into, thr_at_height(thr_tool_ground(toolbox), 0), width / 2,
                             (ThrPen){colour, 1.5f, TRUE});
}

#define DRAWS(...) \
    .variant = &(const Drawing){__VA_ARGS__}, .press = press, .drag = drag, .release = release, \
    .finish = finish, .erase = erase, .draw_list = draw_list

const ThrTool thr_ground_tool = {
    .name = "ground",
    .label = N_("Draw Ground"),
    .hint = N_("Drag a rectangle, draw freehand, or click the corners and press Enter"),
    .key = "o",
    DRAWS(THR_PROXY_GROUND),
};

const ThrTool thr_surface_tool = {
    .name = "surface",
    .label = N_("Draw Surface"),
    .hint = N_("Draw the edge of pavement, green or water, or the centre line of the rest. It lies "
               "over earlier ones"),
    .key = "y",
    .choices = (const ThrToolChoice[]){{"road", N_("Road")},
                                       {"crossing", N_("Crossing")},
                                       {"lane", N_("Lane")},
                                       {"pavement", N_("Pavement")},
                                       {"green", N_("Green")},
                                       {"water", N_("Water")},
                                       {"bridge", N_("Bridge")},
                                       {"passage", N_("Passage")},
                                       {NULL}},
    DRAWS(THR_PROXY_STRIP, "surfaces"),
};

const ThrTool thr_wall_tool = {
    .name = "wall",
    .label = N_("Draw Wall"),
    .hint = N_("Click its corners and press Enter, or drag. Shift keeps to steps of 15°"),
    .key = "w",
    DRAWS(THR_PROXY_WALL, "walls"),
};

const ThrTool thr_building_tool = {
    .name = "building",
    .label = N_("Draw Building"),
    .hint = N_("Drag a rectangle, draw freehand, or click the corners and press Enter"),
    .key = "b",
    DRAWS(THR_PROXY_BUILDING, "buildings"),
};

const ThrTool thr_area_tool = {
    .name = "area",
    .label = N_("Draw Area"),
    .hint = N_(
        "A place to start from or go to: drag a rectangle, or click the corners and press Enter"),
    .key = "a",
    DRAWS(THR_PROXY_AREA, "areas", TRUE),
};

const ThrTool thr_path_tool = {
    .name = "path",
    .label = N_("Draw Path"),
    .hint = N_("Draw the way that a crowd should walk, or click points along it and press Enter"),
    .key = "p",
    .footing = THR_FOOTING_FOLLOWS,
    DRAWS(THR_PROXY_PATH, "paths", TRUE),
};

const ThrTool thr_guide_tool = {
    .name = "guide",
    .label = N_("Sketch Guide"),
    .hint = N_(
        "Draw a stroke for people to follow on the way to their goals. Those on a path keep to it"),
    .key = "u",
    .footing = THR_FOOTING_FOLLOWS,
    DRAWS(THR_PROXY_GUIDE, "guides"),
};

const ThrTool thr_seating_tool = {
    .name = "seating",
    .label = N_("Draw Seating"),
    .hint = N_("Draw the front of a bench or a stand: people face its right. To find seats in the "
               "set, drag a rectangle round them"),
    .key = "<Shift>b",
    .choices =
        (const ThrToolChoice[]){
            {"bench", N_("Bench")}, {"stand", N_("Stand")}, {"find", N_("Find Seats")}, {NULL}},
    DRAWS(THR_PROXY_SEATING, "seating", TRUE, thr_seating_describe),
};

const ThrTool thr_gate_tool = {
    .name = "gate",
    .label = N_("Draw Gate"),
    .hint = N_("Drag a line right across the way. Its times are bars on the timeline"),
    .key = "<Shift>w",
    .choices =
        (const ThrToolChoice[]){
            {"lights", N_("Lights")}, {"door", N_("Door")}, {"turnstile", N_("Turnstile")}, {NULL}},
    DRAWS(THR_PROXY_GATE, "gates", .describe = thr_furniture_describe_gate),
};

const ThrTool thr_queue_tool = {
    .name = "queue",
    .label = N_("Draw Queue"),
    .hint = N_("Draw its line from the head to the tail, and then give a script the step Queue at"),
    .key = "q",
    DRAWS(THR_PROXY_QUEUE, "queues"),
};

const ThrTool thr_mover_tool = {
    .name = "mover",
    .label = N_("Draw Mover"),
    .hint = N_("Draw its route, or click points and press Enter. It sets off at the current frame"),
    .key = "z",
    .choices =
        (const ThrToolChoice[]){
            {"car", N_("Car")}, {"bus", N_("Bus")}, {"float", N_("Float")}, {NULL}},
    .footing = THR_FOOTING_FOLLOWS,
    DRAWS(THR_PROXY_MOVER, "movers", .describe = thr_furniture_describe_mover),
};

const ThrTool thr_event_tool = {
    .name = "event",
    .label = N_("Stage Event"),
    .hint = N_("Drag a rectangle where it happens. It starts at the current frame"),
    .key = "x",
    .choices = (const ThrToolChoice[]){{"gather", N_("Gather")}, {"flee", N_("Flee")}, {NULL}},
    DRAWS(THR_PROXY_AREA, "areas"),
};

const ThrTool thr_paint_tool = {
    .name = "paint",
    .label = N_("Paint Tag"),
    .hint = N_("Paint ground on which those with this interest linger. Zoom in for a finer brush"),
    .key = "i",
    .choices = thr_tag_choices,
    .open_choice = TRUE,
    .variant = &(const Drawing){THR_PROXY_AREA, "areas"},
    .press = press,
    .drag = drag,
    .release = release_brush,
    .draw_list = sketch_brush,
};
