/* The .tracks file: a signature, a format number, a JSON head, the chunks and an end mark. */
#include "base/error.h"
#include "base/json.h"
#include "sim/scene/scene-limits.h"
#include "sim/tracks/formats.h"
#include "sim/tracks/store.h"

#include <zstd.h>

#define SIGNATURE "THRTRACK"

enum {
    FORMAT = 1,
    SIGNATURE_SIZE = 8,
    MAX_HEAD_BYTES = 64 << 20,
    MAX_CHUNK_FRAMES = 1024
};

static void write_number(ThrOutput *output, guint32 number)
{
    guint32 stored = GUINT32_TO_LE(number);
    thr_output_write(output, &stored, sizeof stored);
}

static cJSON *head_of(const ThrTracks *tracks)
{
    cJSON *head = cJSON_CreateObject();
    cJSON_AddNumberToObject(head, "fps", tracks->fps);
    cJSON_AddItemToObject(head, "origin", cJSON_CreateDoubleArray(tracks->origin, 2));
    cJSON_AddNumberToObject(head, "chunk_frames", tracks->chunk_frames);
    if (tracks->fingerprint)
        cJSON_AddStringToObject(head, "fingerprint", tracks->fingerprint);
    cJSON *actions = cJSON_AddArrayToObject(head, "actions");
    for (guint i = THR_ACTION_NAMED; i < tracks->actions->len; i++)
        cJSON_AddItemToArray(actions, cJSON_CreateString(thr_tracks_action_name(tracks, i)));

    cJSON *groups = cJSON_AddArrayToObject(head, "groups");
    for (guint i = 0, agent = 0; i < tracks->groups->len; i++) {
        guint first = agent;
        while (agent < tracks->agents->len && thr_tracks_agent(tracks, agent)->group == i)
            agent++;
        cJSON *group = cJSON_CreateObject();
        cJSON_AddStringToObject(group, "name", thr_tracks_group_name(tracks, i));
        cJSON_AddNumberToObject(group, "count", agent - first);
        cJSON_AddItemToArray(groups, group);
    }
    return head;
}

void thr_binary_write_head(ThrOutput *output, const ThrTracks *tracks)
{
    g_autoptr(cJSON) head = head_of(tracks);
    g_autofree char *text = thr_json_print_line(head);
    gsize room = ZSTD_compressBound(strlen(text));
    g_autofree char *packed = g_malloc(room);
    ZSTD_CCtx *context = ZSTD_createCCtx();
    g_assert(context);
    ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    gsize size = ZSTD_compress2(context, packed, room, text, strlen(text));
    g_assert(!ZSTD_isError(size));
    ZSTD_freeCCtx(context);

    thr_output_write(output, SIGNATURE, SIGNATURE_SIZE);
    write_number(output, FORMAT);
    write_number(output, size);
    thr_output_write(output, packed, size);
}

void thr_binary_write_chunk(ThrOutput *output, GBytes *chunk)
{
    write_number(output, g_bytes_get_size(chunk));
    thr_output_write(output, g_bytes_get_data(chunk, NULL), g_bytes_get_size(chunk));
}

void thr_binary_write_pending(ThrOutput *output, ThrTracks *tracks)
{
    if (tracks->pending_frames == 0)
        return;
    gsize size;
    g_autofree guint32 *table = thr_store_pack(tracks, &size);
    write_number(output, size);
    thr_output_write(output, table, thr_store_table_size(tracks));
    for (guint block = 0; block < thr_store_block_count(tracks); block++)
        thr_output_write(output, tracks->encoders[block].bytes->data,
                         tracks->encoders[block].bytes->len);
}

void thr_binary_write_end(ThrOutput *output, guint frame_count)
{
    write_number(output, 0);
    write_number(output, frame_count);
}

gboolean thr_binary_is_tracks(GBytes *bytes)
{
    return g_bytes_get_size(bytes) >= SIGNATURE_SIZE &&
           memcmp(g_bytes_get_data(bytes, NULL), SIGNATURE, SIGNATURE_SIZE) == 0;
}

typedef struct {
    GBytes *bytes;
    gsize at;
} Cursor;

static gboolean take_number(Cursor *cursor, guint32 *number)
{
    const void *stored = g_bytes_get_region(cursor->bytes, sizeof *number, cursor->at, 1);
    if (!stored)
        return FALSE;
    *number = thr_store_number(stored, 0);
    cursor->at += sizeof *number;
    return TRUE;
}

