#include "base/output.h"
#include "tests/support/harness.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

static void check_contents(const char *path, const char *expected)
{
    g_autofree char *text = NULL;
    CU_ASSERT_FATAL(g_file_get_contents(path, &text, NULL, NULL));
    CU_ASSERT_STRING_EQUAL(text, expected);
}

static guint count_hidden_files(void)
{
    g_autofree char *folder = test_scratch(".");
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    guint count = 0;
    for (const char *name; (name = g_dir_read_name(listing));)
        count += name[0] == '.';
    return count;
}

static void the_old_file_stays_until_the_commit(void)
{
    g_autofree char *path = test_write("kept", "old");
    g_autoptr(ThrOutput) output = thr_output_open(path, NULL);
    g_autoptr(ThrOutput) scratch = thr_output_open(path, NULL);
    thr_output_write(output, "now ", 4);
    thr_output_write(scratch, "text", 4);
    thr_output_append(output, scratch);
    thr_output_patch(output, 1, "e", 1);
    check_contents(path, "old");
    CU_ASSERT(thr_output_commit(output, NULL));
    check_contents(path, "new text");
}

static void a_full_disk_is_an_error_and_harms_nothing(void)
{
    g_autofree char *path = test_write("full", "old");
    g_autofree char *big = g_malloc0(1 << 20);
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1 << 19, before.rlim_max});
    g_autoptr(GError) error = NULL;
    gboolean saved = thr_output_save(path, big, 1 << 20, &error);
    setrlimit(RLIMIT_FSIZE, &before);

    CU_ASSERT_FATAL(!saved);
    CHECK_CONTAINS(error->message, path);
    check_contents(path, "old");
    CU_ASSERT_EQUAL(count_hidden_files(), 0);
}

static void a_link_stays_a_link(void)
{
    g_autofree char *target = test_write("target", "old");
    g_autofree char *link = test_scratch("link");
    CU_ASSERT_FATAL(symlink(target, link) == 0);
    CU_ASSERT(thr_output_save(link, "new", 3, NULL));
    CU_ASSERT(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    check_contents(target, "new");
}

static void a_missing_folder_is_named(void)
{
    g_autofree char *path = test_scratch("nowhere/file");
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FATAL(!thr_output_open(path, &error));
    CHECK_CONTAINS(error->message, "create the folder");
}

const TestCase test_cases[] = {
    TEST_CASE(the_old_file_stays_until_the_commit),
    TEST_CASE(a_full_disk_is_an_error_and_harms_nothing),
    TEST_CASE(a_link_stays_a_link),
    TEST_CASE(a_missing_folder_is_named),
    {NULL},
};
