#include "app/editor/model/items.h"

#include "app/editor/model/offers.h"
#include "app/editor/model/references.h"
#include "sim/seating/seats.h"

/* The default size of a new crowd: busy, but far from a jam. Chosen by eye. */
#define DEFAULT_DENSITY 0.4   /* agents per square metre */
#define DEFAULT_FLOW 0.8      /* agents per second and metre of a path's width */
#define DEFAULT_HOUSE 0.8     /* of the seats */
#define MAX_DEFAULT_COUNT 500 /* agents */

static const cJSON *document_of(ThrProject *project)
{
    return thr_project_get(project, "");
}

static gboolean can_be_named(const char *place)
{
    return thr_place_is_top_item(place) && thr_place_record(place) &&
           thr_record_field(thr_place_record(place), "name");
}

char *thr_items_add(ThrProject *project, const char *list, cJSON *item)
{
    const ThrRecord *record = thr_place_field(list)->record;
    g_autofree char *label = g_strdup_printf(_("Add %s"), _(record->label));
    g_autofree char *first = thr_place_item(list, 0);
    if (can_be_named(first)) {
        g_autofree char *own = thr_name_of(item);
        g_autofree char *preferred =
            own ? g_strdup(own) : g_strdup_printf("%s 1", _(record->label));
        g_autofree char *name = thr_name_find_free(document_of(project), NULL, list, preferred);
        thr_place_set(item, "name", cJSON_CreateString(name));
    }
    thr_project_begin(project, label);
    char *place = thr_place_item(list, thr_project_insert(project, list, -1, item));
    thr_project_select(project, place, THR_SELECT_ONLY);
    thr_project_end(project);
    return place;
}

char *thr_items_title(ThrProject *project, const char *place)
{
    guint index = 0;
    if (thr_place_is_agent(place, NULL, &index)) {
        g_autofree char *group = thr_place_top(place);
        g_autofree char *name = thr_items_title(project, group);
        return g_strdup_printf("%s_%u", name, index);
    }
    char *name = thr_name_of(thr_project_get(project, place));
    const ThrRecord *record = thr_place_record(place);
    const ThrField *field = thr_place_field(place);
    if (name)
        return name;
    if (!record)
        return g_strdup(field ? _(field->label) : place);
    if (thr_place_index(place) < 0)
        return g_strdup(_(record->label));
    return g_strdup_printf("%s %d", _(record->label), thr_place_index(place) + 1);
}

char *thr_items_ensure_name(ThrProject *project, const char *place)
{
    char *name = thr_name_of(thr_project_get(project, place));
    if (name)
        return name;
    g_autofree char *list = thr_place_parent(place);
    g_autofree char *name_place = thr_place_member(place, "name");
    /* Use the scene loader's default name, since a group's name seeds its agents. */
    g_autofree char *preferred = thr_record_flagged(thr_place_record(place), THR_FIELD_UNIQUE)
                                     ? g_strdup_printf("%s_%d", list, thr_place_index(place))
                                     : thr_items_title(project, place);
    name = thr_name_find_free(document_of(project), NULL, list, preferred);
    thr_project_set(project, name_place, cJSON_CreateString(name));
    return name;
}

static double enclosed_area(const ThrPoints *outline)
{
    double twice = 0;
    for (guint i = 0; i < outline->count; i++)
        twice += glms_vec2_cross(outline->items[i], outline->items[(i + 1) % outline->count]);
    return fabs(twice) / 2;
}

static guint count_free_seats(const ThrScene *scene, guint seating)
{
    g_autoptr(ThrTerrain) terrain = NULL;
    if (scene->seating.items[seating].kind == THR_SEATING_FOUND)
        thr_terrain_open(scene, &terrain, NULL, NULL);
    guint count = thr_seating_count_seats(scene, seating, terrain);
    for (guint i = 0; i < scene->groups.count; i++) {
        if (scene->groups.items[i].seating == (int)seating)
            count -= MIN(count, scene->groups.items[i].count);
    }
    return count;
}

char *thr_items_add_crowd(ThrProject *project, const char *place)
{
    thr_project_begin(project, _("Add Crowd"));
    g_autofree char *name = thr_items_ensure_name(project, place);
    const ThrScene *scene = thr_project_scene(project);
    guint index = thr_place_index(place);
    cJSON *group = cJSON_CreateObject();
    g_autofree char *preferred = g_strdup_printf("%s 1", _("Crowd"));
    cJSON_AddStringToObject(group, "name", preferred);
    double count = 1;
    double most = MAX_DEFAULT_COUNT;
    if (thr_place_within(place, "paths") && index < scene->paths.count) {
        double rate = MAX(0.5, round(2 * DEFAULT_FLOW * scene->paths.items[index].width) / 2);
        count = rate * scene->duration;
        cJSON_AddStringToObject(group, "path", name);
        cJSON_AddNumberToObject(group, "rate", rate);
    } else if (thr_place_within(place, "seating") && index < scene->seating.count) {
        count = most = MAX(round(DEFAULT_HOUSE * count_free_seats(scene, index)), 1);
        cJSON_AddStringToObject(group, "from", name);
    } else if (index < scene->areas.count) {
        count = DEFAULT_DENSITY * enclosed_area(&scene->areas.items[index].outline);
        cJSON_AddStringToObject(group, "from", name);
    }
    cJSON_AddNumberToObject(group, "count", CLAMP(round(count), 1, most));
    thr_place_set(group, "character", thr_offers_cast(project, 0));
    char *added = thr_items_add(project, "groups", group);
    thr_project_end(project);
    return added;
}

