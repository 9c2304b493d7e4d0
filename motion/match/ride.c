#include "motion/match/ride.h"

/* Metres, tuned by hand on simulated riders. The carry starts after the first comb and stops before
 * the last. A foot on the steps then drifts forward, under the body, where it stays within reach.
 */
#define CARRY_RAMP 0.4f
#define COMB_GRIP 0.03f /* by which the middle of a sole is on the comb plate */
#define TREAD_MARGIN 0.02f
#define LEVEL_STEPS 0.01f /* a lower riser is stood across */
#define DRIFT_COST 0.7f   /* per metre, against that of moving a footprint */
#define LONG_STANCE 2.0f  /* seconds, in which both feet come to share the body's step */

/* Of the steps' motion in one key's time, at a place on them. */
static vec3s carry_step(const Escalator *escalator, vec3s point)
{
    float x = escalator_place(escalator, thr_plan_point(point)).x;
    float inside = fminf(x, escalator->length - x) + ESCALATOR_LANDING;
    float run = thr_ease(inside / CARRY_RAMP) * escalator->speed / THR_TRAJECTORY_RATE;
    return thr_from_scene(escalator->axis.x * run, escalator->axis.y * run,
                          escalator_height(escalator, x + run / 2) -
                              escalator_height(escalator, x - run / 2));
}

/* NULL if it is never on an escalator. */
static vec4s *sum_carry(const GArray *escalators, const ThrTrajectory *trajectory)
{
    vec4s *carry = NULL;
    for (guint i = 1; i < trajectory->count && escalators->len > 0; i++) {
        vec3s middle =
            glms_vec3(glms_vec4_lerp(trajectory->keys[i - 1], trajectory->keys[i], 0.5f));
        const Escalator *escalator = thr_escalator_under(escalators, middle);
        if (escalator && !carry)
            carry = g_new0(vec4s, trajectory->count);
        if (carry)
            carry[i] = glms_vec4_add(
                carry[i - 1],
                glms_vec4(escalator ? carry_step(escalator, middle) : GLMS_VEC3_ZERO, 0));
    }
    return carry;
}

ThrRides *thr_rides_new(GArray *escalators, ThrTrajectory *trajectory, double clock,
                        const ThrRides *old, float now)
{
    vec4s *carry = sum_carry(escalators, trajectory);
    if (!carry && !old)
        return NULL;
    ThrRides *rides = g_new(ThrRides, 1);
    *rides = (ThrRides){g_array_ref(escalators), clock, *trajectory};
    rides->carry.keys = carry ? carry : g_new0(vec4s, trajectory->count);
    vec3s before = old ? thr_rides_carry(old, (float)(now + clock - old->clock)) : GLMS_VEC3_ZERO;
    vec4s offset = glms_vec4(glms_vec3_sub(before, thr_rides_carry(rides, now)), 0);
    for (guint i = 0; i < trajectory->count; i++) {
        rides->carry.keys[i] = glms_vec4_add(rides->carry.keys[i], offset);
        trajectory->keys[i] = glms_vec4_sub(trajectory->keys[i], rides->carry.keys[i]);
    }
    return rides;
}

void thr_rides_free(ThrRides *rides)
{
    if (!rides)
        return;
    g_array_unref(rides->escalators);
    thr_trajectory_clear(&rides->carry);
    g_free(rides);
}

/* A foot that is planted from the start is placed where the trajectory begins. */
static ThrSupport floor_support(const ThrRides *rides, float time)
{
    time = fmaxf(time, 1 / THR_TRAJECTORY_RATE - THR_TRAJECTORY_MARGIN);
    return (ThrSupport){.time = rides->clock + time, .carry = thr_rides_carry(rides, time)};
}

static float place_along(const Escalator *escalator, const ThrSupport *support, vec3s point)
{
    return escalator_place(escalator, thr_plan_point(glms_vec3_add(point, support->carry))).x;
}

static float room_from(const Escalator *escalator, float x)
{
    return escalator->length + ESCALATOR_LANDING + COMB_GRIP - x;
}

/* Puts a support on the step that is at x. */
static void take_step(ThrSupport *support, const Escalator *escalator, float x)
{
    support->escalator = escalator;
    support->step = x - (float)remainder(x - escalator->speed * support->time, ESCALATOR_TREAD);
    support->room = room_from(escalator, x);
}

ThrSupport thr_rides_support(const ThrRides *rides, vec3s point, float time)
{
    if (!rides)
        return (ThrSupport){0};
    ThrSupport support = floor_support(rides, time);
    const Escalator *escalator =
        thr_escalator_under(rides->escalators, glms_vec3_add(point, support.carry));
    if (escalator)
        take_step(&support, escalator, place_along(escalator, &support, point));
    return support;
}

