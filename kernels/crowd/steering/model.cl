/* What steering models share. A model is a kernel steer(MODEL_PARAMETERS) that starts with
 * load_walkers(), visits their neighbours, and ends with set_target(). A force becomes the velocity
 * at which it would balance the pull of the goal. The table is sim/scene/steering-models.c. */
#include "kernels/crowd/neighbours.cl"
#include "kernels/crowd/walls.cl"

/* A model that the table of models gives several passes is run once for each `pass`. */
#define MODEL_PARAMETERS CROWD_PARAMETERS, GRID_PARAMETERS, WALL_PARAMETERS, int pass

/* Tuned on the reference scenes. */
#define SPOT_SLACK 0.05f /* m: a standing agent this near its spot stays put */
#define SPOT_PULL 1.0f   /* 1/s: its speed back, by the distance beyond that */
#define SPOT_SPEED 0.5f  /* m/s: the limit of that */
#define MAX_HURRY 1.15f  /* times the preferred speed */

typedef struct {
    vec2n at, velocity, direction, preferred;
    floatn z, radius, speed;
    maskn stands, near_wall;
} Walker;

INLINE Walker load_walkers(CROWD_PARAMETERS, size_t block)
{
    Walker self;
    self.at = BLOCK_VEC2(COLUMN_X);
    self.z = BLOCK_HEIGHTS;
    self.velocity = BLOCK_VEC2(COLUMN_VELOCITY_X);
    self.direction = BLOCK_VEC2(COLUMN_DIRECTION_X);
    self.speed = lengthn(BLOCK_VEC2(COLUMN_PREFERRED_X));
    self.preferred = scale2(self.direction, self.speed);
    self.radius = BLOCK_FLOATS(COLUMN_RADIUS);
    self.stands = self.speed == 0.0f;
    self.near_wall = BLOCK_FLOATS(COLUMN_CLEARANCE) < WALL_SIGHT;
    return self;
}

/* True for another agent, with less than `gap` between the bodies. */
INLINE maskn is_in_sight(floatn length_sq, floatn radii, float gap)
{
    return (length_sq > 0.0f) & (length_sq < (radii + gap) * (radii + gap));
}

/* The velocity that takes a standing agent back to its spot. */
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

INLINE void set_target(CROWD_PARAMETERS, size_t block, Walker self, vec2n velocity)
{
    SET_BLOCK_VEC2(COLUMN_TARGET_X, target_of(CROWD, block, self, velocity));
}
