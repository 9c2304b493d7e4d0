#include "motion/rig/build.h"

#include "motion/rig/rotation.h"

#include <string.h>

typedef struct {
    const ThrAsset *asset;
    const mat4s *bound;
    const int *joints; /* for each node, the joint that carries it, or -1 */
    ThrMesh *mesh;
    GHashTable *welded; /* the mesh's vertices so far */
} Skinning;

static guint hash_vertex(gconstpointer data)
{
    guint32 words[sizeof(ThrVertex) / 4];
    memcpy(words, data, sizeof words);
    guint hash = 0;
    for (guint i = 0; i < G_N_ELEMENTS(words); i++)
        hash = hash * 31 + words[i];
    return hash;
}

static gboolean equal_vertices(gconstpointer a, gconstpointer b)
{
    return memcmp(a, b, sizeof(ThrVertex)) == 0;
}

/* FBX comes with three vertices for each triangle. Assimp's own welding ignores weights. */
static guint32 weld(const Skinning *skinning, ThrVertex vertex)
{
    ThrMesh *mesh = skinning->mesh;
    ThrVertex *found = g_hash_table_lookup(skinning->welded, &vertex);
    if (!found) {
        found = &mesh->vertices[mesh->vertex_count++];
        *found = vertex;
        g_hash_table_add(skinning->welded, found);
    }
    return (guint32)(found - mesh->vertices);
}

static const ThrAssetBone *nearest_bone(const ThrAssetMesh *from, vec3s position)
{
    const ThrAssetBone *nearest = NULL;
    float min_distance = INFINITY;
    for (guint i = 0; i < from->bone_count; i++) {
        float distance = glms_vec3_norm2(glms_mat4_mulv3(from->bones[i].inverse_bind, position, 1));
        if (distance < min_distance) {
            min_distance = distance;
            nearest = &from->bones[i];
        }
    }
    return nearest;
}

static mat4s bone_matrix(const Skinning *skinning, const ThrAssetBone *bone)
{
    return glms_mat4_mul(skinning->bound[bone->node], bone->inverse_bind);
}

/* Gives the vertex its joints and weights, and returns the matrix that binds it. */
static mat4s weigh_vertex(const Skinning *skinning, const ThrAssetMesh *from, ThrVertex *vertex)
{
    float total = vertex->weights[0] + vertex->weights[1] + vertex->weights[2] + vertex->weights[3];
    if (total == 0) {
        /* A prop, or a vertex that the rigger missed. */
        const ThrAssetBone *bone = nearest_bone(from, vertex->position);
        vertex->joints[0] = MAX(skinning->joints[bone ? bone->node : from->node], 0);
        vertex->weights[0] = 1;
        return bone ? bone_matrix(skinning, bone) : skinning->bound[from->node];
    }
    mat4s blend = glms_mat4_zero();
    for (int i = 0; i < 4 && vertex->weights[i] > 0; i++) {
        const ThrAssetBone *bone = &from->bones[vertex->joints[i]];
        mat4s matrix = bone_matrix(skinning, bone);
        vertex->joints[i] = skinning->joints[bone->node];
        vertex->weights[i] /= total;
        for (int j = 0; j < 4; j++)
            blend.col[j] = glms_vec4_muladds(matrix.col[j], vertex->weights[i], blend.col[j]);
    }
    return blend;
}

static void add_mesh(const Skinning *skinning, const ThrAssetMesh *from)
{
    g_autofree guint32 *numbers = g_new(guint32, from->vertex_count);
    gboolean is_mirrored = FALSE;
    for (guint i = 0; i < from->vertex_count; i++) {
        ThrVertex vertex = from->vertices[i];
        mat4s matrix = weigh_vertex(skinning, from, &vertex);
        mat3s linear = glms_mat4_pick3(matrix);
        vec3s normal = glms_mat3_mulv(glms_mat3_transpose(glms_mat3_inv(linear)), vertex.normal);
        vertex.position = glms_mat4_mulv3(matrix, vertex.position, 1);
        vertex.normal =
            isnormal(glms_vec3_norm2(normal)) ? glms_vec3_normalize(normal) : THR_Y_AXIS;
        is_mirrored = glms_mat3_det(linear) < 0;
        numbers[i] = weld(skinning, vertex);
    }
    ThrMesh *mesh = skinning->mesh;
    for (guint i = 0; i < from->index_count; i++) {
        guint corner = is_mirrored ? i - i % 3 + 2 - i % 3 : i;
        mesh->indices[mesh->index_count++] = numbers[from->indices[corner]];
    }
}

static int *find_carriers(const ThrAsset *asset, const ThrRig *rig)
{
    int *joints = g_new(int, asset->node_count);
    for (guint i = 0; i < asset->node_count; i++)
        joints[i] = -1;
    for (guint i = 0; i < rig->skeleton.joint_count; i++)
        joints[rig->nodes[i]] = (int)i;
    for (guint i = 0; i < asset->node_count; i++) {
        if (joints[i] < 0 && asset->nodes[i].parent >= 0)
            joints[i] = joints[asset->nodes[i].parent];
    }
    return joints;
}

ThrMesh thr_skin_meshes(const ThrAsset *asset, ThrRig *rig, const mat4s *bound)
{
    rig->mesh_starts = g_new(guint, asset->mesh_count);
    gsize vertex_count = 0;
    gsize index_count = 0;
    for (guint i = 0; i < asset->mesh_count; i++) {
        vertex_count += asset->meshes[i].vertex_count;
        index_count += asset->meshes[i].index_count;
        rig->mesh_starts[i] = G_MAXUINT;
    }
    ThrMesh mesh = {.vertices = g_new(ThrVertex, vertex_count),
                    .indices = g_new(guint32, index_count),
                    .parts = g_new(ThrMeshPart, asset->material_count)};
    g_autofree int *joints = find_carriers(asset, rig);
    g_autoptr(GHashTable) welded = g_hash_table_new(hash_vertex, equal_vertices);
    Skinning skinning = {
        .asset = asset, .bound = bound, .joints = joints, .mesh = &mesh, .welded = welded};
    for (guint material = 0; material < asset->material_count; material++) {
        guint first = mesh.index_count;
        for (guint i = 0; i < asset->mesh_count; i++) {
            const ThrAssetMesh *from = &asset->meshes[i];
            /* What is neither skinned nor hung on a bone is scenery, such as a floor. */
            if (from->material == material && (from->bone_count || joints[from->node] >= 0)) {
                rig->mesh_starts[i] = mesh.index_count;
                add_mesh(&skinning, from);
            }
        }
        if (mesh.index_count > first)
            mesh.parts[mesh.part_count++] =
                (ThrMeshPart){first, mesh.index_count - first, material};
    }
    mesh.vertices = g_renew(ThrVertex, mesh.vertices, mesh.vertex_count);
    return mesh;
}
