#include "motion/pose/seat.h"

#include "motion/match/seat.h"
#include "motion/pose/arm.h"
#include "motion/pose/legs.h"
#include "motion/rig/seated.h"

/* Chosen by eye. */
#define SHUFFLE_SECONDS 0.45f  /* in which a seated person moves one foot */
#define SHUFFLE_LIFT 0.2f      /* of the distance */
#define MAX_SHUFFLE_LIFT 0.04f /* metres */
#define DANGLING_PITCH 0.3f    /* radians */
#define SWING_ANGLE 0.12f      /* likewise, of a dangling shin, forward only */
#define SWING_SECONDS 1.6f
#define HOP_HEIGHT 0.06f /* metres */
#define HOP_FROM 0.3f    /* shares of the clip's way down */
#define HOP_UNTIL 0.8f
#define LETS_GO 0.6f       /* feet that will dangle leave the floor */
#define CROSSED_TUCK 0.04f /* metres behind where that foot would rest */
#define ELBOW_ROOM 0.2f    /* metres from the middle, which suits 0.5 m a seat */
#define YIELDS_FROM 0.36f  /* closeness ahead: see room.h */
#define YIELDED_AT 0.62f
#define YIELD_TURN 0.7f   /* radians, of the feet */
#define YIELD_ASIDE 0.13f /* metres */
#define YIELD_BACK 0.06f  /* of the hips */
#define YIELD_LIFT 0.02f
/* Shares of the leg's length. */
#define CROSSES_FROM 0.08f /* a foot that a clip holds so far over the other follows the clip */
#define CROSSED_AT 0.3f
#define EASY_SPAN 0.97f

/* What the fit needs to know of one moment. */
typedef struct {
    const ThrMotionDatabase *database;
    float size;
    ThrSeatMix mix;
    float landed;        /* the share of the way to the seat */
    vec3s waist;         /* on the seat, in the root's space */
    ThrFootPose feet[2]; /* on the floor */
    const ThrSeatFit *fit;
    float swing[2]; /* radians, of each dangling shin */
    float yield;    /* 1 with the legs drawn aside for someone to pass */
    float depth;
} Seating;

static ThrFootPose foot_on(const Seating *seating, int side, ThrSpot spot, float pitch)
{
    const ThrLimbMetrics *limb = &seating->database->limbs[side];
    versors tilt = {{sinf(pitch / 2), 0, 0, cosf(pitch / 2)}};
    return (ThrFootPose){
        .ankle = {{spot.at.x, spot.at.y + limb->ankle.x * seating->size, spot.at.z}},
        .rotation = glms_quat_mul(glms_quat_mul(thr_yaw_rotation(spot.yaw), tilt), limb->flat),
        .left = thr_turn(THR_X_AXIS, spot.yaw)};
}

static void move_foot(ThrFootPose *foot, const ThrFootPose *to, float share)
{
    foot->ankle = glms_vec3_lerp(foot->ankle, to->ankle, share);
    foot->rotation = thr_rotation_mix(foot->rotation, to->rotation, share);
    foot->left = glms_vec3_lerp(foot->left, to->left, share);
    foot->toe_bend *= 1 - share;
}

static ThrThigh place_thigh(const Seating *seating, const ThrTransform *joints, int side)
{
    const ThrSkeleton *skeleton = seating->database->skeleton;
    const ThrLimbMetrics *limb = &seating->database->limbs[side];
    return (ThrThigh){thr_joint_place(skeleton, joints, limb->joints.thigh).translation,
                      thr_joint_place(skeleton, joints, limb->joints.shin).translation,
                      seating->size * thr_thigh_scale(limb->length, 2 * limb->hip_aside)};
}

/* True if the seat is too high for the body to lower itself onto. */
static gboolean hops(const Seating *seating)
{
    const ThrLimbMetrics *limb = &seating->database->limbs[THR_LEFT];
    return seating->fit->waist.y > seating->size * (limb->ankle.x + limb->length);
}

