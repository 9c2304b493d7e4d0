#include "motion/export/usd/mesh.h"

#include "motion/export/looks.h"
#include "motion/export/usd/names.h"

#define INFLUENCES 4

/* The parts' triangles, over only the vertices that they use. */
typedef struct {
    GArray *vertices; /* of ThrVertex */
    GArray *corners;  /* of int */
    GArray *paint;    /* of vec3s, for each vertex */
    gboolean is_painted, has_uvs, is_double_sided;
} Geometry;

static void clear_geometry(Geometry *geometry)
{
    g_array_unref(geometry->vertices);
    g_array_unref(geometry->corners);
    g_array_unref(geometry->paint);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Geometry, clear_geometry)

gboolean thr_usd_is_painted(const ThrModel *model, const ThrMesh *mesh, const ThrMeshPart *part)
{
    return !model->materials[part->material].texture &&
           thr_mesh_has_colours(mesh, part->first_index, part->index_count);
}

static Geometry gather(const ThrModel *model, const ThrMesh *mesh)
{
    Geometry geometry = {
        .vertices = g_array_new(FALSE, FALSE, sizeof(ThrVertex)),
        .corners = g_array_new(FALSE, FALSE, sizeof(int)),
        .paint = g_array_new(FALSE, FALSE, sizeof(vec3s)),
        .has_uvs = thr_mesh_has_uvs(mesh),
    };
    g_autofree int *numbers = g_new0(int, mesh->vertex_count); /* from 1 */
    for (const ThrMeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        const ThrMaterial *material = &model->materials[part->material];
        geometry.is_painted |= thr_usd_is_painted(model, mesh, part);
        geometry.has_uvs |= thr_material_has_maps(material);
        geometry.is_double_sided |= material->double_sided;
        for (guint i = part->first_index; i < part->first_index + part->index_count; i++) {
            guint32 index = mesh->indices[i];
            if (numbers[index] == 0) {
                vec3s paint = glms_vec3(glms_vec4_mul(thr_vertex_colour(&mesh->vertices[index]),
                                                      thr_model_colour(model, 0, part->material)));
                g_array_append_val(geometry.vertices, mesh->vertices[index]);
                g_array_append_val(geometry.paint, paint);
                numbers[index] = (int)geometry.vertices->len;
            }
            g_array_append_vals(geometry.corners, &(int){numbers[index] - 1}, 1);
        }
    }
    return geometry;
}

static void add_array(ThrUsdBranch *branch, const char *name, ThrUsdType type, const void *values,
                      guint count)
{
    thr_usd_attribute(
        branch, (ThrUsdAttribute){.name = name, .type = type, .values = values, .count = count});
}

static void add_primvar(ThrUsdBranch *branch, const char *name, ThrUsdType type, const void *values,
                        guint count, guint element_size)
{
    thr_usd_attribute(branch, (ThrUsdAttribute){.name = name,
                                                .type = type,
                                                .values = values,
                                                .count = count * MAX(element_size, 1),
                                                .interpolation = "vertex",
                                                .element_size = element_size});
}

static void add_shape(ThrUsdBranch *branch, const Geometry *geometry)
{
    guint count = geometry->vertices->len;
    guint faces = geometry->corners->len / 3;
    g_autofree vec3s *points = g_new(vec3s, count);
    g_autofree vec3s *normals = g_new(vec3s, count);
    g_autofree vec2s *uvs = g_new(vec2s, count);
    g_autofree int *sides = g_new(int, faces);
    vec3s extent[2] = {glms_vec3_broadcast(INFINITY), glms_vec3_broadcast(-INFINITY)};
    for (guint i = 0; i < count; i++) {
        const ThrVertex *vertex = &g_array_index(geometry->vertices, ThrVertex, i);
        points[i] = vertex->position;
        normals[i] = vertex->normal;
        uvs[i] = (vec2s){{vertex->uv.x, 1 - vertex->uv.y}};
        extent[0] = glms_vec3_minv(extent[0], points[i]);
        extent[1] = glms_vec3_maxv(extent[1], points[i]);
    }
    for (guint i = 0; i < faces; i++)
        sides[i] = 3;
    thr_usd_uniform_token(branch, "subdivisionScheme", "none");
    if (geometry->is_double_sided)
        thr_usd_attribute(branch, (ThrUsdAttribute){.name = "doubleSided",
                                                    .type = THR_USD_BOOL,
                                                    .values = &(guint8){TRUE},
                                                    .is_uniform = TRUE});
    add_array(branch, "extent", THR_USD_FLOAT3, extent, G_N_ELEMENTS(extent));
    add_array(branch, "faceVertexCounts", THR_USD_INT, sides, faces);
    add_array(branch, "faceVertexIndices", THR_USD_INT, geometry->corners->data,
              geometry->corners->len);
    add_array(branch, "points", THR_USD_POINT, points, count);
    add_primvar(branch, "normals", THR_USD_NORMAL, normals, count, 0);
    if (geometry->has_uvs)
        add_primvar(branch, "primvars:st", THR_USD_UV, uvs, count, 0);
    if (geometry->is_painted)
        add_primvar(branch, "primvars:displayColor", THR_USD_COLOUR, geometry->paint->data, count,
                    0);
}

