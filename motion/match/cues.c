#include "motion/match/cues.h"

#include "motion/match/actions.h"
#include "motion/match/ground.h"

#define TICK (1 / THR_COURSE_RATE)
#define FOR_EVER 1e9f
#define HURDLE_STEP 0.75f /* of the leg's length */
#define LONGEST_WAIT 4.0f /* seconds that a way down or up, or a step at a hurdle, may take */
#define LOWEST_RISER 0.05f
#define BEFORE_RISER 0.07f   /* metres from the root to a stair's edge as a foot lands past it */
#define QUICKEST_TREAD 0.27f /* seconds */

/* A time for which the track names one state. */
typedef struct {
    float start, end;
    int state;
} Mark;

typedef struct {
    ThrCues *cues;
    const ThrPerformance *performance;
    const ThrRepertoire *repertoire;
    float free_from; /* the end of the last cue */
} Planner;

static float way_between(const ThrCourse *course, float from, float to)
{
    return thr_ground_length(
        glms_vec3_sub(thr_course_at(course, to).at, thr_course_at(course, from).at));
}

/* When the root is so many metres further on, or back if negative; at most `seconds` away. */
static float time_along(const ThrCourse *course, float time, float metres, float seconds)
{
    float tick = copysignf(TICK, metres);
    float left = fabsf(metres);
    for (int i = 0; i * TICK < seconds; i++) {
        float way = way_between(course, time + i * tick, time + (i + 1) * tick);
        if (way > left)
            return time + (i + left / way) * tick;
        left -= way;
    }
    return time + copysignf(seconds, metres);
}

static void add_cue(Planner *planner, float start, float end, int action, int state)
{
    ThrCue cue = {MAX(start, planner->free_from), end, MAX(action, 0), state};
    if (cue.end <= cue.start)
        return;
    g_array_append_val(planner->cues->cues, cue);
    planner->free_from = end;
}

static void appoint(Planner *planner, float time, int side)
{
    if (fabsf(time) < FOR_EVER)
        g_array_append_val(planner->cues->appointments, ((ThrAppointment){time, side}));
}

static void cue_hurdle(Planner *planner, const Mark *mark, float height)
{
    const ThrCourse *course = &planner->performance->course;
    float start = MAX(mark->start, 0);
    float seconds = MIN(mark->end, course->seconds) - start;
    float length = 0;
    for (int i = 0; i * TICK < seconds; i++)
        length += way_between(course, start + i * TICK, start + MIN((i + 1) * TICK, seconds));
    float over = time_along(course, start, length / 2, seconds);
    ThrHurdle hurdle = {over, thr_course_at(course, over), height};
    g_array_append_val(planner->cues->hurdles, hurdle);

    float step = HURDLE_STEP * planner->repertoire->leg_length * planner->performance->size;
    float before = time_along(course, over, -step, LONGEST_WAIT);
    float after = time_along(course, over, step, LONGEST_WAIT);
    add_cue(planner, before, over,
            thr_actions_find(planner->repertoire, mark->state, THR_PART_ENTER), -1);
    add_cue(planner, over, after,
            thr_actions_find(planner->repertoire, mark->state, THR_PART_LEAVE), -1);
    appoint(planner, before, -1);
    appoint(planner, over, -1);
    appoint(planner, after, -1);
}

/* When a way down or up that starts at `time` ends; or with a `direction` of -1, the reverse. */
static float span_of(const Planner *planner, int action, float time, float direction)
{
    const ThrReel *reel = planner->repertoire->actions[action].reel;
    float seconds = thr_clip_seconds(reel->clip);
    if (reel->speed == 0)
        return time + direction * seconds;
    float metres = reel->speed * seconds * planner->performance->size;
    return time_along(&planner->performance->course, time, direction * metres, LONGEST_WAIT);
}

/* A way down that travels is made before the mark, so that the body is low on all of it, and the
 * way up after it. Those that stay in place are made on the mark, where the agent stands. */
static void cue_action(Planner *planner, const Mark *mark, int action, float next_start)
{
    const ThrAction *actions = planner->repertoire->actions;
    gboolean blends = thr_action_steps(&actions[action]) || planner->performance->live;
    int enter = blends ? -1 : thr_actions_find(planner->repertoire, mark->state, THR_PART_ENTER);
    int leave = blends ? -1 : thr_actions_find(planner->repertoire, mark->state, THR_PART_LEAVE);
    float start = mark->start;
    float end = mark->end;
    if (enter >= 0 && start > -FOR_EVER && start > planner->free_from) {
        float from = actions[enter].reel->speed > 0 ? span_of(planner, enter, start, -1) : start;
        from = MAX(from, planner->free_from);
        start = MIN(span_of(planner, enter, from, 1), (start + end) / 2);
        add_cue(planner, from, start, enter, -1);
        appoint(planner, from, THR_LEFT);
    }
    float up = end;
    if (leave >= 0 && end < FOR_EVER) {
        if (actions[leave].reel->speed == 0)
            end = MAX(span_of(planner, leave, end, -1), (start + end) / 2);
        else
            up = span_of(planner, leave, end, 1);
        /* With no room to get up before the next mark, it stays down. */
        if (up > next_start)
            end = up = next_start;
    }
    add_cue(planner, start, end, action, -1);
    add_cue(planner, end, up, leave, -1);
    appoint(planner, start, -1);
    appoint(planner, end, -1);
    if (up > end)
        appoint(planner, up, THR_LEFT);
}

