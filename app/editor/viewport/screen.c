#include "app/editor/viewport/screen.h"

#include "app/render/canvas.h"
#include "app/render/renderer.h"
#include "base/error.h"

/* Software OpenGL draws without antialiasing until the view has been still for this long. */
#define REST_MILLISECONDS 250
#define MIN_GL_VERSION 33 /* as libepoxy counts */
#define MIN_ES_VERSION 32
#define MAX_LABELS 150
#define LEGEND_MARGIN 10 /* pixels */

struct _ThrScreen {
    GtkGLArea parent;
    const ThrScreenSource *source;
    gpointer data;

    ThrRenderer *renderer;
    ThrPainter *painter;
    ThrCanvas *canvases[2]; /* rough and smooth */
    gboolean software;
    gboolean stale, smooth; /* of the picture */
    guint rest;
    ThrDrawTarget sheet;
    ThrDrawList *draw_list;
};

G_DEFINE_FINAL_TYPE(ThrScreen, thr_screen, GTK_TYPE_GL_AREA)

GdkRGBA thr_rgba(guint32 colour)
{
    return (GdkRGBA){(colour >> 24) / 255.0f, (colour >> 16 & 0xff) / 255.0f,
                     (colour >> 8 & 0xff) / 255.0f, (colour & 0xff) / 255.0f};
}

void thr_screen_set_source(ThrScreen *screen, const ThrScreenSource *source, gpointer data)
{
    screen->source = source;
    screen->data = data;
}

void thr_screen_redraw(ThrScreen *screen)
{
    screen->stale = TRUE;
    screen->smooth = !screen->software;
    g_clear_handle_id(&screen->rest, g_source_remove);
    gtk_gl_area_queue_render(GTK_GL_AREA(screen));
}

void thr_screen_resketch(ThrScreen *screen)
{
    gtk_gl_area_queue_render(GTK_GL_AREA(screen));
}

static gboolean redraw_smooth(gpointer data)
{
    ThrScreen *screen = data;
    screen->rest = 0;
    screen->stale = screen->smooth = TRUE;
    gtk_gl_area_queue_render(GTK_GL_AREA(screen));
    return G_SOURCE_REMOVE;
}

static void drop_canvases(ThrScreen *screen)
{
    for (guint i = 0; i < G_N_ELEMENTS(screen->canvases); i++)
        g_clear_pointer(&screen->canvases[i], thr_canvas_free);
}

static void resize(GtkGLArea *area, int width, int height)
{
    ThrScreen *screen = THR_SCREEN(area);
    drop_canvases(screen);
    screen->sheet.width = MAX(width, 1);
    screen->sheet.height = MAX(height, 1);
    screen->sheet.scale = (float)gtk_widget_get_scale_factor(GTK_WIDGET(area));
    screen->stale = TRUE;
    screen->smooth = !screen->software;
}

static gboolean draw_picture(ThrScreen *screen, GError **error)
{
    ThrView view = {.width = screen->sheet.width,
                    .height = screen->sheet.height,
                    .quality = screen->software ? THR_QUALITY_DRAFT : THR_QUALITY_FINE};
    ThrCanvas **canvas = &screen->canvases[screen->smooth];
    if (!*canvas)
        *canvas = thr_canvas_new(view.width, view.height, screen->smooth, error);
    if (!*canvas || !screen->source->compose(screen->data, &view, error))
        return FALSE;
    thr_canvas_bind(*canvas);
    if (!thr_renderer_draw(screen->renderer, &view, NULL, error))
        return FALSE;
    screen->sheet.frustum = *thr_renderer_frustum(screen->renderer);
    screen->sheet.cut = thr_camera_cut(&view.camera);
    screen->stale = FALSE;
    g_clear_handle_id(&screen->rest, g_source_remove);
    if (!screen->smooth)
        screen->rest =
            g_timeout_add_full(G_PRIORITY_LOW, REST_MILLISECONDS, redraw_smooth, screen, NULL);
    return TRUE;
}

