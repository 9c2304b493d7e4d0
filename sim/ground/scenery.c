#include "sim/ground/scenery.h"

static void add_mesh(ThrMesh *mesh, const ThrAssetMesh *from, mat4s matrix)
{
    mat3s linear = glms_mat4_pick3(matrix);
    mat3s for_normals = glms_mat3_transpose(glms_mat3_inv(linear));
    gboolean is_mirrored = glms_mat3_det(linear) < 0;
    for (guint i = 0; i < from->index_count; i++) {
        guint corner = is_mirrored ? i - i % 3 + 2 - i % 3 : i;
        mesh->indices[mesh->index_count++] = mesh->vertex_count + from->indices[corner];
    }
    for (guint i = 0; i < from->vertex_count; i++) {
        vec3s normal = glms_mat3_mulv(for_normals, from->vertices[i].normal);
        mesh->vertices[mesh->vertex_count++] = (ThrVertex){
            .position = glms_mat4_mulv3(matrix, from->vertices[i].position, 1),
            .normal = isnormal(glms_vec3_norm2(normal)) ? glms_vec3_normalize(normal)
                                                        : (vec3s){{0, 1, 0}},
            .uv = from->vertices[i].uv,
            .weights = {1},
        };
    }
}

static mat4s into_model_space(const ThrScene *scene)
{
    mat4s matrix = glms_mat4_identity();
    if (scene->ground.up == THR_UP_Z) {
        matrix.col[1] = (vec4s){{0, 0, -1, 0}};
        matrix.col[2] = (vec4s){{0, 1, 0, 0}};
    }
    matrix = glms_scale_uni(matrix, scene->ground.scale);
    matrix.col[3] = (vec4s){{-scene->origin[0], 0, scene->origin[1], 1}};
    return matrix;
}

void thr_scenery_gather(const ThrAsset *asset, const ThrScene *scene, ThrTerrain *terrain)
{
    g_autofree mat4s *placed = g_new(mat4s, asset->node_count);
    thr_asset_world_matrices(asset, NULL, 0, placed);
    gsize vertex_count = 0;
    gsize index_count = 0;
    for (guint i = 0; i < asset->mesh_count; i++) {
        vertex_count += asset->meshes[i].vertex_count;
        index_count += asset->meshes[i].index_count;
    }
    ThrMesh *mesh = &terrain->mesh;
    *mesh = (ThrMesh){.vertices = g_new(ThrVertex, vertex_count),
                      .indices = g_new(guint32, index_count),
                      .parts = g_new(ThrMeshPart, asset->material_count)};
    terrain->materials.items = g_new(ThrMaterial, asset->material_count);
    mat4s space = into_model_space(scene);
    for (guint material = 0; material < asset->material_count; material++) {
        guint first = mesh->index_count;
        for (guint i = 0; i < asset->mesh_count; i++) {
            if (asset->meshes[i].material == material)
                add_mesh(mesh, &asset->meshes[i],
                         glms_mat4_mul(space, placed[asset->meshes[i].node]));
        }
        if (mesh->index_count == first)
            continue;
        mesh->parts[mesh->part_count++] =
            (ThrMeshPart){first, mesh->index_count - first, terrain->materials.count};
        terrain->materials.items[terrain->materials.count++] =
            thr_material_copy(&asset->materials[material]);
    }
}

void thr_scenery_clear(ThrTerrain *terrain)
{
    for (guint i = 0; i < terrain->materials.count; i++)
        thr_material_clear(&terrain->materials.items[i]);
    g_free(terrain->materials.items);
    thr_mesh_clear(&terrain->mesh);
}
