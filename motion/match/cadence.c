#include "motion/match/cadence.h"

/* Cadence grows as these powers of speed; the rest of a gain in speed comes from longer steps. */
#define WALK_POWER 0.45f
#define RUN_POWER 0.33f
#define LONGEST_WALKED_STEP 0.98f /* of the leg's length */

#define LONGEST_RUN_STEP 2.0f
#define LONGEST_STIFF_STEP 0.9f /* for a foot without toes */

/* A foot's acceleration goes with speed times cadence. Past these, steps lengthen while they can.
 */
#define BRISKEST_WALK 3.9f
#define RUN_ACCELERATION 4.8f /* m/s2: speed squared over step */
#define QUICKEST_RUN 3.4f     /* steps a second */

/* What the clips of one gait say, each as loudly as it is near in speed. A guess from the length
 * of the leg speaks softly, so that it is heard only when no clip does. */
static float gait_cadence(const ThrRepertoire *repertoire, guint action, gboolean runs, float speed)
{
    float power = runs ? RUN_POWER : WALK_POWER;
    float guess = (runs ? 2.4f : 2.3f) * sqrtf(0.85f / repertoire->leg_length) *
                  powf(speed / repertoire->run_speed, power);
    float weights = 1e-5f;
    float sum = weights * logf(guess);
    /* Short legs, which still walk at a person's speeds, take all the stride that they can. */
    const ThrLimb *limb = &repertoire->limbs[THR_LEFT];
    float leg = repertoire->leg_length * MAX(limb->give, 1);
    float longest = leg * (runs                   ? LONGEST_RUN_STEP
                           : limb->joints.toe < 0 ? LONGEST_STIFF_STEP
                                                  : LONGEST_WALKED_STEP);
    for (guint i = 0; i < repertoire->piece_count; i++) {
        const ThrPiece *piece = &repertoire->pieces[i];
        const ThrStep *step = piece->step;
        if (!step || piece->action != action || (piece->shape.running > 0.5f) != runs ||
            step->move.at.z < 0.05f + fabsf(step->move.at.x))
            continue;
        float seconds = step->land - step->start;
        float faster = logf(speed * seconds / step->move.at.z);
        float weight = 1 / glm_pow2(faster * faster + glm_pow2(step->move.yaw) + 0.03f);
        weight *= piece->reel->clip->loops && !piece->reel->clip->borrowed ? 1 : 0.01f;
        sum += weight * (power * faster - logf(seconds));
        weights += weight;
        if (action > 0)
            longest = MAX(longest, step->move.at.z);
    }
    float quickest = runs ? QUICKEST_RUN : BRISKEST_WALK / speed;
    return fmaxf(fminf(expf(sum / weights), quickest), speed / longest);
}

/* A swinging foot's acceleration goes with the speed squared over the step's length, so one who
 * can take only short steps runs sooner. For a person this is a Froude number of about a half. */
float thr_cadence_run_speed(const ThrRepertoire *repertoire)
{
    const ThrLimb *limb = &repertoire->limbs[THR_LEFT];
    float leg = MAX(repertoire->leg_length, limb->usual_length);
    float step = limb->joints.toe < 0 ? LONGEST_STIFF_STEP : LONGEST_WALKED_STEP;
    return sqrtf(RUN_ACCELERATION * leg * MIN(step * MAX(limb->give, 1), 1.12f));
}

void thr_cadence_learn(ThrRepertoire *repertoire, guint action)
{
    float slowest = 1.4f * sqrtf(0.85f / repertoire->leg_length);
    for (int i = 0; i <= THR_CADENCE_SPANS; i++) {
        float speed = MAX(i, 0.5f) * THR_CADENCE_FASTEST / THR_CADENCE_SPANS;
        float cadence = glm_lerp(gait_cadence(repertoire, action, FALSE, speed),
                                 gait_cadence(repertoire, action, TRUE, speed),
                                 action > 0 ? 0 : thr_cadence_running(repertoire, speed));
        repertoire->actions[action].cadence[i] = MAX(cadence, action > 0 ? slowest / 2 : slowest);
    }
}

float thr_cadence_at(const ThrAction *action, float speed)
{
    float place = MIN(speed / THR_CADENCE_FASTEST, 1) * THR_CADENCE_SPANS;
    int index = MIN((int)place, THR_CADENCE_SPANS - 1);
    return glm_lerp(action->cadence[index], action->cadence[index + 1], place - index);
}

float thr_cadence_running(const ThrRepertoire *repertoire, float speed)
{
    return thr_ease((speed / repertoire->run_speed - 0.92f) / 0.16f);
}
