#include "tests/support/harness.h"

#include <ftw.h>
#include <stdio.h>

static char *scratch_folder;
static const char *skip_reason;

static void record(gboolean passed, char *failure, const char *file, int line, gboolean fatal)
{
    /* A fatal assertion does not return, so the text must not be on the heap by then. */
    char text[1024];
    g_strlcpy(text, failure, sizeof text);
    g_free(failure);
    CU_assertImplementation(passed, line, text, file, "", fatal);
}

void test_check_between(double value, double least, double most, const char *what, const char *file,
                        int line)
{
    gboolean passed = value >= least && value <= most;
    char *text = passed ? g_strdup(what)
                        : g_strdup_printf("%s is %g, outside [%g, %g]", what, value, least, most);
    record(passed, text, file, line, FALSE);
}

void test_check_contains(const char *text, const char *part, const char *file, int line)
{
    char *failure = g_strdup_printf("\"%s\" is not in \"%s\"", part, text ? text : "NULL");
    record(text && strstr(text, part), failure, file, line, FALSE);
}

void test_require_no_error(const GError *error, const char *file, int line)
{
    record(!error, g_strdup(error ? error->message : ""), file, line, TRUE);
}

void test_skip(const char *reason)
{
    skip_reason = reason;
}

char *test_scratch(const char *name)
{
    return g_build_filename(scratch_folder, name, NULL);
}

char *test_write(const char *name, const char *text)
{
    char *path = test_scratch(name);
    CU_ASSERT_FATAL(g_file_set_contents(path, text, -1, NULL));
    return path;
}

char *test_source(const char *name)
{
    const char *source = g_getenv("THRONG_SOURCE");
    return g_canonicalize_filename(name, source);
}

char *test_shared(const char *name)
{
    g_autofree char *beside = test_source("../shared");
    const char *folder = g_getenv("THRONG_SHARED");
    g_autofree char *path = g_build_filename(folder ? folder : beside, name, NULL);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&path);
    test_skip("../shared is absent");
    return NULL;
}

ThrScene *test_scene(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdelimit(g_strdup_vprintf(format, arguments), "'", '"');
    va_end(arguments);
    g_autofree char *path = test_scratch("test.throng");
    g_autoptr(GError) error = NULL;
    ThrScene *scene = thr_scene_parse(text, path, NULL, &error);
    REQUIRE_NO_ERROR(error);
    return scene;
}

static gboolean run_case(CU_pSuite suite, const TestCase *test_case, guint number)
{
    skip_reason = NULL;
    CU_run_test(suite, CU_add_test(suite, test_case->name, test_case->run));
    guint shown = 0;
    for (CU_pFailureRecord at = CU_get_failure_list(); at && shown < 10; at = at->pNext, shown++)
        printf("# %s:%u: %s\n", at->strFileName, at->uiLineNumber, at->strCondition);

    gboolean idle = !skip_reason && CU_get_number_of_asserts() == 0;
    if (idle)
        printf("# the case checked nothing\n");
    gboolean passed = shown == 0 && !idle;
    printf("%s %u %s", passed ? "ok" : "not ok", number, test_case->name);
    if (passed && skip_reason)
        printf(" # SKIP %s", skip_reason);
    printf("\n");
    fflush(stdout);
    return passed;
}

static int remove_entry(const char *path, G_GNUC_UNUSED const struct stat *status,
                        G_GNUC_UNUSED int kind, G_GNUC_UNUSED struct FTW *walk)
{
    return remove(path);
}

int main(int argc, char **argv)
{
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    scratch_folder = g_dir_make_tmp("throng-test-XXXXXX", NULL);
    if (!scratch_folder || CU_initialize_registry() != CUE_SUCCESS)
        return 1;
    CU_pSuite suite = CU_add_suite("throng", NULL, NULL);
    guint count = 0;
    gboolean passed = TRUE;
    for (const TestCase *test_case = test_cases; test_case->name; test_case++) {
        if (argc < 2 || strstr(test_case->name, argv[1]))
            passed &= run_case(suite, test_case, ++count);
    }
    printf("1..%u\n", count);
    CU_cleanup_registry();
    nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    return passed ? 0 : 1;
}
