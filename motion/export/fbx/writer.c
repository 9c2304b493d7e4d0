/* Agents in FBX: for each an animated skeleton and a skinned mesh. */
#include "motion/export/writer.h"

#include "motion/export/fbx/body.h"
#include "motion/export/fbx/camera.h"
#include "motion/export/fbx/curves.h"

/* Outfits make bodies countless, so they are encoded anew once those kept have so many vertices. */
#define MAX_KEPT_VERTICES 2000000

typedef struct {
    ThrFbx *fbx;
    const ThrExportTake *take;
    ThrFbxBuffer *out;
    ThrFbxMaterials materials;
    GPtrArray *bodies;
    ThrIdCache *body_numbers;
    guint64 kept_vertices;
    guint64 set_bytes; /* without its materials */
} Writer;

static gpointer open_writer(const char *path, const ThrExportTake *take, GError **error)
{
    ThrFbx *fbx = thr_fbx_open(path, take, error);
    if (!fbx)
        return NULL;
    Writer writer = {
        .fbx = fbx,
        .take = take,
        .out = thr_fbx_buffer_new(),
        .materials = {thr_id_cache_new(), THR_FBX_SHARED_IDS},
        .bodies = g_ptr_array_new_with_free_func((GDestroyNotify)thr_fbx_body_free),
        .body_numbers = thr_id_cache_new(),
    };
    thr_id_cache_share_images(writer.materials.cache, take->images);
    writer.materials.images = thr_id_cache_images(writer.materials.cache);
    return g_memdup2(&writer, sizeof writer);
}

static gpointer encode(const ThrExportTake *take, const ThrAgentMotion *motion)
{
    return thr_fbx_skeleton(take, motion);
}

static ThrFbxBody *body_of(Writer *writer, const ThrModel *model, ThrActor actor)
{
    const ThrMesh *mesh = &model->meshes[actor.mesh];
    gint64 *number = thr_id_cache_slot(writer->body_numbers, 0, mesh, thr_actor_variant(&actor));
    if (*number < 0) {
        *number = writer->bodies->len;
        ThrMesh whole = {0};
        for (guint i = 0; i < thr_actor_mesh_count(&actor); i++)
            thr_mesh_append(&whole, &model->meshes[thr_actor_mesh(&actor, i)]);
        g_ptr_array_add(writer->bodies, thr_fbx_body_new(writer->take, model, &whole, actor.size));
        writer->kept_vertices += whole.vertex_count;
        thr_mesh_clear(&whole);
    }
    return writer->bodies->pdata[*number];
}

static gboolean add_moving_part(gpointer data, const ThrAgentMotion *motion, GError **error)
{
    Writer *writer = data;
    guint64 materials_before = writer->materials.bytes;
    g_autoptr(ThrFbxBuffer) root = thr_fbx_skeleton(writer->take, motion);
    thr_fbx_buffer_append(writer->out, root);
    thr_fbx_body_put_rigid(body_of(writer, motion->character->model, motion->actor), writer->out,
                           &writer->materials, motion);
    writer->set_bytes += writer->out->bytes->len - (writer->materials.bytes - materials_before);
    return thr_fbx_add(writer->fbx, writer->out, error);
}

static gboolean add_set(gpointer data, const ThrExportSet *set, GError **error)
{
    Writer *writer = data;
    ThrFbxMaterials *shared = &writer->materials;
    guint64 materials_before = shared->bytes;
    if (set->model->meshes[0].index_count > 0) {
        const ThrFbxBody *body = body_of(writer, set->model, (ThrActor){.size = 1});
        gint64 ids = shared->next_id;
        shared->next_id += THR_FBX_MESH_IDS;
        thr_fbx_body_put_mesh(body, writer->out, shared, "Set", 0, ids);
    }
    for (guint i = 0; i < set->camera_count; i++, shared->next_id += 2)
        thr_fbx_put_camera(writer->out, writer->take, &set->cameras[i], shared->next_id);
    writer->set_bytes = writer->out->bytes->len - (shared->bytes - materials_before);
    return thr_fbx_add(writer->fbx, writer->out, error) &&
           thr_export_moving_parts(set, add_moving_part, writer, error);
}

static gboolean add(gpointer data, const ThrAgentMotion *motion, gconstpointer encoded,
                    GError **error)
{
    Writer *writer = data;
    if (writer->kept_vertices > MAX_KEPT_VERTICES) {
        g_ptr_array_set_size(writer->bodies, 0);
        thr_id_cache_free(writer->body_numbers);
        writer->body_numbers = thr_id_cache_new();
        writer->kept_vertices = 0;
    }
    const ThrFbxBody *body = body_of(writer, motion->character->model, motion->actor);
    thr_fbx_buffer_append(writer->out, encoded);
    thr_fbx_body_put(body, writer->out, &writer->materials, motion);
    return thr_fbx_add(writer->fbx, writer->out, error);
}

static gboolean finish(gpointer data, ThrWritten *written, GError **error)
{
    Writer *writer = data;
    written->shared_bytes = writer->set_bytes + writer->materials.bytes;
    return thr_fbx_finish(writer->fbx, &written->bytes, error);
}

static void free_writer(gpointer data)
{
    Writer *writer = data;
    thr_fbx_free(writer->fbx);
    thr_fbx_buffer_free(writer->out);
    thr_id_cache_free(writer->materials.cache);
    g_ptr_array_unref(writer->bodies);
    thr_id_cache_free(writer->body_numbers);
    g_free(writer);
}

const ThrWriterClass thr_fbx_writer = {
    .open = open_writer,
    .add_set = add_set,
    .encode = encode,
    .add = add,
    .finish = finish,
    .free_encoded = (GDestroyNotify)thr_fbx_buffer_free,
    .free = free_writer,
};
