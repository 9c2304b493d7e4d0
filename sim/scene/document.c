#include "sim/scene/document.h"

#include "base/output.h"
#include "base/text.h"
#include "sim/scene/fields.h"
#include "sim/scene/scene-limits.h"

#include <string.h>

cJSON *thr_document_load(const char *file, ThrReport *report, GError **error)
{
    g_autofree char *text = thr_text_read(file, THR_MAX_SCENE_BYTES, report, error);
    return text ? thr_json_parse(text, file, error) : NULL;
}

static void order_keys(cJSON *json, const ThrRecord *record)
{
    for (cJSON *item = cJSON_IsArray(json) ? json->child : NULL; item; item = item->next)
        order_keys(item, record);
    for (guint i = cJSON_IsObject(json) ? record->field_count : 0; i-- > 0;) {
        const ThrField *field = &record->fields[i];
        cJSON *item = cJSON_DetachItemFromObjectCaseSensitive(json, field->key);
        if (!item)
            continue;
        if (field->record)
            order_keys(item, field->record);
        /* An object is a list too, and the item has kept its key. */
        cJSON_InsertItemInArray(json, 0, item);
    }
}

char *thr_document_print(const cJSON *document)
{
    g_autoptr(cJSON) copy = cJSON_Duplicate(document, TRUE);
    order_keys(copy, &thr_scene_record);
    return thr_json_print(copy);
}

gboolean thr_document_save(const cJSON *document, const char *file, GError **error)
{
    g_autofree char *text = thr_document_print(document);
    return thr_output_save(file, text, strlen(text), error);
}

static gboolean ends_step(char letter)
{
    return letter == '.' || letter == '[' || letter == '\0';
}

/* Takes a name, a number or [number] off the front of `path`. Names may hold dots. */
static cJSON *take_item(const cJSON *list, const char **path)
{
    cJSON *found = NULL;
    gsize longest = 0;
    for (cJSON *item = list->child; item; item = item->next) {
        const char *name = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(item, "name"));
        gsize length = name ? strlen(name) : 0;
        if (length > longest && g_str_has_prefix(*path, name) && ends_step((*path)[length])) {
            found = item;
            longest = length;
        }
    }
    if (found) {
        *path += longest;
        return found;
    }
    gboolean bracket = **path == '[';
    char *end = NULL;
    guint64 index = g_ascii_strtoull(*path + bracket, &end, 10);
    if (end == *path + bracket || index > G_MAXINT || (bracket && *end != ']') ||
        !ends_step(end[bracket]))
        return NULL;
    found = cJSON_GetArrayItem(list, (int)index);
    if (found)
        *path = end + bracket;
    return found;
}

/* Takes a key off the front of `path`, and makes its value where there is none. */
static cJSON *take_member(cJSON *object, const ThrRecord **record, const char **path)
{
    g_autofree char *key = g_strndup(*path, strcspn(*path, ".["));
    if (!*key)
        return NULL;
    *path += strlen(key);
    const ThrField *field = *record ? thr_record_field(*record, key) : NULL;
    *record = field ? field->record : NULL;

    cJSON *member = cJSON_GetObjectItemCaseSensitive(object, key);
    if (cJSON_IsObject(member) || cJSON_IsArray(member))
        return member;
    gboolean is_amount = field && field->type == THR_FIELD_AMOUNT;
    cJSON *made = field && field->type == THR_FIELD_LIST    ? cJSON_CreateArray()
                  : is_amount && !member && field->fallback ? cJSON_Parse(field->fallback)
                                                            : cJSON_CreateObject();
    if (is_amount && cJSON_IsNumber(member))
        cJSON_AddNumberToObject(made, "mean", member->valuedouble);
    cJSON_DeleteItemFromObjectCaseSensitive(object, key);
    cJSON_AddItemToObject(object, key, made);
    return made;
}

static const char *nearest_name(const cJSON *list, const char *step)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (const cJSON *item = list ? list->child : NULL; item; item = item->next) {
        char *name = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(item, "name"));
        if (name)
            g_ptr_array_add(names, name);
    }
    return thr_text_nearest(step, (const char *const *)names->pdata, names->len);
}

static gboolean fail_to_find(const cJSON *list, const char *assignment, const char *rest,
                             GError **error)
{
    g_autofree char *step = g_strndup(rest, strcspn(rest, "."));
    const char *nearest = nearest_name(list, step);
    if (nearest)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("--set %s: the scene has no \"%s\" there; the nearest name is \"%s\""),
                        assignment, step, nearest);
    return thr_fail(error, THR_ERROR_INPUT,
                    _("--set %s: the scene has no \"%s\" there; write a path such as "
                      "groups.NAME.count"),
                    assignment, step);
}

