/* Turns a measured head trajectory into a body trajectory. Private to sim/tracks/. */
#pragma once

#include "sim/tracks/tracks.h"

/* Smooths out the sway of each stride and the tracker's noise, and works out headings. */
void thr_track_smooth_measured(ThrTrack *track, double fps);
