#include "motion/set/movers.h"

#include "base/error.h"
#include "base/text.h"
#include "sim/ground/scenery.h"
#include "sim/world/movers.h"

#define OTHER_UNITS 3.0f /* times longer or shorter than its mover, at which a model is scaled */
#define OVERHANG 0.2f    /* metres by which a model may be longer or wider without a warning */

/* A mover's shape: x is ahead and y up, from the middle of its underside. */
typedef struct {
    ThrMesh mesh;
    ThrMaterial *materials; /* one for each part */
} Shape;

static void clear_shape(Shape *shape)
{
    for (guint i = 0; i < shape->mesh.part_count; i++)
        thr_material_clear(&shape->materials[i]);
    g_free(shape->materials);
    thr_mesh_clear(&shape->mesh);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Shape, clear_shape)

/* A model faces +z, as glTF has it, unless only its x axis suits the mover's proportions. */
static void fit_shape(ThrMesh *mesh, const ThrMover *mover, const char *place, ThrReport *report)
{
    vec3s low = glms_vec3_fill(INFINITY);
    vec3s high = glms_vec3_fill(-INFINITY);
    for (guint i = 0; i < mesh->vertex_count; i++) {
        low = glms_vec3_minv(low, mesh->vertices[i].position);
        high = glms_vec3_maxv(high, mesh->vertices[i].position);
    }
    vec3s extent = glms_vec3_sub(high, low);
    gboolean faces_x = (extent.x - extent.z) * (mover->size.x - mover->size.y) > 0;
    float length = MAX(faces_x ? extent.x : extent.z, 1e-6f);
    float width = faces_x ? extent.z : extent.x;
    float scale = mover->size.x / length;
    if (scale < OTHER_UNITS && scale > 1 / OTHER_UNITS)
        scale = 1;
    else
        thr_report_add(report, THR_NOTE, place,
                       _("the model of \"%s\" is %.3g m long, so it is scaled to the mover's size"),
                       mover->name, length);
    if (MAX(scale * length - mover->size.x, scale * width - mover->size.y) > OVERHANG)
        thr_report_add(report, THR_WARNING, place,
                       _("the model of \"%s\" is %.1f by %.1f m, but people keep clear only of its "
                         "size; enlarge that"),
                       mover->name, scale * length, scale * width);
    vec3s base = {{(low.x + high.x) / 2, low.y, (low.z + high.z) / 2}};
    versors turn = thr_yaw_rotation(faces_x ? 0 : THR_TAU / 4);
    for (ThrVertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count;
         vertex++) {
        vertex->position =
            thr_rotate(turn, glms_vec3_scale(glms_vec3_sub(vertex->position, base), scale));
        vertex->normal = thr_rotate(turn, vertex->normal);
    }
}

static gboolean load_shape(Shape *shape, const ThrScene *scene, guint index, ThrReport *report,
                           GError **error)
{
    const ThrMover *mover = &scene->movers.items[index];
    g_autofree char *place = g_strdup_printf("movers[%u].model", index);
    g_autofree char *path = thr_path_resolve(scene->folder, mover->model);
    g_autoptr(ThrAsset) asset = thr_asset_import(path, place, report, error);
    if (asset)
        shape->materials = thr_scenery_flatten(asset, glms_mat4_identity(), &shape->mesh);
    if (asset && shape->mesh.index_count == 0)
        thr_fail(error, THR_ERROR_INPUT, _("%s holds no faces; export it as meshes"), path);
    if (shape->mesh.index_count == 0) {
        g_prefix_error(error, "%s: %s: ", scene->file, place);
        return FALSE;
    }
    fit_shape(&shape->mesh, mover, place, report);
    return TRUE;
}

gboolean thr_set_check_movers(const ThrScene *scene, ThrReport *report, GError **error)
{
    for (guint i = 0; i < scene->movers.count; i++) {
        g_auto(Shape) shape = {0};
        if (scene->movers.items[i].model && !load_shape(&shape, scene, i, report, error))
            return FALSE;
    }
    return TRUE;
}

static guint add_mesh(ThrSetBuilder *builder, const ThrScene *scene, guint index)
{
    const ThrMover *mover = &scene->movers.items[index];
    g_auto(Shape) shape = {0};
    if (mover->model && load_shape(&shape, scene, index, NULL, NULL))
        return thr_set_copy_mesh(builder, &shape.mesh, shape.materials, shape.mesh.part_count);
    ThrSetBuilder faces = {0};
    thr_set_beam(&faces, THR_SURFACE_AWNING + index % THR_AWNING_COLOURS,
                 (ThrSegment){VEC2(-mover->size.x / 2, 0), VEC2(mover->size.x / 2, 0)},
                 mover->size.y, 0, mover->size.z);
    return thr_set_take_mesh(builder, &faces);
}

/* One mover's motion, with its own knots. */
typedef struct {
    Mover mover;
    MoverPose knots[];
} Motion;

static gboolean place_mover(gconstpointer data, double seconds, ThrTransform *place)
{
    const Motion *motion = data;
    MoverPose pose;
    mover_pose(&motion->mover, motion->knots, (float)seconds, &pose);
    versors pitch = {{0, 0, sinf(pose.pitch / 2), cosf(pose.pitch / 2)}};
    *place = (ThrTransform){glms_quat_mul(thr_yaw_rotation(pose.heading), pitch),
                            thr_set_raised(pose.at, pose.z)};
    return TRUE;
}

/* The first mover that looks the same, so that a fleet shares its mesh. */
static guint first_alike(const ThrScene *scene, const ThrMovers *movers, guint index)
{
    const ThrMover *own = &scene->movers.items[index];
    for (guint i = 0; own->model && i < index; i++) {
        const ThrMover *other = &scene->movers.items[i];
        if (movers->items[i].knot_count > 0 && g_strcmp0(other->model, own->model) == 0 &&
            glms_vec3_eqv(other->size, own->size))
            return i;
    }
    return index;
}

void thr_set_movers(ThrSetBuilder *builder, const ThrScene *scene)
{
    g_autoptr(ThrMovers) movers = thr_movers_new(scene, builder->terrain);
    g_autofree guint *meshes = g_new0(guint, movers->count);
    for (guint i = 0; i < movers->count; i++) {
        const Mover *mover = &movers->items[i];
        if (mover->knot_count == 0)
            continue;
        gsize size = mover->knot_count * sizeof(MoverPose);
        Motion *motion = g_malloc(sizeof *motion + size);
        motion->mover = *mover;
        motion->mover.first_knot = 0;
        memcpy(motion->knots, &g_array_index(movers->knots, MoverPose, mover->first_knot), size);
        guint alike = first_alike(scene, movers, i);
        meshes[i] = alike < i ? meshes[alike] : add_mesh(builder, scene, i);
        thr_set_add_moving_part(builder,
                                (ThrMovingPart){.name = g_strdup(scene->movers.items[i].name),
                                                .mesh = meshes[i],
                                                .place = place_mover,
                                                .data = motion,
                                                .free_data = g_free});
    }
}
