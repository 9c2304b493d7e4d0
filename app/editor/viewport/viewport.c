#include "app/editor/viewport/viewport.h"

#include "app/editor/tools/layout.h"
#include "app/editor/tools/section.h"
#include "app/editor/viewport/scenery.h"
#include "app/editor/viewport/screen.h"
#include "app/render/stage.h"

/* These constants are chosen by eye. */
#define ZOOM_PER_NOTCH 1.15f
#define PIXELS_PER_NOTCH 20
#define CLICK_PIXELS 4
#define MIN_AGENTS_PER_REDRAW 500 /* while motion is being matched */

typedef enum {
    DRAG_NONE,
    DRAG_TOOL,
    DRAG_ORBIT,
    DRAG_PAN,
    DRAG_ZOOM,
} DragKind;

struct _ThrViewport {
    AdwBin parent;
    ThrScreen *screen;
    ThrToolbox *toolbox;
    ThrOverlays *overlays;
    ThrScenery *scenery;
    ThrStage *stage; /* while there is an OpenGL context */
    gboolean set_is_stale;
    ThrDrawList *overlaid; /* goes with the picture */
    ThrDrawList *section;  /* where the cut meets the set; NULL when stale */
    float section_cut;
    ThrResult drawn; /* only to compare with; it holds a reference to its scene alone */
    guint drawn_frame;
    gboolean untouched; /* the view is still the first, fitted anew to each size */

    DragKind drag;
    vec2s press, pointer;
    float pinch;
};

G_DEFINE_FINAL_TYPE(ThrViewport, thr_viewport, ADW_TYPE_BIN)

static void emit_changed(ThrViewport *viewport)
{
    g_signal_emit_by_name(viewport, "changed");
}

static void redraw(gpointer data)
{
    ThrViewport *viewport = data;
    if (viewport->toolbox)
        thr_screen_redraw(viewport->screen);
}

void thr_viewport_refresh(ThrViewport *viewport)
{
    viewport->untouched = FALSE;
    redraw(viewport);
    emit_changed(viewport);
}

static void show_first_view(ThrViewport *viewport)
{
    ThrToolbox *toolbox = viewport->toolbox;
    const ThrScene *scene = thr_project_scene(toolbox->project);
    if (scene->cameras.count > 0 && !toolbox->viewpoint.plan)
        thr_viewpoint_look_through(&toolbox->viewpoint, &scene->cameras.items[0]);
    else
        thr_toolbox_frame(toolbox, FALSE);
}

static void follow_scenery(gpointer data)
{
    ThrViewport *viewport = data;
    const ThrTerrain *terrain = thr_scenery_terrain(viewport->scenery);
    gboolean first_terrain =
        terrain && terrain->mesh.index_count > 0 && !viewport->toolbox->viewpoint.terrain;
    viewport->toolbox->seats = thr_scenery_seats(viewport->scenery);
    thr_toolbox_set_terrain(viewport->toolbox, terrain);
    g_clear_pointer(&viewport->section, thr_draw_list_free);
    viewport->set_is_stale = TRUE;
    if (first_terrain)
        show_first_view(viewport);
    redraw(viewport);
    emit_changed(viewport);
}

static void follow_playhead(ThrViewport *viewport)
{
    if (viewport->toolbox && thr_live_shown_frame(viewport->toolbox->live) != viewport->drawn_frame)
        redraw(viewport);
}

/* Redraws only if the frame on screen has changed. */
static void follow_live(ThrViewport *viewport)
{
    if (!viewport->toolbox)
        return;
    const ThrResult *result = thr_live_result(viewport->toolbox->live);
    gboolean same = result->scene == viewport->drawn.scene &&
                    result->tracks == viewport->drawn.tracks &&
                    !result->frames == !viewport->drawn.frames;
    /* Redraws slow the matching down, so their spacing doubles as it progresses. */
    gboolean matched = result->performed != viewport->drawn.performed &&
                       (result->phase >= THR_SIM_RUN_DONE ||
                        result->performed > 2 * viewport->drawn.performed + MIN_AGENTS_PER_REDRAW);
    if (!same || matched)
        redraw(viewport);
    follow_playhead(viewport);
}

