/* Gates, queues and movers in the viewport: what a new one is given, and how each is shown. */
#pragma once

#include "app/editor/tools/toolbox.h"

#define THR_OPEN_COLOUR 0x26a269ff
#define THR_CLOSED_COLOUR 0xe01b24ff

/* These two complete an item whose "points" have just been drawn as `line`, by the tool's choice.
 */
void thr_furniture_describe_gate(ThrToolbox *toolbox, cJSON *item, ThrPoints line);
void thr_furniture_describe_mover(ThrToolbox *toolbox, cJSON *item, ThrPoints line);

/* Draws the proxy of a gate, a queue or a mover as it is at the current frame. */
void thr_furniture_sketch(ThrToolbox *toolbox, const ThrProxy *proxy, gboolean selected,
                          ThrDrawList *draw_list);

/* The place of the mover whose body is under the pointer at the current frame, or NULL. */
char *thr_furniture_pick_mover(ThrToolbox *toolbox);
