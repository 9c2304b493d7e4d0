#include "tests/motion/pose/quadruped.h"

#include "motion/rig/rotation.h"
#include "motion/rig/skeleton.h"
#include "tests/support/harness.h"

#include <cjson/cJSON.h>

#define KEYS 25
#define FIRST_LEG 7
#define LEG_JOINTS 4
#define JOINTS (FIRST_LEG + 4 * LEG_JOINTS)
#define HALF_WIDTH 0.025f

const char *const test_paws[4] = {"LeftFoot", "RightFoot", "LeftHand", "RightHand"};

/* It is named as a human is, as many animals are. */
static const struct {
    const char *name;
    int parent;
    float x, y, z;
} bones[JOINTS] = {
    {"Root", -1, 0, 0, 0},
    {"Hips", 0, 0, 0.55f, -0.3f},
    {"Spine", 1, 0, 0.56f, -0.05f},
    {"Chest", 2, 0, 0.58f, 0.2f},
    {"Neck", 3, 0, 0.66f, 0.38f},
    {"Head", 4, 0, 0.78f, 0.48f},
    {"Tail", 1, 0, 0.56f, -0.45f},
    {"LeftUpLeg", 1, 0.08f, 0.48f, -0.22f},
    {"LeftLeg", 7, 0.08f, 0.32f, -0.17f},
    {"LeftHock", 8, 0.08f, 0.17f, -0.34f},
    {"LeftFoot", 9, 0.08f, TEST_PAW_HEIGHT, -0.33f},
    {"RightUpLeg", 1, -0.08f, 0.48f, -0.22f},
    {"RightLeg", 11, -0.08f, 0.32f, -0.17f},
    {"RightHock", 12, -0.08f, 0.17f, -0.34f},
    {"RightFoot", 13, -0.08f, TEST_PAW_HEIGHT, -0.33f},
    {"LeftShoulder", 3, 0.06f, 0.6f, 0.22f},
    {"LeftArm", 15, 0.08f, 0.6f, 0.32f},
    {"LeftForeArm", 16, 0.08f, 0.3f, 0.22f},
    {"LeftHand", 17, 0.08f, TEST_PAW_HEIGHT, 0.3f},
    {"RightShoulder", 3, -0.06f, 0.6f, 0.22f},
    {"RightArm", 19, -0.08f, 0.6f, 0.32f},
    {"RightForeArm", 20, -0.08f, 0.3f, 0.22f},
    {"RightHand", 21, -0.08f, TEST_PAW_HEIGHT, 0.3f},
};

typedef struct {
    const char *name;
    float seconds, swing;
    float phases[4];
} Cycle;

static const Cycle cycles[] = {
    {"Idle", 2, 0, {0}},
    {"Walk", 0.8f, 0.35f, {0, 0.5f, 0.75f, 0.25f}},
    {"Run", 0.4f, 0.6f, {0, 0.1f, 0.5f, 0.6f}},
};

typedef struct {
    const TestQuadruped *build;
    ThrTransform placement;
    cJSON *json, *views, *accessors;
    GByteArray *bytes;
} Writer;

static gboolean is_paw(int joint)
{
    return joint >= FIRST_LEG && (joint - FIRST_LEG) % LEG_JOINTS == LEG_JOINTS - 1;
}

static int parent_in_file(const Writer *writer, int joint)
{
    return writer->build->loose_feet && is_paw(joint) ? 0 : bones[joint].parent;
}

static vec3s rest_point(const Writer *writer, int joint)
{
    float longer =
        writer->build->stretch > 0 && bones[joint].z > 0 ? writer->build->stretch - 1 : 0;
    return (vec3s){{bones[joint].x, bones[joint].y, bones[joint].z + 0.6f * longer}};
}

/* About +x. A leg swings from its top, and folds its last long bone up on the way forward. */
static float angle_of(const Cycle *cycle, int joint, float phase)
{
    if (joint < FIRST_LEG)
        return joint == 4 ? 0.05f * sinf(THR_TAU * phase) : 0;
    int leg = (joint - FIRST_LEG) / LEG_JOINTS;
    int link = (joint - FIRST_LEG) % LEG_JOINTS;
    float turn = THR_TAU * (phase + cycle->phases[leg]);
    if (link == (leg < 2 ? 0 : 1))
        return cycle->swing * sinf(turn);
    return link == 2 ? -2 * cycle->swing * fmaxf(-cosf(turn), 0) : 0;
}

