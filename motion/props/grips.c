#include "motion/props/grips.h"

#include "motion/props/fit.h"
#include "motion/rig/anatomy.h"

#define ADULT_HEIGHT 1.75f
#define BENT_ELBOW 0.35f /* the sine from which an elbow at rest shows its hinge */
#define FIST_DEPTH 0.3f  /* from the knuckles to a pole's axis, in lengths of the palm */
#define ACTIVITY_SAMPLES 12

/* clang-format off */
/* Posed by eye. */
static const ThrHoldStyle styles[THR_HOLD_COUNT] = {
    [THR_HOLD_HANG] = {.upper = {{0.17f, -1, -0.02f}}, .forearm = {{0.15f, -1, 0.1f}}, .thumb = {{0, 0, 1}},
                       .firmness = 0.62f, .curl = 0.9f, .is_put_down = TRUE},
    [THR_HOLD_CARRY] = {.upper = {{0.14f, -1, 0}}, .forearm = {{-0.25f, 0.12f, 1}}, .thumb = {{0, 1, 0}},
                        .firmness = 0.93f, .curl = 0.45f, .thickness = 0.024f, .joins_in = TRUE},
    [THR_HOLD_SHELTER] = {.upper = {{0.14f, -1, 0.12f}}, .forearm = {{-0.32f, 0.45f, 0.8f}}, .thumb = {{0, 1, 0}},
                          .firmness = 0.96f, .curl = 0.85f, .passes_head = TRUE},
    [THR_HOLD_RAISE] = {.upper = {{0.18f, -0.8f, 0.55f}}, .forearm = {{-0.14f, 0.65f, 0.7f}}, .thumb = {{0, 1, 0}},
                        .firmness = 0.96f, .curl = 0.85f, .passes_head = TRUE},
    [THR_HOLD_WAVE] = {.upper = {{0.2f, -1, 0.12f}}, .forearm = {{0.08f, 0.45f, 0.9f}}, .thumb = {{0, 1, 0}},
                       .firmness = 0.92f, .curl = 0.9f, .passes_head = TRUE},
    [THR_HOLD_PULL] = {.upper = {{0.24f, -1, -0.3f}}, .forearm = {{0.2f, -1, -0.2f}}, .thumb = {{-1, 0, 0}},
                       .firmness = 0.92f, .curl = 0.85f, .is_put_down = TRUE},
    [THR_HOLD_READ] = {.upper = {{0.1f, -1, 0.1f}}, .forearm = {{-0.36f, 0.42f, 0.85f}}, .thumb = {{1, 0.45f, 0.2f}},
                       .firmness = 0.95f, .curl = 0.3f, .joins_in = TRUE},
};
/* clang-format on */

const ThrHoldStyle *thr_hold_style(ThrHold hold)
{
    return &styles[hold];
}

versors thr_grips_flat_in_hand(int side)
{
    const vec3s along = {{0, 0.6f, 0.8f}};
    const vec3s back = {{side == THR_LEFT ? 1 : -1, 0, 0}};
    return thr_rotation_from_axes(glms_vec3_cross(along, back), along);
}

/* A hand without fingers is a lump, and holds things in its middle. */
static vec3s middle_of_lump(const ThrModel *model, const ThrTransform *rest, const ThrArm *arm)
{
    vec3s forearm = thr_span(rest, arm->lower, arm->hand);
    vec3s sum = glms_vec3_scale(forearm, 0.3f);
    float count = 1;
    const ThrMesh *body = model->meshes;
    for (const ThrVertex *at = body->vertices; at < body->vertices + body->vertex_count; at++) {
        vec3s out = glms_vec3_sub(at->position, rest[arm->hand].translation);
        if (at->joints[0] == arm->hand && glms_vec3_norm2(out) < 2 * glms_vec3_norm2(forearm)) {
            sum = glms_vec3_add(sum, out);
            count++;
        }
    }
    return glms_vec3_divs(sum, count);
}

