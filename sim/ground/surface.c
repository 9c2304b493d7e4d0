/* Heights on the set: exact ones from its triangles, and eased ones from its cells. */
#include "sim/ground/heightfield.h"

#define CELLS_A_BIN 4
#define MIN_UPNESS 0.3f      /* of the normal of a face that a foot may meet */
#define MIN_PICKED_AREA 2.0f /* square metres */

/* Gives each cell without a level that of the nearest with one. */
static void spread(Raster raster, float *levels)
{
    gsize size = thr_raster_size(raster);
    g_autofree guint *queue = g_new(guint, size);
    gsize count = 0;
    for (gsize i = 0; i < size; i++) {
        if (!isnan(levels[i]))
            queue[count++] = i;
    }
    for (gsize done = 0; done < count; done++) {
        int x = (int)(queue[done] % raster.columns);
        for (int direction = 0; direction < DIRECTIONS; direction++) {
            gsize cell = (gsize)queue[done] + thr_raster_step(raster, direction);
            gboolean wraps = x == (direction == WEST   ? 0
                                   : direction == EAST ? raster.columns - 1
                                                       : -1);
            if (!wraps && cell < size && isnan(levels[cell])) {
                levels[cell] = levels[queue[done]];
                queue[count++] = cell;
            }
        }
    }
}

/* Counts the faces of each bin into the next bin's start, or once those are summed, lists them. */
static void sort_faces(const ThrSurface *surface, guint *cursors, guint *faces)
{
    Raster bins = surface->bins;
    for (guint i = 0; i < surface->face_count; i++) {
        const ThrFace *face = &surface->faces[i];
        if (face->normal.z < MIN_UPNESS)
            continue;
        vec3s low =
            glms_vec3_minv(face->corners[0], glms_vec3_minv(face->corners[1], face->corners[2]));
        vec3s high =
            glms_vec3_maxv(face->corners[0], glms_vec3_maxv(face->corners[1], face->corners[2]));
        for (int y = thr_raster_cell(bins, 1, low.y); y <= thr_raster_cell(bins, 1, high.y); y++) {
            for (int x = thr_raster_cell(bins, 0, low.x); x <= thr_raster_cell(bins, 0, high.x);
                 x++) {
                guint at = cursors[(gsize)y * bins.columns + x]++;
                if (faces)
                    faces[at] = i;
            }
        }
    }
}

/* Bins grow until the boxes of long thin faces no longer fill too many of them. */
static void bin_faces(ThrSurface *surface)
{
    Raster raster = surface->terrain.floors.raster;
    double boxes = 0;
    for (guint i = 0; i < surface->face_count; i++) {
        const vec3s *corners = surface->faces[i].corners;
        vec3s box =
            glms_vec3_sub(glms_vec3_maxv(corners[0], glms_vec3_maxv(corners[1], corners[2])),
                          glms_vec3_minv(corners[0], glms_vec3_minv(corners[1], corners[2])));
        boxes += fmin(box.x * box.y / glm_pow2(raster.cell), (double)thr_raster_size(raster));
    }
    int cells = MAX(CELLS_A_BIN, (int)sqrt(boxes / 1e7));
    surface->bins = (Raster){.low_x = raster.low_x,
                             .low_y = raster.low_y,
                             .cell = raster.cell * cells,
                             .columns = raster.columns / cells + 2,
                             .rows = raster.rows / cells + 2};
    gsize size = thr_raster_size(surface->bins);
    surface->bin_firsts = g_new0(guint, size + 1);
    sort_faces(surface, surface->bin_firsts + 1, NULL);
    for (gsize i = 0; i < size; i++)
        surface->bin_firsts[i + 1] += surface->bin_firsts[i];
    g_autofree guint *cursors = g_memdup2(surface->bin_firsts, size * sizeof *cursors);
    surface->bin_faces = g_new(guint, surface->bin_firsts[size]);
    sort_faces(surface, cursors, surface->bin_faces);
}

void thr_surface_index(ThrSurface *surface)
{
    ThrFloors *floors = &surface->terrain.floors;
    gsize size = thr_raster_size(floors->raster);
    bin_faces(surface);
    /* A span's top is the highest in its cell, which on a slope is not that of the centre. */
    for (guint column = 0; column < size; column++) {
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++)
            floors->cells[i].level =
                thr_terrain_height(&surface->terrain, thr_raster_point(floors->raster, column),
                                   floors->spans[i].top, NULL);
    }
    thr_levels_ease(floors);
    surface->default_levels = g_new(float, size);
    for (guint column = 0; column < size; column++) {
        surface->default_levels[column] = NAN;
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
            if (floors->spans[i].rank == THR_FLOOR_DEFAULT)
                surface->default_levels[column] = floors->cells[i].level;
        }
    }
    spread(floors->raster, surface->default_levels);
}