gboolean thr_items_rename(ThrProject *project, const char *place, const char *name, GError **error)
{
    g_autofree char *list = thr_place_parent(place);
    g_autofree char *own = thr_name_of(thr_project_get(project, place));
    g_autofree char *name_place = thr_place_member(place, "name");
    if (g_strcmp0(own, name) == 0)
        return TRUE;
    if (!*name)
        return thr_fail(error, THR_ERROR_INPUT, _("A name cannot be empty"));
    if (thr_name_is_taken(document_of(project), list, name))
        return thr_fail(error, THR_ERROR_INPUT, _("The name “%s” is already in use"), name);
    thr_project_begin(project, _("Rename"));
    g_autofree char *old = thr_items_ensure_name(project, place);
    thr_project_set(project, name_place, cJSON_CreateString(name));
    /* Of two that shared a name, the other keeps the references. */
    if (!thr_name_is_taken(document_of(project), list, old))
        thr_references_rename(thr_project_edit(project), list, old, name);
    thr_project_end(project);
    return TRUE;
}

/* Sorts later items first, so that deleting one does not renumber those still to delete. */
static int compare_backwards(gconstpointer one, gconstpointer other)
{
    return strverscmp(*(const char *const *)other, *(const char *const *)one);
}

void thr_items_delete(ThrProject *project, const char *const *places)
{
    g_auto(GStrv) order = g_strdupv((char **)places);
    g_autoptr(GPtrArray) gone = g_ptr_array_new_with_free_func(g_free); /* lists and names */
    qsort(order, g_strv_length(order), sizeof *order, compare_backwards);
    thr_project_begin(project, _("Delete"));
    for (char **place = order; *place; place++) {
        if (thr_place_is_agent(*place, NULL, NULL))
            thr_items_edit_agent(project, *place, "hide", cJSON_CreateTrue());
    }
    for (char **place = order; *place; place++) {
        if (!**place || thr_place_is_agent(*place, NULL, NULL) || !thr_project_get(project, *place))
            continue;
        if (can_be_named(*place)) {
            g_ptr_array_add(gone, thr_place_parent(*place));
            g_ptr_array_add(gone, thr_items_ensure_name(project, *place));
        }
        thr_project_set(project, *place, NULL);
    }
    for (guint i = 0; i < gone->len; i += 2) {
        if (!thr_name_is_taken(document_of(project), gone->pdata[i], gone->pdata[i + 1]))
            thr_references_rename(thr_project_edit(project), gone->pdata[i], gone->pdata[i + 1],
                                  NULL);
    }
    thr_project_select(project, NULL, THR_SELECT_ONLY);
    thr_project_end(project);
}

static void shift_point(cJSON *point, const double *by)
{
    double x = 0;
    double y = 0;
    if (!thr_point_from_json(point, &x, &y))
        return;
    g_autoptr(cJSON) moved = thr_point_to_json(x + by[0], y + by[1]);
    thr_place_set(point, "[0]", cJSON_DetachItemFromArray(moved, 0));
    thr_place_set(point, "[1]", cJSON_DetachItemFromArray(moved, 0));
}

static void shift_value(const ThrField *field, G_GNUC_UNUSED cJSON *parent, cJSON *value,
                        gpointer data)
{
    if (field->type == THR_FIELD_POINT || field->type == THR_FIELD_POINT_3D)
        shift_point(value, data);
    if (field->type != THR_FIELD_LINE && field->type != THR_FIELD_OUTLINE)
        return;
    for (cJSON *point = value->child; point; point = point->next)
        shift_point(point, data);
}

void thr_items_shift(ThrProject *project, const char *place, double x, double y)
{
    double by[] = {x, y};
    const ThrRecord *record = thr_place_record(place);
    thr_project_begin(project, _("Move"));
    if (record)
        thr_place_walk(thr_place_find(thr_project_edit(project), place), record, shift_value, by);
    thr_project_end(project);
}

/* People then face the other way. */
static void reverse_front(ThrProject *project, const char *seating)
{
    g_autofree char *place = thr_place_member(seating, "front");
    const cJSON *front = thr_project_get(project, place);
    if (!cJSON_IsArray(front))
        return;
    cJSON *reversed = cJSON_CreateArray();
    for (int i = cJSON_GetArraySize(front); i-- > 0;)
        cJSON_AddItemToArray(reversed, cJSON_Duplicate(cJSON_GetArrayItem(front, i), TRUE));
    thr_project_set(project, place, reversed);
}

