/* What a walker takes in twice a second: the density ahead, which limits its speed, and the veer
 * that takes it into a lane, towards free ground and to the right of distant oncoming crowds. */
#include "kernels/crowd/neighbours.cl"
#include "kernels/crowd/steering/anticipate.h"
#include "kernels/crowd/walls.cl"

/* The flow of a cell is the sum of its agents' directions: x and y in the halves of one int. */
#define FLOW_UNIT 64

/* Tuned on the reference scenes. A turn or a veer is the tangent of half its angle. */
#define FLOW_SAMPLES 10       /* cells sampled ahead */
#define FLOW_STRIDE 4.5f      /* m between them */
#define FLOW_IGNORED 4.7f     /* net oncoming agents in a cell, which a mixed crowd has by chance */
#define FLOW_SATURATION 16.0f /* oncoming agents, beyond those, for the widest veer */
#define VEER_WIDEST 0.69f     /* 69 degrees */
#define VEER_INDOORS 0.22f    /* 25 degrees, between walls */
#define VEER_MARGIN 0.5f      /* m: there it ends when the left has this much more room */
#define VEER_RATE 0.35f       /* the share of the change that is made at each update */

/* Neighbours are counted in the half disc ahead, out to AGENT_SIGHT. */
#define VIEW_RADIUS 2.65f    /* m: that of a half disc with a sharp edge that holds as many */
#define VIEW_AREA 10.7f      /* m^2, in the open; fitted, as nobody stands very near */
#define VIEW_RAMP 2.0f       /* 1/m: fades in those who are nearly abreast */
#define VIEW_PROBE 2.0f      /* m ahead at which the width between walls is measured again */
#define VIEW_CROSSING 0.05f  /* the weight of one who stands or crosses, against one who leads */
#define VIEW_ONCOMING 3.8f   /* and of one who comes head-on */
#define MAX_ONCOMING 1.1f    /* 1/m^2 that those add at most, as lanes then form */
#define VIEW_FEW 3.5f        /* so few in view matter at no width */
#define DENSITY_RATE 0.6f    /* the share of a change that is taken at each update */
#define CROWDED_DENSITY 1.5f /* 1/m^2 from which the planner looks for ways round */
#define USUAL_RADIUS 0.2f    /* m: smaller bodies count for less, by their area */

#define LANE_GAIN 0.07f  /* veer for each who leads on that side, or comes on the other */
#define LANE_BLEND 0.3f  /* m to one side at which a neighbour is wholly on it */
#define LANE_REACH 1.2f  /* m to one side at which it no longer counts */
#define LANE_ONSET 2.5f  /* oncoming agents for the full gain */
#define LANE_WIDEST 0.3f /* 33 degrees */

#define SPREAD_GAIN 0.5f    /* veer for each person to the square metre more on one side */
#define SPREAD_DENSITY 0.3f /* 1/m^2 from which people spread out */
#define SPREAD_WIDEST 0.25f /* 28 degrees */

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

/* People who see a crowd coming at them keep to the right well before they meet it. This turns a
 * meeting from all sides into a roundabout. Returns how strongly, from 0 to 1. */
INLINE floatn distant_opposition(CROWD_PARAMETERS, size_t block, vec2n direction,
                                 global const int *flow, int side)
{
    vec2n at = BLOCK_VEC2(COLUMN_X);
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
    return minn(against / FLOW_SATURATION, 1.0f);
}

/* Weighted counts of the agents in view. */
typedef struct {
    floatn left, right;
    floatn oncoming;
    floatn lane; /* positive where the left has more who lead, or the right more who come */
} View;

INLINE View count_in_view(CROWD_PARAMETERS, GRID_PARAMETERS, size_t block, vec2n direction)
{
    vec2n at = BLOCK_VEC2(COLUMN_X);
    floatn z = BLOCK_HEIGHTS;
    floatn reach = BLOCK_FLOATS(COLUMN_RADIUS) + AGENT_SIGHT;
    intn people = 0, lean = 0, oncoming = 0, lane = 0;
    Batch batch;
    start_batches(CROWD, GRID, block, grid.sight_columns, AGENT_SIGHT, &batch);
    while (next_batch(CROWD, &batch)) {
        for (int i = 0; i < batch.count; i++) {
            size_t slot = batch.slots[i];
            vec2n offset = OFFSET_TO(slot, at, z);
            floatn sight = reach + FLOATS(COLUMN_RADIUS)[slot];
            floatn weight =
                clampn((sight * sight - dotn(offset, offset)) * DODGE_FADE, 0.0f, 1.0f) *
                clampn(dotn(direction, offset) * VIEW_RAMP, 0.0f, 1.0f) * SUM_SCALE;
            floatn along = dotn(direction, SLOT_VEC2(COLUMN_DIRECTION_X, slot));
            floatn against = maxn(-along, 0.0f);
            floatn aside = crossn(direction, offset);
            floatn hand = clampn(aside * (1 / LANE_BLEND), -1.0f, 1.0f);
            floatn leads = along + against;
            floatn counted = weight * (VIEW_CROSSING + (1 - VIEW_CROSSING) * leads * leads);
            people += to_intn(counted);
            lean += to_intn(counted * hand);
            floatn head_on = against * against * against;
            oncoming += to_intn(weight * head_on * head_on * against);
            lane +=
                to_intn(weight * along * hand * maxn(1.0f - absn(aside) * (1 / LANE_REACH), 0.0f));
        }
    }
    View view;
    view.left = to_floatn(people + lean) * (0.5f / SUM_SCALE);
    view.right = to_floatn(people - lean) * (0.5f / SUM_SCALE);
    view.oncoming = to_floatn(oncoming) * (1 / SUM_SCALE);
    view.lane = to_floatn(lane) * (1 / SUM_SCALE);
    return view;
}