static void cue_mark(Planner *planner, const Mark *mark, float next_start)
{
    ThrStateTraits traits = thr_states_traits(planner->repertoire->states, mark->state);
    int action = thr_actions_find(planner->repertoire, mark->state, THR_PART_MAIN);
    if (traits.hurdle > 0 && planner->performance->live)
        return;
    if (!traits.marked)
        add_cue(planner, mark->start, mark->end, 0, mark->state);
    else if (traits.hurdle > 0 && planner->repertoire->has_footprints)
        cue_hurdle(planner, mark, traits.hurdle);
    else if (action >= 0)
        cue_action(planner, mark, action, next_start);
}

static GArray *list_marks(const ThrStates *states, const ThrTrack *track, double fps,
                          const char *const *actions)
{
    GArray *marks = g_array_new(FALSE, FALSE, sizeof(Mark));
    for (guint first = 0, end = 0; first < track->count; first = end) {
        guint32 action = track->samples[first].action;
        while (end < track->count && track->samples[end].action == action)
            end++;
        Mark mark = {first > 0 ? (float)((first - 0.5) / fps) : -FOR_EVER,
                     end < track->count ? (float)((end - 0.5) / fps) : FOR_EVER,
                     action >= THR_ACTION_NAMED ? thr_states_find(states, actions[action]) : -1};
        if (mark.state >= 0)
            g_array_append_val(marks, mark);
    }
    return marks;
}

/* Halves the time until a change in height shows itself as a stair's edge or as a slope. */
static gboolean find_riser(const ThrPerformance *performance, float *from, float to, float low,
                           float high)
{
    for (int i = 0; i < 5 && fabsf(high - low) > LOWEST_RISER; i++) {
        float middle = (*from + to) / 2;
        float height =
            thr_ground_height(performance->terrain, thr_course_at(&performance->course, middle).at);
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
static void appoint_stairs(Planner *planner)
{
    const ThrPerformance *performance = planner->performance;
    float before = 0;
    float last = -FOR_EVER;
    for (guint i = 0; i < performance->course.count; i++) {
        float time = i * TICK - THR_COURSE_MARGIN;
        float height =
            thr_ground_height(performance->terrain, thr_course_at(&performance->course, time).at);
        float edge = time - TICK;
        if (i > 0 && find_riser(performance, &edge, time, before, height) &&
            edge > last + QUICKEST_TREAD) {
            appoint(planner, time_along(&performance->course, edge, -BEFORE_RISER, 0.5f), -1);
            last = edge;
        }
        before = height;
    }
}

static int compare_appointments(gconstpointer a, gconstpointer b)
{
    float later = ((const ThrAppointment *)a)->time - ((const ThrAppointment *)b)->time;
    return (later > 0) - (later < 0);
}

void thr_cues_init(ThrCues *cues, const ThrPerformance *performance, const ThrTrack *track,
                   double fps, const char *const *actions)
{
    *cues = (ThrCues){g_array_new(FALSE, FALSE, sizeof(ThrCue)),
                      g_array_new(FALSE, FALSE, sizeof(ThrAppointment)),
                      g_array_new(FALSE, FALSE, sizeof(ThrHurdle))};
    Planner planner = {cues, performance, performance->repertoire, -FOR_EVER};
    g_autoptr(GArray) marks = list_marks(performance->repertoire->states, track, fps, actions);
    for (guint i = 0; i < marks->len; i++) {
        const Mark *mark = &g_array_index(marks, Mark, i);
        cue_mark(&planner, mark, i + 1 < marks->len ? mark[1].start : FOR_EVER);
    }
    if (performance->terrain && performance->repertoire->has_footprints)
        appoint_stairs(&planner);
    g_array_sort(cues->appointments, compare_appointments);
}

void thr_cues_clear(ThrCues *cues)
{
    g_clear_pointer(&cues->cues, g_array_unref);
    g_clear_pointer(&cues->appointments, g_array_unref);
    g_clear_pointer(&cues->hurdles, g_array_unref);
}

ThrCue thr_cue_at(const ThrCues *cues, float time)
{
    const ThrCue *cue = (const ThrCue *)cues->cues->data;
    THR_SEEK(cue, cues->cues->len, start, time);
    return cues->cues->len && cue->start <= time && time < cue->end ? *cue : (ThrCue){.state = -1};
}

const ThrAppointment *thr_appointment_after(const ThrCues *cues, float time)
{
    guint count = cues->appointments->len;
    const ThrAppointment *found = (const ThrAppointment *)cues->appointments->data;
    if (count == 0 || found[count - 1].time <= time)
        return NULL;
    THR_SEEK(found, count, time, time);
    return found->time > time ? found : found + 1;
}
