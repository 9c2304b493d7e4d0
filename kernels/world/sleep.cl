/* What is done for an agent that sleeps: the quick tests of whether a cue concerns it. */
#include "kernels/world/cues.cl"

typedef struct {
    global const Listener *listeners;
    int listener_count;
    global const int *lists;
    global Alarm *alarm;
    float2 at;
    float time;
} Sleeper;

INLINE bool is_ringing(global const Alarm *alarm, CrowdShape shape)
{
    return shape.time + shape.interval / 2 >= alarm->time;
}

INLINE bool is_test_due(BehaviourShape sizes, global const Alarm *alarm, float time)
{
    return sizes.trigger_count > 0 && time >= alarm->test_at;
}

/* Sets its alarm for the cues that have fired in this round. */
INLINE void hear_in_sleep(private const Sleeper *sleeper, global const Signal *signals, int round)
{
    global Alarm *alarm = sleeper->alarm;
    for (int i = 0; i < sleeper->listener_count; i++) {
        global const Listener *listener = &sleeper->listeners[i];
        global const Signal *signal = &signals[listener->signal];
        if (signal->round != round + 1 || !listener->is_heard ||
            !(has_trigger(listener) ||
              chooses(listener, sleeper->lists, alarm->group, alarm->key, signal->count - 1)))
            continue;
        float due =
            signal->times[(signal->count - 1) % CUE_HISTORY] + ripple_lag(listener, sleeper->at);
        alarm->time = MIN_OF(alarm->time, ripple_alarm(listener, sleeper->time, due));
    }
}

/* No more than the distance to the nearest of its edges. */
INLINE float outline_clearance(global const Outline *outline, global const LayerSegment *edges,
                               float2 at)
{
    float2 outside = MAX_OF(outline->box.from - at, at - outline->box.to);
    if (outside.x > 0 || outside.y > 0)
        return MAX_OF(outside.x, outside.y);
    float min_squared = FLT_MAX;
    for (int i = outline->first_edge; i < outline->first_edge + outline->edge_count; i++) {
        float2 offset = plane_nearest(edges[i].line, at, 0) - at;
        min_squared = MIN_OF(min_squared, plane_dot(offset, offset));
    }
    return sqrt(min_squared);
}

/* False only if no trigger has changed. The next test is put off until it could reach an outline.
 */
INLINE bool may_trigger(private const Sleeper *sleeper, global const Hearing *hearings,
                        global const LayerSegment *edges, int layer)
{
    float clearance = FOR_EVER;
    bool may = false;
    for (int i = 0; i < sleeper->listener_count; i++) {
        global const Listener *listener = &sleeper->listeners[i];
        if (!has_trigger(listener) ||
            !sleeper->lists[listener->first_group + sleeper->alarm->group])
            continue;
        if (listener->near.kind != SUBJECT_NONE)
            return true;
        may |= outline_holds(&listener->enter, edges, sleeper->at, layer) !=
               ((hearings[i].flags & HEARING_INSIDE) != 0);
        clearance = MIN_OF(clearance, outline_clearance(&listener->enter, edges, sleeper->at));
    }
    sleeper->alarm->test_at = sleeper->time + clearance / TOP_SPEED;
    return may;
}
