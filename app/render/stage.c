#include "app/render/stage.h"

#include "motion/pose/pose.h"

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
};

ThrStage *thr_stage_new(ThrReport *report)
{
    ThrStage *stage = g_new0(ThrStage, 1);
    stage->report = report;
    stage->characters = g_ptr_array_new_with_free_func((GDestroyNotify)thr_drawable_free);
    stage->samples = g_array_new(FALSE, FALSE, sizeof(ThrTrackSample));
    stage->figures = g_array_new(FALSE, FALSE, sizeof(ThrFigure));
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

void thr_stage_set_crowd(ThrStage *stage, ThrCast *cast, ThrTracks *tracks,
                         ThrPerformance *const *performances, guint performed)
{
    GPtrArray *characters = g_ptr_array_new_with_free_func((GDestroyNotify)thr_drawable_free);
    for (guint i = 0; cast && i < cast->character_count; i++)
        g_ptr_array_add(characters, drawable_for(stage, cast->characters[i]));
    g_ptr_array_unref(stage->characters);
    stage->characters = characters;

    G_GNUC_UNUSED g_autoptr(ThrCast) old_cast = stage->cast;
    G_GNUC_UNUSED g_autoptr(ThrTracks) old_tracks = stage->tracks;
    stage->cast = cast ? thr_cast_ref(cast) : NULL;
    stage->tracks = cast ? thr_tracks_ref(tracks) : NULL;
    stage->performances = performances;
    stage->performed = performed;
}

GArray *thr_stage_figures(ThrStage *stage)
{
    return stage->figures;
}

static const ThrPerformance *performance_of(const ThrStage *stage, guint agent)
{
    return agent < stage->performed ? stage->performances[agent] : NULL;
}

static gboolean pose_figure(const ThrFigure *figure, ThrTransform *root, ThrTransform *joints,
                            gpointer data)
{
    const ThrStage *stage = data;
    const ThrPerformance *performance = performance_of(stage, figure->id);
    if (performance)
        thr_pose(performance, stage->seconds, root, joints);
    return performance != NULL;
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
            .size = actor->size,
            .position = thr_from_scene(samples[i].x, samples[i].y, samples[i].z),
        };
        g_array_append_val(stage->figures, figure);
    }
    return TRUE;
}

gboolean thr_stage_show(ThrStage *stage, double seconds, ThrView *view, GError **error)
{
    stage->seconds = seconds;
    g_array_set_size(stage->figures, 0);
    if (stage->cast && !gather_figures(stage, error))
        return FALSE;
    view->set = stage->set;
    view->seconds = seconds;
    view->figures = &g_array_index(stage->figures, ThrFigure, 0);
    view->figure_count = stage->figures->len;
    view->pose = stage->performed > 0 ? pose_figure : NULL;
    view->pose_data = stage;
    return TRUE;
}
