/* A crowd as UsdSkel. docs/usd.md shows the stage. */
#include "motion/export/writer.h"

#include "motion/export/usd/animation.h"
#include "motion/export/usd/library.h"
#include "motion/export/usd/names.h"

#define LENS_UNIT 100.0f /* millimetres: USD gives optics in tenths of the stage's unit */

typedef struct {
    const ThrExportTake *take;
    ThrUsdLayer *layer;
    ThrUsdBranch *crowd;
    ThrUsdLibrary *library;
    GHashTable *set_names;
    gboolean has_agents;
    guint64 agents_own_bytes;
} Writer;

static void free_writer(gpointer data)
{
    Writer *writer = data;
    g_clear_pointer(&writer->library, thr_usd_library_free);
    g_clear_pointer(&writer->layer, thr_usd_layer_free);
    g_hash_table_unref(writer->set_names);
    g_free(writer);
}

static gpointer open_writer(const char *path, const ThrExportTake *take, GError **error)
{
    ThrUsdStage stage = {.default_prim = "Crowd",
                         .credit = take->credit,
                         .fps = take->fps,
                         .first_frame = take->first_frame,
                         .last_frame = take->last_frame};
    Writer *writer =
        g_memdup2(&(Writer){.take = take, .set_names = thr_usd_names_new()}, sizeof(Writer));
    writer->layer = thr_usd_layer_open(path, stage, error);
    writer->crowd = writer->layer ? thr_usd_layer_branch(writer->layer, error) : NULL;
    writer->library = writer->crowd ? thr_usd_library_new(writer->layer, error) : NULL;
    if (!writer->library) {
        free_writer(writer);
        return NULL;
    }
    thr_usd_begin(writer->crowd, (ThrUsdPrim){.name = stage.default_prim, .type = "Xform"});
    thr_usd_attribute(writer->crowd, (ThrUsdAttribute){.name = "throng:origin",
                                                       .type = THR_USD_DOUBLE2,
                                                       .values = take->origin,
                                                       .is_custom = TRUE});
    return writer;
}

static void add_camera(Writer *writer, const ThrExportCamera *camera)
{
    static const char *const order[] = {"xformOp:translate", "xformOp:orient"};
    ThrUsdBranch *branch = writer->crowd;
    thr_usd_begin(branch,
                  (ThrUsdPrim){.name = thr_usd_distinct_name(writer->set_names, camera->name),
                               .type = "Camera"});
    thr_usd_value(branch, "focalLength", THR_USD_FLOAT, &(float){camera->lens / LENS_UNIT});
    thr_usd_value(branch, "horizontalAperture", THR_USD_FLOAT,
                  &(float){THR_EXPORT_FILM_WIDTH / LENS_UNIT});
    thr_usd_value(branch, "verticalAperture", THR_USD_FLOAT,
                  &(float){THR_EXPORT_FILM_HEIGHT / LENS_UNIT});
    thr_usd_value(branch, "clippingRange", THR_USD_FLOAT2,
                  (float[]){THR_EXPORT_NEAR, THR_EXPORT_FAR});
    thr_usd_value(branch, order[0], THR_USD_FLOAT3, &camera->place.translation);
    thr_usd_value(branch, order[1], THR_USD_QUATERNION, &camera->place.rotation);
    thr_usd_attribute(branch, (ThrUsdAttribute){.name = "xformOpOrder",
                                                .type = THR_USD_TOKEN,
                                                .values = order,
                                                .count = G_N_ELEMENTS(order),
                                                .is_uniform = TRUE});
    thr_usd_end(branch);
}

static void begin_set_piece(Writer *writer, const char *name, const ThrCharacter *set,
                            const ThrActor *actor)
{
    thr_usd_begin(
        writer->crowd,
        (ThrUsdPrim){.name = thr_usd_distinct_name(writer->set_names, name),
                     .type = "Xform",
                     .references = thr_usd_library_fragments(writer->library, set, actor)});
}

static gboolean add_moving_part(gpointer data, const ThrAgentMotion *motion, GError **error)
{
    Writer *writer = data;
    ThrUsdAnimation *animation = thr_usd_animation_new(motion);
    begin_set_piece(writer, motion->name, motion->character, &motion->actor);
    thr_usd_add_placement(writer->crowd, writer->take, motion, animation);
    thr_usd_end(writer->crowd);
    thr_usd_animation_free(animation);
    return thr_usd_layer_check(writer->layer, error);
}

