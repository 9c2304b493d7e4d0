/* A scene's movers as moving parts of its set: each is its model, or else a box. */
#pragma once

#include "motion/set/builder.h"

/* One whose model cannot be read is a box. */
void thr_set_movers(ThrSetBuilder *builder, const ThrScene *scene);

/* Fails for such a model, and reports one that does not suit its mover's size. */
gboolean thr_set_check_movers(const ThrScene *scene, ThrReport *report, GError **error);
