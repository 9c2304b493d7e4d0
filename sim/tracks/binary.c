/* The .tracks file: a signature, a format number, a JSON header, the chunks and an end mark. */
#include "base/error.h"
#include "base/json.h"
#include "sim/scene/scene-limits.h"
#include "sim/tracks/formats.h"
#include "sim/tracks/store.h"

#include <zstd.h>

#define SIGNATURE "THRTRACK"

enum {
    PLAIN_FORMAT = 1, /* each action is a state alone */
    FORMAT = 2,
    SIGNATURE_SIZE = 8,
    MAX_HEADER_BYTES = 64 << 20,
    MAX_CHUNK_FRAMES = 1024
};

static const char *const gaze_kinds[] = {
    [THR_SUBJECT_POINT] = "point",       [THR_SUBJECT_AREA] = "area",
    [THR_SUBJECT_BUILDING] = "building", [THR_SUBJECT_GROUP] = "group",
    [THR_SUBJECT_MOVER] = "mover",       [THR_SUBJECT_CAMERA] = "camera",
};

static void write_number(ThrOutput *output, guint32 number)
{
    guint32 stored = GUINT32_TO_LE(number);
    thr_output_write(output, &stored, sizeof stored);
}

static cJSON *describe_gaze(const ThrSubject *gaze)
{
    cJSON *json = cJSON_CreateObject();
    vec3s at = gaze->point;
    cJSON_AddItemToObject(json, gaze_kinds[gaze->kind],
                          gaze->name ? cJSON_CreateString(gaze->name)
                                     : cJSON_CreateFloatArray(at.raw, isnan(at.z) ? 2 : 3));
    return json;
}

static cJSON *make_header(const ThrTracks *tracks)
{
    cJSON *header = cJSON_CreateObject();
    cJSON_AddNumberToObject(header, "fps", tracks->fps);
    cJSON_AddItemToObject(header, "origin", cJSON_CreateDoubleArray(tracks->origin, 2));
    cJSON_AddNumberToObject(header, "chunk_frames", tracks->chunk_frames);
    if (tracks->fingerprint)
        cJSON_AddStringToObject(header, "fingerprint", tracks->fingerprint);
    cJSON *actions = cJSON_AddArrayToObject(header, "actions");
    for (guint i = THR_ACTION_NAMED; i < tracks->actions.names->len; i++)
        cJSON_AddItemToArray(actions, cJSON_CreateString(thr_tracks_action_name(tracks, i)));
    const GArray *gazes = tracks->actions.gazes;
    cJSON *list = gazes->len > 0 ? cJSON_AddArrayToObject(header, "gazes") : NULL;
    for (guint i = 0; i < gazes->len; i++)
        cJSON_AddItemToArray(list, describe_gaze(&g_array_index(gazes, ThrSubject, i)));

    cJSON *groups = cJSON_AddArrayToObject(header, "groups");
    for (guint i = 0, agent = 0; i < tracks->groups->len; i++) {
        guint first = agent;
        while (agent < tracks->agents->len && thr_tracks_agent(tracks, agent)->group == i)
            agent++;
        cJSON *group = cJSON_CreateObject();
        cJSON_AddStringToObject(group, "name", thr_tracks_group_name(tracks, i));
        cJSON_AddNumberToObject(group, "count", agent - first);
        cJSON_AddItemToArray(groups, group);
    }
    return header;
}

static void write_header(ThrOutput *output, const ThrTracks *tracks)
{
    g_autoptr(cJSON) header = make_header(tracks);
    g_autofree char *text = thr_json_print_line(header);
    gsize capacity = ZSTD_compressBound(strlen(text));
    g_autofree char *packed = g_malloc(capacity);
    ZSTD_CCtx *context = ZSTD_createCCtx();
    g_assert(context);
    ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    gsize size = ZSTD_compress2(context, packed, capacity, text, strlen(text));
    g_assert(!ZSTD_isError(size));
    ZSTD_freeCCtx(context);

    thr_output_write(output, SIGNATURE, SIGNATURE_SIZE);
    write_number(output, tracks->has_layers ? FORMAT : PLAIN_FORMAT);
    write_number(output, size);
    thr_output_write(output, packed, size);
}

