#include "motion/match/ground.h"

#include "motion/match/feet.h"

/* Tuned by hand on scripted stairs and hurdles. Metres. */
#define SEARCH_STEP 0.025f
#define SEARCH_STEPS 10    /* ahead and back */
#define HIGHEST_STEP 0.45f /* from the root's level; any more is a wall's top or a drop */
#define EASY_STEP 0.28f    /* a foothold that is further up or down is rather another tier */
#define TOES_FROM_HURDLE 0.22f
#define HEEL_FROM_HURDLE 0.14f
#define HURDLE_MARGIN 0.05f
#define STAIR_MARGIN 0.015f
#define STAIR_ROOM 0.07f
#define STAIR_ARCH 0.14f /* at most */
#define LOWEST_STAIR 0.08f

#define STEEPEST_SOLE 0.7f  /* the minimum upward component of a foothold's normal */
#define HIGHEST_ARCH 0.6f   /* of the leg's length */
#define TIPTOE 0.35f        /* radians */
#define HURDLE_SECONDS 4.0f /* from passing one, within which a foot can be near it */
#define SWING_SAMPLES 16
#define NO_FOOTHOLD 100   /* a cost */
#define SHIFT_COST 0.15f  /* per metre that a footprint is moved */
#define STAIR_DELAY 0.04f /* see ThrFootprint */
#define HURDLE_DELAY 0.13f

/* A place that a foot might be put. */
typedef struct {
    ThrSpot spot;
    vec3s normal;
    float cost;
} Foothold;

/* `normal` is in the scene's space, and may be NULL. Without a terrain, floors are where the track
 * is. */
static float find_surface(const ThrPerformance *performance, vec3s point, float time, vec3s *normal)
{
    ThrSupport support = thr_rides_support(performance->rides, point, time);
    if (support.escalator || !performance->terrain) {
        if (normal)
            *normal = GLMS_ZUP;
        return support.escalator ? thr_support_height(&support) : point.y;
    }
    point = glms_vec3_add(point, support.carry);
    return thr_terrain_height(performance->terrain, thr_plan_point(point), point.y, normal) -
           support.carry.y;
}

float thr_ground_height(const ThrPerformance *performance, vec3s point, float time)
{
    return find_surface(performance, point, time, NULL);
}

/* A sole must not go into the ground, and its middle must not hang over an edge. Its ends may. */
static Foothold try_foothold(const ThrPerformance *performance, const ThrLimbMetrics *limb,
                             ThrSpot spot, float time)
{
    vec3s ahead = thr_turn((vec3s){{0, 0, performance->size}}, spot.yaw);
    float ball = limb->pivot.y + 0.01f;
    vec3s middle = glms_vec3_muladds(ahead, ball / 2, spot.at);
    vec3s normal;
    float height = find_surface(performance, middle, time, &normal);
    Foothold hold = {spot, normal.z > STEEPEST_SOLE ? thr_from_scene(normal.x, normal.y, normal.z)
                                                    : GLMS_YUP};
    float slope = -glms_vec3_dot(hold.normal, ahead) / hold.normal.y;
    hold.spot.at.y = height - slope * ball / 2;
    hold.cost = fabsf(height - spot.at.y) > HIGHEST_STEP ? NO_FOOTHOLD : 0;
    hold.cost += MAX(fabsf(height - spot.at.y) - EASY_STEP, 0);

    /* The first and the last keep room for the swing, before the next stair's face. */
    const float offsets[] = {limb->heel.y - STAIR_ROOM, limb->heel.y, ball / 4, ball, limb->tip.y,
                             limb->tip.y + STAIR_ROOM};
    const float sinking[] = {0.15f, 10, 10, 10, 10, 0.15f};
    const float hanging[] = {0, 0.03f, 2, 2, 0.03f, 0};
    for (guint i = 0; i < G_N_ELEMENTS(offsets); i++) {
        vec3s point = glms_vec3_muladds(ahead, offsets[i], spot.at);
        float above =
            thr_ground_height(performance, point, time) - hold.spot.at.y - slope * offsets[i];
        hold.cost += above > 0 ? sinking[i] * MIN(above, 0.2f) : hanging[i] * MIN(-above, 0.1f);
    }
    return hold;
}

