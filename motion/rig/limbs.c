/* Finds limbs by shape: they are pairs of like chains of joints that branch from one joint. Of all
 * such pairs, the legs and the arms are the two longest that are joined by a trunk. */
#include "motion/rig/humanoid.h"

#include "motion/rig/rotation.h"

#define MAX_LINKS 16

typedef struct {
    int joints[MAX_LINKS];
    int count;
    float length;
} Chain;

typedef struct {
    Chain sides[2];
    int fork; /* the parent of both */
} ChainPair;

typedef struct {
    const ThrHumanoidQuery *query;
    int *next;    /* the child that leads farthest on, or -1 */
    float *reach; /* how far it leads */
} Tree;

static float link_length(const Tree *tree, int from, int to)
{
    return glms_vec3_norm(thr_span(tree->query->global, from, to));
}

static void measure_tree(const Tree *tree)
{
    const ThrSkeleton *skeleton = tree->query->skeleton;
    for (guint i = 0; i < skeleton->joint_count; i++)
        tree->next[i] = -1;
    for (int i = (int)skeleton->joint_count - 1; i >= 0; i--) {
        int parent = skeleton->joints[i].parent;
        if (parent < 0 || !tree->query->eligible[i])
            continue;
        float reach = tree->reach[i] + link_length(tree, parent, i);
        if (reach >= tree->reach[parent]) {
            tree->reach[parent] = reach;
            tree->next[parent] = i;
        }
    }
}

static Chain follow(const Tree *tree, int first)
{
    Chain chain = {.length = tree->reach[first]};
    for (int at = first; at >= 0 && chain.count < MAX_LINKS; at = tree->next[at])
        chain.joints[chain.count++] = at;
    return chain;
}

static vec3s chain_end(const Tree *tree, const Chain *chain)
{
    return tree->query->global[chain->joints[chain->count - 1]].translation;
}

static gboolean holds(const Tree *tree, const ChainPair *pair, int joint)
{
    return thr_skeleton_is_under(tree->query->skeleton, joint, pair->sides[0].joints[0]) ||
           thr_skeleton_is_under(tree->query->skeleton, joint, pair->sides[1].joints[0]);
}

/* Paired chains are alike link by link, which a leg and a spine of the same length are not. */
static gboolean are_alike(const Tree *tree, const Chain *a, const Chain *b)
{
    float difference = fabsf(a->length - b->length);
    for (int i = 1; i < MIN(a->count, b->count); i++) {
        difference += fabsf(link_length(tree, a->joints[i - 1], a->joints[i]) -
                            link_length(tree, b->joints[i - 1], b->joints[i]));
    }
    return b->count >= 3 && difference < 0.25f * a->length;
}

/* The longest pair that is not part of `other`, which may be NULL. */
static gboolean find_pair(const Tree *tree, const ChainPair *other, ChainPair *best)
{
    const ThrSkeleton *skeleton = tree->query->skeleton;
    *best = (ChainPair){.fork = -1};
    for (int i = 0; i < (int)skeleton->joint_count; i++) {
        int fork = skeleton->joints[i].parent;
        Chain first = follow(tree, i);
        if (fork < 0 || first.count < 3 || first.length <= best->sides[0].length ||
            (other && holds(tree, other, i)))
            continue;
        for (int j = i + 1; j < (int)skeleton->joint_count; j++) {
            if (skeleton->joints[j].parent != fork || (other && holds(tree, other, j)))
                continue;
            Chain second = follow(tree, j);
            if (are_alike(tree, &first, &second))
                *best = (ChainPair){{first, second}, fork};
        }
    }
    return best->fork >= 0;
}

static float level(const Tree *tree, int joint, vec3s up)
{
    return glms_vec3_dot(tree->query->global[joint].translation, up);
}

