/* Mends a capture in which a solver has lost a foot, and has it point backward or upside down. */
#pragma once

#include "motion/clips/capture.h"

/* Gives each such foot a plain motion for the whole capture. Returns whether there was any. */
gboolean thr_capture_mend_feet(const ThrCapture *capture);
