#include "motion/clips/touch.h"

#include "motion/rig/anatomy.h"

/* In forearms. Wrists that are nearer than the first keep their places, and beyond the second their
 * arms keep their angles. Chosen by eye. */
#define HANDS_NEAR 0.8f
#define HANDS_FAR 2.0f
#define HEAD_NEAR 0.9f
#define HEAD_FAR 1.4f

static float forearm(const ThrSkeleton *skeleton, const ThrTransform *rest)
{
    const ThrArm *arm = &skeleton->humanoid.arms[THR_LEFT];
    return glms_vec3_norm(thr_span(rest, arm->lower, arm->hand));
}

void thr_keep_touches(const ThrJointMap *map, const ThrFootIk *ik, const ThrTransform *from,
                      ThrTransform *pose)
{
    const ThrHumanoid *theirs = &map->from->humanoid, *ours = &map->to->humanoid;
    float unit = forearm(map->from, map->from_rest);
    float scale = forearm(map->to, map->to_rest) / unit;
    int wrists[] = {theirs->arms[map->mirrors].hand, theirs->arms[!map->mirrors].hand};
    vec3s goals[] = {pose[ours->arms[0].hand].translation, pose[ours->arms[1].hand].translation};
    for (int side = 0; side < 2 && theirs->head >= 0 && ours->head >= 0; side++) {
        vec3s offset = thr_joint_map_reflect(map, thr_span(from, theirs->head, wrists[side]));
        goals[side] = glms_vec3_lerp(
            goals[side], glms_vec3_muladds(offset, scale, pose[ours->head].translation),
            glm_smoothstep(HEAD_FAR, HEAD_NEAR, glms_vec3_norm(offset) / unit));
    }
    vec3s apart = thr_joint_map_reflect(map, thr_span(from, wrists[0], wrists[1]));
    vec3s excess = glms_vec3_muladds(apart, -scale, glms_vec3_sub(goals[1], goals[0]));
    float share = glm_smoothstep(HANDS_FAR, HANDS_NEAR, glms_vec3_norm(apart) / unit) / 2;
    for (int side = 0; side < 2; side++)
        thr_place_hand(ik, side, pose,
                       glms_vec3_muladds(excess, side ? -share : share, goals[side]));
}
