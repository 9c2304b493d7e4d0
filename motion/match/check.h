/* Finds, without a device, what would keep a scene's marks from being played as it asks. */
#pragma once

#include "motion/cast/cast.h"

/* Fails if the scene's `states` are wrong. Warns of each mark that names no known state. */
gboolean thr_marks_check_states(const ThrScene *scene, ThrReport *report, GError **error);

/* Warns of each mark for which a character that follows its path has no clip. */
void thr_marks_check_cast(const ThrScene *scene, const ThrTracks *tracks, const ThrCast *cast,
                          ThrReport *report);
