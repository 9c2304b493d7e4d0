#include "motion/rig/creature.h"

#include "motion/rig/names.h"
#include "motion/rig/rotation.h"

/* Chosen on public rigs, from pugs to horses. */
#define MIN_WEIGHT 0.3f          /* for a vertex to count as a joint's skin */
#define CONTACT_HEIGHT 0.1f      /* of the body's height: skin below it may be a foot's */
#define MIDLINE_WIDTH 0.015f     /* of the body's height, to each side */
#define MAX_CLEARANCE 0.2f       /* of a leg's height, beneath its foot */
#define MIN_STEEPNESS 0.3f       /* a leg's drop for each unit that it reaches out */
#define MIN_BIPED_STEEPNESS 1.5f /* a pair that reaches out further is of fins */
#define MAX_TOE_HEIGHT 0.25f     /* of a leg's height */
#define MIN_TRUNK_LENGTH 0.4f    /* of the legs' height */
#define MAX_TRUNK_SLOPE 1.2f

typedef struct {
    const ThrCreatureQuery *query;
    ThrJoint *joints;
    int count;
    vec3s *points; /* of the joints, with y up */
    float floor, height;
    int across; /* the axis of symmetry: 0 or 2 */
    float middle;
} Search;

static void lower(vec3s *lowest, versors upright, mat4s matrix, vec3s position)
{
    vec3s point = thr_rotate(upright, glms_mat4_mulv3(matrix, position, 1));
    if (point.y < lowest->y)
        *lowest = point;
}

void thr_skin_find_lowest(const ThrAsset *asset, const mat4s *bound, const gboolean *is_joint,
                          vec3s *lowest)
{
    versors upright = thr_rotation_between(asset->up, THR_Y_AXIS);
    for (guint i = 0; i < asset->node_count; i++)
        lowest[i] = glms_vec3_broadcast(INFINITY);
    for (guint i = 0; i < asset->mesh_count; i++) {
        const ThrAssetMesh *mesh = &asset->meshes[i];
        g_autofree mat4s *skinning = g_new(mat4s, mesh->bone_count);
        for (guint j = 0; j < mesh->bone_count; j++)
            skinning[j] = glms_mat4_mul(bound[mesh->bones[j].node], mesh->bones[j].inverse_bind);
        int holder = (int)mesh->node;
        while (holder >= 0 && !is_joint[holder])
            holder = asset->nodes[holder].parent;
        for (guint j = 0; j < mesh->vertex_count; j++) {
            const ThrVertex *vertex = &mesh->vertices[j];
            if (mesh->bone_count == 0 && holder >= 0)
                lower(&lowest[holder], upright, bound[mesh->node], vertex->position);
            for (int k = 0; k < 4 && mesh->bone_count > 0; k++) {
                if (vertex->weights[k] > MIN_WEIGHT)
                    lower(&lowest[mesh->bones[vertex->joints[k]].node], upright,
                          skinning[vertex->joints[k]], vertex->position);
            }
        }
    }
}

static gboolean has_skin(const Search *search, int joint)
{
    return search->query->eligible[joint] && isfinite(search->query->lowest[joint].y);
}

static gboolean is_under(const Search *search, int joint, int ancestor)
{
    return thr_skeleton_is_under(search->query->tree, joint, ancestor);
}

static float height_of(const Search *search, int joint)
{
    return search->points[joint].y - search->floor;
}

/* How far the joints are from being their own mirror image along an axis. */
static float asymmetry(const Search *search, int axis, float *middle)
{
    float sum = 0;
    int count = 0;
    for (int i = 0; i < search->count; i++) {
        sum += has_skin(search, i) ? search->points[i].raw[axis] : 0;
        count += has_skin(search, i);
    }
    *middle = sum / MAX(count, 1);
    float error = 0;
    for (int i = 0; i < search->count; i++) {
        vec3s image = search->points[i];
        image.raw[axis] = 2 * *middle - image.raw[axis];
        float nearest = has_skin(search, i) ? INFINITY : 0;
        for (int j = 0; j < search->count && nearest > 0; j++) {
            if (has_skin(search, j))
                nearest = fminf(nearest, glms_vec3_distance2(image, search->points[j]));
        }
        error += sqrtf(nearest);
    }
    return error;
}

static void measure_body(Search *search)
{
    float top = -INFINITY;
    search->floor = INFINITY;
    for (int i = 0; i < search->count; i++) {
        if (has_skin(search, i)) {
            search->floor = fminf(search->floor, search->query->lowest[i].y);
            top = fmaxf(top, search->points[i].y);
        }
    }
    search->height = top - search->floor;
    float middle_x, middle_z;
    search->across = asymmetry(search, 2, &middle_z) < asymmetry(search, 0, &middle_x) ? 2 : 0;
    search->middle = search->across ? middle_z : middle_x;
}

/* -1 or 1, and 0 on the midline. */
static int side_of(const Search *search, int joint)
{
    float aside = search->points[joint].raw[search->across] - search->middle;
    return (aside > MIDLINE_WIDTH * search->height) - (aside < -MIDLINE_WIDTH * search->height);
}

static gboolean is_contact(const Search *search, int joint)
{
    return has_skin(search, joint) && side_of(search, joint) != 0 &&
           search->query->lowest[joint].y - search->floor < CONTACT_HEIGHT * search->height;
}

