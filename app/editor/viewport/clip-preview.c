#include "app/editor/viewport/clip-preview.h"

#include "app/editor/viewport/screen.h"
#include "base/error.h"
#include "motion/set/set.h"
#include "motion/set/surfaces.h"

/* A loop restarts from the origin after LOOP_SECONDS; any other clip holds its last pose. */
#define LOOP_SECONDS 12
#define HOLD_SECONDS 0.5
#define GROUND_METRES 5
#define RADIANS_PER_PIXEL 0.01f

struct _ThrClipPreview {
    AdwBin parent;
    ThrScreen *screen;
    ThrCharacter *character;
    const ThrClip *clip; /* NULL: at rest */
    ThrDrawable *body, *ground;
    gboolean body_is_stale;
    gint64 started;
    float azimuth, azimuth_at_press;

    ThrFigure figure;
    ThrTransform root;
    double frame;
};

G_DEFINE_FINAL_TYPE(ThrClipPreview, thr_clip_preview, ADW_TYPE_BIN)

static ThrTransform root_at(const ThrClip *clip, guint frame)
{
    const ThrClipFrame *at = &clip->frames[frame];
    return (ThrTransform){thr_yaw_rotation(at->yaw), {{at->travel.x, 0, at->travel.y}}};
}

static void advance(ThrClipPreview *preview)
{
    const ThrClip *clip = preview->clip;
    preview->root = THR_TRANSFORM_IDENTITY;
    if (!clip)
        return;
    double length = thr_clip_seconds(clip);
    double period = clip->loops ? length * ceil(LOOP_SECONDS / length) : length + HOLD_SECONDS;
    double seconds =
        fmod((double)(g_get_monotonic_time() - preview->started) / G_USEC_PER_SEC, period);
    int laps = clip->loops ? (int)(seconds / length) : 0;
    for (int i = 0; i < laps; i++)
        preview->root = thr_transform_mul(preview->root, root_at(clip, clip->frame_count - 1));
    preview->frame = MIN((seconds - laps * length) * clip->rate, clip->frame_count - 1.001);
    guint frame = (guint)preview->frame;
    ThrTransform within = thr_transform_mix(root_at(clip, frame), root_at(clip, frame + 1),
                                            (float)(preview->frame - frame));
    preview->root = thr_transform_mul(preview->root, within);
    /* The paving repeats, so a small piece of it can seem endless. */
    preview->root.translation.x = remainderf(preview->root.translation.x, THR_PAVING_METRES);
    preview->root.translation.z = remainderf(preview->root.translation.z, THR_PAVING_METRES);
}

static void pose(const ThrFigure *figure, ThrTransform *root, ThrTransform *joints, gpointer data)
{
    const ThrClipPreview *preview = data;
    const ThrClip *clip = preview->clip;
    guint frame = (guint)preview->frame;
    *root = preview->root;
    for (guint j = 0; j < figure->character->joint_count; j++) {
        joints[j] = clip ? thr_transform_mix(thr_clip_pose(clip, frame)[j],
                                             thr_clip_pose(clip, frame + 1)[j],
                                             (float)(preview->frame - frame))
                         : preview->character->model->skeleton.joints[j].rest;
    }
}

static gboolean compose(gpointer data, ThrView *view, G_GNUC_UNUSED GError **error)
{
    ThrClipPreview *preview = data;
    if (!preview->ground) {
        const vec2s corners[] = {{{-GROUND_METRES, -GROUND_METRES}},
                                 {{GROUND_METRES, GROUND_METRES}}};
        g_autoptr(ThrModel) ground = thr_set_model(&(ThrScene){0}, corners, G_N_ELEMENTS(corners));
        preview->ground = thr_drawable_new(ground, NULL);
    }
    if (preview->body_is_stale)
        g_clear_pointer(&preview->body, thr_drawable_free);
    preview->body_is_stale = FALSE;
    if (preview->character && !preview->body)
        preview->body = thr_drawable_new(preview->character->model, NULL);
    advance(preview);

    ThrBox box = preview->body ? preview->body->bounds : (ThrBox){.high = {{0, 1.8f, 0}}};
    float size = MAX(box.high.y, box.high.z - box.low.z);
    float aspect = (float)view->width / (float)view->height;
    view->camera.lens = 50 / MAX(aspect, 0.7f);
    view->camera.look_at = glms_vec3_muladds(GLMS_YUP, box.high.y / 2, preview->root.translation);
    vec3s away = {{sinf(preview->azimuth), 0.22f, cosf(preview->azimuth)}};
    view->camera.at = glms_vec3_muladds(away, 1.9f * size, view->camera.look_at);
    preview->figure =
        (ThrFigure){.character = preview->body, .size = 1, .position = preview->root.translation};
    view->set = preview->ground;
    view->figures = &preview->figure;
    view->figure_count = preview->body != NULL;
    view->pose = pose;
    view->pose_data = preview;
    if (!preview->clip)
        view->quality = THR_QUALITY_FINE;
    return TRUE;
}

static void release(gpointer data)
{
    ThrClipPreview *preview = data;
    g_clear_pointer(&preview->body, thr_drawable_free);
    g_clear_pointer(&preview->ground, thr_drawable_free);
}

static const ThrScreenSource source = {compose, NULL, release};

static gboolean tick(GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock,
                     G_GNUC_UNUSED gpointer data)
{
    if (THR_CLIP_PREVIEW(widget)->clip && gtk_widget_get_mapped(widget))
        thr_screen_redraw(THR_CLIP_PREVIEW(widget)->screen);
    return G_SOURCE_CONTINUE;
}

static void begin_turn(ThrClipPreview *preview)
{
    preview->azimuth_at_press = preview->azimuth;
}

static void turn(ThrClipPreview *preview, double pixels)
{
    preview->azimuth = preview->azimuth_at_press - RADIANS_PER_PIXEL * (float)pixels;
    thr_screen_redraw(preview->screen);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&THR_CLIP_PREVIEW(object)->character, thr_character_unref);
    G_OBJECT_CLASS(thr_clip_preview_parent_class)->finalize(object);
}

static void thr_clip_preview_class_init(ThrClipPreviewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void thr_clip_preview_init(ThrClipPreview *preview)
{
    GtkWidget *widget = GTK_WIDGET(preview);
    preview->azimuth = glm_rad(-50);
    preview->screen = g_object_new(THR_TYPE_SCREEN, NULL);
    thr_screen_set_source(preview->screen, &source, preview);
    adw_bin_set_child(ADW_BIN(preview), GTK_WIDGET(preview->screen));
    gtk_accessible_update_property(GTK_ACCESSIBLE(preview->screen), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Clip preview"), -1);
    gtk_widget_add_tick_callback(widget, tick, NULL, NULL);
    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(begin_turn), preview);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(turn), preview);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(drag));
}

GtkWidget *thr_clip_preview_new(void)
{
    return g_object_new(THR_TYPE_CLIP_PREVIEW, NULL);
}

void thr_clip_preview_show(ThrClipPreview *preview, ThrCharacter *character, int clip)
{
    G_GNUC_UNUSED g_autoptr(ThrCharacter) old = preview->character;
    preview->body_is_stale |= character != old;
    preview->character = character ? thr_character_ref(character) : NULL;
    preview->clip =
        character && (guint)clip < character->clips->len ? character->clips->pdata[clip] : NULL;
    preview->started = g_get_monotonic_time();
    thr_screen_redraw(preview->screen);
}
