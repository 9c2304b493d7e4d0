#include "motion/clips/from-takes.h"

#include "base/error.h"
#include "base/parallel.h"
#include "motion/clips/cut.h"
#include "motion/clips/edit.h"
#include "motion/clips/mend-feet.h"
#include "motion/clips/retarget.h"
#include "motion/clips/sitting.h"
#include "motion/rig/anatomy.h"
#include "motion/rig/names.h"

#include <string.h>

/* Tuned by trial. */
#define MAX_STEP_LENGTH 0.9f /* leg lengths */
#define MAX_SPEED_UP 2.5f
#define NOISE_SECONDS 0.02f /* sigma of the smoothing */
/* A clip is smoothed until its joints accelerate about the hips by less than this many m/s2, and
 * this many more for each m/s of its speed. */
#define MAX_ACCELERATION 35.0f
#define ACCELERATION_PER_SPEED 10.0f
#define MAX_SMOOTHINGS 3
#define USUAL_WALK 1.4f /* m/s */

typedef struct {
    ThrTakeClips *result;
    ThrAssetTake take; /* trimmed */
    ThrHint hint;
    GPtrArray *cuts; /* on the rig's skeleton */

} TakeJob;

typedef struct {
    const ThrClipRequest *request;
    const ThrRig *rig;
    gboolean is_same_rig;
    TakeJob *jobs;
    guint count;
} Work;

char *thr_take_name(const ThrAsset *asset, const ThrAssetTake *take)
{
    if (asset->take_count > 1 && *thr_name_bare(take->name))
        return g_strdup(thr_name_bare(take->name));
    g_autofree char *file = g_filename_display_basename(asset->path);
    const char *dot = strrchr(file, '.');
    g_autofree char *stem = g_strndup(file, dot ? (gsize)(dot - file) : strlen(file));
    return asset->take_count > 1 ? g_strdup_printf("%s %u", stem, (guint)(take - asset->takes) + 1)
                                 : g_steal_pointer(&stem);
}

gboolean thr_take_is_called(const ThrAsset *asset, const ThrAssetTake *take, const char *name)
{
    g_autofree char *shown = thr_take_name(asset, take);
    return g_ascii_strcasecmp(shown, name) == 0 || g_ascii_strcasecmp(take->name, name) == 0 ||
           g_ascii_strcasecmp(thr_name_bare(take->name), name) == 0;
}

static void cut_take(guint index, gpointer data)
{
    const Work *work = data;
    const ThrClipRequest *request = work->request;
    TakeJob *job = &work->jobs[index];
    g_autoptr(GPtrArray) captures = thr_captures_from_take(work->rig, request->asset, &job->take);
    job->result->reason = N_("it is only a pose, or too short");
    for (guint i = 0; i < captures->len; i++) {
        if (!work->rig->skeleton.is_humanoid) {
            g_ptr_array_add(job->cuts,
                            thr_cut_creature(captures->pdata[i], job->hint.move, request->state));
            continue;
        }
        job->result->has_mended_feet |= thr_capture_mend_feet(captures->pdata[i]);
        g_auto(ThrGait) gait = thr_gait_analyse(captures->pdata[i], job->hint);
        if (request->state)
            thr_cut_humanoid_as(&gait, request->state, request->layer, job->cuts);
        else
            thr_cut_humanoid(&gait, job->hint.move, job->cuts);
        job->result->reason = thr_cut_failure_reason(&gait);
    }
}

/* In a library of takes much looks like locomotion that is not: a push is a walk and a guard is an
 * idle. So of each kind only the clips of the best rank, which is the lowest, are used. */
static guint rank(const TakeJob *job, const ThrClip *clip, gboolean is_humanoid)
{
    ThrMove move = thr_move_of_state(clip->state);
    ThrHint hint = job->hint;
    if (thr_state_goes_aside(clip->state))
        return hint.move == move || hint.goes_aside ? 0 : G_MAXUINT;
    if (clip->makeshift && hint.move == move)
        return G_MAXUINT / 2 + hint.other_words;
    if (clip->makeshift)
        return hint.other_words == 0 ? G_MAXUINT - 1 : G_MAXUINT;
    gboolean is_part = (hint.move == THR_MOVE_WALK || hint.move == THR_MOVE_RUN) &&
                       (move == THR_MOVE_START || move == THR_MOVE_END);
    if (hint.move == move || is_part)
        return hint.other_words;
    gboolean is_plain = move == THR_MOVE_WALK || move == THR_MOVE_RUN || !is_humanoid;
    if (hint.other_words == 0 || (is_plain && clip->loops))
        return G_MAXUINT - 1;
    return G_MAXUINT;
}

