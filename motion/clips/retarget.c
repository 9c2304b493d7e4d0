#include "motion/clips/retarget.h"

#include "motion/clips/edit.h"
#include "motion/clips/hint.h"
#include "motion/clips/joint-map.h"
#include "motion/clips/plant.h"
#include "motion/clips/touch.h"
#include "motion/rig/fingers.h"
#include "motion/rig/seated.h"
#include "sim/scene/actions.h"

/* From hip to ankle when standing. A rig's knee is often set forward in a leg that is modelled
 * straight, so this is taken at rest, unless the rest pose is plainly bent. */
static float standing_leg(const ThrHumanoid *body, const ThrTransform *rest)
{
    float length = 0;
    for (int side = 0; side < 2; side++)
        length += glms_vec3_norm(thr_span(rest, body->legs[side].thigh, body->legs[side].foot)) / 2;
    return fmaxf(length, 0.96f * thr_body_leg_length(body, rest));
}

static float leg_scale(const ThrJointMap *map)
{
    return standing_leg(&map->to->humanoid, map->to_rest) /
           standing_leg(&map->from->humanoid, map->from_rest);
}

static float tempo(float scale)
{
    return 1 / sqrtf(glm_clamp(scale, 0.25f, 4));
}

float thr_retarget_speed_ratio(const ThrSkeleton *from, const ThrSkeleton *to)
{
    g_auto(ThrJointMap) map = thr_joint_map_new(from, to, 0);
    return leg_scale(&map) * tempo(leg_scale(&map));
}

static ThrClip *copy_frames(const ThrClip *clip, const ThrJointMap *map, float scale)
{
    gboolean mirrors = map->mirrors;

    ThrClip *copy =
        thr_clip_new(clip->name, mirrors ? thr_state_mirrored(clip->state) : clip->state,
                     clip->rate * tempo(scale), clip->frame_count, map->to->joint_count);
    copy->loops = clip->loops;
    copy->makeshift = clip->makeshift;
    for (guint i = 0; i < clip->frame_count; i++) {
        const ThrClipFrame *frame = &clip->frames[i];
        copy->frames[i] = (ThrClipFrame){
            .travel = {{frame->travel.x * (mirrors ? -scale : scale), frame->travel.y * scale}},
            .yaw = mirrors ? -frame->yaw : frame->yaw,
            .phase = frame->phase,
            .planted = {frame->planted[mirrors], frame->planted[!mirrors]},
        };
    }
    return copy;
}

/* The hips keep their height above the ankles, in proportion. */
static vec3s place_waist(const ThrJointMap *map, const ThrTransform *from, float scale)
{
    const ThrHumanoid *body = &map->from->humanoid;
    float their_ankle = map->from_rest[body->legs[0].foot].translation.y;
    float our_ankle = map->to_rest[map->to->humanoid.legs[0].foot].translation.y;
    vec3s waist = glms_vec3_scale(thr_joint_map_reflect(map, thr_body_waist(body, from)), scale);
    waist.y += our_ankle - their_ankle * scale;
    return waist;
}

static float wrist_level(const ThrJointMap *map, int side, const ThrTransform *from)
{
    ThrLimb theirs = thr_arm_limb(&map->from->humanoid.arms[side ^ map->mirrors]);
    ThrLimb ours = thr_arm_limb(&map->to->humanoid.arms[side]);
    return from[theirs.end].translation.y * thr_limb_length(ours, map->to_rest) /
           thr_limb_length(theirs, map->from_rest);
}

/* 0 for human feet, more for those that cannot bend at the toes, and near 1 for those of a cartoon
 * that are as long as its legs. */
static float foot_flatness(const ThrSkeleton *skeleton)
{
    const ThrLeg *leg = &skeleton->humanoid.legs[0];
    float foot = glms_vec3_distance(leg->heel, leg->tip) / thr_skeleton_leg_length(skeleton);
    return fmaxf(0.85f * glm_smoothstep(0.45f, 0.9f, foot), leg->toe < 0 ? 0.4f : 0);
}

static gboolean walks(const ThrClip *clip)
{
    return thr_move_of_state(clip->state) == THR_MOVE_WALK;
}

static void spread_arms(const ThrJointMap *map, ThrTransform *pose)
{
    const ThrHumanoid *body = &map->to->humanoid;
    versors chest =
        thr_rotation_delta(map->to_rest[body->chest].rotation, pose[body->chest].rotation);
    for (int side = 0; side < 2; side++) {
        float angle = fmaxf(body->arms[side].spread - map->from->humanoid.arms[side].spread, 0);
        vec3s turn = thr_rotate(chest, (vec3s){{0, 0, side == THR_LEFT ? angle : -angle}});
        thr_pose_turn(map->to, pose, body->arms[side].upper, thr_rotation_from_vector(turn));
    }
}

static gboolean poses_fingers(const ThrClip *clip, const ThrSkeleton *skeleton,
                              const ThrFingers *fingers)
{
    for (guint frame = 0; frame < clip->frame_count; frame++) {
        for (guint i = 0; i < fingers->count; i++) {
            int joint = fingers->joints[i].joint;
            versors rest = skeleton->joints[joint].rest.rotation;
            if (fabsf(glms_quat_dot(thr_clip_pose(clip, frame)[joint].rotation, rest)) < 0.999f)
                return TRUE;
        }
    }
    return FALSE;
}

