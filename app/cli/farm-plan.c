#include "app/cli/farm-plan.h"

#include "app/farm/sweep.h"
#include "app/render/playblast.h"
#include "app/shot/ranges.h"
#include "base/os/process.h"
#include "base/text.h"
#include "motion/export/staging.h"
#include "sim/scene/document.h"

#include <stdio.h>

#define DEFAULT_SHARDS 8
#define USUAL_PIXELS ((guint64)1920 * 1080)
#define PREVIEW_COUNT 4
#define PREVIEW_SIZE "480x270"

typedef enum {
    MAKES_BAKES,
    MAKES_PICTURES,
    MAKES_ONLY_SHEET,
} Product;

typedef struct {
    ThrFarmPlan *plan;
    ThrCli *cli;
    ThrFarmArguments *words;
    const char *path; /* of the output, absolute */
    Product product;
    guint shard_count;
    gboolean has_gpu; /* Slurm is asked for one */

    /* The current version. */
    const ThrSweepVersion *varied; /* NULL but in a sweep */
    char **settings;
    const ThrShot *shot;
    ThrFarmVersion version;
} Planner;

void thr_farm_plan_clear(ThrFarmPlan *plan)
{
    g_clear_pointer(&plan->versions, g_array_unref);
    g_clear_pointer(&plan->texts, g_ptr_array_unref);
    g_clear_pointer(&plan->commands, g_ptr_array_unref);
    g_clear_pointer(&plan->frame_lists, g_ptr_array_unref);
    g_clear_pointer(&plan->shot, thr_shot_free);
}

static char *keep(const Planner *planner, char *text)
{
    g_ptr_array_add(planner->plan->texts, text);
    return text;
}

static char *absolute(const char *path)
{
    g_autofree char *here = g_get_current_dir();
    return g_path_is_absolute(path) ? g_strdup(path) : g_build_filename(here, path, NULL);
}

/* The last run of #s in the name of numbered pictures, or NULL. */
static const char *find_hashes(const char *path)
{
    const char *first = strrchr(path, '#');
    if (!first || strchr(first, G_DIR_SEPARATOR) || !thr_path_has_extension(path, ".png"))
        return NULL;
    while (first[-1] == '#')
        first--;
    return first;
}

char *thr_farm_folder_of(const char *output)
{
    g_autofree char *path = absolute(output);
    const char *hashes = find_hashes(path);
    return hashes ? g_strdup_printf("%.*sframes%s.farm", (int)(hashes - path), path,
                                    strrchr(path, '.'))
                  : g_strconcat(path, ".farm", NULL);
}

static gboolean read_scheduling(Planner *planner, GError **error)
{
    const ThrFarmArguments *words = planner->words;
    ThrFarm *farm = &planner->plan->farm;
    guint64 shards = words->variations ? 1 : DEFAULT_SHARDS;
    if (words->shards &&
        !g_ascii_string_to_unsigned(words->shards, 10, 1, THR_FARM_MAX_SHARDS, &shards, NULL))
        return thr_cli_usage_error(error, _("--shards %s: write a whole number from 1 to %d"),
                                   words->shards, THR_FARM_MAX_SHARDS);
    planner->shard_count = (guint)shards;
    farm->scheduler_words = (const char *const *)words->scheduler_words;
    if (!words->scheduler)
        farm->scheduler = thr_farm_default_scheduler();
    else if (g_str_equal(words->scheduler, "slurm"))
        farm->scheduler = THR_SCHEDULER_SLURM;
    else if (!g_str_equal(words->scheduler, "parallel"))
        return thr_cli_usage_error(error, _("--scheduler %s: write slurm or parallel"),
                                   words->scheduler);
    return TRUE;
}

static gboolean choose_product(Planner *planner, GError **error)
{
    gboolean is_picture = thr_path_has_extension(planner->path, ".png");
    if (find_hashes(planner->path))
        planner->product = MAKES_PICTURES;
    else if (is_picture && planner->words->variations)
        planner->product = MAKES_ONLY_SHEET;
    else if (is_picture || thr_path_has_extension(planner->path, ".mp4"))
        return thr_cli_usage_error(error,
                                   _("%s: a farm renders numbered pictures; write a name such as "
                                     "shot_####.png"),
                                   planner->words->output);
    return TRUE;
}

