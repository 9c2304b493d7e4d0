/* Edges are first collapsed only along the seams of UVs, normals and materials. Where that cannot
 * reach the target, as in a flat-shaded mesh, the seams are welded, and each triangle that is left
 * takes its attributes from one UV island. */
#include "motion/export/simplify.h"

#include "base/random.h"

#include <meshoptimizer.h>

/* Both chosen by eye. A fraction of a bone's length. */
#define KINK 0.12f
/* A fraction of the body's size: past it, keeping the seams costs more shape than it is worth. */
#define MAX_SEAM_ERROR 0.015f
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

static Surface surface_of(const ThrMesh *mesh)
{
    g_autofree Wedge *corners = g_new(Wedge, mesh->index_count);
    guint count = 0;
    for (guint part = 0; part < mesh->part_count; part++) {
        const guint32 *indices = mesh->indices + mesh->parts[part].first_index;
        for (guint i = 0; i < mesh->parts[part].index_count; i++)
            corners[count++] = (Wedge){mesh->vertices[indices[i]], part};
    }
    return weld_corners(corners, count);
}

/* The wedges at each place, and the UV islands. */
typedef struct {
    const Surface *surface;
    guint32 *first;  /* for each wedge, the first at its place */
    guint32 *next;   /* the next at its place, or NONE */
    guint32 *island; /* a forest of unions */
} Seams;

static guint32 island_of(const Seams *seams, guint32 wedge)
{
    guint32 *up = seams->island;
    while (up[wedge] != wedge)
        wedge = up[wedge] = up[up[wedge]];
    return wedge;
}

static void join_islands(const Seams *seams, guint32 a, guint32 b)
{
    guint32 root = island_of(seams, b);
    seams->island[island_of(seams, a)] = root;
}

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
    gsize kinds = meshopt_generateVertexRemapMulti(firsts, NULL, surface->wedge_count,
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
    for (guint i = 0; i < surface->index_count; i++)
        join_islands(&seams, surface->indices[i], surface->indices[i - i % 3]);
    return seams;
}

/* Of the wedges at a place that are in the island of `anchor`, the one with the nearest UV and then
 * the nearest normal; or NONE. */
static guint32 match_wedge(const Seams *seams, guint32 place, guint32 anchor, vec3s normal)
{
    const Wedge *wedges = seams->surface->wedges;
    guint32 best = NONE;
    float best_distance = INFINITY, best_facing = -INFINITY;
    for (guint32 at = place; at != NONE; at = seams->next[at]) {
        float distance = glms_vec2_distance2(wedges[at].vertex.uv, wedges[anchor].vertex.uv);
        float facing = glms_vec3_dot(wedges[at].vertex.normal, normal);
        if (island_of(seams, at) == island_of(seams, anchor) &&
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

ThrMesh thr_mesh_simplify(const ThrMesh *mesh, const ThrSkeleton *skeleton, guint triangles)
{
    g_auto(Surface) whole = surface_of(mesh);
    if (whole.index_count / 3 <= triangles)
        return mesh_of(&whole, mesh);
    guint wanted = 3 * triangles;
    g_autofree vec3s *kinked =
        thr_kinked_positions(&whole.wedges->vertex, sizeof(Wedge), whole.wedge_count, skeleton);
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
    g_auto(Surface) simple = weld_corners(corners, count);
    return mesh_of(&simple, mesh);
}
