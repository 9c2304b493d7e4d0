/* Draws a set and a crowd under the sun and the sky, with OpenGL 3.3. Every function needs the
 * context in which the renderer was made to be current. */
#pragma once

#include "app/render/view.h"

typedef struct ThrRenderer ThrRenderer;

ThrRenderer *thr_renderer_new(void);
void thr_renderer_free(ThrRenderer *renderer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrRenderer, thr_renderer_free)

/* Fills the bound framebuffer, which has depth, with colours that are already encoded as sRGB.
 * `drawn` may be NULL. */
gboolean thr_renderer_draw(ThrRenderer *renderer, const ThrView *view, ThrDrawStats *drawn,
                           GError **error);

/* The frustum of the last picture, for drawing more into it at the right depths. */
const ThrFrustum *thr_renderer_frustum(const ThrRenderer *renderer);

/* The direction towards the sun. */
vec3s thr_sun_direction(void);
