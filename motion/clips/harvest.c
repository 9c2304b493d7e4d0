#include "motion/clips/harvest.h"

#include "base/error.h"
#include "base/parallel.h"
#include "motion/clips/cut.h"
#include "motion/clips/edit.h"
#include "motion/clips/retarget.h"
#include "motion/rig/anatomy.h"
#include "motion/rig/names.h"

#include <string.h>

#define NOISE_SECONDS 0.02f
/* A clip is smoothed until its joints accelerate about the hips by less than this many m/s2, and
 * this many more for each m/s of its speed. */
#define SHARPEST_AT_REST 35.0f
#define SHARPEST_PER_SPEED 10.0f
#define MAX_SMOOTHINGS 3
#define USUAL_WALK 1.4f /* m/s */

typedef struct {
    ThrYield *result;
    ThrTake take; /* trimmed */
    ThrHint hint;
    GPtrArray *cuts; /* on the rig's skeleton */

} Crop;

typedef struct {
    const ThrHarvest *harvest;
    const ThrRig *rig;
    gboolean is_same_rig;
    Crop *crops;
    guint count;
} Work;

char *thr_take_name(const ThrAsset *asset, const ThrTake *take)
{
    if (asset->take_count > 1 && *thr_name_bare(take->name))
        return g_strdup(thr_name_bare(take->name));
    g_autofree char *file = g_filename_display_basename(asset->path);
    const char *dot = strrchr(file, '.');
    g_autofree char *stem = g_strndup(file, dot ? (gsize)(dot - file) : strlen(file));
    return asset->take_count > 1 ? g_strdup_printf("%s %u", stem, (guint)(take - asset->takes) + 1)
                                 : g_steal_pointer(&stem);
}

gboolean thr_take_is_called(const ThrAsset *asset, const ThrTake *take, const char *name)
{
    g_autofree char *shown = thr_take_name(asset, take);
    return g_ascii_strcasecmp(shown, name) == 0 || g_ascii_strcasecmp(take->name, name) == 0 ||
           g_ascii_strcasecmp(thr_name_bare(take->name), name) == 0;
}

static void cut_take(guint index, gpointer data)
{
    const Work *work = data;
    const ThrHarvest *harvest = work->harvest;
    Crop *crop = &work->crops[index];
    g_autoptr(GPtrArray) captures = thr_captures_from_take(work->rig, harvest->asset, &crop->take);
    crop->result->reason = N_("it is only a pose, or too short");
    for (guint i = 0; i < captures->len; i++) {
        if (!work->rig->skeleton.is_humanoid) {
            g_ptr_array_add(crop->cuts,
                            thr_cut_creature(captures->pdata[i], crop->hint.move, harvest->state));
            continue;
        }
        g_auto(ThrGait) gait = thr_gait_analyse(captures->pdata[i]);
        if (harvest->state)
            thr_cut_humanoid_as(&gait, harvest->state, crop->cuts);
        else
            thr_cut_humanoid(&gait, crop->hint.move, crop->cuts);
        crop->result->reason = thr_cut_excuse(&gait);
    }
}

/* In a library of takes much looks like locomotion that is not: a push is a walk and a guard is an
 * idle. So of each kind only the clips of the best rank, which is the lowest, are used. */
static guint rank(const Crop *crop, const ThrClip *clip, gboolean is_humanoid)
{
    ThrMove move = thr_move_of_state(clip->state);
    ThrHint hint = crop->hint;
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
    guint best[THR_MOVE_KINDS];
    for (int i = 0; i < THR_MOVE_KINDS; i++)
        best[i] = G_MAXUINT - 1;
    for (int pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < work->count; i++) {
            const Crop *crop = &work->crops[i];
            for (guint j = crop->cuts->len; j-- > 0;) {
                const ThrClip *clip = crop->cuts->pdata[j];
                guint *least = &best[thr_move_of_state(clip->state)];
                crop->result->reason =
                    N_("by its name it is a special action, or another take is plainer");
                *least = MIN(*least, rank(crop, clip, is_humanoid));
                if (rank(crop, clip, is_humanoid) > *least)
                    g_ptr_array_remove_index(crop->cuts, j);
            }
        }
    }
}

/* Animators draw out the steps of a walk. In a crowd it gets steps that its legs can take, at a
 * walker's speed, and so is played this many times faster. */
static float hurry(const ThrClip *clip, const ThrSkeleton *skeleton)
{
    float longest_step = 0.9f * thr_skeleton_leg_length(skeleton);
    float cadence = 2 * clip->frames[clip->frame_count - 1].phase / thr_clip_seconds(clip);
    if (!clip->loops || thr_move_of_state(clip->state) != THR_MOVE_WALK || cadence == 0 ||
        thr_clip_speed(clip) < longest_step * cadence)
        return 1;
    return glm_clamp(USUAL_WALK / longest_step / cadence, 1, 2.5f);
}

