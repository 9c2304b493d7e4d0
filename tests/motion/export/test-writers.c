#include "base/error.h"
#include "base/json.h"
#include "base/text.h"
#include "motion/export/fbx/euler.h"
#include "motion/export/keys.h"
#include "tests/motion/export/acrobats.h"
#include "tests/support/harness.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>

static const ThrExportTake take = {.name = "Show", .fps = 24, .first_frame = 10, .last_frame = 70};
static const char *const names[] = {"crowd.glb",  "crowd.gltf", "crowd.fbx",
                                    "crowd.usdc", "crowd.usda", "crowd.usdz"};

static TestAcrobats *textured_acrobats(void)
{
    g_autoptr(GBytes) picture = g_bytes_new_static("\x89PNG picture", 12);
    return test_acrobats_new(&take, picture);
}

static char *new_folder(const char *name)
{
    char *folder = test_scratch(name);
    g_mkdir(folder, 0700);
    return folder;
}

static guint count_files(const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    guint count = 0;
    while (g_dir_read_name(listing))
        count++;
    return count;
}

static GBytes *written(const char *name, guint count)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TestAcrobats) acrobats = textured_acrobats();
    g_autofree char *path = test_scratch(name);
    test_acrobats_write(acrobats, count, &take, path, &error);
    REQUIRE_NO_ERROR(error);
    return thr_file_read(path, 1 << 20, NULL);
}

static cJSON *written_document(guint count)
{
    g_autoptr(GBytes) text = written("document.gltf", count);
    cJSON *document = cJSON_ParseWithLength(g_bytes_get_data(text, NULL), g_bytes_get_size(text));
    CU_ASSERT_PTR_NOT_NULL_FATAL(document);
    return document;
}

static int length_of(const cJSON *object, const char *key)
{
    return cJSON_GetArraySize(cJSON_GetObjectItem(object, key));
}

static void bytes_repeat(void)
{
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(GBytes) first = written(names[i], TEST_ACROBAT_COUNT);
        g_autoptr(GBytes) second = written(names[i], TEST_ACROBAT_COUNT);
        CU_ASSERT(g_bytes_equal(first, second));
    }
}

static void agents_that_look_alike_share_their_looks(void)
{
    g_autoptr(cJSON) document = written_document(TEST_ACROBAT_COUNT);
    CHECK_NEAR(length_of(document, "skins"), 4, 0);
    CHECK_NEAR(length_of(document, "meshes"), 3, 0);
    CHECK_NEAR(length_of(document, "materials"), 3, 0);
    CHECK_NEAR(length_of(document, "images"), 1, 0);
    CHECK_NEAR(length_of(document, "animations"), 1, 0);
}

static void a_file_without_agents_has_no_empty_lists(void)
{
    g_autoptr(cJSON) document = written_document(0);
    const cJSON *member;
    cJSON_ArrayForEach (member, document)
        CU_ASSERT(!cJSON_IsArray(member) || member->child);
    CHECK_NEAR(length_of(document, "scenes"), 1, 0);
    CHECK_NEAR(length_of(document, "buffers"), 0, 0);
}

static void channels_that_do_not_move_need_few_keys(void)
{
    g_autoptr(TestAcrobats) acrobats = test_acrobats_new(&take, NULL);
    const ThrAgentMotion *motion = &acrobats->motions[2];
    g_autofree guint *frames = g_new(guint, motion->frame_count);
    guint head = thr_joint_node(2);
    CHECK_NEAR(thr_keys_choose(motion, head, THR_NODE_TRANSLATION, frames), 0, 0);
    CHECK_NEAR(thr_keys_choose(motion, head, THR_NODE_ROTATION, frames), 1, 0);
    CHECK_AT_LEAST(thr_keys_choose(motion, thr_joint_node(1), THR_NODE_ROTATION, frames), 20);
}

static versors from_euler(vec3s angles, ThrEulerOrder order)
{
    static const char *const sequences[] = {"xyz", "xzy", "yzx", "yxz", "zxy", "zyx"};
    versors rotation = GLMS_QUAT_IDENTITY;
    for (const char *letter = sequences[order]; *letter; letter++) {
        vec3s axis = GLMS_VEC3_ZERO;
        axis.raw[*letter - 'x'] = 1;
        rotation = glms_quat_mul(glms_quatv(glm_rad(angles.raw[*letter - 'x']), axis), rotation);
    }
    return rotation;
}

static void euler_angles_hold_at_gimbal_lock(void)
{
    const vec3s probe = {{0.6f, -0.48f, 0.64f}};
    for (ThrEulerOrder order = 0; order < THR_EULER_ORDER_COUNT; order++) {
        float worst = 0;
        for (int i = 0; i < 8 * 8 * 8; i++) {
            int steps[] = {i % 8, i / 8 % 8, i / 64};
            vec3s angles = {{45.0f * steps[0], 45.0f * steps[1], 45.0f * steps[2]}};
            versors rotation = from_euler(angles, order);
            versors again = from_euler(thr_euler_angles(rotation, order, GLMS_VEC3_ZERO), order);
            float miss = glms_vec3_distance(thr_rotate(rotation, probe), thr_rotate(again, probe));
            worst = miss <= worst ? worst : miss;
        }
        CHECK_AT_MOST(worst, 1e-5);
    }
}

