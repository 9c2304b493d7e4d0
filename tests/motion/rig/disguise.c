#include "tests/motion/rig/disguise.h"

#include "base/random.h"
#include "motion/mannequin/joints.h"
#include "motion/rig/anatomy.h"
#include "tests/support/harness.h"

#include <string.h>

#define JOINTS THR_MANNEQUIN_JOINTS

const ThrCharacter *test_mannequin(void)
{
    static ThrCharacter *mannequin;
    if (!mannequin)
        mannequin = thr_character_load(NULL, ".", "", NULL, NULL);
    return mannequin;
}

static const ThrSkeleton *skeleton(void)
{
    return &test_mannequin()->model->skeleton;
}

const ThrClip *test_mannequin_loop(const char *state, float speed)
{
    const ThrClip *best = NULL;
    for (guint i = 0; i < test_mannequin()->clips->len; i++) {
        const ThrClip *clip = test_mannequin()->clips->pdata[i];
        if (clip->loops && g_str_equal(clip->state, state) &&
            (!best || fabsf(thr_clip_speed(clip) - speed) < fabsf(thr_clip_speed(best) - speed)))
            best = clip;
    }
    CU_ASSERT_PTR_NOT_NULL_FATAL(best);
    return best;
}

char *test_joint_name(TestNames names, int joint)
{
    static const char *const lists[] = {
        [NAMES_UNREAL] = "pelvis,spine_01,spine_02,spine_03,neck_01,head,clavicle,upperarm,"
                         "lowerarm,hand,thigh,calf,foot,ball",
        [NAMES_RIGIFY] = "spine,spine.001,spine.002,spine.003,spine.004,spine.006,shoulder,upper_"
                         "arm,forearm,hand,thigh,shin,foot,toe",
        [NAMES_CREATOR] = "Hip,Waist,Spine01,Spine02,NeckTwist01,Head,Clavicle,Upperarm,Forearm,"
                          "Hand,Thigh,Calf,Foot,ToeBase",
        [NAMES_BIPED] = "Pelvis,Spine,Spine1,Spine2,Neck,Head,Clavicle,UpperArm,Forearm,Hand,Thigh,"
                        "Calf,Foot,Toe0",
    };
    if (names == NAMES_NUMBERS)
        return g_strdup_printf("Bone.%03d", joint);
    if (names == NAMES_HUMANIK || names == NAMES_MIXAMO || joint >= THR_JOINT_INDEX)
        return g_strconcat(names == NAMES_MIXAMO ? "mixamorig1:" : "",
                           skeleton()->joints[joint].name, NULL);
    int side = joint <= THR_JOINT_HEAD ? 0 : joint <= THR_JOINT_TOE ? 1 : 2;
    g_auto(GStrv) stems = g_strsplit(lists[names], ",", -1);
    const char *stem = stems[side == 2 ? joint - THR_JOINTS_A_SIDE : joint];
    if (names == NAMES_UNREAL)
        return g_strconcat(stem, (const char *[]){"", "_l", "_r"}[side], NULL);
    if (names == NAMES_CREATOR)
        return g_strconcat("CC_Base_", (const char *[]){"", "L_", "R_"}[side], stem, NULL);
    if (names == NAMES_RIGIFY)
        return g_strconcat("DEF-", stem, (const char *[]){"", ".L", ".R"}[side], NULL);
    return g_strconcat("Bip01 ", (const char *[]){"", "L ", "R "}[side], stem, NULL);
}

static versors random_turn(guint32 key, float spread)
{
    vec3s vector;
    for (int i = 0; i < 3; i++)
        vector.raw[i] = spread * thr_random_normal(thr_hash(key, i));
    return thr_rotation_from_vector(vector);
}

static ThrTransform root_at(const ThrClip *loop, guint frame)
{
    vec2s travel = loop->frames[frame].travel;
    return (ThrTransform){thr_yaw_rotation(loop->frames[frame].yaw), {{travel.x, 0, travel.y}}};
}

