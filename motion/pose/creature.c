#include "motion/pose/creature.h"

#include "motion/match/creature-plan.h"
#include "motion/pose/leg-chain.h"
#include "motion/rig/rotation.h"

/* Chosen by eye. Lengths are shares of the leg's height. */
#define MAX_PITCH_SINE 0.6f
#define MAX_FIDELITY 0.75f
#define MAX_GLIDE 0.3f  /* of a planted leg's top */
#define SWING_RAMP 0.4f /* the share of a swing in which the clip takes over, or gives way */
#define MIN_FOOT_FREEDOM \
    0.6f /* how far a swinging foot turns with its leg in the smallest step \
          */

/* Where a sole should be, in the root's space. */
typedef struct {
    ThrTransform sole;
    float aloft; /* 0 when planted, and 1 in mid-swing */
} Target;

/* In radians, nose up. */
static float pitch_of(const ThrCreatureBody *body, float size, ThrSpot trunk)
{
    float sine = body->length > 0 ? (trunk.at.y - trunk.at.x) / (body->length * size) : 0;
    return asinf(glm_clamp(sine, -MAX_PITCH_SINE, MAX_PITCH_SINE));
}

static void bend_spine(const ThrCreatureBody *body, float bend, float pitch, ThrTransform *joints)
{
    for (guint i = 0; i < body->spine.count; i++) {
        const ThrSpineJoint *spine = &body->spine.items[i];
        float levelling = spine->levelling * (spine->is_tail ? fmaxf(pitch, 0) : pitch);
        vec3s turn = glms_vec3_muladds(spine->left, levelling,
                                       glms_vec3_scale(spine->up, spine->share * bend));
        versors *rotation = &joints[spine->joint].rotation;
        *rotation = glms_quat_mul(thr_rotation_from_vector(turn), *rotation);
    }
}

/* `clip` is the sole as the clips have it on level ground. */
static Target find_target(ThrPlanMoment moment, guint index, ThrSpot root, ThrTransform clip)
{
    const ThrLegChain *leg = &moment.performance->database->creature->legs[index];
    const ThrCreaturePrint *print =
        thr_creature_print_at(moment.performance->creature, index, moment.time);
    const ThrRides *rides = moment.performance->rides;
    ThrSpot spot = thr_support_spot(rides, &print->support, print->spot, moment.time);
    versors into_root = thr_yaw_rotation(-root.yaw);
    Target target = {{glms_quat_mul(glms_quat_mul(into_root, print->rotation), leg->flat),
                      thr_spot_local(root, spot).at}};
    if (moment.time >= print->land)
        return target;

    float share = (moment.time - print->lift) / (print->land - print->lift);
    float progress = thr_swing_progress(share);
    target.aloft = thr_ease(fminf(share, 1 - share) / SWING_RAMP);
    versors flat = glms_quat_mul(
        glms_quat_mul(into_root, thr_rotation_mix(print[-1].rotation, print->rotation, progress)),
        leg->flat);
    target.sole.rotation = thr_rotation_mix(
        flat, clip.rotation, target.aloft * glm_lerp(MIN_FOOT_FREEDOM, 1, print->fidelity));

    ThrSpot from = thr_support_spot(rides, &print[-1].support, print[-1].spot, moment.time);
    vec3s way = glms_vec3_lerp(thr_spot_local(root, from).at, target.sole.translation, progress);
    float own = print->fidelity * MAX_FIDELITY * thr_bump(thr_swing_moving(share));
    float arch = print->arch * thr_swing_arch(share);
    target.sole.translation = glms_vec3_lerp(way, clip.translation, own);
    target.sole.translation.y =
        way.y + arch + print->fidelity * target.aloft * fmaxf(clip.translation.y - arch, 0);
    /* A long foot that points down is lifted by its toes. */
    float dip = thr_rotate(flat, leg->tip).y - thr_rotate(target.sole.rotation, leg->tip).y;
    target.sole.translation.y =
        fmaxf(target.sole.translation.y, way.y + arch + dip * moment.performance->size);
    return target;
}

