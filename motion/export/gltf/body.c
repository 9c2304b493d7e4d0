#include "motion/export/gltf/body.h"

/* What the cache holds. */
enum {
    IMAGE,
    SAMPLER,
    TEXTURE,
    EXTENSION,
    MATERIAL,
    POSITIONS,
    NORMALS,
    UVS,
    TANGENTS,
    COLOURS,
    JOINTS,
    WEIGHTS,
    INDICES,
    INVERSE_BINDS,
    MESH, /* and above: one kind for each palette */
};

typedef struct {
    ThrGltf *gltf;
    ThrIdCache *cache;
    const ThrModel *model;
    const ThrMesh *mesh;
    ThrActor actor;
} Body;

typedef struct {
    const char *name;
    gsize offset; /* in a ThrVertex */
    guint component;
    guint width;
} Attribute;

static const Attribute attributes[] = {
    [POSITIONS] = {"POSITION", offsetof(ThrVertex, position), THR_GLTF_FLOAT, 3},
    [NORMALS] = {"NORMAL", offsetof(ThrVertex, normal), THR_GLTF_FLOAT, 3},
    [UVS] = {"TEXCOORD_0", offsetof(ThrVertex, uv), THR_GLTF_FLOAT, 2},
    [TANGENTS] = {"TANGENT", 0, THR_GLTF_FLOAT, 4},
    [COLOURS] = {"COLOR_0", 0, THR_GLTF_FLOAT, 4},
    [JOINTS] = {"JOINTS_0", offsetof(ThrVertex, joints), THR_GLTF_UINT16, 4},
    [WEIGHTS] = {"WEIGHTS_0", offsetof(ThrVertex, weights), THR_GLTF_FLOAT, 4},
};

/* Where a material is written. */
typedef struct {
    ThrGltf *gltf;
    ThrIdCache *cache;
    const ThrMaterial *material;
} Surface;

/* -1 for glTF's default. */
static gint64 add_sampler(const Surface *surface)
{
    static const guint wraps[] = {
        [THR_WRAP_REPEAT] = 10497, [THR_WRAP_CLAMP] = 33071, [THR_WRAP_MIRROR] = 33648};
    static const char nearest[] = ",\"magFilter\":9728,\"minFilter\":9986";
    const ThrMaterial *material = surface->material;
    guint kind =
        (material->wrap[0] * G_N_ELEMENTS(wraps) + material->wrap[1]) * 2 + material->pixelated;
    gint64 *sampler = thr_id_cache_slot(surface->cache, SAMPLER, NULL, kind);
    if (*sampler < 0 && kind > 0) {
        *sampler = thr_gltf_add(surface->gltf, THR_GLTF_TEXTURE_SAMPLERS,
                                "{\"wrapS\":%u,\"wrapT\":%u%s}", wraps[material->wrap[0]],
                                wraps[material->wrap[1]], material->pixelated ? nearest : "");
    }
    return *sampler;
}

static guint add_texture(const Surface *surface, GBytes *file)
{
    GBytes *picture = thr_id_cache_intern(surface->cache, file);
    gint64 *image = thr_id_cache_slot(surface->cache, IMAGE, picture, 0);
    if (*image < 0)
        *image = thr_gltf_add_image(surface->gltf, picture);
    gint64 sampler = add_sampler(surface);
    gint64 *texture = thr_id_cache_slot(surface->cache, TEXTURE, picture, (double)sampler);
    if (*texture < 0) {
        g_autofree char *rest =
            sampler < 0 ? NULL : g_strdup_printf(",\"sampler\":%u", (guint)sampler);
        *texture = thr_gltf_add(surface->gltf, THR_GLTF_TEXTURES, "{\"source\":%u%s}",
                                (guint)*image, rest ? rest : "");
    }
    return *texture;
}

static void append_map(const Surface *surface, GString *json, const char *key, ThrMap map)
{
    const ThrMaterial *material = surface->material;
    if (!material->maps[map])
        return;
    g_string_append_printf(json, ",\"%s\":{\"index\":%u", key,
                           add_texture(surface, material->maps[map]));
    float amount = map == THR_MAP_NORMAL      ? material->normal_scale
                   : map == THR_MAP_OCCLUSION ? material->occlusion_strength
                                              : 1;
    if (amount != 0 && amount != 1)
        thr_gltf_number(json, map == THR_MAP_NORMAL ? "scale" : "strength", amount);
    g_string_append_c(json, '}');
}

