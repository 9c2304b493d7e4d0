/* Adding frames to tracks: each is encoded as it comes, and a full chunk is compressed. */
#include "base/parallel.h"
#include "sim/tracks/store.h"

#include <zstd.h>

enum {
    BLOCKS_PER_JOB = 64
};

typedef struct {
    ThrTracks *tracks;
    const ThrTrackSample *samples;
} Frame;

static guint job_count(const ThrTracks *tracks)
{
    return (thr_store_block_count(tracks) + BLOCKS_PER_JOB - 1) / BLOCKS_PER_JOB;
}

static guint job_end(const ThrTracks *tracks, guint job)
{
    return MIN((job + 1) * BLOCKS_PER_JOB, thr_store_block_count(tracks));
}

static void encode_blocks(guint job, gpointer data)
{
    const Frame *frame = data;
    ThrTracks *tracks = frame->tracks;
    for (guint block = job * BLOCKS_PER_JOB; block < job_end(tracks, job); block++) {
        if (tracks->pending_frames == 0)
            thr_tile_encoder_reset(&tracks->encoders[block]);
        thr_tile_encode_frame(&tracks->encoders[block], frame->samples + block * THR_TRACKS_BLOCK,
                              thr_store_block_size(tracks, block), tracks->chunk_frames);
    }
}

gboolean thr_store_encode(ThrTracks *tracks, const ThrTrackSample *samples)
{
    if (!tracks->encoders)
        tracks->encoders = g_new0(ThrTileEncoder, thr_store_block_count(tracks));
    thr_parallel_for(job_count(tracks), encode_blocks, &(Frame){tracks, samples});
    return ++tracks->pending_frames == tracks->chunk_frames;
}

static void compress_blocks(guint job, gpointer data)
{
    ThrTracks *tracks = data;
    ZSTD_CCtx *context = ZSTD_createCCtx();
    g_assert(context);
    ZSTD_CCtx_setParameter(context, ZSTD_c_compressionLevel, 1);
    ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    gsize capacity =
        ZSTD_compressBound((gsize)tracks->chunk_frames * THR_TRACKS_BLOCK * THR_TILE_SAMPLE_BYTES);
    g_autofree guint8 *packed = g_malloc(capacity);
    for (guint block = job * BLOCKS_PER_JOB; block < job_end(tracks, job); block++) {
        GByteArray *bytes = tracks->encoders[block].bytes;
        gsize size = 0;
        if (tracks->encoders[block].anyone)
            size = ZSTD_compress2(context, packed, capacity, bytes->data, bytes->len);
        g_assert(!ZSTD_isError(size));
        g_byte_array_append(g_byte_array_set_size(bytes, 0), packed, size);
    }
    ZSTD_freeCCtx(context);
}

guint32 *thr_store_pack(ThrTracks *tracks, gsize *size)
{
    thr_parallel_for(job_count(tracks), compress_blocks, tracks);
    guint32 *table = g_malloc(thr_store_table_size(tracks));
    table[0] = GUINT32_TO_LE(tracks->pending_frames);
    guint32 end = 0;
    for (guint block = 0; block < thr_store_block_count(tracks); block++) {
        end += tracks->encoders[block].bytes->len;
        table[1 + block] = GUINT32_TO_LE(end);
    }
    *size = thr_store_table_size(tracks) + end;
    tracks->pending_frames = 0;
    return table;
}

void thr_store_drop_encoders(ThrTracks *tracks)
{
    for (guint i = 0; tracks->encoders && i < thr_store_block_count(tracks); i++)
        thr_tile_encoder_clear(&tracks->encoders[i]);
    g_clear_pointer(&tracks->encoders, g_free);
}

static void keep_chunk(ThrTracks *tracks)
{
    gsize size;
    guint32 *table = thr_store_pack(tracks, &size);
    guint8 *chunk = g_realloc(table, size);
    guint8 *at = chunk + thr_store_table_size(tracks);
    for (guint block = 0; block < thr_store_block_count(tracks); block++)
        at = mempcpy(at, tracks->encoders[block].bytes->data, tracks->encoders[block].bytes->len);
    thr_store_add_chunk(tracks, g_bytes_new_take(chunk, size));
}

void thr_tracks_append(ThrTracks *tracks, const ThrTrackSample *samples)
{
    g_assert(tracks->frame_count % tracks->chunk_frames == 0);
    if (thr_store_encode(tracks, samples))
        keep_chunk(tracks);
}

void thr_tracks_finish(ThrTracks *tracks)
{
    if (tracks->pending_frames > 0)
        keep_chunk(tracks);
    thr_store_drop_encoders(tracks);
}