static Foothold find_foothold(const ThrPerformance *performance, int side, ThrSpot wanted,
                              float time)
{
    const ThrLimbMetrics *limb = &performance->database->limbs[side];
    Foothold best = try_foothold(performance, limb, wanted, time);
    for (int inward = 0; inward < 3; inward++) {
        for (int i = !inward; i <= 2 * SEARCH_STEPS; i++) {
            int steps = i % 2 ? -(i + 1) / 2 : i / 2;
            vec3s shift = {{(side == THR_LEFT ? -0.06f : 0.06f) * inward, 0, steps * SEARCH_STEP}};
            float shift_cost = SHIFT_COST * (fabsf(shift.z) + 3 * fabsf(shift.x));
            if (shift_cost >= best.cost)
                break;
            Foothold hold =
                try_foothold(performance, limb, thr_spot_world(wanted, (ThrSpot){shift}), time);
            hold.cost += shift_cost;
            if (hold.cost < best.cost)
                best = hold;
        }
    }
    return best.cost < NO_FOOTHOLD ? best : (Foothold){wanted, GLMS_YUP};
}

/* The hurdle that the root passes nearest to that time, if it is at all near. */
static const ThrHurdle *hurdle_near(const ThrSchedule *schedule, float time)
{
    const ThrHurdle *first = (const ThrHurdle *)schedule->hurdles->data;
    if (schedule->hurdles->len == 0)
        return NULL;
    const ThrHurdle *hurdle = first;
    THR_SEEK(hurdle, schedule->hurdles->len, time, time);
    if (hurdle + 1 < first + schedule->hurdles->len && hurdle[1].time - time < time - hurdle->time)
        hurdle++;
    return fabsf(hurdle->time - time) < HURDLE_SECONDS ? hurdle : NULL;
}

static ThrSpot keep_off_hurdle(const ThrLimbMetrics *limb, float size, const ThrHurdle *hurdle,
                               ThrSpot spot)
{
    ThrSpot seen = thr_spot_local(hurdle->spot, spot);
    float before = -TOES_FROM_HURDLE - limb->tip.y * size;
    float after = HEEL_FROM_HURDLE - limb->heel.y * size;
    if (seen.at.z <= before || seen.at.z >= after)
        return spot;
    seen.at.z = seen.at.z < (before + after) / 2 ? before : after;
    return thr_spot_world(hurdle->spot, seen);
}

static ThrStance stance_of(const ThrPerformance *performance, int side, const ThrFootprint *print)
{
    const ThrLimbMetrics *limb = &performance->database->limbs[side];
    gboolean is_last = print + 1 == performance->prints[side] + performance->print_count[side];
    return (ThrStance){.heel = limb->heel.y * performance->size,
                       .ball = limb->pivot.y * performance->size,
                       .tip = limb->tip.y * performance->size,
                       .land = print->land,
                       .lift = is_last ? INFINITY : print[1].lift};
}

void thr_ground_settle(const ThrPerformance *performance, const ThrSchedule *schedule, int side,
                       ThrFootprint *print)
{
    const ThrHurdle *hurdle = hurdle_near(schedule, print->land);
    if (hurdle)
        print->spot = keep_off_hurdle(&performance->database->limbs[side], performance->size,
                                      hurdle, print->spot);
    print->support = thr_rides_place_foot(performance->rides, &performance->trajectory,
                                          stance_of(performance, side, print), &print->spot);
    if (print->support.escalator || !performance->terrain)
        return;
    Foothold hold = find_foothold(performance, side, print->spot, print->land);
    print->spot = hold.spot;
    print->tilt =
        glms_vec2_scale((vec2s){{hold.normal.z, -hold.normal.x}}, 1 / (1 + hold.normal.y));
}

/* Metres by which the sole must rise to clear the hurdle. */
static float shortfall_over_hurdle(const ThrHurdle *hurdle, vec3s heel, vec3s tip)
{
    float from = thr_spot_local(hurdle->spot, (ThrSpot){heel}).at.z;
    float to = thr_spot_local(hurdle->spot, (ThrSpot){tip}).at.z;
    if (MIN(from, to) > HURDLE_MARGIN || MAX(from, to) < -HURDLE_MARGIN)
        return 0;
    return hurdle->spot.at.y + hurdle->height + HURDLE_MARGIN - MIN(heel.y, tip.y);
}

