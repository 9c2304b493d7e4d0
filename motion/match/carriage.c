#include "motion/match/carriage.h"

#include "base/random.h"
#include "motion/match/beats.h"

#define GRAVITY 9.81f
/* Radians. */
#define MAX_BANK 0.2f
#define MAX_PITCH 0.2f
#define MAX_LOOK 0.9f
#define POSTURE_SPREAD 0.02f

#define REACH_SECONDS 0.4f /* each way, over which a change of speed is felt */
#define LOOK_SECONDS 0.7f

/* A clip's own rate of turning, in radians a second, as far as it is played. */
static float played_turn(const ThrPerformance *performance, const ThrStretch *stretch)
{
    const ThrStep *step = stretch->piece->step;
    return step->move.yaw / (step->land - step->start) *
           thr_stretch_vigour(performance, stretch, step);
}

float thr_carriage_bank(const ThrPerformance *performance, const ThrStretch *stretch)
{
    const ThrStep *step = stretch->piece->step;
    if (!step)
        return 0;
    float middle = (stretch->start + stretch->end) / 2;
    ThrSpot move =
        thr_course_move(&performance->course, middle - REACH_SECONDS, middle + REACH_SECONDS);
    float wanted = move.at.z * move.yaw / glm_pow2(2 * REACH_SECONDS);
    float given = step->move.at.z / (step->land - step->start) * played_turn(performance, stretch);
    return glm_clamp(0.7f * (wanted - given) / GRAVITY, -MAX_BANK, MAX_BANK);
}

static float pitch_of(const ThrPerformance *performance, const ThrStretch *stretch)
{
    float middle = (stretch->start + stretch->end) / 2;
    ThrSpot sooner = thr_course_move(&performance->course, middle - REACH_SECONDS, middle);
    ThrSpot later = thr_course_move(&performance->course, middle, middle + REACH_SECONDS);
    float gain = (later.at.z - sooner.at.z) / glm_pow2(REACH_SECONDS);
    /* Starts and stops have a lean of their own. */
    float pitch = stretch->piece->reel->clip->loops ? 0.4f * gain / GRAVITY : 0;
    float slope = (later.at.y + sooner.at.y) / MAX(later.at.z + sooner.at.z, 0.2f);
    return glm_clamp(pitch + slope * (slope > 0 ? 0.25f : -0.05f), -MAX_PITCH, MAX_PITCH);
}

static float look_of(const ThrPerformance *performance, const ThrStretch *stretch)
{
    float middle = (stretch->start + stretch->end) / 2;
    ThrSpot ahead = thr_spot_seen(thr_course_at(&performance->course, middle),
                                  thr_course_at(&performance->course, middle + LOOK_SECONDS));
    /* One who edges sideways glances that way; one who backs away does not. */
    float aside = atan2f(ahead.at.x, fabsf(ahead.at.z) + 0.25f);
    float look = 0.45f * (ahead.yaw + aside) - 0.3f * played_turn(performance, stretch);
    return MAX_LOOK * tanhf(look / MAX_LOOK);
}

void thr_carriage_plan(ThrPerformance *performance, const GArray *stretches)
{
    if (!performance->repertoire->has_footprints)
        return;
    float posture = POSTURE_SPREAD * thr_random_normal(thr_hash_text(performance->key, "posture"));
    for (gsize i = 0; i < stretches->len; i++) {
        const ThrStretch *stretch = &g_array_index(stretches, ThrStretch, i);
        ThrDip *dip = &performance->dips[2 * i];
        dip->carriage = (vec3s){{posture, 0, 0}};
        if (stretch->piece->step) {
            dip->carriage.x += pitch_of(performance, stretch);
            dip->carriage.y = look_of(performance, stretch);
            dip->carriage.z = -thr_carriage_bank(performance, stretch);
        }
        if (i > 0)
            dip[-1].carriage = glms_vec3_center(dip[-2].carriage, dip->carriage);
    }
}
