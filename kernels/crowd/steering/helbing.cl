/* Helbing's anisotropic force. Round each walker lies a potential that falls off exponentially, is
 * drawn out ahead of it by its speed, and is short behind it. */
#include "kernels/crowd/steering/model.cl"

/* Throng's own values: as Wockenfuss and Luerig print it, the force is nearly flat over 4 m. */
#define HELBING_RELAXATION 0.5f /* s */
#define HELBING_STRENGTH 1.0f   /* m^2/s^2: the potential where bodies touch */
#define HELBING_RANGE 0.3f      /* m in which it falls to 1/e */
#define HELBING_STRIDE 1.0f     /* s/m: how much speed stretches it forwards */
#define HELBING_BEHIND 0.8f     /* its length behind, as a share of its width */
#define HELBING_UNSEEN 0.5f     /* the weight of a force from behind */
#define HELBING_BIAS 0.2f       /* turns the force 11 degrees, so that two head-on pass */
#define HELBING_WALL 0.4f       /* m^2/s^2: a wall's potential */
#define HELBING_WALL_RANGE 0.2f /* m */

/* Minus the gradient of the other's potential. */
INLINE vec2n repulsion(vec2n offset, vec2n velocity, floatn radii)
{
    floatn speed = lengthn(velocity);
    vec2n forward = normalizen(velocity);
    floatn ahead = -dotn(offset, forward);
    floatn stretch = ahead > 0.0f ? 1.0f + HELBING_STRIDE * speed : (floatn)HELBING_BEHIND;
    vec2n slope =
        mul_add2(scale2(offset, -1.0f), forward, ahead * (1.0f / (stretch * stretch) - 1.0f));
    floatn length_sq = maxn(-dotn(slope, offset), 1e-6f);
    floatn inverse = rsqrtn(length_sq);
    floatn potential = exp_negn(maxn(length_sq * inverse - radii, 0.0f) / HELBING_RANGE);
    return scale2(slope, potential * inverse * (HELBING_STRENGTH / HELBING_RANGE));
}

KERNEL void steer(MODEL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    Walker self = load_walkers(CROWD, block);
    sumn sum = empty_sum();
    Nearby nearby;
    find_nearby(CROWD, GRID, block, grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        vec2n offset = OFFSET_TO(other, self.at, self.z);
        floatn radii = self.radius + FLOATS(COLUMN_RADIUS)[other];
        maskn seen = is_in_sight(dotn(offset, offset), radii, grid.sight);
        if (!any_lane(seen))
            continue;
        floatn weight = dotn(offset, self.direction) < 0.0f ? (floatn)HELBING_UNSEEN : (floatn)1.0f;
        sum = sum_with(sum, repulsion(offset, SLOT_VEC2(COLUMN_VELOCITY_X, other), radii),
                       seen ? weight : (floatn)0.0f);
    }
    vec2n force = mul_add2(total_of(sum), left_perp(total_of(sum)), HELBING_BIAS);
    Faces faces;
    find_faces(WALLS, self.at, self.z, self.radius, self.near_wall, &faces);
    for (int i = 0; i < FACE_COUNT; i++) {
        floatn potential = exp_negn(maxn(faces.gaps[i], 0.0f) / HELBING_WALL_RANGE);
        force = mul_add2(force, faces.normals[i], potential * (HELBING_WALL / HELBING_WALL_RANGE));
    }
    set_target(CROWD, block, self, mul_add2(self.preferred, force, HELBING_RELAXATION));
}
