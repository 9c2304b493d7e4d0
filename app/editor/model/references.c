#include "app/editor/model/references.h"

#include "app/editor/model/places.h"
#include "app/editor/model/steps.h"

#include <string.h>

char *thr_name_from_json(const cJSON *json)
{
    if (cJSON_IsNumber(json))
        return thr_json_print_line(json);
    return cJSON_IsString(json) ? g_utf8_make_valid(json->valuestring, -1) : NULL;
}

char *thr_name_of(const cJSON *item)
{
    return thr_name_from_json(thr_place_find(item, "name"));
}

static gboolean is_goal_list(const char *list)
{
    return g_str_equal(list, "areas") || g_str_equal(list, "buildings");
}

static gboolean list_has(const cJSON *document, const char *list, const char *name)
{
    const cJSON *items = thr_place_find(document, list);
    for (const cJSON *item = items ? items->child : NULL; item; item = item->next) {
        g_autofree char *own = thr_name_of(item);
        if (g_strcmp0(own, name) == 0)
            return TRUE;
    }
    return FALSE;
}

gboolean thr_name_is_taken(const cJSON *document, const char *list, const char *name)
{
    if (g_str_equal(list, "areas") && list_has(document, "seating", name))
        return TRUE;
    if (is_goal_list(list))
        return list_has(document, "areas", name) || list_has(document, "buildings", name);
    /* A group's `from` may name either, and means the seating if both have the name. */
    if (g_str_equal(list, "seating") && list_has(document, "areas", name))
        return TRUE;
    return list_has(document, list, name);
}

char *thr_name_find_free(const cJSON *document, const cJSON *other, const char *list,
                         const char *preferred)
{
    gsize stem = strlen(preferred);
    while (stem > 0 && g_ascii_isdigit(preferred[stem - 1]))
        stem--;
    gboolean numbered = preferred[stem] != '\0';
    guint64 number = numbered ? g_ascii_strtoull(preferred + stem, NULL, 10) % G_MAXUINT : 1;
    char *name = g_strdup(preferred);
    while (thr_name_is_taken(document, list, name) || thr_name_is_taken(other, list, name)) {
        g_free(name);
        name = g_strdup_printf("%.*s%s%" G_GUINT64_FORMAT, (int)stem, preferred,
                               numbered ? "" : " ", ++number);
    }
    return name;
}

typedef struct {
    const char *list, *name, *new_name;
    GPtrArray *to_delete;     /* items that lost a required reference, and emptied lists */
    GPtrArray *verbs;         /* those of the lists that take their step with them */
    const ThrField *flags[2]; /* these write a name as list/name */
} Renaming;

gboolean thr_field_refers_to(const ThrField *field, const char *list)
{
    if (field->type == THR_FIELD_TARGETS)
        return is_goal_list(list);
    if (field->type == THR_FIELD_SUBJECT || (field->type == THR_FIELD_REFERENCE && field->choices))
        return g_strv_contains(field->choices, list);
    return g_strcmp0(field->refers, list) == 0;
}

static void follow(const ThrField *field, cJSON *parent, cJSON *value, gpointer data)
{
    Renaming *renaming = data;
    gboolean is_flag = field == renaming->flags[0] || field == renaming->flags[1];
    if (!is_flag && !thr_field_refers_to(field, renaming->list))
        return;
    g_autofree char *prefix = g_strconcat(is_flag ? renaming->list : "", is_flag ? "/" : "", NULL);
    g_autofree char *wanted = g_strconcat(prefix, renaming->name, NULL);
    g_autofree char *written = thr_name_from_json(value);
    if (g_strcmp0(written, wanted) != 0)
        return;
    if (renaming->new_name) {
        g_autofree char *text = g_strconcat(prefix, renaming->new_name, NULL);
        thr_place_set(value, "", cJSON_CreateString(text));
        return;
    }
    cJSON_Delete(cJSON_DetachItemViaPointer(parent, value));
    gboolean emptied = cJSON_IsArray(parent) && !parent->child;
    if (thr_field_is_verb(field) && emptied)
        g_ptr_array_add(renaming->verbs, parent);
    else if ((field->flags & THR_FIELD_REQUIRED) || emptied ||
             (thr_field_is_verb(field) && cJSON_IsObject(parent)))
        g_ptr_array_add(renaming->to_delete, parent);
}

static gboolean has_lost_verb(const cJSON *step, GPtrArray *verbs)
{
    for (cJSON *value = step->child; value; value = value->next) {
        if (g_ptr_array_remove_fast(verbs, value))
            return TRUE;
    }
    return FALSE;
}

static void sweep(cJSON *json, const Renaming *renaming)
{
    for (cJSON *item = json->child, *next = NULL; item; item = next) {
        next = item->next;
        if (g_ptr_array_remove_fast(renaming->to_delete, item) ||
            has_lost_verb(item, renaming->verbs))
            cJSON_Delete(cJSON_DetachItemViaPointer(json, item));
        else if (renaming->to_delete->len + renaming->verbs->len > 0)
            sweep(item, renaming);
    }
}

void thr_references_rename(cJSON *document, const char *list, const char *name,
                           const char *new_name)
{
    g_autoptr(GPtrArray) to_delete = g_ptr_array_new();
    g_autoptr(GPtrArray) verbs = g_ptr_array_new();
    Renaming renaming = {
        .list = list,
        .name = name,
        .new_name = new_name,
        .to_delete = to_delete,
        .verbs = verbs,
        .flags = {thr_place_field("editor.hidden"), thr_place_field("editor.locked")}};
    thr_place_walk(document, &thr_scene_record, follow, &renaming);
    sweep(document, &renaming);
}
