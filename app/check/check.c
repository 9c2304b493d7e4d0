/* Starts the child, and makes a verdict of what it says and how it ends. */
#include "app/check/check.h"

#include "app/check/runner.h"
#include "base/error.h"
#include "base/os/process.h"
#include "base/os/watchdog.h"

#include <stdlib.h>
#include <string.h>

/* Followed by the device's number, its lane width and work-group size, and a kernel's label. */
#define CHILD_FLAG "--run-trials"
#define CHILD_WORDS 6

/* For one build or one trial. PoCL's longest build takes about a tenth of it. */
#define PATIENCE_SECONDS 40
#define PATIENCE_VARIABLE "THRONG_CHECK_SECONDS"

typedef struct {
    GPtrArray *results;   /* ThrTrialResult */
    GHashTable *launched; /* labels */
    char *activity;       /* what the child was last doing, or NULL */
    char *driver_text;    /* the first other line since then, or NULL */
    char *error;
    gboolean is_done;
} Check;

static gboolean is_own_program;

static void print_line(const char *line, G_GNUC_UNUSED gpointer data)
{
    /* A driver may have left a line unfinished. */
    printf("\n%s\n", line);
    (void)fflush(stdout);
}

void thr_check_serve(int argc, char **argv)
{
    is_own_program = TRUE;
    if (argc != CHILD_WORDS || !g_str_equal(argv[1], CHILD_FLAG))
        return;
    thr_check_run(&(ThrCheckRequest){
        .device = argv[2],
        .lane_width = g_ascii_strtoull(argv[3], NULL, 10),
        .group_size = g_ascii_strtoull(argv[4], NULL, 10),
        .kernel = argv[5],
        .say = print_line,
    });
    _Exit(EXIT_SUCCESS);
}

static void free_result(gpointer data)
{
    ThrTrialResult *result = data;
    g_free(result->name);
    g_free(result->fault);
    g_ptr_array_unref(result->kernels);
    g_free(result);
}

static void add_result(Check *check, const char *name)
{
    ThrTrialResult *result = g_new(ThrTrialResult, 1);
    *result = (ThrTrialResult){.name = g_strdup(name), .kernels = g_ptr_array_new()};
    g_ptr_array_add(check->results, result);
}

static ThrTrialResult *last_result(Check *check)
{
    if (check->results->len == 0)
        add_result(check, "start");
    return check->results->pdata[check->results->len - 1];
}

static void clear_check(Check *check)
{
    g_clear_pointer(&check->results, g_ptr_array_unref);
    g_clear_pointer(&check->launched, g_hash_table_unref);
    g_free(check->activity);
    g_free(check->driver_text);
    g_free(check->error);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Check, clear_check)

static void replace_text(char **text, char *taken)
{
    g_free(*text);
    *text = taken;
}

static gboolean listen_to_line(const char *line, gpointer data)
{
    Check *check = data;
    const char *text = strchr(line, ' ') ? strchr(line, ' ') + 1 : "";
    char *activity = NULL;
    if (g_str_has_prefix(line, THR_SAYS_TRIAL)) {
        add_result(check, text);
    } else if (g_str_has_prefix(line, THR_SAYS_BUILDING)) {
        activity = g_strdup_printf(_("building %s"), text);
    } else if (g_str_has_prefix(line, THR_SAYS_LAUNCHING)) {
        activity = g_strdup_printf(_("running %s"), text);
        if (g_hash_table_add(check->launched, (gpointer)g_intern_string(text)))
            g_ptr_array_add(last_result(check)->kernels, (gpointer)g_intern_string(text));
    } else if (g_str_has_prefix(line, THR_SAYS_FAULT)) {
        replace_text(&last_result(check)->fault, g_utf8_make_valid(text, -1));
    } else if (g_str_has_prefix(line, THR_SAYS_ERROR)) {
        replace_text(&check->error, g_utf8_make_valid(text, -1));
    } else if (g_str_has_prefix(line, THR_SAYS_DONE)) {
        check->is_done = TRUE;
    } else if (!g_str_has_prefix(line, THR_SAYS_LAUNCHED)) {
        if (*line && !check->driver_text)
            check->driver_text = g_utf8_make_valid(line, MIN((gssize)strlen(line), 200));
        return FALSE;
    }
    replace_text(&check->activity, activity);
    replace_text(&check->driver_text, NULL);
    return TRUE;
}

static void hear_line(const char *line, gpointer check)
{
    listen_to_line(line, check);
}

