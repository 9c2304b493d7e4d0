#include "motion/match/footprints.h"

#include "motion/clips/hint.h"
#include "motion/match/ground.h"
#include "motion/match/instances.h"
#include "motion/match/past.h"
#include "motion/match/posture.h"
#include "motion/match/seat.h"

/* Tuned by hand on scripted tracks. Lengths are shares of the leg's. */
#define MIN_GAP 0.14f       /* between the ankles, side by side or passing */
#define PASSING_LENGTH 0.4f /* a foot so far ahead of the other may be in line with it */
#define EASY_REACH 0.33f    /* ahead of the body, for a landing foot */
#define STANDARD_LAG 0.06f  /* of a standard footprint, behind the body at mid-stance */
#define FULL_REACH 0.45f
#define FURTHEST_BEHIND 0.7f     /* of a foot that lifts */
#define LONGEST_WALK_STANCE 1.2f /* the body's travel over a planted foot */
#define LONGEST_RUN_STANCE 1.05f

#define BRISKEST_SWING 10.5f /* swing distance over time squared, m/s2 */
#define MAX_TOE_IN 0.2f      /* radians between the feet */
#define MAX_TOE_OUT 1.3f
#define SHORTEST_STANCE 0.09f   /* seconds */
#define SHORTEST_HANDOVER 0.05f /* on both feet, in a walk */
#define SHORTEST_SLAP 0.06f
#define QUICKEST_PUSH 0.15f /* for each radian */
#define STIFF_SLAP 0.04f
#define STIFF_PUSH 0.045f
#define LONGEST_SWING 0.7f
#define LONG_STAND 1.5f      /* seconds for which it is worth taking up an idle's own stance */
#define MAX_WALK_SWING 0.86f /* shares of the time of a step */
#define MIN_OWN_SWING 0.5f
#define MAX_RUN_SWING 1.7f
#define MIN_ROLL_SECONDS 0.04f
#define MAX_SIDE_SHIFT 0.3f /* of a footprint, away from the other foot */
#define MIN_STRAFE_AMPLITUDE 0.5f
#define MAX_DETOUR 0.15f
#define MAX_ROOM_SHIFT 0.16f /* of a footprint, away from a neighbour or a wall */
#define FOOT_RADIUS 0.05f    /* metres */
#define ROOM_SAMPLES 4       /* in a stance */

/* A footprint, in the order of landing. The first two are those that the agent begins on. */
typedef struct {
    int side;
    const ThrTrackInterval *interval;
    ThrFootprint *print;
} Landing;

static float outward(int side)
{
    return side == THR_LEFT ? 1 : -1;
}

static float leg_of(const ThrPerformance *performance)
{
    const ThrMotionDatabase *database = performance->database;
    return database->leg_length * MAX(database->limbs[THR_LEFT].max_stretch, 1) * performance->size;
}

static gboolean is_run(const ThrTrackInterval *interval)
{
    return interval->segment->step && interval->segment->features.running > 0.5f;
}

/* In the artist's own strafe the legs may cross, or the hips turn the way that it goes. */
static gboolean is_full_strafe(const ThrPerformance *performance, const ThrTrackInterval *interval)
{
    const ThrClipStep *step = interval->segment->step;
    return step && thr_state_goes_aside(interval->segment->runtime->clip->state) &&
           thr_interval_amplitude(performance, interval, step) > MIN_STRAFE_AMPLITUDE;
}

static const ThrClipStep *step_for(const ThrPerformance *performance,
                                   const ThrTrackInterval *interval)
{
    const ThrClipSegment *segment = interval->segment;
    if (segment->step && interval->end - interval->start >= segment->min_seconds)
        return segment->step;
    return &performance->database->standard_steps[interval->mode][is_run(interval)];
}

/* The step keeps its clip's shares of ground and air, within what the legs can reach. The first
 * step of a walk lifts as the run `before` it would, since the body is still bounding. */
