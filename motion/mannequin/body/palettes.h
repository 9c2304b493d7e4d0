/* The colours of the mannequin's skin, hair and clothes. */
#pragma once

#include "motion/rig/model.h"

/* Gives the model a material for each ThrPaint, and its palettes. */
void thr_mannequin_paint(ThrModel *model);
