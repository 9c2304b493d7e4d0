#include "motion/match/intervals.h"

#include "base/random.h"
#include "motion/match/beat.h"
#include "motion/match/cadence.h"
#include "motion/match/past.h"
#include "motion/match/sequence.h"

#define TICK (1 / THR_TRAJECTORY_RATE)

/* Tuned by hand on scripted tracks. Lengths are shares of the leg's. A turn counts as the arc that
 * the feet travel. */
#define TURN_RADIUS 0.35f
#define WORTH_A_STEP 0.1f     /* a foot this far from its place is brought along */
#define LEAVES_STANCE 0.14f   /* a standing body drifts this far before it steps */
#define FIRST_STEP 0.3f       /* and at most this far before that step lands */
#define WIDEST_SIDESTEP 0.15f /* the body's travel in one step */
#define LONGEST_BACKSTEP 0.45f
#define FOOT_LENGTH 0.28f
#define SHORTEST_STEP 0.12f     /* that a crowd calls for */
#define CROWDED_STEP 0.85f      /* share of the free ground that a step may take */
#define MAX_CROWDED_HASTE 1.35f /* times the usual cadence */
#define CROWDED_CADENCE 2.1f    /* steps a second, beyond which a crowd hurries nobody */
#define OWN_STEP_SLACK 1.15f
#define SHARPEST_STEP 0.6f /* radians */

#define HURRIED_CADENCE 3.2f  /* steps a second, when those limits call for more steps */
#define FASTEST_SHUFFLE 0.35f /* metres a second, beneath a gesture */
#define STEPS_TO_ADJUST 5
#define SETTLE_SECONDS 0.35f /* from a landing until the body is over that foot */
#define FIRST_STEP_SECONDS 0.55f
#define SHORTEST_START 0.3f /* of a first step that was not foreseen */
#define EARLY_BEAT 0.12f    /* seconds by which a first step leans to the earlier beat */
#define SHORTEST_STAND 0.35f
#define LONGEST_STAND 3.0f
#define MIN_TEMPO 0.95f /* shares of the usual cadence */
#define TEMPO_RANGE 0.09f
#define HASTE_DECAY 0.6f  /* per step */
#define LEAD_SECONDS 1.3f /* planned before and after the track */
#define SPEED_FLOOR 0.4f  /* m/s; keeps the weights of slow queries finite */
#define YAW_WEIGHT 0.2f   /* cost of (1 rad/s) squared */

typedef struct {
    const ThrPerformance *performance;
    const ThrActor *actor;
    const ThrTrajectory *trajectory;
    const ThrSchedule *schedule;
    float leg;
    float tempo;   /* this agent's own share of the usual cadence */
    float haste;   /* extra tempo, which decays after a start */
    float limp[2]; /* how much longer than usual each foot's step lasts */
    /* The agent's own walks sideways and backward, or NULL. */
    const ThrRuntimeClip *strafe, *backward;
    GArray *intervals;
    float time, end;
    int side;           /* of the next step */
    ThrSpot anchors[2]; /* where the root is when it is over each foot */
} Cutter;

/* Falls back on locomotion where the action has no suitable clip. */
static guint playable_action(const Cutter *cutter, guint asked, float end, ThrPlayMode mode)
{
    const ThrMotionDatabase *database = cutter->performance->database;
    const ThrActionClips *action = &database->actions[asked];
    if (asked == 0 || action->hurdles)
        return action->has[mode] ? asked : 0;
    gboolean only_runs = thr_action_has_steps(action) && !action->walks;
    if (mode == THR_PLAY_STILL)
        return only_runs && !action->has[mode] ? 0 : asked;
    float speed = thr_ground_length(thr_trajectory_move(cutter->trajectory, cutter->time, end).at) /
                  (end - cutter->time);
    if (only_runs)
        return thr_cadence_running(database, speed) > 0.5f ? asked : 0;
    return action->has[THR_PLAY_TRAVEL] || speed < FASTEST_SHUFFLE ? asked : 0;
}

