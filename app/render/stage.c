#include "app/render/stage.h"

#include "app/render/pose-cache.h"
#include "motion/pose/pose.h"
#include "motion/pose/trim.h"

struct ThrStage {
    ThrReport *report;
    ThrDrawable *set;
    ThrCast *cast;
    ThrTracks *tracks;
    ThrPerformance *const *performances;
    guint performed;
    GPtrArray *characters; /* of ThrDrawable, as in the cast */
    GArray *samples, *figures;
    double seconds;
    ThrPoseCache *poses;
    GPtrArray *stand_ins; /* clips, by state of the tracks and then by character */
};

ThrStage *thr_stage_new(ThrReport *report)
{
    ThrStage *stage = g_new0(ThrStage, 1);
    stage->report = report;
    stage->characters = g_ptr_array_new_with_free_func((GDestroyNotify)thr_drawable_free);
    stage->samples = g_array_new(FALSE, FALSE, sizeof(ThrTrackSample));
    stage->figures = g_array_new(FALSE, FALSE, sizeof(ThrFigure));
    stage->poses = thr_pose_cache_new();
    stage->stand_ins = g_ptr_array_new();
    return stage;
}

void thr_stage_free(ThrStage *stage)
{
    if (!stage)
        return;
    thr_stage_set_crowd(stage, NULL, NULL, NULL, 0);
    thr_drawable_free(stage->set);
    g_ptr_array_unref(stage->characters);
    g_array_unref(stage->samples);
    g_array_unref(stage->figures);
    thr_pose_cache_free(stage->poses);
    g_ptr_array_unref(stage->stand_ins);
    g_free(stage);
}

void thr_stage_set_set(ThrStage *stage, const ThrModel *set)
{
    thr_drawable_free(stage->set);
    stage->set = thr_drawable_new(set, stage->report);
}

/* Reuses the previous cast's drawable, if that cast had the same character. */
static ThrDrawable *drawable_for(ThrStage *stage, const ThrCharacter *character)
{
    for (guint i = 0; i < stage->characters->len; i++) {
        if (stage->cast->characters[i] == character && stage->characters->pdata[i])
            return g_steal_pointer(&stage->characters->pdata[i]);
    }
    return thr_drawable_new(character->model, stage->report);
}

/* A clip of that state, or else the first idle, or else the first of all. NULL if there are none.
 */
static const ThrClip *stand_in_clip(const ThrCharacter *character, const char *state)
{
    const ThrClip *best = NULL;
    for (guint i = 0; i < character->clips->len; i++) {
        const ThrClip *clip = character->clips->pdata[i];
        if (g_str_equal(clip->state, state))
            return clip;
        if (!best || (g_str_equal(clip->state, "idle") && !g_str_equal(best->state, "idle")))
            best = clip;
    }
    return best;
}

static void choose_stand_ins(ThrStage *stage)
{
    const ThrActionTable *actions = thr_tracks_actions(stage->tracks);
    g_ptr_array_set_size(stage->stand_ins, 0);
    for (guint state = 0; state < actions->names->len; state++) {
        for (guint i = 0; i < stage->cast->character_count; i++) {
            const ThrClip *clip =
                stand_in_clip(stage->cast->characters[i], actions->names->pdata[state]);
            g_ptr_array_add(stage->stand_ins, (gpointer)clip);
        }
    }
}

void thr_stage_set_crowd(ThrStage *stage, ThrCast *cast, ThrTracks *tracks,
                         ThrPerformance *const *performances, guint performed)
{
    GPtrArray *characters = g_ptr_array_new_with_free_func((GDestroyNotify)thr_drawable_free);
    for (guint i = 0; cast && i < cast->character_count; i++)
        g_ptr_array_add(characters, drawable_for(stage, cast->characters[i]));
    g_ptr_array_unref(stage->characters);
    stage->characters = characters;

    g_autoptr(ThrCast) old_cast = stage->cast;
    g_autoptr(ThrTracks) old_tracks = stage->tracks;
    stage->cast = cast ? thr_cast_ref(cast) : NULL;
    stage->tracks = cast ? thr_tracks_ref(tracks) : NULL;
    if (cast != old_cast || tracks != old_tracks || performances != stage->performances)
        thr_pose_cache_empty(stage->poses, FALSE);
    stage->performances = performances;
    stage->performed = performed;
    if (cast)
        choose_stand_ins(stage);
}

GArray *thr_stage_figures(ThrStage *stage)
{
    return stage->figures;
}

static const ThrPerformance *performance_of(const ThrStage *stage, guint agent)
{
    return agent < stage->performed ? stage->performances[agent] : NULL;
}

