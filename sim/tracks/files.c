#include "sim/tracks/files.h"

#include "base/error.h"
#include "base/text.h"
#include "sim/tracks/formats.h"
#include "sim/tracks/store.h"

struct ThrTracksWriter {
    ThrOutput *output;
    ThrTracks *tracks; /* holds a chunk until it is written */
    gboolean csv;
    guint frame_count;
};

/* A scene without agents gives only the set and the characters, and fits any tracks. */
static void report_if_stale(const ThrTracks *tracks, const ThrScene *scene, ThrReport *report)
{
    if (!report || !tracks->fingerprint || scene->agent_count == 0)
        return;
    g_autofree char *fingerprint = thr_scene_fingerprint(scene);
    if (!g_str_equal(fingerprint, tracks->fingerprint))
        thr_report_add(report, THR_WARNING, NULL,
                       _("%s is stale: %s has changed since it was simulated; simulate it again"),
                       tracks->file, scene->file);
}

ThrTracks *thr_tracks_load(const char *path, const ThrScene *scene, const ThrTracksHints *hints,
                           ThrReport *report, GError **error)
{
    g_autoptr(GMappedFile) mapped =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new(path, FALSE, NULL) : NULL;
    g_autoptr(GBytes) bytes = mapped ? g_mapped_file_get_bytes(mapped) : NULL;
    if (!bytes || !(thr_binary_is_tracks(bytes) || thr_path_has_extension(path, ".tracks")))
        return thr_import_tracks(path, scene, hints ? *hints : (ThrTracksHints){0}, report, error);
    ThrTracks *tracks = thr_binary_read(bytes, path, error);
    if (tracks)
        report_if_stale(tracks, scene, report);
    return tracks;
}

gboolean thr_tracks_save(const ThrTracks *tracks, const char *path, GError **error)
{
    g_assert(!tracks->unedited && tracks->pending_frames == 0);
    g_autoptr(ThrOutput) output = thr_output_open(path, error);
    if (!output)
        return FALSE;
    thr_binary_write_head(output, tracks);
    for (guint i = 0; i < tracks->chunks->len; i++)
        thr_binary_write_chunk(output, g_ptr_array_index(tracks->chunks, i));
    thr_binary_write_end(output, tracks->frame_count);
    return thr_output_commit(output, error);
}

gboolean thr_tracks_check_path(const char *path, GError **error)
{
    return thr_path_has_extension(path, ".tracks") || thr_path_has_extension(path, ".csv") ||
           thr_fail(error, THR_ERROR_INPUT,
                    _("%s: is no format for tracks; end the name in .tracks or .csv"), path);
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
    writer->csv = thr_path_has_extension(path, ".csv");
    if (writer->csv)
        thr_csv_write_head(output, writer->tracks);
    else
        thr_binary_write_head(output, writer->tracks);
    return writer;
}

gboolean thr_tracks_writer_append(ThrTracksWriter *writer, const ThrTrackSample *samples,
                                  GError **error)
{
    if (writer->csv)
        thr_csv_write_frame(writer->output, writer->tracks, writer->frame_count, samples);
    else if (thr_store_encode(writer->tracks, samples))
        thr_binary_write_pending(writer->output, writer->tracks);
    writer->frame_count++;
    return thr_output_check(writer->output, error);
}

gboolean thr_tracks_writer_commit(ThrTracksWriter *writer, guint64 *bytes, GError **error)
{
    if (!writer->csv) {
        thr_binary_write_pending(writer->output, writer->tracks);
        thr_binary_write_end(writer->output, writer->frame_count);
    }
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
