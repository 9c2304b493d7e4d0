/* Chooses a creature's gait for each clip instance, and the cadence and length of its strides. */
#include "motion/match/creature-plan.h"

#include "base/random.h"
#include "motion/match/blend.h"

/* Chosen by eye. Speeds, cadences and strides are shares of a gait's own. */
#define CHANGE_COST 0.15f  /* in the logarithm of the speed */
#define SLOW_EXPONENT 0.4f /* of the cadence against the speed, below the gait's... */
#define FAST_EXPONENT 0.7f /* ...and above it */
#define MIN_CADENCE 0.75f
#define MAX_STRIDE 1.35f
#define SIDESTEP_EFFORT 1.6f /* a foot has less room to the side than ahead */
#define CLIMB_EFFORT 2.5f    /* and takes shorter steps up and down */
#define TEMPO_RANGE 0.08f    /* between agents */
#define SETTLE_SECONDS 0.6f  /* for the clock to take up the slowest gait in a stand */

const ThrGaitKey *thr_gait_key_at(const ThrCreaturePlan *plan, float time, float *share)
{
    const ThrGaitKey *key = plan->clock.items;
    THR_SEEK(key, plan->clock.count - 1, time, time);
    *share = glm_clamp_zo((time - key->time) / (key[1].time - key->time));
    return key;
}

static float phase_at(const ThrCreaturePlan *plan, float time)
{
    float share;
    const ThrGaitKey *key = thr_gait_key_at(plan, time, &share);
    return glm_lerp(key->phase, key[1].phase, share);
}

/* The speed of the foot that has most ground to cover, at the character's own size. */
static float foot_speed(const ThrPerformance *performance, ThrSpot move, float seconds)
{
    const ThrCreatureBody *body = performance->database->creature;
    float farthest = 0;
    for (guint i = 0; i < body->leg_count; i++) {
        float aside = move.at.x / performance->size + move.yaw * body->legs[i].stance.z;
        float ahead = move.at.z / performance->size - move.yaw * body->legs[i].stance.x;
        farthest = fmaxf(farthest, hypotf(SIDESTEP_EFFORT * aside, ahead));
    }
    return hypotf(farthest, CLIMB_EFFORT * move.at.y / performance->size) / seconds;
}

/* The gait nearest to that speed among those of the interval's action. Matching's own choice holds
 * if the track names a state, or if it is no gait, as flying is not; that gives NULL. */
static const ThrCreatureGait *choose_gait(const ThrCreatureBody *body,
                                          const ThrTrackInterval *interval, float speed,
                                          const ThrCreatureGait *before)
{
    const ThrCreatureGait *matched = NULL;
    const ThrCreatureGait *best = NULL;
    float min_cost = INFINITY;
    for (guint i = 0; i < body->gaits.count; i++) {
        const ThrCreatureGait *gait = &body->gaits.items[i];
        if ((gait->segment ? gait->segment->action : 0) != interval->segment->action)
            continue;
        matched = gait->segment == interval->segment ? gait : matched;
        float cost =
            fabsf(logf((speed + 0.01f) / gait->speed)) + (gait == before ? 0 : CHANGE_COST);
        best = cost < min_cost ? gait : best;
        min_cost = fminf(min_cost, cost);
    }
    return best && best->segment && (interval->state >= 0 || !matched) ? matched : best;
}

static float cadence_for(const ThrCreatureGait *gait, float speed)
{
    float ratio = speed / gait->speed;
    float share = powf(ratio, ratio < 1 ? SLOW_EXPONENT : FAST_EXPONENT);
    return gait->cadence * fmaxf(fmaxf(share, MIN_CADENCE), ratio / MAX_STRIDE);
}

/* Adds the keys up to the end of an instance, and gives it its gait. */
static void advance(const ThrPerformance *performance, const ThrTrackInterval *interval,
                    ThrClipInstance *instance, float end)
{
    const ThrCreatureBody *body = performance->database->creature;
    ThrCreaturePlan *plan = performance->creature;
    ThrGaitKey from = plan->clock.items[plan->clock.count - 1];
    float seconds = end - from.time;
    ThrSpot move = thr_root_move(performance, from.time, end);
    float ahead = fabsf(move.at.z) / performance->size / seconds;
    gboolean travels = instance->segment->mode == THR_PLAY_TRAVEL;
    const ThrCreatureGait *gait = travels ? choose_gait(body, interval, ahead, from.gait) : NULL;
    instance->ik_weight = (gait && gait->segment) ||
                          body->stands[instance->segment - performance->database->segments];

    ThrGaitKey key = {.time = end, .gait = gait ? gait : body->gaits.items};
    float tempo =
        1 + TEMPO_RANGE * (thr_random_unit(thr_hash_text(performance->key, "tempo")) - 0.5f);
    float cadence = tempo * cadence_for(key.gait, foot_speed(performance, move, seconds));
    if (gait && gait->segment) {
        instance->segment = gait->segment;
        instance->clip_rate = cadence / gait->cadence;
        instance->amplitude = key.amplitude = fminf(ahead / instance->clip_rate / gait->speed, 1);
    }
    if (seconds > 2 * SETTLE_SECONDS) {
        key.time = from.time + SETTLE_SECONDS;
        key.phase = from.phase + cadence * SETTLE_SECONDS;
        plan->clock.items[plan->clock.count++] = key;
    }
    key.time = end;
    key.phase = from.phase + cadence * seconds;
    plan->clock.items[plan->clock.count++] = key;
}

/* A live plan goes on in step with the one before it. */
static float first_phase(const ThrPerformance *performance, const ThrPast *past)
{
    const ThrPerformance *old = past->performance;
    if (!old)
        return thr_random_unit(thr_hash_text(performance->key, "phase"));
    float apart = phase_at(old->creature, thr_performance_time(old, past->now)) -
                  phase_at(performance->creature, thr_performance_time(performance, past->now));
    return apart - floorf(apart);
}

void thr_creature_plan_clock(ThrPerformance *performance, const GArray *intervals,
                             const ThrPast *past)
{
    ThrCreaturePlan *plan = performance->creature;
    ThrClipInstance *first = performance->instances;
    ThrClipInstance *end = first + performance->instance_count;
    const ThrTrackInterval *interval = (const ThrTrackInterval *)intervals->data;
    const ThrTrackInterval *last = interval + intervals->len - 1;
    plan->clock.items = g_new(ThrGaitKey, 2 * (gsize)performance->instance_count + 1);
    plan->clock.items[plan->clock.count++] =
        (ThrGaitKey){.time = first->start, .gait = performance->database->creature->gaits.items};
    for (ThrClipInstance *instance = first; instance < end; instance++) {
        while (interval < last && interval->start < instance->start)
            interval++;
        advance(performance, interval, instance,
                instance + 1 < end ? instance[1].start : last->end);
    }
    plan->clock.items[0].gait = plan->clock.items[1].gait;
    plan->clock.items[0].amplitude = plan->clock.items[1].amplitude;

    float shift = first_phase(performance, past);
    for (guint i = 0; i < plan->clock.count; i++)
        plan->clock.items[i].phase += shift;
    for (ThrClipInstance *instance = first; instance < end; instance++) {
        float share;
        const ThrGaitKey *key = thr_gait_key_at(plan, instance->start, &share);
        const ThrCreatureGait *gait = key[1].gait;
        if (gait->segment == instance->segment)
            instance->clip_time =
                fmodf(key->phase + gait->offset, gait->footfalls.strides) / gait->cadence;
    }
}
