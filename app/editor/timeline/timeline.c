#include "app/editor/timeline/timeline.h"

#include "app/editor/timeline/ruler.h"

struct _ThrTimeline {
    GtkBox parent;
    ThrLive *live;
    guint tick;
    gint64 last_tick;
    gboolean showing; /* code is setting the widgets, so their signals are ignored */

    GtkButton *play, *work;
    GtkToggleButton *loop;
    GtkSpinButton *frame, *first, *last;
    GtkLabel *clock, *status;
};

G_DEFINE_FINAL_TYPE(ThrTimeline, thr_timeline, GTK_TYPE_BOX)

static ThrPlayhead *playhead_of(const ThrTimeline *timeline)
{
    return thr_live_playhead(timeline->live);
}

static gboolean tick(GtkWidget *widget, GdkFrameClock *clock, G_GNUC_UNUSED gpointer data)
{
    ThrTimeline *timeline = THR_TIMELINE(widget);
    gint64 now = gdk_frame_clock_get_frame_time(clock);
    double seconds = timeline->last_tick ? (double)(now - timeline->last_tick) / G_USEC_PER_SEC : 0;
    timeline->last_tick = now;
    const ThrResult *result = thr_live_result(timeline->live);

    /* Frames that will never come are not waited for. */
    gboolean coming = thr_live_progress(timeline->live)->phase < THR_SIM_RUN_DONE;
    thr_playhead_advance(playhead_of(timeline), seconds, coming ? result->frames : G_MAXUINT);
    return G_SOURCE_CONTINUE;
}

static void set_button_icon(GtkButton *button, const char *icon, const char *label)
{
    if (g_strcmp0(gtk_button_get_icon_name(button), icon) == 0)
        return;
    gtk_button_set_icon_name(button, icon);
    gtk_widget_set_tooltip_text(GTK_WIDGET(button), label);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                   -1);
}

static void show_number(GtkSpinButton *button, guint value, guint count)
{
    gtk_spin_button_set_range(button, 0, count - 1);
    if (gtk_spin_button_get_value(button) != value)
        gtk_spin_button_set_value(button, value);
}

static void follow_playhead(ThrTimeline *timeline)
{
    const ThrPlayState *state = thr_playhead_state(playhead_of(timeline));
    timeline->showing = TRUE;
    g_autofree char *clock = g_strdup_printf(_("%.2f s"), state->frame / state->fps);
    gtk_label_set_text(timeline->clock, clock);
    show_number(timeline->frame, state->frame, state->frame_count);
    show_number(timeline->first, state->first, state->frame_count);
    show_number(timeline->last, state->last, state->frame_count);
    gtk_toggle_button_set_active(timeline->loop, state->loops);
    timeline->showing = FALSE;
    set_button_icon(timeline->play,
                    state->playing ? "media-playback-pause-symbolic"
                                   : "media-playback-start-symbolic",
                    state->playing ? _("Pause (Space)") : _("Play (Space)"));

    if (state->playing && !timeline->tick) {
        timeline->last_tick = 0;
        timeline->tick = gtk_widget_add_tick_callback(GTK_WIDGET(timeline), tick, NULL, NULL);
    } else if (!state->playing && timeline->tick) {
        gtk_widget_remove_tick_callback(GTK_WIDGET(timeline), timeline->tick);
        timeline->tick = 0;
    }
}

static char *describe_progress(const ThrResult *progress)
{
    guint agents = progress->scene->agent_count;
    switch (progress->phase) {
    case THR_SIM_RUN_STARTING:
        return g_strdup(_("Starting…"));
    case THR_SIM_RUN_SIMULATING:
        return g_strdup_printf(_("Simulating… %.0f%%"),
                               100.0 * progress->frames / progress->scene->frame_count);
    case THR_SIM_RUN_MATCHING:
        return g_strdup_printf(_("Animating… %.0f%%"), 100.0 * progress->performed / agents);
    case THR_SIM_RUN_STOPPED:
        return g_strdup(_("Stopped"));
    case THR_SIM_RUN_FAILED:
        return g_strdup(_("Cannot simulate"));
    default:
        return agents ? g_strdup_printf(
                            g_dngettext(GETTEXT_PACKAGE, "%u agent", "%u agents", agents), agents)
                      : g_strdup(_("No crowd yet"));
    }
}

