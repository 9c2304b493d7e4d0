#include "motion/export/fbx/body.h"

#include "motion/export/fbx/curves.h"

struct ThrFbxBody {
    const ThrExportTake *take;
    const ThrModel *model;
    const ThrMesh *mesh;    /* only while it is being encoded */
    GArray *materials;      /* of guint: those of the model that the mesh uses, slot by slot */
    ThrTransform *bound;    /* each joint, in the file's units */
    ThrFbxBuffer *geometry; /* the inside of the Geometry record */
    GPtrArray *clusters;    /* of ThrFbxBuffer: the inside of each joint's Cluster record */
    gint64 shared_geometry; /* its id, once a moving part has written it */
};

static void put_matrix(ThrFbxBuffer *out, const char *name, ThrTransform transform)
{
    mat4s matrix = thr_transform_matrix(transform);
    double numbers[16];
    for (int i = 0; i < 16; i++)
        numbers[i] = matrix.raw[i / 4][i % 4];
    thr_fbx_leaf(out, name, "d", numbers, 16u);
}

static void begin_layer_element(ThrFbxBuffer *out, const char *type, const char *name,
                                const char *mapping, const char *reference)
{
    thr_fbx_begin(out, type, "I", 0);
    thr_fbx_leaf(out, "Version", "I", 101);
    thr_fbx_leaf(out, "Name", "S", name);
    thr_fbx_leaf(out, "MappingInformationType", "S", mapping);
    thr_fbx_leaf(out, "ReferenceInformationType", "S", reference);
}

static void put_vectors(ThrFbxBuffer *out, const char *name, const ThrMesh *mesh, gsize offset,
                        float factor)
{
    g_autofree double *numbers = g_new(double, 3 * (gsize)mesh->vertex_count);
    for (guint i = 0; i < mesh->vertex_count; i++) {
        vec3s vector = G_STRUCT_MEMBER(vec3s, &mesh->vertices[i], offset);
        for (int axis = 0; axis < 3; axis++)
            numbers[3 * i + axis] = vector.raw[axis] * factor;
    }
    thr_fbx_leaf(out, name, "d", numbers, 3 * mesh->vertex_count);
}

/* The last corner of each polygon is marked by its complement. */
static void put_triangles(ThrFbxBuffer *out, const ThrMesh *mesh)
{
    g_autofree guint32 *corners = g_new(guint32, mesh->index_count);
    for (guint i = 0; i < mesh->index_count; i++)
        corners[i] = i % 3 == 2 ? ~mesh->indices[i] : mesh->indices[i];
    thr_fbx_leaf(out, "PolygonVertexIndex", "i", corners, mesh->index_count);
}

/* In FBX v runs up the picture. */
static void put_uvs(ThrFbxBuffer *out, const ThrMesh *mesh)
{
    g_autofree double *uvs = g_new(double, 2 * (gsize)mesh->vertex_count);
    for (guint i = 0; i < mesh->vertex_count; i++) {
        uvs[2 * i] = mesh->vertices[i].uv.x;
        uvs[2 * i + 1] = 1 - mesh->vertices[i].uv.y;
    }
    begin_layer_element(out, "LayerElementUV", "UVMap", "ByPolygonVertex", "IndexToDirect");
    thr_fbx_leaf(out, "UV", "d", uvs, 2 * mesh->vertex_count);
    thr_fbx_leaf(out, "UVIndex", "i", mesh->indices, mesh->index_count);
    thr_fbx_end(out);
}

/* As sRGB, which is what Blender and Unreal take them for. */
static void put_colours(ThrFbxBuffer *out, const ThrMesh *mesh)
{
    g_autofree double *colours = g_new(double, 4 * (gsize)mesh->vertex_count);
    for (gsize i = 0; i < mesh->vertex_count; i++) {
        vec4s colour = thr_vertex_colour(&mesh->vertices[i]);
        for (int k = 0; k < 4; k++)
            colours[4 * i + k] = k < 3 ? thr_linear_to_srgb(colour.raw[k]) : colour.w;
    }
    begin_layer_element(out, "LayerElementColor", "Col", "ByPolygonVertex", "IndexToDirect");
    thr_fbx_leaf(out, "Colors", "d", colours, 4 * mesh->vertex_count);
    thr_fbx_leaf(out, "ColorIndex", "i", mesh->indices, mesh->index_count);
    thr_fbx_end(out);
}