static void time_step(const ThrPerformance *performance, const ThrTrackInterval *interval,
                      const ThrTrackInterval *before, ThrFootprint *print)
{
    gboolean runs = is_run(interval) || is_run(before);
    const ThrClipStep *step =
        runs && !is_run(interval) ? step_for(performance, before) : print->step;
    float seconds = interval->end - interval->start;
    float share = step->swing_seconds / (step->land - step->start);
    gboolean is_own =
        step == interval->segment->step && thr_clip_is_own_cycle(interval->segment->runtime->clip);
    share = runs ? glm_clamp(share, 1, MAX_RUN_SWING)
                 : glm_clamp(share, is_own ? MIN_OWN_SWING : THR_MIN_SWING_SHARE, MAX_WALK_SWING);
    ThrSpot move = thr_root_move(performance, interval->start, interval->end);
    float covered = thr_ground_length(move.at) / leg_of(performance);
    share = MAX(share, 2 - (runs ? LONGEST_RUN_STANCE : LONGEST_WALK_STANCE) / (covered + 0.01f));
    if (!runs)
        share = MIN(share, MAX(1 - SHORTEST_HANDOVER / seconds, 0.72f));

    float longest = MAX(LONGEST_SWING, is_own ? step->swing_seconds : 0);
    print->land = interval->end;
    print->lift = print->land - MIN(share * seconds, longest);
    float latest = print->land - 0.5f * seconds;
    print->lift = MAX(print->lift, MIN(print[-1].land + SHORTEST_STANCE, latest));
}

/* A foot lifts early rather than be left out of reach, as when a run slows to a walk. */
static void lift_in_reach(const ThrPerformance *performance, ThrFootprint *print, float earliest)
{
    /* A long foot adds to the reach of a leg that rolls on its toes. */
    const ThrLimbMetrics *limb = &performance->database->limbs[THR_LEFT];
    float furthest = performance->size * MAX(FURTHEST_BEHIND * limb->length * limb->max_stretch +
                                                 MAX(limb->pivot.y - 0.2f * limb->length, 0) * 2,
                                             print->step->behind);
    ThrSpot root = thr_root_at(performance, print->lift);
    vec3s from = thr_footprint_spot(performance, print - 1, print->lift).at;
    float excess = thr_ground_length(glms_vec3_sub(root.at, from)) - furthest;
    if (excess <= 0)
        return;
    ThrSpot move = thr_root_move(performance, print->lift - 0.1f, print->lift);
    float sooner = MIN(excess * 0.1f / (thr_ground_length(move.at) + 1e-3f), 0.2f);
    print->lift = MAX(print->lift - sooner, MIN(print->lift, earliest));
}

/* The heel rises and the sole settles at the pace of the swing between them. */
static void time_roll(ThrFootprint *print)
{
    const ThrClipStep *step = print->step;
    float slower = (print->land - print->lift) / step->swing_seconds;
    float minimum = MIN_ROLL_SECONDS + QUICKEST_PUSH * fabsf(step->swing.values[0]);
    print->push = MAX(print->lift - MAX(step->push_seconds * slower, minimum), print[-1].land);
    print->flat = print->land + MAX(step->settle_seconds * slower, MIN_ROLL_SECONDS);
    print[-1].flat = MIN(print[-1].flat, print->lift);
}

/* In a walk, the leading sole is down by the time that the trailing foot leaves. A foot that cannot
 * bend at the toes keeps its heel down until there is another to stand on. */
static void hand_over(const ThrLimbMetrics *limb, ThrFootprint *leading, ThrFootprint *trailing)
{
    if (trailing->lift <= leading->land)
        return;
    float seconds = MAX(trailing->lift - leading->land, SHORTEST_SLAP);
    if (limb->joints.toe < 0)
        trailing->push = MAX(trailing->push, leading->land - STIFF_PUSH);
    if (!thr_limb_rolls(limb))
        seconds = STIFF_SLAP;
    leading->flat = MIN(leading->flat, leading->land + seconds / leading->step->slap_share);
}

static GArray *list_landings(ThrPerformance *performance, const GArray *intervals)
{
    const ThrTrackInterval *first = (const ThrTrackInterval *)intervals->data;
    GArray *landings = g_array_new(FALSE, FALSE, sizeof(Landing));
    for (int side = 0; side < 2; side++) {
        guint count = 1;
        for (guint i = 0; i < intervals->len; i++)
            count += first[i].mode == (ThrPlayMode)side;
        performance->prints[side] = g_new0(ThrFootprint, count);
        performance->print_count[side] = 1;
        float before = first->start - 1;
        performance->prints[side][0] =
            (ThrFootprint){.step = performance->database->standard_steps[side],
                           .push = before,
                           .lift = before,
                           .land = before,
                           .flat = before};
        g_array_append_val(landings, ((Landing){side, NULL, performance->prints[side]}));
    }
    for (const ThrTrackInterval *interval = first; interval < first + intervals->len; interval++) {
        if (!thr_interval_is_step(interval))
            continue;
        int side = (int)interval->mode;
        ThrFootprint *print = &performance->prints[side][performance->print_count[side]++];
        print->step = step_for(performance, interval);
        time_step(performance, interval, interval - (interval > first), print);

        g_array_append_val(landings, ((Landing){side, interval, print}));
    }
    return landings;
}

