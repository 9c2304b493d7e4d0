#include "motion/mannequin/moves/footwork.h"

/* Metres: between the middle line and an ankle that passes the other leg, and under a sole in
 * mid-swing. */
#define PASSING_WIDTH 0.088f
#define CLEARANCE 0.012f

ThrFootControl thr_footfall_roll(const ThrAuthoredFootfall *footfall, float time)
{
    float landing = glm_percentc(footfall->flat, footfall->lands, time);
    float leaving = glm_percentc(footfall->rises, footfall->leaves, time);
    float pitch =
        footfall->push * leaving * leaving * leaving - footfall->strike * landing * landing;
    return thr_foot_rolled(footfall->at, footfall->yaw, pitch);
}

/* One channel of the foot over a swing: its value and slope at each end. */
typedef struct {
    float from, from_slope, to, to_slope;
} Channel;

static Channel channel(float before, float from, float to, float after)
{
    return (Channel){.from = from,
                     .from_slope = (from - before) / THR_SWING_EPSILON,
                     .to = to,
                     .to_slope = (after - to) / THR_SWING_EPSILON};
}

#define CHANNEL(from, to, member) \
    channel((from)->planted.member, (from)->at.member, (to)->at.member, (to)->planted.member)

static float hermite(Channel curve, float share)
{
    return glm_hermite(share, curve.from, curve.from_slope, curve.to_slope, curve.to);
}

/* The quintic that is `early` at 1/3 and `late` at 2/3, and at rest on 0 at both ends. */
static float bump(float early, float late, float share)
{
    return glm_pow2(4.5f * share * (1 - share)) * glm_lerp(early, late, 3 * share - 1);
}

static float through(Channel curve, const float values[2], float share)
{
    return hermite(curve, share) +
           bump(values[0] - hermite(curve, 1 / 3.0f), values[1] - hermite(curve, 2 / 3.0f), share);
}

/* The greater of `value` and 0, with the corner rounded over `width` on each side. */
static float soft_positive(float value, float width)
{
    return fabsf(value) >= width ? fmaxf(value, 0) : glm_pow2(value + width) / (4 * width);
}

ThrFootControl thr_foot_swing(const ThrSwingPlan *plan, float share)
{
    const ThrSwing *swing = &plan->shape;
    const ThrSwingEnd *from = &plan->from, *to = &plan->to;
    float sign = thr_side_sign(plan->side);
    Channel lateral = CHANNEL(from, to, ankle.x);
    float lacking = PASSING_WIDTH - sign * (hermite(lateral, 0.5f) - plan->middle);
    float sidestep = sign * fmaxf(lacking, 0) / bump(1, 1, 0.5f);
    ThrFootControl foot = {
        .ankle.x = hermite(lateral, share) + bump(sidestep, sidestep, share),
        .ankle.y = through(CHANNEL(from, to, ankle.y), swing->height, share),
        .ankle.z = hermite(CHANNEL(from, to, ankle.z), share) +
                   bump(swing->lead[0], swing->lead[1], share),
        .yaw = hermite(CHANNEL(from, to, yaw), share),
        .pitch = through(CHANNEL(from, to, pitch), swing->pitch, share),
    };
    foot.toe_pitch = foot.pitch * glm_smoothstep(0, 0.45f, share);
    if (to->at.pitch > 0)
        foot.toe_pitch *= glm_smoothstep(1, 0.6f, share);
    foot.toe_pitch = fminf(foot.toe_pitch, foot.pitch);
    float sprung = swing->spring * tanhf(16 * fminf(share, 1 - share));
    float room = CLEARANCE * glm_pow2(sinf(share * THR_TAU / 2));
    foot.ankle.y += soft_positive(room + sprung - thr_foot_clearance(&foot), room);
    return foot;
}
