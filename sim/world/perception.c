#include "sim/world/perception.h"

/* Cells grow where the walls are so long that they would fill more than about this many. */
#define MAX_CELLS_ALONG_WALLS 300000
#define MAX_CELLS_ACROSS 16384

/* A wall in reach of a cell. Cells are numbered tile by tile. */
typedef struct {
    guint32 cell;
    guint32 wall;
} Sighting;

static WallGrid choose_grid(const GArray *walls, float reach)
{
    vec2s low = thr_box_round(walls).from;
    vec2s high = thr_box_round(walls).to;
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
static void sight_wall(const WallGrid *grid, ThrSegment line, float reach, guint wall,
                       GArray *sightings)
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
            Sighting sighting = {(tile * WALL_TILE_SIDE + y % WALL_TILE_SIDE) * WALL_TILE_SIDE +
                                     x % WALL_TILE_SIDE,
                                 wall};
            g_array_append_val(sightings, sighting);
        }
    }
}

static int compare_sightings(gconstpointer a, gconstpointer b)
{
    guint32 first = ((const Sighting *)a)->cell;
    guint32 second = ((const Sighting *)b)->cell;
    return (first > second) - (first < second);
}

static GArray *index_sightings(const WallGrid *grid, const GArray *sightings)
{
    const Sighting *items = (const Sighting *)sightings->data;
    guint32 tiles = grid->tiles_x * grid->tiles_y;
    GArray *index = g_array_new(FALSE, TRUE, sizeof(guint32));
    g_array_set_size(index, tiles + WALL_TILE_WORDS); /* and the tile that all empty ones share */
    guint32 next = 0;
    for (guint32 tile = 0; tile < tiles; tile++) {
        guint32 first = tile * (WALL_TILE_WORDS - 1);
        gboolean used = next < sightings->len && items[next].cell < first + WALL_TILE_WORDS - 1;
        g_array_index(index, guint32, tile) = used ? index->len : tiles;
        for (guint32 cell = first; used && cell < first + WALL_TILE_WORDS; cell++) {
            while (next < sightings->len && items[next].cell < cell)
                next++;
            g_array_append_val(index, next);
        }
    }
    return index;
}

ThrPerception *thr_perception_new(const ThrWorld *world, ThrDevice *device, float reach)
{
    const GArray *walls = thr_world_walls(world);
    WallGrid grid = choose_grid(walls, reach);
    g_autoptr(GArray) sightings = g_array_new(FALSE, FALSE, sizeof(Sighting));
    for (guint i = 0; i < walls->len; i++) {
        ThrSegment wall = g_array_index(walls, ThrSegment, i);
        sight_wall(&grid, (ThrSegment){in_cells(&grid, wall.from), in_cells(&grid, wall.to)},
                   reach * grid.cells_per_metre + 0.01f, i, sightings);
    }
    g_array_sort(sightings, compare_sightings);
    g_autoptr(GArray) index = index_sightings(&grid, sightings);
    g_autofree ThrSegment *copies = g_new(ThrSegment, sightings->len);
    for (guint i = 0; i < sightings->len; i++)
        copies[i] = g_array_index(walls, ThrSegment, g_array_index(sightings, Sighting, i).wall);

    ThrPerception *perception = g_new(ThrPerception, 1);
    perception->index = thr_buffer_new(device, index->data, index->len * sizeof(guint32));
    perception->walls = thr_buffer_new(device, copies, sightings->len * sizeof *copies);
    perception->grid = grid;
    return perception;
}

void thr_perception_free(ThrPerception *perception)
{
    if (!perception)
        return;
    thr_buffer_free(perception->index);
    thr_buffer_free(perception->walls);
    g_free(perception);
}