static void add_interval(Cutter *cutter, float end, ThrPlayMode mode)
{
    ThrScheduleEntry entry = thr_schedule_at(cutter->schedule, (cutter->time + end) / 2);
    ThrTrackInterval interval = {.start = cutter->time,
                                 .end = end,
                                 .mode = mode,
                                 .action = playable_action(cutter, entry.action, end, mode),
                                 .state = entry.state};
    g_array_append_val(cutter->intervals, interval);
    cutter->time = end;
}

ThrSpot thr_interval_anchor(const ThrTrajectory *trajectory, float land)
{
    return thr_trajectory_at(trajectory, land + SETTLE_SECONDS);
}

static ThrTrackInterval *last_interval(const Cutter *cutter)
{
    guint count = cutter->intervals->len;
    return count ? &g_array_index(cutter->intervals, ThrTrackInterval, count - 1) : NULL;
}

/* Beneath a clip that is played whole, steps are not seen, and may be with either foot. */
static void suit_side(Cutter *cutter, float land)
{
    const ThrLandingTime *due = thr_landing_after(cutter->schedule, land - 0.01f);
    if (!due || due->side < 0 || due->time > land + 0.01f)
        return;
    if (thr_schedule_at(cutter->schedule, (cutter->time + land) / 2).action > 0)
        cutter->side = due->side;
}

static void add_step(Cutter *cutter, float land)
{
    suit_side(cutter, land);
    add_interval(cutter, land, (ThrPlayMode)cutter->side);
    last_interval(cutter)->anchor = cutter->anchors[cutter->side] =
        thr_interval_anchor(cutter->trajectory, land);
    cutter->side = !cutter->side;
    cutter->haste *= HASTE_DECAY;
}

/* Adds standing intervals of equal length, split where the action changes. */
static void add_stand(Cutter *cutter, float end)
{
    while (cutter->time < end) {
        float parts = ceilf((end - cutter->time) / LONGEST_STAND);
        float until = parts > 1 ? cutter->time + (end - cutter->time) / parts : end;
        const ThrLandingTime *next =
            thr_landing_after(cutter->schedule, cutter->time + SHORTEST_STAND);
        if (next && next->time < MIN(until + SHORTEST_STAND, end - SHORTEST_STAND))
            until = next->time;
        add_interval(cutter, until, THR_PLAY_STILL);
    }
}

/* The longest step that way: `usual`, or more near the speed of a walk that was made for it. */
static float longest_step(const Cutter *cutter, const ThrRuntimeClip *walk, float speed,
                          float usual)
{
    float steps = walk ? 2 * walk->clip->frames[walk->clip->frame_count - 1].phase : 0;
    if (steps == 0)
        return usual;
    float size = cutter->performance->size;
    float own = OWN_STEP_SLACK * size * walk->speed * thr_clip_seconds(walk->clip) / steps;
    return glm_lerp(usual, MAX(own, usual), glm_smoothstep(0.3f, 0.6f, speed / walk->speed / size));
}

/* The steps a second that keep the feet between whoever is ahead and whoever is behind. */
static float crowded_cadence(const Cutter *cutter, float time, ThrSpot move, float speed)
{
    ThrRoomNow now;
    if (!thr_room_at(cutter->performance->room, time, &now))
        return 0;
    float course = thr_trajectory_at(cutter->trajectory, time).yaw + atan2f(move.at.x, move.at.z);
    float room = 0;
    for (int back = 0; back < 2; back++)
        room += now.width /
                MAX(thr_room_closeness(&now, course + back * THR_TAU / 2), THR_ROOM_FREE / 2);
    return speed /
           MAX(CROWDED_STEP * (room - FOOT_LENGTH * cutter->leg), SHORTEST_STEP * cutter->leg);
}

