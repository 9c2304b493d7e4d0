#include "app/editor/timeline/ruler.h"

#include "app/editor/model/items.h"
#include "app/editor/timeline/lanes.h"
#include "app/editor/tools/furniture.h"
#include "app/editor/tools/layout.h"
#include "app/editor/viewport/overlays.h"
#include "app/editor/viewport/screen.h"
#include "motion/pose/inspect.h"
#include "motion/pose/pose.h"

#define MIN_TEXT_PIXELS 24
#define CUE_COLOUR 0x9141acff

struct _ThrRuler {
    GtkWidget parent;
    ThrLive *live;
    ThrLanes lanes;
};

G_DEFINE_FINAL_TYPE(ThrRuler, thr_ruler, GTK_TYPE_WIDGET)

/* What one snapshot is made with. */
typedef struct {
    ThrRuler *ruler;
    const ThrLanes *lanes;
    const ThrPlayState *state;
    GtkSnapshot *snapshot;
    float height;
    GdkRGBA foreground, accent;
} Drawing;

static GdkRGBA faded(GdkRGBA colour, float share)
{
    colour.alpha *= share;
    return colour;
}

static void fill(const Drawing *drawing, ThrBar bar, GdkRGBA colour)
{
    graphene_rect_t box = GRAPHENE_RECT_INIT(
        roundf(bar.left), bar.top, MAX(roundf(bar.right) - roundf(bar.left), 0), bar.height);
    gtk_snapshot_append_color(drawing->snapshot, &colour, &box);
}

static void draw_text(const Drawing *drawing, ThrBar bar, const char *text,
                      PangoAlignment alignment, GdkRGBA colour)
{
    if (bar.right - bar.left < MIN_TEXT_PIXELS || bar.height < 12)
        return;
    g_autoptr(PangoLayout) layout =
        gtk_widget_create_pango_layout(GTK_WIDGET(drawing->ruler), text);
    pango_layout_set_width(layout, (int)(bar.right - bar.left - 6) * PANGO_SCALE);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_alignment(layout, alignment);
    int height;
    pango_layout_get_pixel_size(layout, NULL, &height);
    gtk_snapshot_save(drawing->snapshot);
    gtk_snapshot_translate(
        drawing->snapshot,
        &GRAPHENE_POINT_INIT(roundf(bar.left + 3), roundf(bar.top + (bar.height - height) / 2)));
    gtk_snapshot_append_layout(drawing->snapshot, layout, &colour);
    gtk_snapshot_restore(drawing->snapshot);
}

static void draw_numbers(const Drawing *drawing)
{
    guint step = thr_lanes_step(drawing->lanes);
    for (guint frame = 0; frame < drawing->state->frame_count; frame += step) {
        float x = thr_lanes_x(drawing->lanes, frame);
        g_autofree char *number = g_strdup_printf("%u", frame);
        fill(drawing, (ThrBar){x, x + 1, THR_LANE_PROGRESS - 4, drawing->height},
             faded(drawing->foreground, 0.14f));
        if (fabsf(x - thr_lanes_x(drawing->lanes, drawing->state->frame)) > 32)
            draw_text(drawing, (ThrBar){x - 40, x + 40, THR_LANE_RULER, 18}, number,
                      PANGO_ALIGN_CENTER, faded(drawing->foreground, 0.7f));
    }
}

/* The upper half is the frames that are simulated, and the lower the agents that are animated. */
static void draw_progress(const Drawing *drawing)
{
    const ThrResult *progress = thr_live_progress(drawing->ruler->live);
    float left = thr_lanes_x(drawing->lanes, 0);
    float right = thr_lanes_x(drawing->lanes, drawing->state->frame_count - 1);
    fill(drawing, (ThrBar){left, right, THR_LANE_PROGRESS, 6}, faded(drawing->foreground, 0.12f));
    if (progress->frames == 0)
        return;
    float simulated = MIN(thr_lanes_x(drawing->lanes, progress->frames - 1), right);
    float animated =
        glm_lerp(left, right, (float)progress->performed / (float)progress->cast->actor_count);
    fill(drawing, (ThrBar){left, simulated, THR_LANE_PROGRESS, 3}, faded(drawing->accent, 0.6f));
    fill(drawing, (ThrBar){left, animated, THR_LANE_PROGRESS + 3, 3}, thr_rgba(0x2ec27ec0));
}

