#include "sim/asset/mesh.h"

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
    g_bytes_unref(material->texture);
    g_bytes_unref(material->normal_texture);
    *material = (ThrMaterial){0};
}

ThrMaterial thr_material_copy(const ThrMaterial *material)
{
    ThrMaterial copy = *material;
    copy.name = g_strdup(material->name);
    if (copy.texture)
        g_bytes_ref(copy.texture);
    if (copy.normal_texture)
        g_bytes_ref(copy.normal_texture);
    return copy;
}
