#include "app/editor/shell/window.h"

#define POLL_MILLISECONDS 120

typedef struct {
    ThrJob **slot;
    const char *task;
    GtkWidget *box, *label, *bar;
    guint timer;
} Activity;

/* Polling, unlike a signal, keeps the bar from flashing up for quick jobs. */
static gboolean poll_job(gpointer data)
{
    Activity *activity = data;
    gtk_widget_set_visible(activity->box, *activity->slot != NULL);
    if (!*activity->slot)
        return G_SOURCE_CONTINUE;
    double fraction = 0;
    const char *task = thr_job_progress(*activity->slot, &fraction);
    gtk_label_set_text(GTK_LABEL(activity->label), task ? task : activity->task);
    if (task)
        gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(activity->bar), fraction);
    else
        gtk_progress_bar_pulse(GTK_PROGRESS_BAR(activity->bar));
    return G_SOURCE_CONTINUE;
}

static void cancel(Activity *activity)
{
    if (*activity->slot)
        thr_job_cancel(*activity->slot);
}

static void activity_free(Activity *activity)
{
    g_source_remove(activity->timer);
    g_free(activity);
}

GtkWidget *thr_activity_new(ThrJob **slot, const char *task)
{
    Activity *activity = g_new(Activity, 1);
    *activity = (Activity){.slot = slot,
                           .task = task,

                           .label = thr_label_new(task, "caption"),
                           .bar = gtk_progress_bar_new()};
    GtkWidget *gauge =
        thr_box_new(GTK_ORIENTATION_VERTICAL, 2, activity->label, activity->bar, NULL);
    GtkWidget *button = thr_icon_button_new("process-stop-symbolic", _("Cancel"));
    gtk_widget_set_valign(gauge, GTK_ALIGN_CENTER);
    activity->box = thr_box_new(GTK_ORIENTATION_HORIZONTAL, 4, gauge, button, NULL);
    activity->timer = g_timeout_add(POLL_MILLISECONDS, poll_job, activity);
    gtk_widget_hide(activity->box);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(cancel), activity);
    g_signal_connect_swapped(activity->box, "destroy", G_CALLBACK(activity_free), activity);
    return activity->box;
}