/* Each joint in the space of its parent in the file. */
static void pose(const Writer *writer, const Cycle *cycle, float phase, ThrTransform *local)
{
    ThrTransform global[JOINTS] = {writer->placement};
    local[0] = global[0];
    for (int i = 1; i < JOINTS; i++) {
        ThrTransform step = {
            glms_quatv(angle_of(cycle, i, phase), THR_X_AXIS),
            glms_vec3_sub(rest_point(writer, i), rest_point(writer, bones[i].parent))};
        global[i] = thr_transform_mul(global[bones[i].parent], step);
        local[i] =
            thr_transform_mul(thr_transform_invert(global[parent_in_file(writer, i)]), global[i]);
    }
}

static cJSON *append_object(cJSON *array)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(array, object);
    return object;
}

/* Of floats, or else of bytes. */
static int add_accessor(const Writer *writer, const char *type, gboolean floats, guint count,
                        const void *data, gsize size)
{
    cJSON *view = append_object(writer->views);
    cJSON_AddNumberToObject(view, "buffer", 0);
    cJSON_AddNumberToObject(view, "byteOffset", writer->bytes->len);
    cJSON_AddNumberToObject(view, "byteLength", (double)size);
    g_byte_array_append(writer->bytes, data, size);
    int index = cJSON_GetArraySize(writer->accessors);
    cJSON *accessor = append_object(writer->accessors);
    cJSON_AddNumberToObject(accessor, "bufferView", index);
    cJSON_AddNumberToObject(accessor, "componentType", floats ? 5126 : 5121);
    cJSON_AddNumberToObject(accessor, "count", count);
    cJSON_AddStringToObject(accessor, "type", type);
    return index;
}

/* Where the box of a bone ends. */
static vec3s bone_end(const Writer *writer, int joint)
{
    vec3s start = rest_point(writer, joint);
    if (is_paw(joint))
        return (vec3s){{start.x, 0, start.z}};
    if (joint + 1 < JOINTS && bones[joint + 1].parent == joint)
        return rest_point(writer, joint + 1);
    return (vec3s){{0, start.y, start.z * 1.4f}};
}

static void add_mesh(const Writer *writer)
{
    enum {
        CORNERS = 24,
        VERTICES = (JOINTS - 1) * CORNERS
    };
    vec3s positions[VERTICES];
    guint8 joints[VERTICES][4] = {0};
    float weights[VERTICES][4] = {0};
    for (int i = 0; i < VERTICES; i++) {
        int joint = 1 + i / CORNERS;
        int corner = i % 6;
        int turn = i % CORNERS / 6 + (corner == 1 || corner == 2 || corner == 4);
        float angle = THR_TAU * turn / 4;
        vec3s at = corner == 2 || corner > 3 ? bone_end(writer, joint) : rest_point(writer, joint);
        vec3s out = {{cosf(angle), joint < FIRST_LEG ? sinf(angle) : 0,
                      joint < FIRST_LEG ? 0 : sinf(angle)}};
        positions[i] =
            thr_transform_point(writer->placement, glms_vec3_muladds(out, HALF_WIDTH, at));
        joints[i][0] = joint;
        weights[i][0] = 1;
    }
    cJSON *mesh = append_object(cJSON_AddArrayToObject(writer->json, "meshes"));
    cJSON *attributes = cJSON_AddObjectToObject(
        append_object(cJSON_AddArrayToObject(mesh, "primitives")), "attributes");
    cJSON_AddNumberToObject(
        attributes, "POSITION",
        add_accessor(writer, "VEC3", TRUE, VERTICES, positions, sizeof positions));
    cJSON_AddNumberToObject(attributes, "JOINTS_0",
                            add_accessor(writer, "VEC4", FALSE, VERTICES, joints, sizeof joints));
    cJSON_AddNumberToObject(attributes, "WEIGHTS_0",
                            add_accessor(writer, "VEC4", TRUE, VERTICES, weights, sizeof weights));
}

