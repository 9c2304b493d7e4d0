#include "motion/pose/hold.h"

#include "base/random.h"
#include "motion/match/limb.h"
#include "motion/pose/arm.h"
#include "motion/props/grips.h"
#include "motion/rig/rotation.h"

/* All posed by eye. Lengths are metres for an adult, and angles radians. */
#define LEADING_ARM 1.35f  /* times as active as the other, from which an arm leads a gesture */
#define WRIST_SHARE 0.4f   /* of the angle between forearm and handle that the grip takes up */
#define FOREARM_TWIST 0.5f /* of the hand's twist */
#define UMBRELLA_LEAN 0.27f
#define UMBRELLA_RESTING 0.9f /* from upright, on its handle and its rim */
#define WHEEL_SHARE 0.036f    /* a trolley's wheel's radius, over its length */
#define WAVES_A_SECOND 0.95f
#define WAVE_SWING 0.42f
#define PHONE_DRAWN 0.3f /* the weight of the gesture by which the phone has reached the hand */

static const vec3s lifted_upper = {{0.38f, 0.72f, 0.5f}};
static const vec3s lifted_forearm = {{0.04f, 1, 0.3f}};
static const vec3s beside_seat = {{0.27f, 0, 0.44f}};

/* An arm's directions in the root's space, of unit length. */
typedef struct {
    vec3s upper, forearm, hinge;
    vec3s thumb, knuckles;
} Aim;

typedef struct {
    const ThrSkeleton *skeleton;
    const ThrGrips *grips;
    const ThrHoldMoment *moment;
    ThrTransform *joints;
    float scale;    /* of lengths that are given for an adult */
    versors chest;  /* its turn from rest */
    versors facing; /* that about y alone */
    float fallen;
} Holder;

static gboolean is_cheer(const char *state)
{
    return g_str_equal(state, "cheer") || g_str_equal(state, "boo");
}

gboolean thr_hold_heeds(const char *state)
{
    return is_cheer(state) || thr_state_shows_phone(state);
}

void thr_hold_note_clip(ThrHoldMoment *moment, const ThrCharacter *character, guint clip,
                        float weight)
{
    const char *state = ((const ThrClip *)character->clips->pdata[clip])->state;
    vec2s activity = character->grips->activity[clip];
    int lead = activity.x > LEADING_ARM * activity.y ? THR_LEFT : THR_RIGHT;
    gboolean phones = thr_state_shows_phone(state);
    if (phones)
        moment->phoning[lead] += weight;
    if (is_cheer(state))
        moment->cheering += weight;
    if (g_str_equal(state, "clap"))
        moment->clapping += weight;
    if (phones || activity.raw[lead] > LEADING_ARM * activity.raw[!lead])
        moment->alone[lead] += weight;
    else if (!g_str_equal(state, "talk") && !g_str_equal(state, "listen"))
        moment->together += weight;
}

static float outwards(int side)
{
    return side == THR_LEFT ? 1 : -1;
}

static vec3s sided(vec3s left, int side)
{
    return (vec3s){{left.x * outwards(side), left.y, left.z}};
}

static vec3s blend_directions(vec3s from, vec3s to, float share)
{
    return glms_vec3_normalize(glms_vec3_lerp(from, glms_vec3_normalize(to), share));
}

static ThrTransform place_fist(const Holder *holder, int side)
{
    ThrTransform fist = holder->grips->hands[side].fist;
    fist.translation = glms_vec3_scale(fist.translation, holder->moment->size);
    return thr_transform_mul(thr_joint_place(holder->skeleton, holder->joints,
                                             holder->skeleton->humanoid.arms[side].hand),
                             fist);
}

/* Each joint is blended in its parent's space. The forearm takes some of the hand's twist, or the
 * wrist would be wrung. */
static void aim_arm(const Holder *holder, int side, Aim aim, float weight)
{
    const ThrGrip *grip = &holder->grips->hands[side];
    ThrPlacedArm arm = thr_arm_place(holder->skeleton, holder->joints, side);
    versors fist = thr_rotation_from_axes(glms_vec3_cross(aim.thumb, aim.knuckles),
                                          thr_reject(aim.thumb, aim.knuckles));
    versors hand = glms_quat_mul(fist, glms_quat_conjugate(grip->fist.rotation));
    versors upper = glms_quat_mul(thr_rotation_from_axes(aim.upper, aim.hinge),
                                  glms_quat_conjugate(grip->upper));
    versors lower = glms_quat_mul(thr_rotation_from_axes(aim.forearm, aim.hinge),
                                  glms_quat_conjugate(grip->forearm));
    versors twist = thr_rotation_delta(glms_quat_mul(lower, grip->wrist), hand);
    float angle = 2 * atanf(glms_vec3_dot((vec3s){{twist.x, twist.y, twist.z}}, aim.forearm) /
                            (twist.w + 1e-9f));
    lower = glms_quat_mul(glms_quatv(FOREARM_TWIST * angle, aim.forearm), lower);

    const versors above[] = {
        arm.above_upper,
        glms_quat_mul(thr_rotation_delta(arm.upper.rotation, upper), arm.above_lower),
        glms_quat_mul(thr_rotation_delta(arm.lower.rotation, lower), arm.above_hand)};
    const versors wanted[] = {upper, lower, hand};
    const int joints[] = {arm.parts->upper, arm.parts->lower, arm.parts->hand};
    for (int i = 0; i < 3; i++) {
        versors *own = &holder->joints[joints[i]].rotation;
        *own =
            thr_rotation_mix(*own, glms_quat_mul(glms_quat_conjugate(above[i]), wanted[i]), weight);
    }
}

