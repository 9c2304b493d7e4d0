/* How tracks are held. Private to sim/tracks/. */
#pragma once

#include "sim/tracks/tile.h"

/* A chunk is its count of frames, the end of each tile counted from the first tile's start, and
 * the tiles, each a zstd frame with a checksum. A tile in which nobody is present is empty. The
 * numbers are 32 bits, little-endian. */
struct ThrTracks {
    char *file; /* for messages; NULL when they were made here */
    double fps;
    double origin[2];
    char *fingerprint;
    GPtrArray *groups; /* names */
    ThrActionTable actions;
    gboolean has_layers; /* a sample's action may be more than a state */
    GArray *agents;      /* ThrTrackAgent */
    guint chunk_frames;  /* in every chunk but the last */

    ThrTileEncoder *encoders; /* one a block, while frames are being added */
    guint pending_frames;

    /* Edited tracks have no chunks of their own. */
    ThrTracks *unedited;
    GArray *changes; /* private to edits.c */

    GMutex lock;       /* guards the changes, and the two below */
    GPtrArray *chunks; /* GBytes */
    guint frame_count;
};

/* Tracks without agents or frames. */
ThrTracks *thr_store_new(double fps, const char *const *actions);
/* Adds a group of `count` agents, whose ids go on from those before. */
void thr_store_add_group(ThrTracks *tracks, const char *name, guint count);
void thr_store_add_chunk(ThrTracks *tracks, GBytes *chunk);

static inline guint thr_store_block_count(const ThrTracks *tracks)
{
    return (tracks->agents->len + THR_TRACKS_BLOCK - 1) / THR_TRACKS_BLOCK;
}

static inline guint thr_store_block_size(const ThrTracks *tracks, guint block)
{
    return MIN(THR_TRACKS_BLOCK, tracks->agents->len - block * THR_TRACKS_BLOCK);
}

/* The bytes of a chunk before its tiles. */
static inline gsize thr_store_table_size(const ThrTracks *tracks)
{
    return (1 + thr_store_block_count(tracks)) * sizeof(guint32);
}

/* The number at `index` in a run of them that need not be aligned. */
static inline guint32 thr_store_number(const void *numbers, gsize index)
{
    guint32 number;
    memcpy(&number, (const char *)numbers + index * sizeof number, sizeof number);
    return GUINT32_FROM_LE(number);
}

gboolean thr_store_fail_damaged(const char *file, GError **error);

/* append.c. Encoding says whether the chunk is then full. Packing compresses each encoder's bytes
 * into its tile, and gives the numbers that go before the tiles and the size of the whole chunk. */
gboolean thr_store_encode(ThrTracks *tracks, const ThrTrackSample *samples);
guint32 *thr_store_pack(ThrTracks *tracks, gsize *size);
void thr_store_drop_encoders(ThrTracks *tracks);

/* edits.c */
gboolean thr_edits_read_frame(ThrTracks *tracks, guint frame, ThrTrackSample *samples,
                              GError **error);
gboolean thr_edits_read_agents(ThrTracks *tracks, guint first, guint count, ThrTrack *out,
                               GError **error);
