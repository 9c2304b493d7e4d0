#include "motion/cast/casting.h"

#include "base/error.h"
#include "base/parallel.h"
#include "base/text.h"
#include "motion/cast/clip-files.h"
#include "motion/clips/cut.h"
#include "motion/clips/from-takes.h"
#include "motion/rig/seated.h"

#include <string.h>

/* One file of one of the scene's entries. */
typedef struct {
    const ThrCasting *casting;
    const ThrClipSource *source;
    int entry; /* -1 for the model's own takes, where the scene lists none */
    char *path;
    gboolean is_match;  /* of a wildcard, which may well catch a file without takes */
    gboolean is_own;    /* the file is the model's */
    const GArray *jobs; /* all of them */
    GArray *results;
    ThrReport *report; /* its own, so that entries keep their order; may be NULL */
    GError *error;
} Job;

static void clear_job(gpointer data)
{
    Job *job = data;
    g_free(job->path);
    g_clear_pointer(&job->results, g_array_unref);
    g_clear_pointer(&job->report, thr_report_free);
    g_clear_error(&job->error);
}

static gboolean is_same_file(const char *a, const char *b)
{
    g_autofree char *first = g_canonicalize_filename(a, NULL);
    g_autofree char *second = g_canonicalize_filename(b, NULL);
    return g_str_equal(first, second);
}

static void add_job(GArray *jobs, Job job, const char *path)
{
    job.path = g_strdup(path);
    job.is_own = job.casting->asset && is_same_file(job.casting->asset->path, path);
    job.jobs = jobs;
    g_array_append_val(jobs, job);
}

static gboolean add_jobs(GArray *jobs, Job job, GError **error)
{
    const char *file = job.source->file;
    const char *folder = job.casting->folder;
    g_autofree char *path = thr_path_resolve(folder, file);
    g_autoptr(GPtrArray) paths = thr_clip_files(folder, file, &job.is_match);
    for (guint i = 0; i < paths->len; i++)
        add_job(jobs, job, paths->pdata[i]);
    return paths->len > 0 ||
           thr_fail(
               error, THR_ERROR_FILE,
               _("%s.clips[%d]: no BVH, FBX or glTF file matches %s; check its name and folder"),
               job.casting->place, job.entry, path);
}

static void fail_missing_take(Job *job, const ThrAsset *asset)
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

/* An entry that names a take overrides one that names a file, and that overrides a wildcard.
 */
static int specificity(const Job *job)
{
    return (job->source->name ? 2 : 0) + (!job->is_match && job->entry >= 0);
}

static gboolean names_take(const Job *job, const ThrAsset *asset, const ThrAssetTake *take)
{
    return !job->source->name || thr_take_is_called(asset, take, job->source->name);
}

static gboolean is_overruled(const Job *job, const ThrAsset *asset, const ThrAssetTake *take)
{
    for (guint i = 0; i < job->jobs->len; i++) {
        const Job *other = &g_array_index(job->jobs, Job, i);
        if ((other->source->skip || specificity(other) > specificity(job)) &&
            is_same_file(other->path, job->path) && names_take(other, asset, take))
            return TRUE;
    }
    return FALSE;
}

static void list_skipped(Job *job, const ThrAsset *asset)
{
    job->results = thr_take_clips_array_new(0);
    for (guint i = 0; i < asset->take_count; i++) {
        const ThrAssetTake *take = &asset->takes[i];
        if (!names_take(job, asset, take))
            continue;
        ThrTakeClips result = {.name = thr_take_name(asset, take),
                               .seconds = take->end - take->start,
                               .clips = thr_clips_new(),
                               .reason = N_("the scene skips it")};
        g_array_append_val(job->results, result);
    }
}

/* True where an entry only keeps the model's own takes in use, of which there may be none. */
static gboolean is_whole_model(const Job *job)
{
    return job->is_own && !job->source->name && !job->source->state;
}

