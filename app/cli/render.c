#include "app/cli/cli.h"
#include "app/render/canvas.h"
#include "app/render/context.h"
#include "app/render/renderer.h"
#include "app/render/stage.h"
#include "app/shot/ranges.h"
#include "base/output.h"
#include "base/text.h"

#define AUTOMATIC_CAMERA "auto"

enum {
    SHORTEST_SIDE = 16,
    LONGEST_SIDE = 8192,
};

typedef struct {
    char *output, *frames_text, *camera_name, *size_text;
    GArray *ranges;
    ThrShot *shot;
    const ThrSceneCamera *camera; /* NULL: the automatic one */
    ThrAction action;
    GArray *frames;
    ThrView view;
    ThrGlContext *context;
    ThrCanvas *canvas;
    ThrRenderer *renderer;
    ThrStage *stage;
    guint64 bytes;
} Job;

static void job_clear(Job *job)
{
    thr_stage_free(job->stage);
    thr_renderer_free(job->renderer);
    thr_canvas_free(job->canvas);
    thr_gl_context_free(job->context);
    thr_action_clear(&job->action);
    thr_shot_free(job->shot);
    g_clear_pointer(&job->frames, g_array_unref);
    g_clear_pointer(&job->ranges, g_array_unref);
    g_free(job->output);
    g_free(job->frames_text);
    g_free(job->camera_name);
    g_free(job->size_text);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, job_clear)

/* The length of the last run of # in the file's own name, and its start. */
static int find_number(const char *pattern, const char **start)
{
    const char *last = strrchr(pattern, '#');
    if (!last || strchr(last, G_DIR_SEPARATOR))
        return 0;
    for (*start = last; *start > pattern && (*start)[-1] == '#';)
        --*start;
    return (int)(last - *start) + 1;
}

static gboolean is_sequence(const Job *job)
{
    const char *start;
    return find_number(job->output, &start) > 0;
}

static char *frame_path(const char *pattern, guint frame)
{
    const char *start;
    int digits = find_number(pattern, &start);
    if (digits == 0)
        return g_strdup(pattern);
    return g_strdup_printf("%.*s%0*u%s", (int)(start - pattern), pattern, digits, frame,
                           start + digits);
}

static gboolean read_size(const char *text, ThrView *view, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(text, "xX", -1);
    guint64 sides[2] = {0};
    for (guint i = 0; i < 2; i++) {
        if (g_strv_length(words) != 2 ||
            !g_ascii_string_to_unsigned(words[i], 10, SHORTEST_SIDE, LONGEST_SIDE, &sides[i], NULL))
            return thr_cli_misuse(error,
                                  _("--size %s: write the width and the height, each from %d to "
                                    "%d, such as 1280x720"),
                                  text, SHORTEST_SIDE, LONGEST_SIDE);
    }
    view->width = (int)sides[0];
    view->height = (int)sides[1];
    return TRUE;
}

static gboolean read_options(ThrCli *cli, Job *job, GError **error)
{
    const GOptionEntry options[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &job->output,
         N_("The picture to write, or with #### for the frame's number the pictures"), "OUT.png"},
        {"frames", 0, 0, G_OPTION_ARG_FILENAME, &job->frames_text,
         N_("Only these frames, such as 12 or 3-8,13 or 1-100x5"), "A-B"},
        {"camera", 0, 0, G_OPTION_ARG_FILENAME, &job->camera_name,
         N_("One of the scene's cameras, or auto to frame the crowd"), N_("NAME")},
        {"size", 0, 0, G_OPTION_ARG_FILENAME, &job->size_text,
         N_("In pixels; 1920x1080 unless given"), "WxH"},
        G_OPTION_ENTRY_NULL,
    };
    if (!thr_cli_parse(cli, options, THR_CLI_TRACKS, error))
        return FALSE;
    if (!job->output)
        return thr_cli_misuse(error, _("name the picture to write with -o"));
    if (!read_size(job->size_text ? job->size_text : "1920x1080", &job->view, error))
        return FALSE;
    if (job->frames_text && !(job->ranges = thr_ranges_parse(job->frames_text, "--frames", error)))
        return FALSE;
    if (!thr_path_has_extension(job->output, ".png")) {
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: pictures are written as PNG; end the name in .png"), job->output);
    }
    return TRUE;
}

static gboolean choose_camera(Job *job, GError **error)
{
    const ThrScene *scene = job->shot->scene;
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < scene->cameras.count; i++) {
        const ThrSceneCamera *camera = &scene->cameras.items[i];
        if (!job->camera_name || g_str_equal(camera->name, job->camera_name)) {
            job->camera = camera;
            return TRUE;
        }
        g_string_append_printf(names, "\"%s\", ", camera->name);
    }
    return !job->camera_name || g_str_equal(job->camera_name, AUTOMATIC_CAMERA) ||
           thr_fail(error, THR_ERROR_INPUT,
                    _("%s: cameras: none is called \"%s\"; choose from %s%s"), scene->file,
                    job->camera_name, names->str, AUTOMATIC_CAMERA);
}

/* Leaves no frames for a still that is to be of the busiest one. */
static gboolean choose_frames(ThrCli *cli, Job *job, GError **error)
{
    if (!job->ranges && !is_sequence(job)) {
        job->frames = g_array_new(FALSE, FALSE, sizeof(guint));
        return TRUE;
    }
    job->frames =
        thr_ranges_frames(job->ranges, thr_shot_frame_count(job->shot), cli->report, error);
    if (job->frames && job->frames->len > 1 && !is_sequence(job)) {
        return thr_cli_misuse(error, _("several frames need several files: put #### in the name, "
                                       "as in shot_####.png"));
    }
    return job->frames != NULL;
}

