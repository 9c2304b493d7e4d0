#include "motion/match/creature-body.h"

#include "motion/rig/names.h"
#include "motion/rig/rotation.h"

/* Chosen by eye. */
#define MIN_TRUNK_LENGTH 0.35f /* of the legs' height */
#define MIDLINE_WIDTH 0.04f    /* likewise */
#define MAX_SPINE_SHARE 0.95f  /* the head and the tail turn this much of the bend, at most */
#define LEVELLING 0.45f        /* of the pitch, by the whole neck or tail */
#define STANDING_DRIFT 0.25f   /* of a leg's height, from its stance */
#define STRAIGHT_BEND 0.02f    /* the sine at which a joint's own bend outweighs the usual one */

static void measure_leg(const ThrMotionDatabase *database, const ThrCreatureLeg *leg,
                        const ThrTransform *rest, ThrLegChain *chain)
{
    const ThrSkeleton *skeleton = database->skeleton;
    *chain = (ThrLegChain){
        .joint_count = 1,
        .has_foot = leg->has_foot,
        .sole = thr_transform_point(thr_transform_invert(rest[leg->end]), leg->sole),
        .flat = rest[leg->end].rotation,
        .height = rest[leg->top].translation.y,
    };
    for (int at = leg->end; at != leg->top; at = skeleton->joints[at].parent) {
        chain->joint_count++;
        chain->length += glms_vec3_norm(skeleton->joints[at].rest.translation);
    }
    chain->length += leg->has_foot ? 0 : glms_vec3_norm(chain->sole);
    for (int i = chain->joint_count, at = leg->end; i-- > 0; at = skeleton->joints[at].parent)
        chain->joints[i] = at;
    for (int i = leg->end + 1; leg->has_foot && i < (int)skeleton->joint_count &&
                               thr_skeleton_is_under(skeleton, i, leg->end);
         i++)
        chain->toe_count++;
    float ahead = 0;
    for (int i = 1; i <= chain->toe_count; i++)
        ahead = fmaxf(ahead, rest[leg->end + i].translation.z - leg->sole.z);
    chain->tip = thr_unrotate(chain->flat, (vec3s){{0, 0, ahead}});
    chain->stance = thr_transform_point(
        thr_joint_place(skeleton, database->actions[0].neutral, leg->end), chain->sole);
    chain->stance.y = 0;
}

static void find_girdles(ThrCreatureBody *body, const ThrCreature *creature)
{
    guint counts[2] = {0};
    float middle = 0;
    for (guint i = 0; i < body->leg_count; i++)
        middle += creature->legs[i].sole.z / body->leg_count;
    for (guint i = 0; i < body->leg_count; i++) {
        ThrLegChain *leg = &body->legs[i];
        leg->girdle = creature->legs[i].sole.z > middle ? THR_FORE : THR_HIND;
        body->girdles[leg->girdle] += leg->stance.z;
        counts[leg->girdle]++;
    }
    for (int girdle = 0; girdle < 2; girdle++)
        body->girdles[girdle] /= MAX(counts[girdle], 1);
    body->length = body->girdles[THR_FORE] - body->girdles[THR_HIND];
    if (MIN(counts[0], counts[1]) >= 2 && body->length > MIN_TRUNK_LENGTH * body->leg_height)
        return;
    body->length = 0;
    for (guint i = 0; i < body->leg_count; i++)
        body->legs[i].girdle = THR_HIND;
}

/* The axis of a joint's bend times its sine, in its parent's space. */
static vec3s bend_of(const ThrLegChain *leg, int index, const ThrTransform *pose)
{
    ThrTransform joint = pose[leg->joints[index]];
    vec3s next =
        index + 1 < leg->joint_count ? pose[leg->joints[index + 1]].translation : leg->sole;
    return glms_vec3_cross(glms_vec3_normalize(joint.translation),
                           glms_vec3_normalize(thr_rotate(joint.rotation, next)));
}

/* A joint folds as it does in the slowest gait. One that stays straight folds as a horse's knee or
 * hock does. */
static void find_hinges(const ThrMotionDatabase *database, const ThrCreatureBody *body,
                        const ThrTransform *rest, ThrLegChain *leg)
{
    const ThrClipSegment *segment = body->gaits.items[0].segment;
    const ThrClip *clip = (segment ? segment->runtime : database->clips)->clip;
    gboolean folds_back = leg->girdle == THR_FORE || body->length == 0;
    for (int i = 1; i < leg->joint_count; i++) {
        vec3s sum = thr_unrotate(rest[leg->joints[i - 1]].rotation,
                                 (vec3s){{folds_back ? STRAIGHT_BEND : -STRAIGHT_BEND, 0, 0}});
        for (guint frame = 0; frame < clip->frame_count; frame++)
            sum = glms_vec3_muladds(bend_of(leg, i, thr_clip_pose(clip, frame)),
                                    1.0f / clip->frame_count, sum);
        leg->hinges[i] = glms_vec3_normalize(sum);
    }
}

/* The head, or else the joint of the midline that is farthest ahead; for -1, farthest back. */
static int find_extremity(const ThrSkeleton *skeleton, const ThrCreatureBody *body,
                          const ThrTransform *rest, float direction)
{
    int best = 0;
    for (int i = 0; i < (int)skeleton->joint_count; i++) {
        vec3s at = rest[i].translation;
        if (fabsf(at.x) > MIDLINE_WIDTH * body->leg_height)
            continue;
        if (direction * at.z > 0 &&
            thr_joint_name_read(skeleton->joints[i].name).part == THR_BODY_HEAD)
            return i;
        best = direction * at.z > direction * rest[best].translation.z ? i : best;
    }
    return best;
}

