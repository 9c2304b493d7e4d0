/* The mannequin's meshes, at rest and in its own clips. */
#include "motion/mannequin/acting/act.h"
#include "motion/mannequin/body/person.h"
#include "motion/mannequin/mannequin.h"
#include "sim/scene/actions.h"
#include "tests/support/harness.h"

static void the_skeleton_has_the_usual_names(void)
{
    g_autoptr(ThrModel) model = thr_mannequin_model();
    const ThrSkeleton *skeleton = &model->skeleton;
    const ThrHumanoid *human = &skeleton->humanoid;
    CU_ASSERT_EQUAL(thr_skeleton_find(skeleton, "Hips"), human->hips);
    CU_ASSERT_EQUAL(thr_skeleton_find(skeleton, "Spine2"), human->chest);
    CU_ASSERT_EQUAL(thr_skeleton_find(skeleton, "LeftUpLeg"), human->legs[THR_LEFT].thigh);
    CU_ASSERT_EQUAL(thr_skeleton_find(skeleton, "RightToeBase"), human->legs[THR_RIGHT].toe);
    CU_ASSERT_EQUAL(thr_skeleton_find(skeleton, "RightForeArm"), human->arms[THR_RIGHT].lower);
    for (guint i = 0; i < skeleton->joint_count; i++)
        CHECK_BETWEEN(skeleton->joints[i].parent, i == 0 ? -1 : 0, (int)i - 1);

    ThrTransform rest[THR_MANNEQUIN_JOINTS];
    thr_skeleton_global_rest(skeleton, rest);
    CHECK_NEAR(rest[human->legs[THR_LEFT].thigh].translation.y / model->height, 0.53, 0.01);
    CHECK_NEAR(rest[human->legs[THR_LEFT].shin].translation.y / model->height, 0.285, 0.01);
    CHECK_NEAR(rest[human->arms[THR_LEFT].upper].translation.y / model->height, 0.81, 0.01);
    CHECK_AT_LEAST(rest[human->arms[THR_LEFT].hand].translation.x, 0.3);
    CHECK_AT_MOST(rest[human->arms[THR_RIGHT].hand].translation.x, -0.3);
}

static void check_vertex(const ThrVertex *vertex)
{
    CHECK_NEAR(glms_vec3_norm(vertex->normal), 1, 1e-4);
    float total = 0;
    for (int i = 0; i < 4; i++) {
        total += vertex->weights[i];
        CHECK_BETWEEN(vertex->weights[i], 0, i == 0 ? 1 : vertex->weights[i - 1]);
        CHECK_AT_MOST(vertex->joints[i], vertex->weights[i] > 0 ? THR_MANNEQUIN_JOINTS - 1 : 0);
    }
    CHECK_NEAR(total, 1, 1e-5);
}

static void bodies_are_light_whole_and_of_human_size(void)
{
    g_autoptr(ThrModel) model = thr_mannequin_model();
    CHECK_AT_LEAST(model->mesh_count, 6);
    for (const ThrMesh *mesh = model->meshes; mesh < model->meshes + model->mesh_count; mesh++) {
        CHECK_BETWEEN(mesh->index_count, 3 * 2300, 3 * 2900);
        guint covered = 0;
        for (guint i = 0; i < mesh->part_count; i++) {
            CU_ASSERT_EQUAL(mesh->parts[i].first_index, covered);
            CU_ASSERT(mesh->parts[i].material < model->material_count);
            covered += mesh->parts[i].index_count;
        }
        CU_ASSERT_EQUAL(covered, mesh->index_count);
        for (guint i = 0; i < mesh->index_count; i++)
            CU_ASSERT_FATAL(mesh->indices[i] < mesh->vertex_count);
        float lowest = INFINITY, highest = 0;
        for (guint i = 0; i < mesh->vertex_count; i++) {
            check_vertex(&mesh->vertices[i]);
            lowest = fminf(lowest, mesh->vertices[i].position.y);
            highest = fmaxf(highest, mesh->vertices[i].position.y);
        }
        CHECK_NEAR(lowest, 0, 1e-6);
        CHECK_NEAR(highest, model->height, 0.05);
    }
}

static void palettes_differ_and_skins_range_from_dark_to_fair(void)
{
    g_autoptr(ThrModel) model = thr_mannequin_model();
    CHECK_AT_LEAST(model->palette_count, 36);
    float darkest = 1, fairest = 0;
    for (guint i = 0; i < model->palette_count; i++) {
        vec4s skin = thr_model_colour(model, i, THR_PAINT_SKIN);
        darkest = fminf(darkest, skin.y);
        fairest = fmaxf(fairest, skin.y);
        for (guint other = 0; other < i; other++) {
            float difference = 0;
            for (guint paint = 0; paint < model->material_count; paint++) {
                difference += glms_vec4_distance(thr_model_colour(model, i, paint),
                                                 thr_model_colour(model, other, paint));
            }
            CHECK_AT_LEAST(difference, 0.05);
        }
    }
    CHECK_AT_MOST(darkest, 0.06);
    CHECK_AT_LEAST(fairest, 0.4);
}

