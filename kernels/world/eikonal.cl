/* Solves fields, and raises their costs by the crowd that is in them (Treuille, Cooper and Popovic,
 * Continuum Crowds, 2006).
 *
 * A pass sweeps, in all four orders, the tiles of one colour of a chequerboard of which a neighbour
 * has improved. Such tiles share no side, so the result does not depend on their order. One work
 * item takes a tile in all its layers, as a seam may join them. */
#include "kernels/crowd/state.h"
#include "kernels/world/field.h"

#define MIN_IMPROVEMENT 2e-3f /* of a cell's width: a smaller improvement wakes no neighbour */

INLINE float4 upwind_potential(global const float4 *here, float4 costs, int2 steps)
{
    float4 east = costs.x < UNREACHED ? here[1] : (float4)UNREACHED;
    float4 north = costs.y < UNREACHED ? here[steps.x] : (float4)UNREACHED;
    float4 west = costs.z < UNREACHED ? here[-1] : (float4)UNREACHED;
    float4 south = costs.w < UNREACHED ? here[steps.y] : (float4)UNREACHED;
    int4 eastward = east + costs.x <= west + costs.z;
    int4 northward = north + costs.y <= south + costs.w;
    float4 x = eastward ? east : west;
    float4 y = northward ? north : south;
    float4 cost_x = eastward ? costs.xxxx : costs.zzzz;
    float4 cost_y = northward ? costs.yyyy : costs.wwww;

    float4 apart = x - y;
    float4 squares = cost_x * cost_x + cost_y * cost_y;
    float4 root = sqrt(MAX_OF(squares - apart * apart, (float4)0.0f));
    float4 slanting = y + cost_y * (cost_y * apart + cost_x * root) / squares;
    return ((apart < cost_y) & (-apart < cost_x)) ? slanting : MIN_OF(x + cost_x, y + cost_y);
}

/* Returns the greatest improvement. A sweep goes by diagonals, whose cells are not neighbours, so a
 * CPU can work on several at once; the result is that of going by rows. */
INLINE float sweep_tile(global float4 *potentials, global const float4 *costs,
                        global const short *links, Raster raster, int corner)
{
    int columns = raster.columns;
    float4 gain = 0.0f;
    for (int order = 0; order < 4; order++) {
        int flip_x = order == 1 || order == 2 ? FIELD_TILE - 1 : 0;
        int flip_y = order >= 2 ? FIELD_TILE - 1 : 0;
        for (int diagonal = 0; diagonal < 2 * FIELD_TILE - 1; diagonal++) {
            int last = MIN_OF(diagonal, FIELD_TILE - 1);
            for (int y = diagonal - last; y <= last; y++) {
                int cell = corner + (y ^ flip_y) * columns + ((diagonal - y) ^ flip_x);
                float4 old = potentials[cell];
                int2 steps = STACKED ? (int2)(field_step(links, raster, cell, NORTH),
                                              field_step(links, raster, cell, SOUTH))
                                     : (int2)(columns, -columns);
                float4 found = upwind_potential(&potentials[cell], costs[cell], steps);
                potentials[cell] = MIN_OF(found, old);
                gain = MAX_OF(old - found, gain);
            }
        }
    }
    return MAX_OF(MAX_OF(gain.x, gain.y), MAX_OF(gain.z, gain.w));
}

/* `stamps` holds the pass in which each tile last improved, and `latest` the last of them all.
 * `has_floor` says which tiles of each layer are not empty. */
KERNEL void relax(global float4 *potentials, global const float4 *costs, global const Field *fields,
                  global const short *links, global const uchar *has_floor, global int *stamps,
                  global int *latest, Raster raster, int packs, int pass)
{
    int across = raster.columns / FIELD_TILE;
    int up = raster.rows / FIELD_TILE;
    int tile = get_global_id(0);
    int pack = tile / (across * up);
    int x = tile % across;
    int y = tile / across % up;
    if (pack >= packs || (x + y + pass) % 2 != 0)
        return;
    int stamp = stamps[tile];
    stamp = x > 0 ? MAX_OF(stamp, stamps[tile - 1]) : stamp;
    stamp = y > 0 ? MAX_OF(stamp, stamps[tile - across]) : stamp;
    stamp = x + 1 < across ? MAX_OF(stamp, stamps[tile + 1]) : stamp;
    stamp = y + 1 < up ? MAX_OF(stamp, stamps[tile + across]) : stamp;
    if (stamp < pass - 2)
        return;
    global const Field *field = &fields[pack * FIELD_PACK];
    float gain = 0;
    for (int layer = 0; layer < raster.layers; layer++) {
        if (!has_floor[(layer * up + y) * across + x])
            continue;
        float own = sweep_tile(potentials + field->first_potential / FIELD_PACK,
                               costs + field->first_cost / DIRECTIONS, links, raster,
                               raster_cell(raster, x * FIELD_TILE, y * FIELD_TILE, layer));
        gain = MAX_OF(gain, own);
    }
    if (gain > MIN_IMPROVEMENT * raster.cell) {
        stamps[tile] = pass;
        atomic_max(latest, pass);
    }
}

