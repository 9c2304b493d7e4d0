/* Agents in glTF: for each a tree of nodes, a skin, and its channels of the one animation. */
#include "motion/export/writer.h"

#include "motion/export/gltf/animation.h"
#include "motion/export/gltf/body.h"
#include "motion/export/gltf/nodes.h"

typedef struct {
    ThrGltf *gltf;
    const ThrExportTake *take;
    ThrIdCache *cache;
    guint64 agents_own_bytes;
} Writer;

static gpointer open_writer(const char *path, const ThrExportTake *take, GError **error)
{
    ThrGltf *gltf = thr_gltf_open(path, take, error);
    if (!gltf)
        return NULL;
    Writer writer = {.gltf = gltf, .take = take, .cache = thr_id_cache_new()};
    thr_id_cache_share_images(writer.cache, take->images);
    return g_memdup2(&writer, sizeof writer);
}

static gboolean add_moving_part(gpointer data, const ThrAgentMotion *motion, GError **error)
{
    Writer *writer = data;
    ThrGltf *gltf = writer->gltf;
    guint mesh =
        thr_gltf_mesh(gltf, writer->cache, motion->name, motion->character->model, motion->actor);
    ThrGltfAnimation *animation = thr_gltf_animation_new(writer->take, motion);
    thr_gltf_animation_add(gltf, animation, thr_gltf_add_moving_part(gltf, motion, mesh));
    thr_gltf_animation_free(animation);
    return thr_gltf_check(gltf, error);
}

static gboolean add_set(gpointer data, const ThrExportSet *set, GError **error)
{
    Writer *writer = data;
    if (set->model->meshes[0].index_count > 0) {
        ThrActor actor = {.size = 1};
        guint mesh = thr_gltf_mesh(writer->gltf, writer->cache, "Set", set->model, actor);
        thr_gltf_add_mesh_node(writer->gltf, "Set", mesh, -1);
    }
    for (guint i = 0; i < set->camera_count; i++)
        thr_gltf_add_camera(writer->gltf, &set->cameras[i]);
    return thr_export_moving_parts(set, add_moving_part, writer, error) &&
           thr_gltf_check(writer->gltf, error);
}

static gpointer encode(const ThrExportTake *take, const ThrAgentMotion *motion)
{
    return thr_gltf_animation_new(take, motion);
}

static gboolean add(gpointer data, const ThrAgentMotion *motion, gconstpointer encoded,
                    GError **error)
{
    Writer *writer = data;
    ThrGltf *gltf = writer->gltf;
    const ThrModel *model = motion->character->model;
    guint mesh = thr_gltf_mesh(gltf, writer->cache, motion->character->name, model, motion->actor);
    guint binds = thr_gltf_inverse_binds(gltf, writer->cache, &model->skeleton, motion->actor.size);

    guint64 before = thr_gltf_size(gltf);
    guint root = thr_gltf_add_skeleton(gltf, motion);
    g_autofree char *name = g_strconcat(motion->name, "_mesh", NULL);
    thr_gltf_add_mesh_node(gltf, name, mesh, (int)thr_gltf_add_skin(gltf, motion, root, binds));
    thr_gltf_animation_add(gltf, encoded, root);
    writer->agents_own_bytes += thr_gltf_size(gltf) - before;
    return thr_gltf_check(gltf, error);
}

static gboolean finish(gpointer data, ThrWritten *written, GError **error)
{
    Writer *writer = data;
    thr_gltf_end_animation(writer->gltf, writer->take->name);
    if (!thr_gltf_finish(writer->gltf, &written->bytes, error))
        return FALSE;
    written->shared_bytes = written->bytes - writer->agents_own_bytes;
    return TRUE;
}

static void free_writer(gpointer data)
{
    Writer *writer = data;
    thr_gltf_free(writer->gltf);
    thr_id_cache_free(writer->cache);
    g_free(writer);
}

const ThrWriterClass thr_gltf_writer = {
    .open = open_writer,
    .add_set = add_set,
    .encode = encode,
    .add = add,
    .finish = finish,
    .free_encoded = (GDestroyNotify)thr_gltf_animation_free,
    .free = free_writer,
};
