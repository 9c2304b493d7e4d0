#include "motion/mannequin/body/weights.h"

#include "motion/mannequin/joints.h"

/* Weights are for the left side; those of the right leg are used near the middle. */
typedef struct {
    float of[THR_MANNEQUIN_JOINTS];
} Weights;

/* Moves `share` of the total weight to a joint. */
static void blend_to(Weights *weights, int joint, float share)
{
    for (int i = 0; i < THR_MANNEQUIN_JOINTS && share > 0; i++)
        weights->of[i] *= 1 - share;
    weights->of[joint] += share;
}

static void weigh_trunk(Weights *weights, vec3s at)
{
    weights->of[THR_JOINT_HIPS] = 1;
    blend_to(weights, THR_JOINT_SPINE, glm_smoothstep(1, 1.13f, at.y));
    blend_to(weights, THR_JOINT_RIBS, glm_smoothstep(1.11f, 1.25f, at.y));
    blend_to(weights, THR_JOINT_CHEST, glm_smoothstep(1.22f, 1.37f, at.y));
    float high = glm_smoothstep(1.24f, 1.42f, at.y);
    blend_to(weights, THR_JOINT_SHOULDER, high * glm_smoothstep(0.05f, 0.17f, at.x));
    blend_to(weights, THR_JOINT_ARM, 0.22f * high * glm_smoothstep(0.12f, 0.18f, at.x));
    float near_neck = glm_smoothstep(0.1f, 0.06f, hypotf(at.x, at.z + 0.015f));
    blend_to(weights, THR_JOINT_NECK, near_neck * glm_smoothstep(1.48f, 1.55f, at.y));
    blend_to(weights, THR_JOINT_HEAD, near_neck * glm_smoothstep(1.53f, 1.61f, at.y));
}

/* Within `shared` of the middle, both thighs pull. The seat stays with the hips longer than the
 * groin does. */
static void weigh_thighs(Weights *weights, vec3s at, float shared)
{
    blend_to(weights, THR_JOINT_THIGH, glm_smoothstep(1, 0.78f, at.y - 0.25f * fminf(at.z, 0)));
    float other = weights->of[THR_JOINT_THIGH] * glm_smoothstep(shared, 0, at.x) / 2;
    weights->of[THR_JOINT_THIGH] -= other;
    weights->of[thr_mannequin_sided(THR_JOINT_THIGH, THR_RIGHT)] = other;
}

static void weigh_lower_leg(Weights *weights, vec3s at)
{
    blend_to(weights, THR_JOINT_SHIN, glm_smoothstep(0.575f, 0.43f, at.y));
    blend_to(weights, THR_JOINT_FOOT, glm_smoothstep(0.135f, 0.06f, at.y));
    if (at.y < 0.1f)
        blend_to(weights, THR_JOINT_TOE, glm_smoothstep(0.085f, 0.135f, at.z));
}

static void weigh_arm(Weights *weights, vec3s at)
{
    vec3s shoulder = thr_mannequin_joint_at(THR_JOINT_ARM, THR_LEFT);
    float along = glms_vec3_dot(glms_vec3_sub(at, shoulder), thr_mannequin_arm_axis());
    weights->of[THR_JOINT_SHOULDER] = 1;
    blend_to(weights, THR_JOINT_ARM, glm_smoothstep(-0.08f, 0.06f, along));
    blend_to(weights, THR_JOINT_FOREARM, glm_smoothstep(0.24f, 0.34f, along));
    blend_to(weights, THR_JOINT_HAND, glm_smoothstep(0.5f, 0.57f, along));
}

static void weigh_finger(Weights *weights, vec3s at, int knuckle)
{
    vec3s base = thr_mannequin_joint_at(knuckle, THR_LEFT);
    vec3s bone = glms_vec3_sub(thr_mannequin_joint_at(knuckle + 1, THR_LEFT), base);
    float share = glms_vec3_dot(glms_vec3_sub(at, base), bone) / glms_vec3_norm2(bone);
    weights->of[THR_JOINT_HAND] = 1;
    blend_to(weights, knuckle, glm_smoothstep(-0.6f, 0.4f, share));
    blend_to(weights, knuckle + 1, glm_smoothstep(0.5f, 1.5f, share));
}

static Weights weigh_left(vec3s at, ThrRegion region)
{
    Weights weights = {0};
    switch (region) {
    case THR_REGION_BODY:
        weigh_trunk(&weights, at);
        weigh_thighs(&weights, at, 0.001f);
        weigh_lower_leg(&weights, at);
        break;
    case THR_REGION_SKIRT:
        weigh_trunk(&weights, at);
        weigh_thighs(&weights, at, 0.028f);
        break;
    case THR_REGION_ARM:
        weigh_arm(&weights, at);
        break;
    case THR_REGION_INDEX:
        weigh_finger(&weights, at, THR_JOINT_INDEX);
        break;
    case THR_REGION_FINGERS:
        weigh_finger(&weights, at, THR_JOINT_FINGERS);
        break;
    case THR_REGION_HEAD:
        weights.of[THR_JOINT_HEAD] = 1;
        break;
    case THR_REGION_HAIR:
        weights.of[THR_JOINT_CHEST] = 1;
        blend_to(&weights, THR_JOINT_HEAD, glm_smoothstep(1.4f, 1.6f, at.y));
        break;
    }
    return weights;
}

static int mirrored(int joint)
{
    gboolean is_right = joint > THR_JOINT_TOE && joint < THR_JOINT_INDEX;
    return is_right ? joint - THR_JOINTS_A_SIDE : thr_mannequin_sided(joint, THR_RIGHT);
}

void thr_mannequin_weigh(ThrVertex *vertex, ThrRegion region)
{
    vec3s at = vertex->position;
    Weights weights = weigh_left((vec3s){{fabsf(at.x), at.y, at.z}}, region);
    float total = 0;
    for (int slot = 0; slot < 4 && total < 0.999f; slot++) {
        int heaviest = 0;
        for (int joint = 1; joint < THR_MANNEQUIN_JOINTS; joint++)
            heaviest = weights.of[joint] > weights.of[heaviest] ? joint : heaviest;
        gboolean counts = weights.of[heaviest] > 0.004f;
        vertex->joints[slot] = !counts ? 0 : at.x < 0 ? mirrored(heaviest) : heaviest;
        vertex->weights[slot] = counts ? weights.of[heaviest] : 0;
        total += vertex->weights[slot];
        weights.of[heaviest] = 0;
    }
    for (int slot = 0; slot < 4; slot++)
        vertex->weights[slot] /= total;
}