#define SPLAT_UNIT 256.0f    /* sums are whole numbers, so that their order does not matter */
#define PREDICTION_TIME 5.0f /* seconds ahead at which an agent also casts discomfort */
#define CONE_RADIUS 1.3f     /* metres over which it is spread */
#define DENSITY_MEMORY 0.6f  /* share of the previous density that is kept, against oscillation */
#define MIN_DENSITY 0.8f     /* people to the square metre below which one walks freely */
#define MAX_DENSITY 2.2f     /* and above which one goes with the flow */
#define FREE_SPEED 1.3f      /* m/s */
#define MIN_SPEED 0.4f       /* m/s */
#define TIME_SHARE 0.85f     /* of the cost of a free metre; the rest is for its length */
#define DISCOMFORT 0.15f     /* for each person to the square metre who is about to be there */

enum {
    SUM_PEOPLE,
    SUM_VELOCITY_X,
    SUM_VELOCITY_Y,
    SUM_COMING,
    SUMS,
};

INLINE void splat_value(global int *sums, Raster raster, float2 at, int layer, int which,
                        float value)
{
    float2 place = raster_place(raster, at) + 0.5f;
    if (raster_holds(raster, place))
        atomic_add(&sums[SUMS * raster_cell(raster, (int)place.x, (int)place.y, layer) + which],
                   (int)(SPLAT_UNIT * value));
}

KERNEL void splat(CROWD_PARAMETERS, global int *sums, Raster raster)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0 ||
        INTS(COLUMN_LAYER)[slot] == NO_LAYER)
        return;
    int layer = INTS(COLUMN_LAYER)[slot];
    float2 at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]);
    float2 velocity = (float2)(FLOATS(COLUMN_VELOCITY_X)[slot], FLOATS(COLUMN_VELOCITY_Y)[slot]);
    splat_value(sums, raster, at, layer, SUM_PEOPLE, 1);
    splat_value(sums, raster, at, layer, SUM_VELOCITY_X, velocity.x);
    splat_value(sums, raster, at, layer, SUM_VELOCITY_Y, velocity.y);
    splat_value(sums, raster, at + PREDICTION_TIME * velocity, layer, SUM_COMING, 1);
}

/* Spreads the sums by a cone into `flow`: the same four, for each square metre of free ground. */
KERNEL void smooth_density(global const int4 *sums, global const float4 *costs, global float4 *flow,
                           Raster raster)
{
    int cell = get_global_id(0);
    if (cell >= raster.columns * raster.rows * raster.layers)
        return;
    int x = cell % raster.columns;
    int y = cell / raster.columns % raster.rows;
    int layer = cell / (raster.columns * raster.rows);
    float radius = MAX_OF(CONE_RADIUS / raster.cell, 1.5f);
    int reach = (int)radius;
    float4 total = 0.0f;
    float ground = 1e-3f;
    for (int j = MAX_OF(y - reach, 0); j <= MIN_OF(y + reach, raster.rows - 1); j++) {
        for (int i = MAX_OF(x - reach, 0); i <= MIN_OF(x + reach, raster.columns - 1); i++) {
            float off = sqrt((float)((i - x) * (i - x) + (j - y) * (j - y)));
            float weight = MAX_OF(radius - off, 0.0f);
            float4 ways = costs[raster_cell(raster, i, j, layer)];
            int4 sum = sums[raster_cell(raster, i, j, layer)];
            total += weight * (float4)(sum.x, sum.y, sum.z, sum.w);
            ground += MIN_OF(ways.x, ways.z) < UNREACHED ? weight : 0;
        }
    }
    float4 now = total / (SPLAT_UNIT * ground * raster.cell * raster.cell);
    flow[cell] = now + DENSITY_MEMORY * (flow[cell] - now);
}

INLINE float crowding(float4 flow, float2 way)
{
    float with_flow = (flow.y * way.x + flow.z * way.y) / (flow.x + 1e-3f);
    float share = (flow.x - MIN_DENSITY) / (MAX_DENSITY - MIN_DENSITY);
    float speed = FREE_SPEED + MIN_OF(MAX_OF(share, 0.0f), 1.0f) *
                                   (MIN_OF(MAX_OF(with_flow, MIN_SPEED), FREE_SPEED) - FREE_SPEED);
    float discomfort = DISCOMFORT * MAX_OF(flow.w - MIN_DENSITY, 0.0f);
    return 1 - TIME_SHARE + (TIME_SHARE + discomfort) * FREE_SPEED / speed;
}

/* A step costs more for the crowd in the cell that it leads to. */
KERNEL void update_costs(global const float4 *flow, global const float4 *bare_costs,
                         global float4 *costs, global const short *links, Raster raster, int count)
{
    int index = get_global_id(0);
    if (index >= count)
        return;
    int cell = index % (raster.columns * raster.rows * raster.layers);
    global const float4 *here = &flow[cell];
    float4 cost = bare_costs[index];
    cost.x *= cost.x < UNREACHED ? crowding(here[1], (float2)(1, 0)) : 1;
    cost.y *= cost.y < UNREACHED
                  ? crowding(here[field_step(links, raster, cell, NORTH)], (float2)(0, 1))
                  : 1;
    cost.z *= cost.z < UNREACHED ? crowding(here[-1], (float2)(-1, 0)) : 1;
    cost.w *= cost.w < UNREACHED
                  ? crowding(here[field_step(links, raster, cell, SOUTH)], (float2)(0, -1))
                  : 1;
    costs[index] = cost;
}
