/* The members of ThrTrackSet. */
#pragma once

#include "app/library/calls.h"

struct ThrTrackSet {
    ThrTracks *tracks; /* with the edits of the scene that they were made for */
    double origin[2];  /* that scene's */
    gboolean is_simulated;
};
