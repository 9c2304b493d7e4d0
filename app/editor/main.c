/* The `throng-editor` program. */
#include "app/editor/viewport/workspace.h"
#include "app/program/program.h"
#include "sim/scene/document.h"

#include <adwaita.h>

static void show_window(GtkApplication *application, const char *file)
{
    ThrProject *project = thr_project_new(file ? thr_document_load(file, NULL) : NULL, file);
    GtkWidget *window = gtk_application_window_new(application);
    g_object_set_data_full(G_OBJECT(window), "project", project, g_object_unref);
    gtk_window_set_default_size(GTK_WINDOW(window), 740, 660);
    g_autoptr(ThrLive) live = thr_live_new(project);
    gtk_window_set_child(GTK_WINDOW(window), thr_workspace_new(project, live));
    gtk_window_present(GTK_WINDOW(window));
}

int main(int argc, char **argv)
{
    thr_program_start();
    gtk_disable_setlocale();
    g_autoptr(AdwApplication) application = adw_application_new(NULL, G_APPLICATION_NON_UNIQUE);
    g_signal_connect(application, "activate", G_CALLBACK(show_window), argc > 1 ? argv[1] : NULL);
    int status = g_application_run(G_APPLICATION(application), 1, argv);
    thr_live_shutdown();
    return status;
}
