/* A shot made ready for the renderer: its set and its characters in the current OpenGL context,
 * and its agents as figures at any moment. */
#pragma once

#include "app/render/view.h"
#include "motion/match/matcher.h"

typedef struct ThrStage ThrStage;

/* An empty one. `report` must outlive it. */
ThrStage *thr_stage_new(ThrReport *report);
void thr_stage_free(ThrStage *stage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrStage, thr_stage_free)

/* Keeps nothing of `set`, a model without joints. */
void thr_stage_set_set(ThrStage *stage, const ThrModel *set);

/* `tracks` are of the cast's agents, and may still be growing. The first `performed` entries of
 * `performances` are borrowed; other agents hold one pose. A NULL cast removes the crowd. */
void thr_stage_set_crowd(ThrStage *stage, ThrCast *cast, ThrTracks *tracks,
                         ThrPerformance *const *performances, guint performed);

/* Gives `view` the set and the crowd at that moment, valid until the next call on the stage.
 * A figure's id is its agent's place in the tracks. */
gboolean thr_stage_show(ThrStage *stage, double seconds, ThrView *view, GError **error);

/* The ThrFigures of the view last given, which the caller may tint or thin out. */
GArray *thr_stage_figures(ThrStage *stage);
