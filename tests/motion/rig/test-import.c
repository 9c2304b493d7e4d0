#include "base/error.h"
#include "motion/mannequin/joints.h"
#include "motion/rig/anatomy.h"
#include "motion/rig/humanoid.h"
#include "motion/rig/names.h"
#include "motion/rig/rig.h"
#include "tests/motion/rig/disguise.h"
#include "tests/support/harness.h"

#include <string.h>
#include <unistd.h>

static const char picture[] = "\x89PNG and so on";

static void names_of_many_rigs_are_read(void)
{
    static const struct {
        const char *name;
        ThrBodyPart part;
        int side;
    } cases[] = {
        {"mixamorig:LeftUpLeg", THR_BODY_THIGH, THR_LEFT},
        {"Character1_RightLeg", THR_BODY_SHIN, THR_RIGHT},
        {"CC_Base_L_Upperarm", THR_BODY_UPPER_ARM, THR_LEFT},
        {"J_Bip_R_LowerArm", THR_BODY_LOWER_ARM, THR_RIGHT},
        {"lfemur", THR_BODY_THIGH, THR_LEFT},
        {"rShldrBend", THR_BODY_UPPER_ARM, THR_RIGHT},
        {"Lefthand", THR_BODY_HAND, THR_LEFT},
        {"lowerleg.r", THR_BODY_SHIN, THR_RIGHT},
        {"LEFT_ANKLE_JNT", THR_BODY_FOOT, THR_LEFT},
        {"hip", THR_BODY_HIPS, -1},
        {"ik_foot_l", THR_BODY_HELPER, -1},
        {"kneeIK.l", THR_BODY_HELPER, -1},
        {"thigh_twist_01_r", THR_BODY_HELPER, -1},
        {"HeadTop_End", THR_BODY_HELPER, -1},
        {"MiddleHand.L", THR_BODY_NONE, -1},
        {"", THR_BODY_NONE, -1},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        ThrJointName read = thr_joint_name_read(cases[i].name);
        CHECK_NEAR(read.part, cases[i].part, 0);
        CHECK_NEAR(read.side, cases[i].side, 0);
    }
}

static ThrModel *import_model(const TestDisguise *disguise, ThrReport *report)
{
    g_autofree char *path =
        test_write_gltf("body.gltf", disguise, test_mannequin_loop("walk_forward", 1.35f));
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrAsset) asset = thr_asset_import(path, "here", report, &error);
    REQUIRE_NO_ERROR(error);
    g_autoptr(ThrRig) rig = NULL;
    return thr_model_from_asset(asset, NULL, &rig);
}

static void check_is_mannequin(const ThrModel *model, TestNames names)
{
    const ThrModel *truth = test_mannequin()->model;
    CU_ASSERT_FATAL(model->skeleton.is_humanoid);
    ThrHumanoid found = model->skeleton.humanoid, real = truth->skeleton.humanoid;
    ThrHumanoidPart ours[THR_HUMANOID_PARTS], theirs[THR_HUMANOID_PARTS];
    thr_humanoid_list_parts(&found, ours);
    thr_humanoid_list_parts(&real, theirs);
    g_autofree ThrTransform *rest = g_new(ThrTransform, model->skeleton.joint_count);
    ThrTransform true_rest[THR_MANNEQUIN_JOINTS];
    thr_skeleton_global_rest(&model->skeleton, rest);
    thr_skeleton_global_rest(&truth->skeleton, true_rest);
    for (int i = 0; i < THR_HUMANOID_PARTS; i++) {
        int joint = *ours[i].joint;
        CU_ASSERT_FATAL(joint >= 0);
        g_autofree char *name = test_joint_name(names, *theirs[i].joint);
        CHECK_CONTAINS(name, model->skeleton.joints[joint].name);
        CHECK_AT_MOST(
            glms_vec3_distance(rest[joint].translation, true_rest[*theirs[i].joint].translation),
            0.01);
        CU_ASSERT(i == 0 ||
                  thr_skeleton_is_under(&model->skeleton, joint, *ours[ours[i].above].joint));
    }
    for (int side = 0; side < 2; side++) {
        CHECK_AT_MOST(glms_vec3_distance(found.legs[side].heel, real.legs[side].heel), 0.03);
        CHECK_AT_MOST(glms_vec3_distance(found.legs[side].ball, real.legs[side].ball), 0.01);
        CHECK_AT_MOST(glms_vec3_distance(found.legs[side].tip, real.legs[side].tip), 0.03);
    }
    /* The skin must have come along with the joints. */
    vec3s nearest = {{INFINITY}};
    vec3s wanted = truth->meshes->vertices[truth->meshes->indices[0]].position;
    for (guint i = 0; i < model->meshes->vertex_count; i++) {
        vec3s position = model->meshes->vertices[i].position;
        if (glms_vec3_distance(position, wanted) < glms_vec3_distance(nearest, wanted))
            nearest = position;
    }
    CHECK_AT_MOST(glms_vec3_distance(nearest, wanted), 0.01);
    CHECK_NEAR(model->height, truth->height, 0.04);
}

