#include "app/cli/farm-plan.h"
#include "motion/export/staging.h"

#include <stdio.h>

static void clear_arguments(ThrFarmArguments *words)
{
    g_free(words->output);
    g_free(words->shards);
    g_free(words->scheduler);
    g_strfreev(words->scheduler_words);
    g_strfreev(words->variations);
    g_free(words->camera);
    g_free(words->cut);
    g_free(words->size);
    thr_bake_arguments_clear(&words->bake);
    g_array_unref(words->options);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrFarmArguments, clear_arguments)

static gboolean parse(ThrCli *cli, ThrFarmArguments *words, GError **error)
{
    const GOptionEntry own[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &words->output,
         N_("What to bake, or OUT_####.png to render; SCENE.glb unless given"), N_("OUT")},
        {"shards", 0, 0, G_OPTION_ARG_FILENAME, &words->shards,
         N_("How many pieces to make; 8 unless given"), "N"},
        {"vary", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &words->variations,
         N_("Make a version for each value, as in seed=1..8, and a contact sheet; may be repeated"),
         N_("PATH=VALUES")},
        {"scheduler", 0, 0, G_OPTION_ARG_FILENAME, &words->scheduler,
         N_("What runs them; Slurm where it is set up, unless given"), "slurm|parallel"},
        {"scheduler-option", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &words->scheduler_words,
         N_("One word for sbatch or parallel; may be repeated"), N_("WORD")},
        {"print", 0, 0, G_OPTION_ARG_NONE, &words->print,
         N_("Print the shell script in place of running it")},
        {"status", 0, 0, G_OPTION_ARG_NONE, &words->status,
         N_("Only say how far the run with this output has got")},
        {"cancel", 0, 0, G_OPTION_ARG_NONE, &words->cancel, N_("End the run with this output")},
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
    if (!thr_cli_parse(cli, (const GOptionEntry *)words->options->data, THR_CLI_TRACKS, error))
        return FALSE;
    return words->print + words->status + words->cancel <= 1 ||
           thr_cli_usage_error(error, _("give only one of --print, --status and --cancel"));
}

static char *results_of(const ThrFarmVersion *version)
{
    g_autofree char *hashes = g_strnfill(version->digits, '#');
    return g_strconcat(version->prefix, hashes, version->suffix, version->last_ending, NULL);
}

static void summarise_sweep(ThrCli *cli, cJSON *json, const ThrFarm *farm)
{
    cJSON *versions = cJSON_AddArrayToObject(json, "versions");
    for (guint i = 0; i < farm->version_count; i++) {
        const ThrFarmVersion *version = &farm->versions[i];
        g_autofree char *results = version->shard_count > 0 ? results_of(version) : NULL;
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddItemToArray(versions, entry);
        cJSON_AddStringToObject(entry, "label", version->label);
        cJSON_AddStringToObject(entry, "tracks", version->tracks);
        if (results)
            cJSON_AddStringToObject(entry, "output", results);
        thr_cli_add_line(cli, "  %s: %s", version->label, results ? results : version->tracks);
    }
    cJSON_AddStringToObject(json, "sheet", farm->sheet);
    thr_cli_add_line(cli, _("Contact sheet: %s"), farm->sheet);
}

static void summarise_launch(ThrCli *cli, const ThrFarm *farm, const ThrFarmState *state)
{
    gboolean slurm = farm->scheduler == THR_SCHEDULER_SLURM;
    const guint *shards = state->counts[THR_FARM_SHARD];
    guint under_way = shards[THR_TASK_QUEUED] + shards[THR_TASK_RUNNING];
    cJSON *json = cJSON_AddObjectToObject(cli->summary, "farm");
    cJSON_AddStringToObject(json, "scheduler", slurm ? "slurm" : "parallel");
    cJSON_AddStringToObject(json, "folder", farm->folder);
    cJSON_AddBoolToObject(json, "simulates", state->started[THR_FARM_SIMULATE] > 0);
    cJSON_AddNumberToObject(json, "shards", thr_farm_shard_count(farm));
    cJSON_AddNumberToObject(json, "skipped", shards[THR_TASK_FINISHED]);
    cJSON_AddNumberToObject(json, "queued", under_way);
    cJSON *jobs = cJSON_AddArrayToObject(json, "jobs");
    if (thr_farm_shard_count(farm) > 0)
        thr_cli_add_line(cli,
                         slurm ? _("Shards submitted: %u; already finished: %u")
                               : _("Shards made: %u; already finished: %u"),
                         state->started[THR_FARM_SHARD], shards[THR_TASK_FINISHED]);
    if (under_way > 0)
        thr_cli_add_line(cli, _("Already queued or running, and not submitted again: %u"),
                         under_way);
    const char *const lines[THR_FARM_STAGE_COUNT] = {
        _("The simulation is job %.0f"), _("The shards are job %.0f"), _("The sheet is job %.0f")};
    for (ThrFarmStage stage = 0; stage < THR_FARM_STAGE_COUNT; stage++) {
        if (state->jobs[stage] == 0)
            continue;
        cJSON_AddItemToArray(jobs, cJSON_CreateNumber((double)state->jobs[stage]));
        thr_cli_add_line(cli, lines[stage], (double)state->jobs[stage]);
    }
    g_autofree char *results = farm->sheet ? NULL : results_of(farm->versions);
    if (results)
        thr_cli_add_line(cli, _("Results: %s"), results);
    else
        summarise_sweep(cli, json, farm);
    thr_cli_add_line(cli, _("Tracks and logs: %s"), farm->folder);
}