static void write_chunk(ThrOutput *output, GBytes *chunk)
{
    write_number(output, g_bytes_get_size(chunk));
    thr_output_write(output, g_bytes_get_data(chunk, NULL), g_bytes_get_size(chunk));
}

/* Writes the frames that are encoded but in no chunk yet, as a chunk that is not kept. */
static void write_pending(ThrOutput *output, ThrTracks *tracks)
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

static void write_end_mark(ThrOutput *output, guint frame_count)
{
    write_number(output, 0);
    write_number(output, frame_count);
}

static void write_frame(ThrOutput *output, ThrTracks *tracks, G_GNUC_UNUSED guint frame,
                        const ThrTrackSample *samples)
{
    if (thr_store_encode(tracks, samples))
        write_pending(output, tracks);
}

static void write_end(ThrOutput *output, ThrTracks *tracks, guint frame_count)
{
    write_pending(output, tracks);
    write_end_mark(output, frame_count);
}

gboolean thr_tracks_save(const ThrTracks *tracks, const char *path, GError **error)
{
    g_assert(!tracks->unedited && tracks->pending_frames == 0);
    g_autoptr(ThrOutput) output = thr_output_open(path, error);
    if (!output)
        return FALSE;
    write_header(output, tracks);
    for (guint i = 0; i < tracks->chunks->len; i++)
        write_chunk(output, g_ptr_array_index(tracks->chunks, i));
    write_end_mark(output, tracks->frame_count);
    return thr_output_commit(output, error);
}

typedef struct {
    GBytes *bytes;
    gsize at;
} Cursor;

static gboolean read_number(Cursor *cursor, guint32 *number)
{
    const void *stored = g_bytes_get_region(cursor->bytes, sizeof *number, cursor->at, 1);
    if (!stored)
        return FALSE;
    *number = thr_store_number(stored, 0);
    cursor->at += sizeof *number;
    return TRUE;
}

/* A size and as many bytes, or NULL where the file is too short. */
static GBytes *read_sized(Cursor *cursor)
{
    guint32 size = 0;
    if (!read_number(cursor, &size) || size > g_bytes_get_size(cursor->bytes) - cursor->at)
        return NULL;
    cursor->at += size;
    return g_bytes_new_from_bytes(cursor->bytes, cursor->at - size, size);
}

static cJSON *parse_header(Cursor *cursor)
{
    g_autoptr(GBytes) packed = read_sized(cursor);
    if (!packed)
        return NULL;
    const void *data = g_bytes_get_data(packed, NULL);
    guint64 size = ZSTD_getFrameContentSize(data, g_bytes_get_size(packed));
    if (size > MAX_HEADER_BYTES)
        return NULL;
    g_autofree char *text = g_malloc0(size + 1);
    if (ZSTD_decompress(text, size, data, g_bytes_get_size(packed)) != size)
        return NULL;
    return thr_json_parse(text, "", NULL);
}

static gboolean number_between(const cJSON *json, double min, double max, double *value)
{
    return thr_json_number(json, value) && *value >= min && *value <= max;
}

static gboolean read_gaze(const cJSON *json, ThrActionTable *table)
{
    const cJSON *value = cJSON_IsObject(json) ? json->child : NULL;
    ThrSubject gaze = {.name = cJSON_GetStringValue(value), .point.z = NAN};
    for (guint kind = THR_SUBJECT_POINT; value && kind < G_N_ELEMENTS(gaze_kinds); kind++)
        gaze.kind = g_str_equal(value->string, gaze_kinds[kind]) ? kind : gaze.kind;
    int axes = 0;
    double number = 0;
    while (axes < 3 && number_between(cJSON_GetArrayItem(value, axes), -1e9, 1e9, &number))
        gaze.point.raw[axes++] = (float)number;
    gboolean is_whole = gaze.kind == THR_SUBJECT_POINT
                            ? axes >= 2
                            : gaze.kind && gaze.name && g_utf8_validate(gaze.name, -1, NULL);
    guint count = table->gazes->len;
    return is_whole && thr_action_table_add_gaze(table, &gaze) > count;
}

