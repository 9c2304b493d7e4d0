#include "app/library/setup.h"

#include "app/library/calls.h"
#include "sim/scene/document.h"
#include "sim/scene/fields.h"

#define NO_FILE "scene" /* stands for the file in messages */

static ThrSetup *setup_of(cJSON *document, const char *file, ThrReport *report)
{
    ThrSetup *setup = g_new(ThrSetup, 1);
    *setup = (ThrSetup){.document = document, .file = g_strdup(file), .report = report};
    return setup;
}

ThrSetup *thr_setup_new(void)
{
    return setup_of(cJSON_CreateObject(), NO_FILE, thr_report_new());
}

ThrSetup *thr_setup_load(const char *path, ThrProblem *problem)
{
    GError *error = NULL;
    g_autoptr(ThrReport) report = thr_report_new();
    cJSON *document = thr_document_load(path ? path : "", report, &error);
    return thr_library_finish(error, problem) ? setup_of(document, path, g_steal_pointer(&report))
                                              : NULL;
}

ThrSetup *thr_setup_parse(const char *json, const char *path, ThrProblem *problem)
{
    GError *error = NULL;
    const char *file = path ? path : NO_FILE;
    g_autoptr(cJSON) document =
        thr_library_require(json != NULL, &error) ? thr_json_parse(json, file, &error) : NULL;
    if (document)
        thr_document_check_keys(document, "", document, &error);
    return thr_library_finish(error, problem)
               ? setup_of(g_steal_pointer(&document), file, thr_report_new())
               : NULL;
}

ThrSetup *thr_setup_copy(const ThrSetup *setup)
{
    if (!setup)
        return NULL;
    ThrSetup *copy =
        setup_of(cJSON_Duplicate(setup->document, TRUE), setup->file, thr_report_new());
    thr_report_add_all(copy->report, setup->report);
    return copy;
}

bool thr_setup_save(const ThrSetup *setup, const char *path, ThrProblem *problem)
{
    GError *error = NULL;
    if (thr_library_require(setup && path, &error))
        thr_document_save(setup->document, path, &error);
    return thr_library_finish(error, problem);
}

ThrScene *thr_library_read_scene(const ThrSetup *setup, ThrReport *report, GError **error)
{
    if (!thr_library_require(setup != NULL, error))
        return NULL;
    thr_report_add_all(report, setup->report);
    return thr_scene_new(setup->document, setup->file, report, error);
}

void thr_setup_free(ThrSetup *setup)
{
    if (!setup)
        return;
    cJSON_Delete(setup->document);
    thr_report_free(setup->report);
    g_free(setup->file);
    g_free(setup->answer);
    g_free(setup);
}

static cJSON *parse_value(const ThrSetup *setup, const char *key, const char *json, GError **error)
{
    return thr_library_require(setup && key && json, error) ? thr_json_parse(json, key, error)
                                                            : NULL;
}

bool thr_setup_set(ThrSetup *setup, const char *key, const char *json, ThrProblem *problem)
{
    GError *error = NULL;
    g_autoptr(cJSON) value = parse_value(setup, key, json, &error);
    if (value) {
        g_autofree char *assignment = g_strconcat(key, "=", json, NULL);
        thr_document_set(setup->document, assignment, &error);
    }
    return thr_library_finish(error, problem);
}

bool thr_setup_put(ThrSetup *setup, const char *key, const char *json, ThrProblem *problem)
{
    GError *error = NULL;
    g_autoptr(cJSON) value = parse_value(setup, key, json, &error);
    if (value && thr_document_check_keys(setup->document, key, value, &error))
        return thr_setup_set(setup, key, json, problem);
    return thr_library_finish(error, problem);
}

const char *thr_setup_get(ThrSetup *setup, const char *key, ThrProblem *problem)
{
    GError *error = NULL;
    g_autoptr(cJSON) value = thr_library_require(setup && key, &error)
                                 ? thr_document_get(setup->document, key, &error)
                                 : NULL;
    if (!value) {
        thr_library_finish(error, problem);
        return NULL;
    }
    g_free(setup->answer);
    setup->answer = thr_json_print_line(value);
    return setup->answer;
}

static void add_item(cJSON *document, const char *key, const cJSON *item, GError **error)
{
    const ThrField *field = thr_record_field(&thr_scene_record, key);
    cJSON *list = cJSON_GetObjectItemCaseSensitive(document, key);
    if (!field || field->type != THR_FIELD_LIST || !cJSON_IsObject(document) ||
        (list && !cJSON_IsArray(list))) {
        thr_fail(error, THR_ERROR_INPUT, _("%s: is no list of the scene; name one such as groups"),
                 key);
        return;
    }
    cJSON_AddItemToArray(list ? list : cJSON_AddArrayToObject(document, key),
                         cJSON_Duplicate(item, TRUE));
}

bool thr_setup_add(ThrSetup *setup, const char *list, const char *json, ThrProblem *problem)
{
    GError *error = NULL;
    g_autoptr(cJSON) item = parse_value(setup, list, json, &error);
    if (item)
        add_item(setup->document, list, item, &error);
    return thr_library_finish(error, problem);
}
