/* An agent's part in a queue: it makes for where the tail will be when those nearer have joined,
 * bids for a place there, and keeps to the place that schedule.cl gives it. */
#include "kernels/world/agent.cl"

/* Chosen by eye. */
#define JOIN_REACH 2.0f  /* metres from the tail within which it has come */
#define HELD_SPEED 0.15f /* m/s below which one who is on its way is not expected soon */
#define HANGING_BACK \
    0.45f                   /* the least share of its speed at which it lets those ahead draw away \
                             */
#define RETHINK_CHANCE 0.3f /* at each look, so that a crowd does not change queues all at once */
#define LEAVE_REACH 3.0f    /* metres from its place at which one who is called away loses it */
#define QUEUE_SWAY 0.09f    /* metres that it stands to the side of the line, at most */
#define QUEUE_SLACK 0.15f   /* see Stop.slack */
#define CLOSING_SPEED 0.55f /* m/s at which it closes up */
#define WALK_COST 0.25f     /* people in a queue who weigh as much as a metre's walk to it */
#define QUEUE_LOYALTY 0.7f  /* people by which another queue must be shorter */

/* The point of its line at or before a distance along it. */
INLINE int point_before(global const Queue *queue, float along)
{
    return queue->first_point + MIN_OF((int)(along / QUEUE_STEP), queue->point_count - 2);
}

static float2 place_in_line(Self self, global const Queue *queue, float along,
                            private float2 *ahead)
{
    int index = point_before(queue, along);
    global const QueuePoint *point = &self->queue_points[index];
    float past = along - (index - queue->first_point) * QUEUE_STEP;
    *ahead = plane_direction(point[1].at, point->at);
    return point->at - *ahead * MIN_OF(past, QUEUE_STEP);
}

INLINE float distance_to_line(Self self, global const Queue *queue, float along)
{
    return plane_distance(self->at, self->queue_points[point_before(queue, along)].at);
}

INLINE int ring_of(float distance)
{
    return MIN_OF((int)(distance / RING_WIDTH), QUEUE_RINGS - 1);
}

/* How much longer a queue will be when one who is that far from its tail gets there. */
static float growth_before(Self self, global const Queue *queue, float distance)
{
    int ring = ring_of(distance);
    int beside = MAX_OF(queue->nearer[ring + 1] - queue->nearer[ring] - 1, 0);
    float ahead = queue->nearer[ring] + beside * MIN_OF(distance / RING_WIDTH - ring, 1.0f);
    float serving = (distance - (queue->length == 0 ? queue->lead : 0)) / self->own->speed;
    return MAX_OF(ahead - MAX_OF(serving, 0.0f) / MAX_OF(queue->service, self->interval), 0.0f);
}

static int shortest_queue(Self self, global const Row *row, int current)
{
    int best = current;
    float min_cost = FLT_MAX;
    for (int i = row->argument; i < row->argument + row->count; i++) {
        global const Queue *queue = &self->queues[self->lists[i]];
        float distance = distance_to_line(self, queue, queue->tail);
        float cost = queue->length + growth_before(self, queue, distance) + WALK_COST * distance -
                     (self->lists[i] == current ? QUEUE_LOYALTY : 0);
        best = cost < min_cost ? self->lists[i] : best;
        min_cost = MIN_OF(cost, min_cost);
    }
    return best;
}

/* Returns how far it is from there. */
static float make_for_place(Self self, global const Queue *queue, float along, float sway)
{
    float2 ahead;
    float2 place = place_in_line(self, queue, along, &ahead);
    place += plane_left_perp(ahead) * sway;
    int index = point_before(queue, along);
    float off = plane_distance(self->at, place);
    int stop = self->sizes.first_own_stop + self->id;
    if (self->journey->end_stop != stop + 1 || plane_distance(self->stops[stop].point, place) > 0 ||
        (!is_walking(self) && off > POINT_REACH)) {
        set_out_for(self, place, self->queue_points[index].layer,
                    self->parameters->first_queue_stop + index, QUEUE_SLACK, JOURNEY_STAYS);
        set_gaze(self, place + 2 * ahead);
    }
    return fabs(self->z - self->queue_points[index].z) < FLOOR_GAP ? off : FLT_MAX;
}

/* Returns its speed. `may_join` is false while it may still be in the list of another queue. */
static float come_to_queue(Self self, global Queue *queue, float sway, bool may_join)
{
    global Queuer *queuer = &self->queuers[self->id];
    float distance = distance_to_line(self, queue, queue->tail);
    float along = queue->tail + floor(growth_before(self, queue, distance)) * queue->spacing;
    queuer->off = make_for_place(self, queue, along, sway);
    if (queuer->off == FLT_MAX)
        return self->own->speed;
    float moved = plane_distance(self->at, vload2(0, queuer->was_at));
    vstore2(self->at, 0, queuer->was_at);
    if (!is_walking(self) || moved > HELD_SPEED * self->interval)
        atomic_inc(&queue->comers[ring_of(distance)]);
    /* The one who is furthest ahead goes first, or the tail would grow away from it. */
    float from_ahead = distance_to_line(self, queue, MAX_OF(queue->tail - JOIN_REACH, 0.0f));
    if (may_join && MIN_OF(distance, from_ahead) < JOIN_REACH)
        atomic_min(&queue->bid, bid_of(from_ahead, self->id));
    float share = along > queue->tail ? queuer->off / (queue->lead + JOIN_REACH) : 1;
    return self->own->speed * clamp(share, HANGING_BACK, 1.0f);
}

OPERATION(do_queue)
{
    global Queuer *queuer = &self->queuers[self->id];
    if (begins || queuer->queue < 0) {
        queuer->queue = -1;
        queuer->state = QUEUER_COMING;
        queuer->radius = self->radius;
        queuer->key = thr_hash(self->own->own_key, self->own->steps_begun);
        self->own->watched = NO_ROW;
    }
    if (queuer->state == QUEUER_SERVED) {
        queuer->queue = -1;
        return row->next;
    }
    bool rethinks =
        self->polls && random_draw(queuer->key, FOR_CHOOSING, self->round) < RETHINK_CHANCE;
    if (queuer->state == QUEUER_COMING && (queuer->queue < 0 || rethinks))
        queuer->queue = shortest_queue(self, row, queuer->queue);
    global Queue *queue = &self->queues[queuer->queue];
    queuer->seen = self->round;
    wake_by(self, self->time);
    float sway = random_between(-QUEUE_SWAY, QUEUE_SWAY, queuer->key, FOR_SPOT, 0);
    if (queuer->state == QUEUER_COMING) {
        self->journey->speed = come_to_queue(self, queue, sway, !begins);
        return STAY;
    }
    queuer->off = make_for_place(self, queue, queuer->along, sway);
    bool closes_up = queuer->off < 1.5f * queue->spacing;
    self->journey->speed = closes_up ? MIN_OF(CLOSING_SPEED, self->own->speed) : self->own->speed;
    return STAY;
}

/* One who does a cue's steps keeps its place while it stays near, and is not served meanwhile. */
static void keep_place(Self self)
{
    global Queuer *queuer = &self->queuers[self->id];
    if (self->own->listener < 0 || queuer->queue < 0 || queuer->state != QUEUER_IN_LINE)
        return;
    float2 ahead;
    float2 place = place_in_line(self, &self->queues[queuer->queue], queuer->along, &ahead);
    if (plane_distance(self->at, place) > LEAVE_REACH)
        return;
    queuer->seen = self->round;
    queuer->off = FLT_MAX;
    wake_by(self, self->time);
}
