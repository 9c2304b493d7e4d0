#include "base/os/encoder.h"

#include "base/error.h"

#include <fcntl.h>
#include <gio/gio.h>
#include <sys/socket.h>
#include <unistd.h>

/* The output file's descriptor in the child. */
#define OUTPUT_FD 3

struct ThrOsEncoder {
    GSubprocess *child;
    int input, output, messages;
};

static int open_unnamed(GError **error)
{
    g_autofree char *name = NULL;
    int fd = g_file_open_tmp("throng-movie-XXXXXX", &name, error);
    if (fd >= 0)
        unlink(name);
    return fd;
}

ThrOsEncoder *thr_os_encoder_start(const char *command, const char *target, GError **error)
{
    g_autoptr(ThrOsEncoder) encoder = g_new0(ThrOsEncoder, 1);
    encoder->input = -1;
    encoder->output = open_unnamed(error);
    encoder->messages = encoder->output < 0 ? -1 : open_unnamed(error);
    if (encoder->messages < 0)
        return NULL;
    /* A socket, because a pipe would raise SIGPIPE when the child exits early. */
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        thr_fail(error, THR_ERROR_FILE, "%s: %s", target, g_strerror(errno));
        return NULL;
    }
    encoder->input = ends[0];

    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
    g_subprocess_launcher_take_stdin_fd(launcher, ends[1]);
    g_subprocess_launcher_take_stderr_fd(launcher, fcntl(encoder->messages, F_DUPFD_CLOEXEC, 0));
    g_subprocess_launcher_take_fd(launcher, fcntl(encoder->output, F_DUPFD_CLOEXEC, 0), OUTPUT_FD);
    g_autofree char *line = g_strdup_printf("%s /dev/fd/%d", command, OUTPUT_FD);
    g_auto(GStrv) argv = g_strsplit(line, " ", -1);
    encoder->child = g_subprocess_launcher_spawnv(launcher, (const char *const *)argv, error);
    return encoder->child ? g_steal_pointer(&encoder) : NULL;
}

static void close_fd(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

void thr_os_encoder_free(ThrOsEncoder *encoder)
{
    if (!encoder)
        return;
    if (encoder->child) {
        g_subprocess_force_exit(encoder->child);
        g_object_unref(encoder->child);
    }
    close_fd(&encoder->input);
    close_fd(&encoder->output);
    close_fd(&encoder->messages);
    g_free(encoder);
}

gboolean thr_os_encoder_write(ThrOsEncoder *encoder, const guint8 *bytes, gsize size)
{
    for (gsize done = 0; done < size;) {
        gssize sent = send(encoder->input, bytes + done, size - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return FALSE;
        done += MAX(sent, 0);
    }
    return TRUE;
}

gboolean thr_os_encoder_wait(ThrOsEncoder *encoder)
{
    close_fd(&encoder->input);
    return g_subprocess_wait_check(encoder->child, NULL, NULL);
}

GMappedFile *thr_os_encoder_output(const ThrOsEncoder *encoder, GError **error)
{
    return g_mapped_file_new_from_fd(encoder->output, FALSE, error);
}

char *thr_os_encoder_message(const ThrOsEncoder *encoder)
{
    char line[240] = "";
    if (pread(encoder->messages, line, sizeof line - 1, 0) > 0)
        line[strcspn(line, "\n")] = '\0';
    return g_utf8_make_valid(line, -1);
}
