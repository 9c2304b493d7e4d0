#include "app/render/movie.h"

#include "app/render/canvas.h"
#include "base/error.h"
#include "base/output.h"
#include "base/text.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <math.h>
#include <sys/socket.h>
#include <unistd.h>

/* The descriptor by which ffmpeg knows the file that it writes. */
#define ENCODED_FD 3

struct ThrMovie {
    char *path;
    guint64 bytes;
    /* For an MP4. Its index is written by seeking, so ffmpeg gets a nameless file of its own. */
    ThrOutput *output;
    GSubprocess *ffmpeg;
    int feed, encoded, complaints;
};

static gboolean is_mp4(const char *path)
{
    return thr_path_has_extension(path, ".mp4");
}

/* The length of the last run of # in the file's own name, and its start. */
static int find_number(const char *pattern, const char **start)
{
    const char *last = strrchr(pattern, '#');
    if (!last || strchr(last, G_DIR_SEPARATOR))
        return 0;
    for (*start = last; *start > pattern && (*start)[-1] == '#';)
        --*start;
    return (int)(last - *start) + 1;
}

static char *frame_path(const char *pattern, guint frame)
{
    const char *start;
    int digits = find_number(pattern, &start);
    if (digits == 0)
        return g_strdup(pattern);
    return g_strdup_printf("%.*s%0*u%s", (int)(start - pattern), pattern, digits, frame,
                           start + digits);
}

gboolean thr_movie_holds_many(const char *path)
{
    const char *start;
    return is_mp4(path) || find_number(path, &start) > 0;
}

gboolean thr_movie_check_path(const char *path, GError **error)
{
    if (!is_mp4(path)) {
        return thr_path_has_extension(path, ".png") ||
               thr_fail(error, THR_ERROR_INPUT,
                        _("%s: end the name in .png for pictures, or in .mp4 for a movie"), path);
    }
    g_autofree char *program = g_find_program_in_path("ffmpeg");
    return program || thr_fail(error, THR_ERROR_FILE,
                               _("%s: install ffmpeg to make movies, or write numbered pictures "
                                 "with a name such as shot_####.png"),
                               path);
}

static int open_nameless(GError **error)
{
    g_autofree char *name = NULL;
    int fd = g_file_open_tmp("throng-movie-XXXXXX", &name, error);
    if (fd >= 0)
        g_unlink(name);
    return fd;
}

static gboolean start_ffmpeg(ThrMovie *movie, int width, int height, double fps, GError **error)
{
    movie->encoded = open_nameless(error);
    movie->complaints = movie->encoded < 0 ? -1 : open_nameless(error);
    if (movie->complaints < 0)
        return FALSE;
    /* A socket, as a pipe would raise SIGPIPE when ffmpeg gives up. */
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return thr_fail(error, THR_ERROR_FILE, "%s: %s", movie->path, g_strerror(errno));
    movie->feed = ends[0];

    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
    g_subprocess_launcher_take_stdin_fd(launcher, ends[1]);
    g_subprocess_launcher_take_stderr_fd(launcher, fcntl(movie->complaints, F_DUPFD_CLOEXEC, 0));
    g_subprocess_launcher_take_fd(launcher, fcntl(movie->encoded, F_DUPFD_CLOEXEC, 0), ENCODED_FD);
    /* 1,001,000 is a multiple of the denominator of every video rate. */
    g_autofree char *command = g_strdup_printf(
        "ffmpeg -v error -y -f rawvideo -pix_fmt rgb24 -s %dx%d -framerate %ld/1001000 -i - "
        "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709 -colorspace bt709 "
        "-color_primaries bt709 -color_trc iec61966-2-1 -c:v libx264 -preset veryfast -crf 18 "
        "-pix_fmt yuv420p -movflags +faststart -f mp4 /dev/fd/%d",
        width, height, lround(fps * 1001000), ENCODED_FD);
    g_auto(GStrv) words = g_strsplit(command, " ", -1);
    movie->ffmpeg = g_subprocess_launcher_spawnv(launcher, (const char *const *)words, error);
    return movie->ffmpeg != NULL;
}