static guint slot_of(GArray *materials, guint material)
{
    for (guint slot = 0; slot < materials->len; slot++) {
        if (g_array_index(materials, guint, slot) == material)
            return slot;
    }
    return g_array_append_val(materials, material)->len - 1;
}

static void put_material_slots(ThrFbxBody *body)
{
    const ThrMesh *mesh = body->mesh;
    g_autofree guint32 *slots = g_new0(guint32, mesh->index_count / 3);
    for (const ThrMeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        for (guint i = 0; i < part->index_count; i += 3)
            slots[(part->first_index + i) / 3] = slot_of(body->materials, part->material);
    }
    begin_layer_element(body->geometry, "LayerElementMaterial", "", "ByPolygon", "IndexToDirect");
    thr_fbx_leaf(body->geometry, "Materials", "i", slots, mesh->index_count / 3);
    thr_fbx_end(body->geometry);
}

static void encode_geometry(ThrFbxBody *body, float size)
{
    const char *elements[4] = {"LayerElementNormal", "LayerElementMaterial"};
    guint element_count = 2;
    ThrFbxBuffer *out = body->geometry;
    const ThrMesh *mesh = body->mesh;
    thr_fbx_leaf(out, "GeometryVersion", "I", 124);
    put_vectors(out, "Vertices", mesh, offsetof(ThrVertex, position), size);
    put_triangles(out, mesh);
    begin_layer_element(out, "LayerElementNormal", "", "ByVertice", "Direct");
    put_vectors(out, "Normals", mesh, offsetof(ThrVertex, normal), 1);
    thr_fbx_end(out);
    put_material_slots(body);
    if (thr_mesh_has_uvs(mesh)) {
        put_uvs(out, mesh);
        elements[element_count++] = "LayerElementUV";
    }
    if (thr_mesh_has_colours(mesh, 0, mesh->index_count)) {
        put_colours(out, mesh);
        elements[element_count++] = "LayerElementColor";
    }

    thr_fbx_begin(out, "Layer", "I", 0);
    thr_fbx_leaf(out, "Version", "I", 100);
    for (guint i = 0; i < element_count; i++) {
        thr_fbx_begin(out, "LayerElement", "");
        thr_fbx_leaf(out, "Type", "S", elements[i]);
        thr_fbx_leaf(out, "TypedIndex", "I", 0);
        thr_fbx_end(out);
    }
    thr_fbx_end(out);
}

/* A joint that moves no vertex has a cluster too, or readers would leave it out of the skin. */
static void encode_cluster(const ThrFbxBody *body, ThrFbxBuffer *out, guint joint)
{
    const ThrMesh *mesh = body->mesh;
    g_autofree guint32 *vertices = g_new(guint32, mesh->vertex_count);
    g_autofree double *weights = g_new(double, mesh->vertex_count);
    guint count = 0;
    for (guint i = 0; i < mesh->vertex_count; i++) {
        const ThrVertex *vertex = &mesh->vertices[i];
        vertices[count] = i;
        weights[count] = 0;
        for (int k = 0; k < 4; k++)
            weights[count] += vertex->joints[k] == joint ? vertex->weights[k] : 0;
        count += weights[count] > 0;
    }
    thr_fbx_leaf(out, "Version", "I", 100);
    thr_fbx_leaf(out, "UserData", "SS", "", "");
    if (count > 0) {
        thr_fbx_leaf(out, "Indexes", "i", vertices, count);
        thr_fbx_leaf(out, "Weights", "d", weights, count);
    }
    put_matrix(out, "Transform", thr_transform_invert(body->bound[joint]));
    put_matrix(out, "TransformLink", body->bound[joint]);
}

/* Blender welds a joint to its parent if it is bound exactly on the parent's y axis, and then
 * ignores its translation: hips above a root would lose their bob. So every other generation is
 * bound a hundredth of a millimetre aside. */
