/* The layout of a scene as the viewport shows it over the set and the crowd. */
#pragma once

#include "app/editor/tools/toolbox.h"

/* The selection, where selected groups are bound and the tool's own marks; with `all` the other
 * pieces too, and with `names` what they are called. */
void thr_layout_sketch(ThrToolbox *toolbox, gboolean all, gboolean names, ThrSketch *sketch);

guint32 thr_event_colour(ThrEventKind kind);
