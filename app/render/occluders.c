#include "app/render/occluders.h"

#include "app/render/camera.h"

#define LEAF_TRIANGLES 8
#define MAX_DEPTH 40
#define MIN_OPACITY 0.5f

typedef struct {
    vec3s corners[3];
} Triangle;

/* Nodes are in depth-first order, so a node's first child follows it. */
typedef struct {
    ThrBox box;
    guint first, count; /* of a leaf's triangles */
    guint skip;         /* the next node that is not beneath it */
} Node;

struct ThrOccluders {
    GArray *triangles, *nodes;
};

static vec3s centre_of(const Triangle *triangle)
{
    const vec3s *at = triangle->corners;
    return glms_vec3_divs(glms_vec3_add(at[0], glms_vec3_add(at[1], at[2])), 3);
}

/* Splits at the middle of the centres' longest side. Returns how many come before it. */
static guint partition(Triangle *triangles, guint count, ThrBox centres)
{
    vec3s size = glms_vec3_sub(centres.high, centres.low);
    int axis = size.x >= fmaxf(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    float middle = centres.low.raw[axis] + size.raw[axis] / 2;
    guint before = 0;
    for (guint i = 0; i < count; i++) {
        Triangle triangle = triangles[i];
        if (centre_of(&triangle).raw[axis] < middle) {
            triangles[i] = triangles[before];
            triangles[before++] = triangle;
        }
    }
    return before > 0 && before < count ? before : count / 2;
}

static void add_node(ThrOccluders *occluders, guint first, guint count, int depth)
{
    Triangle *triangles = &g_array_index(occluders->triangles, Triangle, first);
    gboolean is_leaf = count <= LEAF_TRIANGLES || depth == MAX_DEPTH;
    Node node = {.box = THR_BOX_EMPTY, .first = first, .count = is_leaf ? count : 0};
    ThrBox centres = THR_BOX_EMPTY;
    for (guint i = 0; i < count; i++) {
        for (int k = 0; k < 3; k++)
            thr_box_add(&node.box, triangles[i].corners[k]);
        thr_box_add(&centres, centre_of(&triangles[i]));
    }
    guint index = g_array_append_val(occluders->nodes, node)->len - 1;
    if (!is_leaf) {
        guint before = partition(triangles, count, centres);
        add_node(occluders, first, before, depth + 1);
        add_node(occluders, first + before, count - before, depth + 1);
    }
    g_array_index(occluders->nodes, Node, index).skip = occluders->nodes->len;
}

ThrOccluders *thr_occluders_new(const ThrModel *set)
{
    ThrOccluders *occluders = g_new(ThrOccluders, 1);
    occluders->triangles = g_array_new(FALSE, FALSE, sizeof(Triangle));
    occluders->nodes = g_array_new(FALSE, FALSE, sizeof(Node));
    for (guint i = 0; set && i < set->meshes->part_count; i++) {
        const ThrMeshPart *part = &set->meshes->parts[i];
        if (set->materials[part->material].colour.w < MIN_OPACITY)
            continue;
        for (guint k = 0; k + 2 < part->index_count; k += 3) {
            Triangle triangle;
            for (guint corner = 0; corner < 3; corner++) {
                guint32 vertex = set->meshes->indices[part->first_index + k + corner];
                triangle.corners[corner] = set->meshes->vertices[vertex].position;
            }
            g_array_append_val(occluders->triangles, triangle);
        }
    }
    if (occluders->triangles->len > 0)
        add_node(occluders, 0, occluders->triangles->len, 0);
    return occluders;
}

void thr_occluders_free(ThrOccluders *occluders)
{
    g_array_unref(occluders->triangles);
    g_array_unref(occluders->nodes);
    g_free(occluders);
}

static gboolean crosses_box(ThrBox box, vec3s from, vec3s inverse, float reach)
{
    vec3s low = glms_vec3_mul(glms_vec3_sub(box.low, from), inverse);
    vec3s high = glms_vec3_mul(glms_vec3_sub(box.high, from), inverse);
    float enters = glms_vec3_max(glms_vec3_minv(low, high));
    float leaves = glms_vec3_min(glms_vec3_maxv(low, high));
    return MAX(enters, 0) <= MIN(leaves, reach);
}

float thr_occluders_cast(const ThrOccluders *occluders, vec3s from, vec3s to)
{
    vec3s way = glms_vec3_sub(to, from), inverse;
    for (int axis = 0; axis < 3; axis++)
        inverse.raw[axis] = 1 / (way.raw[axis] == 0 ? 1e-12f : way.raw[axis]);
    float clear = 1;
    for (guint i = 0; i < occluders->nodes->len;) {
        const Node *node = &g_array_index(occluders->nodes, Node, i);
        if (!crosses_box(node->box, from, inverse, clear)) {
            i = node->skip;
            continue;
        }
        for (guint k = node->first; k < node->first + node->count; k++) {
            vec3s *at = g_array_index(occluders->triangles, Triangle, k).corners;
            float share;
            if (glm_ray_triangle(from.raw, way.raw, at[0].raw, at[1].raw, at[2].raw, &share))
                clear = MIN(clear, share);
        }
        i++;
    }
    return clear;
}