/* In the character's space. */
static ThrTransform find_fist(const ThrModel *model, const ThrTransform *rest,
                              const ThrFingers *fingers, int side)
{
    const ThrArm *arm = &model->skeleton.humanoid.arms[side];
    vec3s along = thr_span(rest, arm->lower, arm->hand);
    vec3s thumb = THR_Z_AXIS;
    vec3s out = glms_vec3_zero();
    if (fingers->count == 0) {
        out = middle_of_lump(model, rest, arm);
    } else {
        float knuckles = 0;
        for (guint i = 0; i < fingers->count; i++) {
            int joint = fingers->joints[i].joint;
            if (i == 0 || model->skeleton.joints[joint].parent != fingers->joints[i - 1].joint) {
                out = glms_vec3_add(out, thr_span(rest, arm->hand, joint));
                knuckles++;
            }
        }
        along = glms_vec3_divs(out, knuckles);
        vec3s hinge = thr_rotate(rest[fingers->joints[0].joint].rotation, fingers->joints[0].hinge);
        thumb = glms_vec3_scale(hinge, side == THR_LEFT ? -1 : 1);
        out = glms_vec3_muladds(glms_vec3_cross(hinge, along), FIST_DEPTH,
                                glms_vec3_scale(along, 0.95f));
    }
    return (ThrTransform){thr_rotation_from_axes(glms_vec3_cross(thumb, along),
                                                 thr_reject(thumb, glms_vec3_normalize(along))),
                          glms_vec3_add(rest[arm->hand].translation, out)};
}

static ThrGrip measure_arm(const ThrModel *model, const ThrTransform *rest, int side)
{
    const ThrArm *arm = &model->skeleton.humanoid.arms[side];
    vec3s upper = glms_vec3_normalize(thr_span(rest, arm->upper, arm->lower));
    vec3s forearm = glms_vec3_normalize(thr_span(rest, arm->lower, arm->hand));
    vec3s hinge = glms_vec3_cross(upper, forearm);
    if (glms_vec3_norm(hinge) < BENT_ELBOW)
        hinge = glms_vec3_cross(upper, THR_Z_AXIS);
    ThrGrip grip = {
        .upper = glms_quat_mul(glms_quat_conjugate(rest[arm->upper].rotation),
                               thr_rotation_from_axes(upper, hinge)),
        .forearm = glms_quat_mul(glms_quat_conjugate(rest[arm->lower].rotation),
                                 thr_rotation_from_axes(forearm, hinge)),
        .wrist =
            glms_quat_mul(glms_quat_conjugate(rest[arm->lower].rotation), rest[arm->hand].rotation),
        .fingers = thr_fingers_find(&model->skeleton, side),
        .joint = -1,
    };
    grip.fist = thr_transform_mul(thr_transform_invert(rest[arm->hand]),
                                  find_fist(model, rest, &grip.fingers, side));
    return grip;
}

static vec2s measure_activity(const ThrSkeleton *skeleton, const ThrClip *clip, float length)
{
    g_autofree ThrTransform *global = g_new(ThrTransform, skeleton->joint_count);
    vec2s activity = {0};
    for (guint i = 0; i < ACTIVITY_SAMPLES; i++) {
        thr_skeleton_to_global(
            skeleton, thr_clip_pose(clip, i * clip->frame_count / ACTIVITY_SAMPLES), global);
        for (int side = 0; side < 2; side++) {
            const ThrArm *arm = &skeleton->humanoid.arms[side];
            vec3s away =
                glms_vec3_muladds(THR_Y_AXIS, length, thr_span(global, arm->upper, arm->hand));
            activity.raw[side] += glms_vec3_norm(away) / (length * ACTIVITY_SAMPLES);
        }
    }
    return activity;
}

