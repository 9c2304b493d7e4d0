/* Characters kept from one take to the next, and loaded again when their settings or their files
 * change. For one thread at a time. */
#pragma once

#include "motion/cast/loader.h"

typedef struct ThrWardrobe ThrWardrobe;

ThrWardrobe *thr_wardrobe_new(void);
void thr_wardrobe_free(ThrWardrobe *wardrobe);

/* Gives a loader for a scene whose characters have these `settings` (see ThrTakeOrder), which must
 * outlive its use, and drops all other characters. A failure is also put in the report. */
ThrCharacterLoader thr_wardrobe_open(ThrWardrobe *wardrobe, const char *const *settings);
