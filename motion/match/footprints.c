#include "motion/match/footprints.h"

#include "motion/match/beats.h"
#include "motion/match/carriage.h"
#include "motion/match/ground.h"
#include "motion/match/past.h"

/* Lengths are shares of the leg's. */
#define MIN_GAP 0.14f       /* between the ankles, side by side or passing */
#define PASSING_LENGTH 0.4f /* a foot so far ahead of the other may be in line with it */
#define EASY_REACH 0.33f    /* ahead of the body, for a landing foot */
#define STANDARD_LAG 0.06f  /* of a standard footprint, behind the body at mid-stance */
#define FULL_REACH 0.45f
#define FURTHEST_BEHIND 0.7f     /* of a foot that lifts */
#define LONGEST_WALK_STANCE 1.2f /* the body's way over a foot */
#define LONGEST_RUN_STANCE 1.05f

#define BRISKEST_SWING 10.5f /* a foot's way over its time squared, m/s2 */
#define MAX_TOE_IN 0.2f      /* radians between the feet */
#define MAX_TOE_OUT 1.3f
#define SHORTEST_STANCE 0.09f   /* seconds */
#define SHORTEST_HANDOVER 0.05f /* on both feet, in a walk */
#define SHORTEST_SLAP 0.06f
#define QUICKEST_PUSH 0.15f /* for each radian */
#define STIFF_SLAP 0.04f
#define STIFF_PUSH 0.045f
#define LONGEST_SWING 0.7f
#define LONG_STAND 1.5f /* seconds for which it is worth taking up an idle's own stance */

/* A footprint, in the order of landing. The first two are those that the agent begins on. */
typedef struct {
    int side;
    const ThrStretch *stretch;
    ThrFootprint *print;
} Landing;

static float outward(int side)
{
    return side == THR_LEFT ? 1 : -1;
}

static float leg_of(const ThrPerformance *performance)
{
    const ThrRepertoire *repertoire = performance->repertoire;
    return repertoire->leg_length * MAX(repertoire->limbs[THR_LEFT].give, 1) * performance->size;
}

static gboolean is_run(const ThrStretch *stretch)
{
    return stretch->piece->step && stretch->piece->shape.running > 0.5f;
}

static const ThrStep *step_for(const ThrPerformance *performance, const ThrStretch *stretch)
{
    const ThrPiece *piece = stretch->piece;
    if (piece->step && stretch->end - stretch->start >= piece->own_pace)
        return piece->step;
    return &performance->repertoire->standard_steps[stretch->manner][is_run(stretch)];
}

/* The step keeps its clip's shares of ground and air, within what the legs can reach. The first
 * step of a walk lifts as the run `before` it would, since the body is still bounding. */
static void time_step(const ThrPerformance *performance, const ThrStretch *stretch,
                      const ThrStretch *before, ThrFootprint *print)
{
    gboolean runs = is_run(stretch) || is_run(before);
    const ThrStep *step = runs && !is_run(stretch) ? step_for(performance, before) : print->step;
    float seconds = stretch->end - stretch->start;
    float share = step->swing_seconds / (step->land - step->start);
    share = runs ? glm_clamp(share, 1, 1.7f) : glm_clamp(share, THR_MIN_SWING_SHARE, 0.86f);
    ThrSpot move = thr_course_move(&performance->course, stretch->start, stretch->end);
    float covered = thr_ground_length(move.at) / leg_of(performance);
    share = MAX(share, 2 - (runs ? LONGEST_RUN_STANCE : LONGEST_WALK_STANCE) / (covered + 0.01f));
    if (!runs)
        share = MIN(share, MAX(1 - SHORTEST_HANDOVER / seconds, 0.72f));

    print->land = stretch->end;
    print->lift = print->land - MIN(share * seconds, LONGEST_SWING);
    float latest = print->land - 0.5f * seconds;
    print->lift = MAX(print->lift, MIN(print[-1].land + SHORTEST_STANCE, latest));
}

