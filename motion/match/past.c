#include "motion/match/past.h"

#include "motion/match/blend.h"
#include "motion/match/feet.h"

/* Seconds, tuned by hand on scripted tracks. */
#define RECENT 1.0f
#define TOO_LATE 0.17f /* before landing, to put a foot elsewhere */
#define SHORTEST_INTERVAL 0.05f

/* What to add to a time of the old plan to have it in the new. */
static float shift_of(const ThrPast *past, const ThrPerformance *performance)
{
    return (float)(past->performance->first - performance->first);
}

void thr_past_align(const ThrPast *past, ThrPerformance *performance)
{
    const ThrPerformance *old = past->performance;
    if (!old)
        return;
    float apart = thr_root_at(old, thr_performance_time(old, past->now)).yaw -
                  thr_root_at(performance, thr_performance_time(performance, past->now)).yaw;
    for (guint i = 0; i < performance->trajectory.count; i++)
        performance->trajectory.keys[i].w += THR_TAU * rintf(apart / THR_TAU);
}

void thr_past_keep_intervals(ThrPast *past, const ThrPerformance *performance, GArray *intervals)
{
    float shift = shift_of(past, performance);
    float now = thr_performance_time(performance, past->now);
    for (guint i = 0; i < past->intervals->len; i++) {
        ThrTrackInterval interval = g_array_index(past->intervals, ThrTrackInterval, i);
        interval.start = MAX(interval.start + shift, 0.5f - THR_TRAJECTORY_MARGIN);
        interval.end += shift;
        /* A running foot is in the air before its interval begins. */
        gboolean lifted = interval.segment->step && interval.segment->step->flies &&
                          interval.start < now + TOO_LATE;
        if (interval.start > now && !lifted)
            break;
        if (!thr_interval_is_step(&interval))
            interval.end = MIN(interval.end, MAX(now, interval.start + SHORTEST_INTERVAL));
        else if (interval.end > now + TOO_LATE)
            interval.anchor = thr_interval_anchor(&performance->trajectory, interval.end);

        if (interval.end > now - RECENT)
            g_array_append_val(intervals, interval);
        else if (thr_interval_is_step(&interval))
            past->anchors[interval.mode] = interval.anchor;
    }
}

void thr_past_keep_instance(const ThrPast *past, ThrPerformance *performance)
{
    if (!past->performance)
        return;
    float then = thr_performance_time(past->performance, past->now);
    float now = thr_performance_time(performance, past->now);
    const ThrClipInstance *old = thr_instance_at(past->performance, then);
    ThrClipInstance *newest = (ThrClipInstance *)thr_instance_at(performance, now);
    const ThrClipInstance *end = performance->instances + performance->instance_count;
    /* The one before may still be fading out, in either plan. */
    for (ThrClipInstance *instance = newest - (newest > performance->instances); instance <= newest;
         instance++) {
        const ThrClipInstance *same =
            old - (old->segment != instance->segment && old > past->performance->instances);
        if (same->segment != instance->segment || instance->segment->step)
            continue;
        float behind = thr_instance_time(same, then) - thr_instance_time(instance, now);
        for (ThrClipInstance *next = instance; next < end && next->segment == instance->segment;
             next++)
            next->clip_time += behind;
    }
}

void thr_past_keep_print(const ThrPast *past, const ThrPerformance *performance, int side,
                         ThrFootprint *print)
{
    if (!past->performance)
        return;
    float shift = shift_of(past, performance);
    float now = thr_performance_time(performance, past->now);
    gboolean is_first = print == performance->prints[side];
    /* The first is stood on when the first interval begins. */
    float landed = is_first ? performance->instances->start : print->land;
    const ThrFootprint *old =
        thr_footprint_at(past->performance, side, landed - shift - (is_first ? 0 : 0.01f));
    if (!is_first && fabsf(old->land + shift - print->land) > 0.01f)
        return;
    if (landed < now + TOO_LATE) {
        print->spot = old->spot;
        print->support = old->support;
        print->tilt = old->tilt;
    }
    if (!is_first && old->lift + shift < now)
        print->lift = MAX(old->lift + shift, print[-1].land + 0.01f);
}
