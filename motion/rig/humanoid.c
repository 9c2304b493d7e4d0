#include "motion/rig/humanoid.h"

#include "motion/rig/anatomy.h"
#include "motion/rig/names.h"

typedef struct {
    const ThrHumanoidQuery *query;
    const ThrJoint *joints;
    int count;
    ThrJointName *names;
    ThrHumanoid *body;
    float leg; /* its length */
} Search;

/* Puts the artist's choices over whatever has been found, and returns whether there are any. */
static gboolean apply_bone_map(const Search *search)
{
    ThrHumanoidPart parts[THR_HUMANOID_PARTS];
    thr_humanoid_list_parts(search->body, parts);
    gboolean has_any = FALSE;
    for (int i = 0; search->query->given && i < THR_HUMANOID_PARTS; i++) {
        if (search->query->given[i] >= 0) {
            *parts[i].joint = search->query->given[i];
            has_any = TRUE;
        }
    }
    return has_any;
}

static gboolean is_under(const Search *search, int joint, int ancestor)
{
    return thr_skeleton_is_under(search->query->skeleton, joint, ancestor);
}

static gboolean has_skin(const Search *search, int joint)
{
    return search->query->weights && search->query->weights[joint] > 0;
}

static float distance_to(const Search *search, int joint, vec3s point)
{
    return glms_vec3_distance(search->query->global[joint].translation, point);
}

static int common_ancestor(const Search *search, int a, int b)
{
    while (a >= 0 && !is_under(search, b, a))
        a = search->joints[a].parent;
    return a;
}

/* The joint that is most surely named for a part, and the topmost of equals. */
static int named(const Search *search, ThrBodyPart part, int side)
{
    int best = -1;
    int min_ambiguity = G_MAXINT;
    for (int i = 0; i < search->count; i++) {
        ThrJointName name = search->names[i];
        int ambiguity = 2 * name.ambiguity + !has_skin(search, i);
        if (search->query->eligible[i] && name.part == part && name.side == side &&
            ambiguity < min_ambiguity) {
            best = i;
            min_ambiguity = ambiguity;
        }
    }
    return best;
}

static gboolean is_limb(const Search *search, int top, int middle, int end)
{
    if (top < 0 || middle < 0 || end < 0 || is_under(search, top, middle) ||
        is_under(search, middle, end))
        return FALSE;
    float upper = glms_vec3_norm(thr_span(search->query->global, top, middle));
    float lower = glms_vec3_norm(thr_span(search->query->global, middle, end));
    return upper > 0.3f * lower && lower > 0.3f * upper;
}

static gboolean has_limbs(const Search *search)
{
    apply_bone_map(search);
    for (int side = 0; side < 2; side++) {
        const ThrLeg *leg = &search->body->legs[side];
        const ThrArm *arm = &search->body->arms[side];
        if (!is_limb(search, leg->thigh, leg->shin, leg->foot) ||
            !is_limb(search, arm->upper, arm->lower, arm->hand))
            return FALSE;
    }
    return TRUE;
}

static gboolean find_limbs_by_name(const Search *search)
{
    for (int side = 0; side < 2; side++) {
        ThrLeg *leg = &search->body->legs[side];
        ThrArm *arm = &search->body->arms[side];
        leg->thigh = named(search, THR_BODY_THIGH, side);
        leg->shin = named(search, THR_BODY_SHIN, side);
        leg->foot = named(search, THR_BODY_FOOT, side);
        arm->upper = named(search, THR_BODY_UPPER_ARM, side);
        arm->lower = named(search, THR_BODY_LOWER_ARM, side);
        arm->hand = named(search, THR_BODY_HAND, side);
        /* Where joints are named rather than bones, these two are a "leg" and a "shoulder". */
        if (leg->thigh < 0 && leg->shin >= 0)
            leg->thigh = search->joints[leg->shin].parent;
        if (arm->upper < 0 && arm->lower >= 0)
            arm->upper = search->joints[arm->lower].parent;
    }
    return has_limbs(search);
}

static gboolean is_in_limb(const Search *search, int joint)
{
    const ThrHumanoid *body = search->body;
    for (int side = 0; side < 2; side++) {
        if (is_under(search, joint, body->legs[side].thigh) ||
            is_under(search, joint, body->arms[side].upper))
            return TRUE;
    }
    return search->names[joint].side >= 0 || search->names[joint].part == THR_BODY_HELPER;
}

/* The middle joint that is nearest to `point`, among those above `below` unless that is -1. */
static int nearest_in_trunk(const Search *search, vec3s point, int below)
{
    int best = -1;
    for (int i = 0; i < search->count; i++) {
        if (!search->query->eligible[i] || is_in_limb(search, i) ||
            (below >= 0 && (i == below || !is_under(search, below, i))))
            continue;
        if (best < 0 || distance_to(search, i, point) < distance_to(search, best, point))
            best = i;
    }
    return best;
}

