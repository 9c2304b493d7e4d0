#include "motion/rig/seated.h"

/* Shares of the leg's length, tuned on captured takes. */
#define LOWEST_SEAT 0.33f    /* the waist's height */
#define HIGHEST_SEAT 1.02f   /* likewise, on a bar stool */
#define BEHIND_FEET 0.2f     /* of the trunk's middle */
#define ON_A_RUNG 0.22f      /* the height of the lower ankle */
#define MIN_THIGH_REACH 0.6f /* the sine of a thigh's angle from hanging */
#define MIN_UPRIGHT 0.6f     /* the cosine of the trunk's lean */

/* Metres from the thigh's bone, for an adult. Chosen by eye. */
#define ADULT_HIPS 0.2f /* between the joints, at most */
#define LAP_RADIUS 0.085f
#define RESTS_WITHIN 0.15f
#define FREE_AT_HIP 0.22f /* where folded arms are */
#define FREE_AT_KNEE 0.4f

gboolean thr_body_sits(const ThrHumanoid *body, const ThrTransform *global)
{
    float leg = thr_body_leg_length(body, global);
    vec3s waist = thr_body_waist(body, global);
    vec3s shoulders = thr_body_shoulders(body, global);
    vec3s ahead = glms_vec3_normalize(glms_vec3_cross(thr_body_left(body, global), THR_Y_AXIS));
    vec3s trunk = glms_vec3_lerp(waist, shoulders, 0.25f);
    float behind = 0;
    float reach = INFINITY;
    float lift = INFINITY;
    for (int side = 0; side < 2; side++) {
        const ThrLeg *parts = &body->legs[side];
        vec3s thigh = glms_vec3_normalize(thr_span(global, parts->thigh, parts->shin));
        reach = fminf(reach, hypotf(thigh.x, thigh.z));
        lift = fminf(lift, global[parts->foot].translation.y);
        behind += glms_vec3_dot(glms_vec3_sub(global[parts->foot].translation, trunk), ahead) / 2;
    }
    return waist.y > LOWEST_SEAT * leg && waist.y < HIGHEST_SEAT * leg && reach > MIN_THIGH_REACH &&
           (behind > BEHIND_FEET * leg || (behind > 0 && lift > ON_A_RUNG * leg)) &&
           glms_vec3_normalize(glms_vec3_sub(shoulders, waist)).y > MIN_UPRIGHT;
}

float thr_thigh_scale(float leg_length, float hip_width)
{
    return fmaxf(leg_length / THR_ADULT_LEG, hip_width / ADULT_HIPS);
}

ThrThigh thr_body_thigh(const ThrHumanoid *body, const ThrTransform *global, int side)
{
    float width = glms_vec3_norm(thr_span(global, body->legs[0].thigh, body->legs[1].thigh));
    return (ThrThigh){global[body->legs[side].thigh].translation,
                      global[body->legs[side].shin].translation,
                      thr_thigh_scale(thr_body_leg_length(body, global), width)};
}

/* Turns +z along the thigh, and +y to its upper side. */
static versors thigh_frame(ThrThigh thigh)
{
    vec3s along = glms_vec3_normalize(glms_vec3_sub(thigh.knee, thigh.hip));
    vec3s left = thr_reject(THR_X_AXIS, along);
    return thr_rotation_from_axes(left, glms_vec3_cross(along, left));
}

ThrLapHold thr_lap_read(ThrThigh thigh, vec3s wrist)
{
    vec3s bone = glms_vec3_sub(thigh.knee, thigh.hip);
    float share =
        glm_clamp_zo(glms_vec3_dot(glms_vec3_sub(wrist, thigh.hip), bone) / glms_vec3_norm2(bone));
    vec3s away = glms_vec3_sub(wrist, glms_vec3_muladds(bone, share, thigh.hip));
    vec3s offset = glms_vec3_divs(thr_unrotate(thigh_frame(thigh), away), thigh.scale);
    float free = glm_lerp(FREE_AT_HIP, FREE_AT_KNEE, glm_smoothstep(0.3f, 0.7f, share));
    float near = 1 - glm_smoothstep(RESTS_WITHIN, free, glms_vec3_norm(offset));
    float raised = glm_smoothstep(0.2f, 0.8f, bone.z / glms_vec3_norm(bone));
    return (ThrLapHold){share, offset, near * raised};
}

vec3s thr_lap_point(ThrThigh thigh, ThrLapHold hold)
{
    vec3s offset = hold.offset;
    /* Only upward, so that a hand that passes through the bone does not jump. */
    float depth = glm_smoothstep(0, 1, 1 - glms_vec3_norm(offset) / LAP_RADIUS);
    offset.y += LAP_RADIUS * depth;
    return glms_vec3_muladds(thr_rotate(thigh_frame(thigh), offset), thigh.scale,
                             glms_vec3_lerp(thigh.hip, thigh.knee, hold.share));
}