static void draw_range(const Drawing *drawing)
{
    float first = thr_lanes_x(drawing->lanes, drawing->state->first);
    float last = thr_lanes_x(drawing->lanes, drawing->state->last);
    GdkRGBA shade = faded(drawing->foreground, 0.1f);
    fill(drawing, (ThrBar){0, first, THR_LANE_PROGRESS, drawing->height}, shade);
    fill(drawing, (ThrBar){last, drawing->lanes->width, THR_LANE_PROGRESS, drawing->height}, shade);
    fill(drawing, (ThrBar){first - 5, first, THR_LANE_PROGRESS - 3, 12},
         faded(drawing->foreground, 0.6f));
    fill(drawing, (ThrBar){last, last + 5, THR_LANE_PROGRESS - 3, 12},
         faded(drawing->foreground, 0.6f));
}

static void draw_events(const Drawing *drawing)
{
    ThrProject *project = drawing->lanes->project;
    const ThrScene *scene = thr_project_scene(project);
    for (guint i = 0; i < scene->events.count; i++) {
        const ThrEvent *event = &scene->events.items[i];
        g_autofree char *place = thr_place_item("events", i);
        ThrBar bar = thr_lanes_event(drawing->lanes, i);
        if (thr_project_is_selected(project, place))
            fill(drawing, (ThrBar){bar.left - 2, bar.right + 2, bar.top - 2, bar.height + 4},
                 thr_rgba(THR_SELECTED_COLOUR));
        fill(drawing, bar, thr_rgba(thr_event_colour(event->kind)));
        draw_text(drawing, bar, event->name ? event->name : event->area.name, PANGO_ALIGN_LEFT,
                  thr_rgba(0xffffffff));
    }
}

/* A gate's row is red where it is closed. */
static void draw_rows(const Drawing *drawing)
{
    ThrProject *project = drawing->lanes->project;
    g_autoptr(GArray) rows = thr_time_rows_new(drawing->ruler->live, thr_project_scene(project));
    for (guint i = 0; i < rows->len; i++) {
        const ThrTimeRow *row = &g_array_index(rows, ThrTimeRow, i);
        g_autofree char *place = thr_time_row_place(row);
        ThrBar whole = thr_lanes_row(drawing->lanes, i, 0, INFINITY);
        fill(drawing, whole, faded(thr_rgba(row->is_gate ? THR_CLOSED_COLOUR : CUE_COLOUR), 0.16f));
        for (guint k = 0; k < row->bars->len; k++) {
            ThrTimeBar bar = g_array_index(row->bars, ThrTimeBar, k);
            fill(drawing, thr_lanes_row(drawing->lanes, i, bar.from, bar.to),
                 faded(thr_rgba(row->is_gate ? THR_OPEN_COLOUR : CUE_COLOUR), 0.85f));
        }
        if (thr_project_is_selected(project, place))
            fill(drawing, (ThrBar){whole.left - 8, whole.left - 2, whole.top, whole.height},
                 thr_rgba(THR_SELECTED_COLOUR));
        draw_text(drawing, whole, row->name, PANGO_ALIGN_LEFT, drawing->foreground);
    }
}

static const ThrPerformance *selected_performance(const ThrRuler *ruler)
{
    const ThrResult *result = thr_live_result(ruler->live);
    const char *place = *thr_project_selection(ruler->lanes.project);
    int agent = place ? thr_result_agent(result, place) : -1;
    return agent >= 0 && (guint)agent < result->performed ? result->performances[agent] : NULL;
}