/* Some rigs hang the arms from the neck, and some hang every limb from the root. */
static int find_chest(const Search *search, vec3s waist, vec3s shoulders)
{
    const ThrArm *arms = search->body->arms;
    int chest = common_ancestor(search, arms[0].upper, arms[1].upper);
    if (chest >= 0 && search->names[chest].part == THR_BODY_NECK)
        chest = search->joints[chest].parent;
    if (chest >= 0 &&
        distance_to(search, chest, shoulders) < 0.9f * glms_vec3_distance(waist, shoulders))
        return chest;
    return nearest_in_trunk(search, glms_vec3_lerp(waist, shoulders, 0.75f), -1);
}

static int find_hips(const Search *search, vec3s waist)
{
    const ThrHumanoid *body = search->body;
    float near = 0.45f * search->leg;
    int hips = common_ancestor(search, body->legs[0].thigh, body->legs[1].thigh);
    hips = hips >= 0 ? common_ancestor(search, hips, body->chest) : -1;
    if (hips < 0 || distance_to(search, hips, waist) > near)
        hips = nearest_in_trunk(search, waist, body->chest);
    if (hips < 0)
        hips = nearest_in_trunk(search, waist, -1);
    /* The thighs may hang from the first joint of the spine. */
    for (int above = hips < 0 ? -1 : search->joints[hips].parent;
         above >= 0 && search->query->eligible[above] && distance_to(search, above, waist) < near;
         above = search->joints[above].parent) {
        if (has_skin(search, above) || search->names[above].part == THR_BODY_HIPS)
            hips = above;
    }
    return hips;
}

/* The first joint on the way from the hips to the chest that bears no leg. */
static int find_spine(const Search *search)
{
    const ThrHumanoid *body = search->body;
    int spine = body->chest;
    for (int at = spine; at >= 0 && is_under(search, at, body->hips) && at != body->hips &&
                         !is_under(search, body->legs[0].thigh, at);
         at = search->joints[at].parent)
        spine = at;
    return spine;
}

/* The child that carries the trunk on upwards, or -1. */
static int next_in_trunk(const Search *search, int joint, vec3s up, vec3s left)
{
    const ThrHumanoid *body = search->body;
    for (int i = joint + 1; i < search->count; i++) {
        if (search->joints[i].parent != joint || !search->query->eligible[i] ||
            is_in_limb(search, i) ||
            is_under(search, body->arms[0].upper, i) != is_under(search, body->arms[1].upper, i))
            continue;
        vec3s step = thr_span(search->query->global, joint, i);
        if (fabsf(glms_vec3_dot(step, left)) < 0.04f * search->leg &&
            glms_vec3_dot(step, up) >= 0.5f * glms_vec3_norm(step))
            return i;
    }
    return -1;
}

static void find_head(const Search *search, versors trunk)
{
    ThrHumanoid *body = search->body;
    const float *weights = search->query->weights;
    vec3s up = thr_rotate(trunk, THR_Y_AXIS);
    vec3s left = thr_rotate(trunk, THR_X_AXIS);
    body->head = named(search, THR_BODY_HEAD, -1);
    if (body->head < 0) {
        /* The last joint that has skin. Without a mesh, the last of all only marks the crown. */
        for (int at = body->chest, next; (next = next_in_trunk(search, at, up, left)) >= 0;
             at = next) {
            if (weights ? weights[next] > 0
                        : at == body->chest || next_in_trunk(search, next, up, left) >= 0)
                body->head = next;
        }
    }
    if (body->head >= 0 && is_under(search, body->chest, body->head))
        body->head = -1;
    body->neck = -1;
    if (body->head < 0 || !is_under(search, body->head, body->chest))
        return;
    for (int at = search->joints[body->head].parent; at != body->chest;
         at = search->joints[at].parent) {
        if (body->neck < 0 || search->names[at].part == THR_BODY_NECK)
            body->neck = at;
    }
}

static int find_toe(const Search *search, int side)
{
    const ThrLeg *leg = &search->body->legs[side];
    int toe = named(search, THR_BODY_TOE, side);
    vec3s ankle = search->query->global[leg->foot].translation;
    if (toe >= 0 && !is_under(search, leg->foot, toe) &&
        distance_to(search, toe, ankle) > 0.04f * search->leg)
        return toe;
    toe = -1;
    float farthest = 0.08f * search->leg;
    for (int i = leg->foot + 1; i < search->count; i++) {
        if (search->joints[i].parent == leg->foot && search->query->eligible[i] &&
            search->names[i].part != THR_BODY_HELPER && distance_to(search, i, ankle) > farthest) {
            toe = i;
            farthest = distance_to(search, i, ankle);
        }
    }
    return toe;
}

