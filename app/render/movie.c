#include "app/render/movie.h"

#include "app/render/canvas.h"
#include "base/error.h"
#include "base/os/encoder.h"
#include "base/output.h"
#include "base/text.h"

#include <math.h>

typedef struct {
    const char *name;
    const char *options; /* for a picture with few visible losses */
    gboolean is_h264;
} Encoder;

/* Best first. The last is part of every ffmpeg. */
static const Encoder encoders[] = {
    {"libx264", "-preset veryfast -crf 18", TRUE},
    {"libopenh264", "-b:v 20M", TRUE},
    {"h264_nvenc", "-qp 18", TRUE},
    {"libvpx-vp9", "-deadline realtime -crf 20 -b:v 0", FALSE},
    {"mpeg4", "-q:v 2", FALSE},
};

struct ThrMovie {
    char *path;
    int width, height;
    double fps;
    guint64 bytes;
    /* For an MP4. Its index is written by seeking, so ffmpeg gets an unnamed file of its own. */
    ThrOutput *output;
    ThrOsEncoder *ffmpeg;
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

gboolean thr_movie_is_sequence(const char *path)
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

static gboolean fail_with_ffmpeg_message(const ThrMovie *movie, GError **error)
{
    g_autofree char *text = thr_os_encoder_message(movie->ffmpeg);
    return thr_fail(error, THR_ERROR_FILE,
                    _("%s: ffmpeg could not make the movie (%s); write numbered pictures instead, "
                      "with a name such as shot_####.png"),
                    movie->path, text);
}

static gboolean start_ffmpeg(ThrMovie *movie, const Encoder *encoder, GError **error)
{
    /* 1,001,000 is a multiple of the denominator of every video rate. */
    g_autofree char *command = g_strdup_printf(
        "ffmpeg -v error -y -f rawvideo -pix_fmt rgb24 -s %dx%d -framerate %ld/1001000 -i - "
        "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709 -colorspace bt709 "
        "-color_primaries bt709 -color_trc iec61966-2-1 -c:v %s %s "
        "-pix_fmt yuv420p -movflags +faststart -f mp4",
        movie->width, movie->height, lround(movie->fps * 1001000), encoder->name, encoder->options);
    thr_os_encoder_free(movie->ffmpeg);
    movie->ffmpeg = thr_os_encoder_start(command, movie->path, error);
    return movie->ffmpeg != NULL;
}

static gboolean encodes_black_frame(ThrMovie *movie)
{
    gsize size = (gsize)3 * movie->width * movie->height;
    g_autofree guint8 *black = g_malloc0(size);
    thr_os_encoder_write(movie->ffmpeg, black, size);
    return thr_os_encoder_wait(movie->ffmpeg);
}

/* Each is tried, because ffmpeg also lists encoders whose library or hardware is missing. */
static gboolean start_best_encoder(ThrMovie *movie, ThrReport *report, GError **error)
{
    for (const Encoder *encoder = encoders; encoder < encoders + G_N_ELEMENTS(encoders);
         encoder++) {
        if (!start_ffmpeg(movie, encoder, error))
            return FALSE;
        if (!encodes_black_frame(movie))
            continue;
        if (!encoder->is_h264)
            thr_report_add(
                report, THR_NOTE, NULL,
                _("%s: this ffmpeg could not encode H.264, so the movie is made with %s, "
                  "which fewer players know"),
                movie->path, encoder->name);
        return start_ffmpeg(movie, encoder, error);
    }
    return fail_with_ffmpeg_message(movie, error);
}

ThrMovie *thr_movie_open(const char *path, int width, int height, double fps, ThrReport *report,
                         GError **error)
{
    if (!thr_movie_check_path(path, error))
        return NULL;
    g_autoptr(ThrMovie) movie = g_new(ThrMovie, 1);
    *movie = (ThrMovie){.path = g_strdup(path), .width = width, .height = height, .fps = fps};
    /* For PNGs this only checks that the folder is writable. */
    g_autofree char *first = is_mp4(path) ? g_strdup(path) : frame_path(path, 0);
    movie->output = thr_output_open(first, error);
    if (!movie->output || (is_mp4(path) && !start_best_encoder(movie, report, error)))
        return NULL;
    if (!movie->ffmpeg)
        g_clear_pointer(&movie->output, thr_output_free);
    return g_steal_pointer(&movie);
}

void thr_movie_free(ThrMovie *movie)
{
    if (!movie)
        return;
    thr_os_encoder_free(movie->ffmpeg);
    thr_output_free(movie->output);
    g_free(movie->path);
    g_free(movie);
}

static gboolean feed_ffmpeg(ThrMovie *movie, const GdkPixbuf *picture, GError **error)
{
    for (int row = 0; row < gdk_pixbuf_get_height(picture); row++) {
        const guint8 *pixels =
            gdk_pixbuf_read_pixels(picture) + (gsize)row * gdk_pixbuf_get_rowstride(picture);
        if (!thr_os_encoder_write(movie->ffmpeg, pixels,
                                  (gsize)3 * gdk_pixbuf_get_width(picture))) {
            thr_os_encoder_wait(movie->ffmpeg);
            return fail_with_ffmpeg_message(movie, error);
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
    if (!thr_os_encoder_wait(movie->ffmpeg))
        return fail_with_ffmpeg_message(movie, error);
    g_autoptr(GMappedFile) encoded = thr_os_encoder_output(movie->ffmpeg, error);
    if (!encoded)
        return FALSE;
    *bytes = g_mapped_file_get_length(encoded);
    if (*bytes == 0)
        return fail_with_ffmpeg_message(movie, error);
    thr_output_write(movie->output, g_mapped_file_get_contents(encoded), *bytes);
    return thr_output_commit(movie->output, error);
}
