#include "app/cli/cli.h"
#include "app/render/movie.h"
#include "app/render/playblast.h"
#include "app/shot/ranges.h"
#include "app/shot/shards.h"
#include "base/text.h"

typedef struct {
    char *output, *frames_text, *camera_name, *size_text, *shard_text, *cut_text;
    float cut;
    guint shard, shard_count;
    GArray *ranges;
    ThrShot *shot;
    const ThrSceneCamera *camera; /* NULL: the automatic one */
    GArray *frames;
    ThrPlayblast request;
    ThrPlayblastSummary summary;
} Job;

static void job_clear(Job *job)
{
    g_free(job->summary.opengl);
    thr_shot_free(job->shot);
    g_clear_pointer(&job->frames, g_array_unref);
    g_clear_pointer(&job->ranges, g_array_unref);
    g_free(job->output);
    g_free(job->frames_text);
    g_free(job->camera_name);
    g_free(job->size_text);
    g_free(job->shard_text);
    g_free(job->cut_text);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, job_clear)

static gboolean read_size(const char *text, ThrPlayblast *request, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(text, "xX", -1);
    guint64 sides[2] = {0};
    for (guint i = 0; i < 2; i++) {
        if (g_strv_length(words) != 2 ||
            !g_ascii_string_to_unsigned(words[i], 10, THR_SHORTEST_SIDE, THR_LONGEST_SIDE,
                                        &sides[i], NULL))
            return thr_cli_usage_error(
                error,
                _("--size %s: write the width and the height, each from %d to "
                  "%d, such as 1280x720"),
                text, THR_SHORTEST_SIDE, THR_LONGEST_SIDE);
    }
    request->width = (int)sides[0];
    request->height = (int)sides[1];
    return TRUE;
}

static gboolean read_cut(const char *text, float *cut, GError **error)
{
    char *end = NULL;
    *cut = (float)g_ascii_strtod(text, &end);
    return (end != text && !*end && isfinite(*cut)) ||
           thr_cli_usage_error(error, _("--cut %s: write a height in metres, such as 2.5"), text);
}

static gboolean read_options(ThrCli *cli, Job *job, GError **error)
{
    const GOptionEntry options[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &job->output,
         N_("A .png picture, pictures with #### for the frame's number, or an .mp4 movie"),
         N_("OUT")},
        {"frames", 0, 0, G_OPTION_ARG_FILENAME, &job->frames_text,
         N_("Only these frames, such as 12 or 3-8,13 or 1-100x5"), "A-B"},
        {"camera", 0, 0, G_OPTION_ARG_FILENAME, &job->camera_name,
         N_("One of the scene's cameras, or auto to frame the crowd"), N_("NAME")},
        {"cut", 0, 0, G_OPTION_ARG_FILENAME, &job->cut_text,
         N_("Leave out the set above this height, and those who stand there"), "Z"},
        {"size", 0, 0, G_OPTION_ARG_FILENAME, &job->size_text,
         N_("In pixels; 1920x1080 unless given"), "WxH"},
        {"shard", 0, 0, G_OPTION_ARG_FILENAME, &job->shard_text,
         N_("Only the Kth of N equal runs of the frames, counted from 0"), "K/N"},
        G_OPTION_ENTRY_NULL,
    };
    if (!thr_cli_parse(cli, options, THR_CLI_TRACKS, error))
        return FALSE;
    if (!job->output)
        return thr_cli_usage_error(error, _("name the picture to write with -o"));
    if (!read_size(job->size_text ? job->size_text : "1920x1080", &job->request, error))
        return FALSE;
    if (job->cut_text && !read_cut(job->cut_text, &job->cut, error))
        return FALSE;
    if (job->frames_text && !(job->ranges = thr_ranges_parse(job->frames_text, "--frames", error)))
        return FALSE;
    if (job->shard_text && !thr_shard_parse(job->shard_text, &job->shard, &job->shard_count, error))
        return FALSE;
    if (job->shard_text &&
        (!thr_movie_is_sequence(job->output) || thr_path_has_extension(job->output, ".mp4")))
        return thr_cli_usage_error(
            error,
            _("--shard: shards are numbered pictures; put #### in the name, as in shot_####.png"));
    return thr_movie_check_path(job->output, error);
}

