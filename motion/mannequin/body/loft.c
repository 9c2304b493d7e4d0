#include "motion/mannequin/body/loft.h"

typedef struct {
    vec3s at;
    ThrRegion region;
} Point;

typedef struct {
    guint points[3];
    guint material;
} Face;

ThrLoft thr_loft_begin(void)
{
    return (ThrLoft){.points = g_array_new(FALSE, FALSE, sizeof(Point)),
                     .faces = g_array_new(FALSE, FALSE, sizeof(Face))};
}

guint thr_loft_point(ThrLoft *loft, vec3s at)
{
    /* The sine of half a turn is not quite 0, and the halves must join. */
    if (fabsf(at.x) < 1e-5f)
        at.x = 0;
    Point point = {at, loft->region};
    g_array_append_val(loft->points, point);
    return loft->points->len - 1;
}

vec3s thr_loft_at(const ThrLoft *loft, guint point)
{
    return g_array_index(loft->points, Point, point).at;
}

vec3s thr_loft_front(const ThrLoft *loft, float x, float y)
{
    vec3s hit = {{x, y, -INFINITY}};
    for (guint i = 0; i < loft->faces->len; i++) {
        const guint *points = g_array_index(loft->faces, Face, i).points;
        vec3s a = thr_loft_at(loft, points[0]);
        vec3s b = glms_vec3_sub(thr_loft_at(loft, points[1]), a);
        vec3s c = glms_vec3_sub(thr_loft_at(loft, points[2]), a);
        float area = b.x * c.y - b.y * c.x;
        if (area <= 0)
            continue;
        float of_b = ((x - a.x) * c.y - (y - a.y) * c.x) / area;
        float of_c = (b.x * (y - a.y) - b.y * (x - a.x)) / area;
        if (of_b > -1e-4f && of_c > -1e-4f && of_b + of_c < 1.0001f)
            hit.z = fmaxf(hit.z, a.z + of_b * b.z + of_c * c.z);
    }
    g_assert(isfinite(hit.z));
    return hit;
}

void thr_ring_add(ThrLoftRing *ring, guint point)
{
    g_assert(ring->count < (int)G_N_ELEMENTS(ring->points));
    ring->points[ring->count++] = point;
}

ThrLoftRing thr_ring_slice(const ThrLoftRing *ring, int first, int last)
{
    ThrLoftRing part = {0};
    for (int i = 0; i <= abs(last - first); i++)
        thr_ring_add(&part, ring->points[last < first ? first - i : first + i]);
    return part;
}

ThrLoftRing thr_loft_oval(ThrLoft *loft, ThrOval oval)
{
    ThrLoftRing ring = {0};
    for (int i = 0; i < oval.sides; i++) {
        float angle = glm_rad(oval.start) + THR_TAU * i / oval.sides;
        vec3s at = glms_vec3_muladds(oval.front, cosf(angle), oval.centre);
        thr_ring_add(&ring, thr_loft_point(loft, glms_vec3_muladds(oval.side, sinf(angle), at)));
    }
    thr_ring_add(&ring, ring.points[0]);
    return ring;
}

ThrLoftRing thr_loft_copy(ThrLoft *loft, const ThrLoftRing *ring, vec3s offset)
{
    ThrLoftRing copy = {0};
    for (int i = 0; i < ring->count; i++) {
        gboolean closes = i > 0 && ring->points[i] == ring->points[0];
        vec3s at = glms_vec3_add(thr_loft_at(loft, ring->points[i]), offset);
        thr_ring_add(&copy, closes ? copy.points[0] : thr_loft_point(loft, at));
    }
    return copy;
}

/* Its length is twice the face's area. */
static vec3s face_normal(const ThrLoft *loft, const Face *face)
{
    vec3s first = thr_loft_at(loft, face->points[0]);
    return glms_vec3_cross(glms_vec3_sub(thr_loft_at(loft, face->points[1]), first),
                           glms_vec3_sub(thr_loft_at(loft, face->points[2]), first));
}

static void add_face(ThrLoft *loft, guint a, guint b, guint c)
{
    Face face = {{a, b, c}, loft->material};
    if (glms_vec3_norm(face_normal(loft, &face)) > 1e-7f)
        g_array_append_val(loft->faces, face);
}

void thr_loft_bridge(ThrLoft *loft, const ThrLoftRing *lower, const ThrLoftRing *upper)
{
    g_assert(lower->count == upper->count);
    for (int i = 0; i + 1 < lower->count; i++) {
        const guint *low = lower->points + i, *high = upper->points + i;
        add_face(loft, low[0], low[1], high[1]);
        add_face(loft, low[0], high[1], high[0]);
    }
}

void thr_loft_cap_top(ThrLoft *loft, const ThrLoftRing *ring, vec3s peak)
{
    guint point = thr_loft_point(loft, peak);
    for (int i = 0; i + 1 < ring->count; i++)
        add_face(loft, ring->points[i], ring->points[i + 1], point);
}

void thr_loft_cap_bottom(ThrLoft *loft, const ThrLoftRing *ring, vec3s peak)
{
    ThrLoftRing backwards = thr_ring_slice(ring, ring->count - 1, 0);
    thr_loft_cap_top(loft, &backwards, peak);
}