static int find_shoulder(const Search *search, int side)
{
    const ThrHumanoid *body = search->body;
    int upper = body->arms[side].upper;
    int shoulder = named(search, THR_BODY_SHOULDER, side);
    if (shoulder < 0 || is_under(search, shoulder, upper))
        shoulder = search->joints[upper].parent;
    gboolean is_own = shoulder >= 0 && !is_under(search, body->arms[!side].upper, shoulder) &&
                      !is_under(search, body->chest, shoulder);
    return is_own ? shoulder : -1;
}

/* A quadruped has four limbs too, but its trunk does not stand on two of them. */
static gboolean stands_upright(const Search *search, vec3s waist, vec3s shoulders)
{
    const ThrLeg *legs = search->body->legs;
    const ThrTransform *global = search->query->global;
    vec3s ankles =
        glms_vec3_center(global[legs[0].foot].translation, global[legs[1].foot].translation);
    const ThrArm *arms = search->body->arms;
    vec3s hands =
        glms_vec3_center(global[arms[0].hand].translation, global[arms[1].hand].translation);
    vec3s trunk = glms_vec3_normalize(glms_vec3_sub(shoulders, waist));
    vec3s up_legs = glms_vec3_sub(waist, ankles);
    vec3s up_arms = glms_vec3_sub(shoulders, hands);
    /* Hind legs may slant along the trunk, but all four together stand across it. */
    vec3s up_all = glms_vec3_dot(up_legs, up_arms) > 0 ? glms_vec3_add(up_legs, up_arms) : up_legs;
    return glms_vec3_dot(trunk, glms_vec3_normalize(up_legs)) > 0.5f &&
           glms_vec3_dot(trunk, glms_vec3_normalize(up_all)) > 0.5f;
}

/* By shape alone, two fingers would pass for legs. */
static gboolean fills_rig(const Search *search, vec3s waist)
{
    for (int i = 0; search->query->weights && i < search->count; i++) {
        if (has_skin(search, i) && distance_to(search, i, waist) > 6 * search->leg)
            return FALSE;
    }
    return TRUE;
}

/* Only the spine and the chest may be one joint. */
static gboolean has_distinct_parts(ThrHumanoid *body)
{
    ThrHumanoidPart parts[THR_HUMANOID_PARTS];
    thr_humanoid_list_parts(body, parts);
    for (int i = 0; i < THR_HUMANOID_PARTS; i++) {
        for (int j = 0; j < i && *parts[i].joint >= 0; j++) {
            if (*parts[i].joint == *parts[j].joint && parts[j].joint != &body->spine)
                return FALSE;
        }
    }
    return TRUE;
}

gboolean thr_humanoid_find(const ThrHumanoidQuery *query, ThrHumanoid *humanoid)
{
    const ThrSkeleton *skeleton = query->skeleton;
    g_autofree ThrJointName *names = g_new(ThrJointName, skeleton->joint_count);
    for (guint i = 0; i < skeleton->joint_count; i++)
        names[i] = thr_joint_name_read(skeleton->joints[i].name);
    Search search = {.query = query,
                     .joints = skeleton->joints,
                     .count = (int)skeleton->joint_count,
                     .names = names,
                     .body = humanoid};
    *humanoid = (ThrHumanoid){0};
    gboolean is_named = find_limbs_by_name(&search);
    if (!is_named && !(thr_humanoid_find_limbs(query, humanoid) && has_limbs(&search)))
        return FALSE;
    vec3s waist = thr_body_waist(humanoid, query->global);
    vec3s shoulders = thr_body_shoulders(humanoid, query->global);
    /* A file without a mesh has no bind pose, and may show its human in any pose at all. */
    if ((query->weights || !is_named) && !query->is_declared && !apply_bone_map(&search) &&
        !stands_upright(&search, waist, shoulders))
        return FALSE;
    search.leg = thr_body_leg_length(humanoid, query->global);
    if (!is_named && !fills_rig(&search, waist))
        return FALSE;
    humanoid->chest = find_chest(&search, waist, shoulders);
    apply_bone_map(&search);
    humanoid->hips = humanoid->chest < 0 ? -1 : find_hips(&search, waist);
    apply_bone_map(&search);
    if (humanoid->hips < 0)
        return FALSE;
    humanoid->spine = find_spine(&search);
    find_head(&search, thr_body_trunk(humanoid, query->global));
    for (int side = 0; side < 2; side++) {
        humanoid->legs[side].toe = find_toe(&search, side);
        humanoid->arms[side].shoulder = find_shoulder(&search, side);
    }
    apply_bone_map(&search);
    return has_distinct_parts(humanoid);
}
