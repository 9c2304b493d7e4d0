/* A contact sheet, for judging characters and motion by eye: a row of poses for each clip and view,
 * for an agent of a shot, or a row of a character's meshes. Run it with --help. */
#include "app/render/canvas.h"
#include "app/render/framing.h"
#include "app/render/renderer.h"
#include "app/shot/shot.h"
#include "base/error.h"
#include "base/os/gl-context.h"
#include "base/output.h"
#include "motion/pose/pose.h"
#include "motion/set/set.h"

#include <stdio.h>

typedef struct {
    char *output, *character, *clips, *views, *part, *tracks;
    int poses, cell, agent, rows;
    double from, to;
    gboolean meshes, list;
} Options;

/* Where the camera stands, in degrees from the character's front towards its left, and upwards. */
typedef struct {
    const char *name;
    float round, up;
} Angle;

static const Angle angles[] = {
    {"side", -90, 4}, {"left", 90, 4},  {"front", 0, 4},   {"three-quarters", -40, 12},
    {"back", 180, 4}, {"top", 180, 88}, {"level", -90, 0},
};

/* What a cell shows, in shares of the character's height. */
typedef struct {
    const char *name;
    float middle, tall, wide;
} Part;

static const Part parts[] = {
    {"body", 0.52f, 1.18f, 0.8f},
    {"upper", 0.76f, 0.62f, 0.5f},
    {"head", 0.91f, 0.24f, 0.2f},
    {"legs", 0.26f, 0.64f, 0.7f},
};

/* One cell's figure. */
typedef struct {
    ThrFigure figure;
    ThrTransform root;
    ThrTransform *joints;
} Sitter;

typedef struct {
    const Options *options;
    const Part *part;
    ThrRenderer *renderer;
    ThrCanvas *canvas;
    ThrView view;
    GPtrArray *cells; /* of GdkPixbuf, row by row */
    int columns;
} Sheet;

static void give_pose(const ThrFigure *figure, ThrTransform *root, ThrTransform *joints,
                      gpointer data)
{
    const Sitter *sitter = data;
    *root = sitter->root;
    memcpy(joints, sitter->joints, figure->character->joint_count * sizeof *joints);
}

/* `yaw` is the way that counts as the front. */
static gboolean add_cell(Sheet *sheet, Sitter *sitter, const Angle *angle, float yaw,
                         GError **error)
{
    const ThrBox *rest = &sitter->figure.character->bounds;
    float height = MAX(rest->high.y, rest->high.z - rest->low.z);
    float round = yaw + glm_rad(angle->round);
    float up = glm_rad(angle->up);
    vec3s away = {{sinf(round) * cosf(up), sinf(up), cosf(round) * cosf(up)}};
    sitter->figure.position = sitter->root.translation;

    ThrView *view = &sheet->view;
    view->camera.look_at =
        glms_vec3_muladds(GLMS_YUP, sheet->part->middle * rest->high.y, sitter->root.translation);
    view->camera.at = glms_vec3_muladds(away, 10, view->camera.look_at);
    view->camera.ortho_width = sheet->part->wide * height;
    view->figures = &sitter->figure;
    view->pose_data = sitter;
    thr_canvas_bind(sheet->canvas);
    if (!thr_renderer_draw(sheet->renderer, view, NULL, error))
        return FALSE;
    g_ptr_array_add(sheet->cells, thr_canvas_read(sheet->canvas));
    return TRUE;
}

static const Angle *find_angle(const char *name, GError **error)
{
    for (guint i = 0; i < G_N_ELEMENTS(angles); i++) {
        if (g_str_has_prefix(angles[i].name, name))
            return &angles[i];
    }
    thr_fail(error, THR_ERROR_INPUT, "There is no view \"%s\"; see --help.", name);
    return NULL;
}

static const ThrClip *find_clip(const ThrCharacter *character, const char *name, GError **error)
{
    const ThrClip *found = NULL;
    for (guint i = 0; i < character->clips->len; i++) {
        const ThrClip *clip = character->clips->pdata[i];
        if (g_str_equal(clip->name, name) || (!found && strstr(clip->name, name)))
            found = clip;
    }
    if (!found)
        thr_fail(error, THR_ERROR_INPUT, "No clip is called \"%s\"; see --list.", name);
    return found;
}

