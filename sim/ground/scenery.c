#include "sim/ground/scenery.h"

#include "sim/ground/heightfield.h"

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
        thr_vertex_set_colour(&mesh->vertices[mesh->vertex_count - 1],
                              thr_vertex_colour(&from->vertices[i]));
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
    if (scene->ground.turn != 0)
        matrix = glms_mat4_mul(glms_rotate_make(glm_rad(scene->ground.turn), GLMS_YUP), matrix);
    vec3s at = isnan(scene->ground.at.x) ? (vec3s){{-scene->origin[0], -scene->origin[1], 0}}
                                         : scene->ground.at;
    matrix.col[3] = (vec4s){{at.x, isnan(at.z) ? 0 : at.z, -at.y, 1}};
    return matrix;
}

ThrMaterial *thr_scenery_flatten(const ThrAsset *asset, mat4s space, ThrMesh *mesh)
{
    g_autofree mat4s *placed = g_new(mat4s, asset->node_count);
    thr_asset_world_matrices(asset, NULL, 0, placed);
    gsize vertex_count = 0;
    gsize index_count = 0;
    for (guint i = 0; i < asset->mesh_count; i++) {
        vertex_count += asset->meshes[i].vertex_count;
        index_count += asset->meshes[i].index_count;
    }
    *mesh = (ThrMesh){.vertices = g_new(ThrVertex, vertex_count),
                      .indices = g_new(guint32, index_count),
                      .parts = g_new(ThrMeshPart, asset->material_count)};
    ThrMaterial *materials = g_new(ThrMaterial, asset->material_count);
    for (guint material = 0; material < asset->material_count; material++) {
        guint first = mesh->index_count;
        for (guint i = 0; i < asset->mesh_count; i++) {
            if (asset->meshes[i].material == material)
                add_mesh(mesh, &asset->meshes[i],
                         glms_mat4_mul(space, placed[asset->meshes[i].node]));
        }
        if (mesh->index_count == first)
            continue;
        mesh->parts[mesh->part_count] =
            (ThrMeshPart){first, mesh->index_count - first, mesh->part_count};
        materials[mesh->part_count++] = thr_material_copy(&asset->materials[material]);
    }
    return materials;
}

void thr_scenery_gather(const ThrAsset *asset, const ThrScene *scene, ThrTerrain *terrain)
{
    terrain->materials.items = thr_scenery_flatten(asset, into_model_space(scene), &terrain->mesh);
    terrain->materials.count = terrain->mesh.part_count;
}

ThrFace *thr_faces_from_mesh(const ThrMesh *mesh, vec3s *low, vec3s *high)
{
    ThrFace *faces = g_new(ThrFace, mesh->index_count / 3);
    *low = glms_vec3_fill(INFINITY);
    *high = glms_vec3_fill(-INFINITY);
    for (guint i = 0; i < mesh->index_count / 3; i++) {
        vec3s corners[3];
        for (guint j = 0; j < 3; j++) {
            vec3s position = mesh->vertices[mesh->indices[3 * i + j]].position;
            corners[j] = (vec3s){{position.x, -position.z, position.y}};
            *low = glms_vec3_minv(*low, corners[j]);
            *high = glms_vec3_maxv(*high, corners[j]);
        }
        vec3s normal = glms_vec3_normalize(glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                                           glms_vec3_sub(corners[2], corners[0])));
        faces[i] =
            normal.z < 0
                ? (ThrFace){{corners[2], corners[1], corners[0]}, glms_vec3_negate(normal), TRUE}
                : (ThrFace){{corners[0], corners[1], corners[2]}, normal, FALSE};
    }
    return faces;
}

void thr_scenery_clear(ThrTerrain *terrain)
{
    for (guint i = 0; i < terrain->materials.count; i++)
        thr_material_clear(&terrain->materials.items[i]);
    g_free(terrain->materials.items);
    thr_mesh_clear(&terrain->mesh);
}
