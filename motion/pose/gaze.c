#include "motion/pose/gaze.h"

#include "motion/rig/rotation.h"

/* Chosen by eye. Shares of a turn, and radians. */
#define OWN_YAW_KEPT 0.12f /* of the clips' motion of the head, so that nods and sways remain */
#define OWN_PITCH_KEPT 0.3f
#define TRUNK_YAW 0.15f     /* of a small turn */
#define TRUNK_YAW_GAIN 0.1f /* more for each radian */
#define TRUNK_PITCH 0.15f
#define MAX_TRUNK_YAW 0.65f
#define MAX_TRUNK_PITCH 0.3f
#define NECK_SHARE 0.45f /* of the rest, for the joints between the chest and the head */
#define MAX_CHAIN 64

/* The joints from the head down to the top of the skeleton, and their rotations in the root's
 * space.
 */
typedef struct {
    int joints[MAX_CHAIN];
    versors placed[MAX_CHAIN + 1];
    int count;
    int chest, spine; /* places in `joints` */
} Chain;

static gboolean read_chain(const ThrMotionDatabase *database, const ThrTransform *joints,
                           Chain *chain)
{
    const ThrSkeleton *skeleton = database->skeleton;
    chain->count = 0;
    chain->chest = chain->spine = -1;
    int joint = database->head.joint;
    for (; joint >= 0 && chain->count < MAX_CHAIN; joint = skeleton->joints[joint].parent) {
        chain->chest = joint == skeleton->humanoid.chest ? chain->count : chain->chest;
        chain->spine = joint == skeleton->humanoid.spine ? chain->count : chain->spine;
        chain->joints[chain->count++] = joint;
    }
    chain->placed[chain->count] = glms_quat_identity();
    for (int i = chain->count - 1; i >= 0; i--)
        chain->placed[i] = glms_quat_mul(chain->placed[i + 1], joints[chain->joints[i]].rotation);
    /* Where the neck hangs from the spine beside the chest, the spine alone is the trunk. */
    chain->chest = chain->chest > 0 ? chain->chest : chain->spine;
    return joint < 0 && chain->spine > 0;
}

/* The yaw and pitch at which the face points. */
static vec2s read_facing(const ThrMotionDatabase *database, const Chain *chain)
{
    versors rest = database->skeleton->joints[database->head.joint].rest.rotation;
    vec3s ahead = thr_unrotate(rest, thr_rotate(database->head.from_rest, THR_Z_AXIS));
    ahead = thr_rotate(chain->placed[0], ahead);
    return (vec2s){{atan2f(ahead.x, ahead.z), asinf(glm_clamp(ahead.y, -1, 1))}};
}

void thr_gaze_pose(const ThrMotionDatabase *database, ThrGaze gaze, float at_head,
                   ThrTransform *joints)
{
    Chain chain;
    if (gaze.weight <= 0 || !read_chain(database, joints, &chain))
        return;
    vec2s facing = read_facing(database, &chain);
    float righted = gaze.weight * (1 - at_head);
    vec2s turn = {{gaze.yaw - righted * (1 - OWN_YAW_KEPT) * facing.x,
                   gaze.pitch - righted * (1 - OWN_PITCH_KEPT) * facing.y}};
    float yaw_share = glm_lerp(TRUNK_YAW + TRUNK_YAW_GAIN * fabsf(turn.x), 1, at_head);
    float pitch_share = glm_lerp(TRUNK_PITCH, 1, at_head);
    vec2s trunk = {{MAX_TRUNK_YAW * tanhf(yaw_share * turn.x / MAX_TRUNK_YAW),
                    MAX_TRUNK_PITCH * tanhf(pitch_share * turn.y / MAX_TRUNK_PITCH)}};
    vec2s whole = glms_vec2_lerp(turn, trunk, at_head);

    vec3s right = {{-cosf(facing.x), 0, sinf(facing.x)}};
    versors parent = chain.placed[chain.spine + 1];
    for (int i = chain.spine; i >= 0; i--) {
        float of_neck =
            i == 0 ? 1 : NECK_SHARE * (chain.chest - i) / (float)MAX(chain.chest - 1, 1);
        vec2s angles =
            i >= chain.chest
                ? glms_vec2_scale(trunk, (chain.spine - i + 1.0f) / (chain.spine - chain.chest + 1))
                : glms_vec2_lerp(trunk, whole, of_neck);
        versors turned = glms_quat_mul(thr_yaw_rotation(angles.x), glms_quatv(angles.y, right));
        turned = glms_quat_mul(turned, chain.placed[i]);
        joints[chain.joints[i]].rotation =
            glms_quat_normalize(glms_quat_mul(glms_quat_conjugate(parent), turned));
        parent = turned;
    }
}