/* A GPU speeds simulating and drawing. A bake would leave one idle, but for a moment of matching.
 */
static void share_out_gpus(Planner *planner)
{
    ThrFarm *farm = &planner->plan->farm;
    const char *device = planner->cli->device;
    planner->has_gpu =
        farm->scheduler == THR_SCHEDULER_SLURM &&
        (g_strcmp0(device, "gpu") == 0 || thr_sbatch_asks_for_gpu(farm->scheduler_words));
    farm->needs[THR_FARM_SIMULATE].uses_gpu = planner->has_gpu && g_strcmp0(device, "cpu") != 0;
    farm->needs[THR_FARM_SHARD].uses_gpu = planner->has_gpu && planner->product == MAKES_PICTURES;
}

static void add_option(const Planner *planner, GPtrArray *command, const char *name,
                       const char *value)
{
    if (value)
        g_ptr_array_add(command, keep(planner, g_strconcat("--", name, "=", value, NULL)));
}

static GPtrArray *new_command(const Planner *planner, const char *name)
{
    GPtrArray *command = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    g_ptr_array_add(planner->plan->commands, command);
    char *program = thr_os_program_path();
    g_ptr_array_add(command, program ? keep(planner, program) : "throng");
    g_ptr_array_add(command, (char *)name);
    return command;
}

static GPtrArray *begin_command(const Planner *planner, const char *name, ThrFarmStage stage)
{
    const ThrCli *cli = planner->cli;
    GPtrArray *command = new_command(planner, name);
    if (cli->operand)
        g_ptr_array_add(command, keep(planner, absolute(cli->operand)));
    for (char **setting = planner->settings; *setting; setting++)
        add_option(planner, command, "set", *setting);
    gboolean goes_without = planner->has_gpu && !planner->plan->farm.needs[stage].uses_gpu;
    add_option(planner, command, "device", goes_without ? "cpu" : cli->device);
    if (stage == THR_FARM_SIMULATE)
        return command;
    add_option(planner, command, "tracks", planner->version.tracks);
    add_option(planner, command, "tracks-fps", cli->tracks_fps);
    add_option(planner, command, "tracks-unit", cli->tracks_unit);
    add_option(planner, command, "tracks-columns", cli->tracks_columns);
    return command;
}

static const char *const *finish_command(const Planner *planner, GPtrArray *command)
{
    if (planner->cli->quiet || planner->cli->json)
        g_ptr_array_add(command, "--quiet");
    return (const char *const *)command->pdata;
}

/* The stamp is of the command without its program, and of one more word. */
static const char *stamp_of(const Planner *planner, GPtrArray *command, const char *more)
{
    g_ptr_array_add(command, (char *)more);
    char *stamp = thr_farm_stamp(planner->shot->scene, planner->cli->tracks,
                                 (const char *const *)command->pdata + 1);
    g_ptr_array_remove_index(command, command->len - 1);
    return keep(planner, stamp);
}

static gboolean is_given(const GOptionEntry *option)
{
    return option->arg == G_OPTION_ARG_NONE ? *(gboolean *)option->arg_data
                                            : *(gpointer *)option->arg_data != NULL;
}

