/* Saving, and closing a window without losing work. */
#include "app/editor/shell/window.h"

#include "app/editor/model/file-names.h"
#include "app/editor/store/preferences.h"
#include "app/editor/store/scene-file.h"
#include "base/text.h"

static void save(ThrWindow *window);
static void save_as(ThrWindow *window);

static gboolean write_file(gpointer data, G_GNUC_UNUSED const ThrProgress *progress, GError **error)
{
    return thr_scene_file_save(data, error);
}

static void saving_free(gpointer data)
{
    thr_saving_clear(data);
    g_free(data);
}

static void on_conflict_answered(ThrWindow *window, const char *answer)
{
    if (g_str_equal(answer, "replace")) {
        g_clear_pointer(&window->digest, g_free);
        save(window);
    } else if (g_str_equal(answer, "save-as")) {
        save_as(window);
    } else {
        window->close_when_saved = FALSE;
    }
}

static void ask_about_conflict(ThrWindow *window)
{
    g_autofree char *name = thr_window_scene_name(window);
    g_autofree char *body = g_strdup_printf(_("Another program has changed “%s” since it was "
                                              "opened. Replacing it loses those changes."),
                                            name);
    AdwMessageDialog *dialog =
        thr_question_new(GTK_WIDGET(window), _("The File Has Changed"), body);
    adw_message_dialog_add_responses(dialog, "replace", _("_Replace"), "save-as", _("Save _As…"),
                                     NULL);
    adw_message_dialog_set_response_appearance(dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_conflict_answered), window,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void continue_after_save(ThrWindow *window)
{
    if (window->save_again)
        save(window);
    else if (window->close_when_saved)
        gtk_window_close(GTK_WINDOW(window));
}

static void report_comments(ThrWindow *window, const char *copy)
{
    g_autofree char *name = g_filename_display_basename(copy);
    g_autofree char *body = g_strdup_printf(
        _("The editor cannot write comments, so the file that had them has been kept as “%s”."),
        name);
    AdwMessageDialog *dialog =
        thr_question_new(GTK_WIDGET(window), _("Saved Without Comments"), body);
    adw_message_dialog_set_response_label(dialog, "cancel", _("_Close"));
    g_signal_connect_object(dialog, "response", G_CALLBACK(continue_after_save), window,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

/* The project takes a new file only once that has been written. */
static void on_written(gpointer owner, gpointer data, const GError *error)
{
    ThrWindow *window = owner;
    ThrSaving *saving = data;
    if (saving->changed_outside) {
        ask_about_conflict(window);
        return;
    }
    if (error) {
        window->close_when_saved = FALSE;
        thr_alert(GTK_WIDGET(window), _("The Scene Has Not Been Saved"), error->message);
        return;
    }
    g_free(window->digest);
    window->digest = g_strdup(saving->digest);
    if (g_strcmp0(thr_project_file(window->project), saving->path) != 0)
        thr_project_move(window->project, saving->path);
    thr_project_mark_saved(window->project, saving->text);
    thr_recent_files_add(saving->path);
    if (saving->commented_copy)
        report_comments(window, saving->commented_copy);
    else
        continue_after_save(window);
}

static void save_to(ThrWindow *window, const char *path)
{
    static const ThrJobKind writing = {write_file, on_written, saving_free};
    const char *file = thr_project_file(window->project);
    window->save_again = window->saving != NULL;
    if (window->saving)
        return;
    ThrSaving *saving = g_new(ThrSaving, 1);
    *saving = (ThrSaving){.path = g_strdup(path)};
    if (g_strcmp0(file, path) == 0) {
        saving->text = g_strdup(thr_project_text(window->project));
        saving->digest = g_strdup(window->digest);
    } else {
        g_autoptr(cJSON) moved = cJSON_Parse(thr_project_text(window->project));
        thr_file_names_move(moved, file, path);
        saving->text = thr_json_print_line(moved);
    }
    thr_job_start(&window->saving, &writing, window, saving);
}

static void on_replacing_answered(GObject *dialog, const char *answer, ThrWindow *window)
{
    if (g_str_equal(answer, "replace"))
        save_to(window, g_object_get_data(dialog, "path"));
    else
        window->close_when_saved = FALSE;
}

static void on_path_chosen(GtkWidget *widget, char **paths)
{
    ThrWindow *window = THR_WINDOW(widget);
    if (!paths) {
        window->close_when_saved = FALSE;
        return;
    }
    gboolean as_typed = thr_path_has_extension(paths[0], ".throng");
    g_autofree char *path = g_strconcat(paths[0], as_typed ? NULL : ".throng", NULL);
    if (window->saving) {
        thr_alert(widget, _("The Scene Has Not Been Saved"),
                  _("An earlier save is still being written. Try again when it is done."));
    } else if (as_typed || !g_file_test(path, G_FILE_TEST_EXISTS)) {
        save_to(window, path);
    } else {
        /* The chooser has asked only about the name as it was typed. */
        AdwMessageDialog *dialog = thr_replace_question_new(widget, path);
        g_object_set_data_full(G_OBJECT(dialog), "path", g_strdup(path), g_free);
        g_signal_connect_object(dialog, "response", G_CALLBACK(on_replacing_answered), window, 0);
        gtk_window_present(GTK_WINDOW(dialog));
    }
}

static void save_as(ThrWindow *window)
{
    thr_window_finish_typing(window);
    g_autofree char *name = g_strdelimit(thr_window_scene_name(window), "/", '-');
    g_autofree char *whole =
        g_strconcat(name, thr_project_file(window->project) ? NULL : ".throng", NULL);
    ThrFileRequest request = {.action = GTK_FILE_CHOOSER_ACTION_SAVE,
                              .title = _("Save Scene"),
                              .kind = _("Throng scenes"),
                              .suffixes = "throng",
                              .folder = thr_project_scene(window->project)->folder,
                              .name = whole};
    thr_choose_files(GTK_WIDGET(window), &request, on_path_chosen);
}

static void save(ThrWindow *window)
{
    thr_window_finish_typing(window);
    if (thr_project_file(window->project))
        save_to(window, thr_project_file(window->project));
    else
        save_as(window);
}

static void on_closing_answered(ThrWindow *window, const char *answer)
{
    window->close_when_saved = g_str_equal(answer, "save");
    window->may_discard = g_str_equal(answer, "discard");
    window->may_stop_export =
        g_str_equal(answer, "stop") || (window->may_stop_export && !g_str_equal(answer, "cancel"));
    if (window->close_when_saved)
        save(window);
    else if (!g_str_equal(answer, "cancel"))
        gtk_window_close(GTK_WINDOW(window));
}

static AdwMessageDialog *changes_question_new(ThrWindow *window)
{
    g_autofree char *name = thr_window_scene_name(window);
    g_autofree char *body = g_strdup_printf(_("“%s” has changes that would be lost."), name);
    AdwMessageDialog *dialog = thr_question_new(GTK_WIDGET(window), _("Save Changes?"), body);
    adw_message_dialog_add_responses(dialog, "discard", _("_Discard"), "save", _("_Save"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    return dialog;
}

static gboolean on_close_request(ThrWindow *window)
{
    thr_window_finish_typing(window);
    window->close_when_saved = window->saving != NULL;
    AdwMessageDialog *dialog = NULL;
    if (window->saving)
        return TRUE;
    if (window->exporting && !window->may_stop_export) {
        dialog = thr_question_new(GTK_WIDGET(window), _("Stop Exporting?"),
                                  _("The export is not finished, and would leave no file."));
        adw_message_dialog_add_response(dialog, "stop", _("_Stop"));
        adw_message_dialog_set_response_appearance(dialog, "stop", ADW_RESPONSE_DESTRUCTIVE);
    } else if (window->project && thr_project_is_modified(window->project) &&
               !window->may_discard) {
        dialog = changes_question_new(window);
    } else {
        return FALSE;
    }
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_closing_answered), window,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
    return TRUE;
}

void thr_window_add_saving(ThrWindow *window)
{
    thr_window_add_action(window, "save", save);
    thr_window_add_action(window, "save-as", save_as);
    g_signal_connect(window, "close-request", G_CALLBACK(on_close_request), NULL);
}
