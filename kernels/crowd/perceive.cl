/* What every steering model starts from: the way that an agent wants to go, and how near a wall it
 * is. The far sight of oncoming crowds is here too. */
#include "kernels/crowd/neighbours.cl"
#include "kernels/crowd/walls.cl"

/* The flow of a cell is the sum of its agents' directions: x and y in the halves of one int. */
#define FLOW_UNIT 64
#define FLOW_SAMPLES 10
#define FLOW_STRIDE 4.5f /* metres between them */

#define RETREAT_TURN (-3.7f) /* back and to the right: the tangent of half of 150 degrees */

#define FLOW_IGNORED 4.7f   /* agents against one in a cell, which any mixed crowd has by chance */
#define FLOW_DAUNTING 16.0f /* agents against one, beyond those, for the widest veer */
#define VEER_WIDEST 0.69f
#define VEER_INDOORS 0.17f
#define VEER_RATE 0.35f /* the share of the change that is made at each look */

KERNEL void measure_flow(CROWD_PARAMETERS, global int *flow, int side)
{
    TAKE_BLOCK_OR_RETURN(block);
    vec2n way = scale2(normalizen(BLOCK_VEC2(COLUMN_PREFERRED_X)), FLOW_UNIT);
    intn packed = to_intn(way.x) + to_intn(way.y) * 65536;
    packed = BLOCK_INTS(COLUMN_STATUS) != 0 ? packed : (intn)0;
    intn cells = coarse_cells(BLOCK_VEC2(COLUMN_X), side);

    /* Neighbouring slots mostly share a cell, and atomics are slow. */
    int sum = 0;
    for (int lane = 0; lane < THR_LANES; lane++) {
        int cell = LANE(int, cells, lane);
        sum += LANE(int, packed, lane);
        if (sum != 0 && (lane == THR_LANES - 1 || LANE(int, cells, lane + 1) != cell)) {
            atomic_add(&flow[cell], sum);
            sum = 0;
        }
    }
}

/* Between walls, one goes no farther than into the right-hand half. */
INLINE float widest_veer(WALL_PARAMETERS, float2 at, float2 way)
{
    float left = room_towards(WALLS, at, (float2)(-way.y, way.x));
    float right = room_towards(WALLS, at, (float2)(way.y, -way.x));
    if (MIN_OF(left, right) >= WIDEST_ROOM)
        return VEER_WIDEST;
    return VEER_INDOORS * MIN_OF(MAX_OF(right - left + 0.5f, 0.0f), 1.0f);
}

/* People who see a crowd coming at them keep to the right well before they meet it. This turns
 * counter-flow into lanes, and a meeting from all sides into a roundabout. */
KERNEL void veer_from_flow(CROWD_PARAMETERS, WALL_PARAMETERS, global const int *flow, int side)
{
    TAKE_BLOCK_OR_RETURN(block);
    vec2n at = BLOCK_VEC2(COLUMN_X);
    vec2n way = normalizen(BLOCK_VEC2(COLUMN_PREFERRED_X));
    way = select2(BLOCK_INTS(COLUMN_STATUS) != 0, way, vec2(0.0f, 0.0f));
    floatn leg = BLOCK_FLOATS(COLUMN_LEG);
    floatn against = 0.0f;
    for (int sample = 1; sample <= FLOW_SAMPLES; sample++) {
        float ahead = sample * FLOW_STRIDE;
        intn packed = gather_ints(flow, coarse_cells(mul_add2(at, way, ahead), side));
        intn x = ((packed & 0xffff) ^ 0x8000) - 0x8000;
        vec2n sum = vec2(to_floatn(x), to_floatn((packed - x) >> 16));
        floatn oncoming = maxn(dotn(sum, way) * (-1.0f / FLOW_UNIT) - FLOW_IGNORED, 0.0f);
        against += ahead < leg ? oncoming : (floatn)0.0f;
    }
    floatn wanted = minn(against / FLOW_DAUNTING, 1.0f);
    for (int lane = 0; any_lane(wanted > 0.0f) && lane < THR_LANES; lane++) {
        if (LANE(float, wanted, lane) > 0)
            LANE(float, wanted, lane) *=
                widest_veer(WALLS, vec2_in_lane(at, lane), vec2_in_lane(way, lane));
    }
    floatn veer = BLOCK_FLOATS(COLUMN_VEER);
    veer += (wanted - veer) * VEER_RATE;
    SET_BLOCK_FLOATS(COLUMN_VEER, veer > 1e-4f ? veer : (floatn)0.0f);
}

KERNEL void perceive(CROWD_PARAMETERS, WALL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    maskn present = BLOCK_INTS(COLUMN_STATUS) != 0;
    vec2n preferred = select2(present, BLOCK_VEC2(COLUMN_PREFERRED_X), vec2(0.0f, 0.0f));
    floatn turn = BLOCK_FLOATS(COLUMN_DETOUR) - BLOCK_FLOATS(COLUMN_VEER);
    turn = BLOCK_FLOATS(COLUMN_RETREAT) > 0.0f ? (floatn)RETREAT_TURN : turn;
    SET_BLOCK_PAIRS(COLUMN_PREFERRED_X, preferred);
    SET_BLOCK_PAIRS(COLUMN_WAY_X, rotate2(normalizen(preferred), turn));

    floatn nearest = wall_distances(WALLS, BLOCK_VEC2(COLUMN_X), present);
    SET_BLOCK_FLOATS(COLUMN_CLEARANCE, minn(nearest - BLOCK_FLOATS(COLUMN_RADIUS), WALL_SIGHT));
}
