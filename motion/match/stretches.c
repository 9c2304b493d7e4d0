#include "motion/match/stretches.h"

#include "base/random.h"
#include "motion/match/cadence.h"
#include "motion/match/past.h"

#define TICK (1 / THR_COURSE_RATE)

/* Lengths are shares of the leg's. A turn counts as the way that the feet go round. */
#define TURN_RADIUS 0.35f
#define WORTH_A_STEP 0.1f     /* a foot this far from its place is brought along */
#define LEAVES_STANCE 0.14f   /* a standing body drifts this far before it steps */
#define FIRST_STEP 0.3f       /* and at most this far before that step lands */
#define WIDEST_SIDESTEP 0.15f /* the body's way in one step */
#define LONGEST_BACKSTEP 0.45f
#define SHARPEST_STEP 0.6f /* radians */

#define HURRIED_CADENCE 3.2f  /* steps a second, when those limits call for more steps */
#define FASTEST_SHUFFLE 0.35f /* metres a second, beneath a gesture */
#define STEPS_TO_ADJUST 5
#define SETTLE_SECONDS 0.35f /* from a landing until the body is over that foot */
#define FIRST_STEP_SECONDS 0.55f
#define SHORTEST_START 0.3f /* of a first step that was not foreseen */
#define SHORTEST_STAND 0.35f
#define LONGEST_STAND 3.0f

typedef struct {
    const ThrPerformance *performance;
    const ThrCourse *course;
    const ThrCues *cues;
    float leg;
    float tempo; /* this agent's own share of the usual cadence */
    float haste; /* more of it, which wears off after setting out */
    GArray *stretches;
    float time, end;
    int side;           /* whose turn it is */
    ThrSpot anchors[2]; /* where the root is when it is over each foot */
} Cutter;

/* An action gives way to ordinary clips where it has none that would do. */
static guint playable_action(const Cutter *cutter, guint asked, float end, ThrManner manner)
{
    const ThrRepertoire *repertoire = cutter->performance->repertoire;
    const ThrAction *action = &repertoire->actions[asked];
    if (asked == 0 || action->hurdles)
        return action->has[manner] ? asked : 0;
    gboolean only_runs = thr_action_steps(action) && !action->walks;
    if (manner == THR_MANNER_STILL)
        return only_runs && !action->has[manner] ? 0 : asked;
    float speed = thr_ground_length(thr_course_move(cutter->course, cutter->time, end).at) /
                  (end - cutter->time);
    if (only_runs)
        return thr_cadence_running(repertoire, speed) > 0.5f ? asked : 0;
    return action->has[THR_MANNER_TRAVEL] || speed < FASTEST_SHUFFLE ? asked : 0;
}

static void add_stretch(Cutter *cutter, float end, ThrManner manner)
{
    ThrCue cue = thr_cue_at(cutter->cues, (cutter->time + end) / 2);
    ThrStretch stretch = {cutter->time, end, manner,
                          playable_action(cutter, cue.action, end, manner), cue.state};
    g_array_append_val(cutter->stretches, stretch);
    cutter->time = end;
}

ThrSpot thr_stretch_anchor(const ThrCourse *course, float land)
{
    return thr_course_at(course, land + SETTLE_SECONDS);
}

static ThrStretch *last_stretch(const Cutter *cutter)
{
    guint count = cutter->stretches->len;
    return count ? &g_array_index(cutter->stretches, ThrStretch, count - 1) : NULL;
}

/* Beneath a clip that is played whole, steps are not seen, and may be with either foot. */
static void suit_side(Cutter *cutter, float land)
{
    const ThrAppointment *due = thr_appointment_after(cutter->cues, land - 0.01f);
    if (!due || due->side < 0 || due->time > land + 0.01f)
        return;
    if (thr_cue_at(cutter->cues, (cutter->time + land) / 2).action > 0)
        cutter->side = due->side;
}

static void add_step(Cutter *cutter, float land)
{
    suit_side(cutter, land);
    add_stretch(cutter, land, (ThrManner)cutter->side);
    last_stretch(cutter)->anchor = cutter->anchors[cutter->side] =
        thr_stretch_anchor(cutter->course, land);
    cutter->side = !cutter->side;
    cutter->haste *= 0.6f;
}

/* In even parts, and anew where the action changes. */
static void add_stand(Cutter *cutter, float end)
{
    while (cutter->time < end) {
        float parts = ceilf((end - cutter->time) / LONGEST_STAND);
        float until = parts > 1 ? cutter->time + (end - cutter->time) / parts : end;
        const ThrAppointment *next =
            thr_appointment_after(cutter->cues, cutter->time + SHORTEST_STAND);
        if (next && next->time < MIN(until + SHORTEST_STAND, end - SHORTEST_STAND))
            until = next->time;
        add_stretch(cutter, until, THR_MANNER_STILL);
    }
}

