#include "sim/asset/mesh.h"

vec4s thr_vertex_colour(const ThrVertex *vertex)
{
    vec4s colour;
    for (int i = 0; i < 4; i++)
        colour.raw[i] = (float)(G_MAXUINT16 - vertex->colour_complement[i]) / G_MAXUINT16;
    return colour;
}

void thr_vertex_set_colour(ThrVertex *vertex, vec4s colour)
{
    for (int i = 0; i < 4; i++) {
        float part = fmaxf(fminf(colour.raw[i], 1), 0);
        vertex->colour_complement[i] = (guint16)lroundf((1 - part) * G_MAXUINT16);
    }
}

gboolean thr_vertex_is_white(const ThrVertex *vertex)
{
    const guint16 *parts = vertex->colour_complement;
    return (parts[0] | parts[1] | parts[2] | parts[3]) == 0;
}

gboolean thr_material_has_maps(const ThrMaterial *material)
{
    for (int map = 0; map < THR_MAP_COUNT; map++) {
        if (material->maps[map])
            return TRUE;
    }
    return FALSE;
}

gboolean thr_mesh_has_colours(const ThrMesh *mesh, guint first_index, guint index_count)
{
    for (guint i = first_index; i < first_index + index_count; i++) {
        if (!thr_vertex_is_white(&mesh->vertices[mesh->indices[i]]))
            return TRUE;
    }
    return FALSE;
}

void thr_mesh_append(ThrMesh *mesh, const ThrMesh *other)
{
    mesh->parts = g_renew(ThrMeshPart, mesh->parts, mesh->part_count + other->part_count);
    for (guint i = 0; i < other->part_count; i++) {
        mesh->parts[mesh->part_count] = other->parts[i];
        mesh->parts[mesh->part_count++].first_index += mesh->index_count;
    }
    mesh->indices = g_renew(guint32, mesh->indices, (gsize)mesh->index_count + other->index_count);
    for (guint i = 0; i < other->index_count; i++)
        mesh->indices[mesh->index_count++] = mesh->vertex_count + other->indices[i];
    mesh->vertices =
        g_renew(ThrVertex, mesh->vertices, (gsize)mesh->vertex_count + other->vertex_count);
    for (guint i = 0; i < other->vertex_count; i++)
        mesh->vertices[mesh->vertex_count++] = other->vertices[i];
}

ThrMesh thr_mesh_copy(const ThrMesh *mesh)
{
    ThrMesh copy = {0};
    thr_mesh_append(&copy, mesh);
    return copy;
}

ThrMesh thr_mesh_regroup(const ThrMesh *mesh, const int *materials, guint material_count)
{
    ThrMesh made = {.vertices = g_new(ThrVertex, mesh->vertex_count),
                    .indices = g_new(guint32, mesh->index_count),
                    .parts = g_new(ThrMeshPart, material_count)};
    g_autofree guint32 *numbers = g_new0(guint32, mesh->vertex_count); /* plus 1 */
    for (guint material = 0; material < material_count; material++) {
        guint first = made.index_count;
        for (guint i = 0; i < mesh->index_count; i++) {
            guint32 vertex = mesh->indices[i];
            if (materials[i / 3] != (int)material)
                continue;
            if (numbers[vertex] == 0) {
                made.vertices[made.vertex_count] = mesh->vertices[vertex];
                numbers[vertex] = ++made.vertex_count;
            }
            made.indices[made.index_count++] = numbers[vertex] - 1;
        }
        if (made.index_count > first)
            made.parts[made.part_count++] =
                (ThrMeshPart){first, made.index_count - first, material};
    }
    made.vertices = g_renew(ThrVertex, made.vertices, made.vertex_count);
    made.indices = g_renew(guint32, made.indices, made.index_count);
    return made;
}

void thr_mesh_clear(ThrMesh *mesh)
{
    g_free(mesh->vertices);
    g_free(mesh->indices);
    g_free(mesh->parts);
    *mesh = (ThrMesh){0};
}

void thr_material_clear(ThrMaterial *material)
{
    g_free(material->name);
    for (int map = 0; map < THR_MAP_COUNT; map++)
        g_bytes_unref(material->maps[map]);
    *material = (ThrMaterial){0};
}

ThrMaterial thr_material_copy(const ThrMaterial *material)
{
    ThrMaterial copy = *material;
    copy.name = g_strdup(material->name);
    for (int map = 0; map < THR_MAP_COUNT; map++) {
        if (copy.maps[map])
            g_bytes_ref(copy.maps[map]);
    }
    return copy;
}