void thr_items_reverse(ThrProject *project, const char *const *places)
{
    thr_project_begin(project, _("Reverse"));
    for (const char *const *place = places; *place; place++) {
        if (thr_place_within(*place, "seating") && thr_place_is_top_item(*place))
            reverse_front(project, *place);
        if (!thr_place_within(*place, "escalators"))
            continue;
        g_autofree char *from = thr_place_member(*place, "from");
        g_autofree char *to = thr_place_member(*place, "to");
        cJSON *start = cJSON_Duplicate(thr_project_get(project, from), TRUE);
        thr_project_set(project, from, cJSON_Duplicate(thr_project_get(project, to), TRUE));
        thr_project_set(project, to, start);
    }
    thr_project_end(project);
}

static const char *const flag_lists[] = {"editor.hidden", "editor.locked"};

/* Where `text` is in a list of texts, which may be written as one text alone; or -1. */
static int position_in(const cJSON *list, const char *text)
{
    int position = 0;
    if (cJSON_IsString(list))
        return g_str_equal(list->valuestring, text) ? 0 : -1;
    for (const cJSON *item = list ? list->child : NULL; item; item = item->next, position++) {
        if (g_strcmp0(cJSON_GetStringValue(item), text) == 0)
            return position;
    }
    return -1;
}

static char *flag_entry(const char *top, const char *name)
{
    g_autofree char *list = thr_place_parent(top);
    return name ? g_strconcat(list, "/", name, NULL) : g_strdup(top);
}

gboolean thr_items_flag(ThrProject *project, const char *place, ThrItemFlag flag)
{
    const cJSON *flagged = thr_project_get(project, flag_lists[flag]);
    if (!flagged)
        return FALSE;
    g_autofree char *top = thr_place_top(place);
    g_autofree char *name = thr_name_of(thr_project_get(project, top));
    g_autofree char *entry = flag_entry(top, name);
    return position_in(flagged, entry) >= 0;
}

void thr_items_set_flag(ThrProject *project, const char *place, ThrItemFlag flag, gboolean on)
{
    const char *labels[2][2] = {{_("Show"), _("Hide")}, {_("Unlock"), _("Lock")}};
    g_autofree char *top = thr_place_top(place);
    if (!on == !thr_items_flag(project, place, flag))
        return;
    thr_project_begin(project, labels[flag][on != FALSE]);
    g_autofree char *name = can_be_named(top) ? thr_items_ensure_name(project, top) : NULL;
    g_autofree char *entry = flag_entry(top, name);
    if (on) {
        thr_project_insert(project, flag_lists[flag], -1, cJSON_CreateString(entry));
    } else {
        int position = position_in(thr_project_get(project, flag_lists[flag]), entry);
        g_autofree char *item = thr_place_item(flag_lists[flag], position);
        thr_project_set(project, item, NULL);
    }
    thr_project_end(project);
}

char *thr_items_edit_of(ThrProject *project, const char *agent)
{
    guint index = 0;
    thr_place_is_agent(agent, NULL, &index);
    g_autofree char *group = thr_place_top(agent);
    g_autofree char *name = thr_name_of(thr_project_get(project, group));
    const cJSON *edits = thr_project_get(project, "edits");
    guint position = 0;
    for (const cJSON *edit = edits ? edits->child : NULL; edit; edit = edit->next, position++) {
        double own_index = 0;
        if (!thr_json_number(thr_place_find(edit, "index"), &own_index) || own_index != index)
            continue;
        g_autofree char *own_group = thr_name_from_json(thr_place_find(edit, "group"));
        if (name && g_strcmp0(own_group, name) == 0)
            return thr_place_item("edits", position);
    }
    return NULL;
}

const cJSON *thr_items_agent_edit(ThrProject *project, const char *agent, const char *key)
{
    g_autofree char *edit = thr_items_edit_of(project, agent);
    return edit ? thr_place_find(thr_project_get(project, edit), key) : NULL;
}

void thr_items_edit_agent(ThrProject *project, const char *agent, const char *key, cJSON *value)
{
    g_autofree char *edit = thr_items_edit_of(project, agent);
    if (!edit && !value)
        return;
    thr_project_begin(project, _("Edit Agent"));
    if (!edit) {
        guint index = 0;
        thr_place_is_agent(agent, NULL, &index);
        g_autofree char *group = thr_place_top(agent);
        g_autofree char *name = thr_items_ensure_name(project, group);
        cJSON *made = cJSON_CreateObject();
        cJSON_AddStringToObject(made, "group", name);
        cJSON_AddNumberToObject(made, "index", index);
        edit = thr_place_item("edits", thr_project_insert(project, "edits", -1, made));
    }
    g_autofree char *place = thr_place_member(edit, key);
    thr_project_set(project, place, value);
    if (cJSON_GetArraySize(thr_project_get(project, edit)) <= 2)
        thr_project_set(project, edit, NULL);
    thr_project_end(project);
}
