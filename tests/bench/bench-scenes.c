#include "tests/bench/bench-scenes.h"

#include "base/random.h"

#include <math.h>

#define TOWN_COLUMNS 25
#define TOWN_ROWS 20
#define TOWN_PITCH 14 /* metres: a building of 8 and a street of 6 */
#define MAZE_CELLS 24
#define MAZE_PITCH 6

static char *new_scene(int width, int depth, int border, guint count, const char *habits,
                       const char *more)
{
    return g_strdup_printf(
        "{'throng': 1, 'ground': {'outline': [[%1$d,%1$d], [%2$d,%1$d], [%2$d,%3$d], [%1$d,%3$d]]},"
        " 'areas': [{'name': 'all', 'outline': [[0,0], [%4$d,0], [%4$d,%5$d], [0,%5$d]]}],"
        " 'groups': [{'name': 'walkers', 'count': %6$u, 'from': 'all', 'to': 'all',"
        " 'aim': 'scatter', 'on_arrival': 'stay', 'radius': %7$g%8$s}], 'duration': 60, %9$s}",
        -border, width + border, depth + border, width, depth, count, BENCH_RADIUS, habits, more);
}

char *bench_field(guint count, const char *settings)
{
    int side = lround(sqrt(count));
    g_autofree char *more = g_strdup_printf("'simulation': {%s}", settings);
    return new_scene(side, side, 2, count, "", more);
}

char *bench_plain(guint count)
{
    return new_scene(5000, 5000, 0, count, "", "'simulation': {}");
}

static char *new_town(guint count, const char *habits)
{
    g_autoptr(GString) more = g_string_new("'buildings': [");
    for (int i = 0; i < TOWN_COLUMNS * TOWN_ROWS; i++) {
        int x = i % TOWN_COLUMNS * TOWN_PITCH + 2 + thr_hash(i, 0) % 3;
        int y = i / TOWN_COLUMNS * TOWN_PITCH + 2 + thr_hash(i, 1) % 3;
        g_string_append_printf(
            more, "%s{'outline': [[%d,%d], [%d,%d], [%d,%d], [%d,%d]], 'tags': ['shop']}",
            i ? "," : "", x, y, x + 8, y, x + 8, y + 8, x, y + 8);
    }
    g_string_append(more, "]");
    return new_scene(TOWN_COLUMNS * TOWN_PITCH, TOWN_ROWS * TOWN_PITCH, 0, count, habits,
                     more->str);
}

char *bench_town(guint count)
{
    return new_town(count, "");
}

char *bench_shoppers(guint count)
{
    return new_town(count, ", 'interests': {'shop': 0.3}");
}

/* Each cell is walled to the south or to the west, which leaves one way between any two. */
char *bench_maze(guint count)
{
    g_autoptr(GString) more = g_string_new("'walls': [");
    for (int row = 1; row < MAZE_CELLS; row++) {
        for (int column = 1; column < MAZE_CELLS; column++) {
            int x = column * MAZE_PITCH;
            int y = row * MAZE_PITCH;
            gboolean south = thr_hash(row, column) & 1;
            g_string_append_printf(more, "%s{'points': [[%d,%d], [%d,%d]]}",
                                   row + column > 2 ? "," : "", x, y, x + south * MAZE_PITCH,
                                   y + !south * MAZE_PITCH);
        }
    }
    g_string_append(more, "]");
    return new_scene(MAZE_CELLS * MAZE_PITCH, MAZE_CELLS * MAZE_PITCH, 0, count, "", more->str);
}