static void euler_angles_wind_on_without_jumps(void)
{
    for (ThrEulerOrder order = 0; order < THR_EULER_ORDER_COUNT; order++) {
        vec3s found = GLMS_VEC3_ZERO;
        vec3s angles = GLMS_VEC3_ZERO;
        for (int step = 0; step < 100; step++) {
            angles = glms_vec3_add(angles, (vec3s){{7, 11, -13}});
            found = thr_euler_angles(from_euler(angles, order), order, found);
        }
        CHECK_AT_MOST(glms_vec3_distance(found, angles), 0.01);
    }
}

static void a_joint_near_gimbal_lock_gets_another_order(void)
{
    g_autoptr(TestAcrobats) acrobats = test_acrobats_new(&take, NULL);
    CU_ASSERT(thr_euler_order(&acrobats->motions[0], thr_joint_node(0)) != THR_EULER_XYZ);
    CU_ASSERT(thr_euler_order(&acrobats->motions[0], thr_joint_node(4)) == THR_EULER_XYZ);
}

static void a_full_disk_leaves_the_earlier_file(void)
{
    g_autoptr(TestAcrobats) acrobats = textured_acrobats();
    g_autofree char *folder = new_folder("full");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = g_build_filename(folder, names[i], NULL);
        g_file_set_contents(path, "earlier", -1, NULL);
        g_autoptr(GError) error = NULL;
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){10000, usual.rlim_max});
        gboolean ok = test_acrobats_write(acrobats, TEST_ACROBAT_COUNT, &take, path, &error);
        setrlimit(RLIMIT_FSIZE, &usual);
        CU_ASSERT_FATAL(!ok && g_error_matches(error, THR_ERROR, THR_ERROR_FILE));
        g_autofree char *text = NULL;
        g_file_get_contents(path, &text, NULL, NULL);
        CU_ASSERT_STRING_EQUAL(text, "earlier");
        CHECK_NEAR(count_files(folder), i + 1, 0);
    }
}

static void a_set_of_files_appears_whole_or_not_at_all(void)
{
    g_autoptr(TestAcrobats) acrobats = textured_acrobats();
    g_autofree char *folder = new_folder("set");
    g_autofree char *obstacle = new_folder("set/crowd_texture_0.png");
    g_autofree char *path = g_build_filename(folder, "crowd.gltf", NULL);
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FATAL(!test_acrobats_write(acrobats, TEST_ACROBAT_COUNT, &take, path, &error));
    CHECK_CONTAINS(error->message, "crowd_texture_0.png");
    CHECK_NEAR(count_files(folder), 1, 0);
    g_rmdir(obstacle);
    CU_ASSERT(test_acrobats_write(acrobats, TEST_ACROBAT_COUNT, &take, path, NULL));
    CHECK_NEAR(count_files(folder), 3, 0);
}

static void the_extension_names_the_format(void)
{
    g_autoptr(GError) error = NULL;
    CU_ASSERT(thr_export_format("SHOT.FBX")->writer == &thr_fbx_writer);
    CU_ASSERT(thr_export_check_path("shot.crowd", &(ThrExportOptions){0}, NULL));
    CU_ASSERT(!thr_export_check_path("shot.crowd", &(ThrExportOptions){.split = TRUE}, NULL));
    CU_ASSERT(!thr_export_check_path("out/..fbx", &(ThrExportOptions){.split = TRUE}, NULL));
    CU_ASSERT_FATAL(!thr_export_check_path("shot.obj", &(ThrExportOptions){0}, &error));
    CHECK_CONTAINS(error->message, "shot.obj");
    for (guint i = 0; i < thr_export_format_count; i++) {
        const ThrExportFormat *format = &thr_export_formats[i];
        CHECK_CONTAINS(error->message, format->extension);
        CU_ASSERT(thr_export_format(format->extension) == format);
        CU_ASSERT(!format->writer != !format->write_instanced);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(bytes_repeat),
    TEST_CASE(agents_that_look_alike_share_their_looks),
    TEST_CASE(a_file_without_agents_has_no_empty_lists),
    TEST_CASE(channels_that_do_not_move_need_few_keys),
    TEST_CASE(euler_angles_hold_at_gimbal_lock),
    TEST_CASE(euler_angles_wind_on_without_jumps),
    TEST_CASE(a_joint_near_gimbal_lock_gets_another_order),
    TEST_CASE(a_full_disk_leaves_the_earlier_file),
    TEST_CASE(a_set_of_files_appears_whole_or_not_at_all),
    TEST_CASE(the_extension_names_the_format),
    {NULL},
};
