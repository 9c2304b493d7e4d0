#include "motion/export/reduce.h"

/* A planted foot that strays by a millimetre a frame is seen to creep, so all that carries a foot
 * gets only this share of the tolerance. */
#define FOOT_SHARE 0.1f
/* Over a turn of at most these radians, readers that blend rotations along an arc and readers that
 * blend their components agree to 0.002 mm a metre. */
#define MAX_TURN 0.08f
/* What is kept back from the tolerance for such differences, and for the rounding of floats. */
#define READERS_SHARE 0.1f

typedef struct {
    float reach;     /* no joint or vertex that the node moves is ever further from it */
    float tolerance; /* metres of error that it and its ancestors may cause in those */
    guint height;    /* nodes on the longest chain from it down */
    /* At each frame of the window, a bound on the error so far, in metres. */
    float error_bound[THR_REDUCE_WINDOW + 1];
} Node;

/* One channel of one node over one window. */
typedef struct {
    ThrTransform *transforms;
    guint8 *keys;
    gsize stride;
    ThrNodeChannel channel;
    Node *node;
    float allowed[THR_REDUCE_WINDOW + 1];
} Curve;

static guint parent_of(const ThrSkeleton *skeleton, guint node)
{
    return thr_joint_node(skeleton->joints[node - 1].parent);
}

static void measure_skin(const ThrAgentMotion *motion, guint worn, Node *nodes)
{
    const ThrModel *model = motion->character->model;
    const ThrMesh *mesh = &model->meshes[thr_actor_mesh(&motion->actor, worn)];
    g_autofree ThrTransform *rest = g_new(ThrTransform, model->skeleton.joint_count);
    thr_skeleton_global_rest(&model->skeleton, rest);
    for (const ThrVertex *at = mesh->vertices; at < mesh->vertices + mesh->vertex_count; at++) {
        if (model->skeleton.joint_count == 0) {
            nodes[THR_ROOT_NODE].reach =
                MAX(nodes[THR_ROOT_NODE].reach, glms_vec3_norm(at->position));
            continue;
        }
        for (int i = 0; i < 4 && at->weights[i] > 0; i++) {
            Node *node = &nodes[thr_joint_node(at->joints[i])];
            float distance = glms_vec3_distance(at->position, rest[at->joints[i]].translation);
            node->reach = MAX(node->reach, distance * motion->actor.size);
        }
    }
}

static void hold_foot(const ThrSkeleton *skeleton, int foot, float tolerance, Node *nodes)
{
    for (int joint = foot; joint >= 0; joint = skeleton->joints[joint].parent)
        nodes[thr_joint_node(joint)].tolerance = tolerance * FOOT_SHARE;
}

static void share_tolerance(const ThrSkeleton *skeleton, float tolerance, Node *nodes)
{
    for (guint node = 0; node <= skeleton->joint_count; node++)
        nodes[node].tolerance = tolerance * (1 - READERS_SHARE);
    nodes[THR_ROOT_NODE].tolerance = tolerance * FOOT_SHARE;
    for (int side = 0; skeleton->is_humanoid && side < 2; side++) {
        const ThrLeg *leg = &skeleton->humanoid.legs[side];
        hold_foot(skeleton, leg->toe >= 0 ? leg->toe : leg->foot, tolerance, nodes);
    }
    for (guint i = 0; i < skeleton->creature.leg_count; i++)
        hold_foot(skeleton, skeleton->creature.legs[i].end, tolerance, nodes);
}

/* Adds each node's bones to its reach, at their longest in the window. */
static void measure_bones(const ThrSkeleton *skeleton, const ThrTransform *window, guint frames,
                          Node *nodes)
{
    gsize stride = skeleton->joint_count + 1;
    for (guint node = skeleton->joint_count; node > THR_ROOT_NODE; node--) {
        float longest = 0;
        for (guint frame = 0; frame < frames; frame++)
            longest = MAX(longest, glms_vec3_norm2(window[frame * stride + node].translation));
        Node *parent = &nodes[parent_of(skeleton, node)];
        parent->reach = MAX(parent->reach, sqrtf(longest) + nodes[node].reach);
        parent->height = MAX(parent->height, nodes[node].height + 1);
    }
}

