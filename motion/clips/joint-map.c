#include "motion/clips/joint-map.h"

#include "motion/rig/anatomy.h"
#include "motion/rig/fingers.h"

#define MAX_TRUNK_JOINTS 32

static versors reflect_turn(const ThrJointMap *map, versors turn)
{
    return map->mirrors ? (versors){{turn.x, -turn.y, -turn.z, turn.w}} : turn;
}

/* `alignment` takes the joint from the target's rest pose to where it lies in the source's. */
static void link_joint(const ThrJointMap *map, int joint, int source, versors alignment)
{
    if (joint >= 0 && source >= 0) {
        map->links[joint] = (ThrJointLink){
            {source, source}, 0, glms_quat_mul(alignment, map->to_rest[joint].rotation)};
    }
}

/* Lists `top` and then the joints from `first` down to `end`. */
static int list_chain(const ThrSkeleton *skeleton, int top, int first, int end, int *chain)
{
    int count = 1;
    for (int at = end; at != top && count < MAX_TRUNK_JOINTS; at = skeleton->joints[at].parent) {
        count++;
        if (at == first)
            break;
    }
    chain[0] = top;
    for (int i = count - 1, at = end; i > 0; i--, at = skeleton->joints[at].parent)
        chain[i] = at;
    return count;
}

/* Spines have any number of joints, so each samples the source chain at the same fraction. */
static void link_chain(const ThrJointMap *map, const int *to, int to_count, const int *from,
                       int from_count)
{
    for (int i = 1; i < to_count; i++) {
        float along = (float)(i * (from_count - 1)) / (to_count - 1);
        int below = (int)along;
        map->links[to[i]] = (ThrJointLink){{from[below], from[MIN(below + 1, from_count - 1)]},
                                           along - below,
                                           map->to_rest[to[i]].rotation};
    }
}

static void link_trunk(const ThrJointMap *map)
{
    const ThrHumanoid *from = &map->from->humanoid;
    const ThrHumanoid *to = &map->to->humanoid;
    int ours[MAX_TRUNK_JOINTS], theirs[MAX_TRUNK_JOINTS];
    link_joint(map, to->hips, from->hips, glms_quat_identity());
    link_chain(map, ours, list_chain(map->to, to->hips, to->spine, to->chest, ours), theirs,
               list_chain(map->from, from->hips, from->spine, from->chest, theirs));
    if (to->head >= 0 && from->head >= 0) {
        link_chain(map, ours, list_chain(map->to, to->chest, -1, to->head, ours), theirs,
                   list_chain(map->from, from->chest, -1, from->head, theirs));
    }
}

/* The frame of a bone at rest: x runs along it, and y along the hinge of its limb. A straight
 * limb does not show its hinge, but knees fold backward and elbows forward. */
static versors bone_frame(const ThrTransform *rest, ThrLimb limb, gboolean is_lower, float folds)
{
    vec3s upper = glms_vec3_normalize(thr_span(rest, limb.top, limb.middle));
    vec3s usual = glms_vec3_cross(upper, glms_vec3_scale(THR_Z_AXIS, 0.1f * folds));
    return thr_rotation_from_axes(is_lower ? thr_span(rest, limb.middle, limb.end) : upper,
                                  glms_vec3_add(usual, thr_limb_bend(limb, rest)));
}

/* The turn between two frames of a bone. A mirror turns a direction and a hinge opposite ways. */
static versors align(const ThrJointMap *map, versors ours, versors theirs)
{
    if (map->mirrors)
        theirs = glms_quat_mul(reflect_turn(map, theirs), (versors){{0, 0, 1, 0}});
    return thr_rotation_delta(ours, theirs);
}

/* Returns the alignment of the lower bone. */
static versors link_limb(const ThrJointMap *map, ThrLimb to, ThrLimb from, float folds)
{
    versors alignment;
    for (int is_lower = 0; is_lower < 2; is_lower++) {
        alignment = align(map, bone_frame(map->to_rest, to, is_lower, folds),
                          bone_frame(map->from_rest, from, is_lower, folds));
        link_joint(map, is_lower ? to.middle : to.top, is_lower ? from.middle : from.top,
                   alignment);
    }
    return alignment;
}

/* A shoulder rises with its arm, so one that was modelled in a T-pose must come down. */
static versors align_shoulder(const ThrJointMap *map, const ThrArm *ours, const ThrArm *theirs,
                              int side)
{
    const float share = 0.11f;
    vec3s down = {{0, -1, 0}};
    float excess = glms_vec3_angle(thr_span(map->to_rest, ours->upper, ours->lower), down) -
                   glms_vec3_angle(thr_span(map->from_rest, theirs->upper, theirs->lower), down);
    return thr_rotation_from_vector((vec3s){{0, 0, (side == THR_LEFT ? -share : share) * excess}});
}