/* The thigh starts the descent, the foot ends it, and the knee is nearest to half-way. */
static gboolean find_leg(const Tree *tree, const Chain *chain, vec3s up, ThrLeg *leg)
{
    const int *joints = chain->joints;
    int top = 0;
    while (top + 3 < chain->count &&
           link_length(tree, joints[top], joints[top + 1]) < 0.17f * chain->length)
        top++;
    float high = level(tree, joints[top], up);
    float low = glms_vec3_dot(chain_end(tree, chain), up);
    int ankle = top + 2;
    while (ankle + 1 < chain->count &&
           level(tree, joints[ankle], up) > glm_lerp(low, high, 0.23f) &&
           link_length(tree, joints[ankle], joints[ankle + 1]) >
               0.5f * link_length(tree, joints[ankle - 1], joints[ankle]) &&
           glms_vec3_dot(
               glms_vec3_normalize(thr_span(tree->query->global, joints[ankle + 1], joints[ankle])),
               up) > 0.85f)
        ankle++;
    float middle = (high + level(tree, joints[ankle], up)) / 2;
    int knee = top + 1;
    for (int i = knee + 1; i < ankle; i++) {
        if (fabsf(level(tree, joints[i], up) - middle) <
            fabsf(level(tree, joints[knee], up) - middle))
            knee = i;
    }
    *leg = (ThrLeg){.thigh = joints[top], .shin = joints[knee], .foot = joints[ankle]};
    return high > low;
}

/* The upper and the lower arm are the longest two links in a row. */
static void find_arm(const Tree *tree, const Chain *chain, ThrArm *arm)
{
    const int *joints = chain->joints;
    float best = -1;
    for (int i = 1; i + 1 < chain->count; i++) {
        float score = link_length(tree, joints[i - 1], joints[i]) *
                      link_length(tree, joints[i], joints[i + 1]);
        if (score > best) {
            best = score;
            *arm = (ThrArm){.upper = joints[i - 1], .lower = joints[i], .hand = joints[i + 1]};
        }
    }
}

/* Toes and knees point forward. Failing both, a character faces +z, or -y where z is up. */
static vec3s find_forward(const Tree *tree, const ChainPair *legs, const ThrHumanoid *body,
                          vec3s up)
{
    const ThrTransform *global = tree->query->global;
    vec3s forward = glms_vec3_scale((vec3s){{0, -1, 1}}, 0.005f * legs->sides[0].length);
    for (int i = 0; i < 2; i++) {
        const ThrLeg *leg = &body->legs[i];
        vec3s ankle = global[leg->foot].translation;
        vec3s straight = glms_vec3_center(global[leg->thigh].translation, ankle);
        forward = glms_vec3_add(forward, glms_vec3_sub(chain_end(tree, &legs->sides[i]), ankle));
        forward = glms_vec3_add(forward, glms_vec3_sub(global[leg->shin].translation, straight));
    }
    return thr_reject(forward, up);
}

static guint depth(const ThrSkeleton *skeleton, int joint)
{
    guint count = 0;
    for (; joint >= 0; joint = skeleton->joints[joint].parent)
        count++;
    return count;
}

gboolean thr_humanoid_find_limbs(const ThrHumanoidQuery *query, ThrHumanoid *humanoid)
{
    const ThrTransform *global = query->global;
    g_autofree int *next = g_new(int, query->skeleton->joint_count);
    g_autofree float *reach = g_new0(float, query->skeleton->joint_count);
    Tree tree = {query, next, reach};
    measure_tree(&tree);
    ChainPair pairs[2];
    if (!find_pair(&tree, NULL, &pairs[0]) || !find_pair(&tree, &pairs[0], &pairs[1]))
        return FALSE;
    /* A rig grows from its hips, so the legs fork first. */
    gboolean swap = depth(query->skeleton, pairs[1].fork) < depth(query->skeleton, pairs[0].fork);
    const ChainPair *legs = &pairs[swap];
    const ChainPair *arms = &pairs[!swap];
    vec3s feet =
        glms_vec3_center(chain_end(&tree, &legs->sides[0]), chain_end(&tree, &legs->sides[1]));
    vec3s up = glms_vec3_normalize(glms_vec3_sub(global[arms->fork].translation, feet));
    for (int i = 0; i < 2; i++) {
        if (!find_leg(&tree, &legs->sides[i], up, &humanoid->legs[i]))
            return FALSE;
        find_arm(&tree, &arms->sides[i], &humanoid->arms[i]);
    }
    ThrHumanoid found = *humanoid;
    vec3s left = glms_vec3_cross(up, find_forward(&tree, legs, &found, up));
    gboolean swap_legs =
        glms_vec3_dot(thr_span(global, found.legs[1].thigh, found.legs[0].thigh), left) < 0;
    gboolean swap_arms =
        glms_vec3_dot(thr_span(global, found.arms[1].upper, found.arms[0].upper), left) < 0;
    for (int side = 0; side < 2; side++) {
        humanoid->legs[side] = found.legs[side ^ swap_legs];
        humanoid->arms[side] = found.arms[side ^ swap_arms];
    }
    return TRUE;
}
