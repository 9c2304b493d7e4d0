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

INLINE vec2n social_force(vec2n offset, floatn square, vec2n closing)
{
    floatn inverse = rsqrtn(square);
    vec2n towards = scale2(offset, inverse);
    vec2n interaction = mul_add2(towards, closing, PEDSIM_LAMBDA);
    floatn strength = dotn(interaction, interaction) + 1e-6f;
    floatn weakness = rsqrtn(strength);
    vec2n line = scale2(interaction, weakness);
    floatn theta = atan2n(vec2(dotn(line, towards), crossn(line, towards)));

    floatn falloff = square * inverse * weakness / PEDSIM_GAMMA;
    floatn spread = PEDSIM_GAMMA * PEDSIM_GAMMA * strength * theta * theta;
    floatn braking = exp_negn(falloff + PEDSIM_N_PRIME * PEDSIM_N_PRIME * spread);
    floatn turning = exp_negn(falloff + PEDSIM_N * PEDSIM_N * spread);
    return mul_add2(scale2(line, -braking), left_perp(line), theta < 0.0f ? turning : -turning);
}

KERNEL void steer(MODEL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    Walker self = take_walkers(CROWD, block);
    sumn social = empty_sum();
    Nearby nearby;
    find_nearby(CROWD, GRID, block, grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        vec2n offset = sub2(SLOT_VEC2(COLUMN_X, other), self.at);
        floatn square = dotn(offset, offset);
        maskn seen = is_in_sight(square, self.radius + FLOATS(COLUMN_RADIUS)[other], grid.sight);
        if (!any_lane(seen))
            continue;
        vec2n closing = sub2(self.velocity, SLOT_VEC2(COLUMN_VELOCITY_X, other));
        social = sum_with(social, social_force(offset, square, closing),
                          seen ? (floatn)PEDSIM_SOCIAL : (floatn)0.0f);
    }
    Faces faces;
    find_faces(WALLS, self.at, self.radius, self.near_wall, &faces);
    vec2n force = mul_add2(total_of(social), faces.normals[0],
                           PEDSIM_OBSTACLE * exp_negn(maxn(faces.gaps[0], 0.0f) / PEDSIM_SIGMA));
    ask_for(CROWD, block, self, mul_add2(self.preferred, force, PEDSIM_RELAXATION));
}