/* The idle through which the foot stays where it is for long, if any. */
static const ThrClipSegment *idle_after(const ThrTrackInterval *next, const ThrTrackInterval *end,
                                        float stance)
{
    for (int i = 0; i < 2 && next + i < end && stance > LONG_STAND; i++) {
        if (next[i].segment->mode == THR_PLAY_STILL)
            return next[i].segment->uses_ik ? next[i].segment : NULL;
    }
    return NULL;
}

static float stance_seconds(const ThrPerformance *performance, const Landing *landing)
{
    const ThrFootprint *print = landing->print;
    const ThrFootprint *end =
        performance->prints[landing->side] + performance->print_count[landing->side];
    return print + 1 < end ? print[1].lift - print->land : 2 * LONG_STAND;
}

/* Where the foot goes, as seen from the root as it passes over. */
static ThrSpot walking_offset(const ThrPerformance *performance, const Landing *landing, float over)
{
    const ThrTrackInterval *interval = landing->interval;
    const ThrClipStep *step =
        interval->segment->step ? interval->segment->step : landing->print->step;
    const ThrActionClips *actions = performance->database->actions;
    ThrSpot neutral =
        actions[thr_action_has_steps(&actions[interval->action]) ? interval->action : 0]
            .stance[landing->side];
    float amplitude = thr_interval_amplitude(performance, interval, step);
    ThrSpot offset = thr_spot_mix(neutral, step->print, interval->segment->step ? amplitude : 0);
    if (step != landing->print->step)
        offset.at.z = neutral.at.z - STANDARD_LAG * performance->database->leg_length * amplitude;
    offset.at = glms_vec3_scale(offset.at, performance->size);

    offset.at.x -= thr_posture_bank(performance, interval) * 0.7f * leg_of(performance);

    /* In a sidestep or a turn, the leading foot steps out and the other closes up to it. */
    float half = (interval->end - interval->start) / 2;
    ThrSpot move = thr_root_move(performance, over - half, over + half);
    float slow = 1 - thr_ease(fabsf(move.at.z) / (0.7f * leg_of(performance)));
    float aside = fabsf(move.at.x) - fabsf(step->move.at.x) * amplitude * performance->size;
    float round = fabsf(move.yaw) - fabsf(step->move.yaw) * amplitude;
    offset.at.x += outward(landing->side) * MAX(aside, 0) * (0.25f + 0.2f * slow);
    offset.yaw += outward(landing->side) * MAX(round, 0) * 0.3f * slow;
    return offset;
}

/* While accelerating, the body reaches mid-stance from further back than in the clip. */
static ThrSpot keep_in_reach(const ThrPerformance *performance, const ThrFootprint *print,
                             ThrSpot root, float stance)
{
    float leg = leg_of(performance);
    float travel = thr_root_move(performance, print->land, print->land + stance).at.z;
    float reach = glm_clamp(travel - FURTHEST_BEHIND * leg, EASY_REACH * leg, FULL_REACH * leg);
    ThrSpot seen = thr_spot_local(root, print->spot);
    seen.at.z = MIN(seen.at.z, MAX(1.1f * print->step->ahead * performance->size, reach));
    return thr_spot_world(root, seen);
}

/* Keeps a new footprint off the other foot, and the legs from crossing. */
static ThrSpot keep_apart(ThrSpot spot, ThrSpot other, int side, float facing, float leg)
{
    vec3s apart = thr_turn(glms_vec3_sub(spot.at, other.at), -facing);
    float clear = thr_ease((fabsf(apart.z) / leg - PASSING_LENGTH / 2) / PASSING_LENGTH);
    float minimum = MIN_GAP * leg * (1 - clear);
    float missing = glm_clamp(minimum - apart.x * outward(side), 0, MAX_SIDE_SHIFT * leg);
    spot.at = glms_vec3_add(spot.at, thr_turn((vec3s){{missing * outward(side), 0, 0}}, facing));
    float splay = (spot.yaw - other.yaw) * outward(side);
    spot.yaw += (glm_clamp(splay, -MAX_TOE_IN - clear, MAX_TOE_OUT) - splay) * outward(side);
    return spot;
}

static vec2s detour_round(const ThrFootprint *print, ThrSpot other, int side, float facing,
                          float leg)
{
    vec3s from = thr_turn(glms_vec3_sub(print[-1].spot.at, other.at), -facing);
    vec3s to = thr_turn(glms_vec3_sub(print->spot.at, other.at), -facing);
    if (from.z * to.z >= 0)
        return GLMS_VEC2_ZERO;
    float passing = from.z / (from.z - to.z);
    float gap = glm_lerp(from.x, to.x, passing) * outward(side);
    float missing = glm_clamp(MIN_GAP * leg - gap, 0, MAX_DETOUR * leg);
    vec3s detour = thr_turn((vec3s){{missing * outward(side), 0, 0}}, facing);
    return (vec2s){{detour.x, detour.z}};
}

