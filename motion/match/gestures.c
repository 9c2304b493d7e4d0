#include "motion/match/gestures.h"

#include "motion/match/gesture-clips.h"
#include "motion/match/layers.h"
#include "sim/scene/actions.h"

/* Chosen by eye. Seconds, or shares of a clip's own tempo. */
#define MIN_FADE 0.45f
#define FADE_RANGE 0.15f
#define FADE_PER_REACH 0.22f /* more for each length of the arm that a hand must go */
#define ONE_SHOT_FADE 0.35f
#define MAX_LAG 0.25f
#define MIN_TEMPO 0.87f
#define TEMPO_RANGE 0.26f
#define LEAD_IN 2.0f /* for which one that a track starts with has been going on */
#define SHORTEST_TALK 1.0f
#define CLIP_ROUNDING 0.12f /* within which a `play` that lasts its clip's length ends */

/* A time for which one state is wanted. */
typedef struct {
    float start, end;
    int state;
    gboolean is_seated, is_asked;
} Span;

static void add_span(GArray *spans, Span span)
{
    Span *last = spans->len ? &g_array_index(spans, Span, spans->len - 1) : NULL;
    if (last && last->state == span.state && last->end == span.start)
        last->end = span.end;
    else if (span.end > span.start)
        g_array_append_val(spans, span);
}

static void add_talk(GArray *spans, const ThrPerformance *performance, const ThrLayerSpell *spell,
                     const ThrAttention *attention)
{
    const ThrGestureClips *gestures = performance->database->gestures;
    int last = thr_attention_tick(attention, fminf(spell->end, performance->trajectory.seconds));
    for (int tick = thr_attention_tick(attention, fmaxf(spell->start, 0)); tick <= last; tick++) {
        const ThrEncounter *encounter =
            thr_surroundings_encounter(attention->surroundings, attention->agent, tick);
        if (!encounter || encounter->role == THR_ROLE_NONE)
            continue;
        add_span(spans, (Span){.start = fmaxf(thr_attention_start(attention, tick), spell->start),
                               .end = fminf(thr_attention_start(attention, tick + 1), spell->end),
                               .state = encounter->role == THR_ROLE_TALKS ? gestures->talk
                                                                          : gestures->listen,
                               .is_seated = spell->seat_height > 0});
    }
}

/* Of the state's clips, one that was made in the same posture if there is any. */
static const ThrRuntimeClip *choose_clip(const ThrMotionDatabase *database, const Span *span,
                                         guint32 key)
{
    const ThrRuntimeClip *chosen = NULL;
    float best = -1;
    for (guint i = 0; i < database->clip_count; i++) {
        const ThrRuntimeClip *runtime = &database->clips[i];
        if ((int)runtime->state != span->state || !thr_gesture_clip(database, runtime)->uses)
            continue;
        float worth = thr_random_unit(thr_hash(key, i)) + (runtime->seat.sits == span->is_seated);
        chosen = worth > best ? runtime : chosen;
        best = fmaxf(best, worth);
    }
    return chosen;
}

/* A loop has a phase, a tempo and a lag that are the agent's own. A clip that is played for just
 * its length runs from its start. */
static ThrGestureInstance instance_of(const ThrPerformance *performance, const Span *span,
                                      double zero)
{
    const ThrMotionDatabase *database = performance->database;
    guint32 own = thr_hash(thr_hash_text(performance->key, "gesture"), span->state);
    float start = fmaxf(span->start, -LEAD_IN);
    guint32 key = thr_hash(own, (guint32)(gint64)floor(zero + start + 1e-3));
    const ThrRuntimeClip *runtime = choose_clip(database, span, key);
    if (!runtime)
        return (ThrGestureInstance){NULL};
    const ThrClip *clip = runtime->clip;
    float asked = span->end - fmaxf(start, 0);
    gboolean plays_through =
        !thr_action_type(clip->state)->gesture &&
        fabsf(asked - database->gestures->states[span->state].seconds) < CLIP_ROUNDING;
    if (!clip->loops || plays_through) {
        start = fmaxf(start, 0);
        float end = runtime->loops ? span->end : fminf(span->end, start + thr_clip_seconds(clip));
        return (ThrGestureInstance){
            .runtime = runtime, .start = start, .end = end, .fade = ONE_SHOT_FADE, .clip_rate = 1};
    }
    float lag = MAX_LAG * thr_random_unit(thr_hash(own, 1));
    return (ThrGestureInstance){
        .runtime = runtime,
        .start = start + lag,
        .end = span->end + lag,
        .fade = MIN_FADE + FADE_PER_REACH * thr_gesture_clip(database, runtime)->reach +
                FADE_RANGE * thr_random_unit(thr_hash(own, 2)),
        .clip_time = thr_clip_seconds(clip) * thr_random_unit(thr_hash(~key, 0)),
        .clip_rate = MIN_TEMPO + TEMPO_RANGE * thr_random_unit(thr_hash(own, 3))};
}

