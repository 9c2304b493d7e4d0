/* Space colonisation (Bicho and others, 2012). The ground is strewn with markers, each of which
 * belongs to the nearest agent. An agent moves towards its own, most of all those on its way. */
#include "kernels/crowd/steering/nearest-agents.cl"

/* Throng's own values, which give about 11 markers to the square metre. */
#define MARKER_REACH 1.0f /* m beyond the body */
#define MARKER_TIME 0.25f /* s in which it would reach the weighted mean of its markers */
#define MARKER_CELLS 4    /* cells across an agent's reach, with one marker in each */
#define MARKER_BIAS 0.5f  /* to the right at full impatience, so that a ring does not lock */

/* In its cell, from 0 to 1. Markers are a hash of their cell, so they take no memory. */
INLINE vec2n marker_in(intn column, intn row)
{
    uintn bits = as_uintn(column) * 0x9e3779b1U + as_uintn(row) * 0x85ebca77U;
    bits = (bits ^ (bits >> 15)) * 0xc2b2ae3dU;
    bits ^= bits >> 13;
    return scale2(vec2(to_floatn(as_intn(bits & 0xffff)), to_floatn(as_intn(bits >> 16))),
                  0x1p-16f);
}

/* A marker at offset m is another's, or behind a wall, if dotn(m, normal) > limit. */
typedef struct {
    vec2n normals[NEAREST_COUNT + FACE_COUNT];
    floatn limits[NEAREST_COUNT + FACE_COUNT];
} Borders;

INLINE void find_borders(MODEL_PARAMETERS, size_t block, Walker self, private Borders *borders)
{
    Nearest nearest;
    find_nearest_agents(CROWD, GRID, block, self, &nearest);
    for (int i = 0; i < NEAREST_COUNT; i++) {
        vec2n offset = sub2(GATHER_VEC2(COLUMN_X, place_of_nearest(&nearest, i)), self.at);
        borders->normals[i] = offset;
        borders->limits[i] =
            has_nearest(&nearest, i) ? 0.5f * dotn(offset, offset) : (floatn)FLT_MAX;
    }
    Faces faces;
    find_faces(WALLS, self.at, self.z, self.radius, self.near_wall, &faces);
    for (int i = 0; i < FACE_COUNT; i++) {
        borders->normals[NEAREST_COUNT + i] = scale2(faces.normals[i], -1.0f);
        borders->limits[NEAREST_COUNT + i] = faces.gaps[i] + self.radius;
    }
}

KERNEL void steer(MODEL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    Walker self = load_walkers(CROWD, block);
    Borders borders;
    find_borders(CROWD, GRID, WALLS, pass, block, self, &borders);

    vec2n direction = normalizen(mul_add2(self.direction, left_perp(self.direction),
                                          -MARKER_BIAS * BLOCK_FLOATS(COLUMN_IMPATIENCE)));
    floatn reach = self.radius + MARKER_REACH;
    floatn cell = reach / MARKER_CELLS;
    intn own_column = floorn(self.at.x / cell);
    intn own_row = floorn(self.at.y / cell);
    vec2n pull = vec2(0.0f, 0.0f);
    floatn weights = 1e-6f;
    for (int row = -MARKER_CELLS; row <= MARKER_CELLS; row++) {
        for (int column = -MARKER_CELLS; column <= MARKER_CELLS; column++) {
            vec2n corner = vec2(to_floatn(own_column + column), to_floatn(own_row + row));
            vec2n place = add2(corner, marker_in(own_column + column, own_row + row));
            vec2n offset = sub2(scale2(place, cell), self.at);
            floatn length_sq = dotn(offset, offset);
            maskn owned = length_sq < reach * reach;
#pragma unroll
            for (int i = 0; i < NEAREST_COUNT + FACE_COUNT; i++)
                owned &= dotn(offset, borders.normals[i]) <= borders.limits[i];
            floatn inverse = rsqrtn(length_sq);
            floatn weight =
                (1.0f + dotn(offset, direction) * inverse) / (1.0f + length_sq * inverse);
            weight = owned ? weight : (floatn)0.0f;
            pull = mul_add2(pull, offset, weight);
            weights += weight;
        }
    }
    set_target(
        CROWD, block, self,
        limit_lengthn(scale2(pull, maxn(self.speed, 1.0f) / (weights * MARKER_TIME)), self.speed));
}
