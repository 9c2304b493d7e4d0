/* Makes a playblast of the playhead's range in the background: a movie or numbered pictures. */
#pragma once

#include "app/editor/tools/toolbox.h"

#include <gtk/gtk.h>

/* Over the window of `widget`. It keeps nothing of the toolbox but its scene and its view. */
void thr_playblast_dialog_open(GtkWidget *widget, const ThrToolbox *toolbox);
