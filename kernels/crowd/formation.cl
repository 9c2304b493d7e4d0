/* Marching in formation. Members keep their own scripts and journeys, which tell the formation when
 * to go; the formation tells them where to be, and when they have arrived. */
#include "kernels/crowd/formation.h"
#include "kernels/crowd/movers/forecast.h"
#include "kernels/crowd/walls.cl"
#include "kernels/world/journey.h"

/* Chosen by eye. */
#define SETTING_OFF 1.3f    /* m/s2 */
#define HALTING 1.2f        /* m/s2 */
#define HOLDING_BACK 2.2f   /* m/s2, for a member who is held up */
#define LAG_ALLOWED 0.25f   /* metres behind its place, from which a member holds the rest back */
#define LAG_STOPPING 0.6f   /* metres, at which they stop */
#define ROLL_CALL 10.0f     /* seconds for which the ready wait for fewer who are not */
#define ANTICIPATION 0.3f   /* seconds: a body's reaction time, and part of a round */
#define DRESSING_GAIN 1.6f  /* 1/s, at which a member closes on its place */
#define IN_PLACE 0.3f       /* metres */
#define OUT_OF_PLACE 1.2f   /* metres, from which it goes by its lane instead of straight there */
#define OUT_OF_RANK 4.0f    /* metres from its lane, beyond which it finds its own way */
#define FALLING_IN 1.2f     /* m/s, at least, of one who is out of place */
#define SEARCH_BEHIND 40.0f /* of progress from its place, in which it looks for its lane */
#define SEARCH_AHEAD 10.0f

#define FORMATION_PARAMETERS \
    global Formation *formations, global const FormationLeg *legs, \
        global const CourseSample *courses

INLINE global const CourseSample *sample_at(global const CourseSample *courses,
                                            global const Formation *formation, float progress,
                                            private float *share)
{
    return &courses[formation->first_sample +
                    lane_sample(formation->sample_count, progress, share)];
}

INLINE float depth_of(global const Formation *formation)
{
    return (formation->ranks - 1) * formation->rank_gap;
}

/* The speed that the slowest ground under it allows. */
static float free_speed(global const CourseSample *courses, global const Formation *formation,
                        global const FormationLeg *leg)
{
    float share;
    global const CourseSample *last = sample_at(courses, formation, formation->head, &share);
    float pace = formation->slowest / (float)FULL_PACE;
    for (global const CourseSample *sample =
             sample_at(courses, formation, formation->head - depth_of(formation), &share);
         sample <= last; sample++)
        pace = MIN_OF(pace, sample->pace);
    return leg->speed * pace;
}

/* It sets off when all are ready, and goes on while most are. */
INLINE bool is_ordered_on(global Formation *formation, float time)
{
    if (formation->ready == 0)
        formation->called_at = time;
    formation->is_under_way |=
        formation->ready > 0 &&
        (formation->waiting == 0 ||
         (formation->ready >= formation->waiting && time > formation->called_at + ROLL_CALL));
    return formation->is_under_way && formation->ready + formation->waiting > formation->away;
}

/* Returns the speed that it would have if nobody held it back. */
static float move_head(global const FormationLeg *legs, global const CourseSample *courses,
                       global Formation *formation, CrowdShape shape)
{
    global const FormationLeg *leg = &legs[formation->leg];
    formation->head += formation->speed * shape.elapsed;
    float wished = is_ordered_on(formation, shape.time) ? free_speed(courses, formation, leg) : 0;
    float left = leg->end - formation->head;
    float lag = formation->lag * LAG_UNIT;
    float wanted = wished * clamp((LAG_STOPPING - lag) / (LAG_STOPPING - LAG_ALLOWED), 0.0f, 1.0f);
    float speed = formation->speed;
    formation->speed =
        clamp(wanted, speed - HOLDING_BACK * shape.elapsed, speed + SETTING_OFF * shape.elapsed);
    speed = formation->speed;
    formation->coming_speed =
        clamp(wanted, speed - HOLDING_BACK * ANTICIPATION, speed + SETTING_OFF * ANTICIPATION);
    if (leg->flags == LEG_HALTS) {
        float halting = sqrt(2 * HALTING * MAX_OF(left, 0.0f));
        formation->speed = MIN_OF(speed, halting);
        formation->coming_speed =
            MIN_OF(formation->coming_speed, MAX_OF(halting - HALTING * ANTICIPATION, 0.0f));
        formation->head = MIN_OF(formation->head, leg->end);
    }
    if (left <= 0 && leg->flags != LEG_LEAVES && formation->is_under_way) {
        formation->leg++;
        formation->is_under_way = leg->flags != LEG_HALTS;
        formation->called_at = shape.time;
    }
    return wished;
}

