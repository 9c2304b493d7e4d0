#include "motion/pose/leg-chain.h"

#include "motion/rig/rotation.h"

/* A leg's fold is 0 as the clip has it and -1 when straight. Above 0 each joint bends by that many
 * times its own angle and SLACK. Chosen by eye. */
#define MIN_FOLD (-0.8f)
#define MAX_FOLD 3.0f
#define SLACK 0.25f    /* radians */
#define MAX_ANGLE 2.5f /* radians */
#define BISECTIONS 7

/* The bones that are solved: all but the foot. */
typedef struct {
    int count;
    vec3s bones[THR_MAX_LEG_JOINTS];
    vec3s hinges[THR_MAX_LEG_JOINTS]; /* at the top of each but the first */
    float angles[THR_MAX_LEG_JOINTS];
} Bones;

void thr_leg_place(const ThrSkeleton *skeleton, const ThrLegChain *chain, float size,
                   const ThrTransform *pose, ThrPlacedLeg *leg)
{
    leg->chain = chain;
    leg->above = thr_joint_place(skeleton, pose, skeleton->joints[chain->joints[0]].parent);
    leg->sole = glms_vec3_scale(chain->sole, size);
    for (int i = 0; i < chain->joint_count; i++)
        leg->joints[i] =
            thr_transform_mul(i ? leg->joints[i - 1] : leg->above, pose[chain->joints[i]]);
}

void thr_leg_move(ThrPlacedLeg *leg, ThrTransform move)
{
    leg->above = thr_transform_mul(move, leg->above);
    for (int i = 0; i < leg->chain->joint_count; i++)
        leg->joints[i] = thr_transform_mul(move, leg->joints[i]);
}

ThrTransform thr_leg_sole(const ThrPlacedLeg *leg)
{
    ThrTransform last = leg->joints[leg->chain->joint_count - 1];
    return (ThrTransform){last.rotation, thr_transform_point(last, leg->sole)};
}

static void read_bones(const ThrPlacedLeg *leg, Bones *bones)
{
    const ThrLegChain *chain = leg->chain;
    bones->count = chain->joint_count - chain->has_foot;
    for (int i = 0; i < bones->count; i++) {
        vec3s end = i + 1 < chain->joint_count ? leg->joints[i + 1].translation
                                               : thr_leg_sole(leg).translation;
        bones->bones[i] = glms_vec3_sub(end, leg->joints[i].translation);
        if (i == 0)
            continue;
        bones->hinges[i] = thr_rotate(leg->joints[i - 1].rotation, chain->hinges[i]);
        vec3s cross = glms_vec3_cross(bones->bones[i - 1], bones->bones[i]);
        bones->angles[i] = fmaxf(atan2f(glms_vec3_dot(cross, bones->hinges[i]),
                                        glms_vec3_dot(bones->bones[i - 1], bones->bones[i])),
                                 0);
    }
}

static versors turn_of(const Bones *bones, int index, float fold)
{
    float angle = bones->angles[index];
    float more =
        fold < 0 ? fold * angle : fminf(fold * (angle + SLACK), fmaxf(MAX_ANGLE - angle, 0));
    /* Near enough to that angle, and much cheaper than a sine. */
    vec3s axis = glms_vec3_scale(bones->hinges[index], more / 2);
    return glms_quat_normalize((versors){{axis.x, axis.y, axis.z, 1}});
}

/* From the top of the first bone to the end of the last. */
static vec3s span_of(const Bones *bones, float fold)
{
    vec3s span = {0};
    for (int i = bones->count - 1; i >= 0; i--) {
        span = glms_vec3_add(span, bones->bones[i]);
        span = i > 0 ? thr_rotate(turn_of(bones, i, fold), span) : span;
    }
    return span;
}

/* From the top to where the last solved bone must end. */
static vec3s wanted_span(const ThrPlacedLeg *leg, ThrTransform sole)
{
    vec3s end = sole.translation;
    if (leg->chain->has_foot)
        end = glms_vec3_sub(end, thr_rotate(sole.rotation, leg->sole));
    return glms_vec3_sub(end, leg->joints[0].translation);
}

static float find_fold(const Bones *bones, float wanted)
{
    float own = glms_vec3_norm(span_of(bones, 0));
    float folds[2] = {wanted > own ? MIN_FOLD : 0, wanted > own ? 0 : MAX_FOLD};
    float spans[2] = {glms_vec3_norm(span_of(bones, folds[0])),
                      glms_vec3_norm(span_of(bones, folds[1]))};
    if (wanted > own) {
        /* A joint moves ever faster as it straightens, so the leg eases into its full length. */
        float room = fmaxf(spans[0] - own, 1e-9f);
        wanted = own + room * tanhf((wanted - own) / room);
    }
    for (int i = 0; i < BISECTIONS; i++) {
        float fold = (folds[0] + folds[1]) / 2;
        float span = glms_vec3_norm(span_of(bones, fold));
        folds[span < wanted] = fold;
        spans[span < wanted] = span;
    }
    return glm_lerp(folds[0], folds[1],
                    glm_clamp_zo((spans[0] - wanted) / fmaxf(spans[0] - spans[1], 1e-9f)));
}

void thr_leg_reach(const ThrPlacedLeg *leg, ThrTransform sole, float max_glide, ThrTransform *pose)
{
    const ThrLegChain *chain = leg->chain;
    Bones bones;
    read_bones(leg, &bones);
    vec3s wanted = wanted_span(leg, sole);
    float fold = bones.count > 1 ? find_fold(&bones, glms_vec3_norm(wanted)) : 0;
    vec3s span = span_of(&bones, fold);

    float glide = glm_clamp(glms_vec3_norm(wanted) - glms_vec3_norm(span), -max_glide, max_glide);
    ThrTransform *top = &pose[chain->joints[0]];
    top->translation = glms_vec3_muladds(
        thr_unrotate(leg->above.rotation, glms_vec3_normalize(wanted)), glide, top->translation);

    versors turn = thr_rotation_between(span, wanted);
    versors above = leg->above.rotation;
    for (int i = 0; i < chain->joint_count; i++) {
        if (i > 0 && i < bones.count)
            turn = glms_quat_mul(turn, turn_of(&bones, i, fold));
        versors rotation =
            i < bones.count ? glms_quat_mul(turn, leg->joints[i].rotation) : sole.rotation;
        pose[chain->joints[i]].rotation =
            glms_quat_normalize(glms_quat_mul(glms_quat_conjugate(above), rotation));
        above = rotation;
    }
}
