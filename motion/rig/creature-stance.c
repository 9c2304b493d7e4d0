/* Which way a creature faces, and what it stands on. */
#include "motion/rig/creature.h"

#include "motion/rig/build.h"
#include "motion/rig/names.h"
#include "motion/rig/rotation.h"

/* Chosen on public rigs. Lengths are shares of a leg's height. */
#define MIN_HEAD_LEAD 0.25f   /* ahead of the legs' middle, for the head to show the facing */
#define MIN_CIRCULATION 0.01f /* squared; the area that the feet must circle to show it */
#define FOOT_HEIGHT 0.18f     /* the joints below this lie still while the foot is planted */
#define MAX_FOOT_HEIGHT 0.25f /* a leg whose last joint is higher has no foot */
#define SOLE_THICKNESS 0.04f
#define MIN_THIGH_DESCENT 0.7f /* a sine; a first bone that lies flatter belongs to the trunk */
#define MAX_FLOOR_ERROR 0.5f   /* soles that are higher in most poses are flying */
#define TAKE_SAMPLES 24

/* A stepping foot goes forward high and back low, so the area that it circles points ahead. */
static vec3s find_circulation(const ThrRig *rig, const ThrAsset *asset, const ThrAssetTake *take)
{
    const ThrCreature *creature = &rig->skeleton.creature;
    g_autofree mat4s *scratch = g_new(mat4s, asset->node_count);
    g_autofree ThrTransform *pose = g_new(ThrTransform, rig->skeleton.joint_count);
    vec3s before[THR_MAX_LEGS] = {0};
    vec3s area = {0};
    for (int i = 0; i <= TAKE_SAMPLES; i++) {
        float share = (float)(i % TAKE_SAMPLES) / TAKE_SAMPLES;
        thr_rig_sample(rig, asset, take, glm_lerp(take->start, take->end, share), scratch, pose);
        for (guint leg = 0; leg < creature->leg_count; leg++) {
            vec3s foot = thr_span(pose, creature->legs[leg].top, creature->legs[leg].end);
            if (i > 0)
                area = glms_vec3_muladds(glms_vec3_sub(foot, before[leg]),
                                         (foot.y + before[leg].y) / 2, area);
            before[leg] = foot;
        }
    }
    return thr_reject(area, THR_Y_AXIS);
}

static vec3s find_ahead(const ThrSkeleton *skeleton, const ThrTransform *rest, vec3s middle,
                        const ThrRig *rig, const ThrAsset *asset)
{
    for (guint i = 0; i < skeleton->joint_count; i++) {
        vec3s lead = thr_reject(glms_vec3_sub(rest[i].translation, middle), THR_Y_AXIS);
        if (thr_joint_name_read(skeleton->joints[i].name).part == THR_BODY_HEAD &&
            glms_vec3_norm(lead) > MIN_HEAD_LEAD * middle.y)
            return thr_nearest_axis(lead);
    }
    vec3s votes = glms_vec3_scale(THR_Z_AXIS, 0.1f);
    for (guint i = 0; i < asset->take_count; i++) {
        vec3s area = find_circulation(rig, asset, &asset->takes[i]);
        if (glms_vec3_norm(area) > MIN_CIRCULATION * middle.y * middle.y)
            votes = glms_vec3_add(votes, glms_vec3_normalize(area));
    }
    return thr_nearest_axis(votes);
}

ThrTransform thr_creature_placement(const ThrSkeleton *skeleton, const ThrRig *rig,
                                    const ThrAsset *asset)
{
    const ThrCreature *creature = &skeleton->creature;
    if (creature->leg_count == 0)
        return THR_TRANSFORM_IDENTITY;
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    vec3s middle = {0};
    for (guint i = 0; i < creature->leg_count; i++) {
        vec3s point = rest[creature->legs[i].end].translation;
        point.y = rest[creature->legs[i].top].translation.y;
        middle = glms_vec3_muladds(point, 1.0f / creature->leg_count, middle);
    }
    vec3s ahead = find_ahead(skeleton, rest, middle, rig, asset);
    versors turn = thr_yaw_rotation(-atan2f(ahead.x, ahead.z));
    return (ThrTransform){turn, thr_rotate(turn, (vec3s){{-middle.x, 0, -middle.z}})};
}

