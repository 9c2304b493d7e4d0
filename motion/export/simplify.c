/* Pieces that cannot be seen, such as teeth, go first: they would poke through a coarser skin.
 * Then edges are collapsed only along the seams of UVs, normals and materials. Where that cannot
 * reach the target, as in a flat-shaded mesh, the seams are welded, and each triangle that is left
 * takes its attributes from one UV island. */
#include "motion/export/simplify.h"

#include "base/random.h"
#include "motion/export/exposure.h"

#include <meshoptimizer.h>

/* All chosen by eye. A fraction of a bone's length. */
#define KINK 0.12f
/* A fraction of the body's size: past it, keeping the seams costs more shape than it is worth. */
#define MAX_SEAM_ERROR 0.015f
/* How many times its size a head is shown to the simplifier, as viewers look at faces. */
#define HEAD_EMPHASIS 2.5f
/* A cosine. A normal that is further from its new triangle's would shade it black. */
#define MIN_NORMAL_AGREEMENT 0.2f
/* An edge that crosses this many times more texture than its neighbourhood does has jumped a seam.
 */
#define MAX_UV_STRETCH 3
#define NONE G_MAXUINT32

/* A vertex as one part uses it. */
typedef struct {
    ThrVertex vertex;
    guint32 part;
} Wedge;

typedef struct {
    Wedge *wedges;
    guint32 *indices;
    guint wedge_count, index_count;
} Surface;

static void clear_surface(Surface *surface)
{
    g_free(surface->wedges);
    g_free(surface->indices);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Surface, clear_surface)

vec3s *thr_kinked_positions(const ThrVertex *vertices, gsize stride, guint count,
                            const ThrSkeleton *skeleton)
{
    g_autofree vec3s *pushes = g_new0(vec3s, MAX(skeleton->joint_count, 1));
    for (guint j = 0; j < skeleton->joint_count; j++) {
        for (int axis = 0; axis < 3; axis++)
            pushes[j].raw[axis] = thr_random_unit(thr_hash(j, axis)) - 0.5f;
        float length = glms_vec3_norm(skeleton->joints[j].rest.translation);
        pushes[j] =
            glms_vec3_scale_as(pushes[j], skeleton->joints[j].parent < 0 ? 0 : KINK * length);
    }
    vec3s *positions = g_new(vec3s, count);
    for (guint i = 0; i < count; i++) {
        const ThrVertex *vertex = G_STRUCT_MEMBER_P(vertices, i * stride);
        positions[i] = vertex->position;
        for (int k = 0; k < 4; k++) {
            positions[i] =
                glms_vec3_muladds(pushes[vertex->joints[k]], vertex->weights[k], positions[i]);
        }
    }
    return positions;
}

/* Indexes the corners of triangles, with one wedge for those that are equal. */
static Surface weld_corners(const Wedge *corners, guint count)
{
    Surface surface = {.indices = g_new(guint32, count), .index_count = count};
    surface.wedge_count =
        meshopt_generateVertexRemap(surface.indices, NULL, count, corners, count, sizeof(Wedge));
    surface.wedges = g_new(Wedge, surface.wedge_count);
    meshopt_remapVertexBuffer(surface.wedges, corners, count, sizeof(Wedge), surface.indices);
    return surface;
}

/* `kept` has a flag for each triangle, or is NULL for all. */
static Surface surface_of(const ThrMesh *mesh, const gboolean *kept)
{
    g_autofree Wedge *corners = g_new(Wedge, mesh->index_count);
    guint count = 0;
    for (guint part = 0; part < mesh->part_count; part++) {
        guint first = mesh->parts[part].first_index;
        for (guint i = first; i < first + mesh->parts[part].index_count; i++) {
            if (!kept || kept[i / 3])
                corners[count++] = (Wedge){mesh->vertices[mesh->indices[i]], part};
        }
    }
    return weld_corners(corners, count);
}

/* In a forest of unions, where each item has its parent or itself. */
static guint32 find_root(guint32 *parents, guint32 item)
{
    while (parents[item] != item)
        item = parents[item] = parents[parents[item]];
    return item;
}