static float cadence_over(const Cutter *cutter, float from, float to)
{
    const ThrPerformance *performance = cutter->performance;
    ThrSpot move = thr_course_move(cutter->course, from, to);
    /* A larger body is a slower pendulum. */
    float pace = 1 / sqrtf(performance->size);
    float speed = thr_ground_length(move.at) / (to - from);
    const ThrAction *action =
        &performance->repertoire->actions[thr_cue_at(cutter->cues, from).action];
    if (!action->walks)
        action = performance->repertoire->actions;
    float usual = thr_cadence_at(action, speed * pace) * pace * (cutter->tempo + cutter->haste);
    /* Steps are shorter and quicker while the speed changes. */
    ThrSpot later = thr_course_move(cutter->course, to, 2 * to - from);
    ThrSpot sooner = thr_course_move(cutter->course, 2 * from - to, from);
    float gain = fabsf(later.at.z - sooner.at.z) / (2 * glm_pow2(to - from));
    usual *= 1 + MIN(gain * 0.15f, 0.35f) / MAX(speed, 1);
    /* Going ahead, the feet pass each other, and have more room to go aside. */
    float aside = fabsf(move.at.x) / (WIDEST_SIDESTEP * cutter->leg + 0.2f * fabsf(move.at.z));
    float back = -move.at.z / (LONGEST_BACKSTEP * cutter->leg);
    float needed = MAX(MAX(aside, back), fabsf(move.yaw) / SHARPEST_STEP) / (to - from);
    return MAX(usual, MIN(needed, HURRIED_CADENCE));
}

/* When a step that starts now lands. */
static float next_landing(const Cutter *cutter)
{
    float left = 1;
    for (int i = 0;; i++) {
        float from = cutter->time + i * 2 * TICK;
        float cadence = cadence_over(cutter, from, from + 2 * TICK);
        if (cadence * 2 * TICK >= left)
            return from + left / cadence;
        left -= cadence * 2 * TICK;
    }
}

/* Lengthens or shortens the last few steps before an appointment, so that one of them meets it. */
static float timely_landing(const Cutter *cutter, float land)
{
    float usual = land - cutter->time;
    const ThrAppointment *next = thr_appointment_after(cutter->cues, cutter->time + usual * 0.45f);
    float steps = next ? (next->time - cutter->time) / usual : INFINITY;
    if (steps > STEPS_TO_ADJUST)
        return land;
    float count = MAX(roundf(steps - 0.1f), 1);
    if (next->side >= 0 && (int)count % 2 != (next->side == cutter->side)) {
        float other = count > steps + 0.4f ? count - 1 : count + 1;
        count = other >= 1 && fabsf(steps / other - 1) < 0.35f ? other : count;
    }
    return cutter->time + usual * steps / count;
}

static float strayed(const Cutter *cutter, int side, ThrSpot root)
{
    ThrSpot anchor = cutter->anchors[side];
    float moved = thr_ground_length(glms_vec3_sub(root.at, anchor.at)) / cutter->leg;
    return sqrtf(moved * moved + glm_pow2((root.yaw - anchor.yaw) * TURN_RADIUS));
}

/* The first moment from `from` to `until` at which the body is `limit` away from either foot. */
static float time_astray(const Cutter *cutter, float from, float until, float limit)
{
    float before = 0;
    for (int i = 0; from + i * TICK < until; i++) {
        ThrSpot root = thr_course_at(cutter->course, from + i * TICK);
        float away = MAX(strayed(cutter, THR_LEFT, root), strayed(cutter, THR_RIGHT, root));
        if (away > limit)
            return i ? from + (i - (away - limit) / (away - before)) * TICK : from;
        before = away;
    }
    return until;
}

/* The foot on the side that the body goes or turns to leads; else the one left further behind. */
static int leading_side(const Cutter *cutter, float land, guint32 key)
{
    ThrSpot move = thr_course_move(cutter->course, cutter->time, land);
    ThrSpot root = thr_course_at(cutter->course, land);
    float leftward = move.at.x / cutter->leg + move.yaw * TURN_RADIUS;
    float behind = strayed(cutter, THR_LEFT, root) - strayed(cutter, THR_RIGHT, root);
    float whim = (thr_random_unit(key) - 0.5f) * fabsf(move.at.z) / cutter->leg;
    return leftward + behind + whim > 0 ? THR_LEFT : THR_RIGHT;
}

static gboolean is_standing(const Cutter *cutter)
{
    return last_stretch(cutter) && !thr_stretch_steps(last_stretch(cutter));
}

/* Stands until the body leaves, and takes the first step in time to catch it. */
static void stand_and_start(Cutter *cutter, float leaves)
{
    if (leaves >= cutter->end) {
        add_stand(cutter, MAX(cutter->end, cutter->time + SHORTEST_STAND));
        return;
    }
    guint32 key = thr_hash(cutter->performance->key, cutter->stretches->len);
    float reach = FIRST_STEP * (0.75f + 0.4f * thr_random_unit(key));
    float land = time_astray(cutter, leaves, leaves + 0.25f, reach);
    if (land - FIRST_STEP_SECONDS - cutter->time >= (is_standing(cutter) ? TICK : SHORTEST_STAND))
        add_stand(cutter, land - FIRST_STEP_SECONDS);
    if (is_standing(cutter))
        cutter->side = leading_side(cutter, land, thr_hash(key, 1));
    add_step(cutter, land);
    cutter->haste = 0.3f * thr_random_unit(thr_hash(key, 2)) - 0.1f;
}