ThrGrips *thr_grips_new(const ThrCharacter *character)
{
    const ThrModel *model = character->model;
    const ThrSkeleton *skeleton = &model->skeleton;
    const ThrHumanoid *body = &skeleton->humanoid;
    const ThrArm *arm = &body->arms[THR_LEFT];
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    ThrGrips *grips = g_new(ThrGrips, 1);
    *grips = (ThrGrips){
        .hands = {measure_arm(model, rest, THR_LEFT), measure_arm(model, rest, THR_RIGHT)},
        .from_chest = glms_quat_conjugate(rest[body->chest].rotation),
        .upper_length = glms_vec3_norm(thr_span(rest, arm->upper, arm->lower)),
        .scale = model->height / ADULT_HEIGHT,
        .head_width = body->head < 0 ? 0 : 2 * thr_fit_skull(model, model->meshes).radii.x,
        .phone = -1,
        .activity = g_new(vec2s, character->clips->len),
    };
    grips->forearm_length = glms_vec3_distance(
        rest[arm->lower].translation,
        thr_transform_point(rest[arm->hand], grips->hands[THR_LEFT].fist.translation));
    float length = thr_limb_length(thr_arm_limb(arm), rest);
    float shoulders = glms_vec3_norm(thr_span(rest, arm->upper, body->arms[THR_RIGHT].upper));
    grips->splay = glm_clamp(2 * (grips->head_width - 0.7f * shoulders) / length, 0, 1.5f);
    for (guint i = 0; i < character->clips->len; i++)
        grips->activity[i] = measure_activity(skeleton, character->clips->pdata[i], length);
    return grips;
}

void thr_grips_free(ThrGrips *grips)
{
    if (grips)
        g_free(grips->activity);
    g_free(grips);
}

static int add_joint(ThrSkeleton *skeleton, const char *stem, int parent, ThrTransform rest)
{
    char *name = g_strdup(stem);
    for (guint number = 2; thr_skeleton_find(skeleton, name) >= 0; number++) {
        g_free(name);
        name = g_strdup_printf("%s_%u", stem, number);
    }
    skeleton->joints = g_renew(ThrJoint, skeleton->joints, skeleton->joint_count + 1);
    skeleton->joints[skeleton->joint_count] = (ThrJoint){name, parent, rest};
    return (int)skeleton->joint_count++;
}

int thr_grips_hand_joint(ThrGrips *grips, ThrSkeleton *skeleton, int side)
{
    ThrGrip *grip = &grips->hands[side];
    if (grip->joint < 0) {
        grip->joint = add_joint(skeleton, side == THR_LEFT ? "prop_left" : "prop_right",
                                skeleton->humanoid.arms[side].hand, grip->fist);
    }
    return grip->joint;
}

int thr_grips_phone_joint(ThrGrips *grips, ThrSkeleton *skeleton)
{
    if (grips->phone >= 0)
        return grips->phone;
    const ThrHumanoid *body = &skeleton->humanoid;
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    ThrTransform pocket = {
        glms_quat_identity(),
        glms_vec3_lerp(thr_body_waist(body, rest), thr_body_shoulders(body, rest), 0.12f)};
    grips->phone = add_joint(skeleton, "prop_phone", body->hips,
                             thr_transform_mul(thr_transform_invert(rest[body->hips]), pocket));
    return grips->phone;
}

void thr_grips_aim(const ThrGrips *grips, const ThrSkeleton *skeleton, ThrHold hold, int side,
                   vec3s *upper, vec3s *forearm)
{
    const ThrHoldStyle *style = &styles[hold];
    float spread = tanf(skeleton->humanoid.arms[side].spread);
    float splay = style->passes_head ? grips->splay : 0;
    const vec3s mirror = {{side == THR_LEFT ? 1 : -1, 1, 1}};
    *upper = glms_vec3_muladds(THR_X_AXIS, spread + splay, style->upper);
    *forearm = glms_vec3_muladds(THR_X_AXIS, spread + splay, style->forearm);
    *upper = glms_vec3_normalize(glms_vec3_mul(*upper, mirror));
    *forearm = glms_vec3_normalize(glms_vec3_mul(*forearm, mirror));
}

float thr_grips_height(const ThrGrips *grips, const ThrSkeleton *skeleton, ThrHold hold)
{
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    vec3s upper, forearm;
    thr_grips_aim(grips, skeleton, hold, THR_LEFT, &upper, &forearm);
    return thr_body_shoulders(&skeleton->humanoid, rest).y + upper.y * grips->upper_length +
           forearm.y * grips->forearm_length;
}
