#include "motion/match/gaze.h"

#include "motion/match/layers.h"

/* Radians, of the head and the trunk together. A neck turns about 70 degrees and a spine 35. */
#define MAX_YAW 1.8f
#define MAX_WALKING_YAW 1.4f
#define MAX_UP 0.9f
#define MAX_DOWN 0.95f
/* The rest are chosen by eye. */
#define GIVES_UP_FROM 0.45f /* radians beyond its limit, from which the eyes cannot make it up */
#define GIVES_UP_AT 0.85f
#define MAX_TURN_RATE 3.2f /* radians a second */
#define WALKING_SPEED 0.6f /* m/s, from which the walker's limit holds */
#define EYE_HEIGHT 0.93f   /* shares of the body's */
#define SEATED_EYE_HEIGHT 0.44f
#define GLANCE_SHARE 0.75f /* of a glance that the head makes; the eyes make the rest */

#define MIN_LAG 0.05f /* seconds */
#define LAG_RANGE 0.3f
#define MIN_QUICKNESS 0.55f /* share of the way that the head goes in one key */
#define QUICKNESS_RANGE 0.3f

#define MIN_LAPSE_PERIOD 5.0f /* seconds, in each of which it may look away once */
#define LAPSE_PERIOD_RANGE 5.0f
#define LAPSE_CHANCE 0.45f
#define MIN_LAPSE 0.7f
#define LAPSE_RANGE 1.1f
#define MIN_LAPSE_TURN 0.35f /* radians */
#define LAPSE_TURN_RANGE 0.5f
#define LAPSE_DROOP 0.2f
#define FIRST_ATTENTION 2.5f /* seconds from the start of a look, without a lapse */

/* A look away. Times are the performance's. */
typedef struct {
    float start, end;
    float turn;
    float renewed_at; /* when the next is drawn */
} Lapse;

typedef struct {
    const ThrPerformance *performance;
    const ThrAttention *attention;
    guint32 key;
    float height, lag;
    ThrOnlooker onlooker;
    const ThrLayerSpell *spell;
    float since; /* when it began to look at this */
    Lapse lapse;
    int tick;
    const ThrEncounter *encounter; /* of that tick */
} Gazer;

/* Within 0.005 radians, and several times as fast as atan2f(). */
static float quick_atan2(float y, float x)
{
    float ratio = fminf(fabsf(x), fabsf(y)) / (fmaxf(fabsf(x), fabsf(y)) + 1e-12f);
    float angle = ratio * (THR_TAU / 8 + 0.273f * (1 - ratio));
    angle = fabsf(y) > fabsf(x) ? THR_TAU / 4 - angle : angle;
    return copysignf(x < 0 ? THR_TAU / 2 - angle : angle, y);
}

static float draw(guint32 key, guint number)
{
    return thr_random_unit(thr_hash(key, number));
}

/* Lapses keep to the shot's clock, so that each new plan of a live performance has the same. */
static Lapse draw_lapse(const Gazer *gazer, float time)
{
    float period = MIN_LAPSE_PERIOD + LAPSE_PERIOD_RANGE * draw(gazer->key, 2);
    double zero = gazer->attention->zero + period * (1 + draw(gazer->key, 3));
    double number = floor((zero + time) / period);
    guint32 key = thr_hash(~gazer->key, (guint32)number);
    float begins = (float)(number * period - zero);
    Lapse lapse = {.renewed_at = begins + period};
    if (draw(key, 0) >= LAPSE_CHANCE)
        return lapse;
    float seconds = MIN_LAPSE + LAPSE_RANGE * draw(key, 1);
    lapse.start = begins + (period - seconds) * draw(key, 2);
    lapse.end = lapse.start + seconds;
    lapse.turn = (MIN_LAPSE_TURN + LAPSE_TURN_RANGE * draw(key, 3)) * (key & 1 ? 1 : -1);
    return lapse;
}

/* Towards an offset from the eyes, as far as the body allows. */
static ThrGaze aim(const Gazer *gazer, float time, float root_yaw, vec3s offset, float weight)
{
    float yaw = quick_atan2(offset.x, offset.z) - root_yaw;
    yaw -= THR_TAU * rintf(yaw / THR_TAU);
    float pitch = glm_clamp(quick_atan2(offset.y, thr_ground_length(offset)), -MAX_DOWN, MAX_UP);
    if (fabsf(yaw) > MAX_WALKING_YAW) {
        float speed =
            thr_ground_length(thr_root_move(gazer->performance, time - 0.5f, time).at) * 2;
        float limit = glm_lerp(MAX_YAW, MAX_WALKING_YAW, thr_ease(speed / WALKING_SPEED));
        weight *= 1 - glm_smoothstep(GIVES_UP_FROM, GIVES_UP_AT, fabsf(yaw) - limit);
        yaw = glm_clamp(yaw, -limit, limit);
    }
    return (ThrGaze){weight * yaw, weight * pitch, weight};
}

