#include "app/editor/tools/section.h"

/* These constants are chosen by eye. */
#define PROBES 48          /* along each side of the set, in looking for a roof */
#define ROOFED_SHARE 0.4f  /* of the default floor */
#define MIN_CEILING 1.8f   /* metres over the floor */
#define UNDER_CEILING 0.1f /* metres */
#define STOREY_BAND 0.25f  /* metres of height */
#define STOREY_AREA 6.0f   /* square metres in one band, below which it is a stair or a landing */
#define MAX_SECTION_LINES 50000

static void read_face(const ThrMesh *mesh, guint first, vec3s corners[3])
{
    for (guint k = 0; k < 3; k++) {
        vec3s at = mesh->vertices[mesh->indices[first + k]].position;
        corners[k] = (vec3s){{at.x, -at.z, at.y}};
    }
}

/* NAN beside the face. */
static float face_height(const vec3s corners[3], vec2s point)
{
    float weights[3];
    for (int k = 0; k < 3; k++) {
        weights[k] = glms_vec2_cross(glms_vec2_sub(glms_vec2(corners[(k + 1) % 3]), point),
                                     glms_vec2_sub(glms_vec2(corners[(k + 2) % 3]), point));
    }
    float sum = weights[0] + weights[1] + weights[2];
    float height = 0;
    for (int k = 0; k < 3; k++)
        height += sum != 0 && weights[k] / sum >= 0 ? weights[k] / sum * corners[k].z : NAN;
    return height;
}

/* NAN where there is none. */
static float default_level(const ThrFloors *floors, vec2s point)
{
    guint column = thr_raster_index(floors->raster, point);
    for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
        if (floors->spans[i].rank == THR_FLOOR_DEFAULT)
            return floors->cells[i].level;
    }
    return NAN;
}

static int compare_heights(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

/* Lowers the ceiling of each probe that a face lies over. */
static void cover_probes(const ThrFloors *floors, Raster probes, const vec3s corners[3],
                         float *ceilings)
{
    vec3s low = glms_vec3_minv(corners[0], glms_vec3_minv(corners[1], corners[2]));
    vec3s high = glms_vec3_maxv(corners[0], glms_vec3_maxv(corners[1], corners[2]));
    for (int y = thr_raster_cell(probes, 1, low.y); y <= thr_raster_cell(probes, 1, high.y); y++) {
        for (int x = thr_raster_cell(probes, 0, low.x); x <= thr_raster_cell(probes, 0, high.x);
             x++) {
            vec2s point = raster_centre(probes, x, y);
            float height = face_height(corners, point);
            if (!isnan(height) && height > default_level(floors, point) + MIN_CEILING)
                ceilings[y * PROBES + x] = MIN(ceilings[y * PROBES + x], height);
        }
    }
}

float thr_section_under_roof(const ThrTerrain *terrain)
{
    Raster probes = terrain->floors.raster;
    probes.cell *= (float)MAX(probes.columns, probes.rows) / PROBES;
    probes.columns = probes.rows = PROBES;
    float ceilings[PROBES * PROBES];
    guint floored = 0;
    for (guint i = 0; i < G_N_ELEMENTS(ceilings); i++) {
        ceilings[i] = INFINITY;
        floored += !isnan(default_level(&terrain->floors, thr_raster_point(probes, i)));
    }
    for (guint i = 0; i < terrain->mesh.index_count; i += 3) {
        vec3s corners[3];
        read_face(&terrain->mesh, i, corners);
        cover_probes(&terrain->floors, probes, corners, ceilings);
    }
    qsort(ceilings, G_N_ELEMENTS(ceilings), sizeof *ceilings, compare_heights);
    if (isinf(ceilings[(guint)(ROOFED_SHARE * (float)floored)]))
        return INFINITY;
    /* The lowest tenth may be lintels, lamps and eaves. */
    return ceilings[floored / 10] - UNDER_CEILING;
}

float thr_section_step(const ThrTerrain *terrain, float cut, gboolean upwards)
{
    const ThrFloors *floors = &terrain->floors;
    guint count = (guint)((terrain->high.z - terrain->low.z) / STOREY_BAND) + 1;
    g_autofree guint *sizes = g_new0(guint, count);
    g_autofree double *sums = g_new0(double, count);
    for (guint i = 0; i < thr_floors_span_count(floors); i++) {
        float level = floors->cells[i].level;
        guint band = (guint)glm_clamp((level - terrain->low.z) / STOREY_BAND, 0, (float)count - 1);
        if (floors->spans[i].rank != THR_FLOOR_INSIDE) {
            sums[band] += level;
            sizes[band]++;
        }
    }
    float found = upwards ? INFINITY : cut;
    float below = -INFINITY;
    for (guint band = 0; band < count; band++) {
        if ((float)sizes[band] * glm_pow2(floors->raster.cell) < STOREY_AREA ||
            sums[band] / sizes[band] < below + FLOOR_GAP)
            continue;
        below = (float)(sums[band] / sizes[band]);
        float own = below + THR_CUT_OVER_FLOOR;
        if (own >= terrain->high.z)
            break;
        if (upwards && own > cut + STOREY_BAND)
            return own;
        if (!upwards && own < cut - STOREY_BAND)
            found = own;
    }
    return found;
}

void thr_section_sketch(const ThrTerrain *terrain, float cut, ThrDrawList *draw_list)
{
    const ThrPen pen = {0x3d3846ff, 1.5f};
    guint count = terrain && isfinite(cut) ? terrain->mesh.index_count : 0;
    for (guint i = 0; i < count && draw_list->strokes->len < MAX_SECTION_LINES; i += 3) {
        vec3s corners[3];
        vec3s ends[2];
        guint found = 0;
        read_face(&terrain->mesh, i, corners);
        for (int k = 0; k < 3; k++) {
            vec3s from = corners[k];
            vec3s to = corners[(k + 1) % 3];
            if ((from.z > cut) == (to.z > cut))
                continue;
            vec2s at = glms_vec2(glms_vec3_lerp(from, to, (cut - from.z) / (to.z - from.z)));
            ends[found++] = thr_at_height(at, cut - thr_terrain_level(terrain, at, NAN));
        }
        if (found == 2)
            thr_draw_list_line(draw_list, ends[0], ends[1], pen);
    }
}
