#include "app/editor/viewport/playblast-dialog.h"

#include "app/editor/shell/widgets.h"
#include "app/render/movie.h"
#include "app/render/playblast.h"

#include <adwaita.h>

#define POLL_MILLISECONDS 100
#define PROGRESS_STEPS 1000

/* In the order of the dialog's rows. */
enum {
    CAMERA_VIEW,
    CAMERA_AUTOMATIC,
    CAMERA_OF_SCENE
};
enum {
    FORMAT_MOVIE,
    FORMAT_PICTURES
};
static const int sizes[][2] = {{960, 540}, {1280, 720}, {1920, 1080}, {3840, 2160}};

G_DECLARE_FINAL_TYPE(ThrPlayblastDialog, thr_playblast_dialog, THR, PLAYBLAST_DIALOG, AdwWindow)

struct _ThrPlayblastDialog {
    AdwWindow parent;
    AdwComboRow *camera, *size, *format;
    AdwActionRow *range;
    GtkStringList *cameras;
    GtkWidget *rows, *start, *folder_button;
    GtkProgressBar *bar;
    GtkLabel *outcome;

    ThrScene *scene;
    ThrTracks *tracks; /* may be NULL */
    char *device, *path;
    ThrCamera view;
    GArray *frames;
    ThrPlayblast request;
    GtkFileChooserNative *chooser;
    GCancellable *cancellable;
    guint poll;
    gint progress; /* written by the worker, as is the next */
    const char *task;
};

G_DEFINE_FINAL_TYPE(ThrPlayblastDialog, thr_playblast_dialog, ADW_TYPE_WINDOW)

static void note_progress(const char *task, double fraction, gpointer data)
{
    ThrPlayblastDialog *dialog = data;
    g_atomic_pointer_set(&dialog->task, task);
    g_atomic_int_set(&dialog->progress, (int)(fraction * PROGRESS_STEPS));
}

static gboolean show_progress(gpointer data)
{
    ThrPlayblastDialog *dialog = data;
    gtk_progress_bar_set_fraction(dialog->bar,
                                  g_atomic_int_get(&dialog->progress) / (double)PROGRESS_STEPS);
    gtk_progress_bar_set_text(dialog->bar, g_atomic_pointer_get(&dialog->task));
    return G_SOURCE_CONTINUE;
}

