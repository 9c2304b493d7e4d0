#include "motion/match/schedule.h"

#include "motion/match/actions.h"
#include "motion/match/ground.h"
#include "motion/match/seat.h"

#define TICK (1 / THR_TRAJECTORY_RATE)
#define FOR_EVER 1e9f
/* Chosen by eye. */
#define HURDLE_STEP 0.75f    /* of the leg's length */
#define LONGEST_WAIT 4.0f    /* seconds, at most, of a transition or a step at a hurdle */
#define LOWEST_RISER 0.05f   /* metres */
#define BEFORE_RISER 0.07f   /* metres from the root to a stair's edge as a foot lands past it */
#define QUICKEST_TREAD 0.27f /* seconds */

/* A time for which the track names one state. */
typedef struct {
    float start, end;
    int state;
} Mark;

typedef struct {
    ThrSchedule *schedule;
    const ThrPerformance *performance;
    const ThrMotionDatabase *database;
    float free_from; /* the end of the last scheduled action */
} Planner;

static float distance_between(const ThrTrajectory *trajectory, float from, float to)
{
    return thr_ground_length(glms_vec3_sub(thr_trajectory_at(trajectory, to).at,
                                           thr_trajectory_at(trajectory, from).at));
}

/* When the root is so many metres further on, or back if negative; at most `seconds` away. */
static float time_after(const ThrTrajectory *trajectory, float time, float metres, float seconds)
{
    float tick = copysignf(TICK, metres);
    float left = fabsf(metres);
    for (int i = 0; i * TICK < seconds; i++) {
        float step = distance_between(trajectory, time + i * tick, time + (i + 1) * tick);
        if (step > left)
            return time + (i + left / step) * tick;
        left -= step;
    }
    return time + copysignf(seconds, metres);
}

static void add_entry(Planner *planner, float start, float end, int action, int state)
{
    ThrScheduleEntry entry = {.start = MAX(start, planner->free_from),
                              .end = end,
                              .action = MAX(action, 0),
                              .state = state};
    if (entry.end <= entry.start)
        return;
    g_array_append_val(planner->schedule->entries, entry);
    planner->free_from = end;
}

static void add_landing(Planner *planner, float time, int side)
{
    if (fabsf(time) < FOR_EVER)
        g_array_append_val(planner->schedule->landings, ((ThrLandingTime){time, side}));
}

static void schedule_hurdle(Planner *planner, const Mark *mark, float height)
{
    const ThrTrajectory *trajectory = &planner->performance->trajectory;
    float start = MAX(mark->start, 0);
    float seconds = MIN(mark->end, trajectory->seconds) - start;
    float length = 0;
    for (int i = 0; i * TICK < seconds; i++)
        length +=
            distance_between(trajectory, start + i * TICK, start + MIN((i + 1) * TICK, seconds));
    float over = time_after(trajectory, start, length / 2, seconds);
    ThrHurdle hurdle = {over, thr_trajectory_at(trajectory, over), height};
    g_array_append_val(planner->schedule->hurdles, hurdle);

    float step = HURDLE_STEP * planner->database->leg_length * planner->performance->size;
    float before = time_after(trajectory, over, -step, LONGEST_WAIT);
    float after = time_after(trajectory, over, step, LONGEST_WAIT);
    add_entry(planner, before, over,
              thr_actions_find(planner->database, mark->state, THR_ACTION_PART_ENTER), -1);
    add_entry(planner, over, after,
              thr_actions_find(planner->database, mark->state, THR_ACTION_PART_LEAVE), -1);
    add_landing(planner, before, -1);
    add_landing(planner, over, -1);
    add_landing(planner, after, -1);
}

/* When a transition that starts at `time` ends; with a `direction` of -1, the reverse. */
static float span_of(const Planner *planner, int action, float time, float direction)
{
    const ThrRuntimeClip *runtime = planner->database->actions[action].runtime;
    float seconds = thr_clip_seconds(runtime->clip);
    if (runtime->speed == 0)
        return time + direction * seconds;
    float metres = runtime->speed * seconds * planner->performance->size;
    return time_after(&planner->performance->trajectory, time, direction * metres, LONGEST_WAIT);
}

/* Travelling transitions are played before and after the mark, so that the body is low on all of
 * it. In-place transitions are played on the mark, where the agent stands. */