/* Hands the shards the options that were given for them. `command` is NULL without shards. */
static gboolean pass_options(const Planner *planner, GPtrArray *command, GError **error)
{
    const ThrFarmArguments *words = planner->words;
    gboolean bakes = planner->product == MAKES_BAKES;
    for (guint i = words->first_passed; i < words->options->len; i++) {
        const GOptionEntry *option = &g_array_index(words->options, GOptionEntry, i);
        gboolean is_view = option->arg_data == &words->camera || option->arg_data == &words->cut;
        gboolean for_pictures = is_view || option->arg_data == &words->size;
        if (!is_given(option) || (is_view && bakes && planner->varied))
            continue;
        if (for_pictures == bakes && option->arg_data != &words->bake.frames)
            return thr_cli_usage_error(error,
                                       bakes ? _("--%s is for pictures, not for bakes")
                                             : _("--%s is for bakes, not for pictures"),
                                       option->long_name);
        if (!command)
            continue;
        if (option->arg == G_OPTION_ARG_FILENAME) {
            add_option(planner, command, option->long_name, *(char **)option->arg_data);
        } else if (option->arg == G_OPTION_ARG_FILENAME_ARRAY) {
            for (char **value = *(char ***)option->arg_data; *value; value++)
                add_option(planner, command, option->long_name, *value);
        } else {
            g_ptr_array_add(command, keep(planner, g_strconcat("--", option->long_name, NULL)));
        }
    }
    return TRUE;
}

static const GArray *choose_frames(const Planner *planner, GError **error)
{
    const char *text = planner->words->bake.frames;
    g_autoptr(GArray) ranges = text ? thr_ranges_parse(text, "--frames", error) : NULL;
    GArray *frames = text && !ranges
                         ? NULL
                         : thr_ranges_frames(ranges, thr_shot_frame_count(planner->shot),
                                             planner->cli->report, error);
    if (frames)
        g_ptr_array_add(planner->plan->frame_lists, frames);
    return frames;
}

static ThrShotSize size_of_shot(const ThrShot *shot)
{
    return (ThrShotSize){.agents = shot->tracks ? thr_tracks_agent_count(shot->tracks)
                                                : shot->scene->agent_count,
                         .frames = thr_shot_frame_count(shot),
                         .asset_bytes = thr_farm_asset_bytes(shot->scene),
                         .has_modelled_set = shot->scene->ground.mesh != NULL};
}

/* A size that is wrong is left for `throng render` to refuse. */
static guint64 pixels_of(const char *size)
{
    char *rest = NULL;
    guint64 width = size ? g_ascii_strtoull(size, &rest, 10) : 0;
    guint64 height = width && *rest ? g_ascii_strtoull(rest + 1, NULL, 10) : 0;
    return height ? MIN(width, THR_LONGEST_SIDE) * MIN(height, THR_LONGEST_SIDE) : USUAL_PIXELS;
}

static void plan_pictures(Planner *planner, const GArray *frames)
{
    ThrFarmVersion *version = &planner->version;
    const char *hashes = find_hashes(planner->path);
    version->frames = frames;
    version->shard_count = MIN(planner->shard_count, frames->len);
    version->prefix =
        keep(planner, g_strdup_printf("%.*s%s%s", (int)(hashes - planner->path), planner->path,
                                      planner->varied ? planner->varied->name : "",
                                      planner->varied ? "_" : ""));
    version->digits = strspn(hashes, "#");
    version->suffix = hashes + version->digits;
    thr_needs_allow_drawing(&planner->plan->farm.needs[THR_FARM_SHARD], size_of_shot(planner->shot),
                            pixels_of(planner->words->size));
}

static gboolean plan_bakes(Planner *planner, GError **error)
{
    ThrBake bake;
    g_clear_pointer(&planner->words->bake.agent_ranges, g_array_unref);
    if (!thr_bake_arguments_read(&planner->words->bake, planner->cli, planner->shot, planner->path,
                                 &bake, error) ||
        !thr_bake_check(planner->shot, &bake, planner->path, error))
        return FALSE;
    ThrFarmVersion *version = &planner->version;
    ThrShotSize size = size_of_shot(planner->shot);
    gboolean is_numbered = !planner->varied || planner->words->shards;
    version->shard_count = CLAMP(size.agents, 1, planner->shard_count);
    g_autofree char *ending =
        planner->varied ? g_strconcat("_", planner->varied->name, is_numbered ? "_" : "", NULL)
                        : g_strdup("_");
    version->prefix = keep(planner, thr_path_with_ending(planner->path, ending));
    version->digits = is_numbered ? snprintf(NULL, 0, "%u", version->shard_count - 1) : 0;
    version->suffix = strrchr(planner->path, '.');
    version->last_ending = keep(planner, thr_export_last_file("", &bake.options));
    thr_needs_allow_baking(&planner->plan->farm.needs[THR_FARM_SHARD], size, version->shard_count);
    return TRUE;
}

