/* The crowd's part of a picture: which figures show and how finely, their poses, their draws. */
#pragma once

#include "app/render/shadows.h"
#include "app/render/view.h"

typedef struct ThrFigures ThrFigures;

ThrFigures *thr_figures_new(void);
void thr_figures_free(ThrFigures *figures);

/* Culls and poses the figures of `view`, which must outlive the draws that follow. */
ThrDrawn thr_figures_prepare(ThrFigures *figures, const ThrView *view, const ThrFrustum *frustum,
                             const ThrShadows *shadows);

void thr_figures_draw(ThrFigures *figures, ThrPrograms *programs, guint features);
void thr_figures_draw_shadows(ThrFigures *figures, ThrPrograms *programs, int cascade);
/* Darkens the ground, which has been drawn, where bodies hide the sky from it. */
void thr_figures_draw_contacts(ThrFigures *figures, ThrPrograms *programs);
