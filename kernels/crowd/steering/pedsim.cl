/* PedSim's forces: towards the goal, from each neighbour (Moussaid and others, 2009), and from the
 * nearest wall. */
#include "kernels/crowd/steering/model.cl"

#define PEDSIM_RELAXATION 0.5f /* seconds */
#define PEDSIM_SOCIAL 2.1f     /* metres a second squared */
#define PEDSIM_LAMBDA 2.0f
#define PEDSIM_GAMMA 0.35f
#define PEDSIM_N 2.0f
#define PEDSIM_N_PRIME 3.0f
#define PEDSIM_OBSTACLE 2.0f
#define PEDSIM_SIGMA 0.2f /* metres */

INLINE pairn social_force(pairn offset, floatn square, pairn closing)
{
    floatn inverse = inverse_root(square);
    pairn towards = times(offset, inverse);
    pairn interaction = moved(towards, closing, PEDSIM_LAMBDA);
    floatn strength = along(interaction, interaction) + 1e-6f;
    floatn weakness = inverse_root(strength);
    pairn line = times(interaction, weakness);
    floatn theta = angle_of(pair(along(line, towards), across(line, towards)));

    floatn falloff = square * inverse * weakness / PEDSIM_GAMMA;
    floatn spread = PEDSIM_GAMMA * PEDSIM_GAMMA * strength * theta * theta;
    floatn braking = decay(falloff + PEDSIM_N_PRIME * PEDSIM_N_PRIME * spread);
    floatn turning = decay(falloff + PEDSIM_N * PEDSIM_N * spread);
    return moved(times(line, -braking), left_of(line), theta < 0.0f ? turning : -turning);
}

KERNEL void steer(MODEL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    Walker self = take_walkers(CROWD, block);
    sumn social = empty_sum();
    Nearby nearby;
    find_nearby(CROWD, GRID, block, grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        pairn offset = minus(SLOT_PAIR(COLUMN_X, other), self.at);
        floatn square = along(offset, offset);
        maskn seen = is_in_sight(square, self.radius + FLOATS(COLUMN_RADIUS)[other], grid.sight);
        if (!any_lane(seen))
            continue;
        pairn closing = minus(self.velocity, SLOT_PAIR(COLUMN_VELOCITY_X, other));
        social = sum_with(social, social_force(offset, square, closing),
                          seen ? (floatn)PEDSIM_SOCIAL : (floatn)0.0f);
    }
    Faces faces;
    find_faces(WALLS, self.at, self.radius, self.near_wall, &faces);
    pairn force = moved(total_of(social), faces.normals[0],
                        PEDSIM_OBSTACLE * decay(greater(faces.gaps[0], 0.0f) / PEDSIM_SIGMA));
    ask_for(CROWD, block, self, moved(self.preferred, force, PEDSIM_RELAXATION));
}
