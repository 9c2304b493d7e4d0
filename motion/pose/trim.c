#include "motion/pose/trim.h"

#include "motion/match/creature-plan.h"

void thr_performance_trim(ThrPerformance *performance)
{
    thr_trajectory_clear(&performance->trajectory);
    for (int side = 0; side < 2; side++) {
        g_clear_pointer(&performance->prints[side], g_free);
        performance->print_count[side] = 0;
    }
    g_clear_pointer(&performance->pelvis_keys, g_free);
    performance->pelvis_key_count = 0;
    g_clear_pointer(&performance->creature, thr_creature_plan_free);
}

gboolean thr_performance_is_trimmed(const ThrPerformance *performance)
{
    return !performance->trajectory.keys;
}

gsize thr_performance_trim_bytes(const ThrPerformance *performance)
{
    /* A creature has about a footprint a leg for every two of its clip instances. */
    gsize creature_prints = (gsize)performance->database->skeleton->creature.leg_count *
                            performance->instance_count / 2;
    return performance->trajectory.count * sizeof(vec4s) +
           (performance->print_count[THR_LEFT] + performance->print_count[THR_RIGHT]) *
               sizeof(ThrFootprint) +
           performance->pelvis_key_count * sizeof(ThrPelvisKey) +
           creature_prints * sizeof(ThrCreaturePrint);
}