static void join_corners(guint32 *parents, const guint32 *indices, guint count)
{
    for (guint i = 0; i < count; i++) {
        guint32 root = find_root(parents, indices[i - i % 3]);
        parents[find_root(parents, indices[i])] = root;
    }
}

/* For each triangle, whether any of the connected piece that it belongs to can be seen. */
static gboolean *find_visible_pieces(const ThrModel *model, const ThrMesh *mesh)
{
    g_autofree guint32 *places = g_new(guint32, mesh->index_count);
    meshopt_generateShadowIndexBuffer(places, mesh->indices, mesh->index_count, mesh->vertices,
                                      mesh->vertex_count, sizeof(vec3s), sizeof(ThrVertex));
    g_autofree guint32 *pieces = g_new(guint32, mesh->vertex_count);
    for (guint i = 0; i < mesh->vertex_count; i++)
        pieces[i] = i;
    join_corners(pieces, places, mesh->index_count);
    gboolean *triangles = thr_mesh_exposed_triangles(model, mesh);
    g_autofree gboolean *shows = g_new0(gboolean, mesh->vertex_count);
    for (guint i = 0; i < mesh->index_count; i += 3)
        shows[find_root(pieces, places[i])] |= triangles[i / 3];
    for (guint i = 0; i < mesh->index_count; i += 3)
        triangles[i / 3] = shows[find_root(pieces, places[i])];
    return triangles;
}

/* The wedges at each place, and the UV islands. */
typedef struct {
    const Surface *surface;
    guint32 *first;  /* for each wedge, the first at its place */
    guint32 *next;   /* the next at its place, or NONE */
    guint32 *island; /* a forest of unions */
    float *density;  /* the most UV for a metre along the edges from it */
} Seams;

/* For each wedge, the first that is equal to it in the first `count` of position, UV and part. */
static guint32 *find_firsts(const Surface *surface, guint count)
{
    const Wedge *wedges = surface->wedges;
    const struct meshopt_Stream keys[] = {
        {&wedges->vertex.position, sizeof(vec3s), sizeof *wedges},
        {&wedges->vertex.uv, sizeof(vec2s), sizeof *wedges},
        {&wedges->part, sizeof(guint32), sizeof *wedges},
    };
    guint32 *firsts = g_new(guint32, surface->wedge_count);
    gsize kinds = meshopt_generateVertexRemapMulti(firsts, surface->indices, surface->index_count,
                                                   surface->wedge_count, keys, count);
    g_autofree guint32 *first_of_kind = g_new(guint32, kinds);
    for (guint i = surface->wedge_count; i-- > 0;)
        first_of_kind[firsts[i]] = i;
    for (guint i = 0; i < surface->wedge_count; i++)
        firsts[i] = first_of_kind[firsts[i]];
    return firsts;
}

static Seams find_seams(const Surface *surface)
{
    Seams seams = {.surface = surface,
                   .first = find_firsts(surface, 1),
                   .next = g_new(guint32, surface->wedge_count),
                   .island = find_firsts(surface, 3)};
    for (guint i = 0; i < surface->wedge_count; i++) {
        seams.next[i] = seams.first[i] == i ? NONE : seams.next[seams.first[i]];
        if (seams.first[i] != i)
            seams.next[seams.first[i]] = i;
    }
    seams.density = g_new0(float, surface->wedge_count);
    for (guint i = 0; i < surface->index_count; i++) {
        const ThrVertex *from = &surface->wedges[surface->indices[i]].vertex;
        const ThrVertex *to = &surface->wedges[surface->indices[i - i % 3 + (i + 1) % 3]].vertex;
        float *density = &seams.density[surface->indices[i]];
        *density = fmaxf(*density, glms_vec2_distance(from->uv, to->uv) /
                                       glms_vec3_distance(from->position, to->position));
    }
    join_corners(seams.island, surface->indices, surface->index_count);
    return seams;
}

/* Of the wedges at a place that are in the island of `anchor`, the one with the nearest UV and then
 * the nearest normal; or NONE. */
