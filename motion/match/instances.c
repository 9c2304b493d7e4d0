#include "motion/match/instances.h"

#include "base/random.h"
#include "motion/match/gesture-clips.h"
#include "motion/match/seat.h"
#include "sim/scene/actions.h"

/* Tuned by hand on scripted tracks. */
#define STEP_FADE 0.4f /* seconds */
#define TRANSITION_FADE 0.2f
#define STILL_FADE 0.7f
#define SHARPEST_GESTURE 60.0f /* m/s2 */
#define MAX_SLIP 0.1f          /* share of the distance */
#define MIN_AMPLITUDE 0.12f    /* the smallest step still shifts the weight */
#define TURN_RADIUS 0.3f       /* metres of travel that are worth a radian */
#define MIN_IDLE_RATE 0.9f     /* of playback, random for each agent */
#define IDLE_RATE_RANGE 0.2f
#define CLIP_ROUNDING 0.45f /* seconds; an action begins and ends with a step or a stand */

float thr_interval_amplitude(const ThrPerformance *performance, const ThrTrackInterval *interval,
                             const ThrClipStep *step)
{
    if (performance->database->actions[interval->action].hurdles)
        return 1;
    ThrSpot move = thr_root_move(performance, interval->start, interval->end);
    vec3s wanted = {
        {move.at.x / performance->size, move.yaw * TURN_RADIUS, move.at.z / performance->size}};
    vec3s given = {{step->move.at.x, step->move.yaw * TURN_RADIUS, step->move.at.z}};
    return glm_clamp_zo(glms_vec3_dot(wanted, given) / (glms_vec3_norm2(given) + 1e-6f));
}

static float distance_of(const ThrPerformance *performance, const ThrTrackInterval *interval)
{
    ThrSpot move = thr_root_move(performance, interval->start, interval->end);
    return thr_ground_length(move.at) / performance->size;
}

/* Consecutive intervals that play one travelling clip. Lengths are at the character's own size. */
typedef struct {
    float scale;   /* metres of the clip for each of the trajectory */
    float covered; /* of the clip so far */
} Travel;

/* A one-shot clip is scaled to its intervals. A loop is scaled to whole cycles, so that it ends
 * where the leave transition begins, if that causes little sliding. */
static Travel plan_travel(const ThrPerformance *performance, const ThrTrackInterval *first,
                          const ThrTrackInterval *end)
{
    const ThrRuntimeClip *runtime = first->segment->runtime;
    float distance = 0.01f;
    for (const ThrTrackInterval *next = first; next < end && next->segment == first->segment;
         next++)
        distance += distance_of(performance, next);
    float lap = runtime->speed * thr_clip_seconds(runtime->clip);
    float scale = (runtime->loops ? roundf(distance / lap) : 1) * lap / distance;
    gboolean fits = !runtime->loops || (first->segment->action > 0 && fabsf(scale - 1) < MAX_SLIP);
    return (Travel){fits ? scale : 1};
}

static void advance(const ThrPerformance *performance, const ThrTrackInterval *interval,
                    Travel *travel, ThrClipInstance *instance)
{
    const ThrRuntimeClip *runtime = instance->segment->runtime;
    float metres = distance_of(performance, interval) * travel->scale;
    float seconds = metres / runtime->speed;
    if (!runtime->loops) {
        instance->clip_time = thr_runtime_clip_time_for(runtime, travel->covered);
        seconds =
            thr_runtime_clip_time_for(runtime, travel->covered + metres) - instance->clip_time;
    }
    instance->clip_rate = seconds / (interval->end - interval->start);
    travel->covered += metres;
    /* An agent that waits in a stepping action holds the neutral pose, not a mid-stride one. */
    if (instance->segment->uses_ik)
        instance->amplitude = MIN_AMPLITUDE;
}

static float time_reached(const ThrClipInstance *instance, float time)
{
    return thr_runtime_clip_time(instance->segment->runtime, thr_instance_time(instance, time));
}

/* The clip time at which a whole clip starts. */
static float entry_time(const ThrPerformance *performance, const ThrClipInstance *instance,
                        const ThrClipInstance *last)
{
    const ThrRuntimeClip *runtime = instance->segment->runtime;
    if (last && last->segment->runtime == runtime)
        return time_reached(last, instance->start);
    gboolean entered =
        last && performance->database->actions[last->segment->action].part == THR_ACTION_PART_ENTER;
    if (instance->segment->action > 0 && (!runtime->clip->loops || entered))
        return 0;
    float share = thr_random_unit(thr_hash(performance->key, performance->instance_count));
    if (last && last->segment->mode == THR_PLAY_TRAVEL &&
        instance->segment->mode == THR_PLAY_TRAVEL)
        share =
            time_reached(last, instance->start) / thr_clip_seconds(last->segment->runtime->clip);
    return runtime->loops ? share * thr_clip_seconds(runtime->clip) : 0;
}