static void work(GTask *task, gpointer source, G_GNUC_UNUSED gpointer data,
                 GCancellable *cancellable)
{
    ThrPlayblastDialog *dialog = source;
    g_autoptr(ThrShot) shot = thr_shot_new(dialog->scene, dialog->device, NULL);
    if (dialog->tracks)
        thr_shot_set_tracks(shot, dialog->tracks);
    ThrProgress progress = {note_progress, dialog, cancellable};
    ThrPlayblastSummary summary = {0};
    GError *error = NULL;
    gboolean done = thr_playblast(shot, &dialog->request, &progress, &summary, &error);
    g_free(summary.opengl);
    g_clear_pointer(&shot, thr_shot_free);
    if (done)
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void set_busy(ThrPlayblastDialog *dialog, gboolean busy)
{
    gtk_widget_set_sensitive(dialog->rows, !busy);
    gtk_widget_set_sensitive(dialog->start, !busy);
    gtk_widget_set_visible(GTK_WIDGET(dialog->bar), busy);
    gtk_widget_set_visible(GTK_WIDGET(dialog->outcome), !busy);
    gtk_widget_set_visible(dialog->folder_button, FALSE);
}

static void finish(GObject *source, GAsyncResult *result, G_GNUC_UNUSED gpointer data)
{
    ThrPlayblastDialog *dialog = THR_PLAYBLAST_DIALOG(source);
    g_autoptr(GError) error = NULL;
    gboolean done = g_task_propagate_boolean(G_TASK(result), &error);
    g_clear_handle_id(&dialog->poll, g_source_remove);
    if (g_application_get_default())
        g_application_release(g_application_get_default());
    if (g_cancellable_is_cancelled(dialog->cancellable))
        return;
    set_busy(dialog, FALSE);
    g_autofree char *name = g_filename_display_basename(dialog->path);
    g_autofree char *text = done ? g_strdup_printf(_("Wrote %s"), name) : g_strdup(error->message);
    gtk_label_set_text(dialog->outcome, text);
    gtk_widget_set_visible(dialog->folder_button, done);
}

static const char *ending(ThrPlayblastDialog *dialog)
{
    return adw_combo_row_get_selected(dialog->format) == FORMAT_MOVIE ? ".mp4" : "_####.png";
}

static void start(ThrPlayblastDialog *dialog)
{
    guint camera = adw_combo_row_get_selected(dialog->camera);
    const int *size = sizes[adw_combo_row_get_selected(dialog->size)];
    dialog->request = (ThrPlayblast){
        .path = dialog->path, .frames = dialog->frames, .width = size[0], .height = size[1]};
    if (camera == CAMERA_VIEW)
        dialog->request.camera = dialog->view;
    else if (camera >= CAMERA_OF_SCENE)
        dialog->request.camera =
            thr_camera_from_scene(&dialog->scene->cameras.items[camera - CAMERA_OF_SCENE]);

    note_progress(_("Starting"), 0, dialog);
    set_busy(dialog, TRUE);
    dialog->poll = g_timeout_add(POLL_MILLISECONDS, show_progress, dialog);
    if (g_application_get_default())
        g_application_hold(g_application_get_default());
    g_autoptr(GTask) task = g_task_new(dialog, dialog->cancellable, finish, NULL);
    g_task_run_in_thread(task, work);
}

static void take_file(ThrPlayblastDialog *dialog, int response)
{
    g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&dialog->chooser);
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser))
                                : NULL;
    g_autofree char *path = file ? g_file_get_path(file) : NULL;
    if (!path)
        return;
    /* A name that cannot hold the frames gets the format's ending in place of ".png". */
    gboolean complete = thr_movie_is_sequence(path) && strchr(strrchr(path, '/'), '.');
    if (!complete && g_str_has_suffix(path, ".png"))
        *strrchr(path, '.') = '\0';
    g_free(dialog->path);
    dialog->path = g_strconcat(path, complete ? "" : ending(dialog), NULL);
    if (complete || !g_file_test(dialog->path, G_FILE_TEST_EXISTS)) {
        start(dialog);
        return;
    }
    /* The chooser has asked only about the name as it was typed. */
    AdwMessageDialog *question = thr_replace_question_new(GTK_WIDGET(dialog), dialog->path);
    g_signal_connect_object(question, "response::replace", G_CALLBACK(start), dialog,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(question));
}

static void choose_file(ThrPlayblastDialog *dialog)
{
    if (dialog->chooser)
        return;
    dialog->chooser = gtk_file_chooser_native_new(_("Save Playblast"), GTK_WINDOW(dialog),
                                                  GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
    g_autoptr(GFile) folder = g_file_new_for_path(dialog->scene->folder);
    g_autofree char *name =
        g_strdelimit(g_strconcat(dialog->scene->name, ending(dialog), NULL), "/", '-');
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog->chooser), folder, NULL);
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog->chooser), name);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog->chooser), TRUE);
    g_signal_connect_object(dialog->chooser, "response", G_CALLBACK(take_file), dialog,
                            G_CONNECT_SWAPPED);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog->chooser));
}

static void show_folder(ThrPlayblastDialog *dialog)
{
    g_autofree char *folder = g_path_get_dirname(dialog->path);
    g_autofree char *uri = g_filename_to_uri(folder, NULL, NULL);
    gtk_show_uri(GTK_WINDOW(dialog), uri, GDK_CURRENT_TIME);
}

/* Closing it, or the window beneath it, cancels the work. */
static void unrealize(GtkWidget *widget)
{
    ThrPlayblastDialog *dialog = THR_PLAYBLAST_DIALOG(widget);
    g_cancellable_cancel(dialog->cancellable);
    g_clear_handle_id(&dialog->poll, g_source_remove);
    g_clear_object(&dialog->chooser);
    GTK_WIDGET_CLASS(thr_playblast_dialog_parent_class)->unrealize(widget);
}

