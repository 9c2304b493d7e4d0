/* Tracks as a list of agents, for a simulation to which more are added while it runs. */
#pragma once

#include "sim/tracks/tracks.h"

/* As thr_tracks_new(), with `spare` more agents in a group that is not the scene's. */
ThrTracks *thr_tracks_new_with_spares(const ThrScene *scene, const char *const *actions,
                                      guint spare);
