#include "motion/props/fit.h"

#include "motion/clips/series.h"
#include "motion/rig/anatomy.h"

/* All chosen by eye. A hat's band lies so many head widths under the crown. */
#define BAND_DEPTH 0.5f
#define MAX_SKULL_LENGTH 1.32f /* head widths; what lies further back is a bun or a hood */
#define COVERED_SHARE 0.93f    /* of the vertices above the band */
#define STRAP_OUT 0.52f        /* of the way from the spine to the shoulder joint */

/* For each joint, whether it is `top` or hangs from it. */
static gboolean *mark_under(const ThrSkeleton *skeleton, int top)
{
    gboolean *under = g_new(gboolean, skeleton->joint_count);
    for (guint joint = 0; joint < skeleton->joint_count; joint++)
        under[joint] = thr_skeleton_is_under(skeleton, (int)joint, top);
    return under;
}

/* The box of the marked skin above a height. Returns whether there is any. */
static gboolean measure_above(const ThrMesh *body, const gboolean *marked, float height,
                              vec3s box[2])
{
    glms_aabb_invalidate(box);
    for (const ThrVertex *at = body->vertices; at < body->vertices + body->vertex_count; at++) {
        if (marked[at->joints[0]] && at->position.y >= height) {
            box[0] = glms_vec3_minv(box[0], at->position);
            box[1] = glms_vec3_maxv(box[1], at->position);
        }
    }
    return box[1].x > box[0].x && box[1].z > box[0].z;
}

/* How many times larger the skull must be to cover the hair, which may be square. */
static float swelling(const ThrMesh *body, const gboolean *marked, ThrSkull skull)
{
    g_autofree float *norms = g_new(float, body->vertex_count);
    guint count = 0;
    for (const ThrVertex *at = body->vertices; at < body->vertices + body->vertex_count; at++) {
        vec3s unit = glms_vec3_div(glms_vec3_sub(at->position, skull.middle), skull.radii);
        if (marked[at->joints[0]] && unit.y > 0 && unit.z > -1)
            norms[count++] = glms_vec3_norm(unit);
    }
    return glm_clamp(thr_series_quantile(norms, count, COVERED_SHARE), 1, 1.3f);
}

ThrSkull thr_fit_skull(const ThrModel *model, const ThrMesh *body)
{
    const ThrSkeleton *skeleton = &model->skeleton;
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    g_autofree gboolean *head = mark_under(skeleton, skeleton->humanoid.head);
    vec3s joint = rest[skeleton->humanoid.head].translation;
    vec3s box[2];
    if (!measure_above(body, head, joint.y, box)) {
        float radius = 0.05f * model->height;
        return (ThrSkull){glms_vec3_muladds(THR_Y_AXIS, radius, joint), glms_vec3_fill(radius)};
    }
    float top = box[1].y;
    float depth = fminf(BAND_DEPTH * (box[1].x - box[0].x), 0.42f * (top - joint.y));
    vec3s cap[2];
    if (!measure_above(body, head, top - 1.15f * depth, cap))
        memcpy(cap, box, sizeof cap);
    float width = cap[1].x - cap[0].x;
    float length = fminf(cap[1].z - cap[0].z, MAX_SKULL_LENGTH * width);
    ThrSkull skull = {{{(cap[0].x + cap[1].x) / 2, top - depth, cap[1].z - length / 2}},
                      {{width / 2, fmaxf(depth, 0.2f * width), length / 2}}};
    skull.radii = glms_vec3_scale(skull.radii, swelling(body, head, skull));
    return skull;
}

typedef struct {
    const ThrMesh *mesh;
    const gboolean *is_trunk; /* for each joint */
    float reach;              /* further off, a hit is no part of the trunk */
} Trunk;

/* Where a ray from inside last leaves the trunk, so that clothes count. */
static vec3s find_surface(const Trunk *trunk, vec3s from, vec3s direction)
{
    const ThrMesh *mesh = trunk->mesh;
    float furthest = 0;
    for (guint i = 0; i < mesh->index_count; i += 3) {
        const ThrVertex *first = &mesh->vertices[mesh->indices[i]];
        if (!trunk->is_trunk[first->joints[0]])
            continue;
        vec3s u = glms_vec3_sub(mesh->vertices[mesh->indices[i + 1]].position, first->position);
        vec3s v = glms_vec3_sub(mesh->vertices[mesh->indices[i + 2]].position, first->position);
        /* Möller and Trumbore's test. */
        vec3s p = glms_vec3_cross(direction, v);
        vec3s t = glms_vec3_sub(from, first->position);
        vec3s q = glms_vec3_cross(t, u);
        float inverse = 1 / glms_vec3_dot(u, p);
        float a = glms_vec3_dot(t, p) * inverse;
        float b = glms_vec3_dot(direction, q) * inverse;
        float distance = glms_vec3_dot(v, q) * inverse;
        if (a >= -1e-4f && b >= -1e-4f && a + b <= 1.0001f && distance < trunk->reach)
            furthest = fmaxf(furthest, distance);
    }
    return glms_vec3_muladds(direction, furthest > 0 ? furthest : 0.25f * trunk->reach, from);
}

static gboolean *mark_trunk(const ThrSkeleton *skeleton)
{
    const ThrHumanoid *body = &skeleton->humanoid;
    gboolean *trunk = g_new(gboolean, skeleton->joint_count);
    for (int joint = 0; joint < (int)skeleton->joint_count; joint++) {
        trunk[joint] = !thr_skeleton_is_under(skeleton, joint, body->arms[0].lower) &&
                       !thr_skeleton_is_under(skeleton, joint, body->arms[1].lower) &&
                       !(body->head >= 0 && thr_skeleton_is_under(skeleton, joint, body->head));
    }
    return trunk;
}

ThrBack thr_fit_back(const ThrModel *model, const ThrMesh *body)
{
    const ThrSkeleton *skeleton = &model->skeleton;
    const ThrHumanoid *parts = &skeleton->humanoid;
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    vec3s shoulders = thr_body_shoulders(parts, rest);
    vec3s waist = thr_body_waist(parts, rest);
    ThrBack back = {
        .width = glms_vec3_norm(thr_span(rest, parts->arms[0].upper, parts->arms[1].upper)),
        .height = glms_vec3_distance(waist, shoulders),
    };
    g_autofree gboolean *is_trunk = mark_trunk(skeleton);
    Trunk trunk = {body, is_trunk, 1.2f * fmaxf(back.width, back.height)};

    const vec3s behind = {{0, 0, -1}};
    back.middle = find_surface(&trunk, glms_vec3_lerp(waist, shoulders, 0.6f), behind);
    back.middle.z = fminf(back.middle.z,
                          find_surface(&trunk, glms_vec3_lerp(waist, shoulders, 0.8f), behind).z);

    vec3s inside = glms_vec3_lerp(waist, shoulders, 0.78f);
    inside.x += STRAP_OUT * back.width / 2;
    for (int i = 0; i < THR_STRAP_POINTS; i++) {
        float angle = glm_rad(glm_lerp(-65, 125, (float)i / (THR_STRAP_POINTS - 1)));
        back.strap[i] = find_surface(&trunk, inside, (vec3s){{0, cosf(angle), sinf(angle)}});
    }
    for (int side = 0; side < 2; side++) {
        for (int joint = 0; joint < (int)skeleton->joint_count; joint++)
            is_trunk[joint] &= !thr_skeleton_is_under(skeleton, joint, parts->arms[side].upper);
    }
    back.flank = find_surface(&trunk, glms_vec3_lerp(waist, shoulders, 0.42f), THR_X_AXIS);
    return back;
}