static gboolean read_actions(const cJSON *header, ThrActionTable *table)
{
    const cJSON *item;
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(header, "actions")) {
        if (!cJSON_IsString(item) || table->names->len > ACTION_MAX(STATE))
            return FALSE;
        g_ptr_array_add(table->names, g_utf8_make_valid(item->valuestring, -1));
    }
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(header, "gazes")) {
        if (!read_gaze(item, table))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_header(const cJSON *header, ThrTracks *tracks)
{
    if (!read_actions(header, &tracks->actions))
        return FALSE;
    const cJSON *item;
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(header, "groups")) {
        const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(item, "name"));
        double count = 0;
        double capacity = THR_MAX_AGENTS - tracks->agents->len;
        if (!name || !g_utf8_validate(name, -1, NULL) ||
            !number_between(cJSON_GetObjectItem(item, "count"), 0, capacity, &count))
            return FALSE;
        thr_store_add_group(tracks, name, (guint)count);
    }
    const cJSON *origin = cJSON_GetObjectItem(header, "origin");
    double chunk_frames = 0;
    if (!thr_json_number(cJSON_GetArrayItem(origin, 0), &tracks->origin[0]) ||
        !thr_json_number(cJSON_GetArrayItem(origin, 1), &tracks->origin[1]) ||
        !number_between(cJSON_GetObjectItem(header, "fps"), 1, 1000, &tracks->fps) ||
        !number_between(cJSON_GetObjectItem(header, "chunk_frames"), 1, MAX_CHUNK_FRAMES,
                        &chunk_frames))
        return FALSE;
    tracks->fingerprint =
        g_strdup(cJSON_GetStringValue(cJSON_GetObjectItem(header, "fingerprint")));
    tracks->chunk_frames = (guint)chunk_frames;
    return TRUE;
}

/* Checks the chunks' structure. A tile's checksum is checked when it is read. */
static gboolean read_chunks(Cursor *cursor, ThrTracks *tracks)
{
    guint blocks = thr_store_block_count(tracks);
    gsize table = thr_store_table_size(tracks);
    for (;;) {
        g_autoptr(GBytes) chunk = read_sized(cursor);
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
    return read_number(cursor, &frame_count) && frame_count == tracks->frame_count &&
           frame_count > 0;
}

static ThrTracks *read_tracks(const ThrTracksSource *source, GError **error)
{
    const char *path = source->path;
    Cursor cursor = {source->bytes, SIGNATURE_SIZE};
    guint32 format = 0;
    if (read_number(&cursor, &format) &&
        memcmp(g_bytes_get_data(source->bytes, NULL), SIGNATURE, SIGNATURE_SIZE) != 0)
        format = 0;
    if (format > FORMAT) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s: format %u is from a newer version, and this one reads up to format %d; "
                   "update Throng"),
                 path, format, FORMAT);
        return NULL;
    }
    g_autoptr(cJSON) header = format >= PLAIN_FORMAT ? parse_header(&cursor) : NULL;
    g_autoptr(ThrTracks) tracks = thr_store_new(0, NULL);
    if (!header || !read_header(header, tracks) || !read_chunks(&cursor, tracks)) {
        thr_store_fail_damaged(path, error);
        return NULL;
    }
    tracks->has_layers = format > PLAIN_FORMAT;
    tracks->file = g_strdup(path);
    return g_steal_pointer(&tracks);
}

const ThrTracksFormat thr_tracks_binary_format = {
    .extension = ".tracks",
    .signature = SIGNATURE,
    .read = read_tracks,
    .write_header = write_header,
    .write_frame = write_frame,
    .write_end = write_end,
};
