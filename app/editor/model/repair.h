/* Loads a scene from a document that may be invalid, as it often is between two edits. */
#pragma once

#include "sim/scene/scene.h"

/* Never NULL. Each invalid value is reported as a THR_FAILURE and dropped, or replaced by a
 * placeholder if it is required. `whole` is set to true if nothing needed repair. */
ThrScene *thr_scene_new_repaired(const cJSON *document, const char *file, ThrReport *report,
                                 gboolean *whole);