static ThrClipInstance instance_of(const ThrPerformance *performance,
                                   const ThrTrackInterval *interval, Travel *travel)
{
    guint count = performance->instance_count;
    const ThrClipInstance *last = count ? &performance->instances[count - 1] : NULL;
    const ThrClipSegment *segment = interval->segment;
    float seconds = interval->end - interval->start;
    gboolean slow = segment->mode == THR_PLAY_STILL ||
                    (last && last->segment->action != segment->action && segment->uses_ik);
    ThrClipInstance instance = {
        .segment = segment,
        .start = interval->start,
        .fade = slow ? STILL_FADE : STEP_FADE,
        .amplitude = 1,
        .ik_weight = segment->uses_ik,
    };
    /* Enter and leave transitions already join a walk; a long blend would drag the feet. */
    const ThrActionClips *actions = performance->database->actions;
    if (last && last->ik_weight != instance.ik_weight &&
        (actions[segment->action].part == THR_ACTION_PART_ENTER ||
         actions[last->segment->action].part == THR_ACTION_PART_LEAVE))
        instance.fade = TRANSITION_FADE;
    if (segment->step) {
        instance.clip_time = segment->step->start;
        instance.clip_rate = (segment->step->land - segment->step->start) / seconds;
        /* A sped-up clip gets less amplitude, so that the arms do not flail. */
        float sharpness = segment->sharpness * glm_pow2(instance.clip_rate) * performance->size;
        float limit = segment->action > 0 ? 1
                                          : fminf(SHARPEST_GESTURE / (sharpness + 1e-3f),
                                                  performance->manner.swing);
        instance.amplitude =
            MAX(fminf(thr_interval_amplitude(performance, interval, segment->step), limit),
                MIN_AMPLITUDE);
        return instance;
    }
    instance.clip_time = entry_time(performance, &instance, last);
    if (segment->mode == THR_PLAY_TRAVEL)
        advance(performance, interval, travel, &instance);
    else if (!segment->runtime->clip->loops)
        instance.clip_rate = 1;
    else
        instance.clip_rate =
            MIN_IDLE_RATE +
            IDLE_RATE_RANGE * thr_random_unit(thr_hash_text(performance->key, "idling"));
    return instance;
}

/* The last step of a leave transition uses IK, so that a walk takes over from planted feet. */
static gboolean ends_leave(const ThrPerformance *performance, const ThrTrackInterval *interval)
{
    return performance->database->actions[interval->segment->action].part ==
               THR_ACTION_PART_LEAVE &&
           interval->mode == THR_PLAY_LEFT_STEP && interval[1].segment->uses_ik;
}

/* A loop that is played for just its length, such as a bow, is seen from its start to its end. */
static void play_through(const ThrPerformance *performance, ThrClipInstance *instance)
{
    const ThrRuntimeClip *runtime = instance->segment->runtime;
    float seconds = instance[1].start - instance->start;
    float asked = performance->database->gestures->states[runtime->state].seconds;
    if (instance->segment->mode != THR_PLAY_STILL || !runtime->traits.marked ||
        thr_action_type(runtime->clip->state)->name || fabsf(seconds - asked) > CLIP_ROUNDING)
        return;
    instance->clip_time = 0;
    instance->fade = MIN(instance->fade, STEP_FADE);
}

void thr_instances_plan(ThrPerformance *performance, const GArray *intervals)
{
    const ThrTrackInterval *first = (const ThrTrackInterval *)intervals->data;
    const ThrTrackInterval *end = first + intervals->len;
    performance->instances = g_new(ThrClipInstance, intervals->len);
    Travel travel = {0};
    for (const ThrTrackInterval *interval = first; interval < end; interval++) {
        gboolean goes_on = interval > first && interval[-1].segment == interval->segment;
        if (goes_on && interval->segment->mode == THR_PLAY_STILL)
            continue;
        if (!goes_on && interval->segment->mode == THR_PLAY_TRAVEL)
            travel = plan_travel(performance, interval, end);
        ThrClipInstance instance = instance_of(performance, interval, &travel);
        thr_seats_time_instance(performance, &instance);
        if (interval + 1 < end && ends_leave(performance, interval))
            instance.ik_weight = 1;
        performance->instances[performance->instance_count++] = instance;
    }
    for (ThrClipInstance *instance = performance->instances;
         instance + 1 < performance->instances + performance->instance_count; instance++) {
        instance->fade = MIN(instance->fade, instance[1].start - instance->start);
        play_through(performance, instance);
    }
    performance->instances =
        g_renew(ThrClipInstance, performance->instances, performance->instance_count);
}
