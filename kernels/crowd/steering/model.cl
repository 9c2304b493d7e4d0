/* What steering models share. A model is a kernel steer(MODEL_PARAMETERS) that takes its agents
 * with take_walkers(), looks at their neighbours, and ends with ask_for(). */
#include "kernels/crowd/neighbours.cl"
#include "kernels/crowd/walls.cl"

/* A model that the table of models gives several passes is run once for each `pass`. */
#define MODEL_PARAMETERS CROWD_PARAMETERS, GRID_PARAMETERS, WALL_PARAMETERS, int pass

#define SPOT_SLACK 0.05f /* nobody walks back to their spot from so near */
#define SPOT_PULL 1.0f   /* speed for each metre beyond that */
#define SPOT_SPEED 0.5f
#define MAX_HURRY 1.15f /* times the preferred speed */

typedef struct {
    vec2n at, velocity, way, preferred;
    floatn radius, speed;
    maskn stands, near_wall;
} Walker;

INLINE Walker take_walkers(CROWD_PARAMETERS, size_t block)
{
    Walker self;
    self.at = BLOCK_VEC2(COLUMN_X);
    self.velocity = BLOCK_VEC2(COLUMN_VELOCITY_X);
    self.way = BLOCK_VEC2(COLUMN_WAY_X);
    self.speed = lengthn(BLOCK_VEC2(COLUMN_PREFERRED_X));
    self.preferred = scale2(self.way, self.speed);
    self.radius = BLOCK_FLOATS(COLUMN_RADIUS);
    self.stands = self.speed == 0.0f;
    self.near_wall = BLOCK_FLOATS(COLUMN_CLEARANCE) < WALL_SIGHT;
    return self;
}

/* Whether `offset` is to another agent, with no more than `gap` between the bodies. */
INLINE maskn is_in_sight(floatn square, floatn touch, float gap)
{
    return (square > 0.0f) & (square < (touch + gap) * (touch + gap));
}

/* The velocity of one who stands, and may have been nudged. */
INLINE vec2n back_to_spot(CROWD_PARAMETERS, size_t block)
{
    vec2n to_spot = sub2(BLOCK_VEC2(COLUMN_SPOT_X), BLOCK_VEC2(COLUMN_X));
    return scale2(normalizen(to_spot),
                  clampn((lengthn(to_spot) - SPOT_SLACK) * SPOT_PULL, 0.0f, SPOT_SPEED));
}

INLINE vec2n target_of(CROWD_PARAMETERS, size_t block, Walker self, vec2n velocity)
{
    return select2(self.stands, back_to_spot(CROWD, block),
                   limit_lengthn(velocity, self.speed * MAX_HURRY));
}

INLINE void ask_for(CROWD_PARAMETERS, size_t block, Walker self, vec2n velocity)
{
    SET_BLOCK_PAIRS(COLUMN_TARGET_X, target_of(CROWD, block, self, velocity));
}
