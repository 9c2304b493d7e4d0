#include "base/os/process.h"

#include "base/os/files.h"

#include <dlfcn.h>
#include <link.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#define PROGRAM_LINK "/proc/self/exe"

static volatile sig_atomic_t caught_signal;

char *thr_os_program_path(void)
{
    return g_file_read_link(PROGRAM_LINK, NULL);
}

char *thr_os_module_path(void)
{
    Dl_info info;
    struct link_map *module = NULL;
    /* The executable's own name is empty here. */
    if (dladdr1((const void *)&caught_signal, &info, (void **)&module, RTLD_DL_LINKMAP) &&
        *module->l_name)
        return thr_os_real_path(module->l_name);
    return thr_os_program_path();
}

gint64 thr_os_program_mtime(void)
{
    struct stat status;
    return stat(PROGRAM_LINK, &status) == 0 ? status.st_mtime : 0;
}

gboolean thr_os_stderr_is_terminal(void)
{
    return isatty(STDERR_FILENO);
}

static void catch_signal(int number)
{
    caught_signal = number;
}

void thr_os_catch_stop_signals(void)
{
    struct sigaction action = {.sa_handler = catch_signal, .sa_flags = SA_RESETHAND | SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGXFSZ, SIG_IGN);
}

gboolean thr_os_stop_requested(void)
{
    return caught_signal != 0;
}

void thr_os_resend_stop_signal(void)
{
    if (!caught_signal)
        return;
    signal(caught_signal, SIG_DFL);
    raise(caught_signal);
}

static void start_group(G_GNUC_UNUSED gpointer data)
{
    setsid();
}

GSubprocess *thr_os_spawn_group(const char *const *argv, const char *log, GError **error)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_NONE);
    g_subprocess_launcher_set_stdout_file_path(launcher, log);
    g_subprocess_launcher_set_child_setup(launcher, start_group, NULL, NULL);
    return g_subprocess_launcher_spawnv(launcher, argv, error);
}

void thr_os_stop_group(const char *identifier)
{
    kill(-(pid_t)g_ascii_strtoll(identifier, NULL, 10), SIGTERM);
}
