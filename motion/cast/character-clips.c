#include "motion/cast/character-clips.h"

#include "base/error.h"
#include "base/parallel.h"
#include "base/text.h"
#include "motion/clips/harvest.h"

#include <string.h>

/* One file of one of the scene's entries. */
typedef struct {
    const ThrCasting *casting;
    const ThrClipSource *source;
    guint entry;
    char *path;
    gboolean is_match; /* of a wildcard, which may well catch a file without takes */
    gboolean has_takes;
    GPtrArray *clips;
    GError *error;
} Job;

static void clear_job(gpointer data)
{
    Job *job = data;
    g_free(job->path);
    g_clear_pointer(&job->clips, g_ptr_array_unref);
    g_clear_error(&job->error);
}

static gboolean may_hold_takes(const char *path)
{
    static const char *const extensions[] = {".bvh", ".fbx", ".glb", ".gltf", ".dae"};
    for (guint i = 0; i < G_N_ELEMENTS(extensions); i++) {
        if (thr_path_has_extension(path, extensions[i]))
            return g_file_test(path, G_FILE_TEST_IS_REGULAR);
    }
    return FALSE;
}

/* Follows the parts of a pattern from `folder`, in any letter case. */
static void find_matches(const char *folder, char **parts, GPtrArray *paths)
{
    if (!*parts) {
        if (may_hold_takes(folder))
            g_ptr_array_add(paths, g_strdup(folder));
        return;
    }
    if (!strpbrk(*parts, "*?")) {
        g_autofree char *next = **parts ? thr_path_resolve(folder, *parts) : g_strdup(folder);
        find_matches(next, parts + 1, paths);
        return;
    }
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_autofree char *pattern = g_utf8_casefold(*parts, -1);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *shown = g_filename_display_name(name);
        g_autofree char *folded = g_utf8_casefold(shown, -1);
        g_autofree char *next = g_build_filename(folder, name, NULL);
        if (name[0] != '.' && g_pattern_match_simple(pattern, folded))
            find_matches(next, parts + 1, paths);
    }
}

static int compare_paths(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static gboolean add_jobs(GArray *jobs, Job job, GError **error)
{
    const char *file = job.source->file;
    const char *folder = job.casting->folder ? job.casting->folder : ".";
    g_autofree char *path = thr_path_resolve(folder, file);
    gboolean is_folder = g_file_test(path, G_FILE_TEST_IS_DIR);
    if (!is_folder && (!strpbrk(file, "*?") || g_file_test(path, G_FILE_TEST_EXISTS))) {
        job.path = g_steal_pointer(&path);
        g_array_append_val(jobs, job);
        return TRUE;
    }
    g_autofree char *pattern = g_strconcat(file, is_folder ? "/*" : "", NULL);
    g_auto(GStrv) parts = g_strsplit_set(pattern, "/\\", -1);
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    find_matches(g_path_is_absolute(file) ? "/" : folder, parts, paths);
    g_ptr_array_sort(paths, compare_paths);
    job.is_match = TRUE;
    for (guint i = 0; i < paths->len; i++) {
        job.path = paths->pdata[i];
        g_array_append_val(jobs, job);
    }
    return paths->len > 0 ||
           thr_fail(
               error, THR_ERROR_FILE,
               _("%s.clips[%u]: no BVH, FBX or glTF file matches %s; check its name and folder"),
               job.casting->place, job.entry, path);
}

static void fail_for_want_of_takes(Job *job, const ThrAsset *asset)
{
    if (asset->take_count == 0) {
        thr_fail(&job->error, THR_ERROR_INPUT, _("%s holds no animation; export it with its takes"),
                 job->path);
        return;
    }
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < asset->take_count; i++)
        g_ptr_array_add(names, thr_take_name(asset, &asset->takes[i]));
    thr_fail(&job->error, THR_ERROR_INPUT, _("%s has no take called \"%s\"; did you mean \"%s\"?"),
             job->path, job->source->name,
             thr_text_nearest(job->source->name, (const char *const *)names->pdata, names->len));
}

static void run_job(guint index, gpointer data)
{
    Job *job = &((Job *)data)[index];
    const ThrCasting *casting = job->casting;
    gboolean is_own = casting->asset && g_str_equal(casting->asset->path, job->path);
    g_autoptr(ThrAsset) imported =
        is_own ? NULL : thr_asset_import(job->path, NULL, NULL, &job->error);
    const ThrAsset *asset = is_own ? casting->asset : imported;
    if (!asset)
        return;
    const char *name = job->source->name;
    for (guint i = 0; i < asset->take_count; i++)
        job->has_takes |= !name || thr_take_is_called(asset, &asset->takes[i], name);
    ThrHarvest harvest = {asset, &casting->character->model->skeleton, is_own ? casting->rig : NULL,
                          name, job->source->state};
    if (job->has_takes)
        job->clips = thr_harvest_clips(&harvest, &job->error);
    else if (!job->is_match)
        fail_for_want_of_takes(job, asset);
}

/* Gathers the jobs of one entry, which follow each other. Returns how many there were. */
static guint gather_entry(Job *jobs, guint most, GError **error)
{
    const ThrCasting *casting = jobs->casting;
    GPtrArray *clips = casting->character->clips;
    guint before = clips->len;
    g_autofree char *place = g_strdup_printf("%s.clips[%u]", casting->place, jobs->entry);
    g_autoptr(GString) unused = g_string_new(NULL);
    guint count = 0;
    for (; count < most && jobs[count].entry == jobs->entry; count++) {
        Job *job = &jobs[count];
        if (job->error) {
            g_propagate_prefixed_error(error, g_steal_pointer(&job->error), "%s: ", place);
            return 0;
        }
        if (job->clips && job->clips->len == 0) {
            g_autofree char *name = g_filename_display_basename(job->path);
            g_string_append_printf(unused, "%s%s", unused->len ? ", " : "", name);
        }
        if (job->clips)
            g_ptr_array_extend_and_steal(clips, g_steal_pointer(&job->clips));
    }
    if (clips->len == before) {
        thr_report_add(casting->report, THR_WARNING, place,
                       _("no standing, walking or running was found in %s; give it a state to use "
                         "it as it is"),
                       jobs->source->file);
    } else if (unused->len > 0) {
        thr_report_add(casting->report, THR_NOTE, place,
                       _("set aside, as no plain standing, walking or running: %s"), unused->str);
    }
    return count;
}

gboolean thr_casting_add_clips(const ThrCasting *casting, const ThrSceneCharacter *source,
                               GError **error)
{
    if (source->clips.count == 0) {
        ThrHarvest harvest = {casting->asset, &casting->character->model->skeleton, casting->rig};
        if (casting->asset)
            g_ptr_array_extend_and_steal(casting->character->clips,
                                         thr_harvest_clips(&harvest, NULL));
        return TRUE;
    }
    g_autoptr(GArray) jobs = g_array_new(FALSE, FALSE, sizeof(Job));
    g_array_set_clear_func(jobs, clear_job);
    for (guint i = 0; i < source->clips.count; i++) {
        if (!add_jobs(jobs, (Job){casting, &source->clips.items[i], i}, error))
            return FALSE;
    }
    thr_parallel_for(jobs->len, run_job, jobs->data);
    for (guint i = 0, count; i < jobs->len; i += count) {
        count = gather_entry(&g_array_index(jobs, Job, i), jobs->len - i, error);
        if (count == 0)
            return FALSE;
    }
    return TRUE;
}