static ThrGaze follow_subject(Gazer *gazer, float time)
{
    const ThrPerformance *performance = gazer->performance;
    ThrSpot root = thr_root_at(performance, time);
    float seat = gazer->spell->seat_height;
    vec3s eye = glms_vec3_add(root.at, thr_rides_carry(performance->rides, time));
    eye.y += seat > 0 ? seat + SEATED_EYE_HEIGHT * gazer->height : EYE_HEIGHT * gazer->height;
    gazer->onlooker.eye = eye;
    vec3s point;
    if (!thr_surroundings_locate(gazer->attention->surroundings, gazer->spell->gaze,
                                 gazer->attention->zero + time - gazer->lag, &gazer->onlooker,
                                 &point))
        return (ThrGaze){0};
    ThrGaze gaze = aim(gazer, time, root.yaw, glms_vec3_sub(point, eye), 1);

    if (time >= gazer->lapse.renewed_at)
        gazer->lapse = draw_lapse(gazer, time);
    const Lapse *lapse = &gazer->lapse;
    if (time >= lapse->start && time < lapse->end &&
        lapse->start > gazer->since + FIRST_ATTENTION) {
        float away = gaze.yaw + gaze.weight * lapse->turn;
        gaze.yaw = fabsf(away) < MAX_WALKING_YAW
                       ? away
                       : copysignf(fabsf(gaze.yaw) - fabsf(lapse->turn), gaze.yaw);
        gaze.pitch = gaze.pitch / 2 - gaze.weight * LAPSE_DROOP;
    }
    return gaze;
}

static ThrGaze glance(Gazer *gazer, float time)
{
    const ThrAttention *attention = gazer->attention;
    int tick = thr_attention_tick(attention, time);
    if (tick != gazer->tick)
        gazer->encounter =
            thr_surroundings_encounter(attention->surroundings, attention->agent, tick);
    gazer->tick = tick;
    const ThrEncounter *encounter = gazer->encounter;
    if (!encounter || !encounter->looks)
        return (ThrGaze){0};
    float share =
        (time - thr_attention_start(attention, tick) + attention->shift) / attention->period;
    share = glm_clamp(share, encounter->passes ? -1 : 0, 1);
    vec3s offset = glms_vec3_lerp(encounter->offsets[0], encounter->offsets[1], share);
    return aim(gazer, time, thr_root_at(gazer->performance, time).yaw, offset, GLANCE_SHARE);
}

static ThrGaze wanted_gaze(Gazer *gazer, float time)
{
    for (; gazer->spell->end <= time - gazer->lag; gazer->spell++) {
        if (gazer->spell[1].gaze != gazer->spell->gaze)
            gazer->since = gazer->spell->end;
    }
    if (gazer->spell->gaze > 0 && gazer->spell->upright)
        return follow_subject(gazer, time);
    return gazer->spell->is_free ? glance(gazer, time) : (ThrGaze){0};
}

static ThrGaze turn_towards(ThrGaze gaze, ThrGaze wanted, float quickness)
{
    float far = fmaxf(fabsf(wanted.yaw - gaze.yaw), fabsf(wanted.pitch - gaze.pitch));
    float most = MAX_TURN_RATE / THR_GAZE_RATE;
    float share = far * quickness > most ? most / far : quickness;
    return (ThrGaze){glm_lerp(gaze.yaw, wanted.yaw, share),
                     glm_lerp(gaze.pitch, wanted.pitch, share),
                     glm_lerp(gaze.weight, wanted.weight, share)};
}

void thr_gaze_plan(ThrPerformance *performance, const GArray *spells, const ThrAttention *attention)
{
    const ThrMotionDatabase *database = performance->database;
    if (database->head.joint < 0)
        return;
    guint32 key = thr_hash_text(performance->key, "gaze");
    Gazer gazer = {.performance = performance,
                   .attention = attention,
                   .key = key,
                   .height = database->character->model->height * performance->size,
                   .lag = MIN_LAG + LAG_RANGE * draw(key, 0),
                   .onlooker.agent = attention->agent,
                   .spell = (const ThrLayerSpell *)spells->data,
                   .since = -THR_LAYERS_ALWAYS,
                   .lapse.renewed_at = -INFINITY,
                   .tick = G_MININT};
    float quickness = MIN_QUICKNESS + QUICKNESS_RANGE * draw(key, 1);
    guint count = (guint)(performance->trajectory.seconds * THR_GAZE_RATE) + THR_GAZE_LEAD + 4;
    ThrGaze gaze = {0};
    for (guint i = 0; i < count; i++) {
        ThrGaze wanted = wanted_gaze(&gazer, ((float)i - THR_GAZE_LEAD) / THR_GAZE_RATE);
        gaze = i > 0 ? turn_towards(gaze, wanted, quickness) : wanted;
        if (gaze.weight * THR_GAZE_STEPS < 1)
            continue;
        if (!performance->gaze_keys)
            performance->gaze_keys = g_new0(ThrGazeKey, count);
        performance->gaze_keys[i] =
            (ThrGazeKey){(gint16)(gaze.yaw * THR_GAZE_STEPS), (gint16)(gaze.pitch * THR_GAZE_STEPS),
                         (gint16)(gaze.weight * THR_GAZE_STEPS)};
    }
}
