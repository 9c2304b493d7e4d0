#include "motion/export/usd/animation.h"

#include "motion/export/looks.h"

#define STILL 1e-5f /* metres that a joint may shift in its parent and count as fixed */

struct ThrUsdAnimation {
    guint frame_count, joint_count;
    double *times;
    vec3s *places; /* these three have a value for each frame */
    versors *turns;
    /* A sample holds every joint. So where only the top joint shifts, as hips do, the prim moves
     * in its stead, and the joints' translations are written once. NULL where that is not so. */
    vec3s *sways;
    vec3s *translations; /* these two have all joints for each frame, though translations only if
                            `joints_shift` */
    versors *rotations;
    gboolean joints_shift;
    vec3s extent[2];
};

/* Of the vertices that one joint moves, in its own space. */
typedef struct {
    vec3s low, high;
} Box;

static gboolean shifts(const ThrAgentMotion *motion, guint node)
{
    vec3s first = thr_motion_at(motion, 0, node).translation;
    for (guint frame = 1; frame < motion->frame_count; frame++) {
        if (glms_vec3_distance2(thr_motion_at(motion, frame, node).translation, first) >
            STILL * STILL)
            return TRUE;
    }
    return FALSE;
}

/* Whether a joint below the first shifts, or the first does and has a sibling. */
static gboolean needs_translations(const ThrAgentMotion *motion)
{
    const ThrSkeleton *skeleton = &motion->character->model->skeleton;
    for (guint joint = 1; joint < skeleton->joint_count; joint++) {
        if (skeleton->joints[joint].parent < 0 || shifts(motion, thr_joint_node((int)joint)))
            return TRUE;
    }
    return FALSE;
}

static Box *box_joints(const ThrAgentMotion *motion)
{
    const ThrModel *model = motion->character->model;
    guint count = model->skeleton.joint_count;
    g_autofree ThrTransform *unbind = thr_bind_pose(&model->skeleton, 1);
    Box *boxes = g_new(Box, count);
    for (guint joint = 0; joint < count; joint++) {
        unbind[joint] = thr_transform_invert(unbind[joint]);
        boxes[joint] = (Box){GLMS_VEC3_ZERO, GLMS_VEC3_ZERO};
    }
    for (guint i = 0; i < thr_actor_mesh_count(&motion->actor); i++) {
        const ThrMesh *mesh = &model->meshes[thr_actor_mesh(&motion->actor, i)];
        for (const ThrVertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count;
             vertex++) {
            for (guint k = 0; k < G_N_ELEMENTS(vertex->weights) && vertex->weights[k] > 0; k++) {
                Box *box = &boxes[vertex->joints[k]];
                vec3s point = thr_transform_point(unbind[vertex->joints[k]], vertex->position);
                *box = (Box){glms_vec3_minv(box->low, point), glms_vec3_maxv(box->high, point)};
            }
        }
    }
    return boxes;
}

/* A skinned vertex is a blend of points in its joints' boxes, so it lies within their bounds. */
static void grow_extent(vec3s extent[2], const Box *boxes, const ThrTransform *global, guint count)
{
    for (guint joint = 0; joint < count; joint++) {
        mat3s turn = glms_quat_mat3(global[joint].rotation);
        vec3s low = global[joint].translation;
        vec3s high = low;
        for (int axis = 0; axis < 3; axis++) {
            for (int i = 0; i < 3; i++) {
                float one = turn.raw[axis][i] * boxes[joint].low.raw[axis];
                float other = turn.raw[axis][i] * boxes[joint].high.raw[axis];
                low.raw[i] += MIN(one, other);
                high.raw[i] += MAX(one, other);
            }
        }
        extent[0] = glms_vec3_minv(extent[0], low);
        extent[1] = glms_vec3_maxv(extent[1], high);
    }
}

static void sample_joints(const ThrAgentMotion *motion, ThrUsdAnimation *animation)
{
    const ThrSkeleton *skeleton = &motion->character->model->skeleton;
    gsize count = animation->joint_count;
    animation->joints_shift = needs_translations(motion);
    animation->sways = animation->joints_shift ? NULL : g_new(vec3s, motion->frame_count);
    animation->translations =
        g_new(vec3s, count * (animation->joints_shift ? motion->frame_count : 1));
    animation->rotations = g_new(versors, count * motion->frame_count);
    animation->extent[0] = glms_vec3_broadcast(INFINITY);
    animation->extent[1] = glms_vec3_broadcast(-INFINITY);
    g_autofree Box *boxes = box_joints(motion);
    g_autofree ThrTransform *local = g_new(ThrTransform, 2 * count);
    for (guint frame = 0; frame < motion->frame_count; frame++) {
        for (guint joint = 0; joint < count; joint++) {
            ThrTransform posed = thr_motion_at(motion, frame, thr_joint_node((int)joint));
            local[joint] = thr_transform_resize(posed, 1 / motion->actor.size);
            animation->rotations[frame * count + joint] = local[joint].rotation =
                glms_quat_normalize(posed.rotation);
        }
        if (animation->sways) {
            animation->sways[frame] =
                glms_vec3_sub(local[0].translation, skeleton->joints[0].rest.translation);
            local[0].translation = skeleton->joints[0].rest.translation;
        }
        for (guint joint = 0; joint < count && (frame == 0 || animation->joints_shift); joint++)
            animation->translations[frame * count + joint] = local[joint].translation;
        thr_skeleton_to_global(skeleton, local, local + count);
        grow_extent(animation->extent, boxes, local + count, count);
    }
}

