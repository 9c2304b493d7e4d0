#include "motion/match/posture.h"

#include "base/random.h"
#include "motion/match/instances.h"

#define GRAVITY 9.81f
/* Chosen by eye. Radians. */
#define MAX_BANK 0.2f
#define MAX_PITCH 0.2f
#define MAX_LOOK 0.9f
#define SLOUCH_SPREAD 0.02f

#define REACH_SECONDS 0.4f /* each way, over which a change of speed is measured */
#define LOOK_SECONDS 0.7f
#define BANK_GAIN 0.7f /* shares of the lean that would balance the acceleration */
#define PITCH_GAIN 0.4f
#define UPHILL_LEAN 0.25f /* radians per unit of slope */
#define DOWNHILL_LEAN 0.05f
#define LOOK_GAIN 0.45f /* share of the coming turn */

/* A clip's own rate of turning, in radians a second, as far as it is played. */
static float played_turn(const ThrPerformance *performance, const ThrTrackInterval *interval)
{
    const ThrClipStep *step = interval->segment->step;
    return step->move.yaw / (step->land - step->start) *
           thr_interval_amplitude(performance, interval, step);
}

float thr_posture_bank(const ThrPerformance *performance, const ThrTrackInterval *interval)
{
    const ThrClipStep *step = interval->segment->step;
    if (!step)
        return 0;
    float middle = (interval->start + interval->end) / 2;
    ThrSpot move = thr_root_move(performance, middle - REACH_SECONDS, middle + REACH_SECONDS);
    float wanted = move.at.z * move.yaw / glm_pow2(2 * REACH_SECONDS);
    float given = step->move.at.z / (step->land - step->start) * played_turn(performance, interval);
    return glm_clamp(BANK_GAIN * (wanted - given) / GRAVITY, -MAX_BANK, MAX_BANK);
}

static float pitch_of(const ThrPerformance *performance, const ThrTrackInterval *interval)
{
    float middle = (interval->start + interval->end) / 2;
    ThrSpot sooner = thr_root_move(performance, middle - REACH_SECONDS, middle);
    ThrSpot later = thr_root_move(performance, middle, middle + REACH_SECONDS);
    float gain = (later.at.z - sooner.at.z) / glm_pow2(REACH_SECONDS);
    /* Starts and stops have a lean of their own. */
    float pitch = interval->segment->runtime->clip->loops ? PITCH_GAIN * gain / GRAVITY : 0;
    float slope = (later.at.y + sooner.at.y) / MAX(later.at.z + sooner.at.z, 0.2f);
    return glm_clamp(pitch + slope * (slope > 0 ? UPHILL_LEAN : -DOWNHILL_LEAN), -MAX_PITCH,
                     MAX_PITCH);
}

static float look_of(const ThrPerformance *performance, const ThrTrackInterval *interval)
{
    float middle = (interval->start + interval->end) / 2;
    ThrSpot ahead = thr_spot_local(thr_root_at(performance, middle),
                                   thr_root_at(performance, middle + LOOK_SECONDS));
    /* An agent looks towards a sidestep, but not behind when it backs away. */
    float aside = atan2f(ahead.at.x, fabsf(ahead.at.z) + 0.25f);
    float look = LOOK_GAIN * (ahead.yaw + aside) - 0.3f * played_turn(performance, interval);
    return MAX_LOOK * tanhf(look / MAX_LOOK);
}

void thr_posture_plan(ThrPerformance *performance, const GArray *intervals)
{
    if (!performance->database->has_footprints)
        return;
    float slouch = performance->manner.stoop +
                   SLOUCH_SPREAD * thr_random_normal(thr_hash_text(performance->key, "posture"));
    for (gsize i = 0; i < intervals->len; i++) {
        const ThrTrackInterval *interval = &g_array_index(intervals, ThrTrackInterval, i);
        ThrPelvisKey *key = &performance->pelvis_keys[2 * i];
        key->posture = (vec3s){{slouch, 0, 0}};
        if (interval->segment->step) {
            key->posture.x += pitch_of(performance, interval);
            key->posture.y = look_of(performance, interval);
            key->posture.z = -thr_posture_bank(performance, interval);
        }
        if (i > 0)
            key[-1].posture = glms_vec3_center(key[-2].posture, key->posture);
    }
}