static gboolean plan_shards(Planner *planner, const GArray *frames, GError **error)
{
    ThrFarmVersion *version = &planner->version;
    if (planner->product == MAKES_ONLY_SHEET)
        return pass_options(planner, NULL, error);
    if (planner->product == MAKES_PICTURES)
        plan_pictures(planner, frames);
    else if (!plan_bakes(planner, error))
        return FALSE;
    GPtrArray *command =
        begin_command(planner, version->frames ? "render" : "bake", THR_FARM_SHARD);
    if (!pass_options(planner, command, error))
        return FALSE;
    version->shard_stamp =
        stamp_of(planner, command, keep(planner, g_strdup_printf("%u", version->shard_count)));
    version->shard = finish_command(planner, command);
    return TRUE;
}

/* Its frames are the middles of equal parts of the shot. */
static gboolean plan_preview(Planner *planner, const GArray *frames, GError **error)
{
    const ThrFarmArguments *words = planner->words;
    ThrFarm *farm = &planner->plan->farm;
    const ThrSceneCamera *camera = NULL;
    if (!thr_playblast_find_camera(planner->shot->scene, words->camera, &camera, error))
        return FALSE;
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < PREVIEW_COUNT; i++)
        g_string_append_printf(
            list, "%s%u", i > 0 ? "," : "",
            g_array_index(frames, guint, (2 * i + 1) * frames->len / (2 * PREVIEW_COUNT)));
    const char *size =
        planner->product == MAKES_ONLY_SHEET && words->size ? words->size : PREVIEW_SIZE;
    GPtrArray *command = begin_command(planner, "render", THR_FARM_SHEET);
    add_option(planner, command, "camera", words->camera);
    add_option(planner, command, "cut", words->cut);
    add_option(planner, command, "size", size);
    add_option(planner, command, "frames", list->str);
    g_ptr_array_add(command, keep(planner, g_strdup_printf("--output=preview-%u/#######.png",
                                                           planner->plan->versions->len)));
    farm->sheet_stamp = stamp_of(planner, command, farm->sheet_stamp ? farm->sheet_stamp : "");
    planner->version.preview = finish_command(planner, command);
    thr_needs_allow_drawing(&farm->needs[THR_FARM_SHEET], size_of_shot(planner->shot),
                            pixels_of(size) * PREVIEW_COUNT * (planner->plan->versions->len + 1));
    return TRUE;
}

static void plan_simulation(Planner *planner)
{
    ThrFarm *farm = &planner->plan->farm;
    ThrFarmVersion *version = &planner->version;
    version->simulate_stamp = keep(planner, thr_scene_fingerprint(planner->shot->scene));
    if (planner->cli->tracks) {
        version->tracks = keep(planner, absolute(planner->cli->tracks));
        return;
    }
    version->tracks =
        keep(planner, g_strdup_printf("%s/%s.tracks", farm->folder,
                                      planner->varied ? planner->varied->name : "shot"));
    GPtrArray *command = begin_command(planner, "simulate", THR_FARM_SIMULATE);
    add_option(planner, command, "output", version->tracks);
    version->simulate = finish_command(planner, command);
    thr_needs_allow_simulating(&farm->needs[THR_FARM_SIMULATE], size_of_shot(planner->shot));
}

/* A key that the format lacks would make every version the same. */
static gboolean check_variations(const Planner *planner, GError **error)
{
    const char *file = planner->cli->operand;
    g_autoptr(cJSON) document = file ? thr_document_load(file, NULL, error) : cJSON_CreateObject();
    for (char **setting = planner->cli->settings; document && setting && *setting; setting++)
        thr_document_set(document, *setting, NULL);
    for (char **variation = planner->words->variations; document && *variation; variation++) {
        g_autofree char *path = g_strndup(*variation, strcspn(*variation, "="));
        if (!thr_document_check_keys(document, path, NULL, error)) {
            g_prefix_error(error, "--vary ");
            return FALSE;
        }
    }
    return document != NULL;
}

