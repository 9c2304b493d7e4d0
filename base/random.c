#include "base/random.h"

#include <math.h>

/* The finaliser of MurmurHash3: every input bit reaches every output bit. */
static guint32 mix(guint32 bits)
{
    bits = (bits ^ (bits >> 16)) * 0x85ebca6bU;
    bits = (bits ^ (bits >> 13)) * 0xc2b2ae35U;
    return bits ^ (bits >> 16);
}

guint32 thr_hash(guint32 key, guint32 value)
{
    return mix(key ^ mix(value + 0x9e3779b9U));
}

guint32 thr_hash_text(guint32 key, const char *text)
{
    guint32 folded = 2166136261U; /* FNV-1a */
    for (const guchar *byte = (const guchar *)text; *byte; byte++)
        folded = (folded ^ *byte) * 16777619U;
    return thr_hash(key, folded);
}

guint32 thr_agent_key(guint32 seed, const char *group, guint32 index)
{
    return thr_hash(thr_hash_text(mix(seed), group), index);
}

float thr_random_unit(guint32 key)
{
    return (float)(mix(key) >> 8) * 0x1p-24f;
}

/* The Box-Muller transform, with rejection of the tails. */
float thr_random_normal(guint32 key)
{
    for (guint32 attempt = 0;; attempt += 2) {
        float radius = sqrtf(-2 * logf(1 - thr_random_unit(thr_hash(key, attempt))));
        float value = radius * cosf(2 * (float)G_PI * thr_random_unit(thr_hash(key, attempt + 1)));
        if (fabsf(value) <= 2.5f)
            return value;
    }
}