static char *find_child_program(void)
{
    /* From an installed library's folder, with or without a folder for the architecture, and from
     * those of the library and the tests in a build. */
    static const char *const places[] = {"throng", "../bin/throng", "../../bin/throng",
                                         "../../throng", "../throng"};
    g_autofree char *module = thr_os_module_path();
    if (!module || (is_own_program && g_file_test(module, G_FILE_TEST_IS_EXECUTABLE)))
        return g_steal_pointer(&module);
    g_autofree char *folder = g_path_get_dirname(module);
    for (guint i = 0; i < G_N_ELEMENTS(places); i++) {
        g_autofree char *path = g_canonicalize_filename(places[i], folder);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
            g_file_test(path, G_FILE_TEST_IS_EXECUTABLE))
            return g_steal_pointer(&path);
    }
    return NULL;
}

static double patience(void)
{
    const char *text = g_getenv(PATIENCE_VARIABLE);
    double seconds = text ? g_ascii_strtod(text, NULL) : 0;
    return seconds > 0 ? seconds : PATIENCE_SECONDS;
}

static char *describe_end(const Check *check, const ThrWatchdog *watchdog)
{
    GString *text = g_string_new(NULL);
    if (watchdog->end == THR_CHILD_HUNG)
        g_string_printf(text, _("it hung for %g s"), watchdog->seconds);
    else if (watchdog->signal)
        g_string_printf(text, _("it crashed with \"%s\""), g_strsignal(watchdog->signal));
    else
        g_string_assign(text, _("its driver ended the process"));
    if (check->activity)
        g_string_append_printf(text, ", %s", check->activity);
    if (check->driver_text)
        g_string_append_printf(text, _(", and said: %s"), check->driver_text);
    return g_string_free(text, FALSE);
}

static gboolean run_child(Check *check, const char *program, const ThrCheckRequest *request,
                          GError **error)
{
    g_autofree char *lane_width = g_strdup_printf("%u", request->lane_width);
    g_autofree char *group_size = g_strdup_printf("%u", request->group_size);
    const char *const argv[CHILD_WORDS + 1] = {program,    CHILD_FLAG, request->device,
                                               lane_width, group_size, request->kernel};
    ThrWatchdog watchdog = {.listen = listen_to_line, .data = check, .seconds = patience()};
    g_autoptr(GError) cause = NULL;
    if (!thr_os_run_watched(argv, &watchdog, &cause))
        check->error = g_strdup(cause->message);
    else if (watchdog.end == THR_CHILD_CANCELLED)
        return thr_fail(error, THR_ERROR_CANCELLED, _("cancelled"));
    else if (watchdog.end == THR_CHILD_KILLED && !check->is_done)
        replace_text(&check->error, g_strdup(g_strsignal(watchdog.signal)));
    else if (!check->is_done)
        replace_text(&last_result(check)->fault, describe_end(check, &watchdog));
    return TRUE;
}

static gboolean run_check(Check *check, const ThrDeviceInfo *info, const char *kernel,
                          GError **error)
{
    check->results = g_ptr_array_new_with_free_func(free_result);
    check->launched = g_hash_table_new(NULL, NULL);
    g_autofree char *number = g_strdup_printf("%u", info->number);
    ThrCheckRequest request = {
        .device = number,
        .lane_width = info->lane_width,
        .group_size = info->group_size,
        .kernel = kernel,
        .say = hear_line,
        .data = check,
    };
    g_autofree char *program = find_child_program();
    if (!program)
        thr_check_run(&request);
    else if (!run_child(check, program, &request, error))
        return FALSE;
    return !check->error || thr_fail(error, THR_ERROR_DEVICE, _("%s could not be checked: %s"),
                                     info->name, check->error);
}

static void make_verdict(const Check *check, ThrVerdict *verdict)
{
    verdict->passed = g_ptr_array_new();
    for (guint i = 0; i < check->results->len && !verdict->fault; i++) {
        const ThrTrialResult *result = check->results->pdata[i];
        if (result->fault)
            verdict->fault = g_strdup_printf(_("trial \"%s\": %s"), result->name, result->fault);
        else
            g_ptr_array_extend(verdict->passed, result->kernels, NULL, NULL);
    }
}

static gboolean prove(const ThrDeviceInfo *info, const char *label, ThrVerdict *verdict,
                      GError **error)
{
    g_auto(Check) check = {0};
    if (!run_check(&check, info, label, error))
        return FALSE;
    make_verdict(&check, verdict);
    /* It is among them unless no trial launches it, which tests/kernels/test-check.py forbids. */
    if (!verdict->fault)
        g_ptr_array_add(verdict->passed, (gpointer)label);
    return TRUE;
}

ThrDevice *thr_device_open_checked(const char *choice, ThrReport *report, GError **error)
{
    return thr_device_open_with_prover(choice, prove, report, error);
}

GPtrArray *thr_device_check_all(const ThrDeviceInfo *info, GError **error)
{
    g_auto(Check) check = {0};
    if (!run_check(&check, info, "", error))
        return NULL;
    g_auto(ThrVerdict) verdict = {0};
    make_verdict(&check, &verdict);
    thr_verdict_save(&verdict, info);
    return g_steal_pointer(&check.results);
}
