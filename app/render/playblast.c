#include "app/render/playblast.h"

#include "app/render/canvas.h"
#include "app/render/framing.h"
#include "app/render/movie.h"
#include "app/render/renderer.h"
#include "app/render/stage.h"
#include "base/error.h"
#include "base/os/gl-context.h"
#include "motion/set/set.h"

typedef struct {
    ThrMovie *movie;
    ThrGlContext *context;
    ThrCanvas *canvas;
    ThrRenderer *renderer;
    ThrStage *stage;
    ThrView view;
    guint still_frame;
} Job;

static void job_close(Job *job)
{
    thr_stage_free(job->stage);
    thr_renderer_free(job->renderer);
    thr_canvas_free(job->canvas);
    thr_gl_context_free(job->context);
    thr_movie_free(job->movie);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, job_close)

gboolean thr_playblast_find_camera(const ThrScene *scene, const char *name,
                                   const ThrSceneCamera **found, GError **error)
{
    *found = NULL;
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < scene->cameras.count; i++) {
        const ThrSceneCamera *camera = &scene->cameras.items[i];
        if (!name || g_str_equal(camera->name, name)) {
            *found = camera;
            return TRUE;
        }
        g_string_append_printf(names, "\"%s\", ", camera->name);
    }
    return !name || g_str_equal(name, THR_AUTOMATIC_CAMERA) ||
           thr_fail(error, THR_ERROR_INPUT,
                    _("%s: cameras: none is called \"%s\"; choose from %s%s"), scene->file, name,
                    names->str, THR_AUTOMATIC_CAMERA);
}

/* All that can fail at once is tried before the long work of simulating. */
static gboolean job_open(Job *job, const ThrShot *shot, const ThrPlayblast *request, GError **error)
{
    job->view = (ThrView){.width = request->width,
                          .height = request->height,
                          .quality = THR_QUALITY_FINE,
                          .camera = request->camera};
    job->movie = thr_movie_open(request->path, request->width, request->height, shot->scene->fps,
                                shot->report, error);
    job->context = job->movie ? thr_gl_context_new(error) : NULL;
    if (job->context)
        job->canvas = thr_canvas_new(request->width, request->height, TRUE, error);
    if (!job->canvas)
        return FALSE;
    job->renderer = thr_renderer_new();
    job->stage = thr_stage_new(shot->report);
    return TRUE;
}

static gboolean load_stage(Job *job, const ThrShot *shot, gboolean still, GError **error)
{
    g_auto(ThrCrowdSurvey) survey = {0};
    if (!thr_survey_crowd(&survey, shot->scene, shot->tracks, error))
        return FALSE;
    g_autoptr(ThrModel) set = thr_set_model(shot->scene, (vec2s[]){survey.low, survey.high}, 2);
    thr_stage_set_set(job->stage, set);
    if (shot->cast) {
        thr_stage_set_crowd(job->stage, shot->cast, shot->tracks, shot->performances,
                            shot->cast->actor_count);
    }
    job->still_frame = (guint)(survey.busiest_seconds * shot->scene->fps + 1e-6);
    if (still && !thr_survey_narrow(&survey, shot->tracks, error))
        return FALSE;
    ThrView *view = &job->view;
    ThrCamera asked = view->camera;
    if (view->camera.lens == 0)
        view->camera =
            thr_survey_camera(&survey, shot->scene, (float)view->width / (float)view->height);
    if (asked.is_cut) {
        view->camera.is_cut = TRUE;
        view->camera.cut = asked.cut;
    }
    return TRUE;
}

static gboolean draw_frame(Job *job, guint frame, double fps, GError **error)
{
    thr_canvas_bind(job->canvas);
    if (!thr_stage_show(job->stage, frame / fps, &job->view, error) ||
        !thr_renderer_draw(job->renderer, &job->view, NULL, error))
        return FALSE;
    g_autoptr(GdkPixbuf) picture = thr_canvas_read(job->canvas);
    return thr_movie_add(job->movie, frame, picture, error);
}

gboolean thr_playblast(ThrShot *shot, const ThrPlayblast *request, const ThrProgress *progress,
                       ThrPlayblastSummary *summary, GError **error)
{
    g_auto(Job) job = {0};
    gboolean has_agents = shot->tracks || shot->scene->agent_count > 0;
    if (!job_open(&job, shot, request, error) ||
        (has_agents && !thr_shot_perform(shot, progress, error)) ||
        !load_stage(&job, shot, !request->frames, error))
        return FALSE;
    const guint *frames = request->frames ? (guint *)request->frames->data : &job.still_frame;
    guint count = request->frames ? request->frames->len : 1;
    for (guint i = 0; i < count; i++) {
        if (!thr_progress_update(progress, _("Drawing"), (double)i / count, error) ||
            !draw_frame(&job, frames[i], shot->scene->fps, error))
            return FALSE;
    }
    *summary = (ThrPlayblastSummary){
        .pictures = count,
        .first_frame = frames[0],
        .last_frame = frames[count - 1],
        .camera = job.view.camera,
        .opengl = g_strdup(thr_gl_context_name(job.context)),
    };
    return thr_movie_finish(job.movie, &summary->bytes, error);
}