void thr_loft_close(ThrLoft *loft, const ThrLoftRing *ring, gboolean from_above)
{
    int last = ring->count - 1;
    ThrLoftRing out = thr_ring_slice(ring, 0, last / 2),
                back = thr_ring_slice(ring, last, last - last / 2);
    thr_loft_bridge(loft, from_above ? &out : &back, from_above ? &back : &out);
}

void thr_loft_tube(ThrLoft *loft, const ThrTubeSection *sections, int count, int sides,
                   vec3s across)
{
    ThrLoftRing last = {0};
    for (int i = 0; i + 1 < count; i++) {
        vec3s tangent = glms_vec3_sub(sections[i + 1].at, sections[MAX(i - 1, 0)].at);
        vec3s side = glms_vec3_scale_as(glms_vec3_cross(tangent, across), sections[i].radius);
        ThrOval oval = {.centre = sections[i].at,
                        .front = glms_vec3_scale(across, sections[i].radius),
                        .side = side,
                        .sides = sides,
                        .start = 180.0f / sides};
        ThrLoftRing ring = thr_loft_oval(loft, oval);
        if (i > 0)
            thr_loft_bridge(loft, &last, &ring);
        last = ring;
    }
    thr_loft_cap_top(loft, &last, sections[count - 1].at);
}

void thr_loft_scale_head(ThrLoft *loft, vec3s centre, float factor)
{
    for (guint i = 0; i < loft->points->len; i++) {
        Point *point = &g_array_index(loft->points, Point, i);
        if (point->region == THR_REGION_HEAD || point->region == THR_REGION_HAIR)
            point->at = glms_vec3_muladds(glms_vec3_sub(point->at, centre), factor, centre);
    }
}

void thr_loft_mirror(ThrLoft *loft)
{
    guint point_count = loft->points->len, face_count = loft->faces->len;
    for (guint i = 0; i < point_count; i++) {
        Point point = g_array_index(loft->points, Point, i);
        point.at.x = -point.at.x;
        g_array_append_val(loft->points, point);
    }
    for (guint i = 0; i < face_count; i++) {
        Face face = g_array_index(loft->faces, Face, i), image = face;
        for (int corner = 0; corner < 3; corner++) {
            guint point = face.points[2 - corner];
            image.points[corner] = thr_loft_at(loft, point).x == 0 ? point : point + point_count;
        }
        g_array_append_val(loft->faces, image);
    }
}

/* Each face counts by its angle at the corner, so that shading does not show how quads were cut. */
static vec3s corner_normal(const ThrLoft *loft, const Face *face, int corner)
{
    vec3s at = thr_loft_at(loft, face->points[corner]);
    float angle =
        glms_vec3_angle(glms_vec3_sub(thr_loft_at(loft, face->points[(corner + 1) % 3]), at),
                        glms_vec3_sub(thr_loft_at(loft, face->points[(corner + 2) % 3]), at));
    return glms_vec3_scale_as(face_normal(loft, face), angle);
}

static void add_part(const ThrLoft *loft, guint material, ThrMesh *mesh)
{
    g_autofree guint *numbers = g_new0(guint, loft->points->len); /* of vertices, from 1 */
    ThrMeshPart part = {mesh->index_count, 0, material};
    for (guint i = 0; i < loft->faces->len; i++) {
        const Face *face = &g_array_index(loft->faces, Face, i);
        for (int corner = 0; corner < 3 && face->material == material; corner++) {
            guint *number = &numbers[face->points[corner]];
            if (*number == 0) {
                Point point = g_array_index(loft->points, Point, face->points[corner]);
                mesh->vertices[mesh->vertex_count] = (ThrVertex){.position = point.at};
                thr_mannequin_weigh(&mesh->vertices[mesh->vertex_count], point.region);
                *number = ++mesh->vertex_count;
            }
            ThrVertex *vertex = &mesh->vertices[*number - 1];
            vertex->normal = glms_vec3_add(vertex->normal, corner_normal(loft, face, corner));
            mesh->indices[mesh->index_count++] = *number - 1;
        }
    }
    part.index_count = mesh->index_count - part.first_index;
    if (part.index_count > 0)
        mesh->parts[mesh->part_count++] = part;
}

ThrMesh thr_loft_finish(ThrLoft *loft)
{
    guint materials = 0;
    for (guint i = 0; i < loft->faces->len; i++)
        materials = MAX(materials, g_array_index(loft->faces, Face, i).material + 1);
    ThrMesh mesh = {.vertices = g_new(ThrVertex, 3 * loft->faces->len),
                    .indices = g_new(guint32, 3 * loft->faces->len),
                    .parts = g_new(ThrMeshPart, materials)};
    for (guint material = 0; material < materials; material++)
        add_part(loft, material, &mesh);
    mesh.vertices = g_renew(ThrVertex, mesh.vertices, mesh.vertex_count);
    for (guint i = 0; i < mesh.vertex_count; i++)
        mesh.vertices[i].normal = glms_vec3_normalize(mesh.vertices[i].normal);
    g_clear_pointer(&loft->points, g_array_unref);
    g_clear_pointer(&loft->faces, g_array_unref);
    return mesh;
}
