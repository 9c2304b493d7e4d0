#include "app/editor/form/row.h"

#include "app/editor/model/items.h"
#include "app/editor/model/offers.h"
#include "app/editor/model/steps.h"

G_DEFINE_FINAL_TYPE(ThrRow, thr_row, GTK_TYPE_BOX)

static void dispose(GObject *object)
{
    ThrRow *row = THR_ROW(object);
    row->stale = TRUE;
    g_clear_handle_id(&row->refresh_source, g_source_remove);
    G_OBJECT_CLASS(thr_row_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    ThrRow *row = THR_ROW(object);
    g_object_unref(row->project);
    g_strfreev(row->owners);
    g_free(row->place);
    g_free(row->shown);
    G_OBJECT_CLASS(thr_row_parent_class)->finalize(object);
}

static void thr_row_class_init(ThrRowClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void thr_row_init(ThrRow *row)
{
    gtk_box_set_spacing(GTK_BOX(row), 6);
}

ThrRow *thr_row_of(gpointer widget)
{
    return (ThrRow *)gtk_widget_get_ancestor(widget, THR_TYPE_ROW);
}

static const cJSON *given_value(ThrRow *row)
{
    if (thr_place_is_agent(row->owners[0], NULL, NULL))
        return thr_items_agent_edit(row->project, row->owners[0], row->field->key);
    return thr_project_get(row->project, row->place);
}

static gboolean holds_names(const ThrField *field)
{
    return field->type == THR_FIELD_NAMES || field->type == THR_FIELD_REFERENCES ||
           field->type == THR_FIELD_TARGETS;
}

static gboolean holds_map(const ThrField *field)
{
    return field->type == THR_FIELD_WEIGHTS || field->type == THR_FIELD_PALETTE;
}

gboolean thr_field_is_section(const ThrField *field)
{
    return field->type == THR_FIELD_RECORD || field->type == THR_FIELD_LIST ||
           field->type == THR_FIELD_LINE || field->type == THR_FIELD_OUTLINE;
}

/* A wait is one, unless it names a cue. */
static gboolean holds_amount(const ThrField *field, const cJSON *value)
{
    return field->type == THR_FIELD_AMOUNT ||
           (field->type == THR_FIELD_WAIT && !cJSON_IsString(value));
}

static cJSON *speed_in_full(ThrRow *row)
{
    cJSON *speed = cJSON_CreateObject();
    for (guint i = 0; i < row->field->record->field_count; i++) {
        const char *key = row->field->record->fields[i].key;
        g_autofree char *place = thr_place_member(row->place, key);
        const cJSON *given = thr_project_get(row->project, place);
        cJSON_AddItemToObject(speed, key, given ? cJSON_Duplicate(given, 1) : cJSON_CreateNull());
    }
    return speed;
}

cJSON *thr_row_value(ThrRow *row)
{
    const ThrField *field = row->field;
    const cJSON *given = given_value(row);
    if (holds_amount(field, given))
        return speed_in_full(row);
    if (holds_map(field) && !cJSON_IsObject(given))
        return cJSON_CreateObject();
    if (field->type == THR_FIELD_RANGE && cJSON_IsNumber(given)) {
        double middle = thr_range_middle(field);
        return thr_point_to_json(middle - given->valuedouble, middle + given->valuedouble);
    }
    cJSON *value = cJSON_Duplicate(given, TRUE);
    gboolean is_point = cJSON_IsArray(value) && cJSON_IsNumber(value->child);
    gboolean alone = !cJSON_IsArray(value) || (field->type == THR_FIELD_TARGETS && is_point);
    if ((holds_names(field) || field->type == THR_FIELD_LIST) && alone) {
        cJSON *list = cJSON_CreateArray();
        cJSON_AddItemToArray(list, value);
        return list;
    }
    return value;
}

static char *verbs_of(const cJSON *steps)
{
    GString *verbs = g_string_new(NULL);
    for (const cJSON *step = steps ? steps->child : NULL; step; step = step->next)
        g_string_append_printf(verbs, "%d ", thr_step_verb(step));
    return g_string_free(verbs, FALSE);
}

char *thr_row_signature(ThrRow *row)
{
    const cJSON *given = given_value(row);
    if (row->field->type == THR_FIELD_RECORD)
        return g_strdup("");
    if (thr_field_is_script(row->field))
        return verbs_of(given);
    if (row->field->type == THR_FIELD_LIST || (thr_field_is_section(row->field) && !row->expanded))
        return g_strdup_printf("%d", cJSON_IsString(given) ? 1 : cJSON_GetArraySize(given));
    g_autofree char *value = given ? thr_json_print_line(given) : g_strdup("");
    if (row->field->type != THR_FIELD_REFERENCE && row->field->type != THR_FIELD_SUBJECT)
        return g_steal_pointer(&value);
    g_auto(GStrv) names = thr_row_offers(row);
    g_autofree char *offers = g_strjoinv("\n", names);
    return g_strconcat(value, "\n", offers, NULL);
}

/* Returns the short form: a single goal without brackets, and NULL for an empty list. */
static cJSON *to_short_form(const ThrField *field, cJSON *value)
{
    gboolean is_collection = holds_names(field) || holds_map(field) || holds_amount(field, value);
    if (!value || !is_collection)
        return value;
    g_autoptr(cJSON) whole = value;
    for (cJSON *item = whole->child, *next = NULL; item; item = next) {
        next = item->next;
        if (cJSON_IsNull(item))
            cJSON_Delete(cJSON_DetachItemViaPointer(whole, item));
    }
    if (!whole->child)
        return NULL;
    gboolean may_stand_alone = holds_names(field) && field->type != THR_FIELD_NAMES;
    return cJSON_Duplicate(may_stand_alone && !whole->child->next ? whole->child : whole, TRUE);
}

void thr_row_begin(ThrRow *row)
{
    g_autofree char *label = g_strdup_printf(_("Change %s"), _(row->field->label));
    thr_project_begin(row->project, label);
}

/* Only an edit of a list renumbers items. After any other, the other rows stay writable without
 * waiting for a refresh, since keys may arrive faster than frames. */
void thr_row_end(ThrRow *row)
{
    GObject *project = G_OBJECT(row->project);
    g_object_set_data(project, THR_PLACES_UNCHANGED,
                      row->field->type == THR_FIELD_LIST ? NULL : row);
    thr_project_end(row->project);
    if (thr_project_is_editing(row->project))
        thr_project_notify(row->project);
    g_object_set_data(project, THR_PLACES_UNCHANGED, NULL);
    thr_idle_once(&row->refresh_source, row->refresh, row);
}

void thr_row_put(ThrRow *row, cJSON *value, gboolean rebuild)
{
    g_autoptr(cJSON) written = to_short_form(row->field, value);
    if (row->stale)
        return;
    if (!written && thr_field_is_verb(row->field)) {
        thr_toast(GTK_WIDGET(row), _("The step needs this. Pick another, or remove the step"));
        g_clear_pointer(&row->shown, g_free);
        thr_idle_once(&row->refresh_source, row->refresh, row);
        return;
    }
    thr_row_begin(row);
    for (char **owner = row->owners; *owner; owner++) {
        g_autofree char *place = thr_place_member(*owner, row->field->key);
        if (thr_place_is_agent(*owner, NULL, NULL))
            thr_items_edit_agent(row->project, *owner, row->field->key,
                                 cJSON_Duplicate(written, 1));
        else
            thr_project_set(row->project, place, cJSON_Duplicate(written, TRUE));
    }
    g_free(row->shown);
    row->shown = rebuild ? NULL : thr_row_signature(row);
    thr_row_end(row);
}

cJSON *thr_value_part_find(cJSON *value, ThrValuePart part)
{
    cJSON *outer = part.outer < 0 ? value : cJSON_GetArrayItem(value, part.outer);
    return part.inner < 0 ? outer : cJSON_GetArrayItem(outer, part.inner);
}

/* The initial value of an unset field when one component of it is typed. */
static cJSON *starting_value(ThrRow *row)
{
    if (row->field->type == THR_FIELD_POINT)
        return thr_offers_point(row->project, row->place);
    if ((row->field->type == THR_FIELD_AMOUNT || row->field->type == THR_FIELD_SIZE) &&
        row->field->fallback)
        return cJSON_Parse(row->field->fallback);
    if (row->field->type == THR_FIELD_AMOUNT)
        return thr_row_value(row);
    if (row->field->type == THR_FIELD_RANGE)
        return thr_point_to_json(thr_range_middle(row->field), thr_range_middle(row->field));
    return cJSON_CreateDoubleArray((double[3]){0}, row->field->type == THR_FIELD_POINT_3D ? 3 : 2);
}

static void put_height(ThrRow *row, ThrValuePart part, cJSON *value)
{
    gboolean given = given_value(row) != NULL;
    cJSON *whole = given ? thr_row_value(row) : starting_value(row);
    cJSON *point = thr_value_part_find(whole, (ThrValuePart){part.outer, -1});
    cJSON_DeleteItemFromArray(point, part.inner);
    if (!cJSON_AddItemToArray(point, value))
        cJSON_Delete(value);
    thr_row_put(row, whole, !given);
}

void thr_row_put_part(ThrRow *row, ThrValuePart part, cJSON *value)
{
    if (thr_row_is_height(row, part)) {
        put_height(row, part, value);
        return;
    }
    if (part.outer < 0 && (part.inner < 0 || !value)) {
        thr_row_put(row, value, part.inner >= 0);
        return;
    }
    gboolean given = given_value(row) != NULL;
    cJSON *whole = given ? thr_row_value(row) : starting_value(row);
    if (!thr_value_part_find(whole, part)) {
        cJSON_Delete(whole);
        whole = starting_value(row);
    }
    thr_place_set(thr_value_part_find(whole, part), "", value ? value : cJSON_CreateNull());
    thr_row_put(row, whole, !given || !value);
}

static char *offer_key(const ThrField *field)
{
    return g_strdup_printf("offers-%p", (const void *)field);
}

void thr_form_offer(GtkWidget *widget, const char *place, GStrv names)
{
    g_autofree char *key = offer_key(thr_place_field(place));
    g_object_set_data_full(G_OBJECT(widget), key, names, (GDestroyNotify)g_strfreev);
}

GStrv thr_row_offers(ThrRow *row)
{
    g_autofree char *key = offer_key(row->field);
    for (GtkWidget *outer = GTK_WIDGET(row); outer; outer = gtk_widget_get_parent(outer)) {
        if (g_object_get_data(G_OBJECT(outer), key))
            return g_strdupv(g_object_get_data(G_OBJECT(outer), key));
    }
    if (row->field->flags & THR_FIELD_COLOURS)
        return thr_colour_offers();
    if (row->field->type == THR_FIELD_PALETTE)
        return g_strdupv((GStrv)thr_record_field(row->field->record, "materials")->suggestions);
    const ThrField *shorthand = thr_record_flagged(row->field->record, THR_FIELD_SHORTHAND);
    const char *const *usual = (shorthand ? shorthand : row->field)->suggestions;
    return usual ? g_strdupv((GStrv)usual) : thr_offers_names(row->project, row->field);
}
