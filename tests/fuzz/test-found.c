/* Replays the files under found/: the fuzzer's seeds, and inputs that once broke a reader. */
#include "tests/fuzz/readers.h"
#include "tests/support/harness.h"

static void replay(const FuzzReader *reader, const char *path)
{
    g_autoptr(GError) error = NULL;
    gboolean accepted = reader->read(path, &error);
    CU_ASSERT_FATAL(accepted == !error);
    if (strstr(path, "/seed"))
        REQUIRE_NO_ERROR(error);
    if (error)
        CHECK_CONTAINS(error->message, path);
}

static void each_is_read_or_refused_by_name(void)
{
    for (const FuzzReader *reader = fuzz_readers; reader->name; reader++) {
        g_autofree char *found = test_source("tests/fuzz/found");
        g_autofree char *folder = g_build_filename(found, reader->name, NULL);
        g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
        CU_ASSERT_FATAL(listing != NULL);
        for (const char *name; (name = g_dir_read_name(listing));) {
            g_autofree char *path = g_build_filename(folder, name, NULL);
            replay(reader, path);
        }
    }
}

const TestCase test_cases[] = {
    TEST_CASE(each_is_read_or_refused_by_name),
    {NULL},
};