static void schedule_action(Planner *planner, const Mark *mark, int action, float next_start)
{
    const ThrActionClips *actions = planner->database->actions;
    gboolean blends = thr_action_has_steps(&actions[action]) || planner->performance->live;
    int enter =
        blends ? -1 : thr_actions_find(planner->database, mark->state, THR_ACTION_PART_ENTER);
    int leave =
        blends ? -1 : thr_actions_find(planner->database, mark->state, THR_ACTION_PART_LEAVE);
    float start = mark->start;
    float end = mark->end;
    if (enter >= 0 && start > -FOR_EVER && start > planner->free_from) {
        float from = actions[enter].runtime->speed > 0 ? span_of(planner, enter, start, -1) : start;
        from = MAX(from, planner->free_from);
        start = MIN(span_of(planner, enter, from, 1), (start + end) / 2);
        add_entry(planner, from, start, enter, -1);
        add_landing(planner, from, THR_LEFT);
    }
    float up = end;
    if (leave >= 0 && end < FOR_EVER) {
        if (actions[leave].runtime->speed == 0)
            end = MAX(span_of(planner, leave, end, -1), (start + end) / 2);
        else
            up = span_of(planner, leave, end, 1);
        /* With no room to get up before the next mark, it stays down. */
        if (up > next_start)
            end = up = next_start;
    }
    add_entry(planner, start, end, action, -1);
    add_entry(planner, end, up, leave, -1);
    add_landing(planner, start, -1);
    add_landing(planner, end, -1);
    if (up > end)
        add_landing(planner, up, THR_LEFT);
}

static void schedule_mark(Planner *planner, const Mark *mark, float next_start)
{
    ThrStateTraits traits = thr_states_traits(planner->database->states, mark->state);
    int action = thr_actions_find(planner->database, mark->state, THR_ACTION_PART_MAIN);
    if (traits.hurdle > 0 && planner->performance->live)
        return;
    if (!traits.marked)
        add_entry(planner, mark->start, mark->end, 0, mark->state);
    else if (traits.hurdle > 0 && planner->database->has_footprints)
        schedule_hurdle(planner, mark, traits.hurdle);
    else if (action >= 0 && thr_seat_action(planner->database, mark->state) < 0)
        schedule_action(planner, mark, action, next_start);
}

static void add_timed_entry(Planner *planner, float start, float end, int action)
{
    if (end <= MAX(start, planner->free_from))
        return;
    if (start > planner->free_from)
        add_landing(planner, start, -1);
    add_entry(planner, start, end, action, -1);
    add_landing(planner, end, -1);
}

/* Returns the first of the marks that comes after the spell. */
static const Mark *schedule_seat(Planner *planner, const ThrSeatSpell *spell, const Mark *mark,
                                 const Mark *end)
{
    const ThrMotionDatabase *database = planner->database;
    int state = thr_states_find(database->states, "sit");
    int sit = thr_seat_action(database, state);
    int enter = thr_actions_find(database, state, THR_ACTION_PART_ENTER);
    int leave = thr_actions_find(database, state, THR_ACTION_PART_LEAVE);
    if (enter >= 0)
        add_timed_entry(planner, spell->down - THR_SEAT_SETTLE,
                        MIN(spell->seated + THR_SEAT_SETTLE, spell->up), enter);
    for (; mark < end && mark->start < spell->last; mark++) {
        int action = thr_seat_action(database, mark->state);
        if (action < 0 || action == sit)
            continue;
        add_timed_entry(planner, spell->down, MIN(mark->start, spell->up), sit);
        add_timed_entry(planner, MAX(mark->start, spell->down), MIN(mark->end, spell->up), action);
    }
    float leans = spell->up - (leave >= 0 ? THR_SEAT_SETTLE : 0);
    add_timed_entry(planner, spell->down, leans, sit);
    if (leave >= 0)
        add_timed_entry(planner, leans, spell->risen, leave);
    return mark;
}

static void schedule_marks(Planner *planner, const GArray *marks)
{
    const ThrPerformance *performance = planner->performance;
    const Mark *mark = (const Mark *)marks->data;
    const Mark *end = mark + marks->len;
    guint seats = planner->database->sits ? performance->seat_count : 0;
    for (guint i = 0; i <= seats; i++) {
        for (; mark < end && (i == seats || mark->start < performance->seats[i].first); mark++)
            schedule_mark(planner, mark, mark + 1 < end ? mark[1].start : FOR_EVER);
        if (i < seats)
            mark = schedule_seat(planner, &performance->seats[i], mark, end);
    }
}