static gboolean add_version(Planner *planner, const ThrSweepVersion *varied, GError **error)
{
    ThrCli *cli = planner->cli;
    char **given = cli->settings;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    if (given)
        g_strv_builder_addv(builder, (const char **)given);
    if (varied)
        g_strv_builder_addv(builder, (const char **)varied->settings);
    g_auto(GStrv) settings = cli->settings = g_strv_builder_end(builder);
    g_autoptr(ThrShot) shot = thr_cli_open_shot(cli, error);
    cli->settings = given;
    if (!shot)
        return FALSE;
    thr_shot_take_own_speeds(shot);
    planner->varied = varied;
    planner->settings = settings;
    planner->shot = shot;
    planner->version =
        (ThrFarmVersion){.label = varied ? keep(planner, g_strdup(varied->label)) : NULL,
                         .shard_stamp = "",
                         .last_ending = ""};
    plan_simulation(planner);
    const GArray *frames = choose_frames(planner, error);
    gboolean planned = frames && plan_shards(planner, frames, error) &&
                       (!varied || plan_preview(planner, frames, error));
    planner->settings = NULL;
    if (!planned)
        return FALSE;
    g_array_append_val(planner->plan->versions, planner->version);
    if (!planner->plan->shot)
        planner->plan->shot = g_steal_pointer(&shot);
    return TRUE;
}

static void plan_sheet(const Planner *planner)
{
    ThrFarm *farm = &planner->plan->farm;
    const char *hashes = find_hashes(planner->path);
    farm->sheet = planner->product == MAKES_ONLY_SHEET ? planner->path
                  : hashes
                      ? keep(planner, g_strdup_printf("%.*ssheet.png",
                                                      (int)(hashes - planner->path), planner->path))
                      : keep(planner, thr_path_with_ending(planner->path, "_sheet.png"));
    GPtrArray *command = new_command(planner, "sheet");
    for (guint i = 0; i < farm->version_count; i++)
        g_ptr_array_add(command, keep(planner, g_strdup_printf("--row=%s=preview-%u",
                                                               farm->versions[i].label, i)));
    add_option(planner, command, "output", farm->sheet);
    farm->join_previews = finish_command(planner, command);
}

gboolean thr_farm_plan_make(ThrFarmPlan *plan, ThrCli *cli, ThrFarmArguments *words, GError **error)
{
    *plan =
        (ThrFarmPlan){.versions = g_array_new(FALSE, FALSE, sizeof(ThrFarmVersion)),
                      .texts = g_ptr_array_new_with_free_func(g_free),
                      .commands = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
                      .frame_lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
    Planner planner = {.plan = plan, .cli = cli, .words = words};
    planner.path = keep(&planner, absolute(words->output));
    plan->farm.folder = keep(&planner, thr_farm_folder_of(words->output));
    if (!read_scheduling(&planner, error) || !choose_product(&planner, error))
        return FALSE;
    share_out_gpus(&planner);
    g_autoptr(GPtrArray) sweep =
        words->variations ? thr_sweep_parse((const char *const *)words->variations, error) : NULL;
    if (words->variations && (!sweep || !check_variations(&planner, error)))
        return FALSE;
    for (guint i = 0; i < (sweep ? sweep->len : 1); i++) {
        if (!add_version(&planner, sweep ? sweep->pdata[i] : NULL, error))
            return FALSE;
    }
    plan->farm.versions = (const ThrFarmVersion *)plan->versions->data;
    plan->farm.version_count = plan->versions->len;
    if (sweep)
        plan_sheet(&planner);
    return thr_farm_shard_count(&plan->farm) <= THR_FARM_MAX_SHARDS ||
           thr_cli_usage_error(error, _("--shards: all versions together may have at most %d"),
                               THR_FARM_MAX_SHARDS);
}
