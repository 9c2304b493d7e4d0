#include "app/check/runner.h"

#include "app/check/trial.h"
#include "base/error.h"
#include "kernels/host/embedded.h"
#include "kernels/host/proof.h"

#include <string.h>

#define TRIALS_FILE "trials.json"

typedef struct {
    const ThrCheckRequest *request;
    ThrDevice *device;
    GHashTable *launched;   /* labels, in the present trial */
    const char *unfinished; /* the kernel whose first launch has not been waited for */
    gboolean is_wanted;     /* the trial that is being rehearsed makes the kernel to prove */
} Runner;

static void say(const Runner *runner, const char *word, const char *text)
{
    g_autofree char *line = g_strdelimit(g_strconcat(word, text, NULL), "\r\n", ' ');
    runner->request->say(line, runner->request->data);
}

/* Waiting for each kernel's first launch lets a crash or a hang be laid at the right door. */
static void finish_launch(Runner *runner)
{
    if (!runner->unfinished)
        return;
    thr_device_wait(runner->device);
    say(runner, THR_SAYS_LAUNCHED, g_steal_pointer(&runner->unfinished));
}

static void note_building(const char *label, gpointer runner)
{
    finish_launch(runner);
    say(runner, THR_SAYS_BUILDING, label);
}

static void note_launching(const char *label, gpointer data)
{
    Runner *runner = data;
    finish_launch(runner);
    if (!g_hash_table_add(runner->launched, (gpointer)label))
        return;
    say(runner, THR_SAYS_LAUNCHING, label);
    runner->unfinished = label;
}

static void note_rehearsed(const char *label, gpointer data)
{
    Runner *runner = data;
    runner->is_wanted |= g_str_equal(label, runner->request->kernel);
}

/* Building is most of the cost, so a trial that would not prove the kernel is not run. */
static gboolean makes_wanted_kernel(Runner *runner, ThrTrial *trial)
{
    g_autoptr(GByteArray) results = g_byte_array_new();
    g_autoptr(GError) error = NULL;
    runner->is_wanted = FALSE;
    thr_device_set_watch(
        runner->device,
        (ThrKernelWatch){.building = note_rehearsed, .data = runner, .rehearses = TRUE});
    trial->run(trial, runner->device, THR_TRIAL_REHEARSE, results, &error);
    thr_device_finish(runner->device, NULL);
    return runner->is_wanted;
}

static gboolean run_twice(Runner *runner, ThrTrial *trial, GError **error)
{
    g_autoptr(GByteArray) first = g_byte_array_new();
    g_autoptr(GByteArray) second = g_byte_array_new();
    thr_device_set_watch(
        runner->device,
        (ThrKernelWatch){.building = note_building, .launching = note_launching, .data = runner});
    if (!trial->run(trial, runner->device, THR_TRIAL_JUDGE, first, error) ||
        !trial->run(trial, runner->device, THR_TRIAL_REPEAT, second, error))
        return FALSE;
    if (first->len != second->len || memcmp(first->data, second->data, first->len) != 0)
        return thr_fail(error, THR_ERROR_DEVICE, _("two runs gave different results"));
    return TRUE;
}

/* FALSE when the check is over. */
static gboolean run_trial(Runner *runner, ThrTrial *trial)
{
    const char *wanted = runner->request->kernel;
    if (*wanted && !makes_wanted_kernel(runner, trial))
        return TRUE;
    g_hash_table_remove_all(runner->launched);
    say(runner, THR_SAYS_TRIAL, trial->name);
    g_autoptr(GError) error = NULL;
    gboolean passed = run_twice(runner, trial, &error);
    finish_launch(runner);
    thr_device_finish(runner->device, NULL);
    if (passed)
        return !g_hash_table_contains(runner->launched, g_intern_string(wanted));
    gboolean is_fault = g_error_matches(error, THR_ERROR, THR_ERROR_DEVICE);
    say(runner, is_fault ? THR_SAYS_FAULT : THR_SAYS_ERROR, error->message);
    return is_fault && !*wanted;
}

void thr_check_run(const ThrCheckRequest *request)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) text = thr_embedded_file(TRIALS_FILE);
    g_autoptr(cJSON) file = thr_json_parse(g_bytes_get_data(text, NULL), TRIALS_FILE, &error);
    g_assert_no_error(error);
    g_autoptr(GArray) trials = g_array_new(FALSE, FALSE, sizeof(ThrTrial));
    thr_trials_add_primitives(trials);
    thr_trials_add_scenes(trials, file);

    g_autoptr(GHashTable) launched = g_hash_table_new(NULL, NULL);
    g_autoptr(ThrDevice) device = thr_device_open(request->device, NULL, &error);
    Runner runner = {.request = request, .device = device, .launched = launched};
    if (device)
        thr_device_set_work_size(device, request->lane_width, request->group_size);
    else
        say(&runner, THR_SAYS_ERROR, error->message);
    for (guint i = 0; device && i < trials->len; i++) {
        ThrTrial *trial = &g_array_index(trials, ThrTrial, i);
        gboolean goes_on = run_trial(&runner, trial);
        thr_trial_clear(trial);
        if (!goes_on)
            break;
    }
    say(&runner, THR_SAYS_DONE, "");
}
