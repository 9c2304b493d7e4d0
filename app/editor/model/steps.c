#include "app/editor/model/steps.h"

#include "app/editor/model/offers.h"
#include "app/editor/model/references.h"
#include "sim/scene/records.h"

gboolean thr_field_is_script(const ThrField *field)
{
    return field && field->record == &thr_step_record;
}

const ThrField *thr_verb_field(ThrVerb verb)
{
    return thr_record_field(&thr_step_record, thr_verbs[verb].key);
}

gboolean thr_field_is_verb(const ThrField *field)
{
    for (ThrVerb verb = 0; verb < THR_VERB_COUNT; verb++) {
        if (field == thr_verb_field(verb))
            return TRUE;
    }
    return FALSE;
}

gboolean thr_verb_takes_place(ThrVerb verb)
{
    return verb == THR_VERB_GO || verb == THR_VERB_FOLLOW || verb == THR_VERB_SIT ||
           verb == THR_VERB_QUEUE ||
           (verb < THR_VERB_COUNT && thr_verb_field(verb)->type == THR_FIELD_SUBJECT);
}

ThrVerb thr_step_verb(const cJSON *step)
{
    ThrVerb verb = 0;
    while (verb < THR_VERB_COUNT && !thr_place_find(step, thr_verbs[verb].key))
        verb++;
    return verb;
}

gboolean thr_step_uses(const cJSON *step, const ThrField *field)
{
    ThrVerb verb = thr_step_verb(step);
    const cJSON *given = thr_place_find(step, field->key);
    if (verb == THR_VERB_COUNT)
        return FALSE;
    if (field == thr_verb_field(verb))
        return !cJSON_IsTrue(given);
    return given || g_strv_contains(thr_verbs[verb].options, field->key);
}

static void append_amount(GString *words, const ThrField *field, const cJSON *value)
{
    double mean = 0;
    double spread = 0;
    thr_json_number(cJSON_IsObject(value) ? thr_place_find(value, "mean") : value, &mean);
    g_string_append_printf(words, "%.4g", mean);
    if (thr_json_number(thr_place_find(value, "spread"), &spread) && spread > 0)
        g_string_append_printf(words, " ± %.4g", spread);
    g_string_append_printf(words, " %s", field->unit ? field->unit : "");
}

static void append_value(GString *words, const ThrField *field, const cJSON *value)
{
    double x = 0;
    double y = 0;
    if (thr_point_from_json(value, &x, &y)) {
        g_string_append_printf(words, "(%.1f, %.1f)", x, y);
    } else if (cJSON_IsArray(value)) {
        for (const cJSON *item = value->child; item; item = item->next) {
            if (item != value->child)
                g_string_append(words, field->type == THR_FIELD_TARGETS ? _(", then ") : _(" or "));
            append_value(words, field, item);
        }
    } else if (field->unit && !cJSON_IsString(value)) {
        append_amount(words, field, value);
    } else {
        g_autofree char *name = thr_name_from_json(value);
        g_string_append(words, name ? name : "?");
    }
}

/* `phrase` has the value in place of any "%s". */
static void append_phrase(GString *words, const char *phrase, const cJSON *step, const char *key)
{
    g_autoptr(GString) value = g_string_new(NULL);
    g_autoptr(GString) whole = g_string_new(phrase);
    append_value(value, thr_record_field(&thr_step_record, key), thr_place_find(step, key));
    g_string_replace(whole, "%s", value->str, 1);
    g_string_append(words, whole->str);
}

