#include "motion/match/check.h"

#include "base/error.h"
#include "motion/match/seat-fit.h"
#include "motion/match/states.h"
#include "motion/match/surroundings.h"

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

/* Where an action is named, and by whom it is to be played. */
typedef struct {
    const ThrScene *scene;
    const ThrStates *states;
    const ThrCharacter *character; /* NULL to check only that the state exists */
    ThrReport *report;
} Check;

static void check_name(const Check *check, const char *action, const char *place)
{
    /* For these two, the speed chooses the gait. */
    if (thr_states_find(check->states, action) >= 0 || g_str_equal(action, "run") ||
        g_str_equal(action, "walk"))
        return;
    thr_report_add(check->report, THR_WARNING, place,
                   _("there is no state \"%s\", so no clip is played for it; did you mean "
                     "\"%s\"? Else add it to \"states\", and give a clip that state"),
                   action, thr_states_nearest(check->states, action));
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

static void check_action(const Check *check, const char *action, const char *place)
{
    if (!check->character)
        check_name(check, action, place);
    else if (!can_play(check->states, check->character, action))
        thr_report_add(check->report, THR_WARNING, place,
                       _("\"%s\" has no clip for \"%s\", and only walks or stands there; give "
                         "one of its clips that state"),
                       check->character->name, action);
}

static void check_sitting(const Check *check, const char *place)
{
    const ThrCharacter *character = check->character;
    const ThrSkeleton *skeleton = &character->model->skeleton;
    guint loops = 0;
    guint seated = 0;
    for (guint i = 0; i < character->clips->len; i++) {
        const ThrClip *clip = character->clips->pdata[i];
        if (g_str_equal(clip->state, "sit")) {
            loops++;
            seated += thr_seat_suits_clip(skeleton, clip);
        }
    }
    if (loops > seated)
        thr_report_add(check->report, THR_WARNING, place,
                       _("\"%s\" has a \"sit\" clip that does not suit a seat, so it plays that on "
                         "the floor in front of its seat"),
                       character->name);
    else if (loops == 0)
        thr_report_add(
            check->report, THR_WARNING, place,
            skeleton->is_humanoid
                ? _("\"%s\" has no clip for \"sit\", so it stands in front of its seat; give it "
                    "one, or let it borrow")
                : _("\"%s\" is no humanoid, so it stands in front of its seat; to have it sit on "
                    "the floor there, give one of its clips the state \"sit\""),
            character->name);
}

static void check_path(const Check *check, guint index)
{
    const ThrPath *path = &check->scene->paths.items[index];
    for (guint i = 0; i < path->marks.count; i++) {
        g_autofree char *place = g_strdup_printf("paths[%u].marks[%u].action", index, i);
        check_action(check, path->marks.items[i].action, place);
    }
}

static gboolean turns_its_head(const ThrCharacter *character)
{
    const ThrSkeleton *skeleton = &character->model->skeleton;
    return skeleton->is_humanoid && (skeleton->humanoid.head >= 0 || skeleton->humanoid.neck >= 0);
}

static void check_step(ThrStep *step, const char *place, gpointer data)
{
    const Check *check = data;
    if (step->play || step->fall)
        check_action(check, step->play ? step->play : "fall", place);
    if (step->sit.name && check->character)
        check_sitting(check, place);
    if (check->character && step->verb == THR_VERB_LOOK && !turns_its_head(check->character))
        thr_report_add(check->report, THR_WARNING, place,
                       _("\"%s\" has no humanoid's head or neck to turn; use \"face\""),
                       check->character->name);
    if (step->follow.name && check->character)
        check_path(check, step->follow.index);
}

static void check_scripts(Check *check, guint number)
{
    const ThrGroup *group = &check->scene->groups.items[number];
    g_autofree char *place = g_strdup_printf("groups[%u].script", number);
    thr_script_walk(&group->script, place, check_step, check);
    for (guint i = 0; i < group->agents.count; i++) {
        if (group->agents.items[i].script.count == 0)
            continue;
        g_autofree char *own = g_strdup_printf("groups[%u].agents[%u].script", number, i);
        thr_script_walk(&group->agents.items[i].script, own, check_step, check);
    }
}

static void check_cue(Check *check, guint index)
{
    g_autofree char *place = g_strdup_printf("cues[%u].do", index);
    thr_script_walk(&check->scene->cues.items[index].steps, place, check_step, check);
}

gboolean thr_marks_check_states(const ThrScene *scene, ThrReport *report, GError **error)
{
    g_autoptr(ThrStates) states = all_states(scene, error);
    if (!states)
        return FALSE;
    Check check = {.scene = scene, .states = states, .report = report};
    for (guint i = 0; i < scene->paths.count; i++)
        check_path(&check, i);
    for (guint i = 0; i < scene->groups.count; i++)
        check_scripts(&check, i);
    for (guint i = 0; i < scene->cues.count; i++)
        check_cue(&check, i);
    return TRUE;
}

static void check_follower(const ThrScene *scene, const ThrStates *states, const char *group_name,
                           const ThrCharacter *character, ThrReport *report)
{
    Check check = {.scene = scene, .states = states, .character = character, .report = report};
    for (guint i = 0; i < scene->groups.count; i++) {
        const ThrGroup *group = &scene->groups.items[i];
        if (!g_str_equal(group->name, group_name))
            continue;
        if (group->path.index >= 0)
            check_path(&check, group->path.index);
        g_autofree char *from = g_strdup_printf("groups[%u].from", i);
        if (group->seating >= 0)
            check_sitting(&check, from);
        check_scripts(&check, i);
        for (guint cue = 0; cue < scene->cues.count; cue++) {
            if (thr_cue_reaches(&scene->cues.items[cue], i))
                check_cue(&check, cue);
        }
    }
}

/* Stored tracks may name what the scene has since lost. */
static void check_gazes(const ThrScene *scene, const ThrTracks *tracks, ThrReport *report)
{
    const GArray *gazes = thr_tracks_actions(tracks)->gazes;
    for (guint i = 0; i < gazes->len; i++) {
        const ThrSubject *gaze = &g_array_index(gazes, ThrSubject, i);
        if (!thr_gaze_subject_exists(scene, tracks, gaze))
            thr_report_add(report, THR_WARNING, NULL,
                           _("people are to look at \"%s\", but there is no such thing in the "
                             "shot, so they look ahead"),
                           gaze->name);
    }
}

void thr_marks_check_cast(const ThrScene *scene, const ThrTracks *tracks, const ThrCast *cast,
                          ThrReport *report)
{
    check_gazes(scene, tracks, report);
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
