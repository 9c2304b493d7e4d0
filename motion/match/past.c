#include "motion/match/past.h"

#include "motion/match/blend.h"
#include "motion/match/feet.h"

/* Seconds. */
#define RECENT 1.0f
#define TOO_LATE 0.17f /* before landing, to put a foot elsewhere */
#define SHORTEST_STRETCH 0.05f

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
    float apart =
        thr_course_at(&old->course, thr_performance_time(old, past->now)).yaw -
        thr_course_at(&performance->course, thr_performance_time(performance, past->now)).yaw;
    for (guint i = 0; i < performance->course.count; i++)
        performance->course.keys[i].w += THR_TAU * rintf(apart / THR_TAU);
}

void thr_past_keep_stretches(ThrPast *past, const ThrPerformance *performance, GArray *stretches)
{
    float shift = shift_of(past, performance);
    float now = thr_performance_time(performance, past->now);
    for (guint i = 0; i < past->stretches->len; i++) {
        ThrStretch stretch = g_array_index(past->stretches, ThrStretch, i);
        stretch.start = MAX(stretch.start + shift, 0.5f - THR_COURSE_MARGIN);
        stretch.end += shift;
        /* A running foot is in the air before its stretch begins. */
        gboolean lifted =
            stretch.piece->step && stretch.piece->step->flies && stretch.start < now + TOO_LATE;
        if (stretch.start > now && !lifted)
            break;
        if (!thr_stretch_steps(&stretch))
            stretch.end = MIN(stretch.end, MAX(now, stretch.start + SHORTEST_STRETCH));
        else if (stretch.end > now + TOO_LATE)
            stretch.anchor = thr_stretch_anchor(&performance->course, stretch.end);

        if (stretch.end > now - RECENT)
            g_array_append_val(stretches, stretch);
        else if (thr_stretch_steps(&stretch))
            past->anchors[stretch.manner] = stretch.anchor;
    }
}

void thr_past_keep_beat(const ThrPast *past, ThrPerformance *performance)
{
    if (!past->performance)
        return;
    float then = thr_performance_time(past->performance, past->now);
    float now = thr_performance_time(performance, past->now);
    const ThrBeat *old = thr_beat_at(past->performance, then);
    ThrBeat *newest = (ThrBeat *)thr_beat_at(performance, now);
    const ThrBeat *end = performance->beats + performance->beat_count;
    /* The one before may still be fading out, in either plan. */
    for (ThrBeat *beat = newest - (newest > performance->beats); beat <= newest; beat++) {
        const ThrBeat *same = old - (old->piece != beat->piece && old > past->performance->beats);
        if (same->piece != beat->piece || beat->piece->step)
            continue;
        float behind = thr_beat_time(same, then) - thr_beat_time(beat, now);
        for (ThrBeat *next = beat; next < end && next->piece == beat->piece; next++)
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
    /* The first is stood on when the first stretch begins. */
    float landed = is_first ? performance->beats->start : print->land;
    const ThrFootprint *old =
        thr_footprint_at(past->performance, side, landed - shift - (is_first ? 0 : 0.01f));
    if (!is_first && fabsf(old->land + shift - print->land) > 0.01f)
        return;
    if (landed < now + TOO_LATE) {
        print->spot = old->spot;
        print->tilt = old->tilt;
    }
    if (!is_first && old->lift + shift < now)
        print->lift = MAX(old->lift + shift, print[-1].land + 0.01f);
}
