/* The layout of a scene as the viewport shows it over the set and the crowd. */
#pragma once

#include "app/editor/tools/toolbox.h"

/* Draws the selection, the goals of selected groups and the tool's feedback. `all` adds the other
 * proxies, and `names` their labels. */
void thr_layout_sketch(ThrToolbox *toolbox, gboolean all, gboolean names, ThrDrawList *draw_list);

guint32 thr_event_colour(ThrEventKind kind);
