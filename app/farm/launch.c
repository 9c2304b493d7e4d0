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

static guint count_finished(const ThrFarm *farm)
{
    guint count = 0;
    for (guint shard = 0; shard < farm->shard_count; shard++) {
        g_autofree char *path = g_strdup_printf("%s/shard-%u.done", farm->folder, shard);
        g_autofree char *stamp = NULL;
        count += g_file_get_contents(path, &stamp, NULL, NULL) &&
                 g_str_has_prefix(stamp, farm->shard_stamp);
    }
    return count;
}

static gboolean wait_for(const ThrFarm *farm, GSubprocess *script, const ThrProgress *progress,
                         GError **error)
{
    g_autofree char *identifier = g_strdup(g_subprocess_get_identifier(script));
    gboolean ok = TRUE;
    for (; ok && g_subprocess_get_identifier(script); g_usleep(POLL_MICROSECONDS)) {
        double fraction = (double)count_finished(farm) / farm->shard_count;
        ok = thr_progress_update(progress, _("Shards"), fraction, error);
    }
    if (!ok)
        thr_os_stop_group(identifier);
    g_subprocess_wait(script, NULL, NULL);
    if (!ok || g_subprocess_get_successful(script))
        return ok;
    if (farm->scheduler == THR_SCHEDULER_SLURM)
        return thr_fail(error, THR_ERROR_FILE,
                        _("Slurm did not take the jobs, for the reason above; mend that, or use "
                          "--scheduler parallel"));
    return thr_fail(error, THR_ERROR_FILE,
                    _("%u of %u shards are finished; mend what is said above, and run this again "
                      "for the rest"),
                    count_finished(farm), farm->shard_count);
}

static ThrFarmStarted read_started(const char *path)
{
    ThrFarmStarted started = {0};
    g_autofree char *text = NULL;
    g_file_get_contents(path, &text, NULL, NULL);
    g_auto(GStrv) lines = g_strsplit(text ? text : "", "\n", -1);
    for (char **line = lines; *line; line++) {
        started.simulates |= g_str_equal(*line, "simulate");
        started.shards += g_str_has_prefix(*line, "shard ");
        const char *job = strstr(*line, "-job ");
        if (job)
            started.jobs[g_str_has_prefix(*line, "shards")] =
                g_ascii_strtoull(job + strlen("-job "), NULL, 10);
    }
    return started;
}

gboolean thr_farm_launch(const ThrFarm *farm, const ThrProgress *progress, ThrFarmStarted *started,
                         GError **error)
{
    g_autofree char *text = thr_farm_script(farm);
    g_autofree char *path = g_build_filename(farm->folder, "farm.sh", NULL);
    g_autofree char *log = g_build_filename(farm->folder, "started.log", NULL);
    if (!check_scheduler(farm->scheduler, error))
        return FALSE;
    g_mkdir(farm->folder, 0777); /* if this fails, so does the next, and says why */
    if (!thr_output_save(path, text, strlen(text), error) || !thr_output_save(log, "", 0, error))
        return FALSE;

    g_autoptr(GSubprocess) script =
        thr_os_spawn_group((const char *[]){"sh", path, NULL}, log, error);
    if (!script || !wait_for(farm, script, progress, error))
        return FALSE;
    *started = read_started(log);
    return TRUE;
}