static gboolean bears_side(const Search *search, int joint, int side)
{
    for (int i = 0; i < search->count; i++) {
        if (is_contact(search, i) && side_of(search, i) == side && is_under(search, i, joint))
            return TRUE;
    }
    return FALSE;
}

/* The joint at which the limb of a contact leaves the trunk. */
static int limb_top(const Search *search, int contact)
{
    int side = side_of(search, contact);
    int top = contact;
    for (int above = search->joints[top].parent;
         above >= 0 && search->query->eligible[above] && side_of(search, above) == side &&
         !bears_side(search, above, -side);
         above = search->joints[above].parent)
        top = above;
    return top;
}

/* A foot that was an IK target hangs from the root. Its leg is the bone whose skin ends at it. */
static void attach_foot(const Search *search, int foot)
{
    int best = -1;
    float nearest = INFINITY;
    for (int i = 0; i < search->count; i++) {
        if (!has_skin(search, i) || side_of(search, i) != side_of(search, foot) ||
            is_under(search, i, foot) || is_under(search, foot, i) ||
            height_of(search, i) < 1.5f * height_of(search, foot) ||
            height_of(search, limb_top(search, i)) < 3 * height_of(search, foot))
            continue;
        float gap = glms_vec3_distance(search->query->lowest[i], search->points[foot]);
        if (gap < nearest && gap < 0.4f * height_of(search, limb_top(search, i))) {
            best = i;
            nearest = gap;
        }
    }
    if (best >= 0)
        search->joints[foot].parent = best;
}

/* The last joint of a leg before it branches into toes, or -1 if the limb does not stand. */
static int find_end(const Search *search, int top, float steepness)
{
    const vec3s *lowest = search->query->lowest;
    int end = -1;
    for (int i = 0; i < search->count; i++) {
        if (is_contact(search, i) && is_under(search, i, top) &&
            (end < 0 || height_of(search, i) < height_of(search, end)))
            end = i;
    }
    vec3s reach = glms_vec3_sub(search->points[top], lowest[end]);
    if (lowest[end].y - search->floor > MAX_CLEARANCE * height_of(search, top) ||
        reach.y <= steepness * hypotf(reach.x, reach.z))
        return -1;
    for (int i = 0; i < search->count; i++) {
        gboolean is_toe = is_contact(search, i) && is_under(search, i, top) &&
                          height_of(search, i) < MAX_TOE_HEIGHT * height_of(search, top);
        while (is_toe && !is_under(search, i, end) && !is_under(search, end, i))
            end = search->joints[end].parent;
    }
    return end;
}

static gboolean hangs_from_head(const Search *search, int joint)
{
    for (; joint >= 0; joint = search->joints[joint].parent) {
        if (thr_joint_name_read(search->joints[joint].name).part == THR_BODY_HEAD)
            return TRUE;
    }
    return FALSE;
}

static void list_legs(const Search *search, float steepness, ThrCreature *creature)
{
    g_autofree gboolean *is_top = g_new0(gboolean, search->count);
    for (int i = 0; i < search->count; i++) {
        if (is_contact(search, i))
            is_top[limb_top(search, i)] = TRUE;
    }
    int balance = 0;
    guint count = 0;
    for (int top = 0; top < search->count; top++) {
        int end =
            is_top[top] && !hangs_from_head(search, top) ? find_end(search, top, steepness) : -1;
        if (end < 0)
            continue;
        if (count < THR_MAX_LEGS)
            creature->legs[count] = (ThrCreatureLeg){.top = top, .end = end};
        count++;
        balance += side_of(search, top);
    }
    creature->leg_count = count >= 2 && count <= THR_MAX_LEGS && ABS(balance) <= 1 ? count : 0;
}

static gboolean has_level_trunk(const Search *search, const ThrCreature *creature)
{
    vec3s box[2];
    glms_aabb_invalidate(box);
    for (guint i = 0; i < creature->leg_count; i++) {
        box[0] = glms_vec3_minv(box[0], search->points[creature->legs[i].top]);
        box[1] = glms_vec3_maxv(box[1], search->points[creature->legs[i].top]);
    }
    float length = glms_vec3_sub(box[1], box[0]).raw[2 - search->across];
    return length > MIN_TRUNK_LENGTH * (box[0].y - search->floor) &&
           box[1].y - box[0].y < MAX_TRUNK_SLOPE * length;
}

gboolean thr_creature_find_legs(const ThrCreatureQuery *query)
{
    ThrSkeleton *tree = query->tree;
    g_autofree vec3s *points = g_new(vec3s, tree->joint_count);
    versors upright = thr_rotation_between(query->up, THR_Y_AXIS);
    for (guint i = 0; i < tree->joint_count; i++)
        points[i] = thr_rotate(upright, query->global[i].translation);
    Search search = {
        .query = query, .joints = tree->joints, .count = (int)tree->joint_count, .points = points};
    measure_body(&search);
    for (int i = 0; i < search.count; i++) {
        if (is_contact(&search, i))
            attach_foot(&search, limb_top(&search, i));
    }
    list_legs(&search, MIN_STEEPNESS, &tree->creature);
    if (tree->creature.leg_count < 4)
        list_legs(&search, MIN_BIPED_STEEPNESS, &tree->creature);
    return tree->creature.leg_count >= 4 && has_level_trunk(&search, &tree->creature);
}