static void forecast_ranks(global const CourseSample *courses, global const Formation *formation,
                           int first_rank, float speed, float end, global Forecast *forecast)
{
    int ranks = MIN_OF(formation->ranks - first_rank, RANKS_PER_BOX);
    float behind = (first_rank + (ranks - 1) / 2.0f) * formation->rank_gap;
    float share;
    float half_width = sample_at(courses, formation, formation->head - behind, &share)->half_width;
    forecast->half_size = (float2)(ranks * formation->rank_gap / 2, half_width + formation->radius);
    forecast->height = FLOOR_GAP;
    forecast->step = forecast_step(forecast->half_size.y);
    forecast->first_id = formation->first_id;
    forecast->end_id = formation->end_id;
    for (int i = 0; i <= FORECAST_STEPS; i++) {
        float head = MIN_OF(formation->head + speed * i * forecast->step, end);
        global const CourseSample *sample = sample_at(courses, formation, head - behind, &share);
        forecast->poses[i].at = mix(sample[0].at, sample[1].at, share);
        forecast->poses[i].axis = plane_direction(0.0f, mix(sample[0].way, sample[1].way, share));
        forecast->poses[i].z = sample->z;
    }
    bound_forecast(forecast, speed > 0);
}

/* Runs for each formation after the plan phase. */
KERNEL void lead_formations(FORMATION_PARAMETERS, uint count, CrowdShape shape,
                            global Forecast *forecasts)
{
    if (get_global_id(0) >= count)
        return;
    global Formation *formation = &formations[get_global_id(0)];
    float speed = 0;
    if (formation->leg < formation->end_leg &&
        formation->ready + formation->waiting + formation->away > 0)
        speed = move_head(legs, courses, formation, shape);
    float end = FLT_MAX;
    for (int leg = formation->leg; leg < formation->end_leg && end == FLT_MAX; leg++)
        end = legs[leg].flags == LEG_HALTS ? legs[leg].end : end;
    for (int box = 0; box * RANKS_PER_BOX < formation->ranks; box++)
        forecast_ranks(courses, formation, box * RANKS_PER_BOX, speed, end,
                       &forecasts[formation->first_box + box]);
    formation->ready = formation->waiting = formation->away = formation->lag = 0;
    formation->slowest = FULL_PACE;
}

/* One member, with its file's lane. */
typedef struct {
    global const Formation *formation;
    global const CourseSample *courses;
    global const float2 *lanes;
    int file;
    float due; /* the progress of its place */
    float2 at;
    float z;
} Member;

INLINE float2 point_of(private const Member *member, float progress)
{
    return lane_place(member->lanes, member->formation->files, member->formation->sample_count,
                      member->file, progress);
}

/* The distance to the nearest of some points of its lane, whose progress it gives. */
static float search_lane(private const Member *member, float from, float to, float step,
                         global float *progress)
{
    float nearest = FLT_MAX;
    from = MAX_OF(from, 0.0f);
    for (int i = 0; from + i * step <= to; i++) {
        float share;
        float tried = from + i * step;
        float rise = sample_at(member->courses, member->formation, tried, &share)->z - member->z;
        float apart = plane_distance(point_of(member, tried), member->at);
        if (apart < nearest && fabs(rise) < FLOOR_GAP) {
            nearest = apart;
            *progress = tried;
        }
    }
    return nearest;
}