/* A short step rolls and lifts less; a step against its clip's direction hardly at all. */
static float foot_amplitude(const ThrPerformance *performance, const ThrFootprint *print,
                            float facing)
{
    const ThrClipStep *step = print->step;
    vec3s travel = thr_turn(glms_vec3_sub(print->spot.at, print[-1].spot.at), -facing);
    float given = thr_ground_length(step->move.at);
    if (step->length < 0.2f * performance->database->leg_length || given < 1e-3f)
        return 1;
    float forward = (travel.x * step->move.at.x + travel.z * step->move.at.z) / given;
    return glm_clamp(forward / (step->length * performance->size), 0.08f, 1.1f);
}

/* A foot that is left far behind rolls off fully, however short its step; likewise one that
 * reaches far ahead. */
static void choose_amplitude(const ThrPerformance *performance, ThrFootprint *print, float facing)
{
    const ThrClipStep *step = print->step;
    print->lift_amplitude = print->land_amplitude = foot_amplitude(performance, print, facing);
    if (MIN(step->behind, step->ahead) < 0.1f * performance->database->leg_length)
        return;
    ThrSpot from = thr_spot_local(thr_root_at(performance, print->lift),
                                  thr_footprint_spot(performance, print - 1, print->lift));
    ThrSpot to = thr_spot_local(thr_root_at(performance, print->land), print->spot);
    float behind = -from.at.z / (step->behind * performance->size);
    float ahead = to.at.z / (step->ahead * performance->size);
    print->lift_amplitude = glm_clamp(behind, print->lift_amplitude / 2, 1.15f);
    print->land_amplitude = glm_clamp(ahead, print->land_amplitude / 2, 1.1f);
}

/* Roll adds to the toes' acceleration, so a very fast swing lands with less of it. */
static void limit_landing_roll(ThrFootprint *print)
{
    float travel = thr_ground_length(glms_vec3_sub(print->spot.at, print[-1].spot.at));
    float sharpness = travel / glm_pow2(print->land - print->lift);
    float limit = glm_clamp(BRISKEST_SWING / (sharpness + 1e-3f), 0.7f, 1);
    print->land_amplitude *= limit * limit;
}

static void place_roughly(const ThrPerformance *performance, const GArray *intervals,
                          const Landing *landing)
{
    const ThrTrackInterval *first = (const ThrTrackInterval *)intervals->data;
    ThrFootprint *print = landing->print;
    float stance = stance_seconds(performance, landing);
    float over = landing->interval ? print->land + thr_step_mid_stance(stance) : first->start;
    const ThrClipSegment *idle = idle_after(landing->interval ? landing->interval + 1 : first,
                                            first + intervals->len, stance);
    /* There is no room for an idle's own stance between a seat and the next row. */
    gboolean is_last =
        print + 1 == performance->prints[landing->side] + performance->print_count[landing->side];
    const ThrSeatSpell *seat =
        thr_seat_spell_during(performance, print->land, is_last ? INFINITY : print[1].lift);
    over = seat ? MAX(over, seat->down) : over;
    idle = seat ? NULL : idle;
    ThrSpot offset;
    if (landing->interval && !idle && !seat) {
        offset = walking_offset(performance, landing, over);
    } else {
        offset = (idle ? idle->stance : performance->database->actions[0].stance)[landing->side];
        offset.at = glms_vec3_scale(offset.at, performance->size);
    }
    print->spot = thr_spot_world(thr_root_at(performance, over), offset);
}