/* Upright, the body keeps over its feet as it does in the clip. Seated, it is on the seat. */
static vec3s body_shift(const Seating *seating, const ThrTransform played[2])
{
    const ThrSeatMix *mix = &seating->mix;
    vec3s upright = glms_vec3_sub(glms_vec3_center(seating->feet[0].ankle, seating->feet[1].ankle),
                                  glms_vec3_center(played[0].translation, played[1].translation));
    upright.y = 0;
    vec3s seated = glms_vec3_muladds(mix->waist, -seating->size, seating->waist);
    float share = seating->landed;
    seated.y = seated.y * share + (hops(seating) ? HOP_HEIGHT * thr_bump(share) : 0);
    return glms_vec3_muladds(upright, fmaxf(mix->weight - share, 0),
                             (vec3s){{seated.x * share, seated.y, seated.z * share}});
}

/* The foot hangs from the knee wherever the hips are, so a child hops up backward. */
static void dangle(const Seating *seating, int side, vec3s waist, ThrFootPose *foot)
{
    const ThrLimbMetrics *limb = &seating->database->limbs[side];
    float shin = seating->size * (limb->length - limb->thigh);
    float swing = seating->swing[side];
    ThrSpot spot = seating->fit->feet[side];
    spot.at = glms_vec3_add(spot.at, glms_vec3_sub(waist, seating->fit->waist));
    spot.at = glms_vec3_muladds((vec3s){{0, 1 - cosf(swing), sinf(swing)}}, shin, spot.at);
    float room = spot.at.y / (seating->size * limb->tip.y);
    ThrFootPose hanging = foot_on(seating, side, spot, glm_clamp(room, 0, DANGLING_PITCH) - swing);
    hanging.ankle.y = fmaxf(hanging.ankle.y, foot->ankle.y);
    move_foot(foot, &hanging, glm_smoothstep(hops(seating) ? 0 : LETS_GO, 1, seating->landed));
}

/* A foot that is out of reach leaves the floor, rather than pull the hips into the seat. */
static void keep_in_reach(const Seating *seating, int side, vec3s hip, ThrFootPose *foot)
{
    float length = EASY_SPAN * seating->size * seating->database->limbs[side].length;
    float span = glms_vec3_distance(hip, foot->ankle);
    float excess = fmaxf(1 - length / span, 0) * thr_ease(4 * seating->mix.share);
    foot->ankle = glms_vec3_lerp(foot->ankle, hip, seating->fit->dangles ? excess : 0);
}

static void fit_legs(const Seating *seating, const ThrThigh thighs[2], ThrTransform *joints)
{
    const ThrMotionDatabase *database = seating->database;
    const ThrSkeleton *skeleton = database->skeleton;
    ThrTransform played[2];
    for (int side = 0; side < 2; side++)
        played[side] = thr_joint_place(skeleton, joints, database->limbs[side].joints.foot);
    vec3s shift = body_shift(seating, played);
    int hips = skeleton->humanoid.hips;
    versors above = thr_joint_place(skeleton, joints, skeleton->joints[hips].parent).rotation;
    joints[hips].translation = glms_vec3_add(joints[hips].translation, thr_unrotate(above, shift));

    vec3s waist = glms_vec3_add(glms_vec3_center(thighs[0].hip, thighs[1].hip), shift);
    ThrFootPose feet[2] = {seating->feet[0], seating->feet[1]};
    for (int side = 0; side < 2; side++) {
        if (seating->fit->dangles)
            dangle(seating, side, waist, &feet[side]);
        float lift = (played[side].translation.y - played[!side].translation.y) /
                     (seating->size * database->leg_length);
        ThrFootPose crossed = {.ankle = glms_vec3_add(played[side].translation, shift),
                               .rotation = played[side].rotation};
        crossed.ankle.y = fmaxf(crossed.ankle.y, feet[side].ankle.y);
        crossed.ankle.z = fmaxf(crossed.ankle.z, waist.z - seating->fit->waist.z +
                                                     seating->fit->feet[side].at.z - CROSSED_TUCK);
        move_foot(&feet[side], &crossed,
                  seating->mix.share * glm_smoothstep(CROSSES_FROM, CROSSED_AT, lift));
        keep_in_reach(seating, side, glms_vec3_add(thighs[side].hip, shift), &feet[side]);
    }
    thr_legs_reach(database, feet, seating->depth * (1 - seating->mix.weight), 1, joints);
}

