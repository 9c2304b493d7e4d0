#include "base/json.h"
#include "base/text.h"
#include "tests/support/harness.h"

#include <glib/gstdio.h>

static void every_encoding_gives_the_same_text(void)
{
    const char *const forms[][2] = {
        {"UTF-8", "\ufeffCafé\r\n1"},  {"UTF-16LE", "\ufeffCafé\r\n1"},
        {"UTF-16BE", "\ufeffCafé\n1"}, {"UTF-16LE", "Café\r1"},
        {"WINDOWS-1252", "Café\r\n1"},
    };
    g_autofree char *path = test_scratch("encoded");
    for (guint i = 0; i < G_N_ELEMENTS(forms); i++) {
        gsize size = 0;
        g_autofree char *bytes =
            g_convert(forms[i][1], -1, forms[i][0], "UTF-8", NULL, &size, NULL);
        CU_ASSERT_FATAL(g_file_set_contents(path, bytes, size, NULL));
        g_autofree char *text = thr_text_read(path, 100, NULL, NULL);
        CU_ASSERT(g_strcmp0(text, "Café\n1") == 0);
    }
}

static void a_code_page_is_declared_or_else_warned_of(void)
{
    const struct {
        const char *bytes, *text, *warning;
    } cases[] = {
        {"<?xml version='1.0' encoding='windows-1251'?>\xcc\xe8\xf0", ">Мир"},
        {"<?xml version=\"1.0\" encoding=\"Shift_JIS\"?>\x8c\x51\x8f\x4f", ">群衆"},
        {"<?xml version='1.0' encoding='GBK'?>\n\xc8\xcb\xc8", "人\ufffd", "line 2: has bytes"},
        {"<?xml version='1.0' encoding='UTF-8'?>\xe9", ">é", "Windows-1252"},
        {"<?xml version='1.0' encoding='no-such'?>\xe9", ">é", "Windows-1252"},
        {"one\r\ntwo\rCaf\xe9 \x81", "Café \ufffd", "paged: line 3: is not Unicode"},
        {"\ufeffé\n\xff", "é\n\ufffd", "line 2: has bytes"},
        {"plain é", "plain é"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = test_write("paged", cases[i].bytes);
        g_autoptr(ThrReport) report = thr_report_new();
        g_autofree char *text = thr_text_read(path, 100, report, NULL);
        CU_ASSERT_FATAL(text && g_str_has_suffix(text, cases[i].text));
        CU_ASSERT_FATAL(thr_report_count(report) == (cases[i].warning != NULL));
        if (cases[i].warning) {
            CHECK_CONTAINS(thr_report_get(report, 0)->message, cases[i].warning);
            CHECK_CONTAINS(thr_report_get(report, 0)->message, "as UTF-8");
        }
    }
}

static void binary_and_huge_files_are_refused(void)
{
    g_autofree char *path = test_scratch("binary");
    CU_ASSERT_FATAL(g_file_set_contents(path, "glTF\2\0\0\0", 8, NULL));
    g_autoptr(GError) binary = NULL;
    g_autoptr(GError) huge = NULL;
    CU_ASSERT_FATAL(!thr_text_read(path, 100, NULL, &binary) &&
                    !thr_text_read(path, 4, NULL, &huge));
    CHECK_CONTAINS(binary->message, "not a text file");
    CHECK_CONTAINS(huge->message, "limit");
}

static void names_from_windows_are_found(void)
{
    g_autofree char *folder = test_scratch("Takes");
    CU_ASSERT_FATAL(g_mkdir(folder, 0700) == 0);
    g_autofree char *file = test_write("Takes/Übung 1.BVH", "");
    g_autofree char *top = g_path_get_dirname(folder);
    g_autofree char *found = thr_path_resolve(top, "takes\\übung 1.bvh");
    CU_ASSERT_STRING_EQUAL(found, file);
    CU_ASSERT(thr_path_has_extension(found, ".bvh"));
}

static void typed_json_is_forgiven_and_prints_back(void)
{
    const char *typed = "// a note\n{\"a\": [1, 0.1, /* two */ -0.0,], \"b\": \"//\\\",]\",}";
    g_autoptr(cJSON) json = thr_json_parse(typed, "typed", NULL);
    CU_ASSERT_FATAL(json != NULL);
    g_autofree char *text = thr_json_print_line(json);
    CU_ASSERT_STRING_EQUAL(text, "{\"a\": [1, 0.1, 0], \"b\": \"//\\\",]\"}");
}

static void broken_json_is_named_by_line(void)
{
    g_autofree char *deep = g_strnfill(10000, '[');
    const char *const cases[][2] = {
        {"/* one\ntwo */ {\"a\": 1\n\"b\": 2}", "f: line 3: not valid JSON"},
        {"{\"a\": [1,\n", "f: line 2: the text ends too soon"},
        {" \n", "empty"},
        {deep, "nest"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        CU_ASSERT_FATAL(!thr_json_parse(cases[i][0], "f", &error));
        CHECK_CONTAINS(error->message, cases[i][1]);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(every_encoding_gives_the_same_text),
    TEST_CASE(a_code_page_is_declared_or_else_warned_of),
    TEST_CASE(binary_and_huge_files_are_refused),
    TEST_CASE(names_from_windows_are_found),
    TEST_CASE(typed_json_is_forgiven_and_prints_back),
    TEST_CASE(broken_json_is_named_by_line),
    {NULL},
};