/* Moves a footprint onto ground that is the agent's own, from when it lands until it lifts. */
static ThrSpot keep_in_room(const ThrPerformance *performance, const Landing *landing, ThrSpot spot)
{
    if (!performance->room)
        return spot;
    const ThrLimbMetrics *limb = &performance->database->limbs[landing->side];
    float size = performance->size;
    vec3s ahead = thr_turn((vec3s){{0, 0, size}}, spot.yaw);
    float stance = MIN(stance_seconds(performance, landing), 2 * LONG_STAND);
    vec3s low = GLMS_VEC3_ZERO;
    vec3s high = GLMS_VEC3_ZERO;
    for (int i = 0; i < ROOM_SAMPLES; i++) {
        float time = landing->print->land + stance * i / (ROOM_SAMPLES - 1);
        ThrRoomNow now;
        if (!thr_room_at(performance->room, time, &now))
            continue;
        vec3s ankle = glms_vec3_sub(spot.at, thr_root_at(performance, time).at);
        const vec3s ends[] = {ankle, glms_vec3_muladds(ahead, limb->pivot.y, ankle)};
        for (int end = 0; end < 2; end++) {
            vec3s push = thr_room_push(&now, 0, ends[end], FOOT_RADIUS * size);
            low = glms_vec3_minv(low, push);
            high = glms_vec3_maxv(high, push);
        }
    }
    vec3s move = glms_vec3_add(low, high);
    float most = MAX_ROOM_SHIFT * leg_of(performance);
    spot.at = glms_vec3_muladds(move, most / MAX(glms_vec3_norm(move), most), spot.at);
    return spot;
}

/* `other` is where the other foot is meanwhile. */
static void fit_print(const ThrPerformance *performance, const Landing *landing, ThrSpot other)
{
    ThrFootprint *print = landing->print;
    const Landing *last = landing - 1;
    gboolean walks = last->interval && !is_run(last->interval) && !is_run(landing->interval);
    lift_in_reach(performance, print,
                  MAX(print[-1].land + SHORTEST_STANCE,
                      walks ? last->print->land + SHORTEST_HANDOVER : -INFINITY));
    ThrSpot root = thr_root_at(performance, print->land);
    ThrSpot spot = keep_in_reach(performance, print, root, stance_seconds(performance, landing));
    spot = keep_in_room(performance, landing, spot);
    print->spot = is_full_strafe(performance, landing->interval)
                      ? spot
                      : keep_apart(spot, other, landing->side, root.yaw, leg_of(performance));
}

/* True if the segment is a travelling enter or leave transition. */
static gboolean is_transition(const ThrPerformance *performance, const ThrClipSegment *segment,
                              ThrActionPart part)
{
    return segment->mode == THR_PLAY_TRAVEL &&
           performance->database->actions[segment->action].part == part;
}

/* Where such a transition starts or ends, puts the footprints where it has its feet. */
static void meet_transition(const ThrPerformance *performance, const GArray *intervals,
                            const Landing *landing)
{
    const ThrTrackInterval *end = &g_array_index(intervals, ThrTrackInterval, intervals->len);
    const ThrTrackInterval *before = landing->interval + (landing->side == THR_RIGHT);
    if (before + 1 >= end || before->mode != THR_PLAY_LEFT_STEP ||
        before[0].segment == before[1].segment)
        return;
    const ThrClipSegment *transition =
        is_transition(performance, before[0].segment, THR_ACTION_PART_LEAVE)   ? before[0].segment
        : is_transition(performance, before[1].segment, THR_ACTION_PART_ENTER) ? before[1].segment
                                                                               : NULL;
    if (!transition)
        return;
    ThrSpot offset = transition->stance[landing->side];
    offset.at = glms_vec3_scale(offset.at, performance->size);
    landing->print->spot = thr_spot_world(thr_root_at(performance, before->end), offset);
}

static void finish_step(const ThrPerformance *performance, const Landing *landing, ThrSpot other)
{
    ThrFootprint *print = landing->print;
    float facing = thr_root_at(performance, (print->lift + print->land) / 2).yaw;
    time_roll(print);
    hand_over(&performance->database->limbs[landing->side], landing[-1].print, print);
    if (!is_full_strafe(performance, landing->interval))
        print->detour = detour_round(print, other, landing->side, facing, leg_of(performance));
    choose_amplitude(performance, print, facing);
    if (!print->step->flies)
        limit_landing_roll(print);
}

void thr_footprints_plan(ThrPerformance *performance, const GArray *intervals,
                         const ThrSchedule *schedule, const ThrPast *past)
{
    if (!performance->database->has_footprints)
        return;
    g_autoptr(GArray) landings = list_landings(performance, intervals);
    ThrSpot feet[2] = {0};
    for (guint i = 0; i < landings->len; i++) {
        const Landing *landing = &g_array_index(landings, Landing, i);
        place_roughly(performance, intervals, landing);
        if (landing->interval) {
            fit_print(performance, landing, feet[!landing->side]);
            meet_transition(performance, intervals, landing);
        }
        thr_ground_settle(performance, schedule, landing->side, landing->print);
        thr_past_keep_print(past, performance, landing->side, landing->print);
        if (landing->interval) {
            finish_step(performance, landing, feet[!landing->side]);
            thr_ground_clear(performance, schedule, landing->side, landing->print);
        }
        feet[landing->side] = landing->print->spot;
    }
}
