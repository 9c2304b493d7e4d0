/* Which frames of an agent's motion need a key. */
#pragma once

#include "motion/export/take.h"

/* Fills `frames`, which has room for all the agent's, with rising frames counted from its first.
 * Returns how many: none for a channel that stays at rest, one for another that is constant. */
guint thr_keys_choose(const ThrAgentMotion *motion, guint node, ThrNodeChannel channel,
                      guint *frames);

typedef struct {
    double frame; /* of the take; it need not be whole */
    float scale;  /* of the root, until the next key */
} ThrPresenceKey;

/* Stepped ThrPresenceKeys that hide the agent while it is absent. They span the take, so they also
 * give the animation its length. */
GArray *thr_keys_presence(const ThrExportTake *take, const ThrAgentMotion *motion);