/* A size and as many bytes, or NULL where the file is too short. */
static GBytes *take_sized(Cursor *cursor)
{
    guint32 size = 0;
    if (!take_number(cursor, &size) || size > g_bytes_get_size(cursor->bytes) - cursor->at)
        return NULL;
    cursor->at += size;
    return g_bytes_new_from_bytes(cursor->bytes, cursor->at - size, size);
}

static cJSON *take_head(Cursor *cursor)
{
    g_autoptr(GBytes) packed = take_sized(cursor);
    if (!packed)
        return NULL;
    const void *data = g_bytes_get_data(packed, NULL);
    guint64 size = ZSTD_getFrameContentSize(data, g_bytes_get_size(packed));
    if (size > MAX_HEAD_BYTES)
        return NULL;
    g_autofree char *text = g_malloc0(size + 1);
    if (ZSTD_decompress(text, size, data, g_bytes_get_size(packed)) != size)
        return NULL;
    return thr_json_parse(text, "", NULL);
}

static gboolean number_between(const cJSON *json, double least, double most, double *value)
{
    return thr_json_number(json, value) && *value >= least && *value <= most;
}

static gboolean read_head(const cJSON *head, ThrTracks *tracks)
{
    const cJSON *item;
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(head, "actions")) {
        if (!cJSON_IsString(item))
            return FALSE;
        g_ptr_array_add(tracks->actions, g_utf8_make_valid(item->valuestring, -1));
    }
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(head, "groups")) {
        const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(item, "name"));
        double count = 0;
        double room = THR_MAX_AGENTS - tracks->agents->len;
        if (!name || !g_utf8_validate(name, -1, NULL) ||
            !number_between(cJSON_GetObjectItem(item, "count"), 0, room, &count))
            return FALSE;
        thr_store_add_group(tracks, name, (guint)count);
    }
    const cJSON *origin = cJSON_GetObjectItem(head, "origin");
    double chunk_frames = 0;
    if (!thr_json_number(cJSON_GetArrayItem(origin, 0), &tracks->origin[0]) ||
        !thr_json_number(cJSON_GetArrayItem(origin, 1), &tracks->origin[1]) ||
        !number_between(cJSON_GetObjectItem(head, "fps"), 1, 1000, &tracks->fps) ||
        !number_between(cJSON_GetObjectItem(head, "chunk_frames"), 1, MAX_CHUNK_FRAMES,
                        &chunk_frames))
        return FALSE;
    tracks->fingerprint = g_strdup(cJSON_GetStringValue(cJSON_GetObjectItem(head, "fingerprint")));
    tracks->chunk_frames = (guint)chunk_frames;
    return TRUE;
}

/* Checks the frame round the tiles. The tiles check themselves when they are read. */
static gboolean take_chunks(Cursor *cursor, ThrTracks *tracks)
{
    guint blocks = thr_store_block_count(tracks);
    gsize table = thr_store_table_size(tracks);
    for (;;) {
        g_autoptr(GBytes) chunk = take_sized(cursor);
        if (!chunk)
            return FALSE;
        gsize size = 0;
        const void *data = g_bytes_get_data(chunk, &size);
        if (size == 0)
            break;
        if (size < table || (blocks > 0 && table + thr_store_number(data, blocks) != size))
            return FALSE;
        guint frames = thr_store_number(data, 0);
        if (frames == 0 || frames > tracks->chunk_frames ||
            tracks->frame_count % tracks->chunk_frames != 0 ||
            tracks->frame_count + frames > THR_MAX_FRAMES)
            return FALSE;
        thr_store_add_chunk(tracks, g_steal_pointer(&chunk));
    }
    guint32 frame_count = 0;
    return take_number(cursor, &frame_count) && frame_count == tracks->frame_count &&
           frame_count > 0;
}

ThrTracks *thr_binary_read(GBytes *bytes, const char *path, GError **error)
{
    Cursor cursor = {bytes, SIGNATURE_SIZE};
    guint32 format = 0;
    if (thr_binary_is_tracks(bytes) && take_number(&cursor, &format) && format > FORMAT) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s: format %u is from a newer version, and this one reads up to format %d; "
                   "update Throng"),
                 path, format, FORMAT);
        return NULL;
    }
    g_autoptr(cJSON) head = format == FORMAT ? take_head(&cursor) : NULL;
    g_autoptr(ThrTracks) tracks = thr_store_new(0, NULL);
    if (!head || !read_head(head, tracks) || !take_chunks(&cursor, tracks)) {
        thr_store_fail_damaged(path, error);
        return NULL;
    }
    tracks->file = g_strdup(path);
    return g_steal_pointer(&tracks);
}
