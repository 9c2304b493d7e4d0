/* Seating in the viewport: what a new one is given, and how seats are shown. */
#pragma once

#include "app/editor/tools/toolbox.h"

/* Completes an item whose "front" has just been drawn as `line`, by the tool's choice. */
void thr_seating_describe(ThrToolbox *toolbox, cJSON *item, ThrPoints line);

/* Adds and selects a seating that is found in the area at that place, and returns its own place. */
char *thr_seating_add_found(ThrToolbox *toolbox, const char *area);

/* Arrows from a front, the way that people face. */
void thr_seating_sketch_front(const ThrViewpoint *viewpoint, ThrPoints line, gboolean closed,
                              ThrPen pen, ThrDrawList *draw_list);

/* Marks the seats of what is selected, and with `all` those that the set does not show itself. */
void thr_seating_sketch_seats(ThrToolbox *toolbox, gboolean all, ThrDrawList *draw_list);
