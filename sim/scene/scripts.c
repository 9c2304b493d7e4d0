#include "sim/scene/scene.h"

void thr_script_walk(const ThrScript *script, const char *place, ThrStepVisitor visit,
                     gpointer data)
{
    for (guint i = 0; i < script->count; i++) {
        ThrStep *step = &script->items[i];
        g_autofree char *own = g_strdup_printf("%s[%u]", place, i);
        visit(step, own, data);
        for (guint j = 0; j < step->choose.count; j++) {
            g_autofree char *inner = g_strdup_printf("%s.choose[%u].do", own, j);
            thr_script_walk(&step->choose.items[j].steps, inner, visit, data);
        }
    }
}

void thr_scene_walk_steps(const ThrScene *scene, ThrStepVisitor visit, gpointer data)
{
    char place[64];
    for (guint i = 0; i < scene->groups.count; i++) {
        const ThrGroup *group = &scene->groups.items[i];
        g_snprintf(place, sizeof place, "groups[%u].script", i);
        thr_script_walk(&group->script, place, visit, data);
        for (guint j = 0; j < group->agents.count; j++) {
            if (group->agents.items[j].script.count == 0)
                continue;
            g_snprintf(place, sizeof place, "groups[%u].agents[%u].script", i, j);
            thr_script_walk(&group->agents.items[j].script, place, visit, data);
        }
    }
    for (guint i = 0; i < scene->cues.count; i++) {
        g_snprintf(place, sizeof place, "cues[%u].do", i);
        thr_script_walk(&scene->cues.items[i].steps, place, visit, data);
    }
}

gboolean thr_script_moves(const ThrScript *script)
{
    for (guint i = 0; i < script->count; i++) {
        const ThrStep *step = &script->items[i];
        gboolean moves = step->go.count > 0 || step->follow.name || step->queue.count > 0 ||
                         step->chase.name || step->avoid.name || step->sit.name || step->leave;
        for (guint j = 0; j < step->choose.count; j++)
            moves |= thr_script_moves(&step->choose.items[j].steps);
        if (moves)
            return TRUE;
    }
    return FALSE;
}

int thr_step_awaited_cue(const ThrStep *step)
{
    return step->verb == THR_VERB_WAIT ? step->wait.cue.index : step->until.index;
}

ThrSubject *thr_step_subject(ThrStep *step)
{
    ThrSubject *subjects[] = {&step->face, &step->look, &step->chase, &step->avoid};
    for (guint i = 0; i < G_N_ELEMENTS(subjects); i++) {
        if (subjects[i]->kind != THR_SUBJECT_NONE)
            return subjects[i];
    }
    return NULL;
}

gboolean thr_cue_reaches(const ThrCue *cue, guint group)
{
    for (guint i = 0; i < cue->groups.count; i++) {
        if (cue->groups.items[i].index == (int)group)
            return TRUE;
    }
    return cue->groups.count == 0;
}