/* `name` is a constant, and `members` each follow a comma. */
static void append_extension(const Surface *surface, GString *json, const char *name,
                             const char *members)
{
    gint64 *listed = thr_id_cache_slot(surface->cache, EXTENSION, name, 0);
    if (*listed < 0)
        *listed = thr_gltf_add(surface->gltf, THR_GLTF_EXTENSIONS, "\"%s\"", name);
    g_string_append_printf(json, ",\"extensions\":{\"%s\":{%s}}", name,
                           members + (*members == ','));
}

static void append_emission(const Surface *surface, GString *json)
{
    const ThrMaterial *material = surface->material;
    float strength = glms_vec3_max(material->emissive);
    if (strength > 0) {
        thr_gltf_numbers(json, "emissiveFactor",
                         glms_vec3_divs(material->emissive, fmaxf(strength, 1)).raw, 3);
        append_map(surface, json, "emissiveTexture", THR_MAP_EMISSIVE);
    }
    if (material->unlit) {
        append_extension(surface, json, "KHR_materials_unlit", "");
    } else if (strength > 1) {
        g_autoptr(GString) members = g_string_new(NULL);
        thr_gltf_number(members, "emissiveStrength", strength);
        append_extension(surface, json, "KHR_materials_emissive_strength", members->str);
    }
}

guint thr_gltf_material(ThrGltf *gltf, ThrIdCache *cache, ThrLook look)
{
    const ThrMaterial *material = look.material;
    gint64 *index = thr_id_cache_slot(cache, MATERIAL, material, look.palette);
    if (*index >= 0)
        return *index;
    ThrMaterial recoloured = *material;
    recoloured.texture = thr_look_texture(thr_id_cache_images(cache), look, GLMS_VEC4_ONE);
    Surface surface = {gltf, cache, &recoloured};
    g_autoptr(GString) base = g_string_new(NULL);
    thr_gltf_numbers(base, "baseColorFactor", look.colour.raw, 4);
    thr_gltf_number(base, "metallicFactor", glm_clamp_zo(material->metallic));
    thr_gltf_number(base, "roughnessFactor", glm_clamp_zo(material->roughness));
    append_map(&surface, base, "baseColorTexture", THR_MAP_COLOUR);
    append_map(&surface, base, "metallicRoughnessTexture", THR_MAP_METAL_ROUGHNESS);

    g_autofree char *name = thr_look_name(look);
    g_autoptr(GString) json = g_string_new(NULL);
    thr_gltf_open_named(json, name);
    g_string_append_printf(json, ",\"pbrMetallicRoughness\":{%s}", base->str + strlen(","));
    append_map(&surface, json, "normalTexture", THR_MAP_NORMAL);
    append_map(&surface, json, "occlusionTexture", THR_MAP_OCCLUSION);
    append_emission(&surface, json);
    if (material->cut_out || material->blended || look.colour.w < 1)
        g_string_append_printf(json, ",\"alphaMode\":\"%s\"", material->cut_out ? "MASK" : "BLEND");
    if (material->cut_out && thr_material_cutoff(material) != 0.5f)
        thr_gltf_number(json, "alphaCutoff", material->alpha_cutoff);
    if (material->double_sided)
        g_string_append(json, ",\"doubleSided\":true");
    *index = thr_gltf_add(gltf, THR_GLTF_MATERIALS, "%s}", json->str);
    return *index;
}