static void keep_best_ranks(const Work *work)
{
    gboolean is_humanoid = work->rig->skeleton.is_humanoid;
    guint best[THR_MOVE_KINDS][2]; /* going ahead, and aside */
    for (int i = 0; i < THR_MOVE_KINDS; i++)
        best[i][0] = best[i][1] = G_MAXUINT - 1;
    for (int pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < work->count; i++) {
            const TakeJob *job = &work->jobs[i];
            for (guint j = job->cuts->len; j-- > 0;) {
                const ThrClip *clip = job->cuts->pdata[j];
                if (thr_sit_part(clip->state) != THR_SIT_NOT)
                    continue;
                guint *best_rank =
                    &best[thr_move_of_state(clip->state)][thr_state_goes_aside(clip->state)];
                job->result->reason =
                    N_("by its name it is a special action, or another take is plainer");
                *best_rank = MIN(*best_rank, rank(job, clip, is_humanoid));
                if (rank(job, clip, is_humanoid) > *best_rank)
                    g_ptr_array_remove_index(job->cuts, j);
            }
        }
    }
}

/* Hand-keyed walks often have overlong steps. Returns how many times faster such a walk will play
 * once its steps are shortened and it goes at a usual speed. */
static float playback_speed_up(const ThrClip *clip, const ThrSkeleton *skeleton)
{
    float longest_step = MAX_STEP_LENGTH * thr_skeleton_leg_length(skeleton);
    float cadence = 2 * clip->frames[clip->frame_count - 1].phase / thr_clip_seconds(clip);
    if (!clip->loops || thr_move_of_state(clip->state) != THR_MOVE_WALK || cadence == 0 ||
        thr_clip_speed(clip) < longest_step * cadence)
        return 1;
    return glm_clamp(USUAL_WALK / longest_step / cadence, 1, MAX_SPEED_UP);
}

static void add_clip(const Work *work, TakeJob *job, ThrClip *cut, ThrRetargetFlags flags)
{
    const ThrSkeleton *skeleton = work->request->skeleton;
    ThrMove move = thr_move_of_state(cut->state);
    if (work->is_same_rig)
        flags |= THR_RETARGET_SAME_RIG;
    else if (work->request->asset->mesh_count == 0 &&
             (move == THR_MOVE_IDLE || move == THR_MOVE_WALK || move == THR_MOVE_START ||
              move == THR_MOVE_END))
        flags |= THR_RETARGET_STAND_TALL;
    ThrClip *clip = thr_retarget(cut, &work->rig->skeleton, skeleton, flags);
    float faster = playback_speed_up(clip, skeleton);
    if (faster > 1 && !(flags & THR_RETARGET_MIRROR)) {
        /* Smoothing this strong would move planted feet, so it precedes retargeting. */
        thr_clip_smooth(cut, 1.5f * NOISE_SECONDS * faster);
        thr_clip_free(clip);
        clip = thr_retarget(cut, &work->rig->skeleton, skeleton, flags);
    }
    float limit = MAX_ACCELERATION + ACCELERATION_PER_SPEED * thr_clip_speed(clip);
    for (int i = 0; i < MAX_SMOOTHINGS && thr_clip_max_acceleration(clip, skeleton) > limit; i++)
        thr_clip_smooth(clip, NOISE_SECONDS * (1 + 0.25f * i));
    clip->layer = cut->layer;
    g_free(clip->name);
    clip->name =
        g_strconcat(job->result->name, flags & THR_RETARGET_MIRROR ? " mirrored" : "", NULL);
    g_ptr_array_add(job->result->clips, clip);
}

/* Whatever turns, or begins or ends on one foot, is wanted on the other side too. */
static gboolean wants_mirror(const ThrClip *clip)
{
    return thr_move_of_state(clip->state) != THR_MOVE_UNKNOWN &&
           (!clip->loops || clip->frames[clip->frame_count - 1].yaw != 0);
}

