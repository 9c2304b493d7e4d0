/* Draws the crowd: culling, levels of detail, skinning matrices and instanced draws. */
#pragma once

#include "app/render/shadows.h"
#include "app/render/view.h"

typedef struct ThrFigures ThrFigures;

ThrFigures *thr_figures_new(void);
void thr_figures_free(ThrFigures *figures);

/* Culls and poses the figures of `view`, which must outlive the draws that follow. */
ThrDrawStats thr_figures_prepare(ThrFigures *figures, const ThrView *view,
                                 const ThrFrustum *frustum, const ThrShadows *shadows);

void thr_figures_draw(ThrFigures *figures, ThrPrograms *programs, guint features);
void thr_figures_draw_shadows(ThrFigures *figures, ThrPrograms *programs, int cascade);
/* Contact shadows: darkens the ground under each figure. Draw the ground first. */
void thr_figures_draw_contacts(ThrFigures *figures, ThrPrograms *programs);
