#include "sim/asset/import.h"

#include <assimp/version.h>

#include "sim/asset/image.h"

/* Keeps the four heaviest, in descending order. */
static void add_weight(ThrVertex *vertex, guint16 bone, float weight)
{
    for (int i = 3; i >= 0 && weight > vertex->weights[i]; i--) {
        if (i < 3) {
            vertex->joints[i + 1] = vertex->joints[i];
            vertex->weights[i + 1] = vertex->weights[i];
        }
        vertex->joints[i] = bone;
        vertex->weights[i] = weight;
    }
}

static void import_bones(ThrImport *import, const struct aiMesh *from, ThrAssetMesh *mesh)
{
    if (from->mNumBones > THR_MAX_BONES) {
        import->parsed->outcome = THR_PARSE_TOO_MANY_BONES;
        return;
    }
    mesh->bones = g_new(ThrAssetBone, from->mNumBones);
    for (guint i = 0; i < from->mNumBones; i++) {
        const struct aiBone *bone = from->mBones[i];
        int node = thr_import_find_node(import, &bone->mName);
        mat4s inverse_bind = thr_import_matrix(import, &bone->mOffsetMatrix);
        /* Assimp 5.4 leaves the mesh's own transform out of an FBX bind pose; 5.2 and 6 do not. */
        if (import->is_fbx && aiGetVersionMajor() == 5 && aiGetVersionMinor() == 4)
            inverse_bind = glms_mat4_mul(inverse_bind, import->asset->nodes[mesh->node].local);
        if (node < 0 || !isnormal(glms_mat4_det(inverse_bind)))
            continue;
        for (guint j = 0; j < bone->mNumWeights; j++) {
            struct aiVertexWeight weight = bone->mWeights[j];
            if (weight.mVertexId < mesh->vertex_count && isfinite(weight.mWeight))
                add_weight(&mesh->vertices[weight.mVertexId], mesh->bone_count, weight.mWeight);
        }
        mesh->bones[mesh->bone_count++] = (ThrAssetBone){node, inverse_bind};
    }
}

/* glTF gives each blend shape a weight at rest, and that shape is the one that is kept. */
static vec3s shaped_position(ThrImport *import, const struct aiMesh *from, guint index)
{
    vec3s plain = thr_import_vector(import, from->mVertices[index]);
    vec3s shaped = plain;
    for (guint i = 0; import->source->gltf && i < from->mNumAnimMeshes; i++) {
        const struct aiAnimMesh *shape = from->mAnimMeshes[i];
        if (!shape->mVertices || index >= shape->mNumVertices)
            continue;
        vec3s move = glms_vec3_sub(thr_import_vector(import, shape->mVertices[index]), plain);
        shaped = glms_vec3_muladds(move, shape->mWeight, shaped);
    }
    return thr_import_vector(import, (struct aiVector3D){shaped.x, shaped.y, shaped.z});
}

static void import_vertices(ThrImport *import, const struct aiMesh *from, ThrAssetMesh *mesh)
{
    const ThrUvMapping *mapping = &import->mappings[mesh->material];
    gboolean has_set =
        mapping->set < AI_MAX_NUMBER_OF_TEXTURECOORDS && from->mTextureCoords[mapping->set];
    const struct aiVector3D *uvs = from->mTextureCoords[has_set ? mapping->set : 0];
    mesh->vertex_count = from->mNumVertices;
    mesh->vertices = g_new0(ThrVertex, mesh->vertex_count);
    for (guint i = 0; i < mesh->vertex_count; i++) {
        ThrVertex *vertex = &mesh->vertices[i];
        vertex->position = shaped_position(import, from, i);
        /* Assimp gives the loose points and lines of a mesh normals that are not numbers. */
        if (from->mNormals && !isnan(from->mNormals[i].x))
            vertex->normal = thr_import_vector(import, from->mNormals[i]);
        if (uvs) {
            /* Assimp's v runs up the picture. */
            vec2s uv = thr_uv_map(mapping, (vec2s){{uvs[i].x, 1 - uvs[i].y}});
            vertex->uv = glms_vec2(thr_import_vector(import, (struct aiVector3D){uv.x, uv.y, 0}));
        }
    }
}

/* Outside glTF, vertex colours are sRGB, and beside a texture they are masks for a game's shaders,
 * which no other program shows. */
