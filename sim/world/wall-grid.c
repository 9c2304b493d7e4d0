#include "sim/world/wall-grid.h"

/* Cells grow where the walls are so long that they would fill more than about this many. */
#define MAX_CELLS_ALONG_WALLS 300000
#define MAX_CELLS_ACROSS 16384

/* A wall in reach of a cell. Cells are numbered tile by tile. */
typedef struct {
    guint32 cell;
    guint32 wall;
} CellWall;

static WallGrid choose_grid(const GArray *walls, float reach)
{
    vec2s low = thr_box_around(walls).from;
    vec2s high = thr_box_around(walls).to;
    double length = 0;
    for (guint i = 0; i < walls->len; i++) {
        ThrSegment wall = g_array_index(walls, ThrSegment, i);
        length += plane_distance(wall.from, wall.to);
    }
    vec2s size = glms_vec2_adds(plane_offset(low, high), 2 * reach);
    float cell = MAX(MAX(reach, 0.5f),
                     MAX(length / MAX_CELLS_ALONG_WALLS, MAX(size.x, size.y) / MAX_CELLS_ACROSS));
    return (WallGrid){.low_x = low.x - reach,
                      .low_y = low.y - reach,
                      .cells_per_metre = 1 / cell,
                      .tiles_x = 1 + (guint)(size.x / (cell * WALL_TILE_SIDE)),
                      .tiles_y = 1 + (guint)(size.y / (cell * WALL_TILE_SIDE))};
}

static vec2s in_cells(const WallGrid *grid, vec2s point)
{
    return glms_vec2_scale(plane_offset(VEC2(grid->low_x, grid->low_y), point),
                           grid->cells_per_metre);
}

/* `line` and `reach` are in cells. */
static void rasterise_wall(const WallGrid *grid, ThrSegment line, float reach, guint wall,
                           GArray *cell_walls)
{
    vec2s along = plane_offset(line.from, line.to);
    int last_x = (int)grid->tiles_x * WALL_TILE_SIDE - 1;
    int last_y =
        MIN((int)grid->tiles_y * WALL_TILE_SIDE - 1, (int)(MAX(line.from.y, line.to.y) + reach));
    for (int y = MAX(0, (int)(MIN(line.from.y, line.to.y) - reach)); y <= last_y; y++) {
        float enter = along.y == 0 ? 0 : (y - reach - line.from.y) / along.y;
        float leave = along.y == 0 ? 1 : (y + 1 + reach - line.from.y) / along.y;
        float a = line.from.x + along.x * CLAMP(enter, 0, 1);
        float b = line.from.x + along.x * CLAMP(leave, 0, 1);
        for (int x = MAX(0, (int)(MIN(a, b) - reach)); x <= MIN(last_x, MAX(a, b) + reach); x++) {
            vec2s centre = VEC2(x + 0.5f, y + 0.5f);
            if (plane_distance(centre, plane_nearest(line, centre, 0)) > reach + G_SQRT2 / 2)
                continue;
            guint tile = y / WALL_TILE_SIDE * grid->tiles_x + x / WALL_TILE_SIDE;
            CellWall cell_wall = {(tile * WALL_TILE_SIDE + y % WALL_TILE_SIDE) * WALL_TILE_SIDE +
                                      x % WALL_TILE_SIDE,
                                  wall};
            g_array_append_val(cell_walls, cell_wall);
        }
    }
}

static int compare_cells(gconstpointer a, gconstpointer b)
{
    guint32 first = ((const CellWall *)a)->cell;
    guint32 second = ((const CellWall *)b)->cell;
    return (first > second) - (first < second);
}