static float cadence_over(const Cutter *cutter, float from, float to)
{
    const ThrPerformance *performance = cutter->performance;
    ThrSpot move = thr_trajectory_move(cutter->trajectory, from, to);
    /* A larger body is a slower pendulum. */
    float pace = 1 / sqrtf(performance->size);
    float speed = thr_ground_length(move.at) / (to - from);
    const ThrActionClips *action =
        &performance->database->actions[thr_schedule_at(cutter->schedule, from).action];
    if (!action->walks)
        action = performance->database->actions;
    float usual = thr_cadence_at(action, speed * pace) * pace * (cutter->tempo + cutter->haste);
    if (action == performance->database->actions)
        usual /= glm_lerp(cutter->limp[cutter->side], 1,
                          thr_cadence_running(performance->database, speed * pace));
    /* Steps are shorter and quicker while the speed changes. */
    ThrSpot later = thr_trajectory_move(cutter->trajectory, to, 2 * to - from);
    ThrSpot sooner = thr_trajectory_move(cutter->trajectory, 2 * from - to, from);
    float gain = fabsf(later.at.z - sooner.at.z) / (2 * glm_pow2(to - from));
    usual *= 1 + MIN(gain * 0.15f, 0.35f) / MAX(speed, 1);
    usual = glm_clamp(crowded_cadence(cutter, from, move, speed), usual,
                      fmaxf(usual, fminf(CROWDED_CADENCE, MAX_CROWDED_HASTE * usual)));
    float widest = longest_step(cutter, cutter->strafe, fabsf(move.at.x) / (to - from),
                                WIDEST_SIDESTEP * cutter->leg);
    /* Going ahead, the feet pass each other, and have more room to go aside. */
    float aside = fabsf(move.at.x) / (widest + 0.2f * fabsf(move.at.z));
    float back =
        -move.at.z / longest_step(cutter, cutter->backward, speed, LONGEST_BACKSTEP * cutter->leg);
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

/* The beat that a step from now to `land` is to keep. A marked action has its own timing. */
static ThrBeat beat_until(const Cutter *cutter, float land)
{
    if (cutter->actor->march_speeds[0] == 0 || thr_schedule_at(cutter->schedule, land).action > 0)
        return (ThrBeat){0};
    float seconds = land - cutter->time;
    float speed =
        thr_ground_length(thr_trajectory_move(cutter->trajectory, cutter->time, land).at) / seconds;
    return thr_beat_of(cutter->performance, cutter->actor, speed);
}

static float landing_in_step(const Cutter *cutter)
{
    float land = next_landing(cutter);
    ThrBeat beat = beat_until(cutter, land);
    return beat.period > 0 ? thr_beat_landing(beat, cutter->time, cutter->side) : land;
}

/* Lengthens or shortens the last few steps before a scheduled landing, so that one of them meets
 * it. */
static float timely_landing(const Cutter *cutter, float land)
{
    float usual = land - cutter->time;
    const ThrLandingTime *next = thr_landing_after(cutter->schedule, cutter->time + usual * 0.45f);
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

static float drift(const Cutter *cutter, int side, ThrSpot root)
{
    ThrSpot anchor = cutter->anchors[side];
    float moved = thr_ground_length(glms_vec3_sub(root.at, anchor.at)) / cutter->leg;
    return sqrtf(moved * moved + glm_pow2((root.yaw - anchor.yaw) * TURN_RADIUS));
}

/* The first moment from `from` to `until` at which the body is `limit` away from either foot. */
static float time_of_drift(const Cutter *cutter, float from, float until, float limit)
{
    float before = 0;
    for (int i = 0; from + i * TICK < until; i++) {
        ThrSpot root = thr_trajectory_at(cutter->trajectory, from + i * TICK);
        float away = MAX(drift(cutter, THR_LEFT, root), drift(cutter, THR_RIGHT, root));
        if (away > limit)
            return i ? from + (i - (away - limit) / (away - before)) * TICK : from;
        before = away;
    }
    return until;
}

/* The foot on the side that the body goes or turns to leads; else the one left further behind. */
static int leading_side(const Cutter *cutter, float land, guint32 key)
{
    ThrSpot move = thr_trajectory_move(cutter->trajectory, cutter->time, land);
    ThrSpot root = thr_trajectory_at(cutter->trajectory, land);
    float leftward = move.at.x / cutter->leg + move.yaw * TURN_RADIUS;
    float behind = drift(cutter, THR_LEFT, root) - drift(cutter, THR_RIGHT, root);
    float jitter = (thr_random_unit(key) - 0.5f) * fabsf(move.at.z) / cutter->leg;
    return leftward + behind + jitter > 0 ? THR_LEFT : THR_RIGHT;
}

static gboolean is_standing(const Cutter *cutter)
{
    return last_interval(cutter) && !thr_interval_is_step(last_interval(cutter));
}

/* Stands until the body leaves, and takes the first step in time to catch it. */
static void stand_and_start(Cutter *cutter, float leaves)
{
    if (leaves >= cutter->end) {
        add_stand(cutter, MAX(cutter->end, cutter->time + SHORTEST_STAND));
        return;
    }
    guint32 key = thr_hash(cutter->performance->key, cutter->intervals->len);
    gboolean marches = cutter->actor->march_speeds[0] > 0;
    float reach = FIRST_STEP * (marches ? 0.75f : 0.75f + 0.4f * thr_random_unit(key));
    float land = time_of_drift(cutter, leaves, leaves + 0.25f, reach);
    int side = -1;
    if (marches) {
        ThrBeat beat = thr_beat_of(cutter->performance, cutter->actor, 0);
        land = thr_beat_nearest(
            beat, fmaxf(land - EARLY_BEAT, cutter->time + SHORTEST_START + (float)beat.period / 2),
            &side);
    }
    if (land - FIRST_STEP_SECONDS - cutter->time >= (is_standing(cutter) ? TICK : SHORTEST_STAND))
        add_stand(cutter, land - FIRST_STEP_SECONDS);
    if (is_standing(cutter))
        cutter->side = marches ? side : leading_side(cutter, land, thr_hash(key, 1));
    add_step(cutter, land);
    cutter->haste = 0.3f * thr_random_unit(thr_hash(key, 2)) - 0.1f;
}

static void cut_next(Cutter *cutter)
{
    if (is_standing(cutter)) {
        stand_and_start(cutter, time_of_drift(cutter, cutter->time + SHORTEST_START, cutter->end,
                                              LEAVES_STANCE));
        return;
    }
    float land = timely_landing(cutter, landing_in_step(cutter));
    ThrSpot ahead = thr_interval_anchor(cutter->trajectory, land);
    if (drift(cutter, cutter->side, ahead) > WORTH_A_STEP) {
        add_step(cutter, land);
        return;
    }
    float leaves = time_of_drift(cutter, cutter->time + SETTLE_SECONDS, cutter->end, LEAVES_STANCE);
    if (leaves < land)
        add_step(cutter, land);
    else
        stand_and_start(cutter, leaves);
}

static void resume(Cutter *cutter, ThrPast *past)
{
    if (past->performance)
        thr_past_keep_intervals(past, cutter->performance, cutter->intervals);
    else
        past->anchors[THR_LEFT] = past->anchors[THR_RIGHT] =
            thr_trajectory_at(cutter->trajectory, cutter->time);
    memcpy(cutter->anchors, past->anchors, sizeof cutter->anchors);
    for (guint i = 0; i < cutter->intervals->len; i++) {
        const ThrTrackInterval *interval = &g_array_index(cutter->intervals, ThrTrackInterval, i);
        cutter->time = interval->end;
        if (thr_interval_is_step(interval)) {
            cutter->anchors[interval->mode] = interval->anchor;
            cutter->side = !interval->mode;
        }
    }
}

GArray *thr_intervals_cut(const ThrPerformance *performance, const ThrActor *actor,
                          const ThrSchedule *schedule, ThrPast *past)
{
    guint32 key = thr_hash_text(performance->key, "steps");
    Cutter cutter = {
        .performance = performance,
        .actor = actor,
        .trajectory = &performance->trajectory,
        .schedule = schedule,
        .leg = performance->database->leg_length * performance->size,
        /* A random tempo, leading foot and start time keep neighbours out of step. */
        .tempo = performance->manner.tempo *
                 (MIN_TEMPO + TEMPO_RANGE * thr_random_unit(thr_hash(key, 0))),
        .side = thr_random_unit(thr_hash(key, 1)) < 0.5f ? THR_LEFT : THR_RIGHT,
        .time = -LEAD_SECONDS - thr_random_unit(thr_hash(key, 2)),
        .end = performance->trajectory.seconds + LEAD_SECONDS,
        .strafe = thr_cadence_walk_aside(performance->database, FALSE),
        .backward = thr_cadence_walk_aside(performance->database, TRUE),
        .intervals = g_array_new(FALSE, FALSE, sizeof(ThrTrackInterval)),
    };
    const ThrRuntimeClip *walk = thr_sequence_style_walk(performance);
    for (int side = 0; side < 2; side++)
        cutter.limp[side] = walk ? thr_clip_limp(walk->clip, side) : 1;
    ThrBeat beat = beat_until(&cutter, next_landing(&cutter));
    if (beat.period > 0) {
        cutter.time = thr_beat_nearest(beat, cutter.time - (float)beat.period / 2, &cutter.side);
        cutter.side = !cutter.side;
    }
    resume(&cutter, past);
    while (cutter.time < cutter.end)
        cut_next(&cutter);
    return cutter.intervals;
}

/* The nearest mode in which the action has a segment. */
static ThrPlayMode playable_mode(const ThrActionClips *action, ThrPlayMode mode)
{
    if (mode == THR_PLAY_STILL)
        return action->has[THR_PLAY_STILL] ? mode : THR_PLAY_TRAVEL;
    if (thr_action_has_steps(action) || action->hurdles)
        return mode;
    return action->has[THR_PLAY_TRAVEL] ? THR_PLAY_TRAVEL : THR_PLAY_STILL;
}

guint thr_interval_kind(const ThrMotionDatabase *database, const ThrTrackInterval *interval)
{
    return thr_features_kind(interval->action,
                             playable_mode(&database->actions[interval->action], interval->mode));
}

ThrMatchFeatures thr_interval_features(const ThrPerformance *performance,
                                       const ThrTrackInterval *interval)
{
    const ThrMotionDatabase *database = performance->database;
    ThrPlayMode mode = playable_mode(&database->actions[interval->action], interval->mode);
    ThrMatchFeatures features = {.kind = thr_features_kind(interval->action, mode)};
    float middle = (interval->start + interval->end) / 2;
    float pace = sqrtf(performance->size);
    features.pace = logf((interval->end - interval->start) / pace);
    ThrSpot frame = thr_root_at(performance, middle);
    float sine = sinf(-frame.yaw) / performance->size;
    float cosine = cosf(frame.yaw) / performance->size;
    float moments = 0;
    float spread = 0;
    for (int point = 0; point < THR_FEATURE_POINTS; point++) {
        float moment = thr_features_moment(point);
        ThrSpot root = thr_root_at(performance, middle + moment * pace);
        vec3s seen = thr_turn_by(glms_vec3_sub(root.at, frame.at), sine, cosine);
        thr_features_set(&features, point, (ThrSpot){seen, root.yaw - frame.yaw});
        moments += moment * moment;
        spread += seen.x * seen.x + seen.z * seen.z;
    }
    /* So weighted, a score is the square of the error in velocity as a share of the speed. */
    float speed = sqrtf(spread / moments);
    features.place_weight = 1 / (moments * glm_pow2(speed + SPEED_FLOOR));
    features.yaw_weight = YAW_WEIGHT / moments;
    if (mode <= THR_PLAY_RIGHT_STEP)
        features.running = thr_cadence_running(database, speed);
    return features;
}