/* The global pose after some turns of a loop. */
static void play(const ThrSkeleton *body, const ThrClip *loop, float turns, gboolean travels,
                 ThrTransform *global)
{
    guint last = loop->frame_count - 1;
    float at = (turns - floorf(turns)) * last;
    guint frame = MIN((guint)at, last - 1);
    ThrTransform root =
        thr_transform_mix(root_at(loop, frame), root_at(loop, frame + 1), at - frame);
    for (int i = 0; i < (int)turns; i++)
        root = thr_transform_mul(root_at(loop, last), root);
    for (guint i = 0; i < body->joint_count; i++) {
        global[i] = thr_transform_mix(thr_clip_pose(loop, frame)[i],
                                      thr_clip_pose(loop, frame + 1)[i], at - frame);
        if (travels && body->joints[i].parent < 0)
            global[i] = thr_transform_mul(root, global[i]);
    }
    thr_skeleton_to_global(body, global, global);
}

static versors file_turn(const TestDisguise *disguise)
{
    return glms_quat_mul(thr_rotation_between(THR_Y_AXIS, disguise->z_up ? THR_Z_AXIS : THR_Y_AXIS),
                         thr_yaw_rotation(disguise->faces_aside ? THR_TAU / 4 : 0));
}

static vec3s file_point(const TestDisguise *disguise, vec3s point)
{
    return glms_vec3_scale(thr_rotate(file_turn(disguise), point),
                           disguise->units_a_metre > 0 ? disguise->units_a_metre : 1);
}

static void put_in_file_space(const TestDisguise *disguise, ThrTransform *global)
{
    versors turn = file_turn(disguise);
    for (int i = 0; i < JOINTS; i++) {
        versors axes = disguise->odd_axes ? random_turn(i, 1) : glms_quat_conjugate(turn);
        global[i].rotation = glms_quat_mul(glms_quat_mul(turn, global[i].rotation), axes);
        global[i].translation = file_point(disguise, global[i].translation);
    }
}

static int file_parent(const TestDisguise *disguise, int joint)
{
    gboolean is_foot =
        joint == THR_JOINT_FOOT || joint == thr_mannequin_sided(THR_JOINT_FOOT, THR_RIGHT);
    return is_foot && disguise->loose_feet ? -1 : skeleton()->joints[joint].parent;
}

static ThrTransform file_local(const TestDisguise *disguise, const ThrTransform *global, int joint)
{
    int parent = file_parent(disguise, joint);
    return parent < 0 ? global[joint]
                      : thr_transform_mul(thr_transform_invert(global[parent]), global[joint]);
}

static void write_bvh_joint(GString *text, const TestDisguise *disguise, const ThrTransform *rest,
                            int joint, GArray *order)
{
    g_autofree char *name = test_joint_name(disguise->names, joint);
    vec3s offset = joint == 0 ? glms_vec3_zero() : file_local(disguise, rest, joint).translation;
    g_string_append_printf(text,
                           "%s %s\n{\nOFFSET %f %f %f\nCHANNELS %s Yrotation Xrotation Zrotation\n",
                           joint == 0 ? "ROOT" : "JOINT", name, offset.x, offset.y, offset.z,
                           joint == 0 ? "6 Xposition Yposition Zposition" : "3");
    g_array_append_val(order, joint);
    guint before = order->len;
    for (int i = joint + 1; i < JOINTS; i++) {
        if (skeleton()->joints[i].parent == joint)
            write_bvh_joint(text, disguise, rest, i, order);
    }
    if (order->len == before) {
        vec3s on =
            thr_unrotate(file_local(disguise, rest, joint).rotation, glms_vec3_scale(offset, 0.3f));
        g_string_append_printf(text, "End Site\n{\nOFFSET %f %f %f\n}\n", on.x, on.y, on.z);
    }
    g_string_append(text, "}\n");
}

static void write_bvh_frame(GString *text, const TestDisguise *disguise, const ThrTransform *global,
                            const GArray *order, guint frame)
{
    g_string_append_printf(text, "%f %f %f", global->translation.x, global->translation.y,
                           global->translation.z);
    for (guint i = 0; i < order->len; i++) {
        versors rotation =
            glms_quat_mul(file_local(disguise, global, g_array_index(order, int, i)).rotation,
                          random_turn(thr_hash(frame, i), disguise->noise));
        mat3s m = glms_quat_mat3(glms_quat_normalize(rotation));
        g_string_append_printf(text, " %f %f %f", glm_deg(atan2f(m.m20, m.m22)),
                               glm_deg(atan2f(-m.m21, hypotf(m.m20, m.m22))),
                               glm_deg(atan2f(m.m01, m.m11)));
    }
    g_string_append_c(text, '\n');
}