static GArray *index_cell_walls(const WallGrid *grid, const GArray *cell_walls)
{
    const CellWall *items = (const CellWall *)cell_walls->data;
    guint32 tiles = grid->tiles_x * grid->tiles_y;
    GArray *index = g_array_new(FALSE, TRUE, sizeof(guint32));
    g_array_set_size(index, tiles + WALL_TILE_WORDS); /* and the tile that all empty ones share */
    guint32 next = 0;
    for (guint32 tile = 0; tile < tiles; tile++) {
        guint32 first = tile * (WALL_TILE_WORDS - 1);
        gboolean used = next < cell_walls->len && items[next].cell < first + WALL_TILE_WORDS - 1;
        g_array_index(index, guint32, tile) = used ? index->len : tiles;
        for (guint32 cell = first; used && cell < first + WALL_TILE_WORDS; cell++) {
            while (next < cell_walls->len && items[next].cell < cell)
                next++;
            g_array_append_val(index, next);
        }
    }
    return index;
}

/* The level of a wall where it is nearest to the middle of a cell. */
static float level_near_cell(const ThrWorld *world, const WallGrid *grid, guint cell,
                             ThrSegment wall, int layer)
{
    guint tile = cell / (WALL_TILE_SIDE * WALL_TILE_SIDE);
    guint x = tile % grid->tiles_x * WALL_TILE_SIDE + cell % WALL_TILE_SIDE;
    guint y = tile / grid->tiles_x * WALL_TILE_SIDE + cell / WALL_TILE_SIDE % WALL_TILE_SIDE;
    vec2s centre = plane_mul_add(VEC2(grid->low_x, grid->low_y), VEC2(x + 0.5f, y + 0.5f),
                                 1 / grid->cells_per_metre);
    return thr_world_point(world, (ThrLayerPoint){plane_nearest(wall, centre, 0), layer}).z;
}

ThrWallGrid *thr_wall_grid_new(const ThrWorld *world, ThrDevice *device, float reach)
{
    g_autoptr(GArray) walls = g_array_new(FALSE, FALSE, sizeof(ThrSegment));
    g_autoptr(GArray) layers = g_array_new(FALSE, FALSE, sizeof(int));
    for (guint layer = 0; layer < thr_world_floors(world)->layer_count; layer++) {
        g_array_append_vals(walls, thr_world_walls(world, layer)->data,
                            thr_world_walls(world, layer)->len);
        while (layers->len < walls->len)
            g_array_append_val(layers, layer);
    }
    WallGrid grid = choose_grid(walls, reach);
    g_autoptr(GArray) cell_walls = g_array_new(FALSE, FALSE, sizeof(CellWall));
    for (guint i = 0; i < walls->len; i++) {
        ThrSegment wall = g_array_index(walls, ThrSegment, i);
        rasterise_wall(&grid, (ThrSegment){in_cells(&grid, wall.from), in_cells(&grid, wall.to)},
                       reach * grid.cells_per_metre + 0.01f, i, cell_walls);
    }
    g_array_sort(cell_walls, compare_cells);
    g_autoptr(GArray) index = index_cell_walls(&grid, cell_walls);
    g_autofree ThrSegment *copies = g_new(ThrSegment, cell_walls->len);
    grid.first_level = index->len;
    for (guint i = 0; i < cell_walls->len; i++) {
        CellWall entry = g_array_index(cell_walls, CellWall, i);
        copies[i] = g_array_index(walls, ThrSegment, entry.wall);
        if (thr_world_is_stacked(world))
            g_array_append_vals(index,
                                &(float){level_near_cell(world, &grid, entry.cell, copies[i],
                                                         g_array_index(layers, int, entry.wall))},
                                1);
    }

    ThrWallGrid *wall_grid = g_new(ThrWallGrid, 1);
    wall_grid->index = thr_buffer_new(device, index->data, index->len * sizeof(guint32));
    wall_grid->walls = thr_buffer_new(device, copies, cell_walls->len * sizeof *copies);
    wall_grid->grid = grid;
    return wall_grid;
}

void thr_wall_grid_free(ThrWallGrid *wall_grid)
{
    if (!wall_grid)
        return;
    thr_buffer_free(wall_grid->index);
    thr_buffer_free(wall_grid->walls);
    g_free(wall_grid);
}