static void summarise_stage(ThrCli *cli, const ThrFarmState *state, ThrFarmStage stage)
{
    const char *const stages[THR_FARM_STAGE_COUNT] = {_("Simulations"), _("Shards"), _("Sheet")};
    const char *const states[THR_TASK_STATE_COUNT] = {
        _("finished"), _("running"), _("queued"), _("failed"), _("cancelled"), _("not started")};
    g_autoptr(GString) line = g_string_new(NULL);
    for (ThrTaskState kind = 0; kind < THR_TASK_STATE_COUNT; kind++) {
        if (state->counts[stage][kind] > 0)
            g_string_append_printf(line, "%s%s %u", line->len > 0 ? ", " : "", states[kind],
                                   state->counts[stage][kind]);
    }
    if (line->len > 0)
        thr_cli_add_line(cli, "%s: %s", stages[stage], line->str);
}

static void summarise_state(ThrCli *cli, const char *folder, const ThrFarmState *state)
{
    cJSON *json = cJSON_AddObjectToObject(cli->summary, "farm");
    cJSON_AddStringToObject(json, "folder", folder);
    guint shards = 0;
    for (ThrTaskState kind = 0; kind < THR_TASK_STATE_COUNT; kind++) {
        shards += state->counts[THR_FARM_SHARD][kind];
        cJSON_AddNumberToObject(json, thr_farm_state_name(kind),
                                state->counts[THR_FARM_SHARD][kind]);
    }
    cJSON_AddNumberToObject(json, "shards", shards);
    for (ThrFarmStage stage = 0; stage < THR_FARM_STAGE_COUNT; stage++)
        summarise_stage(cli, state, stage);
    cJSON *tasks = cJSON_AddArrayToObject(json, "tasks");
    for (guint i = 0; i < state->tasks->len; i++) {
        const ThrFarmTask *task = &g_array_index(state->tasks, ThrFarmTask, i);
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddItemToArray(tasks, entry);
        cJSON_AddStringToObject(entry, "stage", thr_farm_stage_name(task->stage));
        cJSON_AddNumberToObject(entry, "number", task->number);
        cJSON_AddStringToObject(entry, "state", thr_farm_state_name(task->state));
        if (task->state == THR_TASK_FAILED)
            thr_cli_add_line(cli, _("  failed: %s %u"), thr_farm_stage_name(task->stage),
                             task->number);
    }
    if (state->set_aside > 0)
        thr_cli_add_line(cli, _("Files of unfinished tasks, moved to %s/unfinished: %u"), folder,
                         state->set_aside);
    thr_cli_add_line(cli, _("Tracks and logs: %s"), folder);
}

/* The scene is not read: it may have changed since. */
static gboolean look_in(ThrCli *cli, const ThrFarmArguments *words, GError **error)
{
    g_autofree char *folder = thr_farm_folder_of(words->output);
    g_auto(ThrFarmState) state = {0};
    if (!(words->cancel ? thr_farm_cancel : thr_farm_status)(folder, &state, error))
        return FALSE;
    summarise_state(cli, folder, &state);
    return TRUE;
}

static gboolean run(ThrCli *cli, GError **error)
{
    g_auto(ThrFarmArguments) words = {.options = g_array_new(TRUE, TRUE, sizeof(GOptionEntry))};
    if (!parse(cli, &words, error))
        return FALSE;
    if (!words.output) {
        g_autofree char *name = g_path_get_basename(cli->operand ? cli->operand : cli->tracks);
        words.output = thr_path_with_ending(name, ".glb");
    }
    if (words.status || words.cancel)
        return look_in(cli, &words, error);
    g_auto(ThrFarmPlan) plan = {0};
    if (!thr_farm_plan_make(&plan, cli, &words, error))
        return FALSE;
    if (words.print) {
        g_autofree char *script = thr_farm_script(&plan.farm);
        cJSON_AddStringToObject(cli->summary, "script", script);
        if (!cli->json)
            fputs(script, stdout);
        cli->quiet = TRUE;
        return TRUE;
    }
    g_auto(ThrFarmState) state = {0};
    if (!thr_farm_launch(&plan.farm, &cli->progress, &state, error))
        return FALSE;
    thr_cli_summarise_shot(cli, plan.shot);
    summarise_launch(cli, &plan.farm, &state);
    return TRUE;
}

const ThrCommand thr_farm_command = {
    .name = "farm",
    .operands = "SCENE [-o OUT]",
    .purpose = N_("Simulate once, then bake or render in shards through Slurm or GNU parallel."),
    .run = run,
};