static void curl_fingers(const Holder *holder, int side, ThrCurl curl, float weight)
{
    const ThrFingers *fingers = &holder->grips->hands[side].fingers;
    versors before[THR_MAX_FINGER_JOINTS];
    for (guint i = 0; i < fingers->count; i++)
        before[i] = holder->joints[fingers->joints[i].joint].rotation;
    thr_fingers_curl(fingers, holder->skeleton, curl, holder->joints);
    for (guint i = 0; weight < 1 && i < fingers->count; i++) {
        versors *own = &holder->joints[fingers->joints[i].joint].rotation;
        *own = thr_rotation_mix(before[i], *own, weight);
    }
}

/* The direction of a frame's axis, in a mirror that runs through the middle of the chest. */
static vec3s mirror_axis(const Holder *holder, versors joint, versors frame, vec3s axis)
{
    vec3s seen = thr_unrotate(holder->chest, thr_rotate(glms_quat_mul(joint, frame), axis));
    return thr_rotate(holder->chest, sided(seen, THR_RIGHT));
}

/* Gives the other arm the pose of that one. */
static void change_arms(const Holder *holder, int from, float weight)
{
    const ThrGrip *grip = &holder->grips->hands[from];
    ThrPlacedArm arm = thr_arm_place(holder->skeleton, holder->joints, from);
    Aim aim = {
        .upper = mirror_axis(holder, arm.upper.rotation, grip->upper, THR_X_AXIS),
        .forearm = mirror_axis(holder, arm.lower.rotation, grip->forearm, THR_X_AXIS),
        .hinge = glms_vec3_negate(mirror_axis(holder, arm.upper.rotation, grip->upper, THR_Y_AXIS)),
        .thumb = mirror_axis(holder, arm.hand.rotation, grip->fist.rotation, THR_Y_AXIS),
        .knuckles = mirror_axis(holder, arm.hand.rotation, grip->fist.rotation, THR_Z_AXIS),
    };
    aim_arm(holder, !from, aim, weight);
    curl_fingers(holder, !from, thr_fingers_read(&grip->fingers, holder->skeleton, holder->joints),
                 weight);
}

/* How far the clips have that wrist up, from the chest to over the shoulder. */
static float raised_share(const Holder *holder, int side)
{
    ThrPlacedArm arm = thr_arm_place(holder->skeleton, holder->joints, side);
    float length =
        (holder->grips->upper_length + holder->grips->forearm_length) * holder->moment->size;
    return thr_ease(((arm.hand.translation.y - arm.upper.translation.y) / length + 0.2f) / 0.7f);
}

/* Raises a flag and waves it, or a placard and pumps it. Returns its lean, as a rotation vector. */
static vec3s brandish(const Holder *holder, gboolean is_flag, int side, float lifted, Aim *aim)
{
    const ThrHoldMoment *moment = holder->moment;
    float rate = WAVES_A_SECOND * (0.85f + 0.3f * thr_random_unit(moment->key));
    float phase = THR_TAU * (rate * moment->seconds + thr_random_unit(thr_hash(moment->key, 1)));
    float swing = is_flag ? WAVE_SWING : WAVE_SWING / 5;
    vec3s aside = {{holder->grips->splay * outwards(side) + 0.7f * swing * sinf(phase), 0, 0}};
    float pump = is_flag ? 1 : 0.75f + 0.2f * sinf(2 * phase);
    aim->upper = blend_directions(
        aim->upper, glms_vec3_muladds(aside, 0.6f, sided(lifted_upper, side)), lifted * pump);
    aim->forearm =
        blend_directions(aim->forearm, glms_vec3_add(sided(lifted_forearm, side), aside), lifted);
    vec3s still = {{-0.06f, 0, is_flag ? -0.1f * outwards(side) : 0}};
    vec3s waved = {
        {is_flag ? -0.25f : -0.1f, 0.6f * swing * cosf(phase), -swing * sinf(phase - 0.5f)}};
    return glms_vec3_muladds(waved, lifted, still);
}

