#include "app/editor/model/offers.h"

#include "app/editor/model/references.h"
#include "app/editor/model/steps.h"
#include "sim/scene/actions.h"

/* Half the side of a new shape, in metres. */
#define HALF_SIZE 2
/* From a mover's key to a new one. */
#define KEY_SECONDS 4
#define KEY_METRES 12

static const char *const usual_tags[] = {"dining", "shopping", "entertainment", NULL};
static const char *const built_in_gaits[] = {"idle",
                                             "walk_forward",
                                             "walk_left",
                                             "walk_right",
                                             "run_forward",
                                             "run_left",
                                             "run_right",
                                             "walk_strafe_left",
                                             "walk_strafe_right",
                                             "walk_backward",
                                             "start",
                                             "end",
                                             NULL};

typedef struct {
    GPtrArray *order;
    GHashTable *seen;
} Names;

static void add_name(Names *names, const char *name)
{
    if (!name || g_hash_table_contains(names->seen, name))
        return;
    char *copy = g_strdup(name);
    g_ptr_array_add(names->order, copy);
    g_hash_table_add(names->seen, copy);
}

static void add_words(Names *names, const char *const *words)
{
    for (; *words; words++)
        add_name(names, *words);
}

static void add_list(Names *names, ThrProject *project, const char *list)
{
    const cJSON *items = thr_project_get(project, list);
    for (const cJSON *item = items ? items->child : NULL; item; item = item->next) {
        g_autofree char *name = thr_name_of(item);
        add_name(names, name);
    }
}

static void add_tags(Names *names, const ThrNames *tags)
{
    for (guint i = 0; i < tags->count; i++)
        add_name(names, tags->items[i]);
}

GStrv thr_offers_names(ThrProject *project, const ThrField *field)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    Names names = {g_ptr_array_new(), seen};
    const ThrScene *scene = thr_project_scene(project);
    gboolean is_clip_state = field == thr_place_field("characters[0].clips[0].state");
    if (field->type == THR_FIELD_TARGETS) {
        add_list(&names, project, "areas");
        add_list(&names, project, "buildings");
    } else if (field->type == THR_FIELD_SUBJECT) {
        for (const char *const *list = field->choices; *list; list++)
            add_list(&names, project, *list);
    } else if (thr_field_is_script(field)) {
        for (ThrVerb verb = 0; verb < THR_VERB_COUNT; verb++)
            add_name(&names, _(thr_verb_field(verb)->label));
    } else if (field->type == THR_FIELD_WEIGHTS || g_str_equal(field->key, "tags")) {
        for (guint i = 0; i < scene->buildings.count; i++)
            add_tags(&names, &scene->buildings.items[i].tags);
        for (guint i = 0; i < scene->areas.count; i++)
            add_tags(&names, &scene->areas.items[i].tags);
        add_words(&names, usual_tags);
    } else if (is_clip_state || g_strcmp0(field->refers, "states") == 0) {
        if (is_clip_state)
            add_words(&names, built_in_gaits);
        for (const ThrActionType *type = thr_action_types; type->name; type++)
            add_name(&names, type->name);
        add_list(&names, project, "states");
    } else if (field->type == THR_FIELD_NAMES && field->choices) {
        add_words(&names, field->choices);
    } else if (field->refers) {
        add_list(&names, project, field->refers);
        for (const char *const *list = field->choices; list && *list; list++)
            add_list(&names, project, *list);
        if (g_str_equal(field->refers, "characters"))
            add_name(&names, "mannequin");
    }
    g_ptr_array_add(names.order, NULL);
    return (GStrv)g_ptr_array_free(names.order, FALSE);
}

cJSON *thr_offers_cast(ThrProject *project, guint first)
{
    g_autoptr(cJSON) names = cJSON_CreateArray();
    const cJSON *characters = thr_project_get(project, "characters");
    for (const cJSON *item = cJSON_GetArrayItem(characters, (int)first); item; item = item->next)
        cJSON_AddItemToArray(names, cJSON_Duplicate(thr_place_find(item, "name"), TRUE));
    return cJSON_Duplicate(cJSON_GetArraySize(names) > 1 ? names : names->child, TRUE);
}

static void find_middle(ThrProject *project, const char *place, double *middle)
{
    const ThrScene *scene = thr_project_scene(project);
    g_autofree char *top = thr_place_top(place);
    const cJSON *item = thr_project_get(project, top);
    const cJSON *outline = thr_place_find(item, "outline");
    double sum[2] = {0};
    guint count = 0;
    for (const cJSON *point = outline ? outline->child : NULL; point; point = point->next) {
        if (thr_point_from_json(point, &middle[0], &middle[1])) {
            sum[0] += middle[0];
            sum[1] += middle[1];
            count++;
        }
    }
    for (int axis = 0; axis < 2; axis++) {
        double of_scene = scene->origin[axis] + (scene->low.raw[axis] + scene->high.raw[axis]) / 2;
        middle[axis] = round(count > 0 ? sum[axis] / count : of_scene);
    }
}

