/* Reading one frame, or a few agents, out of the tiles. */
#include "base/error.h"
#include "base/parallel.h"
#include "sim/tracks/files.h"
#include "sim/tracks/store.h"

#include <zstd.h>

enum {
    BLOCKS_PER_JOB = 32
};

typedef struct {
    ThrTracks *tracks;
    ZSTD_DCtx *context;
    guint8 *bytes;
    gsize capacity;
    ThrTileDecoder decoder;
    guint frames; /* in the open tile; 0 when nobody is in it */
} TileReader;

static TileReader *tile_reader_new(ThrTracks *tracks)
{
    TileReader *reader = g_new0(TileReader, 1);
    reader->tracks = tracks;
    reader->context = ZSTD_createDCtx();
    g_assert(reader->context);
    reader->capacity = (gsize)tracks->chunk_frames * THR_TRACKS_BLOCK * THR_TILE_SAMPLE_BYTES;
    reader->bytes = g_malloc(reader->capacity);
    return reader;
}

static void tile_reader_free(TileReader *reader)
{
    ZSTD_freeDCtx(reader->context);
    g_free(reader->bytes);
    g_free(reader);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TileReader, tile_reader_free)

gboolean thr_store_fail_damaged(const char *file, GError **error)
{
    return thr_fail(error, THR_ERROR_INPUT,
                    _("%s: the tracks are damaged or cut short; simulate the scene again"),
                    file ? file : "-");
}

static gboolean open_tile(TileReader *reader, guint chunk_index, guint block)
{
    ThrTracks *tracks = reader->tracks;
    g_mutex_lock(&tracks->lock);
    g_assert(chunk_index < tracks->chunks->len);
    GBytes *chunk = g_ptr_array_index(tracks->chunks, chunk_index);
    g_mutex_unlock(&tracks->lock);

    gsize size = 0;
    const guint8 *data = g_bytes_get_data(chunk, &size);
    gsize table = thr_store_table_size(tracks);
    gsize start = block ? thr_store_number(data, block) : 0;
    gsize end = thr_store_number(data, block + 1);
    if (start > end || table + end > size)
        return FALSE;
    reader->frames = start < end ? thr_store_number(data, 0) : 0;
    gsize unpacked = ZSTD_decompressDCtx(reader->context, reader->bytes, reader->capacity,
                                         data + table + start, end - start);
    if (ZSTD_isError(unpacked))
        return FALSE;
    reader->decoder = (ThrTileDecoder){.at = reader->bytes, .end = reader->bytes + unpacked};
    return TRUE;
}

gboolean thr_tracks_verify(ThrTracks *tracks, GError **error)
{
    g_autoptr(TileReader) reader = tile_reader_new(tracks);
    for (guint chunk = 0; chunk < tracks->chunks->len; chunk++) {
        for (guint block = 0; block < thr_store_block_count(tracks); block++) {
            if (!open_tile(reader, chunk, block))
                return thr_store_fail_damaged(tracks->file, error);
        }
    }
    return TRUE;
}

static gboolean read_sample(const TileReader *reader, guint agent, ThrTrackSample *sample)
{
    *sample = thr_tile_sample(&reader->decoder, agent);
    const ThrActionTable *actions = &reader->tracks->actions;
    return sample->action < actions->names->len || thr_action_table_holds(actions, sample->action);
}

typedef struct {
    ThrTracks *tracks;
    guint frame;
    ThrTrackSample *samples;
    gint damaged;
} FrameJob;

static void read_frame_blocks(guint index, gpointer data)
{
    FrameJob *job = data;
    ThrTracks *tracks = job->tracks;
    g_autoptr(TileReader) reader = tile_reader_new(tracks);
    guint end = MIN((index + 1) * BLOCKS_PER_JOB, thr_store_block_count(tracks));
    gboolean intact = TRUE;
    for (guint block = index * BLOCKS_PER_JOB; intact && block < end; block++) {
        guint count = thr_store_block_size(tracks, block);
        intact = open_tile(reader, job->frame / tracks->chunk_frames, block);
        for (guint i = 0; intact && reader->frames && i <= job->frame % tracks->chunk_frames; i++)
            intact = thr_tile_decode_frame(&reader->decoder, count);
        for (guint i = 0; intact && i < count; i++)
            intact = read_sample(reader, i, &job->samples[block * THR_TRACKS_BLOCK + i]);
    }
    if (!intact)
        g_atomic_int_set(&job->damaged, TRUE);
}

