/* Who walks with whom. A party's members have indexes that follow each other in their group. */
#pragma once

#include "base/random.h"
#include "sim/scene/groups.h"

#define THR_TRIO_SHARE 0.25f /* of those parties that are not of one */

/* The size, from 1 to 3, of a party that begins at `index`. `key` is that agent's. */
static inline guint thr_group_party_size(const ThrGroup *group, guint index, guint32 key)
{
    if (group->companions == 0 || index < group->agents.count)
        return 1;
    float mean_party = 2 + THR_TRIO_SHARE;
    float chance = group->companions / (mean_party - (mean_party - 1) * group->companions);
    float draw = thr_random_unit(thr_hash_text(key, "companions")) / chance;
    guint size = draw < THR_TRIO_SHARE ? 3 : draw < 1 ? 2 : 1;
    return MIN(size, group->agents.count + group->count - index);
}