static guint32 match_wedge(const Seams *seams, guint32 place, guint32 anchor, vec3s normal)
{
    const Wedge *wedges = seams->surface->wedges;
    guint32 best = NONE;
    float best_distance = INFINITY, best_facing = -INFINITY;
    float length =
        glms_vec3_distance(wedges[place].vertex.position, wedges[anchor].vertex.position);
    for (guint32 at = place; at != NONE; at = seams->next[at]) {
        float reach = MAX_UV_STRETCH * length * fmaxf(seams->density[at], seams->density[anchor]);
        float distance = glms_vec2_distance(wedges[at].vertex.uv, wedges[anchor].vertex.uv);
        float facing = glms_vec3_dot(wedges[at].vertex.normal, normal);
        if (find_root(seams->island, at) == find_root(seams->island, anchor) &&
            !(distance > reach) &&
            (distance < best_distance || (distance == best_distance && facing > best_facing))) {
            best = at;
            best_distance = distance;
            best_facing = facing;
        }
    }
    return best;
}

/* Gives a triangle of places the wedges of the island that has most of them, and that of those is
 * smallest in the texture. A corner outside that island repeats the UV of one inside it. */
static void choose_wedges(const Seams *seams, const guint32 places[3], Wedge corners[3])
{
    const Wedge *wedges = seams->surface->wedges;
    vec3s origin = wedges[places[0]].vertex.position;
    vec3s normal = glms_vec3_cross(glms_vec3_sub(wedges[places[1]].vertex.position, origin),
                                   glms_vec3_sub(wedges[places[2]].vertex.position, origin));
    guint best_missing = 3;
    float best_spread = INFINITY;
    for (int i = 0; i < 3; i++) {
        for (guint32 anchor = places[i]; anchor != NONE; anchor = seams->next[anchor]) {
            Wedge tried[3];
            guint missing = 0;
            float spread = 0;
            for (int k = 0; k < 3; k++) {
                guint32 match = match_wedge(seams, places[k], anchor, normal);
                tried[k] = wedges[match == NONE ? places[k] : match];
                tried[k].part = wedges[anchor].part;
                if (match == NONE)
                    tried[k].vertex.uv = wedges[anchor].vertex.uv;
                missing += match == NONE;
                spread += glms_vec2_distance(tried[k].vertex.uv, wedges[anchor].vertex.uv);
            }
            if (missing < best_missing || (missing == best_missing && spread < best_spread)) {
                memcpy(corners, tried, sizeof tried);
                best_missing = missing;
                best_spread = spread;
            }
        }
    }
}

/* Returns the count of `corners`, which is at most `wanted`. */
static guint collapse_across_seams(const Surface *surface, const vec3s *kinked, guint wanted,
                                   Wedge *corners)
{
    Seams seams = find_seams(surface);
    /* meshoptimizer takes vertices at one place for a seam even if no triangle uses them. */
    g_autofree guint32 *numbers = g_new(guint32, surface->wedge_count);
    g_autofree guint32 *places = g_new(guint32, surface->wedge_count);
    g_autofree vec3s *positions = g_new(vec3s, surface->wedge_count);
    guint place_count = 0;
    for (guint i = 0; i < surface->wedge_count; i++) {
        numbers[i] = seams.first[i] == i ? place_count++ : numbers[seams.first[i]];
        places[numbers[i]] = seams.first[i];
        positions[numbers[i]] = kinked[seams.first[i]];
    }
    g_autofree guint32 *indices = g_new(guint32, surface->index_count);
    meshopt_remapIndexBuffer(indices, surface->indices, surface->index_count, numbers);
    guint count = meshopt_simplify(indices, indices, surface->index_count, positions->raw,
                                   place_count, sizeof *positions, wanted, 1, 0, NULL);
    if (count > wanted) {
        g_autofree guint32 *all = g_memdup2(indices, count * sizeof *indices);
        count = meshopt_simplifySloppy(indices, all, count, positions->raw, place_count,
                                       sizeof *positions, wanted, 1, NULL);
    }
    for (const guint32 *at = indices; at < indices + count; at += 3) {
        choose_wedges(&seams, (guint32[]){places[at[0]], places[at[1]], places[at[2]]},
                      corners + (at - indices));
    }
    g_free(seams.first);
    g_free(seams.next);
    g_free(seams.island);
    g_free(seams.density);
    return count;
}

