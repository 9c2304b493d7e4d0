/* Measures a humanoid's mesh: its soles, and how far the arms must spread to clear the body. */
#include "motion/rig/build.h"

#include "motion/rig/anatomy.h"

typedef struct {
    float back, front; /* along the foot, from the ankle */
} Extent;

/* The direction in which a foot points. One without a toe is taken to point ahead. */
static vec3s find_direction(const ThrLeg *leg, const ThrTransform *rest)
{
    vec3s along =
        leg->toe < 0 ? THR_Z_AXIS : thr_reject(thr_span(rest, leg->foot, leg->toe), THR_Y_AXIS);
    return along.z > fabsf(along.x) ? glms_vec3_normalize(along) : THR_Z_AXIS;
}

/* How far the lowest part of the foot's skin reaches. */
static Extent measure_skin(const ThrSkeleton *skeleton, const ThrLeg *leg, const ThrMesh *mesh,
                           vec3s ankle, vec3s along, float thickness)
{
    Extent extent = {INFINITY, -INFINITY};
    for (guint i = 0; mesh && i < mesh->vertex_count; i++) {
        const ThrVertex *vertex = &mesh->vertices[i];
        if (vertex->position.y < thickness &&
            thr_skeleton_is_under(skeleton, vertex->joints[0], leg->shin)) {
            float distance = glms_vec3_dot(glms_vec3_sub(vertex->position, ankle), along);
            extent = (Extent){fminf(extent.back, distance), fmaxf(extent.front, distance)};
        }
    }
    return extent;
}

void thr_soles_find(ThrSkeleton *skeleton, const ThrMesh *mesh)
{
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    float length = thr_body_leg_length(&skeleton->humanoid, rest);
    for (int side = 0; side < 2; side++) {
        ThrLeg *leg = &skeleton->humanoid.legs[side];
        vec3s ankle = rest[leg->foot].translation;
        vec3s along = find_direction(leg, rest);
        float toe = leg->toe < 0 ? 0 : glms_vec3_dot(thr_span(rest, leg->foot, leg->toe), along);
        Extent sole = measure_skin(skeleton, leg, mesh, ankle, along, 0.04f * length);
        if (!(sole.front - sole.back > 0.1f * length))
            sole = (Extent){-0.065f * length, toe > 0.08f * length ? 1.45f * toe : 0.22f * length};
        /* The back of a shoe is rounded, and the ball lies at about three quarters of it. */
        float heel = fminf(glm_lerp(sole.back, sole.front, 0.05f), 0);
        float ball = toe > 0.02f * length ? toe : glm_lerp(sole.back, sole.front, 0.75f);
        vec3s below = {{ankle.x, 0, ankle.z}};
        leg->heel = glms_vec3_muladds(along, heel, below);
        leg->ball = glms_vec3_muladds(along, fmaxf(ball, 0.02f * length), below);
        leg->tip =
            glms_vec3_muladds(along, fmaxf(sole.front, fmaxf(ball, 0) + 0.03f * length), below);
    }
}

void thr_spread_find(ThrSkeleton *skeleton, const ThrMesh *mesh)
{
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    for (int side = 0; side < 2; side++) {
        ThrArm *arm = &skeleton->humanoid.arms[side];
        float length = thr_limb_length(thr_arm_limb(arm), rest);
        arm->spread = 0;
        for (guint i = 0; i < mesh->vertex_count; i++) {
            const ThrVertex *vertex = &mesh->vertices[i];
            vec3s at = glms_vec3_sub(vertex->position, rest[arm->upper].translation);
            /* Only what the forearm and the hand would hang beside is in their way. */
            if (at.y > -0.6f * length || at.y < -1.25f * length || fabsf(at.z) > 0.3f * length ||
                thr_skeleton_is_under(skeleton, vertex->joints[0], arm->upper))
                continue;
            float outward = (side == THR_LEFT ? at.x : -at.x) + 0.07f * length;
            arm->spread = fminf(fmaxf(arm->spread, atan2f(outward, -at.y)), glm_rad(40));
        }
    }
}
