/* Times scrubbing: reading, posing and drawing a random frame of a crowd that is all in view, as a
 * draft of 1280 by 720; and likewise the stadium through each of its cameras. An argument names a
 * folder for the last picture of each crowd. */
#include "app/render/canvas.h"
#include "app/render/framing.h"
#include "app/render/renderer.h"
#include "app/render/stage.h"
#include "app/shot/shot.h"
#include "base/os/gl-context.h"
#include "base/output.h"
#include "base/random.h"
#include "motion/set/set.h"
#include "tests/bench/measure.h"

#include <time.h>

#define SCRUBS 25
#define STADIUM_MILLISECONDS 200

static const struct {
    guint agents;
    int max_milliseconds;
} crowds[] = {{1000, 100}, {10000, 40}};

typedef struct {
    const char *folder; /* or NULL */
    const ThrCanvas *canvas;
    ThrRenderer *renderer;
    ThrStage *stage;
    ThrView view;
    gboolean missed;
} Bench;

/* About one to two square metres, each walking its own way. */
static ThrTracks *walkers(const ThrScene *scene)
{
    ThrTracks *tracks = thr_tracks_new(scene, NULL);
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, scene->agent_count);
    guint columns = (guint)sqrt(1.5 * scene->agent_count);
    for (guint frame = 0; frame < scene->frame_count; frame++) {
        float metres = 1.3f * (float)(frame / scene->fps);
        for (guint i = 0; i < scene->agent_count; i++) {
            float heading = THR_TAU * thr_random_unit(thr_hash(1, i));
            guint row = i / columns;
            samples[i] =
                (ThrTrackSample){1.4f * (i % columns) + metres * cosf(heading),
                                 1.4f * row + metres * sinf(heading), 0, heading, THR_ACTION_MOVE};
        }
        thr_tracks_append(tracks, samples);
    }
    thr_tracks_finish(tracks);
    return tracks;
}

static double milliseconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static gboolean save(const ThrCanvas *canvas, const char *folder, const char *name, GError **error)
{
    g_autofree char *path = g_strdup_printf("%s/scrub %s.png", folder, name);
    g_autoptr(GdkPixbuf) picture = thr_canvas_read(canvas);
    g_autoptr(GBytes) png = thr_picture_encode(picture, error);
    return png && thr_output_save(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), error);
}

static gboolean scrub(Bench *bench, const ThrScene *scene, const char *name, int max_milliseconds,
                      GError **error)
{
    double elapsed[SCRUBS], worked[SCRUBS];
    ThrDrawStats drawn;
    for (guint i = 0; i < SCRUBS; i++) {
        guint frame = thr_hash(2, i) % scene->frame_count;
        elapsed[i] = -milliseconds(CLOCK_MONOTONIC);
        worked[i] = -milliseconds(CLOCK_PROCESS_CPUTIME_ID);
        thr_canvas_bind(bench->canvas);
        if (!thr_stage_show(bench->stage, frame / scene->fps, &bench->view, error) ||
            !thr_renderer_draw(bench->renderer, &bench->view, &drawn, error))
            return FALSE;
        glFinish();
        elapsed[i] += milliseconds(CLOCK_MONOTONIC);
        worked[i] += milliseconds(CLOCK_PROCESS_CPUTIME_ID);
    }
    double time = median(elapsed, SCRUBS);
    printf("%14s: %5.1f ms (at most %d; %5.1f ms of processor time), %u skinned, %u splatted%s\n",
           name, time, max_milliseconds, median(worked, SCRUBS), drawn.skinned, drawn.splatted,
           time > max_milliseconds ? " MISSED" : "");
    bench->missed |= time > max_milliseconds;
    return !bench->folder || save(bench->canvas, bench->folder, name, error);
}

/* Puts the shot on the stage, and the whole of it in view. */
static gboolean load(Bench *bench, ThrShot *shot, GError **error)
{
    g_auto(ThrCrowdSurvey) survey = {0};
    if (!thr_shot_perform(shot, NULL, error) ||
        !thr_survey_crowd(&survey, shot->scene, shot->tracks, error))
        return FALSE;
    g_autoptr(ThrModel) set = thr_set_model(shot->scene, (vec2s[]){survey.low, survey.high}, 2);
    thr_stage_set_set(bench->stage, set);
    thr_stage_set_crowd(bench->stage, shot->cast, shot->tracks, shot->performances,
                        shot->cast->actor_count);
    /* Without positions the camera takes in the whole of the bounds. */
    g_array_set_size(survey.positions, 0);
    ThrView *view = &bench->view;
    view->camera = thr_survey_camera(&survey, shot->scene, (float)view->width / view->height);
    return TRUE;
}

static gboolean scrub_walkers(Bench *bench, guint agents, int max_milliseconds, GError **error)
{
    g_autofree char *text = g_strdup_printf(
        "{\"duration\": 6, \"areas\": [{\"name\": \"a\", \"outline\": [[0, 0], [9, 0], [9, 9]]}],"
        " \"groups\": [{\"name\": \"g\", \"from\": \"a\", \"count\": %u}]}",
        agents);
    g_autoptr(ThrScene) scene = thr_scene_parse(text, "scrub", NULL, error);
    if (!scene)
        return FALSE;
    g_autoptr(ThrShot) shot = thr_shot_new(scene, NULL, NULL);
    shot->tracks = walkers(scene);
    g_autofree char *name = g_strdup_printf("%u walkers", agents);
    return load(bench, shot, error) && scrub(bench, scene, name, max_milliseconds, error);
}

static gboolean scrub_stadium(Bench *bench, GError **error)
{
    g_autoptr(ThrScene) scene = thr_scene_load("data/examples/stadium.throng", NULL, error);
    if (!scene)
        return FALSE;
    g_autoptr(ThrShot) shot = thr_shot_new(scene, NULL, NULL);
    if (!load(bench, shot, error) ||
        !scrub(bench, scene, "stadium, all", STADIUM_MILLISECONDS, error))
        return FALSE;
    for (guint i = 0; i < scene->cameras.count; i++) {
        g_autofree char *name = g_strconcat("stadium, ", scene->cameras.items[i].name, NULL);
        bench->view.camera = thr_camera_from_scene(&scene->cameras.items[i]);
        if (!scrub(bench, scene, name, STADIUM_MILLISECONDS, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean run(const char *folder, gboolean *missed, GError **error)
{
    ThrView view = {1280, 720, THR_QUALITY_DRAFT};
    g_autoptr(ThrGlContext) context = thr_gl_context_new(error);
    g_autoptr(ThrCanvas) canvas =
        context ? thr_canvas_new(view.width, view.height, FALSE, error) : NULL;
    if (!canvas)
        return FALSE;
    printf("Scrubbing at %dx%d on %s, median of %d\n", view.width, view.height,
           thr_gl_context_name(context), SCRUBS);
    g_autoptr(ThrRenderer) renderer = thr_renderer_new();
    g_autoptr(ThrStage) stage = thr_stage_new(NULL);
    Bench bench = {
        .folder = folder, .canvas = canvas, .renderer = renderer, .stage = stage, .view = view};
    for (guint i = 0; i < G_N_ELEMENTS(crowds); i++) {
        if (!scrub_walkers(&bench, crowds[i].agents, crowds[i].max_milliseconds, error))
            return FALSE;
    }
    gboolean done = scrub_stadium(&bench, error);
    *missed = bench.missed;
    return done;
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    gboolean missed = FALSE;
    if (run(argc > 1 ? argv[1] : NULL, &missed, &error))
        return missed;
    fprintf(stderr, "%s\n", error->message);
    return 1;
}
