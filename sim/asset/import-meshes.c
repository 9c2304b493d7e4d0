#include "sim/asset/import.h"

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

static void import_vertices(ThrImport *import, const struct aiMesh *from, ThrAssetMesh *mesh)
{
    mesh->vertex_count = from->mNumVertices;
    mesh->vertices = g_new0(ThrVertex, mesh->vertex_count);
    for (guint i = 0; i < mesh->vertex_count; i++) {
        ThrVertex *vertex = &mesh->vertices[i];
        vertex->position = thr_import_vector(import, from->mVertices[i]);
        /* Assimp gives the loose points and lines of a mesh normals that are not numbers. */
        if (from->mNormals && !isnan(from->mNormals[i].x))
            vertex->normal = thr_import_vector(import, from->mNormals[i]);
        if (from->mTextureCoords[0])
            vertex->uv = glms_vec2(thr_import_vector(import, from->mTextureCoords[0][i]));
    }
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
            ThrAssetMesh *mesh = &asset->meshes[asset->mesh_count++];
            *mesh = (ThrAssetMesh){
                .name = g_strdup(*asset->nodes[i].name ? asset->nodes[i].name : from->mName.data),
                .node = i,
                .material = from->mMaterialIndex};
            if (mesh->material >= scene->mNumMaterials)
                import->parsed->outcome = THR_PARSE_DAMAGED;
            import_vertices(import, from, mesh);
            import_triangles(import, from, mesh);
            import_bones(import, from, mesh);
        }
    }
}
