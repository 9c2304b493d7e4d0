#include "motion/props/prop.h"

#include "base/error.h"
#include "motion/props/shapes.h"
#include "motion/rig/rotation.h"
#include "sim/ground/scenery.h"

/* clang-format off */
static const ThrPropType types[THR_PROP_COUNT] = {
    [THR_PROP_BAG] = {"Bag", THR_HOLD_HANG, 0.8f,
        {"#b08d5f", "#d9cfb8", "#2b2b30", "#6b3f2a", "#8c2f39", "#2f4b6b", "#4f6b4a", "#e6e3dc"}},
    [THR_PROP_BACKPACK] = {"Backpack", THR_HOLD_NONE, 0.9f,
        {"#303238", "#2c3e63", "#8a3330", "#55603f", "#6f7378", "#b9862f", "#2f6f73", "#5b4636"}},
    [THR_PROP_TROLLEY_CASE] = {"Trolley case", THR_HOLD_PULL, 0.5f,
        {"#34363b", "#27365c", "#8c2530", "#9a9ea3", "#2f6b70", "#4a4d52", "#c79a3a", "#5d3f73"}},
    [THR_PROP_PHONE] = {"Phone", THR_HOLD_READ, 0.35f, {"#1c1c1f", "#2a2d36", "#d8d8d6", "#30466b"}},
    [THR_PROP_CUP] = {"Cup", THR_HOLD_CARRY, 0.8f, {"#a57c4f", "#2f6b4a", "#9c2f2f"}},
    [THR_PROP_UMBRELLA] = {"Umbrella", THR_HOLD_SHELTER, 0.55f,
        {"#242428", "#2b2b30", "#24335c", "#a3262e", "#2d5540", "#d6ae35", "#5f6670", "#5b3a78"}},
    [THR_PROP_FLAG] = {"Flag", THR_HOLD_WAVE, 0.8f, {"#c2232c", "#1f4fa8", "#e0b422", "#1f7d45"}},
    [THR_PROP_PLACARD] = {"Placard", THR_HOLD_RAISE, 0.9f,
        {"#eeece6", "#e9e4d4", "#c2a072", "#ecd24a", "#e58fa0", "#8fc7e0"}},
    [THR_PROP_CAP] = {"Cap", THR_HOLD_NONE, 0.9f,
        {"#26324f", "#2a2a2d", "#a82c2c", "#e2dfd6", "#56603f", "#2f62a3"}},
    [THR_PROP_BEANIE] = {"Beanie", THR_HOLD_NONE, 1,
        {"#3a3c42", "#8f2c35", "#c08a2b", "#2c4468", "#7d8085", "#3d6149"}},
    [THR_PROP_SUN_HAT] = {"Sun hat", THR_HOLD_NONE, 0.9f, {"#d8bf88", "#e6dcc3", "#c2a36a"}},
    [THR_PROP_FEDORA] = {"Fedora", THR_HOLD_NONE, 0.95f, {"#4a4b4f", "#5c4634", "#8a8172", "#333338"}},
    [THR_PROP_HARD_HAT] = {"Hard hat", THR_HOLD_NONE, 0.35f, {"#e8c221", "#e8c221", "#ecebe6", "#e0701f"}},
};
/* clang-format on */

const ThrPropType *thr_prop_type(ThrPropKind kind)
{
    g_assert(kind > THR_PROP_MODEL && kind < THR_PROP_HAT);
    return &types[kind];
}

void thr_prop_model_clear(ThrPropModel *prop)
{
    thr_mesh_clear(&prop->mesh);
    for (guint i = 0; i < prop->material_count; i++)
        thr_material_clear(&prop->materials[i]);
    g_clear_pointer(&prop->materials, g_free);
    prop->material_count = 0;
}

