#include "motion/export/crowd/table.h"

#include "base/parallel.h"
#include "motion/pose/pose.h"

#include <libdeflate.h>

/* A block is held in memory, so a long shot has smaller ones. */
#define BLOCK_BYTES (32 << 20)
#define MAX_BLOCK_AGENTS 4096

/* The columns of a frame: millimetres, hundredths of a degree, milliseconds, degrees and tenths. */
enum {
    X,
    Y,
    Z,
    HEADING,
    CLIP,
    TIME,
    GAZE_YAW,
    GAZE_PITCH,
    GAZE_WEIGHT,
    COLUMNS,
};

enum {
    ABSENT = -1, /* in place of a clip's number */
    ROSTER_COLUMNS = 8,
};

/* Frames in a row that show one clip. */
typedef struct {
    ThrSharedClip clip;
    guint frames;
} Spell;

typedef struct {
    guint agent;
    const ThrPerformance *performance; /* only while it is being sampled */
    guint first, last;                 /* frames of the shot at which it is present */
    GArray *spells;                    /* from the first of those, until their clips are numbered */
    gboolean has_gaze;
} Row;

typedef struct {
    ThrExportRun *run;
    ThrOutput *output;
    cJSON *blocks;
    ThrCrowdClips *const *clips;
    const guint *outfits;
    gboolean with_gaze;
    guint frames;
    guint tile_count; /* the roster, and then the frames */
    Row *rows;
    guint row_count, max_rows;
    guint sampled;
    gint32 *cells; /* row by row, frame by frame, column by column */
    GBytes **tiles;
} Table;

static gint32 *cells_at(const Table *table, guint row, guint frame)
{
    return table->cells + ((gsize)row * table->frames + frame) * COLUMNS;
}

static void add_to_spells(GArray *spells, ThrSharedClip clip)
{
    Spell *last = spells->len > 0 ? &g_array_index(spells, Spell, spells->len - 1) : NULL;
    if (last && thr_shared_clip_key(last->clip) == thr_shared_clip_key(clip))
        last->frames++;
    else
        g_array_append_val(spells, ((Spell){clip, 1}));
}

static void sample_gaze(Row *row, double seconds, gint32 *cells)
{
    vec3s gaze = thr_shared_gaze(row->performance, seconds);
    cells[GAZE_YAW] = (gint32)lrintf(glm_deg(gaze.x));
    cells[GAZE_PITCH] = (gint32)lrintf(glm_deg(gaze.y));
    cells[GAZE_WEIGHT] = (gint32)lrintf(10 * gaze.z);
    row->has_gaze |= cells[GAZE_WEIGHT] > 0;
}

static void sample_row(guint index, gpointer data)
{
    const Table *table = data;
    const ThrExportJob *job = table->run->job;
    Row *row = &table->rows[table->sampled + index];
    row->spells = g_array_new(FALSE, FALSE, sizeof(Spell));
    for (guint frame = job->first_frame; frame <= job->last_frame; frame++) {
        gint32 *cells = cells_at(table, table->sampled + index, frame - job->first_frame);
        memset(cells, 0, COLUMNS * sizeof *cells);
        cells[CLIP] = ABSENT;
        if (frame < row->first || frame > row->last)
            continue;
        ThrTransform root;
        thr_pose(row->performance, frame / job->scene->fps, &root, NULL);
        ThrSharedPlay play = thr_shared_play(row->performance, frame / job->scene->fps);
        double heading = glm_deg(2 * atan2f(root.rotation.y, root.rotation.w)) - 90;
        cells[X] = (gint32)lround(root.translation.x * 1000.0);
        cells[Y] = (gint32)lround(root.translation.z * -1000.0);
        cells[Z] = (gint32)lround(root.translation.y * 1000.0);
        cells[HEADING] = (gint32)lround(remainder(heading, 360) * 100);
        add_to_spells(row->spells, play.clip);
        cells[TIME] = (gint32)lround(play.seconds * 1000.0);
        if (table->with_gaze)
            sample_gaze(row, frame / job->scene->fps, cells);
    }
}

/* Zigzag-encodes the numbers and shuffles their bytes into four planes, of which three are then
 * nearly all zeros, and deflates them. */
static GBytes *pack(const gint32 *numbers, gsize count)
{
    g_autofree guint8 *planes = g_malloc(4 * count);
    for (gsize i = 0; i < count; i++) {
        guint32 encoded = ((guint32)numbers[i] << 1) ^ (numbers[i] < 0 ? G_MAXUINT32 : 0);
        for (gsize plane = 0; plane < 4; plane++)
            planes[plane * count + i] = encoded >> (8 * plane);
    }
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(1);
    g_assert(compressor);
    gsize size = libdeflate_zlib_compress_bound(compressor, 4 * count);
    void *packed = g_malloc(size);
    size = libdeflate_zlib_compress(compressor, planes, 4 * count, packed, size);
    libdeflate_free_compressor(compressor);
    return g_bytes_new_take(g_realloc(packed, size), size);
}

static GBytes *pack_roster(const Table *table)
{
    const ThrExportJob *job = table->run->job;
    g_autofree gint32 *numbers = g_new(gint32, ROSTER_COLUMNS * table->row_count);
    for (guint row = 0; row < table->row_count; row++) {
        const ThrTrackAgent *who = thr_tracks_agent(job->tracks, table->rows[row].agent);
        ThrActor actor = job->cast->actors[table->rows[row].agent];
        guint size = (guint)lroundf(actor.size * 10000);
        guint outfit = actor.outfit ? table->outfits[actor.outfit->number] : 0;
        guint roster[ROSTER_COLUMNS] = {who->id,    who->group,    who->index, actor.character,
                                        actor.mesh, actor.palette, size,       outfit};
        for (guint column = 0; column < ROSTER_COLUMNS; column++)
            numbers[column * table->row_count + row] = (gint32)roster[column];
    }
    return pack(numbers, ROSTER_COLUMNS * table->row_count);
}