/* A live track forgets how long ago a gesture began, but the plan before it knows. */
static void carry_on(const ThrPerformance *performance, const ThrPerformance *old, const Span *span,
                     ThrGestureInstance *instance)
{
    float later = (float)(performance->first - old->first);
    for (guint i = 0; i < old->gesture_count; i++) {
        ThrGestureInstance before = old->gestures[i];
        if ((int)before.runtime->state != span->state || before.start - later > MAX_LAG)
            continue;
        before.start -= later;
        before.end = before.runtime->loops ? instance->end : fminf(before.end - later, span->end);
        *instance = before;
    }
}

void thr_gestures_plan(ThrPerformance *performance, const GArray *spells,
                       const ThrAttention *attention, const ThrPast *past)
{
    g_autoptr(GArray) spans = g_array_new(FALSE, FALSE, sizeof(Span));
    for (guint i = 0; i < spells->len; i++) {
        const ThrLayerSpell *spell = &g_array_index(spells, ThrLayerSpell, i);
        if (spell->gesture >= 0)
            add_span(spans, (Span){.start = spell->start,
                                   .end = spell->end,
                                   .state = spell->gesture,
                                   .is_seated = spell->seat_height > 0,
                                   .is_asked = TRUE});
        else if (spell->is_free)
            add_talk(spans, performance, spell, attention);
    }
    performance->gestures = g_new(ThrGestureInstance, spans->len);
    for (guint i = 0; i < spans->len; i++) {
        const Span *span = &g_array_index(spans, Span, i);
        if (!span->is_asked && !performance->live && span->end - span->start < SHORTEST_TALK)
            continue;
        ThrGestureInstance instance = instance_of(performance, span, attention->zero);
        if (!instance.runtime)
            continue;
        instance.is_seated = span->is_seated;
        if (past->performance && span->start <= 0)
            carry_on(performance, past->performance, span, &instance);
        if (performance->gesture_count > 0)
            instance.start =
                fmaxf(instance.start, performance->gestures[performance->gesture_count - 1].start);
        performance->gestures[performance->gesture_count++] = instance;
    }
}

static float fade_in(const ThrGestureInstance *instance, float time)
{
    return thr_ease((time - instance->start) / instance->fade);
}

guint thr_gestures_at(const ThrPerformance *performance, float time,
                      ThrGesturePlay plays[THR_GESTURES_AT_ONCE])
{
    if (performance->gesture_count == 0)
        return 0;
    const ThrGestureInstance *last = performance->gestures;
    THR_SEEK(last, performance->gesture_count, start, time);
    const ThrGestureInstance *end = performance->gestures + performance->gesture_count;
    const ThrGestureInstance *instance =
        last - MIN(last - performance->gestures, THR_GESTURES_AT_ONCE - 1);
    guint count = 0;
    for (; instance <= last; instance++) {
        /* One that hands over waits a little, so that the arms do not drop between the two. */
        gboolean hands_over = instance + 1 < end && instance[1].start < instance->end + MAX_LAG;
        float leaves = instance->end + (hands_over ? instance[1].fade / 2 : 0);
        float weight = fade_in(instance, time) * (1 - thr_ease((time - leaves) / instance->fade));
        if (weight <= 0)
            continue;
        float played = instance->clip_time + (time - instance->start) * instance->clip_rate;
        plays[count++] =
            (ThrGesturePlay){instance->runtime, thr_runtime_clip_time(instance->runtime, played),
                             weight, instance->is_seated};
    }
    return count;
}

ThrGesturePlay thr_gesture_at(const ThrPerformance *performance, float time)
{
    ThrGesturePlay plays[THR_GESTURES_AT_ONCE];
    ThrGesturePlay chief = {NULL};
    float left = 1;
    float most = 0;
    for (guint i = thr_gestures_at(performance, time, plays); i-- > 0;) {
        float share = left * plays[i].weight;
        chief = share > most ? plays[i] : chief;
        most = fmaxf(most, share);
        left -= share;
    }
    chief.weight = 1 - left;
    return chief;
}