/* The arm of a hold, and the rotation of its prop. */
static Aim aim_hold(const Holder *holder, ThrHold hold, int side, float lifted, versors *prop)
{
    Aim aim;
    thr_grips_aim(holder->grips, holder->skeleton, hold, side, &aim.upper, &aim.forearm);
    vec3s lean = glms_vec3_zero();
    if (hold == THR_HOLD_WAVE || hold == THR_HOLD_RAISE)
        lean = brandish(holder, hold == THR_HOLD_WAVE, side, lifted, &aim);
    else if (hold == THR_HOLD_SHELTER)
        lean = (vec3s){
            {-UMBRELLA_LEAN * fmaxf(1 - holder->grips->splay, 0), 0, 0.1f * outwards(side)}};
    *prop = glms_quat_mul(hold == THR_HOLD_PULL ? glms_quat_identity() : holder->facing,
                          thr_rotation_from_vector(lean));
    versors trunk = thr_rotation_mix(holder->facing, holder->chest, 0.5f);
    aim.upper = thr_rotate(trunk, aim.upper);
    aim.forearm = thr_rotate(trunk, aim.forearm);
    /* The first term settles the hinge of an arm that is nearly straight. */
    aim.hinge = glms_vec3_normalize(glms_vec3_muladds(thr_rotate(trunk, THR_X_AXIS), -0.2f,
                                                      glms_vec3_cross(aim.upper, aim.forearm)));
    aim.thumb = glms_vec3_normalize(thr_rotate(*prop, sided(thr_hold_style(hold)->thumb, side)));
    aim.knuckles = blend_directions(glms_vec3_normalize(thr_reject(aim.forearm, aim.thumb)),
                                    aim.forearm, WRIST_SHARE);
    return aim;
}

/* Tilts a trolley until its wheels are on the ground. */
static versors tilt_trolley(const Holder *holder, vec3s grip, float length)
{
    float slope = holder->moment->slope;
    float wheel = WHEEL_SHARE * length;
    float drop = grip.y - wheel - slope * grip.z;
    float cosine = drop / ((length - wheel) * hypotf(1, slope) + 1e-6f);
    return glms_quatv(acosf(glm_clamp(cosine, -1, 1)) - atanf(slope), THR_X_AXIS);
}

static void place_prop(const Holder *holder, int joint, ThrTransform place)
{
    ThrTransform parent =
        thr_joint_place(holder->skeleton, holder->joints, holder->skeleton->joints[joint].parent);
    holder->joints[joint] = thr_transform_mul(thr_transform_invert(parent), place);
}

static float put_down_share(const Holder *holder, ThrHold hold)
{
    const ThrHoldMoment *moment = holder->moment;
    float share = hold == THR_HOLD_PULL ? fmaxf(moment->seated, moment->clapping) : moment->seated;
    return thr_hold_style(hold)->is_put_down ? thr_ease(share) : 0;
}

/* One who sits stands a bag on the floor, and one who falls drops what it had. */
static void carry(const Holder *holder, const ThrHeld *held, int side, versors rotation)
{
    ThrTransform fist = place_fist(holder, side);
    float length = held->length * holder->moment->size;
    vec3s palm = thr_rotate(fist.rotation, sided(THR_X_AXIS, !side));
    ThrTransform place = {
        rotation, glms_vec3_muladds(palm, thr_hold_style(held->hold)->thickness * holder->scale,
                                    fist.translation)};
    if (held->hold == THR_HOLD_READ)
        place.rotation = glms_quat_mul(fist.rotation, thr_grips_flat_in_hand(side));
    if (held->hold == THR_HOLD_PULL)
        place.rotation = tilt_trolley(holder, place.translation, length);
    if (held->hold == THR_HOLD_HANG)
        place.translation.y = fmaxf(place.translation.y, length);

    ThrTransform standing = {glms_quat_identity(),
                             glms_vec3_scale(sided(beside_seat, side), holder->scale)};
    standing.translation.y = length;
    if (held->hold == THR_HOLD_PULL)
        standing.translation = glms_vec3_muladds(sided((vec3s){{0.14f, 0, 0.14f}}, side),
                                                 holder->scale, standing.translation);
    place = thr_transform_mix(place, standing, put_down_share(holder, held->hold));
    ThrTransform lying = {glms_quatv(THR_TAU / 4, THR_X_AXIS), fist.translation};
    if (held->hold == THR_HOLD_HANG)
        lying.rotation = glms_quatv(outwards(side) * THR_TAU / 4, THR_Z_AXIS);
    if (held->hold == THR_HOLD_SHELTER)
        lying.rotation = glms_quatv(-outwards(side) * UMBRELLA_RESTING, THR_Z_AXIS);
    lying.translation.y = 0.05f * holder->scale;
    place_prop(holder, holder->grips->hands[side].joint,
               thr_transform_mix(place, lying, holder->fallen));
}