ThrMovie *thr_movie_open(const char *path, int width, int height, double fps, GError **error)
{
    if (!thr_movie_check_path(path, error))
        return NULL;
    g_autoptr(ThrMovie) movie = g_new(ThrMovie, 1);
    *movie = (ThrMovie){g_strdup(path), .feed = -1, .encoded = -1, .complaints = -1};
    /* For pictures this only tries the folder. */
    g_autofree char *first = is_mp4(path) ? g_strdup(path) : frame_path(path, 0);
    movie->output = thr_output_open(first, error);
    if (!movie->output || (is_mp4(path) && !start_ffmpeg(movie, width, height, fps, error)))
        return NULL;
    if (!movie->ffmpeg)
        g_clear_pointer(&movie->output, thr_output_free);
    return g_steal_pointer(&movie);
}

static void close_fd(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

void thr_movie_free(ThrMovie *movie)
{
    if (!movie)
        return;
    if (movie->ffmpeg) {
        g_subprocess_force_exit(movie->ffmpeg);
        g_object_unref(movie->ffmpeg);
    }
    close_fd(&movie->feed);
    close_fd(&movie->encoded);
    close_fd(&movie->complaints);
    thr_output_free(movie->output);
    g_free(movie->path);
    g_free(movie);
}

static gboolean wait_for_ffmpeg(ThrMovie *movie)
{
    close_fd(&movie->feed);
    return g_subprocess_wait_check(movie->ffmpeg, NULL, NULL);
}

static gboolean fail_with_complaint(const ThrMovie *movie, GError **error)
{
    char said[240] = "";
    if (pread(movie->complaints, said, sizeof said - 1, 0) > 0)
        said[strcspn(said, "\n")] = '\0';
    g_autofree char *text = g_utf8_make_valid(said, -1);
    return thr_fail(error, THR_ERROR_FILE,
                    _("%s: ffmpeg could not make the movie (%s); write numbered pictures instead, "
                      "with a name such as shot_####.png"),
                    movie->path, text);
}

static gboolean feed_ffmpeg(ThrMovie *movie, const GdkPixbuf *picture, GError **error)
{
    for (int row = 0; row < gdk_pixbuf_get_height(picture); row++) {
        const guint8 *pixels =
            gdk_pixbuf_read_pixels(picture) + (gsize)row * gdk_pixbuf_get_rowstride(picture);
        for (gssize left = (gssize)3 * gdk_pixbuf_get_width(picture); left > 0;) {
            gssize sent = send(movie->feed, pixels, left, MSG_NOSIGNAL);
            if (sent < 0 && errno != EINTR) {
                wait_for_ffmpeg(movie);
                return fail_with_complaint(movie, error);
            }
            pixels += MAX(sent, 0);
            left -= MAX(sent, 0);
        }
    }
    return TRUE;
}

gboolean thr_movie_add(ThrMovie *movie, guint frame, GdkPixbuf *picture, GError **error)
{
    if (movie->ffmpeg)
        return feed_ffmpeg(movie, picture, error);
    g_autoptr(GBytes) png = thr_picture_encode(picture, error);
    if (!png)
        return FALSE;
    g_autofree char *path = frame_path(movie->path, frame);
    movie->bytes += g_bytes_get_size(png);
    return thr_output_save(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), error);
}

gboolean thr_movie_finish(ThrMovie *movie, guint64 *bytes, GError **error)
{
    *bytes = movie->bytes;
    if (!movie->ffmpeg)
        return TRUE;
    if (!wait_for_ffmpeg(movie))
        return fail_with_complaint(movie, error);
    g_autoptr(GMappedFile) encoded = g_mapped_file_new_from_fd(movie->encoded, FALSE, error);
    if (!encoded)
        return FALSE;
    *bytes = g_mapped_file_get_length(encoded);
    if (*bytes == 0)
        return fail_with_complaint(movie, error);
    thr_output_write(movie->output, g_mapped_file_get_contents(encoded), *bytes);
    return thr_output_commit(movie->output, error);
}
