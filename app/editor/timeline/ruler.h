/* The timeline's lanes as a widget: frames, progress, range, events, the clips of the agent
 * that is selected, cues and gates. */
#pragma once

#include "app/editor/live/live.h"

#include <gtk/gtk.h>

#define THR_TYPE_RULER (thr_ruler_get_type())
G_DECLARE_FINAL_TYPE(ThrRuler, thr_ruler, THR, RULER, GtkWidget)

GtkWidget *thr_ruler_new(ThrProject *project, ThrLive *live);