char *test_write_bvh(const char *name, const TestDisguise *disguise, const ThrClip *loop)
{
    ThrTransform global[JOINTS];
    g_autoptr(GString) text = g_string_new("HIERARCHY\n");
    g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(int));
    thr_skeleton_global_rest(skeleton(), global);
    put_in_file_space(disguise, global);
    write_bvh_joint(text, disguise, global, 0, order);
    float seconds = disguise->seconds > 0 ? disguise->seconds : thr_clip_seconds(loop);
    guint steps = (guint)lroundf(seconds * (disguise->frame_rate > 0 ? disguise->frame_rate : 60));
    g_string_append_printf(text, "MOTION\nFrames: %u\nFrame Time: %.7f\n", steps + 1,
                           seconds / steps);
    for (guint i = 0; i <= steps; i++) {
        play(skeleton(), loop, seconds * i / steps / thr_clip_seconds(loop), !disguise->in_place,
             global);
        if (i == 0 && disguise->opens_with_rest_pose)
            thr_skeleton_global_rest(skeleton(), global);
        if (i > 0 && i == disguise->glitch_frame)
            thr_pose_turn(skeleton(), global, THR_JOINT_ARM,
                          thr_rotation_from_vector((vec3s){{0, 0, 2}}));
        put_in_file_space(disguise, global);
        write_bvh_frame(text, disguise, global, order, i);
    }
    return test_write(name, text->str);
}

/* A glTF's lists, each with a comma before every item. */
typedef struct {
    GByteArray *bytes;
    GString *views, *accessors;
    guint count;
} Buffer;

static guint add_accessor(Buffer *buffer, const void *data, guint count, const char *type,
                          int component, guint size)
{
    g_string_append_printf(buffer->views, ",{'buffer':0,'byteOffset':%u,'byteLength':%u}",
                           buffer->bytes->len, count * size);
    g_string_append_printf(buffer->accessors,
                           ",{'bufferView':%u,'componentType':%d,'count':%u,'type':'%s'}",
                           buffer->count, component, count, type);
    g_byte_array_append(buffer->bytes, data, count * size);
    return buffer->count++;
}

enum {
    GLTF_SHORT = 5123,
    GLTF_INT = 5125,
    GLTF_FLOAT = 5126
};

/* Accessors 0 to 5: positions, joints, weights, indices, inverse bind matrices and the prop. */
static void add_meshes(Buffer *buffer, const TestDisguise *disguise)
{
    const ThrMesh *mesh = test_mannequin()->model->meshes;
    guint count = mesh->vertex_count;
    g_autofree vec3s *positions = g_new(vec3s, count);
    g_autofree guint16 *joints = g_new(guint16, 4 * count);
    g_autofree float *weights = g_new(float, 4 * count);
    for (guint i = 0; i < count; i++) {
        positions[i] = file_point(disguise, mesh->vertices[i].position);
        memcpy(joints + 4 * i, mesh->vertices[i].joints, sizeof mesh->vertices->joints);
        memcpy(weights + 4 * i, mesh->vertices[i].weights, sizeof mesh->vertices->weights);
    }
    add_accessor(buffer, positions, count, "VEC3", GLTF_FLOAT, sizeof(vec3s));
    add_accessor(buffer, joints, count, "VEC4", GLTF_SHORT, 8);
    add_accessor(buffer, weights, count, "VEC4", GLTF_FLOAT, 16);
    add_accessor(buffer, mesh->indices, mesh->index_count, "SCALAR", GLTF_INT, 4);
    ThrTransform rest[JOINTS];
    mat4s inverses[JOINTS];
    thr_skeleton_global_rest(skeleton(), rest);
    put_in_file_space(disguise, rest);
    for (int i = 0; i < JOINTS; i++)
        inverses[i] = thr_transform_matrix(thr_transform_invert(rest[i]));
    add_accessor(buffer, inverses, JOINTS, "MAT4", GLTF_FLOAT, sizeof(mat4s));
    const vec3s prop[] = {
        {{0}}, file_point(disguise, (vec3s){{0.1f}}), file_point(disguise, (vec3s){{0, 0.1f}})};
    add_accessor(buffer, prop, 3, "VEC3", GLTF_FLOAT, sizeof(vec3s));
}

