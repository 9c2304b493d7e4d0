#include "app/farm/farm.h"

#include "app/cli/bake-options.h"
#include "app/shot/ranges.h"
#include "base/os/process.h"
#include "base/text.h"
#include "motion/export/staging.h"

#include <stdio.h>

#define DEFAULT_SHARDS 8

/* The command line as it was written. */
typedef struct {
    char *output, *shards, *scheduler, **scheduler_words;
    gboolean print;
    char *camera, *size, *cut;
    ThrBakeArguments bake;
    GArray *options;    /* of GOptionEntry */
    guint first_passed; /* the options from here on are for the shards */
} Arguments;

static void clear_arguments(Arguments *words)
{
    g_free(words->output);
    g_free(words->shards);
    g_free(words->scheduler);
    g_strfreev(words->scheduler_words);
    g_free(words->camera);
    g_free(words->cut);
    g_free(words->size);
    thr_bake_arguments_clear(&words->bake);
    g_array_unref(words->options);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Arguments, clear_arguments)

/* The farm, and all the strings and arrays that it points to. */
typedef struct {
    ThrFarm farm;
    GPtrArray *texts;
    GPtrArray *simulate, *shard;
    GArray *frames;
} Plan;

static void clear_plan(Plan *plan)
{
    g_ptr_array_unref(plan->texts);
    g_ptr_array_unref(plan->simulate);
    g_ptr_array_unref(plan->shard);
    g_clear_pointer(&plan->frames, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Plan, clear_plan)

static char *keep(Plan *plan, char *text)
{
    g_ptr_array_add(plan->texts, text);
    return text;
}

static char *absolute(Plan *plan, const char *path)
{
    g_autofree char *here = g_get_current_dir();
    return keep(plan,
                g_path_is_absolute(path) ? g_strdup(path) : g_build_filename(here, path, NULL));
}

static gboolean parse(ThrCli *cli, Arguments *words, GError **error)
{
    const GOptionEntry own[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &words->output,
         N_("What to bake, or OUT_####.png to render; SCENE.glb unless given"), N_("OUT")},
        {"shards", 0, 0, G_OPTION_ARG_FILENAME, &words->shards,
         N_("How many pieces to make; 8 unless given"), "N"},
        {"scheduler", 0, 0, G_OPTION_ARG_FILENAME, &words->scheduler,
         N_("What runs them; Slurm where it is set up, unless given"), "slurm|parallel"},
        {"scheduler-option", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &words->scheduler_words,
         N_("One word for sbatch or parallel; may be repeated"), N_("WORD")},
        {"print", 0, 0, G_OPTION_ARG_NONE, &words->print,
         N_("Print the shell script in place of running it")},
    };
    const GOptionEntry for_pictures[] = {
        {"camera", 0, 0, G_OPTION_ARG_FILENAME, &words->camera,
         N_("For pictures, as for throng render"), N_("NAME")},
        {"size", 0, 0, G_OPTION_ARG_FILENAME, &words->size, N_("Likewise"), "WxH"},
        {"cut", 0, 0, G_OPTION_ARG_FILENAME, &words->cut, N_("Likewise"), "Z"},
    };
    g_array_append_vals(words->options, own, G_N_ELEMENTS(own));
    words->first_passed = words->options->len;
    g_array_append_vals(words->options, for_pictures, G_N_ELEMENTS(for_pictures));
    thr_bake_arguments_add_entries(&words->bake, words->options);
    return thr_cli_parse(cli, (const GOptionEntry *)words->options->data, THR_CLI_TRACKS, error);
}

