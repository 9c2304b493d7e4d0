#include "motion/match/cadence.h"

#include "motion/clips/hint.h"

/* Tuned by hand. Cadence grows as these powers of speed; longer steps give the rest. */
#define WALK_POWER 0.45f
#define RUN_POWER 0.33f
#define LONGEST_WALKED_STEP 0.98f /* of the leg's length */

#define LONGEST_RUN_STEP 2.0f
#define LONGEST_STIFF_STEP 0.9f /* for a foot without toes */

/* Foot acceleration grows with speed times cadence. Past these limits, steps lengthen. */
#define BRISKEST_WALK 3.9f    /* m/s2 */
#define RUN_ACCELERATION 4.8f /* m/s2: speed squared over step */
#define QUICKEST_RUN 3.4f     /* steps a second */
#define REFERENCE_LEG 0.85f   /* metres; the next three are steps a second for it */
#define RUN_CADENCE 2.4f      /* at the speed at which running begins */
#define WALK_CADENCE 2.3f     /* likewise */
#define MIN_CADENCE 1.4f
#define SLOWEST_OWN_TEMPO 0.9f /* share of the cadence of the character's slowest loop */
#define RUN_BLEND_START 0.92f  /* shares of the speed at which running begins */
#define RUN_BLEND_WIDTH 0.16f

/* A mean of the cadences of one gait's clips, weighted by nearness in speed. An estimate from leg
 * length has a tiny weight, so it counts only when there is no clip. */
static float gait_cadence(const ThrMotionDatabase *database, guint action, gboolean runs,
                          float speed)
{
    float power = runs ? RUN_POWER : WALK_POWER;
    float guess = (runs ? RUN_CADENCE : WALK_CADENCE) *
                  sqrtf(REFERENCE_LEG / database->leg_length) *
                  powf(speed / database->run_speed, power);
    float weights = 1e-5f;
    float sum = weights * logf(guess);
    /* Short legs must still reach human speeds, so they use their longest stride. */
    const ThrLimbMetrics *limb = &database->limbs[THR_LEFT];
    float leg = database->leg_length * MAX(limb->max_stretch, 1);
    float longest = leg * (runs                   ? LONGEST_RUN_STEP
                           : limb->joints.toe < 0 ? LONGEST_STIFF_STEP
                                                  : LONGEST_WALKED_STEP);
    for (guint i = 0; i < database->segment_count; i++) {
        const ThrClipSegment *segment = &database->segments[i];
        const ThrClipStep *step = segment->step;
        if (!step || segment->action != action || (segment->features.running > 0.5f) != runs ||
            step->move.at.z < 0.05f + fabsf(step->move.at.x))
            continue;
        float seconds = step->land - step->start;
        float faster = logf(speed * seconds / step->move.at.z);
        float weight = 1 / glm_pow2(faster * faster + glm_pow2(step->move.yaw) + 0.03f);
        weight *= segment->runtime->clip->loops && !segment->runtime->clip->borrowed ? 1 : 0.01f;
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
float thr_cadence_run_speed(const ThrMotionDatabase *database)
{
    const ThrLimbMetrics *limb = &database->limbs[THR_LEFT];
    float leg = MAX(database->leg_length, limb->usual_length);
    float step = limb->joints.toe < 0 ? LONGEST_STIFF_STEP : LONGEST_WALKED_STEP;
    return sqrtf(RUN_ACCELERATION * leg * MIN(step * MAX(limb->max_stretch, 1), 1.12f));
}

/* A shamble or a limp may be slower than any plain walk. */
static float slowest_cadence(const ThrMotionDatabase *database)
{
    float slowest = MIN_CADENCE * sqrtf(REFERENCE_LEG / database->leg_length);
    for (guint i = 0; i < database->clip_count; i++) {
        const ThrClip *clip = database->clips[i].clip;
        float steps = 2 * clip->frames[clip->frame_count - 1].phase;
        if (thr_clip_is_own_cycle(clip) && steps > 0)
            slowest = fminf(slowest, SLOWEST_OWN_TEMPO * steps / thr_clip_seconds(clip));
    }
    return slowest;
}

void thr_cadence_learn(ThrMotionDatabase *database, guint action)
{
    float slowest = slowest_cadence(database);
    for (int i = 0; i <= THR_CADENCE_SPANS; i++) {
        float speed = MAX(i, 0.5f) * THR_CADENCE_FASTEST / THR_CADENCE_SPANS;
        float cadence = glm_lerp(gait_cadence(database, action, FALSE, speed),
                                 gait_cadence(database, action, TRUE, speed),
                                 action > 0 ? 0 : thr_cadence_running(database, speed));
        database->actions[action].cadence[i] = MAX(cadence, action > 0 ? slowest / 2 : slowest);
    }
}

float thr_cadence_at(const ThrActionClips *action, float speed)
{
    float place = MIN(speed / THR_CADENCE_FASTEST, 1) * THR_CADENCE_SPANS;
    int index = MIN((int)place, THR_CADENCE_SPANS - 1);
    return glm_lerp(action->cadence[index], action->cadence[index + 1], place - index);
}

float thr_cadence_running(const ThrMotionDatabase *database, float speed)
{
    return thr_ease((speed / database->run_speed - RUN_BLEND_START) / RUN_BLEND_WIDTH);
}

const ThrRuntimeClip *thr_cadence_walk_aside(const ThrMotionDatabase *database, gboolean backward)
{
    const ThrRuntimeClip *best = NULL;
    float min_error = G_PI / 6;
    for (guint i = 0; i < database->clip_count; i++) {
        const ThrRuntimeClip *runtime = &database->clips[i];
        if (runtime->traits.runs || runtime->traits.marked || runtime->traits.idles ||
            runtime->clip->borrowed || !runtime->clip->loops ||
            !thr_state_goes_aside(runtime->clip->state))
            continue;
        float error =
            fabsf(fabsf(thr_clip_direction(runtime->clip)) - (float)(backward ? G_PI : G_PI_2));
        if (error < min_error) {
            min_error = error;
            best = runtime;
        }
    }
    return best;
}
