#include "app/render/capsules.h"

/* Fractions of the mesh's surface, chosen by eye: a forearm has about 3%, and a face 2%. */
#define MIN_JOINT_SHARE 0.025f /* a joint that moves less gives it to its parent */
#define MIN_PATCH_SHARE 0.015f /* a patch that is smaller joins its joint's largest */
#define FEW_FACTOR 2.0f        /* on both, for few capsules */
#define AXIS_ITERATIONS 24

/* The moments of a piece of surface, at rest. */
typedef struct {
    float area;
    vec3s sum;
    mat3s squares;
    vec3s shade;
    float shade_area; /* that of its own material, over which `shade` is summed */
} Patch;

static void add_point(Patch *patch, vec3s point, float area)
{
    patch->area += area;
    patch->sum = glms_vec3_muladds(point, area, patch->sum);
    for (int i = 0; i < 3; i++)
        patch->squares.col[i] =
            glms_vec3_muladds(point, area * point.raw[i], patch->squares.col[i]);
}

/* Empties `from`. */
static void merge(Patch *into, Patch *from, gboolean with_shade)
{
    into->area += from->area;
    into->sum = glms_vec3_add(into->sum, from->sum);
    for (int i = 0; i < 3; i++)
        into->squares.col[i] = glms_vec3_add(into->squares.col[i], from->squares.col[i]);
    if (with_shade) {
        into->shade = glms_vec3_add(into->shade, from->shade);
        into->shade_area += from->shade_area;
    }
    *from = (Patch){0};
}

/* A patch for each joint and material. The middles of a triangle's sides give its exact moments. */
static Patch *measure_patches(const ThrModel *model, const ThrLodMesh *lod)
{
    Patch *patches = g_new0(Patch, (gsize)model->skeleton.joint_count * model->material_count);
    for (guint i = 0; i < lod->indices->len; i += 3) {
        const ThrDrawVertex *corners[3];
        vec3s at[3];
        for (int k = 0; k < 3; k++) {
            guint32 index = g_array_index(lod->indices, guint32, i + k);
            corners[k] = &g_array_index(lod->vertices, ThrDrawVertex, index);
            at[k] = corners[k]->base.position;
        }
        float third = glms_vec3_norm(glms_vec3_cross(glms_vec3_sub(at[1], at[0]),
                                                     glms_vec3_sub(at[2], at[0]))) /
                      6;
        for (int k = 0; k < 3; k++) {
            Patch *patch =
                &patches[corners[k]->base.joints[0] * model->material_count + corners[k]->material];
            add_point(patch, glms_vec3_center(at[k], at[(k + 1) % 3]), third);
            patch->shade = glms_vec3_muladds(glms_vec3(corners[k]->shade), third, patch->shade);
            patch->shade_area += third;
        }
    }
    return patches;
}

static float total_area(const Patch *patches, gsize count)
{
    float area = 0;
    for (gsize i = 0; i < count; i++)
        area += patches[i].area;
    return area;
}

/* A spine's pieces are wider than they are long, and would each lie across it. */
static gboolean joins_parent_in_trunk(const ThrSkeleton *skeleton, int joint)
{
    const ThrHumanoid *parts = &skeleton->humanoid;
    return skeleton->is_humanoid && joint != parts->spine &&
           thr_skeleton_is_under(skeleton, joint, parts->spine) &&
           (thr_skeleton_is_under(skeleton, parts->chest, joint) ||
            joint == parts->arms[THR_LEFT].shoulder || joint == parts->arms[THR_RIGHT].shoulder);
}

/* Children come after their parents, so fingers gather in a hand before that is judged. */
static void merge_small_patches(const ThrModel *model, Patch *patches, float factor)
{
    gsize materials = model->material_count;
    float whole = factor * total_area(patches, model->skeleton.joint_count * materials);
    for (guint joint = model->skeleton.joint_count; joint-- > 0;) {
        Patch *own = patches + joint * materials;
        int parent = model->skeleton.joints[joint].parent;
        float area = total_area(own, materials);
        gboolean is_small = parent >= 0 && area < MIN_JOINT_SHARE * whole;
        gboolean joins = is_small || joins_parent_in_trunk(&model->skeleton, (int)joint);
        Patch *largest = own;
        for (gsize m = 0; m < materials; m++)
            largest = own[m].area > largest->area ? &own[m] : largest;
        for (gsize m = 0; m < materials; m++) {
            if (joins)
                merge(&patches[parent * materials + m], &own[m], TRUE);
            else if (&own[m] != largest && own[m].area < MIN_PATCH_SHARE * whole)
                merge(largest, &own[m], FALSE);
        }
    }
}

static vec3s longest_axis(mat3s spread)
{
    vec3s axis = {{0.48f, 0.6f, 0.64f}};
    for (int i = 0; i < AXIS_ITERATIONS; i++) {
        vec3s next = glms_mat3_mulv(spread, axis);
        float length = glms_vec3_norm(next);
        axis = length > 0 ? glms_vec3_divs(next, length) : axis;
    }
    return axis;
}