/* A hand that the clip rests on a thigh goes with that thigh. */
static void fit_arm(const Seating *seating, int side, ThrLapHold hold, ThrThigh played,
                    ThrTransform *joints)
{
    ThrPlacedArm arm = thr_arm_place(seating->database->skeleton, joints, side);
    ThrThigh thigh = place_thigh(seating, joints, side);
    /* A straight arm hangs beside the thigh, and its elbow would snap if it were drawn up. */
    vec3s bones[] = {glms_vec3_sub(arm.lower.translation, arm.upper.translation),
                     glms_vec3_sub(arm.hand.translation, arm.lower.translation)};
    float bent = glm_smoothstep(0.1f, 0.8f, glms_vec3_angle(bones[0], bones[1]));
    float weight = hold.weight * seating->mix.share * bent;
    vec3s wrist = glms_vec3_lerp(arm.hand.translation, thr_lap_point(thigh, hold), weight);
    versors turn = thr_rotation_between(glms_vec3_sub(played.knee, played.hip),
                                        glms_vec3_sub(thigh.knee, thigh.hip));
    turn = thr_rotation_mix(glms_quat_identity(), turn, weight);

    float sign = side == THR_LEFT ? 1 : -1;
    vec3s elbow = arm.lower.translation;
    float room = sign * arm.upper.translation.x +
                 sinf(arm.parts->spread) * glms_vec3_distance(arm.upper.translation, elbow);
    float excess = fmaxf(sign * elbow.x - fmaxf(room, ELBOW_ROOM), 0);
    excess *= seating->mix.share * thr_ease(excess / 0.03f);
    elbow = glms_vec3_muladds((vec3s){{-sign, -0.4f, -0.4f}}, excess, elbow);
    thr_arm_reach(&arm, wrist, elbow, glms_quat_mul(turn, arm.hand.rotation), joints);
}

static void fit_body(Seating *seating, ThrTransform *joints)
{
    /* The first of the clip's way down serves as the crouch before a hop. */
    float share = seating->mix.share;
    seating->landed = hops(seating) ? glm_smoothstep(HOP_FROM, HOP_UNTIL, share) : share;
    const ThrSkeleton *skeleton = seating->database->skeleton;
    ThrThigh thighs[2];
    ThrLapHold holds[2];
    for (int side = 0; side < 2; side++) {
        thighs[side] = place_thigh(seating, joints, side);
        int hand = skeleton->humanoid.arms[side].hand;
        holds[side] =
            thr_lap_read(thighs[side], thr_joint_place(skeleton, joints, hand).translation);
    }
    fit_legs(seating, thighs, joints);
    for (int side = 0; side < 2; side++)
        fit_arm(seating, side, holds[side], thighs[side], joints);
}

/* Once the seat bears the weight, each foot in turn is moved to where it rests; and back again
 * before the body leaves the seat. */
static void shuffle(const Seating *seating, const ThrSeatSpell *spell, int side, float time,
                    ThrSpot seat, ThrFootPose *foot)
{
    float out = (time - spell->seated) / SHUFFLE_SECONDS + 1 - side;
    float back = (spell->up - time) / SHUFFLE_SECONDS + 1 - side;
    float share = glm_clamp_zo(fminf(out, back));
    ThrSpot spot = spell->fit.feet[side];
    ThrSpot aside = {{{spot.at.x + YIELD_ASIDE * seating->size, 0, spell->fit.nearest}},
                     YIELD_TURN};
    float drawn = thr_ease(2 * seating->yield - side);
    spot = thr_spot_mix(spot, aside, drawn);
    spot.at.y += YIELD_LIFT * thr_bump(drawn);
    ThrFootPose resting = foot_on(seating, side, thr_spot_world(seat, spot), 0);
    float distance = glms_vec3_distance(resting.ankle, foot->ankle);
    move_foot(foot, &resting, thr_ease(share));
    foot->ankle.y += fminf(SHUFFLE_LIFT * distance, MAX_SHUFFLE_LIFT) * thr_bump(share);
}

