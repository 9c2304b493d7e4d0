/* Built stands and benches, and stools for listed seats where there is no modelled set. */
#pragma once

#include "motion/set/builder.h"

/* One whose `height` has been made 0 is left out. */
void thr_set_seating(ThrSetBuilder *builder, const ThrScene *scene);