/* Legs stand plumb on a slope, so a standing trunk pitches about their tops. One that is not
 * planted, as when it lies, pitches about the ground. */
static ThrTransform trunk_move(const ThrCreatureBody *body, float size, float pitch, float rise,
                               float ik_weight)
{
    versors turn = glms_quatv(-pitch, THR_X_AXIS);
    vec3s pivot = {{0, size * ik_weight * body->leg_height,
                    size * (body->girdles[THR_HIND] + body->girdles[THR_FORE]) / 2}};
    vec3s shift = glms_vec3_sub(pivot, thr_rotate(turn, pivot));
    shift.y += rise;
    return (ThrTransform){turn, shift};
}

/* Toes that went on moving with the clip would scrape the ground. */
static void rest_toes(const ThrSkeleton *skeleton, const ThrLegChain *leg, float size, float share,
                      ThrTransform *joints)
{
    int foot = leg->joints[leg->joint_count - 1];
    for (int toe = foot + 1; toe <= foot + leg->toe_count; toe++) {
        ThrTransform rest = skeleton->joints[toe].rest;
        rest.translation = glms_vec3_scale(rest.translation, size);
        joints[toe] = thr_transform_mix(joints[toe], rest, share);
    }
}

void thr_creature_pose(ThrPlanMoment from, ThrPlanMoment to, float share, ThrSpot root,
                       float ik_weight, ThrTransform *joints)
{
    const ThrSkeleton *skeleton = to.performance->database->skeleton;
    const ThrCreatureBody *body = to.performance->database->creature;
    float size = to.performance->size;
    ThrSpot trunk = thr_trajectory_at(&to.performance->creature->trunk, to.time);
    if (share < 1)
        trunk = thr_spot_mix(thr_trajectory_at(&from.performance->creature->trunk, from.time),
                             trunk, share);
    float pitch = pitch_of(body, size, trunk);
    bend_spine(body, trunk.yaw, ik_weight * pitch, joints);

    ThrPlacedLeg legs[THR_MAX_LEGS];
    Target targets[THR_MAX_LEGS];
    for (guint i = 0; i < body->leg_count; i++) {
        thr_leg_place(skeleton, &body->legs[i], size, joints, &legs[i]);
        targets[i] = find_target(to, i, root, thr_leg_sole(&legs[i]));
        if (share < 1) {
            Target before = find_target(from, i, root, thr_leg_sole(&legs[i]));
            targets[i] = (Target){thr_transform_mix(before.sole, targets[i].sole, share),
                                  glm_lerp(before.aloft, targets[i].aloft, share)};
        }
    }

    float rise = (trunk.at.x + trunk.at.y) / 2 - root.at.y;
    ThrTransform move = trunk_move(body, size, pitch, rise, ik_weight);
    for (guint i = 0; i < skeleton->joint_count; i++) {
        if (skeleton->joints[i].parent < 0)
            joints[i] = thr_transform_mul(move, joints[i]);
    }
    for (guint i = 0; i < body->leg_count && ik_weight > 0; i++) {
        thr_leg_move(&legs[i], move);
        if (skeleton->joints[body->legs[i].joints[0]].parent < 0)
            legs[i].above = THR_TRANSFORM_IDENTITY;
        /* A leg of one bone has no other way to lift its foot. */
        float freedom =
            body->legs[i].joint_count - body->legs[i].has_foot > 1 ? 1 - targets[i].aloft : 1;
        thr_leg_reach(&legs[i],
                      thr_transform_mix(thr_leg_sole(&legs[i]), targets[i].sole, ik_weight),
                      MAX_GLIDE * body->legs[i].height * size * freedom, joints);
        rest_toes(skeleton, &body->legs[i], size, ik_weight * (1 - targets[i].aloft), joints);
    }
}
