/* Finds where a crowd is held up. */
#pragma once

#include "base/report.h"
#include "sim/crowd/crowd.h"
#include "sim/scene/scene.h"

/* Waits for the device, and adds a warning for each of the largest jams, with what to try. */
gboolean thr_jams_report(const ThrScene *scene, const ThrCrowd *crowd, ThrReport *report,
                         GError **error);