static gboolean add_set(gpointer data, const ThrExportSet *set, GError **error)
{
    Writer *writer = data;
    thr_usd_begin(writer->crowd, (ThrUsdPrim){.name = "Set", .type = "Xform"});
    if (set->model->meshes[0].index_count > 0) {
        begin_set_piece(writer, "Ground", &(ThrCharacter){.model = set->model},
                        &(ThrActor){.size = 1});
        thr_usd_end(writer->crowd);
    }
    for (guint i = 0; i < set->camera_count; i++)
        add_camera(writer, &set->cameras[i]);
    gboolean added = thr_export_moving_parts(set, add_moving_part, writer, error);
    thr_usd_end(writer->crowd);
    return added && thr_usd_layer_check(writer->layer, error);
}

static gpointer encode(G_GNUC_UNUSED const ThrExportTake *take, const ThrAgentMotion *motion)
{
    return thr_usd_animation_new(motion);
}

/* Primvars reach the meshes, also within an instance. */
static void add_label(ThrUsdBranch *branch, const char *name, ThrUsdType type, const void *value)
{
    thr_usd_attribute(
        branch, (ThrUsdAttribute){
                    .name = name, .type = type, .values = value, .interpolation = "constant"});
}

static gboolean add(gpointer data, const ThrAgentMotion *motion, gconstpointer encoded,
                    GError **error)
{
    Writer *writer = data;
    ThrUsdBranch *branch = writer->crowd;
    if (!writer->has_agents)
        thr_usd_begin(branch, (ThrUsdPrim){.name = "Agents", .type = "Xform"});
    writer->has_agents = TRUE;
    const char *const *fragments =
        thr_usd_library_fragments(writer->library, motion->character, &motion->actor);
    guint64 before = thr_usd_layer_size(writer->layer);

    /* An instance can have no children of its own, so its animation is beside it. */
    g_autofree char *name = thr_usd_agent_name(motion->name, motion->number);
    g_autofree char *animation = g_strdup_printf("%s/%s_motion", thr_usd_path(branch), name);
    thr_usd_begin(branch, (ThrUsdPrim){.name = name,
                                       .type = "SkelRoot",
                                       .is_instance = writer->take->instanced,
                                       .schemas = (const char *[]){"SkelBindingAPI", NULL},
                                       .references = fragments});
    thr_usd_add_placement(branch, writer->take, motion, encoded);
    add_label(branch, "primvars:group", THR_USD_STRING, &motion->group);
    add_label(branch, "primvars:id", THR_USD_INT, &motion->id);
    add_label(branch, "primvars:character", THR_USD_STRING, &motion->character->name);
    thr_usd_relationship(branch, "skel:animationSource", animation);
    thr_usd_end(branch);

    thr_usd_begin(branch,
                  (ThrUsdPrim){.name = strrchr(animation, '/') + 1, .type = "SkelAnimation"});
    thr_usd_attribute(branch, thr_usd_library_joints(writer->library, motion->character));
    thr_usd_add_poses(branch, encoded);
    thr_usd_end(branch);
    writer->agents_own_bytes += thr_usd_layer_size(writer->layer) - before;
    return thr_usd_layer_check(writer->layer, error);
}

static gboolean finish(gpointer data, ThrWritten *written, GError **error)
{
    Writer *writer = data;
    if (writer->has_agents)
        thr_usd_end(writer->crowd);
    thr_usd_end(writer->crowd);
    thr_usd_library_finish(writer->library);
    if (!thr_usd_layer_finish(writer->layer, &written->bytes, error))
        return FALSE;
    written->shared_bytes = written->bytes - writer->agents_own_bytes;
    return TRUE;
}

const ThrWriterClass thr_usd_writer = {
    .samples_every_frame = TRUE,
    .open = open_writer,
    .add_set = add_set,
    .encode = encode,
    .add = add,
    .finish = finish,
    .free_encoded = (GDestroyNotify)thr_usd_animation_free,
    .free = free_writer,
};
