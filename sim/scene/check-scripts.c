/* The checks that span the fields of a step, and the steps and cues of a scene. */
#include "sim/scene/reader.h"
#include "sim/scene/records.h"

static gboolean is_given(const cJSON *step, const char *key)
{
    const cJSON *value = cJSON_GetObjectItemCaseSensitive(step, key);
    return value && !cJSON_IsNull(value);
}

static gboolean fail_without_verb(ThrReader *reader)
{
    g_autoptr(GString) verbs = g_string_new(NULL);
    for (guint verb = 0; verb < THR_VERB_COUNT; verb++)
        g_string_append_printf(verbs, "%s%s", verb ? ", " : "", thr_verbs[verb].key);
    return thr_reader_fail(reader, _("does not say what to do; give it one of: %s"), verbs->str);
}

gboolean thr_check_step(ThrReader *reader, const cJSON *json, void *value)
{
    ThrStep *step = value;
    const ThrVerbKeys *found = NULL;
    for (guint verb = 0; verb < THR_VERB_COUNT; verb++) {
        if (!is_given(json, thr_verbs[verb].key))
            continue;
        if (found)
            return thr_reader_fail(reader, _("has both \"%s\" and \"%s\"; make them two steps"),
                                   found->key, thr_verbs[verb].key);
        found = &thr_verbs[verb];
        step->verb = verb;
    }
    if (!found)
        return fail_without_verb(reader);
    for (const cJSON *item = json->child; item; item = item->next) {
        if (thr_record_field(&thr_step_record, item->string) && !cJSON_IsNull(item) &&
            !g_str_equal(item->string, found->key) &&
            !g_strv_contains(found->options, item->string))
            thr_reader_warn(reader, item->string, _("has no effect on \"%s\"; remove it"),
                            found->key);
    }
    if (!g_strv_contains(found->options, "for")) {
        step->duration.mean = NAN;
        step->until.index = -1;
    }
    return TRUE;
}

gboolean thr_check_ripple(ThrReader *reader, const cJSON *json, void *value)
{
    const ThrRipple *ripple = value;
    if (json && json->child && isnan(ripple->from.x))
        thr_reader_warn(reader, "from",
                        _("is missing, so the cue reaches all at once; give the "
                          "point where the ripple starts"));
    return TRUE;
}

typedef struct {
    ThrReader *reader;
    const ThrScene *scene;
    int group;       /* whose script it is, or -1 */
    gboolean *fired; /* for each cue: whether a step fires it */
} Survey;

static void survey_step(ThrStep *step, const char *place, gpointer data)
{
    const Survey *survey = data;
    ThrSubject *subject = thr_step_subject(step);
    if (subject && subject->kind == THR_SUBJECT_CAMERA)
        subject->point = survey->scene->cameras.items[subject->index].at;
    if (step->verb == THR_VERB_FIRE)
        survey->fired[step->fire.index] = TRUE;
    int awaited = thr_step_awaited_cue(step);
    const ThrCue *cue = awaited >= 0 ? &survey->scene->cues.items[awaited] : NULL;
    if (cue && survey->group >= 0 && !cue->enter.name && !thr_cue_reaches(cue, survey->group))
        thr_report_add(survey->reader->report, THR_WARNING, place,
                       _("waits for \"%s\", which does not reach this group; add it to the cue's "
                         "groups"),
                       cue->name);
}

static gboolean takes_time(const ThrStep *step)
{
    switch (step->verb) {
    case THR_VERB_WAIT:
        return step->wait.cue.name || step->wait.time.mean > 0 || step->wait.time.spread > 0;
    case THR_VERB_PLAY:
        return !step->walking && step->duration.mean != 0;
    case THR_VERB_LOOK:
        return !step->walking && (step->duration.mean > 0 || step->until.name);
    case THR_VERB_FALL:
    case THR_VERB_LEAVE:
        return step->fall || step->leave;
    case THR_VERB_FIRE:
    case THR_VERB_REPEAT:
        return FALSE;
    default:
        return step->duration.mean != 0;
    }
}

/* Warns of each `repeat` that is sure to be reached in no time, and of steps that are never
 * reached. Returns whether time may have passed by the end, given whether it may have `before`. */
static gboolean check_flow(ThrReader *reader, const ThrScript *script, gboolean before)
{
    for (guint i = 0; i < script->count; i++) {
        const ThrStep *step = &script->items[i];
        gsize length = thr_reader_enter_item(reader, i);
        gboolean after = before || (step->verb != THR_VERB_CHOOSE && takes_time(step));
        for (guint j = 0; j < step->choose.count; j++) {
            gsize outer = reader->place->len;
            g_string_append_printf(reader->place, ".choose[%u].do", j);
            after |= check_flow(reader, &step->choose.items[j].steps, before);
            thr_reader_leave(reader, outer);
        }
        if (step->repeat && !before)
            thr_reader_warn(reader, "repeat",
                            _("makes a loop that takes no time; add a step such as a wait"));
        if ((step->repeat || step->leave || step->fall) && i + 1 < script->count)
            thr_reader_warn(reader, thr_verbs[step->verb].key,
                            _("ends the list, so the steps after it are never done; remove them"));
        before = after;
        thr_reader_leave(reader, length);
    }
    return before;
}

/* The reader is at the script's place. */
static void check_script(Survey *survey, const ThrScript *script)
{
    thr_script_walk(script, survey->reader->place->str, survey_step, survey);
    check_flow(survey->reader, script, FALSE);
}

void thr_check_scripts(ThrReader *reader, const ThrScene *scene)
{
    g_autofree gboolean *fired = g_new0(gboolean, scene->cues.count + 1);
    Survey survey = {.reader = reader, .scene = scene, .fired = fired};
    for (guint i = 0; i < scene->groups.count; i++) {
        const ThrGroup *group = &scene->groups.items[i];
        survey.group = (int)i;
        g_string_printf(reader->place, "groups[%u].script", i);
        check_script(&survey, &group->script);
        for (guint j = 0; j < group->agents.count; j++) {
            if (group->agents.items[j].script.count == 0)
                continue;
            g_string_printf(reader->place, "groups[%u].agents[%u].script", i, j);
            check_script(&survey, &group->agents.items[j].script);
        }
    }
    survey.group = -1;
    for (guint i = 0; i < scene->cues.count; i++) {
        g_string_printf(reader->place, "cues[%u].do", i);
        check_script(&survey, &scene->cues.items[i].steps);
    }
    for (guint i = 0; i < scene->cues.count; i++) {
        const ThrCue *cue = &scene->cues.items[i];
        g_string_printf(reader->place, "cues[%u]", i);
        if (!fired[i] && isnan(cue->at) && isnan(cue->every) && !cue->enter.name && !cue->near.name)
            thr_reader_warn(reader, NULL,
                            _("nothing in the scene fires \"%s\"; give it a time or a trigger, or "
                              "fire it from a script"),
                            cue->name);
        if (cue->enter.name && cue->near.name)
            thr_reader_warn(reader, "near", _("fires only for those who are in \"%s\" too"),
                            cue->enter.name);
    }
    g_string_truncate(reader->place, 0);
}