/* The direction in which u grows at each vertex, and on which side of it the picture's top is. */
static void fill_tangents(const ThrMesh *mesh, vec4s *tangents)
{
    g_autofree vec3s *right = g_new0(vec3s, mesh->vertex_count);
    g_autofree vec3s *up = g_new0(vec3s, mesh->vertex_count);
    for (guint first = 0; first + 2 < mesh->index_count; first += 3) {
        const guint32 *corners = mesh->indices + first;
        const ThrVertex *origin = &mesh->vertices[corners[0]];
        vec3s edges[2];
        vec2s steps[2];
        for (int i = 0; i < 2; i++) {
            edges[i] = glms_vec3_sub(mesh->vertices[corners[i + 1]].position, origin->position);
            steps[i] = glms_vec2_sub(mesh->vertices[corners[i + 1]].uv, origin->uv);
        }
        float side = glm_signf(glms_vec2_cross(steps[0], steps[1]));
        vec3s along_u = glms_vec3_sub(glms_vec3_scale(edges[0], steps[1].y),
                                      glms_vec3_scale(edges[1], steps[0].y));
        vec3s against_v = glms_vec3_sub(glms_vec3_scale(edges[0], steps[1].x),
                                        glms_vec3_scale(edges[1], steps[0].x));
        for (int i = 0; i < 3; i++) {
            right[corners[i]] = glms_vec3_muladds(along_u, side, right[corners[i]]);
            up[corners[i]] = glms_vec3_muladds(against_v, side, up[corners[i]]);
        }
    }
    for (guint i = 0; i < mesh->vertex_count; i++) {
        vec3s normal = mesh->vertices[i].normal;
        vec3s across = glms_vec3_cross(normal, right[i]);
        if (glms_vec3_norm2(across) < 1e-30f)
            across = glms_vec3_cross(normal, fabsf(normal.x) < 0.5f ? GLMS_XUP : GLMS_YUP);
        vec3s tangent = glms_vec3_cross(across, normal);
        tangent = glms_vec3_divs(tangent, glms_vec3_norm(tangent));
        tangents[i] = glms_vec4(tangent, glms_vec3_dot(across, up[i]) < 0 ? -1 : 1);
    }
}

static guint add_attribute(const Body *body, guint kind)
{
    const ThrMesh *mesh = body->mesh;
    Attribute attribute = attributes[kind];
    gsize stride = attribute.width * (attribute.component == THR_GLTF_FLOAT ? 4 : 2);
    g_autofree void *values = g_malloc_n(mesh->vertex_count, stride);
    ThrGltfAccessor accessor = {
        .component = attribute.component, .width = attribute.width, .count = mesh->vertex_count};
    vec3s min = glms_vec3_broadcast(INFINITY);
    vec3s max = glms_vec3_broadcast(-INFINITY);
    if (kind == TANGENTS) {
        fill_tangents(mesh, values);
    } else if (kind == COLOURS) {
        for (guint i = 0; i < mesh->vertex_count; i++)
            ((vec4s *)values)[i] = thr_vertex_colour(&mesh->vertices[i]);
    } else if (kind == POSITIONS) {
        vec3s *positions = values;
        for (guint i = 0; i < mesh->vertex_count; i++) {
            positions[i] = glms_vec3_scale(mesh->vertices[i].position, body->actor.size);
            min = glms_vec3_minv(min, positions[i]);
            max = glms_vec3_maxv(max, positions[i]);
        }
        accessor.min = min.raw;
        accessor.max = max.raw;
    } else {
        for (guint i = 0; i < mesh->vertex_count; i++) {
            const char *vertex = (const char *)&mesh->vertices[i];
            memcpy((char *)values + i * stride, vertex + attribute.offset, stride);
        }
    }
    accessor.view =
        thr_gltf_add_view(body->gltf, values, mesh->vertex_count * stride, THR_GLTF_VERTICES);
    return thr_gltf_add_accessor(body->gltf, accessor);
}

static guint add_indices(const Body *body, const ThrMeshPart *part)
{
    const guint32 *indices = body->mesh->indices + part->first_index;
    gboolean narrow = body->mesh->vertex_count <= G_MAXUINT16;
    g_autofree guint16 *narrowed = narrow ? g_new(guint16, part->index_count) : NULL;
    for (guint i = 0; narrow && i < part->index_count; i++)
        narrowed[i] = indices[i];
    guint view = thr_gltf_add_view(body->gltf, narrow ? (const void *)narrowed : indices,
                                   part->index_count * (narrow ? 2 : 4), THR_GLTF_INDICES);
    guint component = narrow ? THR_GLTF_UINT16 : THR_GLTF_UINT32;
    return thr_gltf_add_accessor(body->gltf, (ThrGltfAccessor){.view = view,
                                                               .component = component,
                                                               .width = 1,
                                                               .count = part->index_count});
}