/* One for each part. The main one comes first, as every prop has it. */
static void add_materials(ThrPropModel *prop, const ThrPropType *type)
{
    static const struct {
        const char *ending;
        float grey; /* linear */
    } finishes[THR_FINISH_COUNT] = {{"", 1}, {" dark", 0.018f}, {" pale", 0.8f}, {" metal", 0.3f}};
    prop->material_count = prop->mesh.part_count;
    prop->materials = g_new(ThrMaterial, prop->material_count);
    for (guint i = 0; i < prop->material_count; i++) {
        guint finish = prop->mesh.parts[i].material;
        prop->materials[i] = (ThrMaterial){
            .name = g_strconcat(type->label, finishes[finish].ending, NULL),
            .colour = glms_vec4(glms_vec3_fill(finishes[finish].grey), 1),
            .roughness = finish == THR_FINISH_METAL ? 0.35f : type->roughness,
            .double_sided = TRUE,
        };
        prop->mesh.parts[i].material = i;
    }
}

static ThrMesh make_held(ThrPropKind kind, const ThrModel *wearer, const ThrGrips *grips)
{
    const ThrSkeleton *skeleton = &wearer->skeleton;
    ThrHandRoom reach = {
        .above_floor = thr_grips_height(grips, skeleton, types[kind].hold) / grips->scale,
        .below_crown =
            (wearer->height - thr_grips_height(grips, skeleton, types[kind].hold)) / grips->scale,
        .head_width = grips->head_width / grips->scale,
    };
    reach.above_floor = fmaxf(reach.above_floor, 0.15f);
    ThrMesh mesh = thr_shape_held(kind, reach);
    for (guint i = 0; i < mesh.vertex_count; i++)
        mesh.vertices[i].position = glms_vec3_scale(mesh.vertices[i].position, grips->scale);
    return mesh;
}

ThrPropModel thr_prop_model_make(ThrPropKind kind, const ThrModel *wearer, guint body,
                                 const ThrGrips *grips)
{
    ThrPropModel prop = {0};
    if (thr_prop_is_hat(kind)) {
        prop.mesh = thr_shape_hat(kind, thr_fit_skull(wearer, &wearer->meshes[body]));
    } else if (kind == THR_PROP_BACKPACK) {
        ThrBack back = thr_fit_back(wearer, &wearer->meshes[body]);
        prop.mesh = thr_shape_backpack(&back);
    } else {
        prop.mesh = make_held(kind, wearer, grips);
    }
    add_materials(&prop, thr_prop_type(kind));
    return prop;
}

gboolean thr_prop_model_load(ThrPropModel *prop, const char *path, const char *place,
                             ThrReport *report, GError **error)
{
    g_autoptr(ThrAsset) asset = thr_asset_import(path, place, report, error);
    if (!asset)
        return FALSE;
    mat4s upright = glms_quat_mat4(thr_rotation_between(asset->up, THR_Y_AXIS));
    prop->materials = thr_scenery_flatten(asset, glms_scale_uni(upright, asset->unit), &prop->mesh);
    prop->material_count = prop->mesh.part_count;
    return prop->mesh.index_count > 0 ||
           thr_fail(error, THR_ERROR_INPUT, _("%s holds no faces; export it as meshes"), path);
}

void thr_prop_model_measure(const ThrPropModel *prop, vec3s box[2])
{
    glms_aabb_invalidate(box);
    for (guint i = 0; i < prop->mesh.vertex_count; i++) {
        box[0] = glms_vec3_minv(box[0], prop->mesh.vertices[i].position);
        box[1] = glms_vec3_maxv(box[1], prop->mesh.vertices[i].position);
    }
}

/* The thresholds are shares of the wearer's height, chosen by eye. */
ThrHold thr_prop_guess_hold(const vec3s box[2], float wearer_height)
{
    vec3s size = glms_vec3_divs(glms_vec3_sub(box[1], box[0]), wearer_height);
    if (-box[0].y > 3 * box[1].y && size.y > 0.08f)
        return size.y > 0.45f ? THR_HOLD_PULL : THR_HOLD_HANG;
    if (box[1].y < 0.3f * wearer_height || box[1].y < -3 * box[0].y)
        return THR_HOLD_CARRY;
    return fminf(size.x, size.z) > 0.35f ? THR_HOLD_SHELTER : THR_HOLD_RAISE;
}