static void sketch_section(ThrViewport *viewport)
{
    const ThrViewpoint *viewpoint = &viewport->toolbox->viewpoint;
    if (!viewport->section || viewport->section_cut != viewpoint->cut) {
        thr_draw_list_free(viewport->section);
        viewport->section = thr_draw_list_new();
        viewport->section_cut = viewpoint->cut;
        thr_section_sketch(viewpoint->terrain, viewpoint->cut, viewport->section);
    }
    thr_draw_list_append(viewport->overlaid, viewport->section);
}

static gboolean compose(gpointer data, ThrView *view, GError **error)
{
    ThrViewport *viewport = data;
    ThrToolbox *toolbox = viewport->toolbox;
    const ThrModel *set = thr_scenery_set(viewport->scenery);
    viewport->set_is_stale |= !viewport->stage;
    if (!viewport->stage)
        viewport->stage = thr_stage_new(NULL);
    if (set && viewport->set_is_stale)
        thr_stage_set_set(viewport->stage, set);
    viewport->set_is_stale = FALSE;

    const ThrResult *result = thr_live_result(toolbox->live);
    g_clear_pointer(&viewport->drawn.scene, thr_scene_unref);
    viewport->drawn = *result;
    thr_scene_ref(result->scene);
    viewport->drawn_frame = thr_live_shown_frame(toolbox->live);
    thr_stage_set_crowd(viewport->stage, result->cast, result->tracks, result->performances,
                        result->performed);
    if (!thr_stage_show(viewport->stage, viewport->drawn_frame / result->scene->fps, view, error))
        return FALSE;

    thr_draw_list_free(viewport->overlaid);
    viewport->overlaid = thr_draw_list_new();
    ThrOverlayFrame frame = {toolbox, thr_stage_figures(viewport->stage), viewport->overlaid};
    thr_scenery_sketch_backdrop(viewport->scenery, viewport->overlaid);
    sketch_section(viewport);
    thr_overlays_draw(viewport->overlays, &frame);
    view->figure_count = frame.figures->len;
    view->camera = thr_viewpoint_camera(&toolbox->viewpoint);
    return TRUE;
}

static const ThrTerrain *draw_list(gpointer data, ThrDrawList *into)
{
    ThrViewport *viewport = data;
    thr_draw_list_append(into, viewport->overlaid);
    thr_layout_sketch(viewport->toolbox, thr_overlays_is_on(viewport->overlays, "layout"),
                      thr_overlays_is_on(viewport->overlays, "names"), into);
    return viewport->toolbox->viewpoint.terrain;
}

static void release_stage(gpointer data)
{
    g_clear_pointer(&THR_VIEWPORT(data)->stage, thr_stage_free);
}

static const ThrScreenSource source = {compose, draw_list, release_stage};

static gboolean emit_changed_later(gpointer viewport)
{
    emit_changed(viewport);
    return G_SOURCE_REMOVE;
}

/* Called during drawing, when no other widget may change, so the signal is deferred. */
static void follow_size(ThrViewport *viewport)
{
    ThrViewpoint *viewpoint = &viewport->toolbox->viewpoint;
    GtkWidget *screen = GTK_WIDGET(viewport->screen);
    viewpoint->size = (vec2s){{gtk_widget_get_width(screen), gtk_widget_get_height(screen)}};
    thr_viewpoint_update(viewpoint);
    if (viewport->untouched)
        show_first_view(viewport);
    g_idle_add_full(G_PRIORITY_DEFAULT_IDLE, emit_changed_later, g_object_ref(viewport),
                    g_object_unref);
}

static ThrPointer read_pointer(const ThrViewport *viewport, gpointer controller)
{
    GdkModifierType state = gtk_event_controller_get_current_event_state(controller);
    return (ThrPointer){viewport->pointer, (state & GDK_SHIFT_MASK) != 0,
                        (state & GDK_CONTROL_MASK) != 0};
}