/* Interpolates `frame` between `from` and `to`. Returns a bound on the error, in metres. */
static float interpolate(const Curve *curve, guint from, guint to, guint frame, ThrTransform *value)
{
    const ThrTransform *start = &curve->transforms[from * curve->stride];
    const ThrTransform *end = &curve->transforms[to * curve->stride];
    ThrTransform posed = curve->transforms[frame * curve->stride];
    float share = (float)(frame - from) / (float)(to - from);
    *value = posed;
    if (curve->channel == THR_NODE_TRANSLATION) {
        value->translation = glms_vec3_lerp(start->translation, end->translation, share);
        return glms_vec3_distance(value->translation, posed.translation);
    }
    value->rotation = thr_rotation_mix(start->rotation, end->rotation, share);
    return thr_rotation_distance(value->rotation, posed.rotation) * curve->node->reach;
}

static gboolean can_skip(const Curve *curve, guint from, guint to)
{
    if (curve->channel == THR_NODE_ROTATION &&
        thr_rotation_distance(curve->transforms[from * curve->stride].rotation,
                              curve->transforms[to * curve->stride].rotation) > MAX_TURN)
        return FALSE;
    for (guint frame = from + 1; frame < to; frame++) {
        ThrTransform value;
        if (interpolate(curve, from, to, frame, &value) > curve->allowed[frame])
            return FALSE;
    }
    return TRUE;
}

/* Galloping search for the furthest frame that can be the next key. */
static guint next_key(const Curve *curve, guint from, guint last)
{
    guint to = from + 1;
    guint stride = 1;
    for (; to < last && can_skip(curve, from, MIN(to + stride, last)); stride *= 2)
        to = MIN(to + stride, last);
    for (stride /= 2; stride > 0; stride /= 2) {
        if (to + stride < last && can_skip(curve, from, to + stride))
            to += stride;
    }
    return to;
}

/* A channel may use its share of the tolerance that its ancestors left unused, so the slack reaches
 * the hands and the head, where it saves the most keys. */
static void reduce_curve(Curve *curve, guint frames)
{
    Node *node = curve->node;
    for (guint frame = 0; frame < frames; frame++)
        curve->allowed[frame] =
            MAX(node->tolerance - node->error_bound[frame], 0) / (node->height + 1);
    curve->keys[0] |= 1 << curve->channel;
    for (guint from = 0, to; from + 1 < frames; from = to) {
        to = next_key(curve, from, frames - 1);
        curve->keys[to * curve->stride] |= 1 << curve->channel;
        for (guint frame = from + 1; frame < to; frame++)
            node->error_bound[frame] +=
                interpolate(curve, from, to, frame, &curve->transforms[frame * curve->stride]);
    }
}

guint8 *thr_reduce(const ThrAgentMotion *motion, ThrTransform *transforms, float tolerance)
{
    const ThrSkeleton *skeleton = &motion->character->model->skeleton;
    gsize count = thr_node_count(motion->character->model);
    guint8 *keys = g_new0(guint8, count * motion->frame_count);
    g_autofree Node *unposed = g_new0(Node, count);
    g_autofree Node *nodes = g_new(Node, count);
    for (guint i = 0; i < thr_actor_mesh_count(&motion->actor); i++)
        measure_skin(motion, i, unposed);
    share_tolerance(skeleton, tolerance, unposed);
    for (guint first = 0, frames; first + 1 < motion->frame_count; first += frames - 1) {
        frames = THR_REDUCE_WINDOW - (motion->first_frame + first) % THR_REDUCE_WINDOW + 1;
        frames = MIN(frames, motion->frame_count - first);
        memcpy(nodes, unposed, count * sizeof *nodes);
        measure_bones(skeleton, transforms + first * count, frames, nodes);
        for (guint node = 0; node < count; node++) {
            if (node != THR_ROOT_NODE)
                memcpy(nodes[node].error_bound, nodes[parent_of(skeleton, node)].error_bound,
                       sizeof nodes->error_bound);
            gsize start = first * count + node;
            for (ThrNodeChannel channel = 0; channel < THR_NODE_CHANNEL_COUNT; channel++) {
                Curve curve = {
                    .transforms = transforms + start,
                    .keys = keys + start,
                    .stride = count,
                    .channel = channel,
                    .node = &nodes[node],
                };
                reduce_curve(&curve, frames);
            }
        }
    }
    return keys;
}