/* Until it is matched, an agent glides along its track in one pose. */
static void pose_unmatched(const ThrStage *stage, const ThrFigure *figure, ThrTransform *joints)
{
    const ThrTrackSample *sample = &g_array_index(stage->samples, ThrTrackSample, figure->id);
    guint character = stage->cast->actors[figure->id].character;
    const ThrSkeleton *skeleton = &stage->cast->characters[character]->model->skeleton;
    guint state = thr_action_unpack(sample->action).state;
    const ThrClip *clip = stage->stand_ins->pdata[state * stage->cast->character_count + character];
    for (guint j = 0; j < skeleton->joint_count; j++)
        joints[j] = clip ? clip->poses[j] : skeleton->joints[j].rest;
}

static void pose_figure(const ThrFigure *figure, ThrTransform *root, ThrTransform *joints,
                        gpointer data)
{
    const ThrStage *stage = data;
    const ThrPerformance *performance = performance_of(stage, figure->id);
    if (performance && !thr_performance_is_trimmed(performance)) {
        thr_pose(performance, stage->seconds, root, joints);
        return;
    }
    if (performance)
        thr_shared_pose(thr_shared_play(performance, stage->seconds), joints);
    else
        pose_unmatched(stage, figure, joints);
    *root = (ThrTransform){thr_yaw_rotation(figure->yaw), figure->position};
    for (guint j = 0; j < figure->character->joint_count; j++)
        joints[j].translation = glms_vec3_scale(joints[j].translation, figure->size);
}

static const ThrTransform *pose_roughly(const ThrFigure *figure, ThrTransform *joints,
                                        gpointer data)
{
    const ThrStage *stage = data;
    const ThrPerformance *performance = performance_of(stage, figure->id);
    if (!performance)
        return NULL;
    /* Figures are asked for in about the order of their agents. */
    thr_shared_prefetch(performance_of(stage, figure->id + 4), FALSE);
    thr_shared_prefetch(performance_of(stage, figure->id + 2), TRUE);
    return thr_pose_cache_get(stage->poses, thr_shared_play(performance, stage->seconds), joints);
}

/* True if the time is within the agent's performance. Between two frames of the tracks, the
 * nearer frame may hold an agent that an export would not show. */
static gboolean is_performing(const ThrStage *stage, guint agent)
{
    const double slack = 1e-6;
    double first = -INFINITY;
    double last = INFINITY;
    if (performance_of(stage, agent))
        thr_performance_span(performance_of(stage, agent), &first, &last);
    return stage->seconds >= first - slack && stage->seconds <= last + slack;
}

static gboolean gather_figures(ThrStage *stage, GError **error)
{
    double exact = stage->seconds * thr_tracks_fps(stage->tracks);
    double frame = round(exact);
    if (frame < 0 || frame >= thr_tracks_frame_count(stage->tracks))
        return TRUE;
    guint count = stage->cast->actor_count;
    g_array_set_size(stage->samples, count);
    ThrTrackSample *samples = &g_array_index(stage->samples, ThrTrackSample, 0);
    if (!thr_tracks_read_frame(stage->tracks, (guint)frame, samples, error))
        return FALSE;
    gboolean between = fabs(exact - frame) > 1e-4;
    for (guint i = 0; i < count; i++) {
        if (samples[i].action == THR_ACTION_ABSENT || (between && !is_performing(stage, i)))
            continue;
        const ThrActor *actor = &stage->cast->actors[i];
        ThrFigure figure = {
            .character = stage->characters->pdata[actor->character],
            .id = i,
            .mesh = actor->mesh,
            .palette = actor->palette,
            .outfit = actor->outfit,
            .size = actor->size,
            .position = thr_from_scene(samples[i].x, samples[i].y, samples[i].z),
            .yaw = thr_yaw_from_heading(samples[i].heading),
        };
        g_array_append_val(stage->figures, figure);
    }
    return TRUE;
}

gboolean thr_stage_show(ThrStage *stage, double seconds, ThrView *view, GError **error)
{
    stage->seconds = seconds;
    thr_pose_cache_empty(stage->poses, TRUE);
    g_array_set_size(stage->figures, 0);
    if (stage->cast && !gather_figures(stage, error))
        return FALSE;
    view->set = stage->set;
    view->seconds = seconds;
    view->figures = &g_array_index(stage->figures, ThrFigure, 0);
    view->figure_count = stage->figures->len;
    view->pose = pose_figure;
    view->rough_pose = pose_roughly;
    view->pose_data = stage;
    return TRUE;
}
