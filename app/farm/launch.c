#include "app/farm/farm.h"

#include "base/error.h"
#include "base/os/process.h"
#include "base/output.h"

#include <glib/gstdio.h>

#define POLL_MICROSECONDS (G_USEC_PER_SEC / 10)

/* /usr/bin/sbatch may be installed without a cluster, so it counts only with a configuration. */
ThrScheduler thr_farm_default_scheduler(void)
{
    g_autofree char *sbatch = g_find_program_in_path("sbatch");
    gboolean is_set_up = sbatch && (!g_str_equal(sbatch, "/usr/bin/sbatch") ||
                                    g_getenv("SLURM_CONF") || g_getenv("SLURM_CONF_SERVER") ||
                                    g_file_test("/etc/slurm/slurm.conf", G_FILE_TEST_EXISTS) ||
                                    g_file_test("/run/slurm/conf", G_FILE_TEST_EXISTS));
    return is_set_up ? THR_SCHEDULER_SLURM : THR_SCHEDULER_PARALLEL;
}

static gboolean check_scheduler(ThrScheduler scheduler, GError **error)
{
    gboolean slurm = scheduler == THR_SCHEDULER_SLURM;
    g_autofree char *program = g_find_program_in_path(slurm ? "sbatch" : "parallel");
    if (program)
        return TRUE;
    return thr_fail(error, THR_ERROR_FILE,
                    slurm ? _("there is no sbatch here; install slurm-client, or use --scheduler "
                              "parallel")
                          : _("there is no GNU parallel here; install the package \"parallel\""));
}

const char *thr_farm_state_name(ThrTaskState state)
{
    static const char *const names[THR_TASK_STATE_COUNT] = {"finished", "running",   "queued",
                                                            "failed",   "cancelled", "undone"};
    return names[state];
}

void thr_farm_state_clear(ThrFarmState *state)
{
    g_clear_pointer(&state->tasks, g_array_unref);
}

/* One line that launch.sh or task.sh has printed. */
static void read_line(const char *line, ThrFarmState *state)
{
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    guint count = g_strv_length(words);
    state->set_aside += g_str_equal(line, "aside");
    ThrFarmStage stage = 0;
    while (count >= 2 && stage < THR_FARM_STAGE_COUNT &&
           !g_str_equal(words[1], thr_farm_stage_name(stage)))
        stage++;
    if (count < 2 || stage == THR_FARM_STAGE_COUNT)
        return;
    guint64 number = count >= 3 ? g_ascii_strtoull(words[2], NULL, 10) : 0;
    state->started[stage] += g_str_equal(words[0], "start");
    if (g_str_equal(words[0], "job"))
        state->jobs[stage] = number;
    for (ThrTaskState found = 0; count >= 5 && found < THR_TASK_STATE_COUNT; found++) {
        if (!g_str_equal(words[4], thr_farm_state_name(found)))
            continue;
        state->counts[stage][found]++;
        g_array_append_vals(state->tasks, &(ThrFarmTask){stage, (guint)number, found}, 1);
    }
}

/* `text` may be NULL. */
static ThrFarmState read_state(const char *text)
{
    ThrFarmState state = {.tasks = g_array_new(FALSE, FALSE, sizeof(ThrFarmTask))};
    g_auto(GStrv) lines = g_strsplit(text ? text : "", "\n", -1);
    for (char **line = lines; *line; line++)
        read_line(*line, &state);
    return state;
}

static gboolean is_stamped(const ThrFarm *farm, ThrFarmStage stage, guint number, const char *stamp)
{
    g_autofree char *path =
        g_strdup_printf("%s/%s-%u.done", farm->folder, thr_farm_stage_name(stage), number);
    g_autofree char *found = NULL;
    return g_file_get_contents(path, &found, NULL, NULL) && g_str_has_prefix(found, stamp);
}

/* Returns how many shards are, and gives the share of all the work. */
static guint count_finished(const ThrFarm *farm, double *fraction)
{
    guint shards = 0;
    guint simulations = 0;
    guint number = 0;
    for (guint i = 0; i < farm->version_count; i++) {
        const ThrFarmVersion *version = &farm->versions[i];
        simulations += is_stamped(farm, THR_FARM_SIMULATE, i, version->simulate_stamp);
        for (guint shard = 0; shard < version->shard_count; shard++)
            shards += is_stamped(farm, THR_FARM_SHARD, number++, version->shard_stamp);
    }
    *fraction = (double)(shards + simulations) /
                (number + (farm->versions->simulate ? farm->version_count : 0) + !!farm->sheet);
    return shards;
}

