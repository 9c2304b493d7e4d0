#include "sim/tracks/files.h"

#include "base/error.h"
#include "base/text.h"
#include "sim/tracks/formats.h"
#include "sim/tracks/store.h"

static const ThrTracksFormat *const formats[] = {
    &thr_tracks_binary_format,
    &thr_tracks_text_format,
    &thr_tracks_sqlite_format,
    &thr_tracks_hdf5_format,
};

struct ThrTracksWriter {
    ThrOutput *output;
    ThrTracks *tracks; /* holds a chunk until it is written */
    const ThrTracksFormat *format;
    guint frame_count;
};

/* A scene without agents gives only the set and the characters, and fits any tracks. */
gboolean thr_tracks_are_stale(const ThrTracks *tracks, const ThrScene *scene)
{
    if (!tracks->fingerprint || scene->agent_count == 0)
        return FALSE;
    g_autofree char *fingerprint = thr_scene_fingerprint(scene);
    return !g_str_equal(fingerprint, tracks->fingerprint);
}

static void report_if_stale(const ThrTracks *tracks, const ThrScene *scene, ThrReport *report)
{
    if (report && thr_tracks_are_stale(tracks, scene))
        thr_report_add(report, THR_WARNING, NULL,
                       _("%s is stale: %s has changed since it was simulated; simulate it again"),
                       tracks->file, scene->file);
}

static const ThrTracksFormat *format_by_extension(const char *path)
{
    for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (thr_path_has_extension(path, formats[i]->extension))
            return formats[i];
    }
    return NULL;
}

/* By signature, else by extension. Anything else, a pipe too, is read as a text table. */
static const ThrTracksFormat *detect_format(const char *path, GBytes *bytes)
{
    for (guint i = 0; bytes && i < G_N_ELEMENTS(formats); i++) {
        const char *signature = formats[i]->signature;
        if (signature && g_bytes_get_size(bytes) >= strlen(signature) &&
            memcmp(g_bytes_get_data(bytes, NULL), signature, strlen(signature)) == 0)
            return formats[i];
    }
    const ThrTracksFormat *format = bytes ? format_by_extension(path) : NULL;
    return format ? format : &thr_tracks_text_format;
}

ThrTracks *thr_tracks_load(const char *path, const ThrScene *scene, const ThrTracksHints *hints,
                           ThrReport *report, GError **error)
{
    g_autoptr(GMappedFile) mapped =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new(path, FALSE, NULL) : NULL;
    g_autoptr(GBytes) bytes = mapped ? g_mapped_file_get_bytes(mapped) : NULL;
    ThrTracksSource source = {.path = path, .bytes = bytes, .scene = scene, .report = report};
    if (hints)
        source.hints = *hints;
    if (source.hints.columns && !thr_tracks_check_columns(source.hints.columns, error))
        return NULL;
    ThrTracks *tracks = detect_format(path, bytes)->read(&source, error);
    if (tracks)
        report_if_stale(tracks, scene, report);
    return tracks;
}

char *thr_tracks_extensions(gboolean writable)
{
    GString *list = g_string_new(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (!writable || formats[i]->write_frame)
            g_string_append_printf(list, "%s%s", list->len ? ", " : "", formats[i]->extension);
    }
    return g_string_free(list, FALSE);
}

gboolean thr_tracks_check_path(const char *path, GError **error)
{
    const ThrTracksFormat *format = format_by_extension(path);
    g_autofree char *choices = thr_tracks_extensions(TRUE);
    return (format && format->write_frame) ||
           thr_fail(error, THR_ERROR_INPUT,
                    _("%s: is no format that tracks are written in; end the name in one of %s"),
                    path, choices);
}

gboolean thr_tracks_save_as(ThrTracks *tracks, const char *path, GError **error)
{
    if (!thr_tracks_check_path(path, error))
        return FALSE;
    tracks = tracks->unedited ? tracks->unedited : tracks;
    const ThrTracksFormat *format = format_by_extension(path);
    if (format == &thr_tracks_binary_format)
        return thr_tracks_save(tracks, path, error);
    g_autoptr(ThrOutput) output = thr_output_open(path, error);
    if (!output)
        return FALSE;
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, tracks->agents->len);
    format->write_header(output, tracks);
    for (guint frame = 0; frame < tracks->frame_count; frame++) {
        if (!thr_tracks_read_frame(tracks, frame, samples, error))
            return FALSE;
        format->write_frame(output, tracks, frame, samples);
    }
    if (format->write_end)
        format->write_end(output, tracks, tracks->frame_count);
    return thr_output_commit(output, error);
}

ThrTracksWriter *thr_tracks_writer_open(const char *path, const ThrScene *scene,
                                        const char *const *actions, GError **error)
{
    ThrOutput *output = thr_tracks_check_path(path, error) ? thr_output_open(path, error) : NULL;
    if (!output)
        return NULL;
    ThrTracksWriter *writer = g_new0(ThrTracksWriter, 1);
    writer->output = output;
    writer->tracks = thr_tracks_new(scene, actions);
    writer->format = format_by_extension(path);
    writer->format->write_header(output, writer->tracks);
    return writer;
}

gboolean thr_tracks_writer_append(ThrTracksWriter *writer, const ThrTrackSample *samples,
                                  GError **error)
{
    writer->format->write_frame(writer->output, writer->tracks, writer->frame_count, samples);
    writer->frame_count++;
    return thr_output_check(writer->output, error);
}

gboolean thr_tracks_writer_commit(ThrTracksWriter *writer, guint64 *bytes, GError **error)
{
    if (writer->format->write_end)
        writer->format->write_end(writer->output, writer->tracks, writer->frame_count);
    if (bytes)
        *bytes = thr_output_size(writer->output);
    return thr_output_commit(writer->output, error);
}

void thr_tracks_writer_free(ThrTracksWriter *writer)
{
    if (!writer)
        return;
    thr_output_free(writer->output);
    thr_tracks_unref(writer->tracks);
    g_free(writer);
}