vec3s thr_support_travel(const ThrRides *rides, const ThrSupport *support, float time)
{
    const Escalator *escalator = support->escalator;
    if (!escalator)
        return GLMS_VEC3_ZERO;
    float run =
        fminf((float)(rides->clock + time - support->time) * escalator->speed, support->room);
    return thr_from_scene(escalator->axis.x * run, escalator->axis.y * run,
                          escalator_height(escalator, support->step + run) -
                              escalator_height(escalator, support->step));
}

/* The escalator that the foot is on, or else the one that it is just before or past. */
static const Escalator *escalator_near(const ThrRides *rides, vec3s point, float yaw)
{
    const Escalator *found = NULL;
    for (int i = 0; i < 3 && !found; i++) {
        vec3s ahead = thr_turn((vec3s){{0, 0, (float)((i + 1) % 3 - 1) * ESCALATOR_TREAD}}, yaw);
        found = thr_escalator_under(rides->escalators, glms_vec3_add(point, ahead));
    }
    return found;
}

/* Chooses the side of a comb that costs less in moving the footprint, and in drift from the body.
 * `x` is the place of the sole's middle, and `carried` how far the body is while it is planted.
 * True for the steps. */
static gboolean clear_comb(const Escalator *escalator, ThrStance stance, float carried, float *x)
{
    float run = escalator->speed * (stance.lift - stance.land),
          end = escalator->length + ESCALATOR_LANDING;
    gboolean boards = *x < escalator->length / 2;
    float on_floor =
        boards ? fminf(*x, -ESCALATOR_LANDING - COMB_GRIP) : fmaxf(*x, end + COMB_GRIP);
    float on_steps = boards ? fmaxf(*x, stance.ball / 2 - stance.heel - ESCALATOR_LANDING)
                            : fminf(*x, end - stance.ball / 2 - fminf(run, ESCALATOR_TREAD));
    gboolean rides = fabsf(on_steps - *x) + DRIFT_COST * fabsf(run - carried) <
                     fabsf(on_floor - *x) + DRIFT_COST * fabsf(carried);
    *x = rides ? on_steps : on_floor;
    return rides;
}

/* The place for the sole's middle that is nearest to x, and clear of the risers. A foot that is
 * longer than the tread overhangs its nose. */
static float fit_tread(const ThrSupport *support, ThrStance stance, float x)
{
    const Escalator *escalator = support->escalator;
    float run = escalator->speed * (stance.lift - stance.land);
    if (fabsf(escalator_height(escalator, support->step + ESCALATOR_TREAD + run) -
              escalator_height(escalator, support->step - ESCALATOR_TREAD)) < LEVEL_STEPS)
        return x;
    float half = ESCALATOR_TREAD / 2 - TREAD_MARGIN;
    float first = support->step - half + stance.ball / 2 - stance.heel;
    float last = support->step + half + stance.ball / 2 - stance.tip;
    return escalator->rise > 0 ? fminf(fmaxf(x, first), last) : fmaxf(fminf(x, last), first);
}

ThrSupport thr_rides_place_foot(const ThrRides *rides, const ThrTrajectory *trajectory,
                                ThrStance stance, ThrSpot *spot)
{
    if (!rides)
        return (ThrSupport){0};
    ThrSupport support = floor_support(rides, stance.land);
    stance.land = (float)(support.time - rides->clock);
    gboolean stands = stance.lift > stance.land + LONG_STANCE;
    stance.lift = fminf(stance.lift, trajectory->seconds + THR_TRAJECTORY_MARGIN / 2);
    vec3s middle = thr_spot_world(*spot, (ThrSpot){{{0, 0, stance.ball / 2}}}).at;
    const Escalator *escalator =
        escalator_near(rides, glms_vec3_add(middle, support.carry), spot->yaw);
    if (!escalator)
        return support;
    float wanted = place_along(escalator, &support, middle), x = wanted;
    vec3s carried = glms_vec3_sub(thr_rides_carry(rides, stance.lift), support.carry);
    if (clear_comb(escalator, stance, plane_dot(escalator->axis, thr_plan_point(carried)), &x)) {
        ThrSupport later = floor_support(rides, stance.land + LONG_STANCE / 2);
        vec3s body = thr_trajectory_at(trajectory, stance.land + LONG_STANCE / 2).at;
        float under_body =
            place_along(escalator, &later, body) - escalator->speed * LONG_STANCE / 2;
        take_step(&support, escalator, stands ? under_body : x);
        x = fit_tread(&support, stance, x);
        support.room = room_from(escalator, x);
        spot->at.y = thr_support_height(&support);
    }
    spot->at = glms_vec3_muladds(thr_from_scene(escalator->axis.x, escalator->axis.y, 0),
                                 x - wanted, spot->at);
    return support;
}