/* A point is kept clear of the ground a little before and behind it too, as edges are sharp. */
static float shortfall_over_ground(const ThrPerformance *performance, const ThrFootprint *print,
                                   vec3s point, float time, float margin)
{
    vec3s reach = thr_turn((vec3s){{0, 0, margin}}, print->spot.yaw);
    float height = fmaxf(thr_ground_height(performance, glms_vec3_add(point, reach), time),
                         thr_ground_height(performance, glms_vec3_sub(point, reach), time));
    gboolean is_wall = height > MAX(print->spot.at.y, print[-1].spot.at.y) + HIGHEST_STEP;
    gboolean is_unknown = height == point.y; /* no floor was found */
    return is_wall || (is_unknown && !performance->terrain) ? 0 : height + margin / 2 - point.y;
}

/* Stairs are climbed with a flat foot, and gone down on the toes. */
static void suit_stairs(ThrFootprint *print, vec3s from)
{
    float climb = print->spot.at.y - from.y;
    float run = thr_ground_length(glms_vec3_sub(print->spot.at, from));
    float sloping = glms_vec2_norm(print->tilt) + glms_vec2_norm(print[-1].tilt);
    if (fabsf(climb) - 2 * sloping * run < LOWEST_STAIR)
        return;
    print->delay = STAIR_DELAY;
    print->land_amplitude = MIN(print->land_amplitude, 0.15f);
    print->tiptoe = climb < 0 ? TIPTOE : 0;
}

/* A heel that overhangs an edge is not landed on. */
static void spare_heel(const ThrPerformance *performance, int side, ThrFootprint *print)
{
    const ThrLimbMetrics *limb = &performance->database->limbs[side];
    vec3s back = thr_turn((vec3s){{0, 0, limb->heel.y * performance->size}}, print->spot.yaw);
    versors tilt = glms_quat_normalize((versors){{print->tilt.x, 0, print->tilt.y, 1}});
    vec3s heel = glms_vec3_add(print->spot.at, thr_rotate(tilt, back));
    if (heel.y > thr_ground_height(performance, heel, print->land) + 0.008f)
        print->land_amplitude = 0;
}

static void raise_arch(const ThrPerformance *performance, const ThrHurdle *hurdle, int side,
                       ThrFootprint *print)
{
    const ThrLimbMetrics *limb = &performance->database->limbs[side];
    float highest = hurdle ? HIGHEST_ARCH * limb->length * performance->size : STAIR_ARCH;
    float arch[2] = {0};
    for (int i = 3; i <= SWING_SAMPLES - 3; i++) {
        float share = (float)i / SWING_SAMPLES;
        float time = glm_lerp(print->lift, print->land, share);
        ThrFootPose foot = thr_foot_pose(performance, side, time, (ThrSpot){0});
        vec3s heel = thr_limb_point(limb, (ThrTransform){foot.rotation, foot.ankle}, limb->heel,
                                    performance->size);
        vec3s tip = thr_foot_tip(limb, &foot, performance->size);
        float shortfall = hurdle ? shortfall_over_hurdle(hurdle, heel, tip) : 0;
        float height = thr_foot_arch(share);
        if (thr_ground_is_uneven(performance)) {
            shortfall = fmaxf(shortfall, shortfall_over_ground(performance, print, heel, time,
                                                               STAIR_MARGIN * height));
            shortfall = fmaxf(shortfall, shortfall_over_ground(performance, print, tip, time,
                                                               STAIR_MARGIN * height));
        }
        if (share < 0.65f)
            arch[0] = glm_clamp(shortfall / height, arch[0], highest);
        if (share > 0.35f)
            arch[1] = glm_clamp(shortfall / height, arch[1], highest);
    }
    memcpy(print->arch, arch, sizeof arch);
}

void thr_ground_clear(const ThrPerformance *performance, const ThrSchedule *schedule, int side,
                      ThrFootprint *print)
{
    vec3s from = thr_footprint_spot(performance, print - 1, print->land).at;
    vec3s to = print->spot.at;
    if (performance->terrain)
        spare_heel(performance, side, print);
    const ThrHurdle *hurdle = hurdle_near(schedule, print->land);
    if (hurdle && thr_spot_local(hurdle->spot, print->spot).at.z *
                          thr_spot_local(hurdle->spot, print[-1].spot).at.z <=
                      0) {
        print->delay = HURDLE_DELAY;
        raise_arch(performance, hurdle, side, print);
    } else if (thr_ground_is_uneven(performance) &&
               (fabsf(to.y - from.y) > 0.01f ||
                thr_ground_height(performance, glms_vec3_center(from, to), print->land) >
                    to.y + 0.01f)) {
        suit_stairs(print, from);
        raise_arch(performance, NULL, side, print);
    }
}