/* A foot lifts early rather than be left out of reach, as when a run slows to a walk. */
static void lift_in_reach(const ThrPerformance *performance, ThrFootprint *print, float earliest)
{
    /* A long foot adds to the reach of a leg that rolls on its toes. */
    const ThrLimb *limb = &performance->repertoire->limbs[THR_LEFT];
    float furthest = performance->size * MAX(FURTHEST_BEHIND * limb->length * limb->give +
                                                 MAX(limb->pivot.y - 0.2f * limb->length, 0) * 2,
                                             print->step->behind);
    ThrSpot root = thr_course_at(&performance->course, print->lift);
    float excess = thr_ground_length(glms_vec3_sub(root.at, print[-1].spot.at)) - furthest;
    if (excess <= 0)
        return;
    ThrSpot move = thr_course_move(&performance->course, print->lift - 0.1f, print->lift);
    float sooner = MIN(excess * 0.1f / (thr_ground_length(move.at) + 1e-3f), 0.2f);
    print->lift = MAX(print->lift - sooner, MIN(print->lift, earliest));
}

/* The heel rises and the sole settles at the pace of the swing between them. */
static void time_roll(ThrFootprint *print)
{
    const ThrStep *step = print->step;
    float slower = (print->land - print->lift) / step->swing_seconds;
    float least = 0.04f + QUICKEST_PUSH * fabsf(step->swing.values[0]);
    print->push = MAX(print->lift - MAX(step->push_seconds * slower, least), print[-1].land);
    print->flat = print->land + MAX(step->settle_seconds * slower, 0.04f);
    print[-1].flat = MIN(print[-1].flat, print->lift);
}

/* In a walk, the leading sole is down by the time that the trailing foot leaves. A foot that cannot
 * bend at the toes keeps its heel down until there is another to stand on. */
static void hand_over(const ThrLimb *limb, ThrFootprint *leading, ThrFootprint *trailing)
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

static GArray *list_landings(ThrPerformance *performance, const GArray *stretches)
{
    const ThrStretch *first = (const ThrStretch *)stretches->data;
    GArray *landings = g_array_new(FALSE, FALSE, sizeof(Landing));
    for (int side = 0; side < 2; side++) {
        guint count = 1;
        for (guint i = 0; i < stretches->len; i++)
            count += first[i].manner == (ThrManner)side;
        performance->prints[side] = g_new0(ThrFootprint, count);
        performance->print_count[side] = 1;
        float before = first->start - 1;
        performance->prints[side][0] = (ThrFootprint){
            performance->repertoire->standard_steps[side], {0}, before, before, before, before};
        g_array_append_val(landings, ((Landing){side, NULL, performance->prints[side]}));
    }
    for (const ThrStretch *stretch = first; stretch < first + stretches->len; stretch++) {
        if (!thr_stretch_steps(stretch))
            continue;
        int side = (int)stretch->manner;
        ThrFootprint *print = &performance->prints[side][performance->print_count[side]++];
        print->step = step_for(performance, stretch);
        time_step(performance, stretch, stretch - (stretch > first), print);

        g_array_append_val(landings, ((Landing){side, stretch, print}));
    }
    return landings;
}