/* All that can fail at once is tried before the long work of simulating. */
static gboolean open_studio(Job *job, GError **error)
{
    g_autofree char *path = frame_path(job->output, 0);
    g_autoptr(ThrOutput) trial = thr_output_open(path, error);
    job->context = trial ? thr_gl_context_new(error) : NULL;
    if (job->context)
        job->canvas = thr_canvas_new(job->view.width, job->view.height, TRUE, error);
    if (job->canvas)
        job->renderer = thr_renderer_new();
    return job->renderer != NULL;
}

static gboolean dress_stage(ThrCli *cli, Job *job, GError **error)
{
    ThrShot *shot = job->shot;
    gboolean peopled = shot->tracks || shot->scene->agent_count > 0;
    if ((peopled && !thr_shot_perform(shot, &cli->progress, error)) ||
        !thr_action_survey(&job->action, shot->scene, shot->tracks, error))
        return FALSE;
    job->stage = thr_stage_new(cli->report);
    thr_stage_build_set(job->stage, shot->scene, &job->action);
    thr_stage_set_crowd(job->stage, shot->cast, shot->tracks, shot->performances);

    if (job->frames->len == 0) {
        guint frame = (guint)(job->action.busiest_seconds * shot->scene->fps + 1e-6);
        g_array_append_val(job->frames, frame);
        if (!thr_action_narrow(&job->action, shot->tracks, error))
            return FALSE;
    }
    float aspect = (float)job->view.width / (float)job->view.height;
    job->view.camera = job->camera ? thr_camera_from_scene(job->camera)
                                   : thr_action_camera(&job->action, shot->scene, aspect);
    return TRUE;
}

static gboolean draw_frames(ThrCli *cli, Job *job, GError **error)
{
    for (guint i = 0; i < job->frames->len; i++) {
        guint frame = g_array_index(job->frames, guint, i);
        thr_canvas_bind(job->canvas);
        if (!thr_progress_update(&cli->progress, _("Drawing"), (double)i / job->frames->len,
                                 error) ||
            !thr_stage_show(job->stage, frame / job->shot->scene->fps, &job->view, error) ||
            !thr_renderer_draw(job->renderer, &job->view, NULL, error))
            return FALSE;
        g_autoptr(GdkPixbuf) picture = thr_canvas_read(job->canvas);
        g_autoptr(GBytes) png = thr_picture_encode(picture, error);
        g_autofree char *path = frame_path(job->output, frame);
        if (!png ||
            !thr_output_save(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), error))
            return FALSE;
        job->bytes += g_bytes_get_size(png);
    }
    return TRUE;
}

/* As a scene would write it, to the millimetre. */
static cJSON *point_json(const ThrScene *scene, vec3s point)
{
    double plan[] = {point.x + scene->origin[0], scene->origin[1] - point.z, point.y};
    for (int i = 0; i < 3; i++)
        plan[i] = round(plan[i] * 1e3) / 1e3;
    return cJSON_CreateDoubleArray(plan, 3);
}

static void tell_of_pictures(ThrCli *cli, const Job *job)
{
    const ThrView *view = &job->view;
    const char *name = job->camera ? job->camera->name : AUTOMATIC_CAMERA;
    guint count = job->frames->len;
    guint first = g_array_index(job->frames, guint, 0);
    guint last = g_array_index(job->frames, guint, count - 1);
    cJSON *json = cJSON_AddObjectToObject(cli->summary, "render");
    cJSON_AddNumberToObject(json, "pictures", count);
    cJSON_AddNumberToObject(json, "first_frame", first);
    cJSON_AddNumberToObject(json, "last_frame", last);
    cJSON_AddNumberToObject(json, "width", view->width);
    cJSON_AddNumberToObject(json, "height", view->height);
    cJSON_AddStringToObject(json, "opengl", thr_gl_context_name(job->context));
    cJSON *camera = cJSON_AddObjectToObject(json, "camera");
    cJSON_AddStringToObject(camera, "name", name);
    cJSON_AddItemToObject(camera, "at", point_json(job->shot->scene, view->camera.at));
    cJSON_AddItemToObject(camera, "look_at", point_json(job->shot->scene, view->camera.look_at));
    cJSON_AddNumberToObject(camera, "lens", round(view->camera.lens * 1e3) / 1e3);
    if (count == 1) {
        thr_cli_say(cli, _("Drew frame %u through the camera \"%s\""), first, name);
    } else {
        thr_cli_say(cli,
                    g_dngettext(GETTEXT_PACKAGE, "Drew %u frame of %u-%u through the camera \"%s\"",
                                "Drew %u frames of %u-%u through the camera \"%s\"", count),
                    count, first, last, name);
    }
}

static gboolean run(ThrCli *cli, GError **error)
{
    g_auto(Job) job = {0};
    if (!read_options(cli, &job, error))
        return FALSE;
    job.shot = thr_cli_open_shot(cli, error);
    if (!job.shot || !choose_camera(&job, error) || !choose_frames(cli, &job, error) ||
        !open_studio(&job, error) || !dress_stage(cli, &job, error) ||
        !draw_frames(cli, &job, error))
        return FALSE;
    thr_cli_tell_of_shot(cli, job.shot);
    tell_of_pictures(cli, &job);
    thr_cli_tell_of_output(cli, job.output, job.bytes);
    return TRUE;
}

const ThrCommand thr_render_command = {
    "render",
    "[SCENE] -o OUT.png",
    N_("Draw a still of the shot, or its frames as numbered pictures."),
    run,
};
