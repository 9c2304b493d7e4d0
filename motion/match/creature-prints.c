/* Plans one leg's footprints from the gait clock, and fits them to the ground. */
#include "motion/match/creature-plan.h"

#include "motion/match/ground.h"

/* Chosen by eye. Lengths are shares of the leg's height. */
#define WORTH_A_STEP 0.08f
#define WORTH_A_TURN 0.25f /* radians */
#define MIN_REACH 0.38f    /* of a planted foot from its home... */
#define MAX_REACH 0.62f
#define REACH_MARGIN 1.1f /* ...which is otherwise this much of its clip's */
#define SIDE_REACH 0.7f   /* of that reach */
#define MIN_ARCH 0.08f
#define MAX_ARCH 0.16f /* on the level; a clip may lift the foot higher */
#define MAX_STAIR_ARCH 0.6f
#define SOLE_RADIUS 0.09f
#define SEARCH_STEP 0.05f /* for a foothold */
#define SEARCH_STEPS 4    /* ahead and back */
#define MAX_UNEVENNESS 0.01f
#define MAX_SOLE_SLOPE 0.8f
#define CLIMB_OF_OWN_SWING 0.3f /* beyond which a swing takes nothing from the clip */

#define HIGHEST_STEP 0.3f  /* metres off the root's level, plus the distance; more is a wall */
#define MIN_STANCE 0.04f   /* seconds */
#define MIN_SWING 0.08f    /* seconds */
#define TOO_LATE 0.15f     /* seconds before a live landing, to put the foot elsewhere */
#define GRADE_SECONDS 0.5f /* over which a track's own slope is read */
#define BISECTIONS 6
#define SWING_SAMPLES 12

typedef struct {
    const ThrPerformance *performance;
    const ThrCreaturePlan *plan;
    guint index;
    const ThrLegChain *leg;
    float height; /* the leg's, at the actor's size */
    GArray *prints;
    guint key;      /* of the clock: no crossing is sought before it */
    float earliest; /* a live plan cannot lift a foot in the past */
    float lifted;   /* when a live foot that is in the air left the ground, or NAN */
} Stepper;

static ThrCreaturePrint *last_print(const Stepper *stepper)
{
    return &g_array_index(stepper->prints, ThrCreaturePrint, stepper->prints->len - 1);
}

/* Strides since the foot's first lift or landing. */
static float count_at(const Stepper *stepper, const ThrGaitKey *key, gboolean lands)
{
    const ThrFootfall *foot = &key->gait->footfalls.feet[stepper->index];
    return key->phase - (lands ? foot->land : foot->lift);
}

/* When the clock has the foot lift or land in that stride; its last moment, if it never does. */
static float time_of(Stepper *stepper, int stride, gboolean lands)
{
    const ThrGaitKey *keys = stepper->plan->clock.items;
    while (stepper->key + 2 < stepper->plan->clock.count &&
           count_at(stepper, &keys[stepper->key + 1], lands) < stride)
        stepper->key++;
    const ThrGaitKey *key = &keys[stepper->key];
    float from = count_at(stepper, key, lands);
    float share = (stride - from) / fmaxf(count_at(stepper, key + 1, lands) - from, 1e-6f);
    return glm_lerp(key->time, key[1].time, glm_clamp_zo(share));
}

/* The middle of the foot's stance, were the body to stay as it is then. `reach` may be NULL. */
static ThrSpot home_at(const Stepper *stepper, float time, float *reach)
{
    float share;
    const ThrGaitKey *key = thr_gait_key_at(stepper->plan, time, &share);
    vec3s home = {0};
    float sweep = 0;
    for (int i = 0; i < 2; i++) {
        const ThrFootfall *foot = &key[i].gait->footfalls.feet[stepper->index];
        float weight = (i ? share : 1 - share) * stepper->performance->size;
        home = glms_vec3_muladds(glms_vec3_lerp(stepper->leg->stance, foot->home, key[i].amplitude),
                                 weight, home);
        sweep += foot->sweep * weight;
    }
    home.y = 0;
    if (reach)
        *reach = glm_clamp(REACH_MARGIN * sweep / 2, MIN_REACH * stepper->height,
                           MAX_REACH * stepper->height);
    return thr_spot_world(thr_root_at(stepper->performance, time), (ThrSpot){home});
}

static gboolean is_in_reach(const Stepper *stepper, ThrSpot spot, float time)
{
    float reach;
    vec3s seen = thr_spot_local(home_at(stepper, time, &reach), spot).at;
    return hypotf(seen.x / SIDE_REACH, seen.z) <= reach;
}

/* The time nearest to `wanted`, on the way from `safe`, at which a spot is in reach. */
static float limit_to_reach(const Stepper *stepper, ThrSpot spot, float safe, float wanted)
{
    if (is_in_reach(stepper, spot, wanted))
        return wanted;
    for (int i = 0; i < BISECTIONS; i++) {
        float middle = (safe + wanted) / 2;
        *(is_in_reach(stepper, spot, middle) ? &safe : &wanted) = middle;
    }
    return safe;
}