static ThrTransform *bind_unwelded(const ThrSkeleton *skeleton, float size, float units)
{
    vec3s aside = glms_vec3_scale((vec3s){{0.6f, 0.48f, 0.64f}}, 1e-5f * units);
    ThrTransform *bound = thr_bind_pose(skeleton, size * units);
    g_autofree gboolean *moved = g_new(gboolean, skeleton->joint_count);
    for (guint joint = 0; joint < skeleton->joint_count; joint++) {
        int parent = skeleton->joints[joint].parent;
        moved[joint] = parent >= 0 && !moved[parent];
        if (moved[joint])
            bound[joint].translation = glms_vec3_add(bound[joint].translation, aside);
    }
    return bound;
}

ThrFbxBody *thr_fbx_body_new(const ThrExportTake *take, const ThrModel *model, const ThrMesh *mesh,
                             float size)
{
    ThrFbxBody *body = g_new(ThrFbxBody, 1);
    *body = (ThrFbxBody){
        .take = take,
        .model = model,
        .mesh = mesh,
        .materials = g_array_new(FALSE, FALSE, sizeof(guint)),
        .bound = bind_unwelded(&model->skeleton, size, thr_fbx_units_per_metre(take)),
        .geometry = thr_fbx_buffer_new(),
        .clusters = g_ptr_array_new_with_free_func((GDestroyNotify)thr_fbx_buffer_free),
    };
    encode_geometry(body, size * thr_fbx_units_per_metre(take));
    /* All are encoded in one buffer and copied out, so that they share its compressor. */
    g_autoptr(ThrFbxBuffer) encoder = thr_fbx_buffer_new();
    for (guint joint = 0; joint < model->skeleton.joint_count; joint++) {
        ThrFbxBuffer *cluster = thr_fbx_buffer_new();
        encode_cluster(body, encoder, joint);
        thr_fbx_buffer_append(cluster, encoder);
        thr_fbx_buffer_clear(encoder);
        g_ptr_array_add(body->clusters, cluster);
    }
    body->mesh = NULL;
    return body;
}

void thr_fbx_body_free(ThrFbxBody *body)
{
    g_array_unref(body->materials);
    g_free(body->bound);
    thr_fbx_buffer_free(body->geometry);
    g_ptr_array_unref(body->clusters);
    g_free(body);
}

/* The ids of an agent's body, counted from its first. */
enum {
    MODEL_ID,
    GEOMETRY_ID,
    POSE_ID = THR_FBX_MESH_IDS,
    SKIN_ID,
    CLUSTER_IDS,
};

static void put_skin(const ThrFbxBody *body, ThrFbxBuffer *out, const ThrAgentMotion *motion)
{
    gint64 ids = thr_fbx_first_body_id(motion);
    thr_fbx_begin_object(out, THR_FBX_DEFORMER, ids + SKIN_ID, motion->name, "Skin");
    thr_fbx_leaf(out, "Version", "I", 101);
    thr_fbx_leaf(out, "Link_DeformAcuracy", "D", 50.0);
    thr_fbx_end(out);
    thr_fbx_link(out, ids + SKIN_ID, ids + GEOMETRY_ID, NULL);
    for (guint joint = 0; joint < body->clusters->len; joint++) {
        gint64 cluster = ids + CLUSTER_IDS + joint;
        const char *name = body->model->skeleton.joints[joint].name;
        thr_fbx_begin_object(out, THR_FBX_DEFORMER, cluster, name, "Cluster");
        thr_fbx_buffer_append(out, body->clusters->pdata[joint]);
        thr_fbx_end(out);
        thr_fbx_link(out, cluster, ids + SKIN_ID, NULL);
        thr_fbx_link(out, thr_fbx_node_id(motion, thr_joint_node((int)joint)), cluster, NULL);
    }
}

static void put_pose_node(ThrFbxBuffer *out, gint64 id, ThrTransform transform)
{
    thr_fbx_begin(out, "PoseNode", "");
    thr_fbx_leaf(out, "Node", "L", id);
    put_matrix(out, "Matrix", transform);
    thr_fbx_end(out);
}

