#include "motion/export/gltf/library.h"

#include "motion/export/gltf/animation.h"
#include "motion/export/gltf/body.h"
#include "motion/export/gltf/nodes.h"

static void add_clip(ThrGltf *gltf, ThrAgentMotion motion, const ThrLightCharacter *light,
                     const ThrClip *clip, guint root)
{
    gsize nodes = clip->joint_count + 1;
    g_autofree ThrTransform *transforms = g_new(ThrTransform, nodes * clip->frame_count);
    for (guint frame = 0; frame < clip->frame_count; frame++) {
        ThrTransform *pose = transforms + nodes * frame;
        pose[THR_ROOT_NODE] = THR_TRANSFORM_IDENTITY;
        memcpy(pose + 1, thr_clip_pose(clip, frame), clip->joint_count * sizeof *pose);
    }
    motion.transforms = transforms;
    motion.frame_count = clip->frame_count;
    if (light)
        thr_light_motion(light, &motion, transforms, NULL);
    ThrExportTake take = {.fps = clip->rate, .last_frame = clip->frame_count - 1};
    ThrGltfAnimation *animation = thr_gltf_animation_new(&take, &motion);
    thr_gltf_animation_add(gltf, animation, root);
    thr_gltf_animation_free(animation);
    thr_gltf_end_animation(gltf, clip->name);
}

gboolean thr_gltf_write_library(const ThrCharacter *character, const GArray *layered,
                                const ThrLightCharacter *light, const ThrExportTake *take,
                                const char *path, guint64 *bytes, GError **error)
{
    g_autoptr(ThrGltf) gltf = thr_gltf_open(path, take, error);
    if (!gltf)
        return FALSE;
    const ThrCharacter *written = light ? &light->character : character;
    /* A player recolours textures itself, so they are written as they are. */
    ThrModel plain = *written->model;
    plain.recolours = NULL;
    const ThrModel *model = &plain;
    ThrIdCache *cache = thr_id_cache_new();
    for (guint material = 0; material < model->material_count; material++)
        thr_gltf_material(gltf, cache, thr_look(model, 0, material));

    ThrTransform origin = THR_TRANSFORM_IDENTITY;
    ThrAgentMotion motion = {
        .name = character->name, .character = written, .actor.size = 1, .transforms = &origin};
    guint root = thr_gltf_add_skeleton(gltf, &motion);
    guint binds = thr_gltf_inverse_binds(gltf, cache, &model->skeleton, 1);
    guint skin = thr_gltf_add_skin(gltf, &motion, root, binds);
    for (guint i = 0; i < model->mesh_count; i++) {
        g_autofree char *name = g_strdup_printf("%s_mesh_%u", character->name, i);
        guint mesh = thr_gltf_mesh(gltf, cache, name, model, (ThrActor){.mesh = i, .size = 1});
        thr_gltf_add_mesh_node(gltf, name, mesh, (int)skin);
    }
    thr_id_cache_free(cache);
    motion.character = character;
    for (guint i = 0; i < character->clips->len; i++)
        add_clip(gltf, motion, light, character->clips->pdata[i], root);
    for (guint i = 0; i < layered->len; i++) {
        g_autoptr(ThrClip) clip = thr_shared_clip_bake(g_array_index(layered, ThrSharedClip, i));
        add_clip(gltf, motion, light, clip, root);
    }
    return thr_gltf_finish(gltf, bytes, error);
}