static gboolean render(GtkGLArea *area, G_GNUC_UNUSED GdkGLContext *context)
{
    ThrScreen *screen = THR_SCREEN(area);
    GLint framebuffer;
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &framebuffer);
    g_clear_pointer(&screen->draw_list, thr_draw_list_free);
    screen->draw_list = thr_draw_list_new();
    g_autoptr(GError) error = NULL;
    if (screen->stale && !draw_picture(screen, &error)) {
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        glClearColor(0.3f, 0.3f, 0.3f, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        thr_draw_list_legend(screen->draw_list, 0xc01c28ff, error->message);
        return TRUE;
    }
    thr_canvas_copy(screen->canvases[screen->smooth], framebuffer);
    if (screen->source->draw_list) {
        screen->sheet.terrain = screen->source->draw_list(screen->data, screen->draw_list);
        thr_painter_draw(screen->painter, screen->draw_list, &screen->sheet);
    }
    return TRUE;
}

static PangoLayout *small_text(GtkWidget *widget, const char *text, graphene_size_t *size)
{
    PangoLayout *layout = gtk_widget_create_pango_layout(widget, text);
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_scale_new(PANGO_SCALE_SMALL));
    pango_layout_set_attributes(layout, attributes);
    int width, height;
    pango_layout_get_pixel_size(layout, &width, &height);
    *size = GRAPHENE_SIZE_INIT(width, height);
    return layout;
}

/* White text on a rounded rectangle. */
static void append_plate(GtkSnapshot *snapshot, PangoLayout *layout, graphene_rect_t plate,
                         guint32 colour)
{
    GskRoundedRect rounded;
    gtk_snapshot_push_rounded_clip(snapshot, gsk_rounded_rect_init_from_rect(&rounded, &plate, 5));
    gtk_snapshot_append_color(snapshot, (GdkRGBA[]){thr_rgba(colour)}, &plate);
    gtk_snapshot_pop(snapshot);
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(plate.origin.x + 5, plate.origin.y + 1));
    gtk_snapshot_append_layout(snapshot, layout, &(GdkRGBA){1, 1, 1, 1});
    gtk_snapshot_restore(snapshot);
}

static gboolean overlaps_any(const GArray *plates, const graphene_rect_t *plate)
{
    for (guint i = 0; i < plates->len; i++) {
        if (graphene_rect_intersection(&g_array_index(plates, graphene_rect_t, i), plate, NULL))
            return TRUE;
    }
    return FALSE;
}

/* In reverse, so that the tool's labels win; one that would overlap another is skipped. */
static void append_labels(ThrScreen *screen, GtkSnapshot *snapshot)
{
    GtkWidget *widget = GTK_WIDGET(screen);
    const ThrFrustum *frustum = &screen->sheet.frustum;
    g_autoptr(GArray) plates = g_array_new(FALSE, FALSE, sizeof(graphene_rect_t));
    for (guint i = screen->draw_list->labels->len, tried = 0; i-- > 0 && tried < MAX_LABELS;) {
        const ThrLabel *label = &g_array_index(screen->draw_list->labels, ThrLabel, i);
        vec3s point;
        if (!thr_draw_target_point(&screen->sheet, label->at, label->floor, &point))
            continue;
        vec2s place = thr_frustum_project(frustum, point);
        if (!(fabsf(place.x) < 1 && fabsf(place.y) < 1) ||
            (!frustum->orthographic && thr_frustum_depth(frustum, point) <= 0))
            continue;
        tried++;
        graphene_size_t size;
        g_autoptr(PangoLayout) layout = small_text(widget, label->text, &size);
        float x = (1 + place.x) * gtk_widget_get_width(widget) / 2 - size.width / 2 - 5;
        float y = (1 - place.y) * gtk_widget_get_height(widget) / 2 - size.height - 9;
        x = MAX(MIN(x, gtk_widget_get_width(widget) - size.width - 12), 2);
        graphene_rect_t plate =
            GRAPHENE_RECT_INIT(roundf(x), roundf(MAX(y, 2)), size.width + 10, size.height + 2);
        if (!overlaps_any(plates, &plate)) {
            append_plate(snapshot, layout, plate, label->colour);
            g_array_append_val(plates, plate);
        }
    }
}

static int compare_entries(gconstpointer a, gconstpointer b)
{
    return strcmp(((const ThrLabel *)b)->text, ((const ThrLabel *)a)->text);
}