static gboolean wait_for(const ThrFarm *farm, GSubprocess *script, const ThrProgress *progress,
                         GError **error)
{
    g_autofree char *identifier = g_strdup(g_subprocess_get_identifier(script));
    gboolean ok = TRUE;
    for (; ok && g_subprocess_get_identifier(script); g_usleep(POLL_MICROSECONDS)) {
        double fraction = 0;
        count_finished(farm, &fraction);
        ok = thr_progress_update(progress, _("Shards"), fraction, error);
    }
    if (!ok)
        thr_os_stop_group(identifier);
    g_subprocess_wait(script, NULL, NULL);
    return ok;
}

static gboolean explain_failure(const ThrFarm *farm, const char *output, GError **error)
{
    if (g_strcmp0(output, "conflict\n") == 0)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: an earlier run is not over; wait for it, or end it with --cancel"),
                        farm->folder);
    if (farm->scheduler == THR_SCHEDULER_SLURM)
        return thr_fail(error, THR_ERROR_FILE,
                        _("Slurm did not take the jobs, for the reason above; mend that, or use "
                          "--scheduler parallel"));
    double fraction = 0;
    return thr_fail(error, THR_ERROR_FILE,
                    _("%u of %u shards are finished; mend what is said above, and run this again "
                      "for the rest"),
                    count_finished(farm, &fraction), thr_farm_shard_count(farm));
}

/* Another run may be starting in the same folder, so this one has a script and a log of its own. */
gboolean thr_farm_launch(const ThrFarm *farm, const ThrProgress *progress, ThrFarmState *state,
                         GError **error)
{
    g_autofree char *text = thr_farm_script(farm);
    g_autofree char *own = g_strdup_printf("%s/run-%08x", farm->folder, g_random_int());
    g_autofree char *log = g_strconcat(own, ".log", NULL);
    g_autofree char *kept = g_build_filename(farm->folder, "farm.sh", NULL);
    if (!check_scheduler(farm->scheduler, error))
        return FALSE;
    g_mkdir(farm->folder, 0777); /* if this fails, so does the next, and says why */
    if (!thr_output_save(kept, text, strlen(text), error) ||
        !thr_output_save(own, text, strlen(text), error))
        return FALSE;

    g_autoptr(GSubprocess) script =
        thr_os_spawn_group((const char *[]){"sh", own, NULL}, log, error);
    gboolean ended = script && wait_for(farm, script, progress, error);
    g_autofree char *output = NULL;
    g_file_get_contents(log, &output, NULL, NULL);
    g_unlink(log);
    g_unlink(own);
    if (!ended)
        return FALSE;
    *state = read_state(output);
    return g_subprocess_get_successful(script) || explain_failure(farm, output, error);
}

static gboolean ask_task_script(const char *folder, const char *question, ThrFarmState *state,
                                GError **error)
{
    g_autofree char *path = g_build_filename(folder, "task.sh", NULL);
    g_autofree char *output = NULL;
    if (g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_autoptr(GSubprocess) script =
            g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE, error, "sh", path, question, NULL);
        if (!script || !g_subprocess_communicate_utf8(script, NULL, NULL, &output, NULL, error))
            return FALSE;
        if (!g_subprocess_get_successful(script))
            return thr_fail(error, THR_ERROR_FILE,
                            _("%s: its tasks could not be reached, for the reason above"), folder);
    }
    *state = read_state(output);
    return state->tasks->len > 0 ||
           thr_fail(error, THR_ERROR_INPUT,
                    _("%s: holds no run of a farm; give the same -o as when it was started"),
                    folder);
}

gboolean thr_farm_status(const char *folder, ThrFarmState *state, GError **error)
{
    return ask_task_script(folder, "states", state, error);
}

gboolean thr_farm_cancel(const char *folder, ThrFarmState *state, GError **error)
{
    return ask_task_script(folder, "cancel", state, error);
}