static ThrMesh mesh_of(const Surface *surface, const ThrMesh *source)
{
    ThrMesh mesh = {.vertices = g_new(ThrVertex, surface->wedge_count),
                    .vertex_count = surface->wedge_count,
                    .indices = g_new(guint32, surface->index_count),
                    .parts = g_memdup2(source->parts, source->part_count * sizeof *source->parts),
                    .part_count = source->part_count};
    for (guint i = 0; i < surface->wedge_count; i++)
        mesh.vertices[i] = surface->wedges[i].vertex;
    for (guint part = 0; part < mesh.part_count; part++) {
        mesh.parts[part].first_index = mesh.index_count;
        for (guint i = 0; i < surface->index_count; i++) {
            if (surface->wedges[surface->indices[i - i % 3]].part == part)
                mesh.indices[mesh.index_count++] = surface->indices[i];
        }
        mesh.parts[part].index_count = mesh.index_count - mesh.parts[part].first_index;
    }
    return mesh;
}

static void emphasise_head(const ThrSkeleton *skeleton, const Surface *surface, vec3s *positions)
{
    int head = skeleton->is_humanoid ? skeleton->humanoid.head : -1;
    if (head < 0)
        return;
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    for (guint i = 0; i < surface->wedge_count; i++) {
        const ThrVertex *vertex = &surface->wedges[i].vertex;
        float share = 0;
        for (int k = 0; k < 4; k++)
            share +=
                thr_skeleton_is_under(skeleton, vertex->joints[k], head) ? vertex->weights[k] : 0;
        positions[i] = glms_vec3_muladds(glms_vec3_sub(vertex->position, rest[head].translation),
                                         (HEAD_EMPHASIS - 1) * share, positions[i]);
    }
}

static void mend_normals(Wedge *corners, guint count)
{
    for (Wedge *at = corners; at < corners + count; at += 3) {
        vec3s origin = at->vertex.position;
        vec3s normal = glms_vec3_cross(glms_vec3_sub(at[1].vertex.position, origin),
                                       glms_vec3_sub(at[2].vertex.position, origin));
        if (!isnormal(glms_vec3_norm2(normal)))
            continue;
        normal = glms_vec3_divs(normal, glms_vec3_norm(normal));
        for (int k = 0; k < 3; k++) {
            if (glms_vec3_dot(at[k].vertex.normal, normal) < MIN_NORMAL_AGREEMENT)
                at[k].vertex.normal = normal;
        }
    }
}

ThrMesh thr_mesh_simplify(const ThrModel *model, const ThrMesh *mesh, guint triangles)
{
    g_autofree gboolean *visible =
        mesh->index_count / 3 > triangles ? find_visible_pieces(model, mesh) : NULL;
    g_auto(Surface) whole = surface_of(mesh, visible);
    if (whole.index_count / 3 <= triangles)
        return mesh_of(&whole, mesh);
    guint wanted = 3 * triangles;
    g_autofree vec3s *kinked = thr_kinked_positions(&whole.wedges->vertex, sizeof(Wedge),
                                                    whole.wedge_count, &model->skeleton);
    emphasise_head(&model->skeleton, &whole, kinked);
    g_autofree guint32 *kept = g_new(guint32, whole.index_count);
    g_autofree Wedge *corners = g_new(Wedge, whole.index_count);
    guint count =
        meshopt_simplify(kept, whole.indices, whole.index_count, kinked->raw, whole.wedge_count,
                         sizeof *kinked, wanted, MAX_SEAM_ERROR, 0, NULL);
    if (count > wanted) {
        count = collapse_across_seams(&whole, kinked, wanted, corners);
    } else {
        for (guint i = 0; i < count; i++)
            corners[i] = whole.wedges[kept[i]];
    }
    mend_normals(corners, count);
    g_auto(Surface) simple = weld_corners(corners, count);
    return mesh_of(&simple, mesh);
}
