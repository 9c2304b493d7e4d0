/* The `throng-editor` program. */
#include "app/check/check.h"
#include "app/editor/live/live.h"
#include "app/editor/shell/application.h"
#include "app/program/program.h"

int main(int argc, char **argv)
{
    thr_program_start();
    thr_check_serve(argc, argv);
    gtk_disable_setlocale();
    g_set_prgname(THR_APPLICATION_ID);
    g_set_application_name("Throng");
    g_autoptr(GApplication) application = thr_application_new();
    int status = g_application_run(application, argc, argv);
    thr_live_shutdown();
    return status;
}
