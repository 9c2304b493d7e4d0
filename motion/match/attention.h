/* One agent's view of its surroundings, on its performance's clock. */
#pragma once

#include "base/random.h"
#include "motion/match/performance.h"
#include "motion/match/surroundings.h"

#define THR_LIVE_TICK_SHIFT 0.3f /* share of a tick; a live plan cannot act ahead of it */

typedef struct {
    const ThrSurroundings *surroundings;
    guint agent;
    double zero;  /* the time of the shot at which the performance's is 0 */
    float period; /* of the ticks */
    float shift;  /* seconds by which its encounters are late, so that heads do not turn as one */
} ThrAttention;

/* `entered` is as in ThrPlan. */
static inline ThrAttention thr_attention_of(const ThrPerformance *performance,
                                            const ThrSurroundings *surroundings, guint agent,
                                            double entered)
{
    float period = (float)thr_surroundings_tick_seconds(surroundings);
    float share = thr_random_unit(thr_hash_text(performance->key, "attention"));
    return (ThrAttention){.surroundings = surroundings,
                          .agent = agent,
                          .zero = entered + performance->first,
                          .period = period,
                          .shift = (performance->live ? THR_LIVE_TICK_SHIFT : -1) * share * period};
}

/* The tick whose encounter the agent attends to at a time. */
static inline int thr_attention_tick(const ThrAttention *attention, float time)
{
    return (int)floor((attention->zero + time - attention->shift) / attention->period);
}

static inline float thr_attention_start(const ThrAttention *attention, int tick)
{
    return (float)((double)tick * attention->period - attention->zero) + attention->shift;
}