static void add_skeleton(const Writer *writer)
{
    ThrTransform rest[JOINTS];
    pose(writer, cycles, 0, rest);
    mat4s inverse_binds[JOINTS];
    cJSON *nodes = cJSON_AddArrayToObject(writer->json, "nodes");
    cJSON *skin = append_object(cJSON_AddArrayToObject(writer->json, "skins"));
    cJSON *joints = cJSON_AddArrayToObject(skin, "joints");
    for (int i = 0; i < JOINTS; i++) {
        cJSON *node = append_object(nodes);
        cJSON_AddStringToObject(node, "name",
                                i == 5 && writer->build->faces_aside ? "Bonce" : bones[i].name);
        cJSON_AddItemToObject(node, "translation",
                              cJSON_CreateFloatArray(rest[i].translation.raw, 3));
        cJSON_AddItemToObject(node, "rotation", cJSON_CreateFloatArray(rest[i].rotation.raw, 4));
        cJSON *children = NULL;
        for (int j = i + 1; j < JOINTS; j++) {
            if (parent_in_file(writer, j) != i)
                continue;
            children = children ? children : cJSON_AddArrayToObject(node, "children");
            cJSON_AddItemToArray(children, cJSON_CreateNumber(j));
        }
        cJSON_AddItemToArray(joints, cJSON_CreateNumber(i));
        ThrTransform bound = {writer->placement.rotation,
                              thr_transform_point(writer->placement, rest_point(writer, i))};
        inverse_binds[i] = thr_transform_matrix(thr_transform_invert(bound));
    }
    cJSON_AddNumberToObject(
        skin, "inverseBindMatrices",
        add_accessor(writer, "MAT4", TRUE, JOINTS, inverse_binds, sizeof inverse_binds));
    cJSON_AddItemToArray(nodes, cJSON_Parse("{\"name\": \"Fur\", \"mesh\": 0, \"skin\": 0}"));
    cJSON *scene = append_object(cJSON_AddArrayToObject(writer->json, "scenes"));
    cJSON_AddItemToObject(scene, "nodes", cJSON_CreateIntArray((const int[]){0, JOINTS}, 2));
}

static void add_channel(cJSON *take, int joint, const char *path, int input, int output)
{
    cJSON *samplers = cJSON_GetObjectItem(take, "samplers");
    cJSON *channel = append_object(cJSON_GetObjectItem(take, "channels"));
    cJSON_AddNumberToObject(channel, "sampler", cJSON_GetArraySize(samplers));
    cJSON *target = cJSON_AddObjectToObject(channel, "target");
    cJSON_AddNumberToObject(target, "node", joint);
    cJSON_AddStringToObject(target, "path", path);
    cJSON *sampler = append_object(samplers);
    cJSON_AddNumberToObject(sampler, "input", input);
    cJSON_AddNumberToObject(sampler, "output", output);
}

static void add_take(const Writer *writer, cJSON *take, const Cycle *cycle)
{
    float times[KEYS];
    versors rotations[JOINTS][KEYS];
    vec3s translations[JOINTS][KEYS];
    for (int key = 0; key < KEYS; key++) {
        ThrTransform local[JOINTS];
        pose(writer, cycle, (float)key / (KEYS - 1), local);
        times[key] = cycle->seconds * key / (KEYS - 1);
        for (int i = 0; i < JOINTS; i++) {
            rotations[i][key] = local[i].rotation;
            translations[i][key] = local[i].translation;
        }
    }
    cJSON_AddStringToObject(take, "name", cycle->name);
    cJSON_AddArrayToObject(take, "samplers");
    cJSON_AddArrayToObject(take, "channels");
    int input = add_accessor(writer, "SCALAR", TRUE, KEYS, times, sizeof times);
    for (int i = 0; i < JOINTS; i++) {
        add_channel(take, i, "rotation", input,
                    add_accessor(writer, "VEC4", TRUE, KEYS, rotations[i], sizeof rotations[i]));
        add_channel(
            take, i, "translation", input,
            add_accessor(writer, "VEC3", TRUE, KEYS, translations[i], sizeof translations[i]));
    }
}

char *test_write_quadruped(const char *name, const TestQuadruped *build)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    cJSON *json = cJSON_Parse("{\"asset\": {\"version\": \"2.0\"}, \"scene\": 0}");
    Writer writer = {.build = build,
                     .placement = THR_TRANSFORM_IDENTITY,
                     .json = json,
                     .views = cJSON_AddArrayToObject(json, "bufferViews"),
                     .accessors = cJSON_AddArrayToObject(json, "accessors"),
                     .bytes = bytes};
    if (build->faces_aside)
        writer.placement = (ThrTransform){thr_yaw_rotation(-THR_TAU / 4), {{2, -0.5f, 1}}};
    add_mesh(&writer);
    add_skeleton(&writer);
    cJSON *takes = build->lacks_takes ? NULL : cJSON_AddArrayToObject(json, "animations");
    for (guint i = 0; takes && i < G_N_ELEMENTS(cycles); i++)
        add_take(&writer, append_object(takes), &cycles[i]);
    g_autofree char *encoded = g_base64_encode(bytes->data, bytes->len);
    g_autofree char *uri = g_strconcat("data:application/octet-stream;base64,", encoded, NULL);
    cJSON *buffer = append_object(cJSON_AddArrayToObject(json, "buffers"));
    cJSON_AddStringToObject(buffer, "uri", uri);
    cJSON_AddNumberToObject(buffer, "byteLength", bytes->len);
    char *text = cJSON_PrintUnformatted(json);
    char *path = test_write(name, text);
    cJSON_free(text);
    cJSON_Delete(json);
    return path;
}