static void run_job(guint index, gpointer data)
{
    Job *job = &((Job *)data)[index];
    const ThrCasting *casting = job->casting;
    const ThrClipSource *source = job->source;
    gboolean is_own = job->is_own;
    job->report = source->skip ? NULL : thr_report_new();
    g_autoptr(ThrAsset) imported =
        is_own ? NULL
               : thr_asset_import_takes(job->path, casting->place, job->report,
                                        source->skip ? NULL : &job->error);
    const ThrAsset *asset = is_own ? casting->asset : imported;
    if (!asset || (!source->skip && !thr_rig_check_size(asset, &job->error)))
        return;
    g_autofree gboolean *wanted = g_new(gboolean, asset->take_count);
    gboolean names_any = FALSE;
    gboolean wants_any = FALSE;
    for (guint i = 0; i < asset->take_count; i++) {
        gboolean is_named = names_take(job, asset, &asset->takes[i]);
        wanted[i] = is_named && !is_overruled(job, asset, &asset->takes[i]);
        names_any |= is_named;
        wants_any |= wanted[i];
    }
    ThrClipRequest request = {.asset = asset,
                              .skeleton = &casting->character->model->skeleton,
                              .own_rig = is_own ? casting->rig : NULL,
                              .bones = &casting->source->bones,
                              .wanted = wanted,
                              .state = source->state,
                              .layer = source->layer,
                              .from = source->from,
                              .to = source->to};
    if (wants_any)
        job->results = thr_clips_from_takes(&request, &job->error);
    else if (!names_any && !job->is_match && !is_whole_model(job))
        fail_missing_take(job, asset);
    else if (source->skip)
        list_skipped(job, asset);
}

/* A file that is skipped whole need not even be readable. */
static gboolean is_skipped(const Job *job)
{
    for (guint i = 0; i < job->jobs->len; i++) {
        const Job *other = &g_array_index(job->jobs, Job, i);
        if (other->source->skip && !other->source->name && is_same_file(other->path, job->path))
            return TRUE;
    }
    return FALSE;
}

static char *name_in_scene(const Job *job)
{
    g_autofree char *folder = g_strconcat(job->casting->folder, G_DIR_SEPARATOR_S, NULL);
    if (!job->is_match)
        return g_strdup(job->source->file);
    return g_filename_display_name(job->path +
                                   (g_str_has_prefix(job->path, folder) ? strlen(folder) : 0));
}

/* Returns how many clips the job gave. */
static guint gather_job(const Job *job)
{
    ThrInspection *found = job->casting->found;
    GPtrArray *clips = found->character->clips;
    guint before = clips->len;
    found->takes.items =
        g_renew(ThrFoundTake, found->takes.items, found->takes.count + job->results->len);
    for (guint i = 0; i < job->results->len; i++) {
        ThrTakeClips *result = &g_array_index(job->results, ThrTakeClips, i);
        found->takes.items[found->takes.count++] =
            (ThrFoundTake){.file = name_in_scene(job),
                           .name = g_strdup(result->name),
                           .seconds = result->seconds,
                           .first_clip = clips->len,
                           .clip_count = result->clips->len,
                           .reason = result->clips->len ? NULL : g_strdup(_(result->reason))};
        if (result->has_mended_feet && result->clips->len > 0)
            thr_report_add(job->casting->report, THR_NOTE, job->casting->place,
                           _("a foot of %s turns further than an ankle can, so it was given a "
                             "plain motion"),
                           result->name);
        g_ptr_array_extend_and_steal(clips, g_steal_pointer(&result->clips));
    }
    return clips->len - before;
}

static GPtrArray *take_clips(const Job *job, guint take)
{
    gboolean exists = job->results && take < job->results->len;
    return exists ? g_array_index(job->results, ThrTakeClips, take).clips : NULL;
}

static void drop_makeshifts(const ThrCasting *casting, const GArray *jobs)
{
    const Job *first = (const Job *)jobs->data;
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    GPtrArray *clips;
    for (const Job *job = first; job < first + jobs->len; job++) {
        for (guint take = 0; (clips = take_clips(job, take)); take++)
            g_ptr_array_extend(all, clips, NULL, NULL);
    }
    g_autoptr(GPtrArray) dropped = thr_clips_new();
    for (const Job *job = first; job < first + jobs->len; job++) {
        for (guint take = 0; (clips = take_clips(job, take)); take++) {
            for (guint i = clips->len; i-- > 0;) {
                if (!thr_casting_wants_clip(casting, clips->pdata[i], job->is_match, all))
                    g_ptr_array_add(dropped, g_ptr_array_steal_index(clips, i));
            }
        }
    }
}

/* Whether some other file of the job's entry could be read. */
static gboolean has_readable_sibling(const Job *job)
{
    for (guint i = 0; i < job->jobs->len; i++) {
        const Job *other = &g_array_index(job->jobs, Job, i);
        if (other->entry == job->entry && !other->error)
            return TRUE;
    }
    return FALSE;
}

static gboolean sits(const ThrClip *clip, const ThrSkeleton *skeleton)
{
    g_autofree ThrTransform *placed = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_to_global(skeleton, clip->poses, placed);
    return thr_body_sits(&skeleton->humanoid, placed);
}