static char *add_animation(Buffer *buffer, const TestDisguise *disguise, const ThrClip *loop)
{
    enum {
        KEYS = 31
    };
    float times[KEYS];
    vec3s translations[JOINTS][KEYS];
    versors rotations[JOINTS][KEYS];
    for (int key = 0; key < KEYS; key++) {
        ThrTransform global[JOINTS];
        times[key] = 0.5f + thr_clip_seconds(loop) * key / (KEYS - 1);
        play(skeleton(), loop, (float)key / (KEYS - 1), !disguise->in_place, global);
        put_in_file_space(disguise, global);
        for (int i = 0; i < JOINTS; i++) {
            translations[i][key] = file_local(disguise, global, i).translation;
            rotations[i][key] = file_local(disguise, global, i).rotation;
        }
    }
    guint input = add_accessor(buffer, times, KEYS, "SCALAR", GLTF_FLOAT, 4);
    g_autoptr(GString) samplers = g_string_new(NULL);
    g_autoptr(GString) channels = g_string_new(NULL);
    for (int i = 0; i < 2 * JOINTS; i++) {
        guint output =
            i % 2 ? add_accessor(buffer, rotations[i / 2], KEYS, "VEC4", GLTF_FLOAT, 16)
                  : add_accessor(buffer, translations[i / 2], KEYS, "VEC3", GLTF_FLOAT, 12);
        g_string_append_printf(samplers, ",{'input':%u,'output':%u}", input, output);
        g_string_append_printf(channels, ",{'sampler':%d,'target':{'node':%d,'path':'%s'}}", i,
                               i / 2, i % 2 ? "rotation" : "translation");
    }
    return g_strdup_printf("{'name':'Take 001','samplers':[%s],'channels':[%s]}", samplers->str + 1,
                           channels->str + 1);
}

/* The joints, and after them the prop, the body and an armature that holds them all. */
static char *list_nodes(const TestDisguise *disguise, const ThrClip *loop)
{
    ThrTransform global[JOINTS];
    play(skeleton(), loop, 0.1f, FALSE, global);
    put_in_file_space(disguise, global);
    GString *nodes = g_string_new(NULL);
    g_autoptr(GString) tops = g_string_new(NULL);
    for (int i = 0; i < JOINTS; i++) {
        g_autofree char *name = test_joint_name(disguise->names, i);
        g_autoptr(GString) children = g_string_new(NULL);
        for (int j = 0; j <= JOINTS; j++) {
            if ((j == JOINTS ? THR_JOINT_HAND : file_parent(disguise, j)) == i)
                g_string_append_printf(children, "%s%d", children->len ? "," : "", j);
        }
        if (file_parent(disguise, i) < 0)
            g_string_append_printf(tops, ",%d", i);
        ThrTransform local = file_local(disguise, global, i);
        g_string_append_printf(
            nodes,
            "{'name':'%s','translation':[%f,%f,%f],'rotation':[%f,%f,%f,%f],'children':[%s]},",
            name, local.translation.x, local.translation.y, local.translation.z, local.rotation.x,
            local.rotation.y, local.rotation.z, local.rotation.w, children->str);
    }
    float scale = disguise->units_a_metre > 0 ? 1 / disguise->units_a_metre : 1;
    g_string_append_printf(nodes,
                           "{'name':'Fan','mesh':1},{'name':'Body','mesh':0,'skin':0},"
                           "{'name':'Armature','scale':[%f,%f,%f],'children':[%d%s]}",
                           scale, scale, scale, JOINTS + 1, tops->str);
    return g_string_free(nodes, FALSE);
}

