/* Helbing's anisotropic force. Round each walker lies a potential that falls off exponentially, is
 * drawn out ahead of it by its speed, and is short behind it. */
#include "kernels/crowd/steering/model.cl"

#define HELBING_RELAXATION 0.5f /* seconds */
#define HELBING_STRENGTH 1.0f   /* of the potential where bodies touch, in (m/s) squared */
#define HELBING_RANGE 0.3f      /* metres in which it falls to 1/e */
#define HELBING_STRIDE 1.0f     /* seconds: how far its speed draws it out */
#define HELBING_BEHIND 0.8f     /* its length behind, as a share of its width */
#define HELBING_UNSEEN 0.5f     /* the weight of a force from behind one's back */
#define HELBING_LEANING 0.2f    /* turns the force to the right: head-on, it would only brake */
#define HELBING_WALL 0.4f       /* the strength and range of a wall's */
#define HELBING_WALL_RANGE 0.2f

/* Minus the gradient of the other's potential. */
INLINE vec2n repulsion(vec2n offset, vec2n velocity, floatn touch)
{
    floatn speed = lengthn(velocity);
    vec2n forward = normalizen(velocity);
    floatn ahead = -dotn(offset, forward);
    floatn stretch = ahead > 0.0f ? 1.0f + HELBING_STRIDE * speed : (floatn)HELBING_BEHIND;
    vec2n slope =
        mul_add2(scale2(offset, -1.0f), forward, ahead * (1.0f / (stretch * stretch) - 1.0f));
    floatn square = maxn(-dotn(slope, offset), 1e-6f);
    floatn inverse = rsqrtn(square);
    floatn potential = exp_negn(maxn(square * inverse - touch, 0.0f) / HELBING_RANGE);
    return scale2(slope, potential * inverse * (HELBING_STRENGTH / HELBING_RANGE));
}

KERNEL void steer(MODEL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    Walker self = take_walkers(CROWD, block);
    sumn sum = empty_sum();
    Nearby nearby;
    find_nearby(CROWD, GRID, block, grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        vec2n offset = sub2(SLOT_VEC2(COLUMN_X, other), self.at);
        floatn touch = self.radius + FLOATS(COLUMN_RADIUS)[other];
        maskn seen = is_in_sight(dotn(offset, offset), touch, grid.sight);
        if (!any_lane(seen))
            continue;
        floatn weight = dotn(offset, self.way) < 0.0f ? (floatn)HELBING_UNSEEN : (floatn)1.0f;
        sum = sum_with(sum, repulsion(offset, SLOT_VEC2(COLUMN_VELOCITY_X, other), touch),
                       seen ? weight : (floatn)0.0f);
    }
    vec2n force = mul_add2(total_of(sum), left_perp(total_of(sum)), HELBING_LEANING);
    Faces faces;
    find_faces(WALLS, self.at, self.radius, self.near_wall, &faces);
    for (int i = 0; i < FACE_COUNT; i++) {
        floatn potential = exp_negn(maxn(faces.gaps[i], 0.0f) / HELBING_WALL_RANGE);
        force = mul_add2(force, faces.normals[i], potential * (HELBING_WALL / HELBING_WALL_RANGE));
    }
    ask_for(CROWD, block, self, mul_add2(self.preferred, force, HELBING_RELAXATION));
}
