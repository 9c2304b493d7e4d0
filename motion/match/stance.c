#include "motion/match/stance.h"

/* Shares of the leg's length. A span is from hip to ankle. */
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
void thr_stance_correct(const ThrRepertoire *repertoire, ThrReel *reel)
{
    const ThrSkeleton *skeleton = repertoire->skeleton;
    if (!skeleton->is_humanoid || reel->traits.marked || reel->traits.runs)
        return;
    float span = 0;
    for (guint frame = 0; frame < reel->clip->frame_count; frame++) {
        const vec4s *sides = reel->hips[frame].sides;
        span += MAX(sides[THR_LEFT].w, sides[THR_RIGHT].w) / reel->clip->frame_count;
    }
    float leg = repertoire->leg_length;

    float rise = glm_clamp((reel->traits.idles ? UPRIGHT_SPAN : WALKING_SPAN) * leg - span, 0,
                           MAX_STRAIGHTENING * leg);
    for (gsize frame = 0; frame < reel->frame_count; frame++) {
        ThrHips *hips = &reel->hips[frame];
        vec4s middle = glms_vec4_lerp(hips->sides[THR_LEFT], hips->sides[THR_RIGHT], 0.5f);
        float out = hypotf(middle.x, middle.z) / (FURTHEST_SWAY * leg) + 1e-6f;
        float back = tanhf(out) / out - 1;
        shift_body(skeleton, reel->poses + frame * skeleton->joint_count, hips,
                   (vec3s){{middle.x * back, rise, middle.z * back}});
    }
}

void thr_stance_read(const ThrRepertoire *repertoire, const ThrTransform *pose, ThrSpot feet[2])
{
    for (int side = 0; side < 2 && repertoire->skeleton->is_humanoid; side++) {
        const ThrLimb *limb = &repertoire->limbs[side];
        ThrTransform foot = thr_joint_place(repertoire->skeleton, pose, limb->joints.foot);
        float pitch;
        feet[side] = thr_limb_read(limb, foot, &pitch);
        feet[side].at.y = 0;
    }
}

/* The slowest straight loop. Its mean is even on both sides, whereas an idle may lean on one leg
 * or fold its arms, which would make a limp of small steps. */
static const ThrReel *plainest_reel(const ThrRepertoire *repertoire, guint action)
{
    const ThrReel *best = NULL;
    float least = INFINITY;
    for (guint i = 0; i < repertoire->piece_count; i++) {
        const ThrPiece *piece = &repertoire->pieces[i];
        const ThrStep *step = piece->step;
        float odd = 100;
        if (step) {
            odd = piece->reel->speed + 10 * (fabsf(step->move.yaw) + fabsf(step->move.at.x)) +
                  (piece->reel->clip->loops && step->move.at.z > 0.05f ? 0 : 20);
        }
        odd += piece->reel->clip->borrowed ? 5 : 0;
        if (piece->action == action && odd < least) {
            least = odd;
            best = piece->reel;
        }
    }
    return best;
}

static void stand_upright(const ThrRepertoire *repertoire, ThrAction *action)
{
    const ThrLimb *limb = &repertoire->limbs[THR_LEFT];
    vec4s *sides = action->neutral_hips.sides;
    float span = UPRIGHT_SPAN * limb->length;
    float rise = limb->ankle.x + span - (sides[THR_LEFT].y + sides[THR_RIGHT].y) / 2;
    shift_body(repertoire->skeleton, action->neutral, &action->neutral_hips, (vec3s){{0, rise, 0}});
    sides[THR_LEFT].w = sides[THR_RIGHT].w = span;
}

void thr_stance_learn(ThrRepertoire *repertoire, guint index)
{
    ThrAction *action = &repertoire->actions[index];
    action->reel = plainest_reel(repertoire, index);
    action->neutral = thr_reel_mean_pose(action->reel);
    action->neutral_hips = thr_hips_read(repertoire->skeleton, action->neutral);
    if (!thr_action_steps(action))
        return;
    ThrSpot *feet = action->stance;
    thr_stance_read(repertoire, action->neutral, feet);
    float hip = repertoire->limbs[THR_LEFT].hip_aside;
    float aside = MAX((feet[THR_LEFT].at.x - feet[THR_RIGHT].at.x) / 2, hip);
    float splay = glm_clamp((feet[THR_LEFT].yaw - feet[THR_RIGHT].yaw) / 2, 0, glm_rad(12));
    const vec4s *sides = action->neutral_hips.sides;
    float ahead = (sides[THR_LEFT].z + sides[THR_RIGHT].z) / 2 - 0.03f * repertoire->leg_length;
    feet[THR_LEFT] = (ThrSpot){{{aside, 0, ahead}}, splay};
    feet[THR_RIGHT] = (ThrSpot){{{-aside, 0, ahead}}, -splay};
    if (index == 0)
        stand_upright(repertoire, action);
}
