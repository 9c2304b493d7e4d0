#include "app/editor/model/places.h"

#include <math.h>
#include <string.h>

/* Iterates over the keys and indices of a place, with the schema's entry for each. */
typedef struct {
    const char *rest;
    char key[64];
    int index;               /* -1 for a key */
    const ThrField *field;   /* of the last key */
    const ThrRecord *holder; /* the record that has the last key */
    const ThrRecord *record; /* of what the last key holds */
} Cursor;

static Cursor cursor_start(const char *place)
{
    return (Cursor){.rest = place, .index = -1, .record = &thr_scene_record};
}

static gboolean cursor_next(Cursor *cursor)
{
    const char *at = cursor->rest + (*cursor->rest == '.');
    if (!*at)
        return FALSE;
    if (*at == '[') {
        cursor->index = (int)MIN(g_ascii_strtoull(at + 1, NULL, 10), G_MAXINT);
        const char *end = strchr(at, ']');
        cursor->rest = end ? end + 1 : "";
        return TRUE;
    }
    gsize length = strcspn(at, ".[");
    g_strlcpy(cursor->key, at, MIN(length + 1, sizeof cursor->key));
    cursor->rest = at + length;
    cursor->index = -1;
    cursor->holder = cursor->record;
    cursor->field = cursor->holder ? thr_record_field(cursor->holder, cursor->key) : NULL;
    cursor->record = cursor->field ? cursor->field->record : NULL;
    return TRUE;
}

/* The field that a scalar sets when written in place of a record: a clip's file, a speed's mean. */
static const ThrField *shorthand_of(const ThrRecord *record, const cJSON *json)
{
    if (!record || !json || cJSON_IsObject(json) || cJSON_IsArray(json) || cJSON_IsNull(json))
        return NULL;
    const ThrField *flagged = thr_record_flagged(record, THR_FIELD_SHORTHAND);
    return flagged ? flagged : thr_record_field(record, "mean");
}

static cJSON *step_into(cJSON *json, const Cursor *cursor)
{
    if (cursor->index >= 0)
        return cJSON_IsArray(json)  ? cJSON_GetArrayItem(json, cursor->index)
               : cursor->index == 0 ? json
                                    : NULL;
    if (cJSON_IsObject(json))
        return cJSON_GetObjectItemCaseSensitive(json, cursor->key);
    return cursor->field && cursor->field == shorthand_of(cursor->holder, json) ? json : NULL;
}

cJSON *thr_place_find(const cJSON *document, const char *place)
{
    cJSON *json = (cJSON *)document;
    for (Cursor cursor = cursor_start(place); json && cursor_next(&cursor);)
        json = step_into(json, &cursor);
    return cJSON_IsNull(json) ? NULL : json;
}

/* Replaces the contents of `json` in place with those of `value`, which is freed. */
static void replace_contents(cJSON *json, cJSON *value)
{
    cJSON old = *json;
    *json = *value;
    json->next = old.next;
    json->prev = old.prev;
    json->string = old.string;
    old.next = old.prev = NULL;
    old.string = value->string;
    *value = old;
    cJSON_Delete(value);
}

static void make_list(cJSON *json)
{
    if (cJSON_IsArray(json))
        return;
    cJSON *list = cJSON_CreateArray();
    if (!cJSON_IsNull(json))
        cJSON_AddItemToArray(list, cJSON_Duplicate(json, TRUE));
    replace_contents(json, list);
}

static void make_record(cJSON *json, const ThrField *field)
{
    if (cJSON_IsObject(json))
        return;
    const ThrField *shorthand = field ? shorthand_of(field->record, json) : NULL;
    gboolean has_default = field && field->type == THR_FIELD_AMOUNT && field->fallback;
    cJSON *record = has_default && !shorthand ? cJSON_Parse(field->fallback) : cJSON_CreateObject();
    if (shorthand)
        cJSON_AddItemToObject(record, shorthand->key, cJSON_Duplicate(json, TRUE));
    replace_contents(json, record);
}

/* The value at a place, expanding short forms and creating missing keys on the way. List items are
 * not created, so it may be NULL. */
static cJSON *find_or_create(cJSON *document, const char *place, cJSON **parent)
{
    cJSON *json = document;
    const ThrField *outer = NULL;
    for (Cursor cursor = cursor_start(place); json && cursor_next(&cursor); outer = cursor.field) {
        if (cursor.index >= 0)
            make_list(json);
        else
            make_record(json, outer);
        *parent = json;
        json = step_into(json, &cursor);
        if (!json && cursor.index < 0)
            json = cJSON_AddNullToObject(*parent, cursor.key);
    }
    return json;
}

static void drop_if_empty(cJSON *document, const char *place)
{
    const cJSON *json = thr_place_find(document, place);
    if (*place && thr_place_index(place) < 0 && json && !json->child &&
        (cJSON_IsArray(json) || cJSON_IsObject(json)))
        thr_place_set(document, place, NULL);
}