/* Facing the sun, so that the front and the right side are lit. */
static float sunny_yaw(void)
{
    vec3s sun = thr_sun_direction();
    return atan2f(sun.x, sun.z) + glm_rad(45);
}

static gboolean add_clip_row(Sheet *sheet, Sitter *sitter, const ThrClip *clip, const Angle *angle,
                             GError **error)
{
    const Options *options = sheet->options;
    double to = options->to > 0 ? options->to : thr_clip_seconds(clip);
    int steps = MAX(clip->loops && options->to <= 0 ? sheet->columns : sheet->columns - 1, 1);
    ThrTransform start = {thr_yaw_rotation(sunny_yaw())};
    printf("%s from the %s at", clip->name, angle->name);
    for (int i = 0; i < sheet->columns; i++) {
        double seconds = options->from + (to - options->from) * i / steps;
        guint frame = (guint)CLAMP(lround(seconds * clip->rate), 0, clip->frame_count - 1);
        const ThrClipFrame *at = &clip->frames[frame];
        ThrTransform travel = {thr_yaw_rotation(at->yaw), {{at->travel.x, 0, at->travel.y}}};
        sitter->root = thr_transform_mul(start, travel);
        sitter->joints = thr_clip_pose(clip, frame);
        printf(" %.2f%s%s", frame / clip->rate, at->planted[0] ? "L" : "",
               at->planted[1] ? "R" : "");
        if (!add_cell(sheet, sitter, angle, sunny_yaw() + at->yaw, error))
            return FALSE;
    }
    printf("\n");
    return TRUE;
}

/* At rest when `clip` is NULL. */
static gboolean add_mesh_row(Sheet *sheet, Sitter *sitter, const ThrModel *model,
                             const ThrClip *clip, const Angle *angle, GError **error)
{
    g_autofree ThrTransform *rest = g_new(ThrTransform, model->skeleton.joint_count);
    for (guint j = 0; j < model->skeleton.joint_count; j++)
        rest[j] = model->skeleton.joints[j].rest;
    sitter->root = (ThrTransform){thr_yaw_rotation(sunny_yaw())};
    sitter->joints = rest;
    if (clip) {
        guint frame = (guint)(sheet->options->from * clip->rate);
        sitter->joints = thr_clip_pose(clip, MIN(frame, clip->frame_count - 1));
    }
    for (int i = 0; i < sheet->columns; i++) {
        sitter->figure.mesh = i % model->mesh_count;
        sitter->figure.palette = sheet->cells->len % MAX(model->palette_count, 1);
        if (!add_cell(sheet, sitter, angle, sunny_yaw(), error))
            return FALSE;
    }
    return TRUE;
}

