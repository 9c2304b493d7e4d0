#include "sim/asset/asset.h"
#include "tests/support/harness.h"

#define TICKS_PER_SECOND 46186158000.0

/* Seconds. */
typedef struct {
    double start, stop;         /* as declared */
    double first_key, last_key; /* of the body */
    double prop_last_key;
} Stack;

/* Four keys a second, whose value is their time. */
static void append_curve(GString *objects, GString *links, int id, int layer, int model,
                         double first, double last)
{
    g_autoptr(GString) times = g_string_new(NULL);
    g_autoptr(GString) values = g_string_new(NULL);
    int count = (int)(4 * (last - first)) + 1;
    for (int i = 0; i < count; i++) {
        double time = first + i / 4.0;
        g_string_append_printf(times, "%s%.0f", i ? "," : "", time * TICKS_PER_SECOND);
        g_string_append_printf(values, "%s%.0fe-2", i ? "," : "", 100 * time);
    }
    g_string_append_printf(objects,
                           "AnimationCurveNode: %d, \"AnimCurveNode::T\", \"\" {\n}\n"
                           "AnimationCurve: %d, \"AnimCurve::\", \"\" {\n"
                           "KeyTime: *%d {\na: %s\n}\nKeyValueFloat: *%d {\na: %s\n}\n}\n",
                           id, id + 1, count, times->str, count, values->str);
    g_string_append_printf(links,
                           "C: \"OO\",%d,%d\nC: \"OP\",%d,%d, \"Lcl Translation\"\n"
                           "C: \"OP\",%d,%d, \"d|X\"\n",
                           id, layer, id, model, id + 1, id);
}

/* A text FBX of three joints and a prop. */
static ThrAsset *import_stacks(const Stack *stacks, int count, ThrReport *report)
{
    g_autoptr(GString) text = g_string_new("; FBX 7.4.0 project file\nFBXHeaderExtension: {\n"
                                           "FBXVersion: 7400\n}\nObjects: {\n");
    g_autoptr(GString) links = g_string_new("}\nConnections: {\n");
    for (int model = 1; model <= 4; model++) {
        g_string_append_printf(text, "Model: %d, \"Model::n%d\", \"LimbNode\" {\nVersion: 232\n}\n",
                               model, model);
        g_string_append_printf(links, "C: \"OO\",%d,0\n", model);
    }
    for (int i = 0, id = 100; i < count; i++, id += 100) {
        g_string_append_printf(
            text,
            "AnimationStack: %d, \"AnimStack::take %d\", \"\" {\nProperties70: {\n"
            "P: \"LocalStart\", \"KTime\", \"Time\", \"\",%.0f\n"
            "P: \"LocalStop\", \"KTime\", \"Time\", \"\",%.0f\n}\n}\n"
            "AnimationLayer: %d, \"AnimLayer::base\", \"\" {\n}\n",
            id, i, stacks[i].start * TICKS_PER_SECOND, stacks[i].stop * TICKS_PER_SECOND, id + 1);
        g_string_append_printf(links, "C: \"OO\",%d,%d\n", id + 1, id);
        for (int model = 1; model <= 4; model++) {
            append_curve(text, links, id + 2 * model, id + 1, model, stacks[i].first_key,
                         model < 4 ? stacks[i].last_key : stacks[i].prop_last_key);
        }
    }
    g_string_append_printf(text, "%s}\n", links->str);
    g_autofree char *path = test_write("takes.fbx", text->str);
    g_autoptr(GError) error = NULL;
    ThrAsset *asset = thr_asset_import(path, NULL, report, &error);
    REQUIRE_NO_ERROR(error);
    CU_ASSERT_FATAL((int)asset->take_count == count && asset->node_count == 5);
    return asset;
}

/* The times are the file's, which the keys hold. */
static void check_take(const ThrAsset *asset, guint index, double from, double to)
{
    const ThrAssetTake *take = &asset->takes[index];
    mat4s placed[5];
    CHECK_NEAR(take->end - take->start, to - from, 1e-4);
    thr_asset_world_matrices(asset, take, take->start, placed);
    CHECK_NEAR(placed[1].col[3].x, from, 1e-4);
    thr_asset_world_matrices(asset, take, take->end, placed);
    CHECK_NEAR(placed[1].col[3].x, to, 1e-4);
}

static void fbx_keys_outside_the_range_are_read(void)
{
    /* The second has no key within its range, on which Assimp aborts. */
    static const Stack stacks[] = {{0.25, 1, 0, 10, 10}, {0.25, 1, 4, 9, 9}};
    for (guint i = 0; i < G_N_ELEMENTS(stacks); i++) {
        g_autoptr(ThrReport) report = thr_report_new();
        g_autoptr(ThrAsset) asset = import_stacks(&stacks[i], 1, report);
        check_take(asset, 0, stacks[i].first_key, stacks[i].last_key);
        CU_ASSERT_FATAL(thr_report_count(report) == 1);
        CHECK_CONTAINS(thr_report_get(report, 0)->message, "declares 0.75 s");
    }
}

static void a_margin_or_a_stray_curve_does_not_widen_a_range(void)
{
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(ThrAsset) asset = import_stacks(&(Stack){1, 4, 0.75, 4.25, 9}, 1, report);
    check_take(asset, 0, 1, 4);
    CU_ASSERT(thr_report_count(report) == 0);
}

static void ranges_on_one_timeline_are_clips(void)
{
    g_autoptr(ThrAsset) asset =
        import_stacks((Stack[]){{0, 2, 0, 10, 10}, {3, 7, 0, 10, 10}}, 2, NULL);
    check_take(asset, 0, 0, 2);
    check_take(asset, 1, 3, 7);
}

static void bvh_keywords_may_be_in_any_case(void)
{
    g_autofree char *path = test_write(
        "lower.bvh", "hierarchy\nroot offset {\noffset 0 0 0\n"
                     "channels 6 xposition YPOSITION zPosition zrotation XROTATION yrotation\n"
                     "END\tSITE {\nOffset 0 1 0\n}\n}\nMotion\n"
                     "FRAMES: 2\nframe time: 0.5\n0 0 0 0 0 0\n2 0 0 90 0 0\n");
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrAsset) asset = thr_asset_import(path, NULL, NULL, &error);
    REQUIRE_NO_ERROR(error);
    CU_ASSERT_STRING_EQUAL(asset->nodes[0].name, "offset");
    mat4s placed[2];
    thr_asset_world_matrices(asset, asset->takes, 0.5f, placed);
    CHECK_NEAR(placed[1].col[3].x, 1, 1e-5);
}

const TestCase test_cases[] = {
    TEST_CASE(fbx_keys_outside_the_range_are_read),
    TEST_CASE(a_margin_or_a_stray_curve_does_not_widen_a_range),
    TEST_CASE(ranges_on_one_timeline_are_clips),
    TEST_CASE(bvh_keywords_may_be_in_any_case),
    {NULL},
};