cJSON *thr_offers_point(ThrProject *project, const char *place)
{
    double middle[2];
    find_middle(project, place, middle);
    cJSON *point = thr_point_to_json(middle[0], middle[1]);
    /* A door is on the floor of its building. */
    g_autofree char *top = thr_place_top(place);
    const cJSON *z = thr_place_find(thr_project_get(project, top), "z");
    if (cJSON_IsNumber(z))
        cJSON_AddItemToArray(point, cJSON_Duplicate(z, FALSE));
    return point;
}

static cJSON *shape_about(const double *middle, gboolean is_outline)
{
    static const double square[][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
    static const double line[][2] = {{-2, 0}, {2, 0}};
    cJSON *points = cJSON_CreateArray();
    for (guint i = 0; i < (is_outline ? G_N_ELEMENTS(square) : G_N_ELEMENTS(line)); i++) {
        const double *corner = is_outline ? square[i] : line[i];
        cJSON_AddItemToArray(points, thr_point_to_json(middle[0] + HALF_SIZE * corner[0],
                                                       middle[1] + HALF_SIZE * corner[1]));
    }
    return points;
}

static cJSON *required_value(ThrProject *project, const ThrField *field, const double *middle)
{
    switch (field->type) {
    case THR_FIELD_LINE:
    case THR_FIELD_OUTLINE:
        return shape_about(middle, field->type == THR_FIELD_OUTLINE);
    case THR_FIELD_POINT: {
        int side = g_str_equal(field->key, "to") - g_str_equal(field->key, "from");
        return thr_point_to_json(middle[0] + 2 * HALF_SIZE * side, middle[1]);
    }
    case THR_FIELD_POINT_3D: {
        gboolean is_eye = g_str_equal(field->key, "at");
        double point[] = {middle[0], middle[1] - (is_eye ? 15 : 0), is_eye ? 6 : 1};
        return cJSON_CreateDoubleArray(point, 3);
    }
    case THR_FIELD_NUMBER:
    case THR_FIELD_INTEGER:
        return cJSON_CreateNumber(g_str_equal(field->key, "to") ? 2 * HALF_SIZE : field->min);
    default: {
        g_auto(GStrv) names = thr_offers_names(project, field);
        return names[0] ? cJSON_CreateString(names[0]) : NULL;
    }
    }
}

/* A key a few seconds after a mover's last, and further along x. */
static cJSON *next_key(const cJSON *keys, const double *middle)
{
    const cJSON *last = cJSON_GetArrayItem(keys, cJSON_GetArraySize(keys) - 1);
    double time = -KEY_SECONDS;
    thr_json_number(thr_place_find(last, "time"), &time);
    cJSON *at = cJSON_Duplicate(thr_place_find(last, "at"), TRUE);
    double x = 0;
    double y = 0;
    if (thr_point_from_json(at, &x, &y))
        thr_place_set(at, "[0]", cJSON_CreateNumber(x + KEY_METRES));
    cJSON *key = cJSON_CreateObject();
    cJSON_AddNumberToObject(key, "time", time + KEY_SECONDS);
    cJSON_AddItemToObject(key, "at", at ? at : thr_point_to_json(middle[0], middle[1]));
    return key;
}

cJSON *thr_offers_item(ThrProject *project, const char *list)
{
    const ThrRecord *record = thr_place_field(list)->record;
    double middle[2];
    find_middle(project, list, middle);
    if (g_str_equal(list, "seating")) {
        cJSON *bench = cJSON_CreateObject();
        cJSON_AddItemToObject(bench, "front", shape_about(middle, FALSE));
        return bench;
    }
    if (record == thr_place_record("movers[0].keys[0]"))
        return next_key(thr_project_get(project, list), middle);
    cJSON *item = cJSON_CreateObject();
    for (int i = 0; i < 2 && g_str_equal(list, "movers"); i++)
        thr_place_insert(item, "keys", -1, next_key(thr_place_find(item, "keys"), middle));
    for (guint i = 0; i < record->field_count; i++) {
        const ThrField *field = &record->fields[i];
        if (field->flags & THR_FIELD_REQUIRED)
            thr_place_set(item, field->key, required_value(project, field, middle));
    }
    return item;
}
