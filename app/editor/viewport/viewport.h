/* The view of the scene: it draws the set, the crowd and the overlays, moves the viewpoint, and
 * hands the pointer to the tools. It signals "changed" when the toolbox may have changed. */
#pragma once

#include "app/editor/viewport/overlays.h"

#include <adwaita.h>

#define THR_TYPE_VIEWPORT (thr_viewport_get_type())
G_DECLARE_FINAL_TYPE(ThrViewport, thr_viewport, THR, VIEWPORT, AdwBin)

ThrViewport *thr_viewport_new(ThrProject *project, ThrLive *live);

/* After changing either, call thr_viewport_refresh(). */
ThrToolbox *thr_viewport_toolbox(ThrViewport *viewport);
ThrOverlays *thr_viewport_overlays(ThrViewport *viewport);
void thr_viewport_refresh(ThrViewport *viewport);