static void finalize(GObject *object)
{
    ThrPlayblastDialog *dialog = THR_PLAYBLAST_DIALOG(object);
    thr_scene_unref(dialog->scene);
    thr_tracks_unref(dialog->tracks);
    g_array_unref(dialog->frames);
    g_object_unref(dialog->cancellable);
    g_free(dialog->device);
    g_free(dialog->path);
    G_OBJECT_CLASS(thr_playblast_dialog_parent_class)->finalize(object);
}

static void thr_playblast_dialog_class_init(ThrPlayblastDialogClass *class)
{
    GtkWidgetClass *widgets = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    widgets->unrealize = unrealize;
    gtk_widget_class_set_template_from_resource(widgets,
                                                "/org/throng/Workspace/playblast-dialog.ui");
    gtk_widget_class_bind_template_child(widgets, ThrPlayblastDialog, camera);
    gtk_widget_class_bind_template_child(widgets, ThrPlayblastDialog, size);
    gtk_widget_class_bind_template_child(widgets, ThrPlayblastDialog, format);
    gtk_widget_class_bind_template_child(widgets, ThrPlayblastDialog, range);
    gtk_widget_class_bind_template_child(widgets, ThrPlayblastDialog, cameras);
    gtk_widget_class_bind_template_child(widgets, ThrPlayblastDialog, rows);
    gtk_widget_class_bind_template_child(widgets, ThrPlayblastDialog, start);
    gtk_widget_class_bind_template_child(widgets, ThrPlayblastDialog, folder_button);
    gtk_widget_class_bind_template_child(widgets, ThrPlayblastDialog, bar);
    gtk_widget_class_bind_template_child(widgets, ThrPlayblastDialog, outcome);
    gtk_widget_class_bind_template_callback(widgets, choose_file);
    gtk_widget_class_bind_template_callback(widgets, show_folder);
    gtk_widget_class_add_binding_action(widgets, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void thr_playblast_dialog_init(ThrPlayblastDialog *dialog)
{
    gtk_widget_init_template(GTK_WIDGET(dialog));
    dialog->cancellable = g_cancellable_new();
    dialog->frames = g_array_new(FALSE, FALSE, sizeof(guint));
    if (!thr_movie_check_path(".mp4", NULL)) {
        adw_combo_row_set_selected(dialog->format, FORMAT_PICTURES);
        adw_action_row_set_subtitle(ADW_ACTION_ROW(dialog->format),
                                    _("Install ffmpeg to make movies"));
    }
}

void thr_playblast_dialog_open(GtkWidget *widget, const ThrToolbox *toolbox)
{
    ThrPlayblastDialog *dialog = g_object_new(thr_playblast_dialog_get_type(), "transient-for",
                                              gtk_widget_get_root(widget), NULL);
    ThrTracks *tracks = thr_live_finished_tracks(toolbox->live);
    dialog->scene = thr_scene_ref(thr_project_scene(toolbox->project));
    dialog->tracks = tracks ? thr_tracks_ref(tracks) : NULL;
    dialog->device = g_strdup(thr_live_device(toolbox->live));
    dialog->view = thr_viewpoint_camera(&toolbox->viewpoint);
    for (guint i = 0; i < dialog->scene->cameras.count; i++)
        gtk_string_list_append(dialog->cameras, dialog->scene->cameras.items[i].name);

    const ThrPlayState *play = thr_playhead_state(thr_live_playhead(toolbox->live));
    for (guint frame = play->first; frame <= play->last; frame++)
        g_array_append_val(dialog->frames, frame);
    g_autofree char *range =
        g_strdup_printf(_("%u to %u, the range of the timeline"), play->first, play->last);
    adw_action_row_set_subtitle(dialog->range, range);
    gtk_window_present(GTK_WINDOW(dialog));
}
