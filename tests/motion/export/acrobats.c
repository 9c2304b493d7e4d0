#include "tests/motion/export/acrobats.h"

enum {
    RINGS = 9,
    SIDES = 6,
    JOINTS = 5,
};

static versors turn(float radians, float x, float y, float z)
{
    return glms_quatv(radians, (vec3s){{x, y, z}});
}

static void make_skeleton(ThrSkeleton *skeleton)
{
    const ThrJoint joints[JOINTS] = {
        {"Hips", -1, {turn(THR_TAU / 4, 0, 1, 0), {{0, 0.2f, 0}}}},
        {"Sp\"ine\\ 100%s", 0, {turn(0.7f, 1, 2, 3), {{0, 0.6f, 0}}}},
        {"頭 Tête", 1, {turn(THR_TAU / 2, 1, 0, 0), {{0.1f, 0.5f, 0.2f}}}},
        {"LeftFoot", 0, {turn(-1, 0, 0, 1), {{0.1f, -0.1f, 0}}}},
        {"Prop", -1, {turn(0, 0, 1, 0), {{0.5f, 0, 0}}}},
    };
    skeleton->joints = g_memdup2(joints, sizeof joints);
    skeleton->joint_count = JOINTS;
    for (int i = 0; i < JOINTS; i++)
        skeleton->joints[i].name = g_strdup(joints[i].name);
}

/* A tube, whose halves have a material each. */
static void make_mesh(ThrMesh *mesh)
{
    mesh->vertices = g_new0(ThrVertex, RINGS * SIDES);
    mesh->indices = g_new(guint32, (RINGS - 1) * SIDES * 6);
    for (guint ring = 0; ring < RINGS; ring++) {
        for (guint side = 0; side < SIDES; side++) {
            float around = (float)side / SIDES;
            float up = (float)ring / (RINGS - 1);
            vec3s normal = {{sinf(around * THR_TAU), 0, cosf(around * THR_TAU)}};
            guint16 joint = ring * 2 / RINGS;
            mesh->vertices[mesh->vertex_count++] = (ThrVertex){
                .position = {{normal.x * 0.2f, up * 1.6f, normal.z * 0.2f}},
                .normal = normal,
                .uv = {{around, 0.95f - 0.9f * up}},
                .joints = {joint, joint + 1, 3, 0},
                .weights = {0.625f, 0.25f, 0.125f, 0},
            };
            guint32 here = ring * SIDES + side;
            guint32 next = ring * SIDES + (side + 1) % SIDES;
            guint32 quad[] = {here, next, next + SIDES, here, next + SIDES, here + SIDES};
            for (int i = 0; ring + 1 < RINGS && i < 6; i++)
                mesh->indices[mesh->index_count++] = quad[i];
        }
    }
    guint half = mesh->index_count / 2;
    ThrMeshPart parts[] = {{0, half, 2}, {half, 0, 1}, {half, half, 0}};
    mesh->parts = g_memdup2(parts, sizeof parts);
    mesh->part_count = G_N_ELEMENTS(parts);
}

static ThrModel *make_model(GBytes *picture)
{
    const ThrMaterial materials[] = {
        {.name = g_strdup("Poster"),
         .roughness = 0.5f,
         .cut_out = TRUE,
         .texture = picture ? g_bytes_ref(picture) : NULL,
         .normal_texture = picture ? g_bytes_ref(picture) : NULL},
        {.name = g_strdup("Unworn")},
        {.name = g_strdup("\"Trousers\""), .roughness = 0.75f, .double_sided = TRUE},
    };
    const vec4s palettes[] = {{{1, 1, 1, 1}}, {{0, 0, 0, 1}}, {{0.5f, 0.25f, 0, 1}},
                              {{1, 1, 1, 1}}, {{0, 0, 0, 1}}, {{0, 0.25f, 0.5f, 1}}};
    ThrModel *model = g_new0(ThrModel, 1);
    make_skeleton(&model->skeleton);
    model->height = 1.6f;
    model->meshes = g_new0(ThrMesh, 1);
    model->mesh_count = 1;
    make_mesh(model->meshes);
    model->materials = g_memdup2(materials, sizeof materials);
    model->material_count = G_N_ELEMENTS(materials);
    model->palettes = g_memdup2(palettes, sizeof palettes);
    model->palette_count = 2;
    return model;
}

