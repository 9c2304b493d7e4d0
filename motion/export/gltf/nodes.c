#include "motion/export/gltf/nodes.h"

static void append_transform(GString *json, ThrTransform transform)
{
    versors rotation = glms_quat_normalize(transform.rotation);
    thr_gltf_numbers(json, "translation", transform.translation.raw, 3);
    if (rotation.x != 0 || rotation.y != 0 || rotation.z != 0)
        thr_gltf_numbers(json, "rotation", rotation.raw, 4);
}

static void add_node(ThrGltf *gltf, const ThrAgentMotion *motion, guint node, guint root)
{
    const ThrSkeleton *skeleton = &motion->character->model->skeleton;
    g_autoptr(GString) json = g_string_new(NULL);
    thr_gltf_open_named(json,
                        node == THR_ROOT_NODE ? motion->name : skeleton->joints[node - 1].name);
    append_transform(json, thr_motion_rest(motion, node));
    guint children = 0;
    for (guint joint = node; joint < skeleton->joint_count; joint++) {
        if (thr_joint_node(skeleton->joints[joint].parent) == node)
            g_string_append_printf(json, "%s%u", children++ ? "," : ",\"children\":[",
                                   root + thr_joint_node((int)joint));
    }
    thr_gltf_add(gltf, THR_GLTF_NODES, "%s%s}", json->str, children ? "]" : "");
}

guint thr_gltf_add_skeleton(ThrGltf *gltf, const ThrAgentMotion *motion)
{
    guint root = thr_gltf_count(gltf, THR_GLTF_NODES);
    for (guint node = 0; node < thr_node_count(motion->character->model); node++)
        add_node(gltf, motion, node, root);
    thr_gltf_add(gltf, THR_GLTF_TOP_NODES, "%u", root);
    return root;
}

guint thr_gltf_add_skin(ThrGltf *gltf, const ThrAgentMotion *motion, guint root,
                        guint inverse_binds)
{
    g_autoptr(GString) json = g_string_new(NULL);
    thr_gltf_open_named(json, motion->name);
    for (guint joint = 0; joint < motion->character->model->skeleton.joint_count; joint++)
        g_string_append_printf(json, "%s%u", joint ? "," : ",\"joints\":[",
                               root + thr_joint_node((int)joint));
    return thr_gltf_add(gltf, THR_GLTF_SKINS, "%s],\"inverseBindMatrices\":%u}", json->str,
                        inverse_binds);
}

static guint add_top_node(ThrGltf *gltf, const GString *open_json)
{
    guint node = thr_gltf_add(gltf, THR_GLTF_NODES, "%s}", open_json->str);
    thr_gltf_add(gltf, THR_GLTF_TOP_NODES, "%u", node);
    return node;
}

void thr_gltf_add_mesh_node(ThrGltf *gltf, const char *name, guint mesh, int skin)
{
    g_autoptr(GString) json = g_string_new(NULL);
    thr_gltf_open_named(json, name);
    g_string_append_printf(json, ",\"mesh\":%u", mesh);
    if (skin >= 0)
        g_string_append_printf(json, ",\"skin\":%d", skin);
    add_top_node(gltf, json);
}

guint thr_gltf_add_moving_part(ThrGltf *gltf, const ThrAgentMotion *motion, guint mesh)
{
    g_autoptr(GString) json = g_string_new(NULL);
    thr_gltf_open_named(json, motion->name);
    append_transform(json, thr_motion_rest(motion, THR_ROOT_NODE));
    g_string_append_printf(json, ",\"mesh\":%u", mesh);
    return add_top_node(gltf, json);
}

void thr_gltf_add_camera(ThrGltf *gltf, const ThrExportCamera *camera)
{
    g_autoptr(GString) optics = g_string_new(NULL);
    thr_gltf_number(optics, "aspectRatio", THR_EXPORT_FILM_WIDTH / THR_EXPORT_FILM_HEIGHT);
    thr_gltf_number(optics, "yfov", 2 * atanf(THR_EXPORT_FILM_HEIGHT / 2 / camera->lens));
    thr_gltf_number(optics, "znear", THR_EXPORT_NEAR);
    thr_gltf_number(optics, "zfar", THR_EXPORT_FAR);
    g_autoptr(GString) json = g_string_new(NULL);
    thr_gltf_open_named(json, camera->name);
    guint index =
        thr_gltf_add(gltf, THR_GLTF_CAMERAS, "%s,\"type\":\"perspective\",\"perspective\":{%s}}",
                     json->str, optics->str + strlen(","));
    append_transform(json, camera->place);
    g_string_append_printf(json, ",\"camera\":%u", index);
    add_top_node(gltf, json);
}