static void add_skin(ThrUsdBranch *branch, const GArray *vertices, const char *skeleton)
{
    g_autofree int *joints = g_new(int, INFLUENCES * vertices->len);
    g_autofree float *weights = g_new(float, INFLUENCES * vertices->len);
    for (guint i = 0; i < INFLUENCES * vertices->len; i++) {
        const ThrVertex *vertex = &g_array_index(vertices, ThrVertex, i / INFLUENCES);
        joints[i] = vertex->joints[i % INFLUENCES];
        weights[i] = vertex->weights[i % INFLUENCES];
    }
    add_primvar(branch, "primvars:skel:jointIndices", THR_USD_INT, joints, vertices->len,
                INFLUENCES);
    add_primvar(branch, "primvars:skel:jointWeights", THR_USD_FLOAT, weights, vertices->len,
                INFLUENCES);
    static const double identity[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
    thr_usd_value(branch, "primvars:skel:geomBindTransform", THR_USD_MATRIX, identity);
    thr_usd_relationship(branch, "skel:skeleton", skeleton);
}

static void add_subsets(ThrUsdBranch *branch, const ThrMesh *mesh, const char *const *materials)
{
    g_autoptr(GHashTable) names = thr_usd_names_new();
    thr_usd_uniform_token(branch, "subsetFamily:materialBind:familyType", "partition");
    int face = 0;
    for (guint part = 0; part < mesh->part_count; part++) {
        guint count = mesh->parts[part].index_count / 3;
        if (count == 0)
            continue;
        g_autofree int *faces = g_new(int, count);
        for (guint i = 0; i < count; i++)
            faces[i] = face++;
        thr_usd_begin(
            branch,
            (ThrUsdPrim){.name = thr_usd_distinct_name(names, strrchr(materials[part], '/') + 1),
                         .type = "GeomSubset",
                         .schemas = (const char *[]){"MaterialBindingAPI", NULL}});
        thr_usd_uniform_token(branch, "elementType", "face");
        thr_usd_uniform_token(branch, "familyName", "materialBind");
        add_array(branch, "indices", THR_USD_INT, faces, count);
        thr_usd_relationship(branch, "material:binding", materials[part]);
        thr_usd_end(branch);
    }
}

void thr_usd_add_mesh(ThrUsdBranch *branch, const char *name, const ThrModel *model,
                      const ThrMesh *mesh, const char *skeleton, const char *const *materials)
{
    g_auto(Geometry) geometry = gather(model, mesh);
    if (geometry.corners->len == 0)
        return;
    const char *schemas[] = {"MaterialBindingAPI", skeleton ? "SkelBindingAPI" : NULL, NULL};
    thr_usd_begin(branch, (ThrUsdPrim){.name = name, .type = "Mesh", .schemas = schemas});
    add_shape(branch, &geometry);
    if (skeleton)
        add_skin(branch, geometry.vertices, skeleton);
    if (mesh->part_count == 1)
        thr_usd_relationship(branch, "material:binding", materials[0]);
    else
        add_subsets(branch, mesh, materials);
    thr_usd_end(branch);
}
