#include "motion/match/feet.h"

#define SHUFFLE_HEIGHT 0.035f /* of the leg's length: how high the smallest step goes */

/* A foot before it is rolled. */
typedef struct {
    ThrSpot spot;
    float pitch;
    float toe_share;
    float aloft;
    vec2s tilt;
} Foot;

const ThrFootprint *thr_footprint_at(const ThrPerformance *performance, int side, float time)
{
    const ThrFootprint *print = performance->prints[side];
    THR_SEEK(print, performance->print_count[side], lift, time);
    return print;
}

static Foot planted_foot(const ThrPerformance *performance, const ThrFootprint *print,
                         const ThrFootprint *next, float time)
{
    Foot foot = {
        .spot = thr_footprint_spot(performance, print, time), .toe_share = 1, .tilt = print->tilt};
    if (time < print->flat) {
        float share = (time - print->land) / (print->flat - print->land);
        foot.pitch = print->land_amplitude * thr_curve_at(&print->step->settle, share);
    }
    foot.pitch += print->tiptoe * (1 - thr_ease((time - print->land) / THR_TIPTOE_SECONDS));
    if (next && time > next->push) {
        float share = (time - next->push) / (next->lift - next->push);
        foot.pitch += next->lift_amplitude * thr_curve_at(&next->step->push, share);
    }
    return foot;
}

static Foot swinging_foot(const ThrPerformance *performance, const ThrFootprint *print, float time)
{
    const ThrClipStep *step = print->step;
    float share = (time - print->lift) / (print->land - print->lift);
    float progress = thr_curve_at(&step->progress, (share - print->delay) / (1 - 2 * print->delay));
    float amplitude = glm_lerp(print->lift_amplitude, print->land_amplitude, thr_ease(share));
    ThrSpot from = thr_footprint_spot(performance, print - 1, time);
    ThrSpot to = thr_footprint_spot(performance, print, time);
    Foot foot = {
        .spot = thr_spot_mix(from, to, progress),
        .pitch = amplitude * thr_curve_at(&step->swing, share),
        /* A foot that lands on its toes bends them again. */
        .toe_share = thr_step_toe_bend(MIN(share, 1 - share)),
        .aloft = thr_bump(share),
        .tilt = glms_vec2_lerp(print[-1].tilt, print->tilt, thr_ease(share)),
    };
    /* It climbs early and comes down late. */
    float climb = to.at.y - from.at.y;
    foot.spot.at.y = from.at.y + climb * thr_ease((share - (climb < 0 ? 0.2f : 0)) / 0.8f) +
                     glm_lerp(print->arch[0], print->arch[1], thr_ease(2.5f * share - 0.75f)) *
                         thr_foot_arch(share);
    foot.pitch += print->tiptoe * thr_ease(2 * share - 1);
    float shuffle = MAX(1 - amplitude, 0) * SHUFFLE_HEIGHT * performance->database->leg_length;
    foot.spot.at.y += performance->size *
                      (amplitude * thr_curve_at(&step->clearance, share) + shuffle * foot.aloft);
    foot.spot.at.x += print->detour.x * foot.aloft;
    foot.spot.at.z += print->detour.y * foot.aloft;
    return foot;
}

ThrFootPose thr_foot_pose(const ThrPerformance *performance, int side, float time, ThrSpot root)
{
    const ThrLimbMetrics *limb = &performance->database->limbs[side];
    const ThrFootprint *print = thr_footprint_at(performance, side, time);
    gboolean is_last = print + 1 == performance->prints[side] + performance->print_count[side];
    Foot foot = time < print->land
                    ? swinging_foot(performance, print, time)
                    : planted_foot(performance, print, is_last ? NULL : print + 1, time);

    ThrSpot spot = thr_spot_local(root, foot.spot);
    versors facing = thr_yaw_rotation(spot.yaw);
    versors pitch = {{sinf(foot.pitch / 2), 0, 0, cosf(foot.pitch / 2)}};
    vec2s rolled = thr_limb_roll(limb, 2 * pitch.x * pitch.w, 1 - 2 * pitch.x * pitch.x);
    vec3s ankle = {{0, rolled.x * performance->size, rolled.y * performance->size}};
    float sine = 2 * facing.y * facing.w;
    float cosine = 1 - 2 * facing.y * facing.y;
    ankle = thr_turn_by(ankle, sine, cosine);
    if (foot.tilt.x != 0 || foot.tilt.y != 0) {
        vec3s axis = thr_turn((vec3s){{foot.tilt.x, 0, foot.tilt.y}}, -root.yaw);
        versors tilt = glms_quat_normalize((versors){{axis.x, 0, axis.z, 1}});
        ankle = thr_rotate(tilt, ankle);
        facing = glms_quat_mul(tilt, facing);
    }
    return (ThrFootPose){
        .ankle = glms_vec3_add(spot.at, ankle),
        .rotation = glms_quat_mul(glms_quat_mul(facing, pitch), limb->flat),
        .left = {{cosine, 0, -sine}},
        .toe_bend = MAX(foot.pitch, 0) * foot.toe_share,
        .aloft = foot.aloft,
        .ground = spot.at.y,
    };
}

vec3s thr_foot_tip(const ThrLimbMetrics *limb, const ThrFootPose *foot, float size)
{
    vec2s toes = glms_vec2_rotate(glms_vec2_sub(limb->tip, limb->pivot), -foot->toe_bend);
    return thr_limb_point(limb, (ThrTransform){foot->rotation, foot->ankle},
                          glms_vec2_add(limb->pivot, toes), size);
}
