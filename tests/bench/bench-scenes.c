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

char *bench_scripted_field(guint count)
{
    int side = lround(sqrt(count));
    g_autofree char *more = g_strdup_printf(
        "'cues': [{'name': 'goal', 'at': 0.5, 'chance': 0.3, 'delay': {'mean': 0.3, 'spread': 0.1},"
        " 'ripple': {'from': [0, 0], 'speed': %d}, 'do': [{'play': 'cheer', 'for': 0.5}]},"
        " {'enter': 'all', 'chance': 0.1, 'do': [{'wait': 0.5}]}]",
        2 * side);
    return new_scene(side, side, 2, count,
                     ", 'script': [{'wait': 2}, {'go': 'all', 'aim': 'scatter'}, {'repeat': true}]",
                     more);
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

#define STOREYS 5
#define STOREY_HEIGHT 3.4
#define STAIR_STEPS 20
#define STAIR_WIDTH 3

static void add_sheet(GString *text, double x0, double y0, double x1, double y1, double z)
{
    g_string_append_printf(text, "v %g %g %g\nv %g %g %g\nv %g %g %g\nv %g %g %g\nf -4 -3 -2 -1\n",
                           x0, z, -y0, x1, z, -y0, x1, z, -y1, x0, z, -y1);
}

/* The stairs lie outside the north and the south wall, each with a landing at both ends. */
char *bench_building(guint count, const char *mesh)
{
    int side = lround(sqrt((double)count / STOREYS));
    g_autoptr(GString) set = g_string_new(NULL);
    g_autoptr(GString) areas = g_string_new(NULL);
    g_autoptr(GString) groups = g_string_new(NULL);
    for (int storey = 0; storey < STOREYS; storey++) {
        double z = storey * STOREY_HEIGHT;
        add_sheet(set, 0, 0, side, side, z);
        for (int stair = 0; stair < 4; stair++) {
            double x = side * (stair % 2 ? 0.6 : 0.1);
            double y = stair / 2 ? side + 0.5 : -0.5 - STAIR_WIDTH;
            add_sheet(set, x, y - 0.5, x + 3, y + STAIR_WIDTH + 0.5, z);
            add_sheet(set, x + 9, y - 0.5, x + 12, y + STAIR_WIDTH + 0.5, z);
            for (int i = 0; i < STAIR_STEPS && storey + 1 < STOREYS; i++)
                add_sheet(set, x + 3 + 0.3 * i, y, x + 3.3 + 0.3 * i, y + STAIR_WIDTH,
                          z + STOREY_HEIGHT * (i + 1) / STAIR_STEPS);
        }
        g_string_append_printf(
            areas,
            "%1$s{'name': '%2$d', 'outline': [[0,0], [%3$d,0], [%3$d,%3$d], [0,%3$d]], 'z': %4$g}",
            storey ? "," : "", storey, side, z);
        g_string_append_printf(groups,
                               "%s{'count': %u, 'from': '%d', 'to': '%d', 'aim': 'scatter', "
                               "'on_arrival': 'stay', 'radius': %g}",
                               storey ? "," : "", count / STOREYS, storey, (storey + 1) % STOREYS,
                               BENCH_RADIUS);
    }
    g_file_set_contents(mesh, set->str, -1, NULL);
    return g_strdup_printf(
        "{'throng': 1, 'duration': 60, 'ground': {'mesh': '%s'}, 'areas': [%s], 'groups': [%s]}",
        mesh, areas->str, groups->str);
}