static void finish_take(guint index, gpointer data)
{
    const Work *work = data;
    TakeJob *job = &work->jobs[index];
    while (job->cuts->len > 0) {
        g_autoptr(ThrClip) cut = g_ptr_array_steal_index(job->cuts, 0);
        if (!work->rig->skeleton.is_humanoid) {
            g_free(cut->name);
            cut->name = g_strdup(job->result->name);
            g_ptr_array_add(job->result->clips, g_steal_pointer(&cut));
            continue;
        }
        if (thr_move_of_state(cut->state) == THR_MOVE_WALK)
            thr_clip_overlap_stances(cut, THR_MIN_OVERLAP);
        thr_clip_compute_phase(cut);
        thr_clip_smooth(cut, NOISE_SECONDS);
        add_clip(work, job, cut, 0);
        if (wants_mirror(cut))
            add_clip(work, job, cut, THR_RETARGET_MIRROR);
    }
}

static void clear_result(gpointer data)
{
    ThrTakeClips *result = data;
    g_free(result->name);
    g_clear_pointer(&result->clips, g_ptr_array_unref);
}

GArray *thr_take_clips_array_new(guint count)
{
    GArray *results = g_array_sized_new(FALSE, FALSE, sizeof(ThrTakeClips), count);
    g_array_set_clear_func(results, clear_result);
    return results;
}

static GArray *list_takes(Work *work)
{
    const ThrClipRequest *request = work->request;
    const ThrAsset *asset = request->asset;
    GArray *results = thr_take_clips_array_new(asset->take_count);
    work->jobs = g_new(TakeJob, asset->take_count);
    for (guint i = 0; i < asset->take_count; i++) {
        ThrAssetTake take = asset->takes[i];
        if (!request->wanted[i])
            continue;
        ThrTakeClips result = {.name = thr_take_name(asset, &asset->takes[i]),
                               .seconds = take.end - take.start,
                               .clips = thr_clips_new()};
        g_array_append_val(results, result);
        if (request->to > 0)
            take.end = fminf(take.end, take.start + request->to);
        take.start += request->from;
        ThrHint hint = thr_hint_read(result.name);
        gboolean goes_aside = hint.goes_aside;
        if (hint.move == THR_MOVE_UNKNOWN && asset->take_count == 1)
            hint = thr_hint_read(take.name);
        hint.goes_aside |= goes_aside;
        work->jobs[work->count++] =
            (TakeJob){.result = &g_array_index(results, ThrTakeClips, results->len - 1),
                      .take = take,
                      .hint = hint,
                      .cuts = thr_clips_new()};
    }
    return results;
}

GArray *thr_clips_from_takes(const ThrClipRequest *request, GError **error)
{
    const ThrAsset *asset = request->asset;
    g_autoptr(ThrRig) made =
        request->own_rig ? NULL : thr_rig_for_skeleton(asset, request->skeleton);
    Work work = {.request = request, .is_same_rig = request->own_rig || made};
    if (!work.is_same_rig && !request->skeleton->is_humanoid) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s was made for another skeleton; a model that is no humanoid needs clips of "
                   "its own"),
                 asset->path);
        return NULL;
    }
    if (!work.is_same_rig)
        made = thr_rig_from_takes(asset, request->bones);
    work.rig = made ? made : request->own_rig;
    if (work.rig->skeleton.is_humanoid != request->skeleton->is_humanoid) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s has no two arms and two legs that can be found; name its joints as in "
                   "HumanIK (LeftUpLeg, LeftLeg, LeftFoot, LeftArm, LeftForeArm, LeftHand), or "
                   "list them under bones"),
                 asset->path);
        return NULL;
    }
    GArray *results = list_takes(&work);
    thr_parallel_for(work.count, cut_take, &work);
    if (work.count > 1 && !request->state)
        keep_best_ranks(&work);
    thr_parallel_for(work.count, finish_take, &work);
    for (guint i = 0; i < work.count; i++)
        g_ptr_array_unref(work.jobs[i].cuts);
    g_free(work.jobs);
    return results;
}
