#include "motion/mannequin/mannequin.h"

#include "motion/mannequin/joints.h"

enum {
    SIDES = 8
};

static void add_tube(ThrMesh *mesh, int joint, vec3s from, vec3s to, float radius)
{
    vec3s along = glms_vec3_normalize(glms_vec3_sub(to, from));
    vec3s u = glms_vec3_normalize(glms_vec3_cross(along, (vec3s){{1, 0.01f, 0}}));
    vec3s v = glms_vec3_cross(along, u);
    guint base = mesh->vertex_count;
    for (int ring = 0; ring < 4; ring++) {
        for (int i = 0; i < SIDES; i++) {
            float angle = THR_TAU * i / SIDES;
            vec3s out =
                glms_vec3_add(glms_vec3_scale(u, cosf(angle)), glms_vec3_scale(v, sinf(angle)));
            vec3s at = glms_vec3_muladds(out, ring % 3 ? radius : 0.002f, ring < 2 ? from : to);
            mesh->vertices[mesh->vertex_count++] =
                (ThrVertex){at, out, .joints = {joint}, .weights = {1}};
            guint a = base + ring * SIDES + i, b = base + ring * SIDES + (i + 1) % SIDES;
            guint quad[] = {a, b, b + SIDES, a, b + SIDES, a + SIDES};
            for (int k = 0; k < 6 && ring < 3; k++)
                mesh->indices[mesh->index_count++] = quad[k];
        }
    }
}

ThrModel *thr_mannequin_model(void)
{
    ThrModel *model = g_new0(ThrModel, 1);
    model->skeleton = thr_mannequin_skeleton();
    model->height = THR_MANNEQUIN_HEIGHT;
    ThrMesh *mesh = model->meshes = g_new0(ThrMesh, model->mesh_count = 1);
    mesh->vertices = g_new0(ThrVertex, 1024);
    mesh->indices = g_new0(guint32, 4096);
    ThrTransform at[THR_MANNEQUIN_JOINTS];
    thr_skeleton_place_rest(&model->skeleton, at);
    for (int i = 1; i < THR_MANNEQUIN_JOINTS; i++) {
        int parent = model->skeleton.joints[i].parent;
        float radius = i <= THR_JOINT_NECK ? 0.13f : at[i].translation.y < 0.05f ? 0.022f : 0.05f;
        add_tube(mesh, parent, at[parent].translation, at[i].translation, radius);
    }
    add_tube(mesh, THR_JOINT_HEAD, (vec3s){{0, 1.55f, 0}}, (vec3s){{0, 1.75f, 0}}, 0.09f);
    mesh->parts = g_new0(ThrMeshPart, mesh->part_count = 1);
    mesh->parts[0].index_count = mesh->index_count;
    model->materials = g_new0(ThrMaterial, model->material_count = 1);
    model->materials[0] = (ThrMaterial){g_strdup("Top"), {{0.2f, 0.3f, 0.5f, 1}}, 0.8f};
    return model;
}

static versors pitch(float angle)
{
    return (versors){{sinf(angle / 2), 0, 0, cosf(angle / 2)}};
}

static void pose_side(ThrTransform *pose, int side, float phase, float stride, float stance)
{
    float reach = stride * stance / 2, swing = fmaxf(phase - stance, 0) / (1 - stance);
    float z = phase < stance ? reach - stride * phase
                             : reach - stride * phase + stride * glm_smooth(swing);
    float y = 0.085f + 0.08f * stride * powf(sinf(swing * THR_TAU / 2), 2);
    float drop = pose[0].translation.y - 0.065f - y;
    float bend = acosf(fminf(hypotf(z, drop) / 0.836f, 1)), forward = atan2f(z, drop);
    pose[thr_mannequin_sided(THR_JOINT_THIGH, side)].rotation = pitch(-forward - bend);
    pose[thr_mannequin_sided(THR_JOINT_SHIN, side)].rotation = pitch(2 * bend);
    pose[thr_mannequin_sided(THR_JOINT_FOOT, side)].rotation = pitch(forward - bend);
    pose[thr_mannequin_sided(THR_JOINT_ARM, side)].rotation =
        glms_quat_mul(pitch(0.2f * stride * cosf(phase * THR_TAU)),
                      glms_quatv(-0.45f * thr_side_sign(side), GLMS_ZUP));
}

static ThrClip *make_loop(const ThrSkeleton *skeleton, const char *state, float speed, int frames,
                          float stance)
{
    g_autofree char *name = g_strdup_printf("%s_%d", state, (int)(speed * 100));
    ThrClip *clip = thr_clip_new(name, state, 60, frames + 1, skeleton->joint_count);
    float stride = speed * frames / 60;
    clip->loops = TRUE;
    for (int i = 0; i <= frames; i++) {
        float phase = speed > 0 ? (float)i / frames : 0;
        ThrTransform *pose = thr_clip_pose(clip, i);
        for (guint joint = 0; joint < skeleton->joint_count; joint++)
            pose[joint] = skeleton->joints[joint].rest;
        pose[0].translation.y = 0.149f + sqrtf(0.695f - powf(stride * stance / 2, 2));
        clip->frames[i] = (ThrClipFrame){{{0, stride * phase}}, 0, phase};
        for (int side = 0; side < 2; side++) {
            float own = fmodf(phase + 0.5f * side, 1);
            clip->frames[i].planted[side] = own < stance;
            pose_side(pose, side, own, stride, stance);
        }
    }
    return clip;
}

GPtrArray *thr_mannequin_clips(const ThrSkeleton *skeleton)
{
    GPtrArray *clips = g_ptr_array_new_with_free_func((GDestroyNotify)thr_clip_free);
    g_ptr_array_add(clips, make_loop(skeleton, "idle", 0, 120, 0.6f));
    g_ptr_array_add(clips, make_loop(skeleton, "walk_forward", 0.6f, 84, 0.62f));
    g_ptr_array_add(clips, make_loop(skeleton, "walk_forward", 1.3f, 64, 0.55f));
    g_ptr_array_add(clips, make_loop(skeleton, "run_forward", 3, 45, 0.33f));
    return clips;
}