static GArray *list_marks(const ThrStates *states, const ThrTrack *track, double fps,
                          const char *const *actions)
{
    GArray *marks = g_array_new(FALSE, FALSE, sizeof(Mark));
    for (guint first = 0, end = 0; first < track->count; first = end) {
        guint action = ACTION_FIELD(track->samples[first].action, STATE);
        while (end < track->count && ACTION_FIELD(track->samples[end].action, STATE) == action)
            end++;
        Mark mark = {first > 0 ? (float)((first - 0.5) / fps) : -FOR_EVER,
                     end < track->count ? (float)((end - 0.5) / fps) : FOR_EVER,
                     action >= THR_ACTION_NAMED ? thr_states_find(states, actions[action]) : -1};
        if (mark.state >= 0)
            g_array_append_val(marks, mark);
    }
    return marks;
}

static float height_under_root(const ThrPerformance *performance, float time)
{
    return thr_ground_height(performance, thr_root_at(performance, time).at, time);
}

/* Bisects a change in height. True if it is a stair's edge rather than a slope. */
static gboolean find_riser(const ThrPerformance *performance, float *from, float to, float low,
                           float high)
{
    for (int i = 0; i < 5 && fabsf(high - low) > LOWEST_RISER; i++) {
        float middle = (*from + to) / 2;
        float height = height_under_root(performance, middle);
        if (fabsf(height - low) > fabsf(high - height)) {
            to = middle;
            high = height;
        } else {
            *from = middle;
            low = height;
        }
    }
    return fabsf(high - low) > LOWEST_RISER;
}

/* One step to a tread, or to every other one in a hurry. */
static void schedule_stairs(Planner *planner)
{
    const ThrPerformance *performance = planner->performance;
    float before = 0;
    float last = -FOR_EVER;
    for (guint i = 0; i < performance->trajectory.count; i++) {
        float time = i * TICK - THR_TRAJECTORY_MARGIN;
        float height = height_under_root(performance, time);
        float edge = time - TICK;
        if (i > 0 && find_riser(performance, &edge, time, before, height) &&
            edge > last + QUICKEST_TREAD) {
            add_landing(planner, time_after(&performance->trajectory, edge, -BEFORE_RISER, 0.5f),
                        -1);
            last = edge;
        }
        before = height;
    }
}

static int compare_landings(gconstpointer a, gconstpointer b)
{
    float later = ((const ThrLandingTime *)a)->time - ((const ThrLandingTime *)b)->time;
    return (later > 0) - (later < 0);
}

void thr_schedule_init(ThrSchedule *schedule, const ThrPerformance *performance,
                       const ThrTrack *track, double fps, const char *const *actions)
{
    *schedule = (ThrSchedule){g_array_new(FALSE, FALSE, sizeof(ThrScheduleEntry)),
                              g_array_new(FALSE, FALSE, sizeof(ThrLandingTime)),
                              g_array_new(FALSE, FALSE, sizeof(ThrHurdle))};
    Planner planner = {.schedule = schedule,
                       .performance = performance,
                       .database = performance->database,
                       .free_from = -FOR_EVER};
    g_autoptr(GArray) marks = list_marks(performance->database->states, track, fps, actions);
    schedule_marks(&planner, marks);
    if (thr_ground_is_uneven(performance) && performance->database->has_footprints)
        schedule_stairs(&planner);
    g_array_sort(schedule->landings, compare_landings);
}

void thr_schedule_clear(ThrSchedule *schedule)
{
    g_clear_pointer(&schedule->entries, g_array_unref);
    g_clear_pointer(&schedule->landings, g_array_unref);
    g_clear_pointer(&schedule->hurdles, g_array_unref);
}

ThrScheduleEntry thr_schedule_at(const ThrSchedule *schedule, float time)
{
    const ThrScheduleEntry *entry = (const ThrScheduleEntry *)schedule->entries->data;
    THR_SEEK(entry, schedule->entries->len, start, time);
    return schedule->entries->len && entry->start <= time && time < entry->end
               ? *entry
               : (ThrScheduleEntry){.state = -1};
}

const ThrLandingTime *thr_landing_after(const ThrSchedule *schedule, float time)
{
    guint count = schedule->landings->len;
    const ThrLandingTime *found = (const ThrLandingTime *)schedule->landings->data;
    if (count == 0 || found[count - 1].time <= time)
        return NULL;
    THR_SEEK(found, count, time, time);
    return found->time > time ? found : found + 1;
}