char *test_write_gltf(const char *name, const TestDisguise *disguise, const ThrClip *loop)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    g_autoptr(GString) views = g_string_new(NULL);
    g_autoptr(GString) accessors = g_string_new(NULL);
    g_autoptr(GString) joints = g_string_new(NULL);
    Buffer buffer = {bytes, views, accessors};
    add_meshes(&buffer, disguise);
    g_autofree char *animation = add_animation(&buffer, disguise, loop);
    g_autofree char *nodes = list_nodes(disguise, loop);
    g_autofree char *data = g_base64_encode(bytes->data, bytes->len);
    for (int i = 0; i < JOINTS; i++)
        g_string_append_printf(joints, ",%d", i);
    g_autofree char *text = g_strdup_printf(
        "{'asset':{'version':'2.0'},'scene':0,'scenes':[{'nodes':[%d]}],'nodes':[%s],"
        "'skins':[{'inverseBindMatrices':4,'joints':[%s]}],'animations':[%s],"
        "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':2},'indices'"
        ":3,'material':0}]},"
        "{'primitives':[{'attributes':{'POSITION':5},'material':1}]}],"
        "'materials':[{'name':'skin','pbrMetallicRoughness':{'baseColorTexture':{'index':0}}},"
        "{'name':'paper','doubleSided':true,'pbrMetallicRoughness':{'baseColorFactor':[1,0.5,0,1]}}"
        "],"
        "'textures':[{'source':0}],'images':[{'uri':'skin%%20tone.png'}],'accessors':[%s],'"
        "bufferViews':[%s],"
        "'buffers':[{'byteLength':%u,'uri':'data:application/octet-stream;base64,%s'}]}",
        JOINTS + 2, nodes, joints->str + 1, animation, accessors->str + 1, views->str + 1,
        bytes->len, data);
    return test_write(name, g_strdelimit(text, "'", '"'));
}

ThrCharacter *test_character(const char *model, float height, const ThrClipSource *clips,
                             ThrReport *report, GError **error)
{
    ThrSceneCharacter source = {
        .name = "extra",
        .model = (char *)model,
        .height = height,
        .height_spread = NAN,
        .clips = {(ThrClipSource *)clips, clips != NULL},
    };
    g_autofree char *folder = test_scratch(".");
    return thr_character_load(&source, folder, "characters[0]", report, error);
}

const ThrClip *test_find_clip(const ThrCharacter *character, const char *name)
{
    for (guint i = 0; i < character->clips->len; i++) {
        const ThrClip *clip = character->clips->pdata[i];
        if (g_str_has_prefix(clip->name, name))
            return clip;
    }
    CHECK_CONTAINS("the character's clips", name);
    CU_FAIL_FATAL("no such clip");
    return NULL;
}

static float pose_error(const ThrHumanoid *body, const ThrTransform *global,
                        const ThrTransform *truth)
{
    const ThrHumanoid *true_body = &skeleton()->humanoid;
    float max = 0;
    for (int i = 0; i < 4; i++) {
        ThrLimb ours = i < 2 ? thr_leg_limb(&body->legs[i]) : thr_arm_limb(&body->arms[i - 2]);
        ThrLimb theirs =
            i < 2 ? thr_leg_limb(&true_body->legs[i]) : thr_arm_limb(&true_body->arms[i - 2]);
        max = fmaxf(max, glms_vec3_distance(global[ours.middle].translation,
                                            truth[theirs.middle].translation));
        max = fmaxf(
            max, glms_vec3_distance(global[ours.end].translation, truth[theirs.end].translation));
    }
    return max;
}

float test_loop_error(const ThrCharacter *character, const ThrClip *loop, const ThrClip *truth)
{
    const ThrSkeleton *body = &character->model->skeleton;
    g_autofree ThrTransform *global = g_new(ThrTransform, body->joint_count);
    ThrTransform true_pose[JOINTS];
    float min = INFINITY;
    for (int lag = -12; lag <= 12; lag++) {
        float max = 0;
        for (int i = 0; i < 20; i++) {
            play(body, loop, i / 20.0f, FALSE, global);
            play(skeleton(), truth, 1 + i / 20.0f + lag / 200.0f, FALSE, true_pose);
            max = fmaxf(max, pose_error(&body->humanoid, global, true_pose));
        }
        min = fminf(min, max);
    }
    return min;
}