static gboolean read_scheduling(const Arguments *words, ThrFarm *farm, GError **error)
{
    guint64 shards = DEFAULT_SHARDS;
    if (words->shards &&
        !g_ascii_string_to_unsigned(words->shards, 10, 1, THR_FARM_MAX_SHARDS, &shards, NULL))
        return thr_cli_usage_error(error, _("--shards %s: write a whole number from 1 to %d"),
                                   words->shards, THR_FARM_MAX_SHARDS);
    farm->shard_count = (guint)shards;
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

static void add_option(Plan *plan, GPtrArray *command, const char *name, const char *value)
{
    if (value)
        g_ptr_array_add(command, keep(plan, g_strconcat("--", name, "=", value, NULL)));
}

static void begin_command(const ThrCli *cli, Plan *plan, GPtrArray *command, const char *name)
{
    char *program = thr_os_program_path();
    g_ptr_array_add(command, program ? keep(plan, program) : "throng");
    g_ptr_array_add(command, (char *)name);
    if (cli->operand)
        g_ptr_array_add(command, absolute(plan, cli->operand));
    for (char **setting = cli->settings; setting && *setting; setting++)
        add_option(plan, command, "set", *setting);
    add_option(plan, command, "device", cli->device);
}

/* Hands the shards the options that were given for them. */
static gboolean pass_options(const Arguments *words, Plan *plan, GError **error)
{
    gboolean renders = plan->frames != NULL;
    for (guint i = words->first_passed; i < words->options->len; i++) {
        const GOptionEntry *option = &g_array_index(words->options, GOptionEntry, i);
        guint before = plan->shard->len;
        if (option->arg == G_OPTION_ARG_FILENAME) {
            add_option(plan, plan->shard, option->long_name, *(char **)option->arg_data);
        } else if (option->arg == G_OPTION_ARG_FILENAME_ARRAY) {
            for (char **value = *(char ***)option->arg_data; value && *value; value++)
                add_option(plan, plan->shard, option->long_name, *value);
        } else if (*(gboolean *)option->arg_data) {
            g_ptr_array_add(plan->shard, keep(plan, g_strconcat("--", option->long_name, NULL)));
        }
        gboolean for_pictures = option->arg_data == &words->camera ||
                                option->arg_data == &words->size || option->arg_data == &words->cut;
        if (plan->shard->len > before && for_pictures != renders &&
            option->arg_data != &words->bake.frames)
            return thr_cli_usage_error(error,
                                       renders ? _("--%s is for bakes, not for pictures")
                                               : _("--%s is for pictures, not for bakes"),
                                       option->long_name);
    }
    return TRUE;
}

/* This and plan_bakes() return the path, without an extension, of the farm's working folder. */
static char *plan_pictures(ThrCli *cli, const Arguments *words, const ThrShot *shot,
                           const char *path, Plan *plan, GError **error)
{
    const char *last = strrchr(path, '#');
    if (!last || strchr(last, G_DIR_SEPARATOR) || !thr_path_has_extension(path, ".png")) {
        thr_cli_usage_error(error,
                            _("%s: a farm renders numbered pictures; write a name such as "
                              "shot_####.png"),
                            words->output);
        return NULL;
    }
    const char *text = words->bake.frames;
    g_autoptr(GArray) ranges = text ? thr_ranges_parse(text, "--frames", error) : NULL;
    if (text && !ranges)
        return NULL;
    ThrFarm *farm = &plan->farm;
    farm->frames = plan->frames =
        thr_ranges_frames(ranges, thr_shot_frame_count(shot), cli->report, error);
    if (!plan->frames)
        return NULL;
    const char *first = last;
    while (first[-1] == '#')
        first--;
    farm->shard_count = MIN(farm->shard_count, plan->frames->len);
    farm->prefix = keep(plan, g_strndup(path, first - path));
    farm->digits = last + 1 - first;
    farm->suffix = last + 1;
    farm->last_ending = "";
    return keep(plan, g_strconcat(farm->prefix, "frames", NULL));
}

static char *plan_bakes(ThrCli *cli, Arguments *words, const ThrShot *shot, const char *path,
                        Plan *plan, GError **error)
{
    ThrBake bake;
    if (!thr_bake_arguments_read(&words->bake, cli, shot, path, &bake, error) ||
        !thr_bake_check(shot, &bake, path, error))
        return NULL;
    ThrFarm *farm = &plan->farm;
    guint agents = shot->tracks ? thr_tracks_agent_count(shot->tracks) : shot->scene->agent_count;
    farm->shard_count = CLAMP(agents, 1, farm->shard_count);
    farm->prefix = keep(plan, thr_path_with_ending(path, "_"));
    farm->digits = snprintf(NULL, 0, "%u", farm->shard_count - 1);
    farm->suffix = strrchr(path, '.');
    farm->last_ending = keep(plan, thr_export_last_file("", &bake.options));
    return keep(plan, thr_path_with_ending(path, ""));
}

static const char *const *words_of(GPtrArray *command)
{
    return (const char *const *)command->pdata;
}

static gboolean make_plan(ThrCli *cli, Arguments *words, const ThrShot *shot, Plan *plan,
                          GError **error)
{
    ThrFarm *farm = &plan->farm;
    const char *path = absolute(plan, words->output);
    gboolean renders = thr_path_has_extension(path, ".png") || thr_path_has_extension(path, ".mp4");
    const char *stem = renders ? plan_pictures(cli, words, shot, path, plan, error)
                               : plan_bakes(cli, words, shot, path, plan, error);
    if (!stem)
        return FALSE;
    farm->folder = keep(plan, g_strconcat(stem, strrchr(path, '.'), ".farm", NULL));
    farm->tracks = cli->tracks ? absolute(plan, cli->tracks)
                               : keep(plan, g_build_filename(farm->folder, "shot.tracks", NULL));
    begin_command(cli, plan, plan->shard, renders ? "render" : "bake");
    add_option(plan, plan->shard, "tracks", farm->tracks);
    add_option(plan, plan->shard, "tracks-fps", cli->tracks_fps);
    add_option(plan, plan->shard, "tracks-unit", cli->tracks_unit);
    add_option(plan, plan->shard, "tracks-columns", cli->tracks_columns);
    if (!pass_options(words, plan, error))
        return FALSE;
    /* The stamp is of the command without its program, and of the number of shards. */
    g_ptr_array_add(plan->shard, keep(plan, g_strdup_printf("%u", farm->shard_count)));
    farm->shard_stamp =
        keep(plan, thr_farm_stamp(shot->scene, cli->tracks, words_of(plan->shard) + 1));
    g_ptr_array_remove_index(plan->shard, plan->shard->len - 1);

    begin_command(cli, plan, plan->simulate, "simulate");
    add_option(plan, plan->simulate, "output", farm->tracks);
    if (cli->quiet || cli->json) {
        g_ptr_array_add(plan->simulate, "--quiet");
        g_ptr_array_add(plan->shard, "--quiet");
    }
    farm->simulate = cli->tracks ? NULL : words_of(plan->simulate);
    farm->simulate_stamp = keep(plan, thr_scene_fingerprint(shot->scene));
    farm->shard = words_of(plan->shard);
    return TRUE;
}

static void summarise_farm(ThrCli *cli, const ThrFarm *farm, const ThrFarmStarted *started)
{
    gboolean slurm = farm->scheduler == THR_SCHEDULER_SLURM;
    cJSON *json = cJSON_AddObjectToObject(cli->summary, "farm");
    cJSON_AddStringToObject(json, "scheduler", slurm ? "slurm" : "parallel");
    cJSON_AddStringToObject(json, "folder", farm->folder);
    cJSON_AddBoolToObject(json, "simulates", started->simulates);
    cJSON_AddNumberToObject(json, "shards", farm->shard_count);
    cJSON_AddNumberToObject(json, "skipped", farm->shard_count - started->shards);
    cJSON *jobs = cJSON_AddArrayToObject(json, "jobs");
    thr_cli_add_line(cli,
                     slurm ? _("Shards submitted: %u; already finished: %u")
                           : _("Shards made: %u; already finished: %u"),
                     started->shards, farm->shard_count - started->shards);
    for (guint i = 0; i < G_N_ELEMENTS(started->jobs); i++) {
        if (started->jobs[i] == 0)
            continue;
        cJSON_AddItemToArray(jobs, cJSON_CreateNumber((double)started->jobs[i]));
        thr_cli_add_line(cli, i ? _("The shards are job %.0f") : _("The simulation is job %.0f"),
                         (double)started->jobs[i]);
    }
    g_autofree char *hashes = g_strnfill(farm->digits, '#');
    thr_cli_add_line(cli, _("Results: %s%s%s%s"), farm->prefix, hashes, farm->suffix,
                     farm->last_ending);
    thr_cli_add_line(cli, _("Tracks and logs: %s"), farm->folder);
}

static gboolean run(ThrCli *cli, GError **error)
{
    g_auto(Arguments) words = {.options = g_array_new(TRUE, TRUE, sizeof(GOptionEntry))};
    g_auto(Plan) plan = {.texts = g_ptr_array_new_with_free_func(g_free),
                         .simulate = g_ptr_array_new_null_terminated(0, NULL, TRUE),
                         .shard = g_ptr_array_new_null_terminated(0, NULL, TRUE)};
    if (!parse(cli, &words, error) || !read_scheduling(&words, &plan.farm, error))
        return FALSE;
    if (!words.output) {
        g_autofree char *name = g_path_get_basename(cli->operand ? cli->operand : cli->tracks);
        words.output = thr_path_with_ending(name, ".glb");
    }
    g_autoptr(ThrShot) shot = thr_cli_open_shot(cli, error);
    if (shot)
        thr_shot_take_own_speeds(shot);
    if (!shot || !make_plan(cli, &words, shot, &plan, error))
        return FALSE;
    if (words.print) {
        g_autofree char *script = thr_farm_script(&plan.farm);
        cJSON_AddStringToObject(cli->summary, "script", script);
        if (!cli->json)
            fputs(script, stdout);
        cli->quiet = TRUE;
        return TRUE;
    }
    ThrFarmStarted started;
    if (!thr_farm_launch(&plan.farm, &cli->progress, &started, error))
        return FALSE;
    thr_cli_summarise_shot(cli, shot);
    summarise_farm(cli, &plan.farm, &started);
    return TRUE;
}

const ThrCommand thr_farm_command = {
    .name = "farm",
    .operands = "SCENE [-o OUT]",
    .purpose = N_("Simulate once, then bake or render in shards through Slurm or GNU parallel."),
    .run = run,
};
