/* The actions of a path's marks, and giving way where paths cross. */

#include "kernels/world/journey.h"

#define BRAKING 1.0f      /* m/s2 with which it slows for a mark */
#define BRAKING_LAG 0.35f /* seconds by which the body follows */
#define RUN_UP 1.2f       /* metres at its speed on either side of a mark, to get down and up in */
#define CRAWLER_STEPS 5   /* of FILE_STEP in its length */
#define STANDING_STEPS 3  /* and from one who stands in file to the next */
#define CRAWLER_LANES 4   /* of FILE_STEP to each side: those abreast drift together on a mark */
#define STANDING_LANES 2
#define MARK_SIGHT 8.0f   /* metres */
#define PAUSE_REACH 0.25f /* metres short of its place at which it stops */
/* Each side of a crossing has a word, with a bit for each tick in which someone will be there. */
#define CROSSING_TICK 0.2f
#define CROSSING_TICKS_PAST 2
#define CROSSING_TICKS_APART 7 /* agents further apart in time do not give way */
#define CROSSING_NOTICE 1.3f   /* metres before the line within which it chooses to wait */
#define MAX_YIELD_TIME 3.0f    /* seconds */

/* `crossings` holds two copies of each word: one is read in a round and the other written. */
#define MARK_PARAMETERS global const Mark *marks, global uint *crossings, int crossing_words
#define MARKS marks, crossings, crossing_words

typedef struct {
    float speed;
    int action;
} Pace;

INLINE int with_state(int action, int state)
{
    return (action & ~ACTION_MASK(STATE)) | state;
}

INLINE float braking_speed(float final, float distance, float speed)
{
    float room = MAX_OF(distance - BRAKING_LAG * speed, 0.0f);
    return sqrt(final * final + 2 * BRAKING * room);
}

INLINE void pause_on_mark(global Journey *journey, global const Mark *mark, int index, float along,
                          float time, private Pace *pace)
{
    float left = mark->from + (0.2f + 0.6f * journey->place) * (mark->to - mark->from) - along;
    if (journey->held_by != index && left < PAUSE_REACH && along <= mark->to + PAUSE_REACH) {
        journey->held_by = index;
        journey->held_until = time + mark->duration;
    }
    if (journey->held_by == index && time < journey->held_until)
        *pace = (Pace){0, with_state(pace->action, mark->action)};
    else if (journey->held_by != index && left > 0)
        pace->speed = MIN_OF(pace->speed, braking_speed(0.3f, left, pace->speed));
}

INLINE void pace_for_mark(global const Mark *mark, float along, private Pace *pace)
{
    bool on_it = along >= mark->from && along <= mark->to;
    pace->action = on_it && mark->action ? with_state(pace->action, mark->action) : pace->action;
    if (mark->speed == OWN_SPEED || along > mark->to + RUN_UP)
        return;
    float allowed = braking_speed(mark->speed, mark->from - RUN_UP - along, pace->speed);
    pace->speed = on_it ? mark->speed : MIN_OF(pace->speed, allowed);
}

/* Of two who would meet on a crossing, the later waits at its edge until the other has passed. */
INLINE bool gives_way(MARK_PARAMETERS, global Journey *journey, int index, float along,
                      CrowdShape shape)
{
    global const Mark *mark = &marks[index];
    float ticks = (mark->to - along) / (journey->speed * CROSSING_TICK) + CROSSING_TICKS_PAST;
    if (ticks < 0 || ticks >= 31)
        return false;
    int tick = (int)ticks;
    atomic_or(&crossings[shape.round % 2 * crossing_words + mark->crossing], 1U << tick);
    uint others = crossings[(shape.round + 1) % 2 * crossing_words + (mark->crossing ^ 1)];
    /* What is read is a round old, so a tie is any two within a tick, and the second side loses. */
    uint earlier = others & ((mark->crossing % 2 ? 4U << tick : 1U << MAX_OF(tick - 1, 0)) - 1);
    if (journey->held_by == index) {
        if (earlier == 0)
            journey->held_until = 0;
        return shape.time < journey->held_until;
    }
    if (along > mark->from - 0.3f || along < mark->from - CROSSING_NOTICE ||
        earlier >> MAX_OF(tick - CROSSING_TICKS_APART, 0) == 0)
        return false;
    journey->held_by = index;
    journey->held_until = shape.time + MAX_YIELD_TIME;
    return true;
}

/* The share of its speed at which it stays a body's length behind the next in its lane. */
INLINE float keep_in_file(MARK_PARAMETERS, int index, float along, float aside, CrowdShape shape)
{
    global const Mark *mark = &marks[index];
    if (mark->first_file < 0 || along < mark->from - FILE_MARGIN || along > mark->to + RUN_UP)
        return 1;
    int word = mark->first_file + (int)((along - mark->from + FILE_MARGIN) / FILE_STEP);
    uint lane = (uint)(aside / FILE_STEP + 1024);
    atomic_or(&crossings[shape.round % 2 * crossing_words + word], rotate(1U, lane));
    global const uint *ahead = &crossings[(shape.round + 1) % 2 * crossing_words + word];
    int length = mark->action ? CRAWLER_STEPS : STANDING_STEPS;
    uint beside = mark->action && mark->speed > 0 ? CRAWLER_LANES : STANDING_LANES;
    for (int step = 1; step <= FILE_LOOKS; step++) {
        if (ahead[step] & rotate((2U << 2 * beside) - 1, lane - beside))
            return MAX_OF(step - length, 0) / (float)(FILE_LOOKS + 1 - length);
    }
    return 1;
}

static void obey_marks(MARK_PARAMETERS, global Journey *journey, global const PathSample *point,
                       float2 at, CrowdShape shape, private Pace *pace)
{
    /* Where it will be halfway to the next round. */
    float along = point->along + plane_cross(at - point->at, point->leftward) +
                  0.5f * shape.interval * MIN_OF(pace->speed, 0.7f);
    int held = journey->held_by;
    if (held >= 0 && shape.time >= journey->held_until &&
        (along > marks[held].to + 1 || along < marks[held].from - MARK_SIGHT / 2))
        journey->held_by = -1;

    bool waits = false;
    float share = 1;
    float aside = plane_dot(at - point->at, point->leftward);
    for (int i = point->first_mark; i < point->end_mark; i++) {
        global const Mark *mark = &marks[i];
        if (mark->from > along + MARK_SIGHT)
            break;
        float in_file = keep_in_file(MARKS, i, along, aside, shape);
        share = MIN_OF(share, in_file);
        if (mark->crossing >= 0)
            waits |= gives_way(MARKS, journey, i, along, shape);
        else if (mark->speed == 0)
            pause_on_mark(journey, mark, i, along, shape.time, pace);
        else
            pace_for_mark(mark, along, pace);
    }
    pace->speed = waits ? 0 : share * pace->speed;
}