char *thr_step_words(const cJSON *step)
{
    static const char *const verbs[THR_VERB_COUNT] = {
        [THR_VERB_GO] = N_("Go to %s"),        [THR_VERB_FOLLOW] = N_("Follow %s"),
        [THR_VERB_WAIT] = N_("Wait %s"),       [THR_VERB_PLAY] = N_("Play %s"),
        [THR_VERB_SIT] = N_("Sit on %s"),      [THR_VERB_QUEUE] = N_("Queue at %s"),
        [THR_VERB_FACE] = N_("Face %s"),       [THR_VERB_LOOK] = N_("Look at %s"),
        [THR_VERB_CHASE] = N_("Chase %s"),     [THR_VERB_AVOID] = N_("Keep away from %s"),
        [THR_VERB_FALL] = N_("Fall down"),     [THR_VERB_FIRE] = N_("Fire the cue %s"),
        [THR_VERB_REPEAT] = N_("Start again"), [THR_VERB_LEAVE] = N_("Leave the shot"),
    };
    static const char *const options[][2] = {
        {"speed", N_(" at %s")},        {"within", N_(", within %s")},
        {"for", N_(" for %s")},         {"until", N_(" until %s")},
        {"standing", N_(", standing")}, {"walking", N_(", while going on")},
    };
    ThrVerb verb = thr_step_verb(step);
    if (verb == THR_VERB_COUNT)
        return g_strdup(_("Does not say what to do"));
    const cJSON *value = thr_place_find(step, thr_verbs[verb].key);
    if (verb == THR_VERB_CHOOSE)
        return g_strdup_printf(_("Choose one of %d"), cJSON_GetArraySize(value));
    if (cJSON_IsFalse(value))
        return g_strdup(_("Do nothing"));
    const char *phrase = verbs[verb] ? _(verbs[verb]) : thr_verbs[verb].key;
    if (verb == THR_VERB_WAIT && cJSON_IsString(value))
        phrase = _("Wait for %s");
    GString *words = g_string_new(NULL);
    append_phrase(words, phrase, step, thr_verbs[verb].key);
    for (guint i = 0; i < G_N_ELEMENTS(options); i++) {
        const cJSON *option = thr_place_find(step, options[i][0]);
        if (option && !cJSON_IsFalse(option) &&
            g_strv_contains(thr_verbs[verb].options, options[i][0]))
            append_phrase(words, _(options[i][1]), step, options[i][0]);
    }
    return g_string_free(words, FALSE);
}

/* The newest name on offer, other than that of the script's own group or cue. */
static cJSON *offered_name(ThrProject *project, const char *script, const ThrField *field)
{
    g_auto(GStrv) names = thr_offers_names(project, field);
    g_autofree char *top = thr_place_top(script);
    g_autofree char *own = thr_name_of(thr_project_get(project, top));
    for (guint i = g_strv_length(names); i-- > 0;) {
        if (g_strcmp0(names[i], own) != 0)
            return cJSON_CreateString(names[i]);
    }
    return NULL;
}

static cJSON *first_value(ThrProject *project, const char *script, ThrVerb verb)
{
    const ThrField *field = thr_verb_field(verb);
    if (field->type == THR_FIELD_BOOLEAN)
        return cJSON_CreateTrue();
    if (verb == THR_VERB_WAIT)
        return cJSON_CreateNumber(THR_NEW_WAIT);
    if (verb == THR_VERB_PLAY)
        return cJSON_CreateString("cheer");
    if (verb == THR_VERB_CHOOSE)
        return cJSON_Parse("[{\"weight\": 1}, {\"weight\": 1}]");
    cJSON *name = offered_name(project, script, field);
    gboolean may_be_point = verb == THR_VERB_GO || (field->flags & THR_FIELD_MAY_BE_POINT);
    return name || !may_be_point ? name : thr_offers_point(project, script);
}

cJSON *thr_step_new(ThrProject *project, const char *script, ThrVerb verb)
{
    cJSON *value = first_value(project, script, verb);
    if (!value)
        return NULL;
    cJSON *step = cJSON_CreateObject();
    cJSON_AddItemToObject(step, thr_verbs[verb].key, value);
    return step;
}

guint thr_steps_add(ThrProject *project, const char *script, cJSON *step)
{
    const cJSON *steps = thr_project_get(project, script);
    int last = cJSON_GetArraySize(steps) - 1;
    ThrVerb verb = thr_step_verb(cJSON_GetArrayItem(steps, last));
    gboolean ends = verb == THR_VERB_LEAVE || verb == THR_VERB_REPEAT || verb == THR_VERB_FALL;
    thr_project_begin(project, _("Add Step"));
    guint index = thr_project_insert(project, script, ends ? last : -1, step);
    thr_project_end(project);
    return index;
}

void thr_steps_move(ThrProject *project, const char *script, guint from, guint to)
{
    g_autofree char *place = thr_place_item(script, from);
    if (from == to || !thr_project_get(project, place))
        return;
    cJSON *step = cJSON_Duplicate(thr_project_get(project, place), TRUE);
    thr_project_begin(project, _("Move Step"));
    thr_project_set(project, place, NULL);
    thr_project_insert(project, script, (int)to, step);
    thr_project_end(project);
}
