/* Draws the crowd: culling, levels of detail, skinning matrices and instanced draws.
 * Figures that are small in the picture, or beyond the budget, are splatted as capsules. */
#pragma once

#include "app/render/shadows.h"
#include "app/render/view.h"

typedef struct ThrFigures ThrFigures;

ThrFigures *thr_figures_new(void);
void thr_figures_free(ThrFigures *figures);

/* Culls and poses the figures of `view`, which must outlive the draws that follow. `smooth` is
 * whether the picture is antialiased. */
ThrDrawStats thr_figures_prepare(ThrFigures *figures, const ThrView *view,
                                 const ThrFrustum *frustum, const ThrShadows *shadows,
                                 gboolean smooth);

void thr_figures_draw_near(ThrFigures *figures, ThrPrograms *programs, guint features);
/* In a smooth picture, draw all else first. */
void thr_figures_draw_far(ThrFigures *figures, ThrPrograms *programs, guint features);
/* Before anything else is drawn on that map. */
void thr_figures_draw_shadows(ThrFigures *figures, ThrPrograms *programs, const ThrShadows *shadows,
                              int cascade);
/* Contact shadows: darkens the ground under each figure. Draw the ground first. */
void thr_figures_draw_contacts(ThrFigures *figures, ThrPrograms *programs);