static void import_colours(ThrImport *import, const struct aiMesh *from, ThrAssetMesh *mesh)
{
    const struct aiColor4D *colours = from->mColors[0];
    gboolean has_alpha = FALSE, has_light = FALSE, has_colour = FALSE;
    for (guint i = 0; colours && i < mesh->vertex_count; i++) {
        has_alpha |= colours[i].a > 0; /* Assimp leaves it 0 where the file has none */
        has_light |= colours[i].r + colours[i].g + colours[i].b > 0;
        has_colour |= colours[i].r + colours[i].g + colours[i].b < 3;
    }
    gboolean is_gltf = import->source->gltf != NULL;
    const ThrTextureSource *pictures = import->parsed->pictures;
    if (!is_gltf && (!has_light || *pictures[(gsize)mesh->material * THR_SLOT_COUNT].name)) {
        import->parsed->losses |= (has_light && has_colour) << THR_LOSS_VERTEX_COLOURS;
        return;
    }
    for (guint i = 0; colours && i < mesh->vertex_count; i++) {
        vec4s colour = {{colours[i].r, colours[i].g, colours[i].b, has_alpha ? colours[i].a : 1}};
        for (int j = 0; !is_gltf && j < 3; j++)
            colour.raw[j] = thr_srgb_to_linear(colour.raw[j]);
        thr_vertex_set_colour(&mesh->vertices[i], colour);
    }
}

/* The primitives of a glTF mesh often share one list of vertices, and each gets all of it. */
static void drop_unused_vertices(ThrAssetMesh *mesh)
{
    g_autofree guint32 *numbers = g_new0(guint32, mesh->vertex_count);
    for (guint i = 0; i < mesh->index_count; i++)
        numbers[mesh->indices[i]] = TRUE;
    guint count = 0;
    for (guint i = 0; i < mesh->vertex_count; i++) {
        if (numbers[i]) {
            mesh->vertices[count] = mesh->vertices[i];
            numbers[i] = count++;
        }
    }
    mesh->vertex_count = count;
    for (guint i = 0; i < mesh->index_count; i++)
        mesh->indices[i] = numbers[mesh->indices[i]];
}

static void import_triangles(ThrImport *import, const struct aiMesh *from, ThrAssetMesh *mesh)
{
    mesh->indices = g_new(guint32, (gsize)from->mNumFaces * 3);
    for (guint i = 0; i < from->mNumFaces; i++) {
        const struct aiFace *face = &from->mFaces[i];
        for (guint j = 0; face->mNumIndices == 3 && j < 3; j++) {
            if (face->mIndices[j] >= mesh->vertex_count)
                import->parsed->outcome = THR_PARSE_DAMAGED;
            mesh->indices[mesh->index_count++] = face->mIndices[j];
        }
    }
}

/* A quantized mesh is put in an unnamed node that scales it, under the node that was its own. */
static const char *mesh_name(const ThrImport *import, guint index, const struct aiMesh *from)
{
    const ThrAssetNode *node = &import->asset->nodes[index];
    if (!*node->name && node->parent >= 0 && import->nodes[node->parent]->mNumChildren == 1)
        node = &import->asset->nodes[node->parent];
    return *node->name ? node->name : from->mName.data;
}

void thr_import_meshes(ThrImport *import)
{
    const struct aiScene *scene = import->scene;
    ThrAsset *asset = import->asset;
    gsize max_meshes = 0;
    for (guint i = 0; i < asset->node_count; i++)
        max_meshes += import->nodes[i]->mNumMeshes;
    asset->meshes = g_new(ThrAssetMesh, max_meshes);
    for (guint i = 0; i < asset->node_count; i++) {
        const struct aiNode *node = import->nodes[i];
        for (guint j = 0; j < node->mNumMeshes && node->mMeshes[j] < scene->mNumMeshes; j++) {
            const struct aiMesh *from = scene->mMeshes[node->mMeshes[j]];
            if (!(from->mPrimitiveTypes & aiPrimitiveType_TRIANGLE) || !from->mVertices)
                continue;
            if (from->mMaterialIndex >= scene->mNumMaterials) {
                import->parsed->outcome = THR_PARSE_DAMAGED;
                return;
            }
            ThrAssetMesh *mesh = &asset->meshes[asset->mesh_count++];
            *mesh =
                (ThrAssetMesh){.name = g_strdup(mesh_name(import, i, from)),
                               .node = i,
                               .material = thr_import_material_index(import, from->mMaterialIndex)};
            import_vertices(import, from, mesh);
            import_colours(import, from, mesh);
            import_triangles(import, from, mesh);
            import_bones(import, from, mesh);
            if (import->parsed->outcome == THR_PARSED)
                drop_unused_vertices(mesh);
        }
    }
}