static void show_phone(const Holder *holder, const float in_hand[2])
{
    int joint = holder->grips->phone;
    float weight = in_hand[0] + in_hand[1];
    if (weight <= 0)
        return;
    ThrTransform places[2];
    for (int side = 0; side < 2; side++)
        places[side] = thr_transform_mul(place_fist(holder, side),
                                         (ThrTransform){thr_grips_flat_in_hand(side)});
    ThrTransform pocket = thr_joint_place(holder->skeleton, holder->joints, joint);
    ThrTransform held = thr_transform_mix(places[0], places[1], in_hand[1] / weight);
    place_prop(holder, joint, thr_transform_mix(pocket, held, thr_ease(weight / PHONE_DRAWN)));
}

/* `yielded` is the share in which the arm is left to a gesture. */
static void hold_in_hand(const Holder *holder, const ThrHeld *held, int side, float raised,
                         float yielded)
{
    const ThrHoldMoment *moment = holder->moment;
    const ThrHoldStyle *style = thr_hold_style(held->hold);
    float busy = fminf(moment->alone[0] + moment->alone[1] + moment->together, 1);
    float kept = (1 - put_down_share(holder, held->hold)) * (1 - holder->fallen);
    float joined = style->joins_in ? fmaxf(moment->together, raised) : moment->clapping;
    float firmness = glm_lerp(style->firmness, 1, fmaxf(fmaxf(busy, raised), moment->seated));
    versors rotation;
    Aim aim =
        aim_hold(holder, held->hold, side, fmaxf(fminf(moment->cheering, 1), raised), &rotation);
    aim_arm(holder, side, aim, firmness * kept * (1 - fminf(fmaxf(joined, yielded), 1)));
    curl_fingers(holder, side, (ThrCurl){style->curl, style->curl}, kept);
    if (!held->is_phone)
        carry(holder, held, side, rotation);
}

void thr_hold_pose(const ThrCharacter *character, const ThrOutfit *outfit,
                   const ThrHoldMoment *moment, ThrTransform *joints)
{
    const ThrSkeleton *skeleton = &character->model->skeleton;
    Holder holder = {.skeleton = skeleton,
                     .grips = character->grips,
                     .moment = moment,
                     .joints = joints,
                     .scale = character->grips->scale * moment->size};
    holder.chest =
        glms_quat_mul(thr_joint_place(skeleton, joints, skeleton->humanoid.chest).rotation,
                      holder.grips->from_chest);
    vec3s left = thr_rotate(holder.chest, THR_X_AXIS);
    holder.fallen =
        thr_ease((0.45f - thr_rotate(holder.chest, THR_Y_AXIS).y) / 0.3f) * (1 - moment->seated);
    holder.facing = thr_yaw_rotation(atan2f(-left.z, fmaxf(left.x, 0.1f)));

    /* A hand that holds a phone is the one to phone with, and a free one takes other gestures. */
    const ThrHeld *hands = outfit->hands;
    float full[2], raised[2], moved[2], phoning[2] = {0};
    for (int side = 0; side < 2; side++) {
        full[side] = hands[side].hold ? 1 - put_down_share(&holder, hands[side].hold) : 0;
        raised[side] = hands[side].hold ? raised_share(&holder, side) *
                                              fmaxf(1 - moment->alone[0] - moment->alone[1], 0)
                                        : 0;
    }
    for (int side = 0; side < 2; side++) {
        float changes = full[side] * (1 - full[!side]);
        float phone_changes = hands[side].is_phone ? 0 : hands[!side].is_phone ? 1 : changes;
        moved[side] = (moment->alone[side] - moment->phoning[side]) * changes +
                      moment->phoning[side] * phone_changes;
        phoning[!side] += moment->phoning[side] * phone_changes;
        phoning[side] += moment->phoning[side] *
                         (hands[side].is_phone ? 1 : (1 - phone_changes) * (1 - full[side]));
    }
    for (int side = 0; side < 2; side++) {
        if (moved[side] > 0)
            change_arms(&holder, side, fminf(moved[side], 1));
    }
    for (int side = 0; side < 2; side++) {
        if (hands[side].hold)
            hold_in_hand(&holder, &hands[side], side, raised[side], phoning[side]);
        phoning[side] = hands[side].is_phone ? 1 : phoning[side];
    }
    if (outfit->has_phone)
        show_phone(&holder, phoning);
}
