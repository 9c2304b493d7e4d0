/* The child is forked and runs no other program: there is then no second executable to install and
 * find, and no library to load again for each call. */
#include "base/os/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static void lower_limit(int resource, rlim_t max)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur > max) {
        limit.rlim_cur = max;
        setrlimit(resource, &limit);
    }
}

static void confine_child(rlim_t seconds, rlim_t address_space)
{
    /* The handlers are the parent's, and would clean up or report on its behalf. */
    for (int number = 1; number < SIGRTMIN; number++)
        (void)signal(number, SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int null = open("/dev/null", O_WRONLY);
    dup2(null, STDOUT_FILENO);
    dup2(null, STDERR_FILENO);
    lower_limit(RLIMIT_CORE, 0);
    lower_limit(RLIMIT_CPU, seconds);
    lower_limit(RLIMIT_AS, address_space);
    /* A blocked child, as on a pipe that a file names as its buffer, uses no processor time. */
    alarm(10 * seconds);
}

static guint64 address_space_in_use(void)
{
    g_autofree char *sizes = NULL;
    if (!g_file_get_contents("/proc/self/statm", &sizes, NULL, NULL))
        return G_MAXUINT64 / 2;
    return g_ascii_strtoull(sizes, NULL, 10) * sysconf(_SC_PAGESIZE);
}

/* The exit status is not used, because a host program may reap our children itself. */
FILE *thr_os_run_sandboxed(void (*function)(FILE *reply, gpointer data), gpointer data,
                           guint64 seconds, guint64 bytes)
{
    rlim_t address_space = address_space_in_use() + bytes;
    int descriptor = memfd_create("throng-reply", MFD_CLOEXEC);
    FILE *reply = descriptor < 0 ? NULL : fdopen(descriptor, "w+");
    if (!reply)
        return NULL;
    pid_t child = fork();
    if (child < 0) {
        int cause = errno;
        (void)fclose(reply);
        errno = cause;
        return NULL;
    }
    if (child == 0) {
        confine_child(seconds, address_space);
        function(reply, data);
        _exit(fflush(reply) != 0);
    }
    while (waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;
    rewind(reply);
    return reply;
}
