#include "app/library/setup.h"

#include "base/error.h"
#include "sim/scene/document.h"
#include "sim/scene/fields.h"

const char *thr_version(void)
{
    return THR_VERSION;
}

bool thr_library_finish(GError *error, ThrProblem *problem)
{
    if (!error)
        return true;
    if (problem) {
        const char *end = NULL;
        g_strlcpy(problem->message, error->message, sizeof problem->message);
        g_utf8_validate(problem->message, -1, &end);
        problem->message[end - problem->message] = '\0';
    }
    g_error_free(error);
    return false;
}

static ThrSetup *setup_of(cJSON *document, const char *file, ThrReport *report)
{
    ThrSetup *setup = g_new(ThrSetup, 1);
    *setup = (ThrSetup){document, g_strdup(file), report};
    return setup;
}

ThrSetup *thr_setup_new(void)
{
    return setup_of(cJSON_CreateObject(), "scene", thr_report_new());
}

ThrSetup *thr_setup_load(const char *path, ThrProblem *problem)
{
    GError *error = NULL;
    g_autoptr(ThrReport) report = thr_report_new();
    cJSON *document = thr_document_load(path ? path : "", report, &error);
    return thr_library_finish(error, problem) ? setup_of(document, path, g_steal_pointer(&report))
                                              : NULL;
}

void thr_setup_free(ThrSetup *setup)
{
    if (!setup)
        return;
    cJSON_Delete(setup->document);
    thr_report_free(setup->report);
    g_free(setup->file);
    g_free(setup);
}

static cJSON *parse_value(const ThrSetup *setup, const char *key, const char *json, GError **error)
{
    if (setup && key && json)
        return thr_json_parse(json, key, error);
    thr_fail(error, THR_ERROR_INPUT, _("an argument is NULL"));
    return NULL;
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