/* Blender's buttons and Maya's both work. */
static DragKind choose_drag(guint button, GdkModifierType state, gboolean plan)
{
    gboolean alt = (state & GDK_ALT_MASK) != 0;
    if (button == GDK_BUTTON_PRIMARY && !alt)
        return DRAG_TOOL;
    if ((alt && button == GDK_BUTTON_SECONDARY) || (state & GDK_CONTROL_MASK))
        return DRAG_ZOOM;
    return plan || (state & GDK_SHIFT_MASK) || (alt && button == GDK_BUTTON_MIDDLE) ? DRAG_PAN
                                                                                    : DRAG_ORBIT;
}

static void begin_drag(ThrViewport *viewport, double x, double y, GtkGesture *gesture)
{
    gtk_widget_grab_focus(GTK_WIDGET(viewport));
    viewport->untouched = FALSE;
    viewport->press = viewport->pointer = (vec2s){{x, y}};
    viewport->drag =
        choose_drag(gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture)),
                    gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture)),
                    viewport->toolbox->viewpoint.plan);
    if (viewport->drag == DRAG_TOOL)
        thr_toolbox_press(viewport->toolbox, read_pointer(viewport, gesture));
    thr_screen_resketch(viewport->screen);
}

static void update_drag(ThrViewport *viewport, double x, double y, GtkGesture *gesture)
{
    ThrViewpoint *viewpoint = &viewport->toolbox->viewpoint;
    vec2s before = viewport->pointer;
    viewport->pointer = glms_vec2_add(viewport->press, (vec2s){{x, y}});
    vec2s step = glms_vec2_sub(viewport->pointer, before);
    if (viewport->drag == DRAG_TOOL) {
        thr_toolbox_motion(viewport->toolbox, read_pointer(viewport, gesture));
        thr_screen_resketch(viewport->screen);
        return;
    }
    if (viewport->drag == DRAG_ORBIT)
        thr_viewpoint_orbit(viewpoint, step);
    else if (viewport->drag == DRAG_PAN)
        thr_viewpoint_pan(viewpoint, before, viewport->pointer);
    else if (viewport->drag == DRAG_ZOOM)
        thr_viewpoint_zoom(viewpoint, viewport->press,
                           powf(ZOOM_PER_NOTCH, (step.y - step.x) / PIXELS_PER_NOTCH));
    thr_viewport_refresh(viewport);
}

static void end_drag(ThrViewport *viewport, double x, double y, GtkGesture *gesture)
{
    guint button = gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture));
    if (!viewport->toolbox)
        return;
    if (viewport->drag == DRAG_TOOL)
        thr_toolbox_release(viewport->toolbox, read_pointer(viewport, gesture));
    else if (button == GDK_BUTTON_SECONDARY && hypot(x, y) < CLICK_PIXELS)
        thr_toolbox_finish(viewport->toolbox);
    viewport->drag = DRAG_NONE;
    thr_screen_resketch(viewport->screen);
    emit_changed(viewport);
}

/* The select, move and rotate tools have no hover feedback, and need no redraw. */
static void hover(ThrViewport *viewport, double x, double y, GtkEventController *controller)
{
    vec2s pointer = {{x, y}};
    if (viewport->drag != DRAG_NONE || glms_vec2_eqv(pointer, viewport->pointer))
        return;
    viewport->pointer = pointer;
    thr_toolbox_motion(viewport->toolbox, read_pointer(viewport, controller));
    if (viewport->toolbox->tool->draw_list != thr_tools[0]->draw_list)
        thr_screen_resketch(viewport->screen);
}

static void leave(ThrViewport *viewport)
{
    if (!viewport->toolbox)
        return;
    viewport->toolbox->gesture.hovering = FALSE;
    thr_screen_resketch(viewport->screen);
}

static void zoom(ThrViewport *viewport, float factor)
{
    thr_viewpoint_zoom(&viewport->toolbox->viewpoint, viewport->pointer, factor);
    thr_viewport_refresh(viewport);
}

static gboolean scroll(ThrViewport *viewport, G_GNUC_UNUSED double x, double y,
                       GtkEventControllerScroll *controller)
{
    gboolean in_pixels =
        gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_SURFACE;
    zoom(viewport, powf(ZOOM_PER_NOTCH, (float)(in_pixels ? y / PIXELS_PER_NOTCH : y)));
    return TRUE;
}

static void begin_pinch(ThrViewport *viewport)
{
    viewport->pinch = 1;
}