/* Hands are modelled flat, which nobody's are, so fingers that the clip leaves alone relax. */
static void carry_fingers(const ThrJointMap *map, int side, const ThrClip *clip, ThrClip *result)
{
    ThrFingers theirs = thr_fingers_find(map->from, side ^ map->mirrors);
    ThrFingers ours = thr_fingers_find(map->to, side);
    gboolean posed = poses_fingers(clip, map->from, &theirs);
    for (guint i = 0; i < clip->frame_count && ours.count > 0; i++) {
        ThrCurl curl = posed ? thr_fingers_read(&theirs, map->from, thr_clip_pose(clip, i))
                             : (ThrCurl){THR_RELAXED_CURL, THR_RELAXED_CURL};
        thr_fingers_curl(&ours, map->to, curl, thr_clip_pose(result, i));
    }
}

static gboolean is_on_a_seat(const ThrClip *clip, const ThrSkeleton *skeleton, ThrTransform *global)
{
    thr_skeleton_to_global(skeleton, clip->poses, global);
    gboolean starts_seated = thr_body_sits(&skeleton->humanoid, global);
    thr_skeleton_to_global(skeleton, thr_clip_pose(clip, clip->frame_count - 1), global);
    return starts_seated || thr_body_sits(&skeleton->humanoid, global);
}

/* Angles alone would leave a hand over the lap, or in it, on a body of other proportions. */
static void keep_hands_on_lap(const ThrJointMap *map, const ThrFootIk *ik, const ThrTransform *from,
                              ThrTransform *pose)
{
    for (int side = 0; side < 2; side++) {
        int their_side = side ^ map->mirrors;
        ThrThigh theirs = thr_body_thigh(&map->from->humanoid, from, their_side);
        theirs.hip = thr_joint_map_reflect(map, theirs.hip);
        theirs.knee = thr_joint_map_reflect(map, theirs.knee);
        vec3s wrist = from[map->from->humanoid.arms[their_side].hand].translation;
        ThrLapHold hold = thr_lap_read(theirs, thr_joint_map_reflect(map, wrist));
        vec3s goal = thr_lap_point(thr_body_thigh(&map->to->humanoid, pose, side), hold);
        wrist = pose[map->to->humanoid.arms[side].hand].translation;
        thr_place_hand(ik, side, pose, glms_vec3_lerp(wrist, goal, hold.weight));
    }
}

ThrClip *thr_retarget(const ThrClip *clip, const ThrSkeleton *from, const ThrSkeleton *to,
                      ThrRetargetFlags flags)
{
    g_auto(ThrJointMap) map = thr_joint_map_new(from, to, flags);
    float scale = leg_scale(&map);
    ThrClip *result = copy_frames(clip, &map, scale);
    g_autofree ThrTransform *source = g_new(ThrTransform, from->joint_count);
    g_autofree vec3s *goals = g_new(vec3s, (gsize)clip->frame_count * 2);
    g_autofree vec2s *wrists = g_new(vec2s, clip->frame_count); /* their heights */
    ThrFootIk ik = {.clip = result,
                    .skeleton = to,
                    .rest = map.to_rest,
                    .goals = {goals, goals + clip->frame_count},
                    .shapes_feet = !(flags & THR_RETARGET_SAME_RIG),
                    .stands_tall = (flags & THR_RETARGET_STAND_TALL) != 0,
                    .flatness = walks(clip) ? foot_flatness(to) : 0};
    if (ik.flatness > 0)
        thr_clip_overlap_stances(result, glm_lerp(THR_MIN_OVERLAP, 0.4f, ik.flatness));
    for (guint i = 0; i < clip->frame_count; i++) {
        ThrTransform *pose = thr_clip_pose(result, i);
        thr_skeleton_to_global(from, thr_clip_pose(clip, i), source);
        thr_joint_map_apply(&map, source, pose);
        spread_arms(&map, pose);
        thr_pose_shift(
            to, pose, to->humanoid.hips,
            glms_vec3_sub(place_waist(&map, source, scale), thr_body_waist(&to->humanoid, pose)));
        for (int side = 0; side < 2; side++) {
            wrists[i].raw[side] = wrist_level(&map, side, source);
            const ThrLeg *theirs = &from->humanoid.legs[side ^ map.mirrors];
            vec3s span = thr_joint_map_reflect(&map, thr_span(source, theirs->thigh, theirs->foot));
            ik.goals[side][i] =
                glms_vec3_muladds(span, scale, pose[to->humanoid.legs[side].thigh].translation);
        }
    }
    thr_plant_feet(&ik);
    gboolean gestures = !(flags & THR_RETARGET_SAME_RIG) && thr_action_type(clip->state)->gesture;
    gboolean has_lap = !(flags & THR_RETARGET_SAME_RIG) && is_on_a_seat(clip, from, source);
    for (guint i = 0; i < clip->frame_count; i++) {
        ThrTransform *pose = thr_clip_pose(result, i);
        for (int side = 0; side < 2 && !(flags & THR_RETARGET_SAME_RIG); side++)
            thr_plant_hand(&ik, side, pose, wrists[i].raw[side]);
        if (has_lap || gestures) {
            thr_skeleton_to_global(from, thr_clip_pose(clip, i), source);
            thr_keep_touches(&map, &ik, source, pose);
        }
        if (has_lap)
            keep_hands_on_lap(&map, &ik, source, pose);
        thr_skeleton_to_local(to, pose, pose);
        for (int j = 0; j < (int)to->joint_count; j++) {
            if (!thr_skeleton_is_under(to, j, to->humanoid.hips))
                pose[j] = to->joints[j].rest;
            else if (j != to->humanoid.hips)
                pose[j].translation = to->joints[j].rest.translation;
        }
    }
    for (int side = 0; side < 2 && !(flags & THR_RETARGET_SAME_RIG); side++)
        carry_fingers(&map, side, clip, result);
    if (map.mirrors || ik.flatness > 0)
        thr_clip_compute_phase(result);
    return result;
}
