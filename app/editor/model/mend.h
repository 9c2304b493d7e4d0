/* A scene from a document that may be wrong, as one often is between two edits. */
#pragma once

#include "sim/scene/scene.h"

/* Never NULL: each wrong value is reported as a THR_FAILURE and then left out, or where it is
 * required given a stand-in. `whole` tells whether none was. */
ThrScene *thr_scene_new_mended(const cJSON *document, const char *file, ThrReport *report,
                               gboolean *whole);