static gboolean add_character_rows(Sheet *sheet, const ThrCharacter *character, ThrReport *report,
                                   GError **error)
{
    const Options *options = sheet->options;
    g_autoptr(ThrDrawable) drawable = thr_drawable_new(character->model, report);
    Sitter sitter = {.figure = {.character = drawable, .size = 1}};
    g_auto(GStrv) clips = g_strsplit(options->clips ? options->clips : "rest", ",", 0);
    g_auto(GStrv) views = g_strsplit(options->views, ",", 0);
    gboolean meshes = options->meshes || !options->clips;
    if (sheet->columns == 0)
        sheet->columns = meshes ? (int)character->model->mesh_count : 8;
    for (char **name = clips; *name; name++) {
        const ThrClip *clip = NULL;
        if (options->clips && !(clip = find_clip(character, *name, error)))
            return FALSE;
        for (char **view = views; *view; view++) {
            const Angle *angle = find_angle(*view, error);
            if (!angle ||
                !(meshes ? add_mesh_row(sheet, &sitter, character->model, clip, angle, error)
                         : add_clip_row(sheet, &sitter, clip, angle, error)))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean add_performance_rows(Sheet *sheet, Sitter *sitter,
                                     const ThrPerformance *performance, const Angle *angle,
                                     GError **error)
{
    const Options *options = sheet->options;
    double from, last;
    thr_performance_span(performance, &from, &last);
    from = MAX(from, options->from);
    double to = options->to > 0 ? options->to : from + 1.2;
    int count = sheet->columns * MAX(options->rows, 1);
    printf("agent %d (present until %.2f) from the %s at", options->agent, last, angle->name);
    float yaw = 0;
    for (int i = 0; i < count; i++) {
        double seconds = from + (to - from) * i / count;
        thr_pose(performance, seconds, &sitter->root, sitter->joints);
        /* The camera keeps its bearing, so that turns show. */
        if (i == 0)
            yaw = 2 * atan2f(sitter->root.rotation.y, sitter->root.rotation.w);
        printf(" %.2f", seconds);
        if (!add_cell(sheet, sitter, angle, yaw, error))
            return FALSE;
    }
    printf("\n");
    return TRUE;
}

/* On bare paving, against which a sliding foot shows. */
static gboolean add_agent_rows(Sheet *sheet, ThrScene *scene, ThrReport *report, GError **error)
{
    const Options *options = sheet->options;
    g_autoptr(ThrShot) shot = thr_shot_new(scene, NULL, report);
    g_autoptr(ThrPerformance) performance = NULL;
    g_auto(ThrCrowdSurvey) survey = {0};
    if ((options->tracks &&
         !thr_shot_load_tracks(shot, options->tracks, &(ThrTracksHints){0}, error)) ||
        !thr_shot_prepare(shot, NULL, error) ||
        !thr_survey_crowd(&survey, scene, shot->tracks, error))
        return FALSE;
    if ((guint)options->agent < shot->cast->actor_count &&
        !thr_matcher_run(shot->matcher, shot->tracks, options->agent, 1, &performance, error))
        return FALSE;
    if (!performance)
        return thr_fail(error, THR_ERROR_INPUT, "Agent %d never appears.", options->agent);

    g_autoptr(ThrModel) ground =
        thr_set_model(&(ThrScene){0}, (vec2s[]){survey.low, survey.high}, 2);
    g_autoptr(ThrDrawable) set = thr_drawable_new(ground, report);
    g_autoptr(ThrDrawable) body =
        thr_drawable_new(thr_cast_model(shot->cast, options->agent), report);
    g_autofree ThrTransform *joints = g_new(ThrTransform, body->joint_count);
    const ThrActor *actor = &shot->cast->actors[options->agent];
    Sitter sitter = {{body, 0, actor->mesh, actor->palette, actor->size}, .joints = joints};
    sheet->view.set = set;
    sheet->columns = sheet->columns ? sheet->columns : 8;
    g_auto(GStrv) views = g_strsplit(options->views, ",", 0);
    for (char **view = views; *view; view++) {
        const Angle *angle = find_angle(*view, error);
        if (!angle || !add_performance_rows(sheet, &sitter, performance, angle, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean save_sheet(const Sheet *sheet, GError **error)
{
    int width = sheet->view.width;
    int height = sheet->view.height;
    int rows = MAX((int)sheet->cells->len / sheet->columns, 1);
    g_autoptr(GdkPixbuf) whole =
        gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, width * sheet->columns, height * rows);
    for (int i = 0; i < (int)sheet->cells->len; i++) {
        gdk_pixbuf_copy_area(sheet->cells->pdata[i], 0, 0, width, height, whole,
                             i % sheet->columns * width, i / sheet->columns * height);
    }
    g_autoptr(GBytes) png = thr_picture_encode(whole, error);
    return png && thr_output_save(sheet->options->output, g_bytes_get_data(png, NULL),
                                  g_bytes_get_size(png), error);
}

static void list_clips(const ThrCharacter *character)
{
    for (guint i = 0; i < character->clips->len; i++) {
        const ThrClip *clip = character->clips->pdata[i];
        printf("%-32s %-14s %5.2f s %5.2f m/s%s\n", clip->name, clip->state, thr_clip_seconds(clip),
               thr_clip_speed(clip), clip->loops ? " loop" : "");
    }
}

static ThrCharacter *load_character(const ThrScene *scene, const char *name, ThrReport *report,
                                    GError **error)
{
    for (guint i = 0; i < scene->characters.count; i++) {
        const ThrSceneCharacter *source = &scene->characters.items[i];
        if (!name || g_str_equal(source->name, name))
            return thr_character_load(source, scene->folder, source->name, report, error);
    }
    if (name) {
        thr_fail(error, THR_ERROR_INPUT, "No character is called \"%s\".", name);
        return NULL;
    }
    return thr_character_load(NULL, ".", "mannequin", report, error);
}

static gboolean run(const Options *options, const char *file, ThrReport *report, GError **error)
{
    g_autoptr(ThrScene) scene =
        file ? thr_scene_load(file, report, error) : thr_scene_parse("{}", "none", report, error);
    gboolean follows = options->agent >= 0 && !options->list;
    g_autoptr(ThrCharacter) character = NULL;
    if (!scene ||
        (!follows && !(character = load_character(scene, options->character, report, error))))
        return FALSE;
    if (options->list) {
        list_clips(character);
        return TRUE;
    }
    const Part *part = parts;
    while (part < parts + G_N_ELEMENTS(parts) && !g_str_equal(part->name, options->part))
        part++;
    if (part == parts + G_N_ELEMENTS(parts))
        return thr_fail(error, THR_ERROR_INPUT, "There is no part \"%s\".", options->part);

    int height = MAX(options->cell, 16);
    int width = (int)((float)height * part->wide / part->tall);
    g_autoptr(ThrGlContext) context = thr_gl_context_new(error);
    g_autoptr(ThrCanvas) canvas = context ? thr_canvas_new(width, height, TRUE, error) : NULL;
    if (!canvas)
        return FALSE;
    g_autoptr(ThrRenderer) renderer = thr_renderer_new();
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_object_unref);
    ThrView view = {.width = width, .height = height, .figure_count = 1, .pose = give_pose};
    Sheet sheet = {options, part, renderer, canvas, view, cells, MAX(options->poses, 0)};
    return (follows ? add_agent_rows(&sheet, scene, report, error)
                    : add_character_rows(&sheet, character, report, error)) &&
           save_sheet(&sheet, error);
}

int main(int argc, char **argv)
{
    Options options = {
        .output = "sheet.png", .views = "side", .part = "body", .cell = 340, .agent = -1};
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options.output, "[sheet.png]", "FILE"},
        {"character", 0, 0, G_OPTION_ARG_STRING, &options.character,
         "Of the scene [its first, else the mannequin]", "NAME"},
        {"list", 0, 0, G_OPTION_ARG_NONE, &options.list, "Print the character's clips", NULL},
        {"clip", 'c', 0, G_OPTION_ARG_STRING, &options.clips,
         "Clips, by a part of their names [the meshes at rest]", "A,B"},
        {"meshes", 0, 0, G_OPTION_ARG_NONE, &options.meshes,
         "A mesh and a palette for each column, posed at --from", NULL},
        {"agent", 'a', 0, G_OPTION_ARG_INT, &options.agent, "Follow this agent of the shot", "N"},
        {"tracks", 0, 0, G_OPTION_ARG_FILENAME, &options.tracks, "In place of simulating", "FILE"},
        {"rows", 0, 0, G_OPTION_ARG_INT, &options.rows, "For each view of an agent [1]", "N"},
        {"view", 'v', 0, G_OPTION_ARG_STRING, &options.views,
         "side, left, front, back, three-quarters, top, level [side]", "A,B"},
        {"part", 0, 0, G_OPTION_ARG_STRING, &options.part, "body, upper, head, legs", "PART"},
        {"poses", 'n', 0, G_OPTION_ARG_INT, &options.poses, "Columns [8]", "N"},
        {"cell", 0, 0, G_OPTION_ARG_INT, &options.cell, "The height of a row [340]", "PIXELS"},
        {"from", 0, 0, G_OPTION_ARG_DOUBLE, &options.from, "The first pose's time", "SECONDS"},
        {"to", 0, 0, G_OPTION_ARG_DOUBLE, &options.to, "The last pose's time", "SECONDS"},
        {NULL},
    };
    g_autoptr(GOptionContext) parser = g_option_context_new("[SCENE]");
    g_option_context_add_main_entries(parser, entries, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrReport) report = thr_report_new();
    gboolean done = g_option_context_parse(parser, &argc, &argv, &error) &&
                    run(&options, argc > 1 ? argv[1] : NULL, report, &error);
    for (guint i = 0; i < thr_report_count(report); i++)
        fprintf(stderr, "%s\n", thr_report_get(report, i)->message);
    if (!done)
        fprintf(stderr, "%s\n", error->message);
    return done ? 0 : 1;
}
