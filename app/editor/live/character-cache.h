/* Characters kept from one run to the next, and loaded again when their settings or their files
 * change. For one thread at a time. */
#pragma once

#include "motion/cast/loader.h"

typedef struct ThrCharacterCache ThrCharacterCache;

ThrCharacterCache *thr_character_cache_new(void);
void thr_character_cache_free(ThrCharacterCache *cache);

/* Gives a loader for a scene whose characters have these `settings` (see ThrSimRunRequest), which
 * must outlive its use, and drops all other characters. A failure is also put in the report. */
ThrCharacterLoader thr_character_cache_open(ThrCharacterCache *cache, const char *const *settings);