/* The metres to a wall on the left, in .x, and on the right, in the lanes that want them. */
INLINE vec2n room_beside(WALL_PARAMETERS, vec2n at, floatn z, vec2n direction, maskn wanted)
{
    floatn left = WIDEST_ROOM, right = WIDEST_ROOM;
    vec2n leftward = left_perp(direction);
    for (int lane = 0; any_lane(wanted) && lane < THR_LANES; lane++) {
        if (!LANE(int, wanted, lane))
            continue;
        float2 point = vec2_in_lane(at, lane);
        float2 way = vec2_in_lane(leftward, lane);
        LANE(float, left, lane) = room_towards(WALLS, point, LANE(float, z, lane), way);
        LANE(float, right, lane) = room_towards(WALLS, point, LANE(float, z, lane), -way);
    }
    return vec2(left, right);
}

/* The free ground in one half of the view, by a cubic fit to the area of a strip of a disc. */
INLINE floatn area_within(floatn room)
{
    floatn share = minn(room * (1 / VIEW_RADIUS), 1.0f);
    return (VIEW_AREA / 2) * share * (1.273f - 0.273f * share * share);
}

/* Between walls, one goes no farther than into the right-hand half. */
INLINE floatn widest_veer(vec2n room)
{
    return minn(room.x, room.y) >= WIDEST_ROOM
               ? (floatn)VEER_WIDEST
               : VEER_INDOORS * clampn(room.y - room.x + VEER_MARGIN, 0.0f, 1.0f);
}

INLINE floatn veer_to_lane(View view)
{
    return clampn(-LANE_GAIN * view.lane * minn(view.oncoming * (1 / LANE_ONSET), 1.0f),
                  -LANE_WIDEST, LANE_WIDEST);
}

/* Towards the emptier side. */
INLINE floatn veer_to_free_ground(View view, vec2n room, floatn density)
{
    floatn left = area_within(room.x);
    floatn right = area_within(room.y);
    floatn excess = (view.left * right - view.right * left) * (4 / (VIEW_AREA * VIEW_AREA));
    return clampn(SPREAD_GAIN * excess * clampn(density - SPREAD_DENSITY, 0.0f, 1.0f),
                  -SPREAD_WIDEST, SPREAD_WIDEST);
}

INLINE void count_lanes(maskn mask, global uint *counter)
{
    uint count = 0;
    for (int lane = 0; lane < THR_LANES; lane++)
        count += LANE(int, mask, lane) != 0;
    if (count > 0)
        atomic_add(counter, count);
}

/* Runs after `perceive`, so the next round is the first to use its veer. */
KERNEL void survey(CROWD_PARAMETERS, GRID_PARAMETERS, WALL_PARAMETERS, global const int *flow,
                   int side, global uint *counters)
{
    TAKE_BLOCK_OR_RETURN(block);
    vec2n at = BLOCK_VEC2(COLUMN_X);
    floatn z = BLOCK_HEIGHTS;
    vec2n direction = normalizen(BLOCK_VEC2(COLUMN_PREFERRED_X));
    if (!any_lane(dotn(direction, direction) > 0.0f)) {
        SET_BLOCK_FLOATS(COLUMN_DENSITY, (floatn)0.0f);
        SET_BLOCK_FLOATS(COLUMN_VEER, (floatn)0.0f);
        return;
    }
    floatn opposition = distant_opposition(CROWD, block, direction, flow, side);
    View view = count_in_view(CROWD, GRID, block, direction);
    floatn people = view.left + view.right + view.oncoming;

    /* Where walls open out ahead, as at a door, the ground beyond counts. */
    vec2n room = room_beside(WALLS, at, z, direction, (people > VIEW_FEW) | (opposition > 0.0f));
    vec2n further = room_beside(WALLS, mul_add2(at, direction, VIEW_PROBE), z, direction,
                                (opposition > 0.0f) |
                                    ((people > VIEW_FEW) & (minn(room.x, room.y) < VIEW_RADIUS)));
    floatn area = maxn(area_within(room.x) + area_within(room.y),
                       area_within(further.x) + area_within(further.y));
    floatn size = minn(BLOCK_FLOATS(COLUMN_RADIUS) * (1 / USUAL_RADIUS), 1.0f);
    floatn each = size * size / (area + 1e-3f);
    floatn density =
        (view.left + view.right) * each + minn(VIEW_ONCOMING * view.oncoming * each, MAX_ONCOMING);

    floatn before = BLOCK_FLOATS(COLUMN_DENSITY);
    maskn walks = dotn(direction, direction) > 0.0f;
    density = before > 0.0f ? before + (density - before) * DENSITY_RATE : density;
    SET_BLOCK_FLOATS(COLUMN_DENSITY, walks & (density > 1e-2f) ? density : (floatn)0.0f);
    count_lanes(walks & (density > CROWDED_DENSITY), &counters[COUNTER_CROWDED]);

    /* The ground that oncoming agents need is not free, and those who wait keep their places. */
    floatn spreads =
        maxn(1.0f - view.oncoming - opposition - BLOCK_FLOATS(COLUMN_IMPATIENCE), 0.0f);
    vec2n narrower = select2(further.x + further.y < room.x + room.y, further, room);
    floatn wanted = opposition * widest_veer(narrower) + veer_to_lane(view) +
                    veer_to_free_ground(view, room, density) * spreads;
    floatn veer = BLOCK_FLOATS(COLUMN_VEER);
    veer += (wanted - veer) * VEER_RATE;
    SET_BLOCK_FLOATS(COLUMN_VEER, walks & (absn(veer) > 1e-4f) ? veer : (floatn)0.0f);
}