/* `first` is the first of the character's clips that the entry gave. */
static void check_layer(const Job *job, const char *place, guint first)
{
    const ThrCasting *casting = job->casting;
    const ThrSkeleton *skeleton = &casting->character->model->skeleton;
    const GPtrArray *clips = casting->character->clips;
    const ThrClipSource *source = job->source;
    if (source->layer == THR_LAYER_AUTO)
        return;
    g_autofree char *key = g_strconcat(place, ".layer", NULL);
    if (!skeleton->is_humanoid) {
        thr_report_add(casting->report, THR_WARNING, key,
                       _("has no effect, as only a humanoid has an upper body; remove it"));
    } else if (!source->state || !thr_state_takes_layer(source->state)) {
        thr_report_add(casting->report, THR_WARNING, key,
                       _("has no effect unless the take's state is a gesture, such as \"wave\", or "
                         "a name of your own; give it one"));
    } else if (source->layer == THR_LAYER_SEATED && first < clips->len &&
               !sits(clips->pdata[first], skeleton)) {
        thr_report_add(casting->report, THR_WARNING, key,
                       _("nobody sits on a seat in %s, so the seated play only its upper body"),
                       source->file);
    }
}

/* Gathers the jobs of one entry, which follow each other. Returns how many there were. */
static guint gather_entry(Job *jobs, guint max_count, GError **error)
{
    const ThrCasting *casting = jobs->casting;
    g_autofree char *place = g_strdup_printf("%s.clips[%d]", casting->place, jobs->entry);
    g_autoptr(GString) unused = g_string_new(NULL);
    gboolean has_clips = FALSE;
    guint first_clip = casting->character->clips->len;
    guint count = 0;
    for (; count < max_count && jobs[count].entry == jobs->entry; count++) {
        Job *job = &jobs[count];
        thr_report_add_all(casting->report, job->report);
        if (job->error && !is_skipped(job) && has_readable_sibling(job)) {
            thr_report_add(casting->report, THR_WARNING, place, _("a file is left out: %s"),
                           job->error->message);
        } else if (job->error && !is_skipped(job)) {
            g_propagate_prefixed_error(error, g_steal_pointer(&job->error), "%s: ", place);
            return 0;
        }
        g_autofree char *name = g_filename_display_basename(job->path);
        if (job->results && gather_job(job) > 0)
            has_clips = TRUE;
        else if (job->results)
            g_string_append_printf(unused, "%s%s", unused->len ? ", " : "", name);
    }
    check_layer(jobs, place, first_clip);
    if (is_whole_model(jobs) || jobs->source->skip)
        return count;
    if (!has_clips && (unused->len > 0 || jobs->is_match)) {
        thr_report_add(casting->report, THR_WARNING, place,
                       _("%s gives no clip; \"throng inspect\" says why, and a state makes a take "
                         "be used as it is"),
                       jobs->source->file);
    } else if (unused->len > 0) {
        thr_report_add(casting->report, THR_NOTE, place,
                       _("set aside, as no plain standing, walking or running: %s"), unused->str);
    }
    return count;
}

gboolean thr_casting_add_clips(const ThrCasting *casting, GError **error)
{
    const ThrSceneCharacter *source = casting->source;
    g_autoptr(GArray) jobs = g_array_new(FALSE, FALSE, sizeof(Job));
    g_array_set_clear_func(jobs, clear_job);
    gboolean lists_any = FALSE;
    for (guint i = 0; i < source->clips.count; i++)
        lists_any |= !source->clips.items[i].skip;
    const ThrClipSource own = {.file = source->model};
    if (!lists_any && casting->asset)
        add_job(jobs, (Job){.casting = casting, .source = &own, .entry = -1}, casting->asset->path);
    for (guint i = 0; i < source->clips.count; i++) {
        Job job = {.casting = casting, .source = &source->clips.items[i], .entry = (int)i};
        if (!add_jobs(jobs, job, error))
            return FALSE;
    }
#ifdef __SANITIZE_ADDRESS__
    /* Importing forks. Unlike the C library's, this allocator can leave the child a lock that
     * another thread held. */
    for (guint i = 0; i < jobs->len; i++)
        run_job(i, jobs->data);
#else
    thr_parallel_for(jobs->len, run_job, jobs->data);
#endif
    drop_makeshifts(casting, jobs);
    for (guint i = 0, count; i < jobs->len; i += count) {
        count = gather_entry(&g_array_index(jobs, Job, i), jobs->len - i, error);
        if (count == 0)
            return FALSE;
    }
    return TRUE;
}