/* The velocity that takes it to its place and keeps it there. False if it is too far off. */
static bool find_velocity(private const Member *member, global Marcher *marcher, float top_speed,
                          private float2 *velocity)
{
    float speed = member->formation->coming_speed;
    float2 error = point_of(member, member->due) - member->at;
    float off = plane_distance(0.0f, error);
    marcher->is_dressed = off < (marcher->is_dressed ? OUT_OF_PLACE : IN_PLACE);
    if (off < OUT_OF_PLACE) {
        float ahead = member->due + speed * ANTICIPATION;
        marcher->progress = member->due;
        *velocity = (point_of(member, ahead + LANE_STEP) - point_of(member, ahead - LANE_STEP)) *
                        (speed / (2 * LANE_STEP)) +
                    error * DRESSING_GAIN;
    } else {
        float own = marcher->progress;
        if (search_lane(member, own - 1, own + 1, LANE_STEP, &marcher->progress) > OUT_OF_RANK &&
            search_lane(member, member->due - SEARCH_BEHIND, member->due + SEARCH_AHEAD, 1,
                        &marcher->progress) > OUT_OF_RANK)
            return false;
        float aim =
            clamp(member->due, marcher->progress - OUT_OF_PLACE, marcher->progress + OUT_OF_PLACE);
        bool waits = speed > 0 && member->due < marcher->progress - OUT_OF_PLACE;
        *velocity = waits ? 0.0f : plane_direction(member->at, point_of(member, aim)) * top_speed;
    }
    *velocity *= MIN_OF(top_speed / (plane_distance(0.0f, *velocity) + 1e-6f), 1.0f);
    return true;
}

/* Ends the journeys of the legs that are done, and tells the formation how this member stands.
 * Returns whether it is to keep its place. */
static bool answer_roll(CROWD_PARAMETERS, size_t slot, global Formation *formation,
                        global Marcher *marcher, global Journey *journey)
{
    journey->flags &= ~JOURNEY_IN_RANK;
    if ((journey->flags & JOURNEY_ON_SUBGOAL) || (INTS(COLUMN_STATUS)[slot] & STATUS_UNSTEERED)) {
        atomic_inc(&formation->away);
        return false;
    }
    bool walks = journey->stop < journey->end_stop && journey->end_stop != marcher->done_stop;
    if (walks && marcher->leg == formation->end_leg)
        marcher->formation = 0;
    if (marcher->formation == 0)
        return false;
    if (walks && marcher->leg < formation->leg) {
        marcher->leg++;
        marcher->done_stop = journey->end_stop;
        journey->stop = journey->end_stop - 1;
        journey->flags |= JOURNEY_DISMISSED;
        ROUTE_INTS(ROUTE_DUE)[slot] = 0;
        walks = false;
    }
    journey->flags |= walks ? JOURNEY_IN_RANK : 0;
    atomic_inc(walks && (marcher->is_dressed || formation->is_under_way) ? &formation->ready
                                                                         : &formation->waiting);
    /* A path's marks slow or stop them all. */
    if (walks && ROUTE_FLOATS(ROUTE_APPROACH_GAIN)[slot] == 0)
        atomic_min(&formation->slowest, 0);
    else if (walks && FLOATS(COLUMN_SPEED)[slot] < journey->speed)
        atomic_min(&formation->slowest,
                   (int)(FULL_PACE * FLOATS(COLUMN_SPEED)[slot] / journey->speed));
    return true;
}

static void stand_in_place(CROWD_PARAMETERS, size_t slot, private const Member *member,
                           global const Journey *journey)
{
    float share;
    float2 way = sample_at(member->courses, member->formation, member->due, &share)->way;
    float2 place = point_of(member, member->due);
    FLOATS(COLUMN_SPOT_X)[slot] = place.x;
    FLOATS(COLUMN_SPOT_Y)[slot] = place.y;
    if (!(journey->flags & JOURNEY_HAS_GAZE) || journey->stop < journey->end_stop)
        ROUTE_FLOATS(ROUTE_FACING)[slot] = atan2(way.y, way.x);
}