static void draw_clips(const Drawing *drawing)
{
    const ThrPerformance *performance = selected_performance(drawing->ruler);
    double seconds = 0;
    double last = 0;
    if (performance)
        thr_performance_span(performance, &seconds, &last);
    double pixel = 1 / (drawing->state->fps *
                        (thr_lanes_x(drawing->lanes, 1) - thr_lanes_x(drawing->lanes, 0)));
    while (seconds < last) {
        ThrClipPlay play = thr_performance_clip(performance, seconds + 1e-4);
        double until = MIN(MAX(play.until, seconds + pixel), last);
        ThrBar bar = {thr_lanes_x(drawing->lanes, seconds * drawing->state->fps),
                      thr_lanes_x(drawing->lanes, until * drawing->state->fps), THR_LANE_CLIPS,
                      THR_LANE_ROWS - THR_LANE_CLIPS - 2};
        bar.right -= bar.right - bar.left > 3 ? 1 : 0;
        fill(drawing, bar, thr_rgba(thr_name_colour(play.clip->state)));
        draw_text(drawing, bar, play.clip->name, PANGO_ALIGN_LEFT, thr_rgba(0xffffffff));
        seconds = until;
    }
}

static void draw_playhead(const Drawing *drawing)
{
    float x = thr_lanes_x(drawing->lanes, drawing->state->frame);
    g_autofree char *number = g_strdup_printf("%u", drawing->state->frame);
    float half = MAX(4.5f * (float)strlen(number) + 4, 12);
    float middle = CLAMP(x, half, drawing->lanes->width - half);
    ThrBar flag = {middle - half, middle + half, THR_LANE_RULER + 1, 16};
    fill(drawing, (ThrBar){x - 1, x + 1, THR_LANE_RULER + 1, drawing->height}, drawing->accent);
    fill(drawing, flag, drawing->accent);
    draw_text(drawing, flag, number, PANGO_ALIGN_CENTER, thr_rgba(0xffffffff));
}

static void snapshot(GtkWidget *widget, GtkSnapshot *into)
{
    ThrRuler *ruler = THR_RULER(widget);
    Drawing drawing = {.ruler = ruler,
                       .lanes = &ruler->lanes,
                       .state = thr_playhead_state(ruler->lanes.playhead),
                       .snapshot = into,
                       .height = thr_lanes_height(&ruler->lanes),
                       .accent = thr_rgba(0x3584e4ff)};
    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &drawing.foreground);
    draw_numbers(&drawing);
    draw_progress(&drawing);
    draw_range(&drawing);
    draw_events(&drawing);
    draw_clips(&drawing);
    draw_rows(&drawing);
    draw_playhead(&drawing);
}

static void size_allocate(GtkWidget *widget, int width, G_GNUC_UNUSED int height,
                          G_GNUC_UNUSED int baseline)
{
    THR_RULER(widget)->lanes.width = (float)width;
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, G_GNUC_UNUSED gboolean keyboard,
                              GtkTooltip *tooltip)
{
    ThrRuler *ruler = THR_RULER(widget);
    const ThrPerformance *performance = selected_performance(ruler);
    ThrLaneHandle handle = thr_lanes_handle_at(&ruler->lanes, x, y);
    const char *text = NULL;
    if (handle.kind >= THR_HANDLE_BAR) {
        text = *handle.end_key ? _("Drag the bar, or its ends") : _("Drag to set when it fires");
    } else if (*handle.item) {
        text = _("A cue or the crowd decides this time");
    } else if (handle.kind != THR_HANDLE_PLAYHEAD) {
        text = _("Drag to set the range that is played");
    } else if (y >= THR_LANE_PROGRESS && y < THR_LANE_EVENTS) {
        text =
            _("Blue: the frames that are simulated. Green: the share of agents that is animated");
    } else if (y >= THR_LANE_CLIPS && y < THR_LANE_ROWS && performance) {
        float origin = thr_lanes_x(&ruler->lanes, 0);
        double second =
            thr_lanes_x(&ruler->lanes, thr_playhead_state(ruler->lanes.playhead)->fps) - origin;
        text = thr_performance_clip(performance, (x - origin) / second).clip->name;
    }
    gtk_tooltip_set_text(tooltip, text);
    return text != NULL;
}