/* Where the foot is best put for a stance from `land` to `lift`. */
static ThrSpot aim(const Stepper *stepper, float land, float lift)
{
    float middle = (land + lift) / 2;
    ThrSpot ends = thr_spot_mix(home_at(stepper, land, NULL), home_at(stepper, lift, NULL), 0.5f);
    ThrSpot spot = thr_spot_mix(home_at(stepper, middle, NULL), ends, 0.3f);
    float bend = thr_trajectory_at(&stepper->plan->trunk, middle).yaw;
    spot.yaw += (stepper->leg->girdle == THR_FORE ? bend : -bend) / 2;
    return spot;
}

static float ground_beside(const Stepper *stepper, float time, ThrSpot spot, float aside,
                           float ahead)
{
    return thr_ground_height(stepper->performance,
                             thr_spot_world(spot, (ThrSpot){{{aside, 0, ahead}}}).at, time);
}

/* Without a terrain, the ground slopes as the track does. */
static void follow_track(const Stepper *stepper, float time, ThrCreaturePrint *print)
{
    ThrSpot move = thr_root_move(stepper->performance, time - GRADE_SECONDS, time + GRADE_SECONDS);
    float slope = move.at.y * move.at.z / (glm_pow2(move.at.z) + glm_pow2(0.1f * stepper->height));
    slope = glm_clamp(slope, -MAX_SOLE_SLOPE, MAX_SOLE_SLOPE);
    print->spot.at.y += slope * stepper->leg->stance.z * stepper->performance->size;
    print->rotation = glms_quat_mul(print->rotation, glms_quatv(-atanf(slope), GLMS_XUP));
}

/* Moves a footprint to the nearest place where its sole has no edge beneath it, and tilts it. */
static void settle(const Stepper *stepper, float time, ThrCreaturePrint *print)
{
    print->rotation = thr_yaw_rotation(print->spot.yaw);
    if (!thr_ground_is_uneven(stepper->performance)) {
        follow_track(stepper, time, print);
        return;
    }
    const ThrSpot wanted = print->spot;
    float radius = SOLE_RADIUS * stepper->height;
    float highest = HIGHEST_STEP + fabsf(stepper->leg->stance.z) * stepper->performance->size;
    float min_cost = INFINITY;
    vec3s normal = GLMS_YUP;
    for (int i = 0; i <= 2 * SEARCH_STEPS && min_cost > MAX_UNEVENNESS * stepper->height; i++) {
        float shift = (i % 2 ? -(i + 1) : i) * SEARCH_STEP / 2 * stepper->height;
        ThrSpot spot = thr_spot_world(wanted, (ThrSpot){{{0, 0, shift}}});
        spot.at.y = ground_beside(stepper, time, spot, 0, 0);
        float ahead = ground_beside(stepper, time, spot, 0, radius) - spot.at.y;
        float back = ground_beside(stepper, time, spot, 0, -radius) - spot.at.y;
        float left = ground_beside(stepper, time, spot, radius / 2, 0) - spot.at.y;
        float right = ground_beside(stepper, time, spot, -radius / 2, 0) - spot.at.y;
        float cost = fabsf(ahead + back) + fabsf(left + right);
        if (fabsf(spot.at.y - wanted.at.y) > highest || cost >= min_cost - 1e-4f)
            continue;
        min_cost = cost;
        print->spot = spot;
        normal = (vec3s){{(right - left) / radius, 1, (back - ahead) / (2 * radius)}};
    }
    print->support = thr_rides_support(stepper->performance->rides, print->spot.at, time);
    if (min_cost <= MAX_UNEVENNESS * stepper->height && thr_ground_length(normal) < MAX_SOLE_SLOPE)
        print->rotation = glms_quat_mul(print->rotation,
                                        glms_quat_from_vecs(GLMS_YUP, glms_vec3_normalize(normal)));
}

/* Arches the swing as its gait does, and over whatever is in its way. */
static void shape_swing(const Stepper *stepper, vec3s from, ThrCreaturePrint *print)
{
    float share;
    const ThrGaitKey *key = thr_gait_key_at(stepper->plan, (print->lift + print->land) / 2, &share);
    vec3s to = print->spot.at;
    float size = stepper->performance->size;
    const ThrFootfall *foot = &key[1].gait->footfalls.feet[stepper->index];
    float extent = fminf(glms_vec3_distance(from, to) / stepper->height, 1);
    print->arch = glm_clamp(extent * foot->height * size, MIN_ARCH * stepper->height,
                            MAX_ARCH * stepper->height);
    float level_arch = print->arch;
    for (int i = 2; i < SWING_SAMPLES - 1 && stepper->performance->terrain; i++) {
        float part = (float)i / SWING_SAMPLES, time = glm_lerp(print->lift, print->land, part);
        ThrSpot at = {glms_vec3_lerp(from, to, thr_swing_progress(part)), print->spot.yaw};
        float radius = SOLE_RADIUS * stepper->height;
        float ground = fmaxf(ground_beside(stepper, time, at, 0, radius),
                             ground_beside(stepper, time, at, 0, -radius));
        if (ground < fmaxf(from.y, to.y) + HIGHEST_STEP)
            print->arch = glm_clamp((ground - at.at.y) / thr_swing_arch(part) + level_arch / 4,
                                    print->arch, MAX_STAIR_ARCH * stepper->height);
    }
    float climb = fabsf(to.y - from.y) + print->arch - level_arch;
    print->fidelity = glm_pow2(glm_lerp(key->amplitude, key[1].amplitude, share)) *
                      glm_clamp_zo(1 - climb / (CLIMB_OF_OWN_SWING * stepper->height));
}

