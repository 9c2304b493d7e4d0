/* Making tracks and adding frames to them. */
#include "base/parallel.h"
#include "sim/tracks/roster.h"
#include "sim/tracks/store.h"

#include <zstd.h>

/* Long chunks compress better; short ones are sooner readable and take less memory to write. */
enum {
    CHUNK_FRAMES = 64,
    SHORT_CHUNK_FRAMES = 14,
    MANY_AGENTS = 200000,
    BLOCKS_PER_JOB = 64
};

ThrTracks *thr_store_new(double fps, const char *const *actions)
{
    ThrTracks *tracks = g_atomic_rc_box_new0(ThrTracks);
    tracks->fps = fps;
    tracks->groups = g_ptr_array_new_with_free_func(g_free);
    tracks->actions = g_ptr_array_new_with_free_func(g_free);
    tracks->agents = g_array_new(FALSE, FALSE, sizeof(ThrTrackAgent));
    tracks->chunks = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    tracks->chunk_frames = CHUNK_FRAMES;
    g_mutex_init(&tracks->lock);
    g_ptr_array_add(tracks->actions, g_strdup("absent"));
    g_ptr_array_add(tracks->actions, g_strdup("move"));
    for (; actions && *actions; actions++)
        g_ptr_array_add(tracks->actions, g_strdup(*actions));
    return tracks;
}

void thr_store_add_group(ThrTracks *tracks, const char *name, guint count)
{
    for (guint i = 0; i < count; i++) {
        ThrTrackAgent agent = {tracks->agents->len, tracks->groups->len, i};
        g_array_append_val(tracks->agents, agent);
    }
    g_ptr_array_add(tracks->groups, g_strdup(name));
    if (tracks->agents->len > MANY_AGENTS)
        tracks->chunk_frames = SHORT_CHUNK_FRAMES;
}

void thr_store_add_chunk(ThrTracks *tracks, GBytes *chunk)
{
    g_mutex_lock(&tracks->lock);
    g_ptr_array_add(tracks->chunks, chunk);
    tracks->frame_count += thr_store_number(g_bytes_get_data(chunk, NULL), 0);
    g_mutex_unlock(&tracks->lock);
}

ThrTracks *thr_tracks_new(const ThrScene *scene, const char *const *actions)
{
    ThrTracks *tracks = thr_store_new(scene->fps, actions);
    memcpy(tracks->origin, scene->origin, sizeof tracks->origin);
    tracks->fingerprint = thr_scene_fingerprint(scene);
    for (guint i = 0; i < scene->groups.count; i++) {
        const ThrGroup *group = &scene->groups.items[i];
        thr_store_add_group(tracks, group->name, thr_group_size(group));
    }
    return tracks;
}

ThrTracks *thr_tracks_new_with_room(const ThrScene *scene, const char *const *actions, guint room)
{
    ThrTracks *tracks = thr_tracks_new(scene, actions);
    /* No group of a scene has an empty name. */
    thr_store_add_group(tracks, "", room);
    return tracks;
}

ThrTracks *thr_tracks_ref(ThrTracks *tracks)
{
    return g_atomic_rc_box_acquire(tracks);
}

static void drop_encoders(ThrTracks *tracks)
{
    for (guint i = 0; tracks->encoders && i < thr_store_block_count(tracks); i++)
        thr_tile_encoder_reset(&tracks->encoders[i]);
    g_clear_pointer(&tracks->encoders, g_free);
    tracks->pending_frames = 0;
}

static void tracks_clear(gpointer data)
{
    ThrTracks *tracks = data;
    drop_encoders(tracks);
    g_ptr_array_unref(tracks->chunks);
    g_ptr_array_unref(tracks->groups);
    g_ptr_array_unref(tracks->actions);
    g_array_unref(tracks->agents);
    g_mutex_clear(&tracks->lock);
    g_free(tracks->file);
    g_free(tracks->fingerprint);
    g_clear_pointer(&tracks->changes, g_array_unref);
    thr_tracks_unref(tracks->unedited);
}

void thr_tracks_unref(ThrTracks *tracks)
{
    if (tracks)
        g_atomic_rc_box_release_full(tracks, tracks_clear);
}

/* Replaces the bytes of some blocks' encoders with their compressed form. */
static void compress_blocks(guint job, gpointer data)
{
    ThrTracks *tracks = data;
    ZSTD_CCtx *context = ZSTD_createCCtx();
    g_assert(context);
    ZSTD_CCtx_setParameter(context, ZSTD_c_compressionLevel, 1);
    ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    gsize room = ZSTD_compressBound(CHUNK_FRAMES * THR_TRACKS_BLOCK * THR_TILE_SAMPLE_BYTES);
    g_autofree guint8 *packed = g_malloc(room);
    guint end = MIN((job + 1) * BLOCKS_PER_JOB, thr_store_block_count(tracks));
    for (guint block = job * BLOCKS_PER_JOB; block < end; block++) {
        GByteArray *bytes = tracks->encoders[block].bytes;
        gsize size = 0;
        if (tracks->encoders[block].anyone)
            size = ZSTD_compress2(context, packed, room, bytes->data, bytes->len);
        g_assert(!ZSTD_isError(size));
        g_byte_array_append(g_byte_array_set_size(bytes, 0), packed, size);
    }
    ZSTD_freeCCtx(context);
}