static void pose(const ThrAgentMotion *motion, float seconds, ThrTransform *nodes)
{
    float phase = seconds + (float)motion->number;
    nodes[THR_ROOT_NODE] = (ThrTransform){
        thr_yaw_rotation(thr_wrap_angle(9 * phase)),
        {{40 + 3 * cosf(phase), 0.1f * sinf(phase), -25 + 3 * sinf(phase)}},
    };
    const versors turns[JOINTS] = {
        turn(0.3f * sinf(5 * phase), 1, 0, 0),
        glms_quat_mul(turn(7 * phase, 0, 1, 0), turn(4 * phase, 1, 0, 1)),
        turn(0.5f, 0, 1, 1),
        turn(6 * phase, 0, 1, 0),
        turn(0, 1, 0, 0),
    };
    for (int joint = 0; joint < JOINTS; joint++) {
        ThrTransform *node = &nodes[thr_joint_node(joint)];
        *node = thr_motion_rest(motion, thr_joint_node(joint));
        node->rotation = glms_quat_mul(node->rotation, turns[joint]);
    }
    nodes[thr_joint_node(0)].translation.y += 0.1f * sinf(8 * phase);
}

TestAcrobats *test_acrobats_new(const ThrExportTake *take, GBytes *picture)
{
    guint frames = take->last_frame - take->first_frame + 1;
    const struct {
        const char *name;
        float size;
        guint palette, wait, frames;
    } cast[TEST_ACROBAT_COUNT] = {
        {"troupe_0", 1, 0, 0, frames},
        {"troupe_1", 1, 0, 7, frames - 7},
        {"the \"best\" \\ 群衆_0", 0.85f, 1, 0, frames - 5},
        {"cameo_12", 1.1f, 1, 9, 1},
    };
    TestAcrobats *acrobats = g_new0(TestAcrobats, 1);
    acrobats->character = (ThrCharacter){.name = "Acrobat", .model = make_model(picture)};
    for (guint i = 0; i < TEST_ACROBAT_COUNT; i++) {
        ThrTransform *transforms = g_new(ThrTransform, (JOINTS + 1) * cast[i].frames);
        ThrAgentMotion *motion = &acrobats->motions[i];
        *motion = (ThrAgentMotion){
            .name = cast[i].name,
            .number = i,
            .group = "troupe",
            .character = &acrobats->character,
            .actor = {.size = cast[i].size, .palette = cast[i].palette},
            .first_frame = take->first_frame + cast[i].wait,
            .frame_count = cast[i].frames,
            .transforms = transforms,
        };
        for (guint frame = 0; frame < motion->frame_count; frame++)
            pose(motion, (float)(frame / take->fps), transforms + (JOINTS + 1) * frame);
    }
    return acrobats;
}

void test_acrobats_free(TestAcrobats *acrobats)
{
    for (guint i = 0; i < TEST_ACROBAT_COUNT; i++)
        g_free((gpointer)acrobats->motions[i].transforms);
    thr_model_free(acrobats->character.model);
    g_free(acrobats);
}

gboolean test_acrobats_write(const TestAcrobats *acrobats, guint count, const ThrExportTake *take,
                             const char *path, GError **error)
{
    const ThrWriterClass *format = thr_export_format(path)->writer;
    gpointer writer = format->open(path, take, error);
    if (!writer)
        return FALSE;
    gboolean ok = TRUE;
    for (guint i = 0; ok && i < count; i++) {
        gpointer encoded = format->encode(take, &acrobats->motions[i]);
        ok = format->add(writer, &acrobats->motions[i], encoded, error);
        format->free_encoded(encoded);
    }
    ThrWritten written;
    ok = ok && format->finish(writer, &written, error);
    format->free(writer);
    return ok;
}
