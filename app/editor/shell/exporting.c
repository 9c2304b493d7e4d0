/* The Export action: shows the dialog, runs the job and reports the result. */
#include "app/editor/shell/window.h"

#include "app/editor/panels/export.h"

#define SECONDS_SHOWN 12

static gboolean is_listed(ThrReport *problems, const char *message)
{
    for (guint i = 0; i < thr_report_count(problems); i++) {
        if (g_str_equal(thr_report_get(problems, i)->message, message))
            return TRUE;
    }
    return FALSE;
}

static void report_warnings(ThrWindow *window, ThrReport *report)
{
    for (guint i = 0; i < thr_report_count(report); i++) {
        const ThrReportEntry *entry = thr_report_get(report, i);
        if (entry->severity == THR_WARNING &&
            !is_listed(thr_project_problems(window->project), entry->message))
            thr_toast(GTK_WIDGET(window), "%s", entry->message);
    }
}

static void report_export(ThrWindow *window, const ThrExportRequest *request)
{
    report_warnings(window, request->report);
    guint agents = request->summary.agents;
    g_autofree char *name = g_filename_display_basename(request->path);
    g_autofree char *size = g_format_size(request->summary.bytes);
    g_autofree char *folder = g_path_get_dirname(request->path);
    AdwToast *toast = thr_toast(GTK_WIDGET(window),
                                g_dngettext(GETTEXT_PACKAGE, "Exported %u agent to “%s”, %s",
                                            "Exported %u agents to “%s”, %s", agents),
                                agents, name, size);
    adw_toast_set_timeout(toast, SECONDS_SHOWN);
    adw_toast_set_button_label(toast, _("Open _Folder"));
    adw_toast_set_action_target(toast, "^ay", folder);
    adw_toast_set_action_name(toast, "win.show-folder");
}

static void on_exported(gpointer owner, gpointer data, const GError *error)
{
    thr_window_update(owner);
    if (g_error_matches(error, THR_ERROR, THR_ERROR_CANCELLED))
        thr_toast(owner, _("The export was cancelled"));
    else if (error)
        thr_alert(owner, _("The Crowd Has Not Been Exported"), error->message);
    else
        report_export(owner, data);
}

static void start(GtkWindow *parent, ThrExportRequest *request)
{
    static const ThrJobKind exporting = {thr_export_request_run, on_exported,
                                         thr_export_request_free};
    ThrWindow *window = THR_WINDOW(parent);
    thr_job_start(&window->exporting, &exporting, window, request);
    thr_window_update(window);
}

static void show_dialog(ThrWindow *window)
{
    thr_window_finish_typing(window);
    if (!thr_project_is_valid(window->project)) {
        gtk_widget_show(window->left);
        thr_alert(GTK_WIDGET(window), _("The Scene Has Errors"),
                  _("Mend those that are listed in red under Problems, and export then."));
    } else if (thr_project_scene(window->project)->agent_count == 0) {
        thr_alert(GTK_WIDGET(window), _("There Is Nobody to Export"),
                  _("Draw a path or an area, and choose Add Crowd."));
    } else {
        if (!window->export_dialog)
            window->export_dialog =
                thr_export_dialog_new(GTK_WINDOW(window), window->project, window->live, start);
        gtk_window_present(window->export_dialog);
    }
}

static void show_folder(ThrWindow *window, const char *folder)
{
    g_autofree char *address = g_filename_to_uri(folder, NULL, NULL);
    gtk_show_uri(GTK_WINDOW(window), address, GDK_CURRENT_TIME);
}

void thr_window_add_exporting(ThrWindow *window)
{
    thr_window_add_action(window, "export", show_dialog);
    thr_window_add_action_with(window, "show-folder", "ay", show_folder);
}