gboolean thr_tracks_read_frame(ThrTracks *tracks, guint frame, ThrTrackSample *samples,
                               GError **error)
{
    g_assert(frame < thr_tracks_frame_count(tracks));
    if (tracks->unedited)
        return thr_edits_read_frame(tracks, frame, samples, error);
    FrameJob job = {.tracks = tracks, .frame = frame, .samples = samples};
    guint jobs = (thr_store_block_count(tracks) + BLOCKS_PER_JOB - 1) / BLOCKS_PER_JOB;
    thr_parallel_for(jobs, read_frame_blocks, &job);
    return !job.damaged || thr_store_fail_damaged(tracks->file, error);
}

/* Capacity doubles at each power of two. A gap is filled with the last sample before it. */
static void extend(ThrTrack *track, guint frame, const ThrTrackSample *sample)
{
    if (track->count == 0)
        track->first_frame = frame;
    while (track->first_frame + track->count <= frame) {
        guint count = track->count++;
        if ((count & (count - 1)) == 0)
            track->samples = g_renew(ThrTrackSample, track->samples, MAX(2 * count, 1));
        gboolean in_gap = track->first_frame + count < frame;
        track->samples[count] = in_gap ? track->samples[count - 1] : *sample;
    }
}

/* Reads the agents from `first` up to `end`, which are in one block. */
static gboolean read_block(TileReader *reader, guint frame_count, guint first, guint end,
                           ThrTrack *out)
{
    const ThrTracks *tracks = reader->tracks;
    guint block = first / THR_TRACKS_BLOCK;
    for (guint start = 0; start < frame_count; start += tracks->chunk_frames) {
        if (!open_tile(reader, start / tracks->chunk_frames, block))
            return FALSE;
        for (guint frame = start; frame < start + reader->frames; frame++) {
            if (!thr_tile_decode_frame(&reader->decoder, thr_store_block_size(tracks, block)))
                return FALSE;
            for (guint agent = first; agent < end; agent++) {
                ThrTrackSample sample;
                if (!read_sample(reader, agent % THR_TRACKS_BLOCK, &sample))
                    return FALSE;
                if (sample.action != THR_ACTION_ABSENT)
                    extend(&out[agent - first], frame, &sample);
            }
        }
    }
    return TRUE;
}

typedef struct {
    ThrTracks *tracks;
    guint frame_count;
    guint first, end;
    ThrTrack *out;
    gint damaged;
} AgentsJob;

static void read_agents_block(guint index, gpointer data)
{
    AgentsJob *job = data;
    guint start = (job->first / THR_TRACKS_BLOCK + index) * THR_TRACKS_BLOCK;
    guint first = MAX(start, job->first);
    g_autoptr(TileReader) reader = tile_reader_new(job->tracks);
    if (!read_block(reader, job->frame_count, first, MIN(start + THR_TRACKS_BLOCK, job->end),
                    job->out + (first - job->first)))
        g_atomic_int_set(&job->damaged, TRUE);
}

gboolean thr_tracks_read_agents(ThrTracks *tracks, guint first, guint count, ThrTrack *out,
                                GError **error)
{
    g_assert(first + count <= tracks->agents->len);
    if (tracks->unedited)
        return thr_edits_read_agents(tracks, first, count, out, error);
    for (guint i = 0; i < count; i++)
        out[i] = (ThrTrack){0};
    AgentsJob job = {
        .tracks = tracks,
        .frame_count = thr_tracks_frame_count(tracks),
        .first = first,
        .end = first + count,
        .out = out,
    };
    guint blocks = (first % THR_TRACKS_BLOCK + count + THR_TRACKS_BLOCK - 1) / THR_TRACKS_BLOCK;
    thr_parallel_for(count > 0 ? blocks : 0, read_agents_block, &job);
    for (guint i = 0; job.damaged && i < count; i++)
        thr_track_clear(&out[i]);
    return !job.damaged || thr_store_fail_damaged(tracks->file, error);
}

void thr_track_clear(ThrTrack *track)
{
    g_free(track->samples);
    *track = (ThrTrack){0};
}