static void put_bind_pose(const ThrFbxBody *body, ThrFbxBuffer *out, const ThrAgentMotion *motion)
{
    gint64 ids = thr_fbx_first_body_id(motion);
    guint joints = body->model->skeleton.joint_count;
    gboolean has_root = !body->take->joints_at_top;
    thr_fbx_begin_object(out, THR_FBX_POSE, ids + POSE_ID, motion->name, "BindPose");
    thr_fbx_leaf(out, "Type", "S", "BindPose");
    thr_fbx_leaf(out, "Version", "I", 100);
    thr_fbx_leaf(out, "NbPoseNodes", "I", (int)joints + 1 + has_root);
    put_pose_node(out, ids + MODEL_ID, THR_TRANSFORM_IDENTITY);
    if (has_root)
        put_pose_node(out, thr_fbx_node_id(motion, THR_ROOT_NODE), THR_TRANSFORM_IDENTITY);
    for (guint joint = 0; joint < joints; joint++)
        put_pose_node(out, thr_fbx_node_id(motion, thr_joint_node((int)joint)), body->bound[joint]);
    thr_fbx_end(out);
}

static void put_model(ThrFbxBuffer *out, const char *name, gint64 id, gint64 parent)
{
    thr_fbx_begin_model(out, id, name, "Mesh");
    thr_fbx_end_model(out);
    thr_fbx_link(out, id, parent, NULL);
}

static void put_geometry(const ThrFbxBody *body, ThrFbxBuffer *out, const char *name, gint64 id)
{
    thr_fbx_begin_object(out, THR_FBX_GEOMETRY, id, name, "Mesh");
    thr_fbx_buffer_append(out, body->geometry);
    thr_fbx_end(out);
}

static void link_materials(const ThrFbxBody *body, ThrFbxBuffer *out, ThrFbxMaterials *materials,
                           guint palette, gint64 model)
{
    for (guint slot = 0; slot < body->materials->len; slot++) {
        guint material = g_array_index(body->materials, guint, slot);
        ThrLook look = thr_look(body->model, palette, material);
        thr_fbx_link(out, thr_fbx_material(materials, out, look), model, NULL);
    }
}

/* The mesh is at the top of the scene: under the agent's root, some readers would move it twice. */
void thr_fbx_body_put_mesh(const ThrFbxBody *body, ThrFbxBuffer *out, ThrFbxMaterials *materials,
                           const char *name, guint palette, gint64 ids)
{
    put_model(out, name, ids + MODEL_ID, THR_FBX_SCENE_ID);
    put_geometry(body, out, name, ids + GEOMETRY_ID);
    thr_fbx_link(out, ids + GEOMETRY_ID, ids + MODEL_ID, NULL);
    link_materials(body, out, materials, palette, ids + MODEL_ID);
}

void thr_fbx_body_put_rigid(ThrFbxBody *body, ThrFbxBuffer *out, ThrFbxMaterials *materials,
                            const ThrAgentMotion *motion)
{
    g_autofree char *name = g_strconcat(motion->name, "_mesh", NULL);
    gint64 ids = thr_fbx_first_body_id(motion);
    put_model(out, name, ids + MODEL_ID, thr_fbx_node_id(motion, THR_ROOT_NODE));
    if (body->shared_geometry == 0) {
        body->shared_geometry = ids + GEOMETRY_ID;
        put_geometry(body, out, name, body->shared_geometry);
    }
    thr_fbx_link(out, body->shared_geometry, ids + MODEL_ID, NULL);
    link_materials(body, out, materials, 0, ids + MODEL_ID);
}

void thr_fbx_body_put(const ThrFbxBody *body, ThrFbxBuffer *out, ThrFbxMaterials *materials,
                      const ThrAgentMotion *motion)
{
    g_autofree char *name = g_strconcat(motion->name, "_mesh", NULL);
    thr_fbx_body_put_mesh(body, out, materials, name, motion->actor.palette,
                          thr_fbx_first_body_id(motion));
    put_skin(body, out, motion);
    put_bind_pose(body, out, motion);
}