void thr_tracks_finish(ThrTracks *tracks)
{
    if (tracks->pending_frames == 0)
        return;
    guint blocks = thr_store_block_count(tracks);
    thr_parallel_for((blocks + BLOCKS_PER_JOB - 1) / BLOCKS_PER_JOB, compress_blocks, tracks);

    gsize size = 0;
    for (guint block = 0; block < blocks; block++)
        size += tracks->encoders[block].bytes->len;
    gsize table = (1 + blocks) * sizeof(guint32);
    guint32 *chunk = g_malloc(table + size);
    chunk[0] = GUINT32_TO_LE(tracks->pending_frames);
    for (guint block = 0, end = 0; block < blocks; block++) {
        const GByteArray *tile = tracks->encoders[block].bytes;
        memcpy((char *)chunk + table + end, tile->data, tile->len);
        end += tile->len;
        chunk[1 + block] = GUINT32_TO_LE(end);
    }
    drop_encoders(tracks);
    thr_store_add_chunk(tracks, g_bytes_new_take(chunk, table + size));
}

typedef struct {
    ThrTracks *tracks;
    const ThrTrackSample *samples;
} Frame;

static void encode_blocks(guint job, gpointer data)
{
    const Frame *frame = data;
    ThrTracks *tracks = frame->tracks;
    guint end = MIN((job + 1) * BLOCKS_PER_JOB, thr_store_block_count(tracks));
    for (guint block = job * BLOCKS_PER_JOB; block < end; block++)
        thr_tile_encode_frame(&tracks->encoders[block], frame->samples + block * THR_TRACKS_BLOCK,
                              thr_store_block_size(tracks, block), tracks->chunk_frames);
}

void thr_tracks_append(ThrTracks *tracks, const ThrTrackSample *samples)
{
    guint blocks = thr_store_block_count(tracks);
    g_assert(tracks->frame_count % tracks->chunk_frames == 0);
    if (!tracks->encoders)
        tracks->encoders = g_new0(ThrTileEncoder, blocks);
    thr_parallel_for((blocks + BLOCKS_PER_JOB - 1) / BLOCKS_PER_JOB, encode_blocks,
                     &(Frame){tracks, samples});
    if (++tracks->pending_frames == tracks->chunk_frames)
        thr_tracks_finish(tracks);
}

double thr_tracks_fps(const ThrTracks *tracks)
{
    return tracks->fps;
}

const char *thr_tracks_fingerprint(const ThrTracks *tracks)
{
    return tracks->fingerprint;
}

guint thr_tracks_frame_count(ThrTracks *tracks)
{
    if (tracks->unedited)
        return thr_tracks_frame_count(tracks->unedited);
    g_mutex_lock(&tracks->lock);
    guint count = tracks->frame_count;
    g_mutex_unlock(&tracks->lock);
    return count;
}

guint thr_tracks_agent_count(const ThrTracks *tracks)
{
    return tracks->agents->len;
}

const ThrTrackAgent *thr_tracks_agent(const ThrTracks *tracks, guint agent)
{
    g_assert(agent < tracks->agents->len);
    return &g_array_index(tracks->agents, ThrTrackAgent, agent);
}

static int compare_agents(const void *a, const void *b)
{
    const ThrTrackAgent *one = a;
    const ThrTrackAgent *other = b;
    if (one->group != other->group)
        return one->group < other->group ? -1 : 1;
    return (one->index > other->index) - (one->index < other->index);
}

int thr_tracks_find(const ThrTracks *tracks, const char *group, guint index)
{
    ThrTrackAgent wanted = {.index = index};
    guint found = 0;
    if (g_ptr_array_find_with_equal_func(tracks->groups, group, g_str_equal, &wanted.group) &&
        g_array_binary_search(tracks->agents, &wanted, compare_agents, &found))
        return (int)found;
    return -1;
}

const char *thr_tracks_group_name(const ThrTracks *tracks, guint group)
{
    g_assert(group < tracks->groups->len);
    return g_ptr_array_index(tracks->groups, group);
}

const char *thr_tracks_action_name(const ThrTracks *tracks, guint action)
{
    g_assert(action < tracks->actions->len);
    return g_ptr_array_index(tracks->actions, action);
}
