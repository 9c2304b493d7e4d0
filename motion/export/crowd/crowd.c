#include "motion/export/crowd/crowd.h"

#include "base/json.h"
#include "motion/export/crowd/table.h"
#include "motion/export/gltf/library.h"
#include "motion/export/skeletons.h"
#include "motion/export/staging.h"

#define VERSION 2

typedef struct {
    ThrExportRun *run;
    const char *path;
    ThrStaging *staging;
    ThrExportTake take;
    cJSON *contents;
    ThrCrowdClips **clips; /* for each character */
} Crowd;

/* Names a file beside the table in `json`, and returns where to write it. */
static char *add_companion(const Crowd *crowd, cJSON *json, const char *key, const char *ending)
{
    g_autofree char *path = thr_path_with_ending(crowd->path, ending);
    g_autofree char *name = g_path_get_basename(path);
    cJSON_AddStringToObject(json, key, name);
    return thr_staging_path(crowd->staging, name);
}

static cJSON *rounded_numbers(const float *numbers, int count)
{
    cJSON *list = cJSON_CreateArray();
    for (int i = 0; i < count; i++)
        cJSON_AddItemToArray(list, cJSON_CreateNumber(round(numbers[i] * 1e4) / 1e4));
    return list;
}

static void describe_palettes(cJSON *json, const ThrModel *model)
{
    cJSON *palettes = cJSON_AddArrayToObject(json, "palettes");
    cJSON *recolours = model->recolours ? cJSON_AddArrayToObject(json, "recolours") : NULL;
    for (guint palette = 0; palette < MAX(model->palette_count, 1); palette++) {
        cJSON *colours = cJSON_CreateArray();
        cJSON *changes = recolours ? cJSON_CreateArray() : NULL;
        for (guint material = 0; material < model->material_count; material++) {
            vec4s colour = thr_model_colour(model, palette, material);
            cJSON_AddItemToArray(colours, rounded_numbers(colour.raw, 4));
            ThrRecolour change = thr_model_recolour(model, palette, material);
            const float parts[] = {change.hue, change.saturation, change.brightness};
            if (changes)
                cJSON_AddItemToArray(changes, rounded_numbers(parts, G_N_ELEMENTS(parts)));
        }
        cJSON_AddItemToArray(palettes, colours);
        if (changes)
            cJSON_AddItemToArray(recolours, changes);
    }
}

static guint outfit_count(const ThrCast *cast)
{
    return cast->outfits ? cast->outfits->len : 0;
}

/* The place of each of the cast's outfits in its character's list, whose first entry is bare. */
static guint *number_outfits(const ThrCast *cast)
{
    guint *numbers = g_new(guint, outfit_count(cast));
    g_autofree guint *counts = g_new0(guint, cast->character_count);
    for (guint i = 0; i < outfit_count(cast); i++)
        numbers[i] = ++counts[((const ThrOutfit *)cast->outfits->pdata[i])->character];
    return numbers;
}

static void describe_outfits(cJSON *json, const ThrCast *cast, guint character)
{
    cJSON *list = cJSON_AddArrayToObject(json, "outfits");
    cJSON_AddItemToArray(list, cJSON_CreateArray());
    for (guint i = 0; i < outfit_count(cast); i++) {
        const ThrOutfit *outfit = cast->outfits->pdata[i];
        if (outfit->character == character) {
            cJSON_AddItemToArray(
                list, cJSON_CreateIntArray((const int *)outfit->meshes, (int)outfit->mesh_count));
        }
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
        const ThrCrowdClips *clips = crowd->clips[i];
        cJSON_AddItemToObject(json, "clips", thr_crowd_clips_describe(clips));
        describe_palettes(json, character->model);
        describe_outfits(json, cast, i);
        const ThrSkeleton *written = &thr_export_character(crowd->run, i)->model->skeleton;
        if (clips->has_gaze && written->is_humanoid && written->humanoid.head >= 0)
            cJSON_AddNumberToObject(json, "head", written->humanoid.head);
        guint64 bytes = 0;
        const ThrLightCharacter *light = crowd->run->light ? crowd->run->light[i] : NULL;
        if (!thr_gltf_write_library(character, clips->layered, light, &crowd->take, path, &bytes,
                                    error))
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
    g_autofree guint *outfits = number_outfits(crowd->run->job->cast);
    if (!write_set_and_skeletons(crowd, error) ||
        !thr_crowd_write_table(crowd->run, output, blocks, crowd->clips, outfits, error) ||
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
    g_autoptr(GPtrArray) clips =
        g_ptr_array_new_with_free_func((GDestroyNotify)thr_crowd_clips_free);
    for (guint i = 0; i < cast->character_count; i++)
        g_ptr_array_add(clips, thr_crowd_clips_new(cast->characters[i]));
    ThrExportTake take = thr_export_take(run->job);
    g_autoptr(cJSON) contents = thr_take_json(&take, "throng_crowd");
    cJSON_SetNumberValue(contents->child, VERSION);
    Crowd crowd = {
        .run = run,
        .path = path,
        .staging = staging,
        .take = take,
        .contents = contents,
        .clips = (ThrCrowdClips **)clips->pdata,
    };
    if (!write_files(&crowd, error))
        return thr_staging_fail(staging, error);
    return thr_staging_commit(staging, path, error);
}