static vec3s *skin(const ThrModel *model, const ThrMesh *mesh, const ThrTransform *pose)
{
    ThrTransform global[THR_MANNEQUIN_JOINTS], rest[THR_MANNEQUIN_JOINTS];
    thr_skeleton_to_global(&model->skeleton, pose, global);
    thr_skeleton_global_rest(&model->skeleton, rest);
    for (int i = 0; i < THR_MANNEQUIN_JOINTS; i++)
        global[i] = thr_transform_mul(global[i], thr_transform_invert(rest[i]));
    vec3s *points = g_new0(vec3s, mesh->vertex_count);
    for (guint i = 0; i < mesh->vertex_count; i++) {
        const ThrVertex *vertex = &mesh->vertices[i];
        for (int k = 0; k < 4; k++) {
            vec3s moved = thr_transform_point(global[vertex->joints[k]], vertex->position);
            points[i] = glms_vec3_muladds(moved, vertex->weights[k], points[i]);
        }
    }
    return points;
}

static gboolean follows(const ThrVertex *vertex, int joint)
{
    return vertex->joints[0] == joint || vertex->joints[0] == thr_mannequin_sided(joint, THR_RIGHT);
}

/* The winding number of all but the arms round a point: near 1 inside, and near 0 outside. */
static float winding(const ThrMesh *mesh, const vec3s *points, vec3s about)
{
    float total = 0;
    for (const guint32 *face = mesh->indices; face < mesh->indices + mesh->index_count; face += 3) {
        vec3s rest = mesh->vertices[face[0]].position;
        if (fabsf(rest.x) > 0.21f || rest.y < 0.4f || rest.y > 1.5f)
            continue;
        vec3s to[3];
        for (int i = 0; i < 3; i++)
            to[i] = glms_vec3_normalize(glms_vec3_sub(points[face[i]], about));
        total += atan2f(glms_vec3_dot(to[0], glms_vec3_cross(to[1], to[2])),
                        1 + glms_vec3_dot(to[0], glms_vec3_add(to[1], to[2])) +
                            glms_vec3_dot(to[1], to[2]));
    }
    return total / THR_TAU;
}

static void check_pose(const ThrModel *model, const ThrMesh *mesh, const ThrTransform *pose)
{
    g_autofree vec3s *points = skin(model, mesh, pose);
    CHECK_NEAR(winding(mesh, points, thr_transform_point(pose[0], (vec3s){{0, 0.1f, 0}})), 1, 0.3);
    float lowest = INFINITY, deepest = 0;
    for (guint i = 0; i < mesh->vertex_count; i++) {
        lowest = fminf(lowest, points[i].y);
        if (follows(&mesh->vertices[i], THR_JOINT_HAND) && i % 12 == 0)
            deepest = fmaxf(deepest, winding(mesh, points, points[i]));
    }
    CHECK_AT_LEAST(lowest, -0.005);
    CHECK_AT_MOST(deepest, 0.6);
}

/* Each clip is tried on every body, at a different time on each. */
static void hands_stay_out_of_the_body_and_shoes_out_of_the_ground(void)
{
    g_autoptr(ThrModel) model = thr_mannequin_model();
    g_autoptr(GPtrArray) clips = thr_mannequin_clips(&model->skeleton);
    for (guint i = 0; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        if (g_str_equal(clip->name, thr_seated_acts->name))
            break; /* acts come last, touch the body on purpose, and have a test of their own */
        for (guint mesh = 0; mesh < model->mesh_count; mesh++) {
            guint frame = (mesh + i) % model->mesh_count * clip->frame_count / model->mesh_count;
            check_pose(model, &model->meshes[mesh], thr_clip_pose(clip, frame));
        }
    }
}

/* The cast's tallest and shortest, as shares of the mannequin's height. */
#define TALLEST 1.075f
#define SHORTEST 0.925f

static void the_tallest_pass_under_bars_and_the_shortest_over_hurdles(void)
{
    g_autoptr(ThrModel) model = thr_mannequin_model();
    g_autoptr(GPtrArray) clips = thr_mannequin_clips(&model->skeleton);
    guint tried = 0;
    for (guint i = 0; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        float bar = thr_action_type(clip->state)->clearance;
        gboolean strides = g_str_equal(clip->state, "stride_over");
        if (bar == 0 && !strides)
            continue;
        float highest = 0, lowest_over = INFINITY;
        float hurdle = clip->frames[clip->frame_count - 1].travel.y / 2;
        for (guint frame = 0; frame < clip->frame_count; frame++) {
            const ThrMesh *mesh = &model->meshes[frame % model->mesh_count];
            g_autofree vec3s *points = skin(model, mesh, thr_clip_pose(clip, frame));
            for (const vec3s *point = points; point < points + mesh->vertex_count; point++) {
                highest = fmaxf(highest, point->y);
                if (fabsf(point->z + clip->frames[frame].travel.y - hurdle) < 0.03f)
                    lowest_over = fminf(lowest_over, point->y);
            }
        }
        if (strides)
            CHECK_BETWEEN(SHORTEST * lowest_over, thr_action_type("stride_over")->hurdle,
                          G_MAXFLOAT);
        else
            CHECK_BETWEEN(TALLEST * highest, bar - 0.25, bar);
        tried++;
    }
    CU_ASSERT_EQUAL(tried, 6);
}

const TestCase test_cases[] = {
    TEST_CASE(the_skeleton_has_the_usual_names),
    TEST_CASE(bodies_are_light_whole_and_of_human_size),
    TEST_CASE(palettes_differ_and_skins_range_from_dark_to_fair),
    TEST_CASE(hands_stay_out_of_the_body_and_shoes_out_of_the_ground),
    TEST_CASE(the_tallest_pass_under_bars_and_the_shortest_over_hurdles),
    {NULL},
};
