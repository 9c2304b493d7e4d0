#include "sim/ground/heightfield.h"

#include <string.h>

#define CELLS_A_BIN 4
#define EASING 0.2f     /* metres over which treads are blurred, as a deviation */
#define MIN_UPNESS 0.3f /* of the normal of a face that a foot may meet */

/* Gives each cell without a level that of the nearest with one. */
static void spread(const ThrCellGrid *lattice, float *levels)
{
    gsize size = thr_cell_grid_size(lattice);
    const int sides[] = {-1, 1, -lattice->columns, lattice->columns};
    g_autofree guint *queue = g_new(guint, size);
    gsize count = 0;
    for (gsize i = 0; i < size; i++) {
        if (!isnan(levels[i]))
            queue[count++] = i;
    }
    for (gsize done = 0; done < count; done++) {
        int column = (int)(queue[done] % lattice->columns);
        for (int side = 0; side < 4; side++) {
            gsize cell = (gsize)queue[done] + sides[side];
            gboolean wraps =
                side < 2 && (column + sides[side] < 0 || column + sides[side] == lattice->columns);
            if (!wraps && cell < size && isnan(levels[cell])) {
                levels[cell] = levels[queue[done]];
                queue[count++] = cell;
            }
        }
    }
}

/* A cell is blurred only between two walkable neighbours, so a slope keeps its level up to a wall
 * and nothing leaks over a drop. */
static void ease(const ThrCellGrid *lattice, float *levels)
{
    gsize size = thr_cell_grid_size(lattice);
    g_autofree float *old = g_new(float, size);
    int passes = MIN((int)lroundf(1.5f * glm_pow2(EASING / lattice->cell)), 40);
    for (int pass = 0; pass < 2 * passes; pass++) {
        gsize stride = pass % 2 ? lattice->columns : 1;
        memcpy(old, levels, size * sizeof *levels);
        for (gsize i = stride; i + stride < size; i++) {
            float bend = old[i - stride] + old[i + stride] - 2 * old[i];
            levels[i] += isnan(bend) ? 0 : bend / 3;
        }
    }
}

/* Counts the faces of each bin into the next bin's start, or once those are summed, lists them. */
static void sort_faces(const ThrSurface *surface, guint *cursors, guint *faces)
{
    const ThrCellGrid *bins = &surface->bins;
    for (guint i = 0; i < surface->face_count; i++) {
        const ThrFace *face = &surface->faces[i];
        if (face->normal.z < MIN_UPNESS)
            continue;
        vec3s low =
            glms_vec3_minv(face->corners[0], glms_vec3_minv(face->corners[1], face->corners[2]));
        vec3s high =
            glms_vec3_maxv(face->corners[0], glms_vec3_maxv(face->corners[1], face->corners[2]));
        for (int row = thr_cell_grid_place(bins, 1, low.y);
             row <= thr_cell_grid_place(bins, 1, high.y); row++) {
            for (int column = thr_cell_grid_place(bins, 0, low.x);
                 column <= thr_cell_grid_place(bins, 0, high.x); column++) {
                guint at = cursors[(gsize)row * bins->columns + column]++;
                if (faces)
                    faces[at] = i;
            }
        }
    }
}

/* Bins grow until the boxes of long thin faces no longer fill too many of them. */
static void bin_faces(ThrSurface *surface)
{
    const ThrCellGrid *lattice = &surface->lattice;
    double boxes = 0;
    for (guint i = 0; i < surface->face_count; i++) {
        const vec3s *corners = surface->faces[i].corners;
        vec3s box =
            glms_vec3_sub(glms_vec3_maxv(corners[0], glms_vec3_maxv(corners[1], corners[2])),
                          glms_vec3_minv(corners[0], glms_vec3_minv(corners[1], corners[2])));
        boxes += fmin(box.x * box.y / glm_pow2(lattice->cell), (double)thr_cell_grid_size(lattice));
    }
    int cells = MAX(CELLS_A_BIN, (int)sqrt(boxes / 1e7));
    surface->bins = (ThrCellGrid){lattice->low, lattice->cell * cells, lattice->columns / cells + 1,
                                  lattice->rows / cells + 1};
    gsize size = thr_cell_grid_size(&surface->bins);
    surface->bin_firsts = g_new0(guint, size + 1);
    sort_faces(surface, surface->bin_firsts + 1, NULL);
    for (gsize i = 0; i < size; i++)
        surface->bin_firsts[i + 1] += surface->bin_firsts[i];
    g_autofree guint *cursors = g_memdup2(surface->bin_firsts, size * sizeof *cursors);
    surface->bin_faces = g_new(guint, surface->bin_firsts[size]);
    sort_faces(surface, cursors, surface->bin_faces);
}