static void a_rig_is_found_under_any_names_axes_and_unit(void)
{
    for (TestNames names = NAMES_HUMANIK; names <= NAMES_NUMBERS; names++) {
        TestDisguise disguise = {names, .units_a_metre = names % 2 ? 100 : 1,
                                 .z_up = names % 3 == 2, .faces_aside = names >= NAMES_BIPED,
                                 .odd_axes = names > NAMES_HUMANIK};
        g_autoptr(ThrModel) model = import_model(&disguise, NULL);
        check_is_mannequin(model, names);
    }
}

static void loose_feet_are_hung_from_the_shins(void)
{
    g_autoptr(ThrModel) model =
        import_model(&(TestDisguise){NAMES_RIGIFY, .loose_feet = TRUE}, NULL);
    check_is_mannequin(model, NAMES_RIGIFY);
}

/* The armature is the first node. */
static void an_armature_may_be_turned_moved_and_scaled(void)
{
    g_autofree char *path = test_write_gltf("body.gltf", &(TestDisguise){NAMES_CREATOR},
                                            test_mannequin_loop("idle", 0));
    g_autoptr(ThrAsset) asset = thr_asset_import(path, NULL, NULL, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(asset);
    asset->nodes[0].local = glms_scale_uni(
        thr_transform_matrix((ThrTransform){thr_yaw_rotation(2.2f), {{500, 20, -300}}}), 100);
    asset->unit = 0.01f;
    g_autoptr(ThrRig) rig = NULL;
    g_autoptr(ThrModel) model = thr_model_from_asset(asset, NULL, &rig);
    check_is_mannequin(model, NAMES_CREATOR);
}

static ThrAsset *import_asset(const TestDisguise *disguise)
{
    g_autofree char *path = test_write_gltf("body.gltf", disguise, test_mannequin_loop("idle", 0));
    ThrAsset *asset = thr_asset_import(path, NULL, NULL, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(asset);
    return asset;
}

/* As in an animator's rig: a second trunk without skin carries the limbs, and the skinned trunk
 * follows it only by constraints, which are not exported. */
static void controls_do_not_pass_for_the_trunk(void)
{
    g_autoptr(ThrAsset) asset = import_asset(&(TestDisguise){NAMES_RIGIFY});
    guint count = asset->node_count;
    g_autofree mat4s *global = g_new(mat4s, count);
    thr_asset_world_matrices(asset, NULL, 0, global);
    /* Each bone of the trunk becomes a control, and a twin at the top takes its name and skin. */
    asset->nodes = g_renew(ThrAssetNode, asset->nodes, count + THR_JOINT_HEAD + 1);
    ThrAssetMesh *mesh = asset->meshes + (asset->meshes->bone_count == 0);
    guint bones = mesh->bone_count;
    mesh->bones = g_renew(ThrAssetBone, mesh->bones, bones + THR_JOINT_HEAD + 1);
    for (int i = 0; i <= THR_JOINT_HEAD; i++) {
        g_autofree char *name = test_joint_name(NAMES_RIGIFY, i);
        guint node = thr_rig_find_node(asset, name);
        guint twin = asset->node_count++;
        int above = i == 0 ? 0 : (int)twin - 1;
        mat4s local = i == 0 ? glms_mat4_mul(glms_mat4_inv(global[0]), global[node])
                             : asset->nodes[node].local;
        asset->nodes[twin] = (ThrAssetNode){asset->nodes[node].name, above, local};
        asset->nodes[node].name = g_strdup_printf("control %d", i);
        for (guint j = 0; j < bones; j++) {
            if (mesh->bones[j].node == node) {
                mesh->bones[mesh->bone_count++] = mesh->bones[j];
                mesh->bones[j].node = twin;
            }
        }
    }
    g_autoptr(ThrRig) rig = NULL;
    g_autoptr(ThrModel) model = thr_model_from_asset(asset, NULL, &rig);
    check_is_mannequin(model, NAMES_RIGIFY);
    CHECK_NEAR(model->skeleton.joint_count, THR_MANNEQUIN_JOINTS, 0);
}

/* A robot: a rigid piece hangs from each bone, and the only skin is that of one hand. */
static void bones_that_only_carry_pieces_are_joints(void)
{
    g_autoptr(ThrAsset) asset = import_asset(&(TestDisguise){NAMES_UNREAL});
    ThrAssetMesh *skin = asset->meshes + (asset->meshes->bone_count == 0);
    ThrAssetMesh piece = asset->meshes[asset->meshes->bone_count > 0];
    guint hand = thr_rig_find_node(asset, "hand_r");
    skin->bones[0] = (ThrAssetBone){hand, glms_mat4_identity()};
    skin->bone_count = 1;
    skin->vertex_count = skin->index_count = 0;
    asset->nodes = g_renew(ThrAssetNode, asset->nodes, asset->node_count + THR_MANNEQUIN_JOINTS);
    asset->meshes = g_renew(ThrAssetMesh, asset->meshes, 2 + THR_MANNEQUIN_JOINTS);
    for (int i = 0; i < THR_MANNEQUIN_JOINTS; i++) {
        g_autofree char *name = test_joint_name(NAMES_UNREAL, i);
        asset->nodes[asset->node_count] =
            (ThrAssetNode){g_strdup("piece"), thr_rig_find_node(asset, name), glms_mat4_identity()};
        asset->meshes[asset->mesh_count++] =
            (ThrAssetMesh){g_strdup("piece"),
                           asset->node_count++,
                           piece.material,
                           g_memdup2(piece.vertices, 3 * sizeof(ThrVertex)),
                           3,
                           g_memdup2(piece.indices, 3 * sizeof(guint32)),
                           3};
    }
    g_autoptr(ThrRig) rig = NULL;
    g_autoptr(ThrModel) model = thr_model_from_asset(asset, NULL, &rig);
    const ThrSkeleton *skeleton = &model->skeleton;
    CU_ASSERT_FATAL(skeleton->is_humanoid);
    CU_ASSERT_STRING_EQUAL(skeleton->joints[skeleton->humanoid.legs[THR_LEFT].shin].name, "calf_l");
    CHECK_NEAR(model->meshes->index_count, 3 * (THR_MANNEQUIN_JOINTS + 1), 0);
}

static void a_prop_follows_its_bone_and_materials_come_along(void)
{
    g_autoptr(ThrReport) report = thr_report_new();
    thr_model_free(import_model(&(TestDisguise){0}, report));
    CU_ASSERT_FATAL(thr_report_count(report) == 1);
    CHECK_CONTAINS(thr_report_get(report, 0)->message, "tone.png is missing");

    g_free(test_write("Skin Tone.png", picture));
    g_autoptr(ThrModel) model = import_model(&(TestDisguise){0}, NULL);
    CU_ASSERT_FATAL(model->material_count == 2 && model->materials[0].texture);
    CHECK_NEAR(g_bytes_get_size(model->materials[0].texture), strlen(picture), 0);
    CHECK_NEAR(model->materials[1].colour.y, 0.5, 1e-6);
    CU_ASSERT(model->materials[1].double_sided);
    const ThrMesh *mesh = model->meshes;
    const ThrVertex *corner = &mesh->vertices[mesh->indices[mesh->parts[1].first_index]];
    CHECK_NEAR(corner->joints[0], model->skeleton.humanoid.arms[THR_LEFT].hand, 0);
    CHECK_NEAR(corner->weights[0], 1, 0);
    CHECK_AT_MOST(
        glms_vec3_distance(corner->position, thr_mannequin_joint_at(THR_JOINT_HAND, THR_LEFT)),
        0.01);
}

static const char small_bvh[] =
    "HIERARCHY\nROOT Root Bone\n{\nOFFSET 0 0 0\n"
    "CHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation\n"
    "End Site\n{\nOFFSET 0 1 0\n}\n}\nMOTION\n";

static ThrAsset *import_text(const char *name, const char *start, const char *rest, GError **error)
{
    g_autofree char *text = g_strconcat(start, rest, NULL);
    g_autofree char *path = test_write(name, text);
    return thr_asset_import(path, NULL, NULL, error);
}

static void a_bvh_is_read_as_windows_saves_it(void)
{
    g_autoptr(GString) text = g_string_new("\xef\xbb\xbf");
    g_string_append(text, small_bvh);
    g_string_append(text, "Frames:\t3\nFrame Time:\t0.5\n0 0 0 0 0 0\n2 0 0 90 0 0\n\n");
    g_string_replace(text, "\n", "\r\n", 0);
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrAsset) asset = import_text("TAKE.BVH", text->str, "", &error);
    REQUIRE_NO_ERROR(error);
    CU_ASSERT_STRING_EQUAL(asset->nodes[0].name, "Root Bone");
    CHECK_NEAR(asset->takes[0].end, 0.5, 1e-6);
    mat4s global[2];
    thr_asset_world_matrices(asset, asset->takes, 0.5f, global);
    CHECK_NEAR(global[1].col[3].x, 1, 1e-5);
}

static void bad_files_get_one_clear_line(void)
{
    static const char *const cases[][4] = {
        {"none.bvh", small_bvh, "Frames: 0\nFrame Time: 0.1\n", "no frames"},
        {"timeless.bvh", small_bvh, "Frames: 1\nFrame Time: 0\n0 0 0 0 0 0\n", "no frame time"},
        {"short.bvh", small_bvh, "Frames: 4000000000\nFrame Time: 0.1\n0 0 0 0 0 0\n1 2",
         "cut short after frame 1"},
        {"words.bvh", small_bvh, "Frames: 1\nFrame Time: 0.1\n0 0 x 0 0 0\n", "cannot be read"},
        {"nan.bvh", small_bvh, "Frames: 1\nFrame Time: 0.1\n0 0 nan 0 0 0\n", "damaged"},
        {"empty.glb", "", "", "cannot be read"},
        {"half.gltf", "{\"asset\": {\"version\": \"2.0\"}, \"nodes\": [", "", "cannot be read"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(ThrAsset) asset = import_text(cases[i][0], cases[i][1], cases[i][2], &error);
        CU_ASSERT_FATAL(!asset && error && error->domain == THR_ERROR);
        CHECK_CONTAINS(error->message, cases[i][0]);
        CHECK_CONTAINS(error->message, cases[i][3]);
        CU_ASSERT_PTR_NULL(strchr(error->message, '\n'));
    }
}

static void a_file_cut_anywhere_gives_an_error(void)
{
    g_autofree char *path =
        test_write_gltf("whole.gltf", &(TestDisguise){0}, test_mannequin_loop("idle", 0));
    g_autofree char *text = NULL;
    gsize size = 0;
    CU_ASSERT_FATAL(g_file_get_contents(path, &text, &size, NULL));
    for (gsize length = size - 3; length > 0; length /= 3) {
        g_autoptr(GError) error = NULL;
        text[length] = '\0';
        g_autoptr(ThrAsset) asset = import_text("part.gltf", text, "", &error);
        CU_ASSERT_FATAL(!asset && error);
        CHECK_CONTAINS(error->message, "part.gltf");
    }
}

/* Assimp reads nested JSON by recursion, until its stack runs out. */
static void a_crash_of_the_importer_is_an_error(void)
{
    g_autofree char *nest = g_strnfill(20 << 20, '[');
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrAsset) asset = import_text("deep.gltf", "{\"asset\": ", nest, &error);
    CU_ASSERT_FATAL(!asset && error);
    CHECK_CONTAINS(error->message, "deep.gltf is damaged or too large");
}

static void limits_are_kept_before_anything_is_read(void)
{
    g_autofree char *path = test_write("huge.fbx", "");
    CU_ASSERT_FATAL(truncate(path, THR_MAX_ASSET_BYTES + 1) == 0);
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FATAL(!thr_asset_import(path, NULL, NULL, &error));
    CU_ASSERT(g_error_matches(error, THR_ERROR, THR_ERROR_LIMIT));
    g_clear_error(&error);
    g_autoptr(GString) joints = g_string_new("HIERARCHY\n");
    for (int i = 0; i <= THR_MAX_BONES; i++)
        g_string_append(joints, "JOINT a\n{\n");
    CU_ASSERT_FATAL(!import_text("many.bvh", joints->str, "", &error));
    CHECK_CONTAINS(error->message, "more than 4096 joints");
}

static void a_bvh_is_read_in_any_encoding(void)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16", "UTF-16BE", "WINDOWS-1252"};
    g_autoptr(GString) text = g_string_new(small_bvh);
    g_string_replace(text, "Root Bone", "H\303\274fte", 1);
    g_string_append(text, "Frames: 2\nFrame Time: 0,25\n0 0 0 0 0 0\n1,5\302\2400 0 0 0 0\n");
    g_autofree char *path = test_scratch("coded.bvh");
    for (guint i = 0; i < G_N_ELEMENTS(encodings); i++) {
        gsize size = 0;
        g_autofree char *bytes = g_convert(text->str, -1, encodings[i], "UTF-8", NULL, &size, NULL);
        CU_ASSERT_FATAL(g_file_set_contents(path, bytes, size, NULL));
        g_autoptr(GError) error = NULL;
        g_autoptr(ThrAsset) asset = thr_asset_import(path, NULL, NULL, &error);
        REQUIRE_NO_ERROR(error);
        CU_ASSERT_STRING_EQUAL(asset->nodes[0].name, "H\303\274fte");
        CHECK_NEAR(asset->takes[0].end, 0.25, 1e-6);
        CHECK_NEAR(asset->takes[0].channels[0].translation.keys[1].value[0], 1.5, 1e-6);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(names_of_many_rigs_are_read),
    TEST_CASE(a_rig_is_found_under_any_names_axes_and_unit),
    TEST_CASE(loose_feet_are_hung_from_the_shins),
    TEST_CASE(an_armature_may_be_turned_moved_and_scaled),
    TEST_CASE(controls_do_not_pass_for_the_trunk),
    TEST_CASE(bones_that_only_carry_pieces_are_joints),
    TEST_CASE(a_prop_follows_its_bone_and_materials_come_along),
    TEST_CASE(a_bvh_is_read_as_windows_saves_it),
    TEST_CASE(bad_files_get_one_clear_line),
    TEST_CASE(a_file_cut_anywhere_gives_an_error),
    TEST_CASE(a_crash_of_the_importer_is_an_error),
    TEST_CASE(limits_are_kept_before_anything_is_read),
    TEST_CASE(a_bvh_is_read_in_any_encoding),
    {NULL},
};
