/* A shot made ready for the renderer: its set and its characters in the current OpenGL context,
 * and its agents as figures at any moment. */
#pragma once

#include "app/render/framing.h"
#include "app/render/view.h"
#include "motion/match/matcher.h"

typedef struct ThrStage ThrStage;

/* An empty one. `report` must outlive it. */
ThrStage *thr_stage_new(ThrReport *report);
void thr_stage_free(ThrStage *stage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrStage, thr_stage_free)

/* Open ground is laid under all of `action`. */
void thr_stage_build_set(ThrStage *stage, const ThrScene *scene, const ThrAction *action);

/* `tracks` are of the cast's agents, and may still be growing. `performances` is borrowed; where
 * it or an entry is NULL, the agent is a marker. A NULL cast empties the stage of people. */
void thr_stage_set_crowd(ThrStage *stage, ThrCast *cast, ThrTracks *tracks,
                         ThrPerformance *const *performances);

/* Gives `view` the set and the crowd at that moment, until the stage is next changed or asked.
 * A figure's id is its agent's place in the tracks. */
gboolean thr_stage_show(ThrStage *stage, double seconds, ThrView *view, GError **error);