/* A tube of radius r and length l has the variance l^2 / 12 along it, and r^2 in all across it. */
static ThrCapsule fit(const Patch *patch, ThrTransform to_joint)
{
    vec3s middle = glms_vec3_divs(patch->sum, patch->area);
    mat3s spread;
    for (int i = 0; i < 3; i++) {
        spread.col[i] = glms_vec3_muladds(middle, -middle.raw[i],
                                          glms_vec3_divs(patch->squares.col[i], patch->area));
    }
    vec3s axis = longest_axis(spread);
    float variance = MAX(glms_vec3_dot(axis, glms_mat3_mulv(spread, axis)), 0);
    float radius = sqrtf(MAX(glms_mat3_trace(spread) - variance, 0));
    /* Nor may it show more than its area, as a flag on a pole would. */
    radius = fminf(radius, patch->area / (4 * sqrtf(3 * variance) + 1e-9f));
    /* The round ends reach a little past the tube's, so that limbs meet at the joints. */
    float reach = MAX(sqrtf(3 * variance) - 0.75f * radius, 0);
    return (ThrCapsule){
        .ends = {thr_transform_point(to_joint, glms_vec3_muladds(axis, -reach, middle)),
                 thr_transform_point(to_joint, glms_vec3_muladds(axis, reach, middle))},
        .radius = radius,
        .shade = glms_vec4(glms_vec3_divs(patch->shade, patch->shade_area), 1),
    };
}

GArray *thr_capsules_fit(const ThrModel *model, const ThrLodMesh *welded, gboolean few)
{
    const ThrSkeleton *skeleton = &model->skeleton;
    g_autofree Patch *patches = measure_patches(model, welded);
    merge_small_patches(model, patches, few ? FEW_FACTOR : 1);
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    GArray *capsules = g_array_new(FALSE, FALSE, sizeof(ThrCapsule));
    for (guint i = 0; i < skeleton->joint_count * model->material_count; i++) {
        if (!(patches[i].shade_area > 0))
            continue;
        guint joint = i / model->material_count;
        ThrCapsule capsule = fit(&patches[i], thr_transform_invert(rest[joint]));
        capsule.joint = joint;
        capsule.material = i % model->material_count;
        g_array_append_val(capsules, capsule);
    }
    return capsules;
}

static guint32 splat_colour(const ThrFigure *figure, const ThrCapsule *capsule)
{
    const ThrDrawable *character = figure->character;
    guint cell = figure->palette * character->material_count + capsule->material;
    vec4s shade = capsule->shade;
    if (character->recolours) {
        vec4s change = character->recolours[cell];
        shade = glms_vec4(
            thr_recolour((ThrRecolour){change.x, change.y, change.z}, glms_vec3(shade)), 1);
    }
    vec4s colour = glms_vec4_clamp(glms_vec4_mul(character->colours[cell], shade), 0, 1);
    colour = glms_vec4_scale(glms_vec4_sqrt(colour), 255);
    if (figure->tint[3] > 0) {
        vec4s tint = {{figure->tint[0], figure->tint[1], figure->tint[2]}};
        colour = glms_vec4_lerp(colour, tint, figure->tint[3] / 255.0f);
    }
    return (int)colour.x | (int)colour.y << 8 | (int)colour.z << 16;
}

static void add_mesh(const ThrFigure *figure, const GArray *capsules, const ThrTransform *joints,
                     GArray *splats)
{
    guint first = splats->len;
    g_array_set_size(splats, first + capsules->len);
    for (guint i = 0; i < capsules->len; i++) {
        const ThrCapsule *capsule = &g_array_index(capsules, ThrCapsule, i);
        ThrSplat *splat = &g_array_index(splats, ThrSplat, first + i);
        for (int end = 0; end < 2; end++) {
            vec3s placed = thr_transform_point(joints[capsule->joint], capsule->ends[end]);
            splat->ends[end] = (vec4s){{placed.x, placed.y, placed.z, 1}};
        }
        splat->radius = capsule->radius;
        splat->colour = splat_colour(figure, capsule);
    }
}

void thr_capsules_pose(const ThrFigure *figure, gboolean few, const ThrTransform *joints,
                       GArray *splats)
{
    g_array_set_size(splats, 0);
    const ThrDrawableMesh *meshes = figure->character->meshes;
    add_mesh(figure, meshes[figure->mesh].capsules[few], joints, splats);
    for (guint i = 0; figure->outfit && i < figure->outfit->mesh_count; i++)
        add_mesh(figure, meshes[figure->outfit->meshes[i]].capsules[few], joints, splats);
}

void thr_capsules_merge(GArray *splats)
{
    if (splats->len < 2)
        return;
    ThrSplat *all = (ThrSplat *)splats->data;
    vec4s low = all->ends[0], high = low;
    float radius = 0;
    for (guint i = 0; i < splats->len; i++) {
        low = glms_vec4_minv(low, glms_vec4_minv(all[i].ends[0], all[i].ends[1]));
        high = glms_vec4_maxv(high, glms_vec4_maxv(all[i].ends[0], all[i].ends[1]));
        radius = MAX(radius, all[i].radius);
    }
    /* Along the longer of its height and its length. */
    int axis = high.y - low.y > high.z - low.z ? 1 : 2;
    all->ends[0] = all->ends[1] = glms_vec4_lerp(low, high, 0.5f);
    all->ends[0].raw[axis] = low.raw[axis];
    all->ends[1].raw[axis] = high.raw[axis];
    all->radius = radius;
    g_array_set_size(splats, 1);
}