static gboolean bears_leg(const ThrCreatureBody *body, const ThrSkeleton *skeleton, int joint)
{
    for (guint i = 0; i < body->leg_count; i++) {
        if (thr_skeleton_is_under(skeleton, body->legs[i].joints[0], joint))
            return TRUE;
    }
    return FALSE;
}

/* Lists the joints from the head or the tail to where the two meet, with shares that are still
 * against the root. The body is laid along an arc: each bone turns by how far ahead its middle is.
 */
static void trace_spine(const ThrCreatureBody *body, const ThrSkeleton *skeleton,
                        const ThrTransform *rest, const int ends[2], int girdle,
                        ThrSpineJoint *joints)
{
    float middle = (body->girdles[THR_HIND] + body->girdles[THR_FORE]) / 2;
    int free_count = 0;
    for (int at = ends[girdle], child = at; at >= 0; child = at, at = skeleton->joints[at].parent) {
        float ahead = (rest[at].translation.z + rest[child].translation.z) / 2 - middle;
        int parent = skeleton->joints[at].parent;
        versors above = parent < 0 ? glms_quat_identity() : rest[parent].rotation;
        gboolean is_free = fabsf(ahead) > body->length / 2 && !bears_leg(body, skeleton, at);
        joints[at] = (ThrSpineJoint){.joint = at,
                                     .up = thr_unrotate(above, THR_Y_AXIS),
                                     .left = thr_unrotate(above, THR_X_AXIS),
                                     .share = MAX_SPINE_SHARE *
                                              sinf(glm_clamp(ahead / body->length, -1.5f, 1.5f)),
                                     .levelling = is_free ? LEVELLING : 0,
                                     .is_tail = girdle == THR_HIND};
        free_count += is_free;
        if (thr_skeleton_is_under(skeleton, ends[!girdle], at))
            break;
    }
    for (int at = ends[girdle]; at >= 0 && free_count > 0; at = skeleton->joints[at].parent)
        joints[at].levelling /= free_count;
}

static void find_spine(ThrCreatureBody *body, const ThrSkeleton *skeleton, const ThrTransform *rest)
{
    g_autofree ThrSpineJoint *joints = g_new(ThrSpineJoint, skeleton->joint_count);
    for (guint i = 0; i < skeleton->joint_count; i++)
        joints[i] = (ThrSpineJoint){.joint = -1};
    const int ends[2] = {[THR_HIND] = find_extremity(skeleton, body, rest, -1),
                         [THR_FORE] = find_extremity(skeleton, body, rest, 1)};
    trace_spine(body, skeleton, rest, ends, THR_HIND, joints);
    trace_spine(body, skeleton, rest, ends, THR_FORE, joints);
    body->spine.items = g_new(ThrSpineJoint, skeleton->joint_count);
    for (guint i = 0; i < skeleton->joint_count; i++) {
        ThrSpineJoint joint = joints[i];
        int parent = skeleton->joints[i].parent;
        joint.share -= parent < 0 ? 0 : joints[parent].share;
        if (joint.joint >= 0)
            body->spine.items[body->spine.count++] = joint;
    }
}

/* False for sitting, rearing and flying, which planted feet would tear. An idle may lift a paw now
 * and then, and is planted all the same. */
static gboolean stands(const ThrCreatureBody *body, const ThrSkeleton *skeleton,
                       const ThrRuntimeClip *runtime)
{
    const ThrClip *clip = runtime->clip;
    for (const ThrLegChain *leg = body->legs; leg < body->legs + body->leg_count; leg++) {
        guint strays = 0;
        for (guint frame = 0; frame < clip->frame_count; frame++) {
            ThrTransform end = thr_joint_place(skeleton, thr_clip_pose(clip, frame),
                                               leg->joints[leg->joint_count - 1]);
            strays += glms_vec3_distance(thr_transform_point(end, leg->sole), leg->stance) >
                      STANDING_DRIFT * leg->height;
        }
        if (strays > (runtime->traits.idles ? clip->frame_count / 2 : 0))
            return FALSE;
    }
    return TRUE;
}

ThrCreatureBody *thr_creature_body_new(const ThrMotionDatabase *database)
{
    const ThrSkeleton *skeleton = database->skeleton;
    const ThrCreature *creature = &skeleton->creature;
    if (creature->leg_count == 0)
        return NULL;
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    ThrCreatureBody *body = g_new0(ThrCreatureBody, 1);
    body->leg_count = creature->leg_count;
    for (guint i = 0; i < body->leg_count; i++) {
        measure_leg(database, &creature->legs[i], rest, &body->legs[i]);
        body->leg_height += body->legs[i].height / body->leg_count;
    }
    find_girdles(body, creature);
    body->stands = g_new(gboolean, database->segment_count);
    for (guint i = 0; i < database->segment_count; i++)
        body->stands[i] = stands(body, skeleton, database->segments[i].runtime);
    thr_creature_body_learn_gaits(body, database);
    for (guint i = 0; i < body->leg_count; i++)
        find_hinges(database, body, rest, &body->legs[i]);
    if (body->length > 0)
        find_spine(body, skeleton, rest);
    return body;
}

void thr_creature_body_free(ThrCreatureBody *body)
{
    if (!body)
        return;
    g_free(body->spine.items);
    g_free(body->stands);
    g_free(body->gaits.items);
    g_free(body);
}
