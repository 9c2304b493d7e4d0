#include "motion/clips/links.h"

#include "motion/rig/anatomy.h"

#define MAX_TRUNK_JOINTS 32
#define FINGER_CURL_DEGREES 22

static versors reflect_turn(const ThrLinks *links, versors turn)
{
    return links->mirrors ? (versors){{turn.x, -turn.y, -turn.z, turn.w}} : turn;
}

/* `alignment` takes the joint from the target's rest pose to where it lies in the source's. */
static void link_joint(const ThrLinks *links, int joint, int source, versors alignment)
{
    if (joint >= 0 && source >= 0) {
        links->links[joint] = (ThrLink){
            {source, source}, 0, glms_quat_mul(alignment, links->to_rest[joint].rotation)};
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

/* Spines have any number of joints, so each takes the turn from as far along the other. */
static void link_chain(const ThrLinks *links, const int *to, int to_count, const int *from,
                       int from_count)
{
    for (int i = 1; i < to_count; i++) {
        float along = (float)(i * (from_count - 1)) / (to_count - 1);
        int below = (int)along;
        links->links[to[i]] = (ThrLink){{from[below], from[MIN(below + 1, from_count - 1)]},
                                        along - below,
                                        links->to_rest[to[i]].rotation};
    }
}

static void link_trunk(const ThrLinks *links)
{
    const ThrHumanoid *from = &links->from->humanoid;
    const ThrHumanoid *to = &links->to->humanoid;
    int ours[MAX_TRUNK_JOINTS], theirs[MAX_TRUNK_JOINTS];
    link_joint(links, to->hips, from->hips, glms_quat_identity());
    link_chain(links, ours, list_chain(links->to, to->hips, to->spine, to->chest, ours), theirs,
               list_chain(links->from, from->hips, from->spine, from->chest, theirs));
    if (to->head >= 0 && from->head >= 0) {
        link_chain(links, ours, list_chain(links->to, to->chest, -1, to->head, ours), theirs,
                   list_chain(links->from, from->chest, -1, from->head, theirs));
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

/* Returns the alignment of the lower bone. */
static versors link_limb(const ThrLinks *links, ThrLimb to, ThrLimb from, float folds)
{
    versors alignment;
    for (int is_lower = 0; is_lower < 2; is_lower++) {
        versors theirs = bone_frame(links->from_rest, from, is_lower, folds);
        /* A mirror turns a direction and a hinge opposite ways. */
        if (links->mirrors)
            theirs = glms_quat_mul(reflect_turn(links, theirs), (versors){{0, 0, 1, 0}});
        alignment = thr_rotation_change(bone_frame(links->to_rest, to, is_lower, folds), theirs);
        link_joint(links, is_lower ? to.middle : to.top, is_lower ? from.middle : from.top,
                   alignment);
    }
    return alignment;
}

/* A shoulder rises with its arm, so one that was modelled in a T-pose must come down. */
static versors align_shoulder(const ThrLinks *links, const ThrArm *ours, const ThrArm *theirs,
                              int side)
{
    const float share = 0.11f;
    vec3s down = {{0, -1, 0}};
    float excess = glms_vec3_angle(thr_span(links->to_rest, ours->upper, ours->lower), down) -
                   glms_vec3_angle(thr_span(links->from_rest, theirs->upper, theirs->lower), down);
    return thr_rotation_from_vector((vec3s){{0, 0, (side == THR_LEFT ? -share : share) * excess}});
}

static void link_side(const ThrLinks *links, int side)
{
    const ThrHumanoid *from = &links->from->humanoid;
    const ThrLeg *leg = &links->to->humanoid.legs[side];
    const ThrArm *arm = &links->to->humanoid.arms[side];
    const ThrLeg *their_leg = &from->legs[side ^ links->mirrors];
    const ThrArm *their_arm = &from->arms[side ^ links->mirrors];
    link_limb(links, thr_leg_limb(leg), thr_leg_limb(their_leg), -1);
    versors splay = thr_rotation_between(
        glms_vec3_sub(leg->tip, leg->heel),
        thr_links_reflect(links, glms_vec3_sub(their_leg->tip, their_leg->heel)));
    link_joint(links, leg->foot, their_leg->foot, splay);
    link_joint(links, arm->shoulder, their_arm->shoulder >= 0 ? their_arm->shoulder : from->chest,
               align_shoulder(links, arm, their_arm, side));
    link_joint(links, arm->hand, their_arm->hand,
               link_limb(links, thr_arm_limb(arm), thr_arm_limb(their_arm), 1));
}

/* Hands are modelled flat and spread, which nobody's are when walking. The palm faces the way
 * that the elbow's hinge runs. */
static void relax_fingers(const ThrLinks *links, int side)
{
    const ThrSkeleton *to = links->to;
    const ThrArm *arm = &to->humanoid.arms[side];
    guint fingers = 0;
    for (int i = arm->hand + 1; i < (int)to->joint_count; i++)
        fingers += thr_skeleton_is_under(to, i, arm->hand);
    versors forearm = bone_frame(links->to_rest, thr_arm_limb(arm), TRUE, 1);
    vec3s along = thr_rotate(forearm, THR_X_AXIS);
    vec3s curl =
        glms_vec3_scale(thr_rotate(forearm, THR_Z_AXIS),
                        glm_rad(side == THR_LEFT ? FINGER_CURL_DEGREES : -FINGER_CURL_DEGREES));
    float knuckles = 0.22f * glms_vec3_norm(thr_span(links->to_rest, arm->lower, arm->hand));
    for (int i = arm->hand + 1; fingers >= 4 && i < (int)to->joint_count; i++) {
        vec3s from_wrist = thr_span(links->to_rest, arm->hand, i);
        float out = glms_vec3_dot(from_wrist, along);
        gboolean is_thumb = glms_vec3_norm(thr_reject(from_wrist, along)) > 0.6f * out;
        if (thr_skeleton_is_under(to, i, arm->hand) && out > knuckles && !is_thumb) {
            versors bend = thr_rotation_from_vector(thr_unrotate(links->to_rest[i].rotation, curl));
            links->links[i].reference = glms_quat_mul(to->joints[i].rest.rotation, bend);
        }
    }
}

/* In a mirror each joint follows its twin: the one that lies opposite it, under its parent's twin.
 */
static void link_same_rig(const ThrLinks *links)
{
    const ThrSkeleton *to = links->to;
    float tolerance = 0.04f * thr_body_leg_length(&to->humanoid, links->to_rest);
    for (int i = to->humanoid.hips; i < (int)to->joint_count; i++) {
        if (!links->mirrors || i == to->humanoid.hips) {
            link_joint(links, i, i, glms_quat_identity());
            continue;
        }
        int parent = to->joints[i].parent;
        int above = parent < 0 ? -1 : links->links[parent].sources[0];
        vec3s opposite = thr_links_reflect(links, links->to_rest[i].translation);
        float nearest = tolerance;
        for (int j = 0; above >= 0 && j < (int)to->joint_count; j++) {
            float distance = glms_vec3_distance(links->to_rest[j].translation, opposite);
            if (to->joints[j].parent == above && distance < nearest) {
                nearest = distance;
                link_joint(links, i, j, glms_quat_identity());
            }
        }
    }
}

ThrLinks thr_links_new(const ThrSkeleton *from, const ThrSkeleton *to, ThrRetargetFlags flags)
{
    ThrLinks links = {from,
                      to,
                      g_new(ThrTransform, from->joint_count),
                      g_new(ThrTransform, to->joint_count),
                      (flags & THR_RETARGET_MIRROR) != 0,
                      g_new(ThrLink, to->joint_count)};
    thr_skeleton_place_rest(from, links.from_rest);
    thr_skeleton_place_rest(to, links.to_rest);
    for (guint i = 0; i < to->joint_count; i++)
        links.links[i] = (ThrLink){{-1, -1}, 0, to->joints[i].rest.rotation};
    if (flags & THR_RETARGET_SAME_RIG) {
        link_same_rig(&links);
    } else {
        relax_fingers(&links, THR_LEFT);
        relax_fingers(&links, THR_RIGHT);
    }
    link_trunk(&links);
    link_side(&links, THR_LEFT);
    link_side(&links, THR_RIGHT);
    return links;
}

void thr_links_clear(ThrLinks *links)
{
    g_free(links->from_rest);
    g_free(links->to_rest);
    g_free(links->links);
}

void thr_links_apply(const ThrLinks *links, const ThrTransform *from, ThrTransform *to)
{
    for (guint i = 0; i < links->to->joint_count; i++) {
        const ThrJoint *joint = &links->to->joints[i];
        const ThrLink *link = &links->links[i];
        to[i] = (ThrTransform){link->reference, joint->rest.translation};
        if (joint->parent >= 0)
            to[i] = thr_transform_mul(to[joint->parent], to[i]);
        if (link->sources[0] < 0)
            continue;
        versors turns[2];
        for (int j = 0; j < 2; j++)
            turns[j] = thr_rotation_change(links->from_rest[link->sources[j]].rotation,
                                           from[link->sources[j]].rotation);
        to[i].rotation =
            glms_quat_mul(reflect_turn(links, thr_rotation_mix(turns[0], turns[1], link->share)),
                          link->reference);
    }
}