/* Column by column, row by row, frame by frame; each frame but the first as a delta. */
static GBytes *pack_frames(const Table *table, guint first)
{
    guint frames = MIN(THR_CROWD_TILE_FRAMES, table->frames - first);
    gsize count = (gsize)COLUMNS * table->row_count * frames;
    g_autofree gint32 *numbers = g_new(gint32, count);
    for (guint row = 0; row < table->row_count; row++) {
        const gint32 *cells = cells_at(table, row, first);
        for (gsize column = 0; column < COLUMNS; column++) {
            gint32 *out = numbers + (column * table->row_count + row) * frames;
            guint32 before = 0;
            for (guint frame = 0; frame < frames; frame++) {
                guint32 now = (guint32)cells[frame * COLUMNS + column];
                out[frame] = (gint32)(now - before);
                before = now;
            }
        }
    }
    return pack(numbers, count);
}

static void pack_tile(guint index, gpointer data)
{
    Table *table = data;
    table->tiles[index] =
        index == 0 ? pack_roster(table) : pack_frames(table, (index - 1) * THR_CROWD_TILE_FRAMES);
}

static void flush_block(Table *table)
{
    if (table->row_count == 0)
        return;
    thr_parallel_for(table->tile_count, pack_tile, table);
    g_autofree guint64 *offsets = g_new(guint64, table->tile_count + 1);
    for (guint i = 0; i < table->tile_count; i++) {
        g_autoptr(GBytes) tile = table->tiles[i];
        offsets[i] = thr_output_size(table->output);
        thr_output_write(table->output, g_bytes_get_data(tile, NULL), g_bytes_get_size(tile));
    }
    offsets[table->tile_count] = thr_output_size(table->output);
    cJSON *block = cJSON_CreateObject();
    cJSON_AddNumberToObject(block, "agents", table->row_count);
    cJSON_AddNumberToObject(block, "offsets", (double)offsets[table->tile_count]);
    cJSON_AddItemToArray(table->blocks, block);
    thr_output_write(table->output, offsets, (table->tile_count + 1) * sizeof *offsets);
    table->row_count = table->sampled = 0;
}

/* In the order of the rows, so that the clips' numbers do not depend on the threads. */
static void number_clips(Table *table, guint index)
{
    ThrExportRun *run = table->run;
    Row *row = &table->rows[index];
    g_autoptr(GArray) spells = g_steal_pointer(&row->spells);
    ThrCrowdClips *clips = table->clips[run->job->cast->actors[row->agent].character];
    gint32 *cells = cells_at(table, index, row->first - run->job->first_frame);
    for (guint i = 0; i < spells->len; i++) {
        const Spell *spell = &g_array_index(spells, Spell, i);
        int number = thr_crowd_clips_play(clips, spell->clip, spell->frames);
        for (guint frame = 0; frame < spell->frames; frame++, cells += COLUMNS)
            cells[CLIP] = number;
    }
    clips->has_gaze |= row->has_gaze;
    run->summary.agent_frames += row->last - row->first + 1;
    run->summary.agents++;
    run->summary.instances++;
}

static gboolean add_rows(guint first, guint count, ThrPerformance *const *performances,
                         gpointer data, GError **error)
{
    Table *table = data;
    const ThrExportJob *job = table->run->job;
    if (table->row_count + count > table->max_rows)
        flush_block(table);
    for (guint i = 0; i < count; i++) {
        Row row = {.agent = first + i,
                   .performance = performances[i],
                   .first = job->first_frame,
                   .last = job->last_frame};
        if (thr_narrow_to_presence(row.performance, job->scene->fps, &row.first, &row.last))
            table->rows[table->row_count++] = row;
    }
    thr_parallel_for(table->row_count - table->sampled, sample_row, table);
    for (; table->sampled < table->row_count; table->sampled++)
        number_clips(table, table->sampled);
    return thr_output_check(table->output, error);
}

gboolean thr_crowd_write_table(ThrExportRun *run, ThrOutput *output, cJSON *blocks,
                               ThrCrowdClips *const *clips, const guint *outfits, GError **error)
{
    Table table = {
        .run = run, .output = output, .blocks = blocks, .clips = clips, .outfits = outfits};
    /* A head that turns is an instance of its own, which mere glances are not worth. */
    table.with_gaze = thr_tracks_actions(run->job->tracks)->gazes->len > 0;
    table.frames = run->job->last_frame - run->job->first_frame + 1;
    table.tile_count = 1 + (table.frames + THR_CROWD_TILE_FRAMES - 1) / THR_CROWD_TILE_FRAMES;
    gsize row_bytes = (gsize)table.frames * COLUMNS * sizeof(gint32);
    table.max_rows = CLAMP(BLOCK_BYTES / row_bytes, THR_TRACKS_BLOCK, MAX_BLOCK_AGENTS);
    g_autofree Row *rows = table.rows = g_new(Row, table.max_rows);
    g_autofree gint32 *cells = table.cells = g_malloc_n(table.max_rows, row_bytes);
    g_autofree GBytes **tiles = table.tiles = g_new(GBytes *, table.tile_count);
    if (!thr_export_each_block(run, run->job->instances, add_rows, &table, error))
        return FALSE;
    flush_block(&table);
    return TRUE;
}