static void press(ThrRuler *ruler, double x, double y)
{
    thr_lanes_press(&ruler->lanes, (float)x, (float)y);
}

static void drag(ThrRuler *ruler, double offset)
{
    thr_lanes_drag(&ruler->lanes, ruler->lanes.press + (float)offset);
}

static void release(ThrRuler *ruler)
{
    thr_lanes_release(&ruler->lanes);
}

static void hover(ThrRuler *ruler, double x, double y)
{
    ThrLaneHandleKind kind = thr_lanes_handle_at(&ruler->lanes, (float)x, (float)y).kind;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(ruler), kind == THR_HANDLE_PLAYHEAD ? NULL
                                                       : kind == THR_HANDLE_BAR    ? "grab"
                                                                                   : "ew-resize");
}

static void finalize(GObject *object)
{
    ThrRuler *ruler = THR_RULER(object);
    thr_lanes_release(&ruler->lanes);
    g_object_unref(ruler->lanes.project);
    g_object_unref(ruler->live);
    G_OBJECT_CLASS(thr_ruler_parent_class)->finalize(object);
}

static void thr_ruler_class_init(ThrRulerClass *class)
{
    GtkWidgetClass *widgets = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    widgets->snapshot = snapshot;
    widgets->size_allocate = size_allocate;
    widgets->query_tooltip = query_tooltip;
    gtk_widget_class_set_css_name(widgets, "ruler");
    gtk_widget_class_set_accessible_role(widgets, GTK_ACCESSIBLE_ROLE_SLIDER);
}

static void thr_ruler_init(ThrRuler *ruler)
{
    GtkWidget *widget = GTK_WIDGET(ruler);
    gtk_widget_set_overflow(widget, GTK_OVERFLOW_HIDDEN);
    gtk_widget_set_has_tooltip(widget, TRUE);
    gtk_accessible_update_property(GTK_ACCESSIBLE(ruler), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Timeline"), -1);
    GtkGesture *gesture = gtk_gesture_drag_new();
    g_signal_connect_swapped(gesture, "drag-begin", G_CALLBACK(press), ruler);
    g_signal_connect_swapped(gesture, "drag-update", G_CALLBACK(drag), ruler);
    g_signal_connect_swapped(gesture, "drag-end", G_CALLBACK(release), ruler);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(gesture));
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(hover), ruler);
    gtk_widget_add_controller(widget, motion);
}

static void fit_rows(ThrRuler *ruler)
{
    gtk_widget_set_size_request(GTK_WIDGET(ruler), -1, (int)ceilf(thr_lanes_height(&ruler->lanes)));
}

static void redraw_on(ThrRuler *ruler, gpointer object, const char *signal)
{
    g_signal_connect_object(object, signal, G_CALLBACK(gtk_widget_queue_draw), ruler,
                            G_CONNECT_SWAPPED);
}

GtkWidget *thr_ruler_new(ThrProject *project, ThrLive *live)
{
    ThrRuler *ruler = g_object_new(THR_TYPE_RULER, NULL);
    ruler->live = g_object_ref(live);
    ruler->lanes = (ThrLanes){
        .project = g_object_ref(project), .live = live, .playhead = thr_live_playhead(live)};
    fit_rows(ruler);
    g_signal_connect_object(project, "changed", G_CALLBACK(fit_rows), ruler, G_CONNECT_SWAPPED);
    redraw_on(ruler, project, "changed");
    redraw_on(ruler, project, "selection-changed");
    redraw_on(ruler, live, "changed");
    redraw_on(ruler, ruler->lanes.playhead, "changed");
    return GTK_WIDGET(ruler);
}