static void cut_next(Cutter *cutter)
{
    if (is_standing(cutter)) {
        stand_and_start(
            cutter, time_astray(cutter, cutter->time + SHORTEST_START, cutter->end, LEAVES_STANCE));
        return;
    }
    float land = timely_landing(cutter, next_landing(cutter));
    ThrSpot ahead = thr_stretch_anchor(cutter->course, land);
    if (strayed(cutter, cutter->side, ahead) > WORTH_A_STEP) {
        add_step(cutter, land);
        return;
    }
    float leaves = time_astray(cutter, cutter->time + SETTLE_SECONDS, cutter->end, LEAVES_STANCE);
    if (leaves < land)
        add_step(cutter, land);
    else
        stand_and_start(cutter, leaves);
}

static void resume(Cutter *cutter, ThrPast *past)
{
    if (past->performance)
        thr_past_keep_stretches(past, cutter->performance, cutter->stretches);
    else
        past->anchors[THR_LEFT] = past->anchors[THR_RIGHT] =
            thr_course_at(cutter->course, cutter->time);
    memcpy(cutter->anchors, past->anchors, sizeof cutter->anchors);
    for (guint i = 0; i < cutter->stretches->len; i++) {
        const ThrStretch *stretch = &g_array_index(cutter->stretches, ThrStretch, i);
        cutter->time = stretch->end;
        if (thr_stretch_steps(stretch)) {
            cutter->anchors[stretch->manner] = stretch->anchor;
            cutter->side = !stretch->manner;
        }
    }
}

GArray *thr_stretches_cut(const ThrPerformance *performance, const ThrCues *cues, ThrPast *past)
{
    guint32 key = thr_hash_text(performance->key, "steps");
    Cutter cutter = {
        .performance = performance,
        .course = &performance->course,
        .cues = cues,
        .leg = performance->repertoire->leg_length * performance->size,
        /* With its own tempo, foot and moment to set out, nobody keeps step with a neighbour. */
        .tempo = 0.95f + 0.09f * thr_random_unit(thr_hash(key, 0)),
        .side = thr_random_unit(thr_hash(key, 1)) < 0.5f ? THR_LEFT : THR_RIGHT,
        .time = -1.3f - thr_random_unit(thr_hash(key, 2)),
        .end = performance->course.seconds + 1.3f,
        .stretches = g_array_new(FALSE, FALSE, sizeof(ThrStretch)),
    };
    resume(&cutter, past);
    while (cutter.time < cutter.end)
        cut_next(&cutter);
    return cutter.stretches;
}

/* The nearest manner in which the action has a piece. */
static ThrManner playable_manner(const ThrAction *action, ThrManner manner)
{
    if (manner == THR_MANNER_STILL)
        return action->has[THR_MANNER_STILL] ? manner : THR_MANNER_TRAVEL;
    if (thr_action_steps(action) || action->hurdles)
        return manner;
    return action->has[THR_MANNER_TRAVEL] ? THR_MANNER_TRAVEL : THR_MANNER_STILL;
}

guint thr_stretch_kind(const ThrRepertoire *repertoire, const ThrStretch *stretch)
{
    return thr_shape_kind(stretch->action,
                          playable_manner(&repertoire->actions[stretch->action], stretch->manner));
}

ThrShape thr_stretch_shape(const ThrPerformance *performance, const ThrStretch *stretch)
{
    const ThrRepertoire *repertoire = performance->repertoire;
    ThrManner manner = playable_manner(&repertoire->actions[stretch->action], stretch->manner);
    ThrShape shape = {.kind = thr_shape_kind(stretch->action, manner)};
    float middle = (stretch->start + stretch->end) / 2;
    float pace = sqrtf(performance->size);
    shape.pace = logf((stretch->end - stretch->start) / pace);
    ThrSpot frame = thr_course_at(&performance->course, middle);
    float sine = sinf(-frame.yaw) / performance->size;
    float cosine = cosf(frame.yaw) / performance->size;
    float moments = 0;
    float spread = 0;
    for (int point = 0; point < THR_SHAPE_POINTS; point++) {
        float moment = thr_shape_moment(point);
        ThrSpot root = thr_course_at(&performance->course, middle + moment * pace);
        vec3s seen = thr_turn_by(glms_vec3_sub(root.at, frame.at), sine, cosine);
        thr_shape_set(&shape, point, (ThrSpot){seen, root.yaw - frame.yaw});
        moments += moment * moment;
        spread += seen.x * seen.x + seen.z * seen.z;
    }
    /* So weighted, a score is the square of the error in velocity as a share of the speed. */
    float speed = sqrtf(spread / moments);
    shape.place_weight = 1 / (moments * glm_pow2(speed + 0.4f));
    shape.yaw_weight = 0.2f / moments;
    if (manner <= THR_MANNER_RIGHT_STEP)
        shape.running = thr_cadence_running(repertoire, speed);
    return shape;
}