static void pinch(ThrViewport *viewport, double scale)
{
    zoom(viewport, viewport->pinch / (float)scale);
    viewport->pinch = (float)scale;
}

static void connect_controller(ThrViewport *viewport, gpointer controller, const char *signal,
                               GCallback callback)
{
    g_signal_connect_swapped(controller, signal, callback, viewport);
    if (!gtk_event_controller_get_widget(controller))
        gtk_widget_add_controller(GTK_WIDGET(viewport), controller);
}

static void thr_viewport_init(ThrViewport *viewport)
{
    viewport->screen = g_object_new(THR_TYPE_SCREEN, "hexpand", TRUE, "vexpand", TRUE, NULL);
    viewport->untouched = TRUE;
    thr_screen_set_source(viewport->screen, &source, viewport);
    g_signal_connect_swapped(viewport->screen, "resize", G_CALLBACK(follow_size), viewport);
    adw_bin_set_child(ADW_BIN(viewport), GTK_WIDGET(viewport->screen));
    gtk_widget_set_focusable(GTK_WIDGET(viewport), TRUE);
    gtk_accessible_update_property(GTK_ACCESSIBLE(viewport), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Viewport"), -1);

    GtkGesture *drag = g_object_new(GTK_TYPE_GESTURE_DRAG, "button", 0, NULL);
    connect_controller(viewport, drag, "drag-begin", G_CALLBACK(begin_drag));
    connect_controller(viewport, drag, "drag-update", G_CALLBACK(update_drag));
    connect_controller(viewport, drag, "drag-end", G_CALLBACK(end_drag));
    GtkEventController *motion = gtk_event_controller_motion_new();
    connect_controller(viewport, motion, "motion", G_CALLBACK(hover));
    connect_controller(viewport, motion, "leave", G_CALLBACK(leave));
    connect_controller(viewport,
                       gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL),
                       "scroll", G_CALLBACK(scroll));
    GtkGesture *fingers = gtk_gesture_zoom_new();
    connect_controller(viewport, fingers, "begin", G_CALLBACK(begin_pinch));
    connect_controller(viewport, fingers, "scale-changed", G_CALLBACK(pinch));
}

static void dispose(GObject *object)
{
    ThrViewport *viewport = THR_VIEWPORT(object);
    ThrToolbox *toolbox = g_steal_pointer(&viewport->toolbox);
    g_clear_pointer(&toolbox, thr_toolbox_free);
    g_clear_pointer(&viewport->scenery, thr_scenery_free);
    g_clear_pointer(&viewport->overlays, thr_overlays_free);
    g_clear_pointer(&viewport->overlaid, thr_draw_list_free);
    g_clear_pointer(&viewport->section, thr_draw_list_free);
    g_clear_pointer(&viewport->drawn.scene, thr_scene_unref);
    G_OBJECT_CLASS(thr_viewport_parent_class)->dispose(object);
}

static void thr_viewport_class_init(ThrViewportClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    g_signal_new("changed", THR_TYPE_VIEWPORT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
}

static void follow(ThrViewport *viewport, gpointer object, const char *signal, GCallback callback)
{
    g_signal_connect_object(object, signal, callback, viewport,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

ThrViewport *thr_viewport_new(ThrProject *project, ThrLive *live)
{
    ThrViewport *viewport = g_object_new(THR_TYPE_VIEWPORT, NULL);
    viewport->toolbox = thr_toolbox_new(project, live);
    viewport->overlays = thr_overlays_new(redraw, viewport);
    viewport->scenery = thr_scenery_new(project, follow_scenery, viewport);
    follow(viewport, project, "changed", G_CALLBACK(thr_viewport_refresh));
    follow(viewport, project, "selection-changed", G_CALLBACK(redraw));
    follow(viewport, project, "problems-changed", G_CALLBACK(redraw));
    follow(viewport, live, "changed", G_CALLBACK(follow_live));
    follow(viewport, thr_live_playhead(live), "changed", G_CALLBACK(follow_playhead));
    return viewport;
}

ThrToolbox *thr_viewport_toolbox(ThrViewport *viewport)
{
    return viewport->toolbox;
}

ThrOverlays *thr_viewport_overlays(ThrViewport *viewport)
{
    return viewport->overlays;
}
