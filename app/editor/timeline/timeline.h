/* The timeline: the transport's buttons, the frame and the range as numbers, the simulation's
 * progress, and the ruler. It keeps the playhead moving. Its buttons use the workspace's actions.
 */
#pragma once

#include "app/editor/live/live.h"

#include <gtk/gtk.h>

#define THR_TYPE_TIMELINE (thr_timeline_get_type())
G_DECLARE_FINAL_TYPE(ThrTimeline, thr_timeline, THR, TIMELINE, GtkBox)

GtkWidget *thr_timeline_new(ThrProject *project, ThrLive *live);