ThrUsdAnimation *thr_usd_animation_new(const ThrAgentMotion *motion)
{
    ThrUsdAnimation *animation = g_new(ThrUsdAnimation, 1);
    *animation = (ThrUsdAnimation){
        .frame_count = motion->frame_count,
        .joint_count = motion->character->model->skeleton.joint_count,
        .times = g_new(double, motion->frame_count),
        .places = g_new(vec3s, motion->frame_count),
        .turns = g_new(versors, motion->frame_count),
    };
    for (guint frame = 0; frame < motion->frame_count; frame++) {
        ThrTransform root = thr_motion_at(motion, frame, THR_ROOT_NODE);
        animation->times[frame] = motion->first_frame + frame;
        animation->places[frame] = root.translation;
        animation->turns[frame] = glms_quat_normalize(root.rotation);
    }
    if (animation->joint_count > 0)
        sample_joints(motion, animation);
    return animation;
}

void thr_usd_animation_free(ThrUsdAnimation *animation)
{
    g_free(animation->times);
    g_free(animation->places);
    g_free(animation->turns);
    g_free(animation->sways);
    g_free(animation->translations);
    g_free(animation->rotations);
    g_free(animation);
}

/* A value for each frame, or only one if they are all the same. */
static void add_samples(ThrUsdBranch *branch, const ThrUsdAnimation *animation,
                        ThrUsdAttribute attribute, gsize size)
{
    const char *values = attribute.values;
    if (memcmp(values, values + size, size * (animation->frame_count - 1)) != 0) {
        attribute.times = animation->times;
        attribute.time_count = animation->frame_count;
    }
    thr_usd_attribute(branch, attribute);
}

static gboolean is_seen(const ThrAgentMotion *motion, guint frame)
{
    guint own = frame - motion->first_frame;
    return own < motion->frame_count && !(motion->hidden && motion->hidden[own]);
}

static void add_visibility(ThrUsdBranch *branch, const ThrExportTake *take,
                           const ThrAgentMotion *motion)
{
    g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GPtrArray) tokens = g_ptr_array_new();
    for (guint frame = take->first_frame; frame <= take->last_frame; frame++) {
        if (frame > take->first_frame && is_seen(motion, frame) == is_seen(motion, frame - 1))
            continue;
        g_array_append_vals(times, &(double){frame}, 1);
        g_ptr_array_add(tokens, is_seen(motion, frame) ? "inherited" : "invisible");
    }
    if (times->len > 1) {
        thr_usd_attribute(branch, (ThrUsdAttribute){.name = "visibility",
                                                    .type = THR_USD_TOKEN,
                                                    .values = tokens->pdata,
                                                    .times = (const double *)times->data,
                                                    .time_count = times->len});
    }
}

void thr_usd_add_placement(ThrUsdBranch *branch, const ThrExportTake *take,
                           const ThrAgentMotion *motion, const ThrUsdAnimation *animation)
{
    static const char *const order[] = {"xformOp:translate", "xformOp:orient", "xformOp:scale",
                                        "xformOp:translate:hips"};
    vec3s scale = glms_vec3_broadcast(motion->actor.size);
    add_samples(
        branch, animation,
        (ThrUsdAttribute){.name = order[0], .type = THR_USD_FLOAT3, .values = animation->places},
        sizeof(vec3s));
    add_samples(
        branch, animation,
        (ThrUsdAttribute){.name = order[1], .type = THR_USD_QUATERNION, .values = animation->turns},
        sizeof(versors));
    thr_usd_value(branch, order[2], THR_USD_FLOAT3, &scale);
    if (animation->sways)
        add_samples(
            branch, animation,
            (ThrUsdAttribute){.name = order[3], .type = THR_USD_FLOAT3, .values = animation->sways},
            sizeof(vec3s));
    thr_usd_attribute(branch, (ThrUsdAttribute){.name = "xformOpOrder",
                                                .type = THR_USD_TOKEN,
                                                .values = order,
                                                .count = G_N_ELEMENTS(order) - !animation->sways,
                                                .is_uniform = TRUE,
                                                .recurs = TRUE});
    add_visibility(branch, take, motion);
    if (animation->joint_count > 0)
        thr_usd_attribute(branch, (ThrUsdAttribute){.name = "extent",
                                                    .type = THR_USD_FLOAT3,
                                                    .values = animation->extent,
                                                    .count = 2});
}

void thr_usd_add_poses(ThrUsdBranch *branch, const ThrUsdAnimation *animation)
{
    guint count = animation->joint_count;
    ThrUsdAttribute translations = {.name = "translations",
                                    .type = THR_USD_FLOAT3,
                                    .values = animation->translations,
                                    .count = count};
    if (animation->joints_shift)
        add_samples(branch, animation, translations, count * sizeof(vec3s));
    else
        thr_usd_attribute(branch, translations);
    add_samples(branch, animation,
                (ThrUsdAttribute){.name = "rotations",
                                  .type = THR_USD_QUATERNION,
                                  .values = animation->rotations,
                                  .count = count},
                count * sizeof(versors));
    g_autofree guint16 *scales = g_new(guint16, 3 * count);
    for (guint i = 0; i < 3 * count; i++)
        scales[i] = THR_USD_HALF_ONE;
    thr_usd_attribute(branch, (ThrUsdAttribute){.name = "scales",
                                                .type = THR_USD_HALF3,
                                                .values = scales,
                                                .count = count,
                                                .recurs = TRUE});
}