static void add_clip(const Work *work, Crop *crop, ThrClip *cut, ThrRetargetFlags flags)
{
    const ThrSkeleton *skeleton = work->harvest->skeleton;
    ThrMove move = thr_move_of_state(cut->state);
    if (work->is_same_rig)
        flags |= THR_RETARGET_SAME_RIG;
    else if (work->harvest->asset->mesh_count == 0 &&
             (move == THR_MOVE_IDLE || move == THR_MOVE_WALK || move == THR_MOVE_START ||
              move == THR_MOVE_END))
        flags |= THR_RETARGET_STAND_TALL;
    ThrClip *clip = thr_retarget(cut, &work->rig->skeleton, skeleton, flags);
    float faster = hurry(clip, skeleton);
    if (faster > 1 && !(flags & THR_RETARGET_MIRROR)) {
        /* So much smoothing has to come before the feet are planted. */
        thr_clip_smooth(cut, 1.5f * NOISE_SECONDS * faster);
        thr_clip_free(clip);
        clip = thr_retarget(cut, &work->rig->skeleton, skeleton, flags);
    }
    float limit = SHARPEST_AT_REST + SHARPEST_PER_SPEED * thr_clip_speed(clip);
    for (int i = 0; i < MAX_SMOOTHINGS && thr_clip_sharpness(clip, skeleton) > limit; i++)
        thr_clip_smooth(clip, NOISE_SECONDS * (1 + 0.25f * i));
    g_free(clip->name);
    clip->name =
        g_strconcat(crop->result->name, flags & THR_RETARGET_MIRROR ? " mirrored" : "", NULL);
    g_ptr_array_add(crop->result->clips, clip);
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
    Crop *crop = &work->crops[index];
    while (crop->cuts->len > 0) {
        g_autoptr(ThrClip) cut = g_ptr_array_steal_index(crop->cuts, 0);
        if (!work->rig->skeleton.is_humanoid) {
            g_free(cut->name);
            cut->name = g_strdup(crop->result->name);
            g_ptr_array_add(crop->result->clips, g_steal_pointer(&cut));
            continue;
        }
        if (thr_move_of_state(cut->state) == THR_MOVE_WALK)
            thr_clip_overlap_stances(cut, THR_MIN_OVERLAP);
        thr_clip_count_steps(cut);
        thr_clip_smooth(cut, NOISE_SECONDS);
        add_clip(work, crop, cut, 0);
        if (wants_mirror(cut))
            add_clip(work, crop, cut, THR_RETARGET_MIRROR);
    }
}

static void clear_yield(gpointer data)
{
    ThrYield *yield = data;
    g_free(yield->name);
    g_clear_pointer(&yield->clips, g_ptr_array_unref);
}

GArray *thr_yields_new(guint count)
{
    GArray *yields = g_array_sized_new(FALSE, FALSE, sizeof(ThrYield), count);
    g_array_set_clear_func(yields, clear_yield);
    return yields;
}

static GArray *list_takes(Work *work)
{
    const ThrHarvest *harvest = work->harvest;
    const ThrAsset *asset = harvest->asset;
    GArray *yields = thr_yields_new(asset->take_count);
    work->crops = g_new(Crop, asset->take_count);
    for (guint i = 0; i < asset->take_count; i++) {
        ThrTake take = asset->takes[i];
        if (!harvest->wanted[i])
            continue;
        ThrYield yield = {thr_take_name(asset, &asset->takes[i]), take.end - take.start,
                          thr_clips_new()};
        g_array_append_val(yields, yield);
        if (harvest->to > 0)
            take.end = fminf(take.end, take.start + harvest->to);
        take.start += harvest->from;
        ThrHint hint = thr_hint_read(yield.name);
        if (hint.move == THR_MOVE_UNKNOWN && asset->take_count == 1)
            hint = thr_hint_read(take.name);
        work->crops[work->count++] =
            (Crop){&g_array_index(yields, ThrYield, yields->len - 1), take, hint, thr_clips_new()};
    }
    return yields;
}

GArray *thr_harvest_clips(const ThrHarvest *harvest, GError **error)
{
    const ThrAsset *asset = harvest->asset;
    g_autoptr(ThrRig) made = harvest->own_rig ? NULL : thr_rig_adopt(asset, harvest->skeleton);
    Work work = {harvest, .is_same_rig = harvest->own_rig || made};
    if (!work.is_same_rig && !harvest->skeleton->is_humanoid) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s was made for another skeleton; a model that is no humanoid needs clips of "
                   "its own"),
                 asset->path);
        return NULL;
    }
    if (!work.is_same_rig)
        made = thr_rig_from_takes(asset, harvest->bones);
    work.rig = made ? made : harvest->own_rig;
    if (work.rig->skeleton.is_humanoid != harvest->skeleton->is_humanoid) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s has no two arms and two legs that can be found; name its joints as in "
                   "HumanIK (LeftUpLeg, LeftLeg, LeftFoot, LeftArm, LeftForeArm, LeftHand), or "
                   "list them under bones"),
                 asset->path);
        return NULL;
    }
    GArray *yields = list_takes(&work);
    thr_parallel_for(work.count, cut_take, &work);
    if (work.count > 1 && !harvest->state)
        keep_best_ranks(&work);
    thr_parallel_for(work.count, finish_take, &work);
    for (guint i = 0; i < work.count; i++)
        g_ptr_array_unref(work.crops[i].cuts);
    g_free(work.crops);
    return yields;
}