static void link_side(const ThrJointMap *map, int side)
{
    const ThrHumanoid *from = &map->from->humanoid;
    const ThrLeg *leg = &map->to->humanoid.legs[side];
    const ThrArm *arm = &map->to->humanoid.arms[side];
    const ThrLeg *their_leg = &from->legs[side ^ map->mirrors];
    const ThrArm *their_arm = &from->arms[side ^ map->mirrors];
    link_limb(map, thr_leg_limb(leg), thr_leg_limb(their_leg), -1);
    versors splay = thr_rotation_between(
        glms_vec3_sub(leg->tip, leg->heel),
        thr_joint_map_reflect(map, glms_vec3_sub(their_leg->tip, their_leg->heel)));
    link_joint(map, leg->foot, their_leg->foot, splay);
    link_joint(map, arm->shoulder, their_arm->shoulder >= 0 ? their_arm->shoulder : from->chest,
               align_shoulder(map, arm, their_arm, side));
    versors hand = link_limb(map, thr_arm_limb(arm), thr_arm_limb(their_arm), 1);
    /* Fingers show which way a palm faces. Without them it is taken to go with the forearm. */
    ThrFingers ours = thr_fingers_find(map->to, side);
    ThrFingers theirs = thr_fingers_find(map->from, side ^ map->mirrors);
    if (ours.count > 0 && theirs.count > 0)
        hand = align(map, ours.frame, theirs.frame);
    link_joint(map, arm->hand, their_arm->hand, hand);
}

/* In a mirror each joint follows the one opposite it, under its parent's counterpart.
 */
static void link_same_rig(const ThrJointMap *map)
{
    const ThrSkeleton *to = map->to;
    float tolerance = 0.04f * thr_body_leg_length(&to->humanoid, map->to_rest);
    for (int i = to->humanoid.hips; i < (int)to->joint_count; i++) {
        if (!map->mirrors || i == to->humanoid.hips) {
            link_joint(map, i, i, glms_quat_identity());
            continue;
        }
        int parent = to->joints[i].parent;
        int above = parent < 0 ? -1 : map->links[parent].sources[0];
        vec3s opposite = thr_joint_map_reflect(map, map->to_rest[i].translation);
        float nearest = tolerance;
        for (int j = 0; above >= 0 && j < (int)to->joint_count; j++) {
            float distance = glms_vec3_distance(map->to_rest[j].translation, opposite);
            if (to->joints[j].parent == above && distance < nearest) {
                nearest = distance;
                link_joint(map, i, j, glms_quat_identity());
            }
        }
    }
}

ThrJointMap thr_joint_map_new(const ThrSkeleton *from, const ThrSkeleton *to,
                              ThrRetargetFlags flags)
{
    ThrJointMap map = {.from = from,
                       .to = to,
                       .from_rest = g_new(ThrTransform, from->joint_count),
                       .to_rest = g_new(ThrTransform, to->joint_count),
                       .mirrors = (flags & THR_RETARGET_MIRROR) != 0,
                       .links = g_new(ThrJointLink, to->joint_count)};
    thr_skeleton_global_rest(from, map.from_rest);
    thr_skeleton_global_rest(to, map.to_rest);
    for (guint i = 0; i < to->joint_count; i++)
        map.links[i] = (ThrJointLink){{-1, -1}, 0, to->joints[i].rest.rotation};
    if (flags & THR_RETARGET_SAME_RIG)
        link_same_rig(&map);
    link_trunk(&map);
    link_side(&map, THR_LEFT);
    link_side(&map, THR_RIGHT);
    return map;
}

void thr_joint_map_clear(ThrJointMap *map)
{
    g_free(map->from_rest);
    g_free(map->to_rest);
    g_free(map->links);
}

void thr_joint_map_apply(const ThrJointMap *map, const ThrTransform *from, ThrTransform *to)
{
    for (guint i = 0; i < map->to->joint_count; i++) {
        const ThrJoint *joint = &map->to->joints[i];
        const ThrJointLink *link = &map->links[i];
        to[i] = (ThrTransform){link->reference, joint->rest.translation};
        if (joint->parent >= 0)
            to[i] = thr_transform_mul(to[joint->parent], to[i]);
        if (link->sources[0] < 0)
            continue;
        versors turns[2];
        for (int j = 0; j < 2; j++)
            turns[j] = thr_rotation_delta(map->from_rest[link->sources[j]].rotation,
                                          from[link->sources[j]].rotation);
        to[i].rotation = glms_quat_mul(
            reflect_turn(map, thr_rotation_mix(turns[0], turns[1], link->share)), link->reference);
    }
}
