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