static void append_legend(ThrScreen *screen, GtkSnapshot *snapshot)
{
    float bottom = (float)gtk_widget_get_height(GTK_WIDGET(screen)) - LEGEND_MARGIN;
    g_array_sort(screen->draw_list->legend, compare_entries);
    for (guint i = 0; i < screen->draw_list->legend->len; i++) {
        const ThrLabel *entry = &g_array_index(screen->draw_list->legend, ThrLabel, i);
        graphene_size_t size;
        g_autoptr(PangoLayout) layout = small_text(GTK_WIDGET(screen), entry->text, &size);
        float side = size.height + 2;
        bottom -= side + 2;
        g_autoptr(PangoLayout) blank = gtk_widget_create_pango_layout(GTK_WIDGET(screen), "");
        append_plate(snapshot, blank, GRAPHENE_RECT_INIT(LEGEND_MARGIN, bottom, side, side),
                     entry->colour);
        append_plate(snapshot, layout,
                     GRAPHENE_RECT_INIT(LEGEND_MARGIN + side + 2, bottom, size.width + 10, side),
                     0x241f31c0);
    }
}

static void snapshot(GtkWidget *widget, GtkSnapshot *into)
{
    ThrScreen *screen = THR_SCREEN(widget);
    GTK_WIDGET_CLASS(thr_screen_parent_class)->snapshot(widget, into);
    if (screen->draw_list) {
        append_labels(screen, into);
        append_legend(screen, into);
    }
}

/* Keeps to the dialect that GTK itself draws with, so that pictures pass to it without a copy. */
static void choose_dialect(GtkGLArea *area)
{
    GdkDisplay *display = gtk_widget_get_display(GTK_WIDGET(area));
    g_autoptr(GdkGLContext) context = gdk_display_create_gl_context(display, NULL);
    gboolean is_es = FALSE;
    if (context && gdk_gl_context_realize(context, NULL)) {
        gdk_gl_context_make_current(context);
        is_es = !epoxy_is_desktop_gl() && epoxy_gl_version() >= MIN_ES_VERSION;
        gdk_gl_context_clear_current();
    }
    int version = is_es ? MIN_ES_VERSION : MIN_GL_VERSION;
    gtk_gl_area_set_use_es(area, is_es);
    gtk_gl_area_set_required_version(area, version / 10, version % 10);
}

static void realize(GtkWidget *widget)
{
    ThrScreen *screen = THR_SCREEN(widget);
    GtkGLArea *area = GTK_GL_AREA(widget);
    choose_dialect(area);
    GTK_WIDGET_CLASS(thr_screen_parent_class)->realize(widget);
    gtk_gl_area_make_current(area);
    if (gtk_gl_area_get_error(area) ||
        epoxy_gl_version() < (epoxy_is_desktop_gl() ? MIN_GL_VERSION : MIN_ES_VERSION)) {
        g_autoptr(GError) error = NULL;
        thr_fail(&error, THR_ERROR_DEVICE,
                 _("The viewport needs OpenGL 3.3 or OpenGL ES 3.2, which this display lacks.\n"
                   "Install your graphics card's driver, or the package libgl1-mesa-dri.\n"
                   "The scene can still be changed in the panels, simulated and exported."));
        gtk_gl_area_set_error(area, error);
        return;
    }
    const char *name = (const char *)glGetString(GL_RENDERER);
    g_debug("The viewport draws with %s", (const char *)glGetString(GL_VERSION));
    screen->software = strstr(name, "llvmpipe") || strstr(name, "softpipe") || strstr(name, "SWR");
    screen->renderer = thr_renderer_new();
    screen->painter = thr_painter_new();
}

static void unrealize(GtkWidget *widget)
{
    ThrScreen *screen = THR_SCREEN(widget);
    g_clear_handle_id(&screen->rest, g_source_remove);
    g_clear_pointer(&screen->draw_list, thr_draw_list_free);
    if (screen->renderer) {
        gtk_gl_area_make_current(GTK_GL_AREA(widget));
        screen->source->release(screen->data);
        drop_canvases(screen);
        g_clear_pointer(&screen->painter, thr_painter_free);
        g_clear_pointer(&screen->renderer, thr_renderer_free);
    }
    GTK_WIDGET_CLASS(thr_screen_parent_class)->unrealize(widget);
}

static void thr_screen_class_init(ThrScreenClass *class)
{
    GTK_GL_AREA_CLASS(class)->render = render;
    GTK_GL_AREA_CLASS(class)->resize = resize;
    GTK_WIDGET_CLASS(class)->realize = realize;
    GTK_WIDGET_CLASS(class)->unrealize = unrealize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void thr_screen_init(ThrScreen *screen)
{
    gtk_gl_area_set_has_depth_buffer(GTK_GL_AREA(screen), TRUE);
    gtk_widget_set_overflow(GTK_WIDGET(screen), GTK_OVERFLOW_HIDDEN);
}
