/* Buildings with windows, cornices, doors, and awnings in the colour of their first tag. */
#pragma once

#include "motion/set/builder.h"

/* `index` chooses its style unless it has a `facade`. `passages` are cut through its street floor.
 */
void thr_set_building(ThrSetBuilder *builder, const ThrBuilding *building, guint index,
                      ThrShape *passages);