static void follow_live(ThrTimeline *timeline)
{
    const ThrResult *progress = thr_live_progress(timeline->live);
    g_autofree char *status = describe_progress(progress);
    g_autofree char *with_device =
        progress->device_name
            ? g_strdup_printf("%s · %s", status, thr_device_kind_name(progress->device_kind))
            : NULL;
    gtk_label_set_text(timeline->status, with_device ? with_device : status);
    gtk_widget_set_tooltip_text(GTK_WIDGET(timeline->status),
                                progress->failure ? progress->failure : progress->device_name);
    gboolean busy = progress->phase < THR_SIM_RUN_DONE;
    set_button_icon(timeline->work, busy ? "process-stop-symbolic" : "view-refresh-symbolic",
                    busy ? _("Stop Simulating") : _("Simulate Again"));
}

static void stop_or_restart(ThrTimeline *timeline)
{
    if (thr_live_progress(timeline->live)->phase < THR_SIM_RUN_DONE)
        thr_live_stop(timeline->live);
    else
        thr_live_restart(timeline->live);
}

static void take_input(ThrTimeline *timeline, GtkWidget *source)
{
    if (timeline->showing)
        return;
    ThrPlayhead *playhead = playhead_of(timeline);
    if (source == GTK_WIDGET(timeline->loop))
        thr_playhead_set_loops(playhead, gtk_toggle_button_get_active(timeline->loop));
    else if (source == GTK_WIDGET(timeline->frame))
        thr_playhead_seek(playhead, gtk_spin_button_get_value_as_int(timeline->frame));
    else
        thr_playhead_set_range(playhead, gtk_spin_button_get_value_as_int(timeline->first),
                               gtk_spin_button_get_value_as_int(timeline->last));
}

static void finalize(GObject *object)
{
    g_object_unref(THR_TIMELINE(object)->live);
    G_OBJECT_CLASS(thr_timeline_parent_class)->finalize(object);
}

static void thr_timeline_class_init(ThrTimelineClass *class)
{
    GtkWidgetClass *widgets = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widgets, "/org/throng/Workspace/timeline.ui");
    gtk_widget_class_bind_template_child(widgets, ThrTimeline, play);
    gtk_widget_class_bind_template_child(widgets, ThrTimeline, work);
    gtk_widget_class_bind_template_child(widgets, ThrTimeline, loop);
    gtk_widget_class_bind_template_child(widgets, ThrTimeline, frame);
    gtk_widget_class_bind_template_child(widgets, ThrTimeline, first);
    gtk_widget_class_bind_template_child(widgets, ThrTimeline, last);
    gtk_widget_class_bind_template_child(widgets, ThrTimeline, clock);
    gtk_widget_class_bind_template_child(widgets, ThrTimeline, status);
    gtk_widget_class_bind_template_callback(widgets, take_input);
    gtk_widget_class_bind_template_callback(widgets, stop_or_restart);
}

/* There is no room for the plus and minus of three numbers; the arrow keys and the wheel remain. */
static void hide_steppers(GtkSpinButton *button)
{
    for (GtkWidget *part = gtk_widget_get_first_child(GTK_WIDGET(button)); part;
         part = gtk_widget_get_next_sibling(part))
        gtk_widget_set_visible(part, !GTK_IS_BUTTON(part));
    gtk_spin_button_set_increments(button, 1, 10);
}

static void thr_timeline_init(ThrTimeline *timeline)
{
    gtk_widget_init_template(GTK_WIDGET(timeline));
    hide_steppers(timeline->frame);
    hide_steppers(timeline->first);
    hide_steppers(timeline->last);
}

GtkWidget *thr_timeline_new(ThrProject *project, ThrLive *live)
{
    ThrTimeline *timeline = g_object_new(THR_TYPE_TIMELINE, NULL);
    timeline->live = g_object_ref(live);
    gtk_box_append(GTK_BOX(timeline), thr_ruler_new(project, live));
    g_signal_connect_object(live, "changed", G_CALLBACK(follow_live), timeline, G_CONNECT_SWAPPED);
    g_signal_connect_object(playhead_of(timeline), "changed", G_CALLBACK(follow_playhead), timeline,
                            G_CONNECT_SWAPPED);
    follow_live(timeline);
    follow_playhead(timeline);
    return GTK_WIDGET(timeline);
}
