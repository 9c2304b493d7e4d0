#include "motion/match/stance.h"

#include "motion/clips/style.h"

/* Chosen by eye. Shares of the leg's length; a span is from hip to ankle. */
#define UPRIGHT_SPAN 0.993f
#define WALKING_SPAN 0.985f /* the mean of the straighter leg */
#define MAX_STRAIGHTENING 0.04f
#define FURTHEST_SWAY 0.1f /* of the hips from the root */

/* Moves the body within the root's space, as if the feet followed it only across the ground. */
static void shift_body(const ThrSkeleton *skeleton, ThrTransform *pose, ThrHips *hips, vec3s shift)
{
    int joint = skeleton->humanoid.hips;
    versors above = thr_joint_place(skeleton, pose, skeleton->joints[joint].parent).rotation;
    pose[joint].translation =
        glms_vec3_add(pose[joint].translation, thr_rotate(glms_quat_conjugate(above), shift));
    for (int side = 0; side < 2; side++)
        hips->sides[side] = glms_vec4_add(hips->sides[side], glms_vec4(shift, shift.y));
}

/* Capture on another skeleton comes out with knees a little too bent, which reads as a crouch. And
 * an idle may shift its weight far to one side, where the simulation left no room for it. */
void thr_stance_correct(const ThrMotionDatabase *database, ThrRuntimeClip *runtime)
{
    const ThrSkeleton *skeleton = database->skeleton;
    if (!skeleton->is_humanoid || runtime->traits.marked || runtime->traits.runs)
        return;
    float span = 0;
    for (guint frame = 0; frame < runtime->clip->frame_count; frame++) {
        const vec4s *sides = runtime->hips[frame].sides;
        span += MAX(sides[THR_LEFT].w, sides[THR_RIGHT].w) / runtime->clip->frame_count;
    }
    float leg = database->leg_length;

    float rise = glm_clamp((runtime->traits.idles ? UPRIGHT_SPAN : WALKING_SPAN) * leg - span, 0,
                           MAX_STRAIGHTENING * leg);
    for (gsize frame = 0; frame < runtime->frame_count; frame++) {
        ThrHips *hips = &runtime->hips[frame];
        vec4s middle = glms_vec4_lerp(hips->sides[THR_LEFT], hips->sides[THR_RIGHT], 0.5f);
        float out = hypotf(middle.x, middle.z) / (FURTHEST_SWAY * leg) + 1e-6f;
        float back = tanhf(out) / out - 1;
        shift_body(skeleton, runtime->poses + frame * skeleton->joint_count, hips,
                   (vec3s){{middle.x * back, rise, middle.z * back}});
    }
}

void thr_stance_read(const ThrMotionDatabase *database, const ThrTransform *pose, ThrSpot feet[2])
{
    for (int side = 0; side < 2 && database->skeleton->is_humanoid; side++) {
        const ThrLimbMetrics *limb = &database->limbs[side];
        ThrTransform foot = thr_joint_place(database->skeleton, pose, limb->joints.foot);
        float pitch;
        feet[side] = thr_limb_read(limb, foot, &pitch);
        feet[side].at.y = 0;
    }
}

/* The slowest straight loop. Its mean is even on both sides, whereas an idle may lean on one leg
 * or fold its arms, which would make a limp of small steps. */
static const ThrRuntimeClip *plainest_clip(const ThrMotionDatabase *database, guint action)
{
    const ThrRuntimeClip *best = NULL;
    float min_cost = INFINITY;
    for (guint i = 0; i < database->segment_count; i++) {
        const ThrClipSegment *segment = &database->segments[i];
        const ThrClipStep *step = segment->step;
        float cost = 100;
        if (step) {
            cost = segment->runtime->speed + 10 * (fabsf(step->move.yaw) + fabsf(step->move.at.x)) +
                   (segment->runtime->clip->loops && step->move.at.z > 0.05f ? 0 : 20);
        }
        cost += segment->runtime->clip->borrowed ? 5 : 0;
        if (segment->action == action && cost < min_cost) {
            min_cost = cost;
            best = segment->runtime;
        }
    }
    return best;
}

static void stand_upright(const ThrMotionDatabase *database, ThrTransform *pose, ThrHips *hips)
{
    const ThrLimbMetrics *limb = &database->limbs[THR_LEFT];
    vec4s *sides = hips->sides;
    float span = UPRIGHT_SPAN * limb->length;
    float rise = limb->ankle.x + span - (sides[THR_LEFT].y + sides[THR_RIGHT].y) / 2;
    shift_body(database->skeleton, pose, hips, (vec3s){{0, rise, 0}});
    sides[THR_LEFT].w = sides[THR_RIGHT].w = span;
}

static const ThrRuntimeClip *find_style_walk(const ThrMotionDatabase *database, guint style)
{
    const ThrRuntimeClip *best = NULL;
    for (guint i = 0; style > 0 && i < database->clip_count; i++) {
        const ThrClip *clip = database->clips[i].clip;
        if (clip->style == style && thr_style_is_better_walk(clip, best ? best->clip : NULL))
            best = &database->clips[i];
    }
    return best;
}

static void learn_styles(ThrMotionDatabase *database)
{
    for (guint i = 0; i < database->clip_count; i++) {
        ThrRuntimeClip *walk = &database->clips[i];
        walk->style_walk = find_style_walk(database, walk->clip->style);
        if (walk->style_walk != walk)
            continue;
        walk->neutral = thr_runtime_clip_mean_pose(walk);
        walk->neutral_hips = thr_hips_read(database->skeleton, walk->neutral);
        stand_upright(database, walk->neutral, &walk->neutral_hips);
    }
}

void thr_stance_learn(ThrMotionDatabase *database, guint index)
{
    ThrActionClips *action = &database->actions[index];
    action->runtime = plainest_clip(database, index);
    action->neutral = thr_runtime_clip_mean_pose(action->runtime);
    action->neutral_hips = thr_hips_read(database->skeleton, action->neutral);
    if (index == 0)
        learn_styles(database);
    if (!thr_action_has_steps(action))
        return;
    ThrSpot *feet = action->stance;
    thr_stance_read(database, action->neutral, feet);
    float hip = database->limbs[THR_LEFT].hip_aside;
    float aside = MAX((feet[THR_LEFT].at.x - feet[THR_RIGHT].at.x) / 2, hip);
    float splay = glm_clamp((feet[THR_LEFT].yaw - feet[THR_RIGHT].yaw) / 2, 0, glm_rad(12));
    const vec4s *sides = action->neutral_hips.sides;
    float ahead = (sides[THR_LEFT].z + sides[THR_RIGHT].z) / 2 - 0.03f * database->leg_length;
    feet[THR_LEFT] = (ThrSpot){{{aside, 0, ahead}}, splay};
    feet[THR_RIGHT] = (ThrSpot){{{-aside, 0, ahead}}, -splay};
    if (index == 0)
        stand_upright(database, action->neutral, &action->neutral_hips);
}
