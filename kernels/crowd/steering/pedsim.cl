/* PedSim's forces: towards the goal, from each neighbour (Moussaid and others, 2009), and from the
 * nearest wall. */
#include "kernels/crowd/steering/model.cl"

/* Lambda, gamma, n and n' are the PedSim library's; the rest are Throng's choices. */
#define PEDSIM_RELAXATION 0.5f /* s */
#define PEDSIM_SOCIAL 2.1f     /* m/s^2: a neighbour's strength */
#define PEDSIM_LAMBDA 2.0f     /* s/m: the weight of relative velocity against direction */
#define PEDSIM_GAMMA 0.35f     /* m: the range, for an interaction vector of length 1 */
#define PEDSIM_N 2.0f          /* angular falloff of turning */
#define PEDSIM_N_PRIME 3.0f    /* and of braking */
#define PEDSIM_OBSTACLE 2.0f   /* m/s^2: a wall's strength */
#define PEDSIM_SIGMA 0.2f      /* m: and range */

INLINE vec2n social_force(vec2n offset, floatn length_sq, vec2n closing)
{
    floatn inverse = rsqrtn(length_sq);
    vec2n towards = scale2(offset, inverse);
    vec2n interaction = mul_add2(towards, closing, PEDSIM_LAMBDA);
    floatn interaction_sq = dotn(interaction, interaction) + 1e-6f;
    floatn inv_interaction = rsqrtn(interaction_sq);
    vec2n line = scale2(interaction, inv_interaction);
    floatn theta = atan2n(vec2(dotn(line, towards), crossn(line, towards)));

    floatn falloff = length_sq * inverse * inv_interaction / PEDSIM_GAMMA;
    floatn spread = PEDSIM_GAMMA * PEDSIM_GAMMA * interaction_sq * theta * theta;
    floatn braking = exp_negn(falloff + PEDSIM_N_PRIME * PEDSIM_N_PRIME * spread);
    floatn turning = exp_negn(falloff + PEDSIM_N * PEDSIM_N * spread);
    return mul_add2(scale2(line, -braking), left_perp(line), theta < 0.0f ? turning : -turning);
}

KERNEL void steer(MODEL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    Walker self = load_walkers(CROWD, block);
    sumn social = empty_sum();
    Nearby nearby;
    find_nearby(CROWD, GRID, block, grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        vec2n offset = OFFSET_TO(other, self.at, self.z);
        floatn length_sq = dotn(offset, offset);
        maskn seen = is_in_sight(length_sq, self.radius + FLOATS(COLUMN_RADIUS)[other], grid.sight);
        if (!any_lane(seen))
            continue;
        vec2n closing = sub2(self.velocity, SLOT_VEC2(COLUMN_VELOCITY_X, other));
        social = sum_with(social, social_force(offset, length_sq, closing),
                          seen ? (floatn)PEDSIM_SOCIAL : (floatn)0.0f);
    }
    Faces faces;
    find_faces(WALLS, self.at, self.z, self.radius, self.near_wall, &faces);
    vec2n force = mul_add2(total_of(social), faces.normals[0],
                           PEDSIM_OBSTACLE * exp_negn(maxn(faces.gaps[0], 0.0f) / PEDSIM_SIGMA));
    set_target(CROWD, block, self, mul_add2(self.preferred, force, PEDSIM_RELAXATION));
}