/* The middle of the lowest skin of a leg. */
static vec3s find_sole(const ThrModel *model, const ThrCreatureLeg *leg, const ThrTransform *rest)
{
    const ThrMesh *mesh = model->meshes;
    float thickness = SOLE_THICKNESS * rest[leg->top].translation.y;
    float lowest = INFINITY;
    vec3s box[2];
    glms_aabb_invalidate(box);
    for (int pass = 0; pass < 2; pass++) {
        for (const ThrVertex *at = mesh->vertices; at < mesh->vertices + mesh->vertex_count; at++) {
            if (at->position.y > lowest + thickness ||
                !thr_skeleton_is_under(&model->skeleton, at->joints[0], leg->top))
                continue;
            lowest = fminf(lowest, at->position.y);
            box[0] = pass ? glms_vec3_minv(box[0], at->position) : box[0];
            box[1] = pass ? glms_vec3_maxv(box[1], at->position) : box[1];
        }
    }
    vec3s sole = isfinite(lowest) ? glms_aabb_center(box) : rest[leg->end].translation;
    sole.y = isfinite(lowest) ? lowest : 0;
    return sole;
}

static void trim_leg(const ThrSkeleton *skeleton, ThrCreatureLeg *leg, const ThrTransform *rest)
{
    float height = rest[leg->top].translation.y;
    for (int above = skeleton->joints[leg->end].parent;
         leg->end != leg->top && above != leg->top &&
         rest[above].translation.y < FOOT_HEIGHT * height;
         above = skeleton->joints[above].parent)
        leg->end = above;
    leg->has_foot = leg->end != leg->top && rest[leg->end].translation.y < MAX_FOOT_HEIGHT * height;

    int second = leg->end;
    int top = leg->end;
    int count = 1;
    for (; top != leg->top && count < THR_MAX_LEG_JOINTS; count++) {
        second = top;
        top = skeleton->joints[top].parent;
    }
    gboolean is_girdle = -glms_vec3_normalize(thr_span(rest, top, second)).y < MIN_THIGH_DESCENT;
    leg->top = is_girdle && count - leg->has_foot > 2 ? second : top;
}

static int compare_floats(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

float thr_creature_take_floor(const ThrSkeleton *skeleton, const ThrRig *rig, const ThrAsset *asset)
{
    const ThrCreature *creature = &skeleton->creature;
    if (creature->leg_count == 0 || asset->take_count == 0)
        return 0;
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    ThrPoseSamples samples = thr_rig_sample_takes(rig, asset);
    g_autofree float *lowest = g_new(float, samples.count);
    for (guint i = 0; i < samples.count; i++) {
        lowest[i] = INFINITY;
        for (const ThrCreatureLeg *leg = creature->legs; leg < creature->legs + creature->leg_count;
             leg++) {
            ThrTransform move = thr_transform_mul(thr_sampled_pose(&samples, i)[leg->end],
                                                  thr_transform_invert(rest[leg->end]));
            lowest[i] = fminf(lowest[i], thr_transform_point(move, leg->sole).y);
        }
    }
    g_free(samples.poses);
    qsort(lowest, samples.count, sizeof *lowest, compare_floats);
    float floor = lowest[samples.count / 2];
    return fabsf(floor) < MAX_FLOOR_ERROR * rest[creature->legs[0].top].translation.y ? floor : 0;
}

void thr_creature_measure_legs(ThrModel *model)
{
    ThrSkeleton *skeleton = &model->skeleton;
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    for (guint i = 0; i < skeleton->creature.leg_count; i++) {
        ThrCreatureLeg *leg = &skeleton->creature.legs[i];
        leg->sole = find_sole(model, leg, rest);
        trim_leg(skeleton, leg, rest);
    }
}
