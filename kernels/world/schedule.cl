/* What happens once in a round and not for each agent: cues fire, gates open and close, and queues
 * take in, serve and close up. */
#include "kernels/crowd/state.h"
#include "kernels/world/behaviour.h"
#include "kernels/world/draws.cl"
#include "kernels/world/furniture.h"

#define CLOCK_SLACK 1e-4f /* seconds, for rounding */

/* Chosen by eye. */
#define MIN_GAP_SHARE 0.85f /* of a queue's spacing, that one person keeps */
#define MAX_GAP_SHARE 1.08f
#define MIN_BODY_GAP 0.1f       /* metres between bodies, however close the spacing */
#define MIN_CLOSING_DELAY 0.08f /* seconds after the one ahead has moved */
#define MAX_CLOSING_DELAY 0.25f
#define WORTH_CLOSING 0.1f /* metres */
#define AT_HEAD 0.45f      /* metres */

INLINE float next_tick(global const Signal *signal)
{
    return signal->ticks == 0 ? signal->at : signal->at + signal->ticks * signal->every;
}

static void run_signal(global Signal *signal, CrowdShape shape)
{
    bool is_time = next_tick(signal) <= shape.time + CLOCK_SLACK;
    if (!is_time && !signal->is_asked)
        return;
    signal->times[signal->count++ % CUE_HISTORY] = is_time ? next_tick(signal) : shape.time;
    signal->ticks += is_time;
    signal->is_asked = 0;
    signal->round = shape.round + 1;
}

/* When the open span that holds this time ends, or 0 if there is none. */
static float span_end(global const Gate *gate, global const float2 *spans, float time)
{
    float lap = gate->period > 0 ? gate->period * floor((time + CLOCK_SLACK) / gate->period) : 0;
    float end = 0;
    /* A span may run on into the next period, and into another span. */
    for (int laps = -1; laps <= 1; laps++) {
        for (int i = gate->first_span; i < gate->end_span; i++) {
            float2 span = spans[i] + (lap + laps * gate->period);
            float reached = MAX_OF(time, end) + CLOCK_SLACK;
            end = span.x <= reached && reached < span.y ? span.y : end;
        }
    }
    return end;
}

/* The latest of its times, its cues and the host's commands decides. */
static void run_gate(global Gate *gate, global const float2 *spans, global const Signal *signals,
                     CrowdShape shape)
{
    float end = span_end(gate, spans, shape.time);
    bool is_open = (end > 0) != gate->is_scheduled ? end > 0 : gate->is_open;
    bool opens = gate->opens >= 0 && signals[gate->opens].round == (int)shape.round + 1;
    bool closes = gate->closes >= 0 && signals[gate->closes].round == (int)shape.round + 1;
    is_open = opens && closes ? !is_open : opens || (is_open && !closes);
    is_open = gate->command == GATE_AS_IT_IS ? is_open : gate->command == GATE_OPEN;
    if (is_open && !gate->is_open && shape.round > 0)
        gate->opened_at = shape.time;
    gate->command = GATE_AS_IT_IS;
    gate->is_scheduled = end > 0;
    gate->is_open = is_open;
    float cued = gate->closes >= 0 ? next_tick(&signals[gate->closes]) : FOR_EVER;
    gate->open_until = !is_open ? -FOR_EVER : end > 0 ? MIN_OF(end, cued) : cued;
    gate->holder = winner_of(gate->bid);
    gate->bid = NO_BID;
}

INLINE float gap_before(global const Queue *queue, global const Queuer *queuer)
{
    float gap =
        queue->spacing * random_between(MIN_GAP_SHARE, MAX_GAP_SHARE, queuer->key, FOR_SPACING, 0);
    return MAX_OF(gap, 2 * queuer->radius + MIN_BODY_GAP);
}

INLINE float service_of(global const Queue *queue, global const Queuer *queuer)
{
    return random_amount(queue->service, queue->service_spread, queuer->key, FOR_SERVING, 0);
}

/* The time of one who was waiting runs from the last one's leaving, so stepping up is part of it.
 */