gboolean thr_document_set(cJSON *document, const char *assignment, GError **error)
{
    const char *equals = strchr(assignment, '=');
    if (!equals || equals == assignment)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("--set %s: write PATH=VALUE, such as duration=30"), assignment);
    g_autofree char *path = g_strndup(assignment, equals - assignment);
    const ThrRecord *record = &thr_scene_record;
    cJSON *parent = NULL;
    cJSON *item = document;
    for (const char *rest = path; *rest; rest += *rest == '.') {
        parent = item;
        item = cJSON_IsArray(parent)    ? take_item(parent, &rest)
               : cJSON_IsObject(parent) ? take_member(parent, &record, &rest)
                                        : NULL;
        if (!item)
            return fail_to_find(parent, assignment, rest, error);
    }
    cJSON *value = thr_json_parse(equals + 1, "", NULL);
    if (!value)
        value = cJSON_CreateString(equals + 1);
    value->string = g_steal_pointer(&item->string);
    cJSON_ReplaceItemViaPointer(parent, item, value);
    return TRUE;
}

/* Where a path leads, without changing the document. */
typedef struct {
    const cJSON *value;      /* NULL if there is none */
    const ThrRecord *record; /* of the value or its items, if they have keys */
    gboolean is_list, takes_any_key;
    cJSON *fallback; /* that `value` may be a part of */
} Cursor;

static void clear_cursor(Cursor *cursor)
{
    cJSON_Delete(cursor->fallback);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cursor, clear_cursor)

/* The rows of the keys within a field's value. A palette's keys are the artist's own. */
static const ThrRecord *record_of(const ThrField *field)
{
    return field && field->type != THR_FIELD_PALETTE ? field->record : NULL;
}

static gboolean fail_at(const char *path, const char *step, const char *nearest, GError **error)
{
    if (nearest)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: the scene has no \"%s\" there; the nearest is \"%s\""), path, step,
                        nearest);
    return thr_fail(error, THR_ERROR_INPUT, _("%s: the scene has no \"%s\" there"), path, step);
}

static gboolean enter_item(Cursor *cursor, const char *path, const char **rest, GError **error)
{
    const cJSON *list = cursor->value;
    cursor->value = cJSON_IsArray(list) ? take_item(list, rest) : NULL;
    cursor->is_list = FALSE;
    g_autofree char *step = g_strndup(*rest, strcspn(*rest, "."));
    return cursor->value || fail_at(path, step, nearest_name(list, step), error);
}

static gboolean enter_member(Cursor *cursor, const char *path, const char **rest, GError **error)
{
    g_autofree char *key = g_strndup(*rest, strcspn(*rest, ".["));
    const ThrRecord *record = cursor->record;
    const ThrField *field = record ? thr_record_field(record, key) : NULL;
    if (!field && !(*key && cursor->takes_any_key))
        return fail_at(path, *key ? key : *rest,
                       record ? thr_record_nearest_key(record, key) : NULL, error);
    *rest += strlen(key);
    /* A bare number stands for an amount's mean. */
    if (!cJSON_IsNumber(cursor->value) || !g_str_equal(key, "mean"))
        cursor->value = cJSON_GetObjectItemCaseSensitive(cursor->value, key);
    if (field && field->fallback && (!cursor->value || cJSON_IsNull(cursor->value))) {
        clear_cursor(cursor);
        cursor->value = cursor->fallback = cJSON_Parse(field->fallback);
    }
    cursor->record = record_of(field);
    cursor->is_list = field && field->type == THR_FIELD_LIST;
    cursor->takes_any_key =
        field && (field->type == THR_FIELD_WEIGHTS || field->type == THR_FIELD_PALETTE);
    return TRUE;
}

static gboolean follow_path(const cJSON *document, const char *path, Cursor *cursor, GError **error)
{
    *cursor = (Cursor){.value = document, .record = &thr_scene_record};
    for (const char *rest = path; *rest; rest += *rest == '.') {
        gboolean is_list = cursor->is_list || cJSON_IsArray(cursor->value);
        if (!(is_list ? enter_item : enter_member)(cursor, path, &rest, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean check_keys(const cJSON *json, const ThrRecord *record, const char *path,
                           GError **error)
{
    guint index = 0;
    for (const cJSON *item = json && record ? json->child : NULL; item; item = item->next) {
        gboolean is_member = cJSON_IsObject(json);
        const ThrField *field = is_member ? thr_record_field(record, item->string) : NULL;
        g_autofree char *place = is_member ? g_strconcat(path, *path ? "." : "", item->string, NULL)
                                           : g_strdup_printf("%s[%u]", path, index++);
        if (is_member && !field && !g_str_equal(item->string, "$schema"))
            return fail_at(place, item->string, thr_record_nearest_key(record, item->string),
                           error);
        if (!check_keys(item, field ? record_of(field) : record, place, error))
            return FALSE;
    }
    return TRUE;
}

gboolean thr_document_check_keys(const cJSON *document, const char *path, const cJSON *value,
                                 GError **error)
{
    g_auto(Cursor) cursor = {0};
    return follow_path(document, path, &cursor, error) &&
           check_keys(value, cursor.record, path, error);
}

cJSON *thr_document_get(const cJSON *document, const char *path, GError **error)
{
    g_auto(Cursor) cursor = {0};
    if (!follow_path(document, path, &cursor, error))
        return NULL;
    if (cursor.value)
        return cJSON_Duplicate(cursor.value, TRUE);
    return cursor.is_list ? cJSON_CreateArray() : cJSON_CreateNull();
}