void thr_place_set(cJSON *document, const char *place, cJSON *value)
{
    if (!value && !thr_place_find(document, place))
        return;
    cJSON *parent = NULL;
    cJSON *json = find_or_create(document, place, &parent);
    if (!json) {
        cJSON_Delete(value);
    } else if (value) {
        replace_contents(json, value);
    } else if (parent) {
        cJSON_Delete(cJSON_DetachItemViaPointer(parent, json));
        g_autofree char *outer = thr_place_parent(place);
        drop_if_empty(document, outer);
    }
}

guint thr_place_insert(cJSON *document, const char *place, int index, cJSON *value)
{
    cJSON *parent = NULL;
    cJSON *list = find_or_create(document, place, &parent);
    if (!list) {
        cJSON_Delete(value);
        return 0;
    }
    make_list(list);
    int count = cJSON_GetArraySize(list);
    index = index < 0 ? count : MIN(index, count);
    /* Debian 12's cJSON_InsertItemInArray() refuses all but the first position. */
    cJSON_AddItemToArray(list, value);
    for (cJSON *item = cJSON_GetArrayItem(list, index); item != value;) {
        cJSON *next = item->next;
        cJSON_AddItemToArray(list, cJSON_DetachItemViaPointer(list, item));
        item = next;
    }
    return index;
}

static Cursor cursor_at_end(const char *place)
{
    Cursor cursor = cursor_start(place);
    while (cursor_next(&cursor))
        ;
    return cursor;
}

const ThrField *thr_place_field(const char *place)
{
    return cursor_at_end(place).field;
}

const ThrRecord *thr_place_record(const char *place)
{
    Cursor cursor = cursor_at_end(place);
    gboolean whole_list = cursor.field && cursor.field->type == THR_FIELD_LIST && cursor.index < 0;
    return whole_list ? NULL : cursor.record;
}

char *thr_place_member(const char *place, const char *key)
{
    return g_strconcat(place, *place ? "." : "", key, NULL);
}

char *thr_place_item(const char *place, guint index)
{
    return g_strdup_printf("%s[%u]", place, index);
}

char *thr_place_parent(const char *place)
{
    gsize length = strlen(place);
    while (length > 0 && !strchr(".[#", place[--length]))
        ;
    return g_strndup(place, length);
}

char *thr_place_top(const char *place)
{
    return g_strndup(place, strcspn(place, ".#"));
}

int thr_place_index(const char *place)
{
    return g_str_has_suffix(place, "]") ? cursor_at_end(place).index : -1;
}

gboolean thr_place_is_top_item(const char *place)
{
    return thr_place_index(place) >= 0 && !strchr(place, '.');
}

gboolean thr_place_within(const char *place, const char *outer)
{
    return !*outer || (g_str_has_prefix(place, outer) && strchr(".[#", place[strlen(outer)]));
}

char *thr_place_of_agent(guint group, guint index)
{
    return g_strdup_printf("groups[%u]#%u", group, index);
}

gboolean thr_place_is_agent(const char *place, guint *group, guint *index)
{
    const char *mark = strstr(place, "]#");
    if (!mark || !g_str_has_prefix(place, "groups["))
        return FALSE;
    if (group)
        *group = g_ascii_strtoull(place + strlen("groups["), NULL, 10);
    if (index)
        *index = g_ascii_strtoull(mark + 2, NULL, 10);
    return TRUE;
}

static void walk_item(const ThrField *field, cJSON *parent, cJSON *json, ThrPlaceVisit visit,
                      gpointer data)
{
    gboolean names_cue = field->type == THR_FIELD_WAIT && cJSON_IsString(json);
    const ThrField *shorthand = names_cue ? field : shorthand_of(field->record, json);
    if (field->record && !shorthand)
        thr_place_walk(json, field->record, visit, data);
    else
        visit(shorthand ? shorthand : field, parent, json, data);
}

static gboolean holds_several(const ThrField *field, const cJSON *json)
{
    if (field->type == THR_FIELD_TARGETS)
        return cJSON_IsArray(json) && !cJSON_IsNumber(json->child);
    return cJSON_IsArray(json) &&
           (field->type == THR_FIELD_NAMES || field->type == THR_FIELD_REFERENCES ||
            field->type == THR_FIELD_LIST);
}

void thr_place_walk(cJSON *json, const ThrRecord *record, ThrPlaceVisit visit, gpointer data)
{
    for (guint i = 0; cJSON_IsObject(json) && i < record->field_count; i++) {
        const ThrField *field = &record->fields[i];
        cJSON *value = cJSON_GetObjectItemCaseSensitive(json, field->key);
        if (!value || cJSON_IsNull(value))
            continue;
        if (!holds_several(field, value)) {
            walk_item(field, json, value, visit, data);
            continue;
        }
        for (cJSON *item = value->child, *next = NULL; item; item = next) {
            next = item->next;
            walk_item(field, value, item, visit, data);
        }
    }
}

cJSON *thr_point_to_json(double x, double y)
{
    double rounded[] = {round(x * 1000) / 1000, round(y * 1000) / 1000};
    return cJSON_CreateDoubleArray(rounded, 2);
}

gboolean thr_point_from_json(const cJSON *json, double *x, double *y)
{
    return cJSON_IsArray(json) && thr_json_number(json->child, x) &&
           thr_json_number(json->child->next, y);
}