static void serve(global Queue *queue, global Queuer *queuers, CrowdShape shape)
{
    global Queuer *first = &queuers[queue->first];
    bool is_there = first->along == 0 && first->off < AT_HEAD;
    if (is_there && queue->served_at == FOR_EVER)
        queue->served_at = shape.time + service_of(queue, first);
    if (!is_there || shape.time + shape.interval / 2 < queue->served_at)
        return;
    float now = MAX_OF(queue->served_at, shape.time - shape.interval);
    first->state = QUEUER_SERVED;
    queue->first = first->behind;
    queue->served_at = FOR_EVER;
    if (queue->first != NOBODY && queuers[queue->first].off < 2 * AT_HEAD)
        queue->served_at = now + service_of(queue, &queuers[queue->first]);
}

/* Each moves up a moment after the one ahead, so a gap travels back along the line. */
INLINE void close_up(global Queuer *queuer, float place, bool is_first, float time)
{
    if (queuer->along - place <= (is_first ? 0 : WORTH_CLOSING))
        return;
    if (queuer->moves_at == FOR_EVER)
        queuer->moves_at = time + random_between(MIN_CLOSING_DELAY, MAX_CLOSING_DELAY, queuer->key,
                                                 FOR_REACTING, as_int(time));
    if (time < queuer->moves_at)
        return;
    queuer->along = place;
    queuer->moves_at = FOR_EVER;
}

static void sum_comers(global Queue *queue)
{
    int empty = 0;
    for (int ring = 0; ring < QUEUE_RINGS; ring++) {
        queue->nearer[ring + 1] = queue->nearer[ring] + queue->comers[ring];
        queue->comers[ring] = 0;
        empty += queue->nearer[ring + 1] == 0;
    }
    queue->lead = empty * RING_WIDTH;
}

static void run_queue(global Queue *queues, int index, global Queuer *queuers, CrowdShape shape)
{
    global Queue *queue = &queues[index];
    global int *link = &queue->first;
    global const Queuer *ahead = 0;
    queue->length = 0;
    sum_comers(queue);
    while (*link != NOBODY) {
        global Queuer *queuer = &queuers[*link];
        if (queuer->seen != (int)shape.round - 1 || queuer->state != QUEUER_IN_LINE) {
            queue->served_at = ahead ? queue->served_at : FOR_EVER;
            queuer->state = QUEUER_COMING;
            *link = queuer->behind;
            continue;
        }
        close_up(queuer, ahead ? ahead->along + gap_before(queue, queuer) : 0, !ahead, shape.time);
        queue->length++;
        ahead = queuer;
        link = &queuer->behind;
    }
    int newcomer = winner_of(queue->bid);
    queue->bid = NO_BID;
    if (newcomer != NOBODY) {
        global Queuer *queuer = &queuers[newcomer];
        queuer->state = QUEUER_IN_LINE;
        queuer->behind = NOBODY;
        queuer->along = ahead ? ahead->along + gap_before(queue, queuer) : 0;
        queuer->moves_at = FOR_EVER;
        queue->length++;
        ahead = queuer;
        *link = newcomer;
    }
    queue->tail = ahead ? ahead->along + queue->spacing : 0;
    if (queue->first != NOBODY)
        serve(queue, queuers, shape);
}

/* The first work item runs the cues and the gates, and each of the others a queue. `alert` becomes
 * 1 more than the round if a cue has fired that agents may hear. */
KERNEL void schedule(CrowdShape shape, global Signal *signals, global const Listener *listeners,
                     global int *alert, global Gate *gates, global const float2 *spans,
                     global Queue *queues, global Queuer *queuers, BehaviourShape sizes)
{
    int item = get_global_id(0);
    if (item > 0 && item <= sizes.queue_count)
        run_queue(queues, item - 1, queuers, shape);
    if (item > 0)
        return;
    for (int i = 0; i < sizes.signal_count; i++)
        run_signal(&signals[i], shape);
    for (int i = 0; i < sizes.listener_count; i++) {
        if (signals[listeners[i].signal].round == (int)shape.round + 1 && listeners[i].is_heard)
            *alert = shape.round + 1;
    }
    for (int i = 0; i < sizes.gate_count; i++)
        run_gate(&gates[i], spans, signals, shape);
}
