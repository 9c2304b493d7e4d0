/* Copying, pasting and duplicating items. What is copied is itself a scene, with absolute names of
 * files, so it can be pasted into another scene or into a text editor. */
#include "app/editor/model/file-names.h"
#include "app/editor/model/items.h"
#include "app/editor/model/references.h"

/* Offset of a copy from its original, so that both can be seen. Metres, chosen by eye. */
#define COPY_OFFSET 1

char *thr_items_copy(ThrProject *project, const char *const *places)
{
    g_autoptr(cJSON) copy = cJSON_CreateObject();
    for (const char *const *place = places; *place; place++) {
        const cJSON *item = thr_place_is_top_item(*place) ? thr_project_get(project, *place) : NULL;
        g_autofree char *list = thr_place_parent(*place);
        if (item)
            thr_place_insert(copy, list, -1, cJSON_Duplicate(item, TRUE));
    }
    thr_file_names_move(copy, thr_project_file(project), NULL);
    return copy->child ? thr_json_print(copy) : NULL;
}

/* Renames pasted items whose names are taken, and references to them. True if it did any. */
static gboolean make_names_unique(const cJSON *document, cJSON *pasted, const cJSON *list)
{
    gboolean renamed = FALSE;
    for (cJSON *item = list->child; item; item = item->next) {
        g_autofree char *name = thr_name_of(item);
        if (!name || !thr_name_is_taken(document, list->string, name))
            continue;
        g_autofree char *new_name = thr_name_find_free(document, pasted, list->string, name);
        thr_place_set(item, "name", cJSON_CreateString(new_name));
        thr_references_rename(pasted, list->string, name, new_name);
        renamed = TRUE;
    }
    return renamed;
}

static gboolean is_list_of_items(const cJSON *json)
{
    const ThrField *field = thr_record_field(&thr_scene_record, json->string);
    return field && field->type == THR_FIELD_LIST && cJSON_IsArray(json);
}

static void add_copy(ThrProject *project, const char *list, const cJSON *item, gboolean offset,
                     GPtrArray *added)
{
    guint index = thr_project_insert(project, list, -1, cJSON_Duplicate(item, TRUE));
    char *place = thr_place_item(list, index);
    if (offset)
        thr_items_shift(project, place, COPY_OFFSET, -COPY_OFFSET);
    g_ptr_array_add(added, place);
}

static void add_copies(ThrProject *project, const char *text, gboolean offset, GPtrArray *added)
{
    g_autoptr(cJSON) pasted = text ? thr_json_parse(text, "", NULL) : NULL;
    if (!cJSON_IsObject(pasted))
        return;
    thr_file_names_move(pasted, NULL, thr_project_file(project));
    for (const cJSON *list = pasted->child; list; list = list->next)
        offset |=
            is_list_of_items(list) && make_names_unique(thr_project_get(project, ""), pasted, list);
    for (const cJSON *list = pasted->child; list; list = list->next) {
        for (const cJSON *item = list->child; item && is_list_of_items(list); item = item->next) {
            if (cJSON_IsObject(item))
                add_copy(project, list->string, item, offset, added);
        }
    }
}

static gboolean select_and_end(ThrProject *project, GPtrArray *added)
{
    if (added->len > 0)
        thr_project_select_all(project, (const char *const *)added->pdata, THR_SELECT_ONLY);
    thr_project_end(project);
    return added->len > 0;
}

gboolean thr_items_paste(ThrProject *project, const char *text)
{
    g_autoptr(GPtrArray) added = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    thr_project_begin(project, _("Paste"));
    add_copies(project, text, FALSE, added);
    return select_and_end(project, added);
}

void thr_items_duplicate(ThrProject *project, const char *const *places)
{
    g_autoptr(GPtrArray) added = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    g_autofree char *text = thr_items_copy(project, places);
    thr_project_begin(project, _("Duplicate"));
    add_copies(project, text, TRUE, added);
    for (const char *const *place = places; *place; place++) {
        g_autofree char *list = thr_place_parent(*place);
        g_autofree char *top = thr_place_top(*place);
        const cJSON *item = thr_place_index(*place) >= 0 ? thr_project_get(project, *place) : NULL;
        if (item && !g_strv_contains(places, top))
            add_copy(project, list, item, TRUE, added);
    }
    select_and_end(project, added);
}
