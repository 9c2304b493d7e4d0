#include "app/editor/live/activity.h"

#include "app/editor/model/items.h"
#include "app/editor/model/steps.h"

static char *describe_step(ThrProject *project, const char *place)
{
    if (!*place)
        return NULL;
    g_autofree char *top = thr_place_top(place);
    g_autofree char *owner = thr_items_title(project, top);
    const ThrField *field = thr_place_field(place);
    if (!thr_field_is_script(field))
        return field && thr_place_within(place, "groups") ? g_strdup(_(field->label))
                                                          : g_steal_pointer(&owner);
    g_autofree char *words = thr_step_words(thr_project_get(project, place));
    return thr_place_within(place, "cues")
               ? g_strdup_printf(_("On the cue %s: %s"), owner, words)
               : g_strdup_printf("%d. %s", thr_place_index(place) + 1, words);
}

static char *describe_waiting(const ThrScene *scene, const ThrActivity *activity, double now)
{
    switch (activity->waiting) {
    case THR_WAITING_FOR_TIME:
        return isfinite(activity->until)
                   ? g_strdup_printf(_("For %.1f s more"), MAX(activity->until - now, 0))
                   : g_strdup(_("For good"));
    case THR_WAITING_FOR_CUE:
        return g_strdup_printf(_("For the cue %s"), scene->cues.items[activity->subject].name);
    case THR_WAITING_IN_QUEUE:
        return g_strdup_printf(_("In line at %s"), scene->queues.items[activity->subject].name);
    case THR_WAITING_FOR_SERVICE:
        return g_strdup_printf(_("Being served at %s"),
                               scene->queues.items[activity->subject].name);
    case THR_WAITING_AT_GATE:
        return g_strdup_printf(_("For %s to let it by"),
                               scene->gates.items[activity->subject].name);
    case THR_WAITING_FOR_GOOD:
        return g_strdup(_("It has nothing more to do"));
    default:
        return NULL;
    }
}

void thr_activity_describe(ThrProject *project, const ThrResult *result, const char *place,
                           guint frame, char **step, char **waiting)
{
    *step = *waiting = NULL;
    /* The journal is of the simulation, which knows nothing of edits. */
    double delay = 0;
    thr_json_number(thr_items_agent_edit(project, place, "delay"), &delay);
    double simulated = MAX(frame - round(delay * result->scene->fps), 0);
    int agent = thr_result_agent(result, place);
    ThrActivity activity;
    if (!result->journal || agent < 0 ||
        !thr_journal_activity(result->journal, agent, (guint)simulated, &activity))
        return;
    *step = describe_step(project, activity.place);
    *waiting = describe_waiting(result->scene, &activity, simulated / result->scene->fps);
}
