#include "motion/match/check.h"

#include "base/error.h"
#include "motion/match/states.h"

/* The machine, with the states that the scene only gives to clips. */
static ThrStates *all_states(const ThrScene *scene, GError **error)
{
    ThrStates *states = thr_states_new(scene, error);
    for (guint i = 0; states && i < scene->characters.count; i++) {
        const ThrSceneCharacter *character = &scene->characters.items[i];
        for (guint k = 0; k < character->clips.count; k++) {
            if (character->clips.items[k].state)
                thr_states_add(states, character->clips.items[k].state);
        }
    }
    return states;
}

static char *place_of(guint path, guint mark)
{
    return g_strdup_printf("paths[%u].marks[%u].action", path, mark);
}

gboolean thr_marks_check_states(const ThrScene *scene, ThrReport *report, GError **error)
{
    g_autoptr(ThrStates) states = all_states(scene, error);
    for (guint i = 0; states && i < scene->paths.count; i++) {
        const ThrPath *path = &scene->paths.items[i];
        for (guint k = 0; k < path->marks.count; k++) {
            const char *action = path->marks.items[k].action;
            /* For these two, the speed chooses the gait. */
            if (thr_states_find(states, action) >= 0 || g_str_equal(action, "run") ||
                g_str_equal(action, "walk"))
                continue;
            g_autofree char *place = place_of(i, k);
            thr_report_add(report, THR_WARNING, place,
                           _("there is no state \"%s\", so no clip is played for it; did you mean "
                             "\"%s\"? Else add it to \"states\", and give a clip that state"),
                           action, thr_states_nearest(states, action));
        }
    }
    return states != NULL;
}

/* Ordinary states have stand-ins, and any humanoid can flee by running or step over a hurdle. */
static gboolean can_play(const ThrStates *states, const ThrCharacter *character, const char *action)
{
    int state = thr_states_find(states, action);
    if (state < 0)
        return TRUE;
    ThrStateTraits traits = thr_states_traits(states, state);
    if (!traits.marked || traits.runs ||
        (traits.hurdle > 0 && character->model->skeleton.is_humanoid))
        return TRUE;
    for (guint i = 0; i < character->clips->len; i++) {
        if (g_str_equal(((const ThrClip *)character->clips->pdata[i])->state, action))
            return TRUE;
    }
    return FALSE;
}

static void check_follower(const ThrScene *scene, const ThrStates *states, const char *group_name,
                           const ThrCharacter *character, ThrReport *report)
{
    for (guint i = 0; i < scene->groups.count; i++) {
        const ThrGroup *group = &scene->groups.items[i];
        if (group->path.index < 0 || !g_str_equal(group->name, group_name))
            continue;
        const ThrPath *path = &scene->paths.items[group->path.index];
        for (guint k = 0; k < path->marks.count; k++) {
            if (can_play(states, character, path->marks.items[k].action))
                continue;
            g_autofree char *place = place_of(group->path.index, k);
            thr_report_add(report, THR_WARNING, place,
                           _("\"%s\" has no clip for \"%s\", and only walks or stands there; give "
                             "one of its clips that state"),
                           character->name, path->marks.items[k].action);
        }
    }
}

void thr_marks_check_cast(const ThrScene *scene, const ThrTracks *tracks, const ThrCast *cast,
                          ThrReport *report)
{
    g_autoptr(ThrStates) states = all_states(scene, NULL);
    /* For each character, one more than the group in which it was last checked. */
    g_autofree guint *checked = g_new0(guint, cast->character_count);
    for (guint i = 0; states && i < cast->actor_count; i++) {
        guint group = thr_tracks_agent(tracks, i)->group;
        guint character = cast->actors[i].character;
        if (checked[character] != group + 1)
            check_follower(scene, states, thr_tracks_group_name(tracks, group),
                           cast->characters[character], report);
        checked[character] = group + 1;
    }
}
