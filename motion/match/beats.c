#include "motion/match/beats.h"

#include "base/random.h"

#define STEP_FADE 0.4f /* seconds */
#define STILL_FADE 0.7f
#define LEAST_VIGOUR 0.12f /* the smallest step still shifts the weight */
#define TURN_RADIUS 0.3f   /* metres of travel that are worth a radian */

float thr_stretch_vigour(const ThrPerformance *performance, const ThrStretch *stretch,
                         const ThrStep *step)
{
    ThrSpot move = thr_course_move(&performance->course, stretch->start, stretch->end);
    vec3s wanted = {
        {move.at.x / performance->size, move.yaw * TURN_RADIUS, move.at.z / performance->size}};
    vec3s given = {{step->move.at.x, step->move.yaw * TURN_RADIUS, step->move.at.z}};
    return glm_clamp_zo(glms_vec3_dot(wanted, given) / (glms_vec3_norm2(given) + 1e-6f));
}

static float distance_of(const ThrPerformance *performance, const ThrStretch *stretch)
{
    ThrSpot move = thr_course_move(&performance->course, stretch->start, stretch->end);
    return thr_ground_length(move.at) / performance->size;
}

/* Seconds of its clip for each metre. A clip that is no loop is spread over all its stretches. */
static float seconds_per_metre(const ThrPerformance *performance, const ThrStretch *first,
                               const ThrStretch *end)
{
    const ThrReel *reel = first->piece->reel;
    if (reel->loops || reel->speed == 0)
        return 1 / MAX(reel->speed, 0.01f);
    float distance = 0.01f;
    for (const ThrStretch *next = first; next < end && next->piece == first->piece; next++)
        distance += distance_of(performance, next);
    return thr_clip_seconds(reel->clip) / distance;
}

static float time_reached(const ThrBeat *beat, float time)
{
    return thr_reel_time(beat->piece->reel,
                         beat->clip_time + (time - beat->start) * beat->clip_rate);
}

/* Where a whole clip is taken up. */
static float entry_time(const ThrPerformance *performance, const ThrBeat *beat, const ThrBeat *last)
{
    const ThrReel *reel = beat->piece->reel;
    if (last && last->piece->reel == reel)
        return time_reached(last, beat->start);
    if (!reel->clip->loops && beat->piece->action > 0)
        return 0;
    float share = thr_random_unit(thr_hash(performance->key, performance->beat_count));
    if (last && last->piece->manner == THR_MANNER_TRAVEL &&
        beat->piece->manner == THR_MANNER_TRAVEL)
        share = time_reached(last, beat->start) / thr_clip_seconds(last->piece->reel->clip);
    return reel->loops ? share * thr_clip_seconds(reel->clip) : 0;
}

static ThrBeat beat_of(const ThrPerformance *performance, const ThrStretch *stretch,
                       float per_metre)
{
    const ThrRepertoire *repertoire = performance->repertoire;
    const ThrPiece *piece = stretch->piece;
    float seconds = stretch->end - stretch->start;
    ThrBeat beat = {
        .piece = piece,
        .start = stretch->start,
        .fade = MIN(piece->manner == THR_MANNER_STILL ? STILL_FADE : STEP_FADE, seconds),
        .vigour = 1,
        .grip = repertoire->has_footprints && thr_action_steps(&repertoire->actions[piece->action]),
    };
    if (piece->step) {
        beat.clip_time = piece->step->start;
        beat.clip_rate = (piece->step->land - piece->step->start) / seconds;
        beat.vigour = MAX(thr_stretch_vigour(performance, stretch, piece->step), LEAST_VIGOUR);
        return beat;
    }
    guint count = performance->beat_count;
    beat.clip_time = entry_time(performance, &beat, count ? &performance->beats[count - 1] : NULL);
    if (piece->manner == THR_MANNER_STILL)
        beat.clip_rate = 0.9f + 0.2f * thr_random_unit(thr_hash_text(performance->key, "idling"));
    else
        beat.clip_rate = per_metre * distance_of(performance, stretch) / seconds;
    return beat;
}

void thr_beats_plan(ThrPerformance *performance, const GArray *stretches)
{
    const ThrStretch *first = (const ThrStretch *)stretches->data;
    const ThrStretch *end = first + stretches->len;
    performance->beats = g_new(ThrBeat, stretches->len);
    float per_metre = 0;
    for (const ThrStretch *stretch = first; stretch < end; stretch++) {
        gboolean goes_on = stretch > first && stretch[-1].piece == stretch->piece;
        if (goes_on && stretch->piece->manner == THR_MANNER_STILL)
            continue;
        if (!goes_on && stretch->piece->manner == THR_MANNER_TRAVEL)
            per_metre = seconds_per_metre(performance, stretch, end);
        ThrBeat beat = beat_of(performance, stretch, per_metre);
        performance->beats[performance->beat_count++] = beat;
    }
    performance->beats = g_renew(ThrBeat, performance->beats, performance->beat_count);
}
