#include "motion/match/beat.h"

#include "motion/match/cadence.h"

/* Quick time and double time, as drill manuals give them: m/s, and steps a second. */
#define QUICK_SPEED 1.52f
#define QUICK_CADENCE 2.0f
#define DOUBLE_SPEED 2.74f
#define DOUBLE_CADENCE 3.0f

/* Chosen by eye. Cadence grows as these powers of speed, as in cadence.c. */
#define WALK_POWER 0.45f
#define RUN_POWER 0.33f
#define FASTEST_WALK 2.1f   /* m/s */
#define FASTEST_MEMBER 1.5f /* times its formation's speed; one who is faster has broken ranks */
#define SHORT_LEGS 1.4f     /* times the cadence, at which a character takes two steps to a beat */
#define CATCHING_UP 0.25f   /* share of a step by which it may be longer or shorter */

static float cadence_of(float speed)
{
    return speed <= FASTEST_WALK ? QUICK_CADENCE * powf(speed / QUICK_SPEED, WALK_POWER)
                                 : DOUBLE_CADENCE * powf(speed / DOUBLE_SPEED, RUN_POWER);
}

ThrBeat thr_beat_of(const ThrPerformance *performance, const ThrActor *actor, float speed)
{
    const float *speeds = actor->march_speeds;
    if (speeds[0] == 0 || speed > FASTEST_MEMBER * speeds[1])
        return (ThrBeat){0};
    float march = speed > (speeds[0] + speeds[1]) / 2 ? speeds[1] : speeds[0];
    float cadence = cadence_of(march);
    /* By the character and not the actor's size, so that all who look alike step alike. */
    gboolean doubles = thr_cadence_at(performance->database->actions, march) > SHORT_LEGS * cadence;
    return (ThrBeat){performance->first, (doubles ? 0.5 : 1.0) / cadence};
}

float thr_beat_nearest(ThrBeat beat, float time, int *side)
{
    double count = round((beat.start + time) / beat.period);
    *side = fmod(count, 2) == 0 ? THR_LEFT : THR_RIGHT;
    return (float)(count * beat.period - beat.start);
}

float thr_beat_landing(ThrBeat beat, float from, int side)
{
    double land = from + beat.period;
    double late =
        remainder(beat.start + land + (side == THR_LEFT ? 0 : beat.period), 2 * beat.period);
    return (float)(land - CLAMP(late, -CATCHING_UP * beat.period, CATCHING_UP * beat.period));
}
