#include "motion/match/polish.h"

#include "motion/clips/hint.h"

/* Tuned by hand on scripted tracks. */
#define NARROWEST_GAIT 0.11f    /* of the leg's length, between the left and right footprints */
#define RUN_CLEARANCE 0.055f    /* of the leg's length */
#define RUN_LANDING_SPEED 1.6f  /* metres a second, downwards */
#define RUN_LANDING_PITCH 0.04f /* radians */

/* Of a full stride. */
#define LIFT_PITCH 0.85f /* radians */
#define LIFT_TURN 3.6f   /* radians in the time of a step */
#define MIN_AHEAD 0.37f  /* the share of a walker's stance for which the foot leads the body */
#define EASY_BEHIND 0.5f /* of the leg's length, for a foot that lifts */

/* With no second foot down, a skimming foot would show. So a runner lands and lifts steeply, on the
 * middle of the sole. */
static void land_flat(ThrClipStep *step)
{
    float landing = step->swing.values[THR_CURVE_SPANS];
    float kept = MIN(RUN_LANDING_PITCH / (fabsf(landing) + 1e-6f), 1);
    for (int i = 0; i <= THR_CURVE_SPANS && landing < 0; i++) {
        step->settle.values[i] *= kept;
        float share = (float)i / THR_CURVE_SPANS;
        step->swing.values[i] -= landing * (1 - kept) * thr_ease(2.5f * share - 1.5f);
    }
}

void thr_polish_flight(const ThrLimbMetrics *limb, ThrClipStep *step)
{
    if (!step->flies)
        return;
    float height = RUN_CLEARANCE * limb->usual_length;
    for (int i = 1; i < THR_CURVE_SPANS; i++) {
        float seconds = step->swing_seconds * MIN(i, THR_CURVE_SPANS - i) / THR_CURVE_SPANS;
        float minimum = height * tanhf(seconds * RUN_LANDING_SPEED / height);
        float *clearance = &step->clearance.values[i];
        *clearance = cbrtf(powf(MAX(*clearance, 0), 3) + powf(minimum, 3));
    }
}

/* What to add to the pitch so many steps after lifting. */
static float extra_pitch(float steps, float more, float faster)
{
    return more * expf(-glm_pow2(steps / 0.3f)) + faster * steps * expf(-glm_pow2(steps / 0.2f));
}

/* The heel must still be rising fast as the toes leave. If it waits, the body runs on, pulls the
 * knee straight, and snaps it back. */
static void roll_off(const ThrLimbMetrics *limb, ThrClipStep *step)
{
    float seconds = step->land - step->start;
    float push = step->push_seconds / seconds;
    float swing = step->swing_seconds / seconds;
    if (push < 0.05f)
        return;
    float full = glm_clamp_zo(step->move.at.z / (0.8f * limb->length) * 1.5f - 0.5f);
    float pitch = step->swing.values[0];
    float turn = (pitch - thr_curve_at(&step->push, 1 - 0.05f / push)) / 0.05f;
    float more = MAX(full * LIFT_PITCH - pitch, 0) * full;
    float faster = MAX(full * LIFT_TURN - turn, 0) * full;
    for (int i = 0; i <= THR_CURVE_SPANS; i++) {
        float share = (float)i / THR_CURVE_SPANS;
        float before = extra_pitch((share - 1) * push, more, faster) * thr_ease(2 * share);
        step->push.values[i] += MAX(before, -MAX(step->push.values[i], 0));
        step->swing.values[i] += extra_pitch(share * swing, more, faster) * thr_ease(2 - 2 * share);
    }
}

void thr_polish_roll(const ThrLimbMetrics *limb, ThrClipStep *step)
{
    roll_off(limb, step);
    if (step->flies)
        land_flat(step);
}

/* Steps are taken at an even pace, where a loop's slight unevenness would show as a limp. */
static void even_out(GArray *steps)
{
    float sum = 0;
    for (guint i = 0; i < steps->len; i++)
        sum += g_array_index(steps, ThrClipStep, i).print.at.z;
    for (guint i = 0; i < steps->len; i++)
        g_array_index(steps, ThrClipStep, i).print.at.z = sum / steps->len;
}

/* A slim performer's feet may land on one line, where thicker legs would intersect. */
static void widen(GArray *steps, float minimum)
{
    float sums[2] = {0};
    int counts[2] = {0};
    ThrClipStep *first = (ThrClipStep *)steps->data;
    for (guint i = 0; i < steps->len; i++) {
        sums[first[i].side] += first[i].print.at.x;
        counts[first[i].side]++;
    }
    if (counts[THR_LEFT] == 0 || counts[THR_RIGHT] == 0)
        return;
    float width = sums[THR_LEFT] / counts[THR_LEFT] - sums[THR_RIGHT] / counts[THR_RIGHT];
    for (guint i = 0; i < steps->len; i++)
        first[i].print.at.x += MAX(minimum - width, 0) * (first[i].side == THR_LEFT ? 0.5f : -0.5f);
}

/* A foot that spends nearly all its stance behind the body drags the hips down before it lifts.
 * So many metres behind are left as they are. */
static void balance(ThrClipStep *step, float allowed)
{
    float shift =
        fminf(MIN_AHEAD * (step->ahead + step->behind) - step->ahead, step->behind - allowed);
    if (step->flies || shift <= 0 || step->ahead <= 0)
        return;
    step->print.at.z += shift;
    step->ahead += shift;
    step->behind -= shift;
}

void thr_polish_prints(const ThrLimbMetrics *limb, const ThrClip *clip, GArray *steps)
{
    if (thr_state_goes_aside(clip->state))
        return;
    widen(steps, NARROWEST_GAIT * limb->length);
    if (!clip->loops || thr_clip_limp(clip, THR_LEFT) != 1)
        return;
    for (guint i = 0; i < steps->len; i++)
        balance(&g_array_index(steps, ThrClipStep, i),
                thr_clip_is_own_cycle(clip) ? EASY_BEHIND * limb->length : 0);
    even_out(steps);
}