static gboolean needs_attribute(const Body *body, const ThrMeshPart *part, guint kind)
{
    const ThrMaterial *material = &body->model->materials[part->material];
    if (kind == COLOURS)
        return thr_mesh_has_colours(body->mesh, part->first_index, part->index_count);
    if (kind == TANGENTS)
        return material->normal_texture != NULL;
    if (kind == UVS)
        return thr_material_has_maps(material) || thr_mesh_has_uvs(body->mesh);
    return kind < JOINTS || body->model->skeleton.joint_count > 0;
}

static void append_primitive(const Body *body, GString *json, const ThrMeshPart *part)
{
    ThrLook look = thr_look(body->model, body->actor.palette, part->material);
    g_string_append(json, "{\"attributes\":");
    for (guint kind = POSITIONS; kind <= WEIGHTS; kind++) {
        if (!needs_attribute(body, part, kind))
            continue;
        float size = kind == POSITIONS ? body->actor.size : 0;
        gint64 *accessor = thr_id_cache_slot(body->cache, kind, body->mesh, size);
        if (*accessor < 0)
            *accessor = add_attribute(body, kind);
        g_string_append_printf(json, "%c\"%s\":%u", kind == POSITIONS ? '{' : ',',
                               attributes[kind].name, (guint)*accessor);
    }
    gint64 *indices = thr_id_cache_slot(body->cache, INDICES, part, 0);
    if (*indices < 0)
        *indices = add_indices(body, part);
    guint material = thr_gltf_material(body->gltf, body->cache, look);
    g_string_append_printf(json, "},\"indices\":%u,\"material\":%u}", (guint)*indices, material);
}

guint thr_gltf_mesh(ThrGltf *gltf, ThrIdCache *cache, const char *name, const ThrModel *model,
                    ThrActor actor)
{
    Body body = {
        .gltf = gltf,
        .cache = cache,
        .model = model,
        .mesh = &model->meshes[actor.mesh],
        .actor = actor,
    };
    gint64 *mesh =
        thr_id_cache_slot(cache, MESH + actor.palette, body.mesh, thr_actor_variant(&actor));
    if (*mesh >= 0)
        return *mesh;
    g_autoptr(GString) json = g_string_new(NULL);
    thr_gltf_open_named(json, name);
    const char *lead_in = ",\"primitives\":[";
    for (guint worn = 0; worn < thr_actor_mesh_count(&actor); worn++) {
        body.mesh = &model->meshes[thr_actor_mesh(&actor, worn)];
        for (guint i = 0; i < body.mesh->part_count; i++) {
            if (body.mesh->parts[i].index_count == 0)
                continue;
            g_string_append(json, lead_in);
            append_primitive(&body, json, &body.mesh->parts[i]);
            lead_in = ",";
        }
    }
    *mesh = thr_gltf_add(gltf, THR_GLTF_MESHES, "%s]}", json->str);
    return *mesh;
}

guint thr_gltf_inverse_binds(ThrGltf *gltf, ThrIdCache *cache, const ThrSkeleton *skeleton,
                             float size)
{
    gint64 *accessor = thr_id_cache_slot(cache, INVERSE_BINDS, skeleton, size);
    if (*accessor >= 0)
        return *accessor;
    guint count = skeleton->joint_count;
    g_autofree ThrTransform *bound = thr_bind_pose(skeleton, size);
    g_autofree float *matrices = g_new(float, 16 * count);
    for (guint joint = 0; joint < count; joint++) {
        mat4s matrix = thr_transform_matrix(thr_transform_invert(bound[joint]));
        memcpy(matrices + 16 * joint, matrix.raw, sizeof matrix.raw);
    }
    guint view = thr_gltf_add_view(gltf, matrices, count * sizeof(mat4), THR_GLTF_NO_TARGET);
    *accessor = thr_gltf_add_accessor(
        gltf,
        (ThrGltfAccessor){.view = view, .component = THR_GLTF_FLOAT, .width = 16, .count = count});
    return *accessor;
}