void thr_surface_index(ThrSurface *surface, float *levels)
{
    const ThrCellGrid *lattice = &surface->lattice;
    gsize size = thr_cell_grid_size(lattice);
    bin_faces(surface);
    surface->walkable = g_new(guint8, size);
    surface->tops = levels;
    float *eased = g_memdup2(levels, size * sizeof *levels);
    vec2s corner = glms_vec2_adds(lattice->low, lattice->cell / 2);
    for (gsize i = 0; i < size; i++) {
        surface->walkable[i] = !isnan(levels[i]);
        /* A cell's level is its highest, which on a slope is not that of its centre. */
        gsize row = i / lattice->columns;
        vec2s centre = {
            {corner.x + (i % lattice->columns) * lattice->cell, corner.y + row * lattice->cell}};
        if (surface->walkable[i])
            eased[i] = thr_terrain_height(&surface->terrain, centre, NULL);
    }
    ease(lattice, eased);
    spread(lattice, eased);
    spread(lattice, levels);
    surface->terrain.grid = (ThrTerrainGrid){.corner = corner,
                                             .cell = lattice->cell,
                                             .columns = lattice->columns,
                                             .rows = lattice->rows,
                                             .levels = eased};
}

/* The height of a face over a point, or NAN beside it. A hair's breadth beyond its edges counts,
 * so that nothing falls between two faces. */
static float face_height(const ThrFace *face, vec2s point)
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

float thr_terrain_height(const ThrTerrain *terrain, vec2s point, vec3s *normal)
{
    const ThrSurface *surface = (const ThrSurface *)terrain;
    if (normal)
        *normal = (vec3s){{0, 0, 1}};
    if (!surface)
        return 0;
    gsize cell = thr_cell_grid_index(&surface->lattice, point);
    gsize bin = thr_cell_grid_index(&surface->bins, point);
    float top = surface->tops[cell];
    float reach = surface->step + 2 * surface->lattice.cell;
    float highest = top + (surface->walkable[cell] ? 0.01f : reach);
    float found = -INFINITY;
    for (guint i = surface->bin_firsts[bin]; i < surface->bin_firsts[bin + 1]; i++) {
        const ThrFace *face = &surface->faces[surface->bin_faces[i]];
        float height = face_height(face, point);
        if (height > found && height <= highest && height >= top - reach) {
            found = height;
            if (normal)
                *normal = face->normal;
        }
    }
    return isfinite(found) ? found : top;
}

float thr_terrain_level(const ThrTerrain *terrain, vec2s point, vec2s *gradient)
{
    if (gradient)
        *gradient = glms_vec2_zero();
    if (!terrain)
        return 0;
    const ThrTerrainGrid *grid = &terrain->grid;
    float x = fminf(fmaxf((point.x - grid->corner.x) / grid->cell, 0), grid->columns - 1);
    float y = fminf(fmaxf((point.y - grid->corner.y) / grid->cell, 0), grid->rows - 1);
    guint column = MIN((guint)x, grid->columns - 2);
    guint row = MIN((guint)y, grid->rows - 2);
    const float *below = grid->levels + (gsize)row * grid->columns + column;
    const float *above = below + grid->columns;
    float near = glm_lerp(below[0], below[1], x - column);
    float far = glm_lerp(above[0], above[1], x - column);
    if (gradient) {
        gradient->x = glm_lerp(below[1] - below[0], above[1] - above[0], y - row) / grid->cell;
        gradient->y = (far - near) / grid->cell;
    }
    return glm_lerp(near, far, y - row);
}

/* The ray passes through walls and roofs, so that what lies behind them can be picked. */
gboolean thr_terrain_pick(const ThrTerrain *terrain, vec3s from, vec3s direction, vec2s *point)
{
    const ThrSurface *surface = (const ThrSurface *)terrain;
    if (!surface) {
        *point = glms_vec2(glms_vec3_muladds(direction, -from.z / direction.z, from));
        return from.z * direction.z < 0;
    }
    direction = glms_vec3_normalize(direction);
    float radius = glms_vec3_distance(terrain->low, terrain->high) / 2;
    float middle = glms_vec3_dot(glms_vec3_sub(glms_vec3_center(terrain->low, terrain->high), from),
                                 direction);
    float stride = fmaxf(surface->lattice.cell / 2, radius * 1e-5f);
    float start = fmaxf(middle - radius, 0);
    for (int i = 0; start + i * stride <= middle + radius + stride; i++) {
        vec3s at = glms_vec3_muladds(direction, start + i * stride, from);
        if (!surface->walkable[thr_cell_grid_index(&surface->lattice, glms_vec2(at))])
            continue;
        float depth = thr_terrain_level(terrain, glms_vec2(at), NULL) - at.z;
        if (depth >= 0 && depth < surface->step + 2 * stride) {
            *point = glms_vec2(at);
            return TRUE;
        }
    }
    return FALSE;
}
