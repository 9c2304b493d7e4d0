#include "app/editor/model/repair.h"

#include "app/editor/model/places.h"
#include "app/editor/model/steps.h"

/* Each repair loads the whole document again. */
#define MAX_REPAIRS 64
/* Size of a placeholder shape in metres: too small to see or to block anyone. */
#define PLACEHOLDER_SIZE 0.01

static void note_point(const ThrField *field, G_GNUC_UNUSED cJSON *parent, cJSON *value,
                       gpointer data)
{
    double *point = data;
    gboolean several = field->type == THR_FIELD_OUTLINE || field->type == THR_FIELD_LINE;
    double x = 0;
    double y = 0;
    if (several && isnan(point[0]) && thr_point_from_json(value->child, &x, &y)) {
        point[0] = x;
        point[1] = y;
    }
}

/* A placeholder for a required field, or NULL if its type has none. */
static cJSON *placeholder(cJSON *document, const ThrField *field)
{
    double at[3] = {NAN, NAN, 1};
    thr_place_walk(document, &thr_scene_record, note_point, at);
    if (isnan(at[0]))
        at[0] = at[1] = 0;
    switch (field->type) {
    case THR_FIELD_LINE:
    case THR_FIELD_OUTLINE: {
        cJSON *points = cJSON_CreateArray();
        for (int i = 0; i < 3; i++)
            cJSON_AddItemToArray(points, thr_point_to_json(at[0] + PLACEHOLDER_SIZE * (i > 0),
                                                           at[1] + PLACEHOLDER_SIZE * (i > 1)));
        return points;
    }
    case THR_FIELD_POINT:
        return cJSON_CreateDoubleArray(at, 2);
    case THR_FIELD_POINT_3D:
        return cJSON_CreateDoubleArray(at, 3);
    case THR_FIELD_NUMBER:
    case THR_FIELD_INTEGER:
        return cJSON_CreateNumber(field->min);
    default:
        return NULL;
    }
}

/* The key or the item of a list in which a failure lies. */
static char *failing_item_of(const char *failure)
{
    char *place = g_strdup(failure);
    for (;;) {
        const ThrField *field = thr_place_field(place);
        if (!*place || (field && (field->type == THR_FIELD_LIST || thr_place_index(place) < 0)))
            return place;
        g_autofree char *inner = place;
        place = thr_place_parent(inner);
    }
}

/* An escalator that is too short or too steep stands in as a short level one at its start. */
static cJSON *stub_end(const cJSON *escalator)
{
    const double length = 1.01; /* metres */
    const cJSON *from = thr_place_find(escalator, "from");
    double x = 0;
    double y = 0;
    if (!thr_point_from_json(from, &x, &y))
        return NULL;
    cJSON *end = cJSON_Duplicate(from, TRUE);
    thr_place_set(end, "[0]", cJSON_CreateNumber(x + length));
    return end;
}

static void repair(cJSON *document, const char *place, gboolean again)
{
    const ThrField *field = thr_place_field(place);
    g_autofree char *holder = thr_place_parent(place);
    g_autofree char *count = thr_place_member(holder, "count");
    if (thr_place_index(place) >= 0) {
        thr_place_set(document, place,
                      cJSON_Parse(thr_field_is_script(field) ? "{\"wait\": 0}" : "{}"));
    } else if (field->flags & THR_FIELD_REQUIRED) {
        gboolean is_end = field == thr_place_field("escalators[0].to");
        cJSON *value = again    ? NULL
                       : is_end ? stub_end(thr_place_find(document, holder))
                                : placeholder(document, field);
        thr_place_set(document, value ? place : holder, value);
    } else {
        /* An optional key reported as missing is where a group starts, which `count` needs. */
        thr_place_set(document, thr_place_find(document, place) ? place : count, NULL);
    }
}

static const ThrReportEntry *failure_in(ThrReport *report)
{
    for (guint i = 0; i < thr_report_count(report); i++) {
        if (thr_report_get(report, i)->severity == THR_FAILURE)
            return thr_report_get(report, i);
    }
    return NULL;
}

/* Skips the warnings of failed items, which may be side effects of their repair. */
static void pass_on_warnings(ThrReport *from, ThrReport *to, GHashTable *failed)
{
    for (guint i = 0; i < thr_report_count(from); i++) {
        const ThrReportEntry *entry = thr_report_get(from, i);
        g_autofree char *item = thr_place_top(entry->place);
        if (!g_hash_table_contains(failed, item))
            thr_report_add_at(to, entry->severity, entry->place,
                              entry->has_location ? entry->location : NULL, entry->message);
    }
}

ThrScene *thr_scene_new_repaired(const cJSON *document, const char *file, ThrReport *report,
                                 gboolean *whole)
{
    g_autoptr(cJSON) copy = NULL;
    g_autoptr(GHashTable) failed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree char *last = NULL;
    for (int repairs = 0; repairs <= MAX_REPAIRS; repairs++) {
        g_autoptr(ThrReport) found = thr_report_new();
        ThrScene *scene = thr_scene_new(copy ? copy : document, file, found, NULL);
        *whole = scene && repairs == 0;
        if (scene) {
            pass_on_warnings(found, report, failed);
            return scene;
        }
        const ThrReportEntry *failure = failure_in(found);
        g_autofree char *place = failing_item_of(failure->place);
        gboolean again = g_strcmp0(place, last) == 0;
        if (g_hash_table_add(failed, thr_place_top(place)))
            thr_report_add(report, THR_FAILURE, failure->place, "%s", failure->message);
        if (!*place)
            break;
        if (!copy)
            copy = cJSON_Duplicate(document, TRUE);
        repair(copy, place, again);
        g_free(last);
        last = g_steal_pointer(&place);
    }
    return thr_scene_parse("{}", file, NULL, NULL);
}
