/* The slider that cuts a modelled set away above a height. It shows only while there is one. */
#pragma once

#include "app/editor/viewport/viewport.h"

/* To be laid over the viewport. */
GtkWidget *thr_cut_slider_new(ThrViewport *viewport);