/* Leaves no frames for a still that is to be of the busiest one. */
static gboolean choose_frames(ThrCli *cli, Job *job, GError **error)
{
    if (!job->ranges && !thr_movie_is_sequence(job->output))
        return TRUE;
    job->frames =
        thr_ranges_frames(job->ranges, thr_shot_frame_count(job->shot), cli->report, error);
    if (job->frames && job->frames->len > 1 && !thr_movie_is_sequence(job->output)) {
        return thr_cli_usage_error(error,
                                   _("several frames need several files: put #### in the name, "
                                     "as in shot_####.png, or end it in .mp4"));
    }
    if (job->frames && job->shard_count > 0) {
        guint count = job->frames->len;
        g_array_set_size(job->frames, thr_shard_start(count, job->shard + 1, job->shard_count));
        g_array_remove_range(job->frames, 0, thr_shard_start(count, job->shard, job->shard_count));
    }
    return job->frames != NULL;
}

/* As a scene would write it, to the millimetre. */
static cJSON *point_json(const ThrScene *scene, vec3s point)
{
    double plan[] = {point.x + scene->origin[0], scene->origin[1] - point.z, point.y};
    for (int i = 0; i < 3; i++)
        plan[i] = round(plan[i] * 1e3) / 1e3;
    return cJSON_CreateDoubleArray(plan, 3);
}

static void summarise_pictures(ThrCli *cli, const Job *job)
{
    const ThrPlayblastSummary *done = &job->summary;
    const char *name = job->camera ? job->camera->name : THR_AUTOMATIC_CAMERA;
    guint count = done->pictures;
    guint first = done->first_frame;
    guint last = done->last_frame;
    cJSON *json = cJSON_AddObjectToObject(cli->summary, "render");
    cJSON_AddNumberToObject(json, "pictures", count);
    cJSON_AddNumberToObject(json, "first_frame", first);
    cJSON_AddNumberToObject(json, "last_frame", last);
    cJSON_AddNumberToObject(json, "width", job->request.width);
    cJSON_AddNumberToObject(json, "height", job->request.height);
    cJSON_AddStringToObject(json, "opengl", done->opengl);
    cJSON *camera = cJSON_AddObjectToObject(json, "camera");
    cJSON_AddStringToObject(camera, "name", name);
    cJSON_AddItemToObject(camera, "at", point_json(job->shot->scene, done->camera.at));
    cJSON_AddItemToObject(camera, "look_at", point_json(job->shot->scene, done->camera.look_at));
    cJSON_AddNumberToObject(camera, "lens", round(done->camera.lens * 1e3) / 1e3);
    if (count == 1) {
        thr_cli_add_line(cli, _("Drew frame %u through the camera \"%s\""), first, name);
    } else {
        thr_cli_add_line(cli,
                         g_dngettext(GETTEXT_PACKAGE,
                                     "Drew %u frame of %u-%u through the camera \"%s\"",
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
    if (!job.shot ||
        !thr_playblast_find_camera(job.shot->scene, job.camera_name, &job.camera, error) ||
        !choose_frames(cli, &job, error))
        return FALSE;
    if (job.frames && job.frames->len == 0) {
        cJSON_AddNumberToObject(cJSON_AddObjectToObject(cli->summary, "render"), "pictures", 0);
        thr_cli_add_line(cli, _("Shard %s has no frames"), job.shard_text);
        return TRUE;
    }
    job.request.path = job.output;
    job.request.frames = job.frames;
    if (job.camera)
        job.request.camera = thr_camera_from_scene(job.camera);
    job.request.camera.is_cut = job.cut_text != NULL;
    job.request.camera.cut = job.cut;
    if (!thr_playblast(job.shot, &job.request, &cli->progress, &job.summary, error))
        return FALSE;
    thr_cli_summarise_shot(cli, job.shot);
    summarise_pictures(cli, &job);
    thr_cli_summarise_output(cli, job.output, job.summary.bytes);
    return TRUE;
}

const ThrCommand thr_render_command = {
    .name = "render",
    .operands = "[SCENE] -o OUT",
    .purpose = N_("Draw a still of the shot, or its frames as numbered pictures or a movie."),
    .run = run,
};
