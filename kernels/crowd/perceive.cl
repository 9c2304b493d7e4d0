/* The inputs of every steering model: an agent's wanted direction and its clearance from walls.
 * Also the veer away from distant oncoming crowds. */
#include "kernels/crowd/neighbours.cl"
#include "kernels/crowd/walls.cl"

/* The flow of a cell is the sum of its agents' directions: x and y in the halves of one int. */
#define FLOW_UNIT 64

/* Tuned on the reference scenes. A turn or a veer is the tangent of half its angle. */
#define FLOW_SAMPLES 10       /* cells sampled ahead */
#define FLOW_STRIDE 4.5f      /* m between them */
#define FLOW_IGNORED 4.7f     /* net oncoming agents in a cell, which a mixed crowd has by chance */
#define FLOW_SATURATION 16.0f /* oncoming agents, beyond those, for the widest veer */
#define VEER_WIDEST 0.69f     /* 69 degrees */
#define VEER_INDOORS 0.17f    /* 19 degrees, between walls */
#define VEER_MARGIN 0.5f      /* m: there it ends when the left has this much more room */
#define VEER_RATE 0.35f       /* the share of the change that is made at each update */
#define RETREAT_TURN (-3.7f)  /* 150 degrees: back and to the right */

KERNEL void measure_flow(CROWD_PARAMETERS, global int *flow, int side)
{
    TAKE_BLOCK_OR_RETURN(block);
    vec2n direction = scale2(normalizen(BLOCK_VEC2(COLUMN_PREFERRED_X)), FLOW_UNIT);
    intn packed = to_intn(direction.x) + to_intn(direction.y) * 65536;
    packed = BLOCK_INTS(COLUMN_STATUS) != 0 ? packed : (intn)0;
    intn cells = coarse_cells(BLOCK_VEC2(COLUMN_X), BLOCK_BANDS, side);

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
INLINE float widest_veer(WALL_PARAMETERS, float2 at, float z, float2 direction)
{
    float left = room_towards(WALLS, at, z, (float2)(-direction.y, direction.x));
    float right = room_towards(WALLS, at, z, (float2)(direction.y, -direction.x));
    if (MIN_OF(left, right) >= WIDEST_ROOM)
        return VEER_WIDEST;
    return VEER_INDOORS * MIN_OF(MAX_OF(right - left + VEER_MARGIN, 0.0f), 1.0f);
}

/* People who see a crowd coming at them keep to the right well before they meet it. This turns
 * counter-flow into lanes, and a meeting from all sides into a roundabout. */
KERNEL void veer_from_flow(CROWD_PARAMETERS, WALL_PARAMETERS, global const int *flow, int side)
{
    TAKE_BLOCK_OR_RETURN(block);
    vec2n at = BLOCK_VEC2(COLUMN_X);
    vec2n direction = normalizen(BLOCK_VEC2(COLUMN_PREFERRED_X));
    direction = select2(BLOCK_INTS(COLUMN_STATUS) != 0, direction, vec2(0.0f, 0.0f));
    floatn leg = BLOCK_FLOATS(COLUMN_LEG);
    floatn against = 0.0f;
    for (int sample = 1; sample <= FLOW_SAMPLES; sample++) {
        float ahead = sample * FLOW_STRIDE;
        intn packed =
            gather_ints(flow, coarse_cells(mul_add2(at, direction, ahead), BLOCK_BANDS, side));
        intn x = ((packed & 0xffff) ^ 0x8000) - 0x8000;
        vec2n sum = vec2(to_floatn(x), to_floatn((packed - x) >> 16));
        floatn oncoming = maxn(dotn(sum, direction) * (-1.0f / FLOW_UNIT) - FLOW_IGNORED, 0.0f);
        against += ahead < leg ? oncoming : (floatn)0.0f;
    }
    floatn wanted = minn(against / FLOW_SATURATION, 1.0f);
    for (int lane = 0; any_lane(wanted > 0.0f) && lane < THR_LANES; lane++) {
        if (LANE(float, wanted, lane) > 0)
            LANE(float, wanted, lane) *=
                widest_veer(WALLS, vec2_in_lane(at, lane), SLOT_HEIGHT(block + lane),
                            vec2_in_lane(direction, lane));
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
    SET_BLOCK_VEC2(COLUMN_PREFERRED_X, preferred);
    SET_BLOCK_VEC2(COLUMN_DIRECTION_X, rotate2(normalizen(preferred), turn));

    floatn nearest = wall_distances(WALLS, BLOCK_VEC2(COLUMN_X), BLOCK_HEIGHTS, present);
    SET_BLOCK_FLOATS(COLUMN_CLEARANCE, minn(nearest - BLOCK_FLOATS(COLUMN_RADIUS), WALL_SIGHT));
}
