#include "motion/export/crowd/crowd.h"

#include "base/json.h"
#include "motion/export/crowd/table.h"
#include "motion/export/gltf/library.h"
#include "motion/export/skeletons.h"
#include "motion/export/staging.h"

typedef struct {
    ThrExportRun *run;
    const char *path;
    ThrStaging *staging;
    ThrExportTake take;
    cJSON *contents;
    guint64 **plays; /* see thr_crowd_write_table() */
} Crowd;

/* Names a file beside the table in `json`, and returns where to write it. */
static char *add_companion(const Crowd *crowd, cJSON *json, const char *key, const char *ending)
{
    g_autofree char *path = thr_path_with_ending(crowd->path, ending);
    g_autofree char *name = g_path_get_basename(path);
    cJSON_AddStringToObject(json, key, name);
    return thr_staging_path(crowd->staging, name);
}

static void describe_clips(cJSON *json, const GPtrArray *clips, const guint64 *plays)
{
    cJSON *list = cJSON_AddArrayToObject(json, "clips");
    for (guint i = 0; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddStringToObject(entry, "name", clip->name);
        cJSON_AddStringToObject(entry, "state", clip->state);
        cJSON_AddNumberToObject(entry, "seconds", round(thr_clip_seconds(clip) * 1e4) / 1e4);
        cJSON_AddNumberToObject(entry, "plays", (double)plays[i]);
        cJSON_AddItemToArray(list, entry);
    }
}

static void describe_palettes(cJSON *json, const ThrModel *model)
{
    cJSON *list = cJSON_AddArrayToObject(json, "palettes");
    for (guint palette = 0; palette < MAX(model->palette_count, 1); palette++) {
        cJSON *colours = cJSON_CreateArray();
        for (guint material = 0; material < model->material_count; material++) {
            vec4s colour = thr_model_colour(model, palette, material);
            double parts[4];
            for (int i = 0; i < 4; i++)
                parts[i] = round(colour.raw[i] * 1e4) / 1e4;
            cJSON_AddItemToArray(colours, cJSON_CreateDoubleArray(parts, 4));
        }
        cJSON_AddItemToArray(list, colours);
    }
}

static gboolean write_characters(const Crowd *crowd, GError **error)
{
    const ThrCast *cast = crowd->run->job->cast;
    cJSON *list = cJSON_AddArrayToObject(crowd->contents, "characters");
    for (guint i = 0; i < cast->character_count; i++) {
        const ThrCharacter *character = cast->characters[i];
        cJSON *json = cJSON_CreateObject();
        cJSON_AddItemToArray(list, json);
        cJSON_AddStringToObject(json, "name", character->name);
        g_autofree char *ending = g_strdup_printf("_character_%u.glb", i);
        g_autofree char *path = add_companion(crowd, json, "file", ending);
        describe_clips(json, character->clips, crowd->plays[i]);
        describe_palettes(json, character->model);
        guint64 bytes = 0;
        const ThrLightCharacter *light = crowd->run->light ? crowd->run->light[i] : NULL;
        if (!thr_gltf_write_library(character, light, &crowd->take, path, &bytes, error))
            return FALSE;
        crowd->run->summary.bytes += bytes;
        crowd->run->summary.shared_bytes += bytes;
    }
    return TRUE;
}

static void describe_groups(const Crowd *crowd)
{
    const ThrTracks *tracks = crowd->run->job->tracks;
    guint count = 0;
    for (guint agent = 0; agent < thr_tracks_agent_count(tracks); agent++)
        count = MAX(count, thr_tracks_agent(tracks, agent)->group + 1);
    cJSON *list = cJSON_AddArrayToObject(crowd->contents, "groups");
    for (guint group = 0; group < count; group++)
        cJSON_AddItemToArray(list, cJSON_CreateString(thr_tracks_group_name(tracks, group)));
}

static gboolean write_set_and_skeletons(const Crowd *crowd, GError **error)
{
    const ThrExportJob *job = crowd->run->job;
    if (job->options.with_set) {
        g_autofree char *path = add_companion(crowd, crowd->contents, "set", "_set.glb");
        if (!thr_export_set_alone(crowd->run, &thr_gltf_writer, path, error))
            return FALSE;
    }
    if (job->skeletons.count == 0)
        return TRUE;
    g_autofree char *path = add_companion(crowd, crowd->contents, "skeletons", "_near.glb");
    return thr_export_skeletons(crowd->run, &thr_gltf_writer, path, FALSE, error);
}

/* The contents come last, when the blocks are known, and the header says where they are. */
static gboolean write_files(const Crowd *crowd, GError **error)
{
    g_autofree char *path = thr_staging_path(crowd->staging, crowd->path);
    g_autoptr(ThrOutput) output = thr_output_open(path, error);
    if (!output)
        return FALSE;
    struct {
        char magic[8];
        guint64 contents_offset, contents_size;
    } header = {"THRCROWD"};
    thr_output_write(output, &header, sizeof header);
    describe_groups(crowd);
    cJSON_AddNumberToObject(crowd->contents, "tile_frames", THR_CROWD_TILE_FRAMES);
    cJSON *blocks = cJSON_AddArrayToObject(crowd->contents, "blocks");
    if (!write_set_and_skeletons(crowd, error) ||
        !thr_crowd_write_table(crowd->run, output, blocks, crowd->plays, error) ||
        !write_characters(crowd, error))
        return FALSE;

    g_autofree char *text = thr_json_print_line(crowd->contents);
    header.contents_offset = thr_output_size(output);
    header.contents_size = strlen(text);
    thr_output_write(output, text, header.contents_size);
    thr_output_patch(output, 0, &header, sizeof header);
    crowd->run->summary.bytes += thr_output_size(output);
    crowd->run->summary.shared_bytes += header.contents_size;
    return thr_output_commit(output, error);
}

gboolean thr_export_crowd(ThrExportRun *run, const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(ThrStaging) staging = thr_staging_new(folder, error);
    if (!staging)
        return FALSE;
    const ThrCast *cast = run->job->cast;
    g_autoptr(GPtrArray) plays = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < cast->character_count; i++)
        g_ptr_array_add(plays, g_new0(guint64, cast->characters[i]->clips->len));
    ThrExportTake take = thr_export_take(run->job);
    g_autoptr(cJSON) contents = thr_take_json(&take, "throng_crowd");
    Crowd crowd = {
        .run = run,
        .path = path,
        .staging = staging,
        .take = take,
        .contents = contents,
        .plays = (guint64 **)plays->pdata,
    };
    if (!write_files(&crowd, error))
        return thr_staging_fail(staging, error);
    return thr_staging_commit(staging, path, error);
}