/* All turn their legs to the left, so that a row's knees do not meet. */
static float yield_at(const ThrPerformance *performance, const ThrSeatSpell *spell, float time)
{
    ThrRoomNow now;
    if (spell->fit.dangles || !thr_room_at(performance->room, time, &now))
        return 0;
    float settled = thr_ease(fminf(time - spell->seated, spell->up - time) / SHUFFLE_SECONDS);
    return settled *
           glm_smoothstep(YIELDS_FROM, YIELDED_AT, thr_room_closeness(&now, spell->seat.yaw));
}

gboolean thr_seat_pose(const ThrPerformance *performance, float time, ThrSpot root,
                       const ThrFootPose feet[2], float depth, ThrTransform *joints)
{
    ThrSeatMix mix =
        performance->seat_count > 0 ? thr_seat_mix(performance, time) : (ThrSeatMix){0};
    if (mix.weight <= 0)
        return FALSE;
    const ThrSeatSpell *spell = thr_seat_spell_near(performance, time);
    ThrSpot seat = thr_spot_local(root, spell->seat);
    Seating seating = {.database = performance->database,
                       .size = performance->size,
                       .mix = mix,
                       .waist = thr_spot_world(seat, (ThrSpot){spell->fit.waist}).at,
                       .feet = {feet[THR_LEFT], feet[THR_RIGHT]},
                       .fit = &spell->fit,
                       .yield = yield_at(performance, spell, time),
                       .depth = depth};
    seating.waist.z -= seating.yield * fminf(YIELD_BACK, spell->fit.spare / 2);
    for (int side = 0; side < 2; side++) {
        if (!spell->fit.dangles) {
            shuffle(&seating, spell, side, time, seat, &seating.feet[side]);
            continue;
        }
        double swings = (performance->first + time) / (SWING_SECONDS * sqrtf(performance->size));
        float phase = (float)fmod(swings, 1) + 0.4f * side + (performance->key & 0xff) / 256.0f;
        seating.swing[side] = SWING_ANGLE * (1 - cosf(THR_TAU * phase)) / 2;
    }
    fit_body(&seating, joints);
    return TRUE;
}

void thr_seat_pose_clip(const ThrMotionDatabase *database, const ThrRuntimeClip *runtime,
                        float seconds, float size, float height, ThrTransform *joints)
{
    const ThrClip *clip = runtime->clip;
    ThrSpot wanted[2];
    for (int side = 0; side < 2; side++) {
        wanted[side] = runtime->seat.feet[side];
        wanted[side].at =
            glms_vec3_scale(glms_vec3_sub(wanted[side].at, runtime->seat.waist), size);
    }
    ThrSeatFit fit = thr_seat_fit(database, size, height, wanted);
    /* The seat is beneath the root at the clip's seated end. */
    float last = (float)(clip->frame_count - 1);
    ThrActionPart part = thr_seat_part(clip->state);
    float frame = part == THR_ACTION_PART_MAIN ? 0 : glm_clamp(seconds * clip->rate, 0, last);
    ThrSpot seat = thr_spot_local(thr_clip_root(clip, frame),
                                  thr_clip_root(clip, part == THR_ACTION_PART_ENTER ? last : 0));
    seat.at = glms_vec3_scale(seat.at, size);
    Seating seating = {.database = database,
                       .size = size,
                       .mix = {1, thr_seat_lowness(runtime, seconds), runtime->seat.waist},
                       .waist = thr_spot_world(seat, (ThrSpot){fit.waist}).at,
                       .fit = &fit};
    for (int side = 0; side < 2; side++) {
        ThrSpot spot = thr_spot_world(seat, fit.feet[side]);
        spot.at.y = 0;
        seating.feet[side] = foot_on(&seating, side, spot, 0);
    }
    fit_body(&seating, joints);
}
