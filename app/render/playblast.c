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
} Studio;

static void studio_close(Studio *studio)
{
    thr_stage_free(studio->stage);
    thr_renderer_free(studio->renderer);
    thr_canvas_free(studio->canvas);
    thr_gl_context_free(studio->context);
    thr_movie_free(studio->movie);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Studio, studio_close)

/* All that can fail at once is tried before the long work of simulating. */
static gboolean studio_open(Studio *studio, const ThrShot *shot, const ThrPlayblast *request,
                            GError **error)
{
    studio->view = (ThrView){request->width, request->height, THR_QUALITY_FINE, request->camera};
    studio->movie =
        thr_movie_open(request->path, request->width, request->height, shot->scene->fps, error);
    studio->context = studio->movie ? thr_gl_context_new(error) : NULL;
    if (studio->context)
        studio->canvas = thr_canvas_new(request->width, request->height, TRUE, error);
    if (!studio->canvas)
        return FALSE;
    studio->renderer = thr_renderer_new();
    studio->stage = thr_stage_new(shot->report);
    return TRUE;
}

static gboolean dress_stage(Studio *studio, const ThrShot *shot, gboolean still, GError **error)
{
    g_auto(ThrAction) action = {0};
    if (!thr_action_survey(&action, shot->scene, shot->tracks, error))
        return FALSE;
    g_autoptr(ThrModel) set = thr_set_model(shot->scene, (vec2s[]){action.low, action.high}, 2);
    thr_stage_set_set(studio->stage, set);
    if (shot->cast) {
        thr_stage_set_crowd(studio->stage, shot->cast, shot->tracks, shot->performances,
                            shot->cast->actor_count);
    }
    studio->still_frame = (guint)(action.busiest_seconds * shot->scene->fps + 1e-6);
    if (still && !thr_action_narrow(&action, shot->tracks, error))
        return FALSE;
    ThrView *view = &studio->view;
    if (view->camera.lens == 0)
        view->camera =
            thr_action_camera(&action, shot->scene, (float)view->width / (float)view->height);
    return TRUE;
}

static gboolean draw_frame(Studio *studio, guint frame, double fps, GError **error)
{
    thr_canvas_bind(studio->canvas);
    if (!thr_stage_show(studio->stage, frame / fps, &studio->view, error) ||
        !thr_renderer_draw(studio->renderer, &studio->view, NULL, error))
        return FALSE;
    g_autoptr(GdkPixbuf) picture = thr_canvas_read(studio->canvas);
    return thr_movie_add(studio->movie, frame, picture, error);
}

gboolean thr_playblast(ThrShot *shot, const ThrPlayblast *request, const ThrProgress *progress,
                       ThrPlayblastSummary *summary, GError **error)
{
    g_auto(Studio) studio = {0};
    gboolean peopled = shot->tracks || shot->scene->agent_count > 0;
    if (!studio_open(&studio, shot, request, error) ||
        (peopled && !thr_shot_perform(shot, progress, error)) ||
        !dress_stage(&studio, shot, !request->frames, error))
        return FALSE;
    const guint *frames = request->frames ? (guint *)request->frames->data : &studio.still_frame;
    guint count = request->frames ? request->frames->len : 1;
    for (guint i = 0; i < count; i++) {
        if (!thr_progress_update(progress, _("Drawing"), (double)i / count, error) ||
            !draw_frame(&studio, frames[i], shot->scene->fps, error))
            return FALSE;
    }
    *summary = (ThrPlayblastSummary){
        count, frames[0],          frames[count - 1],
        0,     studio.view.camera, g_strdup(thr_gl_context_name(studio.context))};
    return thr_movie_finish(studio.movie, &summary->bytes, error);
}
