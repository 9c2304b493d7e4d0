#include "motion/props/modeller.h"

#include "motion/rig/rotation.h"

#define TUBE_SIDES 6
#define BOX_SIDES 12

ThrModeller thr_modeller_begin(void)
{
    ThrModeller modeller = {.vertices = g_array_new(FALSE, TRUE, sizeof(ThrVertex))};
    for (int i = 0; i < THR_FINISH_COUNT; i++)
        modeller.indices[i] = g_array_new(FALSE, FALSE, sizeof(guint32));
    return modeller;
}

ThrMesh thr_modeller_finish(ThrModeller *modeller)
{
    ThrMesh mesh = {.vertex_count = modeller->vertices->len,
                    .parts = g_new(ThrMeshPart, THR_FINISH_COUNT)};
    mesh.vertices = (ThrVertex *)g_array_free(modeller->vertices, FALSE);
    for (ThrVertex *at = mesh.vertices; at < mesh.vertices + mesh.vertex_count; at++) {
        float length = glms_vec3_norm(at->normal);
        at->normal = isnormal(length) ? glms_vec3_divs(at->normal, length) : THR_Y_AXIS;
    }
    GArray *all = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint finish = 0; finish < THR_FINISH_COUNT; finish++) {
        g_autoptr(GArray) own = modeller->indices[finish];
        if (own->len > 0)
            mesh.parts[mesh.part_count++] = (ThrMeshPart){all->len, own->len, finish};
        g_array_append_vals(all, own->data, own->len);
    }
    mesh.index_count = all->len;
    mesh.indices = (guint32 *)g_array_free(all, FALSE);
    return mesh;
}

/* One without area, as at a pole or in a crease, is left out. */
static void add_triangle(ThrModeller *modeller, ThrFinish finish, const guint32 corners[3])
{
    ThrVertex *vertices = &g_array_index(modeller->vertices, ThrVertex, 0);
    vec3s origin = vertices[corners[0]].position;
    vec3s normal = glms_vec3_cross(glms_vec3_sub(vertices[corners[1]].position, origin),
                                   glms_vec3_sub(vertices[corners[2]].position, origin));
    float area = glms_vec3_norm(normal);
    if (area < 1e-12f)
        return;
    for (int i = 0; i < 3; i++) {
        vec3s *sum = &vertices[corners[i]].normal;
        *sum = glms_vec3_muladds(normal, 1 / sqrtf(area), *sum);
    }
    g_array_append_vals(modeller->indices[finish], corners, 3);
}

void thr_modeller_sheet(ThrModeller *modeller, ThrFinish finish, const vec3s *points, guint rows,
                        guint columns, gboolean wraps)
{
    guint32 first = modeller->vertices->len;
    for (guint i = 0; i < rows * columns; i++) {
        ThrVertex vertex = {.position = points[i], .weights = {1}};
        g_array_append_val(modeller->vertices, vertex);
    }
    for (guint row = 0; row + 1 < rows; row++) {
        for (guint column = 0; column + !wraps < columns; column++) {
            guint32 left = first + row * columns + column;
            guint32 right = first + row * columns + (column + 1) % columns;
            add_triangle(modeller, finish, (guint32[]){left, right, right + columns});
            add_triangle(modeller, finish, (guint32[]){left, right + columns, left + columns});
        }
    }
}

void thr_modeller_lathe(ThrModeller *modeller, ThrFinish finish, ThrLathe lathe)
{
    g_autofree vec3s *points = g_new(vec3s, lathe.count * lathe.sides);
    versors turn = thr_rotation_from_vector(lathe.turn);
    for (guint side = 0; side < lathe.sides; side++) {
        float angle = THR_TAU * (float)side / (float)lathe.sides;
        float x = copysignf(powf(fabsf(sinf(angle)) + 1e-9f, 1 - lathe.boxy), sinf(angle));
        float z = copysignf(powf(fabsf(cosf(angle)) + 1e-9f, 1 - lathe.boxy), cosf(angle));
        /* Rounding must not push the middle of a side towards a corner. */
        x *= fabsf(sinf(angle)) > 1e-4f;
        z *= fabsf(cosf(angle)) > 1e-4f;
        for (guint row = 0; row < lathe.count; row++) {
            vec2s at = lathe.profile[row];
            vec3s point = glms_vec3_mul(THR_XYZ(at.x * x, at.y, at.x * z), lathe.scale);
            points[row * lathe.sides + side] = glms_vec3_add(lathe.at, thr_rotate(turn, point));
        }
    }
    thr_modeller_sheet(modeller, finish, points, lathe.count, lathe.sides, TRUE);
}

void thr_modeller_box(ThrModeller *modeller, ThrFinish finish, vec3s middle, vec3s half, float boxy)
{
    float bevel = (1 - boxy) * fminf(half.y, fmaxf(half.x, half.z)) / half.y;
    float inset = (1 - boxy) * 0.8f;
    const vec2s profile[] = {{{0, -1}},        {{1 - inset, -1}}, {{1, bevel - 1}},
                             {{1, 1 - bevel}}, {{1 - inset, 1}},  {{0, 1}}};
    thr_modeller_lathe(modeller, finish,
                       (ThrLathe){THR_PROFILE(profile), .sides = BOX_SIDES, .at = middle,
                                  .scale = half, .boxy = boxy});
}

void thr_modeller_tube(ThrModeller *modeller, ThrFinish finish, const vec3s *path, guint count,
                       vec3s across, vec2s radii)
{
    /* The first and the last ring are points, which close the ends. */
    g_autofree vec3s *points = g_new(vec3s, (count + 2) * TUBE_SIDES);
    for (guint ring = 0; ring < count + 2; ring++) {
        guint at = CLAMP(ring, 1, count) - 1;
        vec3s along =
            glms_vec3_normalize(glms_vec3_sub(path[MIN(at + 1, count - 1)], path[MAX(at, 1) - 1]));
        vec3s u = glms_vec3_normalize(thr_reject(across, along));
        vec3s v = glms_vec3_cross(along, u);
        float open = ring > 0 && ring <= count;
        for (guint side = 0; side < TUBE_SIDES; side++) {
            float angle = THR_TAU * (float)side / TUBE_SIDES;
            points[ring * TUBE_SIDES + side] =
                glms_vec3_muladds(u, open * radii.x * cosf(angle),
                                  glms_vec3_muladds(v, open * radii.y * sinf(angle), path[at]));
        }
    }
    thr_modeller_sheet(modeller, finish, points, count + 2, TUBE_SIDES, TRUE);
}

void thr_modeller_rod(ThrModeller *modeller, ThrFinish finish, vec3s from, vec3s to, float radius)
{
    vec3s along = glms_vec3_normalize(glms_vec3_sub(to, from));
    thr_modeller_tube(modeller, finish, (vec3s[]){from, to}, 2,
                      fabsf(along.x) < 0.7f ? THR_X_AXIS : THR_Z_AXIS, (vec2s){{radius, radius}});
}
