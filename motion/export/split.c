#include "motion/export/split.h"

#include "base/json.h"
#include "base/output.h"
#include "motion/export/rooted.h"
#include "motion/export/skeletons.h"
#include "motion/export/staging.h"

typedef struct {
    ThrExportRun *run;
    const ThrWriterClass *format;
    const char *extension;
    const char *folder_name;
    ThrStaging *staging;
    GPtrArray *characters; /* of ThrRooted, as in the cast */
    ThrImageCache *images;
    ThrOutput *manifest;
    guint listed;
} Split;

/* An agent's file, which its thread has already written. */
typedef struct {
    char *name;
    ThrWritten written;
    GError *error;
} File;

/* Escapes what some file system forbids, in a way that keeps different names different. */
static char *file_name(const char *agent, const char *extension)
{
    GString *name = g_string_new(NULL);
    for (const char *at = agent; *at; at++) {
        if (strchr("/\\:*?\"<>|%", *at) || g_ascii_iscntrl(*at) || (at == agent && *at == '.'))
            g_string_append_printf(name, "%%%02X", *at);
        else
            g_string_append_c(name, *at);
    }
    return g_string_free(g_string_append(name, extension), FALSE);
}

static gpointer write_agent(const ThrAgentMotion *motion, gpointer data)
{
    const Split *split = data;
    g_auto(ThrRootedMotion) rooted =
        thr_rooted_motion(split->characters->pdata[motion->actor.character], motion);
    ThrExportTake take = thr_export_take(split->run->job);
    take.name = motion->name;
    take.first_frame = motion->first_frame;
    take.last_frame = motion->first_frame + motion->frame_count - 1;
    take.joints_at_top = TRUE;
    take.images = split->images;

    File *file = g_new0(File, 1);
    file->name = file_name(motion->name, split->extension);
    g_autofree char *path = thr_staging_path(split->staging, file->name);
    gpointer writer = split->format->open(path, &take, &file->error);
    if (!writer)
        return file;
    gpointer encoded = split->format->encode(&take, &rooted.motion);
    if (split->format->add(writer, &rooted.motion, encoded, &file->error))
        split->format->finish(writer, &file->written, &file->error);
    split->format->free_encoded(encoded);
    split->format->free(writer);
    return file;
}

static void free_file(gpointer data)
{
    File *file = data;
    g_clear_error(&file->error);
    g_free(file->name);
    g_free(file);
}

static void write_text(const Split *split, const char *text)
{
    thr_output_write(split->manifest, text, strlen(text));
}

static void add_file_name(const Split *split, cJSON *json, const char *key, const char *name)
{
    g_autofree char *path = g_strconcat(split->folder_name, "/", name, NULL);
    cJSON_AddStringToObject(json, key, path);
}

static gboolean list_agent(const ThrAgentMotion *motion, gconstpointer encoded, gpointer data,
                           GError **error)
{
    Split *split = data;
    const File *file = encoded;
    if (file->error) {
        g_propagate_error(error, g_error_copy(file->error));
        return FALSE;
    }
    split->run->summary.bytes += file->written.bytes;
    const ThrTracks *tracks = split->run->job->tracks;
    const ThrTrackAgent *who = thr_tracks_agent(tracks, motion->number);
    g_autoptr(cJSON) json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", motion->name);
    add_file_name(split, json, "file", file->name);
    cJSON_AddNumberToObject(json, "id", who->id);
    cJSON_AddStringToObject(json, "group", thr_tracks_group_name(tracks, who->group));
    cJSON_AddNumberToObject(json, "index", who->index);
    cJSON_AddStringToObject(json, "character", motion->character->name);
    cJSON_AddStringToObject(
        json, "root_joint",
        thr_rooted_joint_name(split->characters->pdata[motion->actor.character]));
    cJSON_AddNumberToObject(json, "first_frame", motion->first_frame);
    cJSON_AddNumberToObject(json, "last_frame", motion->first_frame + motion->frame_count - 1);
    g_autofree char *line = thr_json_print_line(json);
    write_text(split, split->listed++ ? ",\n  " : "\n  ");
    write_text(split, line);
    return thr_output_check(split->manifest, error);
}

/* The list of agents is left open, so that the manifest can grow on the disk. */
static gboolean begin_manifest(Split *split, GError **error)
{
    ThrExportTake take = thr_export_take(split->run->job);
    g_autoptr(cJSON) header = thr_take_json(&take, "throng_manifest");
    if (split->run->job->options.with_set) {
        g_autofree char *name = g_strconcat("set", split->extension, NULL);
        g_autofree char *path = thr_staging_path(split->staging, name);
        add_file_name(split, header, "set", name);
        if (!thr_export_set_alone(split->run, split->format, path, error))
            return FALSE;
    }
    g_autofree char *text = thr_json_print_line(header);
    *strrchr(text, '}') = '\0';
    write_text(split, text);
    write_text(split, ", \"agents\": [");
    return TRUE;
}

gboolean thr_export_split(ThrExportRun *run, const ThrWriterClass *format, const char *path,
                          GError **error)
{
    const ThrCast *cast = run->job->cast;
    g_autofree char *folder = thr_path_with_ending(path, "");
    g_autofree char *folder_name = g_path_get_basename(folder);
    g_autofree char *manifest_path = thr_export_last_file(path, &run->job->options);
    g_autoptr(ThrStaging) staging = thr_staging_new(folder, error);
    if (!staging)
        return FALSE;
    g_autofree char *staged_manifest = thr_staging_path(staging, manifest_path);
    g_autoptr(ThrOutput) manifest = thr_output_open(staged_manifest, error);
    g_autoptr(GPtrArray) characters =
        g_ptr_array_new_with_free_func((GDestroyNotify)thr_rooted_free);
    for (guint i = 0; i < cast->character_count; i++)
        g_ptr_array_add(characters, thr_rooted_new(thr_export_character(run, i)));

    g_autoptr(ThrImageCache) images = thr_image_cache_new();
    Split split = {
        .run = run,
        .images = images,
        .format = format,
        .extension = strrchr(path, '.'),
        .folder_name = folder_name,
        .staging = staging,
        .characters = characters,
        .manifest = manifest,
    };
    ThrMotionSink sink = {
        .encode = write_agent, .add = list_agent, .free_encoded = free_file, .data = &split};
    if (!manifest || !begin_manifest(&split, error) || !thr_export_motions(run, &sink, error))
        return thr_staging_fail(staging, error);
    write_text(&split, "\n]}\n");
    run->summary.bytes += thr_output_size(manifest);
    if (!thr_output_commit(manifest, error))
        return thr_staging_fail(staging, error);
    return thr_staging_commit(staging, manifest_path, error);
}