/* Takes the step that the clock offers, unless the foot can as well stay until `next_lift`. A
 * stance is cut short at either end where the leg would not reach. */
static void consider_step(Stepper *stepper, float lift, float land, float next_lift)
{
    const ThrCreaturePrint last = *last_print(stepper);
    ThrCreaturePrint print = {.spot = aim(stepper, land, next_lift)};
    ThrSpot apart = thr_spot_local(last.spot, print.spot);
    gboolean is_aloft = !isnan(stepper->lifted);
    float earliest = fmaxf(last.land + MIN_STANCE, stepper->earliest);
    if (next_lift < earliest + MIN_SWING + MIN_STANCE ||
        (!is_aloft && thr_ground_length(apart.at) < WORTH_A_STEP * stepper->height &&
         fabsf(apart.yaw) < WORTH_A_TURN && is_in_reach(stepper, last.spot, next_lift)))
        return;
    float middle = (land + next_lift) / 2;
    settle(stepper, middle, &print);
    /* On stairs the nearest foothold may be the one that it is on. */
    if (!is_aloft &&
        glms_vec3_distance(print.spot.at, last.spot.at) < WORTH_A_STEP * stepper->height &&
        fabsf(apart.yaw) < WORTH_A_TURN)
        return;
    float safe = fmaxf(earliest, lift - (next_lift - land));
    print.lift =
        is_aloft ? stepper->lifted : limit_to_reach(stepper, last.spot, safe, fmaxf(lift, safe));
    print.land = fmaxf(limit_to_reach(stepper, print.spot, middle, land),
                       fmaxf(print.lift, earliest) + MIN_SWING);
    shape_swing(stepper, last.spot.at, &print);
    g_array_append_val(stepper->prints, print);
    stepper->lifted = NAN;
}

/* Keeps the footprints of a live plan that it is too late to change. */
static void resume(Stepper *stepper, const ThrPast *past)
{
    const ThrPerformance *old = past->performance;
    float shift = (float)(old->first - stepper->performance->first);
    float now = thr_performance_time(old, past->now);
    const ThrCreaturePrint *print = thr_creature_print_at(old->creature, stepper->index, 0);
    const ThrCreaturePrint *last = thr_creature_print_at(old->creature, stepper->index, now);
    print -= print->land > 0;
    if (last->land > now + TOO_LATE)
        stepper->lifted = (last--)->lift + shift;
    for (; print <= last; print++) {
        g_array_append_val(stepper->prints, *print);
        last_print(stepper)->lift += shift;
        last_print(stepper)->land += shift;
    }
    ThrCreaturePrint *first = (ThrCreaturePrint *)stepper->prints->data;
    first->lift = first->land = -G_MAXFLOAT;
    stepper->earliest = now + shift;
}

void thr_creature_plan_prints(ThrPerformance *performance, guint leg, const ThrPast *past)
{
    ThrCreaturePlan *plan = performance->creature;
    const ThrGaitKey *keys = plan->clock.items;
    const ThrLegChain *chain = &performance->database->creature->legs[leg];
    plan->prints[leg] = g_array_new(FALSE, FALSE, sizeof(ThrCreaturePrint));
    Stepper stepper = {.performance = performance,
                       .plan = plan,
                       .index = leg,
                       .leg = chain,
                       .height = chain->height * performance->size,
                       .prints = plan->prints[leg],
                       .earliest = keys->time,
                       .lifted = NAN};
    int stride = (int)ceilf(count_at(&stepper, keys, FALSE));
    float lift = time_of(&stepper, stride, FALSE);
    if (past->performance) {
        resume(&stepper, past);
    } else {
        ThrCreaturePrint first = {
            .lift = -G_MAXFLOAT, .land = -G_MAXFLOAT, .spot = aim(&stepper, keys->time, lift)};
        settle(&stepper, keys->time, &first);
        g_array_append_val(stepper.prints, first);
    }
    for (; stride < count_at(&stepper, &keys[plan->clock.count - 1], TRUE); stride++) {
        float land = time_of(&stepper, stride, TRUE);
        float next_lift = time_of(&stepper, stride + 1, FALSE);
        if (land > fmaxf(stepper.earliest, last_print(&stepper)->land + MIN_SWING))
            consider_step(&stepper, lift, land, next_lift);
        lift = next_lift;
    }
}