/* The idle through which the foot stays where it is for long, if any. */
static const ThrPiece *idle_after(const ThrStretch *next, const ThrStretch *end, float stance)
{
    for (int i = 0; i < 2 && next + i < end && stance > LONG_STAND; i++) {
        if (next[i].piece->manner == THR_MANNER_STILL)
            return next[i].piece->grips ? next[i].piece : NULL;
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
    const ThrStretch *stretch = landing->stretch;
    const ThrStep *step = stretch->piece->step ? stretch->piece->step : landing->print->step;
    const ThrAction *actions = performance->repertoire->actions;
    ThrSpot neutral = actions[thr_action_steps(&actions[stretch->action]) ? stretch->action : 0]
                          .stance[landing->side];
    float vigour = thr_stretch_vigour(performance, stretch, step);
    ThrSpot offset = thr_spot_mix(neutral, step->print, stretch->piece->step ? vigour : 0);
    if (step != landing->print->step)
        offset.at.z = neutral.at.z - STANDARD_LAG * performance->repertoire->leg_length * vigour;
    offset.at = glms_vec3_scale(offset.at, performance->size);

    offset.at.x -= thr_carriage_bank(performance, stretch) * 0.7f * leg_of(performance);

    /* Going sideways or round, the leading foot opens the way and the other closes up to it. */
    float half = (stretch->end - stretch->start) / 2;
    ThrSpot move = thr_course_move(&performance->course, over - half, over + half);
    float slow = 1 - thr_ease(fabsf(move.at.z) / (0.7f * leg_of(performance)));
    float aside = fabsf(move.at.x) - fabsf(step->move.at.x) * vigour * performance->size;
    float round = fabsf(move.yaw) - fabsf(step->move.yaw) * vigour;
    offset.at.x += outward(landing->side) * MAX(aside, 0) * (0.25f + 0.2f * slow);
    offset.yaw += outward(landing->side) * MAX(round, 0) * 0.3f * slow;
    return offset;
}

/* While speed is gathered, the body gets to mid-stance from further back than its clip allows. */
static ThrSpot keep_in_reach(const ThrPerformance *performance, const ThrFootprint *print,
                             ThrSpot root, float stance)
{
    float leg = leg_of(performance);
    float way = thr_course_move(&performance->course, print->land, print->land + stance).at.z;
    float reach = glm_clamp(way - FURTHEST_BEHIND * leg, EASY_REACH * leg, FULL_REACH * leg);
    ThrSpot seen = thr_spot_seen(root, print->spot);
    seen.at.z = MIN(seen.at.z, MAX(1.1f * print->step->ahead * performance->size, reach));
    return thr_spot_place(root, seen);
}

/* Keeps a new footprint off the other foot, and the legs from crossing. */
static ThrSpot keep_apart(ThrSpot spot, ThrSpot other, int side, float facing, float leg)
{
    vec3s apart = thr_turn(glms_vec3_sub(spot.at, other.at), -facing);
    float clear = thr_ease((fabsf(apart.z) / leg - PASSING_LENGTH / 2) / PASSING_LENGTH);
    float least = MIN_GAP * leg * (1 - clear);
    float missing = glm_clamp(least - apart.x * outward(side), 0, 0.3f * leg);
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
    float missing = glm_clamp(MIN_GAP * leg - gap, 0, 0.15f * leg);
    vec3s detour = thr_turn((vec3s){{missing * outward(side), 0, 0}}, facing);
    return (vec2s){{detour.x, detour.z}};
}

/* A short step rolls and lifts less; a step against its clip's direction hardly at all. */
static float foot_vigour(const ThrPerformance *performance, const ThrFootprint *print, float facing)
{
    const ThrStep *step = print->step;
    vec3s way = thr_turn(glms_vec3_sub(print->spot.at, print[-1].spot.at), -facing);
    float given = thr_ground_length(step->move.at);
    if (step->length < 0.2f * performance->repertoire->leg_length || given < 1e-3f)
        return 1;
    float along = (way.x * step->move.at.x + way.z * step->move.at.z) / given;
    return glm_clamp(along / (step->length * performance->size), 0.08f, 1.1f);
}

/* A foot that is left far behind rolls off fully, however short its step; likewise one that
 * reaches far ahead. */
static void choose_vigour(const ThrPerformance *performance, ThrFootprint *print, float facing)
{
    const ThrStep *step = print->step;
    print->lift_vigour = print->land_vigour = foot_vigour(performance, print, facing);
    if (MIN(step->behind, step->ahead) < 0.1f * performance->repertoire->leg_length)
        return;
    ThrSpot from = thr_spot_seen(thr_course_at(&performance->course, print->lift), print[-1].spot);
    ThrSpot to = thr_spot_seen(thr_course_at(&performance->course, print->land), print->spot);
    float behind = -from.at.z / (step->behind * performance->size);
    float ahead = to.at.z / (step->ahead * performance->size);
    print->lift_vigour = glm_clamp(behind, print->lift_vigour / 2, 1.15f);
    print->land_vigour = glm_clamp(ahead, print->land_vigour / 2, 1.1f);
}

/* The toes are the end of a whip, so a foot that must be swung very sharply rolls less. */
static void calm_whip(ThrFootprint *print)
{
    float way = thr_ground_length(glms_vec3_sub(print->spot.at, print[-1].spot.at));
    float sharpness = way / glm_pow2(print->land - print->lift);
    float calm = glm_clamp(BRISKEST_SWING / (sharpness + 1e-3f), 0.7f, 1);
    print->land_vigour *= calm * calm;
}

static void place_roughly(const ThrPerformance *performance, const GArray *stretches,
                          const Landing *landing)
{
    const ThrStretch *first = (const ThrStretch *)stretches->data;
    ThrFootprint *print = landing->print;
    float stance = stance_seconds(performance, landing);
    float over = landing->stretch ? print->land + thr_step_mid_stance(stance) : first->start;
    const ThrPiece *idle =
        idle_after(landing->stretch ? landing->stretch + 1 : first, first + stretches->len, stance);
    ThrSpot offset;
    if (landing->stretch && !idle) {
        offset = walking_offset(performance, landing, over);
    } else {
        offset = (idle ? idle->stance : performance->repertoire->actions[0].stance)[landing->side];
        offset.at = glms_vec3_scale(offset.at, performance->size);
    }
    print->spot = thr_spot_place(thr_course_at(&performance->course, over), offset);
}

/* `other` is where the other foot is meanwhile. */
static void fit_print(const ThrPerformance *performance, const Landing *landing, ThrSpot other)
{
    ThrFootprint *print = landing->print;
    const Landing *last = landing - 1;
    gboolean walks = last->stretch && !is_run(last->stretch) && !is_run(landing->stretch);
    lift_in_reach(performance, print,
                  MAX(print[-1].land + SHORTEST_STANCE,
                      walks ? last->print->land + SHORTEST_HANDOVER : -INFINITY));
    ThrSpot root = thr_course_at(&performance->course, print->land);
    ThrSpot spot = keep_in_reach(performance, print, root, stance_seconds(performance, landing));
    print->spot = keep_apart(spot, other, landing->side, root.yaw, leg_of(performance));
}

/* Whether the piece is a way down or up that is played whole, and goes from or to a walk. */
static gboolean is_way(const ThrPerformance *performance, const ThrPiece *piece, ThrPart part)
{
    return piece->manner == THR_MANNER_TRAVEL &&
           performance->repertoire->actions[piece->action].part == part;
}

/* Where such a way takes over or ends, the footprints are where it has its feet. */
static void meet_way(const ThrPerformance *performance, const GArray *stretches,
                     const Landing *landing)
{
    const ThrStretch *end = &g_array_index(stretches, ThrStretch, stretches->len);
    const ThrStretch *before = landing->stretch + (landing->side == THR_RIGHT);
    if (before + 1 >= end || before->manner != THR_MANNER_LEFT_STEP ||
        before[0].piece == before[1].piece)
        return;
    const ThrPiece *way = is_way(performance, before[0].piece, THR_PART_LEAVE)   ? before[0].piece
                          : is_way(performance, before[1].piece, THR_PART_ENTER) ? before[1].piece
                                                                                 : NULL;
    if (!way)
        return;
    ThrSpot offset = way->stance[landing->side];
    offset.at = glms_vec3_scale(offset.at, performance->size);
    landing->print->spot = thr_spot_place(thr_course_at(&performance->course, before->end), offset);
}

static void shape_step(const ThrPerformance *performance, const Landing *landing, ThrSpot other)
{
    ThrFootprint *print = landing->print;
    float facing = thr_course_at(&performance->course, (print->lift + print->land) / 2).yaw;
    time_roll(print);
    hand_over(&performance->repertoire->limbs[landing->side], landing[-1].print, print);
    print->detour = detour_round(print, other, landing->side, facing, leg_of(performance));
    choose_vigour(performance, print, facing);
    if (!print->step->flies)
        calm_whip(print);
}

void thr_footprints_plan(ThrPerformance *performance, const GArray *stretches, const ThrCues *cues,
                         const ThrPast *past)
{
    if (!performance->repertoire->has_footprints)
        return;
    g_autoptr(GArray) landings = list_landings(performance, stretches);
    ThrSpot feet[2] = {0};
    for (guint i = 0; i < landings->len; i++) {
        const Landing *landing = &g_array_index(landings, Landing, i);
        place_roughly(performance, stretches, landing);
        if (landing->stretch) {
            fit_print(performance, landing, feet[!landing->side]);
            meet_way(performance, stretches, landing);
        }
        thr_ground_settle(performance, cues, landing->side, landing->print);
        thr_past_keep_print(past, performance, landing->side, landing->print);
        if (landing->stretch) {
            shape_step(performance, landing, feet[!landing->side]);
            thr_ground_clear(performance, cues, landing->side, landing->print);
        }
        feet[landing->side] = landing->print->spot;
    }
}
