/* Buildings with windows, cornices, doors, and awnings in the colour of their first tag. */
#pragma once

#include "motion/set/builder.h"

/* Those without a `facade` take the styles in turn. Passages are cut through their street floors.
 */
void thr_set_buildings(ThrSetBuilder *builder, const ThrScene *scene);