/* Runs after lead_formations(), and replaces the members' preferred velocities. */
KERNEL void march(CROWD_PARAMETERS, FORMATION_PARAMETERS, global const float2 *lanes,
                  global Marcher *marchers, global Journey *journeys, global int *counters)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0)
        return;
    int id = INTS(COLUMN_ID)[slot];
    global Marcher *marcher = &marchers[id];
    marcher->is_led = false;
    if (marcher->formation == 0)
        return;
    global Formation *formation = &formations[marcher->formation - 1];
    if (!answer_roll(CROWD, slot, formation, marcher, &journeys[id])) {
        marcher->is_dressed = false;
        return;
    }
    Member member;
    member.formation = formation;
    member.courses = courses;
    member.lanes = lanes + formation->first_lane;
    member.file = (id - formation->first_id) % formation->files;
    member.due =
        formation->head - (id - formation->first_id) / formation->files * formation->rank_gap;
    member.at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]);
    member.z = FLOATS(COLUMN_Z)[slot];
    global const FormationLeg *leg =
        formation->leg < formation->end_leg ? &legs[formation->leg] : 0;
    float2 velocity = 0.0f;
    if (!find_velocity(&member, marcher, MAX_OF(leg ? CATCHING_UP * leg->speed : 0, FALLING_IN),
                       &velocity)) {
        journeys[id].flags &= leg && leg->flags == LEG_LEAVES ? ~JOURNEY_IN_RANK : ~0;
        return;
    }
    /* The lanes end there, so it leaves before it would slow down. */
    if (leg && leg->flags == LEG_LEAVES &&
        marcher->progress + formation->speed * ANTICIPATION + LANE_STEP >= leg->end) {
        if (!(INTS(COLUMN_STATUS)[slot] & STATUS_ARRIVED))
            atomic_inc(&counters[COUNTER_ARRIVED]);
        INTS(COLUMN_STATUS)[slot] = 0;
        atomic_dec(&counters[COUNTER_PRESENT]);
        return;
    }
    float share;
    float2 error = point_of(&member, member.due) - member.at;
    if (marcher->is_dressed)
        atomic_max(&formation->lag,
                   (int)(plane_dot(error, sample_at(courses, formation, member.due, &share)->way) /
                         LAG_UNIT));
    if (formation->coming_speed == 0 && plane_distance(0.0f, error) < IN_PLACE) {
        stand_in_place(CROWD, slot, &member, &journeys[id]);
        velocity = 0.0f;
    }
    marcher->is_led = marcher->is_dressed;
    FLOATS(COLUMN_PREFERRED_X)[slot] = velocity.x;
    FLOATS(COLUMN_PREFERRED_Y)[slot] = velocity.y;
    FLOATS(COLUMN_LEG)[slot] = OUT_OF_PLACE;
    if (marcher->is_led)
        FLOATS(COLUMN_VEER)[slot] = FLOATS(COLUMN_DETOUR)[slot] = FLOATS(COLUMN_RETREAT)[slot] = 0;
}

/* Runs after steering. One who is in its place does not dodge, as others make way for it. */
KERNEL void dress(CROWD_PARAMETERS, global const Marcher *marchers)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0 ||
        !marchers[INTS(COLUMN_ID)[slot]].is_led ||
        (FLOATS(COLUMN_PREFERRED_X)[slot] == 0 && FLOATS(COLUMN_PREFERRED_Y)[slot] == 0))
        return;
    FLOATS(COLUMN_TARGET_X)[slot] = FLOATS(COLUMN_PREFERRED_X)[slot];
    FLOATS(COLUMN_TARGET_Y)[slot] = FLOATS(COLUMN_PREFERRED_Y)[slot];
}
