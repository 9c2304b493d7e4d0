#include "base/os/watchdog.h"

#include "base/os/process.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define TICK_SECONDS 0.25
#define MAX_LINE_BYTES 65536

typedef struct {
    ThrWatchdog *watchdog;
    GPid id;
    int output;
    GString *unread;
    double silent_seconds;
    double processor_seconds; /* at the last tick */
    gint64 tick_time;
} Child;

static void prepare_child(G_GNUC_UNUSED gpointer data)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    dup2(STDOUT_FILENO, STDERR_FILENO);
}

static double processor_seconds(GPid id)
{
    clockid_t clock;
    struct timespec used = {0};
    if (clock_getcpuclockid(id, &clock) == 0)
        clock_gettime(clock, &used);
    return (double)used.tv_sec + (double)used.tv_nsec * 1e-9;
}

/* True if one of its threads is running, or waiting for a processor. */
static gboolean is_runnable(GPid id)
{
    g_autofree char *folder = g_strdup_printf("/proc/%d/task", id);
    g_autoptr(GDir) threads = g_dir_open(folder, 0, NULL);
    for (const char *thread; threads && (thread = g_dir_read_name(threads));) {
        g_autofree char *path = g_build_filename(folder, thread, "stat", NULL);
        g_autofree char *status = NULL;
        if (g_file_get_contents(path, &status, NULL, NULL) && strstr(status, ") R "))
            return TRUE;
    }
    return FALSE;
}

/* A tick never counts for more than its length, so that being suspended costs nothing. */
static void count_time(Child *child)
{
    gint64 now = g_get_monotonic_time();
    if ((double)(now - child->tick_time) < TICK_SECONDS * G_USEC_PER_SEC)
        return;
    double total = processor_seconds(child->id);
    double used = total - child->processor_seconds;
    child->silent_seconds += is_runnable(child->id) ? MIN(used, TICK_SECONDS) : TICK_SECONDS;
    child->processor_seconds = total;
    child->tick_time = now;
}

/* FALSE when there will be no more. */
static gboolean read_lines(Child *child)
{
    char bytes[4096];
    gssize count = read(child->output, bytes, sizeof bytes);
    if (count <= 0)
        return count < 0 && errno == EINTR;
    GString *unread = g_string_append_len(child->unread, bytes, count);
    for (char *end; (end = memchr(unread->str, '\n', unread->len));) {
        *end = '\0';
        if (child->watchdog->listen(unread->str, child->watchdog->data))
            child->silent_seconds = 0;
        g_string_erase(unread, 0, end + 1 - unread->str);
    }
    if (unread->len > MAX_LINE_BYTES)
        g_string_truncate(unread, 0);
    return TRUE;
}

static ThrChildEnd listen_to(Child *child)
{
    for (;;) {
        struct pollfd output = {.fd = child->output, .events = POLLIN};
        gboolean has_ended = poll(&output, 1, (int)(TICK_SECONDS * 1000)) > 0 && !read_lines(child);
        if (thr_os_stop_requested())
            return THR_CHILD_CANCELLED;
        if (has_ended)
            return THR_CHILD_EXITED;
        count_time(child);
        if (child->silent_seconds > child->watchdog->seconds)
            return THR_CHILD_HUNG;
    }
}

/* The signal that ended it, or 0. A process that is stuck in a graphics driver may never end, so
 * the wait is short. A host program may have reaped it already. */
static int reap(GPid id)
{
    int status = 0;
    for (int tries = 0; tries < 1000 && waitpid(id, &status, WNOHANG) == 0; tries++)
        g_usleep(2000);
    return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}

static gboolean is_own_fault(int number)
{
    return number == SIGSEGV || number == SIGBUS || number == SIGILL || number == SIGFPE ||
           number == SIGABRT || number == SIGTRAP;
}

gboolean thr_os_run_watched(const char *const *argv, ThrWatchdog *watchdog, GError **error)
{
    Child child = {.watchdog = watchdog, .tick_time = g_get_monotonic_time()};
    if (!g_spawn_async_with_pipes(NULL, (char **)argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD,
                                  prepare_child, NULL, &child.id, NULL, &child.output, NULL, error))
        return FALSE;
    child.unread = g_string_new(NULL);
    watchdog->end = listen_to(&child);
    if (watchdog->end != THR_CHILD_EXITED)
        kill(child.id, SIGKILL);
    watchdog->signal = reap(child.id);
    if (watchdog->end == THR_CHILD_EXITED && watchdog->signal)
        watchdog->end = is_own_fault(watchdog->signal) ? THR_CHILD_CRASHED : THR_CHILD_KILLED;
    close(child.output);
    g_string_free(child.unread, TRUE);
    return TRUE;
}