/* A hair's breadth beyond its edges counts, so that nothing falls between two faces. */
float thr_face_height(const ThrFace *face, vec2s point)
{
    for (int i = 0; i < 3; i++) {
        vec2s start = glms_vec2(face->corners[i]);
        vec2s edge = glms_vec2_sub(glms_vec2(face->corners[(i + 1) % 3]), start);
        float inside = glms_vec2_cross(edge, glms_vec2_sub(point, start));
        if (inside < 0 && inside * inside > 1e-8f * glms_vec2_norm2(edge))
            return NAN;
    }
    vec2s offset = glms_vec2_sub(point, glms_vec2(face->corners[0]));
    return face->corners[0].z - glms_vec2_dot(offset, glms_vec2(face->normal)) / face->normal.z;
}

/* The span of a column that a foot from the height `near` would meet, or NULL. A small floor counts
 * only within `reach`, so that a foot which overhangs a bench is not lifted onto it. */
static const ThrSpan *span_near(const ThrFloors *floors, guint column, float near, float reach)
{
    const ThrSpan *best = NULL;
    float nearest = FLOOR_GAP;
    for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
        float apart = fabsf(floors->spans[i].top - near);
        if (apart < nearest && (apart < reach || floors->spans[i].rank <= THR_FLOOR_LARGE)) {
            nearest = apart;
            best = &floors->spans[i];
        }
    }
    return best;
}

float thr_terrain_height(const ThrTerrain *terrain, vec2s point, float near, vec3s *normal)
{
    const ThrSurface *surface = (const ThrSurface *)terrain;
    if (normal)
        *normal = (vec3s){{0, 0, 1}};
    if (!surface)
        return 0;
    guint column = thr_raster_index(terrain->floors.raster, point);
    guint bin = thr_raster_index(surface->bins, point);
    float reach = surface->settings.step + 2 * terrain->floors.raster.cell;
    near = isnan(near) ? surface->default_levels[column] : near;
    const ThrSpan *span = span_near(&terrain->floors, column, near, reach);
    float top = span ? span->top : near;
    float highest = top + (span ? 0.01f : reach);
    float found = -INFINITY;
    for (guint i = surface->bin_firsts[bin]; i < surface->bin_firsts[bin + 1]; i++) {
        const ThrFace *face = &surface->faces[surface->bin_faces[i]];
        float height = thr_face_height(face, point);
        if (height > found && height <= highest && height >= top - reach) {
            found = height;
            if (normal)
                *normal = face->normal;
        }
    }
    return isfinite(found) ? found : top;
}

float thr_terrain_level(const ThrTerrain *terrain, vec2s point, float near)
{
    const ThrSurface *surface = (const ThrSurface *)terrain;
    if (!surface)
        return 0;
    gboolean is_default = isnan(near);
    if (is_default)
        near = surface->default_levels[thr_raster_index(terrain->floors.raster, point)];
    FloorSample sample;
    floor_sample(thr_floors_map(&terrain->floors), point, near,
                 is_default ? terrain->floors.raster.cell : FLOOR_GAP, &sample);
    return sample.level;
}

gboolean thr_terrain_pick(const ThrTerrain *terrain, vec3s from, vec3s direction, float ceiling,
                          vec3s *point)
{
    const ThrSurface *surface = (const ThrSurface *)terrain;
    if (!surface) {
        *point = glms_vec3_muladds(direction, -from.z / direction.z, from);
        point->z = 0;
        return from.z * direction.z < 0;
    }
    const ThrFloors *floors = &terrain->floors;
    direction = glms_vec3_normalize(direction);
    float radius = glms_vec3_distance(terrain->low, terrain->high) / 2;
    float middle = glms_vec3_dot(glms_vec3_sub(glms_vec3_center(terrain->low, terrain->high), from),
                                 direction);
    float stride = fmaxf(floors->raster.cell / 2, radius * 1e-5f);
    float start = fmaxf(middle - radius, 0);
    for (int step = 0; start + step * stride <= middle + radius + stride; step++) {
        vec3s at = glms_vec3_muladds(direction, start + step * stride, from);
        guint column = thr_raster_index(floors->raster, glms_vec2(at));
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
            float level = floors->cells[i].level;
            const ThrTerrainRegion *region = &terrain->regions[floors->spans[i].region];
            if (level < at.z || level - at.z >= surface->settings.step + 2 * stride ||
                level > ceiling || floors->spans[i].rank == THR_FLOOR_INSIDE ||
                (!region->is_default && region->area < MIN_PICKED_AREA))
                continue;
            *point = (vec3s){{at.x, at.y, level}};
            return TRUE;
        }
    }
    return FALSE;
}
